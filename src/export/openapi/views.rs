//! Decides which fields of a schema a request has, and when it needs its own version of the schema.
//!
//! OpenAPI's tools hide every `readOnly` field in a request. The site hides such a field only if it
//! comes from a resource's own schema. A *view* records the site's decision for one value: which
//! fields are included, and which are omitted. Where the schema as written would disagree with the
//! view, the request refers to a second component. For example, given this resource:
//!
//! ```text
//! App        properties: id (readOnly), name    required: id, name
//! ```
//!
//! a request whose body is an `App` omits `id`, so it must not require it, and refers to:
//!
//! ```text
//! AppInput   properties: id (readOnly), name    required: name
//! ```
//!
//! If `App` did not require `id`, the request would refer to `App` itself.
//!
//! The body of a webhook is sent by the API, so its view omits the `writeOnly` fields instead, and
//! its version is called `AppPayload`. Responses have no view.

use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::example::{Audience, AudienceFilter, representations};
use crate::limits;
use crate::schema::{Merged, Schema, SchemaGraph, SchemaId, Schemas};

/// A position in [`Views::interned`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct ViewId(usize);

/// The view that includes every field, at any depth.
const FULL_VIEW: ViewId = ViewId(0);

/// Which fields of one value a request has.
#[derive(PartialEq, Eq, Hash)]
struct View<'a> {
    /// The audience for items, choices and unnamed properties.
    audience: Audience,
    /// The named properties. These are sorted by name once the view is interned.
    fields: Vec<ViewField<'a>>,
}

/// What a view says about one named property.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct ViewField<'a> {
    name: &'a str,
    /// The audience inside the field, or `None` if the field is omitted.
    audience: Option<Audience>,
}

impl<'a> View<'a> {
    fn field(&self, name: &str) -> Option<&ViewField<'a>> {
        match self.fields.binary_search_by_key(&name, |field| field.name) {
            Ok(position) => self.fields.get(position),
            Err(_) => None,
        }
    }
}

/// The context in which a schema is written: the resource that it is seen from, and its view.
#[derive(Clone, Copy)]
pub struct ViewScope<'a> {
    pub graph: SchemaGraph<'a>,
    /// `None` stands for the schema as it is written.
    pub view: Option<ViewId>,
}

/// A schema in a scope, in a form that can be hashed.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct ScopedSchemaKey {
    id: SchemaId,
    resource: Option<SchemaId>,
    view: Option<ViewId>,
}

impl ViewScope<'_> {
    pub fn without_view(self) -> Self {
        Self { view: None, ..self }
    }

    /// Returns the scope of an `if` or a `not`. Such a schema keeps all its fields, because without
    /// one it would test for something else.
    pub fn for_condition(mut self) -> Self {
        if self.view.is_some() {
            self.view = Some(FULL_VIEW);
        }
        self
    }

    fn key(self, id: SchemaId) -> ScopedSchemaKey {
        ScopedSchemaKey {
            id,
            resource: self.graph.resource,
            view: self.view,
        }
    }
}

/// All the views that the document uses.
pub struct Views<'a> {
    /// Each distinct view, once. Equal views have one id, so that they share a component.
    interned: IndexSet<View<'a>>,
    /// The schemas that make up the representations of resources.
    representations: FxHashSet<SchemaId>,
    /// Whether any schema is `readOnly` or `writeOnly`. If none is, no views are made.
    is_needed: bool,
    /// The results of [`Self::needs_own_version`].
    own_version_cache: FxHashMap<ScopedSchemaKey, bool>,
    /// The first schema that got all its fields because there were too many views.
    pub first_over_limit: Option<SchemaId>,
}

// These methods make scopes: one for a whole value, and from that one for each subschema.
impl<'a> Views<'a> {
    pub fn new(schemas: &Schemas) -> Self {
        let full_view = View {
            audience: Audience::Reference,
            fields: Vec::new(),
        };
        let is_needed = schemas
            .ids()
            .any(|id| schemas[id].marks.read_only || schemas[id].marks.write_only);

        Self {
            interned: IndexSet::from([full_view]),
            representations: representations(schemas),
            is_needed,
            own_version_cache: FxHashMap::default(),
            first_over_limit: None,
        }
    }

