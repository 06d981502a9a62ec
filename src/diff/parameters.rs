//! The parameters of a request, and the headers of a response.

use super::change::{Level, Part, presence};
use super::endpoint::{Compared, Pair};
use super::values::{Reading, Side};
use crate::diagnostic::Code;
use crate::model::{Endpoint, Field, Parameter, Place, Style};
use crate::schema::{SchemaId, Types};
use crate::util::text::code;

/// A value that travels by its name.
pub struct Named<'a> {
    name: &'a str,
    /// What makes it the same in both APIs.
    key: (Place, String),
    is_required: bool,
    schemas: &'a [SchemaId],
    style: Option<(Style, bool)>,
}

impl<'a> Named<'a> {
    pub fn of_header(header: &'a Field) -> Self {
        let key = (Place::Header, header.name.to_ascii_lowercase());
        Self {
            name: &header.name,
            key,
            is_required: header.required,
            schemas: &header.schemas,
            style: None,
        }
    }
}

/// A variable of the path is known by its position. `Accept` and `Content-Type` are compared as media types.
fn parameters_of(endpoint: &Endpoint) -> Vec<Named<'_>> {
    let operation = &endpoint.operation;
    let is_in_the_server = |at: usize| {
        operation
            .server
            .contains(&crate::model::Piece::Parameter(at))
    };
    let mut variables = 0..;
    let named = |(_, parameter): (usize, &'_ Parameter)| match parameter.place {
        Place::Path => variables.next().unwrap_or(0).to_string(),
        Place::Header => parameter.name.to_ascii_lowercase(),
        _ => parameter.name.clone(),
    };
    let sent = || {
        operation
            .parameters
            .iter()
            .enumerate()
            .filter(|(at, _)| !is_in_the_server(*at))
    };
    let all = sent().zip(sent().map(named)).map(|((_, one), key)| Named {
        name: &one.name,
        key: (one.place, key),
        is_required: one.required,
        schemas: &one.schemas,
        style: Some((one.style, one.explode)),
    });
    all.filter(|one| {
        one.key.0 != Place::Header
            || !one.schemas.is_empty()
            || !["accept", "content-type"].contains(&&*one.key.1)
    })
    .collect()
}

