//! Removes the secrets from text that holds fields: JSON, a form, markup or a code sample.
//!
//! JSON and forms can be parsed, so they lose only their private fields. Other text is dropped
//! whole if it names one.

use percent_encoding::percent_decode_str;
use serde_json::Value;

use super::privacy::NameMatch;
use super::secrets::Secrets;
use super::{data, url};
use crate::util;

/// Returns what may be shown of a string in an example, or `None` if it must be dropped.
pub fn redact_string(text: String, secrets: &Secrets) -> Option<String> {
    let looks_like_json = text.trim_start().starts_with(['{', '[']);
    if looks_like_json && let Ok(value) = serde_json::from_str(&text) {
        return redact_json(text, value, secrets);
    }

    let text = url::redact_urls(text, secrets)?;

    let may_have_fields =
        secrets.may_be_an_object() || !secrets.any_schema(|schema| schema.has_assertions());
    if !may_have_fields && !looks_like_json {
        if has_a_private_xml_tag(&text, secrets) {
            return None;
        }
        return Some(text);
    }

    if looks_like_a_form(&text) {
        return Some(redact_form(&text, secrets));
    }

    let looks_structured = looks_like_json || text.contains(['<', '\n', ':', '=']);
    if looks_structured
        && names_a_secret(&text, secrets, |word| secrets.names_a_private_field(word))
    {
        return None;
    }
    Some(text)
}

/// Whether an XML tag in the plain string `text` names a private field. The words between the tags
/// are prose, like those of any other string.
fn has_a_private_xml_tag(text: &str, secrets: &Secrets) -> bool {
    let tags = xml_start_tags(text);
    // The list of allowed values would be false without this one.
    if tags.is_empty() || secrets.lists_publicly(&Value::from(text)) {
        return false;
    }

    let secrets = secrets.of_embedded_text();
    names_a_secret(&tags, &secrets, |word| secrets.names_a_private_field(word))
}

/// Returns the start tags in `text`, one after the other. An address in angle brackets is no tag.
fn xml_start_tags(text: &str) -> String {
    let mut tags = String::new();
    for piece in text.split('<').skip(1) {
        let Some((tag, _)) = piece.rsplit_once('>') else {
            continue;
        };
        let name = tag.split(char::is_whitespace).next().unwrap_or(tag);
        let name = name.trim_end_matches('/');
        if !name.is_empty() && !name.contains(['/', '@']) {
            tags += &format!("<{tag}>");
        }
    }
    tags
}

/// Returns what may be shown of a code sample, or `None` if it must be dropped. Code can name a
/// field at any depth, and in camel case.
pub fn redact_code(mut code: String, secrets: &Secrets) -> Option<String> {
    if let Ok(value) = serde_json::from_str(&code) {
        code = redact_json(code, value, secrets)?;
    }

    let is_secret = |word: &str| {
        secrets.names_a_private_field(word)
            || secrets.is_reached_from(secrets.privacy.names.sources_of_value(word))
    };
    let is_secret_in_any_style = |word: &str| is_secret(word) || is_secret(&snake_case(word));
    if names_a_secret(&code, secrets, is_secret_in_any_style) {
        return None;
    }
    Some(code)
}

/// Whether a word of `text` passes `is_secret`, or is what XML calls a private field. That word is
/// recorded, because the whole text goes for its sake.
fn names_a_secret(text: &str, secrets: &Secrets, is_secret: impl Fn(&str) -> bool) -> bool {
    let privacy = secrets.privacy;
    let may_hold_xml = text.contains('<');
    let xml_names = if may_hold_xml {
        secrets.private_xml_names()
    } else {
        Vec::new()
    };
    let is_private_xml_name = |word: &str| {
        xml_names.contains(&word)
            || secrets.is_reached_from(privacy.names.sources_of_xml_name(word))
    };

    // An XML name can have a dot in it.
    let dotted = text.split(|c: char| !c.is_alphanumeric() && !"_-.".contains(c));
    for word in words(text).chain(dotted.filter(|run| run.contains('.'))) {
        if is_secret(word) || (may_hold_xml && is_private_xml_name(word)) {
            privacy.record(NameMatch::Removed(word.to_owned()));
            return true;
        }
    }
    false
}

