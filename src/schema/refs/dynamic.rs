//! Turns `$dynamicRef` and `$recursiveRef` into plain references.
//!
//! Such a reference names an anchor. Of the anchors with that name in the scopes entered on the way
//! to it, the outermost wins. So its target depends on how it was reached. The schemas between that
//! anchor and the reference are copied, and the copy gets a plain reference. One generic schema can
//! then serve many resources, and no later stage knows of dynamic scopes.
//!
//! ```text
//! list:  {"items": {"$dynamicRef": "#T"}, "$defs": {"any": {"$dynamicAnchor": "T"}}}
//! users: {"$ref": "list", "$defs": {"user": {"$dynamicAnchor": "T", "type": "object"}}}
//!
//! list  → items → any
//! users → a copy of list → a copy of items → user
//! ```

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::load::Node;
use crate::schema::form::place::ScopeId;
use crate::schema::{Reference, Schema, SchemaGraph, SchemaId, Schemas, Validator, Visibility};

/// The name of every `$recursiveAnchor`. No `$dynamicAnchor` can have it.
const RECURSIVE: &str = "#";

/// The schema that each anchor's name stands for.
type AnchorBindings<'a> = BTreeMap<&'a str, SchemaId>;

/// For each schema, the schemas that have it as a subschema or refer to it.
type UsersBySchema = FxHashMap<SchemaId, Vec<SchemaId>>;

/// For each anchor's name, the schemas whose dynamic reference looks for it.
type DynamicReferences<'a> = BTreeMap<&'a str, Vec<SchemaId>>;

/// Replaces the dynamic references in `schemas`, and appends the copies that this needs.
pub fn bind(schemas: &mut Schemas, diagnostics: &mut Vec<Diagnostic>) {
    let mut binder = DynamicBinder::new(schemas);
    let versions = binder.make_versions();
    if let Some(id) = binder.over_limit_at {
        diagnostics.push(limit_warning(&schemas[id]));
    }

    let original_count = schemas.count();
    for (id, schema) in versions {
        match schemas.all.get_mut(id.index()) {
            Some(original) => *original = schema,
            None => schemas.all.push(schema),
        }
    }
    for copy in schemas.ids().skip(original_count) {
        drop_invalid_examples(schemas, copy);
    }
}

fn limit_warning(schema: &Schema) -> Diagnostic {
    let message = format!(
        "dynamic references go past the limit of {} copies of schemas, or {} names",
        limits::DYNAMIC_COPIES,
        limits::DYNAMIC_NAMES
    );
    Diagnostic::warning(Code::LimitExceeded, message)
        .at(schema.place.location())
        .help("the rest are read as `$ref`: use fewer `$dynamicAnchor`s")
}

/// Drops the examples that a copy refuses. The example of a generic schema need not fit each use.
fn drop_invalid_examples(schemas: &mut Schemas, copy: SchemaId) {
    let mut validator = Validator::new(SchemaGraph::new(schemas, None));
    let mut examples = schemas[copy].examples.clone();
    examples.retain(|example| validator.accepts(&[copy], &schemas.value(example.value)));
    drop(validator);
    schemas.all[copy.index()].examples = examples;
}

/// Returns the names of the dynamic anchors that `schema` declares.
fn anchor_names<'a>(schema: &Schema<'a>) -> impl Iterator<Item = &'a str> + use<'a> {
    let node = schema.place.node;
    let recursive = match node.get("$recursiveAnchor").and_then(Node::as_bool) {
        Some(true) => Some(RECURSIVE),
        _ => None,
    };
    [node.text("$dynamicAnchor"), recursive]
        .into_iter()
        .flatten()
}

/// Returns the name that the dynamic reference of `id` looks for. A reference whose first target
/// has no such anchor is a plain `$ref`, and gives `None`.
fn wanted_anchor<'a>(schemas: &Schemas<'a>, id: SchemaId) -> Option<&'a str> {
    let target = schemas[id].target()?;
    let node = schemas[id].place.node;
    if node.get("$ref").is_some() {
        return None;
    }

    let name = if let Some(reference) = node.text("$dynamicRef") {
        let (_, fragment) = reference.split_once('#')?;
        fragment
    } else if node.get("$recursiveRef").is_some() {
        RECURSIVE
    } else {
        return None;
    };
    anchor_names(&schemas[target]).find(|anchor| *anchor == name)
}

