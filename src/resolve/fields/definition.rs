//! Definitions: a whole schema with its fields, its choices and an example of each.

use super::choices::{MOST_FIELDS, choices, too_many_choices};
use super::explain::constraints;
use super::list::{FieldList, innermost};
use super::plans::Parent;
use super::words::notes;
use crate::example::Audience;
use crate::labels::Phrase;
use crate::limits;
use crate::model::{Definition, NamedExample};
use crate::resolve::authored;
use crate::resolve::examples::Example;
use crate::resolve::value_type::ValueType;
use crate::schema::{SchemaId, SchemaIds, Types};
use crate::util::text::capitalize;

const MOST_NESTED_CHOICES: usize = 16;

/// What a definition inherits from the one that it is a choice of.
#[derive(Clone, Copy, Default)]
struct Outer<'o> {
    /// Its parts, whose choices it lists itself.
    parts: usize,
    definition: Option<&'o Definition>,
    depth: usize,
    /// The example of the response that is described, which its fields' examples come from.
    example: Option<&'o Example>,
}

impl<'a> FieldList<'a> {
    pub fn whole_definition(
        &mut self,
        schemas: &[SchemaId],
        id: &str,
        audience: Audience,
    ) -> Definition {
        self.definition(schemas, id, audience, Outer::default(), &mut 0)
    }

    pub fn response_definition(
        &mut self,
        schemas: &[SchemaId],
        id: &str,
        example: Option<&Example>,
    ) -> Definition {
        self.definition(
            schemas,
            id,
            Audience::Response,
            Outer {
                example,
                ..Outer::default()
            },
            &mut 0,
        )
    }

    /// `listed` counts the choices so far.
    fn definition(
        &mut self,
        schemas: &[SchemaId],
        id: &str,
        audience: Audience,
        outer: Outer,
        listed: &mut usize,
    ) -> Definition {
        let context = self.context;
        let value_type = ValueType::new(context.graph, schemas);
        let layers = value_type.layers();
        let element = layers.last().unwrap_or(&value_type);
        // The example of a resource is what a client receives.
        let reader = if audience == Audience::Reference {
            Audience::Response
        } else {
            audience
        };
        let example = outer
            .example
            .cloned()
            .or_else(|| context.examples.of_body(schemas, reader));
        let parent = Parent::top(
            id,
            audience,
            innermost(
                example.as_ref().map(|example| &*example.value),
                layers.len(),
            ),
        );
        let own = context.graph.merge(&schemas[schemas.len() - 1..]);
        let description = own.first(|schema| schema.description);

        self.around.push(element.merged.structure_key());
        let mut definition = Definition {
            id: id.to_owned(),
            title: own.first(|schema| schema.title).map(str::to_owned),
            description: description.map(str::to_owned),
            type_name: value_type.types().name(),
            type_label: value_type.label(context.labels, &layers, None),
            constraints: constraints(context, &value_type, &layers),
            notes: notes(context, &value_type, &layers, description),
            properties: self.members(&element.merged, &[], parent),
            example: example.as_ref().map(|example| example.text.to_string()),
            ..Definition::default()
        };
        // A response lists the examples of its own schema.
        if audience != Audience::Response || outer.definition.is_some() {
            definition.all_examples = self.all_examples(schemas, definition.example.as_deref());
        }
        context.count_text(text_bytes(&definition));
        outer
            .definition
            .inspect(|outer| leave_to_the_outer(&mut definition, outer));
        let first_part = if layers.is_empty() { outer.parts } else { 0 };
        self.add_choices(
            &mut definition,
            element,
            audience,
            Outer {
                parts: first_part,
                ..outer
            },
            listed,
        );
        self.around.pop();
        definition.empty = says_nothing(&definition, example.as_ref())
            && matches!(value_type.types(), Types::OBJECT | Types::ANY);
        definition
    }

    /// The author's examples, unless the one that is `shown` is all of them.
    fn all_examples(&self, schemas: &[SchemaId], shown: Option<&str>) -> Vec<NamedExample> {
        let own = ValueType::new(self.context.graph, &schemas[schemas.len() - 1..]);
        let examples = authored::all(self.context, &own, Audience::Response);
        let mut named: Vec<_> = examples
            .iter()
            .map(|example| example.named(self.context))
            .collect();
        // The example of a choice may have gained the fields that all choices share.
        if let Some(shown) = shown
            .filter(|shown| !named.is_empty() && named.iter().all(|named| named.example != *shown))
        {
            named.insert(
                0,
                NamedExample {
                    title: None,
                    description: None,
                    example: shown.to_owned(),
                    is_short: false,
                    value: None,
                },
            );
        }
        if named.len() > 1 || authored::need_a_list(&examples) {
            named
        } else {
            Vec::new()
        }
    }

    fn add_choices(
        &mut self,
        definition: &mut Definition,
        element: &ValueType<'a>,
        audience: Audience,
        outer: Outer,
        listed: &mut usize,
    ) {
        let context = self.context;
        let own_choices = choices(context, element, outer.parts);
        definition.exclusive = !own_choices.is_empty()
            && own_choices
                .iter()
                .all(|choice| choice.exclusive && choice.group.group == 0);
        for choice in own_choices
            .into_iter()
            .take_while(|_| !context.project.is_too_large())
        {
            *listed += 1;
            if *listed > limits::CHOICES
                || self.made > MOST_FIELDS
                || outer.depth >= MOST_NESTED_CHOICES
            {
                too_many_choices(context, choice.id);
                return definition
                    .constraints
                    .push(capitalize(context.labels.word(Phrase::FurtherChoices)));
            }
            let schemas: SchemaIds = element.schemas.iter().copied().chain([choice.id]).collect();
            let inner = Outer {
                parts: element.merged.parts.len(),
                definition: Some(definition),
                depth: outer.depth + 1,
                example: None,
            };
            let id = format!("{}--option-{}", definition.id, definition.objects.len() + 1);
            let object = self.definition(&schemas, &id, audience, inner, listed);
            definition.objects.push(Definition {
                title: Some(choice.title),
                group: Some(choice.group),
                ..object
            });
        }
    }
}

/// The size of its own text, without that of its fields.
fn text_bytes(definition: &Definition) -> usize {
    let examples = definition.all_examples.iter().map(|named| &named.example);
    definition
        .example
        .iter()
        .chain(examples)
        .chain(&definition.description)
        .map(String::len)
        .sum()
}

/// Whether it has no fields, choices or rules, and no `example` but `{}`.
fn says_nothing(definition: &Definition, example: Option<&Example>) -> bool {
    definition.properties.is_empty()
        && definition.objects.is_empty()
        && definition.constraints.is_empty()
        && definition.notes.is_empty()
        && definition.all_examples.is_empty()
        && example.is_none_or(|example| {
            example
                .value
                .as_object()
                .is_some_and(serde_json::Map::is_empty)
        })
}

/// Marks or drops what a choice only inherits.
fn leave_to_the_outer(choice: &mut Definition, outer: &Definition) {
    let inherited: rustc_hash::FxHashSet<_> = outer
        .properties
        .iter()
        .map(|field| (&field.name, field.required, &field.schemas))
        .collect();
    choice.properties.iter_mut().for_each(|field| {
        field.shared = inherited.contains(&(&field.name, field.required, &field.schemas))
    });
    choice
        .constraints
        .retain(|sentence| !outer.constraints.contains(sentence));
    choice.notes.retain(|note| !outer.notes.contains(note));
}
