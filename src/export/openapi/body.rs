//! Writes the `requestBody` of an operation.

use serde_json::{Map, Value, json};

use super::Exporter;
use super::annotations::name_the_xml_root;
use super::examples::ExampleMap;
use super::json::{null_if_empty, null_if_false, push_to_array, without_nulls};
use super::parameters::inner_schemas;
use super::style::{ValueShape, style_keywords};
use crate::model::{
    BodyEncoding, CallDirection, EncodedRequest, Endpoint, Field, FieldEncoding, ParameterPlace,
    ParameterStyle, RequestBody,
};
use crate::schema::{Audience, MessageContext, SchemaGraph};

impl<'a> Exporter<'a> {
    /// Writes a Request Body Object, or returns `None` if the endpoint takes no body.
    pub fn request_body(&mut self, endpoint: &Endpoint, graph: SchemaGraph<'a>) -> Option<Value> {
        let body = endpoint.operation.body.as_ref()?;

        let mut content = Map::new();
        for (position, body) in endpoint.operation.bodies().enumerate() {
            let media = self.media_type_object(endpoint, position, body, graph);
            content.insert(body.media_type.clone(), media);
        }

        let has_required_fields = required_body_fields(endpoint).next().is_some();
        let is_required = body
            .is_required
            .unwrap_or(has_required_fields || body.encoding == BodyEncoding::Binary);
        let description = match body.is_required {
            Some(_) => body.description.as_ref(),
            None => endpoint.parameters.descriptions.get(&ParameterPlace::Body),
        };
        Some(without_nulls(json!({
            "description": self.paragraphs(description),
            "required": null_if_false(is_required),
            "content": content,
        })))
    }

    /// Writes the Media Type Object of `body`, which has `position` among the endpoint's bodies.
    fn media_type_object(
        &mut self,
        endpoint: &Endpoint,
        position: usize,
        body: &RequestBody,
        graph: SchemaGraph<'a>,
    ) -> Value {
        let schema = self.body_schema(endpoint, body, graph);
        let encoding = self.form_encoding(endpoint, body, graph);
        let mut media = without_nulls(json!({
            "schema": schema,
            "encoding": null_if_empty(encoding),
        }));

        let mut only_example = match body.encoding {
            _ if position == 0 => body_example(body, body.value.as_deref(), &endpoint.request),
            BodyEncoding::Json => body.value.as_deref().cloned(),
            _ => None,
        };
        let mut examples = ExampleMap::new(self.relink);
        for example in &endpoint.request_examples {
            if example.body_position != position {
                continue;
            }
            match (
                &example.name,
                body_example(body, Some(&example.value), &example.request),
            ) {
                (Some(name), Some(value)) => {
                    examples.add(Some(name), example.description.as_deref(), value)
                }
                (None, value) => only_example = value,
                (Some(_), None) => {}
            }
        }
        examples.write_to(&mut media, only_example);
        media
    }

    /// Returns the schema of the body, or null if nothing is known about it.
    fn body_schema(
        &mut self,
        endpoint: &Endpoint,
        body: &RequestBody,
        graph: SchemaGraph<'a>,
    ) -> Value {
        if body.schemas.is_empty() {
            return match body.encoding {
                BodyEncoding::Binary if body.is_required.is_none() => {
                    json!({"type": "string", "format": "binary"})
                }
                _ => Value::Null,
            };
        }

        let mut context = body.message_context();
        if endpoint.operation.direction == CallDirection::Webhook {
            // The API sends the body of a webhook, as it does a response.
            context.audience = Audience::Response;
        }
        let schemas = inner_schemas(graph, &body.schemas);
        let scope = self.views.value_scope(graph, &schemas, context);
        let mut schema = self.combined_schema(&schemas, scope);

        let merged = graph.merge(&body.schemas);
        if body.encoding == BodyEncoding::Xml {
            name_the_xml_root(&mut schema, &merged);
        }

        // The link's own `required` adds to the schema's.
        if body.is_required.is_none()
            && let Some(keywords) = schema.as_object_mut()
        {
            for field in required_body_fields(endpoint) {
                // The fields are those of the usual body, and a patch beside it needs fewer.
                let is_needed = !body.is_partial || body.also_required.contains(&field.name);
                if is_needed && field.kind.is_none() && !merged.requires(&field.name) {
                    push_to_array(keywords, "required", field.name.as_str().into());
                }
            }
        }
        schema
    }

