//! Finds the field of a value that a pointer variable stands for.
//!
//! Such a variable names a definition, and no field. The field is the one that refers to the same
//! definition, or to one of its choices. For `{(#/definitions/app/definitions/identity)}`, which is
//! a choice of an app's `id` and `name`:
//!
//! ```text
//! on an app      /id, else /name
//! on a dyno      /app/id, else /app/name
//! on a region    nothing
//! ```

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use crate::limits;
use crate::schema::{Merged, SchemaGraph, SchemaId, SchemaIds, push_token};

/// How many objects may be between a value and one of its fields.
const MAX_DEPTH: usize = 2;

/// The fields of one value, by each schema that they refer to. The outermost fields come first.
pub struct DefinedFields<'a>(FxHashMap<SchemaId, Vec<DefinedField<'a>>>);

#[derive(Clone)]
struct DefinedField<'a> {
    name: &'a str,
    pointer: String,
    depth: usize,
}

impl<'a> DefinedFields<'a> {
    pub fn new(graph: SchemaGraph<'a>, value: SchemaId) -> Self {
        let mut by_definition: FxHashMap<_, Vec<_>> = FxHashMap::default();
        let mut fields_left = limits::LINKED_FIELDS;

        let mut objects = VecDeque::from([(String::new(), 0, graph.merge(&[value]))]);
        while let Some((object_pointer, depth, object)) = objects.pop_front() {
            if fields_left == 0 {
                break;
            }
            let properties = with_choices(&object).properties();
            for (name, property) in properties.into_iter().take(fields_left) {
                fields_left -= 1;
                let mut pointer = object_pointer.clone();
                push_token(&mut pointer, name);
                let field = DefinedField {
                    name,
                    pointer,
                    depth,
                };

                let merged = graph.merge(&property.schemas);
                for part in &with_choices(&merged).parts {
                    by_definition
                        .entry(part.id)
                        .or_default()
                        .push(field.clone());
                }
                if depth < MAX_DEPTH && merged.has_structure() {
                    objects.push_back((field.pointer, depth + 1, merged));
                }
            }
        }
        Self(by_definition)
    }

    /// Returns the JSON Pointer of each field that can give the value of `variable`, best first.
    pub fn pointers_for(&self, graph: SchemaGraph, variable: SchemaId) -> Vec<&str> {
        let mut found = Vec::new();
        for definition in definitions_of(graph, variable) {
            found.extend(self.only_field(graph, definition));
        }

        // A field that is further in, such as `/parent/name`, belongs to another object.
        let least_depth = found.iter().map(|field| field.depth).min();
        found.retain(|field| Some(field.depth) == least_depth);
        found.iter().map(|field| field.pointer.as_str()).collect()
    }

    /// Returns the outermost field that refers to `definition`. If several tie, it is the one that
    /// is named like the definition. If they still tie, as `owner.id` and `recipient.id` do, it is none.
    fn only_field(&self, graph: SchemaGraph, definition: SchemaId) -> Option<&DefinedField<'a>> {
        let fields = self.0.get(&definition)?;
        let least_depth = fields.first()?.depth;

        let mut outermost: Vec<_> = fields
            .iter()
            .take_while(|field| field.depth == least_depth)
            .collect();
        if outermost.len() > 1 {
            outermost.retain(|field| field.name == graph.get(definition).place.name);
        }
        match outermost[..] {
            [only] => Some(only),
            _ => None,
        }
    }
}

/// Returns `merged` together with each of its choices.
fn with_choices<'a>(merged: &Merged<'a>) -> Merged<'a> {
    let choices: SchemaIds = merged.logics().flat_map(|logic| logic.branches()).collect();
    if choices.is_empty() {
        return merged.clone();
    }
    let mut ids: SchemaIds = merged.parts.iter().map(|part| part.id).collect();
    ids.extend(choices);
    merged.graph.merge(&ids)
}

/// Returns `variable`, and the definitions that it or one of its choices refers to.
///
/// A type that many things share, such as a UUID, says nothing about whose id a field is. So a
/// reference counts only if it leads to a sibling of the variable, or into a schema that has links.
fn definitions_of(graph: SchemaGraph, variable: SchemaId) -> Vec<SchemaId> {
    let schema = graph.get(variable);
    let mut referring = vec![variable];
    if let Some(logic) = &schema.logic {
        referring.extend(logic.any_of.iter().chain(&logic.one_of));
    }

    let mut definitions = vec![variable];
    for id in referring {
        let Some(target) = graph.get(id).target() else {
            continue;
        };
        let holder = graph.get(target).parent;
        if holder == schema.parent || holder.is_some_and(|id| is_a_linked_object(graph, id)) {
            definitions.push(target);
        }
    }
    definitions
}

/// Whether the schema `id` has links, and is not the root that holds the API's shared types.
fn is_a_linked_object(graph: SchemaGraph, id: SchemaId) -> bool {
    Some(id) != graph.all.api && graph.get(id).place.node.get("links").is_some()
}
