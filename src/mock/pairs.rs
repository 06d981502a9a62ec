//! Decodes the pairs of a query or a form, by the style of each parameter.
//!
//! Each parameter takes its own pairs out of the list. Numbers and booleans are still strings in
//! the result. `coerce` converts them.
//!
//! ```text
//! pairs               style           expected   value of `a`
//! a=1,2               form            array      ["1", "2"]
//! a=1&a=2             form, explode   array      ["1", "2"]
//! a[x]=1&a[y]=2       deepObject      object     {"x": "1", "y": "2"}
//! x=1&y=2             form, explode   object     {"x": "1", "y": "2"}
//! ```

use std::cmp::Reverse;

use serde_json::{Map, Value};

use super::coerce::ExpectedSchemas;
use crate::limits;
use crate::model::ParameterStyle;
use crate::schema::Types;
use crate::util::uri::percent_decoded;

/// One name and its value, without escapes.
pub struct FormPair {
    name: String,
    value: String,
    /// The value split at its commas. An escaped comma does not split it.
    comma_parts: Vec<String>,
}

impl FormPair {
    /// Makes a pair from a name and a value that have no escapes.
    pub fn new(name: String, value: String) -> Self {
        Self {
            name,
            comma_parts: value.split(',').map(str::to_owned).collect(),
            value,
        }
    }

    /// Parses `name=value`, or a name alone.
    fn parse(text: &str) -> Self {
        let (name, value) = text.split_once('=').unwrap_or((text, ""));
        Self {
            name: form_decoded(name),
            value: form_decoded(value),
            comma_parts: value.split(',').map(form_decoded).collect(),
        }
    }

    /// Whether the pair's name is `name`, alone or followed by brackets.
    fn belongs_to(&self, name: &str) -> bool {
        match self.name.strip_prefix(name) {
            Some("") => true,
            Some(rest) => rest.starts_with('[') && rest.ends_with(']'),
            None => false,
        }
    }

    /// Returns the name without its brackets: `a` for `a[b][0]`.
    fn base_name(&self) -> &str {
        match self.name.split_once('[') {
            Some((base, _)) if self.name.ends_with(']') => base,
            _ => &self.name,
        }
    }

    /// Splits the value at the separator of `style`, if a list or an object is expected.
    fn into_delimited(self, style: ParameterStyle, expected: &ExpectedSchemas) -> Value {
        let separator = style.separator();
        let parts = if separator == "," && self.comma_parts.len() > 1 {
            self.comma_parts
        } else {
            // The separator is not a comma, or the value has no unescaped comma. Most clients
            // escape separators too, so the decoded value is split.
            self.value.split(separator).map(str::to_owned).collect()
        };
        read_parts(parts, self.value, expected)
    }
}

/// The pairs of a query or a form that no parameter has taken yet.
pub struct FormPairs {
    remaining: Vec<FormPair>,
}

impl FormPairs {
    /// Collects `pairs`. The error says that there are too many.
    pub fn new(pairs: impl IntoIterator<Item = FormPair>) -> Result<Self, String> {
        let remaining: Vec<_> = pairs.into_iter().take(limits::FORM_VALUES + 1).collect();
        if remaining.len() > limits::FORM_VALUES {
            return Err(format!("it has more than {} values", limits::FORM_VALUES));
        }
        Ok(Self { remaining })
    }

    /// Parses `a=1&b=2`.
    pub fn parse(text: &str) -> Result<Self, String> {
        let pairs = text.split('&').filter(|pair| !pair.is_empty());
        Self::new(pairs.map(FormPair::parse))
    }

    /// Parses a `Cookie` header, of which only the pairs within the limit count. `unescape` gives the plain text of a
    /// value.
    pub fn of_cookies(header: &str, unescape: fn(&str) -> String) -> Self {
        let cookies = header
            .split(';')
            .filter_map(|cookie| cookie.trim().split_once('='));
        let pairs = cookies
            .take(limits::FORM_VALUES)
            .map(|(name, value)| FormPair {
                name: name.to_owned(),
                value: unescape(value),
                comma_parts: value.split(',').map(unescape).collect(),
            });
        Self {
            remaining: pairs.collect(),
        }
    }

    /// Returns the values of the pairs that are called exactly `name`.
    pub fn values_of<'p>(&'p self, name: &'p str) -> impl Iterator<Item = &'p str> {
        self.remaining
            .iter()
            .filter(move |pair| pair.name == name)
            .map(|pair| pair.value.as_str())
    }

    /// Takes the pairs of the parameter `name`, and returns its value. Returns `None` if it has no pair.
    pub fn take(
        &mut self,
        name: &str,
        style: ParameterStyle,
        explode: bool,
        expected: &ExpectedSchemas,
    ) -> Option<Value> {
        if style == ParameterStyle::DeepObject {
            return self.take_nested(name);
        }
        if !explode {
            return self.take_delimited(name, style, expected);
        }

        match self.take_nested(name) {
            None if expected.may_be_object() => self.take_exploded_object(expected),
            value => value,
        }
    }

