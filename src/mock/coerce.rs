//! Turns text into the value that a schema means by it. A URL, a form and XML have only text.
//!
//! A text has up to three readings: a string, JSON, and a list of one item. The first that is valid wins.
//!
//! ```text
//! text   schema                                            value
//! 7      {"type": "string"}                                "7"
//! 7      {"type": "integer"}                               7
//! 7      {"type": "array", "items": {"type": "integer"}}   [7]
//! ```

use indexmap::IndexSet;
use serde_json::{Map, Value};

use crate::schema::{Merged, SchemaGraph, SchemaId, SchemaIds, Types, Validator};

/// The most alternatives that are considered for one value.
const MAX_ALTERNATIVES: usize = 64;
/// The most choices by which a whole list or object is typed again.
const MAX_RETYPINGS: usize = 16;

/// The schemas that may describe one value.
pub struct ExpectedSchemas<'a> {
    graph: SchemaGraph<'a>,
    /// The value's own schemas, and then those of each of its choices and conditional cases.
    pub alternatives: Vec<Merged<'a>>,
    /// How many of the first `alternatives` are the value's own schemas.
    own_count: usize,
}

impl<'a> ExpectedSchemas<'a> {
    pub fn new(graph: SchemaGraph<'a>, schemas: &[SchemaId]) -> Self {
        Self::any_of(graph, [SchemaIds::from(schemas)])
    }

    /// Expects a value that any one of these `lists` of schemas describes.
    fn any_of(graph: SchemaGraph<'a>, lists: impl IntoIterator<Item = SchemaIds>) -> Self {
        let mut alternatives: Vec<_> = lists
            .into_iter()
            .filter(|list| !list.is_empty())
            .take(MAX_ALTERNATIVES)
            .map(|list| graph.merge(&list))
            .collect();

        let own_count = alternatives.len();

        // Each branch is an alternative too, and may have branches of its own.
        let mut current = 0;
        while let Some(alternative) = alternatives.get(current) {
            let room = MAX_ALTERNATIVES - alternatives.len();
            let branches: Vec<_> = alternative
                .logics()
                .flat_map(|logic| logic.branches())
                .take(room)
                .map(|id| graph.merge(&[id]))
                .collect();
            alternatives.extend(branches);
            current += 1;
        }

        Self {
            graph,
            alternatives,
            own_count,
        }
    }

    /// Returns what is expected of the property `name`.
    pub fn property(&self, name: &str) -> Self {
        let alternatives = self.alternatives.iter();
        let lists = alternatives.map(|merged| merged.property_schemas(name));
        Self::any_of(self.graph, lists)
    }

    /// Returns what is expected of the item at `position`.
    pub fn item(&self, position: usize) -> Self {
        let alternatives = self.alternatives.iter();
        let lists = alternatives.map(|merged| merged.item_schemas(position));
        Self::any_of(self.graph, lists)
    }

