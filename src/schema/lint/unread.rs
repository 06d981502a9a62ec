//! The note that lists the keywords that were not read.

use std::collections::{BTreeMap, BTreeSet};

use super::survey::{Position, Survey};
use super::{all_links, all_responses};
use crate::config::EndpointOptions;
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::load::Member;
use crate::schema::{Place, Schemas, marks, spelling};
use crate::util::text::shorten;

const MOST_LISTED: usize = 40;

/// Where each keyword is written. A copy of a schema counts once.
#[derive(Default)]
struct Tally<'a>(BTreeMap<&'a str, BTreeSet<Position<'a>>>);

impl<'a> Tally<'a> {
    fn add(&mut self, holder: Place<'a>, members: impl Iterator<Item = &'a Member>) {
        let is_for_authors = |key: &str| {
            key.starts_with("//")
                || matches!(key.trim_start_matches(['$', '_']), "comment" | "comments")
        };
        for member in members.filter(|member| !is_for_authors(&member.key)) {
            self.0
                .entry(&member.key)
                .or_default()
                .insert((holder.file(), member.key_span.start));
        }
    }

    /// The most frequent first.
    fn list(&self) -> String {
        let mut counts: Vec<_> = self
            .0
            .iter()
            .map(|(key, places)| (key, places.len()))
            .collect();
        counts.sort_by_key(|(_, count)| std::cmp::Reverse(*count));
        let listed = counts
            .iter()
            .take(MOST_LISTED)
            .map(|(key, count)| format!("`{}` ({count})", shorten(key, 60)));
        let rest = (counts.len() > MOST_LISTED)
            .then(|| format!("and {} more", counts.len() - MOST_LISTED));
        listed.chain(rest).collect::<Vec<_>>().join(", ")
    }
}

/// `schemas` must be the public ones: a keyword's name can be a secret too.
pub fn unread_keywords(schemas: &Schemas, options: &EndpointOptions) -> Option<Diagnostic> {
    let survey = Survey::new(schemas, options);
    let [mut of_schemas, mut of_links, mut of_responses] = <[Tally; 3]>::default();
    survey
        .described_values()
        .for_each(|id| of_schemas.add(schemas[id].place, survey.unread(id)));
    all_links(schemas).for_each(|link| of_links.add(link.place, survey.unread_of_link(link)));
    for (response, _) in all_responses(schemas) {
        let is_unread = |member: &&Member| {
            !spelling::RESPONSE_KEYWORDS.contains(&&*member.key) && !marks::is_mark(&member.key)
        };
        of_responses.add(
            response.place,
            response.place.node.members().iter().filter(is_unread),
        );
    }
    let kinds = [
        ("schemas", of_schemas),
        ("links", of_links),
        ("responses", of_responses),
    ];
    let lists: Vec<_> = kinds
        .iter()
        .filter(|(_, tally)| !tally.0.is_empty())
        .map(|(kind, tally)| format!("in {kind}, {}", tally.list()))
        .collect();
    let note = Diagnostic::new(
        Severity::Note,
        Code::UnreadKeywords,
        format!("these keywords are not read: {}", lists.join("; ")),
    );
    (!lists.is_empty()).then(|| note.help("to show one, name it under `endpoint_options`: a link's in `attributes`, a field's in `attribute_parameters`"))
}