    /// Takes the first pair that is called exactly `name`, and returns its value.
    pub fn take_text(&mut self, name: &str) -> Option<String> {
        let position = self.remaining.iter().position(|pair| pair.name == name)?;
        Some(self.remaining.remove(position).value)
    }

    /// Takes pairs such as `a=1,2`. Several pairs of one name make one list.
    pub fn take_delimited(
        &mut self,
        name: &str,
        style: ParameterStyle,
        expected: &ExpectedSchemas,
    ) -> Option<Value> {
        self.remaining
            .extract_if(.., |pair| pair.name == name)
            .map(|pair| pair.into_delimited(style, expected))
            .reduce(concatenate)
    }

    /// Takes pairs such as `a=1&a=2`, `a[]=1` and `a[b][0]=1`.
    fn take_nested(&mut self, name: &str) -> Option<Value> {
        let mut value = Value::Null;
        for pair in self.remaining.extract_if(.., |pair| pair.belongs_to(name)) {
            let brackets = &pair.name[name.len()..];
            let keys = brackets
                .trim_start_matches('[')
                .trim_end_matches(']')
                .splitn(limits::REQUEST_NESTING, "][")
                .filter(|key| !key.is_empty());

            let mut slot = &mut value;
            for key in keys {
                slot = member_slot(slot, key);
            }
            set_or_append(slot, Value::String(pair.value));
        }

        if value.is_null() { None } else { Some(value) }
    }

    /// Takes an object whose properties are pairs of their own. An object that declares none takes all that remain.
    fn take_exploded_object(&mut self, expected: &ExpectedSchemas) -> Option<Value> {
        let mut names = expected.declared_names();
        names.sort_by_cached_key(|name| Reverse(bracket_count(name)));
        let mut members = Map::new();
        if names.is_empty() {
            members = self.take_rest();
        }
        for name in names {
            if let Some(value) = self.take_nested(name) {
                members.insert(name.to_owned(), value);
            }
        }

        if members.is_empty() {
            None
        } else {
            Some(Value::Object(members))
        }
    }

    /// Takes all the remaining pairs, as the members of one object.
    pub fn take_rest(&mut self) -> Map<String, Value> {
        let mut members = Map::new();
        while let Some(pair) = self.remaining.first() {
            let name = pair.base_name().to_owned();
            let value = self.take_nested(&name).unwrap_or_default();
            members.insert(name, value);
        }
        members
    }
}

/// Returns the key by which parameters are sorted before they take their pairs. Objects come last, since one may take
/// whatever pairs the others leave. A name such as `date[gte]` comes before `date`, which would take it for a member.
pub fn taking_order(name: &str, expected: &ExpectedSchemas) -> (bool, Reverse<usize>) {
    (expected.may_be_object(), Reverse(bracket_count(name)))
}

fn bracket_count(name: &str) -> usize {
    name.matches('[').count()
}

/// Takes the escapes off a name or a value, in which `+` is a space.
fn form_decoded(text: &str) -> String {
    percent_decoded(&text.replace('+', " "))
}

/// Returns the member `key` of `parent`, which is null if it is new. A `parent` that is no object is replaced by one.
fn member_slot<'v>(parent: &'v mut Value, key: &str) -> &'v mut Value {
    if !parent.is_object() {
        *parent = Value::Object(Map::new());
    }
    &mut parent[key]
}

/// Puts `value` in `slot`, which is null while it is empty. A second value for one slot makes a list.
pub fn set_or_append(slot: &mut Value, value: Value) {
    match slot {
        Value::Null => *slot = value,
        Value::Array(items) => items.push(value),
        first => *first = Value::Array(vec![first.take(), value]),
    }
}

/// Joins two lists. A value that is no list counts as one item.
fn concatenate(first: Value, second: Value) -> Value {
    let mut items = into_items(first);
    items.extend(into_items(second));
    Value::Array(items)
}

fn into_items(value: Value) -> Vec<Value> {
    match value {
        Value::Array(items) => items,
        other => vec![other],
    }
}

/// Reads `parts` as the items of a list, or as the alternating keys and values of an object. `text` is the value before
/// it was split, which counts where neither is expected, or where only it is valid.
pub fn read_parts(mut parts: Vec<String>, text: String, expected: &ExpectedSchemas) -> Value {
    if parts == [""] {
        parts.clear();
    }
    let types = expected.types();
    let mut readings = Vec::new();

    // A single part is a list only if it can be nothing else.
    let must_be_array = types.without(Types::NULL) == Types::ARRAY;
    if must_be_array || (types.has(Types::ARRAY) && parts.len() != 1) {
        readings.push(Value::from(parts.as_slice()));
    }

    let (members, leftover) = parts.as_chunks::<2>();
    if types.has(Types::OBJECT) && leftover.is_empty() {
        let pairs = members.iter().map(|[key, value]| (key, value.as_str()));
        readings.push(pairs.collect());
    }

    if readings.is_empty() || types.has(Types::STRING) {
        readings.push(Value::String(text));
    }
    expected.first_valid(readings)
}
