//! `$dynamicRef` and `$recursiveRef`, which lead to the outermost anchor of their name on the way that led to them.
//!
//! The schemas between such an anchor and the reference are copied, and the copy gets a plain reference. So one
//! generic schema can serve many resources, and no later stage knows of scopes.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Reference, Schema, SchemaGraph, SchemaId, Schemas, Validator, Visibility};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;

/// The name of every `$recursiveAnchor`. No `$dynamicAnchor` can have it.
const RECURSIVE: &str = "#";

/// The schema that each anchor's name stands for.
type Bindings<'a> = BTreeMap<&'a str, SchemaId>;

struct Binder<'s, 'a> {
    written: &'s Schemas<'a>,
    /// By scope and name.
    anchors: FxHashMap<(u32, &'a str), SchemaId>,
    /// The names of the dynamic references that each schema leads to.
    names: FxHashMap<SchemaId, Vec<&'a str>>,
    copies: FxHashMap<(SchemaId, Bindings<'a>), SchemaId>,
    /// Versions still to make: the id, the original, and the bindings in force.
    due: Vec<(SchemaId, SchemaId, Bindings<'a>)>,
    /// The schema at which the work went past a limit.
    gave_up_at: Option<SchemaId>,
}

pub fn bind(schemas: &mut Schemas, diagnostics: &mut Vec<Diagnostic>) {
    let mut binder = Binder::new(schemas);
    let versions = binder.versions();
    if let Some(id) = binder.gave_up_at {
        let message = format!(
            "dynamic references go past the limit of {} copies of schemas, or {} names",
            limits::DYNAMIC_COPIES,
            limits::DYNAMIC_NAMES
        );
        let warning =
            Diagnostic::warning(Code::LimitExceeded, message).at(schemas[id].place.location());
        diagnostics.push(warning.help("the rest are read as `$ref`: use fewer `$dynamicAnchor`s"));
    }
    let written = schemas.count();
    for (id, schema) in versions {
        match schemas.all.get_mut(id.index()) {
            Some(original) => *original = schema,
            None => schemas.all.push(schema),
        }
    }
    for id in schemas.ids().skip(written) {
        forget_unfit_examples(schemas, id);
    }
}

/// The example of a generic schema need not fit each use of it.
fn forget_unfit_examples(schemas: &mut Schemas, copy: SchemaId) {
    let mut validator = Validator::new(SchemaGraph::new(schemas, None));
    let mut examples = schemas[copy].examples.clone();
    examples.retain(|example| validator.accepts(&[copy], &schemas.value(example.value)));
    schemas.all[copy.index()].examples = examples;
}

fn anchor_names<'a>(schema: &Schema<'a>) -> impl Iterator<Item = &'a str> + use<'a> {
    let node = schema.place.node;
    let is_recursive = node
        .get("$recursiveAnchor")
        .and_then(|anchor| anchor.as_bool())
        == Some(true);
    node.text("$dynamicAnchor")
        .into_iter()
        .chain(is_recursive.then_some(RECURSIVE))
}

/// The name that the reference of `id` looks for. Without such an anchor at its first target it is a plain `$ref`.
fn wanted_name<'a>(schemas: &Schemas<'a>, id: SchemaId) -> Option<&'a str> {
    let (node, target) = (schemas[id].place.node, schemas[id].target()?);
    let name = match node.text("$dynamicRef") {
        Some(reference) => reference.split_once('#')?.1,
        None => node.get("$recursiveRef").map(|_| RECURSIVE)?,
    };
    anchor_names(&schemas[target]).find(|anchor| *anchor == name && node.get("$ref").is_none())
}

impl<'s, 'a> Binder<'s, 'a> {
    fn new(written: &'s Schemas<'a>) -> Self {
        let mut anchors = FxHashMap::default();
        for id in written.ids() {
            for name in anchor_names(&written[id]) {
                anchors.entry((written[id].place.scope, name)).or_insert(id);
            }
        }
        let mut binder = Self {
            written,
            anchors,
            names: FxHashMap::default(),
            copies: FxHashMap::default(),
            due: Vec::new(),
            gave_up_at: None,
        };
        binder.trace_names();
        binder
    }

    /// Walks back from the dynamic references, each of which may lead to any anchor of its name.
    fn trace_names(&mut self) {
        let written = self.written;
        let mut users: FxHashMap<SchemaId, Vec<SchemaId>> = FxHashMap::default();
        let mut references: BTreeMap<&str, Vec<SchemaId>> = BTreeMap::new();
        for id in written.ids() {
            written[id]
                .in_place()
                .chain(written[id].inside())
                .for_each(|inner| users.entry(inner).or_default().push(id));
            wanted_name(written, id)
                .into_iter()
                .for_each(|name| references.entry(name).or_default().push(id));
        }
        self.gave_up_at = references
            .values()
            .nth(limits::DYNAMIC_NAMES)
            .map(|ids| ids[0]);
        for (name, ids) in references.iter().take(limits::DYNAMIC_NAMES) {
            let (mut open, mut seen, mut anchors_seen) =
                (ids.clone(), FxHashSet::default(), FxHashSet::default());
            while let Some(id) = open.pop() {
                if seen.insert(id) {
                    self.names.entry(id).or_default().push(name);
                    open.extend(users.get(&id).into_iter().flatten());
                    let anchors =
                        anchor_names(&written[id]).filter(|anchor| anchors_seen.insert(*anchor));
                    open.extend(
                        anchors
                            .filter_map(|anchor| references.get(anchor))
                            .flatten(),
                    );
                }
            }
        }
    }

