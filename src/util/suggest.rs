//! Finds the name that a user meant, for "did you mean" hints. No hint is better than a false one.
//!
//! Names are compared as lower-case words, so `userId` equals `user_id`. The words that two names share at their
//! start and end are set aside, and what remains may differ by a few edits, the more the longer it is:
//!
//! ```text
//! typed        candidate    compared      edits   allowed
//! cdoe         code         cdoe, code    1       1         suggested
//! min_price    max_price    min, max      2       1         not suggested
//! ```
//!
//! If no candidate is that close, the typed name may be short for exactly one: `lang` for `language`.

use unicode_normalization::UnicodeNormalization;

use super::text::{shorten, split_words};

/// Only this many characters of a name are compared, because the edit distance takes quadratic time.
const COMPARED_CHARACTERS: usize = 200;
/// The fewest bytes that count as short for a longer name.
const MIN_ABBREVIATION_BYTES: usize = 3;

/// Returns the hint "did you mean `name`?", if one of `candidates` is close to `typed`.
pub fn did_you_mean<'a>(
    typed: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<String> {
    closest_name(typed, candidates).map(|name| format!("did you mean `{name}`?"))
}

/// Returns the candidate that `typed` is the closest typo of, or else the only one that it is short for.
pub fn closest_name<'a>(
    typed: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    let typed = comparable_words(typed);
    let mut closest = None;
    let mut closest_distance = usize::MAX;
    // Two of these are enough to show that an abbreviation is ambiguous.
    let mut expansions = Vec::new();

    for candidate in candidates {
        let meant = comparable_words(candidate);
        if let Some(distance) = typo_distance(&typed, &meant)
            && distance < closest_distance
        {
            closest = Some(candidate);
            closest_distance = distance;
        }
        if expansions.len() < 2 && is_short_for(&typed, &meant) && !expansions.contains(&candidate)
        {
            expansions.push(candidate);
        }
    }

    match expansions[..] {
        [only] if closest.is_none() => Some(only),
        _ => closest,
    }
}

fn comparable_words(name: &str) -> Vec<String> {
    let normalized: String = shorten(name, COMPARED_CHARACTERS).nfc().collect();
    split_words(&normalized)
}

/// Returns the number of edits from `typed` to `meant`, or `None` if they are too many for a typo.
fn typo_distance(typed: &[String], meant: &[String]) -> Option<usize> {
    let (typed, meant) = without_shared_words(typed, meant);
    let typed = typed.concat();
    let meant = meant.concat();
    let typed_length = typed.chars().count();
    let meant_length = meant.chars().count();

    let allowed_edits = match typed_length.max(meant_length) {
        // In two letters, only a swap counts as a typo.
        0..=2 if typed.chars().eq(meant.chars().rev()) => 1,
        0..=2 => 0,
        3..=6 => 1,
        7..=11 => 2,
        _ => 3,
    };
    if typed_length.abs_diff(meant_length) > allowed_edits {
        return None;
    }

    let distance = strsim::osa_distance(&typed, &meant);
    if distance > allowed_edits {
        return None;
    }
    Some(distance)
}

/// Returns both names without the words that they share at their start and at their end.
fn without_shared_words<'w>(
    mut one: &'w [String],
    mut other: &'w [String],
) -> (&'w [String], &'w [String]) {
    while !one.is_empty() && one.first() == other.first() {
        one = &one[1..];
        other = &other[1..];
    }
    while !one.is_empty() && one.last() == other.last() {
        one = &one[..one.len() - 1];
        other = &other[..other.len() - 1];
    }
    (one, other)
}

/// Returns whether `typed` is the start of `meant` or its last words: `lang` for `language`, or `color` for
/// `accent_color`.
fn is_short_for(typed: &[String], meant: &[String]) -> bool {
    let letters = typed.concat();
    if letters.len() < MIN_ABBREVIATION_BYTES {
        return false;
    }
    meant.concat().starts_with(&letters) || meant.ends_with(typed)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn nearest_needs_a_likeness() {
        assert_eq!(closest_name("cdoe", ["name", "code"]), Some("code"));
        assert_eq!(
            closest_name("userId", ["user_ids", "user_id"]),
            Some("user_id")
        );
        assert_eq!(closest_name("lang", ["logo", "language"]), Some("language"));
        assert_eq!(closest_name("url", ["api_url", "site_url"]), None);
        for (typed, other) in [
            ("out", "auth"),
            ("min_price", "max_price"),
            ("created_at", "updated_at"),
            ("s/cat.json", "s/dog.json"),
            ("user_id", "id"),
            ("is", "id"),
            ("age", "language_code"),
        ] {
            assert_eq!(closest_name(typed, [other]), None, "{typed}");
        }
    }
}
