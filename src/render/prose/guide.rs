//! Guides: Markdown pages that can link to endpoints by id and embed their examples.

use std::sync::Arc;

use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd, TextMergeWithOffset};
use serde::Serialize;

use super::writer::Writer;
use crate::config::Config;
use crate::diagnostic::{Diagnostic, Location, Source};
use crate::html::escape;
use crate::load::Disk;
use crate::markdown::{plain_text, summary};
use crate::model::{Endpoint, Site};
use crate::render::addresses::Links;
use crate::render::sources::guide_files::{GuideFile, name_of};
use crate::text::{Names, humanize, slug};

/// Holds the place of an embedded endpoint in the HTML. It is a non-character, which no text should hold.
const MARKER: &str = "\u{fdd0}";
/// Guides are one folder down.
const ROOT: &str = "../";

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

#[derive(Serialize)]
pub struct Heading {
    pub id: String,
    pub level: usize,
    pub title: String,
    /// The words from here to the next heading.
    #[serde(skip)]
    pub text: String,
}

pub fn read<'g>(
    disk: &Disk,
    config: &Config,
    site: &'g Site,
    files: &[GuideFile],
    links: &Links,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Guide<'g>> {
    let guide = |file: &GuideFile| {
        let source =
            disk.text(&file.path, &config.name_of(&file.path)).map_err(|error| diagnostics.push(error)).ok()?;
        Some(convert(file, &source, site, links))
    };
    files.iter().filter_map(guide).collect()
}

fn convert<'g>(file: &GuideFile, source: &Arc<Source>, site: &'g Site, links: &Links) -> Guide<'g> {
    let text = &source.text;
    let options = Options::ENABLE_TABLES | Options::ENABLE_STRIKETHROUGH | Options::ENABLE_YAML_STYLE_METADATA_BLOCKS;
    let events: Vec<_> = TextMergeWithOffset::new(Parser::new_ext(text, options).into_offset_iter()).collect();
    let range_of = |test: fn(&Tag) -> bool| {
        events.iter().find(|(event, _)| matches!(event, Event::Start(tag) if test(tag))).map(|(_, range)| range.clone())
    };
    let front_matter = range_of(|tag| matches!(tag, Tag::MetadataBlock(_))).unwrap_or_default();
    let mut headings = headings(text, &events);
    let stated = text[front_matter.clone()]
        .lines()
        .find_map(|line| line.strip_prefix("title:"))
        .map(|title| title.trim().trim_matches(['"', '\'']));
    let first = headings.iter().find(|heading| heading.level == 1).map(|heading| heading.title.as_str());
    let (title, has_title) =
        (stated.or(first).map_or_else(|| humanize(&name_of(&file.path)), str::to_owned), first.is_some());

    let anchors: Vec<_> = headings.iter().map(|heading| heading.id.clone()).collect();
    let mut writer = Writer::new(links, ROOT, file.path.parent().unwrap_or(&file.path), Some((source, &anchors)));
    let (mut ids, mut embedded, mut skip_to) = (anchors.iter(), Vec::new(), front_matter.end);
    let summary = range_of(|tag| matches!(tag, Tag::Paragraph)).map(|range| summary(&text[range])).unwrap_or_default();
    for (event, range) in events {
        match event {
            _ if range.end <= skip_to => {}
            Event::Start(Tag::Heading { level, classes, attrs, .. }) => {
                writer.take(
                    Event::Start(Tag::Heading { level, id: ids.next().map(|id| id.clone().into()), classes, attrs }),
                    range,
                );
            }
            Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(info))) if info.trim() == "endpoint" => {
                skip_to = range.end;
                for id in text[range.clone()]
                    .lines()
                    .skip(1)
                    .map(|line| line.trim_matches([' ', '>', '`', '~']))
                    .filter(|id| !id.is_empty())
                {
                    let at = id.as_ptr() as usize - text.as_ptr() as usize;
                    match links.by_id("endpoint", id) {
                        Ok(href) => {
                            embedded.push((
                                site.endpoints().map(|(_, endpoint)| endpoint).find(|endpoint| endpoint.id == id),
                                href.to_owned(),
                            ));
                            writer.events.push(Event::Text(MARKER.into()));
                        }
                        Err(problem) => {
                            links.report(problem.at(Location::new(source, (at..at + id.len()).into())));
                            writer.events.push(Event::Html(
                                format!("<p><span class=\"broken\">{}</span></p>", escape(id)).into(),
                            ));
                        }
                    }
                }
            }
            other => writer.take(other, range),
        }
    }
    let mut html = if has_title { String::new() } else { format!("<h1 id=\"_title\">{}</h1>\n", escape(&title)) };
    writer.finish(&mut html);
    if !has_title {
        let end =
            headings.first().and_then(|first| text.find(&first.title)).unwrap_or(text.len()).max(front_matter.end);
        headings.insert(
            0,
            Heading {
                id: "_title".to_owned(),
                level: 1,
                title: title.clone(),
                text: plain_text(&text[front_matter.end..end]),
            },
        );
    }
    let mut embedded = embedded.into_iter();
    let block = |html: &str| {
        let (endpoint, href) = embedded.next().unzip();
        Block { html: html.to_owned(), endpoint: endpoint.flatten(), href }
    };
    Guide { title, page: file.page.clone(), summary, blocks: html.split(MARKER).map(block).collect(), headings }
}

fn headings(text: &str, events: &[(Event, std::ops::Range<usize>)]) -> Vec<Heading> {
    let found: Vec<_> =
        events
            .iter()
            .filter_map(|(event, range)| {
                if let Event::End(TagEnd::Heading(level)) = event { Some((*level as usize, range)) } else { None }
            })
            .collect();
    let mut ids = Names::default();
    let heading = |(position, (level, range)): (usize, &(usize, &std::ops::Range<usize>))| {
        let title = plain_text(&text[(*range).clone()]);
        let end = found.get(position + 1).map_or(text.len(), |(_, next)| next.start).max(range.end);
        let id = ids.claim(Some(slug(&title).as_str()).filter(|id| !id.is_empty()).unwrap_or("heading"), "-");
        Heading { id, level: *level, title, text: plain_text(&text[range.end..end]) }
    };
    found.iter().enumerate().map(heading).collect()
}
