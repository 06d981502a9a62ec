//! The answer to a question: findings, and follow-up questions.

use super::question::{CompareMode, QuestionId};
use crate::diagnostic::{Code, Location};

/// The statement for a field that only the old API declares, and that nothing else has happened to.
pub const IS_GONE: &str = "is gone";
/// The same for a field that only the new API declares.
pub const IS_NEW: &str = "is new";

/// What a difference between two schemas does to the values of `from`. The worst comes first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effect {
    /// `to` refuses some of the values.
    Refuses,
    /// `to` may refuse some of the values.
    Unknown,
    /// `to` accepts the values, but its reader looks in vain for a field, an element or a type.
    Misleads,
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

impl Finding {
    /// Whether a value may prove the finding. One can also settle whether a new format is more than a name for what was
    /// sent all along.
    pub(super) fn may_have_a_witness(&self) -> bool {
        match self.effect {
            Effect::Refuses => true,
            Effect::Unknown => self.code == Code::FormatChanged,
            Effect::Misleads | Effect::Harmless => false,
        }
    }

    /// Whether the finding is about a keyword that has no part in deciding which choice or case a value belongs to.
    pub(super) fn is_about_an_annotation(&self) -> bool {
        matches!(
            self.code,
            Code::DefaultChanged | Code::XmlChanged | Code::DiscriminatorChanged
        )
    }
}

/// One step of a path into a value.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum ValueSegment {
    /// A property, or a position in a tuple.
    Field(String),
    /// Any item of a list.
    Item,
}

impl ValueSegment {
    /// The name that stands for the fields that no schema declares.
    pub(super) const OTHER_FIELDS: &str = "*";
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
