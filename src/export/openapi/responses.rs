//! Writes the `responses` of an operation.

use serde_json::{Map, Value, json};

use super::Exporter;
use super::annotations::name_the_xml_root;
use super::components::pascal_case;
use super::examples::ExampleMap;
use super::json::{null_if_empty, null_if_false, without_nulls};
use super::parameters::find_header;
use crate::export::views::ViewScope;
use crate::model::{Endpoint, Field, Response};
use crate::schema::{SchemaGraph, SchemaId};
use crate::util::media_type::{self, JSON, is_json};
use crate::util::text::deduplicated;

/// Returns the name of an API-wide response under `components/responses`, such as `NotFound404`.
pub fn component_name(response: &Response) -> String {
    format!("{}{}", pascal_case(&response.reason), response.status)
}

impl<'a> Exporter<'a> {
    /// Writes the endpoint's responses, by status.
    pub fn responses(&mut self, endpoint: &Endpoint, graph: SchemaGraph<'a>) -> Map<String, Value> {
        let mut responses = Map::new();
        for response in &endpoint.responses {
            let status = response.status.to_string();
            if response.headers.iter().any(|field| field.kind.is_some()) {
                let what = format!("the headers of the {status} response that have no fixed name");
                self.report_loss(endpoint, &what);
            }

            let object = if response.shared.is_some() {
                json!({"$ref": format!("#/components/responses/{}", component_name(response))})
            } else {
                self.response(response, graph.resource)
            };
            responses.insert(status, object);
        }

        let accepted = accepted_media_types(endpoint, graph);
        self.express_accept_header(endpoint, &accepted, &mut responses);
        responses
    }

    /// Renames the media types of the successful responses to those in the `Accept` header, and
    /// warns about an `accepted` type that no response has.
    ///
    /// OpenAPI has no `Accept` parameter. A client asks for the media types of the successful
    /// responses instead, so these must be spelt as the header has them.
    fn express_accept_header(
        &mut self,
        endpoint: &Endpoint,
        accepted: &[String],
        responses: &mut Map<String, Value>,
    ) {
        let mut unexpressed: Vec<_> = accepted.iter().filter(|wanted| *wanted != JSON).collect();

        for (status, response) in responses {
            if !status.starts_with('2') {
                continue;
            }
            let Some(Value::Object(content)) = response.get_mut("content") else {
                continue;
            };
            // The author has spelt out the choice of media types.
            if content.len() > 1 {
                unexpressed.retain(|wanted| !content.keys().any(|known| selects(wanted, known)));
                continue;
            }
            let Some((documented, media)) = content.iter().next() else {
                continue;
            };

            let renamed: Map<_, _> = accepted
                .iter()
                .filter(|wanted| selects(wanted, documented))
                .map(|wanted| (wanted.clone(), media.clone()))
                .collect();
            if !renamed.is_empty() {
                unexpressed.retain(|wanted| !renamed.contains_key(*wanted));
                *content = renamed;
            }
        }

        for wanted in unexpressed {
            let what = format!("`Accept: {wanted}` where no response has a body of that type");
            self.report_loss(endpoint, &what);
        }
    }

    /// Writes a Response Object. `resource` is the resource that its schemas are seen from.
    pub fn response(&mut self, response: &Response, resource: Option<SchemaId>) -> Value {
        let scope = ViewScope {
            graph: SchemaGraph::new(self.schemas, resource),
            view: None,
        };

        let mut headers = Map::new();
        for field in &response.headers {
            let has_fixed_name = field.kind.is_none();
            if has_fixed_name {
                headers.insert(field.name.clone(), self.response_header(field, scope));
            }
        }

        let mut content = Map::new();
        for body in response.contents() {
            if let Some(media_type) = &body.media_type {
                let media = self.response_media(body, media_type, scope);
                content.insert(media_type.clone(), media);
            }
        }

        without_nulls(json!({
            "description": self.response_description(response),
            "headers": null_if_empty(headers),
            "content": null_if_empty(content),
            "links": null_if_empty(self.links(response)),
        }))
    }