/// Makes a version of each schema for each set of bindings with which it is reached.
struct DynamicBinder<'s, 'a> {
    originals: &'s Schemas<'a>,
    /// The schemas with a dynamic anchor, by their scope and the anchor's name.
    anchors: FxHashMap<(ScopeId, &'a str), SchemaId>,
    /// The names of the dynamic references that each schema leads to.
    reachable_names: FxHashMap<SchemaId, Vec<&'a str>>,
    /// The id of each copy, by its original and its bindings.
    copies: FxHashMap<(SchemaId, AnchorBindings<'a>), SchemaId>,
    pending: Vec<PendingVersion<'a>>,
    /// The schema at which the work went past a limit.
    over_limit_at: Option<SchemaId>,
}

/// A version of a schema that has an id, but is still to be made.
struct PendingVersion<'a> {
    /// The id of a copy, or `original` for the version that replaces the original.
    id: SchemaId,
    original: SchemaId,
    bindings: AnchorBindings<'a>,
}

impl<'s, 'a> DynamicBinder<'s, 'a> {
    fn new(originals: &'s Schemas<'a>) -> Self {
        let mut anchors = FxHashMap::default();
        let mut users = UsersBySchema::default();
        let mut references = DynamicReferences::new();
        for id in originals.ids() {
            let schema = &originals[id];
            for name in anchor_names(schema) {
                anchors.entry((schema.place.scope, name)).or_insert(id);
            }
            for subschema in schema
                .in_place_subschemas()
                .chain(schema.child_subschemas())
            {
                users.entry(subschema).or_default().push(id);
            }
            if let Some(name) = wanted_anchor(originals, id) {
                references.entry(name).or_default().push(id);
            }
        }

        let first_past_the_limit = references.values().nth(limits::DYNAMIC_NAMES);
        let mut binder = Self {
            originals,
            anchors,
            reachable_names: FxHashMap::default(),
            copies: FxHashMap::default(),
            pending: Vec::new(),
            over_limit_at: first_past_the_limit.and_then(|ids| ids.first().copied()),
        };
        for name in references.keys().take(limits::DYNAMIC_NAMES) {
            binder.trace_name(name, &references, &users);
        }
        binder
    }

    /// Records `name` for each schema that leads to a dynamic reference to it, by walking back
    /// from those references.
    fn trace_name(
        &mut self,
        name: &'a str,
        references: &DynamicReferences<'a>,
        users: &UsersBySchema,
    ) {
        let mut stack = references.get(name).cloned().unwrap_or_default();
        let mut seen = FxHashSet::default();
        let mut seen_anchors = FxHashSet::default();

        while let Some(id) = stack.pop() {
            if !seen.insert(id) {
                continue;
            }
            self.reachable_names.entry(id).or_default().push(name);

            if let Some(users) = users.get(&id) {
                stack.extend(users);
            }
            // A dynamic reference may lead to any anchor of its name.
            for anchor in anchor_names(&self.originals[id]) {
                if seen_anchors.insert(anchor)
                    && let Some(referrers) = references.get(anchor)
                {
                    stack.extend(referrers);
                }
            }
        }
    }

    /// Returns each schema that leads to a dynamic reference, as it is when read by itself, and
    /// the copies that these need.
    fn make_versions(&mut self) -> BTreeMap<SchemaId, Schema<'a>> {
        for id in self.originals.ids() {
            if self.reachable_names.contains_key(&id) {
                self.pending.push(PendingVersion {
                    id,
                    original: id,
                    bindings: self.own_bindings(id),
                });
            }
        }

        let private_resources: FxHashSet<_> = self
            .originals
            .resources
            .iter()
            .filter(|resource| resource.is_private)
            .map(|resource| resource.schema)
            .collect();

        let mut versions = BTreeMap::new();
        let mut parents_of_copies = FxHashMap::default();
        while let Some(version) = self.pending.pop() {
            let mut schema = self.make_version(&version, &mut parents_of_copies);

            // A resource can be private by how it is listed, and its copy is in no list.
            let is_copy = version.id != version.original;
            if is_copy && private_resources.contains(&version.original) {
                schema.marks.visibility = Visibility::Private;
            }
            versions.insert(version.id, schema);
        }
        versions
    }

