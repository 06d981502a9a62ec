//! Finds the fields of an object that a variable in a path stands for.
//!
//! ```text
//! /apps/{identity}     `id` and `name`, since the variable is a choice of their definitions
//! /user/{username}     `username`, which has the variable's name
//! /pet/{petId}         `id`, which has that name without the collection's
//! /pet/{ownerId}       none, unless a pet has an `owner_id`
//! ```

use super::shape::{ObjectSlot, field_schemas};
use crate::example::singular;
use crate::mock::coerce::ExpectedSchemas;
use crate::model::Parameter;
use crate::schema::{Merged, SchemaGraph, SchemaId, Types};
use crate::util::text::split_words;

/// How a variable finds an object.
#[derive(Default)]
pub struct VariableMatch {
    /// The value of the variable is in one of these fields. The list is empty if the schemas do not show any.
    pub fields: Vec<String>,
    /// The choices of the variable that stand for no field, such as `me`.
    pub other_choices: Vec<SchemaId>,
}

/// Matches `variable` with the fields of `object`. `noun` is what the path calls the collection.
pub fn match_variable(
    graph: SchemaGraph,
    variable: &Parameter,
    object: &ObjectSlot,
    noun: &str,
) -> VariableMatch {
    let fields = scalar_fields(graph, object);

    let mut found = VariableMatch::default();
    let alternatives = ExpectedSchemas::new(graph, &variable.schemas).alternatives;
    for choice in alternatives.iter().skip(1) {
        if choice
            .logics()
            .any(|logic| logic.branches().next().is_some())
        {
            continue;
        }
        match field_with_definition(choice, &fields) {
            Some(name) if found.fields.contains(&name) => {}
            Some(name) => found.fields.push(name),
            None => found
                .other_choices
                .extend(choice.parts.first().map(|part| part.id)),
        }
    }
    if !found.fields.is_empty() {
        return found;
    }

    let mut names = fields_by_name(&variable.name, &fields, noun);
    if names.is_empty() {
        names.extend(field_with_definition(
            &graph.merge(&variable.schemas),
            &fields,
        ));
    }
    VariableMatch {
        fields: names,
        other_choices: Vec::new(),
    }
}

/// Returns the field that is the object's id by its name, such as `id`, or `note_id` among `notes`.
pub fn id_field(graph: SchemaGraph, object: &ObjectSlot, noun: &str) -> Option<String> {
    field_by_name("id", &scalar_fields(graph, object), noun)
}

/// A field that can hold a string or a number.
struct ScalarField<'a> {
    name: String,
    merged: Merged<'a>,
}

fn scalar_fields<'a>(graph: SchemaGraph<'a>, object: &ObjectSlot) -> Vec<ScalarField<'a>> {
    let expected = ExpectedSchemas::new(graph, &object.schemas);
    let mut fields = Vec::new();
    for name in &object.fields {
        let merged = graph.merge(&field_schemas(&expected, name));
        let types = merged.likely_types();
        if types.has(Types::STRING) || types.has(Types::INTEGER) || types.has(Types::NUMBER) {
            let name = name.clone();
            fields.push(ScalarField { name, merged });
        }
    }
    fields
}

/// Returns the only field that has the same definition as `variable`.
fn field_with_definition(variable: &Merged, fields: &[ScalarField]) -> Option<String> {
    // The nearest definition comes first, since several fields may be built on one type such as `Uuid`.
    for part in &variable.parts {
        let mut sharing = fields
            .iter()
            .filter(|field| field.merged.parts.iter().any(|own| own.id == part.id));
        if let Some(field) = sharing.next() {
            return match sharing.next() {
                Some(_) => None,
                None => Some(field.name.clone()),
            };
        }
    }
    None
}

/// Returns the fields that a name such as `petId` or `id_or_slug` stands for.
fn fields_by_name(variable: &str, fields: &[ScalarField], noun: &str) -> Vec<String> {
    let words = lower_words(variable);
    let names = words.split(|word| word == "or");
    names
        .filter_map(|name| field_by_name(&name.join("_"), fields, noun))
        .collect()
}

fn field_by_name(variable: &str, fields: &[ScalarField], noun: &str) -> Option<String> {
    let whole = lower_words(variable).concat();
    if let Some(field) = fields
        .iter()
        .find(|field| lower_words(&field.name).concat() == whole)
    {
        return Some(field.name.clone());
    }

    // A variable that is only the noun, as in `/customers/{customer}`, is the id.
    let mut wanted = without_noun(&from_noun_on(variable, noun), noun);
    if wanted.is_empty() {
        wanted = "id".to_owned();
    }
    let field = fields
        .iter()
        .find(|field| without_noun(&field.name, noun) == wanted)?;
    Some(field.name.clone())
}

/// Drops the words of `name` that qualify `noun`, so that `domain_record_id` among `records` is `record_id`.
fn from_noun_on(name: &str, noun: &str) -> String {
    let words = lower_words(name);
    let noun = singular(&lower_words(noun).pop().unwrap_or_default());
    let start = words.iter().position(|word| singular(word) == noun);
    words[start.unwrap_or(0)..].join("_")
}

/// Returns the words of `name`, joined, without those that are in `noun`.
pub fn without_noun(name: &str, noun: &str) -> String {
    let noun_words: Vec<_> = lower_words(noun)
        .iter()
        .map(|word| singular(word))
        .collect();
    let mut words = lower_words(name);
    words.retain(|word| !noun_words.contains(&singular(word)));
    words.concat()
}

pub fn lower_words(name: &str) -> Vec<String> {
    split_words(name)
        .iter()
        .map(|word| word.to_lowercase())
        .collect()
}
