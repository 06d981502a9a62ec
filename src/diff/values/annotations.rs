//! Compares `deprecated` and `default`, which refuse no value but are worth reporting.

use serde_json::Value;

use super::comparison::{Comparison, NamedConstraint, list_values, locate};
use super::finding::{Effect, Finding};
use super::question::CompareMode;
use crate::diagnostic::Code;
use crate::schema::{Merged, SchemaId, json_equal};

const DEFAULT: NamedConstraint = NamedConstraint {
    code: Code::DefaultChanged,
    name: "the default",
    keywords: &["default"],
};

impl Comparison<'_, '_> {
    pub fn compare_annotations(&mut self) {
        // A field that is gone from a closed object has not lost its annotations as well.
        if self.from.is_never() || self.to.is_never() {
            return;
        }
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
        if let Some(statement) = self.default_statement(&self.from, &self.to) {
            self.report(Effect::Harmless, DEFAULT.code, statement, DEFAULT.keywords);
        }
    }

    /// Compares what depends on the name of a field, or on whether the sender must send it.
    pub fn compare_field_annotations(
        &mut self,
        name: &str,
        from: &[SchemaId],
        to: &[SchemaId],
        is_always_sent: bool,
    ) {
        let from_side = self.question.from.for_schemas(from);
        let to_side = self.question.to.for_schemas(to);
        if self.schemas.are_equivalent(&from_side, &to_side) {
            return;
        }
        let from = self.schemas.merge(&from_side);
        let to = self.schemas.merge(&to_side);
        self.compare_field_xml(name, &from, &to);

        // A request that leaves the field out has relied on its default. A merge patch leaves the field as it is.
        let relies_on_default = self.question.mode == CompareMode::Request
            && !is_always_sent
            && !self.question.from.is_partial
            && default_value(&from).is_some();
        if relies_on_default && let Some(statement) = self.default_statement(&from, &to) {
            let (_, new) = self.old_and_new(&from, &to);
            self.answer.findings.push(Finding {
                effect: Effect::Unknown,
                code: DEFAULT.code,
                field: Some(name.to_owned()),
                statement,
                location: locate(new, DEFAULT.keywords),
            });
        }
    }

    /// Words the change of the default, if there is one.
    fn default_statement(&self, from: &Merged, to: &Merged) -> Option<String> {
        let from = default_value(from);
        let to = default_value(to);
        let is_unchanged = match (&from, &to) {
            (Some(from), Some(to)) => json_equal(from, to),
            (None, None) => true,
            _ => false,
        };
        if is_unchanged {
            return None;
        }

        let in_from = from.map(|value| list_values([&value]));
        let in_to = to.map(|value| list_values([&value]));
        Some(self.constraint_statement(DEFAULT, in_from, in_to))
    }
}

fn default_value(merged: &Merged) -> Option<Value> {
    let node = merged.annotation(|schema| schema.default)?;
    Some(node.to_value())
}
