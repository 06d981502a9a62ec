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
//!
//! A named schema counts as a resource here. So does each explicit link, because such links have
//! nothing in common but their heading.

use std::cell::{OnceCell, RefCell, RefMut};

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use crate::schema::{
    CommonSpecs, HeaderSpec, HeaderSpecs, Link, LinkSource, Resource, ResponseSpec, SchemaId,
    Schemas,
};

/// Whose private names count for a value, where no schema of the value says what a name means.
#[derive(Clone, Copy)]
pub enum NameScope {
    /// None count.
    Nothing,
    /// Those count that reach this schema.
    Schema(SchemaId),
    /// Those count that reach the explicit link with this number.
    Link(usize),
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
    /// The schemas of each explicit link, by its source as it was written.
    explicit_links: IndexMap<LinkSource<'a>, LinkSchemas>,
    graph: OnceCell<UseGraph>,
    /// What each list of sources that was asked about reaches.
    reached: RefCell<FxHashMap<Vec<SchemaId>, Reached>>,
}

/// The schemas that one explicit link has directly.
struct LinkSchemas {
    owner: SchemaId,
    parts: Vec<SchemaId>,
}

/// Whether a private name reaches each schema, and each explicit link.
struct Reached {
    schemas: Vec<bool>,
    links: Vec<bool>,
}

/// Which schemas hold or refer to which, in both directions. Both lists are indexed by id.
struct UseGraph {
    used: Vec<Vec<SchemaId>>,
    users: Vec<Vec<SchemaId>>,
}

impl<'p, 'a> NameReach<'p, 'a> {
    pub fn new(schemas: &'p Schemas<'a>, resources: &[Resource<'a>], common: &CommonSpecs) -> Self {
        let mut reach = Self {
            schemas,
            resources: FxHashMap::default(),
            common: Vec::new(),
            explicit_links: IndexMap::new(),
            graph: OnceCell::new(),
            reached: RefCell::default(),
        };
        for resource in resources {
            let parts = reach.resources.entry(resource.schema).or_default();
            add_response_schemas(&resource.responses, parts);
            for link in &resource.links {
                if link.is_explicit {
                    let mut own = LinkSchemas {
                        owner: link.owner,
                        parts: Vec::new(),
                    };
                    add_link_schemas(link, &mut own.parts);
                    reach.explicit_links.insert(link.source.clone(), own);
                } else {
                    add_link_schemas(link, parts);
                }
            }
        }
        add_response_schemas(&common.responses, &mut reach.common);
        reach
    }

    /// Returns the scope of the explicit link that is written at `source`.
    pub fn scope_of_link(&self, source: &LinkSource<'a>) -> NameScope {
        match self.explicit_links.get_index_of(source) {
            Some(number) => NameScope::Link(number),
            None => NameScope::Project,
        }
    }

    /// Whether a name that is private in the schemas `sources` is a secret in `scope`.
    pub fn reaches(&self, sources: &[SchemaId], scope: NameScope) -> bool {
        match scope {
            NameScope::Nothing => false,
            NameScope::Project => true,
            NameScope::Link(number) => self.reached_from(sources).links[number],
            NameScope::Schema(id) => {
                self.shares_a_resource(id, sources)
                    || self.reached_from(sources).schemas[id.index()]
            }
        }
    }

    fn shares_a_resource(&self, id: SchemaId, others: &[SchemaId]) -> bool {
        let resource = self.resource_of(id);
        let mut others = others.iter();
        resource.is_some() && others.any(|other| self.resource_of(*other) == resource)
    }

    fn reached_from(&self, sources: &[SchemaId]) -> RefMut<'_, Reached> {
        RefMut::map(self.reached.borrow_mut(), |cache| {
            cache
                .entry(sources.to_vec())
                .or_insert_with(|| self.find_reached(sources))
        })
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
        self.resources.contains_key(&id) || self.schemas.named.contains_key(&id)
    }

    /// Returns the resource that `id` is, or is written in.
    fn resource_of(&self, id: SchemaId) -> Option<SchemaId> {
        let mut ancestry = self.schemas.ancestry(id);
        ancestry.find(|ancestor| self.is_resource(*ancestor))
    }

    /// Returns all that a name reaches which is private in `sources`.
    fn find_reached(&self, sources: &[SchemaId]) -> Reached {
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

        let mut links = Vec::new();
        let mut owners = Vec::new();
        for link in self.explicit_links.values() {
            let is_reached = link.parts.iter().any(|part| reached[part.index()]);
            if is_reached {
                related.extend(link.parts.iter().filter(|part| !self.is_resource(**part)));
                owners.push(link.owner);
            }
            links.push(is_reached);
        }
        for owner in owners {
            reached[owner.index()] = true;
        }

        // Then go down from the resources and links among those, but not into other resources.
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
        Reached {
            schemas: reached,
            links,
        }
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

pub(super) fn add_link_schemas(link: &Link, found: &mut Vec<SchemaId>) {
    let messages = [
        link.href_schema,
        link.query,
        link.cookies,
        link.schema,
        link.submission_schema,
        link.target_schema,
        link.job_schema,
    ];
    found.push(link.owner);
    found.extend(messages.into_iter().flatten());
    found.extend(link.href.variables().filter_map(|variable| variable.schema));
    add_header_schemas(&link.headers, found);
    for body in &link.bodies {
        found.push(body.schema);
        for encoding in &body.encodings {
            add_header_schemas(&encoding.headers, found);
        }
    }
    add_response_schemas(&link.responses, found);
}

pub(super) fn add_response_schemas(responses: &[ResponseSpec], found: &mut Vec<SchemaId>) {
    for response in responses {
        found.extend(response.schema);
        let other_contents = response.other_contents.iter();
        found.extend(other_contents.filter_map(|content| content.schema));
        add_header_schemas(&response.headers, found);
    }
}

pub(super) fn add_header_schemas(headers: &HeaderSpecs, found: &mut Vec<SchemaId>) {
    found.extend(&headers.schemas);
    for (_, header) in &headers.named {
        if let HeaderSpec::Schema(id) = header {
            found.push(*id);
        }
    }
}
