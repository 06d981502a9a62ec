//! Finds all the changes from one endpoint to its counterpart.

use rustc_hash::FxHashSet;

use super::change::{Change, EndpointPart, Level};
use super::endpoint_pair::EndpointPair;
use crate::diagnostic::Code;
use crate::model::{Endpoint, Section, Site};
use crate::util::text::code_span;

impl<'a> EndpointPair<'_, 'a> {
    /// Compares every part of the two endpoints, and returns the changes, the worst first.
    pub fn compare(mut self, old_site: &Site, new_site: &Site) -> Vec<Change<'a>> {
        self.compare_servers(old_site, new_site);
        self.compare_callback_urls();
        self.compare_deprecation();
        self.compare_security(old_site, new_site);
        self.compare_fixed_headers();
        self.compare_parameters(old_site, new_site);
        self.compare_request_body();
        self.compare_responses();
        without_duplicates(self.changes)
    }

    fn compare_callback_urls(&mut self) {
        if let Some(old) = &self.old.callback
            && let Some(new) = &self.new.callback
            && old.url != new.url
        {
            let statement = format!(
                "now goes to {}, where it went to {}",
                code_span(&new.url),
                code_span(&old.url)
            );
            self.report(
                Level::Unsure,
                Code::ServerChanged,
                EndpointPart::Whole,
                statement,
            );
        }
    }

    fn compare_deprecation(&mut self) {
        let old = DeprecationState::of(self.old_section, self.old);
        let new = DeprecationState::of(self.new_section, self.new);
        if old == new {
            return;
        }

        let statement = match new {
            DeprecationState::EndsOn(date) => format!("is deprecated, and stops working on {date}"),
            DeprecationState::Deprecated if old == DeprecationState::Current => {
                "is now deprecated".to_owned()
            }
            DeprecationState::Deprecated => {
                "is deprecated, and no longer has an end date".to_owned()
            }
            DeprecationState::Current => "is no longer deprecated".to_owned(),
        };
        self.report(
            Level::Info,
            Code::DeprecationChanged,
            EndpointPart::Whole,
            statement,
        );
    }
}

/// Whether an endpoint is deprecated, and until when it works.
#[derive(PartialEq)]
enum DeprecationState<'a> {
    Current,
    /// Deprecated without an end date.
    Deprecated,
    EndsOn(&'a str),
}

impl<'a> DeprecationState<'a> {
    /// An endpoint that is not deprecated itself takes the state of its section.
    fn of(section: &'a Section, endpoint: &'a Endpoint) -> Self {
        let lifecycle = if endpoint.lifecycle.deprecated {
            &endpoint.lifecycle
        } else {
            &section.lifecycle
        };
        if !lifecycle.deprecated {
            return Self::Current;
        }

        match &lifecycle.deactivate_on {
            Some(date) => Self::EndsOn(date),
            None => Self::Deprecated,
        }
    }
}

/// Sorts `changes` by level, and keeps each only at its worst level. The same change is found from both directions, and
/// in each choice.
fn without_duplicates(mut changes: Vec<Change>) -> Vec<Change> {
    changes.sort_by_key(|change| change.level);

    let mut harmful_subjects = FxHashSet::default();
    let mut seen = FxHashSet::default();
    let mut kept = Vec::new();
    for change in changes {
        let subject = (change.part.clone(), change.path.clone(), change.code);
        if change.level != Level::Info {
            harmful_subjects.insert(subject.clone());
        } else if harmful_subjects.contains(&subject) {
            continue;
        }

        // The two directions word an added or removed field differently, though it is one change.
        let statement = match change.code {
            Code::FieldAdded | Code::FieldRemoved => None,
            _ => Some(change.statement.clone()),
        };
        if seen.insert((subject, statement)) {
            kept.push(change);
        }
    }
    kept
}
