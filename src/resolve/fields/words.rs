//! The author's words on a value: its description, and notes on those of its parts that have no field.

use super::clauses::Clauses;
use super::explain::{layer_name, required_names};
use super::facts::value_code;
use crate::labels::Phrase;
use crate::model::Note;
use crate::resolve::context::Context;
use crate::resolve::value_type::{ChoiceKind, ValueType};
use crate::schema::{Merged, SchemaId, Types, key_of};
use crate::util::text::{capitalize, code, without_repeats, words};

/// How deep a rule is searched for descriptions.
const MOST_DEPTH: usize = 8;

/// The outermost description, else a title that says more than the name.
pub fn describe<'a>(
    value_type: &ValueType<'a>,
    layers: &[ValueType<'a>],
    name: &str,
) -> Option<&'a str> {
    let title = || {
        value_type
            .merged
            .first(|schema| schema.title)
            .filter(|title| words(title) != words(name))
    };
    std::iter::once(value_type)
        .chain(layers)
        .find_map(|one| one.merged.first(|schema| schema.description))
        .or_else(title)
}

/// The description of `merged`, unless it is that of a section, whose page has it.
pub fn own_description<'a>(context: &Context, merged: &Merged<'a>) -> Option<&'a str> {
    let text = merged.first(|schema| schema.description)?;
    let mut sections = merged
        .parts
        .iter()
        .filter(|part| context.project.catalog.is_a_section(part.id));
    (!sections.any(|part| {
        merged
            .graph
            .merge(&[part.id])
            .first(|schema| schema.description)
            == Some(text)
    }))
    .then_some(text)
}

/// The descriptions in a value and its `layers` that neither `description` nor a field shows.
pub fn notes<'a>(
    context: &Context<'a>,
    value_type: &ValueType<'a>,
    layers: &[ValueType<'a>],
    description: Option<&str>,
) -> Vec<Note> {
    let mut notes = Notes {
        context,
        found: Vec::new(),
    };
    notes.of_value(value_type);
    for (depth, layer) in layers.iter().enumerate() {
        if let Some(text) = own_description(context, &layer.merged) {
            notes.add(&layer_name(context.labels, depth, layers.len()), text);
        }
        notes.of_value(layer);
    }
    notes
        .found
        .retain(|note| Some(note.description.as_str()) != description);
    without_repeats(notes.found)
}

/// What a list says of each item, for a list whose items are described elsewhere.
pub fn item_notes(context: &Context, list: &ValueType) -> Vec<Note> {
    let description = list
        .items()
        .and_then(|items| own_description(context, &items.merged));
    let subject = capitalize(context.labels.word(Phrase::EachItem));
    description
        .map(|text| Note {
            subject,
            description: text.to_owned(),
        })
        .into_iter()
        .collect()
}

struct Notes<'n, 'a> {
    context: &'n Context<'a>,
    found: Vec<Note>,
}

