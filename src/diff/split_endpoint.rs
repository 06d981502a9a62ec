//! Recognizes an old endpoint whose requests are shared out among several new ones.
//!
//! OpenAPI has one operation for each method and path, where a hyper-schema may have several links:
//!
//! ```text
//! old   POST /releases   body: anyOf [create, roll back]
//! new   POST /releases   body: create
//!       POST /releases   body: roll back
//! ```
//!
//! Each new endpoint alone refuses some old requests, but together they refuse none.

use super::change::{EndpointInSection, EndpointPart, Level};
use super::endpoint_pair::EndpointPair;
use super::values::{CompareMode, Comparer, Side};
use crate::model::BodyEncoding;
use crate::schema::SchemaId;

/// Returns the id of the new endpoint that takes each choice of the body of `old`. Returns `None`
/// if the body has no choices, or if none of `candidates` takes one of them.
pub fn heirs<'a>(
    comparer: &Comparer<'a>,
    old: EndpointInSection<'a>,
    candidates: &[EndpointInSection<'a>],
) -> Option<Vec<&'a str>> {
    let first = *candidates.first()?;
    let choices = EndpointPair::new(comparer, old, first).old_body_choices()?;

    let mut ids = Vec::new();
    for &choice in choices {
        let &(_, heir) = candidates
            .iter()
            .find(|new| EndpointPair::new(comparer, old, **new).takes_old_choice(choice))?;
        ids.push(heir.id.as_str());
    }
    Some(ids)
}

impl<'a> EndpointPair<'_, 'a> {
    /// Returns the `anyOf` or the `oneOf` of the body that a client sent to the old endpoint.
    fn old_body_choices(&self) -> Option<&'a [SchemaId]> {
        let body = self.old.operation.body.as_ref()?;
        if self.request_mode() != CompareMode::Request {
            return None;
        }

        let merged = self.merge(&self.old_side(&body.schemas));
        let mut lists = merged
            .logics()
            .flat_map(|logic| [&logic.any_of, &logic.one_of]);
        lists.find(|choices| !choices.is_empty()).map(Vec::as_slice)
    }

    /// Whether the new endpoint accepts every body that fits `choice`, in the old media type.
    fn takes_old_choice(mut self, choice: SchemaId) -> bool {
        let Some(old) = &self.old.operation.body else {
            return false;
        };
        let mut new_bodies = self.new.operation.bodies();
        let Some(new) = new_bodies.find(|new| new.media_type == old.media_type) else {
            return false;
        };

        let old_side = Side {
            is_partial: old.is_partial,
            ..self.old_side(&[choice])
        };
        let new_side = Side {
            also_required: &new.also_required,
            is_partial: new.is_partial,
            ..self.new_side(&new.schemas)
        };
        let is_xml = old.encoding == BodyEncoding::Xml;
        let part = EndpointPart::RequestBody;
        self.compare_body_schemas(part, old_side, new_side, CompareMode::Request, is_xml);
        self.changes
            .iter()
            .all(|change| change.level == Level::Info)
    }
}
