//! What an expression can see. Scopes borrow their data and each other, so entering one copies nothing.

use std::borrow::Cow;

use serde_json::Value;

use super::{Start, Step, Template};

#[derive(Clone, Copy)]
pub struct Scope<'s> {
    pub value: &'s Value,
    /// What `../` leads to.
    pub outer: Option<&'s Scope<'s>>,
    /// The names of `value` and of its key, from `as |item key|`.
    pub names: &'s [String],
    /// Set where a loop made this scope.
    pub turn: Option<Turn<'s>>,
}

#[derive(Clone, Copy)]
pub struct Turn<'s> {
    pub index: usize,
    pub is_last: bool,
    pub key: Option<&'s str>,
}

/// Steps, with the template that they are written in.
#[derive(Clone, Copy)]
pub struct Body<'s> {
    pub steps: &'s [Step],
    pub template: &'s Template,
}

/// The partials that templates define for each other while they run.
#[derive(Clone, Copy)]
pub struct Local<'s> {
    /// An inline partial's name, or `@partial-block`.
    pub name: &'s str,
    pub body: Body<'s>,
    pub outer: Option<&'s Local<'s>>,
}

impl<'s> Scope<'s> {
    pub fn root(value: &'s Value) -> Self {
        Self { value, outer: None, names: &[], turn: None }
    }

    pub fn enter<'i>(&'i self, value: &'i Value) -> Scope<'i> {
        Scope { outer: Some(self), ..Scope::root(value) }
    }

    fn chain(&self) -> impl Iterator<Item = &Scope<'s>> {
        std::iter::successors(Some(self), |scope| scope.outer)
    }

    pub fn path(&self, start: Start, steps: &[String]) -> Cow<'s, Value> {
        let (from, steps) = match (start, steps) {
            (Start::Parameter, [name, rest @ ..]) => match self.chain().find(|scope| scope.names.contains(name)) {
                Some(scope) if scope.names[0] != *name => return scope.loop_variable(0, "key"),
                scope => (scope, rest),
            },
            (Start::Scope(up), _) => (self.chain().nth(up), steps),
            _ => (self.chain().last(), steps),
        };
        let from = Cow::Borrowed(from.map_or(&Value::Null, |scope| scope.value));
        steps.iter().fold(from, |value, step| match value {
            Cow::Borrowed(value) => member(value, step),
            Cow::Owned(_) => Cow::Borrowed(&Value::Null),
        })
    }

    pub fn loop_variable(&self, up: usize, name: &str) -> Cow<'s, Value> {
        let turn = self.chain().filter_map(|scope| scope.turn).nth(up);
        Cow::Owned(turn.map_or(Value::Null, |turn| match name {
            "key" => turn.key.map_or(turn.index.into(), Value::from),
            "index" => turn.index.into(),
            "first" => (turn.index == 0).into(),
            "last" => turn.is_last.into(),
            _ => Value::Null,
        }))
    }
}

/// `value.name` as JavaScript has it, with the older tool's names for two of the model's keys.
pub fn member<'v>(value: &'v Value, name: &str) -> Cow<'v, Value> {
    let found = match (value, name) {
        (Value::Array(items), "length") => return Cow::Owned(items.len().into()),
        (Value::String(text), "length") => return Cow::Owned(text.encode_utf16().count().into()),
        (Value::Array(items), _) => name.parse().ok().and_then(|position: usize| items.get(position)),
        (Value::Object(members), "_id") => members.get(name).or(members.get("schema_id")),
        (Value::Object(members), "_fields") => members.get(name).or(members.get("fields")),
        // The model's objects are small, and a scan of them is faster than hashing the name.
        (Value::Object(members), _) if members.len() <= 24 => members.iter().find(|(key, _)| *key == name).map(|(_, found)| found),
        (Value::Object(members), _) => members.get(name),
        _ => None,
    };
    Cow::Borrowed(found.unwrap_or(&Value::Null))
}

pub fn is_true(value: &Value, zero_is_true: bool) -> bool {
    match value {
        Value::Null => false,
        Value::Bool(flag) => *flag,
        Value::Number(number) => zero_is_true || number.as_f64() != Some(0.0),
        Value::String(text) => !text.is_empty(),
        Value::Array(items) => !items.is_empty(),
        Value::Object(_) => true,
    }
}

/// A value as JavaScript prints it.
pub fn printed(value: &Value) -> Cow<'_, str> {
    match value {
        Value::Null => "".into(),
        Value::Bool(flag) => if *flag { "true" } else { "false" }.into(),
        Value::Number(number) => number.as_str().into(),
        Value::String(text) => text.into(),
        Value::Array(items) => items.iter().map(printed).collect::<Vec<_>>().join(",").into(),
        Value::Object(_) => "[object Object]".into(),
    }
}
