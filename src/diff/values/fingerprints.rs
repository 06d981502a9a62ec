//! Gives each schema of two APIs a hash that is the same for equivalent schemas, however these are described, ordered
//! and spread over files.
//!
//! The method is colour refinement. Each schema starts with a hash of its own rules. In each round it takes in the
//! hashes of its subschemas, until a round tells no more schemas apart. Cycles therefore need no special care.
//!
//! ```text
//!                                    start   round 1   round 2
//! old  A = {"items": {"$ref": B}}    a       c         e
//!      B = {"maxLength": 80}         x       x         x
//! new  A = {"items": {"$ref": B}}    a       d         f
//!      B = {"maxLength": 40}         y       y         y
//! ```
//!
//! Round 1 tells the two `A` apart. Round 2 tells no more apart, so it is the last.

use std::hash::{DefaultHasher, Hash, Hasher};

use rustc_hash::FxHashSet;

use super::question::Revision;
use crate::example::find_tag;
use crate::limits;
use crate::schema::{
    self, ArrayRules, Discriminator, Logic, ObjectRules, Reference, ScalarRules, Schema,
    SchemaGraph, SchemaId, Schemas,
};

const MAX_ROUNDS: usize = 500;

/// The fingerprint of every schema in both APIs.
///
/// A position in these lists counts through the old API's schemas, and then through the new one's.
pub struct Fingerprints {
    hashes: Vec<u64>,
    /// For a schema that is only a reference, the position of its final target. For any other, its own position.
    targets: Vec<usize>,
    /// The position of the new API's first schema.
    first_new: usize,
}

impl Fingerprints {
    pub fn new(old: &Schemas, new: &Schemas) -> Self {
        let first_new = old.count();
        let (mut nodes, new_nodes) = rayon::join(|| nodes_of(old, 0), || nodes_of(new, first_new));
        nodes.extend(new_nodes);
        if old.roles().has_read_only || new.roles().has_read_only {
            add_roles(&mut nodes[..first_new], old);
            add_roles(&mut nodes[first_new..], new);
        }

        // A blank schema needs a place, but the hash does not depend on which.
        let any_place = old.ids().next().map(|id| old[id].place);
        let blank_hash = any_place.map(|place| hash_own_rules(&Schema::blank(place.emptied())));
        let targets: Vec<_> = (0..nodes.len())
            .map(|position| final_target(&nodes, position, blank_hash))
            .collect();

        let hashes = match refine(&nodes, &targets) {
            Some(hashes) => hashes,
            // Without stable hashes, no two schemas count as equivalent.
            None => (0..nodes.len() as u64).collect(),
        };
        Self {
            hashes,
            targets,
            first_new,
        }
    }

    /// Returns the fingerprint of one schema.
    pub fn of(&self, revision: Revision, id: SchemaId) -> u64 {
        let position = self.first_position(revision) + id.index();
        self.hashes[self.targets[position]]
    }

    /// Returns one fingerprint for several schemas, whatever their order.
    pub fn of_all(&self, revision: Revision, ids: &[SchemaId]) -> u64 {
        hash_unordered(ids.iter().map(|id| self.of(revision, *id)))
    }

    /// Returns the schema that `id` refers to if it is only a reference, and else `id` itself.
    pub fn dereference(&self, revision: Revision, id: SchemaId) -> SchemaId {
        let first = self.first_position(revision);
        SchemaId::new(self.targets[first + id.index()] - first)
    }

    fn first_position(&self, revision: Revision) -> usize {
        match revision {
            Revision::Old => 0,
            Revision::New => self.first_new,
        }
    }
}

/// One schema as a node of the graph that is refined.
struct HashNode {
    /// The hash of the schema's rules, without its subschemas.
    own_hash: u64,
    edges: Vec<HashEdge>,
}

/// The way from a schema to one of its subschemas.
struct HashEdge {
    /// A hash of what the subschema is to its parent, such as "the property `name`".
    role: u64,
    /// The position of the subschema.
    target: usize,
}

