//! A one-pass highlighter for JSON and the languages of request samples.
//!
//! The lexer knows only strings, comments, numbers and keywords. A string that is followed by `:` or ` =>` is a key:
//!
//! ```text
//! return   {"size":  3,      "unit":  "cm"}   // why
//! Keyword   Key      Number  Key      String  Comment
//! ```

use super::languages::{JSON, LanguageSyntax};
use super::span::{TokenClass, push_span};
use crate::util::html::push_text;

const CONSTANTS: [&str; 8] = [
    "true",
    "false",
    "null",
    "True",
    "False",
    "None",
    "nil",
    "undefined",
];
/// The quotes of the strings in which samples write a JSON body without escapes.
const RAW_QUOTES: [&str; 2] = ["`", "\"\"\""];

/// The token at the start of some code.
struct CodeToken {
    /// The length in bytes, which is never zero.
    length: usize,
    /// `None` for a token without a colour.
    class: Option<TokenClass>,
}

impl CodeToken {
    fn plain(length: usize) -> Self {
        Self {
            length,
            class: None,
        }
    }

    fn coloured(length: usize, class: TokenClass) -> Self {
        Self {
            length,
            class: Some(class),
        }
    }
}

/// Appends `code` as JSON if it looks like JSON. A body may be plain text, whatever its media type says.
pub fn push_json(out: &mut String, code: &str) {
    let looks_like_json = code.trim_start().starts_with(['{', '[', '"'])
        || code.starts_with("// ")
        || CONSTANTS.contains(&code)
        || code.parse::<f64>().is_ok();

    if looks_like_json {
        push_code(out, code, &JSON);
    } else {
        push_text(out, code);
    }
}

/// Appends `code` as highlighted HTML.
pub fn push_code(out: &mut String, code: &str, syntax: &LanguageSyntax) {
    let mut copied_to = 0;
    let mut start = 0;
    while start < code.len() {
        let token = next_token(&code[start..], syntax);
        let end = start + token.length;
        if let Some(class) = token.class {
            push_text(out, &code[copied_to..start]);
            push_token(out, class, &code[start..end]);
            copied_to = end;
        }
        start = end;
    }
    push_text(out, &code[copied_to..]);
}

/// Appends one token. A raw string that holds JSON is highlighted as JSON.
fn push_token(out: &mut String, class: TokenClass, text: &str) {
    for quote in RAW_QUOTES {
        if let Some(opened) = text.strip_prefix(quote)
            && let Some(content) = opened.strip_suffix(quote)
            && is_embedded_json(content)
        {
            push_span(out, TokenClass::String, quote);
            push_code(out, content, &JSON);
            push_span(out, TokenClass::String, quote);
            return;
        }
    }
    push_span(out, class, text);
}

