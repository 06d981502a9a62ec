//! Small operations on names and sentences.

use std::borrow::Cow;
use std::hash::{Hash, Hasher};

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use unicode_normalization::{UnicodeNormalization, char::is_combining_mark};

/// Short enough for a file name on every system, with room for a suffix.
const SLUG_BYTES: usize = 150;

/// Lower-case runs of letters and digits, of any script, joined by single hyphens.
pub fn slug(text: &str) -> String {
    let mut lower = fold(text);
    lower.retain(|c| !matches!(c, '\'' | '’'));
    join_runs(&lower, '-', |c| c.is_alphanumeric() || is_combining_mark(c))
}

/// The runs of `keep` characters in `text`, joined by `separator`.
pub fn join_runs(text: &str, separator: char, keep: impl Fn(char) -> bool) -> String {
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

/// The form in which names are equal on the most forgiving file system.
pub fn fold(text: &str) -> String {
    if text.is_ascii() {
        text.to_ascii_lowercase()
    } else {
        text.nfc().collect::<String>().to_lowercase()
    }
}

/// Whether Windows takes a file of this name for a device, which it does whatever the extension.
pub fn is_reserved_on_windows(name: &str) -> bool {
    let stem = name
        .split('.')
        .next()
        .unwrap_or(name)
        .trim_end()
        .to_ascii_lowercase();
    let port = stem.strip_prefix("com").or(stem.strip_prefix("lpt"));
    matches!(stem.as_str(), "con" | "prn" | "aux" | "nul")
        || port.is_some_and(|number| {
            matches!(number.as_bytes(), [b'0'..=b'9']) || matches!(number, "¹" | "²" | "³")
        })
}

/// The lower-case words of a name in `snake_case`, `kebab-case` or `camelCase`.
pub fn words(name: &str) -> Vec<String> {
    let mut words = vec![String::new()];
    let mut after_lower = false;
    for c in name.chars() {
        if !c.is_alphanumeric() || (c.is_uppercase() && after_lower) {
            words.push(String::new());
        }
        if let Some(word) = words.last_mut().filter(|_| c.is_alphanumeric()) {
            word.extend(c.to_lowercase());
        }
        after_lower = c.is_lowercase();
    }
    words.retain(|word| !word.is_empty());
    words
}

/// `credit_note` as "Credit note".
pub fn humanize(name: &str) -> String {
    capitalize(&words(name).join(" "))
}

/// A key or a file's name as a title. One with capitals is taken to be a title already.
pub fn title_of(name: &str) -> String {
    if name.contains(char::is_uppercase) {
        name.to_owned()
    } else {
        humanize(name)
    }
}

pub fn capitalize(text: &str) -> String {
    with_first_letter(text, char::to_uppercase)
}

pub fn uncapitalize(text: &str) -> String {
    with_first_letter(text, char::to_lowercase)
}

fn with_first_letter<C: Iterator<Item = char>>(text: &str, change: impl Fn(char) -> C) -> String {
    let (mut out, mut chars) = (String::with_capacity(text.len()), text.chars());
    out.extend(chars.next().into_iter().flat_map(change));
    out + chars.as_str()
}

/// `text` with `to` in place of each `from`. Most texts have none, and are not copied.
pub fn replaced<'t>(text: impl Into<Cow<'t, str>>, from: char, to: &str) -> Cow<'t, str> {
    let text = text.into();
    if text.contains(from) {
        text.replace(from, to).into()
    } else {
        text
    }
}

/// `items` without those that repeat an earlier one.
pub fn without_repeats<T: Hash + Eq>(items: Vec<T>) -> Vec<T> {
    if items.len() < 2 {
        items
    } else {
        IndexSet::<T, FxBuildHasher>::from_iter(items)
            .into_iter()
            .collect()
    }
}

/// "1 page", "2 pages".
pub fn count(number: usize, noun: &str) -> String {
    match (number, noun.strip_suffix('y')) {
        (1, _) => format!("1 {noun}"),
        (_, Some(stem)) if !stem.ends_with('e') => format!("{number} {stem}ies"),
        _ => format!("{number} {noun}s"),
    }
}

/// At most `most` characters of `text`, with an ellipsis where it was cut.
pub fn shorten(text: &str, most: usize) -> String {
    match text.char_indices().nth(most) {
        Some((end, _)) => format!("{}…", text[..end].trim_end()),
        None => text.to_owned(),
    }
}

/// A Markdown code span that holds any text, backticks included, on one line.
pub fn code(text: &str) -> String {
    let text = replaced(replaced(text, '\n', "\\n"), '\r', "\\r");
    let fence = "`".repeat(longest_backtick_run(&text) + 1);
    let pad = if fence.len() > 1 || text.is_empty() || text.starts_with(' ') {
        " "
    } else {
        ""
    };
    [&fence, pad, &text, pad, &fence].concat()
}

pub fn longest_backtick_run(text: &str) -> usize {
    text.as_bytes()
        .split(|byte| *byte != b'`')
        .map(<[u8]>::len)
        .max()
        .unwrap_or(0)
}

