//! The success that a link gives, and the other responses that it, its resource or the whole API lists.
//! [`Responses`] is the way in.

mod answers;
mod examples;
mod outline;

use std::sync::Arc;

pub use answers::answer;
use examples::{body_text, named_examples};
use outline::Outline;
use rustc_hash::FxHashMap;

use super::catalog::Planned;
use super::context::Context;
use super::fields::{Fields, Lone, anchor_step, item_notes, own_description};
use super::value_type::ValueType;
use crate::example::Audience;
use crate::model::{
    Body, Definition, Direction, Field, Linked, OVERVIEW_PAGE, Operation, Parameter, Place,
    Response, Status, href,
};
use crate::schema::{Example, Link, ResponseSpec, SchemaId, SchemaIds};
use crate::util::media_type::JSON;

/// A response with no more fields than this lists them wherever it occurs.
const REPEATED_FIELDS: usize = 6;

fn status_of(spec: &ResponseSpec) -> Status {
    spec.status
        .parse()
        .map_or_else(|_| Status::Range(spec.status.clone()), Status::Code)
}

/// Whether a response that the whole resource lists can be that of `operation`.
fn can_answer(spec: &ResponseSpec, operation: &Operation) -> bool {
    // A URL that names no instance cannot name one that is missing.
    let names_an_instance =
        |one: &Parameter| one.place == Place::Path || (one.place == Place::Query && one.required);
    let is_about_an_instance = matches!(spec.status.as_str(), "404" | "410");
    operation.direction == Direction::Call
        && (!is_about_an_instance || operation.parameters.iter().any(names_an_instance))
}

/// The headers of prmd's example, and those that `targetHints` gives.
fn add_foretold_headers(success: &mut Response, fields: &Fields, link: &Link) {
    let head = link
        .response_head
        .into_iter()
        .flat_map(str::lines)
        .filter_map(|line| line.split_once(": "));
    for (name, value) in head.chain(
        link.hints
            .iter()
            .map(|(name, value)| (*name, value.as_str())),
    ) {
        let id = format!("{}--header.{}", success.id, anchor_step(name));
        if success.headers.iter().all(|known| known.id != id) {
            let lone = Lone {
                name: name.to_owned(),
                place: Place::Header,
                schemas: SchemaIds::new(),
                required: false,
            };
            success
                .headers
                .push(fields.lone_field(lone, &id, &value.into()));
        }
    }
}

/// Describes the responses of one section.
pub struct Responses<'a> {
    context: &'a Context<'a>,
    /// Those that any endpoint may give.
    common: &'a [Arc<Response>],
    /// The long definitions so far.
    described: FxHashMap<SchemaId, Arc<Definition>>,
}

impl<'a> Responses<'a> {
    pub fn new(context: &'a Context<'a>, common: &'a [Arc<Response>]) -> Self {
        Self {
            context,
            common,
            described: FxHashMap::default(),
        }
    }

