//! Reads parameters and headers. Each becomes a synthetic schema around the author's.

use super::inventory::ListedOperation;
use super::reader::{ApiObject, OpenApiReader};
use super::vocabulary::{MEDIA_TYPE_FIELDS, PARAMETER_FIELDS};
use crate::diagnostic::Code;
use crate::schema::{
    HeaderSpec, HeaderSpecs, ObjectRules, ReadOnly, Schema, SchemaId, Serialization, SourcePlace,
    Types, Visibility,
};

/// A parameter's `in`.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum ParameterIn {
    Path,
    Query,
    /// OpenAPI 3.2's parameter for the query as a whole.
    QueryString,
    Header,
    Cookie,
    /// Swagger's parameter for the body as a whole.
    Body,
    /// Swagger's field of a form.
    FormData,
}

impl ParameterIn {
    fn parse(text: &str) -> Option<Self> {
        match text.to_ascii_lowercase().as_str() {
            "path" => Some(Self::Path),
            "query" => Some(Self::Query),
            "querystring" => Some(Self::QueryString),
            "header" => Some(Self::Header),
            "cookie" => Some(Self::Cookie),
            "body" => Some(Self::Body),
            "formdata" => Some(Self::FormData),
            _ => None,
        }
    }

    /// Returns the styles that a parameter may have here, the default first.
    fn styles(self) -> &'static [&'static str] {
        match self {
            Self::Path => &["simple", "label", "matrix"],
            Self::Header => &["simple"],
            Self::Cookie => &["form", "cookie"],
            _ => &["form", "spaceDelimited", "pipeDelimited", "deepObject"],
        }
    }
}

/// A parameter whose schema has not been read yet.
#[derive(Clone, Copy)]
pub(super) struct ListedParameter<'a> {
    pub name: &'a str,
    pub place: ParameterIn,
    pub object: ApiObject<'a>,
}

impl ListedParameter<'_> {
    /// Whether both describe the same value. An operation has only one body, whatever its name.
    fn is_same_as(self, other: Self) -> bool {
        match self.place {
            _ if self.place != other.place => false,
            ParameterIn::Body | ParameterIn::QueryString => true,
            ParameterIn::Header => self.name.eq_ignore_ascii_case(other.name),
            _ => self.name == other.name,
        }
    }
}

