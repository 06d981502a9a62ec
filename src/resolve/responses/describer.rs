//! Turns outlines into whole responses, with their fields, headers and examples.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::examples::{body_text, example_lists, plain_json};
use super::explicit::{first_outline, listed_success, other_outline};
use super::follow_ups::follow_ups;
use super::outline::ResponseOutline;
use super::success::only_redirect;
use crate::example::Audience;
use crate::model::{
    CallDirection, Definition, Field, LinkedDefinitions, Note, OVERVIEW_PAGE, Operation,
    ParameterPlace, Response, ResponseBody, Status, TitledLink, href,
};
use crate::resolve::catalog::PlannedEndpoint;
use crate::resolve::context::Context;
use crate::resolve::field_cache::StandaloneField;
use crate::resolve::fields::{
    FieldDescriber, anchor_step, array_notes, item_notes, own_description,
};
use crate::resolve::value_type::ValueType;
use crate::schema::{Link, ResponseSpec, SchemaExample, SchemaId, SchemaIds};
use crate::util::media_type::JSON;
use crate::util::text::{UniqueNames, slug};

/// A body with no more fields than this lists them wherever it occurs. A longer one lists them
/// only at its first use in a section.
const MAX_REPEATED_FIELDS: usize = 6;
const FIRST_ERROR_STATUS: u16 = 400;

/// Describes the responses of one section.
pub struct ResponseDescriber<'a> {
    context: &'a Context<'a>,
    fields: &'a FieldDescriber<'a>,
    /// The responses that any endpoint may give.
    common: &'a [Arc<Response>],
    /// The definitions so far that are too long to repeat.
    long_definitions: FxHashMap<SchemaId, LongDefinition>,
    /// The page of the endpoint whose responses are being described.
    page: String,
}

/// A definition that later responses refer to, and the page that shows it.
struct LongDefinition {
    definition: Arc<Definition>,
    page: String,
}

/// The fields of a response's body, or a link to the place that lists them.
#[derive(Default)]
struct ResponseFields {
    definition: Option<Arc<Definition>>,
    /// The id of an earlier response that lists the same fields.
    same_as: Option<String>,
    /// The URL of that response, if it is on another page.
    same_as_href: Option<String>,
    /// The resource that the body is, or is an array of.
    resource: Option<TitledLink>,
    /// What an array says of its items, where those are described elsewhere.
    notes: Vec<Note>,
}

impl<'a> ResponseDescriber<'a> {
    pub fn new(
        context: &'a Context<'a>,
        fields: &'a FieldDescriber<'a>,
        common: &'a [Arc<Response>],
    ) -> Self {
        Self {
            context,
            fields,
            common,
            long_definitions: FxHashMap::default(),
            page: String::new(),
        }
    }

    /// Describes the responses in the configuration, which the overview page lists.
    pub fn common_responses(&mut self) -> Vec<Arc<Response>> {
        let mut responses = Vec::new();
        for spec in &self.context.project.schemas.common.responses {
            let mut response = self.listed_response(spec, "_response");
            response.shared = Some(href(OVERVIEW_PAGE, &response.id));
            responses.push(Arc::new(response));
        }
        responses.sort_by_key(|response| response.status.to_string());
        responses
    }

    /// Returns the success of an endpoint, and then its other responses by status. For each status
    /// the link's response wins over the resource's, and that over the configuration's.
    pub fn endpoint_responses(
        &mut self,
        planned: &PlannedEndpoint<'a>,
        success: Option<ResponseOutline<'a>>,
        operation: &Operation,
    ) -> Vec<Arc<Response>> {
        self.turn_to_page(&planned.page);

        let mut responses = Vec::new();
        if let Some(outline) = success {
            responses.push(Arc::new(self.success_response(planned, outline)));
        }
        let success_count = responses.len();

        let mut specs: Vec<_> = planned.link.responses.iter().collect();
        if let Some(entry) = self.context.entry {
            specs.extend(
                entry
                    .resource
                    .responses
                    .iter()
                    .filter(|spec| can_answer(spec, operation)),
            );
        }
        for spec in specs {
            if has_status(&responses, &status_of(spec)) {
                continue;
            }
            let response = if planned.link.is_explicit {
                let outline = first_outline(self.context, planned, spec);
                self.explicit_response(planned, spec, outline)
            } else {
                self.listed_response(spec, &planned.id)
            };
            responses.push(Arc::new(response));
        }

        if operation.direction == CallDirection::Call {
            for common in self.common {
                let is_ruled_out =
                    common.status == Status::Code(401) && needs_no_credentials(operation);
                if !is_ruled_out && !has_status(&responses, &common.status) {
                    responses.push(Arc::clone(common));
                }
            }
        }

        responses[success_count..].sort_by_key(|response| response.status.to_string());
        responses
    }

