//! Finds the title of a link whose author wrote a summary, which may be anything from two words to
//! a paragraph.

use crate::schema::Link;
use crate::util::identifiers::in_words;

/// The most characters of a summary that still make a heading.
const MAX_TITLE_CHARACTERS: usize = 100;

/// Returns the first sentence of the link's summary, else its `operation_id` in words, else its
/// method and path.
pub fn title_from_summary(link: &Link, method: &str) -> String {
    if let Some(summary) = link.title {
        let sentence = first_sentence(summary);
        if !sentence.is_empty() && sentence.chars().count() <= MAX_TITLE_CHARACTERS {
            return sentence.to_owned();
        }
    }

    for name in [link.operation_id, link.webhook_name].into_iter().flatten() {
        let words = in_words(name);
        if !words.is_empty() {
            return words;
        }
    }
    format!("{method} {}", link.written_href)
        .trim_end()
        .to_owned()
}

/// Returns the link's summary if its `title` leaves some of that out.
pub fn untold_summary<'a>(link: &Link<'a>, title: &str) -> Option<&'a str> {
    let summary = link.title?;
    if link.is_explicit && without_full_stop(summary) != title {
        Some(summary)
    } else {
        None
    }
}

/// Returns the start of `text`, up to its first line break or its first full stop before a capital.
fn first_sentence(text: &str) -> &str {
    let line = text.lines().next().unwrap_or_default();
    for (position, separator) in line.match_indices(". ") {
        let before = &line[..position];
        let after = &line[position + separator.len()..];
        if after.starts_with(char::is_uppercase) && !ends_with_abbreviation(before) {
            return before;
        }
    }
    without_full_stop(line)
}

/// Recognizes the likes of `e.g`, `U.S` and `vs`, after which a full stop ends no sentence.
fn ends_with_abbreviation(text: &str) -> bool {
    let word = text.rsplit([' ', '(']).next().unwrap_or_default();
    word.contains('.') || word.chars().count() <= 2
}

fn without_full_stop(text: &str) -> &str {
    let text = text.trim();
    match text.strip_suffix('.') {
        Some(sentence) if !sentence.ends_with('.') => sentence.trim_end(),
        _ => text,
    }
}
