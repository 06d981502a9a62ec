//! The changes from one endpoint to its counterpart.

use rustc_hash::FxHashSet;

use super::change::{Change, Level, Part, Placed};
use super::security::{self, Access};
use super::values::{Age, Comparer, Question, Reading, Segment, Side};
use crate::diagnostic::Code;
use crate::model::{Endpoint, Lifecycle, Site};
use crate::resolve::DEFAULT_API_URL;
use crate::schema::{SchemaId, Types};
use crate::util::text::code;

/// The comparison of one pair.
pub struct Pair<'c, 'a> {
    pub comparer: &'c Comparer<'a>,
    pub old: Placed<'a>,
    pub new: Placed<'a>,
    pub changes: Vec<Change<'a>>,
}

/// One value as the old API and the new describe it.
pub struct Compared<'a> {
    pub part: Part,
    /// The name of a parameter or a header.
    pub name: Option<&'a str>,
    pub old: Side<'a>,
    pub new: Side<'a>,
    pub reading: Reading,
    pub types: Types,
}

pub fn changes<'a>(
    comparer: &Comparer<'a>,
    sites: [&'a Site; 2],
    old: Placed<'a>,
    new: Placed<'a>,
) -> Vec<Change<'a>> {
    let mut pair = Pair {
        comparer,
        old,
        new,
        changes: Vec::new(),
    };
    pair.server(sites[1]);
    pair.deprecation();
    if let Some((level, statement)) =
        security::change(Access(sites[0], old.1), Access(sites[1], new.1))
    {
        pair.add(
            level,
            Code::SecurityChanged,
            Part::Endpoint,
            None,
            statement,
        );
    }
    pair.parameters();
    pair.request_body();
    pair.responses();
    without_repeats(pair.changes)
}

/// A change is found from both directions, and in each choice. Only its worst level is told.
fn without_repeats(mut changes: Vec<Change>) -> Vec<Change> {
    changes.sort_by_key(|change| change.level);
    let (mut worse, mut told) = (FxHashSet::default(), FxHashSet::default());
    changes.retain(|change| {
        let what = (change.part.clone(), change.path.clone(), change.code);
        if change.level != Level::Info {
            worse.insert(what.clone());
        }
        let is_about_presence = matches!(change.code, Code::FieldAdded | Code::FieldRemoved);
        (change.level != Level::Info || !worse.contains(&what))
            && told.insert((what, (!is_about_presence).then(|| change.statement.clone())))
    });
    changes
}

impl<'a> Pair<'_, 'a> {
    /// How what the endpoint's caller sends is read. A webhook's caller is the API.
    pub fn reading_of_the_request(&self) -> Reading {
        if self.new.1.is_webhook {
            Reading::Response
        } else {
            Reading::Request
        }
    }

    pub fn sides(&self, old: &[SchemaId], new: &[SchemaId]) -> (Side<'a>, Side<'a>) {
        (
            self.comparer.side(Age::Old, self.old.0, old),
            self.comparer.side(Age::New, self.new.0, new),
        )
    }

    pub fn add(
        &mut self,
        level: Level,
        code: Code,
        part: Part,
        name: Option<&str>,
        statement: impl Into<String>,
    ) {
        self.changes.push(Change {
            level,
            code,
            part,
            path: name
                .map(|name| Segment::Field(name.to_owned()))
                .into_iter()
                .collect(),
            names_its_field: true,
            statement: statement.into(),
            location: Some(self.new.1.operation.location.clone()),
            old: Some(self.old),
            new: Some(self.new),
        });
    }

    /// What the receiver's schemas refuse of the sender's can break a client. The other way round, it is only news.
    pub fn values(
        &self,
        Compared {
            part,
            name,
            old,
            new,
            reading,
            types,
        }: Compared<'a>,
    ) -> Vec<Change<'a>> {
        let (sender, receiver) = if reading == Reading::Request {
            (old, new)
        } else {
            (new, old)
        };
        let mut changes = Vec::new();
        for (from, to, can_break) in [(&sender, &receiver, true), (&receiver, &sender, false)] {
            let question = Question {
                from: from.clone(),
                to: to.clone(),
                types,
                reading,
                is_whole: true,
            };
            changes.extend(
                self.comparer
                    .findings(question)
                    .iter()
                    .map(|(path, finding)| Change {
                        level: if can_break {
                            Level::of(finding.effect)
                        } else {
                            Level::Info
                        },
                        code: finding.code,
                        part: part.clone(),
                        path: name
                            .map(|name| Segment::Field(name.to_owned()))
                            .into_iter()
                            .chain(path.iter().cloned())
                            .collect(),
                        names_its_field: finding.field.is_some(),
                        statement: finding.statement.clone(),
                        location: finding
                            .location
                            .clone()
                            .or_else(|| Some(self.new.1.operation.location.clone())),
                        old: Some(self.old),
                        new: Some(self.new),
                    }),
            );
        }
        changes
    }

    /// The old address may well go on answering, which the schemas cannot say.
    fn server(&mut self, new_site: &Site) {
        let address = |endpoint: &Endpoint| endpoint.operation.server_shape();
        let (old, new) = (address(self.old.1), address(self.new.1));
        let is_still_listed = self.new.1.operation.is_on_the_api
            && new_site.servers.iter().any(|server| server.url == old);
        let only_parted_otherwise = old.clone() + &self.old.1.operation.path_shape()
            == new.clone() + &self.new.1.operation.path_shape();
        if !only_parted_otherwise
            && !is_still_listed
            && old != DEFAULT_API_URL
            && new != DEFAULT_API_URL
        {
            let statement = format!("is now at {}, where it was at {}", code(&new), code(&old));
            self.add(
                Level::Unsure,
                Code::ServerChanged,
                Part::Endpoint,
                None,
                statement,
            );
        }
    }

    fn deprecation(&mut self) {
        let of = |(section, endpoint): Placed<'a>| -> Option<&Lifecycle> {
            [&endpoint.lifecycle, &section.lifecycle]
                .into_iter()
                .find(|lifecycle| lifecycle.deprecated)
        };
        let [old, new] = [self.old, self.new]
            .map(|placed| of(placed).map(|lifecycle| lifecycle.deactivate_on.as_deref()));
        let statement = match new {
            _ if old == new => return,
            Some(Some(date)) => format!("is deprecated, and stops working on {date}"),
            Some(None) if old.is_some() => {
                "is deprecated, and no longer has an end date".to_owned()
            }
            Some(None) => "is now deprecated".to_owned(),
            None => "is no longer deprecated".to_owned(),
        };
        self.add(
            Level::Info,
            Code::DeprecationChanged,
            Part::Endpoint,
            None,
            statement,
        );
    }
}
