//! Whether a rule turns on a secret. Without the secret such a rule would say something else, so it must go whole.

use rustc_hash::FxHashSet;
use serde_json::Value;

use super::secrets::{Secrets, Surroundings};
use super::{data, text};
use crate::limits;
use crate::schema::{ArrayRules, ObjectRules, Pattern, ScalarRules, SchemaId};

/// Whether `rule` names a private field or value, at any depth.
pub fn mentions_a_secret(rule: SchemaId, secrets: &Secrets) -> bool {
    Search {
        seen: FxHashSet::default(),
        depth: 0,
    }
    .schema(rule, secrets)
}

/// Whether a pattern lists a private value, as `^(free|staff)$` would.
pub fn spells_a_value(pattern: &Pattern, secrets: &Secrets) -> bool {
    let values = secrets.values();
    values
        .iter()
        .filter_map(Value::as_str)
        .any(|secret| text::words(&pattern.source).any(|word| word == secret))
}

struct Search<'a> {
    seen: FxHashSet<(SchemaId, Surroundings<'a>)>,
    depth: usize,
}

impl<'a> Search<'a> {
    fn schema(&mut self, id: SchemaId, secrets: &Secrets<'_, 'a>) -> bool {
        let privacy = secrets.privacy;
        privacy.spend(1);
        if privacy.hides(id) || privacy.is_exhausted() || self.depth > limits::REFERENCE_CHAIN {
            return true;
        }
        if !self.seen.insert((id, secrets.surroundings().clone())) {
            return false;
        }
        let schema = &privacy.schemas[id];
        self.depth += 1;
        let found = schema.scalar.iter().any(|rules| scalar(rules, secrets))
            || schema
                .object
                .iter()
                .any(|rules| self.object(rules, secrets))
            || schema.array.iter().any(|rules| self.array(rules, secrets))
            || schema
                .logic
                .iter()
                .flat_map(|logic| &logic.dependent_schemas)
                .any(|(name, _)| secrets.hides_name(name))
            || schema.in_place().any(|inner| self.schema(inner, secrets));
        self.depth -= 1;
        found
    }

    fn object(&mut self, rules: &ObjectRules, secrets: &Secrets<'_, 'a>) -> bool {
        let dependent = rules
            .dependent_required
            .iter()
            .flat_map(|(name, needed)| needed.iter().chain([name]));
        let mut names = rules
            .properties
            .keys()
            .chain(rules.required.keys())
            .chain(dependent);
        let mut unnamed = rules
            .patterns
            .iter()
            .map(|(_, id)| *id)
            .chain(rules.additional)
            .chain(rules.unevaluated);
        names.any(|name| secrets.hides_name(name))
            || rules
                .properties
                .iter()
                .any(|(name, id)| self.schema(*id, &secrets.property(name)))
            || rules
                .patterns
                .iter()
                .any(|(pattern, _)| spells_a_value(pattern, &secrets.key()))
            || rules
                .names
                .is_some_and(|id| self.schema(id, &secrets.key()))
            || unnamed.any(|id| self.schema(id, &secrets.other_property()))
    }

    fn array(&mut self, rules: &ArrayRules, secrets: &Secrets<'_, 'a>) -> bool {
        let mut rest = [rules.items, rules.unevaluated, rules.contains]
            .into_iter()
            .flatten();
        rules
            .tuple
            .iter()
            .enumerate()
            .any(|(position, id)| self.schema(*id, &secrets.item(position)))
            || rest.any(|id| self.schema(id, &secrets.item(usize::MAX)))
    }
}

fn scalar(rules: &ScalarRules, secrets: &Secrets) -> bool {
    let mut values = rules.constant.iter().chain(rules.choices.iter().flatten());
    values.any(|value| data::public(value.clone(), secrets).as_ref() != Some(value))
        || rules
            .pattern
            .iter()
            .any(|pattern| spells_a_value(pattern, secrets))
}
