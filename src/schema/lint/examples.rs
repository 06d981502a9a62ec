//! Warns of authors' examples and defaults that break their schema, and of unusable patterns.

use rayon::prelude::*;
use rustc_hash::FxHashSet;
use serde_json::Value;

use super::{all_links, all_responses};
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::load::Node;
use crate::schema::form::place::Dialect;
use crate::schema::form::schemas::ExamplePlaces;
use crate::schema::{
    AllSchemas, Audience, Link, MessageContext, Pattern, ResponseSpec, Schema, SchemaExample,
    SchemaGraph, SchemaId, Schemas, SourcePlace, Types, Validator, Violation, ViolationReason,
};
use crate::util::media_type::{MERGE_PATCH, covers, has_essence, is_json};

/// The messages that an example may be in if no link uses its schema: a response, or a request that
/// reuses the schema.
const ANY_MESSAGE: &[MessageContext] = &[
    MessageContext::new(Audience::Representation),
    MessageContext::RESPONSE,
];

/// A request of OpenAPI, which has no read-only field wherever its schema is written.
const OPENAPI_REQUEST: &[MessageContext] = &[MessageContext::new(Audience::Representation)];

/// Checks every example, default and pattern in the project.
pub fn examples(all: &AllSchemas) -> Vec<Diagnostic> {
    let schemas = &all.schemas;
    let places = &all.example_places;
    let graph = SchemaGraph::new(schemas, None);
    let uses = SchemaUses::new(graph);

    let ids: Vec<_> = schemas.ids().collect();
    let mut warnings: Vec<_> = ids
        .par_iter()
        .flat_map_iter(|id| check_schema(graph, &uses, places, *id))
        .collect();

    for (response, link) in all_responses(schemas) {
        check_response(graph, places, response, link, &mut warnings);
    }
    warnings
}

/// Returns the place of an example of `holder`. A `$ref` may have led to another file.
fn place_of<'a>(
    example: &SchemaExample<'a>,
    holder: SourcePlace<'a>,
    places: &ExamplePlaces<'a>,
) -> SourcePlace<'a> {
    match places.get(&example.value.address()) {
        Some(place) => *place,
        None => holder.inner(example.value),
    }
}

fn check_schema(
    graph: SchemaGraph,
    uses: &SchemaUses,
    places: &ExamplePlaces,
    id: SchemaId,
) -> Vec<Diagnostic> {
    let schema = graph.get(id);
    let mut warnings = Vec::new();

    if schema.authored_value().is_some() {
        let checker = ExampleChecker::of_schema(graph, uses, id);
        for example in &schema.examples {
            let value = place_of(example, schema.place, places);
            checker.check("example", value, &mut warnings);
        }
        if let Some(default) = schema.default {
            checker.check("default", schema.place.inner(default), &mut warnings);
        }
    } else if narrows_a_reference(graph, schema) {
        warnings.extend(check_inherited_examples(graph, uses, id));
    }

    if let Some(rules) = &schema.scalar
        && let Some(pattern) = &rules.pattern
    {
        check_pattern(schema, "pattern", pattern, &mut warnings);
    }
    if let Some(rules) = &schema.object {
        for (pattern, _) in &rules.patterns {
            check_pattern(schema, "patternProperties", pattern, &mut warnings);
        }
    }
    warnings
}

/// Whether `schema` refers to another and adds a rule for a scalar, beside the `$ref` or in an
/// `allOf`.
fn narrows_a_reference(graph: SchemaGraph, schema: &Schema) -> bool {
    let members = schema.all_of().iter().map(|id| graph.get(*id));
    let mut written_here = members.chain([schema]);

    written_here.clone().any(|part| part.reference.is_some())
        && written_here.any(|part| part.scalar.is_some() || part.format.is_some())
}

