//! The success that a link gives, and the other responses that it, its resource or the whole API lists.

use std::sync::Arc;

use serde_json::Value;

use super::catalog::Planned;
use super::media::{JSON, is_json, payload};
use super::value_type::ValueType;
use super::worker::{Example, Worker};
use super::{Linked, OVERVIEW_PAGE};
use crate::example::{Audience, has_authored_value};
use crate::model::{Body, Definition, Place, Response, Status, href};
use crate::schema::{Link, ResponseSpec, SchemaId, SchemaIds, Types};

/// A response with no more fields than this lists them wherever it occurs.
const REPEATED_FIELDS: usize = 6;
/// A section with more links than this is a hub of relations. It shows other resources only in brief.
const HUB_LINKS: usize = 20;
const BRIEF_BYTES: usize = 2_000;

/// What is known of a response before it is described.
#[derive(Default)]
pub struct Outline<'a> {
    status: u16,
    media_type: Option<&'a str>,
    pub schemas: SchemaIds,
    /// The body is a list of what `schemas` describe.
    pub is_list: bool,
    pub example: Option<Example>,
    /// The author wrote the example, as a whole.
    pub is_written: bool,
}

fn reason(status: &Status) -> &'static str {
    match status {
        Status::Code(422) => "Unprocessable Content",
        Status::Code(code) => Some(tiny_http::StatusCode(*code).default_reason_phrase())
            .filter(|phrase| *phrase != "Unknown")
            .unwrap_or(""),
        Status::Range(_) => "",
    }
}

fn status_of(spec: &ResponseSpec) -> Status {
    spec.status.parse().map_or_else(|_| Status::Range(spec.status.clone()), Status::Code)
}

