//! The responses of an operation.

use serde_json::{Map, Value, json};

use super::annotations::name_the_xml_root;
use super::examples::ExampleMap;
use super::parameters::header;
use super::views::Scope;
use super::{Exporter, present, unless_empty};
use crate::model::{Endpoint, Field, Response};
use crate::schema::{SchemaGraph, SchemaId};
use crate::util::media_type::{self, JSON, is_json};
use crate::util::text::capitalize;
use crate::util::text::without_repeats;

/// The name of an API-wide response under `components/responses`.
pub fn common_name(response: &Response) -> String {
    let words = response
        .reason
        .split(|c: char| !c.is_ascii_alphanumeric())
        .map(capitalize);
    format!("{}{}", words.collect::<String>(), response.status)
}

/// The media types that the request's `Accept` may name, without ranges and weights.
fn accepted(endpoint: &Endpoint, graph: SchemaGraph) -> Vec<String> {
    let Some(accept) = header(&endpoint.operation, "accept") else {
        return Vec::new();
    };
    let allowed = graph
        .merge(&accept.schemas)
        .allowed_values()
        .unwrap_or_default();
    let values = [&accept.value]
        .into_iter()
        .chain(allowed)
        .filter_map(Value::as_str);
    let unweighted = |item: &str| {
        let parts = item
            .trim()
            .split(';')
            .take_while(|part| !part.trim_start().starts_with("q="));
        parts.collect::<Vec<_>>().join(";")
    };
    let types = values.flat_map(|value| value.split(',')).map(unweighted);
    without_repeats(
        types
            .filter(|one| one.contains('/') && !one.contains('*'))
            .collect(),
    )
}

/// Whether a client that asks for `wanted` gets the body that is described as `described`.
fn is_a_version_of(wanted: &str, described: &str) -> bool {
    let essence = described.split(';').next().unwrap_or_default().trim();
    media_type::is(wanted, essence) || (described == JSON && is_json(wanted))
}

impl<'a> Exporter<'a> {
    pub fn responses(&mut self, endpoint: &Endpoint, graph: SchemaGraph<'a>) -> Map<String, Value> {
        let mut all = Map::new();
        for response in &endpoint.responses {
            if response.headers.iter().any(|field| field.kind.is_some()) {
                self.lose(
                    endpoint,
                    format!(
                        "the headers of the {} response that have no fixed name",
                        response.status
                    ),
                );
            }
            let described = match response.shared {
                Some(_) => {
                    json!({"$ref": format!("#/components/responses/{}", common_name(response))})
                }
                None => self.response(response, graph.resource),
            };
            all.insert(response.status.to_string(), described);
        }
        self.say_accept(endpoint, &accepted(endpoint, graph), &mut all);
        all
    }

    /// A client asks for the media types of the successes, so these must be spelt as `Accept` has them.
    fn say_accept(
        &mut self,
        endpoint: &Endpoint,
        accepted: &[String],
        responses: &mut Map<String, Value>,
    ) {
        let mut unsaid: Vec<_> = accepted.iter().filter(|wanted| *wanted != JSON).collect();
        let successes = responses
            .iter_mut()
            .filter(|(status, _)| status.starts_with('2'));
        for content in
            successes.filter_map(|(_, response)| response.get_mut("content")?.as_object_mut())
        {
            let Some((described, media)) = content.iter().next() else {
                continue;
            };
            let versions = accepted
                .iter()
                .filter(|wanted| is_a_version_of(wanted, described));
            let renamed: Map<_, _> = versions
                .map(|wanted| (wanted.clone(), media.clone()))
                .collect();
            unsaid.retain(|wanted| !renamed.contains_key(*wanted));
            if !renamed.is_empty() {
                *content = renamed;
            }
        }
        for wanted in unsaid {
            self.lose(
                endpoint,
                format!("`Accept: {wanted}` where no response has a body of that type"),
            );
        }
    }

    pub fn response(&mut self, response: &Response, resource: Option<SchemaId>) -> Value {
        let scope = Scope {
            graph: SchemaGraph::new(self.schemas, resource),
            view: None,
        };
        let headers = response.headers.iter().filter(|field| field.kind.is_none());
        let headers: Map<_, _> = headers
            .map(|field| (field.name.clone(), self.header(field, scope)))
            .collect();
        let reason = if response.reason.is_empty() {
            "Response"
        } else {
            &response.reason
        };
        let description = self.paragraphs(
            response
                .description
                .iter()
                .chain(&response.body_description),
        );
        present(json!({
            "description": description.as_deref().unwrap_or(reason),
            "headers": unless_empty(headers),
            "content": response.media_type.as_deref().map(|name| json!({name: self.content(response, name, scope)})),
        }))
    }

    fn header(&mut self, field: &Field, scope: Scope<'a>) -> Value {
        present(json!({
            "description": self.words_on(field),
            "required": field.required.then_some(true),
            "deprecated": field.lifecycle.deprecated.then_some(true),
            "schema": self.schema_or_text(&field.schemas, scope),
            "example": field.value,
        }))
    }

    fn content(&mut self, response: &Response, media_type: &str, scope: Scope<'a>) -> Value {
        let mut content = json!({});
        let Some(body) = &response.body else {
            return content;
        };
        if !body.schemas.is_empty() {
            let mut schema = self.schema_of(&body.schemas, scope);
            if media_type::is_xml(media_type) {
                name_the_xml_root(&mut schema, &scope.graph.merge(&body.schemas));
            }
            content["schema"] = if body.is_list {
                json!({"type": "array", "items": schema})
            } else {
                schema
            };
        }
        let example = |value: Option<&Value>, text: Option<&str>| match value {
            Some(value) if is_one_json_value(media_type) || value.is_string() => {
                Some(value.clone())
            }
            _ => text.map(Value::from),
        };
        let mut examples = ExampleMap::new(self.relink);
        for named in &response.all_examples {
            let value = example(named.value.as_deref(), Some(&named.example));
            examples.add(
                named.title.as_deref(),
                named.description.as_deref(),
                value.into(),
            );
        }
        examples.put_in(
            &mut content,
            example(body.value.as_deref(), response.example.as_deref()),
        );
        content
    }
}

fn is_one_json_value(media_type: &str) -> bool {
    let essence = media_type
        .split(';')
        .next()
        .unwrap_or_default()
        .trim()
        .to_ascii_lowercase();
    essence.ends_with("/json") || essence.ends_with("+json")
}