/// Returns whether the `content` of a raw string is JSON of several lines that can be highlighted.
fn is_embedded_json(content: &str) -> bool {
    // Where backslashes are doubled, the strings inside would seem to end early.
    content.trim_start().starts_with(['{', '['])
        && content.contains('\n')
        && !content.contains(r#"\\""#)
}

/// Reads the token that `code` starts with.
fn next_token(code: &str, syntax: &LanguageSyntax) -> CodeToken {
    match code.as_bytes() {
        [first, ..] if is_layout(first) => CodeToken::plain(run_length(code, is_layout)),
        [b'"' | b'\'' | b'`', ..] => string_token(code, syntax),
        [b'0'..=b'9', ..] | [b'-', b'0'..=b'9', ..] => {
            CodeToken::coloured(run_length(code, continues_number), TokenClass::Number)
        }
        // A dot or a dollar sign is part of the word after it, so that `a.in` and `$if` hold no keyword.
        [b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'.' | b'$', ..] => word_token(code, syntax),
        // Taking `:/` as one token keeps a URL's `//` from starting a comment. An escaped slash or
        // quote likewise starts no comment or string.
        [b':', b'/', b'/', ..] | [b'\\', b'/' | b'"' | b'\'', ..] => CodeToken::plain(2),
        [b'<', b'?', b'p', b'h', b'p', ..] => {
            CodeToken::coloured("<?php".len(), TokenClass::Keyword)
        }
        [b'/' | b'#' | b'<', ..] => match comment_length(code, syntax) {
            Some(length) => CodeToken::coloured(length, TokenClass::Comment),
            None => CodeToken::plain(1),
        },
        _ => CodeToken::plain(code.ceil_char_boundary(1)),
    }
}

/// Returns the length of the first byte of `code` and of the bytes after it for which `continues` holds.
fn run_length(code: &str, continues: impl Fn(&u8) -> bool) -> usize {
    1 + code.bytes().skip(1).take_while(continues).count()
}

/// Returns whether `byte` is white space or punctuation that no language colours.
fn is_layout(byte: &u8) -> bool {
    matches!(
        byte,
        b' ' | b'\n' | b',' | b'{' | b'}' | b'[' | b']' | b'(' | b')'
    )
}

fn continues_number(byte: &u8) -> bool {
    byte.is_ascii_digit() || b"+-.eE".contains(byte)
}

fn word_token(code: &str, syntax: &LanguageSyntax) -> CodeToken {
    let length = run_length(code, |byte| byte.is_ascii_alphanumeric() || *byte == b'_');
    let word = &code[..length];

    if CONSTANTS.contains(&word) {
        CodeToken::coloured(length, TokenClass::Number)
    } else if syntax.keywords.contains(&word) {
        CodeToken::coloured(length, TokenClass::Keyword)
    } else {
        CodeToken::plain(length)
    }
}

fn string_token(code: &str, syntax: &LanguageSyntax) -> CodeToken {
    let multiline_quote = syntax
        .multiline_quotes
        .iter()
        .find(|quote| code.starts_with(*quote));
    let length = match multiline_quote {
        Some(quote) => multiline_string_length(code.as_bytes(), quote.as_bytes()),
        None => string_length(code.as_bytes()),
    };

    let after = &code[length..];
    if after.starts_with(':') || after.starts_with(" =>") {
        CodeToken::coloured(length, TokenClass::Key)
    } else {
        CodeToken::coloured(length, TokenClass::String)
    }
}

/// Returns the length of the first line of `code`, without its line break.
pub fn line_length(code: &str) -> usize {
    code.find('\n').unwrap_or(code.len())
}

/// Returns the length of the comment that `code` starts with, or `None` if it starts with none.
fn comment_length(code: &str, syntax: &LanguageSyntax) -> Option<usize> {
    if syntax
        .line_comments
        .iter()
        .any(|start| code.starts_with(start))
    {
        return Some(line_length(code));
    }

    let (open, close) = syntax.block_comment?;
    let content = code.strip_prefix(open)?;
    match content.find(close) {
        Some(content_length) => Some(open.len() + content_length + close.len()),
        None => Some(code.len()),
    }
}

/// Returns the length of the string that `code` opens with `quote`. An unclosed string takes all the code.
fn multiline_string_length(code: &[u8], quote: &[u8]) -> usize {
    let mut offset = quote.len();
    while offset < code.len() && !code[offset..].starts_with(quote) {
        let is_escape = code[offset] == b'\\';
        offset += if is_escape { 2 } else { 1 };
    }
    code.len().min(offset + quote.len())
}

/// Returns the length of the string whose quote `code` starts with. An unclosed string ends with its line.
pub fn string_length(code: &[u8]) -> usize {
    let quote = code[0];
    let mut length = 1;
    while let Some(&byte) = code.get(length) {
        if byte == b'\n' {
            break;
        }
        if byte == quote {
            return length + 1;
        }

        let is_escape = byte == b'\\' && code.get(length + 1).is_some_and(u8::is_ascii);
        length += if is_escape { 2 } else { 1 };
    }
    length
}