/// Returns a note if the schema `id` refuses all the examples that it inherits. The page is right
/// all the same, because it shows another value.
fn check_inherited_examples(
    graph: SchemaGraph,
    uses: &SchemaUses,
    id: SchemaId,
) -> Option<Diagnostic> {
    // A list of the allowed values leaves no need for an example.
    let merged = graph.merge(&[id]);
    if merged.allowed_values().is_some() {
        return None;
    }

    let checker = ExampleChecker::of_schema(graph, uses, id);
    let mut first_violation = None;
    for part in &merged.parts {
        for example in &part.schema.examples {
            let violation = checker.find_violation(example.value)?;
            // An example that breaks the schema that it is written in has a warning there.
            let at_home = ExampleChecker::of_schema(graph, uses, part.id);
            if at_home.find_violation(example.value).is_none() {
                first_violation.get_or_insert(violation);
            }
        }
    }

    let reason = first_violation?.reason;
    let message = format!("the example that this schema inherits {reason}, so it is not shown");
    let note = Diagnostic::new(Severity::Note, Code::ExampleMismatch, message)
        .at(graph.get(id).place.location())
        .help("give this schema an `example` of its own");
    Some(note)
}

fn check_response(
    graph: SchemaGraph,
    places: &ExamplePlaces,
    response: &ResponseSpec,
    link: Option<&Link>,
    warnings: &mut Vec<Diagnostic>,
) {
    let media_type_of_link = link.and_then(|link| link.response_media_type);
    let first_media_type = response.media_type.or(media_type_of_link);
    let mut contents = vec![(first_media_type, response.schema, &response.examples)];
    for content in &response.other_contents {
        contents.push((Some(content.media_type), content.schema, &content.examples));
    }

    // In OpenAPI, the response to a webhook comes from the client.
    let is_from_client = link.is_some_and(|link| link.is_explicit && link.is_webhook);
    let contexts = if is_from_client {
        ANY_MESSAGE
    } else {
        &[MessageContext::RESPONSE]
    };

    for (media_type, schema, examples) in contents {
        let Some(schema) = schema else {
            continue;
        };
        let checker = ExampleChecker {
            graph,
            schema,
            contexts,
            is_text_body: is_not_json(media_type),
        };
        for example in examples {
            let value = place_of(example, response.place, places);
            checker.check("example", value, warnings);
        }
    }
}

/// Warns if the `pattern` under the keyword `key` of `schema` does not compile.
fn check_pattern(schema: &Schema, key: &str, pattern: &Pattern, warnings: &mut Vec<Diagnostic>) {
    if let Some(error) = pattern.error()
        && let Some(place) = schema.place.get(key)
    {
        let message = format!("this pattern cannot be used: {error}");
        let warning = Diagnostic::warning(Code::InvalidKeyword, message)
            .at(place.location())
            .help("a pattern is an ECMA-262 regular expression");
        warnings.push(warning);
    }
}

/// What the links use each schema for.
struct SchemaUses {
    in_requests: FxHashSet<SchemaId>,
    in_merge_patches: FxHashSet<SchemaId>,
    in_responses: FxHashSet<SchemaId>,
    /// The schemas of whole bodies that are not JSON.
    in_text_bodies: FxHashSet<SchemaId>,
}

