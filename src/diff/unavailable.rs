//! An input of the old API that git cannot give, which makes the result of a diff unsure.

use std::path::PathBuf;

/// A file or a folder whose old state is not known.
pub struct UnavailableInput {
    /// The absolute path, as it is in the work tree.
    pub path: PathBuf,
    pub cause: UnavailableCause,
}

/// The reason why git cannot give an input.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum UnavailableCause {
    AbsolutePath,
    OutsideRepository,
    OutwardLink,
    Submodule,
    Ignored,
}

impl UnavailableCause {
    /// Returns the cause as the rest of a sentence about the input.
    pub fn description(self) -> &'static str {
        match self {
            Self::AbsolutePath => "is named by an absolute path",
            Self::OutsideRepository => "is outside the repository",
            Self::OutwardLink => "is a link to an absolute path or out of the repository",
            Self::Submodule => "is a submodule",
            Self::Ignored => "is ignored by git",
        }
    }
}
