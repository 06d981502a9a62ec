//! The question that the diff asks about two schemas.

use crate::schema::{Audience, MessageContext, SchemaId, SchemaIds, Types};

/// Which of the two APIs something belongs to.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Revision {
    Old,
    New,
}

/// One side of a question: the schemas of one value in one API.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Side<'a> {
    pub revision: Revision,
    /// The resource that is being documented. It is set only if some reference depends on it, so that sections can
    /// otherwise share their answers.
    pub resource: Option<SchemaId>,
    /// The schemas, which all apply.
    pub ids: SchemaIds,
    /// Properties that the link requires, as in [`crate::model::RequestBody`].
    pub also_required: &'a [String],
    /// Whether the value is a merge patch, as in [`crate::model::RequestBody`].
    pub is_partial: bool,
    /// The audience of the value if it is in a request.
    pub audience: Audience,
}

impl Side<'_> {
    /// Returns the side for another value in the same API, which `ids` describe.
    pub(super) fn for_schemas(&self, ids: &[SchemaId]) -> Self {
        Self {
            ids: ids.into(),
            also_required: &[],
            is_partial: false,
            ..*self
        }
    }

    /// Returns the side for a field of the value, which has the schemas `ids` and is in `context`.
    pub(super) fn for_field(&self, ids: &[SchemaId], context: MessageContext) -> Self {
        let mut side = self.for_schemas(ids);
        side.is_partial = context.is_merge_patch;
        side.audience = context.audience;
        side
    }

    /// Returns the context that decides which fields the value has.
    pub(super) fn message_context(&self, mode: CompareMode) -> MessageContext {
        let audience = match mode {
            CompareMode::Request => self.audience,
            CompareMode::Response => Audience::Response,
            CompareMode::Exact => Audience::Reference,
        };
        MessageContext {
            audience,
            is_merge_patch: self.is_partial,
        }
    }

    /// Returns the side for the same value, to which `extra` applies too.
    pub(super) fn narrowed(&self, extra: Option<SchemaId>) -> Self {
        let mut narrowed = self.clone();
        if let Some(extra) = extra {
            narrowed.ids.push(extra);
        }
        narrowed
    }
}

/// What a comparison may assume about the values that are really sent.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum CompareMode {
    /// A sender uses only the fields that its schemas name, and none that a request omits.
    Request,
    /// A sender uses only the fields that its schemas name, and none that is write-only. A reader also relies on each
    /// field that its schemas declare.
    Response,
    /// Nothing is assumed. This is needed under `not`, for example.
    Exact,
}

/// Asks which values `from` allows and `to` refuses.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct SubsetQuestion<'a> {
    pub from: Side<'a>,
    pub to: Side<'a>,
    /// Only values of these types are considered.
    pub types: Types,
    pub mode: CompareMode,
    /// Whether the question is about a whole value, and not about one of its choices or conditional cases.
    pub is_whole_value: bool,
}

/// The position of a question among all that have been asked.
pub type QuestionId = usize;
