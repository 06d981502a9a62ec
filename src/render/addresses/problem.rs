//! What goes wrong in Markdown. Finding its place, or a likelier id, takes a search of the whole project,
//! so that waits for the end and is done only for as many problems as anyone will read.

use crate::diagnostic::{Code, Diagnostic, Location};

/// A diagnostic, and what to search for to complete it.
pub struct Problem {
    pub diagnostic: Box<Diagnostic>,
    /// Descriptions reach the pages without their place, so a problem in one is found by this text.
    pub mention: Option<String>,
    /// The scheme and the id that named nothing.
    pub unknown_id: Option<(&'static str, String)>,
}

impl Problem {
    pub fn new(diagnostic: Diagnostic) -> Self {
        Self { diagnostic: Box::new(diagnostic), mention: None, unknown_id: None }
    }

    pub fn broken_link(message: String, hint: &str) -> Self {
        Self::new(Diagnostic::warning(Code::BrokenLink, message).help(hint))
    }

    pub fn unknown_id(scheme: &'static str, id: &str) -> Self {
        let problem = Self::broken_link(format!("no {scheme} has the id `{id}`"), "`docs model` lists the ids");
        Self { unknown_id: Some((scheme, id.to_owned())), ..problem }
    }

    pub fn at(self, location: Location) -> Self {
        Self { diagnostic: Box::new(self.diagnostic.at(location)), ..self }
    }

    pub fn mentioning(self, text: String) -> Self {
        Self { mention: Some(text), ..self }
    }

    /// Pages are rendered in any order, and reports must not depend on it.
    pub fn order(&self) -> impl Ord {
        (self.diagnostic.message(), &self.mention)
    }
}
