//! The tree that JSON, YAML and TOML all become.
//!
//! Unlike a `serde_json::Value`, the tree has the position of every key and value, so that a
//! message can point at it. Members stay in the author's order.

use indexmap::IndexMap;
use serde_json::Value;

use crate::diagnostic::Span;

/// An object with at most this many members gets no index, because a linear search is as fast.
const MAX_UNINDEXED_MEMBERS: usize = 12;

/// A value, with its position in its file.
#[derive(Clone, Debug)]
pub struct Node {
    pub span: Span,
    pub data: NodeData,
}

/// The content of a [`Node`].
#[derive(Clone, Debug)]
pub enum NodeData {
    Null,
    Bool(bool),
    /// A number, with every digit as it was written.
    Number(serde_json::Number),
    String(Box<str>),
    Array(Box<[Node]>),
    Object(Object),
}

/// One key of an object, with its value.
#[derive(Clone, Debug)]
pub struct Member {
    pub key: Box<str>,
    pub key_span: Span,
    pub value: Node,
}

/// The members of an object, in the author's order. No two have the same key.
#[derive(Clone, Debug)]
pub struct Object {
    members: Box<[Member]>,
    /// The positions in `members`, sorted by key for binary search. Empty for a small object.
    index: Box<[u32]>,
}

impl Object {
    /// Builds an object, and calls `on_duplicate` with each member that repeats a key. As in
    /// JavaScript, a repeated key keeps its first position and its last value.
    pub fn new(mut members: Vec<Member>, on_duplicate: impl FnMut(&Member)) -> Self {
        let mut index = build_index(&members);
        if has_duplicate_keys(&members, &index) {
            members = remove_duplicates(members, on_duplicate);
            index = build_index(&members);
        }

        Self {
            members: members.into(),
            index,
        }
    }

    fn get(&self, key: &str) -> Option<&Member> {
        if self.index.is_empty() {
            return self.members.iter().find(|member| *member.key == *key);
        }

        let member_at = |position: u32| &self.members[position as usize];
        let slot = self
            .index
            .binary_search_by(|&position| (*member_at(position).key).cmp(key))
            .ok()?;
        Some(member_at(self.index[slot]))
    }
}

fn build_index(members: &[Member]) -> Box<[u32]> {
    if members.len() <= MAX_UNINDEXED_MEMBERS {
        return Box::default();
    }

    let mut index: Box<[u32]> = (0..members.len() as u32).collect();
    index.sort_unstable_by_key(|&position| &members[position as usize].key);
    index
}

fn has_duplicate_keys(members: &[Member], index: &[u32]) -> bool {
    // In an index, equal keys are neighbours.
    if !index.is_empty() {
        return index
            .windows(2)
            .any(|pair| members[pair[0] as usize].key == members[pair[1] as usize].key);
    }

    members.iter().enumerate().any(|(position, member)| {
        let earlier = &members[..position];
        earlier.iter().any(|other| other.key == member.key)
    })
}

fn remove_duplicates(members: Vec<Member>, mut on_duplicate: impl FnMut(&Member)) -> Vec<Member> {
    let mut by_key = IndexMap::new();
    for member in members {
        if by_key.contains_key(&member.key) {
            on_duplicate(&member);
        }
        by_key.insert(member.key.clone(), member);
    }
    by_key.into_values().collect()
}

impl PartialEq for Node {
    fn eq(&self, other: &Self) -> bool {
        self.is_same(other)
    }
}

impl Node {
    /// Returns the member called `key`, if this is an object that has one.
    pub fn member(&self, key: &str) -> Option<&Member> {
        match &self.data {
            NodeData::Object(object) => object.get(key),
            _ => None,
        }
    }

    /// Returns the value of the member called `key`.
    pub fn get(&self, key: &str) -> Option<&Node> {
        self.member(key).map(|member| &member.value)
    }

    /// Returns the value of the member called `key`, if that is a string.
    pub fn text(&self, key: &str) -> Option<&str> {
        self.get(key)?.as_str()
    }

    /// Returns the members of an object. Any other value has none.
    pub fn members(&self) -> &[Member] {
        match &self.data {
            NodeData::Object(object) => &object.members,
            _ => &[],
        }
    }

    /// Returns the members of the object at `key`, or none if there is no such object.
    pub fn members_of(&self, key: &str) -> &[Member] {
        match self.get(key) {
            Some(value) => value.members(),
            None => &[],
        }
    }

    /// Returns the items of an array. Any other value has none.
    pub fn items(&self) -> &[Node] {
        match &self.data {
            NodeData::Array(items) => items,
            _ => &[],
        }
    }

    /// Returns the items of an array, or any other value as a list of one.
    pub fn one_or_many(&self) -> &[Node] {
        match &self.data {
            NodeData::Array(items) => items,
            _ => std::slice::from_ref(self),
        }
    }

    pub fn is_object(&self) -> bool {
        matches!(self.data, NodeData::Object(_))
    }

