//! Turns the Markdown events of one text into HTML in which nothing can run and nothing is fetched
//! from another host.
//!
//! The writer rewrites the list of events, and pulldown-cmark then prints that list. Two kinds of start
//! tag cannot be written when they are reached: a heading's id comes from words that follow it, and a
//! link may name a heading further down. Each gets an empty placeholder that is filled in later.
//!
//! ```text
//! Markdown       [Why?](#limits)           # Limits
//! first pass     ""  Why?  </a>            ""  Limits
//! heading ends   ""  Why?  </a>            <h1 id="limits">  Limits  </h1>
//! text ends      <a href="#limits">  …
//! ```
//!
//! This file handles Markdown. Read `inline_html`, which handles the author's own HTML, after it.

mod inline_html;

use std::ops::Range;

use inline_html::AuthorHtml;
use pulldown_cmark::{CowStr, Event, LinkType, Tag, TagEnd};

use super::anchors::TextAnchors;
use super::footnotes::FootnoteMarkup;
use super::linker::TextLinker;
use super::markup::{alert_start, code_block, html_event, take_block_text, task_checkbox, to_html};
use crate::labels::Labels;
use crate::markdown::raw_html::{self, StartTag};
use crate::markdown::{SpannedEvent, alert_name, autolink, footnotes, is_remote};

/// HTML has no heading below `<h6>`.
const DEEPEST_HEADING_LEVEL: usize = 6;

/// Which levels a text's headings get.
#[derive(Clone, Copy)]
pub enum HeadingLevels {
    /// The headings keep their levels, as in a guide.
    AsWritten,
    /// The headings are nested under a heading of this level, as in a description.
    Below(usize),
}

/// Turns the events of one text into safe HTML.
pub struct HtmlWriter<'w, 'l, 't> {
    linker: TextLinker<'w, 'l>,
    labels: &'w Labels,
    anchors: TextAnchors<'w>,
    heading_levels: HeadingLevels,
    /// The levels, as the author wrote them, of the last heading and of the headings that it is under.
    heading_stack: Vec<usize>,
    footnotes: FootnoteMarkup,
    /// The rewritten events so far.
    events: Vec<Event<'t>>,
    pending_links: Vec<PendingLink>,
    open_heading: Option<OpenHeading>,
    /// The event that ends each open link or image, the innermost last.
    end_events: Vec<Event<'t>>,
    author_html: Vec<AuthorHtml>,
    /// How many of the author's `<a>`, `<code>` and `<pre>` are open. A URL inside them is not linked.
    verbatim_depth: usize,
}

/// A link whose start tag is written at the end, when all ids of the text are known.
struct PendingLink {
    /// The index of the link's placeholder in `events`.
    index: usize,
    element: StartTag,
    url: String,
    /// Where the link is in the text.
    range: Range<usize>,
}

/// A heading whose start tag is written when the heading ends and its words are known.
struct OpenHeading {
    /// The index of the heading's placeholder in `events`.
    index: usize,
    element: StartTag,
    /// The id, if the heading already has one.
    id: Option<String>,
    words: String,
}

/// Returns the level of a tag name such as `h2`, or `None` if it is not a heading.
fn heading_level(tag_name: &str) -> Option<usize> {
    tag_name.strip_prefix('h')?.parse().ok()
}

impl<'w, 'l, 't> HtmlWriter<'w, 'l, 't> {
    pub fn new(
        linker: TextLinker<'w, 'l>,
        labels: &'w Labels,
        anchors: TextAnchors<'w>,
        heading_levels: HeadingLevels,
    ) -> Self {
        Self {
            linker,
            labels,
            anchors,
            heading_levels,
            heading_stack: Vec::new(),
            footnotes: FootnoteMarkup::default(),
            events: Vec::new(),
            pending_links: Vec::new(),
            open_heading: None,
            end_events: Vec::new(),
            author_html: Vec::new(),
            verbatim_depth: 0,
        }
    }

