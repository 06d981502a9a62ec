//! Makes the note that lists the keywords that were not read.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use super::survey::{FileOffset, KeywordSurvey};
use super::{all_links, all_responses};
use crate::config::EndpointOptions;
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::load::Member;
use crate::schema::form::marks::is_privacy_mark;
use crate::schema::form::place::Dialect;
use crate::schema::read::vocabulary::RESPONSE_KEYWORDS;
use crate::schema::{Schemas, SourcePlace};
use crate::util::text::shorten;

/// The most keywords that the note names, for each of schemas, links and responses.
const MAX_LISTED: usize = 40;
/// A longer keyword is shortened.
const MAX_KEYWORD_LENGTH: usize = 60;

const HELP: &str = "to show one, name it under `endpoint_options`: a link's in `attributes`, \
    a field's in `attribute_parameters`";

/// Returns the note, unless every keyword is read. `schemas` must be the public ones, because the
/// name of a keyword can be a secret too.
pub fn unread_keywords(schemas: &Schemas, options: &EndpointOptions) -> Option<Diagnostic> {
    let survey = KeywordSurvey::new(schemas, options);

    let mut in_schemas = KeywordTally::default();
    for id in survey.evident_schemas() {
        in_schemas.add(schemas[id].place, survey.unread_in_schema(id));
    }
    let mut in_links = KeywordTally::default();
    let mut in_operations = KeywordTally::default();
    for link in all_links(schemas) {
        let unread = survey.unread_in_link(link);
        match link.place.dialect {
            Dialect::HyperSchema => in_links.add(link.place, unread),
            Dialect::OpenApi => in_operations.add(link.place, unread.filter(is_extension)),
        }
    }
    let mut in_responses = KeywordTally::default();
    for (response, _) in all_responses(schemas) {
        let members = response.place.node.members().iter();
        let unread = members.filter(|member| !is_read_in_response(&member.key));
        match response.place.dialect {
            Dialect::HyperSchema => in_responses.add(response.place, unread),
            Dialect::OpenApi => in_responses.add(response.place, unread.filter(is_extension)),
        }
    }

    let tallies = [
        ("schemas", in_schemas),
        ("links", in_links),
        ("operations", in_operations),
        ("responses", in_responses),
    ];
    let lists: Vec<_> = tallies
        .iter()
        .filter(|(_, tally)| !tally.uses.is_empty())
        .map(|(kind, tally)| format!("in {kind}, {}", tally.list()))
        .collect();
    if lists.is_empty() {
        return None;
    }

    let message = format!("these keywords are not read: {}", lists.join("; "));
    Some(Diagnostic::new(Severity::Note, Code::UnreadKeywords, message).help(HELP))
}

/// Any other field of OpenAPI is either read, or has a warning of its own.
fn is_extension(member: &&Member) -> bool {
    member.key.starts_with("x-")
}

fn is_read_in_response(key: &str) -> bool {
    RESPONSE_KEYWORDS.contains(&key) || is_privacy_mark(key)
}

/// Whether `key` holds a comment, which is not meant to be read.
fn is_comment(key: &str) -> bool {
    key.starts_with("//") || matches!(key.trim_start_matches(['$', '_']), "comment" | "comments")
}

/// Counts how often each keyword is written.
#[derive(Default)]
struct KeywordTally<'a> {
    /// Where each keyword is written, so that a copy of a schema counts once.
    uses: BTreeMap<&'a str, BTreeSet<FileOffset<'a>>>,
}

impl<'a> KeywordTally<'a> {
    fn add(&mut self, holder: SourcePlace<'a>, members: impl Iterator<Item = &'a Member>) {
        for member in members {
            if !is_comment(&member.key) {
                let offset = (holder.file(), member.key_span.start);
                self.uses.entry(&member.key).or_default().insert(offset);
            }
        }
    }

    /// Lists the keywords with their counts, the most frequent first.
    fn list(&self) -> String {
        let mut counts: Vec<_> = self
            .uses
            .iter()
            .map(|(key, offsets)| (key, offsets.len()))
            .collect();
        counts.sort_by_key(|(_, count)| Reverse(*count));

        let mut entries: Vec<_> = counts
            .iter()
            .take(MAX_LISTED)
            .map(|(key, count)| format!("`{}` ({count})", shorten(key, MAX_KEYWORD_LENGTH)))
            .collect();
        if counts.len() > MAX_LISTED {
            entries.push(format!("and {} more", counts.len() - MAX_LISTED));
        }
        entries.join(", ")
    }
}
