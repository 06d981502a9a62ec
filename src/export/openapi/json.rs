//! Helpers that build JSON objects without members that say nothing.
//!
//! An OpenAPI object is written as a `json!` literal in which null means "leave this out", and
//! passed through [`without_nulls`]. A schema is built in a [`KeywordMap`] instead, because null is
//! a real value of keywords such as `const` and `default`.

use serde_json::{Map, Value, json};

use crate::schema::CountRange;

/// Removes the members of `object` that are null.
pub fn without_nulls(mut object: Value) -> Value {
    if let Some(members) = object.as_object_mut() {
        members.retain(|_, value| !value.is_null());
    }
    object
}

/// Turns an empty array or object into null, for [`without_nulls`] to remove.
pub fn null_if_empty(value: impl Into<Value>) -> Value {
    match value.into() {
        Value::Array(items) if items.is_empty() => Value::Null,
        Value::Object(members) if members.is_empty() => Value::Null,
        other => other,
    }
}

/// Turns `false` into null, for [`without_nulls`] to remove.
pub fn null_if_false(flag: bool) -> Value {
    if flag { Value::Bool(true) } else { Value::Null }
}

/// Appends `item` to the array at `key`, which is created if it is missing.
pub fn push_to_array(object: &mut Map<String, Value>, key: &str, item: Value) {
    if let Value::Array(items) = object.entry(key).or_insert_with(|| json!([])) {
        items.push(item);
    }
}

/// The keywords of a JSON Schema that is being written, in the order in which they are first set.
#[derive(Default)]
pub struct KeywordMap(Map<String, Value>);

impl KeywordMap {
    pub fn contains(&self, key: &str) -> bool {
        self.0.contains_key(key)
    }

    pub fn set(&mut self, key: &str, value: impl Into<Value>) {
        self.0.insert(key.to_owned(), value.into());
    }

    pub fn set_if_some(&mut self, key: &str, value: Option<impl Into<Value>>) {
        if let Some(value) = value {
            self.set(key, value);
        }
    }

    pub fn set_if_true(&mut self, key: &str, flag: bool) {
        if flag {
            self.set(key, true);
        }
    }

    /// Sets a keyword to an array or an object, unless that is empty.
    pub fn set_unless_empty(&mut self, key: &str, collection: impl Into<Value>) {
        let value = null_if_empty(collection);
        if !value.is_null() {
            self.set(key, value);
        }
    }

    /// Sets a pair of keywords such as `minItems` and `maxItems`, where they restrict anything.
    pub fn set_extent(&mut self, min_key: &str, max_key: &str, extent: CountRange) {
        if extent.min > 0 {
            self.set(min_key, extent.min);
        }
        self.set_if_some(max_key, extent.max);
    }

    /// Sets a keyword that may already have another value. Both must then hold, so the new value
    /// goes into `allOf`.
    pub fn add_constraint(&mut self, key: &str, value: Value) {
        match self.0.get(key) {
            None => self.set(key, value),
            Some(existing) if *existing == value => {}
            Some(_) => push_to_array(&mut self.0, "allOf", json!({key: value})),
        }
    }

    pub fn into_value(self) -> Value {
        Value::Object(self.0)
    }
}
