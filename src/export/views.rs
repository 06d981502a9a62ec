//! Finds the schemas of which a request needs its own version.
//!
//! The OpenAPI document and the console's data must say in plain schemas what [`MessageFields`]
//! decides. A *view* records that decision for one value: which fields are omitted, and which need
//! not be there. Where the schema as written would disagree with the view, the request refers to a
//! second version of it. For example, given this resource:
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
//! If `App` did not require `id`, the request would refer to `App` itself. OpenAPI's tools hide
//! every `readOnly` field in a request, so a version also drops that mark from the fields it has.
//! The version for a merge patch is called `AppPatch`.
//!
//! The body of a webhook is sent by the API, so its view omits the `writeOnly` fields instead, and
//! its version is called `AppPayload`. Responses have no view.

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use crate::limits;
use crate::schema::{
    Audience, Merged, MessageContext, MessageFields, ObjectRules, Schema, SchemaGraph, SchemaId,
    SchemaIds, Schemas,
};

/// A position in [`Views::interned`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct ViewId(usize);

/// The view that includes every field, at any depth.
const FULL_VIEW: ViewId = ViewId(0);

/// Which fields of one value a request has.
#[derive(PartialEq, Eq, Hash)]
struct View<'a> {
    /// The context for items, choices and unnamed properties.
    context: MessageContext,
    /// The named properties. These are sorted by name once the view is interned.
    fields: Vec<ViewField<'a>>,
}

/// What a view says about one named property.
#[derive(Clone, PartialEq, Eq, Hash)]
struct ViewField<'a> {
    name: &'a str,
    is_omitted: bool,
    /// Whether the field may be missing even if a schema requires it.
    is_waived: bool,
    /// The audience inside the field.
    audience: Audience,
    /// All the schemas that declare the field, if it has fields or items of its own.
    declarations: SchemaIds,
}

impl<'a> View<'a> {
    fn new(decision: &MessageFields<'a>) -> Self {
        let object = decision.object();
        let mut fields = Vec::new();
        for (name, property) in object.properties() {
            let mut declarations = property.schemas;
            if !object.graph.merge(&declarations).has_structure() {
                declarations.clear();
            }
            fields.push(ViewField {
                name,
                is_omitted: decision.omits(name),
                is_waived: decision.waives(name),
                audience: decision.context_inside(name).audience,
                declarations,
            });
        }
        Self {
            context: decision.context(),
            fields,
        }
    }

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
pub struct ScopedSchemaKey {
    pub id: SchemaId,
    resource: Option<SchemaId>,
    view: Option<ViewId>,
}

impl ScopedSchemaKey {
    /// Returns the key of `id` as it is written, from whichever resource it is seen.
    pub fn as_written(id: SchemaId) -> Self {
        Self {
            id,
            resource: None,
            view: None,
        }
    }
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

    pub fn key(self, id: SchemaId) -> ScopedSchemaKey {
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
    /// Whether any schema is `readOnly` or `writeOnly`. If none is, only a merge patch has a view.
    is_needed: bool,
    /// Whether some schema means another in each resource. If none does, all resources share their scopes.
    depends_on_resource: bool,
    /// The results of [`Self::needs_own_version`].
    own_version_cache: FxHashMap<ScopedSchemaKey, bool>,
    /// The first schema that got all its fields because there were too many views.
    pub first_over_limit: Option<SchemaId>,
}

// These methods make scopes: one for a whole value, and from that one for each subschema.
impl<'a> Views<'a> {
    pub fn new(schemas: &Schemas) -> Self {
        let full_view = View {
            context: MessageContext::AS_WRITTEN,
            fields: Vec::new(),
        };
        let is_needed = schemas.roles().has_read_only || schemas.has_omitted_fields;

        Self {
            interned: IndexSet::from([full_view]),
            is_needed,
            depends_on_resource: schemas.has_resource_references(),
            own_version_cache: FxHashMap::default(),
            first_over_limit: None,
        }
    }

