//! The one form of a link description object.

use super::href::Template;
use super::{CodeSample, Example, Marks, Place, SchemaId, Security};
use crate::diagnostic::Location;
use crate::load::Node;

#[derive(Debug)]
pub struct Link<'a> {
    /// The link object, for its custom keywords and its position.
    pub place: Place<'a>,
    /// Where it stands in the `links` of its schema.
    pub source: Source<'a>,
    pub title: Option<&'a str>,
    pub description: Option<&'a str>,
    pub rels: Vec<&'a str>,
    /// The API sends this request, and does not take it.
    pub is_webhook: bool,
    /// Its own, else that of a schema around it.
    pub security: Option<Security<'a>>,
    /// `targetMediaType`, which is also what a PUT sends.
    pub target_media_type: Option<&'a str>,
    pub marks: Marks<'a>,
    pub href: Template,
    /// Each `base` around the link, outermost first.
    pub bases: Vec<Template>,
    /// The schema that holds the link.
    pub owner: SchemaId,
    /// The schemas of the values around the link's context, outermost first, with the context last.
    pub context: Vec<SchemaId>,
    pub anchor: Option<&'a str>,
    pub template_pointers: Vec<(&'a str, &'a str)>,
    pub template_required: Vec<&'a str>,
    /// In upper case.
    pub method: Option<String>,
    pub allow: Vec<String>,
    pub href_schema: Option<SchemaId>,
    /// The link's own `properties`.
    pub query: Option<SchemaId>,
    pub schema: Option<SchemaId>,
    pub submission_schema: Option<SchemaId>,
    pub required: Vec<&'a str>,
    /// json-schema-docs-generator's `schema_example_data`: what the example request sends.
    pub request_example: Option<&'a Node>,
    pub request_media_type: Option<&'a str>,
    pub headers: Headers<'a>,
    pub target_schema: Option<SchemaId>,
    /// What the job that the request starts will give.
    pub job_schema: Option<SchemaId>,
    pub response_media_type: Option<&'a str>,
    /// Response headers that `targetHints` foretells.
    pub hints: Vec<(&'a str, String)>,
    /// prmd's `response_example`: the status line with headers, and the body.
    pub response_head: Option<&'a str>,
    pub response_body: Option<&'a Node>,
    pub responses: Vec<ResponseSpec<'a>>,
    pub code_samples: Vec<CodeSample<'a>>,
}

#[derive(Debug)]
pub struct Source<'a> {
    pub file: &'a str,
    pub pointer: String,
}

impl Link<'_> {
    pub fn href_location(&self) -> Location {
        self.place.get("href").unwrap_or(self.place).location()
    }

    pub fn variable_names(&self) -> impl Iterator<Item = &str> {
        self.bases
            .iter()
            .chain([&self.href])
            .flat_map(Template::variables)
            .map(|variable| variable.name.as_str())
    }

    /// The first of the values that `targetHints` gives for the header `name`.
    pub fn hint(&self, name: &str) -> Option<&str> {
        let (_, values) = self
            .hints
            .iter()
            .find(|(known, _)| known.eq_ignore_ascii_case(name))?;
        values.split(", ").next().filter(|value| !value.is_empty())
    }

    pub fn has_rel(&self, wanted: &[&str]) -> bool {
        self.rels
            .iter()
            .any(|rel| wanted.iter().any(|wanted| rel.eq_ignore_ascii_case(wanted)))
    }
}

/// What the configuration says of every endpoint.
#[derive(Debug, Default)]
pub struct Common<'a> {
    pub headers: Headers<'a>,
    pub responses: Vec<ResponseSpec<'a>>,
}

#[derive(Clone, Debug, Default)]
pub struct Headers<'a> {
    /// Schemas whose properties are headers.
    pub schemas: Vec<SchemaId>,
    pub named: Vec<(&'a str, Header<'a>)>,
}

#[derive(Clone, Copy, Debug)]
pub enum Header<'a> {
    Value(&'a Node),
    Schema(SchemaId),
}

/// One entry of `responses`.
#[derive(Debug)]
pub struct ResponseSpec<'a> {
    pub place: Place<'a>,
    /// Three digits, a range such as `4XX`, or `default`.
    pub status: String,
    pub description: Option<&'a str>,
    pub media_type: Option<&'a str>,
    pub schema: Option<SchemaId>,
    pub examples: Vec<Example<'a>>,
    pub headers: Headers<'a>,
}
