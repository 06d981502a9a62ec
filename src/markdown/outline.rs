//! Splits a description at its headings, for the navigation, the search and links to a heading.

use pulldown_cmark::{Event, Tag, TagEnd};

use super::anchor::GitHubAnchors;
use super::parse::{SpannedEvent, parse_events};
use super::plain::{plain_text, plain_text_of};

/// A description as plain text.
#[derive(Default)]
pub struct TextOutline {
    /// The text before the first heading.
    pub introduction: String,
    pub headings: Vec<OutlineHeading>,
}

/// A heading of a description.
pub struct OutlineHeading {
    /// The id that the heading has on a page where nothing else has taken it.
    pub id: String,
    /// How many headings it is under.
    pub depth: usize,
    pub title: String,
    /// The text from this heading to the next.
    pub text: String,
}

impl TextOutline {
    pub fn new(markdown: &str) -> Self {
        let mut outline = Self::default();
        if !markdown.contains(['#', '\n']) {
            outline.introduction = plain_text(markdown);
            return outline;
        }

        let mut anchors = GitHubAnchors::default();
        let mut open_levels = Vec::new();
        for part in parse_events(markdown).chunk_by(|_, next| level_of(next).is_none()) {
            let Some(level) = part.first().and_then(level_of) else {
                outline.introduction = plain_text_of(part);
                continue;
            };
            open_levels.retain(|open| *open < level);

            let title_length = part.iter().take_while(|event| !ends_heading(event)).count();
            let (title, body) = part.split_at(title_length);
            let words = words_of(title);
            outline.headings.push(OutlineHeading {
                id: anchors.next(words.trim()),
                depth: open_levels.len(),
                title: plain_text_of(title),
                text: plain_text_of(body),
            });
            open_levels.push(level);
        }
        outline
    }

    /// Returns the headings for a table of contents: the outermost ones, and if there is only one of
    /// those, also the ones directly below it.
    pub fn main_headings(&self) -> impl Iterator<Item = &OutlineHeading> {
        let outermost = self.headings.iter().filter(|heading| heading.depth == 0);
        let deepest = if outermost.count() == 1 { 1 } else { 0 };
        self.headings
            .iter()
            .filter(move |heading| heading.depth <= deepest && !heading.id.is_empty())
    }
}

/// Returns the level of the heading that an event starts.
fn level_of((event, _): &SpannedEvent) -> Option<usize> {
    match event {
        Event::Start(Tag::Heading { level, .. }) => Some(*level as usize),
        _ => None,
    }
}

fn ends_heading((event, _): &SpannedEvent) -> bool {
    matches!(event, Event::End(TagEnd::Heading(_)))
}

/// Returns the words that the id of a heading is made from.
fn words_of(title: &[SpannedEvent]) -> String {
    let mut words = String::new();
    for (event, _) in title {
        if let Event::Text(text) | Event::Code(text) = event {
            words += text;
        }
    }
    words
}
