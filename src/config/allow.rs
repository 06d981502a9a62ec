//! The entries of `allow`.

use std::path::{Path, PathBuf};

use crate::diagnostic::{Code, Diagnostic, Location};
use crate::load::{Selector, paths};
use crate::text::did_you_mean;

/// A code that is silenced: everywhere, or in the files of a glob.
#[derive(Clone, Debug)]
pub struct Allowance {
    code: Code,
    files: Option<Selector>,
    /// The folder from which messages name their files.
    root: PathBuf,
}

impl Allowance {
    /// Reads `code` or `code:glob`.
    pub(super) fn parse(text: &str, root: &Path, location: Location) -> Result<Self, Diagnostic> {
        let (name, glob) = text.split_once(':').map_or((text, None), |(name, glob)| (name.trim(), Some(glob.trim())));
        let error = |message: String| Diagnostic::error(Code::Config, message).at(location.clone());
        let Some(code) = Code::WARNINGS.iter().copied().find(|code| code.name() == name) else {
            return Err(error(format!("`{name}` is not the code of a warning or a note"))
                .help("a code stands in brackets after `warning` or `note`; an error cannot be silenced")
                .suggest(did_you_mean(name, Code::WARNINGS.iter().map(|code| code.name()))));
        };
        if glob == Some("") {
            return Err(
                error(format!("`{text}` names no files")).help(format!("write `{name}` or `{name}:schemas/old/**`"))
            );
        }
        let files = glob.map(|glob| Selector::new(root, glob, Some(location))).transpose()?;
        Ok(Self { code, files, root: root.to_owned() })
    }

    pub fn covers(&self, found: &Diagnostic) -> bool {
        let is_in =
            |files: &Selector| found.file().is_some_and(|file| files.covers(&paths::absolute(&self.root, file)));
        found.code() == self.code.name() && self.files.as_ref().is_none_or(is_in)
    }
}
