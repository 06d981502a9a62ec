//! A response's status, schemas and main example, before its fields are described.

use std::sync::Arc;

use serde_json::Value;

use crate::example::{Audience, has_authored_value};
use crate::load::Node;
use crate::resolve::body_example::BodyExample;
use crate::resolve::context::Context;
use crate::resolve::value_type::ValueType;
use crate::schema::{Link, ResponseSpec, SchemaId, SchemaIds, Types};
use crate::util::media_type::{is_event_stream, is_json, is_json_lines, is_xml};

/// A section with more endpoints than this is a hub of relations. Its examples show other
/// resources only in brief.
const HUB_ENDPOINTS: usize = 20;
/// A hub shortens only examples that are longer than this.
const MAX_HUB_EXAMPLE_BYTES: usize = 2_000;
/// The status that the example of a `default` response is made for.
const DEFAULT_RESPONSE_STATUS: u16 = 500;

/// What is known of a response before it is described.
#[derive(Default)]
pub struct ResponseOutline<'a> {
    pub status: u16,
    pub media_type: Option<&'a str>,
    pub schemas: SchemaIds,
    /// Whether the body is an array of what `schemas` describe.
    pub is_list: bool,
    pub example: Option<BodyExample>,
    /// Whether the author wrote the example as a whole.
    pub is_example_authored: bool,
    /// Whether `media_type` holds even if the text of an example is not of that type.
    pub is_media_type_fixed: bool,
    /// Whether the fields are listed for another media type of the same response.
    pub repeats_fields: bool,
}

impl<'a> ResponseOutline<'a> {
    /// Outlines an entry of `responses`.
    pub fn of_listed(context: &Context, spec: &ResponseSpec<'a>) -> Self {
        let mut outline = Self {
            status: example_status(spec),
            media_type: spec.media_type,
            schemas: public_schemas(context, spec.schema),
            ..Self::default()
        };
        outline.set_example(context, spec.examples.first().map(|example| example.value));
        outline
    }

    /// Outlines the result of the job that a link starts.
    pub fn of_job(context: &Context, schema: SchemaId) -> Self {
        let mut outline = Self {
            schemas: SchemaIds::from_slice(&[schema]),
            ..Self::default()
        };
        outline.set_example(context, None);
        outline
    }

    /// Returns a copy that has another of the author's examples.
    pub fn with_example(&self, context: &Context, authored: &Node) -> Self {
        let mut copy = Self {
            example: None,
            schemas: self.schemas.clone(),
            ..*self
        };
        copy.set_example(context, Some(authored));
        copy
    }

    /// Sets the example to the `authored` one, else to a generated one.
    pub fn set_example(&mut self, context: &Context, authored: Option<&Node>) {
        self.is_example_authored = authored.is_some();
        let Some(node) = authored else {
            self.example = self.generated_example(context);
            return;
        };

        let value = match node.as_str() {
            Some(text) if self.takes_string_as_body_text(context) => {
                let body = Link::parse_body_text(text, self.media_type);
                if !self.is_media_type_fixed {
                    self.media_type = body.media_type;
                } else if body.media_type != self.media_type && looks_like_json(text) {
                    // JSON with a slip in it reads better as it was written than as one long string.
                    self.example = Some(BodyExample {
                        value: Arc::new(text.into()),
                        text: text.trim().into(),
                    });
                    return;
                }
                body.value
            }
            _ if !context.examples.may_hide_fields_from(Audience::Response) => {
                self.example = Some(context.examples.as_written(node));
                return;
            }
            _ => Some(context.graph.all.value(node)),
        };
        self.example = value.map(|value| self.as_received(context, value));
    }

    /// Calls `edit` with the schemas and the example, if that is an object. Changes are kept unless
    /// the author wrote the example.
    pub fn edit_example(
        &mut self,
        context: &Context,
        edit: impl FnOnce(&[SchemaId], &mut Arc<Value>),
    ) {
        let Some(example) = &mut self.example else {
            return;
        };
        if !example.value.is_object() {
            return;
        }

        let mut body = Arc::clone(&example.value);
        edit(&self.schemas, &mut body);
        let has_changed = !Arc::ptr_eq(&body, &example.value);
        if has_changed && !self.is_example_authored {
            *example = context.examples.with_text(body);
        }
    }

    /// Whether an example that is a string is the text of the whole body, and not a string value.
    fn takes_string_as_body_text(&self, context: &Context) -> bool {
        // Several lines of JSON do not parse as one value, and are shown as they are.
        if self.is_media_type_fixed && self.media_type.is_some_and(is_json_lines) {
            return false;
        }
        if self.schemas.is_empty() {
            return true;
        }
        self.media_type.is_none_or(is_json)
            && ValueType::new(context.graph, &self.schemas).types() != Types::STRING
    }

    /// Removes from an author's example the fields that no response has.
    fn as_received(&self, context: &Context, value: Value) -> BodyExample {
        let filter = |value: Value| {
            context
                .examples
                .for_audience(value.into(), &self.schemas, Audience::Response)
        };
        let filtered = match value {
            Value::Array(items) if self.is_list => {
                let items = items
                    .into_iter()
                    .map(|item| Arc::unwrap_or_clone(filter(item)));
                Arc::new(items.collect())
            }
            value => filter(value),
        };
        context.examples.with_text(filtered)
    }

    fn generated_example(&self, context: &Context) -> Option<BodyExample> {
        let examples = &context.examples;
        let schemas = &self.schemas;
        if schemas.is_empty() {
            return None;
        }
        let has_events = self.media_type.is_some_and(is_event_stream)
            && context.graph.merge(schemas).has_structure();
        if !self.media_type.is_none_or(can_be_generated)
            && !has_events
            && !has_authored_value(context.graph, schemas)
        {
            return None;
        }

        let mut example = match self.status {
            400.. => examples.of_error(schemas, self.status)?,
            _ => examples.of_body(schemas, Audience::Response)?,
        };
        if example.text.len() > MAX_HUB_EXAMPLE_BYTES && is_other_resource_in_hub(context, schemas)
        {
            let brief = examples.search.brief(schemas, "")?;
            example = examples.with_text(examples.for_audience(brief, schemas, Audience::Response));
        }
        if self.is_list {
            example = examples.array_of(&example);
        }
        Some(example)
    }
}

/// Returns the status that the example of `spec` is made for. A range stands for its first status.
pub fn example_status(spec: &ResponseSpec) -> u16 {
    let first = spec.status.replace('X', "0");
    first.parse().unwrap_or(DEFAULT_RESPONSE_STATUS)
}

/// Returns `schema` as a list, which is empty if the schema is missing or private.
pub fn public_schemas(context: &Context, schema: Option<SchemaId>) -> SchemaIds {
    match schema {
        Some(id) if !context.graph.get(id).is_withheld() => SchemaIds::from_slice(&[id]),
        _ => SchemaIds::new(),
    }
}

fn looks_like_json(text: &str) -> bool {
    text.trim_start().starts_with(['{', '['])
}

/// Whether a generated value can be written in this media type.
fn can_be_generated(media_type: &str) -> bool {
    is_json(media_type)
        || is_xml(media_type)
        || media_type.contains("text/plain")
        || media_type.contains("form")
}

/// Whether this section is a hub, and `schemas` stand for the resource of another section.
fn is_other_resource_in_hub(context: &Context, schemas: &[SchemaId]) -> bool {
    let target = context.project.catalog.entry_of(context.graph, schemas);
    match (context.entry, target) {
        (Some(own), Some(target)) => own.endpoints.len() > HUB_ENDPOINTS && own.id != target.id,
        _ => false,
    }
}
