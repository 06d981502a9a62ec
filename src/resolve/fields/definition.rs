//! Describes a whole schema as a [`Definition`]: its fields, its example and its choices.
//!
//! Each choice is a definition of its own, made from the schema and the choice together. So
//! `describe` and `add_choices` call each other, up to `MAX_NESTED_CHOICES` deep.

use rustc_hash::FxHashSet;
use serde_json::Map;

use super::choices::{MAX_DEFINITION_FIELDS, choices_from_part, warn_of_too_many_choices};
use super::constraints::constraints;
use super::descriptions::notes;
use super::examples::innermost_item;
use super::list::FieldList;
use super::named::{discriminator_notes, unfolded_fields};
use super::plans::FieldParent;
use crate::example::Audience;
use crate::labels::Phrase;
use crate::limits;
use crate::model::{Definition, NamedExample};
use crate::resolve::authored;
use crate::resolve::body_example::BodyExample;
use crate::resolve::context::Context;
use crate::resolve::value_type::ValueType;
use crate::schema::{MessageContext, SchemaId, SchemaIds, Types};
use crate::util::text::capitalize;

const MAX_NESTED_CHOICES: usize = 16;

/// Describes `schemas` under the anchor `id`. The fields show their parts of `example`, or of the
/// schemas' usual example if that is `None`.
pub fn definition(
    list: &mut FieldList,
    schemas: &[SchemaId],
    id: &str,
    audience: Audience,
    example: Option<&BodyExample>,
) -> Definition {
    let mut builder = DefinitionBuilder {
        list,
        audience,
        choice_count: 0,
    };
    let example = match example {
        Some(example) => Some(example.clone()),
        None => builder.usual_example(schemas),
    };
    builder.describe(schemas, id, example, EnclosingDefinition::default())
}

/// The definition that another is a choice of. The default stands for none.
#[derive(Clone, Copy, Default)]
struct EnclosingDefinition<'d> {
    definition: Option<&'d Definition>,
    /// How many merged parts it has. It lists the choices of these parts itself.
    part_count: usize,
    /// How many definitions enclose the choice.
    depth: usize,
}

/// Builds one definition with all its choices.
struct DefinitionBuilder<'l, 'a> {
    list: &'l mut FieldList<'a>,
    audience: Audience,
    /// The choices so far, at all depths.
    choice_count: usize,
}

