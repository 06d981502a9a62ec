//! A link description object in the typed form, with its headers and responses.

use super::href::HrefTemplate;
use crate::diagnostic::Location;
use crate::load::Node;
use crate::schema::{
    BodySpec, CallbackSpec, CodeSample, ExternalDocs, FollowUpSpec, Marks, ResponseContent,
    SchemaExample, SchemaGraph, SchemaId, SecuritySpec, ServerSpec, SourcePlace,
};

/// One entry of a schema's `links`, or one operation, as the author wrote it.
///
/// Keywords that drafts and tools only spell differently share a field. Nothing is decided yet:
/// `resolve/` works out the method, and whether `schema` is a query or a body, and makes one
/// endpoint for each method.
#[derive(Clone, Debug)]
pub struct Link<'a> {
    /// The link object, for its custom keywords and its position.
    pub place: SourcePlace<'a>,
    /// Where the link is listed. This differs from `place` if the list holds a `$ref` to it.
    pub source: LinkSource<'a>,
    pub title: Option<&'a str>,
    pub description: Option<&'a str>,
    /// What the author says about all links of the same path.
    pub path_descriptions: Vec<&'a str>,
    /// The relations under `rel`, or else the link's key where `links` is a map.
    pub rels: Vec<&'a str>,
    /// The headings under which the author lists the link. Its resource stands for the first.
    pub tags: Vec<&'a str>,
    /// The name by which programs know the link: its `operationId`.
    pub operation_id: Option<&'a str>,
    pub external_docs: Option<ExternalDocs<'a>>,
    /// The link states its request and its responses in full. Nothing is implied by its method, by
    /// its relations or by the schema that holds it.
    pub is_explicit: bool,
    /// The API sends this request, instead of receiving it.
    pub is_webhook: bool,
    /// The name of the event, if the link is a webhook that has one.
    pub webhook_name: Option<&'a str>,
    /// What makes the API send the request, if it is a webhook that another link asks for.
    pub callback: Option<CallbackSpec<'a>>,
    /// The link's own `security`, or else that of a schema around it.
    pub security: Option<SecuritySpec<'a>>,
    /// `targetMediaType`, which is also what a PUT sends.
    pub target_media_type: Option<&'a str>,
    pub marks: Marks<'a>,

    // The address.
    pub href: HrefTemplate,
    /// The text that `href` was read from.
    pub written_href: &'a str,
    /// The servers of this link, where those are not the API's. The main one comes first.
    pub servers: Vec<ServerSpec<'a>>,
    /// Each `base` around the link, outermost first.
    pub bases: Vec<HrefTemplate>,
    /// The schema whose `links` holds the link.
    pub owner: SchemaId,
    /// The schemas of the values around the link's context, outermost first, with the context
    /// last. The context is the value that the link is on.
    pub context: Vec<SchemaId>,
    /// The steps from each value of `context` to the next.
    pub context_path: Vec<ValueStep<'a>>,
    /// How many choices and conditions, such as `oneOf` or `then`, the link is written in.
    pub branch_count: usize,
    /// `anchor` or `anchorPointer`.
    pub anchor: Option<&'a str>,
    /// Whether `anchor` is a JSON Pointer, and not a URI template.
    pub is_anchor_a_pointer: bool,
    /// `templatePointers`: the name of a variable, and the JSON Pointer to its value.
    pub template_pointers: Vec<(&'a str, &'a str)>,
    /// `templateRequired`: the variables without which the link cannot be used.
    pub template_required: Vec<&'a str>,
    /// Whether the link has a `templateRequired`, even an empty one.
    pub has_template_required: bool,

    // The request.
    /// The `method` in upper case, if it is a single string.
    pub method: Option<String>,
    /// The methods in upper case, from a list under `method` or else from `targetHints.allow`.
    pub allow: Vec<String>,
    /// `hrefSchema`, whose properties describe the variables of `href`.
    pub href_schema: Option<SchemaId>,
    /// An object schema made from the link's own `properties`.
    pub query: Option<SchemaId>,
    /// Draft-04's `schema`, which describes the query or the body, depending on the method.
    pub schema: Option<SchemaId>,
    /// `submissionSchema`, the later drafts' keyword for the body.
    pub submission_schema: Option<SchemaId>,
    /// Whether the link has a `submissionMediaType`, which says that it takes a submission.
    pub has_submission_media_type: bool,
    /// The names of the inputs that the link's own `required` lists.
    pub required: Vec<&'a str>,
    /// json-schema-docs-generator's `schema_example_data`: what the example request sends.
    pub request_example: Option<&'a Node>,
    /// `submissionMediaType` or `encType`, in any of their spellings.
    pub request_media_type: Option<&'a str>,
    /// The request headers of the owner, then those of the link.
    pub headers: HeaderSpecs<'a>,
    /// An object schema whose properties are the cookies of the request.
    pub cookies: Option<SchemaId>,
    /// The body in each media type, where each has its own schema. A link with these has no
    /// `schema` or `submission_schema`.
    pub bodies: Vec<BodySpec<'a>>,
    /// The request is also valid without any of the `bodies`.
    pub is_body_optional: bool,

    // The response.
    /// `targetSchema`, which describes the body of a successful response.
    pub target_schema: Option<SchemaId>,
    /// `jobSchema`, which describes the result of the job that the request starts.
    pub job_schema: Option<SchemaId>,
    /// `targetMediaType`, `mediaType`, or the `content-type` in `targetHints`.
    pub response_media_type: Option<&'a str>,
    /// The response headers in `targetHints`, each with its values joined by commas.
    pub header_hints: Vec<(&'a str, String)>,
    /// The status line and headers of prmd's `response_example`.
    pub response_head: Option<&'a str>,
    /// The body of prmd's `response_example`.
    pub response_body: Option<&'a Node>,
    pub responses: Vec<ResponseSpec<'a>>,
    pub code_samples: Vec<CodeSample<'a>>,
}