    /// Returns the scope of a whole value that `schemas` describe.
    pub fn value_scope(
        &mut self,
        graph: SchemaGraph<'a>,
        schemas: &[SchemaId],
        audience: Audience,
    ) -> ViewScope<'a> {
        if !self.is_needed {
            return ViewScope { graph, view: None };
        }
        let merged = graph.merge(schemas);
        let view = self.select_fields(&merged, audience);
        self.intern(&merged, view)
    }

    /// Returns the scope of `id`, which `$ref` or `allOf` merges into the value of `outer`.
    pub fn part_scope(&mut self, outer: ViewScope<'a>, id: SchemaId) -> ViewScope<'a> {
        let Some(outer_view) = self.view(outer) else {
            return outer;
        };
        let merged = outer.graph.merge(&[id]);
        let properties = merged.properties();
        let has_branches = merged.any(Schema::has_branches);

        // The view keeps only the fields that this part, or one of its branches, could describe.
        let fields = outer_view
            .fields
            .iter()
            .filter(|field| has_branches || properties.contains_key(field.name));
        let view = View {
            audience: outer_view.audience,
            fields: fields.copied().collect(),
        };
        self.intern(&merged, view)
    }

    /// Returns the scope of `id`, which describes only some of the values of `outer`. For a field
    /// that both have, the decision of `outer` holds.
    pub fn branch_scope(&mut self, outer: ViewScope<'a>, id: SchemaId) -> ViewScope<'a> {
        let Some(outer_view) = self.view(outer) else {
            return outer;
        };
        let merged = outer.graph.merge(&[id]);

        let mut view = self.select_fields(&merged, outer_view.audience);
        for field in &mut view.fields {
            if let Some(outer_field) = outer_view.field(field.name) {
                field.audience = outer_field.audience;
            }
        }
        self.intern(&merged, view)
    }

    /// Returns the scope of `id`, which is the schema of the property `name` of the value of
    /// `outer`. An omitted property has no view, and so keeps the `readOnly` that hides it.
    pub fn field_scope(&mut self, outer: ViewScope<'a>, name: &str, id: SchemaId) -> ViewScope<'a> {
        let Some(outer_view) = self.view(outer) else {
            return outer;
        };
        let audience = match outer_view.field(name) {
            Some(field) => field.audience,
            None => Some(outer_view.audience),
        };

        match audience {
            Some(audience) => self.value_scope(outer.graph, &[id], audience),
            None => outer.without_view(),
        }
    }

    /// Returns the scope of `id`, which describes an item or an unnamed property of the value of
    /// `outer`.
    pub fn child_scope(&mut self, outer: ViewScope<'a>, id: SchemaId) -> ViewScope<'a> {
        match self.view(outer) {
            Some(outer_view) => self.value_scope(outer.graph, &[id], outer_view.audience),
            None => outer,
        }
    }

    fn view(&self, scope: ViewScope) -> Option<&View<'a>> {
        scope.view.map(|ViewId(position)| &self.interned[position])
    }

    /// Decides which properties of `merged` the `audience` gets, by the rule that the site uses.
    fn select_fields(&self, merged: &Merged<'a>, audience: Audience) -> View<'a> {
        let filter = AudienceFilter {
            graph: merged.graph,
            representations: &self.representations,
        };
        let audience = filter.audience_of(audience, merged);

        let mut fields = Vec::new();
        for (name, property) in merged.properties() {
            let schema = merged.graph.merge(&property.schemas);
            fields.push(ViewField {
                name,
                audience: filter.audience_in_property(audience, property.declared_in, &schema),
            });
        }
        View { audience, fields }
    }

    /// Returns a scope with `view`. The view is normalized first, so that views with the same
    /// effect on `merged` get one id and share a component.
    fn intern(&mut self, merged: &Merged<'a>, mut view: View<'a>) -> ViewScope<'a> {
        let graph = merged.graph;

        let audience_matters = view.audience == Audience::Response
            || merged.any(|schema| has_unnamed_subschemas(graph, schema));
        if !audience_matters {
            view.audience = Audience::Reference;
        }
        view.fields.sort_by_key(|field| field.name);

        let is_full = self.interned.len() >= limits::EXPORTED_VIEWS;
        let id = if is_full && !self.interned.contains(&view) {
            if self.first_over_limit.is_none() {
                self.first_over_limit = merged.parts.first().map(|part| part.id);
            }
            FULL_VIEW
        } else {
            let (position, _) = self.interned.insert_full(view);
            ViewId(position)
        };

        ViewScope {
            graph,
            view: Some(id),
        }
    }
}

// These methods answer questions about a scope.
impl<'a> Views<'a> {
    /// Returns whether the value of `scope` lacks the property `name`.
    pub fn omits(&self, scope: ViewScope, name: &str) -> bool {
        let field = self.view(scope).and_then(|view| view.field(name));
        field.is_some_and(|field| field.audience.is_none())
    }

    /// Returns those of `names` that `scope` does not omit.
    pub fn included_names<'n>(
        &self,
        scope: ViewScope,
        names: impl IntoIterator<Item = &'n &'n str>,
    ) -> Vec<&'n str> {
        let names = names.into_iter().copied();
        names.filter(|name| !self.omits(scope, name)).collect()
    }

    /// Returns whether the API sends the value of `scope`, as it does the body of a webhook.
    pub fn is_sent_by_the_api(&self, scope: ViewScope) -> bool {
        self.view(scope)
            .is_some_and(|view| view.audience == Audience::Response)
    }

    /// Returns whether the property `name` must be removed from the schema altogether. OpenAPI
    /// takes the body of a webhook for a request, where `writeOnly` hides nothing.
    pub fn removes(&self, scope: ViewScope, name: &str) -> bool {
        self.is_sent_by_the_api(scope) && self.omits(scope, name)
    }

    /// Returns whether `schema` itself requires a property that `scope` omits.
    pub fn requires_omitted_field(&self, scope: ViewScope, schema: &Schema) -> bool {
        let Some(rules) = &schema.object else {
            return false;
        };
        let dependent = rules
            .dependent_required
            .iter()
            .flat_map(|(_, needed)| needed);
        let mut required = rules.required.keys().chain(dependent);
        required.any(|name| self.omits(scope, name))
    }

    /// Returns whether `id` as it is written disagrees with `scope`, at any depth.
    ///
    /// Schemas can form cycles, so this takes two passes. The first walks down from `id` and finds
    /// the schemas that disagree by themselves. The second marks all the schemas that use those.
    pub fn needs_own_version(&mut self, scope: ViewScope<'a>, id: SchemaId) -> bool {
        let mut users: FxHashMap<ScopedSchemaKey, Vec<ScopedSchemaKey>> = FxHashMap::default();
        let mut disagreeing = Vec::new();

        let mut pending = vec![(id, scope)];
        while let Some((id, scope)) = pending.pop() {
            let key = scope.key(id);
            if let Some(&disagrees) = self.own_version_cache.get(&key) {
                if disagrees {
                    disagreeing.push(key);
                }
                continue;
            }
            if scope.view.is_none() {
                continue;
            }

            let schema = scope.graph.get(id);
            self.own_version_cache.insert(key, false);
            if self.disagrees_itself(scope, schema) {
                disagreeing.push(key);
            }
            for (subschema, subscope) in self.subschemas(scope, schema) {
                users.entry(subscope.key(subschema)).or_default().push(key);
                pending.push((subschema, subscope));
            }
        }

        while let Some(key) = disagreeing.pop() {
            self.own_version_cache.insert(key, true);
            disagreeing.extend(users.remove(&key).unwrap_or_default());
        }
        self.own_version_cache.get(&scope.key(id)) == Some(&true)
    }

    /// Returns whether the keywords of `schema` itself disagree with `scope`, which has a view.
    fn disagrees_itself(&self, scope: ViewScope, schema: &Schema) -> bool {
        // The request has this value, but `readOnly` would hide it.
        if schema.marks.read_only {
            return true;
        }
        let Some(rules) = &schema.object else {
            return false;
        };
        let mut names = rules.properties.keys();
        self.requires_omitted_field(scope, schema) || names.any(|name| self.removes(scope, name))
    }

    /// Returns each direct subschema of `schema` with its scope, except those of `if` and `not`.
    fn subschemas(
        &mut self,
        scope: ViewScope<'a>,
        schema: &Schema<'a>,
    ) -> Vec<(SchemaId, ViewScope<'a>)> {
        let mut subschemas = Vec::new();

        let target = scope.graph.target(schema);
        for &id in target.iter().chain(schema.all_of()) {
            subschemas.push((id, self.part_scope(scope, id)));
        }

        if let Some(logic) = &schema.logic {
            for id in logic.branches() {
                subschemas.push((id, self.branch_scope(scope, id)));
            }
        }
        if let Some(discriminator) = &schema.discriminator {
            for &(_, id) in &discriminator.mapping {
                subschemas.push((id, self.branch_scope(scope, id)));
            }
        }

        let mut property_count = 0;
        if let Some(rules) = &schema.object {
            property_count = rules.properties.len();
            for (name, &id) in &rules.properties {
                subschemas.push((id, self.field_scope(scope, name, id)));
            }
        }

        // The schemas inside a value start with those of its named properties.
        for id in schema.child_subschemas().skip(property_count) {
            subschemas.push((id, self.child_scope(scope, id)));
        }
        subschemas
    }
}

/// Returns whether `schema` has items, choices or unnamed properties that [`View::audience`] could
/// affect.
fn has_unnamed_subschemas(graph: SchemaGraph, schema: &Schema) -> bool {
    if schema.array.is_some() || schema.has_branches() || schema.discriminator.is_some() {
        return true;
    }
    let Some(rules) = &schema.object else {
        return false;
    };
    if !rules.patterns.is_empty() {
        return true;
    }

    let others: Vec<_> = [rules.additional, rules.unevaluated]
        .into_iter()
        .flatten()
        .collect();
    graph.merge(&others).has_structure()
}
