//! Authors' examples and defaults that break their schema, and patterns that cannot be tested.

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::{all_links, all_responses};
use crate::diagnostic::{Code, Diagnostic};
use crate::load::Node;
use crate::schema::violation::{Direction, Reason, Violation};
use crate::schema::{Place, Schema, SchemaGraph, SchemaId, Schemas, Types, Validator};

/// What the links use each schema for.
struct Uses {
    in_requests: FxHashSet<SchemaId>,
    in_responses: FxHashSet<SchemaId>,
    /// The schemas of bodies that are not JSON.
    of_text: FxHashSet<SchemaId>,
}

pub fn examples(schemas: &Schemas) -> Vec<Diagnostic> {
    let graph = SchemaGraph::new(schemas, None);
    let uses = &Uses::new(graph);
    let ids: Vec<_> = schemas.ids().collect();
    let of_schemas = ids.par_iter().flat_map_iter(|id| {
        let schema = &schemas[*id];
        let examples = schema
            .examples
            .iter()
            .map(|example| ("example", example.value));
        let values = examples.chain(schema.default.map(|node| ("default", node)));
        let values = values
            .filter(|(_, node)| !(uses.of_text.contains(id) && is_serialized(graph, *id, node)));
        let mismatches = values.filter_map(|(kind, node)| {
            mismatch(
                graph,
                *id,
                uses.directions(*id),
                kind,
                schema.place.inner(node),
            )
        });
        mismatches.chain(broken_patterns(schema))
    });
    let mut found: Vec<_> = of_schemas.collect();
    for (response, link) in all_responses(schemas) {
        let Some(id) = response.schema else { continue };
        let is_text = is_not_json(
            response
                .media_type
                .or(link.and_then(|link| link.response_media_type)),
        );
        let values = response
            .examples
            .iter()
            .map(|example| example.value)
            .filter(|node| !(is_text && is_serialized(graph, id, node)));
        found.extend(values.filter_map(|node| {
            mismatch(
                graph,
                id,
                &[Direction::Response],
                "example",
                response.place.inner(node),
            )
        }));
    }
    found
}

impl Uses {
    fn new(graph: SchemaGraph) -> Self {
        let (mut requests, mut responses, mut texts) = (Vec::new(), Vec::new(), Vec::new());
        for link in all_links(graph.all) {
            let bodies = [link.schema, link.submission_schema].into_iter().flatten();
            requests.extend(bodies.clone());
            responses.extend(
                [link.target_schema, link.job_schema, Some(link.owner)]
                    .into_iter()
                    .flatten(),
            );
            texts.extend(bodies.filter(|_| is_not_json(link.request_media_type)));
            texts.extend(
                link.target_schema
                    .filter(|_| is_not_json(link.response_media_type)),
            );
        }
        for (response, _) in all_responses(graph.all) {
            responses.extend(response.schema);
            texts.extend(response.schema.filter(|_| is_not_json(response.media_type)));
        }
        let of_text = texts
            .into_iter()
            .flat_map(|id| graph.merge(&[id]).parts)
            .map(|part| part.id)
            .collect();
        Self {
            in_requests: reachable(graph.all, requests),
            in_responses: reachable(graph.all, responses),
            of_text,
        }
    }

    /// The ways in which an example of `id` may travel.
    fn directions(&self, id: SchemaId) -> &'static [Direction] {
        match (
            self.in_responses.contains(&id),
            self.in_requests.contains(&id),
        ) {
            (true, _) => &[Direction::Response],
            (false, true) => &[Direction::Request],
            (false, false) => &[Direction::Request, Direction::Response],
        }
    }
}

fn reachable(schemas: &Schemas, mut open: Vec<SchemaId>) -> FxHashSet<SchemaId> {
    let mut found = FxHashSet::default();
    while let Some(id) = open.pop() {
        if found.insert(id) {
            open.extend(schemas[id].in_place().chain(schemas[id].inside()));
        }
    }
    found
}

/// Lines of JSON are not one JSON value either.
fn is_not_json(media_type: Option<&str>) -> bool {
    let is_lines = |name: &str| {
        ["ndjson", "jsonl", "json-seq"]
            .iter()
            .any(|kind| name.contains(kind))
    };
    media_type.is_some_and(|name| !crate::util::media_type::is_json(name) || is_lines(name))
}

/// Whether `example` is the text of a body whose schema describes the data in that text.
fn is_serialized(graph: SchemaGraph, id: SchemaId, example: &Node) -> bool {
    example.as_str().is_some()
        && graph.merge(&[id]).likely_types().without(Types::NULL) != Types::STRING
}

/// What is wrong with `example`, unless it is right as it stands or in one of the `directions`.
fn violation(
    graph: SchemaGraph,
    id: SchemaId,
    directions: &[Direction],
    example: &Node,
) -> Option<Violation> {
    let value = graph.all.value(example);
    let check = |direction| {
        let mut validator = Validator::new(graph);
        (validator.check_formats, validator.direction) = (true, direction);
        let violation = validator.check(&[id], &value).err()?;
        Some(if validator.steps == 0 {
            Violation {
                reason: Reason::Exhausted,
                ..violation
            }
        } else {
            violation
        })
    };
    let first = check(None)?;
    if matches!(first.reason, Reason::Exhausted) {
        return Some(first);
    }
    directions
        .iter()
        .try_fold(first, |_, direction| check(Some(*direction)))
}

fn mismatch(
    graph: SchemaGraph,
    id: SchemaId,
    directions: &[Direction],
    kind: &str,
    value: Place,
) -> Option<Diagnostic> {
    let violation = violation(graph, id, directions, value.node)?;
    if matches!(violation.reason, Reason::Exhausted) {
        let warning = Diagnostic::warning(
            Code::LimitExceeded,
            format!("this {kind} {}", Reason::Exhausted),
        );
        return Some(
            warning
                .at(value.location())
                .help("simplify the choices in its schema"),
        );
    }
    let steps: Vec<_> = violation.path.iter().rev().map(String::as_str).collect();
    let wrong = steps.iter().fold(value.node, |node, step| {
        step.parse()
            .ok()
            .and_then(|position: usize| node.items().get(position))
            .or(node.get(step))
            .unwrap_or(node)
    });
    let subject = if steps.is_empty() {
        format!("this {kind}")
    } else {
        format!("`{}` in this {kind}", steps.join("."))
    };
    let warning = Diagnostic::warning(
        Code::ExampleMismatch,
        format!("{subject} {}", violation.reason),
    );
    Some(warning.at(value.at(wrong.span)).help(format!(
        "readers see the {kind} as written: correct it, or its schema"
    )))
}

fn broken_patterns<'a>(schema: &'a Schema) -> impl Iterator<Item = Diagnostic> + 'a {
    let of_values = schema
        .scalar
        .iter()
        .flat_map(|rules| &rules.pattern)
        .map(|pattern| ("pattern", pattern));
    let of_names = schema
        .object
        .iter()
        .flat_map(|rules| &rules.patterns)
        .map(|(pattern, _)| ("patternProperties", pattern));
    of_values.chain(of_names).filter_map(|(key, pattern)| {
        let warning = Diagnostic::warning(
            Code::InvalidKeyword,
            format!("this pattern cannot be used: {}", pattern.error()?),
        );
        Some(
            warning
                .at(schema.place.get(key)?.location())
                .help("a pattern is an ECMA-262 regular expression"),
        )
    })
}
