//! Colours for the few languages that we write ourselves. A general highlighter would take longer than the whole build.

use crate::html::push_text;

const KEYWORDS: [&str; 7] = ["const", "await", "new", "import", "from", "curl", "printf"];
const CONSTANTS: [&str; 6] = ["true", "false", "null", "True", "False", "None"];

fn span(out: &mut String, class: char, text: &str) {
    out.push_str("<span class=\"");
    out.push(class);
    out.push_str("\">");
    push_text(out, text);
    out.push_str("</span>");
}

/// Appends `code` as HTML with the classes `k` (key), `s` (string), `n` (number or constant) and `w` (keyword).
pub fn push(out: &mut String, code: &str, language: &str) {
    match language {
        "curl" | "sh" | "bash" | "shell" => shell(out, code),
        "http" => http(out, code),
        "javascript" | "js" | "python" | "py" => tokens(out, code),
        _ if language.contains("json") && looks_like_json(code) => tokens(out, code),
        _ => push_text(out, code),
    }
}

fn looks_like_json(code: &str) -> bool {
    code.starts_with(['{', '[', '"']) || CONSTANTS.contains(&code) || code.parse::<f64>().is_ok()
}

/// The length of the string literal that `text` starts with.
fn string_length(text: &[u8]) -> usize {
    let mut at = 1;
    while let Some(byte) = text.get(at).filter(|byte| **byte != b'\n') {
        at += if *byte == b'\\' && text.get(at + 1).is_some_and(u8::is_ascii) { 2 } else { 1 };
        if *byte == text[0] {
            break;
        }
    }
    at
}

fn tokens(out: &mut String, code: &str) {
    let bytes = code.as_bytes();
    let (mut plain, mut at) = (0, 0);
    while let Some(byte) = bytes.get(at) {
        let run = |test: fn(&u8) -> bool| bytes[at..].iter().take_while(|byte| test(byte)).count();
        let (length, class) = match byte {
            b'"' | b'\'' => {
                let length = string_length(&bytes[at..]);
                (length, Some(if bytes.get(at + length) == Some(&b':') { 'k' } else { 's' }))
            }
            b'0'..=b'9' | b'-' => (run(|byte| byte.is_ascii_digit() || b"+-.eE".contains(byte)), Some('n')),
            b'a'..=b'z' | b'A'..=b'Z' | b'_' => {
                let word = &code[at..at + run(|byte| byte.is_ascii_alphanumeric() || *byte == b'_')];
                (word.len(), CONSTANTS.contains(&word).then_some('n').or(KEYWORDS.contains(&word).then_some('w')))
            }
            b' ' => (run(|byte| *byte == b' '), None),
            _ => (1, None),
        };
        if let Some(class) = class {
            push_text(out, &code[plain..at]);
            span(out, class, &code[at..at + length]);
            plain = at + length;
        }
        at += length;
    }
    push_text(out, &code[plain..]);
}

fn shell(out: &mut String, mut code: &str) {
    while let Some(first) = code.chars().next() {
        let length = match first {
            '\'' => code[1..].find('\'').map_or(code.len(), |close| close + 2),
            '"' => string_length(code.as_bytes()),
            '\\' => code.char_indices().nth(2).map_or(code.len(), |(at, _)| at),
            ' ' | '\n' => 1,
            _ => code.find([' ', '\n', '\'', '"']).unwrap_or(code.len()),
        };
        let (word, rest) = code.split_at(length);
        match first {
            '\'' if word.starts_with("'{") || word.starts_with("'[") => {
                out.push('\'');
                let inner = word[1..].strip_suffix('\'');
                tokens(out, inner.unwrap_or(&word[1..]));
                out.extend(inner.map(|_| '\''));
            }
            '\'' | '"' => span(out, 's', word),
            '-' => span(out, 'k', word),
            _ if KEYWORDS.contains(&word) => span(out, 'w', word),
            _ => push_text(out, word),
        }
        code = rest;
    }
}

fn http(out: &mut String, code: &str) {
    let (head, body) = code.split_at(code.find("\n\n").map_or(code.len(), |at| at + 2));
    for (position, line) in head.split_inclusive('\n').enumerate() {
        let (name, rest) = line.split_at(line.find(if position == 0 { ' ' } else { ':' }).unwrap_or(0));
        if !name.is_empty() {
            span(out, if position == 0 { 'w' } else { 'k' }, name);
        }
        push_text(out, rest);
    }
    push(out, body, "json");
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_and_values_differ() {
        let mut out = String::new();
        push(&mut out, r#"{"a<": ["b\"", -1.5, null]}"#, "application/json");
        let expected = r#"{<span class="k">"a&lt;"</span>: [<span class="s">"b\""</span>, <span class="n">-1.5</span>, <span class="n">null</span>]}"#;
        assert_eq!(out, expected);
    }

    #[test]
    fn no_character_is_lost_or_added() {
        for code in ["curl -d '{\"a\": \"it'\\''s é\\", "\"\\é", "'", "GET\n\n{\"", "-'[", "\\"] {
            for language in ["curl", "http", "python", "json"] {
                let mut out = String::new();
                push(&mut out, code, language);
                let text: String =
                    out.split('<').map(|part| part.split_once('>').map_or(part, |(_, text)| text)).collect();
                assert_eq!(text, code, "{language}");
            }
        }
    }
}