/// The step from a value to one inside it.
#[derive(Clone, Copy, Debug)]
pub enum ValueStep<'a> {
    Property(&'a str),
    /// A property without a fixed name, as under `patternProperties`.
    AnyProperty,
    Item,
}

/// The file and the JSON Pointer of an entry of `links`, or of an operation. No two links that
/// are read from OpenAPI have the same source.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct LinkSource<'a> {
    pub file: &'a str,
    pub pointer: String,
}

impl<'a> Link<'a> {
    /// Returns a link of `owner` that says nothing yet.
    pub(in crate::schema) fn blank(
        place: SourcePlace<'a>,
        source: LinkSource<'a>,
        owner: SchemaId,
    ) -> Self {
        Self {
            place,
            source,
            owner,
            title: None,
            description: None,
            operation_id: None,
            external_docs: None,
            callback: None,
            webhook_name: None,
            written_href: "",
            path_descriptions: Vec::new(),
            security: None,
            target_media_type: None,
            anchor: None,
            method: None,
            href_schema: None,
            query: None,
            schema: None,
            submission_schema: None,
            request_example: None,
            request_media_type: None,
            cookies: None,
            target_schema: None,
            job_schema: None,
            response_media_type: None,
            response_head: None,
            response_body: None,
            rels: Vec::new(),
            tags: Vec::new(),
            servers: Vec::new(),
            bases: Vec::new(),
            context: Vec::new(),
            context_path: Vec::new(),
            template_pointers: Vec::new(),
            template_required: Vec::new(),
            allow: Vec::new(),
            required: Vec::new(),
            bodies: Vec::new(),
            header_hints: Vec::new(),
            responses: Vec::new(),
            code_samples: Vec::new(),
            is_explicit: false,
            is_webhook: false,
            is_anchor_a_pointer: false,
            has_template_required: false,
            has_submission_media_type: false,
            is_body_optional: false,
            branch_count: 0,
            marks: Marks::default(),
            href: HrefTemplate::default(),
            headers: HeaderSpecs::default(),
        }
    }