/// Follows schemas that are only a `$ref` or an `allOf` of one, and returns the position at which they end.
fn final_target(nodes: &[HashNode], mut position: usize, blank_hash: Option<u64>) -> usize {
    for _ in 1..limits::REFERENCE_CHAIN {
        let node = &nodes[position];
        let [edge] = &node.edges[..] else {
            break;
        };
        if Some(node.own_hash) != blank_hash || edge.role != hash_one("allOf") {
            break;
        }
        position = edge.target;
    }
    position
}

/// Returns the hashes once a round tells no more schemas apart, or `None` if that takes too many rounds.
fn refine(nodes: &[HashNode], targets: &[usize]) -> Option<Vec<u64>> {
    let mut hashes: Vec<_> = nodes.iter().map(|node| node.own_hash).collect();
    let mut previous_count = 0;

    for _ in 0..MAX_ROUNDS {
        hashes = nodes
            .iter()
            .map(|node| next_hash(node, &hashes, targets))
            .collect();

        let distinct_count = hashes.iter().collect::<FxHashSet<_>>().len();
        if distinct_count == previous_count {
            return Some(hashes);
        }
        previous_count = distinct_count;
    }
    None
}

/// Combines the hash of a schema's own rules with the `hashes` that its subschemas had in the last round.
fn next_hash(node: &HashNode, hashes: &[u64], targets: &[usize]) -> u64 {
    let subschemas = node
        .edges
        .iter()
        .map(|edge| (edge.role, hashes[targets[edge.target]]));
    node.own_hash ^ hash_unordered(subschemas)
}

/// Returns a node for each schema of one API, whose first schema has the position `first_position`.
fn nodes_of(schemas: &Schemas, first_position: usize) -> Vec<HashNode> {
    let graph = SchemaGraph::new(schemas, None);
    let has_discriminators = schemas.ids().any(|id| schemas[id].discriminator.is_some());

    let mut nodes = Vec::new();
    for id in schemas.ids() {
        let mut own_hash = hash_own_rules(&schemas[id]);
        if has_discriminators && is_selected_by_its_name(graph, id) {
            own_hash ^= hash_one(schemas[id].place.name);
        }
        let edges = edges_of(graph, &schemas[id], first_position);
        nodes.push(HashNode { own_hash, edges });
    }
    nodes
}

/// Tells apart the objects of a link and of a resource, as only the link's keep their read-only fields in a request.
fn add_roles(nodes: &mut [HashNode], schemas: &Schemas) {
    for (node, id) in nodes.iter_mut().zip(schemas.ids()) {
        if schemas[id].object.is_some() {
            node.own_hash = hash_one((node.own_hash, schemas.roles().of(id)));
        }
    }
}

/// Whether `id` is a subtype whose name is its value for a discriminator.
fn is_selected_by_its_name(graph: SchemaGraph, id: SchemaId) -> bool {
    let schema = graph.get(id);
    !schema.all_of().is_empty()
        && find_tag(&graph.merge(&[id])).is_some_and(|tag| tag.value == schema.place.name)
}

fn edges_of(graph: SchemaGraph, schema: &Schema, first_position: usize) -> Vec<HashEdge> {
    let mut list = EdgeList {
        first_position,
        edges: Vec::new(),
    };

    // A reference means the same as a member of `allOf`.
    list.add("allOf", schema.target().as_slice());
    if let Some(rules) = &schema.object {
        list.add_object(rules);
    }
    if let Some(rules) = &schema.array {
        list.add_array(rules);
    }
    if let Some(logic) = &schema.logic {
        list.add_logic(logic);
    }
    if let Some(discriminator) = &schema.discriminator {
        list.add_discriminator(graph, schema, discriminator);
    }
    list.edges
}

/// Collects the edges of one schema.
struct EdgeList {
    first_position: usize,
    edges: Vec<HashEdge>,
}

impl EdgeList {
    fn add(&mut self, role: impl Hash, ids: &[SchemaId]) {
        let role = hash_one(role);
        for id in ids {
            let target = self.first_position + id.index();
            self.edges.push(HashEdge { role, target });
        }
    }

