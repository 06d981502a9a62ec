//! Writes a name from a program, such as an `operationId`, as words for a reader.

use super::text::capitalize;

/// Returns `name` as a phrase. Abbreviations keep their capitals, so `createFHIRDatastore` becomes
/// `Create FHIR datastore`.
pub fn in_words(name: &str) -> String {
    let has_lowercase = name.contains(char::is_lowercase);
    let mut words = Vec::new();
    for part in name.split(|character: char| !character.is_alphanumeric()) {
        for word in split_at_capitals(part) {
            if has_lowercase && is_abbreviation(word) {
                words.push(word.to_owned());
            } else {
                words.push(word.to_lowercase());
            }
        }
    }
    capitalize(&words.join(" "))
}

/// Returns the heading for a tag or a segment of a path. A name that its author has already written
/// for readers, such as `Block Storage`, `GraphQL` or `iOS`, stays as it is.
pub fn heading_of(name: &str) -> String {
    let name = name.trim();
    let has_early_capital = name.chars().take(2).any(char::is_uppercase);
    if name.contains(' ') {
        return if name.contains(char::is_uppercase) {
            name.to_owned()
        } else {
            capitalize(name)
        };
    }

    let words = in_words(name);
    if has_early_capital || words.is_empty() {
        name.to_owned()
    } else {
        words
    }
}

/// Recognizes `API`, `S3` and `URLs`.
fn is_abbreviation(word: &str) -> bool {
    let singular = word.strip_suffix('s').unwrap_or(word);
    singular.chars().count() > 1 && !singular.contains(char::is_lowercase)
}

/// Splits `listAPIKeys` into `list`, `API` and `Keys`.
fn split_at_capitals(text: &str) -> Vec<&str> {
    let characters: Vec<_> = text.char_indices().collect();
    let is_lowercase_at = |position: usize| {
        let character = characters.get(position);
        character.is_some_and(|(_, character)| character.is_lowercase())
    };

    let mut words = Vec::new();
    let mut start = 0;
    for (position, &(offset, character)) in characters.iter().enumerate().skip(1) {
        if !character.is_uppercase() {
            continue;
        }
        let follows_capital = characters[position - 1].1.is_uppercase();
        let ends_plural = matches!(characters.get(position + 1), Some((_, 's')))
            && !is_lowercase_at(position + 2);
        if !follows_capital || (is_lowercase_at(position + 1) && !ends_plural) {
            words.push(&text[start..offset]);
            start = offset;
        }
    }

    if start < text.len() {
        words.push(&text[start..]);
    }
    words
}
