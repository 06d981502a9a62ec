//! Compares `discriminator`: the property that tells choices or subtypes apart, and the value that selects each.
//!
//! A validator ignores the keyword, but clients and servers pick a type by it. A value is a key of `mapping`, or else
//! the name of the selected schema.

use indexmap::IndexMap;

use super::comparison::{Comparison, list_values};
use super::finding::Effect;
use super::question::CompareMode;
use crate::diagnostic::Code;
use crate::example::{discriminator_value, find_tag};
use crate::schema::{Discriminator, Merged, Schema, SchemaId};
use crate::util::text::code_span;

const KEYWORDS: &[&str] = &["discriminator"];

/// What a discriminator says about one value.
struct Selection<'a> {
    property: &'a str,
    /// Each value of the property, with the schema that it selects.
    selected: IndexMap<&'a str, SchemaId>,
    /// The choices of `oneOf` and `anyOf`. There are none for a base or one of its subtypes.
    choices: Vec<Merged<'a>>,
}

impl<'a> Selection<'a> {
    fn of(merged: &Merged<'a>) -> Option<Self> {
        let choice_ids = open_choices(merged);
        let choices: Vec<_> = choice_ids
            .iter()
            .map(|id| merged.graph.merge(&[*id]))
            .collect();
        let discriminator = merged
            .schemas()
            .chain(choices.iter().flat_map(Merged::schemas))
            .find_map(|schema| schema.discriminator.as_deref())?;

        let mut selected = if choices.is_empty() {
            selected_subtypes(merged, discriminator)
        } else {
            selected_choices(merged, discriminator, &choice_ids)
        };
        selected.retain(|_, id| !merged.graph.merge(&[*id]).any(Schema::is_withheld));
        Some(Self {
            property: discriminator.property,
            selected,
            choices,
        })
    }

    /// Whether each choice lists the values of the property, so that comparing the schemas finds all changes to them.
    fn is_validated(&self) -> bool {
        let lists_values = |choice: &Merged| {
            let property = choice.graph.merge(&choice.property_schemas(self.property));
            property.allowed_values().is_some()
        };
        !self.choices.is_empty() && self.choices.iter().all(lists_values)
    }
}

impl<'a> Comparison<'_, 'a> {
    pub fn compare_discriminators(&mut self) {
        if self.question.mode == CompareMode::Exact {
            return;
        }
        let Some(to) = Selection::of(&self.to) else {
            return;
        };
        let Some(from) = Selection::of(&self.from) else {
            self.report_discriminator_only_in_to(&to);
            return;
        };

        if from.property != to.property {
            let (old, new) = self.old_and_new(code_span(from.property), code_span(to.property));
            let statement = format!("now has the discriminator {new}, where it had {old}");
            self.report(
                Effect::Misleads,
                Code::DiscriminatorChanged,
                statement,
                KEYWORDS,
            );
            return;
        }

        self.report_unknown_values(&from, &to);
        self.compare_selected_schemas(&from, &to);
    }

    fn report_discriminator_only_in_to(&mut self, to: &Selection) {
        let effect = if to.is_validated() || to.selected.is_empty() {
            Effect::Harmless
        } else {
            Effect::Unknown
        };
        let verb = self.lost_or_gained("now has", "no longer has");
        let statement = format!("{verb} the discriminator {}", code_span(to.property));
        self.report(effect, Code::DiscriminatorChanged, statement, KEYWORDS);
    }

    /// Reports the values that select a schema in `from`, and none in `to`.
    fn report_unknown_values(&mut self, from: &Selection, to: &Selection) {
        if to.is_validated() {
            return;
        }
        let unknown: Vec<serde_json::Value> = from
            .selected
            .keys()
            .filter(|value| !to.selected.contains_key(*value))
            .map(|value| (*value).into())
            .collect();
        if unknown.is_empty() {
            return;
        }

        // Without choices or a `mapping`, any subtype may still be selected by its name.
        let effect = if to.selected.is_empty() {
            Effect::Unknown
        } else {
            Effect::Misleads
        };
        let verb = self.lost_or_gained("can no longer be", "can now be");
        let statement = format!("{verb} {}", list_values(&unknown));
        self.report_field(
            to.property,
            effect,
            Code::DiscriminatorChanged,
            &statement,
            KEYWORDS,
        );
    }

    /// Compares what each value selects in `from` with what it selects in `to`.
    fn compare_selected_schemas(&mut self, from: &Selection, to: &Selection) {
        for (value, &in_from) in &from.selected {
            let Some(&in_to) = to.selected.get(value) else {
                continue;
            };
            if self.is_unchanged(in_from, in_to) {
                continue;
            }

            let mut others = to.selected.values();
            if others.any(|other| self.is_unchanged(in_from, *other)) {
                let statement = format!("selects another schema with {}", code_span(value));
                let code = Code::DiscriminatorChanged;
                self.report_field(to.property, Effect::Misleads, code, &statement, KEYWORDS);
            } else if from.choices.is_empty() && to.choices.is_empty() {
                // Nothing but the `mapping` leads from a base to its subtypes.
                self.ask(self.narrowed(Some(in_from), Some(in_to)));
            }
        }
    }
}

/// Returns the choices of each `oneOf` and `anyOf` in which none is chosen yet.
fn open_choices(merged: &Merged) -> Vec<SchemaId> {
    merged
        .logics()
        .flat_map(|logic| [&logic.one_of, &logic.any_of])
        .filter(|group| merged.chosen(group).is_none())
        .flatten()
        .copied()
        .collect()
}

fn selected_choices<'a>(
    merged: &Merged<'a>,
    discriminator: &Discriminator<'a>,
    choices: &[SchemaId],
) -> IndexMap<&'a str, SchemaId> {
    let graph = merged.graph;
    let mut selected = IndexMap::new();
    for &choice in choices {
        if let Some(value) = discriminator_value(graph, merged, choice) {
            selected.insert(value, choice);
        }
    }

    // Several keys of the `mapping` may lead to one choice.
    let origins: IndexMap<_, _> = choices.iter().map(|id| (graph.origin(*id), *id)).collect();
    for &(value, target) in &discriminator.mapping {
        if let Some(&choice) = origins.get(&graph.origin(target)) {
            selected.insert(value, choice);
        }
    }
    selected
}

/// Returns the values of `merged` itself if it is a subtype, and those of all the subtypes if it is their base.
fn selected_subtypes<'a>(
    merged: &Merged<'a>,
    discriminator: &Discriminator<'a>,
) -> IndexMap<&'a str, SchemaId> {
    let all: IndexMap<_, _> = discriminator.mapping.iter().copied().collect();
    let Some(outermost) = merged.parts.first() else {
        return all;
    };
    let own_id = merged.graph.origin(outermost.id);
    let is_base = merged.graph.get(own_id).discriminator.is_some();
    if is_base {
        return all;
    }

    let mut own = all;
    own.retain(|_, target| merged.graph.origin(*target) == own_id);
    if let Some(tag) = find_tag(merged) {
        own.insert(tag.value, own_id);
    }
    own
}
