//! Compares the responses of an endpoint.

use std::sync::Arc;

use super::change::{EndpointPart, Level};
use super::endpoint_pair::EndpointPair;
use super::media_types::media_type_change;
use super::parameters::ComparedParameter;
use super::values::{CompareMode, Revision, Side};
use crate::diagnostic::Code;
use crate::model::{FollowUp, Response, ResponseBody, Status};
use crate::schema::{ArrayRules, Types};
use crate::util::media_type;
use crate::util::text::code_span;

impl<'a> EndpointPair<'_, 'a> {
    /// Compares the responses by status.
    pub fn compare_responses(&mut self) {
        let old_responses = &self.old.responses;
        let new_responses = &self.new.responses;

        for (position, old) in old_responses.iter().enumerate() {
            if let Some(new) = find_status(new_responses, &old.status) {
                self.compare_response(old, new);
                continue;
            }

            // A client waits for its success. An error that is no longer listed cannot harm it.
            let is_usual = position == 0 && self.old.has_success;
            let is_success = is_usual || old.status.to_string().starts_with('2');
            self.report_removed_response(old, Level::breaking_if(is_success));

            // If the usual success has only changed its status, its headers and its body are still compared.
            if is_usual
                && let Some(successor) = self.new.success()
                && find_status(old_responses, &successor.status).is_none()
            {
                self.compare_response(old, successor);
            }
        }

        for new in new_responses {
            if find_status(old_responses, &new.status).is_none() {
                let part = EndpointPart::Response(new.status.to_string());
                self.report(Level::Info, Code::StatusAdded, part, "is new");
            }
        }

        match (&self.old.job_result, &self.new.job_result) {
            (Some(old), Some(new)) => self.compare_response(old, new),
            (Some(old), None) => self.report_removed_response(old, Level::Breaking),
            (None, _) => {}
        }
    }

    fn report_removed_response(&mut self, response: &Response, level: Level) {
        let part = EndpointPart::Response(response.status.to_string());
        self.report(level, Code::StatusRemoved, part, "is gone");
    }

    fn compare_response(&mut self, old: &'a Response, new: &'a Response) {
        let mode = self.response_mode();
        let status = new.status.to_string();

        let header_part = |_| EndpointPart::ResponseHeader(status.clone());
        self.compare_parameter_lists(&headers_of(old), &headers_of(new), header_part, mode);

        let part = EndpointPart::Response(status);
        self.compare_follow_ups(&part, &old.follow_ups, &new.follow_ups);

        let has_several = !old.other_contents.is_empty() || !new.other_contents.is_empty();
        if has_several && old.media_type.is_some() && new.media_type.is_some() {
            self.compare_each_content(&part, old, new);
        } else {
            self.compare_content(part, old, new);
        }
    }

    /// Compares two responses that offer a choice of media types. A client asks for one of them.
    fn compare_each_content(&mut self, part: &EndpointPart, old: &'a Response, new: &'a Response) {
        for old_content in old.contents() {
            if let Some(new_content) = find_content(new, old_content) {
                self.compare_content(part.clone(), old_content, new_content);
                continue;
            }
            let is_error = old.status.to_string().starts_with(['4', '5']);
            let level = if is_error {
                Level::Unsure
            } else {
                Level::Breaking
            };
            let statement = format!(
                "no longer has the media type {}",
                code_span(media_type_of(old_content))
            );
            self.report(level, Code::MediaTypeChanged, part.clone(), statement);
        }

        for new_content in new.contents() {
            if find_exact_content(old, new_content).is_none() {
                let statement = format!(
                    "now also has the media type {}",
                    code_span(media_type_of(new_content))
                );
                self.report(Level::Info, Code::MediaTypeChanged, part.clone(), statement);
            }
        }
    }

    /// Reports the links of a response that have changed. A link is only advice, so none breaks a client.
    fn compare_follow_ups(&mut self, part: &EndpointPart, old: &[FollowUp], new: &[FollowUp]) {
        let mut statements = Vec::new();
        for old_link in old {
            let name = code_span(&old_link.name);
            match new.iter().find(|link| link.name == old_link.name) {
                None => statements.push(format!("no longer has the link {name}")),
                Some(new_link) if !has_same_values(old_link, new_link) => {
                    statements.push(format!("now passes other values in the link {name}"));
                }
                Some(_) => {}
            }
        }
        for new_link in new {
            if old.iter().all(|link| link.name != new_link.name) {
                statements.push(format!("now has the link {}", code_span(&new_link.name)));
            }
        }

        for statement in statements {
            self.report(Level::Info, Code::LinkChanged, part.clone(), statement);
        }
    }

    /// Compares the media type and the body of two responses.
    fn compare_content(&mut self, part: EndpointPart, old: &'a Response, new: &'a Response) {
        let mode = self.response_mode();
        if let Some(old_type) = &old.media_type
            && let Some(new_type) = &new.media_type
        {
            self.compare_media_types(part.clone(), old_type, new_type, mode);
        }

        let is_xml = has_xml_body(old) && has_xml_body(new);
        match (described_body(old), described_body(new)) {
            (Some(old), Some(new)) => self.compare_response_bodies(part, old, new, is_xml),
            (Some(_), None) => {
                let level = Level::breaking_if(mode == CompareMode::Response);
                self.report(level, Code::BodyRemoved, part, "no longer describes a body");
            }
            (None, Some(_)) => {
                self.report(Level::Info, Code::BodyAdded, part, "now describes a body");
            }
            (None, None) => {}
        }
    }

    fn compare_response_bodies(
        &mut self,
        part: EndpointPart,
        old: &ResponseBody,
        new: &ResponseBody,
        is_xml: bool,
    ) {
        let mut old_side = self.old_side(&old.schemas);
        let mut new_side = self.new_side(&new.schemas);

        // One API implies a list, and has the schemas of an item. The other may spell out the same list as an array.
        if old.is_list != new.is_list {
            let spelled_out = if old.is_list {
                &mut new_side
            } else {
                &mut old_side
            };
            let list = self.merge(spelled_out);
            if list.arrays().any(has_more_than_items) {
                self.report_list_rules(spelled_out, part.clone());
            }

            if list.likely_types() != Types::ARRAY {
                let statement = if new.is_list {
                    "is now a list"
                } else {
                    "is no longer a list"
                };
                self.report(Level::Breaking, Code::TypeChanged, part, statement);
                return;
            }
            spelled_out.ids = list.items();
        }

        self.compare_body_schemas(part, old_side, new_side, self.response_mode(), is_xml);
    }

    /// Reports that the list which is `spelled_out` has rules, such as `maxItems`, that an implied list cannot have.
    fn report_list_rules(&mut self, spelled_out: &Side, part: EndpointPart) {
        let (level, statement) = match spelled_out.revision {
            Revision::Old => (Level::Breaking, "no longer has rules on its list"),
            Revision::New => (Level::Info, "now has rules on its list"),
        };
        self.report(level, Code::ConditionChanged, part, statement);
    }
}

