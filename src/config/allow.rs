//! The `allow` setting, which silences warnings and notes, and accepts changes in `docs diff`.
//!
//! An entry is a code such as `unknown-keyword`, or a code with a scope, such as
//! `unknown-keyword:schemas/old/**`.

use std::path::{Path, PathBuf};

use crate::diagnostic::{Code, Diagnostic, Location};
use crate::load::{Selector, paths};
use crate::util::text::did_you_mean;

/// One entry of `allow`.
#[derive(Clone, Debug)]
pub struct AllowRule {
    code: Code,
    /// The text after the colon: a glob, or for a change also an endpoint or a field. A rule without
    /// a scope applies everywhere.
    scope: Option<String>,
    /// The scope as a glob, if it is a valid one.
    files: Option<Selector>,
    /// The folder that the file names in messages are relative to.
    root: PathBuf,
}

impl AllowRule {
    /// Parses `code` or `code:scope`.
    pub(super) fn parse(text: &str, root: &Path, location: Location) -> Result<Self, Diagnostic> {
        let (name, scope) = match text.split_once(':') {
            Some((name, scope)) => (name.trim(), Some(scope.trim())),
            None => (text, None),
        };

        let Some(code) = Code::allowable().find(|code| code.name() == name) else {
            return Err(unknown_code(name).at(location));
        };
        if scope == Some("") {
            let message = format!("`{text}` names no files");
            return Err(Diagnostic::error(Code::Config, message)
                .at(location)
                .help(format!("write `{name}` or `{name}:schemas/old/**`")));
        }

        let files = match scope.map(|glob| Selector::new(root, glob, Some(location))) {
            None => None,
            Some(Ok(selector)) => Some(selector),
            // The name of an endpoint or a field need not be a valid glob.
            Some(Err(_)) if Code::CHANGES.contains(&code) => None,
            Some(Err(error)) => return Err(error),
        };

        Ok(Self {
            code,
            scope: scope.map(str::to_owned),
            files,
            root: root.to_owned(),
        })
    }

    /// Returns whether this rule silences `diagnostic`.
    pub fn silences(&self, diagnostic: &Diagnostic) -> bool {
        diagnostic.code() == self.code.name() && self.applies_to_file(diagnostic.file())
    }

    /// Returns whether this rule accepts a change in `file`. `names` are the ways to write where
    /// the change is: its endpoint, its field, and both.
    pub fn accepts_change(&self, code: Code, file: Option<&str>, names: &[String]) -> bool {
        if code != self.code {
            return false;
        }
        match &self.scope {
            Some(scope) => self.applies_to_file(file) || names.contains(scope),
            None => true,
        }
    }

    fn applies_to_file(&self, file: Option<&str>) -> bool {
        if self.scope.is_none() {
            return true;
        }
        match (&self.files, file) {
            (Some(files), Some(file)) => files.covers(&paths::absolute(&self.root, file)),
            _ => false,
        }
    }
}

fn unknown_code(name: &str) -> Diagnostic {
    let message = format!("`{name}` is not the code of a warning or a note, nor of a change");
    Diagnostic::error(Code::Config, message)
        .help("a code stands in brackets after `warning` or `note`; an error cannot be silenced")
        .suggest(did_you_mean(name, Code::allowable().map(Code::name)))
}
