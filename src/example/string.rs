//! Candidate strings, the most natural first.
//!
//! The costly candidates are made lazily, because the first one is nearly always valid.

use std::cell::Cell;

use super::fake_values::{self, Hint};
use super::pattern::{ExpansionStyle, PatternExpander};
use super::spec::ValueSpec;
use crate::limits;
use crate::schema::{CountRange, Merged, Pattern};

/// How many of the schemas to avoid are searched for bounds on the length.
const MAX_AVOIDED_SCHEMAS: usize = 16;
/// The length of the second text from a pattern, in case its look-ahead wants a long one.
const LONGER_TEXT: usize = 12;
/// The characters that pad a text that is too short.
const FILLER: &str = "4f7c2a9e1b8d3605";

/// Texts of different kinds, for patterns that want a mix and for schemas to avoid.
const ASSORTED: [&str; 9] = [
    "example",
    "Example1",
    "Str0ng!Passw0rd",
    "EXAMPLE",
    "12345",
    "a",
    "Z",
    "0",
    "",
];

/// Texts for patterns that spell out a date or time. Random digits would give the 48th hour.
const DATES_AND_TIMES: [&str; 9] = [
    "2025-03-14T09:26:53Z",
    "2025-03-14T09:26:53.000Z",
    "2025-03-14T09:26:53+00:00",
    "2025-03-14T09:26:53",
    "2025-03-14 09:26:53",
    "2025-03-14",
    "2025-03",
    "09:26:53",
    "09:26",
];

/// Texts for patterns with digits and dots. Random digits would give no real address or version.
const DOTTED: [&str; 5] = [
    "192.0.2.10",
    "192.0.2.0/24",
    "10.0.0.0/16",
    "1.4.2",
    "19.99",
];

/// Returns the strings to try. Not all of them are valid.
///
/// The iterator sets `is_pattern_too_long` if it comes to a pattern that asks for more characters
/// than the limit.
pub fn candidates<'c>(
    merged: &'c Merged,
    spec: &'c ValueSpec,
    hint: &'c Hint,
    is_pattern_too_long: &'c Cell<bool>,
) -> impl Iterator<Item = String> + 'c {
    let length = merged.length();
    let patterns: Vec<&Pattern> = merged
        .scalars()
        .filter_map(|rules| rules.pattern.as_deref())
        .collect();

    // If a pattern cannot be tested, the text must at least come from it, so these stay empty.
    let mut natural = Vec::new();
    let mut familiar = Vec::new();
    let mut assorted: &[&str] = &[];
    if patterns.iter().all(|pattern| pattern.error().is_none()) {
        natural = fake_values::strings(hint, merged);
        assorted = &ASSORTED;
        if spec.variant == 0 {
            familiar = familiar_forms(&patterns, hint);
        }
    }
    let assorted = assorted.iter().map(|text| (*text).to_owned());

    let from_patterns =
        std::iter::once_with(move || from_patterns(&patterns, merged, hint, is_pattern_too_long));
    let resized = natural
        .clone()
        .into_iter()
        .chain(assorted.clone())
        .map(move |text| resize(&text, length, spec.variant));

    natural
        .into_iter()
        .chain(familiar)
        .chain(from_patterns.flatten())
        .chain(resized)
        .chain(assorted)
        .chain(outside_avoided_lengths(merged, spec))
}

/// Returns the dates, addresses and phone numbers that the patterns may be spelling out.
fn familiar_forms(patterns: &[&Pattern], hint: &Hint) -> Vec<String> {
    let mut texts = Vec::new();
    for pattern in patterns {
        let source = &pattern.source;
        if source.contains("{2}") && source.contains([':', '-']) {
            texts.extend(DATES_AND_TIMES.map(|text| fake_values::adjust_date(text, hint)));
        }

        let has_digits = source.contains(r"\d") || source.contains("[0-9]");
        if has_digits && source.contains(r"\.") && pattern.matches("7") == Some(false) {
            texts.extend(DOTTED.map(str::to_owned));
        }

        if source.starts_with(r"^\+") {
            texts.push("+12025550143".to_owned());
        }
    }
    texts
}

/// Returns texts that are just too short or just too long for the schemas to avoid.
fn outside_avoided_lengths(merged: &Merged, spec: &ValueSpec) -> impl Iterator<Item = String> {
    let lengths = spec.avoid.iter().take(MAX_AVOIDED_SCHEMAS).flat_map(|id| {
        let allowed = merged.graph.merge(&[*id]).length();
        let too_short = allowed.min.checked_sub(1);
        let too_long = allowed.max.and_then(|max| max.checked_add(1));
        [too_short, too_long]
    });
    lengths
        .flatten()
        .filter(|length| *length <= limits::STRING_LENGTH)
        .map(text_of_length)
}

fn text_of_length(length: usize) -> String {
    let exactly = CountRange {
        min: length,
        max: Some(length),
    };
    resize("example", exactly, 0)
}

/// Cuts or lengthens `text` to fit `length`, in the way that harms its form least.
fn resize(text: &str, length: CountRange, variant: usize) -> String {
    let count = text.chars().count();
    match length.max {
        Some(max) if count > max => shorten(text, length.min, max, variant),
        _ if count < length.min => lengthen(text, length),
        _ => text.to_owned(),
    }
}

