//! The body of a request, and the responses.

use serde_json::Map;

use super::change::{Level, Part};
use super::endpoint::{Compared, Pair};
use super::parameters::Named;
use super::values::{Reading, Side};
use crate::diagnostic::Code;
use crate::model::{Body, Encoding, Member, RequestBody, Response};
use crate::schema::{Direction, SchemaIds, Types, Validator};
use crate::util::media_type::covers;
use crate::util::text::code;

fn members(body: &RequestBody) -> &[Member] {
    match &body.encoding {
        Encoding::Form(members) | Encoding::Multipart(members) => members,
        _ => &[],
    }
}

impl<'a> Pair<'_, 'a> {
    pub fn request_body(&mut self) {
        let (part, reading) = (Part::RequestBody, self.reading_of_the_request());
        match (&self.old.1.operation.body, &self.new.1.operation.body) {
            (Some(old), Some(new)) => self.both_request_bodies(old, new, reading),
            (Some(_), None) => self.add(
                Level::breaking_if(reading == Reading::Response),
                Code::BodyRemoved,
                part,
                None,
                "is gone",
            ),
            (None, Some(new)) if reading == Reading::Request && !self.may_be_left_out(new) => {
                self.add(
                    Level::Breaking,
                    Code::BodyAdded,
                    part,
                    None,
                    "is new, and required",
                );
            }
            (None, Some(_)) => self.add(Level::Info, Code::BodyAdded, part, None, "is new"),
            (None, None) => {}
        }
    }

    fn may_be_left_out(&self, body: &RequestBody) -> bool {
        let mut validator = Validator::new(self.comparer.graph(&self.sides(&[], &[]).1));
        validator.direction = Some(Direction::Request);
        let takes_nothing = body.is_partial || validator.accepts(&body.schemas, &Map::new().into());
        takes_nothing && body.also_required.is_empty() && !body.schemas.is_empty()
    }

    fn both_request_bodies(
        &mut self,
        old: &'a RequestBody,
        new: &'a RequestBody,
        reading: Reading,
    ) {
        self.media_type(Part::RequestBody, &old.media_type, &new.media_type, reading);
        let (was, is) = self.sides(&old.schemas, &new.schemas);
        let form = self.comparer.graph(&was).merge(&old.schemas);
        for member in members(old) {
            let style = |member: &Member| (member.style, member.explode);
            let value = self.sides(&form.property_schemas(&member.name), &[]).0;
            let counterpart = members(new).iter().find(|other| other.name == member.name);
            self.style(
                Part::RequestBody,
                &member.name,
                &value,
                Some(style(member)),
                counterpart.map(style),
            );
        }
        let [old, new] = [(was, old), (is, new)].map(|(mut side, body)| {
            (side.also_required, side.is_partial) = (&body.also_required, body.is_partial);
            side
        });
        let changes = self.values(Compared {
            part: Part::RequestBody,
            name: None,
            old,
            new,
            reading,
            types: Types::ANY,
        });
        self.changes.extend(changes);
    }

    fn media_type(&mut self, part: Part, old: &str, new: &str, reading: Reading) {
        let (sent, taken) = if reading == Reading::Request {
            (old, new)
        } else {
            (new, old)
        };
        let is_taken = |sent: &str, taken: &str| sent.split(',').all(|one| covers(taken, one));
        if !is_taken(sent, taken) || !is_taken(taken, sent) {
            let statement = format!(
                "now has the media type {}, where it had {}",
                code(new),
                code(old)
            );
            self.add(
                Level::breaking_if(!is_taken(sent, taken)),
                Code::MediaTypeChanged,
                part,
                None,
                statement,
            );
        }
    }

    /// A client waits for its success. An error that is no longer listed cannot harm it.
    pub fn responses(&mut self) {
        let (old, new) = (&self.old.1.responses, &self.new.1.responses);
        let among = |all: &'a [std::sync::Arc<Response>], one: &Response| {
            all.iter().find(|other| other.status == one.status)
        };
        for (position, response) in old.iter().enumerate() {
            let status = response.status.to_string();
            match among(new, response) {
                Some(counterpart) => self.response(response, counterpart),
                None => {
                    self.add(
                        Level::breaking_if(position == 0 || status.starts_with('2')),
                        Code::StatusRemoved,
                        Part::Response(status),
                        None,
                        "is gone",
                    );
                    let successor = new
                        .first()
                        .filter(|success| position == 0 && among(old, success).is_none());
                    successor.inspect(|success| self.response(response, success));
                }
            }
        }
        for response in new.iter().filter(|response| among(old, response).is_none()) {
            self.add(
                Level::Info,
                Code::StatusAdded,
                Part::Response(response.status.to_string()),
                None,
                "is new",
            );
        }
        if let Some((old, new)) = self
            .old
            .1
            .job_result
            .as_ref()
            .zip(self.new.1.job_result.as_ref())
        {
            self.response(old, new);
        } else if let Some(gone) = &self.old.1.job_result {
            self.add(
                Level::Breaking,
                Code::StatusRemoved,
                Part::Response(gone.status.to_string()),
                None,
                "is gone",
            );
        }
    }

    fn response(&mut self, old: &'a Response, new: &'a Response) {
        let reading = if self.new.1.is_webhook {
            Reading::Request
        } else {
            Reading::Response
        };
        let (status, breaks) = (
            new.status.to_string(),
            Level::breaking_if(reading == Reading::Response),
        );
        let headers =
            |response: &'a Response| Vec::from_iter(response.headers.iter().map(Named::of_header));
        self.named_values(
            &headers(old),
            &headers(new),
            |_| Part::ResponseHeader(status.clone()),
            reading,
        );
        let part = Part::Response(status);
        if let Some((old, new)) = old.media_type.as_ref().zip(new.media_type.as_ref()) {
            self.media_type(part.clone(), old, new, reading);
        }
        // An example alone promises nothing.
        match [old, new].map(|response| {
            response
                .body
                .as_ref()
                .filter(|body| !body.schemas.is_empty())
        }) {
            [Some(old), Some(new)] => self.response_body(part, old, new, reading),
            [Some(_), None] => self.add(
                breaks,
                Code::BodyRemoved,
                part,
                None,
                "no longer describes a body",
            ),
            [None, Some(_)] => self.add(
                Level::Info,
                Code::BodyAdded,
                part,
                None,
                "now describes a body",
            ),
            [None, None] => {}
        }
    }

    fn response_body(&mut self, part: Part, old: &Body, new: &Body, reading: Reading) {
        let (mut was, mut is) = self.sides(&old.schemas, &new.schemas);
        if old.is_list != new.is_list {
            // One API implies the list that the other spells out.
            let spelled_out = if old.is_list { &mut is } else { &mut was };
            let Some(items) = self.items_of_a_list(spelled_out, &part) else {
                let statement = if new.is_list {
                    "is now a list"
                } else {
                    "is no longer a list"
                };
                return self.add(Level::Breaking, Code::TypeChanged, part, None, statement);
            };
            spelled_out.ids = items;
        }
        let changes = self.values(Compared {
            part,
            name: None,
            old: was,
            new: is,
            reading,
            types: Types::ANY,
        });
        self.changes.extend(changes);
    }

    fn items_of_a_list(&mut self, list: &Side, part: &Part) -> Option<SchemaIds> {
        let merged = self.comparer.graph(list).merge(&list.ids);
        let has_rules = |rules: &crate::schema::ArrayRules| {
            *rules
                != crate::schema::ArrayRules {
                    items: rules.items,
                    ..Default::default()
                }
        };
        if merged.arrays().any(has_rules) {
            let is_lost = list.age == super::values::Age::Old;
            let statement = if is_lost {
                "no longer has rules on its list"
            } else {
                "now has rules on its list"
            };
            self.add(
                Level::breaking_if(is_lost),
                Code::ConditionChanged,
                part.clone(),
                None,
                statement,
            );
        }
        (merged.likely_types() == Types::ARRAY).then(|| merged.items())
    }
}
