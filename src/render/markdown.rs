//! Markdown to HTML in which nothing can run and nothing is fetched from another host.

use std::path::Path;
use std::sync::{Arc, LazyLock};

use pulldown_cmark::{CodeBlockKind, CowStr, Event, Options, Parser, Tag, TagEnd};

use super::highlight;
use super::html::{escape, push_text};
use super::links::{Destination, Links, is_remote};
use crate::diagnostic::{Diagnostic, Location, Source};
use crate::text::shorten;

pub const OPTIONS: Options = Options::ENABLE_TABLES.union(Options::ENABLE_STRIKETHROUGH);
const SUMMARY_CHARACTERS: usize = 160;
/// Any other tag is shown as text, so that the `<Foo>` of `List<Foo>` survives.
const HARMLESS_TAGS: [&str; 41] = [
    "a",
    "abbr",
    "b",
    "blockquote",
    "br",
    "caption",
    "code",
    "dd",
    "del",
    "details",
    "div",
    "dl",
    "dt",
    "em",
    "h1",
    "h2",
    "h3",
    "h4",
    "h5",
    "h6",
    "hr",
    "i",
    "kbd",
    "li",
    "ol",
    "p",
    "pre",
    "small",
    "span",
    "strong",
    "sub",
    "summary",
    "sup",
    "table",
    "tbody",
    "td",
    "th",
    "thead",
    "tr",
    "u",
    "ul",
];

static CLEANER: LazyLock<ammonia::Builder> = LazyLock::new(|| {
    let mut cleaner = ammonia::Builder::default();
    cleaner
        .link_rel(None)
        .add_allowed_classes("span", ["k", "s", "n", "w", "broken"])
        .add_allowed_classes("p", ["subhead"]);
    cleaner.add_tag_attributes("pre", ["tabindex"]).add_tag_attributes("table", ["tabindex"]);
    for heading in ["h1", "h2", "h3", "h4", "h5", "h6"] {
        cleaner.add_tag_attributes(heading, ["id"]);
    }
    cleaner
});

/// Turns the events of one text into safe HTML.
pub struct Writer<'w, 't> {
    pub links: &'w Links<'w>,
    /// The way from the page to the root of the site.
    pub root: &'w str,
    /// Where relative paths start.
    pub folder: &'w Path,
    /// A guide's text and the ids of its headings. A description has neither a place nor real headings.
    pub guide: Option<(&'w Arc<Source>, &'w [String])>,
    pub events: Vec<Event<'t>>,
    has_raw_html: bool,
    /// How to end each open link or image.
    closers: Vec<Event<'t>>,
    /// The language and the text of the open code block.
    code: Option<(String, String)>,
}

