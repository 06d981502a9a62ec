//! Whether the credentials that were enough still are.

use super::change::Level;
use crate::config::{KeyPlace, SchemeKind};
use crate::model::{Endpoint, NeededScheme, Requirement, Site};
use crate::util::text::code;

/// An endpoint's ways to authenticate, and the site that defines their schemes.
#[derive(Clone, Copy)]
pub struct Access<'a>(pub &'a Site, pub &'a Endpoint);

/// The level and the statement, if anything has changed.
pub fn change(old: Access, new: Access) -> Option<(Level, String)> {
    let level = match (old.is_enough_for(new), new.is_enough_for(old)) {
        (true, true) => return None,
        (is_enough, _) => Level::breaking_if(!is_enough),
    };
    let (was, is) = (old.in_words(), new.in_words());
    let statement = if was == is {
        format!("needs {is} in another form")
    } else {
        format!("now needs {is}, where it needed {was}")
    };
    Some((level, statement))
}

impl<'a> Access<'a> {
    /// Needing nothing is one way, with no scheme.
    fn ways(self) -> Vec<&'a [NeededScheme]> {
        let ways = self
            .1
            .operation
            .security
            .iter()
            .flatten()
            .map(|Requirement { schemes }| &schemes[..]);
        Some(ways.collect::<Vec<_>>())
            .filter(|ways| !ways.is_empty())
            .unwrap_or(vec![&[]])
    }

    fn kind(self, name: &str) -> Option<&'a SchemeKind> {
        self.0
            .security_schemes
            .iter()
            .find(|one| one.scheme.name == name)
            .map(|one| &one.scheme.kind)
    }

    /// Whether each of these ways has all that some way of `other` needs.
    fn is_enough_for(self, other: Self) -> bool {
        let is_met = |needed: &NeededScheme, way: &[NeededScheme]| {
            way.iter().any(|held| {
                // A scheme may have been renamed. Two that both APIs know are different ones.
                let may_be_it = held.name == needed.name
                    || (other.kind(&held.name).is_none() && self.kind(&needed.name).is_none());
                let is_sent_alike = self
                    .kind(&held.name)
                    .zip(other.kind(&needed.name))
                    .is_some_and(|(a, b)| are_sent_alike(a, b));
                may_be_it
                    && is_sent_alike
                    && needed
                        .scopes
                        .iter()
                        .all(|scope| held.scopes.contains(scope))
            })
        };
        self.ways().iter().all(|way| {
            other
                .ways()
                .iter()
                .any(|needs| needs.iter().all(|needed| is_met(needed, way)))
        })
    }

    fn in_words(self) -> String {
        let scheme = |needed: &NeededScheme| match &needed.scopes[..] {
            [] => code(&needed.name),
            scopes => format!("{} ({})", code(&needed.name), scopes.join(", ")),
        };
        let way = |way: &[NeededScheme]| {
            way.iter()
                .map(scheme)
                .reduce(|all, one| format!("{all} and {one}"))
        };
        self.ways()
            .into_iter()
            .map(|one| way(one).unwrap_or("no credentials".to_owned()))
            .collect::<Vec<_>>()
            .join(" or ")
    }
}

fn are_sent_alike(a: &SchemeKind, b: &SchemeKind) -> bool {
    match (a, b) {
        (
            SchemeKind::ApiKey {
                place: KeyPlace::Header,
                key,
            },
            SchemeKind::ApiKey {
                place: KeyPlace::Header,
                key: other,
            },
        ) => key.eq_ignore_ascii_case(other),
        (SchemeKind::Oauth2 { .. }, SchemeKind::Oauth2 { .. }) => true,
        _ => a == b,
    }
}
