//! Markdown to HTML in which nothing can run and nothing is fetched from another host.

use std::ops::Range;

use pulldown_cmark::{CowStr, Event, LinkType, Tag, TagEnd};

use super::anchors::Anchors;
use super::linker::Linker;
use super::markup::{alert, block_text, code_block, raw, task, to_html};
use super::notes::Notes;
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::markdown::raw_html::{self, Element, Piece};
use crate::markdown::{Placed, alert_name, autolink, footnotes, is_remote};
use crate::render::addresses::Problem;
use crate::render::sources::Labels;
use crate::util::html::escape;

/// Turns the events of one text into safe HTML.
pub struct Writer<'w, 'l, 't> {
    linker: Linker<'w, 'l>,
    labels: &'w Labels,
    anchors: Anchors<'w>,
    /// For a description, the level of the heading that it stands under. A guide's headings keep their levels.
    under: Option<usize>,
    /// The author's levels of the last heading and of those above it.
    outline: Vec<usize>,
    notes: Notes,
    events: Vec<Event<'t>>,
    /// Links wait for the end, since one may name a heading further down.
    links: Vec<Link>,
    authors_html: Vec<AuthorsHtml>,
    /// How to end each open link or image.
    closers: Vec<Event<'t>>,
    /// The author's `<a>`, `<code>` and `<pre>` that are open. An address in them is no link.
    open_verbatim: usize,
    heading: Option<Heading>,
}

struct Link {
    /// Its place among the events.
    position: usize,
    element: Element,
    url: String,
    range: Range<usize>,
}

/// A heading that is open, and waits for its words to get an id.
struct Heading {
    position: usize,
    element: Element,
    id: Option<String>,
    words: String,
}

/// A piece of HTML as its author wrote it.
struct AuthorsHtml {
    /// The events that it became.
    positions: Range<usize>,
    text: String,
    range: Range<usize>,
}

fn heading_level(tag_name: &str) -> Option<usize> {
    tag_name.strip_prefix('h')?.parse().ok()
}

fn is_verbatim(tag_name: &str) -> bool {
    matches!(tag_name, "a" | "code" | "pre")
}

impl<'w, 'l, 't> Writer<'w, 'l, 't> {
    pub fn new(
        linker: Linker<'w, 'l>,
        labels: &'w Labels,
        anchors: Anchors<'w>,
        under: Option<usize>,
    ) -> Self {
        Self {
            linker,
            labels,
            anchors,
            under,
            outline: Vec::new(),
            notes: Notes::default(),
            events: Vec::new(),
            links: Vec::new(),
            authors_html: Vec::new(),
            closers: Vec::new(),
            open_verbatim: 0,
            heading: None,
        }
    }

    pub fn html(mut self, events: Vec<Placed<'t>>) -> String {
        let (body, notes) = footnotes::take_out(events);
        self.notes = Notes::new(&notes, &mut self.anchors);
        self.write(body);
        if !notes.is_empty() {
            self.push(Notes::start(self.labels));
            notes
                .into_values()
                .enumerate()
                .for_each(|(position, note)| self.write_note(position, note));
            self.push(Notes::END);
        }
        self.finish()
    }

    fn push(&mut self, html: impl Into<CowStr<'static>>) {
        self.events.push(raw(html));
    }

    fn write_note(&mut self, position: usize, note: Vec<Placed<'t>>) {
        self.push(self.notes.start_of_note(position));
        self.write(note);
        let paragraph_end = self
            .events
            .pop_if(|last| matches!(last, Event::End(TagEnd::Paragraph)));
        self.push(self.notes.way_back(position, self.labels));
        self.events.extend(paragraph_end);
        self.push("</li>\n");
    }

