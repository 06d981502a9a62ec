//! Puts a whole subschema into words, as one clause of a sentence.
//!
//! Keywords such as `if`, `not` and `contains` hold a schema that gets no fields of its own. This
//! schema:
//!
//! ```json
//! {"properties": {"kind": {"const": "card"}}, "required": ["number"]}
//! ```
//!
//! reads "`kind` is `"card"` and `number` is required". [`ClauseWriter::clause`] recurses into
//! properties, items and choices. Past its limits it only says that there are further rules.

use std::cell::Cell;

use super::facts::{Fact, facts};
use crate::labels::{Labels, Phrase};
use crate::resolve::context::Context;
use crate::resolve::value_type::types_label;
use crate::schema::{
    Logic, Merged, MessageContext, MessageFields, ObjectRules, SchemaGraph, SchemaId, Types,
};
use crate::util::text::code_span;

/// How many levels of subschemas a clause follows.
const MAX_DEPTH: usize = 3;
/// How many properties or choices of one subschema a clause mentions.
const MAX_PARTS: usize = 12;
/// How many subschemas all the sentences of one field follow together.
const MAX_CLAUSES: usize = 200;

/// The role of a subschema in its sentence, which decides the wording of `required`.
#[derive(Clone, Copy)]
pub enum ClauseRole<'f, 'a> {
    /// The value is tested against the schema, as by `if`: "`a` is present".
    Condition,
    /// The value must satisfy the schema, as for `then`: "`a` is required".
    Requirement,
    /// The same for a value in a message, which is not asked for a field that it need not have.
    RequirementIn(&'f MessageFields<'a>),
}

/// A `then`, an `else` or a dependent schema.
pub struct ConditionalSchema {
    /// When the schema applies, such as "if `a` is present".
    pub condition: String,
    pub schema: SchemaId,
}

/// Writes the clauses of one field.
pub struct ClauseWriter<'a> {
    graph: SchemaGraph<'a>,
    labels: &'a Labels,
    clause_count: Cell<usize>,
}

impl<'a> ClauseWriter<'a> {
    pub fn new(context: &Context<'a>) -> Self {
        Self {
            graph: context.graph,
            labels: context.labels,
            clause_count: Cell::new(0),
        }
    }

    /// Returns what the schema `id` says of `subject`.
    pub fn about(&self, subject: Phrase, id: SchemaId, role: ClauseRole) -> String {
        self.clause(self.labels.phrase(subject), id, role, 1)
    }

    /// Returns what the branch `id` asks of the value with these `fields`, if it asks anything.
    pub fn requirement(&self, id: SchemaId, fields: &MessageFields) -> Option<String> {
        let subject = self.labels.phrase(Phrase::TheValue);
        self.clause_if_any(subject, id, ClauseRole::RequirementIn(fields), 1)
    }

    /// Returns the `then`, the `else` and the dependent schemas of `logic`, in that order.
    pub fn conditional_schemas(&self, logic: &Logic) -> Vec<ConditionalSchema> {
        let mut conditionals = Vec::new();

        if let Some(test) = logic.condition
            && (logic.then.is_some() || logic.otherwise.is_some())
        {
            let clause = self.about(Phrase::TheValue, test, ClauseRole::Condition);
            if let Some(schema) = logic.then {
                let condition = self.labels.format(Phrase::If, &[&clause]);
                conditionals.push(ConditionalSchema { condition, schema });
            }
            if let Some(schema) = logic.otherwise {
                let condition = self.labels.format(Phrase::Unless, &[&clause]);
                conditionals.push(ConditionalSchema { condition, schema });
            }
        }

        for &(name, schema) in &logic.dependent_schemas {
            let is_present = self.labels.format(Phrase::IsPresent, &[&code_span(name)]);
            let condition = self.labels.format(Phrase::If, &[&is_present]);
            conditionals.push(ConditionalSchema { condition, schema });
        }
        conditionals
    }

    /// Returns what the schema `id` says of `subject`. The outermost clause has `depth` 1.
    fn clause(&self, subject: &str, id: SchemaId, role: ClauseRole, depth: usize) -> String {
        self.clause_if_any(subject, id, role, depth)
            .unwrap_or_else(|| self.labels.format(Phrase::IsAnything, &[subject]))
    }

