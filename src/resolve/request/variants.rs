//! The several ways to call an endpoint: one for each of the author's examples, else for each choice of the body.

use serde_json::Value;

use crate::example::Audience;
use crate::model::{Field, Kind, Operation, Place};
use crate::resolve::authored::{self, Authored};
use crate::resolve::context::Context;
use crate::resolve::value_type::ValueType;
use crate::schema::{SchemaId, SchemaIds};

const MOST_CHOICES: usize = 8;

pub struct Variant {
    pub title: String,
    pub description: Option<String>,
    /// The id of the field of the choice that it shows.
    pub choice: Option<String>,
    pub value: std::sync::Arc<Value>,
}

/// Empty where the one usual example says it all. `fields` are those of the body.
pub fn of_body(
    context: &Context,
    schema: SchemaId,
    fields: &[Field],
    audience: Audience,
) -> Vec<Variant> {
    let value_type = ValueType::new(context.graph, &[schema]);
    let examples = authored::all(context, &value_type, audience);
    let whole = fields
        .iter()
        .find(|field| field.kind == Some(Kind::Body))
        .filter(|whole| !whole.has_plain_choices);

    let mut choices: Vec<_> = whole
        .into_iter()
        .flat_map(|whole| whole.one_of.iter().chain(&whole.any_of))
        .collect();
    choices.sort_by_key(|choice| choice.group.map(|group| group.group));
    if authored::need_a_list(&examples) {
        let with_its_choice = |variant: Variant| Variant {
            choice: only_choice(context, &choices, &variant.value),
            ..variant
        };
        return titled(context, examples)
            .into_iter()
            .map(with_its_choice)
            .collect();
    }
    // The choices of a list's items are not choices of the body, and one example of the author's is meant to stand.
    if value_type.items().is_some() || !examples.is_empty() {
        return Vec::new();
    }
    let variant = |choice: &Field| {
        let schemas: SchemaIds = value_type
            .schemas
            .iter()
            .chain(&choice.schemas)
            .copied()
            .collect();
        let value = match audience {
            Audience::Request => context.examples.of_request(&schemas)?,
            _ => context.examples.of_body(&schemas, audience)?.value,
        };
        Some(Variant {
            title: choice.name.clone(),
            description: None,
            choice: Some(choice.id.clone()),
            value,
        })
    };
    let variants: Vec<_> = choices
        .into_iter()
        .take(MOST_CHOICES)
        .filter_map(variant)
        .collect();
    if variants.len() > 1 {
        variants
    } else {
        Vec::new()
    }
}

/// The id of the one of `choices` that `value` is an example of.
fn only_choice(context: &Context, choices: &[&Field], value: &Value) -> Option<String> {
    let mut fitting = choices
        .iter()
        .filter(|choice| context.examples.search.accepts(&choice.schemas, value));
    fitting
        .next()
        .filter(|_| fitting.next().is_none())
        .map(|choice| choice.id.clone())
}

/// The author's examples of the first of `sources` that has several.
pub fn of_query(context: &Context, sources: &[SchemaId]) -> Vec<Variant> {
    let mut each = sources.iter().map(|id| {
        authored::own(
            context,
            &ValueType::new(context.graph, &[*id]),
            Audience::Request,
        )
    });
    each.find(|examples| authored::need_a_list(examples))
        .map(|examples| titled(context, examples))
        .unwrap_or_default()
}

fn titled(context: &Context, examples: Vec<Authored>) -> Vec<Variant> {
    let variant = |(position, example): (usize, Authored)| Variant {
        title: example.title.map_or_else(
            || format!("{} {}", context.labels.get("example"), position + 1),
            str::to_owned,
        ),
        description: example.description.map(str::to_owned),
        choice: None,
        value: example.value,
    };
    examples.into_iter().enumerate().map(variant).collect()
}

/// Makes `operation` send just the parameters in `example`, and those that it cannot do without.
pub fn set_parameters(operation: &mut Operation, example: &Value) {
    for parameter in operation
        .parameters
        .iter_mut()
        .filter(|parameter| parameter.place != Place::Header)
    {
        parameter.value = parameter.value_in(example).clone();
    }
}
