//! Definitions: a whole schema with its fields, its choices and an example of each.

use super::choices::{MOST_FIELDS, choice_title, too_many_choices};
use super::list::{FieldList, innermost};
use super::plans::Parent;
use super::words::constraints;
use crate::example::Audience;
use crate::limits;
use crate::model::Definition;
use crate::resolve::examples::Example;
use crate::resolve::value_type::{ChoiceKind, ValueType};
use crate::schema::{SchemaId, SchemaIds, Types};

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

impl FieldList<'_> {
    pub fn whole_definition(&mut self, schemas: &[SchemaId], id: &str, audience: Audience) -> Definition {
        self.definition(schemas, id, audience, Outer::default(), &mut 0)
    }

    pub fn response_definition(&mut self, schemas: &[SchemaId], id: &str, example: Option<&Example>) -> Definition {
        self.definition(schemas, id, Audience::Response, Outer { example, ..Outer::default() }, &mut 0)
    }

    fn definition(
        &mut self,
        schemas: &[SchemaId],
        id: &str,
        audience: Audience,
        outer: Outer,
        listed: &mut usize,
    ) -> Definition {
        let graph = self.context.graph;
        let value_type = ValueType::new(graph, schemas);
        let layers = value_type.layers();
        let element = layers.last().unwrap_or(&value_type);
        // The example of a resource is what a client receives.
        let reader = if audience == Audience::Reference { Audience::Response } else { audience };
        let example = outer.example.cloned().or_else(|| self.context.examples.of_body(schemas, reader));
        let parent = Parent {
            id,
            audience,
            example: innermost(example.as_ref().map(|example| &*example.value), layers.len()),
            references: 0,
        };
        let own = graph.merge(&schemas[schemas.len() - 1..]);
        self.around.push(element.merged.structure_key());
        let mut definition = Definition {
            id: id.to_owned(),
            title: own.first(|schema| schema.title).map(str::to_owned),
            description: own.first(|schema| schema.description).map(str::to_owned),
            type_name: value_type.types().name(),
            type_label: value_type.label(&layers, None),
            constraints: constraints(self.context, &value_type, &layers),
            properties: self.members(&element.merged, &[], parent),
            example: example.as_ref().map(|example| example.text.to_string()),
            ..Definition::default()
        };
        self.context.count_text(definition.example.iter().chain(&definition.description).map(String::len).sum());
        if let Some(outer) = outer.definition {
            let inherited: rustc_hash::FxHashSet<_> =
                outer.properties.iter().map(|field| (&field.name, field.required, &field.schemas)).collect();
            definition
                .properties
                .iter_mut()
                .for_each(|field| field.shared = inherited.contains(&(&field.name, field.required, &field.schemas)));
            definition.constraints.retain(|sentence| !outer.constraints.contains(sentence));
        }
        let seen = if layers.is_empty() { outer.parts } else { 0 };
        let mut objects = Vec::new();
        for group in
            element.groups().into_iter().filter(|group| group.kind == ChoiceKind::Schemas && group.part >= seen)
        {
            definition.exclusive |= group.exclusive;
            for choice in group.choices {
                *listed += 1;
                if self.context.project.is_too_large() {
                    break;
                }
                if *listed > limits::CHOICES || self.made > MOST_FIELDS || outer.depth >= MOST_NESTED_CHOICES {
                    too_many_choices(self.context, choice);
                    definition.constraints.push("Further choices are not listed".to_owned());
                    break;
                }
                let schemas: SchemaIds = element.schemas.iter().copied().chain([choice]).collect();
                let inner = Outer {
                    parts: element.merged.parts.len(),
                    definition: Some(&definition),
                    depth: outer.depth + 1,
                    example: None,
                };
                let object =
                    self.definition(&schemas, &format!("{id}--option-{}", objects.len() + 1), audience, inner, listed);
                objects.push(Definition { title: Some(choice_title(self.context, choice, objects.len())), ..object });
            }
        }
        self.around.pop();
        let is_bare = definition.properties.is_empty() && objects.is_empty() && definition.constraints.is_empty();
        let empty = is_bare
            && matches!(value_type.types(), Types::OBJECT | Types::ANY)
            && example.is_none_or(|example| *example.value == serde_json::json!({}));
        Definition { objects, empty, ..definition }
    }
}
