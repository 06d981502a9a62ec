//! Recognizes evident typos in the names of keywords and types.

use std::collections::BTreeSet;

use strsim::osa_distance;

use crate::schema::Types;

/// A key longer than this is no typo of any keyword.
const MAX_KEY_LENGTH: usize = 32;
/// A name longer than this is no typo of any type.
const MAX_TYPE_NAME_LENGTH: usize = 11;
/// A keyword of at most this length is one edit away from many ordinary words.
const SHORT_KEYWORD: usize = 5;
/// A keyword of at least this length is still recognized after two edits.
const LONG_KEYWORD: usize = 11;

/// Returns the keyword that `key` is a typo of. Anything further off is the author's own keyword.
pub fn intended_keyword(key: &str, known: &[&'static str]) -> Option<&'static str> {
    let is_extension = key.starts_with("x-") || key.starts_with('_');
    if is_extension || key.len() > MAX_KEY_LENGTH || known.contains(&key) {
        return None;
    }

    let typed = normalize(key);
    known
        .iter()
        .copied()
        .filter(|keyword| is_typo_of(&typed, keyword))
        .min_by_key(|keyword| osa_distance(&typed, &normalize(keyword)))
}

/// Removes the differences between `min_length`, `min-length` and `minLength`.
fn normalize(name: &str) -> String {
    name.to_ascii_lowercase().replace(['_', '-', ' '], "")
}

/// Whether the normalized key `typed` is a typo of `keyword`.
fn is_typo_of(typed: &str, keyword: &str) -> bool {
    if keyword.len().abs_diff(typed.len()) > 2 {
        return false;
    }

    let keyword = normalize(keyword);
    match osa_distance(typed, &keyword) {
        0 => true,
        1 if keyword.len() <= SHORT_KEYWORD => is_typo_of_short_keyword(typed, &keyword),
        // `comment` is the author's own, and no typo of `$comment`.
        1 => !keyword.starts_with('$') || typed.starts_with('$'),
        // `description_ja` is a translation.
        2 => keyword.len() >= LONG_KEYWORD && !typed.starts_with(&keyword),
        _ => false,
    }
}

/// Whether `typed`, which is one edit from a short `keyword`, is a typo of it. Mostly the letters
/// must be the same: `tpye` is `type`, but `time` is not.
fn is_typo_of_short_keyword(typed: &str, keyword: &str) -> bool {
    if keyword == "items" {
        return true;
    }
    if keyword == "$ref" && (typed == "ref" || typed.starts_with('$')) {
        return true;
    }

    let letters = |text: &str| text.bytes().collect::<BTreeSet<_>>();
    keyword.len() > 3 && letters(typed) == letters(keyword)
}

/// Returns the type that `name` evidently means, with the format that it implies.
pub fn intended_type(name: &str) -> Option<(Types, Option<&'static str>)> {
    let name = name.trim().to_ascii_lowercase();
    if let Some(format) = implied_format(&name) {
        return Some((Types::STRING, Some(format)));
    }

    let types = match name.as_str() {
        "int" | "int32" | "int64" | "long" | "short" | "uint" | "bigint" => Types::INTEGER,
        "float" | "double" | "decimal" | "numeric" | "real" => Types::NUMBER,
        "bool" => Types::BOOLEAN,
        "str" | "text" | "char" => Types::STRING,
        "dict" | "map" | "hash" => Types::OBJECT,
        "list" => Types::ARRAY,
        "nil" | "none" => Types::NULL,
        other => Types::parse(other).or_else(|| misspelled_type(other))?,
    };
    Some((types, None))
}

/// Returns the format of the strings that a type called `name` would hold.
fn implied_format(name: &str) -> Option<&'static str> {
    match name {
        "datetime" | "date-time" | "timestamp" => Some("date-time"),
        "file" | "binary" => Some("binary"),
        "url" | "uri" => Some("uri"),
        "date" => Some("date"),
        "time" => Some("time"),
        "uuid" => Some("uuid"),
        "email" => Some("email"),
        _ => None,
    }
}

fn misspelled_type(name: &str) -> Option<Types> {
    if name.len() > MAX_TYPE_NAME_LENGTH {
        return None;
    }
    for (known, types) in Types::NAMED {
        // The longest names, `integer` and `boolean`, allow a second edit.
        let allowed_edits = if known.len() >= "integer".len() { 2 } else { 1 };
        if osa_distance(name, known) <= allowed_edits {
            return Some(types);
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::schema::SCHEMA_KEYWORDS;

    #[test]
    fn typos_are_told_from_custom_keywords() {
        for (typed, meant) in [
            ("exmaple", "example"),
            ("tpye", "type"),
            ("min_length", "minLength"),
            ("ref", "$ref"),
            ("item", "items"),
        ] {
            assert_eq!(intended_keyword(typed, SCHEMA_KEYWORDS), Some(meant));
        }
        for custom in [
            "max",
            "time",
            "name",
            "identity",
            "tsType",
            "x-example",
            "comment",
            "version",
            "notes",
            "hint",
            "href",
            "_id",
            "description_ja",
        ] {
            assert_eq!(intended_keyword(custom, SCHEMA_KEYWORDS), None, "{custom}");
        }
    }

    #[test]
    fn types_are_understood_when_evident() {
        assert_eq!(intended_type("String"), Some((Types::STRING, None)));
        assert_eq!(intended_type("interger"), Some((Types::INTEGER, None)));
        assert_eq!(intended_type("money"), None);
    }
}