    pub fn is_array(&self) -> bool {
        matches!(self.data, NodeData::Array(_))
    }

    pub fn is_null(&self) -> bool {
        matches!(self.data, NodeData::Null)
    }

    pub fn as_str(&self) -> Option<&str> {
        match &self.data {
            NodeData::String(text) => Some(text),
            _ => None,
        }
    }

    pub fn as_bool(&self) -> Option<bool> {
        match self.data {
            NodeData::Bool(value) => Some(value),
            _ => None,
        }
    }

    /// Reads a flag such as `private`, which may also be written as `yes`, `no`, `on` or `off`, in
    /// any letter case. Returns `None` for any other value.
    pub fn as_lenient_bool(&self) -> Option<bool> {
        let text = self.scalar_text()?;
        let is_one_of = |words: [&str; 3]| words.iter().any(|word| text.eq_ignore_ascii_case(word));

        if is_one_of(["true", "yes", "on"]) {
            Some(true)
        } else if is_one_of(["false", "no", "off"]) {
            Some(false)
        } else {
            None
        }
    }

    /// Returns the text of a string, a number or a boolean.
    pub fn scalar_text(&self) -> Option<&str> {
        match &self.data {
            NodeData::String(text) => Some(text),
            NodeData::Number(number) => Some(number.as_str()),
            NodeData::Bool(true) => Some("true"),
            NodeData::Bool(false) => Some("false"),
            _ => None,
        }
    }

    /// Returns the name that messages use for this kind of value.
    pub fn kind(&self) -> &'static str {
        match self.data {
            NodeData::Null => "null",
            NodeData::Bool(_) => "a boolean",
            NodeData::Number(_) => "a number",
            NodeData::String(_) => "a string",
            NodeData::Array(_) => "a list",
            NodeData::Object(_) => "an object",
        }
    }

    /// Returns the node's address in memory, which identifies it for as long as its document lives.
    /// A span cannot do that, because a YAML alias shares the spans of its anchor.
    pub fn address(&self) -> usize {
        std::ptr::from_ref(self) as usize
    }

    /// Returns whether two values are written alike, apart from their layout. The order of members
    /// and the digits of numbers matter.
    pub fn is_same(&self, other: &Node) -> bool {
        match (&self.data, &other.data) {
            (NodeData::Null, NodeData::Null) => true,
            (NodeData::Bool(a), NodeData::Bool(b)) => a == b,
            (NodeData::Number(a), NodeData::Number(b)) => a.as_str() == b.as_str(),
            (NodeData::String(a), NodeData::String(b)) => a == b,
            (NodeData::Array(a), NodeData::Array(b)) => {
                a.len() == b.len() && std::iter::zip(a, b).all(|(a, b)| a.is_same(b))
            }
            (NodeData::Object(a), NodeData::Object(b)) => {
                a.members.len() == b.members.len()
                    && std::iter::zip(&a.members, &b.members)
                        .all(|(a, b)| a.key == b.key && a.value.is_same(&b.value))
            }
            _ => false,
        }
    }

    /// Converts `value` to a tree in which every key and value is at `span`.
    pub fn from_value(value: Value, span: Span) -> Self {
        let data = match value {
            Value::Null => NodeData::Null,
            Value::Bool(value) => NodeData::Bool(value),
            Value::Number(number) => NodeData::Number(number),
            Value::String(text) => NodeData::String(text.into()),
            Value::Array(items) => {
                let items = items.into_iter().map(|item| Self::from_value(item, span));
                NodeData::Array(items.collect())
            }
            Value::Object(members) => {
                let members = members.into_iter().map(|(key, value)| Member {
                    key: key.into(),
                    key_span: span,
                    value: Self::from_value(value, span),
                });
                return Self::object(span, members.collect());
            }
        };
        Self { span, data }
    }

    /// Builds an object. Of members with the same key, the last one wins without a warning.
    pub fn object(span: Span, members: Vec<Member>) -> Self {
        Self {
            span,
            data: NodeData::Object(Object::new(members, |_| {})),
        }
    }

    /// Builds an object from existing members, each with its own key and position but a new value.
    pub fn with_values<'m>(span: Span, members: impl Iterator<Item = (&'m Member, Value)>) -> Self {
        let members = members.map(|(original, value)| Member {
            key: original.key.clone(),
            key_span: original.key_span,
            value: Self::from_value(value, original.value.span),
        });
        Self::object(span, members.collect())
    }

    /// Converts the tree to plain JSON, without positions.
    pub fn to_value(&self) -> Value {
        match &self.data {
            NodeData::Null => Value::Null,
            NodeData::Bool(value) => Value::Bool(*value),
            NodeData::Number(number) => Value::Number(number.clone()),
            NodeData::String(text) => Value::from(&**text),
            NodeData::Array(items) => items.iter().map(Node::to_value).collect(),
            NodeData::Object(object) => object
                .members
                .iter()
                .map(|member| (&*member.key, member.value.to_value()))
                .collect(),
        }
    }
}
