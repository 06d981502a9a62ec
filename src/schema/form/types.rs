//! Sets of JSON types.

use std::ops::{BitAnd, BitOr};

use serde_json::Value;

use crate::schema::Decimal;

/// A set of JSON types, with one bit for each. `|` is the union and `&` the intersection.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Types(u8);

impl Types {
    pub const NONE: Self = Self(0);
    pub const OBJECT: Self = Self(1 << 0);
    pub const ARRAY: Self = Self(1 << 1);
    pub const STRING: Self = Self(1 << 2);
    pub const INTEGER: Self = Self(1 << 3);
    /// The numbers that are not whole. `number` is these and the integers, so that its
    /// intersection with `integer` is `integer`.
    pub const FRACTION: Self = Self(1 << 4);
    pub const NUMBER: Self = Self(Self::INTEGER.0 | Self::FRACTION.0);
    pub const BOOLEAN: Self = Self(1 << 5);
    pub const NULL: Self = Self(1 << 6);
    pub const ANY: Self = Self(0b111_1111);

    /// The types that JSON Schema names, in the order in which an example prefers them.
    pub const NAMED: [(&str, Self); 7] = [
        ("object", Self::OBJECT),
        ("array", Self::ARRAY),
        ("string", Self::STRING),
        ("number", Self::NUMBER),
        ("integer", Self::INTEGER),
        ("boolean", Self::BOOLEAN),
        ("null", Self::NULL),
    ];

    /// Parses the name of a type, or draft-03's `any`.
    pub fn parse(name: &str) -> Option<Self> {
        if name == "any" {
            return Some(Self::ANY);
        }
        Self::NAMED
            .iter()
            .find(|(known, _)| *known == name)
            .map(|(_, types)| *types)
    }

    /// Returns the type of `value`. `1.0` is an integer.
    pub fn of(value: &Value) -> Self {
        match value {
            Value::Null => Self::NULL,
            Value::Bool(_) => Self::BOOLEAN,
            Value::Number(number) if Decimal::of(number).is_whole() => Self::INTEGER,
            Value::Number(_) => Self::NUMBER,
            Value::String(_) => Self::STRING,
            Value::Array(_) => Self::ARRAY,
            Value::Object(_) => Self::OBJECT,
        }
    }

    /// Whether the set holds all of `other`.
    pub fn has(self, other: Self) -> bool {
        self & other == other
    }

    pub fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    /// Returns the single types in the set, with their names. `number` stands for `integer` too.
    pub fn each(self) -> impl Iterator<Item = (&'static str, Self)> {
        Self::NAMED.into_iter().filter(move |&(_, single)| {
            let is_covered_by_number = single == Self::INTEGER && self.has(Self::FRACTION);
            self.has(single) && !is_covered_by_number
        })
    }

    /// Returns the set in words, such as "string or null".
    pub fn name(self) -> String {
        if self == Self::ANY {
            return "any".to_owned();
        }
        if self == Self::NONE {
            return "never".to_owned();
        }

        let mut text = String::new();
        for (name, _) in self.each() {
            if !text.is_empty() {
                text.push_str(" or ");
            }
            text.push_str(name);
        }
        text
    }
}

impl Default for Types {
    fn default() -> Self {
        Self::ANY
    }
}

impl BitOr for Types {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitAnd for Types {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}