    /// Clones the original, binds its reference, and points it at the versions of its subschemas.
    fn make_version(
        &mut self,
        version: &PendingVersion<'a>,
        parents_of_copies: &mut FxHashMap<SchemaId, SchemaId>,
    ) -> Schema<'a> {
        let mut schema = self.originals[version.original].clone();
        if let Some(name) = wanted_anchor(self.originals, version.original)
            && let Some(bound) = version.bindings.get(name)
        {
            schema.reference = Some(Reference::To(*bound));
        }

        for subschema in subschemas_mut(&mut schema) {
            let replacement = self.version_of(*subschema, &version.bindings);
            let is_written_here = self.originals[*subschema].parent == Some(version.original);
            if replacement != *subschema && is_written_here {
                parents_of_copies.entry(replacement).or_insert(version.id);
            }
            *subschema = replacement;
        }

        if let Some(parent) = parents_of_copies.get(&version.id) {
            schema.parent = Some(*parent);
        }
        schema
    }

    /// Returns the bindings that matter inside `id`: those from `outer`, or else those of its own
    /// scope.
    fn bindings_inside(&self, id: SchemaId, outer: &AnchorBindings<'a>) -> AnchorBindings<'a> {
        let mut bindings = AnchorBindings::new();
        let Some(names) = self.reachable_names.get(&id) else {
            return bindings;
        };

        let scope = self.originals[id].place.scope;
        for &name in names {
            if let Some(bound) = outer.get(name).or(self.anchors.get(&(scope, name))) {
                bindings.insert(name, *bound);
            }
        }
        bindings
    }

    /// Returns the bindings inside `id` when it is read by itself.
    fn own_bindings(&self, id: SchemaId) -> AnchorBindings<'a> {
        self.bindings_inside(id, &AnchorBindings::new())
    }

    /// Returns the id of what `original` means when it is reached with the bindings `outer`, and
    /// queues a copy if that is new.
    fn version_of(&mut self, original: SchemaId, outer: &AnchorBindings<'a>) -> SchemaId {
        let bindings = self.bindings_inside(original, outer);
        if bindings == self.own_bindings(original) {
            return original;
        }

        let key = (original, bindings);
        if let Some(copy) = self.copies.get(&key) {
            return *copy;
        }
        if self.copies.len() == limits::DYNAMIC_COPIES {
            self.over_limit_at = Some(original);
            return original;
        }

        let copy = SchemaId::new(self.originals.count() + self.copies.len());
        self.copies.insert(key.clone(), copy);
        let (original, bindings) = key;
        self.pending.push(PendingVersion {
            id: copy,
            original,
            bindings,
        });
        copy
    }
}

/// Returns every id by which `schema` leads to another.
fn subschemas_mut<'s>(schema: &'s mut Schema) -> Vec<&'s mut SchemaId> {
    let mut ids = Vec::new();
    if let Some(Reference::To(target)) = &mut schema.reference {
        ids.push(target);
    }
    if let Some(rules) = schema.object.as_deref_mut() {
        ids.extend(rules.properties.values_mut());
        ids.extend(rules.patterns.iter_mut().map(|(_, id)| id));
        let single = [
            &mut rules.additional,
            &mut rules.unevaluated,
            &mut rules.property_names,
        ];
        ids.extend(single.into_iter().flatten());
    }
    if let Some(rules) = schema.array.as_deref_mut() {
        ids.extend(&mut rules.tuple);
        let single = [
            &mut rules.items,
            &mut rules.unevaluated,
            &mut rules.contains,
        ];
        ids.extend(single.into_iter().flatten());
    }
    if let Some(logic) = schema.logic.as_deref_mut() {
        ids.extend(&mut logic.all_of);
        ids.extend(&mut logic.one_of);
        ids.extend(&mut logic.any_of);
        ids.extend(&mut logic.not);
        let single = [&mut logic.condition, &mut logic.then, &mut logic.otherwise];
        ids.extend(single.into_iter().flatten());
        ids.extend(logic.dependent_schemas.iter_mut().map(|(_, id)| id));
    }
    if let Some(discriminator) = &mut schema.discriminator {
        ids.extend(discriminator.mapping.iter_mut().map(|(_, id)| id));
    }
    ids
}
