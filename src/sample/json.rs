//! Writes JSON as a literal of a language, and checks that the literal gives the same value back.

use serde_json::{Map, Number, Value};

use super::source::{Quoter, multiline_list};

/// The deepest nesting of a literal. The parsers and encoders of all the languages allow more.
const MAX_DEPTH: usize = 50;
/// A double holds any number with this many digits exactly.
const EXACT_DIGITS: usize = 15;
/// An integer of this many characters is longer than any that a person would write.
const EXCESSIVE_INTEGER_LENGTH: usize = 1000;

/// The texts that open and close a list or a map.
pub type Brackets = (&'static str, &'static str);

/// How a language writes data as literals.
pub struct LiteralSyntax {
    pub null_keyword: &'static str,
    pub true_keyword: &'static str,
    pub false_keyword: &'static str,
    pub quote: Quoter,
    /// The text between a key and its value.
    pub key_separator: &'static str,
    /// Chooses the brackets for an object with these members.
    pub object_brackets: fn(&Map<String, Value>) -> Brackets,
    pub indent: &'static str,
}

impl LiteralSyntax {
    /// Writes `value` as a literal.
    pub fn literal(&self, value: &Value) -> String {
        match value {
            Value::Null => self.null_keyword.to_owned(),
            Value::Bool(true) => self.true_keyword.to_owned(),
            Value::Bool(false) => self.false_keyword.to_owned(),
            Value::Number(number) => number.to_string(),
            Value::String(text) => (self.quote)(text),
            Value::Array(items) => {
                let items = items.iter().map(|item| self.literal(item));
                self.bracketed(("[", "]"), items)
            }
            Value::Object(members) => {
                let brackets = (self.object_brackets)(members);
                let entries = members
                    .iter()
                    .map(|(key, member)| self.entry(key, &self.literal(member)));
                self.bracketed(brackets, entries)
            }
        }
    }

    /// Writes a map from strings to strings, such as a form.
    pub fn string_map(&self, brackets: Brackets, pairs: &[(String, String)]) -> String {
        let entries = pairs
            .iter()
            .map(|(name, value)| self.entry(name, &(self.quote)(value)));
        self.bracketed(brackets, entries)
    }

    fn entry(&self, key: &str, literal: &str) -> String {
        let key = (self.quote)(key);
        [&key, self.key_separator, literal].concat()
    }

    fn bracketed(
        &self,
        (open, close): Brackets,
        items: impl ExactSizeIterator<Item = String>,
    ) -> String {
        if items.len() == 0 {
            [open, close].concat()
        } else {
            multiline_list(open, items, close, self.indent)
        }
    }
}

/// Returns whether a literal of `value` gives the same JSON back. It does if `value` is not nested
/// too deeply, and `is_preserved` holds for it and for each value inside it.
pub fn round_trips(value: &Value, is_preserved: fn(&Value) -> bool) -> bool {
    round_trips_at(0, value, is_preserved)
}

fn round_trips_at(depth: usize, value: &Value, is_preserved: fn(&Value) -> bool) -> bool {
    if depth > MAX_DEPTH || !is_preserved(value) {
        return false;
    }

    let child_round_trips = |child| round_trips_at(depth + 1, child, is_preserved);
    match value {
        Value::Array(items) => items.iter().all(child_round_trips),
        Value::Object(members) => members.values().all(child_round_trips),
        _ => true,
    }
}

/// Returns whether `number` stays the same when it is converted to a double and back.
pub fn fits_a_double(number: &Number) -> bool {
    let Some(double) = number.as_f64() else {
        return false;
    };
    let text = number.as_str();

    let digits = text.bytes().filter(u8::is_ascii_digit).count();
    let may_have_underflowed = text.contains(['e', 'E']) && !double.is_normal();
    if digits <= EXACT_DIGITS && !may_have_underflowed {
        return true;
    }
    double.to_string() == text
}

/// Returns whether a language with big integers, as Python and Ruby are, preserves `value`.
pub fn is_preserved_with_big_integers(value: &Value) -> bool {
    let Value::Number(number) = value else {
        return true;
    };
    let text = number.as_str();
    let is_integer = text.len() < EXCESSIVE_INTEGER_LENGTH && !text.contains(['.', 'e', 'E']);
    is_integer || fits_a_double(number)
}
