//! Renders a guide: a Markdown page that can link to endpoints by id and embed their examples.
//!
//! A fenced block with the info string `endpoint` lists the ids of endpoints to embed. Their examples
//! are rendered by a template, so the guide's HTML is cut into blocks at those places.
//!
//! ````text
//! Create an app:
//!                     block 1: "<p>Create an app:</p>", then the endpoint app-create
//! ```endpoint
//! app-create          block 2: "<p>Done.</p>"
//! ```
//!
//! Done.
//! ````

use std::ops::Range;

use pulldown_cmark::{CodeBlockKind, Event, Tag, TagEnd};
use serde::Serialize;

use super::anchors::TextAnchors;
use super::headings::{self, GuideHeading, starts_heading};
use super::linker::TextLinker;
use super::writer::{HeadingLevels, HtmlWriter};
use crate::diagnostic::Location;
use crate::labels::Labels;
use crate::markdown::{self, SpannedEvent, plain_text_of, summary_of};
use crate::model::Endpoint;
use crate::render::addresses::{LinkLocation, LinkOrigin, LinkResolver};
use crate::render::sources::guide_files::GuideFile;
use crate::util::html::escape;
use crate::util::text::{UniqueNames, humanize};

/// The id of the `<h1>` that is added to a guide which has none.
const TITLE_ID: &str = "_title";

/// The ids of the built-in templates that a heading could otherwise take.
const RESERVED_IDS: [&str; 4] = [TITLE_ID, "_content", "_nav", "_results"];

/// Stands on both sides of an embedded endpoint's index in the HTML. It is a Unicode noncharacter,
/// which no text should hold.
const EMBED_MARKER: &str = "\u{fdd0}";

/// The relative URL from a guide to the root of the site. All guides are one folder down.
const ROOT_FROM_GUIDES: &str = "../";

/// A guide as templates see it.
#[derive(Serialize)]
pub struct Guide<'g> {
    pub title: String,
    pub page: String,
    pub summary: String,
    pub blocks: Vec<GuideBlock<'g>>,
    pub headings: Vec<GuideHeading>,
    /// Whether the build made this page, as it does the changelog, and no author wrote it.
    #[serde(skip)]
    pub is_generated: bool,
}

/// Some HTML of a guide, which may be followed by an embedded endpoint.
#[derive(Serialize)]
pub struct GuideBlock<'g> {
    html: String,
    endpoint: Option<&'g Endpoint>,
    /// The endpoint's path in the site.
    href: Option<String>,
}

impl<'g> Guide<'g> {
    /// Returns the endpoints whose examples the guide shows.
    pub fn embedded_endpoints(&self) -> impl Iterator<Item = &'g Endpoint> {
        self.blocks.iter().filter_map(|block| block.endpoint)
    }

    /// Renders the guide in `file`.
    pub fn new(file: &GuideFile, resolver: &LinkResolver<'g>, labels: &Labels) -> Self {
        let events = parse(file);
        let summary = summary(&events);
        let introduction = plain_text_of(events.iter().take_while(|event| !starts_heading(event)));

        let mut page_ids = UniqueNames::default();
        for id in RESERVED_IDS {
            page_ids.claim(id, "-");
        }
        let mut anchors = TextAnchors::new(&mut page_ids);
        let mut headings = headings::collect(&file.source.text, &events, &mut anchors);

        let mut embeds = EndpointEmbeds {
            file,
            resolver,
            endpoints: Vec::new(),
        };
        let events = add_ids_and_embeds(events, &headings, &mut embeds);
        let writer = HtmlWriter::new(
            linker(file, resolver),
            labels,
            anchors,
            HeadingLevels::AsWritten,
        );
        let mut html = writer.render(events);

        let first_h1 = headings.iter().find(|heading| heading.level == 1);
        let title = title(file, first_h1);
        if first_h1.is_none() {
            html.insert_str(
                0,
                &format!("<h1 id=\"{TITLE_ID}\">{}</h1>\n", escape(&title)),
            );

            let mut heading = GuideHeading::new(TITLE_ID.to_owned(), 1, &title);
            heading.text = introduction;
            headings.insert(0, heading);
        }

        Self {
            title,
            page: file.name.page.clone(),
            summary,
            blocks: embeds.split_into_blocks(&html),
            headings,
            is_generated: false,
        }
    }

    /// Wraps HTML that the build has made, so that it is shown as a guide is.
    pub fn generated(title: &str, page: String, html: String, headings: Vec<GuideHeading>) -> Self {
        let block = GuideBlock {
            html,
            endpoint: None,
            href: None,
        };
        Self {
            title: title.to_owned(),
            page,
            summary: String::new(),
            blocks: vec![block],
            headings,
            is_generated: true,
        }
    }
}

/// Parses the Markdown after the front matter. The ranges of the events refer to the whole file.
fn parse(file: &GuideFile) -> Vec<SpannedEvent<'_>> {
    let offset = file.markdown_start;
    markdown::parse_events(&file.source.text[offset..])
        .into_iter()
        .map(|(event, range)| (event, offset + range.start..offset + range.end))
        .collect()
}

