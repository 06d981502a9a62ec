//! The tree that JSON, YAML and TOML all become: data with positions, in the author's order.

use serde_json::Value;

use crate::diagnostic::Span;

#[derive(Clone, Debug)]
pub struct Node {
    pub span: Span,
    pub data: Data,
}

#[derive(Clone, Debug)]
pub enum Data {
    Null,
    Bool(bool),
    /// Keeps every digit as it was written.
    Number(serde_json::Number),
    String(Box<str>),
    Array(Box<[Node]>),
    Object(Object),
}

#[derive(Clone, Debug)]
pub struct Member {
    pub key: Box<str>,
    pub key_span: Span,
    pub value: Node,
}

#[derive(Clone, Debug)]
pub struct Object {
    members: Box<[Member]>,
    /// Positions of the members in key order. Empty where a scan is as fast.
    by_key: Box<[u32]>,
}

const SCAN_UP_TO: usize = 12;

impl Object {
    /// A repeated key keeps its first position and its last value, as in JavaScript.
    pub fn new(mut members: Vec<Member>, repeated: &mut impl FnMut(&Member)) -> Self {
        let by_key = sorted(&members);
        let has_repeats = if by_key.is_empty() {
            (1..members.len()).any(|at| {
                members[..at]
                    .iter()
                    .any(|earlier| earlier.key == members[at].key)
            })
        } else {
            by_key
                .windows(2)
                .any(|pair| members[pair[0] as usize].key == members[pair[1] as usize].key)
        };
        if !has_repeats {
            return Self {
                members: members.into(),
                by_key,
            };
        }
        let mut unique = indexmap::IndexMap::new();
        for member in members {
            if unique.contains_key(&member.key) {
                repeated(&member);
            }
            unique.insert(member.key.clone(), member);
        }
        members = unique.into_values().collect();
        Self {
            by_key: sorted(&members),
            members: members.into(),
        }
    }

    fn get(&self, key: &str) -> Option<&Member> {
        if self.by_key.is_empty() {
            return self.members.iter().find(|member| *member.key == *key);
        }
        let found = self
            .by_key
            .binary_search_by(|at| (*self.members[*at as usize].key).cmp(key))
            .ok()?;
        Some(&self.members[self.by_key[found] as usize])
    }
}

fn sorted(members: &[Member]) -> Box<[u32]> {
    if members.len() <= SCAN_UP_TO {
        return Box::default();
    }
    let mut order: Box<[u32]> = (0..members.len() as u32).collect();
    order.sort_unstable_by_key(|at| &members[*at as usize].key);
    order
}

impl PartialEq for Node {
    fn eq(&self, other: &Self) -> bool {
        self.is_same(other)
    }
}

impl Node {
    pub fn member(&self, key: &str) -> Option<&Member> {
        match &self.data {
            Data::Object(object) => object.get(key),
            _ => None,
        }
    }

    pub fn get(&self, key: &str) -> Option<&Node> {
        self.member(key).map(|member| &member.value)
    }

    pub fn text(&self, key: &str) -> Option<&str> {
        self.get(key)?.as_str()
    }

    /// Empty unless this is an object.
    pub fn members(&self) -> &[Member] {
        match &self.data {
            Data::Object(object) => &object.members,
            _ => &[],
        }
    }

    /// Empty unless this is an array.
    pub fn items(&self) -> &[Node] {
        match &self.data {
            Data::Array(items) => items,
            _ => &[],
        }
    }

    /// The items of an array, or any other value alone.
    pub fn one_or_many(&self) -> &[Node] {
        if self.is_array() {
            self.items()
        } else {
            std::slice::from_ref(self)
        }
    }

    pub fn is_object(&self) -> bool {
        matches!(self.data, Data::Object(_))
    }

    pub fn is_array(&self) -> bool {
        matches!(self.data, Data::Array(_))
    }

    pub fn is_null(&self) -> bool {
        matches!(self.data, Data::Null)
    }

