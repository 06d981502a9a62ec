//! The problems that rendering finds in Markdown, most of which are broken links.
//!
//! Finding a problem's position, or a name that the author may have meant, takes a search of the whole
//! project. So a problem holds only what to search for, and `report` searches at the end, for only as
//! many problems as anyone will read.

use std::fmt;
use std::path::PathBuf;

use crate::diagnostic::{Code, Diagnostic};

/// A diagnostic that has no position or suggestion yet.
pub struct LinkProblem {
    pub diagnostic: Box<Diagnostic>,
    /// The name for which a "did you mean" suggestion can be looked for.
    pub unresolved: Option<UnresolvedName>,
}

/// A name in a link that names nothing, and may be a typo.
pub enum UnresolvedName {
    Id { scheme: IdScheme, id: String },
    Anchor { page: String, anchor: String },
    File(UnresolvedFile),
}

/// A link's path that is neither a page nor a file of the project.
pub struct UnresolvedFile {
    /// The path as the link has it.
    pub written: String,
    /// Where the file would be in the site.
    pub in_site: String,
    /// Where the file would be in the project.
    pub in_project: PathBuf,
}

/// The URL schemes that link by id, as in `endpoint:app-create` and `section:app`.
#[derive(Clone, Copy, PartialEq)]
pub enum IdScheme {
    Endpoint,
    Section,
}

impl fmt::Display for IdScheme {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Endpoint => formatter.write_str("endpoint"),
            Self::Section => formatter.write_str("section"),
        }
    }
}

impl LinkProblem {
    pub fn new(diagnostic: Diagnostic) -> Self {
        Self {
            diagnostic: Box::new(diagnostic),
            unresolved: None,
        }
    }

    pub fn broken_link(message: impl Into<String>, hint: &str) -> Self {
        Self::new(Diagnostic::warning(Code::BrokenLink, message).help(hint))
    }

    pub fn unknown_id(scheme: IdScheme, id: &str) -> Self {
        let message = format!("no {scheme} has the id `{id}`");
        let name = UnresolvedName::Id {
            scheme,
            id: id.to_owned(),
        };
        Self::broken_link(message, "`docs model` lists the ids").with_unresolved(name)
    }

    pub fn with_unresolved(mut self, name: UnresolvedName) -> Self {
        self.unresolved = Some(name);
        self
    }
}
