//! Why a request is refused, as the problem details of RFC 9457.

use serde::Serialize;
use serde_json::json;

use super::answer::MockAnswer;
use crate::hooks::pretty_json;
use crate::labels::status_phrase;
use crate::model::ParameterPlace;
use crate::schema::{Violation, ViolationReason};
use crate::serve::Reply;
use crate::util::text::shorten;

/// The status for a request that could be decoded, but breaks its schemas.
pub const UNPROCESSABLE_CONTENT: u16 = 422;
/// The most characters of a name or a path that a message repeats.
const MAX_QUOTED_CHARACTERS: usize = 200;

/// One way in which a parameter or the body breaks its schema.
#[derive(PartialEq, Serialize)]
pub struct RequestProblem {
    #[serde(rename = "in")]
    pub place: ParameterPlace,
    /// A JSON Pointer to the value. The pointer of a parameter starts with its name.
    pub pointer: String,
    pub message: String,
}

impl RequestProblem {
    /// Words a violation. Its path runs from the inside out, and for a parameter it ends with the parameter's name.
    pub fn new(place: ParameterPlace, violation: &Violation) -> Self {
        let mut path: Vec<_> = violation.path.iter().rev().map(String::as_str).collect();
        let fault = match &violation.reason {
            ViolationReason::Missing(name) => {
                path.push(name);
                "is required".to_owned()
            }
            other => other.to_string(),
        };

        let subject = if path.is_empty() {
            format!("The {}", place.name())
        } else {
            format!("`{}`", shorten(&path.join("."), MAX_QUOTED_CHARACTERS))
        };
        Self {
            place,
            pointer: violation.pointer(),
            message: format!("{subject} {fault}."),
        }
    }

    /// Returns the problem that a required parameter or field is missing.
    pub fn missing(place: ParameterPlace, name: &str) -> Self {
        let violation = Violation {
            path: Vec::new(),
            reason: ViolationReason::Missing(name.to_owned()),
        };
        Self::new(place, &violation)
    }
}

/// An error response that the mock gives of its own accord.
pub struct MockRefusal {
    pub status: u16,
    detail: String,
    pub problems: Vec<RequestProblem>,
    /// The name and the value of a header that goes with the status, such as `Allow`.
    header: Option<(&'static str, String)>,
}

impl MockRefusal {
    pub fn new(status: u16, detail: impl Into<String>) -> Self {
        Self {
            status,
            detail: detail.into(),
            problems: Vec::new(),
            header: None,
        }
    }

    pub fn with_header(mut self, name: &'static str, value: String) -> Self {
        self.header = Some((name, value));
        self
    }

    /// Returns the refusal that lists the problems `found`, or `None` if there are none.
    pub fn from_problems(found: Vec<RequestProblem>) -> Option<Self> {
        // Two schemas may find the same problem.
        let mut problems = Vec::new();
        for problem in found {
            if !problems.contains(&problem) {
                problems.push(problem);
            }
        }

        let detail = match problems.as_slice() {
            [] => return None,
            [only] => only.message.clone(),
            [first, ..] => {
                let count = problems.len();
                format!("{} There are {count} problems in all.", first.message)
            }
        };
        Some(Self {
            problems,
            ..Self::new(UNPROCESSABLE_CONTENT, detail)
        })
    }

    /// Writes the refusal as an `application/problem+json` reply.
    pub fn into_answer(self) -> MockAnswer {
        let mut body = json!({
            "title": status_phrase(self.status),
            "status": self.status,
            "detail": self.detail,
        });
        if !self.problems.is_empty() {
            body["errors"] = json!(self.problems);
        }

        let text = pretty_json(&body) + "\n";
        let mut reply = Reply::new(self.status, "application/problem+json", text);
        if let Some((name, value)) = &self.header {
            reply = reply.with_header(name, value);
        }
        MockAnswer {
            reply,
            reason: self.detail,
        }
    }
}
