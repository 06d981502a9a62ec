//! The check of each validation keyword.
//!
//! `self.report(…)?` ends the check at the first violation, unless all of them are being collected.

use std::cmp::Ordering;

use serde_json::{Map, Value};

use super::message::MessagePosition;
use super::validator::{Evaluated, Validity, fail};
use crate::schema::values::has_repeats;
use crate::schema::{
    ArrayRules, Bound, CountRange, Decimal, Logic, MessageFields, ObjectRules, ScalarRules, Schema,
    SchemaId, SchemaIds, Types, Validator, ViolationReason, formats, json_equal,
};
use crate::util::text;

/// Looking up or matching this many names of properties costs one step of the budget.
const NAME_TESTS_PER_STEP: usize = 8;

impl Validator<'_> {
    pub(super) fn check_keywords(
        &mut self,
        schema: &Schema,
        value: &Value,
        evaluated: &mut Evaluated,
    ) -> Validity {
        if schema.types != Types::ANY && !schema.types.has(Types::of(value)) {
            return fail(ViolationReason::Type {
                wanted: schema.types,
                found: Types::of(value),
            });
        }
        if self.check_formats
            && let Some(format) = schema.format
            && let Some(text) = value.as_str()
            && !formats::accepts(format, text)
        {
            self.report(format!("is not in the format `{format}`"))?;
        }
        if let Some(rules) = &schema.scalar {
            self.check_scalar(rules, value)?;
        }
        if let Some(target) = self.graph.target(schema) {
            self.apply(target, value, evaluated)?;
        }
        if let Some(logic) = &schema.logic {
            self.check_logic(logic, value, evaluated)?;
        }

        // These come last, because their `unevaluated` keywords depend on all the others.
        match (value, &schema.object, &schema.array) {
            (Value::Object(members), Some(rules), _) => {
                self.check_object(rules, members, evaluated)
            }
            (Value::Array(items), _, Some(rules)) => self.check_array(rules, items, evaluated),
            _ => Ok(()),
        }
    }

    fn check_scalar(&mut self, rules: &ScalarRules, value: &Value) -> Validity {
        if let Some(constant) = &rules.constant
            && !json_equal(constant, value)
        {
            self.report("differs from the `const`")?;
        }
        if let Some(allowed) = &rules.enum_values
            && !allowed.allows(value)
        {
            self.report("is not in the `enum`")?;
        }

        match value {
            Value::Number(number) => self.check_number(rules, Decimal::of(number)),
            Value::String(text) => self.check_string(rules, text),
            _ => Ok(()),
        }
    }

    fn check_number(&mut self, rules: &ScalarRules, number: Decimal) -> Validity {
        if let Some(minimum) = rules.minimum
            && !minimum.admits(number, Ordering::Greater)
        {
            self.report(bound_fault("minimum", minimum))?;
        }
        if let Some(maximum) = rules.maximum
            && !maximum.admits(number, Ordering::Less)
        {
            self.report(bound_fault("maximum", maximum))?;
        }
        if let Some(step) = rules.multiple_of
            && !number.is_multiple_of(step)
        {
            self.report(format!("is not a multiple of {step}"))?;
        }
        Ok(())
    }

    fn check_string(&mut self, rules: &ScalarRules, text: &str) -> Validity {
        self.collect(check_count(rules.length, text.chars().count(), "character"))?;

        if let Some(pattern) = &rules.pattern
            && pattern.matches(text) == Some(false)
        {
            self.report(format!("does not match `{}`", pattern.source))?;
        }
        Ok(())
    }

    fn check_logic(&mut self, logic: &Logic, value: &Value, evaluated: &mut Evaluated) -> Validity {
        for &member in &logic.all_of {
            self.apply(member, value, evaluated)?;
        }

        if !logic.any_of.is_empty() {
            // Every choice that passes evaluates something, so all are tried if that is tracked.
            let enough = if evaluated.is_some() { usize::MAX } else { 1 };
            if self.count_passing(&logic.any_of, enough, value, evaluated) == 0 {
                self.report_no_choice(&logic.any_of, value, "fits none of the `anyOf` choices")?;
            }
        }

        if !logic.one_of.is_empty() {
            match self.count_passing(&logic.one_of, 2, value, evaluated) {
                0 => {
                    self.report_no_choice(&logic.one_of, value, "fits none of the `oneOf` choices")?
                }
                1 => {}
                _ if self.overlap_only_in_message(&logic.one_of, value) => {}
                _ => self.report("fits more than one `oneOf` choice")?,
            }
        }

        if self.as_written(|validator| validator.count_passing(&logic.not, 1, value, &mut None)) > 0
        {
            self.report("is what `not` forbids")?;
        }

        if let Some(condition) = logic.condition {
            let holds = self.as_written(|validator| validator.passes(condition, value, evaluated));
            let branch = if holds { logic.then } else { logic.otherwise };
            if let Some(branch) = branch {
                self.apply(branch, value, evaluated)?;
            }
        }

        for &(name, dependent) in &logic.dependent_schemas {
            if value.get(name).is_some() {
                self.apply(dependent, value, evaluated)?;
            }
        }
        Ok(())
    }

    /// Whether `value` fits several of `choices` only because its message need not have the fields
    /// that tell them apart.
    fn overlap_only_in_message(&mut self, choices: &[SchemaId], value: &Value) -> bool {
        self.is_in_a_message()
            && self.as_written(|validator| validator.count_passing(choices, 2, value, &mut None))
                < 2
    }

    /// Counts the `schemas` that `value` satisfies, and stops on reaching `enough`.
    fn count_passing(
        &mut self,
        schemas: &[SchemaId],
        enough: usize,
        value: &Value,
        evaluated: &mut Evaluated,
    ) -> usize {
        let mut count = 0;
        for &id in schemas {
            if self.passes(id, value, evaluated) {
                count += 1;
            }
            if count == enough {
                break;
            }
        }
        count
    }

    /// Reports that `value` fits none of `choices`. If all violations are wanted and the value is
    /// evidently meant as one choice, this reports what is wrong under that one instead of `fault`.
    fn report_no_choice(
        &mut self,
        choices: &[SchemaId],
        value: &Value,
        fault: &'static str,
    ) -> Validity {
        if self.is_collecting() {
            let graph = self.graph;
            let mut meant = choices
                .iter()
                .filter(|&&choice| graph.merge(&[choice]).is_meant_for(value));
            if let Some(&only) = meant.next()
                && meant.next().is_none()
            {
                return self.apply(only, value, &mut None);
            }
        }
        self.report(fault)
    }

    fn check_object(
        &mut self,
        rules: &ObjectRules,
        members: &Map<String, Value>,
        evaluated: &mut Evaluated,
    ) -> Validity {
        let fields = self.message_fields();
        let fields = fields.as_deref();

        for name in rules.required.keys() {
            self.check_required(name, members, fields)?;
        }
        for (trigger, names) in &rules.dependent_required {
            if members.contains_key(*trigger) {
                for name in names {
                    self.check_required(name, members, fields)?;
                }
            }
        }
        self.collect(check_count(rules.size, members.len(), "property"))?;

        self.spend(members.len() * (1 + rules.patterns.len()) / NAME_TESTS_PER_STEP);
        for (position, (name, value)) in members.iter().enumerate() {
            if let Some(id) = rules.property_names {
                self.apply_to_child(id, &Value::from(name.as_str()), name)?;
            }

            let schemas = property_schemas(rules, name, position, evaluated);
            for &id in &schemas {
                let inside = fields.map(|fields| MessagePosition::of_property(fields, name));
                self.at(inside, |validator| {
                    validator.apply_to_child(id, value, name)
                })?;
            }
            if !schemas.is_empty() {
                mark_evaluated(evaluated, position);
            }
        }
        Ok(())
    }

    fn check_required(
        &mut self,
        name: &str,
        members: &Map<String, Value>,
        fields: Option<&MessageFields>,
    ) -> Validity {
        if members.contains_key(name) || fields.is_some_and(|fields| fields.waives(name)) {
            return Ok(());
        }
        self.collect(fail(ViolationReason::Missing(name.to_owned())))
    }

    fn check_array(
        &mut self,
        rules: &ArrayRules,
        items: &[Value],
        evaluated: &mut Evaluated,
    ) -> Validity {
        self.collect(check_count(rules.size, items.len(), "item"))?;

        if rules.unique {
            self.spend(items.len());
            if has_repeats(items) {
                self.report("repeats an item")?;
            }
        }

        let fields = self.message_fields();
        let fields = fields.as_deref();

        let mut matching_items = 0;
        for (position, item) in items.iter().enumerate() {
            let inside = fields.map(|fields| MessagePosition::of_item(fields, position));
            if let Some(contains) = rules.contains
                && self.at(inside.clone(), |validator| {
                    validator.passes(contains, item, &mut None)
                })
            {
                matching_items += 1;
                mark_evaluated(evaluated, position);
            }

            let mut schema = rules.item_schema(position);
            if schema.is_none() && is_unevaluated(evaluated, position) {
                schema = rules.unevaluated;
            }
            if let Some(id) = schema {
                self.at(inside, |validator| {
                    validator.apply_to_child(id, item, position)
                })?;
                mark_evaluated(evaluated, position);
            }
        }

        if rules.contains.is_some() {
            check_count(rules.contains_count(), matching_items, "matching item")?;
        }
        Ok(())
    }
}