impl SchemaUses {
    fn new(graph: SchemaGraph) -> Self {
        let mut requests = Vec::new();
        let mut merge_patches = Vec::new();
        let mut responses = Vec::new();
        let mut text_bodies = Vec::new();

        for link in all_links(graph.all) {
            for body in [link.schema, link.submission_schema].into_iter().flatten() {
                requests.push(body);
                if takes_merge_patch(link) {
                    merge_patches.push(body);
                }
                if is_not_json(link.request_media_type) {
                    text_bodies.push(body);
                }
            }

            for body in &link.bodies {
                requests.push(body.schema);
                if has_essence(body.media_type, MERGE_PATCH) {
                    merge_patches.push(body.schema);
                }
                if is_not_json(Some(body.media_type)) {
                    text_bodies.push(body.schema);
                }
                // The API sends the body of a webhook, with the fields that only it can set.
                if link.is_webhook {
                    responses.push(body.schema);
                }
            }

            let results = [link.target_schema, link.job_schema, Some(link.owner)];
            responses.extend(results.into_iter().flatten());
            if let Some(body) = link.target_schema
                && is_not_json(link.response_media_type)
            {
                text_bodies.push(body);
            }
        }

        for (response, _) in all_responses(graph.all) {
            if let Some(body) = response.schema {
                responses.push(body);
                if is_not_json(response.media_type) {
                    text_bodies.push(body);
                }
            }
            for content in &response.other_contents {
                responses.extend(content.schema);
                if is_not_json(Some(content.media_type)) {
                    text_bodies.extend(content.schema);
                }
            }
        }

        Self {
            in_requests: with_all_subschemas(graph.all, requests),
            in_merge_patches: with_all_subschemas(graph.all, merge_patches),
            in_responses: with_all_subschemas(graph.all, responses),
            in_text_bodies: text_bodies
                .into_iter()
                .flat_map(|id| graph.merge(&[id]).parts)
                .map(|part| part.id)
                .collect(),
        }
    }

    /// Returns the kinds of message that an example of the schema `id` may be in.
    fn contexts(&self, id: SchemaId, schema: &Schema) -> &'static [MessageContext] {
        if schema.place.dialect == Dialect::OpenApi {
            self.contexts_in_openapi(id, schema)
        } else if self.in_responses.contains(&id) {
            &[MessageContext::RESPONSE]
        } else if self.in_merge_patches.contains(&id) {
            &[MessageContext::MERGE_PATCH]
        } else if self.in_requests.contains(&id) {
            &[MessageContext::REQUEST]
        } else {
            ANY_MESSAGE
        }
    }

    /// The example of a request's body is a request, but that of a Schema Object may show either
    /// direction.
    fn contexts_in_openapi(&self, id: SchemaId, schema: &Schema) -> &'static [MessageContext] {
        if self.in_responses.contains(&id) {
            ANY_MESSAGE
        } else if self.in_merge_patches.contains(&id) {
            &[MessageContext::MERGE_PATCH]
        } else if schema.is_synthetic && self.in_requests.contains(&id) {
            OPENAPI_REQUEST
        } else {
            ANY_MESSAGE
        }
    }
}

fn takes_merge_patch(link: &Link) -> bool {
    match link.request_media_type {
        Some(stated) => covers(stated, MERGE_PATCH),
        None => link
            .hinted_values("accept-patch")
            .any(|accepted| covers(accepted, MERGE_PATCH)),
    }
}

/// Returns the schemas on `stack` with all that they lead to, at any depth.
fn with_all_subschemas(schemas: &Schemas, mut stack: Vec<SchemaId>) -> FxHashSet<SchemaId> {
    let mut found = FxHashSet::default();
    while let Some(id) = stack.pop() {
        if found.insert(id) {
            stack.extend(
                schemas[id]
                    .in_place_subschemas()
                    .chain(schemas[id].child_subschemas()),
            );
        }
    }
    found
}

/// Whether a media type is given and is not that of one JSON value. Lines of JSON are not either.
fn is_not_json(media_type: Option<&str>) -> bool {
    let Some(name) = media_type else {
        return false;
    };
    let is_json_lines = ["ndjson", "jsonl", "json-seq"]
        .iter()
        .any(|kind| name.contains(kind));
    is_json_lines || !is_json(name)
}

/// Checks an author's values against one schema.
struct ExampleChecker<'a> {
    graph: SchemaGraph<'a>,
    schema: SchemaId,
    /// A value need only be valid in one of these kinds of message.
    contexts: &'static [MessageContext],
    /// The schema describes a body that is not JSON.
    is_text_body: bool,
}

impl<'a> ExampleChecker<'a> {
    fn of_schema(graph: SchemaGraph<'a>, uses: &SchemaUses, id: SchemaId) -> Self {
        Self {
            graph,
            schema: id,
            contexts: uses.contexts(id, graph.get(id)),
            is_text_body: uses.in_text_bodies.contains(&id),
        }
    }