impl<'a> OpenApiReader<'_, 'a, '_> {
    /// Lists the parameters of an operation's path, and then its own, which replace those.
    pub fn list_parameters(&mut self, listed: &ListedOperation<'a>) -> Vec<ListedParameter<'a>> {
        let mut parameters = self.own_parameters(listed.path_item);
        let inherited_count = parameters.len();
        for own in self.own_parameters(listed.operation) {
            let inherited = &mut parameters[..inherited_count];
            match inherited.iter_mut().find(|known| known.is_same_as(own)) {
                Some(known) => *known = own,
                None => parameters.push(own),
            }
        }
        parameters
    }

    /// Lists the `parameters` of `holder`. Of two that are the same, the first counts.
    fn own_parameters(&mut self, holder: ApiObject<'a>) -> Vec<ListedParameter<'a>> {
        let mut parameters: Vec<ListedParameter> = Vec::new();
        for written in self.list(holder, "parameters") {
            let Some(parameter) = self.list_parameter(written) else {
                continue;
            };
            if parameters.iter().any(|known| known.is_same_as(parameter)) {
                let message = format!("the parameter `{}` repeats an earlier one", parameter.name);
                let hint = "it is left out: remove one of the two";
                self.warn_at(Code::DuplicateKey, written.location(), message, hint);
            } else {
                parameters.push(parameter);
            }
        }
        parameters
    }

    fn list_parameter(&mut self, written: SourcePlace<'a>) -> Option<ListedParameter<'a>> {
        let object = self.object("parameters", written)?;
        let Some(place) = self.text(object, "in").and_then(ParameterIn::parse) else {
            let message = "this parameter does not say where it is sent, and is left out";
            let hint = "set `in` to `path`, `query`, `header` or `cookie`";
            self.warn_at(
                Code::InvalidKeyword,
                object.target.location_of("in"),
                message,
                hint,
            );
            return None;
        };

        let name = match (self.text(object, "name"), place) {
            (Some(name), _) => name,
            (None, ParameterIn::Body | ParameterIn::QueryString) => "body",
            (None, _) => {
                let message = "this parameter has no `name`, and is left out";
                let hint = "add the name under which it is sent";
                self.warn_at(
                    Code::InvalidKeyword,
                    object.target.location(),
                    message,
                    hint,
                );
                return None;
            }
        };
        Some(ListedParameter {
            name,
            place,
            object: object.named(name),
        })
    }

    /// Returns an object schema with a property for each of `parameters` that is sent in `place`,
    /// or `None` if there is none. `holder` is the operation.
    pub fn parameter_object(
        &mut self,
        holder: ApiObject<'a>,
        parameters: &[ListedParameter<'a>],
        place: ParameterIn,
    ) -> Option<SchemaId> {
        let mut rules = ObjectRules::default();
        for parameter in parameters
            .iter()
            .filter(|parameter| parameter.place == place)
        {
            let id = self.value_schema(parameter.object, place);
            rules.properties.insert(parameter.name, id);

            let is_required = self.flag(parameter.object, "required") == Some(true);
            if is_required || place == ParameterIn::Path {
                rules
                    .required
                    .insert(parameter.name, parameter.object.target.node);
            }
        }

        if rules.properties.is_empty() {
            return None;
        }
        Some(self.add_object(holder, rules))
    }

    /// Adds a synthetic object schema for some parameters of the operation `holder`.
    pub fn add_object(&mut self, holder: ApiObject<'a>, rules: ObjectRules<'a>) -> SchemaId {
        let place = holder.get("parameters").unwrap_or(holder.target);
        self.add_synthetic(Schema {
            types: Types::OBJECT,
            object: Some(Box::new(rules)),
            ..Schema::blank(place)
        })
    }

    /// Reads the `headers` of a response, or of a part of a multipart body.
    pub fn headers(&mut self, holder: ApiObject<'a>) -> HeaderSpecs<'a> {
        let mut headers = HeaderSpecs::default();
        for entry in self.entries(holder, "headers") {
            let Some(header) = self.object(entry.key, entry.value) else {
                continue;
            };
            let id = self.value_schema(header.named(entry.key), ParameterIn::Header);
            if self.flag(header, "required") == Some(true) {
                self.schemas.all[id.index()].marks.required = true;
            }
            headers.named.push((entry.key, HeaderSpec::Schema(id)));
        }
        headers
    }

    /// Returns the schema that stands for the parameter or header `object`.
    pub fn value_schema(&mut self, object: ApiObject<'a>, place: ParameterIn) -> SchemaId {
        let holder = if object.has_overrides() {
            object.written
        } else {
            object.target
        };
        if let Some(known) = self.value_schemas.get(&holder.node.address()) {
            return *known;
        }

        let mut schema = Schema::blank(object.target);
        schema.description = self.text(object, "description");
        schema.marks = self.marks(object);
        // A parameter is sent even if it shares the schema of a read-only property.
        schema.marks.read_only = ReadOnly::No;
        let inner = if self.is_its_own_schema(object) {
            schema.serialization = Some(Box::new(self.collection_format(object, place)));
            Some(object.target)
        } else {
            self.read_beside_schema(object, place, &mut schema)
        };

        let id = self.add_around(schema, inner);
        self.value_schemas.insert(holder.node.address(), id);
        id
    }

    /// Whether `type` and the like are written on the parameter itself, as in Swagger 2. Authors mix
    /// the two versions, so the parameter's fields count for more than the document's version.
    fn is_its_own_schema(&self, object: ApiObject<'a>) -> bool {
        let has_schema = object.get("schema").is_some() || object.get("content").is_some();
        !has_schema && (self.is_swagger || object.get("type").is_some())
    }

    /// Fills in `schema` from what OpenAPI 3 writes beside a parameter's schema. Returns the place
    /// of that schema.
    fn read_beside_schema(
        &mut self,
        object: ApiObject<'a>,
        place: ParameterIn,
        schema: &mut Schema<'a>,
    ) -> Option<SourcePlace<'a>> {
        self.check_fields(object, PARAMETER_FIELDS);
        schema.examples = self.examples(object);
        let mut serialization = self.style(object, place);
        let mut inner = object.get("schema");

        if let Some(entry) = self.entries(object, "content").first()
            && let Some(content) = self.object(entry.key, entry.value)
        {
            self.check_fields(content, MEDIA_TYPE_FIELDS);
            if self.is_private(content) {
                schema.marks.visibility = Visibility::Private;
            }
            serialization.media_type = Some(entry.key);
            schema.examples.extend(self.examples(content));
            inner = content.get("schema");
        }
        schema.serialization = Some(Box::new(serialization));
        inner
    }

    /// Reads `style`, `explode` and `allowReserved`, with OpenAPI's defaults for `place`.
    pub fn style(&mut self, object: ApiObject<'a>, place: ParameterIn) -> Serialization<'a> {
        let allowed = place.styles();
        let mut style = self.text(object, "style").unwrap_or(allowed[0]);
        if !allowed.contains(&style) {
            let message = format!("`{style}` is not a style for this place, and is ignored");
            let hint = format!("the styles here are `{}`", allowed.join("`, `"));
            self.warn_at(
                Code::InvalidKeyword,
                object.target.location_of("style"),
                message,
                hint,
            );
            style = allowed[0];
        }

        let explodes_by_default = matches!(style, "form" | "cookie" | "deepObject");
        Serialization {
            style: Some(style),
            explode: Some(self.flag(object, "explode").unwrap_or(explodes_by_default)),
            allow_reserved: self.flag(object, "allowReserved") == Some(true),
            media_type: None,
        }
    }

    /// Returns the style that Swagger's `collectionFormat` stands for. Its default is `csv`.
    fn collection_format(
        &mut self,
        object: ApiObject<'a>,
        place: ParameterIn,
    ) -> Serialization<'a> {
        let usual_style = place.styles()[0];
        let is_list = object.target.node.text("type") == Some("array");
        let (style, explode) = match self.text(object, "collectionFormat") {
            _ if !is_list => (usual_style, usual_style == "form"),
            None | Some("csv") => (usual_style, false),
            Some("multi") => (usual_style, true),
            Some("ssv") => ("spaceDelimited", false),
            Some("tsv") => ("tabDelimited", false),
            Some("pipes") => ("pipeDelimited", false),
            Some(other) => {
                let message =
                    format!("`{other}` is not a `collectionFormat`, and is read as `csv`");
                let hint = "the formats are `csv`, `ssv`, `tsv`, `pipes` and `multi`";
                let location = object.target.location_of("collectionFormat");
                self.warn_at(Code::InvalidKeyword, location, message, hint);
                (usual_style, false)
            }
        };
        Serialization {
            style: Some(style),
            explode: Some(explode),
            ..Serialization::default()
        }
    }
}