    /// Returns the names of the properties in all the alternatives.
    pub fn declared_names(&self) -> IndexSet<&'a str> {
        self.alternatives
            .iter()
            .flat_map(|merged| merged.properties().into_keys())
            .collect()
    }

    /// Returns the types that some alternative asks for. An alternative that allows any type adds none.
    pub fn types(&self) -> Types {
        let mut all = Types::NONE;
        for alternative in &self.alternatives {
            let types = alternative.likely_types();
            if types != Types::ANY {
                all = all | types;
            }
        }
        all
    }

    pub fn may_be_array(&self) -> bool {
        self.types().has(Types::ARRAY)
    }

    pub fn may_be_object(&self) -> bool {
        self.types().has(Types::OBJECT)
    }

    /// Whether the schemas ask for some type, and for neither a list nor an object.
    pub fn is_scalar(&self) -> bool {
        let types = self.types();
        types != Types::NONE && !types.has(Types::ARRAY) && !types.has(Types::OBJECT)
    }

    /// Returns the first of `readings` that is valid once it is coerced, or else the first of all.
    pub fn first_valid(&self, mut readings: Vec<Value>) -> Value {
        if readings.len() > 1
            && let Some(valid) = readings
                .iter()
                .position(|raw| self.accepts(&self.coerce(raw.clone())))
        {
            return readings.swap_remove(valid);
        }
        readings.into_iter().next().unwrap_or_default()
    }

    /// Gives each string in `raw` the type that the schemas expect there.
    ///
    /// The members of a list or an object may each be typed for another choice, so that the whole fits none. The whole
    /// is then typed for one choice at a time.
    pub fn coerce(&self, raw: Value) -> Value {
        let branches = &self.alternatives[self.own_count..];
        if branches.is_empty() || raw.is_string() {
            return self.coerce_each(raw);
        }
        let usual = self.coerce_each(raw.clone());
        if self.accepts(&usual) {
            return usual;
        }

        for branch in branches.iter().take(MAX_RETYPINGS) {
            let mut schemas = ids_of(&self.alternatives[0]);
            schemas.extend(ids_of(branch));
            let narrowed = Self {
                graph: self.graph,
                alternatives: vec![self.graph.merge(&schemas)],
                own_count: 1,
            };
            let value = narrowed.coerce_each(raw.clone());
            if self.accepts(&value) {
                return value;
            }
        }
        usual
    }

    /// Types each string in `raw` by itself.
    fn coerce_each(&self, raw: Value) -> Value {
        match raw {
            Value::String(text) => self.coerce_text(text),
            Value::Array(items) => items
                .into_iter()
                .enumerate()
                .map(|(position, item)| self.item(position).coerce_each(item))
                .collect(),
            Value::Object(members) => self.coerce_object(members),
            other => other,
        }
    }

    fn coerce_object(&self, members: Map<String, Value>) -> Value {
        if self.may_be_array() && members.keys().all(|key| as_position(key).is_some()) {
            return self.coerce_each(list_by_position(members));
        }

        let mut object = Map::new();
        for (name, raw) in members {
            let value = self.property(&name).coerce_each(raw);
            object.insert(name, value);
        }
        Value::Object(object)
    }

    /// Returns the first reading of `text` that is valid. Failing that, returns the first of a fitting type, since its
    /// faults are the ones to report, or else the string.
    fn coerce_text(&self, text: String) -> Value {
        let types = self.types();

        let mut readings = Vec::new();
        if let Some(value) = parse_non_string(&text) {
            readings.push(value);
        }
        if types.has(Types::ARRAY) {
            let item = self.item(0).coerce_only_item(&text);
            readings.push(Value::Array(vec![item]));
        }
        readings.insert(0, Value::from(text.as_str()));

        // The sort is stable, so it only moves the readings of a fitting type to the front.
        let has_fitting_type = |value: &Value| types & Types::of(value) != Types::NONE;
        readings.sort_by_key(|value| !has_fitting_type(value));
        readings.retain(|value| has_fitting_type(value) || self.may_have_type_of(value));
        if readings.len() > 1
            && let Some(valid) = readings.iter().position(|value| self.accepts(value))
        {
            return readings.swap_remove(valid);
        }

        match readings.into_iter().next() {
            Some(first) => first,
            None => Value::String(text),
        }
    }

    /// Whether the value's own schemas leave room for the type of `value`, whatever their choices ask for.
    fn may_have_type_of(&self, value: &Value) -> bool {
        let mut own = self.alternatives[..self.own_count].iter();
        own.any(|merged| merged.likely_types() & Types::of(value) != Types::NONE)
    }

    /// Reads the only item of a list. The item is never read as a list again, since a recursive schema has no end.
    fn coerce_only_item(&self, text: &str) -> Value {
        if self.may_be_array() {
            Value::from(text)
        } else {
            self.coerce_text(text.to_owned())
        }
    }

    /// Whether `value` is valid, as the check of a request will judge it.
    fn accepts(&self, value: &Value) -> bool {
        self.alternatives[..self.own_count].iter().any(|merged| {
            let mut validator = Validator::new(self.graph);
            validator.check_formats = true;
            validator.accepts(&ids_of(merged), value)
        })
    }
}

fn ids_of(merged: &Merged) -> SchemaIds {
    merged.parts.iter().map(|part| part.id).collect()
}

/// Reads `text` as JSON other than a string, with no white space around it. The empty text is null.
fn parse_non_string(text: &str) -> Option<Value> {
    if text.is_empty() {
        return Some(Value::Null);
    }
    if text.trim() != text {
        return None;
    }

    match serde_json::from_str(text) {
        Ok(Value::String(_)) | Err(_) => None,
        Ok(value) => Some(value),
    }
}

fn as_position(key: &str) -> Option<usize> {
    key.parse().ok()
}

/// Turns the object that `a[1]=y&a[0]=x` gives into a list.
fn list_by_position(members: Map<String, Value>) -> Value {
    let mut items = Vec::from_iter(members);
    items.sort_by_key(|(key, _)| as_position(key));
    items.into_iter().map(|(_, item)| item).collect()
}
