//! All of an author's examples of a schema, and not only the one that stands for it.

use std::sync::Arc;

use serde_json::Value;

use super::context::Context;
use super::value_type::ValueType;
use crate::example::Audience;
use crate::model::NamedExample;
use crate::schema::{Example, Merged, SchemaId};

/// Characters of an example that can stand in a line of text.
pub const SHORT_EXAMPLE: usize = 120;

#[derive(Clone)]
pub struct Authored<'a> {
    pub title: Option<&'a str>,
    pub description: Option<&'a str>,
    pub value: Arc<Value>,
}

impl<'a> Authored<'a> {
    pub fn new(
        context: &Context,
        example: &Example<'a>,
        schemas: &[SchemaId],
        audience: Audience,
    ) -> Self {
        let value = context.examples.for_audience(
            context.graph.all.value(example.value).into(),
            schemas,
            audience,
        );
        Self {
            title: example.title,
            description: example.description,
            value,
        }
    }

    pub fn in_lists(self, depth: usize) -> Self {
        let value = (0..depth).fold(self.value, |item, _| {
            Arc::new(Value::Array(vec![Arc::unwrap_or_clone(item)]))
        });
        Self { value, ..self }
    }

    pub fn has_words(&self) -> bool {
        self.title.or(self.description).is_some()
    }

    pub fn named(&self, context: &Context) -> NamedExample {
        self.with_text(context.project.hooks.example_text(&self.value))
    }

    pub fn with_text(&self, example: String) -> NamedExample {
        let on_one_line: usize = example
            .lines()
            .map(|line| line.trim_start().chars().count() + 1)
            .sum();
        let is_short = !self.has_words() && on_one_line <= SHORT_EXAMPLE;
        NamedExample {
            title: self.title.map(str::to_owned),
            description: self.description.map(str::to_owned),
            example,
            is_short,
            value: Some(Arc::clone(&self.value)),
        }
    }
}

/// The examples of the schema whose annotations win, each once.
pub fn of<'a>(
    context: &Context,
    merged: &Merged<'a>,
    schemas: &[SchemaId],
    audience: Audience,
) -> Vec<Authored<'a>> {
    let written =
        merged.first(|schema| Some(&schema.examples).filter(|examples| !examples.is_empty()));
    distinct(
        written
            .into_iter()
            .flatten()
            .map(|example| Authored::new(context, example, schemas, audience)),
    )
}

/// The examples of a value, and then those of its items, each in a list. A section's are left to its page.
pub fn own<'a>(
    context: &Context,
    value_type: &ValueType<'a>,
    audience: Audience,
) -> Vec<Authored<'a>> {
    let mut all = Vec::new();
    for (depth, one) in std::iter::once(value_type)
        .chain(&value_type.layers())
        .enumerate()
    {
        if one.merged.any(|schema| !schema.examples.is_empty())
            && !are_a_sections(context, &one.merged)
        {
            all.extend(
                of(context, &one.merged, &one.schemas, audience)
                    .into_iter()
                    .map(|example| example.in_lists(depth)),
            );
        }
    }
    distinct(all.into_iter())
}

/// The same, with those of the value itself even if it is a section.
pub fn all<'a>(
    context: &Context,
    value_type: &ValueType<'a>,
    audience: Audience,
) -> Vec<Authored<'a>> {
    let whole = of(context, &value_type.merged, &value_type.schemas, audience);
    distinct(whole.into_iter().chain(own(context, value_type, audience)))
}

fn are_a_sections(context: &Context, merged: &Merged) -> bool {
    let holder = merged
        .by_precedence()
        .into_iter()
        .map(|at| &merged.parts[at])
        .find(|part| !part.schema.examples.is_empty());
    holder.is_some_and(|part| context.project.catalog.is_a_section(part.id))
}

pub fn distinct<'a>(examples: impl Iterator<Item = Authored<'a>>) -> Vec<Authored<'a>> {
    let mut examples: Vec<_> = examples.collect();
    if examples.len() > 1 {
        let mut seen = rustc_hash::FxHashSet::default();
        examples.retain(|example| {
            seen.insert((
                example.value.to_string(),
                example.title,
                example.description,
            ))
        });
    }
    examples
}

/// Whether one plain example in their place would lose something.
pub fn need_a_list(examples: &[Authored]) -> bool {
    examples.len() > 1 || examples.iter().any(Authored::has_words)
}
