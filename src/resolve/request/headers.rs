//! The headers that an example request sends.

use indexmap::IndexMap;
use serde_json::{Map, Value};

use crate::value::joined;

pub type HeaderValues = IndexMap<String, String>;

/// `headers` with `values` set.
pub fn with(mut headers: HeaderValues, values: &Map<String, Value>) -> HeaderValues {
    values.iter().for_each(|(name, value)| set(&mut headers, name, value));
    headers
}

/// Sets a header, replacing one whose name differs only in case.
pub fn set(headers: &mut HeaderValues, name: &str, value: &Value) {
    let text = joined(value);
    let is_token =
        !name.is_empty() && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"!#$%&'*+-.^_`|~".contains(&byte));
    if is_token && !value.is_null() {
        headers.retain(|known, _| known == name || !known.eq_ignore_ascii_case(name));
        // A line break would start another header.
        headers.insert(name.to_owned(), text.replace(char::is_control, " ").trim().to_owned());
    }
}
