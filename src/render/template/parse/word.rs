//! Reads one word of a tag: a literal such as `"text"` or `12`, or a path such as `../a.[b c]`.

use serde_json::Value;

use super::TemplateSyntaxError;

/// The characters that a name can hold only inside brackets.
const RESERVED_CHARACTERS: &str = "!\"#%&'()*+,./;<=>@[\\]^`{|}~";

/// A name or a value in a tag.
pub struct TagWord<'t> {
    /// The word as it is written.
    pub text: &'t str,
    /// Where the word's tag starts in the template's text.
    pub tag_offset: usize,
    pub kind: WordKind,
}

/// What a word stands for.
pub enum WordKind {
    Literal(Value),
    Path(WordPath),
}

/// A path as it is written, before its first segment is resolved.
#[derive(Default)]
pub struct WordPath {
    /// Whether the path starts with `@`.
    pub is_variable: bool,
    /// Whether the path starts with `this`, `.` or `..`, and so names no helper or block parameter.
    pub is_scoped: bool,
    /// The number of `../`.
    pub depth: usize,
    pub segments: Vec<String>,
}

impl<'t> TagWord<'t> {
    /// Reads the word at the start of `text`. Returns `None` if no word starts there.
    pub fn scan(text: &'t str, tag_offset: usize) -> Result<Option<Self>, TemplateSyntaxError> {
        let word = |length: usize, kind| Self {
            text: &text[..length],
            tag_offset,
            kind,
        };

        if let Some(quote @ ('"' | '\'')) = text.chars().next() {
            let Some((content, rest)) = split_at_closing(&text[1..], quote) else {
                return Err(TemplateSyntaxError::new(
                    tag_offset,
                    "a text in this tag never ends",
                    format!("close it with {quote}"),
                ));
            };
            let length = text.len() - rest.len();
            return Ok(Some(word(length, WordKind::Literal(content.into()))));
        }

        if let Some((value, length)) = scan_json(text) {
            return Ok(Some(word(length, WordKind::Literal(value))));
        }

        let Some((path, length)) = scan_path(text, tag_offset)? else {
            return Ok(None);
        };
        let kind = match unquoted_literal(&text[..length]) {
            Some(value) => WordKind::Literal(value),
            None => WordKind::Path(path),
        };
        Ok(Some(word(length, kind)))
    }

    /// Returns the word without quotes or brackets, as the name of a partial, helper, key or parameter.
    pub fn name(&self) -> String {
        match &self.kind {
            WordKind::Literal(Value::String(text)) => text.clone(),
            _ => self.text.replace(['[', ']'], ""),
        }
    }
}

/// Splits `text` at the first `closing` that has no backslash before it.
/// Returns the unescaped content before that character, and the text after it.
fn split_at_closing(text: &str, closing: char) -> Option<(String, &str)> {
    let (end, _) = text
        .match_indices(closing)
        .find(|(offset, _)| !text[..*offset].ends_with('\\'))?;

    let content = text[..end].replace(&format!("\\{closing}"), &closing.to_string());
    Some((content, &text[end + 1..]))
}

/// Reads the JSON array or object at the start of `text`, and returns it with its length in bytes.
fn scan_json(text: &str) -> Option<(Value, usize)> {
    if !text.starts_with(['[', '{']) {
        return None;
    }

    let mut values = serde_json::Deserializer::from_str(text).into_iter::<Value>();
    let Some(Ok(value)) = values.next() else {
        return None;
    };
    let length = values.byte_offset();

    // Without a comma or a string, as in `[0]`, the word is a name in brackets.
    if !text[..length].contains([',', '"']) {
        return None;
    }
    Some((value, length))
}

/// Returns the value of `word` if it is a number, a boolean, `null` or `undefined`.
fn unquoted_literal(word: &str) -> Option<Value> {
    match word {
        "null" | "undefined" => Some(Value::Null),
        "true" => Some(Value::Bool(true)),
        "false" => Some(Value::Bool(false)),
        _ => number_literal(word),
    }
}

fn number_literal(word: &str) -> Option<Value> {
    let looks_like_number = word
        .bytes()
        .all(|byte| matches!(byte, b'0'..=b'9' | b'-' | b'.'));
    if !looks_like_number {
        return None;
    }

    if let Ok(number) = word.parse::<Value>() {
        return Some(number);
    }
    // Handlebars allows leading zeros, which JSON does not.
    word.parse::<i64>().ok().map(Value::from)
}

/// Reads the path at the start of `text`, and returns it with its length in bytes.
fn scan_path(
    text: &str,
    tag_offset: usize,
) -> Result<Option<(WordPath, usize)>, TemplateSyntaxError> {
    if !text.starts_with(['@', '[']) && plain_segment_length(text) == 0 {
        return Ok(None);
    }

    let mut path = WordPath {
        is_variable: text.starts_with('@'),
        ..WordPath::default()
    };
    let mut rest = text.strip_prefix('@').unwrap_or(text);
    loop {
        rest = scan_segment(rest, &mut path, tag_offset)?;
        match rest.strip_prefix(['.', '/']) {
            Some(after_separator) => rest = after_separator,
            None => return Ok(Some((path, text.len() - rest.len()))),
        }
    }
}

/// Adds the segment at the start of `text` to `path`, and returns the text after it.
fn scan_segment<'t>(
    text: &'t str,
    path: &mut WordPath,
    tag_offset: usize,
) -> Result<&'t str, TemplateSyntaxError> {
    if let Some(inside) = text.strip_prefix('[') {
        let Some((segment, rest)) = split_at_closing(inside, ']') else {
            return Err(TemplateSyntaxError::new(
                tag_offset,
                "a name in this tag has `[` and no `]`",
                "close the bracket",
            ));
        };
        path.segments.push(segment.replace(r"\\", r"\"));
        return Ok(rest);
    }

    let (segment, rest) = text.split_at(plain_segment_length(text));
    match segment {
        "" => {
            return Err(TemplateSyntaxError::new(
                tag_offset,
                "a path in this tag lacks its last name",
                "write it as in `a.b`",
            ));
        }
        ".." | "." | "this" if !path.segments.is_empty() => {
            return Err(TemplateSyntaxError::new(
                tag_offset,
                format!("`{segment}` may only start a path"),
                "write it as in `../a.b`",
            ));
        }
        ".." => {
            path.is_scoped = true;
            path.depth += 1;
        }
        "." | "this" => path.is_scoped = true,
        _ => path.segments.push(segment.to_owned()),
    }
    Ok(rest)
}

/// Returns the length of the segment without brackets at the start of `text`.
fn plain_segment_length(text: &str) -> usize {
    match text.as_bytes() {
        [b'.', b'.', ..] => 2,
        [b'.', ..] => 1,
        _ => text
            .find(|c: char| c.is_whitespace() || RESERVED_CHARACTERS.contains(c))
            .unwrap_or(text.len()),
    }
}