    /// Returns the author's description, or else the reason phrase, since OpenAPI requires one.
    fn response_description(&self, response: &Response) -> String {
        let texts = [&response.description, &response.body_description];
        match self.paragraphs(texts.into_iter().flatten()) {
            Some(description) => description,
            None if response.reason.is_empty() => "Response".to_owned(),
            None => response.reason.clone(),
        }
    }

    /// Writes a Header Object.
    fn response_header(&mut self, field: &Field, scope: ViewScope<'a>) -> Value {
        without_nulls(json!({
            "description": self.field_description(field),
            "required": null_if_false(field.required),
            "deprecated": null_if_false(field.lifecycle.deprecated),
            "schema": self.schema_or_string(&field.schemas, scope),
            "example": field.value,
        }))
    }

    /// Writes the Media Type Object of a response.
    fn response_media(
        &mut self,
        response: &Response,
        media_type: &str,
        scope: ViewScope<'a>,
    ) -> Value {
        let mut media = json!({});
        let Some(body) = &response.body else {
            return media;
        };

        if !body.schemas.is_empty() {
            let mut schema = self.combined_schema(&body.schemas, scope);
            if media_type::is_xml(media_type) {
                name_the_xml_root(&mut schema, &scope.graph.merge(&body.schemas));
            }
            if body.is_list {
                schema = json!({"type": "array", "items": schema});
            }
            media["schema"] = schema;
        }

        // The examples of a resource's links are keyed by their titles, as those of requests are,
        // and users' tools rely on these keys. Under a tag they keep the author's keys.
        let resource = scope.graph.resource;
        let keeps_keys = resource.is_some_and(|id| self.schemas[id].is_synthetic);

        let mut examples = ExampleMap::new(self.relink);
        for named in &response.all_examples {
            let value = response_example(media_type, named.value.as_deref(), Some(&named.example));
            let description = named.description.as_deref();
            let name = if keeps_keys {
                named.name.as_deref()
            } else {
                None
            };
            examples.add_named(name, named.title.as_deref(), description, value.into());
        }
        let text = response.example.as_deref();
        let only_example = response_example(media_type, body.value.as_deref(), text);
        examples.write_to(&mut media, only_example);
        media
    }
}

/// Returns the media types that the request's `Accept` may name, without ranges and weights.
fn accepted_media_types(endpoint: &Endpoint, graph: SchemaGraph) -> Vec<String> {
    let Some(accept) = find_header(&endpoint.operation, "accept") else {
        return Vec::new();
    };
    let mut header_values = vec![&accept.value];
    if let Some(allowed) = graph.merge(&accept.schemas).allowed_values() {
        header_values.extend(allowed);
    }

    let mut media_types = Vec::new();
    for header_value in header_values.into_iter().filter_map(Value::as_str) {
        for item in header_value.split(',') {
            let media_type = without_weight(item);
            if media_type.contains('/') && !media_type.contains('*') {
                media_types.push(media_type);
            }
        }
    }
    deduplicated(media_types)
}

/// Returns an item of an `Accept` header without its `q=` parameter and whatever follows that.
fn without_weight(item: &str) -> String {
    let parts: Vec<_> = item
        .trim()
        .split(';')
        .take_while(|part| !part.trim_start().starts_with("q="))
        .collect();
    parts.join(";")
}

/// Returns whether a client that asks for `wanted` gets the body whose type is `documented`.
fn selects(wanted: &str, documented: &str) -> bool {
    media_type::has_essence(wanted, without_parameters(documented))
        || (documented == JSON && is_json(wanted))
}

/// Returns an example of a body: `value` if it is JSON or a string, and otherwise the body's `text`.
fn response_example(media_type: &str, value: Option<&Value>, text: Option<&str>) -> Option<Value> {
    match value {
        Some(value) if is_one_json_value(media_type) || value.is_string() => Some(value.clone()),
        _ => text.map(Value::from),
    }
}

/// Returns whether a body of `media_type` is one JSON value, which JSON Lines is not.
fn is_one_json_value(media_type: &str) -> bool {
    let essence = without_parameters(media_type).to_ascii_lowercase();
    essence.ends_with("/json") || essence.ends_with("+json")
}

fn without_parameters(media_type: &str) -> &str {
    media_type.split(';').next().unwrap_or_default().trim()
}