    pub fn href_location(&self) -> Location {
        self.place.location_of("href")
    }

    /// Returns the names of the variables in the bases and the `href`.
    pub fn variable_names(&self) -> impl Iterator<Item = &str> {
        self.bases
            .iter()
            .chain([&self.href])
            .flat_map(HrefTemplate::variables)
            .map(|variable| variable.name.as_str())
    }

    /// Returns each of the values that `targetHints` gives for the header `name`.
    pub fn hinted_values(&self, name: &str) -> impl Iterator<Item = &str> {
        self.header_hints
            .iter()
            .filter(move |(known, _)| known.eq_ignore_ascii_case(name))
            .flat_map(|(_, values)| values.split(','))
            .map(str::trim)
            .filter(|value| !value.is_empty())
    }

    /// Whether the link says that data can be submitted to it, which implies a POST.
    pub fn takes_a_submission(&self, graph: SchemaGraph) -> bool {
        match self.submission_schema {
            Some(id) => !graph.merge(&[id]).is_never(),
            None => self.has_submission_media_type,
        }
    }

    /// Returns the schema of the value that the link is on. A choice that holds the link says more
    /// about that value than the schema around it does.
    pub fn instance_schema(&self, graph: SchemaGraph) -> SchemaId {
        if self.branch_count > 0 && graph.merge(&[self.owner]).has_content() {
            return self.owner;
        }
        self.context.last().copied().unwrap_or(self.owner)
    }

    /// Whether the link has any of the `wanted` relations, in any letter case.
    pub fn has_rel(&self, wanted: &[&str]) -> bool {
        self.rels
            .iter()
            .any(|rel| wanted.iter().any(|wanted| rel.eq_ignore_ascii_case(wanted)))
    }
}

/// The request headers and the responses that the configuration gives to every endpoint.
#[derive(Debug, Default)]
pub struct CommonSpecs<'a> {
    pub headers: HeaderSpecs<'a>,
    pub responses: Vec<ResponseSpec<'a>>,
}

/// The headers of a request or response, in the two ways in which authors give them.
#[derive(Clone, Debug, Default)]
pub struct HeaderSpecs<'a> {
    /// Schemas whose properties are headers.
    pub schemas: Vec<SchemaId>,
    /// Single headers, by name.
    pub named: Vec<(&'a str, HeaderSpec<'a>)>,
    /// The configured headers that this request does not show, because they are private here.
    pub withheld: Vec<&'a str>,
}

/// What the author gives for one named header.
#[derive(Clone, Copy, Debug)]
pub enum HeaderSpec<'a> {
    Value(&'a Node),
    Schema(SchemaId),
}

/// One entry of `responses`.
#[derive(Clone, Debug)]
pub struct ResponseSpec<'a> {
    pub place: SourcePlace<'a>,
    /// Three digits, a range such as `4XX`, or `default`.
    pub status: String,
    pub description: Option<&'a str>,
    pub media_type: Option<&'a str>,
    pub schema: Option<SchemaId>,
    pub examples: Vec<SchemaExample<'a>>,
    /// The body in each media type after the first, which the three fields above describe.
    pub other_contents: Vec<ResponseContent<'a>>,
    pub headers: HeaderSpecs<'a>,
    pub follow_ups: Vec<FollowUpSpec<'a>>,
}

impl<'a> ResponseSpec<'a> {
    /// Returns a response that has nothing but its status.
    pub(in crate::schema) fn blank(place: SourcePlace<'a>, status: String) -> Self {
        Self {
            place,
            status,
            description: None,
            media_type: None,
            schema: None,
            examples: Vec::new(),
            other_contents: Vec::new(),
            headers: HeaderSpecs::default(),
            follow_ups: Vec::new(),
        }
    }
}
