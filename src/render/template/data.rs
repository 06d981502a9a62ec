//! What templates read. It lives in an arena for one page, because building and dropping a
//! `serde_json::Value` of the same content cost as much as rendering it.

use std::borrow::Cow;

use bumpalo::Bump;
use serde_json::Value;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Data<'d> {
    Null,
    // A `bool` in one variant would have every copy made in odd pieces, which doubled the time of an expression.
    False,
    True,
    /// A number as it was written.
    Number(&'d str),
    /// A length or a position.
    Count(usize),
    Text(&'d str),
    List(&'d [Data<'d>]),
    Map(&'d [(&'d str, Data<'d>)]),
}

impl<'d> Data<'d> {
    pub fn flag(flag: bool) -> Self {
        if flag { Self::True } else { Self::False }
    }

    /// `value.name` as JavaScript has it.
    pub fn member(self, name: &str) -> Self {
        match self {
            Self::Map(members) => {
                let get = |name: &str| {
                    members
                        .iter()
                        .find(|(key, _)| *key == name)
                        .map(|(_, found)| found)
                };
                *get(name)
                    .or_else(|| get(present_name(name)?))
                    .unwrap_or(&Self::Null)
            }
            _ => self.length_or_item(name).unwrap_or(Self::Null),
        }
    }

    #[inline(never)]
    fn length_or_item(self, name: &str) -> Option<Self> {
        match (self, name) {
            (Self::List(items), "length") => Some(Self::Count(items.len())),
            (Self::Text(text), "length") => Some(Self::Count(text.encode_utf16().count())),
            (Self::List(items), _) => items.get(name.parse::<usize>().ok()?).copied(),
            (Self::Text(text), _) => text
                .split_inclusive(|_| true)
                .nth(name.parse().ok()?)
                .map(Self::Text),
            _ => None,
        }
    }

    pub fn at(self, steps: &[String]) -> Self {
        let Some((last, way)) = steps.split_last() else {
            return self;
        };
        way.iter()
            .fold(self, |value, step| value.member(step))
            .member(last)
    }

    /// As JavaScript's `===`: two lists or maps are the same only if they are one.
    pub fn is_the_same(self, other: Self) -> bool {
        match (self, other) {
            (Self::Map(own), Self::Map(other)) => std::ptr::eq(own, other),
            (Self::List(own), Self::List(other)) => std::ptr::eq(own, other),
            _ => self == other,
        }
    }

    /// A map of this one's members and `more`, which win.
    pub fn with(self, more: &[(&'d str, Self)], arena: &'d Bump) -> Self {
        let own = if let Self::Map(members) = self {
            members
        } else {
            &[]
        };
        let kept = own
            .iter()
            .filter(|(key, _)| more.iter().all(|(other, _)| key != other));
        Self::Map(arena.alloc_slice_copy(&kept.chain(more).copied().collect::<Vec<_>>()))
    }

    pub fn as_text(self) -> Option<&'d str> {
        if let Self::Text(text) = self {
            Some(text)
        } else {
            None
        }
    }

    pub fn as_number(self) -> Option<f64> {
        match self {
            Self::Number(digits) => digits.parse().ok(),
            Self::Count(count) => Some(count as f64),
            _ => None,
        }
    }

    pub fn is_true(self, zero_is_true: bool) -> bool {
        match self {
            Self::Null | Self::False | Self::Text("") | Self::List([]) => false,
            Self::Number(_) | Self::Count(_) => zero_is_true || self.as_number() != Some(0.0),
            _ => true,
        }
    }

    /// As JavaScript prints it.
    pub fn printed(self) -> Cow<'d, str> {
        match self {
            Self::Null => "".into(),
            Self::False => "false".into(),
            Self::True => "true".into(),
            Self::Number(text) | Self::Text(text) => text.into(),
            Self::Count(count) => count.to_string().into(),
            Self::List(items) => items
                .iter()
                .map(|item| item.printed())
                .collect::<Vec<_>>()
                .join(",")
                .into(),
            Self::Map(_) => "[object Object]".into(),
        }
    }

    pub fn to_value(self) -> Value {
        match self {
            Self::Null => Value::Null,
            Self::False | Self::True => (self == Self::True).into(),
            Self::Number(digits) => digits.parse().map_or(Value::Null, Value::Number),
            Self::Count(count) => count.into(),
            Self::Text(text) => text.into(),
            Self::List(items) => items.iter().map(|item| item.to_value()).collect(),
            Self::Map(members) => members
                .iter()
                .map(|(key, member)| (*key, member.to_value()))
                .collect(),
        }
    }
}

/// The model's key for one of the older tool's.
fn present_name(older: &str) -> Option<&'static str> {
    match older {
        "_id" => Some("schema_id"),
        "_fields" => Some("fields"),
        _ => None,
    }
}
