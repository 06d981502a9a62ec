//! Lists where in a reply the links of a hyper-schema are.
//!
//! The table has a node for each schema that has links, and for each schema on the way from a reply
//! to one of those. The script walks a reply and the nodes in step. For a reply that is
//! `{"books": [Book]}`, where only `Book` has links:
//!
//! ```json
//! {"0": {"properties": [["books", 1]]}, "1": {"items": 2}, "2": {"links": […]}}
//! ```

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use serde::Serialize;

use super::is_callable;
use super::link_variables::{LinkDescriber, LinkedEndpoint};
use super::reply_link::ReplyLink;
use super::rules::SchemaTable;
use crate::api::Api;
use crate::schema::{
    ArrayRules, Logic, MessageContext, ObjectRules, Reference, Schema, SchemaGraph, SchemaId,
    Schemas,
};

/// The schemas of replies that lead to links.
pub struct LinkTable<'d> {
    schemas: &'d Schemas<'d>,
    /// The links on the values of each schema.
    links: FxHashMap<SchemaId, Vec<LinkedEndpoint<'d>>>,
    /// The schemas that have links, or that refer to one that has.
    leading_to_links: FxHashSet<SchemaId>,
    listed: IndexSet<SchemaId, FxBuildHasher>,
}

/// One node of the table as JSON, with the positions that it refers to.
pub struct SerializedLinkNode {
    pub json: Vec<u8>,
    pub nodes: Vec<usize>,
    /// Positions in the [`SchemaTable`].
    pub schemas: Vec<usize>,
}

/// The links of one schema. Each number is the position of another node.
#[derive(Default, Serialize)]
struct LinkNode<'d> {
    #[serde(skip_serializing_if = "Vec::is_empty")]
    links: Vec<ReplyLink<'d>>,
    /// Whether the value is whichever resource the endpoint belongs to.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    is_resource: bool,
    /// The nodes that apply to the same value.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    branches: Vec<LinkBranch<'d>>,
    /// A property that leads to no link is listed only to tell it from the `other_properties`.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    properties: Vec<(&'d str, Option<usize>)>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    patterns: Vec<(&'d str, Option<usize>)>,
    #[serde(skip_serializing_if = "Option::is_none")]
    other_properties: Option<usize>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    tuple: Vec<Option<usize>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    items: Option<usize>,
}

/// A node that applies to the same value as its parent, if the value passes the `test`.
#[derive(Serialize)]
struct LinkBranch<'d> {
    node: usize,
    #[serde(flatten)]
    test: Option<BranchTest<'d>>,
}

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
enum BranchTest<'d> {
    /// The value satisfies these schemas of the [`SchemaTable`].
    Fits(Vec<usize>),
    Breaks(Vec<usize>),
    /// The value has this property.
    Has(&'d str),
}

impl<'d> LinkTable<'d> {
    pub fn new(api: &'d Api) -> Self {
        let schemas = api.schemas();
        let links = links_by_holder(api);
        Self {
            schemas,
            leading_to_links: leading_to_links(schemas, &links),
            links,
            listed: IndexSet::default(),
        }
    }

    /// Lists the node of the schema `id` and returns its position, if the schema leads to a link.
    pub fn add(&mut self, id: SchemaId) -> Option<usize> {
        if !self.leading_to_links.contains(&id) {
            return None;
        }
        let (position, _) = self.listed.insert_full(self.graph().skip_lone_refs(id));
        Some(position)
    }

    fn graph(&self) -> SchemaGraph<'d> {
        SchemaGraph::new(self.schemas, None)
    }

    /// Returns the listed nodes and all that they refer to, in the order of their positions. Adds
    /// the schemas that their tests need to `rules`.
    pub fn serialize_each(mut self, rules: &mut SchemaTable<'d>) -> Vec<SerializedLinkNode> {
        let mut describer = LinkDescriber::default();
        let mut serialized = Vec::new();
        while let Some(&id) = self.listed.get_index(serialized.len()) {
            let mut node = self.node(id, rules);
            for &linked in self.links.get(&id).into_iter().flatten() {
                node.links.extend(describer.describe(linked));
            }
            serialized.push(node.serialize_with_references());
        }
        serialized
    }

    /// Returns the node of the schema `id`, without its own links.
    fn node(&mut self, id: SchemaId, rules: &mut SchemaTable<'d>) -> LinkNode<'d> {
        let schemas = self.schemas;
        let schema = &schemas[id];
        let mut node = LinkNode {
            is_resource: schema.reference == Some(Reference::Resource),
            ..LinkNode::default()
        };

        for merged in merged_schemas(schemas, id) {
            if let Some(position) = self.add(merged) {
                node.add_branch(position, None);
            }
        }
        if let Some(logic) = &schema.logic {
            self.add_choices(&mut node, &logic.one_of, rules);
            self.add_choices(&mut node, &logic.any_of, rules);
            self.add_conditions(&mut node, logic, rules);
        }
        if let Some(object) = &schema.object {
            self.add_properties(&mut node, object);
        }
        if let Some(array) = &schema.array {
            self.add_items(&mut node, array);
        }
        node
    }

    fn add_choices(
        &mut self,
        node: &mut LinkNode<'d>,
        choices: &[SchemaId],
        rules: &mut SchemaTable<'d>,
    ) {
        let graph = self.graph();
        let structured = choices
            .iter()
            .filter(|&&choice| graph.merge(&[choice]).has_structure());
        // A choice between a resource and null needs no test.
        let needs_test = choices.len() > 1 && structured.count() != 1;

        for &choice in choices {
            let Some(position) = self.add(choice) else {
                continue;
            };
            // A choice with links of its own offers them only for a value that fits it.
            if needs_test || self.links.contains_key(&choice) {
                let schemas = rules.add(graph, &[choice], MessageContext::RESPONSE);
                node.add_branch(position, Some(BranchTest::Fits(schemas)));
            } else {
                node.add_branch(position, None);
            }
        }
    }

    fn add_conditions(
        &mut self,
        node: &mut LinkNode<'d>,
        logic: &Logic<'d>,
        rules: &mut SchemaTable<'d>,
    ) {
        if let Some(condition) = logic.condition {
            for branch in [Some(condition), logic.then, logic.otherwise] {
                let Some(position) = branch.and_then(|id| self.add(id)) else {
                    continue;
                };
                let schemas = rules.add(self.graph(), &[condition], MessageContext::AS_WRITTEN);
                let test = if branch == logic.otherwise {
                    BranchTest::Breaks(schemas)
                } else {
                    BranchTest::Fits(schemas)
                };
                node.add_branch(position, Some(test));
            }
        }

        for &(name, dependent) in &logic.dependent_schemas {
            if let Some(position) = self.add(dependent) {
                node.add_branch(position, Some(BranchTest::Has(name)));
            }
        }
    }

    fn add_properties(&mut self, node: &mut LinkNode<'d>, object: &'d ObjectRules<'d>) {
        node.other_properties = object.additional.and_then(|id| self.add(id));
        let lists_all = node.other_properties.is_some();

        for (&name, &id) in &object.properties {
            let position = self.add(id);
            if lists_all || position.is_some() {
                node.properties.push((name, position));
            }
        }
        for (pattern, id) in &object.patterns {
            let position = self.add(*id);
            if lists_all || position.is_some() {
                node.patterns.push((&pattern.source, position));
            }
        }
    }

    fn add_items(&mut self, node: &mut LinkNode<'d>, array: &ArrayRules) {
        for &id in &array.tuple {
            node.tuple.push(self.add(id));
        }
        node.items = array.items.and_then(|id| self.add(id));
    }
}