    /// Warns if `value` breaks the schema. `noun` is "example" or "default".
    fn check(&self, noun: &str, value: SourcePlace, warnings: &mut Vec<Diagnostic>) {
        if self.is_serialized_body(value.node) || self.is_valid_as_parameter_text(value.node) {
            return;
        }
        if let Some(violation) = self.find_violation(value.node) {
            warnings.push(mismatch_warning(noun, value, &violation));
        }
    }

    /// Whether `example` is the text of a body whose schema describes the data in that text.
    fn is_serialized_body(&self, example: &Node) -> bool {
        if !self.is_text_body || example.as_str().is_none() {
            return false;
        }
        let types = self.graph.merge(&[self.schema]).likely_types();
        types.without(Types::NULL) != Types::STRING
    }

    /// Whether the schema is that of a parameter or a header, and `example` is written as it is
    /// sent. There, `"10"` is the same as `10`, and `a,b` is a list.
    fn is_valid_as_parameter_text(&self, example: &Node) -> bool {
        if self.graph.get(self.schema).serialization.is_none() {
            return false;
        }
        let Some(text) = example.scalar_text() else {
            return false;
        };

        let types = self.graph.merge(&[self.schema]).likely_types();
        if types.has(Types::ARRAY) || types.has(Types::OBJECT) {
            return example.as_str().is_some();
        }
        let other_reading = match example.as_str() {
            Some(_) => serde_json::from_str(text).ok(),
            None => Some(Value::from(text)),
        };
        other_reading.is_some_and(|value| self.validate(&value, MessageContext::AS_WRITTEN).is_ok())
    }

    /// Returns what is wrong with `example`, unless it is valid as it stands or in one of the
    /// contexts.
    fn find_violation(&self, example: &Node) -> Option<Violation> {
        let value = self.graph.all.value(example);
        let Err(mut violation) = self.validate(&value, MessageContext::AS_WRITTEN) else {
            return None;
        };
        if matches!(violation.reason, ViolationReason::Exhausted) {
            return Some(violation);
        }

        for &context in self.contexts {
            match self.validate(&value, context) {
                Ok(()) => return None,
                Err(in_this_context) => violation = in_this_context,
            }
        }
        Some(violation)
    }

    fn validate(&self, value: &Value, context: MessageContext) -> Result<(), Violation> {
        let mut validator = Validator::new(self.graph);
        validator.check_formats = true;
        validator.context = context;

        let mut result = validator.check(&[self.schema], value);
        // Once the budget is spent, any other reason may only be a consequence of that.
        if let Err(violation) = &mut result
            && validator.steps_left == 0
        {
            violation.reason = ViolationReason::Exhausted;
        }
        result
    }
}

fn mismatch_warning(noun: &str, value: SourcePlace, violation: &Violation) -> Diagnostic {
    let reason = &violation.reason;
    if matches!(reason, ViolationReason::Exhausted) {
        return Diagnostic::warning(Code::LimitExceeded, format!("this {noun} {reason}"))
            .at(value.location())
            .help("simplify the choices in its schema");
    }

    let path: Vec<_> = violation.path.iter().rev().map(String::as_str).collect();
    let message = if path.is_empty() {
        format!("this {noun} {reason}")
    } else {
        format!("`{}` in this {noun} {reason}", path.join("."))
    };
    Diagnostic::warning(Code::ExampleMismatch, message)
        .at(value.at(node_at(value.node, &path).span))
        .help(format!(
            "readers see the {noun} as written: correct it, or its schema"
        ))
}

/// Follows `path` into `node`, and skips any key that is not there.
fn node_at<'a>(mut node: &'a Node, path: &[&str]) -> &'a Node {
    for key in path {
        if let Ok(position) = key.parse::<usize>()
            && let Some(item) = node.items().get(position)
        {
            node = item;
        } else if let Some(member) = node.get(key) {
            node = member;
        }
    }
    node
}
