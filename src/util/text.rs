//! Small operations on names and sentences: slugs, letter case, code spans, hashes and unique names.

use std::borrow::Cow;
use std::hash::{Hash, Hasher};

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHasher};
use unicode_normalization::{UnicodeNormalization, char::is_combining_mark};

pub use super::suggest::{closest_name, did_you_mean};

/// The longest slug: short enough for a file name on every system, with room for a suffix.
const SLUG_BYTES: usize = 150;
const FNV_OFFSET_BASIS: u64 = 0xcbf2_9ce4_8422_2325;
const FNV_PRIME: u64 = 0x0100_0000_01b3;

/// Returns the letters and digits of `text`, of any script, in lower case and with single hyphens between words.
pub fn slug(text: &str) -> String {
    let mut lower = fold_case(text);
    lower.retain(|c| !matches!(c, '\'' | '’'));
    slug_with(&lower, '-', |c| c.is_alphanumeric() || is_combining_mark(c))
}

/// Joins the runs of `keep` characters in `text` with `separator`, and cuts the result to the length of a slug.
pub fn slug_with(text: &str, separator: char, keep: impl Fn(char) -> bool) -> String {
    let mut out = String::with_capacity(text.len());
    for run in text.split(|c| !keep(c)).filter(|run| !run.is_empty()) {
        if !out.is_empty() {
            out.push(separator);
        }
        out.push_str(run);
    }

    out.truncate(out.floor_char_boundary(SLUG_BYTES));
    out.truncate(out.trim_end_matches(separator).len());
    out
}

/// Returns `text` in lower case and in Unicode's composed form (NFC). Names that are equal in this form are the
/// same file on some file systems.
pub fn fold_case(text: &str) -> String {
    if text.is_ascii() {
        text.to_ascii_lowercase()
    } else {
        text.nfc().collect::<String>().to_lowercase()
    }
}

/// Returns whether Windows takes a file of this name for a device, which it does whatever the extension.
pub fn is_reserved_on_windows(name: &str) -> bool {
    let stem = name.split('.').next().unwrap_or(name);
    let stem = stem.trim_end().to_ascii_lowercase();

    match stem.strip_prefix("com").or(stem.strip_prefix("lpt")) {
        Some(port) => matches!(port.as_bytes(), [b'0'..=b'9']) || matches!(port, "¹" | "²" | "³"),
        None => matches!(stem.as_str(), "con" | "prn" | "aux" | "nul"),
    }
}

/// Splits a name in `snake_case`, `kebab-case` or `camelCase` into lower-case words.
pub fn split_words(name: &str) -> Vec<String> {
    let mut all = Vec::new();
    let mut word = String::new();
    let mut follows_lowercase = false;

    for c in name.chars() {
        let ends_word = !c.is_alphanumeric() || (c.is_uppercase() && follows_lowercase);
        if ends_word && !word.is_empty() {
            all.push(std::mem::take(&mut word));
        }
        if c.is_alphanumeric() {
            word.extend(c.to_lowercase());
        }
        follows_lowercase = c.is_lowercase();
    }

    if !word.is_empty() {
        all.push(word);
    }
    all
}

/// Returns a name as words for a reader: "Credit note" for `credit_note`.
pub fn humanize(name: &str) -> String {
    capitalize(&split_words(name).join(" "))
}

/// Returns a key or a file's name as a title. A name with capitals is taken to be a title already.
pub fn title_of(name: &str) -> String {
    if name.contains(char::is_uppercase) {
        name.to_owned()
    } else {
        humanize(name)
    }
}

/// Returns `text` with its first letter in upper case.
pub fn capitalize(text: &str) -> String {
    change_first_letter(text, char::to_uppercase)
}

/// Returns `text` with its first letter in lower case.
pub fn uncapitalize(text: &str) -> String {
    change_first_letter(text, char::to_lowercase)
}

fn change_first_letter<C: Iterator<Item = char>>(text: &str, change: impl Fn(char) -> C) -> String {
    let mut out = String::with_capacity(text.len());
    let mut chars = text.chars();
    if let Some(first) = chars.next() {
        out.extend(change(first));
    }
    out.push_str(chars.as_str());
    out
}

/// Replaces each `from` in `text` by `to`. Most texts have none, and are not copied.
pub fn replace_char<'t>(text: impl Into<Cow<'t, str>>, from: char, to: &str) -> Cow<'t, str> {
    let text = text.into();
    if text.contains(from) {
        text.replace(from, to).into()
    } else {
        text
    }
}

/// Returns `items` in their order, without those that repeat an earlier one.
pub fn deduplicated<T: Hash + Eq>(items: Vec<T>) -> Vec<T> {
    if items.len() < 2 {
        return items;
    }
    let unique: IndexSet<T, FxBuildHasher> = items.into_iter().collect();
    unique.into_iter().collect()
}