fn find_status<'r>(responses: &'r [Arc<Response>], status: &Status) -> Option<&'r Response> {
    responses
        .iter()
        .find(|response| response.status == *status)
        .map(Arc::as_ref)
}

fn media_type_of(content: &Response) -> &str {
    content.media_type.as_deref().unwrap_or_default()
}

fn find_exact_content<'r>(response: &'r Response, wanted: &Response) -> Option<&'r Response> {
    let mut contents = response.contents();
    contents
        .find(|content| media_type_change(media_type_of(content), media_type_of(wanted)).is_none())
}

/// Returns the content of `response` with the media type of `wanted`, or else one that this type covers.
fn find_content<'r>(response: &'r Response, wanted: &Response) -> Option<&'r Response> {
    if let Some(exact) = find_exact_content(response, wanted) {
        return Some(exact);
    }
    let mut contents = response.contents();
    contents.find(|content| media_type::covers(media_type_of(wanted), media_type_of(content)))
}

fn has_same_values(old: &FollowUp, new: &FollowUp) -> bool {
    old.values.len() == new.values.len()
        && old.values.iter().all(|wanted| {
            let mut values = new.values.iter();
            values.any(|value| value.name == wanted.name && value.value == wanted.value)
        })
}

fn headers_of(response: &Response) -> Vec<ComparedParameter<'_>> {
    response
        .headers
        .iter()
        .map(ComparedParameter::from_response_header)
        .collect()
}

/// Returns the body of `response` if it has a schema. An example alone promises nothing.
fn described_body(response: &Response) -> Option<&ResponseBody> {
    let body = response.body.as_ref();
    body.filter(|body| !body.schemas.is_empty())
}

fn has_xml_body(response: &Response) -> bool {
    let media_types = response.media_type.as_deref().unwrap_or_default();
    media_types.split(',').any(media_type::is_xml)
}

fn has_more_than_items(rules: &ArrayRules) -> bool {
    let only_items = ArrayRules {
        items: rules.items,
        ..ArrayRules::default()
    };
    *rules != only_items
}