impl<'a> DefinitionBuilder<'_, 'a> {
    fn usual_example(&self, schemas: &[SchemaId]) -> Option<BodyExample> {
        let audience = match self.audience {
            // The example of a resource is what a client receives.
            Audience::Reference => Audience::Response,
            other => other,
        };
        self.list.context.examples.of_body(schemas, audience)
    }

    /// Describes `schemas`, of which the last is the definition's own. Any before it are those of
    /// the enclosing definitions.
    fn describe(
        &mut self,
        schemas: &[SchemaId],
        id: &str,
        example: Option<BodyExample>,
        mut enclosing: EnclosingDefinition,
    ) -> Definition {
        let context = self.list.context;
        let value_type = ValueType::new(context.graph, schemas);
        let layers = value_type.layers();
        let element = layers.last().unwrap_or(&value_type);

        let own_schema = &schemas[schemas.len() - 1..];
        let own = context.graph.merge(own_schema);
        let description = own.annotation(|schema| schema.description);
        let example_value = example.as_ref().map(|example| &*example.value);
        let parent = FieldParent::top(
            id,
            self.audience,
            innermost_item(example_value, layers.len()),
        );

        let named_items = context
            .project
            .catalog
            .named_types
            .innermost(&value_type, &layers)
            .filter(|(_, depth)| *depth > 0);
        let type_label = match named_items {
            Some((named, depth)) => {
                value_type.named_label(context.labels, &layers[..depth], named.name)
            }
            None => value_type.label(context.labels, &layers, None),
        };

        self.list.enter(&element.merged);
        let mut definition = Definition {
            id: id.to_owned(),
            title: own.annotation(|schema| schema.title).map(str::to_owned),
            description: description.map(str::to_owned),
            type_name: value_type.types().name(),
            type_label,
            constraints: constraints(context, &value_type, &layers, parent.message_context()),
            notes: notes(context, &value_type, &layers, description),
            properties: self.list.members(&element.merged, parent),
            example: example.as_ref().map(|example| example.text.to_string()),
            ..Definition::default()
        };
        definition
            .notes
            .extend(discriminator_notes(context, element));

        // A response lists the examples of its schema itself, but not those of the choices.
        if self.audience != Audience::Response || enclosing.definition.is_some() {
            definition.all_examples =
                all_examples(context, own_schema, definition.example.as_deref());
        }
        context.count_text(text_bytes(&definition));

        if let Some(outer) = enclosing.definition {
            mark_inherited(&mut definition, outer);
        }
        if !layers.is_empty() {
            // The items of an array share no parts with the enclosing definition.
            enclosing.part_count = 0;
        }
        self.add_choices(&mut definition, element, enclosing);
        self.list.leave();

        definition.empty = says_nothing(&definition, example.as_ref())
            && matches!(value_type.types(), Types::OBJECT | Types::ANY);
        definition
    }

    /// Adds a definition for each choice of `element` that `enclosing` does not list.
    fn add_choices(
        &mut self,
        definition: &mut Definition,
        element: &ValueType<'a>,
        enclosing: EnclosingDefinition,
    ) {
        let context = self.list.context;
        let choices = choices_from_part(context, element, enclosing.part_count);
        definition.exclusive = !choices.is_empty()
            && choices
                .iter()
                .all(|choice| choice.exclusive && choice.group.group == 0);

        for choice in choices {
            if context.project.is_too_large() {
                return;
            }
            self.choice_count += 1;
            if self.choice_count > limits::CHOICES
                || self.list.field_count > MAX_DEFINITION_FIELDS
                || enclosing.depth >= MAX_NESTED_CHOICES
            {
                warn_of_too_many_choices(context, choice.id);
                let sentence = capitalize(context.labels.phrase(Phrase::FurtherChoices));
                definition.constraints.push(sentence);
                return;
            }

            let schemas: SchemaIds = element.schemas.iter().copied().chain([choice.id]).collect();
            let id = format!("{}--option-{}", definition.id, definition.objects.len() + 1);
            let this = EnclosingDefinition {
                definition: Some(definition),
                part_count: element.merged.parts.len(),
                depth: enclosing.depth + 1,
            };
            let mut object = self.choice(&schemas, choice.id, &id, this);
            object.title = Some(choice.title);
            object.group = Some(choice.group);
            definition.objects.push(object);
        }
    }

    /// Describes `choice`, which is the last of `schemas`. A large named type is only linked to.
    fn choice(
        &mut self,
        schemas: &[SchemaId],
        choice: SchemaId,
        id: &str,
        enclosing: EnclosingDefinition,
    ) -> Definition {
        let context = self.list.context;
        let value_type = ValueType::new(context.graph, &[choice]);
        let layers = value_type.layers();
        let named = context
            .project
            .catalog
            .named_types
            .innermost(&value_type, &layers);
        let Some((named, depth)) = named.filter(|(named, _)| named.is_large) else {
            let example = self.usual_example(schemas);
            return self.describe(schemas, id, example, enclosing);
        };
        let description = value_type.merged.annotation(|schema| schema.description);
        Definition {
            id: id.to_owned(),
            description: description.map(str::to_owned),
            type_name: value_type.types().name(),
            type_label: value_type.named_label(context.labels, &layers[..depth], named.name),
            constraints: constraints(
                context,
                &value_type,
                &layers,
                MessageContext::new(self.audience),
            ),
            reference: Some(named.href.clone()),
            unfolds: Some(unfolded_fields(self.audience)),
            ..Definition::default()
        }
    }
}

/// Returns the author's examples of `schemas`, or none if the one that is `shown` says it all.
fn all_examples(context: &Context, schemas: &[SchemaId], shown: Option<&str>) -> Vec<NamedExample> {
    let value_type = ValueType::new(context.graph, schemas);
    let examples = authored::all_examples(context, &value_type, Audience::Response);
    let mut named = authored::to_named(context, &examples);

    // The example of a choice may have gained the fields that all choices share.
    if let Some(shown) = shown
        && !named.is_empty()
        && named.iter().all(|named| *named.example != *shown)
    {
        let unnamed = NamedExample {
            name: None,
            title: None,
            description: None,
            example: shown.into(),
            is_short: false,
            value: None,
        };
        named.insert(0, unnamed);
    }

    if named.len() > 1 || authored::need_a_list(&examples) {
        named
    } else {
        Vec::new()
    }
}

/// The size of the definition's own text, without that of its fields.
fn text_bytes(definition: &Definition) -> usize {
    let mut bytes = 0;
    for text in definition.example.iter().chain(&definition.description) {
        bytes += text.len();
    }
    for named in &definition.all_examples {
        bytes += named.example.len();
    }
    bytes
}

/// Whether the definition has no fields, choices or rules, and no example but `{}`.
fn says_nothing(definition: &Definition, example: Option<&BodyExample>) -> bool {
    let is_example_empty = match example {
        Some(example) => example.value.as_object().is_some_and(Map::is_empty),
        None => true,
    };
    is_example_empty
        && definition.properties.is_empty()
        && definition.objects.is_empty()
        && definition.constraints.is_empty()
        && definition.notes.is_empty()
        && definition.all_examples.is_empty()
}

/// Marks the fields that `choice` only inherits from `outer`, and drops the inherited constraints
/// and notes.
fn mark_inherited(choice: &mut Definition, outer: &Definition) {
    let inherited: FxHashSet<_> = outer
        .properties
        .iter()
        .map(|field| (&field.name, field.required, &field.schemas))
        .collect();
    for field in &mut choice.properties {
        field.shared = inherited.contains(&(&field.name, field.required, &field.schemas));
    }

    choice
        .constraints
        .retain(|sentence| !outer.constraints.contains(sentence));
    choice.notes.retain(|note| !outer.notes.contains(note));
}