    /// Returns the scope of a whole value that `schemas` describe.
    pub fn value_scope(
        &mut self,
        mut graph: SchemaGraph<'a>,
        schemas: &[SchemaId],
        context: MessageContext,
    ) -> ViewScope<'a> {
        if !self.is_needed && !context.is_merge_patch {
            return ViewScope { graph, view: None };
        }
        if !self.depends_on_resource {
            graph.resource = None;
        }
        let merged = graph.merge(schemas);
        let view = View::new(&MessageFields::new(&merged, context));
        self.intern(&merged, view)
    }

    /// Returns the scope of `id`, which `$ref` or `allOf` merges into the value of `outer`.
    pub fn part_scope(&mut self, outer: ViewScope<'a>, id: SchemaId) -> ViewScope<'a> {
        let Some(outer_view) = self.view(outer) else {
            return outer;
        };
        let merged = outer.graph.merge(&[id]);
        let properties = merged.properties();
        let may_name_others = merged.any(Schema::has_branches)
            || merged.objects().any(ObjectRules::has_cross_property_rules);

        // The view keeps only the fields that this part, or one of its rules, could name.
        let fields = outer_view
            .fields
            .iter()
            .filter(|field| may_name_others || properties.contains_key(field.name));
        let view = View {
            context: outer_view.context,
            fields: fields.cloned().collect(),
        };
        self.intern(&merged, view)
    }

    /// Returns the scope of `id`, which describes only some of the values of `outer`. For a field
    /// that both have, the decision of `outer` holds, except that a branch of the link's own may
    /// require the field.
    pub fn branch_scope(&mut self, outer: ViewScope<'a>, id: SchemaId) -> ViewScope<'a> {
        let Some(outer_view) = self.view(outer) else {
            return outer;
        };
        let merged = outer.graph.merge(&[id]);

        let decision = if outer_view.fields.iter().any(|field| !field.is_omitted) {
            MessageFields::beside_other_fields(&merged, outer_view.context)
        } else {
            MessageFields::new(&merged, outer_view.context)
        };
        let named_by_the_link = decision.named_by_the_link();

        let mut view = View::new(&decision);
        for field in &mut view.fields {
            let Some(outer_field) = outer_view.field(field.name) else {
                continue;
            };
            field.is_omitted = outer_field.is_omitted;
            field.is_waived = outer_field.is_omitted
                || (outer_field.is_waived && !named_by_the_link.contains(field.name));
            if !outer_field.declarations.is_empty() && field.audience != Audience::Representation {
                field.audience = outer_field.audience;
            }
            // A choice may lead back to its parent, so without this test the list would grow for ever.
            for &declaration in &outer_field.declarations {
                if !field.declarations.contains(&declaration) {
                    field.declarations.push(declaration);
                }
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
        let Some(field) = outer_view.field(name) else {
            return self.child_scope(outer, id);
        };
        if field.is_omitted {
            return outer.without_view();
        }

        let context = outer_view.context.with_audience(field.audience);
        if field.declarations.len() < 2 {
            return self.value_scope(outer.graph, &[id], context);
        }
        let declarations = field.declarations.clone();
        let whole = self.value_scope(outer.graph, &declarations, context);
        self.part_scope(whole, id)
    }

    /// Returns the scope from which the items of the value of `outer` get theirs.
    pub fn list_scope(&mut self, outer: ViewScope<'a>) -> ViewScope<'a> {
        let Some(outer_view) = self.view(outer) else {
            return outer;
        };
        let view = View {
            context: outer_view.context.for_items(),
            fields: Vec::new(),
        };
        let (position, _) = self.interned.insert_full(view);
        ViewScope {
            graph: outer.graph,
            view: Some(ViewId(position)),
        }
    }

    /// Returns the scope of `id`, which describes an unnamed property of the value of `outer`, or
    /// an item if `outer` is a [`Self::list_scope`].
    pub fn child_scope(&mut self, outer: ViewScope<'a>, id: SchemaId) -> ViewScope<'a> {
        match self.view(outer) {
            Some(outer_view) => self.value_scope(outer.graph, &[id], outer_view.context),
            None => outer,
        }
    }

    fn view(&self, scope: ViewScope) -> Option<&View<'a>> {
        scope.view.map(|ViewId(position)| &self.interned[position])
    }

    /// Returns a scope with `view`. The view is normalized first, so that views with the same
    /// effect on `merged` get one id and share a component.
    fn intern(&mut self, merged: &Merged<'a>, mut view: View<'a>) -> ViewScope<'a> {
        let graph = merged.graph;

        // The audience affects only items, choices and unnamed properties. `Response` is always
        // kept, because `is_sent_by_the_api` reads it.
        let audience_matters = view.context.audience == Audience::Response
            || merged.any(|schema| has_unnamed_subschemas(graph, schema));
        if !audience_matters {
            view.context.audience = Audience::Reference;
        }
        view.fields.sort_by_key(|field| field.name);

        let is_at_limit = self.interned.len() >= limits::EXPORTED_VIEWS;
        let id = if is_at_limit && !self.interned.contains(&view) {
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
        field.is_some_and(|field| field.is_omitted)
    }

    /// Returns whether the value of `scope` may lack the property `name` even if it is required.
    pub fn waives(&self, scope: ViewScope, name: &str) -> bool {
        let field = self.view(scope).and_then(|view| view.field(name));
        self.is_merge_patch(scope) || field.is_some_and(|field| field.is_waived)
    }

    pub fn is_merge_patch(&self, scope: ViewScope) -> bool {
        self.view(scope)
            .is_some_and(|view| view.context.is_merge_patch)
    }

    /// Returns those of the required `names` that `scope` does not waive.
    pub fn required_names<'n>(
        &self,
        scope: ViewScope,
        names: impl IntoIterator<Item = &'n &'n str>,
    ) -> Vec<&'n str> {
        let names = names.into_iter().copied();
        names.filter(|name| !self.waives(scope, name)).collect()
    }

    /// Returns whether the API sends the value of `scope`, as it does the body of a webhook.
    pub fn is_sent_by_the_api(&self, scope: ViewScope) -> bool {
        self.view(scope)
            .is_some_and(|view| view.context.audience == Audience::Response)
    }

    /// Returns whether the property `name` must be removed from the schema altogether. OpenAPI
    /// takes the body of a webhook for a request, where `writeOnly` hides nothing.
    pub fn removes(&self, scope: ViewScope, name: &str) -> bool {
        self.is_sent_by_the_api(scope) && self.omits(scope, name)
    }

    /// Returns whether one of `choices` requires a property that `scope` waives. A value may then
    /// fit several of them.
    pub fn relaxes_a_choice(&mut self, scope: ViewScope<'a>, choices: &[SchemaId]) -> bool {
        for &choice in choices {
            let choice_scope = self.branch_scope(scope, choice);
            let merged = scope.graph.merge(&[choice]);
            if merged.any(|part| self.requires_waived_field(choice_scope, part)) {
                return true;
            }
        }
        false
    }

    /// Returns whether `schema` itself requires a property that `scope` waives.
    fn requires_waived_field(&self, scope: ViewScope, schema: &Schema) -> bool {
        let Some(rules) = &schema.object else {
            return false;
        };
        let dependent = rules
            .dependent_required
            .iter()
            .flat_map(|(_, needed)| needed);
        let mut required = rules.required.keys().chain(dependent);
        required.any(|name| self.waives(scope, name))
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
            // This marks the schema as visited. The second pass may change it to true.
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
        if schema.marks.read_only.is_on() {
            return true;
        }
        let Some(rules) = &schema.object else {
            return false;
        };
        // A merge patch may set any property to null.
        if self.is_merge_patch(scope) && rules.subschemas().next().is_some() {
            return true;
        }
        let mut names = rules.properties.keys();
        self.requires_waived_field(scope, schema) || names.any(|name| self.removes(scope, name))
    }

    /// Returns each direct subschema of `schema` with its scope, except those of `if` and `not`.
    pub fn subschemas(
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

        if let Some(rules) = &schema.object {
            for (name, &id) in &rules.properties {
                subschemas.push((id, self.field_scope(scope, name, id)));
            }
            // The subschemas of an object start with those of its named properties.
            for id in rules.subschemas().skip(rules.properties.len()) {
                subschemas.push((id, self.child_scope(scope, id)));
            }
        }
        if let Some(rules) = &schema.array {
            let list_scope = self.list_scope(scope);
            for id in rules.subschemas() {
                subschemas.push((id, self.child_scope(list_scope, id)));
            }
        }
        subschemas
    }
}

/// Returns whether `schema` has items, choices or unnamed properties that [`View::context`] could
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