    /// Returns the `encoding` of a URL-encoded or multipart form: how each member is written,
    /// where that is not obvious.
    fn form_encoding(
        &mut self,
        endpoint: &Endpoint,
        body: &RequestBody,
        graph: SchemaGraph<'a>,
    ) -> Map<String, Value> {
        let (BodyEncoding::Form(members) | BodyEncoding::Multipart(members)) = &body.encoding
        else {
            return Map::new();
        };
        let form = graph.merge(&body.schemas);
        let branches: Vec<_> = form
            .logics()
            .flat_map(|logic| logic.branches())
            .map(|id| graph.merge(&[id]))
            .collect();

        let mut encodings = Map::new();
        for member in members {
            let declaring_schema = std::iter::once(&form)
                .chain(&branches)
                .find(|object| object.declares(&member.name))
                .unwrap_or(&form);
            let shape = ValueShape::of(graph, &declaring_schema.property_schemas(&member.name));

            let mut encoding = self.member_encoding(endpoint, body, member, shape);
            if member.allow_reserved {
                encoding.insert("allowReserved".to_owned(), true.into());
            }
            if !member.headers.is_empty() {
                encoding.insert(
                    "headers".to_owned(),
                    self.part_headers(member, graph).into(),
                );
            }
            if !encoding.is_empty() {
                encodings.insert(member.name.clone(), encoding.into());
            }
        }
        encodings
    }

    /// Writes a Header Object for each further header of the part of `member`.
    fn part_headers(
        &mut self,
        member: &FieldEncoding,
        graph: SchemaGraph<'a>,
    ) -> Map<String, Value> {
        let mut headers = Map::new();
        for header in &member.headers {
            let schemas = inner_schemas(graph, &header.schemas);
            let scope = self
                .views
                .value_scope(graph, &schemas, MessageContext::REQUEST);
            let object = json!({
                "description": self.paragraphs(&header.description),
                "required": null_if_false(header.required),
                "schema": self.schema_or_string(&schemas, scope),
            });
            headers.insert(header.name.clone(), without_nulls(object));
        }
        headers
    }

    /// Writes an Encoding Object.
    fn member_encoding(
        &mut self,
        endpoint: &Endpoint,
        body: &RequestBody,
        member: &FieldEncoding,
        shape: ValueShape,
    ) -> Map<String, Value> {
        if let Some(media_type) = member.media_type.as_deref() {
            return Map::from_iter([("contentType".to_owned(), media_type.into())]);
        }

        // An author who lists the bodies has chosen the style in OpenAPI's own terms.
        let is_undefined = !shape.is_defined_for(member.style) && body.is_required.is_none();
        if is_undefined || member.style == ParameterStyle::TabDelimited {
            let name = &member.name;
            let what = format!("how the lists or objects in the form's `{name}` are written");
            self.report_loss(endpoint, &what);
        }
        style_keywords(member.style, member.explode, shape, ParameterStyle::Form)
    }
}

fn required_body_fields(endpoint: &Endpoint) -> impl Iterator<Item = &Field> {
    let required = endpoint.parameters.required.iter();
    required.filter(|field| field.place == ParameterPlace::Body)
}

/// Returns an example of the body: `value` if OpenAPI's tools know how to encode it, and otherwise
/// the text that `request` sends. A file has no example.
fn body_example(
    body: &RequestBody,
    value: Option<&Value>,
    request: &EncodedRequest,
) -> Option<Value> {
    match body.encoding {
        BodyEncoding::Json | BodyEncoding::Form(_) | BodyEncoding::Multipart(_) => value.cloned(),
        BodyEncoding::JsonLines | BodyEncoding::Xml | BodyEncoding::Text => {
            request.body.clone().map(Value::from)
        }
        BodyEncoding::Binary => None,
    }
}
