//! Highlights shell commands, such as the `curl` sample of a request.

use super::languages::JSON;
use super::lexer::{line_length, push_code, string_length};
use super::span::{TokenClass, push_span};
use crate::util::html::push_text;

const COMMANDS: [&str; 4] = ["curl", "printf", "cat", "export"];
/// The end of a line that continues on the next.
const CONTINUATION: &str = " \\";
/// The theme hangs this in the margin, so that the backslash never wraps onto a line of its own.
const CONTINUATION_HTML: &str = "<span class=\"end\"> \\</span>";

/// Appends `code` as highlighted HTML.
pub fn push(out: &mut String, mut code: &str) {
    let mut at_word_start = true;
    while let Some(first) = code.chars().next() {
        let is_comment = first == '#' && at_word_start;
        let length = if is_comment {
            line_length(code)
        } else {
            token_length(code, first)
        };
        let (token, rest) = code.split_at(length);

        match first {
            _ if is_comment => push_span(out, TokenClass::Comment, token),
            '\'' if token.starts_with("'{") || token.starts_with("'[") => {
                push_quoted_json(out, token)
            }
            '\'' | '"' => push_span(out, TokenClass::String, token),
            '-' => push_span(out, TokenClass::Key, token),
            _ if token == CONTINUATION => out.push_str(CONTINUATION_HTML),
            _ if COMMANDS.contains(&token) => push_span(out, TokenClass::Keyword, token),
            _ => push_text(out, token),
        }

        at_word_start = first.is_whitespace();
        code = rest;
    }
}

/// Returns the length of the token that `code` starts with. `first` is the first character of `code`.
fn token_length(code: &str, first: char) -> usize {
    match first {
        // Nothing can be escaped inside single quotes.
        '\'' => match code[1..].find('\'') {
            Some(content_length) => content_length + "''".len(),
            None => code.len(),
        },
        '"' => string_length(code.as_bytes()),
        // A backslash goes with the character that it escapes.
        '\\' => code.chars().take(2).map(char::len_utf8).sum(),
        ' ' if code.starts_with(" \\\n") => CONTINUATION.len(),
        ' ' | '\n' => 1,
        _ => code.find([' ', '\n', '\'', '"']).unwrap_or(code.len()),
    }
}

/// Appends a single-quoted string that holds JSON. Its closing quote may be missing.
fn push_quoted_json(out: &mut String, token: &str) {
    out.push('\'');
    let opened = &token[1..];
    match opened.strip_suffix('\'') {
        Some(json) => {
            push_code(out, json, &JSON);
            out.push('\'');
        }
        None => push_code(out, opened, &JSON),
    }
}
