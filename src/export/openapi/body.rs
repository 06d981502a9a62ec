//! The body of a request.

use serde_json::{Map, Value, json};

use super::annotations::name_the_xml_root;
use super::examples::ExampleMap;
use super::style::{self, Depth};
use super::{Exporter, present, unless_empty};
use crate::example::Audience;
use crate::model::{
    Direction, Encoding, Endpoint, Field, Member, Place, Request, RequestBody, Style,
};
use crate::schema::{SchemaGraph, SchemaIds};

fn required_fields(endpoint: &Endpoint) -> impl Iterator<Item = &Field> {
    endpoint
        .parameters
        .required
        .iter()
        .filter(|field| field.place == Place::Body)
}

impl<'a> Exporter<'a> {
    pub fn request_body(
        &mut self,
        endpoint: &Endpoint,
        body: &RequestBody,
        graph: SchemaGraph<'a>,
    ) -> Value {
        let mut content = present(json!({
            "schema": self.body_schema(endpoint, body, graph),
            "encoding": unless_empty(self.encoding(endpoint, body, graph)),
        }));
        let mut examples = ExampleMap::new(self.relink);
        for named in &endpoint.request_examples {
            if let Some(value) = example(body, Some(&named.value), &named.request) {
                examples.add(Some(&named.title), named.description.as_deref(), value);
            }
        }
        examples.put_in(
            &mut content,
            example(body, body.value.as_deref(), &endpoint.request),
        );
        let is_required =
            required_fields(endpoint).next().is_some() || body.encoding == Encoding::Binary;
        present(json!({
            "description": self.paragraphs(endpoint.parameters.descriptions.get(&Place::Body)),
            "required": is_required.then_some(true),
            "content": {&body.media_type: content},
        }))
    }

    fn body_schema(
        &mut self,
        endpoint: &Endpoint,
        body: &RequestBody,
        graph: SchemaGraph<'a>,
    ) -> Value {
        if body.schemas.is_empty() {
            let format = (body.encoding == Encoding::Binary).then_some("binary");
            return format
                .map(|format| json!({"type": "string", "format": format}))
                .into();
        }
        let is_a_webhook = endpoint.operation.direction == Direction::Webhook;
        let audience = if is_a_webhook {
            Audience::Response
        } else {
            Audience::Request
        };
        let scope = self.views.of_value(graph, &body.schemas, audience);
        let mut schema = self.schema_of(&body.schemas, scope);
        let merged = graph.merge(&body.schemas);
        if body.encoding == Encoding::Xml {
            name_the_xml_root(&mut schema, &merged);
        }
        // The link's own `required` adds to the schema's.
        for field in required_fields(endpoint)
            .filter(|field| field.kind.is_none() && !merged.requires(&field.name))
        {
            let list = schema
                .as_object_mut()
                .map(|members| members.entry("required").or_insert_with(|| json!([])));
            list.and_then(Value::as_array_mut)
                .into_iter()
                .for_each(|list| list.push(field.name.as_str().into()));
        }
        schema
    }

    /// How the members of a form or of a multipart body are written, where that is not plain.
    fn encoding(
        &mut self,
        endpoint: &Endpoint,
        body: &RequestBody,
        graph: SchemaGraph,
    ) -> Map<String, Value> {
        let (Encoding::Form(members) | Encoding::Multipart(members)) = &body.encoding else {
            return Map::new();
        };
        let merged = graph.merge(&body.schemas);
        let choices = merged
            .logics()
            .flat_map(|logic| logic.branches())
            .map(|id| graph.merge(&[id]));
        let holders: Vec<_> = [graph.merge(&body.schemas)]
            .into_iter()
            .chain(choices)
            .collect();
        let mut all = Map::new();
        for member in members {
            let holder = holders
                .iter()
                .find(|holder| holder.declares(&member.name))
                .unwrap_or(&merged);
            let schemas: SchemaIds = holder.property_schemas(&member.name);
            let written = self.member(endpoint, member, Depth::of(graph, &schemas));
            all.extend((!written.is_empty()).then(|| (member.name.clone(), written.into())));
        }
        all
    }

    fn member(&mut self, endpoint: &Endpoint, member: &Member, depth: Depth) -> Map<String, Value> {
        if let Some(media_type) = member.media_type.as_deref() {
            return Map::from_iter([("contentType".to_owned(), media_type.into())]);
        }
        if !depth.is_defined_for(member.style) {
            self.lose(
                endpoint,
                format!(
                    "how the lists or objects in the form's `{}` are written",
                    member.name
                ),
            );
        }
        style::keywords(member.style, member.explode, depth, Style::Form)
    }
}

/// Data where OpenAPI's tools know how to write it, else the text that is sent. A file has no example.
fn example(body: &RequestBody, value: Option<&Value>, request: &Request) -> Option<Value> {
    match body.encoding {
        Encoding::Json | Encoding::Form(_) | Encoding::Multipart(_) => value.cloned(),
        Encoding::JsonLines | Encoding::Xml | Encoding::Text => {
            request.body.clone().map(Value::from)
        }
        Encoding::Binary => None,
    }
}
