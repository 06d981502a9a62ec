//! What a request has of a schema. OpenAPI's tools hide whatever is `readOnly` in a request, while the site lists
//! such a field unless it comes with a resource. Where the two would disagree, a request gets a version of its own.

use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::example::{Audience, AudienceFilter, representations};
use crate::limits;
use crate::schema::{Merged, Schema, SchemaGraph, SchemaId, Schemas};

/// A position in `Views::all`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct ViewId(usize);

/// What a schema's surroundings mean for it.
#[derive(Clone, Copy)]
pub struct Scope<'a> {
    pub graph: SchemaGraph<'a>,
    /// `None` for the schema as it is written.
    pub view: Option<ViewId>,
}

/// Which fields of one value a request has.
#[derive(PartialEq, Eq, Hash)]
struct View<'a> {
    /// For items, choices and fields without a name.
    audience: Audience,
    /// The audience inside each field, or `None` for one that is left out. In the order of their names.
    fields: Vec<(&'a str, Option<Audience>)>,
}

/// A schema, the resource that it is seen from, and the view of it.
type Seen = (SchemaId, Option<SchemaId>, Option<ViewId>);

pub struct Views<'a> {
    all: IndexSet<View<'a>>,
    representations: FxHashSet<SchemaId>,
    has_marks: bool,
    differing: FxHashMap<Seen, bool>,
    /// The first schema that got all its fields because there were too many views.
    pub past_the_limit: Option<SchemaId>,
}

impl Scope<'_> {
    pub fn as_written(self) -> Self {
        Self { view: None, ..self }
    }

    fn seen(self, id: SchemaId) -> Seen {
        (id, self.graph.resource, self.view)
    }
}

impl<'a> View<'a> {
    fn field(&self, name: &str) -> Option<Option<Audience>> {
        self.fields
            .binary_search_by_key(&name, |(name, _)| name)
            .ok()
            .map(|at| self.fields[at].1)
    }
}

impl<'a> Views<'a> {
    /// It has every field, at any depth.
    const WHOLE: ViewId = ViewId(0);

    pub fn new(schemas: &Schemas) -> Self {
        Self {
            all: IndexSet::from([View {
                audience: Audience::Reference,
                fields: Vec::new(),
            }]),
            representations: representations(schemas),
            has_marks: schemas
                .ids()
                .any(|id| schemas[id].marks.read_only || schemas[id].marks.write_only),
            differing: FxHashMap::default(),
            past_the_limit: None,
        }
    }

