//! One pass over the languages of requests, which knows only strings, comments, numbers and some words.

use super::languages::{JSON, Language};
use super::span::{Class, span};
use crate::util::html::push_text;

const COMMANDS: [&str; 4] = ["curl", "printf", "cat", "export"];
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

/// A body may be plain text, whatever its media type says.
pub fn json(out: &mut String, code: &str) {
    let is_json = code.trim_start().starts_with(['{', '[', '"'])
        || code.starts_with("// ")
        || CONSTANTS.contains(&code)
        || code.parse::<f64>().is_ok();
    if is_json {
        tokens(out, code, &JSON)
    } else {
        push_text(out, code)
    }
}

pub fn tokens(out: &mut String, code: &str, language: &Language) {
    let (mut plain, mut at) = (0, 0);
    while at < code.len() {
        let (length, class) = token(&code[at..], language);
        if let Some(class) = class {
            push_text(out, &code[plain..at]);
            push_token(out, class, &code[at..at + length]);
            plain = at + length;
        }
        at += length;
    }
    push_text(out, &code[plain..]);
}

/// A raw string of JSON is coloured as JSON.
fn push_token(out: &mut String, class: Class, text: &str) {
    let inside =
        |quote: &'static str| Some((quote, text.strip_prefix(quote)?.strip_suffix(quote)?));
    // Where backslashes are doubled, the strings inside would seem to end early.
    let is_json = |inner: &str| {
        inner.trim_start().starts_with(['{', '['])
            && inner.contains('\n')
            && !inner.contains("\\\\\"")
    };
    if !matches!(text.as_bytes(), [b'`', ..] | [b'"', b'"', b'"', ..]) {
        return span(out, class, text);
    }
    match ["`", "\"\"\""]
        .into_iter()
        .find_map(inside)
        .filter(|(_, inner)| is_json(inner))
    {
        Some((quote, inner)) => {
            span(out, Class::String, quote);
            tokens(out, inner, &JSON);
            span(out, Class::String, quote);
        }
        None => span(out, class, text),
    }
}

/// The length and the class of the token that `code` starts with.
fn token(code: &str, language: &Language) -> (usize, Option<Class>) {
    let run = |test: fn(&u8) -> bool| 1 + code.bytes().skip(1).take_while(test).count();
    match code.as_bytes() {
        [first, ..] if is_layout(first) => (run(is_layout), None),
        [b'"' | b'\'' | b'`', ..] => {
            let length = long_string_length(code, language)
                .unwrap_or_else(|| string_length(code.as_bytes()));
            let is_key = code[length..].starts_with(':') || code[length..].starts_with(" =>");
            (
                length,
                Some(if is_key { Class::Key } else { Class::String }),
            )
        }
        [b'0'..=b'9', ..] | [b'-', b'0'..=b'9', ..] => (
            run(|byte| byte.is_ascii_digit() || b"+-.eE".contains(byte)),
            Some(Class::Number),
        ),
        // After a dot or a dollar, no word is a keyword.
        [b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'.' | b'$', ..] => {
            let word = &code[..run(|byte| byte.is_ascii_alphanumeric() || *byte == b'_')];
            (word.len(), class_of_word(word, language))
        }
        // The slashes of a bare URL start no comment, and an escaped sign starts nothing.
        [b':', b'/', b'/', ..] | [b'\\', b'/' | b'"' | b'\'', ..] => (2, None),
        [b'<', b'?', b'p', b'h', b'p', ..] => (5, Some(Class::Keyword)),
        [b'/' | b'#' | b'<', ..] => comment_length(code, language)
            .map_or((1, None), |length| (length, Some(Class::Comment))),
        _ => (code.ceil_char_boundary(1), None),
    }
}

/// Blanks and punctuation, which no language colours.
fn is_layout(byte: &u8) -> bool {
    matches!(
        byte,
        b' ' | b'\n' | b',' | b'{' | b'}' | b'[' | b']' | b'(' | b')'
    )
}

fn class_of_word(word: &str, language: &Language) -> Option<Class> {
    if CONSTANTS.contains(&word) {
        return Some(Class::Number);
    }
    language.keywords.contains(&word).then_some(Class::Keyword)
}

fn line_length(code: &str) -> usize {
    code.find('\n').unwrap_or(code.len())
}

fn comment_length(code: &str, language: &Language) -> Option<usize> {
    if language
        .line_comments
        .iter()
        .any(|start| code.starts_with(start))
    {
        return Some(line_length(code));
    }
    let (open, close) = language.block_comment?;
    let inside = code.strip_prefix(open)?;
    Some(
        inside
            .find(close)
            .map_or(code.len(), |at| open.len() + at + close.len()),
    )
}

fn long_string_length(code: &str, language: &Language) -> Option<usize> {
    let quote = language
        .long_quotes
        .iter()
        .find(|quote| code.starts_with(*quote))?
        .as_bytes();
    let (bytes, mut at) = (code.as_bytes(), quote.len());
    while at < bytes.len() && !bytes[at..].starts_with(quote) {
        at += if bytes[at] == b'\\' { 2 } else { 1 };
    }
    Some(bytes.len().min(at + quote.len()))
}

/// The length of the string literal that `text` starts with.
fn string_length(text: &[u8]) -> usize {
    let mut at = 1;
    while let Some(byte) = text.get(at).filter(|byte| **byte != b'\n') {
        at += if *byte == b'\\' && text.get(at + 1).is_some_and(u8::is_ascii) {
            2
        } else {
            1
        };
        if *byte == text[0] {
            break;
        }
    }
    at
}

pub fn shell(out: &mut String, mut code: &str) {
    let mut starts_word = true;
    while let Some(first) = code.chars().next() {
        let length = match first {
            '\'' => code[1..].find('\'').map_or(code.len(), |close| close + 2),
            '"' => string_length(code.as_bytes()),
            '\\' => code.char_indices().nth(2).map_or(code.len(), |(at, _)| at),
            ' ' if code.starts_with(" \\\n") => 2,
            ' ' | '\n' => 1,
            '#' if starts_word => line_length(code),
            _ => code.find([' ', '\n', '\'', '"']).unwrap_or(code.len()),
        };
        let (word, rest) = code.split_at(length);
        match first {
            '\'' if word.starts_with("'{") || word.starts_with("'[") => {
                out.push('\'');
                let inner = word[1..].strip_suffix('\'');
                tokens(out, inner.unwrap_or(&word[1..]), &JSON);
                out.extend(inner.map(|_| '\''));
            }
            '\'' | '"' => span(out, Class::String, word),
            '#' if starts_word => span(out, Class::Comment, word),
            // The theme hangs it in the margin, so that it never wraps onto a line of its own.
            ' ' if length == 2 => out.push_str("<span class=\"end\"> \\</span>"),
            '-' => span(out, Class::Key, word),
            _ if COMMANDS.contains(&word) => span(out, Class::Keyword, word),
            _ => push_text(out, word),
        }
        (code, starts_word) = (rest, first.is_whitespace());
    }
}

pub fn http(out: &mut String, code: &str) {
    let (head, body) = code.split_at(code.find("\n\n").map_or(code.len(), |at| at + 2));
    for (position, line) in head.split_inclusive('\n').enumerate() {
        let (name, rest) = line.split_at(
            line.find(if position == 0 { ' ' } else { ':' })
                .unwrap_or(0),
        );
        if !name.is_empty() {
            span(
                out,
                if position == 0 {
                    Class::Keyword
                } else {
                    Class::Key
                },
                name,
            );
        }
        push_text(out, rest);
    }
    json(out, body);
}
