//! Guides: Markdown pages that can link to endpoints by id and embed their examples.

use std::ops::Range;

use pulldown_cmark::{CodeBlockKind, Event, Tag, TagEnd};
use serde::Serialize;

use super::anchors::Anchors;
use super::linker::Linker;
use super::writer::Writer;
use crate::diagnostic::Location;
use crate::markdown::{self, Placed, plain_text, summary_of, words};
use crate::model::Endpoint;
use crate::render::addresses::{Links, Origin, Place};
use crate::render::sources::Labels;
use crate::render::sources::guide_files::GuideFile;
use crate::util::html::escape;
use crate::util::text::{Names, humanize, slug};

/// The id of a title that the guide's own text does not hold.
const TITLE_ID: &str = "_title";
/// The ids of the built-in templates that a heading could ask for.
const RESERVED_IDS: [&str; 4] = [TITLE_ID, "_content", "_nav", "_results"];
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
    /// No author wrote it.
    #[serde(skip)]
    pub is_made: bool,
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
    /// The id that its words alone give, where GitHub's is another. Readers have links to it.
    #[serde(skip)]
    alias: Option<String>,
}

impl Heading {
    pub fn made(id: String, level: usize, title: &str) -> Self {
        Self {
            id,
            level,
            title: title.to_owned(),
            text: String::new(),
            alias: None,
        }
    }
}

impl<'g> Guide<'g> {
    /// A page of our own making, which is shown as a guide is.
    pub fn made(title: &str, page: String, html: String, headings: Vec<Heading>) -> Self {
        let blocks = vec![Block {
            html,
            endpoint: None,
            href: None,
        }];
        Self {
            title: title.to_owned(),
            page,
            summary: String::new(),
            blocks,
            headings,
            is_made: true,
        }
    }

    pub fn new(file: &GuideFile, links: &Links<'g>, labels: &Labels) -> Self {
        let (text, page) = (&file.source.text, &file.name.page);
        let events = events(file);
        let mut ids = Names::default();
        RESERVED_IDS.iter().for_each(|id| drop(ids.claim(id, "-")));
        let mut anchors = Anchors::new(&mut ids);
        let mut headings = headings(text, &events, &mut anchors);
        let own_title = headings
            .iter()
            .find(|heading| heading.level == 1)
            .map(|heading| heading.title.clone());
        let title = file
            .title
            .clone()
            .or_else(|| own_title.clone())
            .unwrap_or_else(|| humanize(&file.name.words));
        let first_paragraph = events
            .iter()
            .find(|(event, _)| matches!(event, Event::Start(Tag::Paragraph)));
        let summary = first_paragraph
            .map(|(_, range)| summary_of(&events, range.clone()))
            .unwrap_or_default();
        let opening = words(events.iter().take_while(|event| !starts_heading(event)));

        let (events, embedded) = with_ids_and_markers(file, events, &headings, links);
        let linker = Linker {
            links,
            origin: Origin {
                page,
                guide: Some(file),
            },
            root: ROOT,
            text,
        };
        let mut html = Writer::new(linker, labels, anchors, None).html(events);
        if own_title.is_none() {
            html.insert_str(
                0,
                &format!("<h1 id=\"{TITLE_ID}\">{}</h1>\n", escape(&title)),
            );
            let heading = Heading {
                id: TITLE_ID.to_owned(),
                level: 1,
                title: title.clone(),
                text: opening,
                alias: None,
            };
            headings.insert(0, heading);
        }
        Self {
            title,
            page: page.clone(),
            summary,
            blocks: blocks(&html, embedded),
            headings,
            is_made: false,
        }
    }
}

fn events(file: &GuideFile) -> Vec<Placed<'_>> {
    let events = markdown::events(&file.source.text[file.start..]).into_iter();
    events
        .map(|(event, range)| (event, file.start + range.start..file.start + range.end))
        .collect()
}

fn starts_heading((event, _): &Placed) -> bool {
    matches!(event, Event::Start(Tag::Heading { .. }))
}

/// An endpoint whose examples stand in a guide, and its `href`.
type Embedded<'g> = (&'g Endpoint, String);