    /// Notes that the next responses are on `page`. A user's template may take `same_as` for an
    /// anchor on the same page, so for such templates each page lists its own fields.
    fn turn_to_page(&mut self, page: &str) {
        if self.page == page {
            return;
        }
        self.page = page.to_owned();
        if self.context.project.linked == LinkedDefinitions::Repeated {
            self.long_definitions.clear();
        }
    }

    /// Describes the result of the job that the link starts, if it starts one.
    pub fn job_result(&mut self, planned: &PlannedEndpoint<'a>) -> Option<Response> {
        let schema = planned.link.job_schema?;
        if self.context.graph.get(schema).is_withheld() {
            return None;
        }

        // The anchor ends in `job`, and the page shows a label in place of a status.
        let outline = ResponseOutline::of_job(self.context, schema);
        let mut response = self.response(
            &planned.id,
            Status::Range("job".to_owned()),
            outline,
            None,
            &[],
        );
        response.status = Status::Range(self.context.labels.get("job_result").to_owned());
        Some(response)
    }

    fn success_response(
        &mut self,
        planned: &PlannedEndpoint<'a>,
        outline: ResponseOutline<'a>,
    ) -> Response {
        let link = planned.link;
        if link.is_explicit
            && let Some(spec) = listed_success(link)
        {
            return self.explicit_response(planned, spec, outline);
        }

        let status = match only_redirect(link) {
            Some(redirect) => status_of(redirect),
            None => Status::Code(outline.status),
        };
        let spec = link.responses.iter().find(|spec| status_of(spec) == status);

        let mut own_examples = Vec::new();
        if let Some(body) = link.response_body {
            own_examples.push(SchemaExample::unnamed(body));
        }
        if let Some(spec) = spec {
            own_examples.extend_from_slice(&spec.examples);
        }

        let mut success = self.response(&planned.id, status, outline, spec, &own_examples);
        self.add_link_headers(&mut success, link);
        success
    }

    /// Describes a response of a link that states it in full. `outline` is of its first media type.
    fn explicit_response(
        &mut self,
        planned: &PlannedEndpoint<'a>,
        spec: &'a ResponseSpec<'a>,
        outline: ResponseOutline<'a>,
    ) -> Response {
        let status = status_of(spec);
        let mut response = self.response(&planned.id, status, outline, Some(spec), &spec.examples);
        response.other_contents = self.other_contents(planned, spec, &response);
        response.follow_ups = follow_ups(self.context, spec);
        response
    }

    /// Describes the body of `spec` in each media type after that of `first`.
    fn other_contents(
        &mut self,
        planned: &PlannedEndpoint<'a>,
        spec: &ResponseSpec<'a>,
        first: &Response,
    ) -> Vec<Response> {
        let mut contents = Vec::new();
        let mut anchors = UniqueNames::default();
        let mut shown_examples = FxHashSet::from_iter([first.example.clone()]);

        for content in &spec.other_contents {
            let outline = other_outline(self.context, planned, spec, content, first);
            let is_error = outline.status >= FIRST_ERROR_STATUS;
            let step = anchors.claim(&slug(content.media_type), "-");
            let owner_id = format!("{}--as-{step}", planned.id);
            let status = status_of(spec);
            let mut other = self.response(&owner_id, status, outline, None, &content.examples);

            if other.repeats_fields {
                other.body_description = None;
            }
            // A made-up error in a second syntax is not worth a tab of its own.
            let is_needless = is_error && other.repeats_fields && content.examples.is_empty();
            let is_new = shown_examples.insert(other.example.clone());
            other.repeats_example = is_needless || (!is_new && other.all_examples.is_empty());
            contents.push(other);
        }
        contents
    }

    fn listed_response(&mut self, spec: &ResponseSpec<'a>, owner_id: &str) -> Response {
        let outline = ResponseOutline::of_listed(self.context, spec);
        self.response(
            owner_id,
            status_of(spec),
            outline,
            Some(spec),
            &spec.examples,
        )
    }

