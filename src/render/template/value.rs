//! The data that templates read, with JavaScript's rules for members, truth and printing.
//!
//! The data lives in an arena for one page, because building and dropping a `serde_json::Value` of
//! the same content costs as much as rendering it.

use std::borrow::Cow;

use bumpalo::Bump;
use serde_json::Value;

/// A JSON value that borrows its content, and so is cheap to copy.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TemplateValue<'d> {
    Null,
    // With a `bool` in one variant, the compiler copies every value in odd-sized pieces, which doubles
    // the time that an expression takes.
    False,
    True,
    /// A number with the digits that it was written with.
    Number(&'d str),
    /// A length or an index.
    Count(usize),
    Text(&'d str),
    List(&'d [TemplateValue<'d>]),
    Map(&'d [(&'d str, TemplateValue<'d>)]),
}

impl<'d> TemplateValue<'d> {
    pub fn from_bool(flag: bool) -> Self {
        if flag { Self::True } else { Self::False }
    }

    /// Returns what JavaScript gives for `value[name]`, with null for `undefined`.
    pub fn member(self, name: &str) -> Self {
        let Self::Map(members) = self else {
            return self.length_or_item(name).unwrap_or(Self::Null);
        };

        if let Some(member) = find_member(members, name) {
            return *member;
        }
        match key_for_legacy_name(name) {
            Some(key) => *find_member(members, key).unwrap_or(&Self::Null),
            None => Self::Null,
        }
    }

    /// Returns the `length` of a list or string, or the item or character at the index `name`.
    #[inline(never)]
    fn length_or_item(self, name: &str) -> Option<Self> {
        match (self, name) {
            (Self::List(items), "length") => Some(Self::Count(items.len())),
            (Self::Text(text), "length") => Some(Self::Count(text.encode_utf16().count())),
            (Self::List(items), _) => {
                let index: usize = name.parse().ok()?;
                items.get(index).copied()
            }
            (Self::Text(text), _) => {
                let index: usize = name.parse().ok()?;
                let (start, character) = text.char_indices().nth(index)?;
                text.get(start..start + character.len_utf8())
                    .map(Self::Text)
            }
            _ => None,
        }
    }

    /// Follows a path such as `a.b.c` from this value.
    pub fn follow(self, segments: &[String]) -> Self {
        let Some((last, parents)) = segments.split_last() else {
            return self;
        };

        let mut value = self;
        for segment in parents {
            value = value.member(segment);
        }
        value.member(last)
    }

    /// Compares as JavaScript's `===` does: lists and maps by identity, and the rest by value.
    pub fn is_identical_to(self, other: Self) -> bool {
        match (self, other) {
            (Self::Map(own), Self::Map(other)) => std::ptr::eq(own, other),
            (Self::List(own), Self::List(other)) => std::ptr::eq(own, other),
            _ => self == other,
        }
    }

    /// Returns a map of this value's members and `added`, which replace members of the same name.
    pub fn with_members(self, added: &[(&'d str, Self)], arena: &'d Bump) -> Self {
        let own = match self {
            Self::Map(members) => members,
            _ => &[],
        };

        let kept = own
            .iter()
            .filter(|(key, _)| find_member(added, key).is_none());
        let members: Vec<_> = kept.chain(added).copied().collect();
        Self::Map(arena.alloc_slice_copy(&members))
    }

    pub fn as_text(self) -> Option<&'d str> {
        match self {
            Self::Text(text) => Some(text),
            _ => None,
        }
    }

    pub fn as_number(self) -> Option<f64> {
        match self {
            Self::Number(digits) => digits.parse().ok(),
            Self::Count(count) => Some(count as f64),
            _ => None,
        }
    }

    /// Whether `{{#if}}` takes the value for true. Unlike in JavaScript, an empty list is false.
    pub fn is_truthy(self) -> bool {
        match self {
            Self::Null | Self::False | Self::Text("") | Self::List([]) => false,
            Self::Number(_) | Self::Count(_) => self.as_number() != Some(0.0),
            _ => true,
        }
    }

    /// Whether `{{#with}}`, or `{{#if}}` with `includeZero=true`, takes the value for true.
    pub fn is_truthy_or_zero(self) -> bool {
        matches!(self, Self::Number(_) | Self::Count(_)) || self.is_truthy()
    }

    /// Returns the value as JavaScript prints it, except that null is empty.
    pub fn to_text(self) -> Cow<'d, str> {
        match self {
            Self::Null => "".into(),
            Self::False => "false".into(),
            Self::True => "true".into(),
            Self::Number(text) | Self::Text(text) => text.into(),
            Self::Count(count) => count.to_string().into(),
            Self::List(items) => {
                let texts: Vec<_> = items.iter().map(|item| item.to_text()).collect();
                texts.join(",").into()
            }
            Self::Map(_) => "[object Object]".into(),
        }
    }

    /// Returns an owned copy of the value.
    pub fn to_json(self) -> Value {
        match self {
            Self::Null => Value::Null,
            Self::False => Value::Bool(false),
            Self::True => Value::Bool(true),
            Self::Number(digits) => match digits.parse() {
                Ok(number) => Value::Number(number),
                Err(_) => Value::Null,
            },
            Self::Count(count) => count.into(),
            Self::Text(text) => text.into(),
            Self::List(items) => items.iter().map(|item| item.to_json()).collect(),
            Self::Map(members) => members
                .iter()
                .map(|(key, member)| (*key, member.to_json()))
                .collect(),
        }
    }
}

#[inline]
fn find_member<'m, 'd>(
    members: &'m [(&'d str, TemplateValue<'d>)],
    name: &str,
) -> Option<&'m TemplateValue<'d>> {
    members
        .iter()
        .find(|(key, _)| *key == name)
        .map(|(_, member)| member)
}

/// Returns the model's key for a name that templates of json-schema-docs-generator use.
fn key_for_legacy_name(name: &str) -> Option<&'static str> {
    match name {
        "_id" => Some("schema_id"),
        "_fields" => Some("fields"),
        _ => None,
    }
}
