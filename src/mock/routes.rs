//! Finds the endpoints that a path can mean.
//!
//! A trie of path segments narrows the routes down, so that their number costs nothing. The few that remain are matched
//! in full, and ranked by how much of each segment they fix, from left to right.
//!
//! ```text
//! route              rank after the leading slash   /books/count   /books/7
//! /books/count       Literal, Literal               first          no match
//! /books/{id}        Literal, Variable              second         first
//! /{+path}           Rest                           third          second
//! ```

use std::cmp::Reverse;

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::template::{CapturedParameter, UrlMatcher, normalize_escapes, spans_segments};
use crate::model::{CallDirection, Endpoint, Operation, Section, Site, UrlPiece};
use crate::util::uri::split_origin;

/// The position of the trie's root among its nodes.
const ROOT: usize = 0;
/// Once a path has this many variants, a further optional part is left out only with all that follow it.
const MAX_COMBINED_VARIANTS: usize = 64;

/// How much of a segment a route fixes. An earlier variant fixes more, and is the better match.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum SegmentRank {
    Literal,
    /// Text and a variable, such as `{id}.json`.
    Mixed,
    Variable,
    /// A variable that may hold slashes, and all that follows it.
    Rest,
}

/// One segment of a route's path.
struct RouteSegment {
    rank: SegmentRank,
    /// The text that the segment fixes.
    text: String,
}

/// One path of one endpoint.
struct MockRoute {
    /// The position of the section in the site.
    section: usize,
    /// The position of the endpoint in the section.
    endpoint: usize,
    rank: Vec<SegmentRank>,
    matcher: UrlMatcher,
}

/// The routes of all the endpoints that a client can call.
pub struct Router {
    nodes: Vec<RouterNode>,
}

/// A node of the trie. Its children are positions among the router's nodes.
#[derive(Default)]
struct RouterNode {
    literal_children: FxHashMap<String, usize>,
    /// The child for every segment that has a variable.
    variable_child: Option<usize>,
    /// The routes that have no further segment.
    ending_here: Vec<MockRoute>,
    /// The routes that go on with any number of segments.
    open_ended: Vec<MockRoute>,
}

/// An endpoint whose path matches that of a request.
pub struct RouteMatch<'m> {
    pub section: &'m Section,
    pub endpoint: &'m Endpoint,
    /// The rank of each segment. The match with the lowest is the best.
    pub rank: &'m [SegmentRank],
    pub matcher: &'m UrlMatcher,
    /// The parameters in the path.
    pub captures: Vec<CapturedParameter>,
}

impl Router {
    pub fn new(site: &Site) -> Self {
        let mut router = Self {
            nodes: vec![RouterNode::default()],
        };
        for (section_position, section) in site.sections.iter().enumerate() {
            for (endpoint_position, endpoint) in section.endpoints.iter().enumerate() {
                let operation = &endpoint.operation;
                if operation.direction != CallDirection::Call {
                    continue;
                }

                for path in full_paths(site, operation) {
                    let segments = split_into_segments(&path, operation);
                    let route = MockRoute {
                        section: section_position,
                        endpoint: endpoint_position,
                        rank: segments.iter().map(|segment| segment.rank).collect(),
                        matcher: UrlMatcher::new(&path, &operation.parameters),
                    };
                    router.insert(segments, route);
                }
            }
        }
        router
    }

    fn insert(&mut self, segments: Vec<RouteSegment>, route: MockRoute) {
        let mut current = ROOT;
        for segment in segments {
            let new_node_position = self.nodes.len();
            let node = &mut self.nodes[current];
            current = match segment.rank {
                SegmentRank::Literal => *node
                    .literal_children
                    .entry(segment.text)
                    .or_insert(new_node_position),
                SegmentRank::Mixed | SegmentRank::Variable => {
                    *node.variable_child.get_or_insert(new_node_position)
                }
                SegmentRank::Rest => {
                    node.open_ended.push(route);
                    return;
                }
            };
            if current == new_node_position {
                self.nodes.push(RouterNode::default());
            }
        }
        self.nodes[current].ending_here.push(route);
    }

