//! The examples of a field that its one line, and the example of its object, do not show.

use serde_json::Value;

use super::list::innermost;
use crate::example::Audience;
use crate::model::{Field, Kind, NamedExample};
use crate::resolve::authored::{self, Authored, SHORT_EXAMPLE};
use crate::resolve::context::Context;
use crate::resolve::value_type::ValueType;

/// Whether the built-in templates show the field's example whole, in its rules or on a line of its own.
pub fn has_an_example_line(field: &Field) -> bool {
    let is_plain = field.fields.is_empty() && field.type_name != "object";
    let length = |text: &String| {
        text.lines()
            .map(|line| line.trim_start().chars().count() + 1)
            .sum::<usize>()
    };
    field.example_is_listed
        || (is_plain
            && field
                .example
                .as_ref()
                .is_some_and(|text| length(text) <= SHORT_EXAMPLE))
}

/// `shown` is the value that readers see already.
pub fn other_examples<'a>(
    context: &Context<'a>,
    field: &Field,
    value_type: &ValueType<'a>,
    layers: &[ValueType<'a>],
    shown: Option<&Value>,
    audience: Audience,
) -> Vec<NamedExample> {
    // A body's own examples are those of its request.
    let mut others = if field.kind == Some(Kind::Body) {
        Vec::new()
    } else {
        authored::own(context, value_type, audience)
    };
    for choice in plain_choices(field) {
        let of_choice = authored::own(
            context,
            &ValueType::new(context.graph, &choice.schemas),
            audience,
        );
        others.extend(
            of_choice
                .into_iter()
                .map(|example| example.in_lists(layers.len())),
        );
    }
    let is_the_first_item = |value: &Value| {
        value
            .as_array()
            .is_some_and(|items| items.len() == 1 && items.first() == innermost(shown, 1))
    };
    let is_shown =
        |example: &Authored| shown == Some(&*example.value) || is_the_first_item(&example.value);
    others.retain(|example| example.has_words() || !is_shown(example));
    authored::distinct(others.into_iter())
        .iter()
        .map(|example| example.named(context))
        .collect()
}

/// The choices that `field` has put in a line, and those that they have.
fn plain_choices(field: &Field) -> Vec<&Field> {
    let choices = field
        .one_of
        .iter()
        .chain(&field.any_of)
        .filter(|_| field.has_plain_choices);
    choices
        .flat_map(|choice| [choice].into_iter().chain(plain_choices(choice)))
        .collect()
}
