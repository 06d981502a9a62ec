//! The author's own values. One is shown as written, even when it is wrong; but a value that is right
//! for a part of a schema is not passed off as an example of the whole.

use serde_json::Value;

use super::maker::{Goal, Maker};
use crate::schema::{Lens, Part, SchemaId, View};

/// Whether the author gave a value for this schema itself.
pub fn has_authored_value(lens: Lens, roots: &[SchemaId]) -> bool {
    let has_value = |view: &View| {
        view.any(|schema| schema.all_examples().next().or(schema.default).is_some()) || view.allowed_values().is_some()
    };
    let view = lens.view(roots);
    let first_choice = view.logics().find_map(|logic| logic.branches().next());
    has_value(&view)
        || has_value(&lens.view(&view.items()))
        || first_choice.is_some_and(|id| has_value(&lens.view(&[id])))
}

impl<'a> Maker<'a> {
    /// An author's value, and whether it is whole: another part may have more properties to add.
    pub(super) fn authored_value(&mut self, view: &View<'a>, goal: &Goal) -> Option<(Value, bool)> {
        let parts = || view.parts.iter().enumerate();
        let examples = parts().flat_map(|(at, part)| part.schema.all_examples().map(move |node| (at, node)));
        let is_fixed = view.scalars().any(|rules| rules.constant.is_some());
        let defaults = parts().filter_map(|(at, part)| Some((at, part.schema.default.filter(|_| !is_fixed)?)));
        for (at, node) in examples.chain(defaults).skip(goal.variant) {
            let (part, value) = (&view.parts[at], self.lens.schemas.value(node));
            let others = || view.parts[..at].iter().chain(&view.parts[part.end..]);
            let speaks_for_all = goal.avoid.is_empty() && !others().any(|other| other.schema.asserts());
            let adds = |other: &Part| {
                other
                    .schema
                    .object
                    .iter()
                    .flat_map(|rules| rules.properties.keys())
                    .any(|name| value.get(name).is_none())
            };
            let is_wrong = !speaks_for_all && goal.avoid.is_empty() && !self.validator.accepts(&[part.id], &value);
            if !speaks_for_all && !is_wrong && value.is_object() && others().any(adds) {
                return Some((value, false));
            }
            if speaks_for_all || is_wrong || self.fits(goal, &value) {
                self.authored.push((part.id, node));
                return Some((value, true));
            }
        }
        None
    }

    /// Has the validator pass the wrong values among those that authors gave, which `check` reports
    /// by themselves. True if there were any.
    pub(super) fn excuse_authors(&mut self) -> bool {
        let before = self.validator.excused.len();
        for (id, node) in std::mem::take(&mut self.authored) {
            let value = self.lens.schemas.value(node);
            if !self.validator.accepts(&[id], &value) {
                self.validator.excused.push((id, value));
            }
        }
        self.validator.excused.len() > before
    }
}