impl<'a> Notes<'_, 'a> {
    fn add(&mut self, subject: &str, description: &str) {
        self.found.push(Note {
            subject: capitalize(subject),
            description: description.to_owned(),
        });
    }

    fn of_value(&mut self, value_type: &ValueType<'a>) {
        self.of_allowed_values(&value_type.merged);
        self.of_folded_choices(value_type);
        if value_type.merged.has_structure() {
            self.of_required_choices(value_type);
            self.of_rules(&value_type.merged);
        }
    }

    fn of_allowed_values(&mut self, merged: &Merged<'a>) {
        if !merged.any(|schema| !schema.meanings.is_empty()) {
            return;
        }
        let mut meanings = indexmap::IndexMap::new();
        for meaning in merged
            .by_precedence()
            .into_iter()
            .flat_map(|at| &merged.parts[at].schema.meanings)
        {
            meanings
                .entry(meaning.value.as_str())
                .or_insert(meaning.description);
        }
        // A list may describe the values of its items.
        match merged
            .allowed_values()
            .or_else(|| merged.graph.merge(&merged.items()).allowed_values())
        {
            Some(values) => {
                let described = values
                    .into_iter()
                    .filter_map(|value| Some((value, meanings.get(key_of(value).as_str())?)));
                described
                    .for_each(|(value, description)| self.add(&value_code(value), description));
            }
            None => meanings
                .iter()
                .for_each(|(value, description)| self.add(&code(value), description)),
        }
    }

    /// A choice between one thing and null reads as that thing, "or null".
    fn of_folded_choices(&mut self, value_type: &ValueType<'a>) {
        let (graph, labels) = (self.context.graph, self.context.labels);
        let shown = value_type.merged.first(|schema| schema.description);
        for id in &value_type.folded {
            let choice = ValueType::new(graph, &[*id]);
            if let Some(text) = graph
                .get(*id)
                .description
                .filter(|text| Some(*text) != shown)
            {
                let is_null = choice.types() == Types::NULL;
                self.add(
                    &if is_null {
                        code("null")
                    } else {
                        choice.label(labels, &choice.layers(), None)
                    },
                    text,
                );
            }
        }
    }

    fn of_required_choices(&mut self, value_type: &ValueType<'a>) {
        let groups = value_type
            .groups()
            .into_iter()
            .filter(|group| group.kind == ChoiceKind::RequiredNames);
        for choice in groups
            .flat_map(|group| group.choices)
            .map(|id| self.context.graph.merge(&[id]))
        {
            if let Some(text) = choice
                .first(|schema| schema.description)
                .or(choice.first(|schema| schema.title))
            {
                self.add(&required_names(self.context.labels, &choice).1, text);
            }
        }
    }

    fn of_rules(&mut self, merged: &Merged<'a>) {
        let (graph, labels) = (self.context.graph, self.context.labels);
        for id in merged.objects().filter_map(|rules| rules.names) {
            self.inside_rule(labels.word(Phrase::EachKey), "", id, &|_| false, 0);
        }
        for id in merged.arrays().filter_map(|rules| rules.contains) {
            self.inside_rule(labels.word(Phrase::SomeItem), "", id, &|_| false, 0);
        }
        for logic in merged.logics() {
            logic.not.iter().for_each(|id| {
                self.inside_rule(labels.word(Phrase::Forbidden), "", *id, &|_| false, 0)
            });
            let conditions = Clauses::new(self.context).conditions(logic);
            if let Some((test, (condition, _))) = logic.condition.zip(conditions.first()) {
                self.inside_rule(condition, "", test, &|_| false, 0);
            }
            for (condition, id) in &conditions {
                let branch = graph.merge(&[*id]);
                self.inside_rule(
                    condition,
                    "",
                    *id,
                    &|name| branch.declares(name) && !merged.declares(name),
                    0,
                );
            }
        }
    }

    /// The descriptions in a rule, apart from those of the properties that have a field, as `is_listed` says.
    fn inside_rule(
        &mut self,
        when: &str,
        path: &str,
        id: SchemaId,
        is_listed: &dyn Fn(&str) -> bool,
        depth: usize,
    ) {
        if depth > MOST_DEPTH {
            return;
        }
        let merged = self.context.graph.merge(&[id]);
        if let Some(text) = own_description(self.context, &merged) {
            self.add(
                &if path.is_empty() {
                    when.to_owned()
                } else {
                    format!("{when}, {}", code(path))
                },
                text,
            );
        }
        // Deeper down, what a rule only refers to is a type of its own, and could lead anywhere.
        if depth > 0 && merged.any(|schema| schema.reference.is_some()) {
            return;
        }
        for (name, property) in merged
            .objects()
            .flat_map(|rules| &rules.properties)
            .filter(|(name, _)| !is_listed(name))
        {
            let path = if path.is_empty() {
                (*name).to_owned()
            } else {
                format!("{path}.{name}")
            };
            self.inside_rule(when, &path, *property, &|_| false, depth + 1);
        }
        for item in merged.items() {
            self.inside_rule(when, &format!("{path}[]"), item, &|_| false, depth + 1);
        }
        for branch in merged.logics().flat_map(|logic| logic.branches()) {
            self.inside_rule(when, path, branch, &|_| false, depth + 1);
        }
    }
}
