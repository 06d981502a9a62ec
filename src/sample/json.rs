//! JSON as a literal of a language, where that gives the same value back.

use serde_json::{Map, Number, Value};

use super::source::block;

/// Below what the parsers and the encoders of all the languages allow.
const MOST_LEVELS: usize = 50;
/// A double holds any number of this many digits.
const EXACT_DIGITS: usize = 15;

/// How a language writes data.
pub struct Notation {
    pub null: &'static str,
    pub yes: &'static str,
    pub no: &'static str,
    pub string: fn(&str) -> String,
    /// What stands between a key and its value.
    pub arrow: &'static str,
    pub brackets_of_object: fn(&Map<String, Value>) -> (&'static str, &'static str),
    pub step: &'static str,
}

impl Notation {
    pub fn literal(&self, value: &Value) -> String {
        match value {
            Value::Null => self.null.to_owned(),
            Value::Bool(true) => self.yes.to_owned(),
            Value::Bool(false) => self.no.to_owned(),
            Value::Number(number) => number.to_string(),
            Value::String(text) => (self.string)(text),
            Value::Array(items) => {
                self.list(("[", "]"), items.iter().map(|item| self.literal(item)))
            }
            Value::Object(members) => {
                let member = |(key, member): (&String, _)| {
                    [&(self.string)(key), self.arrow, &self.literal(member)].concat()
                };
                self.list(
                    (self.brackets_of_object)(members),
                    members.iter().map(member),
                )
            }
        }
    }

    /// A table of texts, such as a form.
    pub fn table(&self, brackets: (&str, &str), pairs: &[(String, String)]) -> String {
        let pair = |(name, value): &(String, String)| {
            [&(self.string)(name), self.arrow, &(self.string)(value)].concat()
        };
        self.list(brackets, pairs.iter().map(pair))
    }

    fn list(
        &self,
        (open, close): (&str, &str),
        items: impl ExactSizeIterator<Item = String>,
    ) -> String {
        if items.len() == 0 {
            [open, close].concat()
        } else {
            block(open, items, close, self.step)
        }
    }
}

/// Whether `value` is shallow enough for a literal, and the language `keeps` it and each value in it.
pub fn survives(value: &Value, keeps: fn(&Value) -> bool) -> bool {
    fn within(levels: usize, value: &Value, keeps: fn(&Value) -> bool) -> bool {
        let inner = |inner| levels > 0 && within(levels - 1, inner, keeps);
        keeps(value)
            && match value {
                Value::Array(items) => items.iter().all(inner),
                Value::Object(members) => members.values().all(inner),
                _ => true,
            }
    }
    within(MOST_LEVELS, value, keeps)
}

/// Whether the number comes back from a double as it went in.
pub fn fits_a_double(number: &Number) -> bool {
    let text = number.as_str();
    let Some(double) = number.as_f64() else {
        return false;
    };
    let is_short = text.bytes().filter(u8::is_ascii_digit).count() <= EXACT_DIGITS;
    is_short && (double.is_normal() || !text.contains(['e', 'E'])) || double.to_string() == text
}

/// What Python and Ruby keep, whose whole numbers have any length that a person would write.
pub fn is_kept_with_long_integers(value: &Value) -> bool {
    let is_integer = |text: &str| text.len() < 1000 && !text.contains(['.', 'e', 'E']);
    value
        .as_number()
        .is_none_or(|number| is_integer(number.as_str()) || fits_a_double(number))
}