impl<'a> Pair<'_, 'a> {
    pub fn parameters(&mut self) {
        let (mut old, mut new) = (parameters_of(self.old.1), parameters_of(self.new.1));
        self.take_moved(&mut old, &mut new);
        self.named_values(
            &old,
            &new,
            |place| Part::Parameter(place.name()),
            self.reading_of_the_request(),
        );
        self.whole_query();
    }

    /// Reports the names that have left one place for another, and takes them out of the lists.
    fn take_moved(&mut self, old: &mut Vec<Named>, new: &mut Vec<Named>) {
        let places = |endpoint: &'a Endpoint, named: &[Named]| -> Vec<(Place, String)> {
            let in_the_body = endpoint
                .parameters
                .all()
                .filter(|field| field.place == Place::Body && field.kind.is_none());
            let named = named
                .iter()
                .filter(|one| one.key.0 != Place::Path)
                .map(|one| (one.key.0, one.name.to_owned()));
            named
                .chain(in_the_body.map(|field| (Place::Body, field.name.clone())))
                .collect()
        };
        let (before, after) = (places(self.old.1, old), places(self.new.1, new));
        let is_among = |all: &[(Place, String)], (place, name): &(Place, String)| {
            all.iter()
                .any(|other| other.0 == *place && other.1.eq_ignore_ascii_case(name))
        };
        for (left, name) in before.iter().filter(|one| !is_among(&after, one)) {
            let Some((reached, _)) = after
                .iter()
                .find(|one| one.1.eq_ignore_ascii_case(name) && !is_among(&before, one))
            else {
                continue;
            };
            let part = if *left == Place::Body {
                Part::RequestBody
            } else {
                Part::Parameter(left.name())
            };
            let place = if *reached == Place::Header {
                "headers"
            } else {
                reached.name()
            };
            self.add(
                Level::Breaking,
                Code::ParameterMoved,
                part,
                Some(name),
                format!("has moved to the {place}"),
            );
            old.retain(|one| one.key.0 != *left || one.name != name);
            new.retain(|one| one.key.0 != *reached || !one.name.eq_ignore_ascii_case(name));
        }
    }

    pub fn named_values(
        &mut self,
        old: &[Named<'a>],
        new: &[Named<'a>],
        part: impl Fn(Place) -> Part,
        reading: Reading,
    ) {
        let is_a_request = reading == Reading::Request;
        for gone in old
            .iter()
            .filter(|old| new.iter().all(|new| new.key != old.key))
        {
            self.add(
                Level::breaking_if(!is_a_request),
                Code::ParameterRemoved,
                part(gone.key.0),
                Some(gone.name),
                "is gone",
            );
        }
        for new in new {
            let part = part(new.key.0);
            match old.iter().find(|old| old.key == new.key) {
                Some(old) => self.named_value(old, new, part, reading),
                None if is_a_request && new.is_required => {
                    self.add(
                        Level::Breaking,
                        Code::ParameterAdded,
                        part,
                        Some(new.name),
                        "is new, and required",
                    );
                }
                None => self.add(
                    Level::Info,
                    Code::ParameterAdded,
                    part,
                    Some(new.name),
                    "is new",
                ),
            }
        }
    }

    fn named_value(&mut self, old: &Named<'a>, new: &Named<'a>, part: Part, reading: Reading) {
        if old.is_required != new.is_required {
            let (code, statement) = presence(new.is_required, reading);
            self.add(
                Level::breaking_if(new.is_required == (reading == Reading::Request)),
                code,
                part.clone(),
                Some(new.name),
                statement,
            );
        }
        let (was, is) = self.sides(old.schemas, new.schemas);
        self.style(part.clone(), new.name, &was, old.style, new.style);
        let (sender, receiver) = if reading == Reading::Request {
            (&was, &is)
        } else {
            (&is, &was)
        };
        let is_plain = !self.has_members(sender);
        let takes_any_text = is_plain
            && self
                .comparer
                .graph(receiver)
                .merge(&receiver.ids)
                .takes_any_string();
        // On the wire it is text: never null, and a string unless a schema says more.
        let types = if was.ids.is_empty() && is_plain {
            Types::STRING
        } else {
            Types::ANY.without(Types::NULL)
        };
        let mut changes = self.values(Compared {
            part,
            name: Some(new.name),
            old: was,
            new: is,
            reading,
            types,
        });
        changes
            .iter_mut()
            .filter(|_| takes_any_text)
            .for_each(|change| change.level = Level::Info);
        self.changes.append(&mut changes);
    }

    fn has_members(&self, side: &Side) -> bool {
        let types = self.comparer.graph(side).merge(&side.ids).likely_types();
        types != Types::ANY && types & (Types::ARRAY | Types::OBJECT) != Types::NONE
    }

    /// Most styles write a plain value alike.
    pub fn style(
        &mut self,
        part: Part,
        name: &str,
        value: &Side,
        old: Option<(Style, bool)>,
        new: Option<(Style, bool)>,
    ) {
        let Some((old, new)) = old.zip(new).filter(|(old, new)| old != new) else {
            return;
        };
        let has_a_sign = |style| matches!(style, Style::Label | Style::Matrix | Style::Reserved);
        if self.has_members(value) || (old.0 != new.0 && (has_a_sign(old.0) || has_a_sign(new.0))) {
            let words = |(style, explode): (Style, bool)| {
                format!(
                    "{}{}",
                    code(serde_json::json!(style).as_str().unwrap_or_default()),
                    if explode { " with `explode`" } else { "" }
                )
            };
            let statement = format!(
                "now has the style {}, where it had {}",
                words(new),
                words(old)
            );
            self.add(
                Level::Breaking,
                Code::StyleChanged,
                part,
                Some(name),
                statement,
            );
        }
    }

    /// Rules across parameters. What the same schemas say of each one alone has been compared.
    fn whole_query(&mut self) {
        let (old, new) = self.sides(
            &self.old.1.operation.query_schemas,
            &self.new.1.operation.query_schemas,
        );
        if [&old, &new]
            .iter()
            .any(|side| self.comparer.graph(side).merge(&side.ids).is_entangled())
        {
            let reading = self.reading_of_the_request();
            let mut changes = self.values(Compared {
                part: Part::Parameter("query"),
                name: None,
                old,
                new,
                reading,
                types: Types::OBJECT,
            });
            let is_told = [
                Code::FieldAdded,
                Code::FieldRemoved,
                Code::OtherFieldsChanged,
            ];
            changes.retain(|change| {
                !is_told.contains(&change.code)
                    || (change.level != Level::Info && change.code == Code::FieldAdded)
            });
            self.changes.append(&mut changes);
        }
    }
}
