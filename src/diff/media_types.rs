//! Compares media types with their parameters, such as the version in `application/vnd.shop+json; version=3`.

use std::collections::BTreeMap;

use super::change::Level;
use crate::util::media_type::covers;

/// The parameters that say nothing about the content.
const IGNORED_PARAMETERS: [&str; 2] = ["q", "boundary"];
/// Stating this charset is taken to be the same as stating none.
const USUAL_CHARSET: &str = "utf-8";

/// Returns the level of the change if one side sends the media types `sent` and the other expects those in `accepted`.
/// Returns `None` if both lists say the same.
pub fn media_type_change(sent: &str, accepted: &str) -> Option<Level> {
    match mismatch(sent, accepted) {
        Some(level) => Some(level),
        None if mismatch(accepted, sent).is_some() => Some(Level::Info),
        None => None,
    }
}

/// Returns how bad it is that `accepted` does not cover all of `sent`, or `None` if it does.
fn mismatch(sent: &str, accepted: &str) -> Option<Level> {
    let ranges = split_outside_quotes(accepted, ',');
    split_outside_quotes(sent, ',')
        .into_iter()
        .filter_map(|media_type| mismatch_with_best_range(media_type, &ranges))
        .min()
}

fn mismatch_with_best_range(media_type: &str, ranges: &[&str]) -> Option<Level> {
    let mut mildest = Level::Breaking;
    for range in ranges {
        if covers(range, media_type) {
            let level = parameter_mismatch(media_type, range)?;
            mildest = mildest.max(level);
        }
    }
    Some(mildest)
}

/// Another value of a parameter breaks. A parameter that only one side states may have been implied by the other.
fn parameter_mismatch(media_type: &str, range: &str) -> Option<Level> {
    let sent = parameters(media_type);
    let expected = parameters(range);

    let mut mismatch = None;
    for (name, wanted) in &expected {
        match sent.get(name) {
            Some(value) if value == wanted => {}
            Some(_) => return Some(Level::Breaking),
            None => mismatch = Some(Level::Unsure),
        }
    }
    if sent.contains_key("charset") && !expected.contains_key("charset") {
        mismatch = Some(Level::Unsure);
    }
    mismatch
}

/// Returns the parameters that matter, by their names in lower case.
fn parameters(media_type: &str) -> BTreeMap<String, String> {
    let mut found = BTreeMap::new();
    for parameter in split_outside_quotes(media_type, ';').into_iter().skip(1) {
        let Some((name, value)) = parameter.split_once('=') else {
            continue;
        };
        let name = name.trim().to_ascii_lowercase();
        let mut value = value.trim().trim_matches('"').to_owned();

        if name == "charset" {
            value.make_ascii_lowercase();
            if value == USUAL_CHARSET {
                continue;
            }
        }
        if !IGNORED_PARAMETERS.contains(&name.as_str()) {
            found.insert(name, value);
        }
    }
    found
}

fn split_outside_quotes(text: &str, separator: char) -> Vec<&str> {
    let mut is_quoted = false;
    let is_separator = |character| {
        if character == '"' {
            is_quoted = !is_quoted;
        }
        character == separator && !is_quoted
    };
    text.split(is_separator).collect()
}
