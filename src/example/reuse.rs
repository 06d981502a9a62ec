//! Decides whether a value that the author wrote can serve as the example.
//!
//! An author's value is shown as written, even if it is invalid. But a value that is right for only
//! one part of a merged schema is not passed off as an example of the whole.

use serde_json::Value;

use super::authored::inherited_example;
use super::builder::ValueBuilder;
use super::discriminator::find_tag;
use super::spec::ValueSpec;
use crate::load::Node;
use crate::schema::{Merged, Schema, formats};

/// An author's value that the search can use.
pub enum AuthoredValue {
    Complete(Value),
    /// An object to which other parts of the schema have more properties to add.
    Partial(Value),
}

impl<'a> ValueBuilder<'a> {
    /// Returns the first usable value among the examples, the defaults and the inherited example.
    pub fn find_authored_value(
        &mut self,
        merged: &Merged<'a>,
        spec: &ValueSpec,
    ) -> Option<AuthoredValue> {
        for (position, node) in examples_and_defaults(merged).skip(spec.variant) {
            if let Some(value) = self.try_authored_value(merged, spec, position, node) {
                return Some(value);
            }
        }
        self.inherited_value(merged, spec)
            .map(AuthoredValue::Complete)
    }

    /// Returns the value `node` if it is usable. `position` is that of its part in `merged`.
    fn try_authored_value(
        &mut self,
        merged: &Merged<'a>,
        spec: &ValueSpec,
        position: usize,
        node: &'a Node,
    ) -> Option<AuthoredValue> {
        let part = &merged.parts[position];
        let value = self.graph.all.value(node);
        let other_schemas = || {
            let before = &merged.parts[..position];
            let after = &merged.parts[part.end..];
            before.iter().chain(after).map(|other| other.schema)
        };

        // The search's validator does not check formats, so one that another part adds is checked here.
        let own_parts = &merged.parts[position..part.end];
        if other_schemas().any(|other| breaks_format(other, &value))
            && !own_parts
                .iter()
                .any(|own| breaks_format(own.schema, &value))
        {
            return None;
        }

        let has_other_constraints =
            !spec.avoid.is_empty() || other_schemas().any(Schema::has_assertions);
        if has_other_constraints {
            // The example of a base is of one subtype, which need not be this one.
            if part.schema.discriminator.is_some() && has_another_tag(&value, merged) {
                return None;
            }

            // A value that breaks its own schema is the author's mistake, and is shown as written.
            let is_a_mistake = spec.avoid.is_empty() && !self.validator.accepts(&[part.id], &value);
            if !is_a_mistake {
                if value.is_object() && other_schemas().any(|other| adds_property(other, &value)) {
                    return Some(AuthoredValue::Partial(value));
                }
                if !self.satisfies(spec, &value) {
                    return None;
                }
            }
        }

        self.used_authored_values.push((part.id, node));
        Some(AuthoredValue::Complete(value))
    }

    /// Returns the value that a scalar field has in the example of its own object, so that the field
    /// has the same value wherever it appears.
    fn inherited_value(&mut self, merged: &Merged<'a>, spec: &ValueSpec) -> Option<Value> {
        if spec.variant > 0 {
            return None;
        }
        let mut parts = merged.parts.iter();
        let node = parts.find_map(|part| inherited_example(self.graph, part.id))?;

        let value = self.graph.all.value(node);
        let is_scalar = value.is_string() || value.is_number() || value.is_boolean();
        if is_scalar && self.satisfies(spec, &value) {
            Some(value)
        } else {
            None
        }
    }

    /// Makes the validator pass the invalid values among the authors' values used so far, and
    /// returns whether there were any. `docs check` reports such values separately.
    pub fn excuse_authored_values(&mut self) -> bool {
        let mut has_excused = false;
        for (id, node) in std::mem::take(&mut self.used_authored_values) {
            let value = self.graph.all.value(node);
            if !self.validator.accepts(&[id], &value) {
                self.validator.exemptions.push((id, value));
                has_excused = true;
            }
        }
        has_excused
    }
}

/// Returns all the examples and then the defaults, each with the position of its part in `merged`.
fn examples_and_defaults<'a>(merged: &Merged<'a>) -> impl Iterator<Item = (usize, &'a Node)> {
    let mut positions = merged.by_precedence();
    let examples = positions.clone().into_iter().flat_map(|position| {
        let examples = merged.parts[position].schema.examples.iter();
        examples.map(move |example| (position, example.value))
    });

    // A `const` leaves no room for a default.
    if merged.scalars().any(|rules| rules.constant.is_some()) {
        positions.clear();
    }
    let defaults = positions.into_iter().filter_map(|position| {
        let default = merged.parts[position].schema.default?;
        Some((position, default))
    });

    examples.chain(defaults)
}

fn breaks_format(schema: &Schema, value: &Value) -> bool {
    match (schema.format, value.as_str()) {
        (Some(format), Some(text)) => !formats::accepts(format, text),
        _ => false,
    }
}

/// Whether the discriminator's property in `value` selects a schema other than `merged`.
fn has_another_tag(value: &Value, merged: &Merged) -> bool {
    let Some(tag) = find_tag(merged) else {
        return false;
    };
    value.get(tag.property).is_some_and(|own| own != tag.value)
}

/// Whether `schema` declares a property that `object` lacks.
fn adds_property(schema: &Schema, object: &Value) -> bool {
    let Some(rules) = &schema.object else {
        return false;
    };
    rules
        .properties
        .keys()
        .any(|name| object.get(name).is_none())
}
