//! Decides whether a runtime expression, such as `$response.body#/id`, names something private.

use super::privacy::{NameScope, Privacy};
use super::secrets::{Applicability, Secrets};
use super::text::follow_path;
use crate::load::Node;
use crate::schema::{HeaderSpec, HeaderSpecs, Link, ResponseSpec, SchemaId};
use crate::util::uri::percent_decoded;

/// What stands in a URL in place of a private variable or expression.
pub const WITHHELD_VARIABLE: &str = "{value}";

/// The places that the name of a parameter may start with, as in `path.id`.
const PARAMETER_PLACES: [&str; 4] = ["path", "query", "header", "cookie"];

/// A request and its responses as they were written, from which expressions take their values.
pub struct WrittenExchange<'e, 'p, 'a> {
    pub privacy: &'p Privacy<'p, 'a>,
    pub link: &'e Link<'a>,
    pub responses: &'e [ResponseSpec<'a>],
}

impl WrittenExchange<'_, '_, '_> {
    /// Returns `text` with a placeholder for each private expression. The text is one expression,
    /// or has any number of them in braces.
    pub fn redact_text(&self, text: &str) -> String {
        if self.is_private_expression(text) {
            return WITHHELD_VARIABLE.to_owned();
        }

        let mut public = String::new();
        for piece in text.split_inclusive('}') {
            match piece.rsplit_once('{') {
                Some((before, inside))
                    if self.is_private_expression(inside.trim_end_matches('}')) =>
                {
                    public += before;
                    public += WITHHELD_VARIABLE;
                }
                _ => public += piece,
            }
        }
        public
    }

    /// Whether any string in `value` has a private expression.
    pub fn has_private_expression(&self, value: &Node) -> bool {
        if let Some(text) = value.as_str() {
            return self.redact_text(text) != text;
        }
        let members = value.members().iter().map(|member| &member.value);
        members
            .chain(value.items())
            .any(|inner| self.has_private_expression(inner))
    }

    /// Whether `name` is that of a private parameter of the request. It may start with its place.
    pub fn is_private_parameter(&self, name: &str) -> bool {
        if let Some((place, bare_name)) = name.split_once('.')
            && PARAMETER_PLACES.contains(&place)
        {
            return self.is_private_in(place, bare_name);
        }
        let mut places = PARAMETER_PLACES.iter();
        places.any(|place| self.is_private_in(place, name))
    }

    fn is_private_expression(&self, expression: &str) -> bool {
        let expression = expression.trim();
        if let Some(pointer) = expression.strip_prefix("$request.body") {
            let bodies = self.link.bodies.iter().map(|body| Some(body.schema));
            return self.is_private_in_bodies(pointer, bodies.collect());
        }
        if let Some(pointer) = expression.strip_prefix("$response.body") {
            return self.is_private_in_bodies(pointer, self.response_bodies());
        }
        if let Some(name) = expression.strip_prefix("$response.header.") {
            let mut responses = self.responses.iter();
            return responses.any(|response| self.is_private_header(name, &response.headers));
        }
        match expression.strip_prefix("$request.") {
            Some(name) => self.is_private_parameter(name),
            None => false,
        }
    }

    fn is_private_in(&self, place: &str, name: &str) -> bool {
        let parameters = match place {
            "path" => self.link.href_schema,
            "query" => self.link.query,
            "cookie" => self.link.cookies,
            _ => return self.is_private_header(name, &self.link.headers),
        };
        self.is_private_path(parameters, &[name])
    }

    fn is_private_header(&self, name: &str, headers: &HeaderSpecs) -> bool {
        let mut declared = Vec::new();
        for &id in &headers.schemas {
            if let Some(rules) = &self.privacy.schemas[id].object {
                declared.extend(rules.properties.iter().map(|(name, id)| (*name, *id)));
            }
        }
        for &(name, header) in &headers.named {
            if let HeaderSpec::Schema(id) = header {
                declared.push((name, id));
            }
        }

        declared
            .into_iter()
            .any(|(known, id)| known.eq_ignore_ascii_case(name) && self.privacy.is_private(id))
    }

    /// Returns the schema, if there is one, of each media type of the responses.
    fn response_bodies(&self) -> Vec<Option<SchemaId>> {
        let mut bodies = Vec::new();
        for response in self.responses {
            if response.media_type.is_some() {
                bodies.push(response.schema);
            }
            bodies.extend(response.other_contents.iter().map(|content| content.schema));
        }
        bodies
    }

    /// Whether `pointer`, such as `#/owner/id`, leads through a private field of one of `bodies`.
    /// It also does if no body is public, because a body with a mark has not been read.
    fn is_private_in_bodies(&self, pointer: &str, mut bodies: Vec<Option<SchemaId>>) -> bool {
        let steps: Vec<_> = percent_decoded(pointer)
            .split('/')
            .skip(1)
            .map(|step| step.replace("~1", "/").replace("~0", "~"))
            .collect();
        if steps.is_empty() {
            return false;
        }
        let path: Vec<_> = steps.iter().map(String::as_str).collect();

        bodies.retain(|body| !body.is_some_and(|id| self.privacy.is_private(id)));
        bodies.is_empty() || bodies.iter().any(|body| self.is_private_path(*body, &path))
    }

    fn is_private_path(&self, schema: Option<SchemaId>, path: &[&str]) -> bool {
        let Some(id) = schema else {
            return false;
        };
        let secrets = Secrets::without_schemas(self.privacy, NameScope::Schema(id))
            .with([id], Applicability::Always);
        follow_path(path.iter().copied(), &secrets).is_none()
    }
}