    /// Like [`Self::clause`], but returns `None` if the schema asks nothing of a message.
    fn clause_if_any(
        &self,
        subject: &str,
        id: SchemaId,
        role: ClauseRole,
        depth: usize,
    ) -> Option<String> {
        let labels = self.labels;
        let merged = self.graph.merge(&[id]);
        if merged.is_never() {
            return Some(labels.format(Phrase::IsNotAllowed, &[subject]));
        }

        self.clause_count.update(|count| count + 1);
        if depth > MAX_DEPTH || (depth > 1 && self.clause_count.get() > MAX_CLAUSES) {
            return Some(labels.format(Phrase::MeetsFurther, &[subject]));
        }

        let mut parts = Vec::new();
        if let Some(part) = self.value_part(subject, &merged) {
            parts.push(part);
        }
        parts.extend(self.property_parts(id, &merged, role, depth));
        parts.extend(self.item_parts(&merged, role, depth));
        for logic in merged.logics().take(MAX_PARTS) {
            parts.extend(self.logic_parts(subject, logic, role, depth));
        }

        if has_unworded_rules(&merged) {
            if parts.is_empty() {
                return Some(labels.format(Phrase::MeetsFurther, &[subject]));
            }
            parts.push(labels.format(Phrase::FurtherRules, &[]));
        }
        if parts.is_empty() {
            return match role {
                ClauseRole::RequirementIn(_) => None,
                _ => Some(labels.format(Phrase::IsAnything, &[subject])),
            };
        }
        Some(labels.list(&parts, Phrase::And))
    }

    /// Words the type, the simple keywords and the format of the value itself.
    fn value_part(&self, subject: &str, merged: &Merged) -> Option<String> {
        let labels = self.labels;
        let types = merged.types();
        let mut predicates = Vec::new();

        let is_type_obvious = types == Types::ANY
            || merged.allowed_values().is_some()
            || (types == Types::OBJECT && merged.objects().next().is_some());
        if !is_type_obvious {
            let fact = Fact::is(labels.format(Phrase::OfType, &[&types_label(labels, types)]));
            predicates.push(fact.predicate(labels));
        }
        for fact in facts(labels, merged) {
            predicates.push(fact.predicate(labels));
        }
        if let Some(format) = merged.format() {
            let fact = Fact::has(labels.format(Phrase::Format, &[&code_span(format)]));
            predicates.push(fact.predicate(labels));
        }

        if predicates.is_empty() {
            return None;
        }
        Some(format!(
            "{subject} {}",
            labels.list(&predicates, Phrase::And)
        ))
    }

    /// Words `properties` and `required` of the schema `id`, which is `merged`.
    fn property_parts(
        &self,
        id: SchemaId,
        merged: &Merged,
        role: ClauseRole,
        depth: usize,
    ) -> Vec<String> {
        let mut parts = Vec::new();
        for (name, property) in merged.properties().iter().take(MAX_PARTS) {
            let mut clauses = Vec::new();
            for &id in &property.schemas {
                if has_assertions(self.graph, id) {
                    clauses.extend(self.property_clause(name, id, role, depth + 1));
                }
            }

            let is_left_unsaid = match role {
                // A clause about the property's value implies that it is present.
                ClauseRole::Condition => !clauses.is_empty(),
                ClauseRole::Requirement => false,
                ClauseRole::RequirementIn(fields) => {
                    fields.waives(name) && !fields.required_by_branch(id).contains(name)
                }
            };
            if merged.requires(name) && !is_left_unsaid {
                let phrase = match role {
                    ClauseRole::Condition => Phrase::IsPresent,
                    _ => Phrase::IsRequired,
                };
                parts.push(self.labels.format(phrase, &[&code_span(name)]));
            }
            parts.extend(clauses);
        }
        parts
    }

    /// Words the schema `id` of the property `name`. `role` is that of the object.
    fn property_clause(
        &self,
        name: &str,
        id: SchemaId,
        role: ClauseRole,
        depth: usize,
    ) -> Option<String> {
        let subject = code_span(name);
        let ClauseRole::RequirementIn(object) = role else {
            return self.clause_if_any(&subject, id, role, depth);
        };
        let declarations = object.object().property_schemas(name);
        let fields = self.inner_fields(&declarations, id, object.context_inside(name));
        self.clause_if_any(&subject, id, ClauseRole::RequirementIn(&fields), depth)
    }

    /// Words the schema `id` of the items that `subject` names. `role` is that of the list.
    fn item_clause(
        &self,
        subject: Phrase,
        id: SchemaId,
        role: ClauseRole,
        depth: usize,
    ) -> Option<String> {
        let subject = self.labels.phrase(subject);
        let ClauseRole::RequirementIn(list) = role else {
            return self.clause_if_any(subject, id, role, depth);
        };
        let fields = self.inner_fields(&list.object().items(), id, list.context().for_items());
        self.clause_if_any(subject, id, ClauseRole::RequirementIn(&fields), depth)
    }