/// Returns the summary of the first paragraph, or an empty string if there is no paragraph.
fn summary(events: &[SpannedEvent]) -> String {
    for (event, range) in events {
        if matches!(event, Event::Start(Tag::Paragraph)) {
            return summary_of(events, range.clone());
        }
    }
    String::new()
}

/// Returns the title from the front matter, else from the first `<h1>`, else from the file's name.
fn title(file: &GuideFile, first_h1: Option<&GuideHeading>) -> String {
    if let Some(title) = &file.title {
        return title.clone();
    }
    match first_h1 {
        Some(heading) => heading.title.clone(),
        None => humanize(&file.name.fallback_title),
    }
}

fn linker<'k, 'l>(file: &'k GuideFile, resolver: &'k LinkResolver<'l>) -> TextLinker<'k, 'l> {
    let origin = LinkOrigin {
        page: &file.name.page,
        guide: Some(file),
    };
    TextLinker {
        resolver,
        origin,
        root: ROOT_FROM_GUIDES,
        text: &file.source.text,
    }
}

/// Gives each heading among `events` its ids, and replaces each `endpoint` block with markers.
///
/// The added HTML is an `Event::Html` outside an HTML block, which the writer copies unchanged.
fn add_ids_and_embeds<'t>(
    events: Vec<SpannedEvent<'t>>,
    headings: &[GuideHeading],
    embeds: &mut EndpointEmbeds,
) -> Vec<SpannedEvent<'t>> {
    let mut rewritten = Vec::with_capacity(events.len());
    let mut headings = headings.iter();
    let mut events = events.into_iter();

    while let Some((event, range)) = events.next() {
        match event {
            Event::Start(Tag::Heading {
                level,
                classes,
                attrs,
                ..
            }) => {
                let Some(heading) = headings.next() else {
                    continue;
                };
                let id = Some(heading.id.clone().into());
                let tag = Tag::Heading {
                    level,
                    id,
                    classes,
                    attrs,
                };
                rewritten.push((Event::Start(tag), range.clone()));

                if let Some(alias) = &heading.alias {
                    let html = format!("<span id=\"{alias}\"></span>");
                    rewritten.push((Event::Html(html.into()), range));
                }
            }
            Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(info)))
                if info.trim() == "endpoint" =>
            {
                skip_code_block(&mut events);
                let html = embeds.add_block(range.clone());
                rewritten.push((Event::Html(html.into()), range));
            }
            other => rewritten.push((other, range)),
        }
    }
    rewritten
}

/// Consumes the rest of a code block, including its end.
fn skip_code_block<'t>(events: &mut impl Iterator<Item = SpannedEvent<'t>>) {
    for (event, _) in events {
        if matches!(event, Event::End(TagEnd::CodeBlock)) {
            break;
        }
    }
}

/// The endpoints that one guide embeds.
struct EndpointEmbeds<'e, 'g> {
    file: &'e GuideFile,
    resolver: &'e LinkResolver<'g>,
    /// Each endpoint, with its path in the site.
    endpoints: Vec<(&'g Endpoint, &'e str)>,
}

impl<'g> EndpointEmbeds<'_, 'g> {
    /// Adds the endpoints that the fenced block at `range` lists, and returns the HTML that marks their
    /// places. An unknown id is reported, and is shown as broken.
    fn add_block(&mut self, range: Range<usize>) -> String {
        let source = &self.file.source;

        let mut html = String::new();
        for id in markdown::fenced_lines(&source.text[range]) {
            match self.resolver.find_endpoint(id) {
                Ok(endpoint_and_href) => {
                    let index = self.endpoints.len();
                    html += &format!("{EMBED_MARKER}{index}{EMBED_MARKER}");
                    self.endpoints.push(endpoint_and_href);
                }
                Err(problem) => {
                    // `id` is a slice of the source, so its address gives its offset.
                    let start = id.as_ptr() as usize - source.text.as_ptr() as usize;
                    let location = Location::new(source, (start..start + id.len()).into());
                    self.resolver.report(problem, LinkLocation::Known(location));
                    html += &format!("<p><span class=\"broken\">{}</span></p>", escape(id));
                }
            }
        }
        html
    }

    /// Cuts the guide's `html` at the markers.
    ///
    /// Footnotes move to the end of the guide, so the markers may not be in their original order. That
    /// is why each pair of markers holds the index of its endpoint.
    fn split_into_blocks(&self, html: &str) -> Vec<GuideBlock<'g>> {
        let mut blocks = Vec::new();
        let mut pieces = html.split(EMBED_MARKER);

        while let Some(html) = pieces.next() {
            let embedded = pieces.next().and_then(|index| self.endpoint_at(index));
            blocks.push(GuideBlock {
                html: html.to_owned(),
                endpoint: embedded.map(|(endpoint, _)| endpoint),
                href: embedded.map(|(_, href)| href.to_owned()),
            });
        }
        blocks
    }

    fn endpoint_at(&self, index: &str) -> Option<(&'g Endpoint, &str)> {
        let index: usize = index.parse().ok()?;
        self.endpoints.get(index).copied()
    }
}
