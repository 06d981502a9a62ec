//! How a value breaks a schema.

use super::Types;
use crate::limits;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Request,
    Response,
}

#[derive(Debug)]
pub struct Violation {
    /// The keys and positions that lead to the wrong value, innermost first.
    pub path: Vec<String>,
    pub reason: Reason,
}

#[derive(Debug)]
pub enum Reason {
    Type {
        wanted: Types,
        found: Types,
    },
    Missing(String),
    /// What the value does wrong, as the rest of a sentence.
    Other(std::borrow::Cow<'static, str>),
    Exhausted,
}

impl std::fmt::Display for Reason {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Type {
                wanted: Types::NONE,
                ..
            } => f.write_str("is not allowed"),
            Self::Type { wanted, found } => {
                write!(f, "has the type {}, not {}", found.name(), wanted.name())
            }
            Self::Missing(name) => write!(f, "lacks the required `{name}`"),
            Self::Other(text) => f.write_str(text),
            Self::Exhausted => write!(
                f,
                "takes more than the limit of {} steps to check",
                limits::EXAMPLE_STEPS
            ),
        }
    }
}

impl Violation {
    /// The JSON Pointer of the wrong value, or of the one that is missing.
    pub fn pointer(&self) -> String {
        let missing = if let Reason::Missing(name) = &self.reason {
            Some(name)
        } else {
            None
        };
        self.path
            .iter()
            .rev()
            .chain(missing)
            .map(|key| format!("/{}", key.replace('~', "~0").replace('/', "~1")))
            .collect()
    }
}