/// `events` with an id on each heading, and a marker for each embedded endpoint.
/// The writer takes an `Event::Html` outside a block as it is.
fn with_ids_and_markers<'t, 'g>(
    file: &GuideFile,
    events: Vec<Placed<'t>>,
    headings: &[Heading],
    links: &Links<'g>,
) -> (Vec<Placed<'t>>, Vec<Embedded<'g>>) {
    let (mut changed, mut embedded) = (Vec::with_capacity(events.len()), Vec::new());
    let (mut events, mut headings) = (events.into_iter(), headings.iter());
    while let Some((event, range)) = events.next() {
        let mut add = |event| changed.push((event, range.clone()));
        match event {
            Event::Start(Tag::Heading {
                level,
                classes,
                attrs,
                ..
            }) => {
                let Some(Heading { id, alias, .. }) = headings.next() else {
                    continue;
                };
                add(Event::Start(Tag::Heading {
                    level,
                    id: Some(id.clone().into()),
                    classes,
                    attrs,
                }));
                alias.iter().for_each(|alias| {
                    add(Event::Html(format!("<span id=\"{alias}\"></span>").into()))
                });
            }
            Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(info)))
                if info.trim() == "endpoint" =>
            {
                events.find(|(event, _)| matches!(event, Event::End(TagEnd::CodeBlock)));
                add(Event::Html(
                    embed(file, range.clone(), links, &mut embedded).into(),
                ));
            }
            other => add(other),
        }
    }
    (changed, embedded)
}

/// HTML that marks the place of each endpoint that the fenced `block` names.
fn embed<'g>(
    file: &GuideFile,
    block: Range<usize>,
    links: &Links<'g>,
    embedded: &mut Vec<Embedded<'g>>,
) -> String {
    let text = &file.source.text;
    let mut html = String::new();
    for id in markdown::fenced_lines(&text[block]) {
        match links.endpoint(id) {
            Ok((endpoint, href)) => {
                html += &format!("{MARKER}{}{MARKER}", embedded.len());
                embedded.push((endpoint, href.to_owned()));
            }
            Err(problem) => {
                let at = id.as_ptr() as usize - text.as_ptr() as usize;
                links.report(
                    problem,
                    Place::Known(Location::new(&file.source, (at..at + id.len()).into())),
                );
                html += &format!("<p><span class=\"broken\">{}</span></p>", escape(id));
            }
        }
    }
    html
}

/// Footnotes move to the end, so each pair of markers holds the number of its endpoint.
fn blocks<'g>(html: &str, embedded: Vec<Embedded<'g>>) -> Vec<Block<'g>> {
    let block = |parts: &[&str]| {
        let number = parts.get(1).and_then(|number| number.parse::<usize>().ok());
        let (endpoint, href) = number
            .and_then(|number| embedded.get(number).cloned())
            .unzip();
        Block {
            html: parts[0].to_owned(),
            endpoint,
            href,
        }
    };
    html.split(MARKER)
        .collect::<Vec<_>>()
        .chunks(2)
        .map(block)
        .collect()
}

/// Every heading has an id from its words. Those come first, so that GitHub's anchor for one never takes another's.
fn headings(text: &str, events: &[Placed], anchors: &mut Anchors) -> Vec<Heading> {
    let parts = events.chunk_by(|_, next| !starts_heading(next));
    let mut headings: Vec<_> = parts
        .filter_map(|part| heading(text, part, anchors))
        .collect();
    for heading in &mut headings {
        if let Some(id) = anchors.heading_if_free(&heading.title) {
            heading.alias = Some(std::mem::replace(&mut heading.id, id));
        }
    }
    headings
}

/// The heading that `part` starts with.
fn heading(text: &str, part: &[Placed], anchors: &mut Anchors) -> Option<Heading> {
    let (Event::Start(Tag::Heading { level, .. }), range) = part.first()? else {
        return None;
    };
    let end = part
        .iter()
        .position(|(event, _)| matches!(event, Event::End(TagEnd::Heading(_))))?;
    let id = anchors.claim(
        Some(slug(&plain_text(&text[range.clone()])))
            .filter(|id| !id.is_empty())
            .as_deref()
            .unwrap_or("heading"),
    );
    Some(Heading {
        id,
        level: *level as usize,
        title: words(&part[..end]),
        text: words(&part[end..]),
        alias: None,
    })
}
