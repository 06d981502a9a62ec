//! One change to one endpoint.

use super::values::{Effect, ValueSegment};
use crate::diagnostic::{Code, Location};
use crate::model::{Endpoint, ParameterPlace, Section};
use crate::util::text::code_span;

/// What a change means to a client that kept to the old schemas.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Level {
    /// The client can fail.
    Breaking,
    /// The comparison could not decide whether the client can fail.
    Unsure,
    /// The client goes on working.
    Info,
}

impl Level {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Breaking => "breaking",
            Self::Unsure => "unsure",
            Self::Info => "info",
        }
    }

    /// Returns the level of a finding about what the receiver's schemas do to the sender's values.
    pub(super) fn of(effect: Effect) -> Self {
        match effect {
            Effect::Refuses | Effect::Misleads => Self::Breaking,
            Effect::Unknown => Self::Unsure,
            Effect::Harmless => Self::Info,
        }
    }

    pub(super) fn breaking_if(breaks: bool) -> Self {
        if breaks { Self::Breaking } else { Self::Info }
    }
}

/// An endpoint with the section that it is in.
pub type EndpointInSection<'a> = (&'a Section, &'a Endpoint);

/// The part of an endpoint that a change is in.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum EndpointPart {
    /// The endpoint as a whole.
    Whole,
    Parameter(ParameterPlace),
    RequestBody,
    /// The response with this status.
    Response(String),
    /// A header of the response with this status.
    ResponseHeader(String),
}

/// One change to one endpoint.
#[derive(Clone)]
pub struct Change<'a> {
    pub level: Level,
    pub code: Code,
    pub part: EndpointPart,
    /// The path to the changed value within `part`. The path of a parameter or a header starts with its name.
    pub path: Vec<ValueSegment>,
    /// Whether `location` may be that of the enclosing object, so that only the last name in `path` tells this edit
    /// from another there.
    pub is_located_at_parent: bool,
    /// What happened, as the rest of a sentence: "is now required".
    pub statement: String,
    /// A short sentence with a value that shows the break, such as "`7` was accepted and is refused".
    pub witness: Option<String>,
    /// Where the change is in the new API.
    pub location: Option<Location>,
    /// The endpoint in the old API, unless it was added.
    pub old: Option<EndpointInSection<'a>>,
    /// The endpoint in the new API, unless it was removed.
    pub new: Option<EndpointInSection<'a>>,
}

impl<'a> Change<'a> {
    /// Returns the new endpoint, or the old one if it was removed.
    pub fn endpoint(&self) -> Option<&'a Endpoint> {
        self.new.or(self.old).map(|(_, endpoint)| endpoint)
    }

    /// Returns the method and the URI of the endpoint.
    pub fn address(&self) -> String {
        self.endpoint().map(Endpoint::address).unwrap_or_default()
    }

    /// Returns the names in the path, such as `owner.email`. The items of a list add no name.
    pub fn field(&self) -> Option<String> {
        let mut names = Vec::new();
        for segment in &self.path {
            if let ValueSegment::Field(name) = segment {
                names.push(name.as_str());
            }
        }

        if names.is_empty() {
            None
        } else {
            Some(names.join("."))
        }
    }

    /// Returns the change as a sentence whose only markup is code spans.
    pub fn message(&self) -> String {
        self.sentence(|status| format!("{status} response"))
    }

    /// Returns the same sentence as [`Self::message`], but without the status before a field or a header.
    pub fn message_without_status(&self) -> String {
        self.sentence(|_| "response".to_owned())
    }

    /// Returns the same sentence as [`Self::message`], but without saying whether it is of a request or a response.
    pub fn message_without_part(&self) -> String {
        match self.field() {
            Some(name) => self.sentence_about(&format!("field {}", code_span(&name))),
            None => self.sentence_about("body"),
        }
    }

    /// `name_response` gives the words for the response that a field or a header is in, from its status.
    fn sentence(&self, name_response: fn(&str) -> String) -> String {
        let field = self.field().as_deref().map(code_span);
        let subject = match (&self.part, field) {
            (EndpointPart::Whole, _) => "endpoint".to_owned(),
            (EndpointPart::Parameter(place), None) => place.name().to_owned(),
            (EndpointPart::RequestBody, None) => "request body".to_owned(),
            (EndpointPart::Response(status), None) => format!("{status} response"),
            (EndpointPart::Response(status) | EndpointPart::ResponseHeader(status), name) => {
                let noun = self.part.field_noun(&name_response(status));
                format!("{noun} {}", name.unwrap_or_default())
            }
            (part, Some(name)) => format!("{} {name}", part.field_noun("response")),
        };
        self.sentence_about(&subject)
    }

    fn sentence_about(&self, subject: &str) -> String {
        let start = match self.path.last() {
            Some(ValueSegment::Item) => "Each item of the",
            _ => "The",
        };
        format!("{start} {subject} {}", self.statement)
    }
}

impl EndpointPart {
    pub fn is_in_request(&self) -> bool {
        matches!(self, Self::Parameter(_) | Self::RequestBody)
    }

    /// Returns the words for a named value in this part, such as "query parameter". A response is called `response`.
    pub fn field_noun(&self, response: &str) -> String {
        match self {
            Self::Whole => "field".to_owned(),
            Self::Parameter(ParameterPlace::Header) => "request header".to_owned(),
            Self::Parameter(ParameterPlace::Cookie) => "cookie".to_owned(),
            Self::Parameter(place) => format!("{} parameter", place.name()),
            Self::RequestBody => "request field".to_owned(),
            Self::Response(_) => format!("{response} field"),
            Self::ResponseHeader(_) => format!("{response} header"),
        }
    }
}
