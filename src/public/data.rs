//! Removes the secrets from an author's JSON value: an example, a default or an allowed value.
//!
//! A string can hold JSON, so this file and `text` call each other.

use indexmap::IndexSet;
use rustc_hash::FxHashSet;
use serde_json::{Map, Value};

use super::privacy::NameMatch;
use super::secrets::{Applicability, Secrets};
use super::text;
use crate::schema::{Logic, SchemaId};

/// Returns what may be shown of `value`, or `None` if the value itself is a secret or makes no
/// sense without one.
pub fn redact_value(value: Value, secrets: &Secrets) -> Option<Value> {
    if secrets.is_private_value(&value) {
        return None;
    }
    if !depends_on_branches(&value, secrets) {
        return redact_contents(value, secrets);
    }

    let secrets = with_chosen_branches(&value, secrets)?;
    redact_contents(value, &secrets)
}

/// Whether it matters which branches `value` satisfies. Finding that out takes a step for each
/// branch, which is too much for each of the values of a long list.
fn depends_on_branches(value: &Value, secrets: &Secrets) -> bool {
    let may_hold_fields = match value {
        Value::Object(_) | Value::Array(_) => true,
        Value::String(_) => secrets.may_be_an_object(),
        _ => false,
    };
    may_hold_fields || secrets.may_be_of_a_private_choice(value)
}

fn redact_contents(value: Value, secrets: &Secrets) -> Option<Value> {
    match value {
        Value::Object(members) => redact_object(members, secrets).map(Value::Object),
        Value::Array(items) => Some(Value::Array(redact_array(items, secrets))),
        Value::String(text) => text::redact_string(text, secrets).map(Value::String),
        other => Some(other),
    }
}

/// Returns `secrets` with the branches that `value` satisfies marked as chosen, or `None` if the
/// value satisfies only a private choice.
fn with_chosen_branches<'p, 'a>(
    value: &Value,
    secrets: &Secrets<'p, 'a>,
) -> Option<Secrets<'p, 'a>> {
    let mut secrets = secrets.clone();
    let mut visited = FxHashSet::default();

    // A chosen branch can have branches of its own, which the next round visits.
    loop {
        let mut pending = Vec::new();
        for schema in secrets.certain_schemas() {
            if let Some(logic) = schema.logic.as_deref()
                && logic.has_branches()
                && visited.insert(std::ptr::from_ref(logic))
            {
                pending.push(logic);
            }
        }
        if pending.is_empty() {
            return Some(secrets);
        }

        for logic in pending {
            let chosen = chosen_branches(value, logic, &secrets)?;
            secrets = secrets.with(chosen, Applicability::Chosen);
        }
    }
}

/// Returns the branches of `logic` that `value` counts as, or `None` if the value satisfies only
/// private choices of the `oneOf` or of the `anyOf`.
fn chosen_branches(value: &Value, logic: &Logic, secrets: &Secrets) -> Option<Vec<SchemaId>> {
    let privacy = secrets.privacy;
    let satisfied: IndexSet<SchemaId> = logic
        .branches()
        .filter(|branch| privacy.accepts(*branch, value))
        .collect();

    for choices in [&logic.one_of, &logic.any_of] {
        let mut matches = choices
            .iter()
            .filter(|id| satisfied.contains(*id))
            .peekable();
        let has_match = matches.peek().is_some();
        if has_match && matches.all(|id| privacy.is_private(*id)) {
            return None;
        }
    }

    if satisfied.is_empty() {
        // When in doubt, hide: the marks of every branch count.
        return Some(logic.branches().collect());
    }
    Some(satisfied.into_iter().collect())
}

/// Returns the public members, or `None` if the value of a required public member is a secret.
fn redact_object(members: Map<String, Value>, secrets: &Secrets) -> Option<Map<String, Value>> {
    let mut public = Map::new();
    for (name, member) in members {
        if secrets.is_private_property(&name) {
            continue;
        }
        let is_private_elsewhere = secrets.privacy.names.sources_of_field(&name).is_some();
        if is_private_elsewhere && !secrets.has_public_declaration(&name) {
            secrets.privacy.record(NameMatch::Kept(name.clone()));
        }

        if let Some(member) = redact_value(member, &secrets.property(&name)) {
            public.insert(name, member);
        } else if is_required(&name, secrets) {
            return None;
        }
    }
    Some(public)
}

fn is_required(name: &str, secrets: &Secrets) -> bool {
    secrets
        .certain_object_rules()
        .any(|rules| rules.required.contains_key(name))
}

fn redact_array(items: Vec<Value>, secrets: &Secrets) -> Vec<Value> {
    let list_item_secrets = if secrets.may_be_an_array() {
        secrets.list_item()
    } else {
        // An author may show a list where the schema describes a single item.
        secrets.clone()
    };
    let tuple_length = secrets.tuple_length();

    let mut public = Vec::new();
    for (position, item) in items.into_iter().enumerate() {
        if position < tuple_length {
            // Null keeps the place of a private item, so that the later ones do not move up.
            let item = redact_item(item, &secrets.item(position));
            public.push(item.unwrap_or(Value::Null));
        } else if let Some(item) = redact_item(item, &list_item_secrets) {
            public.push(item);
        }
    }
    public
}

fn redact_item(item: Value, secrets: &Secrets) -> Option<Value> {
    let public = redact_value(item, secrets);
    if secrets.is_wholly_private() {
        return None;
    }
    public
}
