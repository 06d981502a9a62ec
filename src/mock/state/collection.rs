//! One kind of object that the API keeps under one path, with the examples that it starts from.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use serde_json::Value;

use super::fit::is_valid_reply;
use super::fresh::{fresh_value, replace_in_urls};
use super::keys::VariableMatch;
use super::shape::{ObjectSlot, field_schemas};
use crate::mock::coerce::ExpectedSchemas;
use crate::schema::{SchemaGraph, SchemaId, SchemaIds};
use crate::util::uri::encode_query_component;
use crate::util::value::unquoted;

/// What stands for a variable in a path template.
pub const VARIABLE: &str = "{}";

pub struct Collection {
    /// The path, such as `/apps/{}/domains`.
    pub template: String,
    /// The resource from whose point of view the schemas of `object` are read.
    pub resource: SchemaId,
    pub object: ObjectSlot,
    /// How the last variable in the path of an object finds it.
    pub key: VariableMatch,
    /// The field that never changes.
    pub id_field: Option<String>,
    /// The example that a new object starts from.
    pub prototype: Arc<Value>,
    pub examples: Vec<Arc<Value>>,
}

/// Returns what a path template calls its collection, such as `domains`.
pub fn noun_of(template: &str) -> &str {
    template.rsplit('/').next().unwrap_or_default()
}

/// Returns the field `name` of `object` as it is written in a path, without escapes.
pub fn field_text(object: &Value, name: &str) -> Option<String> {
    object
        .get(name)
        .filter(|value| !value.is_null())
        .map(unquoted)
}

impl Collection {
    /// Returns the schemas as this collection sees them.
    pub fn graph<'a>(&self, other: SchemaGraph<'a>) -> SchemaGraph<'a> {
        SchemaGraph::new(other.all, Some(self.resource))
    }

    /// Returns the fields in which no two objects agree.
    pub fn unique_fields(&self) -> impl Iterator<Item = &String> {
        let other_id = self
            .id_field
            .iter()
            .filter(|id| !self.key.fields.contains(id));
        self.key.fields.iter().chain(other_id)
    }

    /// Whether a path that ends with `text` means `object`.
    pub fn is_found_by(&self, object: &Value, text: &str) -> bool {
        let mut names = self.key.fields.iter();
        names.any(|name| field_text(object, name).as_deref() == Some(text))
    }

    pub fn schemas_of(&self, graph: SchemaGraph, name: &str) -> SchemaIds {
        field_schemas(
            &ExpectedSchemas::new(self.graph(graph), &self.object.schemas),
            name,
        )
    }

    /// Returns the field that can hold `text` from a path, and the value that it then has.
    pub fn key_from_text(&self, graph: SchemaGraph, text: &str) -> Option<(String, Value)> {
        let graph = self.graph(graph);
        for name in &self.key.fields {
            let schemas = self.schemas_of(graph, name);
            let value = ExpectedSchemas::new(graph, &schemas).coerce(Value::from(text));
            if is_valid_reply(graph, &schemas, &value) {
                return Some((name.clone(), value));
            }
        }
        None
    }

    /// Returns a copy of the prototype that differs from `others` in each unique field. The fields in `chosen` get
    /// those values. Returns `None` if a field has no value left.
    pub fn new_object(
        &self,
        graph: SchemaGraph,
        chosen: &[(String, Value)],
        others: &[&Arc<Value>],
        serial: u64,
    ) -> Option<Value> {
        let mut object = Value::clone(&self.prototype);
        for name in self.unique_fields() {
            let value = match chosen.iter().find(|(field, _)| field == name) {
                Some((_, value)) => value.clone(),
                None => {
                    let taken: FxHashSet<_> = others
                        .iter()
                        .filter_map(|other| field_text(other, name))
                        .collect();
                    let schemas = self.schemas_of(graph, name);
                    fresh_value(
                        self.graph(graph),
                        &schemas,
                        &self.prototype[name],
                        serial,
                        &taken,
                    )?
                }
            };

            if let Some(old) = field_text(&self.prototype, name) {
                replace_in_urls(
                    &mut object,
                    &old,
                    &encode_query_component(&unquoted(&value)),
                );
            }
            object.as_object_mut()?.insert(name.clone(), value);
        }
        Some(object)
    }

    /// Adds `example`, unless an earlier one is the same object.
    pub fn add_example(&mut self, example: &Arc<Value>) {
        let is_known = self
            .examples
            .iter()
            .any(|known| known == example || self.share_a_key(known, example));
        if !is_known {
            self.examples.push(Arc::clone(example));
        }
    }

    fn share_a_key(&self, one: &Value, other: &Value) -> bool {
        self.unique_fields().any(|name| {
            let text = field_text(one, name);
            text.is_some() && text == field_text(other, name)
        })
    }

    /// Makes sure that a sample request finds an example under `text`.
    pub fn add_sample(&mut self, graph: SchemaGraph, text: &str) {
        if self
            .examples
            .iter()
            .any(|example| self.is_found_by(example, text))
        {
            return;
        }
        let others: Vec<_> = self.examples.iter().collect();
        if let Some(key) = self.key_from_text(graph, text)
            && let Some(object) = self.new_object(graph, &[key], &others, 1)
        {
            self.examples.push(Arc::new(object));
        }
    }
}