    /// What is known of an endpoint's success before its request is.
    pub fn success(&self, planned: &Planned<'a>) -> Outline<'a> {
        outline::of_success(self.context, planned)
    }

    /// The responses of the configuration.
    pub fn common(&mut self, fields: &Fields) -> Vec<Arc<Response>> {
        let specs = &self.context.project.schemas.common.responses;
        let mut responses: Vec<_> = specs
            .iter()
            .map(|spec| self.listed_response(fields, spec, "_response"))
            .collect();
        responses.sort_by_key(|response| response.status.to_string());
        responses
            .into_iter()
            .map(|response| {
                Arc::new(Response {
                    shared: Some(href(OVERVIEW_PAGE, &response.id)),
                    ..response
                })
            })
            .collect()
    }

    /// The success first, then the others by status.
    pub fn of_endpoint(
        &mut self,
        fields: &Fields,
        planned: &Planned<'a>,
        outline: Outline<'a>,
        operation: &Operation,
    ) -> Vec<Arc<Response>> {
        let mut responses = vec![Arc::new(self.success_response(fields, planned, outline))];
        let is_new = |known: &[Arc<Response>], status: &Status| {
            known.iter().all(|known| known.status != *status)
        };
        let of_resource = self
            .context
            .entry
            .into_iter()
            .flat_map(|entry| &entry.resource.responses);
        for spec in planned
            .link
            .responses
            .iter()
            .chain(of_resource.filter(|spec| can_answer(spec, operation)))
        {
            if is_new(&responses, &status_of(spec)) {
                responses.push(Arc::new(self.listed_response(fields, spec, &planned.id)));
            }
        }
        for common in self
            .common
            .iter()
            .filter(|_| operation.direction == Direction::Call)
        {
            if is_new(&responses, &common.status) {
                responses.push(Arc::clone(common));
            }
        }
        responses[1..].sort_by_key(|response| response.status.to_string());
        responses
    }

    fn success_response(
        &mut self,
        fields: &Fields,
        planned: &Planned<'a>,
        outline: Outline<'a>,
    ) -> Response {
        let (link, status) = (planned.link, Status::Code(outline.status));
        let spec = link.responses.iter().find(|spec| status_of(spec) == status);
        let listed = spec
            .into_iter()
            .flat_map(|spec| spec.examples.iter().copied());
        let written: Vec<_> = link
            .response_body
            .map(Example::unnamed)
            .into_iter()
            .chain(listed)
            .collect();
        let mut success = self.response(fields, &planned.id, status, outline, spec, &written);
        add_foretold_headers(&mut success, fields, link);
        success
    }

    /// What the job that the link starts will give. Its label stands where a status would.
    pub fn job_result(&mut self, fields: &Fields, planned: &Planned<'a>) -> Option<Response> {
        let schema = planned
            .link
            .job_schema
            .filter(|id| !self.context.graph.get(*id).is_withheld())?;
        let outline = outline::of_job(self.context, schema);
        let response = self.response(
            fields,
            &planned.id,
            Status::Range("job".to_owned()),
            outline,
            None,
            &[],
        );
        Some(Response {
            status: Status::Range(self.context.labels.get("job_result").to_owned()),
            ..response
        })
    }

    fn listed_response(
        &mut self,
        fields: &Fields,
        spec: &ResponseSpec<'a>,
        owner: &str,
    ) -> Response {
        let outline = outline::of_listed(self.context, spec);
        self.response(
            fields,
            owner,
            status_of(spec),
            outline,
            Some(spec),
            &spec.examples,
        )
    }

    /// A section's definition as a response has it, if responses repeat it.
    fn resource_as_response(&self, section: usize) -> Option<Arc<Definition>> {
        let project = self.context.project;
        let entry = &project.catalog.entries[section];
        let describe =
            |context: &Context| Fields::new(context).resource_definition(entry, Audience::Response);
        let make = || self.context.apart(Some(entry), describe);
        (project.linked == Linked::Repeated)
            .then(|| Arc::clone(project.as_responses[section].get_or_init(make)))
    }

    /// A long definition is written out at its first use in a section. Later uses get that one's id.
    fn response_definition(
        &mut self,
        fields: &Fields,
        outline: &Outline,
        id: &str,
    ) -> (Option<Arc<Definition>>, Option<String>) {
        let schemas = &outline.schemas;
        let Some(key) = schemas
            .first()
            .map(|root| self.context.graph.past_bare_references(*root))
        else {
            return (None, None);
        };
        if let Some(first) = self.described.get(&key) {
            return (
                (self.context.project.linked == Linked::Repeated).then(|| Arc::clone(first)),
                Some(first.id.clone()),
            );
        }
        let example = outline.example.as_ref().filter(|_| !outline.is_list);
        let definition = Arc::new(fields.response_definition(schemas, id, example));
        let inner: usize = definition
            .properties
            .iter()
            .map(|field| field.fields.len())
            .sum();
        if definition.properties.len() + definition.objects.len() + inner > REPEATED_FIELDS {
            self.described.insert(key, Arc::clone(&definition));
        }
        (Some(definition), None)
    }

    fn reason(&self, status: &Status) -> &str {
        if let Status::Code(code) = status {
            self.context.labels.status(*code)
        } else {
            ""
        }
    }

    fn response(
        &mut self,
        fields: &Fields,
        owner: &str,
        status: Status,
        outline: Outline<'a>,
        spec: Option<&ResponseSpec<'a>>,
        written: &[Example<'a>],
    ) -> Response {
        let (graph, catalog) = (self.context.graph, self.context.project.catalog);
        let id = format!("{owner}--{}", status.to_string().to_lowercase());
        let value_type = ValueType::new(graph, &outline.schemas);
        let has_body = !outline.schemas.is_empty() || outline.example.is_some();
        let media_type = outline.media_type.or(has_body.then_some(JSON));
        let items = value_type.items();
        let of_items = items
            .as_ref()
            .and_then(|items| catalog.section_of(graph, &items.schemas));
        let section = of_items.or_else(|| catalog.section_of(graph, &value_type.schemas));
        let (definition, same_as) = match section {
            Some(position) => (self.resource_as_response(position), None),
            None => self.response_definition(fields, &outline, &id),
        };
        let example = body_text(self.context, &outline, media_type);
        let (all_examples, other_examples) =
            named_examples(self.context, &outline, media_type, written);
        let description = spec.and_then(|spec| spec.description);
        let body_description = own_description(self.context, &value_type.merged)
            .filter(|text| Some(*text) != description);
        let is_a_list_of_what_is_elsewhere =
            of_items.is_some() || (same_as.is_some() && items.is_some());
        let notes = if is_a_list_of_what_is_elsewhere {
            item_notes(self.context, &value_type)
        } else {
            Vec::new()
        };
        let headers = spec
            .into_iter()
            .flat_map(|spec| fields.header_inputs(&spec.headers, &id).fields);
        Response {
            reason: self.reason(&status).to_owned(),
            status,
            media_type: media_type.map(str::to_owned),
            description: description.map(str::to_owned),
            headers: headers
                .map(|header| Field {
                    is_always_present: header.required,
                    ..header
                })
                .collect(),
            example,
            all_examples,
            other_examples,
            body_description: body_description.map(str::to_owned),
            notes,
            definition,
            same_as,
            resource: section.map(|position| catalog.entries[position].target()),
            list: outline.is_list || items.is_some(),
            shared: None,
            body: has_body.then(|| Body {
                schemas: outline.schemas,
                is_list: outline.is_list,
                value: outline.example.map(|example| example.value),
            }),
            id,
        }
    }
}