/// Returns the schemas that `rules` give to the property `name`, at `position` in its object.
fn property_schemas(
    rules: &ObjectRules,
    name: &str,
    position: usize,
    evaluated: &Evaluated,
) -> SchemaIds {
    let mut schemas = SchemaIds::new();
    if let Some(&declared) = rules.properties.get(name) {
        schemas.push(declared);
    }
    schemas.extend(rules.pattern_schemas(name));
    if !schemas.is_empty() {
        return schemas;
    }

    if let Some(additional) = rules.additional {
        schemas.push(additional);
    } else if let Some(unevaluated) = rules.unevaluated
        && is_unevaluated(evaluated, position)
    {
        schemas.push(unevaluated);
    }
    schemas
}

fn is_unevaluated(evaluated: &Evaluated, position: usize) -> bool {
    match evaluated {
        Some(positions) => !positions.contains(&position),
        None => false,
    }
}

fn mark_evaluated(evaluated: &mut Evaluated, position: usize) {
    if let Some(positions) = evaluated {
        positions.insert(position);
    }
}

fn bound_fault(keyword: &str, bound: Bound) -> String {
    let kind = if bound.exclusive { "exclusive " } else { "" };
    format!("breaks the {kind}{keyword} of {}", bound.value)
}

/// Checks a count of the things that `noun` names.
fn check_count(range: CountRange, count: usize, noun: &str) -> Validity {
    if range.contains(count) {
        return Ok(());
    }
    let limit = match range.max {
        Some(max) if count >= range.min => format!("maximum is {max}"),
        _ => format!("minimum is {}", range.min),
    };
    let fault = format!("has {}, and the {limit}", text::pluralize(count, noun));
    fail(ViolationReason::Other(fault.into()))
}
