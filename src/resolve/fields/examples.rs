//! Chooses the examples of one field: the main one, and the author's others.

use std::sync::Arc;

use serde_json::Value;

use super::plans::FieldPlan;
use crate::example::Audience;
use crate::model::{Field, FieldKind, NamedExample};
use crate::resolve::authored::{self, AuthoredExample};
use crate::resolve::context::Context;
use crate::resolve::value_type::ValueType;
use crate::schema::Merged;

/// Descends `layer_count` times into the first item of an array.
pub fn innermost_item(example: Option<&Value>, layer_count: usize) -> Option<&Value> {
    let mut value = example?;
    for _ in 0..layer_count {
        value = value.get(0)?;
    }
    Some(value)
}

/// Searches for an example of the field. Returns `None` if the field's part of its parent's
/// example will do, or if there is no example.
pub fn own_example(
    context: &Context,
    plan: &FieldPlan,
    merged: &Merged,
    audience: Audience,
) -> Option<Arc<Value>> {
    if plan
        .example
        .is_some_and(|inherited| can_inherit_example(merged, inherited))
    {
        return None;
    }

    let schemas = plan.value_schemas();
    let name = if plan.kind.is_some() {
        "value"
    } else {
        &plan.name
    };
    let value = if merged.has_structure() {
        context.examples.search.brief(&schemas, name)?
    } else {
        context.examples.search.full(&schemas, name)?
    };
    Some(context.examples.for_audience(value, &schemas, audience))
}

/// Whether showing `inherited`, a part of the parent's example, hides no example of a scalar field.
///
/// The parent's example holds the field's own, unless the author wrote the parent's as a whole.
fn can_inherit_example(merged: &Merged, inherited: &Value) -> bool {
    if merged.has_structure() {
        return true;
    }
    match merged.annotation(|schema| schema.examples.first()) {
        Some(own) => own.value.as_str().is_some_and(|text| inherited == text),
        None => true,
    }
}

/// Whether the constraints show `example` already, as an allowed value or as the default.
pub fn is_in_constraints(merged: &Merged, example: &Value) -> bool {
    if merged
        .allowed_values()
        .is_some_and(|values| values.contains(&example))
    {
        return true;
    }
    let default = merged.annotation(|schema| schema.default);
    default.is_some_and(|default| default.to_value() == *example)
}

/// Whether the built-in templates show the field's example whole, in its constraints or on a line
/// of its own.
pub fn shows_whole_example(field: &Field) -> bool {
    if field.example_is_listed {
        return true;
    }
    let is_plain = field.fields.is_empty() && field.type_name != "object";
    is_plain
        && field
            .example
            .as_deref()
            .is_some_and(authored::fits_on_one_line)
}

/// Returns the author's examples of a field, apart from the one that is `shown` already.
pub fn other_examples<'a>(
    context: &Context<'a>,
    field: &Field,
    value_type: &ValueType<'a>,
    layers: &[ValueType<'a>],
    shown: Option<&Value>,
    audience: Audience,
) -> Vec<NamedExample> {
    // A body's own examples are shown with its request.
    let mut examples = match field.kind {
        Some(FieldKind::Body) => Vec::new(),
        _ => authored::own_examples(context, value_type, audience),
    };
    for choice in folded_choices(field) {
        let choice_type = ValueType::new(context.graph, &choice.schemas);
        for example in authored::own_examples(context, &choice_type, audience) {
            examples.push(example.wrapped_in_arrays(layers.len()));
        }
    }

    examples.retain(|example| example.has_caption() || !is_repeat_of(example, shown));
    authored::remove_duplicates(&mut examples);
    authored::to_named(context, &examples)
}

/// Whether `example` is the `shown` value, or an array of only its first item.
fn is_repeat_of(example: &AuthoredExample, shown: Option<&Value>) -> bool {
    let Some(shown) = shown else {
        return false;
    };
    match &*example.value {
        value if value == shown => true,
        Value::Array(items) => items.len() == 1 && items.first() == shown.get(0),
        _ => false,
    }
}

/// The choices that `field` has folded into a line, each followed by those that it has folded.
fn folded_choices(field: &Field) -> Vec<&Field> {
    let mut choices = Vec::new();
    if field.has_plain_choices {
        for choice in field.one_of.iter().chain(&field.any_of) {
            choices.push(choice);
            choices.extend(folded_choices(choice));
        }
    }
    choices
}