impl<'a> Worker<'_, 'a> {
    pub fn common_responses(&mut self) -> Vec<Arc<Response>> {
        let specs = &self.shared.schemas.common.responses;
        let mut responses: Vec<_> = specs.iter().map(|spec| self.listed_response(spec, "_response")).collect();
        responses.sort_by_key(|response| response.status.to_string());
        responses
            .into_iter()
            .map(|response| Arc::new(Response { shared: Some(href(OVERVIEW_PAGE, &response.id)), ..response }))
            .collect()
    }

    /// The entry of the link's `responses` that is its success, or says more about it.
    fn success_spec(link: &'a Link<'a>, usual: u16) -> Option<&'a ResponseSpec<'a>> {
        let mut successes =
            link.responses.iter().filter(|spec| spec.status.starts_with('2') && !spec.status.ends_with('X'));
        let takes_its_place =
            |spec: &&ResponseSpec| link.target_schema.is_none() || (spec.schema.is_none() && spec.status != "204");
        successes.clone().find(|spec| spec.status == usual.to_string()).or_else(|| successes.find(takes_its_place))
    }

    pub fn success_outline(&mut self, planned: &Planned<'a>) -> Outline<'a> {
        let link = planned.link;
        let is_null = link.response_media_type == Some("null");
        let stated =
            link.response_head.and_then(|head| head.split_whitespace().take(2).find_map(|word| word.parse().ok()));
        let creates = link.has_rel(&["create"]) && planned.method != "GET";
        let usual = stated.unwrap_or(if is_null {
            204
        } else if link.has_rel(&["empty"]) {
            202
        } else if creates {
            201
        } else {
            200
        });
        let spec = Self::success_spec(link, usual);
        let status = spec.and_then(|spec| spec.status.parse().ok()).unwrap_or(usual);
        let media_type = spec.and_then(|spec| spec.media_type).or(link.response_media_type).filter(|_| !is_null);
        let mut outline = Outline { status, media_type, ..Outline::default() };
        if is_null || status == 204 || planned.method == "HEAD" {
            return Outline { media_type: None, ..outline };
        }
        let stated_schema = spec.and_then(|spec| spec.schema).or(link.target_schema);
        // A link on a part of a resource that says `self` means that part.
        let own = Some(link.owner).filter(|id| self.graph.merge(&[*id]).any(|schema| schema.asserts()));
        let is_index = self.entry.is_some_and(|entry| entry.resource.is_index);
        let implied = own.filter(|_| !is_index && link.has_rel(&["instances", "self", "create", "update", "destroy"]));
        outline.schemas =
            stated_schema.or(implied).into_iter().filter(|id| !self.graph.get(*id).is_withheld()).collect();
        outline.is_list = stated_schema.is_none()
            && link.has_rel(&["instances"])
            && !outline.schemas.is_empty()
            && ValueType::new(self.graph, &outline.schemas).items().is_none();
        self.add_example(&mut outline, link.response_body.or(spec.and_then(|spec| spec.example)));
        outline
    }

    fn is_far_from_a_hub(&self, schemas: &[SchemaId]) -> bool {
        let target =
            self.shared.catalog.section_of(self.graph, schemas).map(|position| &self.shared.catalog.entries[position]);
        self.entry.zip(target).is_some_and(|(own, target)| own.endpoints.len() > HUB_LINKS && own.id != target.id)
    }

    fn add_example(&mut self, outline: &mut Outline, written: Option<&crate::load::Node>) {
        let is_json = outline.media_type.is_none_or(is_json);
        outline.is_written = written.is_some();
        let Some(node) = written else {
            let is_knowable = !outline.schemas.is_empty()
                && (is_json
                    || outline.media_type.is_some_and(|media| media.contains("text/plain") || media.contains("form"))
                    || has_authored_value(self.graph, &outline.schemas));
            let mut example = is_knowable.then(|| self.example(&outline.schemas, Audience::Response)).flatten();
            if example.as_ref().is_some_and(|shown| shown.text.len() > BRIEF_BYTES)
                && self.is_far_from_a_hub(&outline.schemas)
            {
                let brief = self.examples.brief(&outline.schemas, "");
                example = brief.map(|value| self.show(self.concealed(value, &outline.schemas, Audience::Response)));
            }
            outline.example = if outline.is_list { example.map(|item| self.list_of(&item)) } else { example };
            return;
        };
        // prmd's body is the text of the response, which need not be JSON.
        let is_a_string =
            !outline.schemas.is_empty() && ValueType::new(self.graph, &outline.schemas).types() == Types::STRING;
        let is_text = |_: &&str| outline.schemas.is_empty() || (is_json && !is_a_string);
        let value = match node.as_str().filter(is_text).map(|text| (text, serde_json::from_str::<Value>(text))) {
            Some((_, Ok(parsed))) if is_json => parsed,
            Some((text, _)) => {
                outline.media_type = outline.media_type.filter(|_| !is_json).or(Some("text/plain"));

                if text.trim().is_empty() {
                    return outline.media_type = None;
                }
                Value::from(text)
            }
            None => self.graph.all.value(node),
        };
        let value = match value {
            Value::Array(items) if outline.is_list => items
                .into_iter()
                .map(|item| Arc::unwrap_or_clone(self.concealed(item.into(), &outline.schemas, Audience::Response)))
                .collect::<Value>()
                .into(),
            value => self.concealed(value.into(), &outline.schemas, Audience::Response),
        };
        outline.example = Some(self.show(value));
    }

    /// The success first, then the others by status.
    pub fn responses(&mut self, planned: &Planned<'a>, outline: Outline<'a>) -> Vec<Arc<Response>> {
        let link = planned.link;
        let spec = link.responses.iter().find(|spec| spec.status == outline.status.to_string());
        let mut success = self.response(&planned.id, Status::Code(outline.status), outline, spec);
        let head = link.response_head.into_iter().flat_map(str::lines).filter_map(|line| line.split_once(": "));
        for (name, value) in head.chain(link.hints.iter().map(|(name, value)| (*name, value.as_str()))) {
            let header = self.lone_field(
                format!("{}--header.{}", success.id, super::fields::anchor_step(name)),
                Place::Header,
                name,
                &[],
                false,
                Some(&value.into()),
            );
            if success.headers.iter().all(|known| known.id != header.id) {
                success.headers.push(header);
            }
        }
        let mut responses = vec![Arc::new(success)];
        let of_resource = self.entry.into_iter().flat_map(|entry| &entry.resource.responses);
        for spec in link.responses.iter().chain(of_resource) {
            if responses.iter().all(|known| known.status != status_of(spec)) {
                responses.push(Arc::new(self.listed_response(spec, &planned.id)));
            }
        }
        let common =
            self.shared.responses.iter().filter(|common| responses.iter().all(|known| known.status != common.status));
        responses.extend(common.cloned().collect::<Vec<_>>());
        responses[1..].sort_by_key(|response| response.status.to_string());
        responses
    }

    fn listed_response(&mut self, spec: &ResponseSpec<'a>, owner: &str) -> Response {
        let schemas = spec.schema.into_iter().filter(|id: &SchemaId| !self.graph.get(*id).is_withheld()).collect();
        let mut outline = Outline { media_type: spec.media_type, schemas, ..Outline::default() };
        self.add_example(&mut outline, spec.example);
        self.response(owner, status_of(spec), outline, Some(spec))
    }

    /// A long definition is written out at its first use in a section. Later uses get that one's id.
    fn response_definition(&mut self, schemas: &[SchemaId], id: &str) -> (Option<Arc<Definition>>, Option<String>) {
        let Some(key) = schemas.first().map(|root| self.graph.past_bare_references(*root)) else { return (None, None) };
        if let Some(first) = self.described.get(&key) {
            return ((self.shared.linked == Linked::Repeated).then(|| Arc::clone(first)), Some(first.id.clone()));
        }
        let definition = Arc::new(self.definition(schemas, id, Audience::Response));
        let inner: usize = definition.properties.iter().map(|field| field.fields.len()).sum();
        if definition.properties.len() + definition.objects.len() + inner > REPEATED_FIELDS {
            self.described.insert(key, Arc::clone(&definition));
        }
        (Some(definition), None)
    }

    fn response(
        &mut self,
        owner: &str,
        status: Status,
        outline: Outline<'a>,
        spec: Option<&ResponseSpec<'a>>,
    ) -> Response {
        let (graph, catalog) = (self.graph, self.shared.catalog);
        let id = format!("{owner}--{}", status.to_string().to_lowercase());
        let value_type = ValueType::new(graph, &outline.schemas);
        let has_body = !outline.schemas.is_empty() || outline.example.is_some();
        let media_type = outline.media_type.or(has_body.then_some(JSON));
        let of_items = value_type.items().and_then(|items| catalog.section_of(graph, &items.schemas));
        let section = of_items.or_else(|| catalog.section_of(graph, &value_type.schemas));
        let (definition, same_as) = match section {
            Some(position) => (self.resource_as_response(position), None),
            None => self.response_definition(&outline.schemas, &id),
        };
        let example =
            outline.example.as_ref().zip(media_type).and_then(|(shown, media_type)| match is_json(media_type) {
                true => Some(shown.text.clone()),
                false => payload(media_type, shown.value.clone(), &value_type.merged).text().map(Arc::from),
            });
        Response {
            reason: reason(&status),
            status,
            media_type: media_type.map(str::to_owned),
            description: spec.and_then(|spec| spec.description).map(str::to_owned),
            headers: spec.map(|spec| self.header_inputs(&spec.headers, &id).fields).unwrap_or_default(),
            example,
            definition,
            same_as,
            resource: section.map(|position| catalog.entries[position].target()),
            list: outline.is_list || value_type.items().is_some(),
            shared: None,
            body: has_body.then(|| Body {
                schemas: outline.schemas,
                is_list: outline.is_list,
                value: outline.example.map(|shown| shown.value),
            }),
            id,
        }
    }
}