/// Returns `number` with an English `noun` in the singular or plural: "1 page", "2 pages", "2 entries", "2 keys".
pub fn pluralize(number: usize, noun: &str) -> String {
    if number == 1 {
        return format!("1 {noun}");
    }
    match noun.strip_suffix('y') {
        Some(stem) if !stem.ends_with('e') => format!("{number} {stem}ies"),
        _ => format!("{number} {noun}s"),
    }
}

/// Returns at most `max_characters` of `text`, followed by an ellipsis if any were cut off.
pub fn shorten(text: &str, max_characters: usize) -> String {
    match text.char_indices().nth(max_characters) {
        Some((end, _)) => format!("{}…", text[..end].trim_end()),
        None => text.to_owned(),
    }
}

/// Returns any text, backticks included, as a Markdown code span on one line.
pub fn code_span(text: &str) -> String {
    let text = replace_char(text, '\n', "\\n");
    let text = replace_char(text, '\r', "\\r");

    let fence = "`".repeat(longest_backtick_run(&text) + 1);
    let needs_padding = fence.len() > 1 || text.is_empty() || text.starts_with(' ');
    let padding = if needs_padding { " " } else { "" };
    [&fence, padding, &text, padding, &fence].concat()
}

/// Returns the most backticks that stand in a row in `text`. A fence around `text` needs more.
pub fn longest_backtick_run(text: &str) -> usize {
    let runs = text.as_bytes().split(|byte| *byte != b'`');
    runs.map(|run| run.len()).max().unwrap_or(0)
}

/// Returns the FNV-1a hash of `bytes`. The hash names assets and seeds examples, so it must be the same on every
/// platform and in every release.
pub fn stable_hash(seed: u64, bytes: &[u8]) -> u64 {
    let mut hash = seed ^ FNV_OFFSET_BASIS;
    for &byte in bytes {
        hash ^= u64::from(byte);
        hash = hash.wrapping_mul(FNV_PRIME);
    }
    hash
}

/// Returns a fast hash, for comparisons that never reach the output.
pub fn quick_hash(bytes: &[u8]) -> u64 {
    let mut hasher = FxHasher::default();
    hasher.write(bytes);
    hasher.finish()
}

/// Hands out each name once. A repeat gets a number: `a`, `a-2`, `a-3`.
#[derive(Default)]
pub struct UniqueNames {
    /// Each name that is taken, with the last number that was tried after it. The next repeat goes on from there,
    /// so many repeats cost no more than one attempt each.
    taken: FxHashMap<String, usize>,
}

impl UniqueNames {
    pub fn is_taken(&self, name: &str) -> bool {
        self.taken.contains_key(name)
    }

    /// Takes and returns `wanted` if that is free, and else `wanted` with `separator` and the next free number.
    pub fn claim(&mut self, wanted: &str, separator: &str) -> String {
        let mut name = wanted.to_owned();
        if let Some(mut number) = self.taken.get(wanted).copied() {
            while self.is_taken(&name) {
                number += 1;
                name = format!("{wanted}{separator}{number}");
            }
            self.taken.insert(wanted.to_owned(), number);
        }

        self.taken.insert(name.clone(), 1);
        name
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn slugs_keep_every_script() {
        assert_eq!(slug("  The Sun's Details! "), "the-suns-details");
        assert_eq!(slug("認証 - 実施"), "認証-実施");
        assert_eq!(slug("हिन्दी"), "हिन्दी");
        assert_eq!(slug("Cafe\u{301}"), slug("Café"));
        assert!(slug(&"語".repeat(500)).len() <= SLUG_BYTES);
    }

    #[test]
    fn device_names_are_known() {
        for name in ["aux", "CON", "nul.html", "com0", "Lpt9.a.b", "com²"] {
            assert!(is_reserved_on_windows(name), "{name}");
        }
        for name in ["auxiliary", "com", "com10", "a.con", ""] {
            assert!(!is_reserved_on_windows(name), "{name}");
        }
    }

    #[test]
    fn words_split_every_case() {
        assert_eq!(
            split_words("avatarURL_small-2"),
            ["avatar", "url", "small", "2"]
        );
    }

    #[test]
    fn code_spans_outgrow_their_backticks() {
        assert_eq!(code_span("a`b"), "`` a`b ``");
        assert_eq!(code_span("a"), "`a`");
    }

    #[test]
    fn repeats_are_numbered_past_taken_names() {
        let mut names = UniqueNames::default();
        let claimed = ["a", "a-2", "a", "a"].map(|name| names.claim(name, "-"));
        assert_eq!(claimed, ["a", "a-2", "a-3", "a-4"]);
    }
}