    /// Returns the HTML for `events`, with the footnotes at the end.
    pub fn render(mut self, events: Vec<SpannedEvent<'t>>) -> String {
        let (body, notes) = footnotes::split_from_body(events);
        self.footnotes = FootnoteMarkup::new(&notes, &mut self.anchors);
        self.write_events(body);

        if !notes.is_empty() {
            self.push_html(FootnoteMarkup::list_start(self.labels));
            for (index, note) in notes.into_values().enumerate() {
                self.write_footnote(index, note);
            }
            self.push_html(FootnoteMarkup::LIST_END);
        }

        self.end_heading();
        self.resolve_pending_links();

        if !self.author_html.is_empty() {
            let html = to_html(self.events.iter().cloned());
            match raw_html::clean(&html) {
                Some(sanitized) => return sanitized,
                None => self.show_author_html_as_text(),
            }
        }
        to_html(self.events.into_iter())
    }

    fn push_html(&mut self, html: impl Into<CowStr<'static>>) {
        self.events.push(html_event(html));
    }

    /// Adds an empty event that is replaced later, and returns its index.
    fn push_placeholder(&mut self) -> usize {
        self.push_html("");
        self.events.len() - 1
    }

    fn write_events(&mut self, events: Vec<SpannedEvent<'t>>) {
        let mut events = events.into_iter();
        while let Some((event, range)) = events.next() {
            if let Event::Text(words) | Event::Code(words) = &event {
                self.add_heading_words(words);
            }

            match event {
                Event::Start(Tag::CodeBlock(kind)) => {
                    let code = take_block_text(&mut events);
                    self.push_html(code_block(&kind, &code));
                }
                Event::Start(Tag::HtmlBlock) => {
                    let html = take_block_text(&mut events);
                    self.write_author_html(html, range);
                }
                Event::InlineHtml(html) => self.write_author_html(html.into_string(), range),
                Event::Start(tag) => self.write_start(tag, range),
                Event::End(TagEnd::Heading(_)) => self.end_heading(),
                Event::End(TagEnd::Link | TagEnd::Image) => self.end_link_or_image(),
                Event::Text(text) => self.write_text(text),
                Event::TaskListMarker(is_done) => {
                    self.push_html(task_checkbox(is_done, self.labels))
                }
                Event::FootnoteReference(label) => {
                    let html = self.footnotes.reference(&label, &mut self.anchors);
                    self.push_html(html);
                }
                other => self.events.push(other),
            }
        }
    }

    fn write_footnote(&mut self, index: usize, note: Vec<SpannedEvent<'t>>) {
        self.push_html(self.footnotes.item_start(index));
        self.write_events(note);

        // The link back to the text goes inside the note's last paragraph, if it ends with one.
        let paragraph_end = self
            .events
            .pop_if(|last| matches!(last, Event::End(TagEnd::Paragraph)));
        self.push_html(self.footnotes.backlink(index, self.labels));
        if let Some(end) = paragraph_end {
            self.events.push(end);
        }

        self.push_html("</li>\n");
    }

    fn write_start(&mut self, tag: Tag<'t>, range: Range<usize>) {
        match tag {
            Tag::Heading { level, id, .. } => {
                let element = StartTag::new(level.to_string());
                self.start_heading(element, id.map(CowStr::into_string));
            }
            Tag::BlockQuote(Some(kind)) => {
                self.push_html(alert_start(alert_name(kind), self.labels))
            }
            Tag::Link {
                link_type,
                dest_url,
                title,
                ..
            } => {
                if link_type == LinkType::Email {
                    self.start_link(&format!("mailto:{dest_url}"), "", range);
                } else {
                    self.start_link(&dest_url, &title, range);
                }
            }
            Tag::Image {
                dest_url, title, ..
            } => self.start_image(&dest_url, title, range),
            other => self.events.push(Event::Start(other)),
        }
    }

