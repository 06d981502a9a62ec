//! An example that is written as text, but holds fields: JSON, a form, or markup.

use percent_encoding::percent_decode_str;
use serde_json::Value;

use super::data;
use super::secrets::Secrets;

pub fn public(text: String, secrets: &Secrets) -> Option<String> {
    let is_json_like = text.trim_start().starts_with(['{', '[']);
    if let Some(value) = is_json_like
        .then(|| serde_json::from_str::<Value>(&text).ok())
        .flatten()
    {
        return json(text, value, secrets);
    }
    let may_have_fields = secrets.any_schema(|schema| schema.object.is_some())
        || !secrets.any_schema(|schema| schema.asserts());
    if !may_have_fields && !is_json_like {
        return Some(text);
    }
    if is_a_form(&text) {
        return Some(form(&text, secrets));
    }
    // Text that cannot be taken apart can only be withheld.
    let is_structured = is_json_like || text.contains(['<', '\n', ':', '=']);
    let gives_away = words(&text).any(|word| secrets.names_a_private_field(word));
    (!is_structured || !gives_away).then_some(text)
}

/// The same for a program, where a field may be named at any depth, and in camel case.
pub fn public_code(code: String, secrets: &Secrets) -> Option<String> {
    let code = match serde_json::from_str::<Value>(&code) {
        Ok(value) => json(code, value, secrets)?,
        Err(_) => code,
    };
    let gives_away = |word: &str| {
        secrets.names_a_private_field(word) || secrets.privacy.is_only_a_private_value(word)
    };
    let is_clean = !words(&code)
        .any(|word| gives_away(word) || gives_away(&crate::util::text::words(word).join("_")));
    is_clean.then_some(code)
}

/// The runs of characters that a name could consist of.
pub fn words(text: &str) -> impl Iterator<Item = &str> {
    let joined = text.split(|c: char| !c.is_alphanumeric() && c != '_' && c != '-');
    joined
        .flat_map(|run| std::iter::once(run).chain(run.split('-')))
        .filter(|word| !word.is_empty())
}

fn json(text: String, value: Value, secrets: &Secrets) -> Option<String> {
    let shown = data::public(value.clone(), secrets)?;
    Some(match shown == value {
        true => text,
        false if text.trim().contains('\n') => format!("{shown:#}"),
        false => shown.to_string(),
    })
}

fn is_a_form(text: &str) -> bool {
    !text.trim().contains(['\n', '<', '"']) && text.split('&').all(|pair| pair.contains('='))
}

fn form(text: &str, secrets: &Secrets) -> String {
    let is_public = |pair: &&str| {
        let (key, value) = pair.split_once('=').unwrap_or((pair, ""));
        !gives_away(key, Some(value), secrets)
    };
    text.split('&')
        .filter(is_public)
        .collect::<Vec<_>>()
        .join("&")
}

/// Whether a pair of a form or a query, such as `box[size]=3`, names a private field or value.
pub fn gives_away(key: &str, value: Option<&str>, secrets: &Secrets) -> bool {
    let decoded = |text: &str| {
        percent_decode_str(&text.replace('+', " "))
            .decode_utf8_lossy()
            .into_owned()
    };
    let key = decoded(key);
    let steps = key.split(['[', ']', '.']).filter(|step| !step.is_empty());
    let Some(inner) = follow(steps, secrets).filter(|_| !secrets.names_a_private_field(&key))
    else {
        return true;
    };
    let Some(value) = value.map(decoded) else {
        return false;
    };
    let is_secret = |secret: &Value| {
        value
            .split(',')
            .any(|item| crate::util::value::plain(secret) == item)
    };
    let is_a_list_of_names = || {
        value
            .split(',')
            .any(|item| secrets.names_a_private_field(item.trim_start_matches('-')))
    };
    let of_items = inner.item(usize::MAX);
    inner
        .values()
        .iter()
        .chain(of_items.values())
        .any(is_secret)
        || is_a_list_of_names()
}

/// The secrets of the value that `steps` lead to. `None` if one of them is private.
pub fn follow<'s, 'p, 'a>(
    mut steps: impl Iterator<Item = &'s str>,
    from: &Secrets<'p, 'a>,
) -> Option<Secrets<'p, 'a>> {
    steps.try_fold(from.clone(), |secrets, step| {
        let is_a_list = secrets.any_schema(|schema| schema.array.is_some());
        match step.parse() {
            Ok(position) if is_a_list => Some(secrets.item(position)),
            _ if secrets.hides_name(step)
                || (is_a_list && secrets.item(usize::MAX).hides_name(step)) =>
            {
                None
            }
            _ if is_a_list => Some(secrets.item(usize::MAX).property(step)),
            _ => Some(secrets.property(step)),
        }
    })
}
