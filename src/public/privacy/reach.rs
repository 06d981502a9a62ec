//! Decides how far a private name reaches where no schema says what the name means.
//!
//! A private field affects its own resource, the resources that refer to that one, and the shared
//! schemas that all of these use:
//!
//! ```text
//! user:    { "properties": { "token": { "private": true }, "meta": { "$ref": "meta" } } }
//! team:    { "properties": { "owner": { "$ref": "user" } } }
//! invite:  { "links": [{ "href": "/invites{?token}" }] }
//! ```
//!
//! The word `token` is a secret in `user`, `team` and `meta`, but not in `invite`.

use std::cell::{OnceCell, RefCell};

use rustc_hash::FxHashMap;

use crate::schema::{
    CommonSpecs, HeaderSpec, HeaderSpecs, Link, Resource, ResponseSpec, SchemaId, Schemas,
};

/// Whose private names count for a value, where no schema of the value says what a name means.
#[derive(Clone, Copy)]
pub enum NameScope {
    /// None count.
    Nothing,
    /// Those count that reach this schema.
    Schema(SchemaId),
    /// All count, because the value belongs to every resource.
    Project,
}

/// Answers whether a private name reaches a schema. The graph is made for the first question,
/// which most projects never ask.
pub struct NameReach<'p, 'a> {
    schemas: &'p Schemas<'a>,
    /// The schema of each resource, with the schemas of its links and responses.
    resources: FxHashMap<SchemaId, Vec<SchemaId>>,
    /// The schemas of the responses that the configuration gives to every resource.
    common: Vec<SchemaId>,
    graph: OnceCell<UseGraph>,
    /// For each list of sources that was asked about, whether it reaches each schema.
    reached: RefCell<FxHashMap<Vec<SchemaId>, Vec<bool>>>,
}

/// Which schemas hold or refer to which, in both directions. Both lists are indexed by id.
struct UseGraph {
    used: Vec<Vec<SchemaId>>,
    users: Vec<Vec<SchemaId>>,
}

impl<'p, 'a> NameReach<'p, 'a> {
    pub fn new(schemas: &'p Schemas<'a>, resources: &[Resource], common: &CommonSpecs) -> Self {
        let mut reach = Self {
            schemas,
            resources: FxHashMap::default(),
            common: Vec::new(),
            graph: OnceCell::new(),
            reached: RefCell::default(),
        };
        for resource in resources {
            let parts = reach.resources.entry(resource.schema).or_default();
            add_response_schemas(&resource.responses, parts);
            for link in &resource.links {
                add_link_schemas(link, parts);
            }
        }
        add_response_schemas(&common.responses, &mut reach.common);
        reach
    }

    /// Whether a name that is private in the schemas `sources` is a secret in `scope`.
    pub fn reaches(&self, sources: &[SchemaId], scope: NameScope) -> bool {
        let id = match scope {
            NameScope::Nothing => return false,
            NameScope::Project => return true,
            NameScope::Schema(id) => id,
        };

        let resource = self.resource_of(id);
        let is_in_same_resource = |source: &SchemaId| self.resource_of(*source) == resource;
        if resource.is_some() && sources.iter().any(is_in_same_resource) {
            return true;
        }

        let mut cache = self.reached.borrow_mut();
        let reached = cache
            .entry(sources.to_vec())
            .or_insert_with(|| self.find_reached(sources));
        reached[id.index()]
    }

    /// Returns `id` and the schemas that it is written in, up to its resource.
    pub fn enclosing_schemas(&self, id: SchemaId) -> Vec<SchemaId> {
        let mut enclosing = Vec::new();
        for ancestor in self.schemas.ancestry(id) {
            enclosing.push(ancestor);
            if self.is_resource(ancestor) {
                break;
            }
        }
        enclosing
    }

    fn is_resource(&self, id: SchemaId) -> bool {
        self.resources.contains_key(&id)
    }

    /// Returns the resource that `id` is, or is written in.
    fn resource_of(&self, id: SchemaId) -> Option<SchemaId> {
        let mut ancestry = self.schemas.ancestry(id);
        ancestry.find(|ancestor| self.is_resource(*ancestor))
    }

    /// Returns for each schema whether a name that is private in `sources` reaches it.
    fn find_reached(&self, sources: &[SchemaId]) -> Vec<bool> {
        let graph = self.graph.get_or_init(|| self.make_graph());

        // First go up, to all that holds or refers to a source.
        let mut reached = vec![false; self.schemas.count()];
        let mut related = self.common.clone();
        let mut pending = sources.to_vec();
        while let Some(id) = pending.pop() {
            if reached[id.index()] {
                continue;
            }
            reached[id.index()] = true;
            pending.extend(&graph.users[id.index()]);
            if self.is_resource(id) {
                related.push(id);
            }
        }

        // Then go down from the resources among those, but not into other resources.
        let mut visited = vec![false; self.schemas.count()];
        while let Some(id) = related.pop() {
            if visited[id.index()] {
                continue;
            }
            visited[id.index()] = true;
            reached[id.index()] = true;
            let used = graph.used[id.index()].iter();
            related.extend(used.filter(|used| !self.is_resource(**used)));
        }
        reached
    }

    fn make_graph(&self) -> UseGraph {
        let mut graph = UseGraph {
            used: vec![Vec::new(); self.schemas.count()],
            users: vec![Vec::new(); self.schemas.count()],
        };
        for id in self.schemas.ids() {
            let schema = &self.schemas[id];
            for used in schema
                .in_place_subschemas()
                .chain(schema.child_subschemas())
            {
                graph.add(id, used);
            }
            match (self.resources.get(&id), schema.parent) {
                (Some(parts), _) => {
                    for &part in parts {
                        graph.add(id, part);
                    }
                }
                // A definition belongs to the schema that it is written in, even if none uses it.
                (None, Some(parent)) => graph.add(parent, id),
                (None, None) => {}
            }
        }
        graph
    }
}

impl UseGraph {
    fn add(&mut self, user: SchemaId, used: SchemaId) {
        self.used[user.index()].push(used);
        self.users[used.index()].push(user);
    }
}

fn add_link_schemas(link: &Link, found: &mut Vec<SchemaId>) {
    let messages = [
        link.href_schema,
        link.query,
        link.schema,
        link.submission_schema,
        link.target_schema,
        link.job_schema,
    ];
    found.push(link.owner);
    found.extend(messages.into_iter().flatten());
    found.extend(link.href.variables().filter_map(|variable| variable.schema));
    add_header_schemas(&link.headers, found);
    add_response_schemas(&link.responses, found);
}

fn add_response_schemas(responses: &[ResponseSpec], found: &mut Vec<SchemaId>) {
    for response in responses {
        found.extend(response.schema);
        add_header_schemas(&response.headers, found);
    }
}

fn add_header_schemas(headers: &HeaderSpecs, found: &mut Vec<SchemaId>) {
    found.extend(&headers.schemas);
    for (_, header) in &headers.named {
        if let HeaderSpec::Schema(id) = header {
            found.push(*id);
        }
    }
}