fn shorten(mut text: &str, min: usize, max: usize, variant: usize) -> String {
    // A placeholder that is cut short reads as a typing error, and so short a value is a code.
    if max < "example".len() && text.to_lowercase().starts_with("example") {
        text = "ABCDEF";
    }
    // Cutting could remove what tells the variants apart.
    let suffix = match variant {
        0 => String::new(),
        _ => variant.to_string(),
    };

    let kept: String = text
        .chars()
        .take(max.saturating_sub(suffix.len()))
        .collect();
    match kept.rsplit_once(' ') {
        Some((whole_words, _)) if whole_words.chars().count() >= min => {
            format!("{whole_words}{suffix}")
        }
        _ => format!("{kept}{suffix}"),
    }
}

fn lengthen(text: &str, length: CountRange) -> String {
    let is_prose = text.ends_with('.') || text.starts_with("Example ");
    if is_prose {
        let repeats = length.min.div_ceil(text.chars().count());
        let repeated = vec![text; repeats].join(" ");
        return repeated
            .chars()
            .take(length.max.unwrap_or(usize::MAX))
            .collect();
    }

    // An email address grows before its `@`.
    let padding = padding_for(text, length.min);
    match text.split_once('@') {
        Some((user, domain)) => format!("{user}{padding}@{domain}"),
        None => format!("{text}{padding}"),
    }
}

/// Returns as many filler characters as `text` lacks to have `min` characters.
fn padding_for(text: &str, min: usize) -> String {
    let missing = min.saturating_sub(text.chars().count());
    FILLER.chars().cycle().take(missing).collect()
}

/// Returns texts that are made from `patterns`, in each style.
fn from_patterns(
    patterns: &[&Pattern],
    merged: &Merged,
    hint: &Hint,
    is_pattern_too_long: &Cell<bool>,
) -> Vec<String> {
    let Some(first_pattern) = patterns.first() else {
        return Vec::new();
    };
    let expanders: Vec<_> = patterns
        .iter()
        .filter_map(|pattern| PatternExpander::new(pattern, hint.seed()))
        .collect();
    is_pattern_too_long.set(expanders.iter().any(PatternExpander::is_too_long));

    let length = merged.length();
    let mut texts = Vec::new();
    if hint.is_identifier() || hint.is_opaque() {
        texts = in_style(&expanders, length, ExpansionStyle::Code, hint.variant);
    }
    for style in ExpansionStyle::GENERAL {
        texts.extend(in_style(&expanders, length, style, hint.variant));
    }

    if let Some(first_text) = texts.first()
        && let Some(whole) = complete(first_text, first_pattern, hint, merged)
    {
        texts.insert(0, whole);
    }
    texts
}

/// Returns the texts that `expanders` give in one `style`: alone, joined, and padded.
fn in_style(
    expanders: &[PatternExpander],
    length: CountRange,
    style: ExpansionStyle,
    variant: usize,
) -> Vec<String> {
    let longer = CountRange {
        min: length.min.max(LONGER_TEXT),
        max: length.max,
    };
    let mut texts = Vec::new();
    for expander in expanders {
        for wanted in [length, longer] {
            if let Some(text) = expander.expand(wanted, style, variant) {
                texts.push(text);
            }
        }
    }

    // Several patterns may each describe one part of the text.
    if expanders.len() > 1 {
        let mut parts: Vec<_> = expanders
            .iter()
            .filter_map(|expander| expander.expand(CountRange::default(), style, variant))
            .collect();
        texts.push(parts.concat());
        parts.reverse();
        texts.push(parts.concat());
    }

    // An unanchored pattern allows padding on one side or the other.
    let mut padded = Vec::new();
    for text in &texts {
        let padding = padding_for(text, length.min);
        if !padding.is_empty() {
            padded.push(format!("{text}{padding}"));
            padded.push(format!("{padding}{text}"));
        }
    }
    texts.extend(padded);
    texts
}

/// Adds the missing end to a `text` such as `.pdf` or `sk_`, which is all that a `pattern` gives if
/// it is open at one end. Returns `None` if `text` is not such a fragment.
fn complete(text: &str, pattern: &Pattern, hint: &Hint, merged: &Merged) -> Option<String> {
    let is_separator = |c: char| !c.is_alphanumeric();

    if !pattern.source.starts_with('^') && text.starts_with(is_separator) {
        let may_be_a_url = merged.format().is_some() || hint.ends_with("url uri href");
        let start = match text.chars().next() {
            Some('/') if may_be_a_url => "https://example.com",
            Some('@') => "jane.doe",
            Some('.') => "example",
            _ => return None,
        };
        return Some(format!("{start}{text}"));
    }

    if !pattern.source.ends_with('$') && text.ends_with(is_separator) {
        let end = if hint.is_identifier() || hint.is_opaque() {
            hint.hex(16)
        } else {
            "example".to_owned()
        };
        return Some(format!("{text}{end}"));
    }
    None
}
