//! Finds out whether a rule depends on a secret.
//!
//! Such a rule must be dropped whole, because it would mean something else without the secret. If
//! `cost` is private, `not: {required: [name, cost]}` must not become `not: {required: [name]}`.

use rustc_hash::FxHashSet;
use serde_json::Value;

use super::secrets::{ApplicableSchemas, Secrets, unnamed_property_schemas};
use super::{data, text};
use crate::limits;
use crate::schema::{ArrayRules, ObjectRules, Pattern, ScalarRules, Schema, SchemaId};

/// Whether `rule` names a private field or value, at any depth. Past a limit, the answer is yes.
pub fn mentions_a_secret(rule: SchemaId, secrets: &Secrets) -> bool {
    MentionSearch::default().in_schema(rule, secrets)
}

/// Whether `pattern` spells out a private value, as `^(free|staff)$` can.
pub fn pattern_mentions_a_secret(pattern: &Pattern, secrets: &Secrets) -> bool {
    secrets
        .private_values()
        .iter()
        .filter_map(Value::as_str)
        .any(|private| text::words(&pattern.source).any(|word| word == private))
}

/// A depth-first search through one rule. Each method returns whether it found a secret.
#[derive(Default)]
struct MentionSearch<'a> {
    visited: FxHashSet<(SchemaId, ApplicableSchemas<'a>)>,
    depth: usize,
}

impl<'a> MentionSearch<'a> {
    fn in_schema(&mut self, id: SchemaId, secrets: &Secrets<'_, 'a>) -> bool {
        let privacy = secrets.privacy;
        privacy.spend(1);
        let is_past_a_limit = privacy.is_exhausted() || self.depth > limits::REFERENCE_CHAIN;
        if privacy.is_private(id) || is_past_a_limit {
            return true;
        }
        if !self.visited.insert((id, secrets.applicable().clone())) {
            return false;
        }

        self.depth += 1;
        let found = self.in_keywords(&privacy.schemas[id], secrets);
        self.depth -= 1;
        found
    }

    fn in_keywords(&mut self, schema: &Schema, secrets: &Secrets<'_, 'a>) -> bool {
        if let Some(rules) = &schema.scalar
            && scalar_rules_mention_a_secret(rules, secrets)
        {
            return true;
        }
        if let Some(rules) = &schema.object
            && self.in_object_rules(rules, secrets)
        {
            return true;
        }
        if let Some(rules) = &schema.array
            && self.in_array_rules(rules, secrets)
        {
            return true;
        }
        if let Some(logic) = &schema.logic {
            for (name, _) in &logic.dependent_schemas {
                if secrets.is_private_property(name) {
                    return true;
                }
            }
        }
        schema
            .in_place_subschemas()
            .any(|id| self.in_schema(id, secrets))
    }

    fn in_object_rules(&mut self, rules: &ObjectRules, secrets: &Secrets<'_, 'a>) -> bool {
        if names_a_private_property(rules, secrets) {
            return true;
        }
        for (name, id) in &rules.properties {
            if self.in_schema(*id, &secrets.property(name)) {
                return true;
            }
        }
        for (pattern, _) in &rules.patterns {
            if pattern_mentions_a_secret(pattern, &secrets.property_name()) {
                return true;
            }
        }
        if let Some(id) = rules.property_names
            && self.in_schema(id, &secrets.property_name())
        {
            return true;
        }
        unnamed_property_schemas(rules).any(|id| self.in_schema(id, &secrets.unnamed_property()))
    }

    fn in_array_rules(&mut self, rules: &ArrayRules, secrets: &Secrets<'_, 'a>) -> bool {
        for (position, id) in rules.tuple.iter().enumerate() {
            if self.in_schema(*id, &secrets.item(position)) {
                return true;
            }
        }
        [rules.items, rules.unevaluated, rules.contains]
            .into_iter()
            .flatten()
            .any(|id| self.in_schema(id, &secrets.list_item()))
    }
}

/// Whether `properties`, `required` or `dependentRequired` has a private name.
fn names_a_private_property(rules: &ObjectRules, secrets: &Secrets) -> bool {
    let in_dependencies = rules
        .dependent_required
        .iter()
        .flat_map(|(name, needed)| needed.iter().chain([name]));
    rules
        .properties
        .keys()
        .chain(rules.required.keys())
        .chain(in_dependencies)
        .any(|name| secrets.is_private_property(name))
}

fn scalar_rules_mention_a_secret(rules: &ScalarRules, secrets: &Secrets) -> bool {
    for value in rules
        .constant
        .iter()
        .chain(rules.enum_values.iter().flatten())
    {
        let public = data::redact_value(value.clone(), secrets);
        if public.as_ref() != Some(value) {
            return true;
        }
    }
    match &rules.pattern {
        Some(pattern) => pattern_mentions_a_secret(pattern, secrets),
        None => false,
    }
}