    pub fn as_str(&self) -> Option<&str> {
        match &self.data {
            Data::String(text) => Some(text),
            _ => None,
        }
    }

    pub fn as_bool(&self) -> Option<bool> {
        match self.data {
            Data::Bool(value) => Some(value),
            _ => None,
        }
    }

    /// A mark such as `private`, in the words that people use for on and off. `None` for any other value.
    pub fn as_switch(&self) -> Option<bool> {
        let text = self.scalar_text()?;
        let is_among = |words: [&str; 3]| words.iter().any(|word| text.eq_ignore_ascii_case(word));
        if is_among(["true", "yes", "on"]) {
            Some(true)
        } else {
            is_among(["false", "no", "off"]).then_some(false)
        }
    }

    /// The text of a string, number or boolean.
    pub fn scalar_text(&self) -> Option<&str> {
        match &self.data {
            Data::String(text) => Some(text),
            Data::Number(number) => Some(number.as_str()),
            Data::Bool(value) => Some(if *value { "true" } else { "false" }),
            _ => None,
        }
    }

    /// What a message calls this kind of value.
    pub fn kind(&self) -> &'static str {
        match self.data {
            Data::Null => "null",
            Data::Bool(_) => "a boolean",
            Data::Number(_) => "a number",
            Data::String(_) => "a string",
            Data::Array(_) => "a list",
            Data::Object(_) => "an object",
        }
    }

    /// Identifies the node for as long as its document lives. Spans do not: YAML aliases share them.
    pub fn address(&self) -> usize {
        std::ptr::from_ref(self) as usize
    }

    /// Whether the two are written alike, apart from their layout.
    pub fn is_same(&self, other: &Node) -> bool {
        let (members, items) = (self.members(), self.items());
        self.kind() == other.kind()
            && self.scalar_text() == other.scalar_text()
            && (members.len(), items.len()) == (other.members().len(), other.items().len())
            && members
                .iter()
                .zip(other.members())
                .all(|(a, b)| a.key == b.key && a.value.is_same(&b.value))
            && items.iter().zip(other.items()).all(|(a, b)| a.is_same(b))
    }

    /// `value` as if all of it were written at `span`.
    pub fn from_value(value: Value, span: Span) -> Self {
        let data = match value {
            Value::Null => Data::Null,
            Value::Bool(value) => Data::Bool(value),
            Value::Number(number) => Data::Number(number),
            Value::String(text) => Data::String(text.into()),
            Value::Array(items) => Data::Array(
                items
                    .into_iter()
                    .map(|item| Self::from_value(item, span))
                    .collect(),
            ),
            Value::Object(members) => {
                let member = |(key, value): (String, _)| Member {
                    key: key.into(),
                    key_span: span,
                    value: Self::from_value(value, span),
                };
                Data::Object(Object::new(
                    members.into_iter().map(member).collect(),
                    &mut |_| {},
                ))
            }
        };
        Self { span, data }
    }

    pub fn object(span: Span, members: Vec<Member>) -> Self {
        Self {
            span,
            data: Data::Object(Object::new(members, &mut |_| {})),
        }
    }

    /// An object of these members, each in its place but with another value.
    pub fn with_values<'m>(span: Span, members: impl Iterator<Item = (&'m Member, Value)>) -> Self {
        let member = |(old, value): (&Member, _)| Member {
            key: old.key.clone(),
            key_span: old.key_span,
            value: Self::from_value(value, old.value.span),
        };
        Self {
            span,
            data: Data::Object(Object::new(members.map(member).collect(), &mut |_| {})),
        }
    }

    pub fn to_value(&self) -> Value {
        match &self.data {
            Data::Null => Value::Null,
            Data::Bool(value) => Value::Bool(*value),
            Data::Number(number) => Value::Number(number.clone()),
            Data::String(text) => Value::from(&**text),
            Data::Array(items) => items.iter().map(Node::to_value).collect(),
            Data::Object(_) => self
                .members()
                .iter()
                .map(|member| (&*member.key, member.value.to_value()))
                .collect(),
        }
    }
}
