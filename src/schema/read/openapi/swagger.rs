//! Reads the bodies of Swagger 2. It describes a request's body as parameters, and names the media
//! types once for a whole operation or document.

use super::parameters::{ListedParameter, ParameterIn};
use super::reader::{ApiObject, OpenApiReader};
use super::vocabulary::SWAGGER_BODY_FIELDS;
use crate::diagnostic::Code;
use crate::schema::{BodySpec, Link, ResponseContent, Schema, SchemaExample, SchemaId};
use crate::util::media_type::{FORM_DATA, JSON, OCTET_STREAM, URL_ENCODED, has_essence};
use crate::util::text::deduplicated;

impl<'a> OpenApiReader<'_, 'a, '_> {
    /// Reads the `body` parameter or the `formData` parameters of `operation` into `link`.
    pub fn read_body_parameters(
        &mut self,
        operation: ApiObject<'a>,
        parameters: &[ListedParameter<'a>],
        link: &mut Link<'a>,
    ) {
        let body = parameters
            .iter()
            .find(|known| known.place == ParameterIn::Body);
        let form = self.parameter_object(operation, parameters, ParameterIn::FormData);
        if body.is_none() && form.is_none() {
            return;
        }

        let consumes = self.media_types(operation, "consumes");
        if let Some(body) = body
            && !self.is_private(body.object)
        {
            let mut media_types = consumes.clone();
            // Beside `formData`, the types of a form are meant for that.
            if form.is_some() {
                media_types.retain(|media_type| !is_form(media_type));
            }
            self.add_body_parameter(body.object, media_types, link);
        }
        if let Some(form) = form {
            self.add_form(form, parameters, consumes, link);
        }
    }

    fn add_body_parameter(
        &mut self,
        body: ApiObject<'a>,
        mut media_types: Vec<&'a str>,
        link: &mut Link<'a>,
    ) {
        self.check_fields(body, SWAGGER_BODY_FIELDS);
        link.is_body_optional = self.flag(body, "required") != Some(true);
        if media_types.is_empty() {
            media_types.push(JSON);
        }

        let mut schema = Schema::blank(body.target);
        schema.description = self.text(body, "description");
        if let Some(example) = body.get("x-example") {
            schema.examples.push(SchemaExample::unnamed(example.node));
        }
        let id = self.add_around(schema, body.get("schema"));
        self.add_bodies(id, media_types, link);
    }

    fn add_form(
        &mut self,
        form: SchemaId,
        parameters: &[ListedParameter<'a>],
        mut media_types: Vec<&'a str>,
        link: &mut Link<'a>,
    ) {
        let mut fields = parameters
            .iter()
            .filter(|known| known.place == ParameterIn::FormData);
        let has_file = fields.any(|field| field.object.target.node.text("type") == Some("file"));

        media_types.retain(|media_type| is_form(media_type));
        // Only a multipart body has room for a file, so the example must use that type.
        if has_file {
            media_types.sort_by_key(|media_type| !has_essence(media_type, FORM_DATA));
        }
        if media_types.is_empty() {
            media_types.push(if has_file { FORM_DATA } else { URL_ENCODED });
        }

        if link.bodies.is_empty() {
            let rules = self.schemas.all[form.index()].object.as_ref();
            link.is_body_optional = rules.is_some_and(|rules| rules.required.is_empty());
        }
        self.add_bodies(form, media_types, link);
    }

    fn add_bodies(&mut self, schema: SchemaId, media_types: Vec<&'a str>, link: &mut Link<'a>) {
        for media_type in media_types {
            link.bodies.push(BodySpec {
                place: self.schemas.all[schema.index()].place,
                media_type,
                schema,
                encodings: Vec::new(),
            });
        }
    }

    /// Reads the body of `response` for each media type that `operation` produces, and for each
    /// that has an example.
    pub fn produced_contents(
        &mut self,
        operation: ApiObject<'a>,
        response: ApiObject<'a>,
    ) -> Vec<ResponseContent<'a>> {
        let written_schema = response.get("schema");
        let examples = self.examples_by_media_type(response);

        let mut media_types = Vec::new();
        if written_schema.is_some() {
            media_types = self.media_types(operation, "produces");
        }
        media_types.extend(examples.iter().map(|(media_type, _)| *media_type));
        if media_types.is_empty()
            && let Some(schema) = written_schema
        {
            let is_file = schema.node.text("type") == Some("file");
            media_types.push(if is_file { OCTET_STREAM } else { JSON });
        }

        let schema = written_schema.map(|schema| self.inline_schema(schema));
        let mut contents = Vec::new();
        for media_type in deduplicated(media_types) {
            let own_examples = examples.iter().filter(|(key, _)| *key == media_type);
            contents.push(ResponseContent {
                place: response.target,
                media_type,
                schema,
                examples: own_examples.map(|(_, example)| *example).collect(),
            });
        }
        contents
    }

    fn examples_by_media_type(
        &mut self,
        response: ApiObject<'a>,
    ) -> Vec<(&'a str, SchemaExample<'a>)> {
        let mut examples = Vec::new();
        for entry in self.entries(response, "examples") {
            if entry.key.contains('/') {
                let value = self.schemas.follow_example(entry.value).node;
                examples.push((entry.key, SchemaExample::unnamed(value)));
            } else {
                let message = format!(
                    "`{}` is not a media type, so this example is left out",
                    entry.key
                );
                let hint = "write the example under its media type, such as `application/json`";
                self.warn_at(Code::InvalidKeyword, entry.key_location(), message, hint);
            }
        }
        examples
    }

    /// Returns the `consumes` or `produces` of `operation`, or else that of the document.
    fn media_types(&mut self, operation: ApiObject<'a>, key: &str) -> Vec<&'a str> {
        let holder = match operation.get(key) {
            Some(_) => operation,
            None => ApiObject::in_place(self.root),
        };
        deduplicated(self.texts(holder, key))
    }
}

fn is_form(media_type: &str) -> bool {
    has_essence(media_type, URL_ENCODED) || has_essence(media_type, FORM_DATA)
}
