//! Finds all the changes from one API to another.

use super::candidates::CandidateFinder;
use super::change::{Change, EndpointInSection, EndpointPart, Level};
use super::endpoint_pair::EndpointPair;
use super::pairing::CounterpartIndex;
use super::split_endpoint::heirs;
use super::values::Comparer;
use crate::api::Api;
use crate::diagnostic::Code;
use crate::model::Site;

/// Returns every change to every endpoint, the worst first.
pub fn changes<'a>(old: &'a Api, new: &'a Api) -> Vec<Change<'a>> {
    let mut matcher = EndpointMatcher {
        comparer: Comparer::new(old, new),
        counterparts: CounterpartIndex::among(&new.site),
        old_site: &old.site,
        new_site: &new.site,
        finder: CandidateFinder::default(),
    };

    let mut changes = Vec::new();
    for old_endpoint in old.site.endpoints() {
        match matcher.least_changed_counterpart(old_endpoint) {
            Some(counterpart) => {
                matcher.finder.matched_ids.insert(counterpart.id);
                changes.extend(counterpart.changes);
            }
            None => changes.push(endpoint_removed(old_endpoint)),
        }
    }
    for (section, endpoint) in new.site.endpoints() {
        if !matcher.finder.matched_ids.contains(endpoint.id.as_str()) {
            changes.push(endpoint_added((section, endpoint)));
        }
    }

    changes.sort_by_key(|change| change.level);
    changes
}

/// Finds the counterpart of each old endpoint in the new API.
struct EndpointMatcher<'a> {
    comparer: Comparer<'a>,
    counterparts: CounterpartIndex<'a>,
    old_site: &'a Site,
    new_site: &'a Site,
    finder: CandidateFinder<'a>,
}

/// A new endpoint that has been compared with an old one.
struct ComparedEndpoint<'a> {
    id: &'a str,
    /// Whether it has the section and the URI of the old one.
    is_in_the_same_place: bool,
    changes: Vec<Change<'a>>,
}

impl<'a> EndpointMatcher<'a> {
    /// Several links may share a method and a path. This returns one that is unchanged, or else the one that
    /// differs least from `old`. Those in the place of `old` come first, because a link from another resource, such as
    /// `/books?author={id}`, often documents less and so seems to differ less.
    fn least_changed_counterpart(
        &mut self,
        old: EndpointInSection<'a>,
    ) -> Option<ComparedEndpoint<'a>> {
        let (old_section, old_endpoint) = old;
        let group = self.counterparts.group_of(old_endpoint)?;
        let candidates = self.finder.candidates(&self.comparer.schemas, group, old);
        let matched_ids = &self.finder.matched_ids;

        let mut compared = Vec::new();
        for (section, endpoint) in candidates.iter().copied() {
            let pair = EndpointPair::new(&self.comparer, old, (section, endpoint));
            let candidate = ComparedEndpoint {
                id: &endpoint.id,
                is_in_the_same_place: section.id == old_section.id
                    && endpoint.uri == old_endpoint.uri,
                changes: pair.compare(self.old_site, self.new_site),
            };
            if candidate.changes.is_empty() && !matched_ids.contains(candidate.id) {
                return Some(candidate);
            }
            compared.push(candidate);
        }

        let mut closest = compared.into_iter().min_by_key(|candidate| {
            let changes = candidate.changes.iter();
            let harmful_count = changes.filter(|change| change.level != Level::Info).count();
            let is_taken = matched_ids.contains(candidate.id);
            let is_elsewhere = !candidate.is_in_the_same_place;
            (
                is_elsewhere,
                harmful_count,
                candidate.changes.len(),
                is_taken,
            )
        })?;

        if candidates.len() > 1
            && closest.changes.iter().any(is_harm_to_the_body)
            && let Some(ids) = heirs(&self.comparer, old, &candidates)
        {
            closest
                .changes
                .retain(|change| !is_about_the_body_schema(change));
            self.finder.matched_ids.extend(ids);
        }
        Some(closest)
    }
}

fn is_about_the_body_schema(change: &Change) -> bool {
    change.part == EndpointPart::RequestBody && change.code != Code::MediaTypeChanged
}

fn is_harm_to_the_body(change: &Change) -> bool {
    is_about_the_body_schema(change) && change.level != Level::Info
}

fn endpoint_removed(old: EndpointInSection) -> Change {
    Change {
        level: Level::Breaking,
        code: Code::EndpointRemoved,
        part: EndpointPart::Whole,
        path: Vec::new(),
        is_located_at_parent: false,
        statement: "is gone".to_owned(),
        witness: None,
        location: None,
        old: Some(old),
        new: None,
    }
}

fn endpoint_added(new: EndpointInSection) -> Change {
    let (_, endpoint) = new;
    Change {
        level: Level::Info,
        code: Code::EndpointAdded,
        part: EndpointPart::Whole,
        path: Vec::new(),
        is_located_at_parent: false,
        statement: "is new".to_owned(),
        witness: None,
        location: Some(endpoint.operation.location.clone()),
        old: None,
        new: Some(new),
    }
}
