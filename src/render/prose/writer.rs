//! Markdown to HTML in which nothing can run and nothing is fetched from another host.

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use pulldown_cmark::{Alignment, CodeBlockKind, CowStr, Event, LinkType, Tag, TagEnd, TextMergeStream};

use crate::diagnostic::{Code, Diagnostic, Location, Source};
use crate::html::{escape, push_text};
use crate::limits;
use crate::markdown::inline::{with_bare_links, with_bold};
use crate::markdown::{highlight, is_plain, is_remote, parser, raw_html};
use crate::render::addresses::{Anchors, Destination, Links, Problem};

/// Turns the events of one text into safe HTML.
pub struct Writer<'w, 'l, 't> {
    pub links: &'w Links<'l>,
    /// The way from the page to the root of the site.
    pub root: &'w str,
    /// Where relative paths start.
    pub folder: &'w Path,
    /// A guide's text and the ids of its headings. A description has neither a place nor real headings.
    pub guide: Option<(&'w Arc<Source>, &'w Anchors<'w>)>,
    pub events: Vec<Event<'t>>,
    authors_html: Vec<AuthorsHtml<'t>>,
    /// How to end each open link or image.
    closers: Vec<Event<'t>>,
    /// The language and the text of the open code block.
    code: Option<(String, String)>,
}

/// A piece of HTML as its author wrote it.
struct AuthorsHtml<'t> {
    /// Its place among the events.
    position: usize,
    text: CowStr<'t>,
    range: Range<usize>,
}

fn to_html<'t>(events: impl Iterator<Item = Event<'t>>) -> String {
    let mut html = String::new();
    pulldown_cmark::html::push_html(&mut html, events);
    // A wide table scrolls, and the keyboard must be able to scroll it.
    if html.contains("<table>") { html.replace("<table>", "<table tabindex=\"0\">") } else { html }
}

