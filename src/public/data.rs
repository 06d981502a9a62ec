//! Examples, defaults and allowed values without their secrets.

use serde_json::{Map, Value};

use super::secrets::{Secrets, When};
use super::text;
use crate::schema::{SchemaId, equal};

/// What may be shown of `value`. `None` where the value itself is a secret, or makes no sense without one.
pub fn public(value: Value, secrets: &Secrets) -> Option<Value> {
    if secrets.values().iter().any(|secret| equal(secret, &value)) {
        return None;
    }
    let secrets = &with_its_branches(&value, secrets)?;
    match value {
        Value::Object(members) => object(members, secrets).map(Value::Object),
        Value::Array(items) => Some(Value::Array(array(items, secrets))),
        Value::String(text) => text::public(text, secrets).map(Value::String),
        other => Some(other),
    }
}

/// `secrets`, knowing which branches `value` is of. Where it is of none, it counts as of all: when in doubt, hide.
/// `None` for a value that is only of a private choice.
fn with_its_branches<'p, 'a>(value: &Value, secrets: &Secrets<'p, 'a>) -> Option<Secrets<'p, 'a>> {
    let privacy = secrets.privacy;
    let mut secrets = secrets.clone();
    let mut settled = rustc_hash::FxHashSet::default();
    loop {
        let logics = secrets
            .certain()
            .filter_map(|schema| schema.logic.as_deref());
        let open: Vec<_> = logics
            .filter(|logic| logic.has_branches() && settled.insert(std::ptr::from_ref(*logic)))
            .collect();
        if open.is_empty() {
            return Some(secrets);
        }
        for logic in open {
            let fitting: Vec<SchemaId> = logic
                .branches()
                .filter(|id| privacy.fits(*id, value))
                .collect();
            let is_only_of_a_private_one = |choices: &[SchemaId]| {
                let mut fitting = choices.iter().filter(|id| fitting.contains(id)).peekable();
                fitting.peek().is_some() && fitting.all(|id| privacy.hides(*id))
            };
            if is_only_of_a_private_one(&logic.one_of) || is_only_of_a_private_one(&logic.any_of) {
                return None;
            }
            let chosen = if fitting.is_empty() {
                logic.branches().collect()
            } else {
                fitting
            };
            secrets = secrets.with(chosen, When::Chosen);
        }
    }
}

fn object(members: Map<String, Value>, secrets: &Secrets) -> Option<Map<String, Value>> {
    let is_required = |name: &str| {
        secrets.certain().any(|schema| {
            schema
                .object
                .iter()
                .any(|rules| rules.required.contains_key(name))
        })
    };
    let mut shown = Map::new();
    for (name, member) in members
        .into_iter()
        .filter(|(name, _)| !secrets.hides_name(name))
    {
        match public(member, &secrets.property(&name)) {
            Some(member) => drop(shown.insert(name, member)),
            None if is_required(&name) => return None,
            None => {}
        }
    }
    Some(shown)
}

fn array(items: Vec<Value>, secrets: &Secrets) -> Vec<Value> {
    // An author may show a list of what the schema describes one of.
    let rest = if secrets.any_schema(|schema| schema.array.is_some()) {
        secrets.item(usize::MAX)
    } else {
        secrets.clone()
    };
    let tuple_length = secrets.tuple_length();
    let mut shown = Vec::new();
    for (position, item) in items.into_iter().enumerate() {
        let in_tuple = (position < tuple_length).then(|| secrets.item(position));
        let secrets = in_tuple.as_ref().unwrap_or(&rest);
        let item = public(item, secrets).filter(|_| !secrets.is_wholly_private());
        // The positions after a private one must not move up.
        shown.extend(item.or(in_tuple.map(|_| Value::Null)));
    }
    shown
}
