//! Why a search found no value, and the warning that says so.

use serde_json::Value;

use super::overlap::Overlap;
use super::spec::ValueSpec;
use crate::diagnostic::{Code, Diagnostic};
use crate::schema::SchemaId;

pub type BuildResult = Result<Value, BuildFailure>;

/// Why there is no value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum FailureCause {
    /// The value is left out on purpose. There is nothing to show, and nothing to report.
    Omitted,
    /// The value would have to contain itself.
    Cycle,
    /// Nothing that was tried is valid.
    Unsatisfied,
    /// The nearest value satisfies a second choice of a `oneOf`.
    Overlap,
    /// The search went past a limit, given as a number and its unit.
    Limit(usize, &'static str),
}

/// The outcome of a search that found no valid value.
#[derive(Clone)]
pub struct BuildFailure {
    pub cause: FailureCause,
    /// The schema to point at in the warning.
    pub at: Option<SchemaId>,
    /// The nearest that the search came to a valid value.
    pub nearest: Option<Box<Value>>,
    /// The overlaps that spoil `nearest`, if that is the cause.
    pub overlaps: Vec<Overlap>,
}

impl BuildFailure {
    pub fn new(cause: FailureCause, spec: &ValueSpec) -> Self {
        Self {
            cause,
            at: spec.first_schema(),
            nearest: None,
            overlaps: Vec::new(),
        }
    }

    pub fn unsatisfied(spec: &ValueSpec) -> Self {
        Self::new(FailureCause::Unsatisfied, spec)
    }

    pub fn past_limit(limit: usize, unit: &'static str, spec: &ValueSpec) -> Self {
        Self::new(FailureCause::Limit(limit, unit), spec)
    }

    pub fn with_nearest(mut self, value: Value) -> Self {
        self.nearest = Some(Box::new(value));
        self
    }

    /// Whether this failure should be reported in place of an `earlier` one for the same value.
    pub fn replaces(&self, earlier: &Self) -> bool {
        match earlier.cause {
            FailureCause::Omitted => true,
            FailureCause::Overlap => false,
            _ => self.cause == FailureCause::Overlap,
        }
    }

    /// Returns the warning for authors, without a location, or `None` if there is nothing to report.
    pub fn warning(&self) -> Option<Diagnostic> {
        let (message, help) = match self.cause {
            FailureCause::Omitted => return None,
            FailureCause::Cycle => (
                "no finite value satisfies this schema: it requires itself".to_owned(),
                "make the recursive property optional or nullable",
            ),
            FailureCause::Unsatisfied | FailureCause::Overlap => (
                "no value was found that satisfies this schema".to_owned(),
                "look for keywords that contradict each other, or add an `example`",
            ),
            FailureCause::Limit(limit, unit) => (
                format!("no example of this schema was found within the limit of {limit} {unit}"),
                "add an `example`",
            ),
        };
        Some(Diagnostic::warning(Code::NoValidExample, message).help(help))
    }
}