fn snake_case(word: &str) -> String {
    util::text::split_words(word).join("_")
}

/// Returns the runs of characters in `text` that could be names. A run with hyphens is returned
/// both whole and in parts.
pub fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_' && c != '-')
        .flat_map(|run| std::iter::once(run).chain(run.split('-')))
        .filter(|word| !word.is_empty())
}

/// Redacts `text`, which parses as `value`. The author's layout stays if nothing is removed.
fn redact_json(text: String, value: Value, secrets: &Secrets) -> Option<String> {
    let public = data::redact_value(value.clone(), secrets)?;
    if public == value {
        Some(text)
    } else if text.trim().contains('\n') {
        Some(format!("{public:#}"))
    } else {
        Some(public.to_string())
    }
}

fn looks_like_a_form(text: &str) -> bool {
    !text.trim().contains(['\n', '<', '"']) && text.split('&').all(|pair| pair.contains('='))
}

fn redact_form(text: &str, secrets: &Secrets) -> String {
    let mut public_pairs = Vec::new();
    for pair in text.split('&') {
        let (key, value) = pair.split_once('=').unwrap_or((pair, ""));
        if !is_private_pair(key, Some(value), secrets) {
            public_pairs.push(pair);
        }
    }
    public_pairs.join("&")
}

/// Whether a pair of a form or a query, such as `box[size]=3`, names a private field or value.
/// `value` is `None` where it is not known.
pub fn is_private_pair(key: &str, value: Option<&str>, secrets: &Secrets) -> bool {
    let key = form_decode(key);
    let path = key.split(['[', ']', '.']).filter(|step| !step.is_empty());
    let Some(field_secrets) = follow_path(path, secrets) else {
        return true;
    };
    if secrets.names_a_private_field(&key) {
        return true;
    }

    let Some(value) = value else {
        return false;
    };
    let value = form_decode(value);
    if lists_a_private_value(&value, &field_secrets) {
        return true;
    }

    // The value may be a list of field names, as in `sort=name,-cost`.
    value
        .split(',')
        .any(|item| secrets.names_a_private_field(item.trim_start_matches('-')))
}

/// Whether the comma-separated `list` has a private value of a field, or of the field's items.
fn lists_a_private_value(list: &str, field_secrets: &Secrets) -> bool {
    let item_secrets = field_secrets.list_item();
    field_secrets
        .private_values()
        .iter()
        .chain(item_secrets.private_values())
        .map(util::value::unquoted)
        .any(|private| list.split(',').any(|item| item == private))
}

pub fn form_decode(text: &str) -> String {
    percent_decode_str(&text.replace('+', " "))
        .decode_utf8_lossy()
        .into_owned()
}

/// Returns the secrets of the value that `path` leads to, or `None` if a step names a private
/// property.
pub fn follow_path<'s, 'p, 'a>(
    path: impl Iterator<Item = &'s str>,
    start: &Secrets<'p, 'a>,
) -> Option<Secrets<'p, 'a>> {
    let mut secrets = start.clone();
    for step in path {
        secrets = follow_step(step, &secrets)?;
    }
    Some(secrets)
}

fn follow_step<'p, 'a>(step: &str, secrets: &Secrets<'p, 'a>) -> Option<Secrets<'p, 'a>> {
    let is_array = secrets.may_be_an_array();
    if is_array && let Ok(position) = step.parse() {
        return Some(secrets.item(position));
    }
    if secrets.is_private_property(step) {
        return None;
    }
    if !is_array {
        return Some(secrets.property(step));
    }

    // A path can leave out the position, as in `items[][name]`.
    if secrets.list_item().is_private_property(step) {
        return None;
    }
    Some(secrets.list_item().property(step))
}
