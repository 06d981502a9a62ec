//! Candidate strings, most natural first. They are made lazily: the first one nearly always fits.

use std::cell::Cell;

use super::pattern::{Expansion, Style};
use super::spec::ValueSpec;
use super::words::{self, Hint};
use crate::limits;
use crate::schema::{Extent, Merged, Pattern};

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

/// For patterns that spell out a date, which digits at random would make the 48th hour.
const MOMENTS: [&str; 9] = [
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

/// For patterns with digits and dots, which digits at random would make no address and no version.
const DOTTED: [&str; 5] = [
    "192.0.2.10",
    "192.0.2.0/24",
    "10.0.0.0/16",
    "1.4.2",
    "19.99",
];

/// Sets `too_long` if a pattern asks for more than the limit.
pub fn candidates<'c>(
    merged: &'c Merged,
    spec: &'c ValueSpec,
    hint: &'c Hint,
    too_long: &'c Cell<bool>,
) -> impl Iterator<Item = String> + 'c {
    let length = merged.length();
    let patterns: Vec<&Pattern> = merged
        .scalars()
        .filter_map(|rules| rules.pattern.as_deref())
        .collect();
    // Text that cannot be tested against a pattern must at least come from it.
    let is_testable = patterns.iter().all(|pattern| pattern.error().is_none());
    let natural = if is_testable {
        words::strings(hint, merged)
    } else {
        Vec::new()
    };
    let has_pattern = !patterns.is_empty();
    let spelt_out = if is_testable && spec.variant == 0 {
        familiar_forms(&patterns, hint)
    } else {
        Vec::new()
    };
    let lengths = spec.avoid.iter().take(16).flat_map(|id| {
        let other = merged.graph.merge(&[*id]).length();
        [
            other.min.checked_sub(1),
            other.max.and_then(|max| max.checked_add(1)),
        ]
    });
    let lengths = lengths
        .flatten()
        .filter(|length| *length <= limits::STRING_LENGTH);
    let assorted = ASSORTED
        .iter()
        .filter(move |_| is_testable)
        .map(|text| (*text).to_owned());
    let resized = natural
        .clone()
        .into_iter()
        .chain(assorted.clone())
        .map(move |text| resize(&text, length, spec.variant));
    let (before, after) = if has_pattern {
        (None, Some(resized))
    } else {
        (Some(resized), None)
    };
    natural
        .into_iter()
        .chain(spelt_out)
        .chain(before.into_iter().flatten())
        .chain(std::iter::once(()).flat_map(move |()| {
            let texts = from_patterns(&patterns, length, hint, too_long);
            let whole = patterns
                .first()
                .zip(texts.first())
                .and_then(|(pattern, text)| completed(pattern, text, hint, merged));
            whole.into_iter().chain(texts)
        }))
        .chain(after.into_iter().flatten())
        .chain(assorted)
        .chain(lengths.map(|min| {
            resize(
                "example",
                Extent {
                    min,
                    max: Some(min),
                },
                0,
            )
        }))
}

/// The dates, addresses and phone numbers that the patterns may be spelling out.
fn familiar_forms(patterns: &[&Pattern], hint: &Hint) -> Vec<String> {
    let mut texts = Vec::new();
    for pattern in patterns {
        let source = &pattern.source;
        if source.contains("{2}") && source.contains([':', '-']) {
            texts.extend(MOMENTS.map(|text| words::moment(text, hint)));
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

/// `text` cut or lengthened to fit, where that harms its form least.
fn resize(text: &str, length: Extent, variant: usize) -> String {
    let count = text.chars().count();
    if let Some(max) = length.max.filter(|max| count > *max) {
        let mark = if variant > 0 {
            variant.to_string()
        } else {
            String::new()
        };
        // A placeholder that is cut short reads as a typing error, and so short a value is a code.
        let text = if max < "example".len() && text.to_lowercase().starts_with("example") {
            "ABCDEF"
        } else {
            text
        };
        let kept: String = text.chars().take(max.saturating_sub(mark.len())).collect();
        let whole_words = kept
            .rsplit_once(' ')
            .map(|(words, _)| words)
            .filter(|words| words.chars().count() >= length.min);
        return format!("{}{mark}", whole_words.unwrap_or(&kept));
    }
    let missing = length.min.saturating_sub(count);
    if missing > 0 && (text.ends_with('.') || text.starts_with("Example ")) {
        let repeats = length.min.div_ceil(count);
        let whole = vec![text; repeats].join(" ");
        return whole
            .chars()
            .take(length.max.unwrap_or(usize::MAX))
            .collect();
    }
    let (head, tail) = text.split_at(text.find('@').unwrap_or(text.len()));
    head.chars()
        .chain(FILLER.chars().cycle().take(missing))
        .chain(tail.chars())
        .collect()
}

/// A pattern that is open at one end gives only a part of a value, such as `.pdf` or `sk_`. This adds the rest.
fn completed(pattern: &Pattern, text: &str, hint: &Hint, merged: &Merged) -> Option<String> {
    let is_a_joint = |c: char| !c.is_alphanumeric();
    if !pattern.source.starts_with('^') && text.starts_with(is_a_joint) {
        let head = match text.chars().next() {
            Some('/') if merged.format().is_some() || hint.ends_with("url uri href") => {
                "https://example.com"
            }
            Some('@') => "jane.doe",
            Some('.') => "example",
            _ => return None,
        };
        return Some(format!("{head}{text}"));
    }
    let tail = if hint.is_identifier() || hint.is_opaque() {
        hint.hex(16)
    } else {
        "example".to_owned()
    };
    (!pattern.source.ends_with('$') && text.ends_with(is_a_joint)).then(|| format!("{text}{tail}"))
}

fn from_patterns(
    patterns: &[&Pattern],
    length: Extent,
    hint: &Hint,
    too_long: &Cell<bool>,
) -> Vec<String> {
    let variant = hint.variant;
    let code = (hint.is_identifier() || hint.is_opaque()).then_some(Style::Code);
    let expansions: Vec<_> = patterns
        .iter()
        .filter_map(|pattern| Expansion::new(pattern, hint.seed()))
        .collect();
    let mut texts = Vec::new();
    for style in code.into_iter().chain(Style::ALL) {
        let mut each = Vec::new();
        for expansion in &expansions {
            too_long.set(too_long.get() || expansion.is_too_long());
            each.extend(expansion.text(length, style, variant));
            each.extend(expansion.text(
                Extent {
                    min: length.min.max(12),
                    ..length
                },
                style,
                variant,
            ));
        }
        if expansions.len() > 1 {
            let parts: Vec<_> = expansions
                .iter()
                .filter_map(|one| one.text(Extent::default(), style, variant))
                .collect();
            each.extend([
                parts.concat(),
                parts.iter().rev().map(String::as_str).collect(),
            ]);
        }
        // An unanchored pattern allows padding on one side or the other.
        let padded = each.iter().flat_map(|text| {
            let padding: String = FILLER
                .chars()
                .cycle()
                .take(length.min.saturating_sub(text.chars().count()))
                .collect();
            [format!("{text}{padding}"), format!("{padding}{text}")]
                .into_iter()
                .filter(move |_| !padding.is_empty())
        });
        let padded: Vec<_> = padded.collect();
        texts.extend(each.into_iter().chain(padded));
    }
    texts
}
