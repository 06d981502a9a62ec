//! What has changed from one API to another, and whether it can break a client.
//!
//! `pairing` matches the endpoints, `endpoint` compares a pair, `values` compares schemas, and `report` words it.

mod bodies;
mod change;
mod edit;
mod endpoint;
mod pairing;
mod parameters;
mod report;
mod security;
mod values;

use change::Part;
pub use change::{Change, Level, Placed};
pub use edit::{Edit, edits};
pub use pairing::Counterparts;
pub use report::{Diff, DiffFormat};
use rustc_hash::FxHashSet;
use values::Comparer;

use crate::api::Api;
use crate::diagnostic::Code;

/// A hypermedia API may have a thousand links to `{id}`. One that has kept its id is compared with only so many.
const MOST_RIVALS: usize = 8;

/// Every change to every endpoint, the worst first.
pub fn changes<'a>(old: &'a Api, new: &'a Api) -> Vec<Change<'a>> {
    let (comparer, counterparts) = (Comparer::new(old, new), Counterparts::among(&new.site));
    let (mut changes, mut matched) = (Vec::new(), FxHashSet::default());
    for before in old.site.endpoints() {
        let compare =
            |after: Placed<'a>| endpoint::changes(&comparer, [&old.site, &new.site], before, after);
        match least_changed(before, &counterparts.of(before.1), &matched, compare) {
            Some((id, found)) => {
                matched.insert(id);
                changes.extend(found);
            }
            None => changes.push(of_a_whole_endpoint(Some(before), None)),
        }
    }
    let added = new
        .site
        .endpoints()
        .filter(|(_, endpoint)| !matched.contains(&endpoint.id));
    changes.extend(added.map(|after| of_a_whole_endpoint(None, Some(after))));
    changes.sort_by_key(|change| change.level);
    changes
}

/// Of links that share a method and a path, the id of the one that has changed least, and its changes.
fn least_changed<'a>(
    before: Placed<'a>,
    candidates: &[Placed<'a>],
    matched: &FxHashSet<&String>,
    compare: impl Fn(Placed<'a>) -> Vec<Change<'a>>,
) -> Option<(&'a String, Vec<Change<'a>>)> {
    let has_kept_its_id = candidates
        .first()
        .is_some_and(|(_, first)| first.id == before.1.id);
    let mut compared = Vec::new();
    for after in candidates.iter().take(if has_kept_its_id {
        MOST_RIVALS
    } else {
        usize::MAX
    }) {
        let (id, found) = (&after.1.id, compare(*after));
        if found.is_empty() && !matched.contains(id) {
            return Some((id, found));
        }
        compared.push((id, found));
    }
    compared.into_iter().min_by_key(|(id, found)| {
        (
            found
                .iter()
                .filter(|change| change.level != Level::Info)
                .count(),
            found.len(),
            matched.contains(id),
        )
    })
}

fn of_a_whole_endpoint<'a>(old: Option<Placed<'a>>, new: Option<Placed<'a>>) -> Change<'a> {
    let (level, code, statement) = match new {
        Some(_) => (Level::Info, Code::EndpointAdded, "is new"),
        None => (Level::Breaking, Code::EndpointRemoved, "is gone"),
    };
    let location = new.map(|(_, endpoint)| endpoint.operation.location.clone());
    Change {
        level,
        code,
        part: Part::Endpoint,
        path: Vec::new(),
        names_its_field: false,
        statement: statement.to_owned(),
        location,
        old,
        new,
    }
}
