//! String literals and code layout that several languages share.

use std::fmt::Write;

use rustc_hash::FxHashSet;

use crate::util::text::replace_char;

/// The most literals that are concatenated. Compilers recurse on a chain of `+`, so a text with
/// more lines stays one literal.
const MAX_CONCATENATED_LITERALS: usize = 100;

/// A function that writes a text as a string literal of some language.
pub type Quoter = fn(&str) -> String;

/// Returns a double-quoted string literal that JavaScript, Python and Go read alike.
pub fn quoted(text: &str) -> String {
    let literal = serde_json::to_string(text).unwrap_or_default();
    // Go refuses a byte order mark inside a file.
    replace_char(literal, '\u{feff}', r"\ufeff").into_owned()
}

/// Returns a string literal for a header's value. JavaScript and Python send each character of a
/// header as a single byte, so text outside ASCII is spelled out as its UTF-8 bytes.
pub fn quoted_header(text: &str) -> String {
    let literal = serde_json::to_string(text).unwrap_or_default();
    if text.is_ascii() {
        return literal;
    }

    let mut escaped = String::new();
    for byte in literal.bytes() {
        if byte.is_ascii() {
            escaped.push(char::from(byte));
        } else {
            // Writing to a string cannot fail.
            let _ = write!(escaped, "\\x{byte:02x}");
        }
    }
    escaped
}

/// Returns a literal for each line of `text`, joined by the concatenation `operator`.
pub fn quoted_lines(text: &str, quote: Quoter, operator: &str) -> String {
    quoted_pieces(text, '\n', quote, operator)
}

/// Returns a literal for each pair of a URL-encoded form, joined by the concatenation `operator`.
pub fn quoted_pairs(form: &str, quote: Quoter, operator: &str) -> String {
    quoted_pieces(form, '&', quote, operator)
}

fn quoted_pieces(text: &str, terminator: char, quote: Quoter, operator: &str) -> String {
    let pieces: Vec<_> = text.split_inclusive(terminator).collect();
    if pieces.len() < 2 || pieces.len() > MAX_CONCATENATED_LITERALS {
        return quote(text);
    }

    let literals: Vec<_> = pieces.into_iter().map(quote).collect();
    literals.join(operator)
}

/// Lays `items` out between `open` and `close`: each on its own line, indented, with a comma after.
pub fn multiline_list(
    open: &str,
    items: impl IntoIterator<Item = String>,
    close: &str,
    indent: &str,
) -> String {
    let mut out = format!("{open}\n");
    for item in items {
        out += indent;
        out += &indent_later_lines(&item, indent);
        out += ",\n";
    }
    out + close
}

/// Puts `indent` before each line of `code` but the first.
///
/// This changes any literal that spans lines. Such a literal may therefore hold only JSON, where
/// indentation makes no difference.
pub fn indent_later_lines(code: &str, indent: &str) -> String {
    code.replace('\n', &format!("\n{indent}"))
}

/// Returns whether two pairs of a form have the same name, so that a map cannot hold the form.
pub fn has_repeated_name(pairs: &[(String, String)]) -> bool {
    let names: FxHashSet<_> = pairs.iter().map(|(name, _)| name).collect();
    names.len() < pairs.len()
}

/// Returns whether JavaScript and PHP would take `key` for an index of an array.
pub fn is_array_index(key: &str) -> bool {
    key.bytes().all(|byte| byte.is_ascii_digit())
}
