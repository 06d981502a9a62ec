//! What goes wrong in Markdown. Finding its place, or a likelier name, takes a search of the whole project,
//! so that waits for the end and is done only for as many problems as anyone will read.

use super::place::Place;
use crate::diagnostic::{Code, Diagnostic};

/// A diagnostic, and what to search for to complete it.
pub struct Problem {
    pub diagnostic: Box<Diagnostic>,
    pub unknown: Option<Unknown>,
}

/// A name that names nothing, and may be a slip.
pub enum Unknown {
    Id {
        scheme: &'static str,
        id: String,
    },
    Anchor {
        page: String,
        anchor: String,
    },
    /// A file as its link names it, and where that would be in the site and in the project.
    File {
        written: String,
        in_site: String,
        in_project: std::path::PathBuf,
    },
}

impl Problem {
    pub fn new(diagnostic: Diagnostic) -> Self {
        Self {
            diagnostic: Box::new(diagnostic),
            unknown: None,
        }
    }

    pub fn broken_link(message: String, hint: &str) -> Self {
        Self::new(Diagnostic::warning(Code::BrokenLink, message).help(hint))
    }

    pub fn unknown_id(scheme: &'static str, id: &str) -> Self {
        Self::broken_link(
            format!("no {scheme} has the id `{id}`"),
            "`docs model` lists the ids",
        )
        .about(Unknown::Id {
            scheme,
            id: id.to_owned(),
        })
    }

    pub fn about(self, unknown: Unknown) -> Self {
        Self {
            unknown: Some(unknown),
            ..self
        }
    }
}

/// Pages are rendered in any order, and reports must not depend on it. A description on many pages gets one report.
pub fn sort_and_merge(problems: &mut Vec<(Problem, Place)>) {
    fn key((problem, place): &(Problem, Place)) -> impl Ord {
        (problem.diagnostic.message(), place.order())
    }
    problems.sort_by(|a, b| key(a).cmp(&key(b)));
    problems.dedup_by(|a, b| key(a) == key(b));
}