    /// The scope of a whole value that `schemas` describe.
    pub fn of_value(
        &mut self,
        graph: SchemaGraph<'a>,
        schemas: &[SchemaId],
        audience: Audience,
    ) -> Scope<'a> {
        if !self.has_marks {
            return Scope { graph, view: None };
        }
        let merged = graph.merge(schemas);
        self.scope(&merged, self.decide(&merged, audience))
    }

    fn decide(&self, merged: &Merged<'a>, audience: Audience) -> View<'a> {
        let filter = AudienceFilter {
            graph: merged.graph,
            representations: &self.representations,
        };
        let audience = filter.audience_of(audience, merged);
        let fields = merged.properties().into_iter().map(|(name, property)| {
            (
                name,
                filter.admits(
                    audience,
                    property.declared_in,
                    &merged.graph.merge(&property.schemas),
                ),
            )
        });
        View {
            audience,
            fields: fields.collect(),
        }
    }

    /// Views that come to the same for `merged` are made one, so that they share a component.
    fn scope(&mut self, merged: &Merged<'a>, mut view: View<'a>) -> Scope<'a> {
        let graph = merged.graph;
        let has_unnamed_parts = merged.any(|schema| {
            let unnamed = schema
                .object
                .iter()
                .flat_map(|rules| rules.additional.into_iter().chain(rules.unevaluated));
            schema.array.is_some()
                || schema.has_branches()
                || schema.discriminator.is_some()
                || schema
                    .object
                    .as_ref()
                    .is_some_and(|rules| !rules.patterns.is_empty())
                || graph.merge(&unnamed.collect::<Vec<_>>()).has_structure()
        });
        if !has_unnamed_parts && view.audience != Audience::Response {
            view.audience = Audience::Reference;
        }
        view.fields.sort_by_key(|(name, _)| *name);
        if self.all.len() >= limits::EXPORTED_VIEWS && !self.all.contains(&view) {
            self.past_the_limit = self
                .past_the_limit
                .or(merged.parts.first().map(|part| part.id));
            return Scope {
                graph,
                view: Some(Self::WHOLE),
            };
        }
        Scope {
            graph,
            view: Some(ViewId(self.all.insert_full(view).0)),
        }
    }

    fn view(&self, scope: Scope) -> Option<&View<'a>> {
        scope.view.map(|ViewId(at)| &self.all[at])
    }

    /// The scope of `id`, which is merged into the value of `outer`.
    pub fn of_part(&mut self, outer: Scope<'a>, id: SchemaId) -> Scope<'a> {
        let Some(view) = self.view(outer) else {
            return outer;
        };
        let merged = outer.graph.merge(&[id]);
        let (names, has_branches) = (merged.properties(), merged.any(Schema::has_branches));
        let fields = view
            .fields
            .iter()
            .filter(|(name, _)| has_branches || names.contains_key(name));
        self.scope(
            &merged,
            View {
                audience: view.audience,
                fields: fields.copied().collect(),
            },
        )
    }

    /// The scope of `id`, which describes some of the values of `outer`. What those leave out, it does too.
    pub fn of_branch(&mut self, outer: Scope<'a>, id: SchemaId) -> Scope<'a> {
        let Some(view) = self.view(outer) else {
            return outer;
        };
        let merged = outer.graph.merge(&[id]);
        let mut own = self.decide(&merged, view.audience);
        own.fields
            .iter_mut()
            .for_each(|(name, inside)| *inside = view.field(name).unwrap_or(*inside));
        self.scope(&merged, own)
    }

    /// The scope of the schema of the field `name`.
    pub fn of_field(&mut self, outer: Scope<'a>, name: &str, id: SchemaId) -> Scope<'a> {
        match self
            .view(outer)
            .and_then(|view| view.field(name).unwrap_or(Some(view.audience)))
        {
            Some(audience) => self.of_value(outer.graph, &[id], audience),
            None => outer.as_written(),
        }
    }

    /// The scope of an item, or of a field without a name.
    pub fn of_inner(&mut self, outer: Scope<'a>, id: SchemaId) -> Scope<'a> {
        self.view(outer)
            .map(|view| view.audience)
            .map_or(outer, |audience| {
                self.of_value(outer.graph, &[id], audience)
            })
    }

    /// The scope of an `if` or a `not`, which would test for something else without one of its fields.
    pub fn of_test(outer: Scope<'a>) -> Scope<'a> {
        Scope {
            view: outer.view.map(|_| Self::WHOLE),
            ..outer
        }
    }

    pub fn leaves_out(&self, scope: Scope, name: &str) -> bool {
        self.view(scope)
            .is_some_and(|view| view.field(name) == Some(None))
    }

    /// Whether the value is one that the API sends, as a webhook's is.
    pub fn is_from_the_api(&self, scope: Scope) -> bool {
        self.view(scope)
            .is_some_and(|view| view.audience == Audience::Response)
    }

    /// Whether the field must go altogether, since no mark would hide it in a request.
    pub fn removes(&self, scope: Scope, name: &str) -> bool {
        self.is_from_the_api(scope) && self.leaves_out(scope, name)
    }

    /// Whether `schema` itself requires a field that is left out.
    pub fn asks_too_much(&self, scope: Scope, schema: &Schema) -> bool {
        schema.object.iter().any(|rules| {
            let dependent = rules
                .dependent_required
                .iter()
                .flat_map(|(_, needed)| needed);
            rules
                .required
                .keys()
                .chain(dependent)
                .any(|name| self.leaves_out(scope, name))
        })
    }

    /// Whether `id` as it is written would be untrue in `scope`, at any depth.
    pub fn differs(&mut self, scope: Scope<'a>, id: SchemaId) -> bool {
        let mut users: FxHashMap<Seen, Vec<Seen>> = FxHashMap::default();
        let (mut open, mut untrue) = (vec![(id, scope)], Vec::new());
        while let Some((id, scope)) = open.pop() {
            let seen = scope.seen(id);
            if let Some(differs) = self.differing.get(&seen) {
                untrue.extend(differs.then_some(seen));
            } else if scope.view.is_some() {
                self.differing.insert(seen, false);
                untrue.extend(
                    self.differs_itself(scope, scope.graph.get(id))
                        .then_some(seen),
                );
                for (inner, inner_scope) in self.subschemas(scope, scope.graph.get(id)) {
                    users.entry(inner_scope.seen(inner)).or_default().push(seen);
                    open.push((inner, inner_scope));
                }
            }
        }
        while let Some(seen) = untrue.pop() {
            self.differing.insert(seen, true);
            untrue.extend(users.remove(&seen).unwrap_or_default());
        }
        self.differing.get(&scope.seen(id)) == Some(&true)
    }

    fn differs_itself(&self, scope: Scope, schema: &Schema) -> bool {
        let mut names = schema
            .object
            .iter()
            .flat_map(|rules| rules.properties.keys());
        schema.marks.read_only
            || self.asks_too_much(scope, schema)
            || names.any(|name| self.removes(scope, name))
    }

    fn subschemas(&mut self, scope: Scope<'a>, schema: &Schema<'a>) -> Vec<(SchemaId, Scope<'a>)> {
        let parts = scope
            .graph
            .target(schema)
            .into_iter()
            .chain(schema.all_of().iter().copied());
        let mut all: Vec<_> = parts.map(|id| (id, self.of_part(scope, id))).collect();
        let subtypes = schema
            .discriminator
            .iter()
            .flat_map(|one| &one.mapping)
            .map(|(_, id)| *id);
        let branches = schema
            .logic
            .iter()
            .flat_map(|logic| logic.branches())
            .chain(subtypes);
        all.extend(branches.map(|id| (id, self.of_branch(scope, id))));
        let fields = schema.object.iter().flat_map(|rules| &rules.properties);
        all.extend(
            fields
                .clone()
                .map(|(name, id)| (*id, self.of_field(scope, name, *id))),
        );
        all.extend(
            schema
                .inside()
                .skip(fields.count())
                .map(|id| (id, self.of_inner(scope, id))),
        );
        all
    }
}
