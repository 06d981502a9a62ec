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

/// Every change to every endpoint, the worst first.
pub fn changes<'a>(old: &'a Api, new: &'a Api) -> Vec<Change<'a>> {
    let (comparer, counterparts) = (Comparer::new(old, new), Counterparts::among(&new.site));
    let (mut changes, mut matched) = (Vec::new(), FxHashSet::default());
    for before in old.site.endpoints() {
        // Of links that share a method and a path, it is the one that has changed least.
        let compare =
            |after: Placed<'a>| (&after.1.id, endpoint::changes(&comparer, [&old.site, &new.site], before, after));
        let distance = |(id, found): &(&String, Vec<Change>)| {
            (found.iter().filter(|change| change.level != Level::Info).count(), found.len(), matched.contains(id))
        };
        match counterparts.of(before.1).into_iter().map(compare).min_by_key(distance) {
            Some((id, found)) => {
                matched.insert(id);
                changes.extend(found);
            }
            None => changes.push(of_a_whole_endpoint(Some(before), None)),
        }
    }
    let added = new.site.endpoints().filter(|(_, endpoint)| !matched.contains(&endpoint.id));
    changes.extend(added.map(|after| of_a_whole_endpoint(None, Some(after))));
    changes.sort_by_key(|change| change.level);
    changes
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
