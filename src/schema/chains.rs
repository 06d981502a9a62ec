//! Chains of `$ref` and `allOf` that never end, or are longer than a merge follows.

use super::{SchemaId, Schemas};
use crate::diagnostic::{Code, Diagnostic, Location};
use crate::limits;

#[derive(Clone, Copy, PartialEq)]
enum Length {
    Unknown,
    /// On the path that is being measured.
    Open,
    Known(usize),
}

pub fn circular(location: Location) -> Diagnostic {
    Diagnostic::warning(
        Code::CircularRef,
        "this reference leads back to itself without describing anything",
    )
    .at(location)
    .help("recursion must pass through a property or an item")
}

pub fn check(schemas: &Schemas, diagnostics: &mut Vec<Diagnostic>) {
    let merged = |id: SchemaId| {
        schemas[id]
            .target()
            .into_iter()
            .chain(schemas[id].all_of().iter().copied())
    };
    let location = |id: SchemaId| {
        schemas[id]
            .place
            .get("$ref")
            .unwrap_or(schemas[id].place)
            .location()
    };
    let mut lengths = vec![Length::Unknown; schemas.count()];
    let mut path = Vec::new();
    for start in schemas.ids() {
        if lengths[start.index()] == Length::Unknown {
            lengths[start.index()] = Length::Open;
            path.push((start, merged(start), 0));
        }
        while let Some((id, rest, longest)) = path.last_mut() {
            let (id, next) = (*id, rest.next());
            match next.map(|next| (next, lengths[next.index()])) {
                Some((next, Length::Unknown)) => {
                    lengths[next.index()] = Length::Open;
                    path.push((next, merged(next), 0));
                }
                Some((_, Length::Open)) => diagnostics.push(circular(location(id))),
                Some((_, Length::Known(length))) => *longest = (length + 1).max(*longest),
                None => {
                    let length = *longest;
                    lengths[id.index()] = Length::Known(length);
                    path.pop();
                    if let Some((_, _, outer)) = path.last_mut() {
                        *outer = (length + 1).max(*outer);
                    }
                    if length == limits::REFERENCE_CHAIN + 1 {
                        let limit = limits::REFERENCE_CHAIN;
                        let message = format!(
                            "this reference chain is longer than the limit of {limit} steps"
                        );
                        let warning =
                            Diagnostic::warning(Code::LimitExceeded, message).at(location(id));
                        diagnostics.push(
                            warning.help("its end is left out: refer to the last schema directly"),
                        );
                    }
                }
            }
        }
    }
}