    fn add_object(&mut self, rules: &ObjectRules) {
        for (name, id) in &rules.properties {
            self.add(("property", name), &[*id]);
        }
        for (pattern, id) in &rules.patterns {
            self.add(("pattern", &pattern.source), &[*id]);
        }
        self.add("additionalProperties", rules.additional.as_slice());
        self.add("unevaluatedProperties", rules.unevaluated.as_slice());
        self.add("propertyNames", rules.property_names.as_slice());
    }

    fn add_array(&mut self, rules: &ArrayRules) {
        self.add("items", rules.items.as_slice());
        self.add("unevaluatedItems", rules.unevaluated.as_slice());
        self.add("contains", rules.contains.as_slice());
        for (position, id) in rules.tuple.iter().enumerate() {
            self.add(("prefixItems", position), &[*id]);
        }
    }

    fn add_discriminator(
        &mut self,
        graph: SchemaGraph,
        schema: &Schema,
        discriminator: &Discriminator,
    ) {
        let mut mapped = FxHashSet::default();
        for (value, id) in &discriminator.mapping {
            self.add(("mapping", value), &[*id]);
            mapped.insert(graph.origin(*id));
        }

        // A choice that the mapping lacks is selected by the name of the schema that it refers to.
        for choice in schema.logic.iter().flat_map(|logic| logic.branches()) {
            if !mapped.contains(&graph.origin(choice))
                && let Some(target) = graph.aliases(choice).find_map(|id| graph.get(id).target())
            {
                self.add(("mapping", graph.get(target).place.name), &[choice]);
            }
        }
    }

    fn add_logic(&mut self, logic: &Logic) {
        self.add("allOf", &logic.all_of);
        self.add("anyOf", &logic.any_of);
        self.add("oneOf", &logic.one_of);
        self.add("not", &logic.not);
        self.add("if", logic.condition.as_slice());
        self.add("then", logic.then.as_slice());
        self.add("else", logic.otherwise.as_slice());
        for (name, id) in &logic.dependent_schemas {
            self.add(("dependent", name), &[*id]);
        }
    }
}

/// Hashes all that the diff compares of `schema`, apart from its subschemas.
fn hash_own_rules(schema: &Schema) -> u64 {
    let marks = (
        schema.marks.read_only,
        schema.marks.write_only,
        schema.marks.deprecated,
    );
    let reference = match schema.reference {
        Some(Reference::Dangling) => Some(schema.place.node.text("$ref").unwrap_or_default()),
        Some(Reference::Resource) => Some("the resource"),
        Some(Reference::To(_)) | None => None,
    };
    let default = schema
        .default
        .map(|node| schema::json_hash(&node.to_value()));

    hash_one((
        schema.types,
        schema.nullable,
        schema.format,
        marks,
        reference,
        default,
        schema.xml(),
        schema
            .discriminator
            .as_ref()
            .map(|discriminator| discriminator.property),
        schema.scalar.as_deref().map(hash_scalar_rules),
        schema.object.as_deref().map(hash_object_rules),
        schema.array.as_deref().map(hash_array_rules),
    ))
}

fn hash_scalar_rules(rules: &ScalarRules) -> u64 {
    let constant = rules.constant.as_ref().map(schema::json_hash);
    let choices = rules
        .enum_values
        .as_ref()
        .map(|values| hash_unordered(values.iter().map(schema::json_hash)));
    let pattern = rules.pattern.as_ref().map(|pattern| &pattern.source);

    hash_one((
        constant,
        choices,
        rules.minimum,
        rules.maximum,
        rules.multiple_of,
        rules.length,
        pattern,
        rules.content_type,
        rules.content_encoding,
    ))
}

fn hash_object_rules(rules: &ObjectRules) -> u64 {
    let required = hash_unordered(rules.required.keys());
    hash_one((required, rules.size, &rules.dependent_required))
}

fn hash_array_rules(rules: &ArrayRules) -> u64 {
    hash_one((rules.size, rules.unique, rules.contains_count()))
}

fn hash_one(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

/// Hashes `items` so that their order makes no difference.
fn hash_unordered<T: Hash>(items: impl IntoIterator<Item = T>) -> u64 {
    let mut sum = 0_u64;
    for item in items {
        sum = sum.wrapping_add(hash_one(item));
    }
    sum
}