    /// Returns the endpoints at `path`, the best match first. `site` is the one that the router was made from.
    pub fn find<'m>(&'m self, site: &'m Site, path: &str) -> Vec<RouteMatch<'m>> {
        let path = if path.is_empty() {
            "/".to_owned()
        } else {
            normalize_escapes(path)
        };

        let mut matches = Vec::new();
        for route in self.candidates(&path) {
            if let Some(captures) = route.matcher.captures(&path) {
                let section = &site.sections[route.section];
                matches.push(RouteMatch {
                    section,
                    endpoint: &section.endpoints[route.endpoint],
                    rank: &route.rank,
                    matcher: &route.matcher,
                    captures,
                });
            }
        }

        // Of two endpoints with one path, the one that fixes more of the query is the more exact.
        matches.sort_by_key(|found| {
            let fixed_pairs = found.endpoint.operation.fixed_pairs().count();
            (found.rank, Reverse(fixed_pairs))
        });
        matches
    }

    /// Returns the routes whose literal segments agree with `path`.
    fn candidates(&self, path: &str) -> Vec<&MockRoute> {
        let mut candidates = Vec::new();
        let mut reached = vec![&self.nodes[ROOT]];

        for segment in path.split('/') {
            let mut children = Vec::new();
            for node in reached {
                candidates.extend(&node.open_ended);
                if let Some(&child) = node.literal_children.get(segment) {
                    children.push(&self.nodes[child]);
                }
                if let Some(child) = node.variable_child {
                    children.push(&self.nodes[child]);
                }
            }
            reached = children;
        }

        for node in reached {
            candidates.extend(&node.ending_here);
            candidates.extend(&node.open_ended);
        }
        candidates
    }
}

/// Returns the path of `operation` under each of its servers, with and without its optional parts.
fn full_paths(site: &Site, operation: &Operation) -> Vec<Vec<UrlPiece>> {
    let own_server = operation.example_server();
    let mut base_paths = IndexSet::new();
    for server in site.servers_of(operation) {
        base_paths.extend(server.urls().map(path_of));
    }
    base_paths.insert(path_of(&own_server));

    let mut full_paths = Vec::new();
    for path in path_variants(operation) {
        for base_path in &base_paths {
            full_paths.push(under_base_path(base_path, &path));
        }
    }
    full_paths
}

/// Returns the path of a server's URL.
pub fn path_of(url: &str) -> &str {
    let (_, path) = split_origin(url);
    path
}

fn under_base_path(base_path: &str, path: &[UrlPiece]) -> Vec<UrlPiece> {
    let is_empty = |piece: &UrlPiece| matches!(piece, UrlPiece::Text(text) if text.is_empty());
    if base_path.is_empty() && path.iter().all(is_empty) {
        return vec![UrlPiece::Text("/".to_owned())];
    }

    let mut pieces = vec![UrlPiece::Text(base_path.to_owned())];
    pieces.extend_from_slice(path);
    pieces
}

/// Returns the path of `operation`, and then that path without each combination of optional parts such as `{/page}`.
fn path_variants(operation: &Operation) -> Vec<Vec<UrlPiece>> {
    let mut variants = vec![operation.path.clone()];
    for part in operation.optional_path_parts() {
        // The last variant is the one that lacks all the parts so far.
        let first = if variants.len() < MAX_COMBINED_VARIANTS {
            0
        } else {
            variants.len() - 1
        };
        for position in first..variants.len() {
            let mut shorter = variants[position].clone();
            part.remove_from(&mut shorter);
            variants.push(shorter);
        }
    }
    variants
}

/// Splits a path at its slashes. A parameter that may hold slashes makes the last segment.
fn split_into_segments(path: &[UrlPiece], operation: &Operation) -> Vec<RouteSegment> {
    let mut segments = Vec::new();
    let mut text = String::new();
    let mut has_variable = false;

    for piece in path {
        match piece {
            UrlPiece::Parameter(position) if spans_segments(&operation.parameters[*position]) => {
                let rank = SegmentRank::Rest;
                segments.push(RouteSegment { rank, text });
                return segments;
            }
            UrlPiece::Parameter(_) => has_variable = true,
            UrlPiece::Text(literal) => {
                for character in normalize_escapes(literal).chars() {
                    if character == '/' {
                        segments.push(RouteSegment::new(text, has_variable));
                        text = String::new();
                        has_variable = false;
                    } else {
                        text.push(character);
                    }
                }
            }
        }
    }

    segments.push(RouteSegment::new(text, has_variable));
    segments
}

impl RouteSegment {
    fn new(text: String, has_variable: bool) -> Self {
        let rank = if !has_variable {
            SegmentRank::Literal
        } else if text.is_empty() {
            SegmentRank::Variable
        } else {
            SegmentRank::Mixed
        };
        Self { rank, text }
    }
}
