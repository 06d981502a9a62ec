//! Finds the author's descriptions of a value.
//!
//! One of them is the description of the field. The others belong to parts that have no field of
//! their own, such as an `enum` value or the schema of a `not`, and become notes.

use indexmap::IndexMap;

use super::clauses::ClauseWriter;
use super::constraints::{layer_name, required_names};
use super::facts::{facts, value_code};
use crate::labels::{Labels, Phrase};
use crate::model::Note;
use crate::resolve::context::Context;
use crate::resolve::further_reading::further_reading;
use crate::resolve::lifecycle::lifecycle;
use crate::resolve::value_type::{ChoiceKind, ValueType};
use crate::schema::{Logic, Merged, SchemaId, Types, meaning_key};
use crate::util::text::{capitalize, code_span, deduplicated, split_words};

/// How deep the schema of a rule is searched for descriptions.
const MAX_RULE_DEPTH: usize = 8;

/// Returns the description of the value, else that of its items, else a title that says more than
/// the field's `name`.
pub fn field_description<'a>(
    value_type: &ValueType<'a>,
    layers: &[ValueType<'a>],
    name: &str,
) -> Option<&'a str> {
    for level in std::iter::once(value_type).chain(layers) {
        if let Some(description) = level.merged.annotation(|schema| schema.description) {
            return Some(description);
        }
    }
    let title = value_type.merged.annotation(|schema| schema.title);
    title.filter(|title| split_words(title) != split_words(name))
}

/// Returns the description of `merged`, unless it is that of a section, whose page shows it.
pub fn own_description<'a>(context: &Context, merged: &Merged<'a>) -> Option<&'a str> {
    let description = merged.annotation(|schema| schema.description)?;
    for part in &merged.parts {
        if context.project.catalog.is_section(part.id) {
            let section = merged.graph.merge(&[part.id]);
            if section.annotation(|schema| schema.description) == Some(description) {
                return None;
            }
        }
    }
    Some(description)
}

/// Returns a note for each description in a value and its item `layers` that no field shows.
/// `shown_description` is the one that the value itself shows.
pub fn notes<'a>(
    context: &Context<'a>,
    value_type: &ValueType<'a>,
    layers: &[ValueType<'a>],
    shown_description: Option<&str>,
) -> Vec<Note> {
    let mut collector = NoteCollector {
        context,
        notes: Vec::new(),
    };
    collector.visit_value(value_type);
    for (depth, layer) in layers.iter().enumerate() {
        collector.add_own_texts(
            &layer_name(context.labels, depth, layers.len()),
            &layer.merged,
        );
        collector.visit_value(layer);
    }

    let mut notes = collector.notes;
    notes.retain(|note| Some(note.description.as_str()) != shown_description);
    deduplicated(notes)
}

/// Returns what an array says of each item, for an array whose items are described elsewhere.
pub fn item_notes<'a>(context: &Context<'a>, array: &ValueType<'a>) -> Vec<Note> {
    let mut collector = NoteCollector {
        context,
        notes: Vec::new(),
    };
    if let Some(items) = array.items() {
        collector.add_own_texts(context.labels.phrase(Phrase::EachItem), &items.merged);
    }
    collector.notes
}

/// Returns the rules of an array itself, for an array whose items are described elsewhere.
pub fn array_notes(context: &Context, array: &ValueType) -> Vec<Note> {
    let labels = context.labels;
    let mut notes = Vec::new();
    for fact in facts(labels, &array.merged) {
        notes.push(Note {
            subject: capitalize(labels.phrase(Phrase::Array)),
            description: capitalize(&fact.text),
        });
    }
    notes
}

/// Returns a notice in Markdown, if `merged` is deprecated.
fn deprecation_notice(labels: &Labels, merged: &Merged) -> Option<String> {
    if !merged.is_deprecated() {
        return None;
    }
    let status = lifecycle(&merged.marks());

    let mut sentences = vec![format!("**{}.**", labels.get("deprecated"))];
    sentences.extend(status.deprecation);
    if let Some(date) = status.deactivate_on {
        sentences.push(format!("{} {date}.", labels.get("deactivate_on")));
    }
    Some(sentences.join(" "))
}

