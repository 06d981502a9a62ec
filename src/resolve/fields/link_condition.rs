//! Puts into words when a link applies that is written in a choice or under a condition.
//!
//! ```json
//! {"if": {"properties": {"state": {"const": "open"}}}, "then": {"links": [{"rel": "close"}]}}
//! ```
//!
//! Here the sentence is "This link applies if `state` is `"open"`".
//!
//! The way to the link is followed down from the resource's public schema, so that a condition
//! is worded without its private parts. A condition that is not found that way is only admitted to.

use super::choices::authored_title;
use super::clauses::{ClauseRole, ClauseWriter, has_assertions};
use crate::labels::Phrase;
use crate::resolve::context::Context;
use crate::schema::{Link, Logic, SchemaGraph, SchemaId};
use crate::util::text::{capitalize, code_span};

/// Returns the sentence that says when `link` applies, or `None` if it always does.
pub fn link_condition(context: &Context, link: &Link) -> Option<String> {
    if link.branch_count == 0 {
        return None;
    }
    let graph = context.graph;
    let labels = context.labels;

    let mut conditions = Vec::new();
    let mut branches_found = 0;
    let mut field = None;
    for pair in path_to(graph, link.owner).windows(2) {
        let holder = graph.get(pair[0]);
        let inner = pair[1];
        if holder.child_subschemas().any(|child| child == inner) {
            field = Some(graph.get(inner).place.name);
            continue;
        }
        if holder.all_of().contains(&inner) || holder.target() == Some(inner) {
            continue;
        }

        branches_found += 1;
        if let Some(logic) = &holder.logic
            && let Some(mut condition) = branch_condition(context, logic, inner)
        {
            if let Some(name) = field {
                condition = labels.format(Phrase::InField, &[&condition, &code_span(name)]);
            }
            conditions.push(condition);
        }
    }

    if branches_found < link.branch_count {
        conditions.push(labels.format(Phrase::InSomeCases, &[]));
    }
    if conditions.is_empty() {
        return None;
    }
    let all = labels.list(&conditions, Phrase::And);
    Some(capitalize(&labels.format(Phrase::LinkApplies, &[&all])))
}

/// Returns the public schemas from a part of the resource down to `owner`, as far as they lead.
fn path_to(graph: SchemaGraph, owner: SchemaId) -> Vec<SchemaId> {
    let mut ancestors: Vec<_> = graph.all.ancestry(owner).collect();
    ancestors.reverse();
    let parts = graph.merge(graph.resource.as_slice()).parts;

    let mut path = Vec::new();
    for ancestor in ancestors {
        let place = graph.get(ancestor).place;
        let is_version = |id: &SchemaId| graph.get(*id).place.has_same_start(place);

        if let Some(holder) = path.last().map(|id| graph.get(*id)) {
            let mut subschemas = holder
                .in_place_subschemas()
                .chain(holder.child_subschemas());
            if let Some(version) = subschemas.find(is_version) {
                path.push(version);
                continue;
            }
        }
        // A mixin is a part of the resource, wherever it is written.
        if let Some(version) = parts.iter().map(|part| part.id).find(is_version) {
            path = vec![version];
        }
    }
    path
}

/// Words when `branch` of `logic` applies. Returns `None` for a choice that every value fits.
fn branch_condition(context: &Context, logic: &Logic, branch: SchemaId) -> Option<String> {
    let labels = context.labels;
    let clauses = ClauseWriter::new(context);

    let mut conditionals = clauses.conditional_schemas(logic).into_iter();
    if let Some(conditional) = conditionals.find(|conditional| conditional.schema == branch) {
        return Some(conditional.condition);
    }

    if logic.condition != Some(branch)
        && let Some(title) = authored_title(context, branch)
    {
        return Some(labels.format(Phrase::ToChoice, &[&code_span(title)]));
    }
    if !has_assertions(context.graph, branch) {
        return None;
    }
    let clause = clauses.about(Phrase::TheValue, branch, ClauseRole::Condition);
    Some(labels.format(Phrase::If, &[&clause]))
}
