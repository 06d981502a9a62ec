//! The author's own values. One is shown as written, even when it is wrong; but a value that is right
//! for a part of a schema is not passed off as an example of the whole.

use serde_json::Value;

use super::discriminator::tag;
use super::inherited::part_of_whole_example;
use super::maker::Maker;
use super::spec::ValueSpec;
use crate::schema::{Merged, Part, SchemaGraph, SchemaId};

/// Whether the author gave a value for this schema itself.
pub fn has_authored_value(graph: SchemaGraph, schemas: &[SchemaId]) -> bool {
    let has_value = |merged: &Merged| {
        merged.any(|schema| schema.authored_value().is_some()) || merged.allowed_values().is_some()
    };
    let merged = graph.merge(schemas);
    let first_choice = merged.logics().find_map(|logic| logic.branches().next());
    has_value(&merged)
        || has_value(&graph.merge(&merged.items()))
        || first_choice.is_some_and(|id| has_value(&graph.merge(&[id])))
}

impl<'a> Maker<'a> {
    /// An author's value, and whether it is whole: another part may have more properties to add.
    pub(super) fn authored_value(
        &mut self,
        merged: &Merged<'a>,
        spec: &ValueSpec,
    ) -> Option<(Value, bool)> {
        let parts = || {
            merged
                .by_precedence()
                .into_iter()
                .map(|at| (at, &merged.parts[at]))
        };
        let examples = parts().flat_map(|(at, part)| {
            part.schema
                .examples
                .iter()
                .map(move |example| (at, example.value))
        });
        let is_fixed = merged.scalars().any(|rules| rules.constant.is_some());
        let defaults =
            parts().filter_map(|(at, part)| Some((at, part.schema.default.filter(|_| !is_fixed)?)));
        for (at, node) in examples.chain(defaults).skip(spec.variant) {
            let (part, value) = (&merged.parts[at], self.graph.all.value(node));
            let others = || merged.parts[..at].iter().chain(&merged.parts[part.end..]);
            let speaks_for_all =
                spec.avoid.is_empty() && !others().any(|other| other.schema.asserts());
            // The example of a base is of one subtype, which need not be this one.
            let is_of_another = || {
                tag(merged)
                    .is_some_and(|tag| value.get(tag.property).is_some_and(|own| own != tag.value))
            };
            if !speaks_for_all && part.schema.discriminator.is_some() && is_of_another() {
                continue;
            }
            let adds = |other: &Part| {
                other
                    .schema
                    .object
                    .iter()
                    .flat_map(|rules| rules.properties.keys())
                    .any(|name| value.get(name).is_none())
            };
            let is_wrong = !speaks_for_all
                && spec.avoid.is_empty()
                && !self.validator.accepts(&[part.id], &value);
            if !speaks_for_all && !is_wrong && value.is_object() && others().any(adds) {
                return Some((value, false));
            }
            if speaks_for_all || is_wrong || self.fits(spec, &value) {
                self.authored.push((part.id, node));
                return Some((value, true));
            }
        }
        self.inherited_value(merged, spec)
            .map(|value| (value, true))
    }

    /// The value that a plain field has in the example of its own object, so that it has the same elsewhere.
    fn inherited_value(&mut self, merged: &Merged<'a>, spec: &ValueSpec) -> Option<Value> {
        let node = merged
            .parts
            .iter()
            .find_map(|part| part_of_whole_example(self.graph, part.id))?;
        let value = self.graph.all.value(node);
        let is_plain = !(value.is_null() || value.is_object() || value.is_array());
        (is_plain && spec.variant == 0 && self.fits(spec, &value)).then_some(value)
    }

    /// Has the validator pass the wrong values among those that authors gave, which `check` reports
    /// by themselves. True if there were any.
    pub(super) fn excuse_authors(&mut self) -> bool {
        let before = self.validator.excused.len();
        for (id, node) in std::mem::take(&mut self.authored) {
            let value = self.graph.all.value(node);
            if !self.validator.accepts(&[id], &value) {
                self.validator.excused.push((id, value));
            }
        }
        self.validator.excused.len() > before
    }
}
