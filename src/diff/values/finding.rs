//! The answer to a question: findings, and follow-up questions.

use super::question::{CompareMode, QuestionId};
use crate::diagnostic::{Code, Location};

/// What a difference between two schemas does to the values of `from`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effect {
    /// `to` refuses some of the values.
    Refuses,
    /// `to` may refuse some of the values.
    Unknown,
    /// `to` accepts the values all the same.
    Harmless,
}

impl Effect {
    /// Returns the effect of a difference that is not harmless.
    pub(super) fn refuses_or_unknown(surely_refuses: bool) -> Self {
        if surely_refuses {
            Self::Refuses
        } else {
            Self::Unknown
        }
    }
}

/// One difference between two schemas.
#[derive(Clone)]
pub struct Finding {
    pub effect: Effect,
    pub code: Code,
    /// The field that the finding is about. `None` stands for the value itself.
    pub field: Option<String>,
    /// What happened from the old API to the new, as the rest of a sentence: "is now required".
    pub statement: String,
    /// Where the difference is in the new API.
    pub location: Option<Location>,
}

/// One step of a path into a value.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum ValueSegment {
    /// A property, or a position in a tuple.
    Field(String),
    /// Any item of a list.
    Item,
}

/// The answer to one question, without the answers to its follow-up questions.
#[derive(Default)]
pub struct SubsetAnswer {
    pub findings: Vec<Finding>,
    pub follow_ups: Vec<FollowUp>,
}

/// A question whose findings belong to the answer that leads to it.
pub struct FollowUp {
    /// The step to the value that is asked about. `None` stands for a choice or a case of the same value.
    pub segment: Option<ValueSegment>,
    pub question: QuestionId,
}

/// Returns the code and the statement for a field or a parameter that has become required or optional.
pub fn presence_change(is_now_required: bool, mode: CompareMode) -> (Code, &'static str) {
    match (is_now_required, mode) {
        (true, CompareMode::Response) => (Code::NowRequired, "is now always present"),
        (false, CompareMode::Response) => (Code::NowOptional, "is no longer always present"),
        (true, _) => (Code::NowRequired, "is now required"),
        (false, _) => (Code::NowOptional, "is now optional"),
    }
}
