//! Relates a section to the one under whose path it has endpoints.
//!
//! A path *belongs* to a section if an endpoint at that path is for one instance of its resource.
//! The parent of an endpoint is the nearest other section that a start of its path belongs to:
//!
//! ```text
//! /apps/{id}                        belongs to App
//! /apps/{id}/dynos/{id}             belongs to Dyno, so App leads to Dyno by `/dynos`
//! /apps/{id}/dynos/{id}/logs        is listed under Log, so Dyno leads to Log by `/logs`
//! ```
//!
//! The paths are kept in a trie, so that each is read only twice.

use rustc_hash::FxHashMap;

use super::relations::SectionRelations;
use crate::model::{CallDirection, Endpoint, Section, UrlPiece};

/// What stands for a variable in a path, whatever its name.
const VARIABLE: &str = "{}";

/// How well an endpoint shows whom its path belongs to. A later variant wins over an earlier one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum OwnerEvidence {
    /// The path ends in a variable.
    ActsOnInstance,
    /// The path ends in a variable, and the method is GET.
    GetsInstance,
    /// A GET returns one instance of the resource.
    ReturnsResource,
}

/// The section that a path belongs to.
#[derive(Clone, Copy)]
struct PathOwner {
    section: usize,
    evidence: OwnerEvidence,
}

/// A trie of paths, whose nodes are numbers.
#[derive(Default)]
struct PathTrie<'p> {
    /// Each node, by its parent and its segment. A root has no parent, and a server as its segment.
    nodes: FxHashMap<(Option<usize>, &'p str), usize>,
    owners: FxHashMap<usize, PathOwner>,
}

/// An endpoint that a client can call, with the two parts of its URL as text.
struct EndpointPath<'s> {
    section: usize,
    endpoint: &'s Endpoint,
    server: String,
    path: String,
}

/// Adds a relation from each section to those that have endpoints under its path.
pub fn add_nested_paths<'s>(sections: &'s [Section], relations: &mut SectionRelations<'s>) {
    let paths = endpoint_paths(sections);

    let mut trie = PathTrie::default();
    for path in &paths {
        if let Some(owner) = path.owner(relations) {
            trie.insert(path, owner);
        }
    }

    for path in &paths {
        if let Some((parent, segment)) = trie.parent_of(path) {
            relations.add(parent, path.section, format!("/{segment}").into());
        }
    }
}

fn endpoint_paths(sections: &[Section]) -> Vec<EndpointPath<'_>> {
    let mut paths = Vec::new();
    for (position, section) in sections.iter().enumerate() {
        for endpoint in &section.endpoints {
            let operation = &endpoint.operation;
            if operation.direction == CallDirection::Call {
                paths.push(EndpointPath {
                    section: position,
                    endpoint,
                    server: without_variable_names(&operation.server),
                    path: without_variable_names(&operation.path),
                });
            }
        }
    }
    paths
}

fn without_variable_names(pieces: &[UrlPiece]) -> String {
    let mut text = String::new();
    for piece in pieces {
        match piece {
            UrlPiece::Text(fixed) => text += fixed,
            UrlPiece::Parameter(_) => text += VARIABLE,
        }
    }
    text
}

impl EndpointPath<'_> {
    /// Returns the segments of the path. `/apps/{}.json` has those of `/apps/{}`.
    fn segments(&self) -> impl Iterator<Item = &str> {
        let segments = self.path.split('/').filter(|segment| !segment.is_empty());
        segments.map(|segment| match segment.split_once('.') {
            Some((VARIABLE, _extension)) => VARIABLE,
            _ => segment,
        })
    }

    /// Returns the section that the path belongs to, as far as this endpoint shows.
    fn owner(&self, relations: &SectionRelations) -> Option<PathOwner> {
        let last_segment = self.segments().last()?;
        let is_get = self.endpoint.method == "GET";
        let returns_list = self.endpoint.success().is_some_and(|success| success.list);
        if returns_list {
            return None;
        }

        if is_get && let Some(section) = relations.returned_by(self.endpoint) {
            // Without a response schema, `GET /apps` counts as returning an App, though it is a list.
            let is_collection = last_segment != VARIABLE && !self.is_self_link();
            if !is_collection {
                let evidence = OwnerEvidence::ReturnsResource;
                return Some(PathOwner { section, evidence });
            }
        }
        if last_segment != VARIABLE {
            return None;
        }

        let evidence = if is_get {
            OwnerEvidence::GetsInstance
        } else {
            OwnerEvidence::ActsOnInstance
        };
        Some(PathOwner {
            section: self.section,
            evidence,
        })
    }

    fn is_self_link(&self) -> bool {
        self.endpoint.rel.as_deref() == Some("self")
    }
}

impl<'p> PathTrie<'p> {
    fn insert(&mut self, path: &'p EndpointPath, owner: PathOwner) {
        let mut node = self.add_node(None, &path.server);
        for segment in path.segments() {
            node = self.add_node(Some(node), segment);
        }

        let known = self.owners.entry(node).or_insert(owner);
        if owner.evidence > known.evidence {
            *known = owner;
        }
    }

    fn add_node(&mut self, parent: Option<usize>, segment: &'p str) -> usize {
        let unused = self.nodes.len();
        *self.nodes.entry((parent, segment)).or_insert(unused)
    }

    /// Returns the nearest other section that `path` is under, and the segment that leads on from it.
    fn parent_of(&self, path: &'p EndpointPath) -> Option<(usize, &'p str)> {
        let mut node = *self.nodes.get(&(None, path.server.as_str()))?;
        let mut parent = None;
        for segment in path.segments() {
            if let Some(owner) = self.owners.get(&node) {
                // What lies under the section's own path does not lead back to that section.
                if owner.section == path.section {
                    break;
                }
                if !segment.contains(VARIABLE) {
                    parent = Some((owner.section, segment));
                }
            }
            match self.nodes.get(&(Some(node), segment)) {
                Some(&child) => node = child,
                None => break,
            }
        }
        parent
    }
}
