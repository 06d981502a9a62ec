//! Highlights a raw HTTP message: the first word, the names of the headers, and a JSON body.

use super::lexer::push_json;
use super::span::{TokenClass, push_span};
use crate::util::html::push_text;

/// Appends `message` as highlighted HTML.
pub fn push(out: &mut String, message: &str) {
    let body_start = match message.find("\n\n") {
        Some(head_length) => head_length + "\n\n".len(),
        None => message.len(),
    };
    let (head, body) = message.split_at(body_start);

    let mut lines = head.split_inclusive('\n');
    if let Some(start_line) = lines.next() {
        push_line(out, start_line, ' ', TokenClass::Keyword);
    }
    for header in lines {
        push_line(out, header, ':', TokenClass::Key);
    }

    push_json(out, body);
}

/// Appends `line`, and colours what stands before the first `separator`.
fn push_line(out: &mut String, line: &str, separator: char, class: TokenClass) {
    let (name, rest) = line.split_at(line.find(separator).unwrap_or(0));
    if !name.is_empty() {
        push_span(out, class, name);
    }
    push_text(out, rest);
}
