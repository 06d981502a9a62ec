//! Reads what a request asks of the mock in its `Prefer` header, such as `code=404, example="No such book"`.

use crate::serve::HttpRequest;
use crate::util::uri::is_http_token;

const CODE: &str = "code";
const EXAMPLE: &str = "example";

/// The preferences that the mock follows.
#[derive(Default)]
pub struct MockPreferences {
    /// The status to answer with, as it was sent.
    pub code: Option<String>,
    /// The key or the title of the example to answer with.
    pub example: Option<String>,
}

impl MockPreferences {
    /// Reads the preferences of `request`. Of two with one name, the first counts.
    pub fn of(request: &HttpRequest) -> Self {
        let mut preferences = Self::default();
        let header = request.header("Prefer").unwrap_or_default();
        for preference in split_outside_quotes(&header) {
            if preferences.code.is_none() {
                preferences.code = value_of(preference, CODE);
            }
            if preferences.example.is_none() {
                preferences.example = value_of(preference, EXAMPLE);
            }
        }
        preferences
    }

    /// Returns the value of `Preference-Applied`, or `None` if nothing was asked for.
    pub fn applied(&self) -> Option<String> {
        let mut applied = Vec::new();
        if let Some(code) = &self.code {
            applied.push(format!("{CODE}={}", quote(code)));
        }
        if let Some(example) = &self.example {
            applied.push(format!("{EXAMPLE}={}", quote(example)));
        }

        if applied.is_empty() {
            return None;
        }
        Some(applied.join(", "))
    }
}

/// Returns what a `Prefer` header asks of the API itself, or `None` if all of it is for the mock.
pub fn api_preferences(header: &str) -> Option<String> {
    let all = split_outside_quotes(header);
    let mut own = all.clone();
    own.retain(|text| value_of(text, CODE).is_none() && value_of(text, EXAMPLE).is_none());

    if own.len() == all.len() {
        Some(header.to_owned())
    } else if own.is_empty() {
        None
    } else {
        Some(own.join(", "))
    }
}

/// Splits `header` at the commas and semicolons that are not in a quoted string.
fn split_outside_quotes(header: &str) -> Vec<&str> {
    let mut pieces = Vec::new();
    let mut start = 0;
    let mut is_quoted = false;
    let mut is_escaped = false;

    for (offset, character) in header.char_indices() {
        match character {
            _ if is_escaped => is_escaped = false,
            '\\' => is_escaped = is_quoted,
            '"' => is_quoted = !is_quoted,
            ',' | ';' if !is_quoted => {
                pieces.push(header[start..offset].trim());
                start = offset + 1;
            }
            _ => {}
        }
    }
    pieces.push(header[start..].trim());
    pieces
}

/// Returns the value of `preference`, if its name is `wanted`.
fn value_of(preference: &str, wanted: &str) -> Option<String> {
    let (name, value) = preference.split_once('=')?;
    if !name.trim().eq_ignore_ascii_case(wanted) {
        return None;
    }
    Some(unquote(value.trim()))
}

fn unquote(value: &str) -> String {
    let Some(quoted) = value.strip_prefix('"') else {
        return value.to_owned();
    };

    let mut text = String::new();
    let mut characters = quoted.chars();
    while let Some(character) = characters.next() {
        match character {
            '"' => break,
            '\\' => text.extend(characters.next()),
            _ => text.push(character),
        }
    }
    text
}

fn quote(value: &str) -> String {
    if is_http_token(value) {
        return value.to_owned();
    }
    let escaped = value.replace('\\', r"\\").replace('"', "\\\"");
    format!("\"{escaped}\"")
}
