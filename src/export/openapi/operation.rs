//! An endpoint as an operation.

use serde_json::{Map, Value, json};

use super::schema::Scope;
use super::{Exporter, present, variables};
use crate::model::{Body, Endpoint, Field, Place, Response, Section};
use crate::schema::{SchemaGraph, SchemaId};
use crate::text::capitalize;

/// OpenAPI ignores parameters of these names: it says the same in other ways.
const IMPLIED_HEADERS: [&str; 3] = ["accept", "content-type", "authorization"];

/// The name of an API-wide response under `components/responses`.
pub fn common_name(response: &Response) -> String {
    let words = response.reason.split(|c: char| !c.is_ascii_alphanumeric()).map(capitalize);
    format!("{}{}", words.collect::<String>(), response.status)
}

impl<'a> Exporter<'a> {
    fn scope(&self, resource: Option<SchemaId>, is_input: bool) -> Scope<'a> {
        Scope { graph: SchemaGraph::new(self.schemas, resource), is_input }
    }

    /// `path_names` are the names that the path's variables have in the document.
    pub fn operation(&mut self, section: &Section, endpoint: &Endpoint, path_names: &[&str]) -> Value {
        let scope = self.scope(Some(section.schema), true);
        let notes = [&endpoint.description, &endpoint.lifecycle.deprecation].into_iter().flatten().cloned();
        let response = |response: &std::sync::Arc<Response>| match response.shared {
            Some(_) => (
                response.status.to_string(),
                json!({"$ref": format!("#/components/responses/{}", common_name(response))}),
            ),
            None => (response.status.to_string(), self.response(response, Some(section.schema))),
        };
        let responses: Value = endpoint.responses.iter().map(response).collect();
        let parameters = self.parameters(endpoint, path_names, scope);
        let mut operation = json!({
            "operationId": endpoint.id,
            "summary": endpoint.title,
            "description": notes.reduce(|all, note| format!("{all}\n\n{note}")),
            "tags": [section.title],
            "deprecated": (endpoint.lifecycle.deprecated || section.lifecycle.deprecated).then_some(true),
            "servers": (!endpoint.operation.is_on_the_api).then(|| [server(&endpoint.operation.template(&endpoint.operation.server), endpoint)]),
            "security": self.security(endpoint),
            "parameters": (!parameters.is_empty()).then_some(parameters),
            "requestBody": endpoint.operation.body.as_ref().map(|body| self.request_body(endpoint, body, scope)),
            "responses": responses,
            "x-stability": endpoint.lifecycle.stability,
        });
        for (name, value) in &endpoint.custom.values {
            operation[format!("x-{}", name.trim_start_matches("x-"))] = value.clone();
        }
        present(operation)
    }

    fn parameters(&mut self, endpoint: &Endpoint, path_names: &[&str], scope: Scope<'a>) -> Vec<Value> {
        let path = endpoint.operation.template(&endpoint.operation.path);
        let own_names = variables(&path);
        let mut all = Vec::new();
        for field in endpoint.parameters.all().filter(|field| field.place != Place::Body) {
            let in_path =
                own_names.iter().position(|name| *name == field.name).and_then(|position| path_names.get(position));
            let is_irregular = field.kind.is_some();
            if is_irregular {
                self.lose(endpoint, format!("how `{}` is written in the {}", field.name, field.place.name()));
            }
            let name = match (field.place, in_path) {
                (Place::Path, Some(name)) => *name,
                (Place::Path, None) => continue,
                _ if is_irregular => continue,
                _ => &field.name,
            };
            let mut parameter = json!({"name": name, "in": field.place.name()});
            parameter.as_object_mut().into_iter().for_each(|members| members.extend(self.described(field, scope)));
            all.push(parameter);
        }
        let fixed = endpoint.operation.query.iter().filter_map(|part| match part {
            crate::model::QueryPart::Fixed { name, value } => Some((name, value.clone().unwrap_or_default())),
            _ => None,
        });
        all.extend(fixed.map(|(name, value)| json!({"name": name, "in": "query", "required": true, "schema": {"type": "string", "const": value}})));
        let headers = endpoint.request.headers.iter();
        all.extend(headers.map(
            |(name, value)| json!({"name": name, "in": "header", "schema": {"type": "string"}, "example": value}),
        ));
        let mut seen: rustc_hash::FxHashSet<_> = IMPLIED_HEADERS.iter().map(|name| format!("header {name}")).collect();
        all.retain(|parameter| {
            let (place, name) =
                (parameter["in"].as_str().unwrap_or_default(), parameter["name"].as_str().unwrap_or_default());
            seen.insert(format!(
                "{place} {}",
                if place == "header" { name.to_ascii_lowercase() } else { name.to_owned() }
            ))
        });
        all
    }

    /// What a parameter and a header have in common.
    fn described(&mut self, field: &Field, scope: Scope<'a>) -> Map<String, Value> {
        let is_nested = field.place == Place::Query && field.type_name == "object";
        let described = present(json!({
            "description": field.description,
            "required": field.required.then_some(true),
            "deprecated": field.lifecycle.deprecated.then_some(true),
            "style": is_nested.then_some("deepObject"),
            "explode": is_nested.then_some(true),
            "schema": if field.schemas.is_empty() { json!({"type": "string"}) } else { self.schema_of(&field.schemas, scope) },
            "example": field.value,
        }));
        described.as_object().cloned().unwrap_or_default()
    }

    fn security(&mut self, endpoint: &Endpoint) -> Option<Value> {
        let (_, value) =
            endpoint.request.headers.iter().find(|(name, _)| name.eq_ignore_ascii_case("authorization"))?;
        let (name, scheme) = match value.split(' ').next().unwrap_or_default().to_ascii_lowercase().as_str() {
            kind @ ("bearer" | "basic") => (format!("{kind}Auth"), json!({"type": "http", "scheme": kind})),
            _ => ("authorization".to_owned(), json!({"type": "apiKey", "in": "header", "name": "Authorization"})),
        };
        self.security_schemes.insert(name.clone(), scheme);
        Some(json!([{name: []}]))
    }

    fn request_body(&mut self, endpoint: &Endpoint, body: &crate::model::RequestBody, scope: Scope<'a>) -> Value {
        let graph = scope.graph;
        let is_resource = |id: SchemaId| {
            graph.aliases(id).any(|id| {
                self.site.sections.iter().any(|section| section.schema == id && !section.endpoints.is_empty())
            })
        };
        let marks_read_only = |id: SchemaId| {
            graph
                .merge(&[id])
                .properties()
                .values()
                .any(|property| graph.merge(&property.schemas).any(|schema| schema.marks.read_only))
        };
        let mut schema = match body.schemas[..] {
            // A component would keep the `readOnly` marks, and clients would then not send those fields.
            [root] if marks_read_only(root) && !is_resource(root) => {
                self.spelled_out(graph.past_bare_references(root), scope)
            }
            _ => self.schema_of(&body.schemas, scope),
        };
        let merged = graph.merge(&body.schemas);
        let required = || endpoint.parameters.required.iter().filter(|field| field.place == Place::Body);
        let by_link = required().filter(|field| field.kind.is_none() && !merged.requires(&field.name));
        for field in by_link {
            let list = schema
                .as_object_mut()
                .and_then(|members| members.entry("required").or_insert_with(|| json!([])).as_array_mut());
            list.into_iter().for_each(|list| list.push(field.name.as_str().into()));
        }
        let media_type = endpoint.request.media_type.as_deref().unwrap_or_default();
        present(
            json!({"required": required().next().map(|_| true), "content": {media_type: present(json!({"schema": schema, "example": body.value}))}}),
        )
    }

    pub fn response(&mut self, response: &Response, resource: Option<SchemaId>) -> Value {
        let scope = self.scope(resource, false);
        let media = response.body.as_ref().map(|body| {
            let schema = (!body.schemas.is_empty()).then(|| self.schema_of(&body.schemas, scope));
            content(
                schema.map(|schema| if body.is_list { json!({"type": "array", "items": schema}) } else { schema }),
                body,
            )
        });
        let headers = response.headers.iter().filter(|field| field.kind.is_none());
        let headers: Map<_, _> =
            headers.map(|field| (field.name.clone(), self.described(field, scope).into())).collect();
        let reason = if response.reason.is_empty() { "Response" } else { &response.reason };
        present(json!({
            "description": response.description.as_deref().or(response.body_description.as_deref()).unwrap_or(reason),
            "headers": (!headers.is_empty()).then_some(headers),
            "content": response.media_type.as_deref().map(|media_type| json!({media_type: media.unwrap_or_else(|| json!({}))})),
        }))
    }
}

fn content(schema: Option<Value>, body: &Body) -> Value {
    present(json!({"schema": schema, "example": body.value}))
}

fn server(url: &str, endpoint: &Endpoint) -> Value {
    let variable = |name: &str| {
        let value = endpoint.parameters.all().find(|field| field.name == name).and_then(|field| field.value.as_deref());
        let text = value.map(crate::value::plain);
        (name.to_owned(), json!({"default": text.unwrap_or_default()}))
    };
    let variables: Map<_, _> = variables(url).into_iter().map(variable).collect();
    present(json!({"url": url, "variables": (!variables.is_empty()).then_some(variables)}))
}