    /// Writes plain text, in which bare URLs become links.
    fn write_text(&mut self, text: CowStr<'t>) {
        if self.can_start_link()
            && let Some(html) = autolink::link_addresses(&text)
        {
            self.push_html(html);
        } else {
            self.events.push(Event::Text(text));
        }
    }

    /// Whether the writer is outside all links, images and code.
    fn can_start_link(&self) -> bool {
        self.end_events.is_empty() && self.verbatim_depth == 0
    }

    /// Opens a heading. In a description, a heading is one level below the heading that it is under,
    /// whatever level its author wrote.
    fn start_heading(&mut self, mut element: StartTag, id: Option<String>) {
        self.end_heading();

        if let HeadingLevels::Below(base_level) = self.heading_levels
            && let Some(written_level) = heading_level(&element.name)
        {
            self.heading_stack.retain(|level| *level < written_level);
            self.heading_stack.push(written_level);

            let level = (base_level + self.heading_stack.len()).min(DEEPEST_HEADING_LEVEL);
            element.name = format!("h{level}");
            element = element.with_attribute("class", "subhead");
        }

        let index = self.push_placeholder();
        self.open_heading = Some(OpenHeading {
            index,
            element,
            id,
            words: String::new(),
        });
    }

    fn add_heading_words(&mut self, words: &str) {
        if let Some(heading) = &mut self.open_heading {
            heading.words += words;
        }
    }

    /// Closes the open heading, if there is one, and fills in its start tag.
    fn end_heading(&mut self) {
        let Some(heading) = self.open_heading.take() else {
            return;
        };

        let id = match heading.id {
            Some(id) => id,
            None => self.anchors.claim_heading(heading.words.trim()),
        };
        self.push_html(format!("</{}>\n", heading.element.name));
        self.events[heading.index] = html_event(heading.element.with_attribute("id", id).to_html());
    }

    fn start_link(&mut self, url: &str, title: &str, range: Range<usize>) {
        let mut element = StartTag::new("a");
        if !title.is_empty() {
            element = element.with_attribute("title", title);
        }

        self.push_pending_link(element, url, range);
        self.end_events.push(html_event("</a>"));
    }

    fn push_pending_link(&mut self, element: StartTag, url: &str, range: Range<usize>) {
        let index = self.push_placeholder();
        self.pending_links.push(PendingLink {
            index,
            element,
            url: url.to_owned(),
            range,
        });
    }

    /// Fills in the start tags of all links.
    fn resolve_pending_links(&mut self) {
        for link in std::mem::take(&mut self.pending_links) {
            let element = self
                .linker
                .link(link.element, &link.url, &link.range, &self.anchors);
            self.events[link.index] = html_event(element.to_html());
        }
    }

    /// Opens an image. The events up to its end are its alternative text.
    fn start_image(&mut self, url: &str, title: CowStr<'t>, range: Range<usize>) {
        if is_remote(url) {
            self.start_remote_image(url, &title, range);
            return;
        }

        match self.linker.image_source(url, &range) {
            Some(source) => {
                self.events.push(Event::Start(Tag::Image {
                    link_type: LinkType::Inline,
                    dest_url: source.into(),
                    title,
                    id: "".into(),
                }));
                self.end_events.push(Event::End(TagEnd::Image));
            }
            None => {
                self.push_html("<span class=\"broken\">");
                self.end_events.push(html_event("</span>"));
            }
        }
    }

    /// Opens a link in place of an image from another host. Where no link can start, only the image's
    /// alternative text remains.
    fn start_remote_image(&mut self, url: &str, title: &str, range: Range<usize>) {
        if self.can_start_link() {
            self.start_link(url, title, range);
        } else {
            self.push_html("");
            self.end_events.push(html_event(""));
        }
    }

    fn end_link_or_image(&mut self) {
        if let Some(end) = self.end_events.pop() {
            self.events.push(end);
        }
    }
}
