//! How a value breaks a schema.

use std::borrow::Cow;
use std::fmt;

use crate::limits;
use crate::schema::Types;
use crate::schema::refs::pointer::push_token;

/// One way in which a value breaks a schema.
#[derive(Debug)]
pub struct Violation {
    /// The keys and positions that lead to the wrong value, innermost first.
    pub path: Vec<String>,
    pub reason: ViolationReason,
}

impl Violation {
    /// Returns the JSON Pointer of the wrong value, or of the one that is missing.
    pub fn pointer(&self) -> String {
        let mut pointer = String::new();
        for key in self.path.iter().rev() {
            push_token(&mut pointer, key);
        }
        if let ViolationReason::Missing(name) = &self.reason {
            push_token(&mut pointer, name);
        }
        pointer
    }
}

/// What is wrong with a value. It is displayed as the rest of a sentence about that value.
#[derive(Debug)]
pub enum ViolationReason {
    Type {
        wanted: Types,
        found: Types,
    },
    /// The object lacks the required property of this name.
    Missing(String),
    /// Any other fault, such as "is not in the `enum`".
    Other(Cow<'static, str>),
    /// The validator ran out of steps, so whether the value is valid is unknown.
    Exhausted,
}

impl fmt::Display for ViolationReason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Type { wanted, .. } if *wanted == Types::NONE => f.write_str("is not allowed"),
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
