//! One name or value in a tag.

use serde_json::Value;

use super::Mistake;

/// Signs that a name cannot hold outside brackets.
const NOT_IN_A_NAME: &str = "!\"#%&'()*+,./;<=>@[\\]^`{|}~";

pub struct Word<'t> {
    pub written: &'t str,
    /// Where its tag starts.
    pub at: usize,
    pub meaning: Meaning,
}

pub enum Meaning {
    Literal(Value),
    Path(Path),
}

#[derive(Default)]
pub struct Path {
    /// It starts with `@`.
    pub is_variable: bool,
    /// It starts with `this`, `.` or `..`, and so names no helper and no block's parameter.
    pub is_scoped: bool,
    pub up: usize,
    pub steps: Vec<String>,
}

impl<'t> Word<'t> {
    /// The word that `text` starts with, in the tag that starts `at`.
    pub fn starting(text: &'t str, at: usize) -> Result<Option<Self>, Mistake> {
        let word = |length: usize, meaning| {
            Ok(Some(Self {
                written: &text[..length],
                at,
                meaning,
            }))
        };
        if let Some(quote) = text
            .chars()
            .next()
            .filter(|quote| matches!(quote, '"' | '\''))
        {
            let unclosed = || {
                Mistake::new(
                    at,
                    "a text in this tag never ends",
                    format!("close it with {quote}"),
                )
            };
            let (content, rest) = enclosed(&text[1..], quote).ok_or_else(unclosed)?;
            return word(text.len() - rest.len(), Meaning::Literal(content.into()));
        }
        if let Some((length, value)) = json(text) {
            return word(length, Meaning::Literal(value));
        }
        let Some((path, rest)) = path(text, at)? else {
            return Ok(None);
        };
        let length = text.len() - rest.len();
        word(
            length,
            plain_literal(&text[..length]).map_or(Meaning::Path(path), Meaning::Literal),
        )
    }

    /// As the name of a partial, a helper, a key or a parameter.
    pub fn name(&self) -> String {
        match &self.meaning {
            Meaning::Literal(Value::String(text)) => text.clone(),
            _ => self.written.replace(['[', ']'], ""),
        }
    }
}

/// What stands before the first `end` without a backslash, and what follows that.
fn enclosed(text: &str, end: char) -> Option<(String, &str)> {
    let mut ends = text.match_indices(end).map(|(at, _)| at);
    let at = ends.find(|at| !text[..*at].ends_with('\\'))?;
    Some((
        text[..at].replace(&format!("\\{end}"), &end.to_string()),
        &text[at + 1..],
    ))
}

/// A list or an object as JSON. `[0]` is a name in brackets.
fn json(text: &str) -> Option<(usize, Value)> {
    let mut values =
        serde_json::Deserializer::from_str(Some(text).filter(|text| text.starts_with(['[', '{']))?)
            .into_iter();
    let value: Value = values.next()?.ok()?;
    let length = values.byte_offset();
    text[..length]
        .contains([',', '"'])
        .then_some((length, value))
}

fn plain_literal(written: &str) -> Option<Value> {
    let is_a_number = written
        .bytes()
        .all(|byte| matches!(byte, b'0'..=b'9' | b'-' | b'.'));
    match written {
        "undefined" => Some(Value::Null),
        "true" | "false" | "null" => written.parse().ok(),
        // JSON has no leading zeros.
        _ if is_a_number => written
            .parse()
            .ok()
            .or_else(|| written.parse::<i64>().ok().map(Value::from)),
        _ => None,
    }
}

/// The path that `text` starts with, and the rest.
fn path(text: &str, at: usize) -> Result<Option<(Path, &str)>, Mistake> {
    let mut path = Path {
        is_variable: text.starts_with('@'),
        ..Path::default()
    };
    let mut rest = &text[usize::from(path.is_variable)..];
    loop {
        if let Some(inside) = rest.strip_prefix('[') {
            let unclosed = || {
                Mistake::new(
                    at,
                    "a name in this tag has `[` and no `]`",
                    "close the bracket",
                )
            };
            let step;
            (step, rest) = enclosed(inside, ']').ok_or_else(unclosed)?;
            path.steps.push(step.replace(r"\\", r"\"));
        } else {
            let step;
            (step, rest) = rest.split_at(step_length(rest));
            match step {
                "" if rest.len() == text.len() => return Ok(None),
                "" => {
                    return Err(Mistake::new(
                        at,
                        "a path in this tag lacks its last name",
                        "write it as in `a.b`",
                    ));
                }
                ".." | "." | "this" if !path.steps.is_empty() => {
                    return Err(Mistake::new(
                        at,
                        format!("`{step}` may only start a path"),
                        "write it as in `../a.b`",
                    ));
                }
                ".." | "." | "this" => {
                    (path.is_scoped, path.up) = (true, path.up + usize::from(step == ".."))
                }
                _ => path.steps.push(step.to_owned()),
            }
        }
        match rest.strip_prefix(['.', '/']) {
            Some(next) => rest = next,
            None => return Ok(Some((path, rest))),
        }
    }
}

fn step_length(text: &str) -> usize {
    match text.as_bytes() {
        [b'.', b'.', ..] => 2,
        [b'.', ..] => 1,
        _ => text
            .find(|c: char| c.is_whitespace() || NOT_IN_A_NAME.contains(c))
            .unwrap_or(text.len()),
    }
}
