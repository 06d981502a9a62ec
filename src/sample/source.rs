//! Bits of source code that several languages share.

use std::fmt::Write;

use crate::util::text::replaced;

/// Compilers recurse on a chain of `+`, so a text of more lines stays one literal.
const MOST_JOINED_LINES: usize = 100;

/// A string literal that JavaScript, Python and Go read alike.
pub fn quoted(text: &str) -> String {
    // Go refuses a byte order mark inside a file.
    replaced(
        serde_json::to_string(text).unwrap_or_default(),
        '\u{feff}',
        r"\ufeff",
    )
    .into_owned()
}

/// JavaScript and Python send a header's characters as single bytes, so other text is spelled out as UTF-8.
pub fn quoted_header(text: &str) -> String {
    let literal = serde_json::to_string(text).unwrap_or_default();
    if text.is_ascii() {
        return literal;
    }
    literal.bytes().fold(String::new(), |mut out, byte| {
        let _ = if byte.is_ascii() {
            out.write_char(char::from(byte))
        } else {
            write!(out, "\\x{byte:02x}")
        };
        out
    })
}

/// A literal for each line of `text`, with `joint` between each two.
pub fn quoted_lines(text: &str, quote: fn(&str) -> String, joint: &str) -> String {
    joined(text, '\n', quote, joint)
}

/// A literal for each pair of an encoded form, with `joint` between each two.
pub fn quoted_pairs(form: &str, quote: fn(&str) -> String, joint: &str) -> String {
    joined(form, '&', quote, joint)
}

fn joined(text: &str, end: char, quote: fn(&str) -> String, joint: &str) -> String {
    let pieces: Vec<_> = text.split_inclusive(end).collect();
    if !(2..=MOST_JOINED_LINES).contains(&pieces.len()) {
        return quote(text);
    }
    pieces
        .into_iter()
        .map(quote)
        .collect::<Vec<_>>()
        .join(joint)
}

/// Items between brackets, each on its own line, indented by `step` and followed by a comma.
pub fn block(
    open: &str,
    items: impl IntoIterator<Item = String>,
    close: &str,
    step: &str,
) -> String {
    let mut out = format!("{open}\n");
    for item in items {
        out.extend([step, &indented(&item, step), ",\n"]);
    }
    out + close
}

/// `code` with `step` before each line but the first. No literal that spans lines may hold anything but JSON, to
/// which this makes no difference.
pub fn indented(code: &str, step: &str) -> String {
    code.replace('\n', &format!("\n{step}"))
}

pub fn has_repeated_name(pairs: &[(String, String)]) -> bool {
    pairs
        .iter()
        .map(|(name, _)| name)
        .collect::<rustc_hash::FxHashSet<_>>()
        .len()
        < pairs.len()
}

/// JavaScript and PHP take such a key for a position in a list.
pub fn is_index(key: &str) -> bool {
    key.bytes().all(|byte| byte.is_ascii_digit())
}