fn raw(html: impl Into<CowStr<'static>>) -> Event<'static> {
    Event::InlineHtml(html.into())
}

impl<'w, 't> Writer<'w, 't> {
    pub fn new(
        links: &'w Links<'w>,
        root: &'w str,
        folder: &'w Path,
        guide: Option<(&'w Arc<Source>, &'w [String])>,
    ) -> Self {
        Self { links, root, folder, guide, events: Vec::new(), has_raw_html: false, closers: Vec::new(), code: None }
    }

    pub fn take(&mut self, event: Event<'t>, range: std::ops::Range<usize>) {
        let event = match (event, &mut self.code) {
            (Event::Text(text), Some((_, code))) => return code.push_str(&text),
            (Event::Start(Tag::CodeBlock(kind)), _) => {
                let language = if let CodeBlockKind::Fenced(info) = kind {
                    info.split(' ').next().unwrap_or_default().to_owned()
                } else {
                    String::new()
                };
                return self.code = Some((language, String::new()));
            }
            (Event::End(TagEnd::CodeBlock), code) => {
                let (language, code) = code.take().unwrap_or_default();
                let mut html = "<pre tabindex=\"0\"><code>".to_owned();
                highlight::push(&mut html, code.trim_end_matches('\n'), &language);
                raw(html + "</code></pre>\n")
            }
            (Event::Text(text), _) if self.closers.is_empty() && text.contains("://") => raw(with_bare_links(&text)),
            (Event::Text(text), _) if !text.is_ascii() && text.matches("**").count() >= 2 => raw(with_bold(&text)),
            (Event::Html(html) | Event::InlineHtml(html), _) => {
                self.has_raw_html = true;
                raw(harmless_tags_only(&html, |tag| self.raw_image(tag)))
            }
            (Event::Start(Tag::Heading { .. }), _) if self.guide.is_none() => raw("<p class=\"subhead\">"),
            (Event::End(TagEnd::Heading(_)), _) if self.guide.is_none() => raw("</p>\n"),
            // An aligned column would need an inline style, which a strict Content-Security-Policy refuses.
            (Event::Start(Tag::Table(columns)), _) => {
                Event::Start(Tag::Table(vec![pulldown_cmark::Alignment::None; columns.len()]))
            }
            (Event::Start(Tag::Link { dest_url, link_type, .. }), _) => {
                let mail = if link_type == pulldown_cmark::LinkType::Email { "mailto:" } else { "" };
                self.link(&format!("{mail}{dest_url}"), range)
            }
            // An image from another host is offered as a link.
            (Event::Start(Tag::Image { dest_url, .. }), _) if is_remote(&dest_url) && self.closers.is_empty() => {
                self.link(&dest_url, range)
            }
            (Event::Start(Tag::Image { dest_url, .. }), _) if is_remote(&dest_url) => self.open(raw(""), raw("")),
            (Event::Start(Tag::Image { dest_url, link_type, title, id }), _) => match self
                .links
                .image(&dest_url, self.folder)
            {
                Ok(path) => self.open(
                    Event::Start(Tag::Image { dest_url: format!("{}{path}", self.root).into(), link_type, title, id }),
                    Event::End(TagEnd::Image),
                ),
                Err(problem) => self.broken(problem, &dest_url, range),
            },
            (Event::End(TagEnd::Link | TagEnd::Image), _) => self.closers.pop().unwrap_or(raw("")),
            (other, _) => other,
        };
        self.events.push(event);
    }

    fn open(&mut self, start: Event<'t>, end: Event<'t>) -> Event<'t> {
        self.closers.push(end);
        start
    }

    fn link(&mut self, url: &str, range: std::ops::Range<usize>) -> Event<'t> {
        let href = match self.links.link(url, self.folder, self.guide.map(|(_, anchors)| anchors)) {
            Destination::Inside(path) => format!("{}{path}", self.root),
            Destination::AsWritten => url.to_owned(),
            Destination::Harmful => return self.open(raw(""), raw("")),
            Destination::Broken(problem) => return self.broken(*problem, url, range),
        };
        self.open(raw(format!("<a href=\"{}\">", escape(&href))), raw("</a>"))
    }

    fn broken(&mut self, problem: Diagnostic, url: &str, range: std::ops::Range<usize>) -> Event<'t> {
        let in_guide = self.guide.map(|(source, _)| Location::new(source, range.into()));
        self.links.report(problem.at(in_guide.or_else(|| self.links.first_mention(url))));
        self.open(raw("<span class=\"broken\">"), raw("</span>"))
    }

    /// A raw `<img>` is treated as a Markdown image is, and keeps its size.
    fn raw_image(&self, tag: &str) -> Option<String> {
        let attribute = |name: &str| {
            let value = tag.split_once(&format!(" {name}="))?.1;
            value.strip_prefix(['"', '\'']).and_then(|rest| rest.split(&value[..1]).next()).or(value.split(' ').next())
        };
        let (source, words) = (attribute("src")?, escape(attribute("alt").unwrap_or_default()));
        if is_remote(source) {
            return Some(format!(
                "<a href=\"{url}\">{}</a>",
                if words.is_empty() { escape(source) } else { words },
                url = escape(source)
            ));
        }
        let path = escape(&format!("{}{}", self.root, self.links.image(source, self.folder).ok()?));
        let width = attribute("width").map(|width| format!(" width=\"{}\"", escape(width))).unwrap_or_default();
        Some(format!("<img src=\"{path}\" alt=\"{words}\"{width}>"))
    }

    pub fn finish(self, out: &mut String) {
        let mut html = String::new();
        pulldown_cmark::html::push_html(&mut html, self.events.into_iter());
        if html.contains("<table>") {
            // A wide table scrolls, and the keyboard must be able to scroll it.
            html = html.replace("<table>", "<table tabindex=\"0\">");
        }
        if self.has_raw_html { *out += &CLEANER.clean(&html).to_string() } else { *out += &html }
    }
}

/// Raw HTML with the `<` of every other tag escaped, apart from the images that `image` rewrites.
/// The cleaner then sees to the attributes.
fn harmless_tags_only(html: &str, image: impl Fn(&str) -> Option<String>) -> String {
    let mut parts = html.split('<');
    let start = parts.next().unwrap_or_default().to_owned();
    parts.fold(start, |out, part| {
        if let Some((shown, rest)) =
            part.split_once('>').filter(|_| part.starts_with("img ")).and_then(|(tag, rest)| Some((image(tag)?, rest)))
        {
            return out + &shown + rest;
        }
        let name = part.trim_start_matches('/').split(|c: char| c.is_whitespace() || c == '>' || c == '/').next();
        let is_harmless = part.starts_with("!--")
            || HARMLESS_TAGS.iter().any(|tag| name.is_some_and(|name| name.eq_ignore_ascii_case(tag)));
        out + if is_harmless { "<" } else { "&lt;" } + part
    })
}

