//! The pairs of a query or a form, read back by their styles.

use serde_json::{Map, Value};

use super::typed::Expected;
use crate::limits;
use crate::model::Style;
use crate::schema::Types;
use crate::util::uri::decoded;

/// The pairs that nothing has taken yet.
#[derive(Default)]
pub struct Pairs(Vec<Pair>);

pub struct Pair {
    pub name: String,
    pub value: String,
    /// `value` in the parts between its commas. An escaped comma parts nothing.
    parts: Vec<String>,
}

impl Pair {
    pub fn new(name: String, value: String) -> Self {
        Self {
            name,
            parts: value.split(',').map(str::to_owned).collect(),
            value,
        }
    }

    /// What follows `name` in this pair's name, if that is nothing or brackets.
    fn brackets_after(&self, name: &str) -> Option<&str> {
        self.name
            .strip_prefix(name)
            .filter(|rest| rest.is_empty() || (rest.starts_with('[') && rest.ends_with(']')))
    }
}

impl Pairs {
    pub fn new(pairs: impl IntoIterator<Item = Pair>) -> Result<Self, String> {
        let pairs: Vec<_> = pairs.into_iter().take(limits::FORM_VALUES + 1).collect();
        match pairs.len() {
            ..=limits::FORM_VALUES => Ok(Self(pairs)),
            _ => Err(format!("it has more than {} values", limits::FORM_VALUES)),
        }
    }

    /// Reads `a=1&b=2`.
    pub fn parse(text: &str) -> Result<Self, String> {
        let plain = |text: &str| decoded(&text.replace('+', " "));
        Self::new(text.split('&').filter(|pair| !pair.is_empty()).map(|pair| {
            let (name, value) = pair.split_once('=').unwrap_or((pair, ""));
            Pair {
                name: plain(name),
                value: plain(value),
                parts: value.split(',').map(plain).collect(),
            }
        }))
    }

    pub fn named<'p>(&'p self, name: &'p str) -> impl Iterator<Item = &'p str> {
        self.0
            .iter()
            .filter(move |pair| pair.name == name)
            .map(|pair| pair.value.as_str())
    }

    /// Takes the pairs of the parameter `name`, and gives its value with text for every plain part.
    pub fn take(
        &mut self,
        name: &str,
        style: Style,
        explode: bool,
        expected: &Expected,
    ) -> Option<Value> {
        if !explode && style != Style::DeepObject {
            let lists = self
                .0
                .extract_if(.., |pair| pair.name == name)
                .map(|pair| delimited(pair, style, expected));
            return lists.reduce(joined);
        }
        let spreads = style != Style::DeepObject && expected.types().has(Types::OBJECT);
        self.take_nested(name)
            .or_else(|| spreads.then(|| self.take_properties(expected)).flatten())
    }

    /// `a=1&a=2`, `a[]=1` and `a[b][0]=1`.
    fn take_nested(&mut self, name: &str) -> Option<Value> {
        let mut value = Value::Null;
        for pair in self
            .0
            .extract_if(.., |pair| pair.brackets_after(name).is_some())
        {
            let brackets = pair.name[name.len()..]
                .trim_start_matches('[')
                .trim_end_matches(']');
            let keys = brackets
                .splitn(limits::REQUEST_NESTING, "][")
                .filter(|key| !key.is_empty());
            add(keys.fold(&mut value, member), pair.value.into());
        }
        (!value.is_null()).then_some(value)
    }

    /// An object whose properties are pairs of their own. One that declares none has all that are left.
    fn take_properties(&mut self, expected: &Expected) -> Option<Value> {
        let names = expected.declared_names();
        let members: Map<_, _> = match names.is_empty() {
            true => self.take_rest(),
            false => names
                .into_iter()
                .filter_map(|name| Some((name.to_owned(), self.take_nested(name)?)))
                .collect(),
        };
        (!members.is_empty()).then_some(members.into())
    }

    pub fn take_rest(&mut self) -> Map<String, Value> {
        let mut members = Map::new();
        while let Some(pair) = self.0.first() {
            let start = pair
                .name
                .split_once('[')
                .filter(|_| pair.name.ends_with(']'))
                .map(|(start, _)| start);
            let name = start.unwrap_or(&pair.name).to_owned();
            let value = self.take_nested(&name).unwrap_or_default();
            members.insert(name, value);
        }
        members
    }
}

fn member<'v>(holder: &'v mut Value, key: &str) -> &'v mut Value {
    if !holder.is_object() {
        *holder = Map::new().into();
    }
    &mut holder[key]
}

/// A second value for one name makes a list.
pub fn add(slot: &mut Value, value: Value) {
    match slot {
        Value::Null => *slot = value,
        Value::Array(items) => items.push(value),
        first => *first = [first.take(), value].into(),
    }
}

fn joined(first: Value, second: Value) -> Value {
    let items = |value| {
        if let Value::Array(items) = value {
            items
        } else {
            vec![value]
        }
    };
    [items(first), items(second)].concat().into()
}

fn delimited(pair: Pair, style: Style, expected: &Expected) -> Value {
    // Most clients escape the commas between items too.
    let is_parted = style.separator() == "," && pair.parts.len() > 1;
    let parts = if is_parted {
        pair.parts
    } else {
        pair.value
            .split(style.separator())
            .map(str::to_owned)
            .collect()
    };
    list_or_object(parts, expected).unwrap_or(pair.value.into())
}

/// `parts` as the items of a list, or as the keys and values of an object in turn. `None` where neither is expected.
pub fn list_or_object(mut parts: Vec<String>, expected: &Expected) -> Option<Value> {
    let types = expected.types();
    if parts == [""] {
        parts.clear();
    }
    if types.has(Types::ARRAY) && (parts.len() != 1 || types.without(Types::NULL) == Types::ARRAY) {
        return Some(parts.into());
    }
    let (pairs, odd) = parts.as_chunks::<2>();
    (types.has(Types::OBJECT) && odd.is_empty()).then(|| {
        pairs
            .iter()
            .map(|[key, value]| (key, value.as_str()))
            .collect()
    })
}
