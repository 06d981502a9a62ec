//! Collects a guide's headings and gives them their ids.
//!
//! A heading can have two ids: the slug of its words, and the anchor that GitHub gives it. Where they
//! differ, GitHub's is the heading's id and the slug is an alias, so links to both work.
//!
//! ```text
//! heading           id                alias
//! Getting started   getting-started
//! Limits & quotas   limits--quotas    limits-quotas
//! ```

use pulldown_cmark::{Event, Tag, TagEnd};
use serde::Serialize;

use super::anchors::TextAnchors;
use crate::markdown::{SpannedEvent, plain_text, plain_text_of};
use crate::util::text::slug;

/// A heading of a guide, for the navigation and the search.
#[derive(Serialize)]
pub struct GuideHeading {
    pub id: String,
    pub level: usize,
    pub title: String,
    /// The plain text from this heading to the next.
    #[serde(skip)]
    pub text: String,
    /// The slug of the title, if that is not `id`. The page has it too, because readers have links to it.
    #[serde(skip)]
    pub(super) alias: Option<String>,
}

impl GuideHeading {
    /// Returns a heading that has no text below it yet.
    pub fn new(id: String, level: usize, title: &str) -> Self {
        Self {
            id,
            level,
            title: title.to_owned(),
            text: String::new(),
            alias: None,
        }
    }
}

/// Returns the headings among `events`, whose ranges refer to `source`.
pub fn collect(
    source: &str,
    events: &[SpannedEvent],
    anchors: &mut TextAnchors,
) -> Vec<GuideHeading> {
    // All slugs are claimed first, so that GitHub's anchor for one heading never takes another's slug.
    let mut headings = Vec::new();
    for section in events.chunk_by(|_, next| !starts_heading(next)) {
        if let Some(heading) = leading_heading(source, section, anchors) {
            headings.push(heading);
        }
    }

    for heading in &mut headings {
        if let Some(github_anchor) = anchors.claim_heading_if_free(&heading.title) {
            let slug = std::mem::replace(&mut heading.id, github_anchor);
            heading.alias = Some(slug);
        }
    }
    headings
}

pub fn starts_heading((event, _): &SpannedEvent) -> bool {
    matches!(event, Event::Start(Tag::Heading { .. }))
}

/// Returns the heading that the events of `section` start with, if they start with one.
fn leading_heading(
    source: &str,
    section: &[SpannedEvent],
    anchors: &mut TextAnchors,
) -> Option<GuideHeading> {
    let Some((Event::Start(Tag::Heading { level, .. }), range)) = section.first() else {
        return None;
    };
    let heading_end = section
        .iter()
        .position(|(event, _)| matches!(event, Event::End(TagEnd::Heading(_))))?;
    let (title_events, body_events) = section.split_at(heading_end);

    let mut slug = slug(&plain_text(&source[range.clone()]));
    if slug.is_empty() {
        slug.push_str("heading");
    }

    Some(GuideHeading {
        id: anchors.claim(&slug),
        level: *level as usize,
        title: plain_text_of(title_events),
        text: plain_text_of(body_events),
        alias: None,
    })
}
