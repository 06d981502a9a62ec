//! Writes the HTML that an author has put in Markdown.
//!
//! Links, images, headings and ids in that HTML are treated as those of Markdown are. Sanitizing comes
//! afterwards, for the text as a whole.

use std::ops::Range;

use pulldown_cmark::Event;

use super::{HtmlWriter, heading_level};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::markdown::is_remote;
use crate::markdown::raw_html::{self, HtmlPiece, StartTag};
use crate::render::addresses::LinkProblem;
use crate::render::prose::markup::html_event;
use crate::util::html::escape;

/// A piece of HTML as its author wrote it, kept in case it has to be shown as text.
pub struct AuthorHtml {
    /// The indexes of the events that the HTML became.
    events: Range<usize>,
    text: String,
    /// Where the HTML is in the Markdown.
    range: Range<usize>,
}

/// Whether a bare URL inside this element must stay text.
fn is_verbatim(tag_name: &str) -> bool {
    matches!(tag_name, "a" | "code" | "pre")
}

impl HtmlWriter<'_, '_, '_> {
    /// Writes an HTML block or an inline tag, which is at `range` in the Markdown.
    pub(super) fn write_author_html(&mut self, text: String, range: Range<usize>) {
        let first_event = self.events.len();
        for piece in raw_html::split_html(&text) {
            match piece {
                HtmlPiece::Start(element) => self.write_start_tag(element, range.clone()),
                HtmlPiece::End(name) => self.write_end_tag(&name),
                HtmlPiece::Other(html) => {
                    self.add_heading_words(&html);
                    self.push_html(html);
                }
            }
        }

        self.author_html.push(AuthorHtml {
            events: first_event..self.events.len(),
            text,
            range,
        });
    }

    fn write_start_tag(&mut self, mut element: StartTag, range: Range<usize>) {
        let id = take_anchor(&mut element).map(|anchor| self.anchors.claim(&anchor));
        if heading_level(&element.name).is_some() {
            self.start_heading(element, id);
            return;
        }

        if is_verbatim(&element.name) {
            self.verbatim_depth += 1;
        }
        if let Some(id) = id {
            element = element.with_attribute("id", id);
        }

        // Both attributes are removed from every element, so no URL is written without being resolved.
        let href = element.take_attribute("href");
        let src = element.take_attribute("src");
        match (element.name.as_str(), href, src) {
            ("a", Some(url), _) => self.push_pending_link(element, url.trim(), range),
            ("img", _, Some(url)) => self.write_image_tag(element, url.trim(), range),
            ("img", _, None) => self.push_html(escape(&element.to_html())),
            _ => self.push_html(element.to_html()),
        }
    }

    fn write_end_tag(&mut self, name: &str) {
        if heading_level(name).is_some() {
            self.end_heading();
            return;
        }

        if is_verbatim(name) {
            self.verbatim_depth = self.verbatim_depth.saturating_sub(1);
        }
        self.push_html(format!("</{name}>"));
    }

    fn write_image_tag(&mut self, mut image: StartTag, url: &str, range: Range<usize>) {
        let alt = image.take_attribute("alt").unwrap_or_default();
        let fallback_text = escape(if alt.is_empty() { url } else { &alt });

        if is_remote(url) {
            self.start_remote_image(url, "", range);
            self.push_html(fallback_text);
            self.end_link_or_image();
            return;
        }

        match self.linker.image_source(url, &range) {
            Some(source) => self.push_html(
                image
                    .with_attribute("alt", alt)
                    .with_attribute("src", source)
                    .to_html(),
            ),
            None => self.push_html(format!("<span class=\"broken\">{fallback_text}</span>")),
        }
    }

    /// Replaces all of the author's HTML with its source as text, and warns about that.
    /// This is the fallback for HTML that is nested too deeply to be sanitized.
    pub(super) fn show_author_html_as_text(&mut self) {
        if let Some(first) = self.author_html.first() {
            self.warn_about_nesting(first);
        }

        for html in self.author_html.drain(..) {
            self.events[html.events.clone()].fill(html_event(""));
            self.events[html.events.start] = Event::Text(html.text.into());
        }
    }

    fn warn_about_nesting(&self, html: &AuthorHtml) {
        let message = format!(
            "this HTML is past the limit of {} open elements or attributes, and is shown as text",
            limits::HTML_NESTING
        );
        let warning =
            Diagnostic::warning(Code::LimitExceeded, message).help("close each tag, in order");

        // The warning points at the first tag, without its attributes.
        let first_tag = html.text.split_inclusive('>').next().unwrap_or_default();
        let tag_start = first_tag.split(' ').next().unwrap_or_default();
        self.linker
            .report(LinkProblem::new(warning), &html.range, tag_start);
    }
}

/// Removes the `id` and `name` attributes, and returns the anchor that they define.
/// A `name` is an anchor only on `<a>`.
fn take_anchor(element: &mut StartTag) -> Option<String> {
    let name = element.take_attribute("name");
    let id = element.take_attribute("id");

    if element.name == "a" { id.or(name) } else { id }
}