impl<'d> LinkNode<'d> {
    fn add_branch(&mut self, node: usize, test: Option<BranchTest<'d>>) {
        self.branches.push(LinkBranch { node, test });
    }

    fn serialize_with_references(&self) -> SerializedLinkNode {
        let mut nodes = Vec::new();
        let mut schemas = Vec::new();
        for branch in &self.branches {
            nodes.push(branch.node);
            if let Some(BranchTest::Fits(tested) | BranchTest::Breaks(tested)) = &branch.test {
                schemas.extend(tested);
            }
        }
        for (_, position) in self.properties.iter().chain(&self.patterns) {
            nodes.extend(position);
        }
        nodes.extend(self.tuple.iter().flatten());
        nodes.extend(self.other_properties);
        nodes.extend(self.items);

        SerializedLinkNode {
            json: serde_json::to_vec(self).unwrap_or_default(),
            nodes,
            schemas,
        }
    }
}

/// Returns the endpoints that can be called, by the schema of the values that have their links. An
/// OpenAPI operation is no link of any value, so it is left out.
fn links_by_holder(api: &Api) -> FxHashMap<SchemaId, Vec<LinkedEndpoint<'_>>> {
    let mut by_source = FxHashMap::default();
    for resource in &api.schemas().resources {
        for link in resource.links.iter().filter(|link| !link.is_explicit) {
            let source = (link.source.file, link.source.pointer.as_str());
            by_source.insert((resource.schema, source), (resource, link));
        }
    }

    let mut by_holder: FxHashMap<_, Vec<_>> = FxHashMap::default();
    for (section, endpoint) in api.site.endpoints() {
        let source = &endpoint.source;
        let source = (source.file.as_str(), source.pointer.as_str());
        if let Some(&(resource, link)) = by_source.get(&(section.schema, source))
            && is_callable(endpoint)
        {
            let linked = LinkedEndpoint {
                graph: api.graph(section),
                resource,
                link,
                endpoint,
            };
            by_holder.entry(linked.holder()).or_default().push(linked);
        }
    }
    by_holder
}

/// Returns the schemas from which one with `links` can be reached, by walking back from those.
fn leading_to_links(
    schemas: &Schemas,
    links: &FxHashMap<SchemaId, Vec<LinkedEndpoint>>,
) -> FxHashSet<SchemaId> {
    let mut found = FxHashSet::default();
    if links.is_empty() {
        return found;
    }

    let mut pending: Vec<_> = links.keys().copied().collect();
    let mut users = vec![Vec::new(); schemas.count()];
    for id in schemas.ids() {
        let schema = &schemas[id];
        if schema.reference == Some(Reference::Resource) {
            pending.push(id);
        }
        for used in merged_schemas(schemas, id).chain(other_subschemas(schema)) {
            users[used.index()].push(id);
        }
    }

    while let Some(id) = pending.pop() {
        if found.insert(id) {
            pending.append(&mut users[id.index()]);
        }
    }
    found
}

/// Returns the schemas that always apply with `id`. A copy of a resource has that resource's links.
fn merged_schemas(schemas: &Schemas, id: SchemaId) -> impl Iterator<Item = SchemaId> {
    let schema = &schemas[id];
    let original = schemas.copies.get(&id).copied();
    let all_of = schema.all_of().iter().copied();
    schema.target().into_iter().chain(all_of).chain(original)
}

/// Returns the schemas of the choices, conditions, properties and items of `schema`.
fn other_subschemas(schema: &Schema) -> impl Iterator<Item = SchemaId> {
    let logic = schema.logic.iter();
    let branches = logic.flat_map(|logic| logic.branches().chain(logic.condition));
    branches.chain(schema.child_subschemas())
}