/// The candidate that `wanted` is a slip for, else the only one that it is short for. No hint is better than a false one.
pub fn nearest<'a>(wanted: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let words_of = |name: &str| words(&shorten(name, 200).nfc().collect::<String>());
    let wanted = words_of(wanted);
    let (mut slips, mut longer) = (Vec::new(), Vec::new());
    for candidate in candidates {
        let meant = words_of(candidate);
        slips.extend(slip_distance(&wanted, &meant).map(|distance| (distance, candidate)));
        if is_short_for(&wanted, &meant) && !longer.contains(&candidate) && longer.len() < 2 {
            longer.push(candidate);
        }
    }
    let closest = slips
        .into_iter()
        .min_by_key(|(distance, _)| *distance)
        .map(|(_, candidate)| candidate);
    closest.or(longer.first().copied().filter(|_| longer.len() == 1))
}

/// The edits from `typed` to `meant`, if they are few. Shared words earn none: `min_price` is no slip for `max_price`.
fn slip_distance(typed: &[String], meant: &[String]) -> Option<usize> {
    let start = typed.iter().zip(meant).take_while(|(a, b)| a == b).count();
    let end = typed[start..]
        .iter()
        .rev()
        .zip(meant[start..].iter().rev())
        .take_while(|(a, b)| a == b)
        .count();
    let (typed, meant) = (
        typed[start..typed.len() - end].concat(),
        meant[start..meant.len() - end].concat(),
    );
    let longest = typed.chars().count().max(meant.chars().count());
    let allowed = match longest {
        0..=2 => usize::from(typed.chars().eq(meant.chars().rev())),
        3..=6 => 1,
        7..=11 => 2,
        _ => 3,
    };
    let is_within_reach = typed.chars().count().abs_diff(meant.chars().count()) <= allowed;
    is_within_reach
        .then(|| strsim::osa_distance(&typed, &meant))
        .filter(|distance| *distance <= allowed)
}

/// `lang` for `language`, or `color` for `accent_color`.
fn is_short_for(typed: &[String], meant: &[String]) -> bool {
    let letters = typed.concat();
    letters.len() >= 3 && (meant.concat().starts_with(&letters) || meant.ends_with(typed))
}

pub fn did_you_mean<'a>(
    wanted: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<String> {
    nearest(wanted, candidates).map(|name| format!("did you mean `{name}`?"))
}

/// FNV-1a. It names assets and seeds examples, so it must be the same on every platform and release.
pub fn stable_hash(seed: u64, bytes: &[u8]) -> u64 {
    bytes
        .iter()
        .fold(seed ^ 0xcbf2_9ce4_8422_2325, |hash, byte| {
            (hash ^ u64::from(*byte)).wrapping_mul(0x0100_0000_01b3)
        })
}

/// A fast hash for comparisons that never reach the output.
pub fn quick_hash(bytes: &[u8]) -> u64 {
    let mut hasher = rustc_hash::FxHasher::default();
    hasher.write(bytes);
    hasher.finish()
}

/// Hands out each name once; a repeat gets a number.
#[derive(Default)]
pub struct Names {
    /// The last number tried for each name, so that many repeats cost no more than one each.
    taken: FxHashMap<String, usize>,
}

impl Names {
    pub fn is_taken(&self, name: &str) -> bool {
        self.taken.contains_key(name)
    }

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
        assert!(
            ["aux", "CON", "nul.html", "com0", "Lpt9.a.b", "com²"]
                .into_iter()
                .all(is_reserved_on_windows)
        );
        assert!(
            !["auxiliary", "com", "com10", "a.con", ""]
                .into_iter()
                .any(is_reserved_on_windows)
        );
    }

    #[test]
    fn words_split_every_case() {
        assert_eq!(words("avatarURL_small-2"), ["avatar", "url", "small", "2"]);
    }

    #[test]
    fn code_spans_outgrow_their_backticks() {
        assert_eq!(code("a`b"), "`` a`b ``");
        assert_eq!(code("a"), "`a`");
    }

    #[test]
    fn nearest_needs_a_likeness() {
        assert_eq!(nearest("cdoe", ["name", "code"]), Some("code"));
        assert_eq!(nearest("userId", ["user_ids", "user_id"]), Some("user_id"));
        assert_eq!(nearest("lang", ["logo", "language"]), Some("language"));
        assert_eq!(nearest("url", ["api_url", "site_url"]), None);
        for (typed, other) in [
            ("out", "auth"),
            ("min_price", "max_price"),
            ("created_at", "updated_at"),
            ("s/cat.json", "s/dog.json"),
            ("user_id", "id"),
            ("is", "id"),
            ("age", "language_code"),
        ] {
            assert_eq!(nearest(typed, [other]), None, "{typed}");
        }
    }

    #[test]
    fn repeats_are_numbered_past_taken_names() {
        let mut names = Names::default();
        let claimed = ["a", "a-2", "a", "a"].map(|name| names.claim(name, "-"));
        assert_eq!(claimed, ["a", "a-2", "a-3", "a-4"]);
    }
}