    fn write(&mut self, events: Vec<Placed<'t>>) {
        let mut events = events.into_iter();
        while let Some((event, range)) = events.next() {
            if let (Event::Text(words) | Event::Code(words), Some(heading)) =
                (&event, &mut self.heading)
            {
                heading.words += words;
            }
            match event {
                Event::Start(Tag::CodeBlock(kind)) => self
                    .events
                    .push(code_block(&kind, &block_text(&mut events))),
                Event::Start(Tag::HtmlBlock) => self.authors_html(block_text(&mut events), range),
                Event::InlineHtml(html) => self.authors_html(html.into_string(), range),
                Event::Start(tag) => self.start(tag, range),
                Event::End(TagEnd::Heading(_)) => self.end_heading(),
                Event::End(TagEnd::Link | TagEnd::Image) => self.events.extend(self.closers.pop()),
                Event::Text(text) => self.text(text),
                Event::TaskListMarker(is_done) => self.push(task(is_done, self.labels)),
                Event::FootnoteReference(label) => self
                    .events
                    .push(raw(self.notes.mark(&label, &mut self.anchors))),
                other => self.events.push(other),
            }
        }
    }

    fn start(&mut self, tag: Tag<'t>, range: Range<usize>) {
        match tag {
            Tag::Heading { level, id, .. } => {
                self.start_heading(Element::new(level.to_string()), id.map(CowStr::into_string))
            }
            Tag::BlockQuote(Some(kind)) => self.push(alert(alert_name(kind), self.labels)),
            Tag::Link {
                dest_url,
                link_type: LinkType::Email,
                ..
            } => self.link(&format!("mailto:{dest_url}"), "", range),
            Tag::Link {
                dest_url, title, ..
            } => self.link(&dest_url, &title, range),
            Tag::Image {
                dest_url, title, ..
            } => self.image(&dest_url, title, range),
            other => self.events.push(Event::Start(other)),
        }
    }

    fn text(&mut self, text: CowStr<'t>) {
        let may_link = self.closers.is_empty() && self.open_verbatim == 0;
        let linked = may_link.then(|| autolink::linked(&text)).flatten();
        self.events.push(linked.map_or(Event::Text(text), raw));
    }

    /// In a description, a heading is one level below the one that it belongs to, whatever its author wrote.
    fn start_heading(&mut self, mut element: Element, id: Option<String>) {
        self.end_heading();
        if let (Some(under), Some(level)) = (self.under, heading_level(&element.name)) {
            self.outline.retain(|above| *above < level);
            self.outline.push(level);
            element.name = format!("h{}", (under + self.outline.len()).min(6));
            element = element.with("class", "subhead");
        }
        self.heading = Some(Heading {
            position: self.events.len(),
            element,
            id,
            words: String::new(),
        });
        self.push("");
    }

    fn end_heading(&mut self) {
        let Some(Heading {
            position,
            element,
            id,
            words,
        }) = self.heading.take()
        else {
            return;
        };
        let id = id.unwrap_or_else(|| self.anchors.heading(words.trim()));
        self.push(format!("</{}>\n", element.name));
        self.events[position] = raw(element.with("id", id).html());
    }

    fn link(&mut self, url: &str, title: &str, range: Range<usize>) {
        let link = Element::new("a");
        self.start_link(
            if title.is_empty() {
                link
            } else {
                link.with("title", title)
            },
            url,
            range,
        );
        self.closers.push(raw("</a>"));
    }

    fn start_link(&mut self, element: Element, url: &str, range: Range<usize>) {
        self.links.push(Link {
            position: self.events.len(),
            element,
            url: url.to_owned(),
            range,
        });
        self.push("");
    }

    /// An image from another host is offered as a link, unless it is inside one.
    fn image(&mut self, url: &str, title: CowStr<'t>, range: Range<usize>) {
        let (start, end) = match is_remote(url) {
            true if self.closers.is_empty() && self.open_verbatim == 0 => {
                return self.link(url, &title, range);
            }
            true => (raw(""), raw("")),
            false => match self.linker.image(url, &range) {
                Some(source) => {
                    let image = Tag::Image {
                        dest_url: source.into(),
                        link_type: LinkType::Inline,
                        title,
                        id: "".into(),
                    };
                    (Event::Start(image), Event::End(TagEnd::Image))
                }
                None => (raw("<span class=\"broken\">"), raw("</span>")),
            },
        };
        self.events.push(start);
        self.closers.push(end);
    }

