//! Which endpoints a path can mean. A tree of segments narrows them down, so their number costs nothing.

use rustc_hash::FxHashMap;

use super::template::{Template, normal, spans_segments};
use crate::model::{Direction, Endpoint, Operation, Piece, Section, Site};
use crate::util::uri::split_origin;

/// How much of a segment an endpoint fixes. The more it does, the better it matches.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Segment {
    Literal,
    /// Such as `{id}.json`.
    Mixed,
    Variable,
    /// A value that may hold slashes, and all that follows it.
    Rest,
}

/// One path of one endpoint.
struct Route {
    section: usize,
    endpoint: usize,
    rank: Vec<Segment>,
    template: Template,
}

#[derive(Default)]
pub struct Routes {
    nodes: Vec<Node>,
}

#[derive(Default)]
struct Node {
    literal: FxHashMap<String, usize>,
    variable: Option<usize>,
    ending_here: Vec<Route>,
    /// Those whose further segments cannot be counted.
    open: Vec<Route>,
}

pub struct Match<'m> {
    pub section: &'m Section,
    pub endpoint: &'m Endpoint,
    /// The lowest is the best.
    pub rank: &'m [Segment],
    /// The text of each parameter in the path, by its position in the operation.
    pub values: Vec<(usize, String)>,
}

impl Routes {
    pub fn new(site: &Site) -> Self {
        let mut routes = Self {
            nodes: vec![Node::default()],
        };
        for (section, endpoints) in site
            .sections
            .iter()
            .map(|section| &section.endpoints)
            .enumerate()
        {
            let calls = endpoints
                .iter()
                .enumerate()
                .filter(|(_, one)| one.operation.direction == Direction::Call);
            for (endpoint, Endpoint { operation, .. }) in calls {
                for pieces in paths(site, operation) {
                    let segments = segments(&pieces, operation);
                    let rank = segments.iter().map(|(kind, _)| *kind).collect();
                    routes.list_for(segments).push(Route {
                        section,
                        endpoint,
                        rank,
                        template: Template::new(&pieces, &operation.parameters),
                    });
                }
            }
        }
        routes
    }

    fn list_for(&mut self, segments: Vec<(Segment, String)>) -> &mut Vec<Route> {
        let mut at = 0;
        for (kind, text) in segments {
            let new = self.nodes.len();
            at = match kind {
                Segment::Literal => *self.nodes[at].literal.entry(text).or_insert(new),
                Segment::Mixed | Segment::Variable => *self.nodes[at].variable.get_or_insert(new),
                Segment::Rest => return &mut self.nodes[at].open,
            };
            self.nodes.extend((at == new).then(Node::default));
        }
        &mut self.nodes[at].ending_here
    }

    /// The endpoints at `path`, the best match first.
    pub fn find<'m>(&'m self, site: &'m Site, path: &str) -> Vec<Match<'m>> {
        let path = if path.is_empty() {
            "/".to_owned()
        } else {
            normal(path)
        };
        let mut found: Vec<_> = self
            .candidates(&path)
            .into_iter()
            .filter_map(|route| route.read(site, &path))
            .collect();
        // Of two with one path, the one that fixes more of the query is the more exact.
        found.sort_by_key(|one| {
            (
                one.rank,
                std::cmp::Reverse(one.endpoint.operation.fixed_pairs().count()),
            )
        });
        found
    }

    fn candidates(&self, path: &str) -> Vec<&Route> {
        let (mut reached, mut candidates) = (vec![&self.nodes[0]], Vec::new());
        for segment in path.split('/') {
            candidates.extend(reached.iter().flat_map(|node| &node.open));
            let next = reached.iter().flat_map(|node| {
                node.literal
                    .get(segment)
                    .copied()
                    .into_iter()
                    .chain(node.variable)
            });
            reached = next.map(|at| &self.nodes[at]).collect();
        }
        candidates.extend(
            reached
                .iter()
                .flat_map(|node| node.ending_here.iter().chain(&node.open)),
        );
        candidates
    }
}

impl Route {
    fn read<'m>(&'m self, site: &'m Site, path: &str) -> Option<Match<'m>> {
        let section = &site.sections[self.section];
        let endpoint = &section.endpoints[self.endpoint];
        Some(Match {
            section,
            endpoint,
            rank: &self.rank,
            values: self.template.read(path)?,
        })
    }
}

/// The path of `operation` under each of its servers, with and without an optional end such as `{/page}`.
fn paths(site: &Site, operation: &Operation) -> Vec<Vec<Piece>> {
    let others = site
        .servers
        .iter()
        .filter(|_| operation.is_on_the_api)
        .map(|server| server.url.as_str());
    let own = operation.example_server();
    let bases: indexmap::IndexSet<_> = others
        .chain([own.as_str()])
        .map(|url| split_origin(url).1)
        .collect();
    let endings = std::iter::successors(Some(operation.path.clone()), |path| {
        without_optional_end(path, operation)
    });
    let under = |base: &str, path: &[Piece]| match path {
        [] if base.is_empty() => vec![Piece::Text("/".to_owned())],
        _ => [&[Piece::Text(base.to_owned())], path].concat(),
    };
    endings
        .flat_map(|path| bases.iter().map(move |base| under(base, &path)))
        .collect()
}

fn without_optional_end(path: &[Piece], operation: &Operation) -> Option<Vec<Piece>> {
    let [start @ .., Piece::Text(text), Piece::Parameter(last)] = path else {
        return None;
    };
    let text = text
        .strip_suffix(['/', '.'])
        .filter(|_| !operation.parameters[*last].required)?;
    Some(
        start
            .iter()
            .cloned()
            .chain((!text.is_empty()).then(|| Piece::Text(text.to_owned())))
            .collect(),
    )
}

/// Each segment's kind, and the text that it fixes.
fn segments(pieces: &[Piece], operation: &Operation) -> Vec<(Segment, String)> {
    let (mut done, mut text, mut has_a_variable) = (Vec::new(), String::new(), false);
    let kind = |text: &str, has_a_variable| match has_a_variable {
        false => Segment::Literal,
        true if text.is_empty() => Segment::Variable,
        true => Segment::Mixed,
    };
    for piece in pieces {
        match piece {
            Piece::Parameter(position) if spans_segments(&operation.parameters[*position]) => {
                done.push((Segment::Rest, text));
                return done;
            }
            Piece::Parameter(_) => has_a_variable = true,
            Piece::Text(more) => {
                for (position, part) in normal(more).split('/').enumerate() {
                    if position > 0 {
                        done.push((
                            kind(&text, std::mem::take(&mut has_a_variable)),
                            std::mem::take(&mut text),
                        ));
                    }
                    text += part;
                }
            }
        }
    }
    done.push((kind(&text, has_a_variable), text));
    done
}
