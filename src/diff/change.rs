//! One change to one endpoint.

use super::values::{Effect, Reading, Segment};
use crate::diagnostic::{Code, Location};
use crate::model::{Endpoint, Section};
use crate::util::text::code;

/// What a change means to a client that kept to the old schemas.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Level {
    /// It can fail.
    Breaking,
    /// It could not be decided whether it can fail.
    Unsure,
    /// It goes on working.
    Info,
}

/// An endpoint and its section.
pub type Placed<'a> = (&'a Section, &'a Endpoint);

#[derive(Clone)]
pub struct Change<'a> {
    pub level: Level,
    pub code: Code,
    pub part: Part,
    /// The way to the value within `part`. That of a parameter or header starts with its name.
    pub path: Vec<Segment>,
    /// `location` is that of the object, so only the last name in `path` tells this edit from another there.
    pub names_its_field: bool,
    /// What happened, as the rest of a sentence.
    pub statement: String,
    /// In the new API.
    pub location: Option<Location>,
    pub old: Option<Placed<'a>>,
    pub new: Option<Placed<'a>>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Part {
    Endpoint,
    /// By the name of its place.
    Parameter(&'static str),
    RequestBody,
    /// By its status.
    Response(String),
    ResponseHeader(String),
}

impl Level {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Breaking => "breaking",
            Self::Unsure => "unsure",
            Self::Info => "info",
        }
    }

    pub(super) fn of(effect: Effect) -> Self {
        match effect {
            Effect::Refuses => Self::Breaking,
            Effect::Unknown => Self::Unsure,
            Effect::Harmless => Self::Info,
        }
    }

    pub(super) fn breaking_if(breaks: bool) -> Self {
        if breaks { Self::Breaking } else { Self::Info }
    }
}

/// The code and the words for something that has become required, or has ceased to be.
pub fn presence(is_now_required: bool, reading: Reading) -> (Code, &'static str) {
    match (is_now_required, reading) {
        (true, Reading::Response) => (Code::NowRequired, "is now always present"),
        (false, Reading::Response) => (Code::NowOptional, "is no longer always present"),
        (true, _) => (Code::NowRequired, "is now required"),
        (false, _) => (Code::NowOptional, "is now optional"),
    }
}

impl<'a> Change<'a> {
    /// The new endpoint, unless it is gone.
    pub fn endpoint(&self) -> Option<&'a Endpoint> {
        self.new.or(self.old).map(|(_, endpoint)| endpoint)
    }

    pub fn address(&self) -> String {
        self.endpoint().map(Endpoint::address).unwrap_or_default()
    }

    /// `owner.email`. The items of a list are no step of their own.
    pub fn field(&self) -> Option<String> {
        let names = self.path.iter().filter_map(|segment| match segment {
            Segment::Field(name) => Some(name.clone()),
            Segment::Item => None,
        });
        names.reduce(|path, name| format!("{path}.{name}"))
    }

    /// A sentence whose only markup is code spans. It names the status if `with_status`.
    pub fn message(&self, with_status: bool) -> String {
        let response = |status: &str| {
            if with_status {
                format!("{status} response")
            } else {
                "response".to_owned()
            }
        };
        let subject = match (&self.part, self.field().as_deref().map(code)) {
            (Part::Endpoint, _) => "endpoint".to_owned(),
            (Part::Parameter("header"), Some(name)) => format!("request header {name}"),
            (Part::Parameter(place), Some(name)) => format!("{place} parameter {name}"),
            (Part::Parameter(place), None) => (*place).to_owned(),
            (Part::RequestBody, Some(name)) => format!("request field {name}"),
            (Part::RequestBody, None) => "request body".to_owned(),
            (Part::Response(status), Some(name)) => format!("{} field {name}", response(status)),
            (Part::Response(status), None) => format!("{status} response"),
            (Part::ResponseHeader(status), name) => {
                format!("{} header {}", response(status), name.unwrap_or_default())
            }
        };
        let start = if self.path.last() == Some(&Segment::Item) {
            "Each item of the"
        } else {
            "The"
        };
        format!("{start} {subject} {}", self.statement)
    }
}
