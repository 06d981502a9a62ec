//! Tells whether the old API had given notice of a removal, by a date or by calling the part a prototype.
//!
//! A part takes the date and the stability of the nearest thing that states one: itself, the fields that hold it, its
//! endpoint, its section, and last the schema of its body. So a field of a prototype endpoint is a prototype, unless
//! the field says `"stability": "production"`.

use super::change::Change;
use super::declarations::OldDeclarations;
use crate::api::Api;
use crate::config::RemovalNotice;
use crate::diagnostic::Code;
use crate::model::LifecycleStatus;
use crate::resolve::lifecycle;
use crate::schema::{SchemaGraph, SchemaId};
use crate::util::date;

const REMOVALS: [Code; 3] = [
    Code::EndpointRemoved,
    Code::FieldRemoved,
    Code::ParameterRemoved,
];

/// Returns the notices that `old` gave for what `change` removes. Any other change has none.
pub fn removal_notices(change: &Change, old: &Api) -> Vec<RemovalNotice> {
    if !REMOVALS.contains(&change.code) {
        return Vec::new();
    }

    let scopes = enclosing_lifecycles(change, old);
    let mut notices = Vec::new();
    if nearest_says(&scopes, is_deactivated) {
        notices.push(RemovalNotice::Deactivated);
    }
    if nearest_says(&scopes, is_prototype) {
        notices.push(RemovalNotice::Prototype);
    }
    notices
}

/// Returns a sentence that tells of `notice`, and of how to accept such removals.
pub fn notice_sentence(notice: RemovalNotice) -> String {
    let state = match notice {
        RemovalNotice::Deactivated => "past its `deactivate_on` date",
        RemovalNotice::Prototype => "marked as a prototype",
    };
    format!(
        "It was {state}, so `allow_removal = [\"{}\"]` would accept this",
        notice.name()
    )
}

/// Returns the lifecycles of the removed part and of all that holds it, the nearest first. A part has one for each of
/// its declarations.
fn enclosing_lifecycles(change: &Change, old: &Api) -> Vec<Vec<LifecycleStatus>> {
    let Some((section, endpoint)) = change.old else {
        return Vec::new();
    };
    let Some(declarations) = OldDeclarations::of(change, old) else {
        return Vec::new();
    };

    let mut scopes = Vec::new();
    for schemas in declarations.steps.iter().rev() {
        scopes.push(lifecycles(declarations.graph, schemas));
    }
    scopes.push(vec![endpoint.lifecycle.clone()]);
    scopes.push(vec![section.lifecycle.clone()]);
    scopes.push(lifecycles(declarations.graph, &declarations.body));
    scopes
}

fn lifecycles(graph: SchemaGraph, schemas: &[SchemaId]) -> Vec<LifecycleStatus> {
    schemas
        .iter()
        .map(|id| lifecycle(&graph.merge(&[*id]).marks()))
        .collect()
}

/// Asks `question` of each scope in turn, until one answers. That scope says yes only if all its declarations do.
fn nearest_says(
    scopes: &[Vec<LifecycleStatus>],
    question: fn(&LifecycleStatus) -> Option<bool>,
) -> bool {
    for declarations in scopes {
        let answers: Vec<_> = declarations.iter().map(question).collect();
        if answers.iter().any(Option::is_some) {
            return answers.iter().all(|answer| *answer == Some(true));
        }
    }
    false
}

fn is_deactivated(lifecycle: &LifecycleStatus) -> Option<bool> {
    Some(date::has_come(lifecycle.deactivate_on.as_ref()?))
}

fn is_prototype(lifecycle: &LifecycleStatus) -> Option<bool> {
    let stability = lifecycle.stability.as_ref()?;
    Some(stability.eq_ignore_ascii_case("prototype"))
}
