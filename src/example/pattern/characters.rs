//! Picks one character from a character class.

use regex_syntax::hir::ClassUnicode;

/// Texts to spell, of which the first that the class has a character of is used.
pub const WORDS: &[&str] = &["example", "EXAMPLE", "1274859036"];
pub const MIXED: &[&str] = &["aB3!xY7#kM5$", "example", "EXAMPLE"];
pub const HEXADECIMAL: &[&str] = &["4f7c2a9e1b8d3605"];

/// The letters of a code. Without vowels beyond those of hexadecimal, no word forms by chance.
const CODE_LETTERS: &str = "abcdefghkmnpqrstvwxzABCDEFGHKMNPQRSTVWXZ";
const HEXADECIMAL_LETTERS: &str = "abcdef";

pub fn contains(class: &ClassUnicode, c: char) -> bool {
    let ranges = class.ranges();
    let position = ranges.partition_point(|range| range.end() < c);
    ranges.get(position).is_some_and(|range| range.start() <= c)
}

/// Whether the letters of `class` seem to stop at `f`.
pub fn has_only_hex_letters(class: &ClassUnicode) -> bool {
    contains(class, 'f') && !contains(class, 'x')
}

/// Returns a letter or a digit of `class` that looks random, or `None` if the class has none.
///
/// `before` is the text so far, and `position` is its length in characters.
pub fn for_code(class: &ClassUnicode, hash: u64, before: &str, position: usize) -> Option<char> {
    // A number does not start with zero.
    let digits = if before.ends_with(|c: char| c.is_ascii_digit()) {
        "0123456789"
    } else {
        "123456789"
    };
    let letters = if has_only_hex_letters(class) {
        HEXADECIMAL_LETTERS
    } else {
        CODE_LETTERS
    };

    // Digits come often enough to show that they are allowed.
    let prefers_digit = position % 3 == 2 || hash.is_multiple_of(4);
    let alphabets = if prefers_digit {
        [digits, letters]
    } else {
        [letters, digits]
    };

    for alphabet in alphabets {
        let allowed: Vec<_> = alphabet.chars().filter(|c| contains(class, *c)).collect();
        if !allowed.is_empty() {
            return Some(allowed[(hash / 4) as usize % allowed.len()]);
        }
    }
    None
}

/// Returns the character at `position` of the first of `words` that suits `class`. If the class
/// lacks that character, the next one of the word is taken, going round at its end.
pub fn for_word(class: &ClassUnicode, words: &[&str], position: usize) -> Option<char> {
    words.iter().find_map(|word| {
        let rotated = word.chars().cycle().skip(position % word.len());
        rotated.take(word.len()).find(|c| contains(class, *c))
    })
}

/// Returns the most readable character of `class`, or `None` if the class is empty.
pub fn most_readable(class: &ClassUnicode) -> Option<char> {
    let mut printable_ascii = ('a'..='z')
        .chain('A'..='Z')
        .chain('0'..='9')
        .chain("-_.".chars())
        .chain(' '..='~');
    if let Some(c) = printable_ascii.find(|c| contains(class, *c)) {
        return Some(c);
    }

    let mut range_starts = class.ranges().iter().map(|range| range.start());
    let first = range_starts.clone().next();
    range_starts.find(|c| !c.is_control()).or(first)
}
