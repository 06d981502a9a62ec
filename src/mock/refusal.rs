//! Why a request is refused, as RFC 9457 words it.

use serde::Serialize;
use serde_json::json;

use super::Answer;
use crate::hooks::pretty;
use crate::model::Place;
use crate::schema::{Reason, Violation};
use crate::serve::Reply;
use crate::util::text::shorten;

/// Characters of a name or a path that a message repeats.
const QUOTED_NAME: usize = 200;

pub struct Refusal {
    pub status: u16,
    detail: String,
    pub problems: Vec<Problem>,
    header: Option<(&'static str, String)>,
}

/// One way in which a parameter or the body breaks its schema.
#[derive(PartialEq, Serialize)]
pub struct Problem {
    #[serde(rename = "in")]
    pub place: Place,
    /// For a parameter, it starts with the name.
    pub pointer: String,
    pub message: String,
}

impl Problem {
    /// `violation.path` ends with the name of a parameter, or is within the body.
    pub fn new(place: Place, violation: &Violation) -> Self {
        let mut path: Vec<_> = violation.path.iter().rev().map(String::as_str).collect();
        let fault = match &violation.reason {
            Reason::Missing(name) => {
                path.push(name);
                "is required".to_owned()
            }
            other => other.to_string(),
        };
        let subject = match &path[..] {
            [] => format!("The {}", place.name()),
            _ => format!("`{}`", shorten(&path.join("."), QUOTED_NAME)),
        };
        Self {
            place,
            pointer: violation.pointer(),
            message: format!("{subject} {fault}."),
        }
    }

    pub fn missing(place: Place, name: &str) -> Self {
        Self::new(
            place,
            &Violation {
                path: Vec::new(),
                reason: Reason::Missing(name.to_owned()),
            },
        )
    }
}

impl Refusal {
    pub fn new(status: u16, detail: impl Into<String>) -> Self {
        Self {
            status,
            detail: detail.into(),
            problems: Vec::new(),
            header: None,
        }
    }

    pub fn with_header(self, name: &'static str, value: String) -> Self {
        Self {
            header: Some((name, value)),
            ..self
        }
    }

    /// Refuses unless there is no problem. Two schemas may find the same one.
    pub fn of_problems(found: Vec<Problem>) -> Result<(), Self> {
        let mut problems = Vec::new();
        for problem in found {
            if !problems.contains(&problem) {
                problems.push(problem);
            }
        }
        let detail = match &problems[..] {
            [] => return Ok(()),
            [only] => only.message.clone(),
            [first, more @ ..] => format!(
                "{} There are {} problems in all.",
                first.message,
                more.len() + 1
            ),
        };
        Err(Self {
            problems,
            ..Self::new(422, detail)
        })
    }
}

impl From<Refusal> for Answer {
    fn from(
        Refusal {
            status,
            detail,
            problems,
            header,
        }: Refusal,
    ) -> Self {
        let mut body = json!({"title": crate::labels::status_phrase(status), "status": status, "detail": detail});
        if !problems.is_empty() {
            body["errors"] = json!(problems);
        }
        let reply = Reply::new(status, "application/problem+json", pretty(&body) + "\n");
        Self {
            reply: header
                .iter()
                .fold(reply, |reply, (name, value)| reply.with(name, value)),
            reason: detail,
        }
    }
}