/// CommonMark ends `**bold。**` only before a space, which Japanese and Chinese do not have.
fn with_bold(mut text: &str) -> String {
    let mut out = String::new();
    while let Some((before, (bold, rest))) =
        text.split_once("**").and_then(|(before, rest)| Some((before, rest.split_once("**")?)))
    {
        let is_bold = !bold.is_ascii() && bold.trim() == bold;
        let (open, close) = if is_bold { ("<strong>", "</strong>") } else { ("**", "**") };
        out.extend([&escape(before), open, &escape(bold), close]);
        text = rest;
    }
    out + &escape(text)
}

fn with_bare_links(mut text: &str) -> String {
    let mut out = String::new();
    while let Some(start) = text
        .match_indices("http")
        .map(|(at, _)| at)
        .find(|at| text[*at..].starts_with("https://") || text[*at..].starts_with("http://"))
    {
        let length = text[start..]
            .find(|c: char| !c.is_ascii_graphic() || "<>\"[]{}`".contains(c))
            .unwrap_or(text.len() - start);
        let url = text[start..start + length].trim_end_matches(['.', ',', ';', ')', '!', '?', '\'']);
        push_text(&mut out, &text[..start]);
        out += &format!("<a href=\"{url}\">{url}</a>", url = escape(url));
        text = &text[start + url.len()..];
    }
    push_text(&mut out, text);
    out
}

/// Most descriptions are one line with no markup, and need no parser.
fn is_plain(text: &str) -> bool {
    // No branch and no early stop, so that the compiler tests many bytes at once.
    let is_markup = |before: u8, byte: u8| {
        b"\n`*[<&\\~".iter().fold(false, |found, mark| found | (byte == *mark))
            | ((byte == b'/') & (before == b':'))
            | ((byte == b'_') & !before.is_ascii_alphanumeric())
    };
    let bytes = text.as_bytes();
    text.starts_with(char::is_alphabetic)
        && !bytes.iter().zip(&bytes[1..]).fold(false, |found, (before, byte)| found | is_markup(*before, *byte))
}

pub fn push_description(out: &mut String, text: &str, root: &str, links: &Links) {
    if is_plain(text) {
        out.push_str("<p>");
        push_text(out, text.trim_end());
        return out.push_str("</p>\n");
    }
    let mut writer = Writer::new(links, root, &links.config.root, None);
    pulldown_cmark::TextMergeStream::new(Parser::new_ext(text, OPTIONS)).for_each(|event| writer.take(event, 0..0));
    writer.finish(out);
}

/// The words of `text`, on one line.
pub fn plain_text(text: &str) -> String {
    if is_plain(text) {
        return text.to_owned();
    }
    let mut words = String::new();
    for event in Parser::new_ext(text, OPTIONS) {
        match event {
            Event::Text(text) | Event::Code(text) => words += &text,
            Event::Html(html) => {
                words.extend(html.split('<').map(|part| part.split_once('>').map_or(part, |(_, text)| text)))
            }
            Event::Start(_) | Event::End(TagEnd::Emphasis | TagEnd::Strong | TagEnd::Link) => {}
            _ => words.push(' '),
        }
    }
    words.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// The start of `text`, for a card or a search engine.
pub fn summary(text: &str) -> String {
    let first = text.trim().split("\n\n").find(|paragraph| !paragraph.starts_with('#')).unwrap_or(text);
    shorten(&plain_text(first), SUMMARY_CHARACTERS)
}

/// `text` for another Markdown document: its harmful HTML and links are made text, its headings bold, and its fences closed.
pub fn markdown_without_html(text: &str) -> String {
    let (mut out, mut done) = (String::new(), 0);
    for (event, range) in Parser::new_ext(text, OPTIONS).into_offset_iter() {
        let source = &text[range.clone()];
        let replacement = match event {
            _ if range.start < done => continue,
            Event::Html(_) | Event::InlineHtml(_) if source.contains('=') || source.contains("<!--") => {
                source.replace('<', "&lt;")
            }
            Event::Html(_) | Event::InlineHtml(_) => harmless_tags_only(source, |_| None),
            Event::Start(Tag::Heading { .. }) => {
                format!("**{}**\n\n", crate::export::markdown_text(&plain_text(source)))
            }
            Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. })
                if super::links::runs_code(&dest_url) =>
            {
                crate::export::markdown_text(&plain_text(source))
            }
            Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(_))) => {
                let fence: String = source.chars().take_while(|c| matches!(c, '`' | '~')).collect();
                let is_closed = source
                    .trim_end()
                    .lines()
                    .skip(1)
                    .last()
                    .is_some_and(|line| line.trim_start_matches([' ', '>']).starts_with(&fence));
                if is_closed { continue } else { format!("{}\n{fence}", source.trim_end()) }
            }
            _ => continue,
        };
        out += &text[done..range.start];
        out += &replacement;
        done = range.end;
    }
    out + &text[done..]
}