    /// Raw links, images, headings and ids are treated as those of Markdown are.
    fn authors_html(&mut self, text: String, range: Range<usize>) {
        let first = self.events.len();
        for piece in raw_html::pieces(&text) {
            match piece {
                Piece::Start(element) => self.start_element(element, range.clone()),
                Piece::End(name) if heading_level(&name).is_some() => self.end_heading(),
                Piece::End(name) => {
                    self.open_verbatim =
                        self.open_verbatim.saturating_sub(is_verbatim(&name).into());
                    self.push(format!("</{name}>"));
                }
                Piece::Other(html) => {
                    self.heading
                        .iter_mut()
                        .for_each(|heading| heading.words += &html);
                    self.push(html);
                }
            }
        }
        self.authors_html.push(AuthorsHtml {
            positions: first..self.events.len(),
            text,
            range,
        });
    }

    fn start_element(&mut self, mut element: Element, range: Range<usize>) {
        let name = element.take("name").filter(|_| element.name == "a");
        let id = element
            .take("id")
            .or(name)
            .map(|id| self.anchors.claim(&id));
        if heading_level(&element.name).is_some() {
            return self.start_heading(element, id);
        }
        self.open_verbatim += usize::from(is_verbatim(&element.name));
        let mut element = id
            .into_iter()
            .fold(element, |element, id| element.with("id", id));
        match (element.take("href"), element.take("src")) {
            (Some(url), _) if element.name == "a" => self.start_link(element, url.trim(), range),
            (_, Some(url)) if element.name == "img" => self.raw_image(element, url.trim(), range),
            _ if element.name == "img" => self.push(escape(&element.html())),
            _ => self.push(element.html()),
        }
    }

    fn raw_image(&mut self, mut image: Element, url: &str, range: Range<usize>) {
        let words = image.take("alt").unwrap_or_default();
        let shown = escape(if words.is_empty() { url } else { &words });
        if is_remote(url) {
            self.image(url, "".into(), range);
            self.push(shown);
            return self.events.extend(self.closers.pop());
        }
        match self.linker.image(url, &range) {
            Some(source) => self.push(image.with("alt", words).with("src", source).html()),
            None => self.push(format!("<span class=\"broken\">{shown}</span>")),
        }
    }

    fn finish(mut self) -> String {
        self.end_heading();
        for Link {
            position,
            element,
            url,
            range,
        } in std::mem::take(&mut self.links)
        {
            self.events[position] = raw(self
                .linker
                .link(element, &url, &range, &self.anchors)
                .html());
        }
        if !self.authors_html.is_empty() {
            match raw_html::clean(&to_html(self.events.iter().cloned())) {
                Some(html) => return html,
                None => self.show_html_as_text(),
            }
        }
        to_html(self.events.into_iter())
    }

    fn show_html_as_text(&mut self) {
        if let Some(first) = self.authors_html.first() {
            let message = format!(
                "this HTML is past the limit of {} open elements or attributes, and is shown as text",
                limits::HTML_NESTING
            );
            let warning =
                Diagnostic::warning(Code::LimitExceeded, message).help("close each tag, in order");
            let first_tag = first.text.split_inclusive('>').next().unwrap_or_default();
            self.linker.report(
                Problem::new(warning),
                &first.range,
                first_tag.split(' ').next().unwrap_or_default(),
            );
        }
        for html in self.authors_html.drain(..) {
            self.events[html.positions.clone()].fill(raw(""));
            self.events[html.positions.start] = Event::Text(html.text.into());
        }
    }
}
