//! Guides: Markdown pages that can link to endpoints by id and embed their examples.

use std::ops::Range;

use pulldown_cmark::{CodeBlockKind, Event, Tag, TagEnd, TextMergeWithOffset};
use serde::Serialize;

use super::writer::Writer;
use crate::diagnostic::Location;
use crate::html::escape;
use crate::markdown::{parser, plain_text, summary};
use crate::model::Endpoint;
use crate::render::addresses::{Anchors, Links};
use crate::render::sources::guide_files::GuideFile;
use crate::text::{Names, humanize, slug};

/// An event, and the bytes of the file that it comes from.
type Placed<'t> = (Event<'t>, Range<usize>);

/// The id of a title that the guide's own text does not hold.
const TITLE_ID: &str = "_title";
/// Holds the place of an embedded endpoint in the HTML. It is a non-character, which no text should hold.
const MARKER: &str = "\u{fdd0}";
/// Guides are one folder down.
const ROOT: &str = "../";

/// A guide as templates see it.
#[derive(Serialize)]
pub struct Guide<'g> {
    pub title: String,
    pub page: String,
    pub summary: String,
    pub blocks: Vec<Block<'g>>,
    pub headings: Vec<Heading>,
}

/// Some HTML, then perhaps an endpoint.
#[derive(Serialize)]
pub struct Block<'g> {
    html: String,
    endpoint: Option<&'g Endpoint>,
    href: Option<String>,
}

/// A heading of a guide, for the navigation and the search.
#[derive(Serialize)]
pub struct Heading {
    pub id: String,
    pub level: usize,
    pub title: String,
    /// The words from here to the next heading.
    #[serde(skip)]
    pub text: String,
}

impl<'g> Guide<'g> {
    pub fn new(file: &GuideFile, links: &Links<'g>) -> Self {
        let text = &file.source.text;
        let events = events(file);
        let mut headings = headings(text, &events);
        let own_title = headings.iter().find(|heading| heading.level == 1).map(|heading| heading.title.clone());
        let title = file.title.clone().or_else(|| own_title.clone()).unwrap_or_else(|| humanize(&file.name));
        let summary = first(&events, |tag| matches!(tag, Tag::Paragraph)).map(|range| summary(&text[range]));
        let first_heading = first(&events, |tag| matches!(tag, Tag::Heading { .. }));

        let (mut html, embedded) = body(file, events, &headings, links);
        if own_title.is_none() {
            html.insert_str(0, &format!("<h1 id=\"{TITLE_ID}\">{}</h1>\n", escape(&title)));
            let opening = plain_text(&text[file.start..first_heading.map_or(text.len(), |range| range.start)]);
            headings.insert(0, Heading { id: TITLE_ID.to_owned(), level: 1, title: title.clone(), text: opening });
        }
        Self {
            title,
            page: file.page.clone(),
            summary: summary.unwrap_or_default(),
            blocks: blocks(&html, embedded),
            headings,
        }
    }
}

fn events(file: &GuideFile) -> Vec<Placed<'_>> {
    let events = TextMergeWithOffset::new(parser(&file.source.text[file.start..]).into_offset_iter());
    events.map(|(event, range)| (event, file.start + range.start..file.start + range.end)).collect()
}

fn first(events: &[Placed], is_wanted: fn(&Tag) -> bool) -> Option<Range<usize>> {
    events
        .iter()
        .find(|(event, _)| matches!(event, Event::Start(tag) if is_wanted(tag)))
        .map(|(_, range)| range.clone())
}

/// An endpoint whose examples stand in a guide, and its `href`.
type Embedded<'g> = (&'g Endpoint, String);

/// The guide's HTML, with a marker for each embedded endpoint.
fn body<'g>(
    file: &GuideFile,
    events: Vec<Placed>,
    headings: &[Heading],
    links: &Links<'g>,
) -> (String, Vec<Embedded<'g>>) {
    let anchors: Anchors = headings.iter().map(|heading| heading.id.as_str()).collect();
    let mut writer = Writer::new(links, ROOT, file.path.parent().unwrap_or(&file.path), Some((&file.source, &anchors)));
    let mut ids = headings.iter().map(|heading| heading.id.clone().into());
    let mut embedded = Vec::new();
    let mut events = events.into_iter();
    while let Some((event, range)) = events.next() {
        match event {
            Event::Start(Tag::Heading { level, classes, attrs, .. }) => {
                writer.take(Event::Start(Tag::Heading { level, id: ids.next(), classes, attrs }), range);
            }
            Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(info))) if info.trim() == "endpoint" => {
                events.find(|(event, _)| matches!(event, Event::End(TagEnd::CodeBlock)));
                embedded.extend(embed(file, range, links, &mut writer));
            }
            other => writer.take(other, range),
        }
    }
    let mut html = String::new();
    writer.finish(&mut html);
    (html, embedded)
}

/// Marks the place of each endpoint that the fenced `block` names.
fn embed<'g>(file: &GuideFile, block: Range<usize>, links: &Links<'g>, writer: &mut Writer) -> Vec<Embedded<'g>> {
    let text = &file.source.text;
    let lines = text[block].lines().skip(1).map(|line| line.trim_matches([' ', '>', '`', '~']));
    let mut embedded = Vec::new();
    for id in lines.filter(|id| !id.is_empty()) {
        match links.endpoint(id) {
            Ok((endpoint, href)) => {
                embedded.push((endpoint, href.to_owned()));
                writer.events.push(Event::Text(MARKER.into()));
            }
            Err(problem) => {
                let at = id.as_ptr() as usize - text.as_ptr() as usize;
                links.report(problem.at(Location::new(&file.source, (at..at + id.len()).into())));
                writer.events.push(Event::Html(format!("<p><span class=\"broken\">{}</span></p>", escape(id)).into()));
            }
        }
    }
    embedded
}

fn blocks<'g>(html: &str, embedded: Vec<Embedded<'g>>) -> Vec<Block<'g>> {
    let mut embedded = embedded.into_iter();
    let block = |html: &str| {
        let (endpoint, href) = embedded.next().unzip();
        Block { html: html.to_owned(), endpoint, href }
    };
    html.split(MARKER).map(block).collect()
}

fn headings(text: &str, events: &[Placed]) -> Vec<Heading> {
    let found = events.iter().filter_map(|(event, range)| match event {
        Event::End(TagEnd::Heading(level)) => Some((*level as usize, range)),
        _ => None,
    });
    let mut found = found.peekable();
    let (mut ids, mut headings) = (Names::default(), Vec::new());
    while let Some((level, range)) = found.next() {
        let title = plain_text(&text[range.clone()]);
        let end = found.peek().map_or(text.len(), |(_, next)| next.start).max(range.end);
        let id = ids.claim(Some(slug(&title).as_str()).filter(|id| !id.is_empty()).unwrap_or("heading"), "-");
        headings.push(Heading { id, level, title, text: plain_text(&text[range.end..end]) });
    }
    headings
}
