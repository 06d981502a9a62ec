//! Makes a new value for a field that identifies an object, in the likeness of its example.
//!
//! ```text
//! example              with the serial number 2
//! 42                   44
//! "INV-0099"           "INV-0101"
//! "jane@example.com"   "jane-2@example.com"
//! "ABC"                "ABC-2", or "ABE" where the schema refuses that
//! ```

use rustc_hash::FxHashSet;
use serde_json::Value;

use super::fit::is_valid_reply;
use crate::example::minimal_value;
use crate::schema::{SchemaGraph, SchemaId, formats};
use crate::util::text::stable_hash;
use crate::util::value::unquoted;

/// How many serial numbers are tried for one value.
const MAX_ATTEMPTS: u64 = 64;
/// The digits in the first group of a UUID.
const UUID_HEAD_DIGITS: usize = 8;
/// The runs of characters within which one is counted up. The narrower come first, so that hexadecimal stays so.
const ALPHABETS: [&str; 5] = [
    "0123456789",
    "abcdef",
    "ABCDEF",
    "ghijklmnopqrstuvwxyz",
    "GHIJKLMNOPQRSTUVWXYZ",
];

/// Returns a value that satisfies `schemas`, and whose text is not `taken`.
pub fn fresh_value(
    graph: SchemaGraph,
    schemas: &[SchemaId],
    example: &Value,
    serial: u64,
    taken: &FxHashSet<String>,
) -> Option<Value> {
    let is_usable = |value: &Value| {
        !value.is_null()
            && !taken.contains(&unquoted(value))
            && is_valid_reply(graph, schemas, value)
    };

    let steps = serial..serial + MAX_ATTEMPTS;
    let mut like_the_example = steps.clone().flat_map(|step| variations(example, step));
    if let Some(value) = like_the_example.find(is_usable) {
        return Some(value);
    }

    // A client may have chosen all the numbers that follow the example.
    let highest = taken
        .iter()
        .filter_map(|text| text.parse::<u64>().ok())
        .max();
    let after_highest = Value::from(highest.unwrap_or(0).saturating_add(1));
    let from_the_schemas =
        steps.filter_map(|step| minimal_value(graph, schemas, &[], usize::try_from(step).ok()?));
    std::iter::once(after_highest)
        .chain(from_the_schemas)
        .find(is_usable)
}

fn variations(example: &Value, step: u64) -> Vec<Value> {
    match example {
        Value::String(text) => text_variations(text, step)
            .into_iter()
            .map(Value::from)
            .collect(),
        Value::Number(number) => {
            let next = number.as_u64().and_then(|number| number.checked_add(step));
            next.into_iter().chain([step]).map(Value::from).collect()
        }
        _ => Vec::new(),
    }
}

fn text_variations(text: &str, step: u64) -> Vec<String> {
    if formats::accepts("uuid", text)
        && let Some(tail) = text.get(UUID_HEAD_DIGITS..)
    {
        let head = stable_hash(step, format!("{step}{text}").as_bytes()) as u32;
        return vec![format!("{head:08x}{tail}"), format!("{head:08X}{tail}")];
    }

    let counted = counted_up(text, step);
    if text.ends_with(|last: char| last.is_ascii_digit()) {
        return vec![counted, format!("{text}{step}")];
    }

    // An email address, a host and a file name keep their endings.
    let stem_length = text
        .find('@')
        .or_else(|| text.find('.'))
        .unwrap_or(text.len());
    let (stem, ending) = text.split_at(stem_length);
    vec![
        format!("{stem}-{step}{ending}"),
        format!("{stem}{step}{ending}"),
        counted,
    ]
}

/// Adds `step` to `text` as an odometer would. Each character stays within its alphabet.
fn counted_up(text: &str, step: u64) -> String {
    let mut characters: Vec<char> = text.chars().collect();
    let mut carry = step;
    for character in characters.iter_mut().rev() {
        for alphabet in ALPHABETS {
            if let Some(position) = alphabet.find(*character) {
                let sum = position as u64 + carry;
                let base = alphabet.len() as u64;
                *character = char::from(alphabet.as_bytes()[(sum % base) as usize]);
                carry = sum / base;
                break;
            }
        }
    }
    characters.into_iter().collect()
}

/// Replaces the id `old` with `new` in each URL in `value` that has it as a segment of its path.
pub fn replace_in_urls(value: &mut Value, old: &str, new: &str) {
    match value {
        Value::String(text)
            if !old.is_empty() && (text.starts_with('/') || text.contains("://")) =>
        {
            let mut segments: Vec<_> = text.split('/').collect();
            if let Some(segment) = segments.iter_mut().rfind(|segment| **segment == old) {
                *segment = new;
                *text = segments.join("/");
            }
        }
        Value::Object(members) => {
            for member in members.values_mut() {
                replace_in_urls(member, old, new);
            }
        }
        _ => {}
    }
}
