//! Warns of chains of `$ref` and `allOf` that never end, or are longer than a merge follows.
//!
//! One depth-first search, without recursion, measures the longest chain from each schema. To meet
//! a schema that is still being measured is to find a cycle:
//!
//! ```text
//! a: {"$ref": "b"}    b: {"allOf": [{"$ref": "a"}]}
//!
//! a → b → b's member → a, so the `$ref` of b's member is reported
//! ```

use crate::diagnostic::{Code, Diagnostic, Location};
use crate::limits;
use crate::schema::{Schema, SchemaId, Schemas};

/// What is known of the longest chain from a schema.
#[derive(Clone, Copy, PartialEq)]
enum ChainLength {
    Unvisited,
    /// The schema is on the path that is being measured.
    InProgress,
    Known(usize),
}

/// A schema on the path that is being measured.
struct ChainStep<I> {
    id: SchemaId,
    /// The schemas that it brings in and that are still to be visited.
    unvisited: I,
    longest: usize,
}

pub fn check(schemas: &Schemas, diagnostics: &mut Vec<Diagnostic>) {
    let location = |id: SchemaId| schemas[id].place.location_of("$ref");
    let step_at = |id: SchemaId| ChainStep {
        id,
        unvisited: merged_schemas(&schemas[id]),
        longest: 0,
    };

    let mut lengths = vec![ChainLength::Unvisited; schemas.count()];
    let mut path = Vec::new();
    for start in schemas.ids() {
        if lengths[start.index()] != ChainLength::Unvisited {
            continue;
        }
        lengths[start.index()] = ChainLength::InProgress;
        path.push(step_at(start));

        while let Some(step) = path.last_mut() {
            if let Some(next) = step.unvisited.next() {
                match lengths[next.index()] {
                    ChainLength::Unvisited => {
                        lengths[next.index()] = ChainLength::InProgress;
                        path.push(step_at(next));
                    }
                    ChainLength::InProgress => {
                        diagnostics.push(circular_reference(location(step.id)))
                    }
                    ChainLength::Known(length) => step.longest = step.longest.max(length + 1),
                }
                continue;
            }

            let length = step.longest;
            lengths[step.id.index()] = ChainLength::Known(length);
            // Only the schema at which a chain crosses the limit is reported, not each one before
            // it.
            if length == limits::REFERENCE_CHAIN + 1 {
                diagnostics.push(chain_too_long(location(step.id)));
            }

            path.pop();
            if let Some(outer) = path.last_mut() {
                outer.longest = outer.longest.max(length + 1);
            }
        }
    }
}

/// Returns the schemas of the `$ref` and the `allOf` of `schema`.
fn merged_schemas(schema: &Schema) -> impl Iterator<Item = SchemaId> {
    let members = schema.all_of().iter().copied();
    schema.target().into_iter().chain(members)
}

pub(super) fn circular_reference(location: Location) -> Diagnostic {
    let message = "this reference leads back to itself without describing anything";
    Diagnostic::warning(Code::CircularRef, message)
        .at(location)
        .help("recursion must pass through a property or an item")
}

fn chain_too_long(location: Location) -> Diagnostic {
    let limit = limits::REFERENCE_CHAIN;
    let message = format!("this reference chain is longer than the limit of {limit} steps");
    Diagnostic::warning(Code::LimitExceeded, message)
        .at(location)
        .help("its end is left out: refer to the last schema directly")
}