/// A position inside the schema of a rule such as `not` or `then`.
#[derive(Clone, Copy)]
struct RulePosition<'r> {
    /// The words that name the rule, such as "if `a` is present".
    rule: &'r str,
    /// The path from the rule's value to here, such as `owner.tags[]`.
    path: &'r str,
    depth: usize,
}

impl<'r> RulePosition<'r> {
    fn top(rule: &'r str) -> Self {
        Self {
            rule,
            path: "",
            depth: 0,
        }
    }

    /// The position one subschema deeper, whose value is at `path`.
    fn descend(self, path: &'r str) -> Self {
        Self {
            rule: self.rule,
            path,
            depth: self.depth + 1,
        }
    }

    /// The subject of a note at this position.
    fn subject(self) -> String {
        if self.path.is_empty() {
            self.rule.to_owned()
        } else {
            format!("{}, {}", self.rule, code_span(self.path))
        }
    }

    fn property_path(self, name: &str) -> String {
        if self.path.is_empty() {
            name.to_owned()
        } else {
            format!("{}.{name}", self.path)
        }
    }
}

/// Walks the schemas of one value and collects their notes.
struct NoteCollector<'n, 'a> {
    context: &'n Context<'a>,
    notes: Vec<Note>,
}

impl<'a> NoteCollector<'_, 'a> {
    fn add(&mut self, subject: &str, description: &str) {
        self.notes.push(Note {
            subject: capitalize(subject),
            description: description.to_owned(),
        });
    }

    /// Adds the description and the deprecation of a schema that has no field to show them.
    fn add_own_texts(&mut self, subject: &str, merged: &Merged<'a>) {
        if let Some(description) = own_description(self.context, merged) {
            self.add(subject, description);
        }
        if let Some(notice) = deprecation_notice(self.context.labels, merged) {
            self.add(subject, &notice);
        }
    }

    fn visit_value(&mut self, value_type: &ValueType<'a>) {
        self.visit_wrapped_schemas(&value_type.merged);
        self.visit_enum_meanings(&value_type.merged);
        self.visit_external_docs(&value_type.merged);
        self.visit_folded_choices(value_type);
        if value_type.merged.has_structure() {
            self.visit_required_choices(value_type);
            self.visit_rules(&value_type.merged);
        }
    }

    /// Adds the description of the schema of a parameter or a body that has its own description too.
    fn visit_wrapped_schemas(&mut self, merged: &Merged<'a>) {
        for wrapper in merged.schemas().filter(|schema| schema.is_synthetic) {
            if let Some(outer) = wrapper.description
                && let Some(inner) = wrapper.target()
                && let Some(description) =
                    own_description(self.context, &merged.graph.merge(&[inner]))
                && !outer.contains(description.trim())
            {
                self.add(self.context.labels.phrase(Phrase::TheValue), description);
            }
        }
    }

    fn visit_external_docs(&mut self, merged: &Merged<'a>) {
        for part in &merged.parts {
            if !part.schema.is_synthetic
                && let Some(docs) = part.schema.external_docs().and_then(further_reading)
            {
                self.add(self.context.labels.get("further_reading"), &docs.text);
            }
        }
    }

    /// Adds a note for each allowed value whose meaning the author gives.
    fn visit_enum_meanings(&mut self, merged: &Merged<'a>) {
        if !merged.any(|schema| !schema.meanings.is_empty()) {
            return;
        }

        let mut meanings = IndexMap::new();
        for position in merged.by_precedence() {
            for meaning in &merged.parts[position].schema.meanings {
                meanings
                    .entry(meaning.value.as_str())
                    .or_insert(meaning.description);
            }
        }

        // An array may describe the values of its items.
        let allowed = merged
            .allowed_values()
            .or_else(|| merged.graph.merge(&merged.items()).allowed_values());
        match allowed {
            Some(values) => {
                for value in values {
                    if let Some(description) = meanings.get(meaning_key(value).as_str()) {
                        self.add(&value_code(value), description);
                    }
                }
            }
            None => {
                for (value, description) in meanings {
                    self.add(&code_span(value), description);
                }
            }
        }
    }

    /// Adds the descriptions of choices that were folded into the type, as in "string or null".
    fn visit_folded_choices(&mut self, value_type: &ValueType<'a>) {
        let graph = self.context.graph;
        let shown = value_type.merged.annotation(|schema| schema.description);
        for &id in &value_type.folded_choices {
            let Some(description) = graph.get(id).description else {
                continue;
            };
            if Some(description) == shown {
                continue;
            }

            let choice = ValueType::new(graph, &[id]);
            let subject = if choice.types() == Types::NULL {
                code_span("null")
            } else {
                choice.label(self.context.labels, &choice.layers(), None)
            };
            self.add(&subject, description);
        }
    }

    /// Adds the descriptions of choices that only list `required` names.
    fn visit_required_choices(&mut self, value_type: &ValueType<'a>) {
        for list in value_type.choice_lists() {
            if list.kind != ChoiceKind::RequiredNames {
                continue;
            }
            for id in list.choices {
                let choice = self.context.graph.merge(&[id]);
                let description = choice.annotation(|schema| schema.description);
                if let Some(text) = description.or(choice.annotation(|schema| schema.title)) {
                    let names = self
                        .context
                        .labels
                        .list(&required_names(&choice), Phrase::And);
                    self.add(&names, text);
                }
            }
        }
    }

    /// Adds the descriptions inside `propertyNames`, `contains`, `not` and conditions.
    fn visit_rules(&mut self, merged: &Merged<'a>) {
        let labels = self.context.labels;
        for id in merged.objects().filter_map(|rules| rules.property_names) {
            self.visit_rule(id, RulePosition::top(labels.phrase(Phrase::EachKey)));
        }
        for id in merged.arrays().filter_map(|rules| rules.contains) {
            self.visit_rule(id, RulePosition::top(labels.phrase(Phrase::SomeItem)));
        }
        for logic in merged.logics() {
            for &id in &logic.not {
                self.visit_rule(id, RulePosition::top(labels.phrase(Phrase::Forbidden)));
            }
            self.visit_conditions(merged, logic);
        }
    }

    fn visit_conditions(&mut self, merged: &Merged<'a>, logic: &Logic) {
        let conditionals = ClauseWriter::new(self.context).conditional_schemas(logic);
        if let (Some(test), Some(first)) = (logic.condition, conditionals.first()) {
            self.visit_rule(test, RulePosition::top(&first.condition));
        }

        for conditional in &conditionals {
            // A property that only the branch declares gets a field, which shows its description.
            let branch = self.context.graph.merge(&[conditional.schema]);
            let has_field = |name: &str| branch.declares(name) && !merged.declares(name);
            let position = RulePosition::top(&conditional.condition);
            self.visit_rule_except(conditional.schema, position, has_field);
        }
    }

    /// Adds the descriptions in the schema `id` of a rule, and in its subschemas.
    fn visit_rule(&mut self, id: SchemaId, position: RulePosition) {
        self.visit_rule_except(id, position, |_| false);
    }

    /// Like [`Self::visit_rule`], but skips the properties of `id` for which `has_field` is true.
    fn visit_rule_except(
        &mut self,
        id: SchemaId,
        position: RulePosition,
        has_field: impl Fn(&str) -> bool,
    ) {
        if position.depth > MAX_RULE_DEPTH {
            return;
        }
        let merged = self.context.graph.merge(&[id]);
        self.add_own_texts(&position.subject(), &merged);

        // The search stops at a `$ref` inside the rule, because that leads into a separate type. A
        // `$ref` at the rule's top is followed.
        if position.depth > 0 && merged.any(|schema| schema.reference.is_some()) {
            return;
        }

        for (name, property) in merged.objects().flat_map(|rules| &rules.properties) {
            if !has_field(name) {
                let path = position.property_path(name);
                self.visit_rule(*property, position.descend(&path));
            }
        }
        for item in merged.items() {
            let path = format!("{}[]", position.path);
            self.visit_rule(item, position.descend(&path));
        }
        for branch in merged.logics().flat_map(|logic| logic.branches()) {
            self.visit_rule(branch, position.descend(position.path));
        }
    }
}
