//! Candidate strings, most natural first. They are made lazily: the first one nearly always fits.

use std::cell::Cell;

use super::maker::ValueSpec;
use super::pattern::{Expansion, Style};
use super::words::{self, Hint};
use crate::limits;
use crate::schema::{Extent, Merged, Pattern};

const FILLER: &str = "4f7c2a9e1b8d3605";
/// Texts of different kinds, for patterns that want a mix and for schemas to avoid.
const ASSORTED: [&str; 9] = ["example", "Example1", "Str0ng!Passw0rd", "EXAMPLE", "12345", "a", "Z", "0", ""];

/// For patterns that spell out a date, which digits at random would make the 48th hour.
const MOMENTS: [&str; 8] = [
    "2025-03-14T09:26:53Z",
    "2025-03-14T09:26:53.000Z",
    "2025-03-14T09:26:53+00:00",
    "2025-03-14T09:26:53",
    "2025-03-14 09:26:53",
    "2025-03-14",
    "09:26:53",
    "09:26",
];

/// Sets `too_long` if a pattern asks for more than the limit.
pub fn candidates<'c>(
    merged: &'c Merged,
    spec: &'c ValueSpec,
    hint: &'c Hint,
    too_long: &'c Cell<bool>,
) -> impl Iterator<Item = String> + 'c {
    let length = merged.length();
    let patterns: Vec<&Pattern> = merged.scalars().filter_map(|rules| rules.pattern.as_deref()).collect();
    // Text that cannot be tested against a pattern must at least come from it.
    let is_testable = patterns.iter().all(|pattern| pattern.error().is_none());
    let natural = if is_testable { words::strings(hint, merged) } else { Vec::new() };
    let has_pattern = !patterns.is_empty();
    let is_moment = is_testable
        && spec.variant == 0
        && patterns.iter().any(|pattern| pattern.source.contains("{2}") && pattern.source.contains([':', '-']));
    let moments = MOMENTS.iter().filter(move |_| is_moment).map(|text| (*text).to_owned());
    let lengths = spec.avoid.iter().take(16).flat_map(|id| {
        let other = merged.graph.merge(&[*id]).length();
        [other.min.checked_sub(1), other.max.and_then(|max| max.checked_add(1))]
    });
    let lengths = lengths.flatten().filter(|length| *length <= limits::STRING_LENGTH);
    let assorted = ASSORTED.iter().filter(move |_| is_testable).map(|text| (*text).to_owned());
    let resized =
        natural.clone().into_iter().chain(assorted.clone()).map(move |text| resize(&text, length, spec.variant));
    let (before, after) = if has_pattern { (None, Some(resized)) } else { (Some(resized), None) };
    natural
        .into_iter()
        .chain(moments)
        .chain(before.into_iter().flatten())
        .chain(std::iter::once(()).flat_map(move |()| {
            from_patterns(&patterns, length, spec.variant + hint.seed % 7 * usize::from(hint.is_identifier()), too_long)
        }))
        .chain(after.into_iter().flatten())
        .chain(assorted)
        .chain(lengths.map(|min| resize("example", Extent { min, max: Some(min) }, 0)))
}

/// `text` cut or lengthened to fit, where that harms its form least.
fn resize(text: &str, length: Extent, variant: usize) -> String {
    let count = text.chars().count();
    if let Some(max) = length.max.filter(|max| count > *max) {
        let mark = if variant > 0 { variant.to_string() } else { String::new() };
        let kept: String = text.chars().take(max.saturating_sub(mark.len())).collect();
        let whole_words =
            kept.rsplit_once(' ').map(|(words, _)| words).filter(|words| words.chars().count() >= length.min);
        return format!("{}{mark}", whole_words.unwrap_or(&kept));
    }
    let missing = length.min.saturating_sub(count);
    if text.ends_with('.') {
        return text.chars().chain([' ']).cycle().take(count + missing).collect();
    }
    let (head, tail) = text.split_at(text.find('@').unwrap_or(text.len()));
    head.chars().chain(FILLER.chars().cycle().take(missing)).chain(tail.chars()).collect()
}

fn from_patterns(patterns: &[&Pattern], length: Extent, variant: usize, too_long: &Cell<bool>) -> Vec<String> {
    let expansions: Vec<_> = patterns.iter().filter_map(|pattern| Expansion::new(pattern)).collect();
    let mut texts = Vec::new();
    for style in Style::ALL {
        let mut each = Vec::new();
        for expansion in &expansions {
            too_long.set(too_long.get() || expansion.is_too_long());
            each.extend(expansion.text(length, style, variant));
            each.extend(expansion.text(Extent { min: length.min.max(12), ..length }, style, variant));
        }
        if expansions.len() > 1 {
            let parts: Vec<_> =
                expansions.iter().filter_map(|one| one.text(Extent::default(), style, variant)).collect();
            each.extend([parts.concat(), parts.iter().rev().map(String::as_str).collect()]);
        }
        // An unanchored pattern allows padding on one side or the other.
        let padded = each.iter().flat_map(|text| {
            let padding: String =
                FILLER.chars().cycle().take(length.min.saturating_sub(text.chars().count())).collect();
            [format!("{text}{padding}"), format!("{padding}{text}")].into_iter().filter(move |_| !padding.is_empty())
        });
        let padded: Vec<_> = padded.collect();
        texts.extend(each.into_iter().chain(padded));
    }
    texts
}