    /// Each schema that leads to a dynamic reference, as it is when read by itself, and the copies that these need.
    fn versions(&mut self) -> BTreeMap<SchemaId, Schema<'a>> {
        let affected = self.written.ids().filter(|id| self.names.contains_key(id));
        self.due = affected
            .map(|id| (id, id, self.enter(id, &Bindings::new())))
            .collect();
        let private: FxHashSet<_> = self
            .written
            .resources
            .iter()
            .filter(|one| one.is_private)
            .map(|one| one.schema)
            .collect();
        let (mut versions, mut parents) = (BTreeMap::new(), FxHashMap::default());
        while let Some((id, original, bindings)) = self.due.pop() {
            let mut schema = self.written[original].clone();
            if let Some(bound) =
                wanted_name(self.written, original).and_then(|name| bindings.get(name))
            {
                schema.reference = Some(Reference::To(*bound));
            }
            for inner in subschemas(&mut schema) {
                let version = self.version(*inner, &bindings);
                if version != *inner && self.written[*inner].parent == Some(original) {
                    parents.entry(version).or_insert(id);
                }
                *inner = version;
            }
            // A resource can be private by how it is listed, and its copy is in no list.
            if id != original && private.contains(&original) {
                schema.marks.visibility = Visibility::Private;
            }
            schema.parent = parents.get(&id).copied().or(schema.parent);
            versions.insert(id, schema);
        }
        versions
    }

    /// The bindings that matter inside `id`: those from `outer`, then those of its own scope.
    fn enter(&self, id: SchemaId, outer: &Bindings<'a>) -> Bindings<'a> {
        let scope = self.written[id].place.scope;
        let bound = |name: &&'a str| {
            Some((
                *name,
                *outer.get(name).or(self.anchors.get(&(scope, *name)))?,
            ))
        };
        self.names
            .get(&id)
            .into_iter()
            .flatten()
            .filter_map(bound)
            .collect()
    }

    /// The id of what `id` means when it is reached with the bindings `outer`.
    fn version(&mut self, id: SchemaId, outer: &Bindings<'a>) -> SchemaId {
        let key = (id, self.enter(id, outer));
        if key.1 == self.enter(id, &Bindings::new()) {
            return id;
        }
        if let Some(copy) = self.copies.get(&key) {
            return *copy;
        }
        if self.copies.len() == limits::DYNAMIC_COPIES {
            return *self.gave_up_at.insert(id);
        }
        let copy = SchemaId::new(self.written.count() + self.copies.len());
        self.due.push((copy, id, key.1.clone()));
        self.copies.insert(key, copy);
        copy
    }
}

/// Every id by which `schema` leads to another.
fn subschemas<'s>(schema: &'s mut Schema) -> Vec<&'s mut SchemaId> {
    let mut ids = Vec::new();
    if let Some(Reference::To(target)) = &mut schema.reference {
        ids.push(target);
    }
    if let Some(rules) = schema.object.as_deref_mut() {
        ids.extend(
            rules
                .properties
                .values_mut()
                .chain(rules.patterns.iter_mut().map(|(_, id)| id)),
        );
        ids.extend(
            [
                &mut rules.additional,
                &mut rules.unevaluated,
                &mut rules.names,
            ]
            .into_iter()
            .flatten(),
        );
    }
    if let Some(rules) = schema.array.as_deref_mut() {
        ids.extend(&mut rules.tuple);
        ids.extend(
            [
                &mut rules.items,
                &mut rules.unevaluated,
                &mut rules.contains,
            ]
            .into_iter()
            .flatten(),
        );
    }
    if let Some(logic) = schema.logic.as_deref_mut() {
        ids.extend(
            [
                &mut logic.all_of,
                &mut logic.one_of,
                &mut logic.any_of,
                &mut logic.not,
            ]
            .into_iter()
            .flatten(),
        );
        ids.extend(
            [&mut logic.condition, &mut logic.then, &mut logic.otherwise]
                .into_iter()
                .flatten(),
        );
        ids.extend(logic.dependent_schemas.iter_mut().map(|(_, id)| id));
    }
    ids.extend(
        schema
            .discriminator
            .iter_mut()
            .flat_map(|one| &mut one.mapping)
            .map(|(_, id)| id),
    );
    ids
}