    /// Describes one response. Its anchor starts with `owner_id`, and `spec` is its entry in
    /// `responses` if it has one.
    fn response(
        &mut self,
        owner_id: &str,
        status: Status,
        outline: ResponseOutline<'a>,
        spec: Option<&ResponseSpec<'a>>,
        own_examples: &[SchemaExample<'a>],
    ) -> Response {
        let context = self.context;
        let id = format!("{owner_id}--{}", status.to_string().to_lowercase());
        let value_type = ValueType::new(context.graph, &outline.schemas);
        let has_body = !outline.schemas.is_empty() || outline.example.is_some();
        let media_type = match outline.media_type {
            None if has_body => Some(JSON),
            stated => stated,
        };

        let body_fields = if outline.repeats_fields {
            ResponseFields::default()
        } else {
            self.body_fields(&outline, &value_type, &id)
        };
        let example = body_text(context, &outline, media_type);
        let examples = example_lists(context, &outline, media_type, own_examples);
        let headers = match spec {
            Some(spec) => self.listed_headers(spec, &id),
            None => Vec::new(),
        };

        let description = spec.and_then(|spec| spec.description);
        let body_description =
            own_description(context, &value_type.merged).filter(|text| Some(*text) != description);
        let reason = match status {
            Status::Code(code) => context.labels.status(code),
            Status::Range(_) => "",
        };
        let list = outline.is_list || value_type.items().is_some();
        let body = ResponseBody {
            json: plain_json(context, &outline),
            schemas: outline.schemas,
            is_list: outline.is_list,
            value: outline.example.map(|example| example.value),
        };

        Response {
            id,
            status,
            reason: reason.to_owned(),
            media_type: media_type.map(str::to_owned),
            description: description.map(str::to_owned),
            headers,
            example,
            all_examples: examples.all,
            other_examples: examples.others,
            body_description: body_description.map(str::to_owned),
            notes: body_fields.notes,
            definition: body_fields.definition,
            same_as: body_fields.same_as,
            same_as_href: body_fields.same_as_href,
            resource: body_fields.resource,
            list,
            shared: None,
            other_contents: Vec::new(),
            repeats_fields: outline.repeats_fields,
            repeats_example: false,
            follow_ups: Vec::new(),
            body: if has_body { Some(body) } else { None },
        }
    }

    /// Describes the fields of a body, or links to the resource or the response that lists them.
    fn body_fields(
        &mut self,
        outline: &ResponseOutline,
        value_type: &ValueType<'a>,
        id: &str,
    ) -> ResponseFields {
        let graph = self.context.graph;
        let catalog = self.context.project.catalog;
        let items = value_type.items();

        if let Some(items) = &items
            && let Some(section) = catalog.section_of(graph, &items.schemas)
        {
            let mut fields = self.resource_fields(section);
            fields.notes = item_notes(self.context, value_type);
            return fields;
        }
        if let Some(section) = catalog.section_of(graph, &value_type.schemas) {
            return self.resource_fields(section);
        }

        if let Some(fields) = self.named_type_fields(outline, value_type, id) {
            return fields;
        }

        let mut fields = self.own_fields(outline, id);
        if fields.same_as.is_some() {
            fields.notes = item_notes(self.context, value_type);
        }
        fields
    }

    /// The fields of a body that is a named type or an array of one. Returns `None` for any other.
    fn named_type_fields(
        &mut self,
        outline: &ResponseOutline,
        value_type: &ValueType<'a>,
        id: &str,
    ) -> Option<ResponseFields> {
        let context = self.context;
        let items = value_type.items();
        let element = items.as_ref().unwrap_or(value_type);
        let named = context.project.catalog.named_types.of_value(element)?;
        // A link to the type would not say that the body may also be null.
        if !value_type.folded_choices.is_empty() {
            return None;
        }

        let mut fields = ResponseFields {
            resource: Some(named.target()),
            ..ResponseFields::default()
        };
        if items.is_some() {
            fields.notes = array_notes(context, value_type);
            fields.notes.extend(item_notes(context, value_type));
        }
        if context.project.linked == LinkedDefinitions::Repeated {
            fields.definition = self.own_fields(outline, id).definition;
        }
        Some(fields)
    }

    /// The fields of a body that is the resource of the section at position `section`.
    fn resource_fields(&self, section: usize) -> ResponseFields {
        let project = self.context.project;
        let entry = &project.catalog.entries[section];
        let mut fields = ResponseFields {
            resource: Some(entry.target()),
            ..ResponseFields::default()
        };

        if project.linked == LinkedDefinitions::Repeated {
            let definition = project.response_definitions[section].get_or_init(|| {
                self.context.run_isolated(Some(entry), |context| {
                    FieldDescriber::new(context).resource_definition(entry, Audience::Response)
                })
            });
            fields.definition = Some(Arc::clone(definition));
        }
        fields
    }

    /// The fields of a body that is no resource. A long definition is written out at its first use
    /// in a section, and later uses refer to that.
    fn own_fields(&mut self, outline: &ResponseOutline, id: &str) -> ResponseFields {
        let mut fields = ResponseFields::default();
        let Some(&schema) = outline.schemas.first() else {
            return fields;
        };

        let key = self.context.graph.first_with_content(schema);
        if let Some(earlier) = self.long_definitions.get(&key) {
            fields.same_as = Some(earlier.definition.id.clone());
            if earlier.page != self.page {
                fields.same_as_href = Some(href(&earlier.page, &earlier.definition.id));
            }
            if self.context.project.linked == LinkedDefinitions::Repeated {
                fields.definition = Some(Arc::clone(&earlier.definition));
            }
            return fields;
        }

        // The schemas of a list describe one item, which the list's example is not.
        let example = if outline.is_list {
            None
        } else {
            outline.example.as_ref()
        };
        let definition = Arc::new(
            self.fields
                .response_definition(&outline.schemas, id, example),
        );
        if is_too_long_to_repeat(&definition) {
            let long = LongDefinition {
                definition: Arc::clone(&definition),
                page: self.page.clone(),
            };
            self.long_definitions.insert(key, long);
        }
        fields.definition = Some(definition);
        fields
    }

    /// Describes the headers of an entry of `responses`.
    fn listed_headers(&self, spec: &ResponseSpec, response_id: &str) -> Vec<Field> {
        let mut headers = self
            .fields
            .header_parameters(&spec.headers, response_id)
            .fields;
        for header in &mut headers {
            header.is_always_present = header.required;
        }
        headers
    }

    /// Adds the headers of the link's example response, and those that `targetHints` gives.
    fn add_link_headers(&self, success: &mut Response, link: &Link) {
        let hints = link
            .header_hints
            .iter()
            .map(|(name, value)| (*name, value.as_str()));
        for (name, value) in link.example_headers().chain(hints) {
            let id = format!("{}--header.{}", success.id, anchor_step(name));
            let mut known = success.headers.iter();
            if known.any(|known| known.id == id || known.name.eq_ignore_ascii_case(name)) {
                continue;
            }
            let header = StandaloneField {
                name: name.to_owned(),
                place: ParameterPlace::Header,
                schemas: SchemaIds::new(),
                required: false,
            };
            success
                .headers
                .push(self.fields.standalone_field(header, &id, &value.into()));
        }
    }
}

fn status_of(spec: &ResponseSpec) -> Status {
    match spec.status.parse() {
        Ok(code) => Status::Code(code),
        Err(_) => Status::Range(spec.status.clone()),
    }
}

fn has_status(responses: &[Arc<Response>], status: &Status) -> bool {
    responses.iter().any(|response| response.status == *status)
}

/// Whether a response that the whole resource lists can be a response to `operation`.
fn can_answer(spec: &ResponseSpec, operation: &Operation) -> bool {
    if operation.direction != CallDirection::Call {
        return false;
    }
    match spec.status.as_str() {
        // A URL that names no instance cannot name one that is missing.
        "404" | "410" => operation.parameters.iter().any(|parameter| {
            parameter.place == ParameterPlace::Path
                || (parameter.place == ParameterPlace::Query && parameter.required)
        }),
        "401" => !needs_no_credentials(operation),
        _ => true,
    }
}

fn needs_no_credentials(operation: &Operation) -> bool {
    operation.security.as_ref().is_some_and(Vec::is_empty)
}

/// Counts the choices of a definition and the first two levels of its fields against the limit.
fn is_too_long_to_repeat(definition: &Definition) -> bool {
    let nested_count: usize = definition
        .properties
        .iter()
        .map(|field| field.fields.len())
        .sum();
    definition.properties.len() + nested_count + definition.objects.len() > MAX_REPEATED_FIELDS
}