    /// Returns the fields of a property or an item, to which `id` applies beside its `declarations`.
    fn inner_fields(
        &self,
        declarations: &[SchemaId],
        id: SchemaId,
        context: MessageContext,
    ) -> MessageFields<'a> {
        let mut schemas = declarations.to_vec();
        schemas.push(id);
        MessageFields::new(&self.graph.merge(&schemas), context)
    }

    /// Words `items` and `contains`.
    fn item_parts(&self, merged: &Merged, role: ClauseRole, depth: usize) -> Vec<String> {
        let mut parts = Vec::new();
        if merged.tuple_length() == 0 {
            for id in merged.items() {
                parts.extend(self.item_clause(Phrase::EachItem, id, role, depth + 1));
            }
        }
        for id in merged.arrays().filter_map(|rules| rules.contains) {
            // Some item must be there, even if nothing is asked of it.
            let subject = self.labels.phrase(Phrase::SomeItem);
            let clause = self.item_clause(Phrase::SomeItem, id, role, depth + 1);
            parts
                .push(clause.unwrap_or_else(|| self.labels.format(Phrase::IsAnything, &[subject])));
        }
        parts
    }

    /// Words `oneOf`, `anyOf`, `not` and `if`.
    fn logic_parts(
        &self,
        subject: &str,
        logic: &Logic,
        role: ClauseRole,
        depth: usize,
    ) -> Vec<String> {
        let labels = self.labels;
        let mut parts = Vec::new();

        for choices in [&logic.one_of, &logic.any_of] {
            if !choices.is_empty() {
                parts.extend(self.choices_part(subject, choices, role, depth));
            }
        }

        for &id in logic.not.iter().take(MAX_PARTS) {
            let forbidden = self.clause(subject, id, ClauseRole::Condition, depth + 1);
            parts.push(labels.format(Phrase::NotSo, &[&forbidden]));
        }

        for (conjunction, branch) in [(Phrase::If, logic.then), (Phrase::Unless, logic.otherwise)] {
            if let (Some(test), Some(branch)) = (logic.condition, branch) {
                let test = self.clause(subject, test, ClauseRole::Condition, depth + 1);
                let condition = labels.format(conjunction, &[&test]);
                if let Some(consequence) = self.clause_if_any(subject, branch, role, depth + 1) {
                    parts.push(labels.format(Phrase::Then, &[&condition, &consequence]));
                }
            }
        }
        parts
    }

    /// Words one `oneOf` or `anyOf` as "either …, or …". Returns `None` if a choice asks nothing.
    fn choices_part(
        &self,
        subject: &str,
        choices: &[SchemaId],
        role: ClauseRole,
        depth: usize,
    ) -> Option<String> {
        let mut clauses = Vec::new();
        for &id in choices.iter().take(MAX_PARTS) {
            clauses.push(self.clause_if_any(subject, id, role, depth + 1)?);
        }
        if choices.len() > MAX_PARTS {
            clauses.push(self.labels.format(Phrase::MeetsFurther, &[subject]));
        }
        let alternatives = join_alternatives(self.labels, clauses);
        Some(self.labels.format(Phrase::Either, &[&alternatives]))
    }
}

/// Joins `alternatives` as "a, or b, or c".
pub fn join_alternatives(labels: &Labels, alternatives: Vec<String>) -> String {
    alternatives
        .into_iter()
        .reduce(|joined, next| labels.format(Phrase::OrElse, &[&joined, &next]))
        .unwrap_or_default()
}

/// Whether the schema `id`, with all that it merges, can refuse a value.
pub fn has_assertions(graph: SchemaGraph, id: SchemaId) -> bool {
    graph.merge(&[id]).any(|schema| schema.has_assertions())
}

/// Whether the schemas have a rule that a clause has no words for. The clause must then admit to
/// further rules, or it would be false.
fn has_unworded_rules(merged: &Merged) -> bool {
    merged
        .objects()
        .any(|rules| has_unworded_object_rules(merged.graph, rules))
        || merged.properties().len() > MAX_PARTS
        || merged.arrays().any(|rules| {
            !rules.tuple.is_empty() || rules.min_contains.is_some() || rules.max_contains.is_some()
        })
        || merged
            .logics()
            .any(|logic| !logic.dependent_schemas.is_empty())
}

fn has_unworded_object_rules(graph: SchemaGraph, rules: &ObjectRules) -> bool {
    let mut unnamed_property_schemas = rules
        .patterns
        .iter()
        .map(|(_, id)| *id)
        .chain(rules.additional)
        .chain(rules.unevaluated)
        .chain(rules.property_names);
    !rules.dependent_required.is_empty()
        || unnamed_property_schemas.any(|id| has_assertions(graph, id))
}
