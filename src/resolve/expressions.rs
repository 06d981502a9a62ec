//! Reads runtime expressions, which name a part of an earlier exchange, and puts them in words.
//!
//! ```text
//! $response.body#/owner/id     the field `owner.id` of this response
//! /pens/{$request.path.id}     `/pens/{$request.path.id}`, where `{$request.path.id}` is the parameter `id` of ...
//! ```

use serde_json::Value;

use crate::labels::{Labels, Phrase};
use crate::model::ValueSource;
use crate::schema::pointer_tokens;
use crate::util::text::{code_span, deduplicated};
use crate::util::value::unquoted;

const REQUEST: &str = "request";
const RESPONSE: &str = "response";

/// Returns what `text` names, if all of it is one expression, with or without braces.
pub fn parse_expression(text: &str) -> Option<ValueSource> {
    let text = text.trim();
    let expression = match text.strip_prefix('{') {
        Some(rest) => rest.strip_suffix('}')?,
        None => text,
    };
    if expression.contains(['{', '}']) {
        return None;
    }

    let (message, rest) = match expression.split_once('.') {
        Some(("$request", rest)) => (REQUEST, rest),
        Some(("$response", rest)) => (RESPONSE, rest),
        _ => {
            return match expression {
                "$url" => Some(source(REQUEST, "url", "")),
                "$method" => Some(source(REQUEST, "method", "")),
                "$statusCode" => Some(source(RESPONSE, "status", "")),
                _ => None,
            };
        }
    };

    if rest == "body" {
        return Some(source(message, "body", ""));
    }
    if let Some(pointer) = rest.strip_prefix("body#")
        && (pointer.is_empty() || pointer.starts_with('/'))
    {
        return Some(source(message, "body", pointer));
    }
    match rest.split_once('.')? {
        ("path", name) => Some(source(message, "path", name)),
        ("query", name) => Some(source(message, "query", name)),
        ("header", name) => Some(source(message, "header", name)),
        _ => None,
    }
}

fn source(message: &'static str, place: &'static str, key: &str) -> ValueSource {
    ValueSource {
        message,
        place,
        key: key.to_owned(),
    }
}

/// Returns words for a constant, for an expression, or for a value that has expressions inside.
pub fn describe_value(labels: &Labels, value: &Value) -> String {
    if let Some(source) = value.as_str().and_then(parse_expression) {
        return describe_source(labels, &source);
    }

    let mut meanings = Vec::new();
    add_meanings(labels, value, &mut meanings);
    let written = code_span(&unquoted(value));
    if meanings.is_empty() {
        return written;
    }
    let meanings = labels.list(&deduplicated(meanings), Phrase::And);
    labels.format(Phrase::WherePlaceholders, &[&written, &meanings])
}

/// Adds a clause to `meanings` for each expression in `value`.
fn add_meanings(labels: &Labels, value: &Value, meanings: &mut Vec<String>) {
    match value {
        Value::String(text) if text.starts_with('$') => meanings.extend(meaning(labels, text)),
        Value::String(text) => {
            for piece in text.split_inclusive('}') {
                if let Some(start) = piece.rfind('{') {
                    meanings.extend(meaning(labels, &piece[start..]));
                }
            }
        }
        Value::Array(items) => {
            for item in items {
                add_meanings(labels, item, meanings);
            }
        }
        Value::Object(members) => {
            for member in members.values() {
                add_meanings(labels, member, meanings);
            }
        }
        _ => {}
    }
}

fn meaning(labels: &Labels, expression: &str) -> Option<String> {
    let words = describe_source(labels, &parse_expression(expression)?);
    Some(labels.format(Phrase::PlaceholderIs, &[&code_span(expression), &words]))
}

fn describe_source(labels: &Labels, source: &ValueSource) -> String {
    let mut name = source.key.clone();
    let phrase = match source.place {
        "body" if name.is_empty() => Phrase::TheBody,
        "body" => {
            name = Vec::from_iter(pointer_tokens(&source.key)).join(".");
            Phrase::TheField
        }
        "header" => Phrase::TheHeader,
        "url" => Phrase::TheUrl,
        "method" => Phrase::TheMethod,
        "status" => Phrase::TheStatus,
        _ => Phrase::TheParameter,
    };
    let part = labels.format(phrase, &[&code_span(&name)]);

    match source.message {
        RESPONSE => labels.format(Phrase::OfResponse, &[&part]),
        _ => labels.format(Phrase::OfRequest, &[&part]),
    }
}
