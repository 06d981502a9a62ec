//! Collects all the examples that an author gives for a schema, where `examples` finds only one.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use serde_json::Value;

use super::context::Context;
use super::value_type::ValueType;
use crate::example::Audience;
use crate::model::NamedExample;
use crate::schema::{Merged, Schema};

/// An example with no more characters than this can stand in a line of text.
const SHORT_EXAMPLE_CHARACTERS: usize = 120;

/// An example that the author wrote, without the fields that its audience does not get.
#[derive(Clone)]
pub struct AuthoredExample<'a> {
    pub name: Option<&'a str>,
    pub title: Option<&'a str>,
    pub description: Option<&'a str>,
    pub value: Arc<Value>,
}

impl AuthoredExample<'_> {
    /// Turns the example of an item into one of the array that is `depth` levels above it.
    pub fn wrapped_in_arrays(mut self, depth: usize) -> Self {
        for _ in 0..depth {
            let item = Arc::unwrap_or_clone(self.value);
            self.value = Arc::new(Value::Array(vec![item]));
        }
        self
    }

    /// Whether the example has a title or a description.
    pub fn has_caption(&self) -> bool {
        self.title.is_some() || self.description.is_some()
    }

    /// Converts the example for the model, which shows it as `text`.
    pub fn with_text(&self, text: Arc<str>) -> NamedExample {
        NamedExample {
            name: self.name.map(str::to_owned),
            title: self.title.map(str::to_owned),
            description: self.description.map(str::to_owned),
            is_short: !self.has_caption() && fits_on_one_line(&text),
            example: text,
            value: Some(Arc::clone(&self.value)),
        }
    }
}

/// Converts `examples` for the model, each with its usual text.
pub fn to_named(context: &Context, examples: &[AuthoredExample]) -> Vec<NamedExample> {
    let hooks = context.project.hooks;
    examples
        .iter()
        .map(|example| example.with_text(hooks.example_text(&example.value).into()))
        .collect()
}

/// Whether the text of an example is short once its lines are joined by spaces.
pub fn fits_on_one_line(text: &str) -> bool {
    let length: usize = text
        .lines()
        .map(|line| line.trim_start().chars().count() + 1)
        .sum();
    length <= SHORT_EXAMPLE_CHARACTERS
}

/// Returns the examples of a value, and then those of its items, each wrapped in an array. The
/// examples of a section are left out, because its page shows them.
pub fn own_examples<'a>(
    context: &Context,
    value_type: &ValueType<'a>,
    audience: Audience,
) -> Vec<AuthoredExample<'a>> {
    let layers = value_type.layers();
    let mut examples = Vec::new();
    for (depth, level) in std::iter::once(value_type).chain(&layers).enumerate() {
        let has_examples = level.merged.any(|schema| !schema.examples.is_empty());
        if has_examples && !has_examples_of_section(context, &level.merged) {
            for example in direct_examples(context, level, audience) {
                examples.push(example.wrapped_in_arrays(depth));
            }
        }
    }
    remove_duplicates(&mut examples);
    examples
}

/// Like [`own_examples`], but includes those of the value itself even if it is a section.
pub fn all_examples<'a>(
    context: &Context,
    value_type: &ValueType<'a>,
    audience: Audience,
) -> Vec<AuthoredExample<'a>> {
    let mut examples = direct_examples(context, value_type, audience);
    examples.extend(own_examples(context, value_type, audience));
    remove_duplicates(&mut examples);
    examples
}

/// The examples of the first merged schema that has any, in order of precedence.
fn direct_examples<'a>(
    context: &Context,
    value_type: &ValueType<'a>,
    audience: Audience,
) -> Vec<AuthoredExample<'a>> {
    let written = value_type
        .merged
        .annotation(|schema| match &schema.examples[..] {
            [] => None,
            examples => Some(examples),
        });

    let mut examples = Vec::new();
    for example in written.unwrap_or_default() {
        let value = Arc::new(context.graph.all.value(example.value));
        if is_right_only_for_a_part(context, value_type, &value) {
            continue;
        }
        examples.push(AuthoredExample {
            name: example.name,
            title: example.title,
            description: example.description,
            value: context
                .examples
                .for_audience(value, &value_type.schemas, audience),
        });
    }
    remove_duplicates(&mut examples);
    examples
}

/// Whether `value` is a scalar that fits the schema whose example it is, but breaks a rule that
/// another schema of the value adds. An example that breaks its own schema is shown as written.
fn is_right_only_for_a_part(context: &Context, value_type: &ValueType, value: &Value) -> bool {
    let merged = &value_type.merged;
    let can_be_narrowed = merged.parts.len() > 1
        && merged.any(|schema| schema.examples.is_empty() && has_scalar_rules(schema));
    if !can_be_narrowed || value.is_object() || value.is_array() {
        return false;
    }

    let search = &context.examples.search;
    let mut parts = merged.parts.iter();
    !search.accepts(&value_type.schemas, value)
        && parts.any(|part| !part.schema.examples.is_empty() && search.accepts(&[part.id], value))
}

fn has_scalar_rules(schema: &Schema) -> bool {
    schema.scalar.is_some() || schema.format.is_some()
}

/// Whether the examples of `merged` come from the schema of a section.
fn has_examples_of_section(context: &Context, merged: &Merged) -> bool {
    for position in merged.by_precedence() {
        let part = &merged.parts[position];
        if !part.schema.examples.is_empty() {
            return context.project.catalog.is_section(part.id);
        }
    }
    false
}

/// Removes each example that has the value, title and description of an earlier one.
pub fn remove_duplicates(examples: &mut Vec<AuthoredExample>) {
    if examples.len() > 1 {
        let mut seen = FxHashSet::default();
        examples.retain(|example| {
            seen.insert((
                example.value.to_string(),
                example.title,
                example.description,
            ))
        });
    }
}

/// Whether showing one bare example in place of `examples` would lose something.
pub fn need_a_list(examples: &[AuthoredExample]) -> bool {
    examples.len() > 1 || examples.iter().any(AuthoredExample::has_caption)
}
