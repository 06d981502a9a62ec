//! Compares `deprecated` and `default`, which refuse no value but are worth reporting.

use serde_json::Value;

use super::comparison::{Comparison, NamedConstraint, list_values};
use super::finding::Effect;
use crate::diagnostic::Code;
use crate::schema::{Merged, json_equal};

const DEFAULT: NamedConstraint = NamedConstraint {
    code: Code::DefaultChanged,
    name: "the default",
    keywords: &["default"],
};

impl Comparison<'_, '_> {
    pub fn compare_annotations(&mut self) {
        self.compare_deprecation();
        self.compare_defaults();
    }

    fn compare_deprecation(&mut self) {
        let statement = match self.old_and_new(self.from.is_deprecated(), self.to.is_deprecated()) {
            (false, true) => "is now deprecated",
            (true, false) => "is no longer deprecated",
            _ => return,
        };
        self.report(
            Effect::Harmless,
            Code::DeprecationChanged,
            statement,
            &["deprecated"],
        );
    }

    fn compare_defaults(&mut self) {
        let from = default_value(&self.from);
        let to = default_value(&self.to);
        let is_unchanged = match (&from, &to) {
            (Some(from), Some(to)) => json_equal(from, to),
            (None, None) => true,
            _ => false,
        };
        if is_unchanged {
            return;
        }

        let in_from = from.map(|value| list_values([&value]));
        let in_to = to.map(|value| list_values([&value]));
        self.report_constraint(Effect::Harmless, DEFAULT, in_from, in_to);
    }
}

fn default_value(merged: &Merged) -> Option<Value> {
    let node = merged.annotation(|schema| schema.default)?;
    Some(node.to_value())
}
