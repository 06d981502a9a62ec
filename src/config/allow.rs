//! The entries of `allow`.

use std::path::{Path, PathBuf};

use crate::diagnostic::{Code, Diagnostic, Location};
use crate::load::{Selector, paths};
use crate::util::text::did_you_mean;

/// A code that is silenced: everywhere, or in the files of a glob.
#[derive(Clone, Debug)]
pub struct Allowance {
    code: Code,
    files: Option<Selector>,
    /// What follows the colon, which for a change may also name an endpoint or a field.
    scope: Option<String>,
    /// The folder from which messages name their files.
    root: PathBuf,
}

impl Allowance {
    /// Reads `code` or `code:glob`.
    pub(super) fn parse(text: &str, root: &Path, location: Location) -> Result<Self, Diagnostic> {
        let (name, glob) = text.split_once(':').map_or((text, None), |(name, glob)| {
            (name.trim(), Some(glob.trim()))
        });
        let error = |message: String| Diagnostic::error(Code::Config, message).at(location.clone());
        let codes = || Code::WARNINGS.iter().chain(Code::CHANGES).copied();
        let Some(code) = codes().find(|code| code.name() == name) else {
            return Err(error(format!(
                "`{name}` is not the code of a warning or a note, nor of a change"
            ))
            .help(
                "a code stands in brackets after `warning` or `note`; an error cannot be silenced",
            )
            .suggest(did_you_mean(name, codes().map(Code::name))));
        };
        if glob == Some("") {
            return Err(error(format!("`{text}` names no files"))
                .help(format!("write `{name}` or `{name}:schemas/old/**`")));
        }
        let files = match glob
            .map(|glob| Selector::new(root, glob, Some(location)))
            .transpose()
        {
            Err(_) if Code::CHANGES.contains(&code) => None,
            files => files?,
        };
        Ok(Self {
            code,
            files,
            scope: glob.map(str::to_owned),
            root: root.to_owned(),
        })
    }

    pub fn covers(&self, found: &Diagnostic) -> bool {
        found.code() == self.code.name() && self.reaches(found.file())
    }

    /// `names` are the ways to write where a change is: its endpoint, its field, and both.
    pub fn accepts(&self, code: Code, file: Option<&str>, names: &[String]) -> bool {
        code == self.code
            && (self.reaches(file)
                || self
                    .scope
                    .as_ref()
                    .is_some_and(|scope| names.contains(scope)))
    }

    fn reaches(&self, file: Option<&str>) -> bool {
        let is_among =
            |(file, files): (&str, &Selector)| files.covers(&paths::absolute(&self.root, file));
        self.scope.is_none() || file.zip(self.files.as_ref()).is_some_and(is_among)
    }
}