fn raw(html: impl Into<CowStr<'static>>) -> Event<'static> {
    Event::InlineHtml(html.into())
}

fn language_of(block: &CodeBlockKind) -> String {
    match block {
        CodeBlockKind::Fenced(info) => info.split(' ').next().unwrap_or_default().to_owned(),
        CodeBlockKind::Indented => String::new(),
    }
}

impl<'w, 'l, 't> Writer<'w, 'l, 't> {
    pub fn new(
        links: &'w Links<'l>,
        root: &'w str,
        folder: &'w Path,
        guide: Option<(&'w Arc<Source>, &'w Anchors<'w>)>,
    ) -> Self {
        Self {
            links,
            root,
            folder,
            guide,
            events: Vec::new(),
            authors_html: Vec::new(),
            closers: Vec::new(),
            code: None,
        }
    }

    pub fn take(&mut self, event: Event<'t>, range: Range<usize>) {
        let event = match (event, &mut self.code) {
            (Event::Text(text), Some((_, code))) => return code.push_str(&text),
            (Event::Start(Tag::CodeBlock(kind)), code) => return *code = Some((language_of(&kind), String::new())),
            (Event::End(TagEnd::CodeBlock), _) => self.code_block(),
            (Event::Text(text), _) => self.text(text),
            (Event::Html(html) | Event::InlineHtml(html), _) => self.html(html, range),
            (Event::Start(tag), _) => self.start(tag, range),
            (Event::End(TagEnd::Heading(_)), _) if self.guide.is_none() => raw("</p>\n"),
            (Event::End(TagEnd::Link | TagEnd::Image), _) => self.closers.pop().unwrap_or(raw("")),
            (other, _) => other,
        };
        self.events.push(event);
    }

    fn start(&mut self, tag: Tag<'t>, range: Range<usize>) -> Event<'t> {
        match tag {
            Tag::Heading { .. } if self.guide.is_none() => raw("<p class=\"subhead\">"),
            // An aligned column would need an inline style, which a strict Content-Security-Policy refuses.
            Tag::Table(columns) => Event::Start(Tag::Table(vec![Alignment::None; columns.len()])),
            Tag::Link { dest_url, link_type: LinkType::Email, .. } => self.link(&format!("mailto:{dest_url}"), range),
            Tag::Link { dest_url, .. } => self.link(&dest_url, range),
            Tag::Image { dest_url, title, .. } => self.image(&dest_url, title, range),
            other => Event::Start(other),
        }
    }

    fn text(&self, text: CowStr<'t>) -> Event<'t> {
        if self.closers.is_empty() && text.contains("://") {
            raw(with_bare_links(&text))
        } else if !text.is_ascii() && text.matches("**").count() >= 2 {
            raw(with_bold(&text))
        } else {
            Event::Text(text)
        }
    }

    fn code_block(&mut self) -> Event<'t> {
        let (language, code) = self.code.take().unwrap_or_default();
        let mut html = "<pre tabindex=\"0\"><code>".to_owned();
        highlight::push(&mut html, code.trim_end_matches('\n'), &language);
        raw(html + "</code></pre>\n")
    }

    fn html(&mut self, html: CowStr<'t>, range: Range<usize>) -> Event<'t> {
        let event = raw(raw_html::harmless_tags_only(&html, |tag| self.raw_image(tag)));
        self.authors_html.push(AuthorsHtml { position: self.events.len(), text: html, range });
        event
    }

    /// An image from another host is offered as a link, unless it is inside one.
    fn image(&mut self, url: &str, title: CowStr<'t>, range: Range<usize>) -> Event<'t> {
        if is_remote(url) {
            return if self.closers.is_empty() { self.link(url, range) } else { self.open(raw(""), raw("")) };
        }
        match self.links.image(url, self.folder) {
            Ok(path) => {
                let dest_url = format!("{}{path}", self.root).into();
                let image = Tag::Image { dest_url, link_type: LinkType::Inline, title, id: "".into() };
                self.open(Event::Start(image), Event::End(TagEnd::Image))
            }
            Err(problem) => self.broken(problem, url, range),
        }
    }

    fn open(&mut self, start: Event<'t>, end: Event<'t>) -> Event<'t> {
        self.closers.push(end);
        start
    }

    fn link(&mut self, url: &str, range: Range<usize>) -> Event<'t> {
        let href = match self.links.link(url, self.folder, self.guide.map(|(_, anchors)| anchors)) {
            Destination::Inside(path) => format!("{}{path}", self.root),
            Destination::AsWritten => url.to_owned(),
            Destination::Harmful => return self.open(raw(""), raw("")),
            Destination::Broken(problem) => return self.broken(problem, url, range),
        };
        self.open(raw(format!("<a href=\"{}\">", escape(&href))), raw("</a>"))
    }

    fn broken(&mut self, problem: Problem, url: &str, range: Range<usize>) -> Event<'t> {
        self.report(problem, range, format!("]({url}"));
        self.open(raw("<span class=\"broken\">"), raw("</span>"))
    }

    /// A problem is at `range` in a guide, and where `mention` stands if it is in a description.
    fn report(&self, problem: Problem, range: Range<usize>, mention: String) {
        self.links.report(match self.guide {
            Some((source, _)) => problem.at(Location::new(source, range.into())),
            None => problem.mentioning(mention),
        });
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

    pub fn finish(mut self, out: &mut String) {
        if !self.authors_html.is_empty() {
            match raw_html::clean(&to_html(self.events.iter().cloned())) {
                Some(html) => return out.push_str(&html),
                None => self.show_html_as_text(),
            }
        }
        out.push_str(&to_html(self.events.into_iter()));
    }

    fn show_html_as_text(&mut self) {
        if let Some(first) = self.authors_html.first() {
            let message = format!(
                "this HTML is past the limit of {} open elements or attributes, and is shown as text",
                limits::HTML_NESTING
            );
            let warning = Diagnostic::warning(Code::LimitExceeded, message).help("close each tag, in order");
            // In a schema's file, quotes and line ends are escaped.
            let mention = first.text.chars().take_while(|c| !matches!(c, '"' | '\n' | '\\')).take(40).collect();
            self.report(Problem::new(warning), first.range.clone(), mention);
        }
        for html in self.authors_html.drain(..) {
            self.events[html.position] = Event::Text(html.text);
        }
    }
}

pub fn push_description(out: &mut String, text: &str, root: &str, links: &Links) {
    if is_plain(text) {
        out.push_str("<p>");
        push_text(out, text.trim_end());
        return out.push_str("</p>\n");
    }
    let mut writer = Writer::new(links, root, &links.config.root, None);
    TextMergeStream::new(parser(text)).for_each(|event| writer.take(event, 0..0));
    writer.finish(out);
}
