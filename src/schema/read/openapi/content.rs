//! Reads OpenAPI 3's `content`, which gives the body of a request or a response for each media
//! type.

use rustc_hash::FxHashMap;

use super::parameters::ParameterIn;
use super::reader::{ApiObject, OpenApiReader};
use super::vocabulary::{MEDIA_TYPE_FIELDS, REQUEST_BODY_FIELDS};
use crate::diagnostic::Code;
use crate::schema::{
    ArrayRules, BodySpec, Link, PropertyEncoding, Reference, ResponseContent, Schema, SchemaId,
    Serialization, Types,
};

/// The fields of an Encoding Object that choose a style in place of a media type.
const STYLE_FIELDS: [&str; 3] = ["style", "explode", "allowReserved"];

impl<'a> OpenApiReader<'_, 'a, '_> {
    /// Reads the `requestBody` of `operation` into `link`.
    pub fn read_request_body(&mut self, operation: ApiObject<'a>, link: &mut Link<'a>) {
        let Some(body) = self.field_object(operation, "requestBody") else {
            return;
        };
        if self.is_private(body) {
            return;
        }
        self.check_fields(body, REQUEST_BODY_FIELDS);
        link.is_body_optional = self.flag(body, "required") != Some(true);

        let description = self.text(body, "description");
        for (media_type, content) in self.public_contents(body) {
            let mut schema = Schema::blank(content.target);
            schema.description = description.or(self.text(content, "description"));
            schema.examples = self.examples(content);
            schema.reference = self.content_schema(content).map(Reference::To);

            link.bodies.push(BodySpec {
                place: content.target,
                media_type,
                schema: self.add_synthetic(schema),
                encodings: self.encodings(content),
            });
        }

        if description.is_some() && self.entries(body, "content").is_empty() {
            let message = "this `requestBody` has no `content`, and is left out";
            let hint = "name its media type under `content`";
            self.warn_at(Code::InvalidKeyword, body.target.location(), message, hint);
        }
    }

    /// Reads the `content` of `response`.
    pub fn response_contents(&mut self, response: ApiObject<'a>) -> Vec<ResponseContent<'a>> {
        let mut contents = Vec::new();
        // Authors repeat one schema for each media type. It is read once, so that it is shown once.
        let mut schemas_by_text = FxHashMap::default();
        let listed = self.public_contents(response);
        let has_several = listed.len() > 1;

        for (media_type, content) in listed {
            let schema = match content.get("schema") {
                Some(written) if has_several => *schemas_by_text
                    .entry((written.file(), written.node.to_value().to_string()))
                    .or_insert_with(|| self.content_schema(content)),
                _ => self.content_schema(content),
            };
            contents.push(ResponseContent {
                place: content.target,
                media_type,
                schema,
                examples: self.examples(content),
            });
        }
        contents
    }

    /// Returns each media type in the `content` of `holder` with its object, unless that is private.
    fn public_contents(&mut self, holder: ApiObject<'a>) -> Vec<(&'a str, ApiObject<'a>)> {
        let mut contents = Vec::new();
        for entry in self.entries(holder, "content") {
            // In YAML, a media type with nothing after its colon is null.
            let content = if entry.value.node.is_null() {
                Some(ApiObject::in_place(entry.value))
            } else {
                self.object(entry.key, entry.value)
            };
            if let Some(content) = content
                && !self.is_private(content)
            {
                self.check_fields(content, MEDIA_TYPE_FIELDS);
                contents.push((entry.key, content));
            }
        }
        contents
    }

    /// Returns the `schema` of `content`. A stream that has only an `itemSchema` is a list of those.
    fn content_schema(&mut self, content: ApiObject<'a>) -> Option<SchemaId> {
        if let Some(schema) = content.get("schema") {
            return Some(self.inline_schema(schema));
        }

        let item = self.inline_schema(content.get("itemSchema")?);
        let rules = ArrayRules {
            items: Some(item),
            ..ArrayRules::default()
        };
        Some(self.add_synthetic(Schema {
            types: Types::ARRAY,
            array: Some(Box::new(rules)),
            ..Schema::blank(content.target)
        }))
    }

    /// Reads the `encoding` of the properties of a form or a multipart body.
    fn encodings(&mut self, content: ApiObject<'a>) -> Vec<PropertyEncoding<'a>> {
        let mut encodings = Vec::new();
        for entry in self.entries(content, "encoding") {
            let Some(encoding) = self.object(entry.key, entry.value) else {
                continue;
            };
            if self.is_private(encoding) {
                continue;
            }

            let has_style = STYLE_FIELDS.iter().any(|key| encoding.get(key).is_some());
            let mut serialization = Serialization::default();
            if has_style {
                serialization = self.style(encoding, ParameterIn::FormData);
            }
            serialization.media_type = self.text(encoding, "contentType");

            encodings.push(PropertyEncoding {
                name: entry.key,
                serialization,
                headers: self.headers(encoding),
            });
        }

        for key in ["prefixEncoding", "itemEncoding"] {
            if let Some(unread) = content.get(key) {
                let message = format!("`{key}` is not shown");
                let hint = "describe the parts in the description of the body";
                self.note_at(Code::UnreadKeywords, unread.location(), message, hint);
            }
        }
        encodings
    }
}
