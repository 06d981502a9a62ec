//! Renders the descriptions of one page, which share the page's ids and its outline of headings.

use rustc_hash::FxHashSet;

use super::anchors::TextAnchors;
use super::direction::TextDirection;
use super::linker::TextLinker;
use super::writer::{HeadingLevels, HtmlWriter};
use crate::labels::Labels;
use crate::markdown::{is_plain, parse_events};
use crate::render::addresses::{LinkOrigin, LinkResolver, ids_in};
use crate::util::html::push_text;
use crate::util::text::UniqueNames;

/// Renders the descriptions of one page, in the order in which they stand on it.
pub struct DescriptionRenderer<'d, 'l> {
    resolver: &'d LinkResolver<'l>,
    labels: &'d Labels,
    page: &'d str,
    direction: TextDirection,
    /// The ids that the next description cannot take.
    taken_ids: UniqueNames,
    /// The ids that the descriptions so far have.
    description_ids: Vec<String>,
    /// The level of the last heading that a template wrote in the scanned part of the page.
    heading_level: usize,
    /// How many bytes of the page have been scanned for headings.
    scanned_length: usize,
}

impl<'d, 'l> DescriptionRenderer<'d, 'l> {
    pub fn new(
        resolver: &'d LinkResolver<'l>,
        labels: &'d Labels,
        page: &'d str,
        direction: TextDirection,
    ) -> Self {
        Self {
            resolver,
            labels,
            page,
            direction,
            taken_ids: UniqueNames::default(),
            description_ids: Vec::new(),
            heading_level: 1,
            scanned_length: 0,
        }
    }

    /// Appends the Markdown `text` as HTML to `out`, which is the page so far.
    pub fn push(&mut self, out: &mut String, text: &str, root: &str) {
        let needs_ltr_override = self.direction.needs_ltr_override(text);

        // Most descriptions have no markup, and need no parser.
        if is_plain(text) && !needs_ltr_override {
            out.push_str("<p>");
            push_text(out, text.trim_end());
            out.push_str("</p>\n");
            return;
        }

        if let Some(unscanned) = out.get(self.scanned_length..)
            && let Some(level) = last_heading_level(unscanned)
        {
            self.heading_level = level;
        }

        let html = self.render(text, root);
        if html.contains(" id=\"") {
            self.description_ids
                .extend(ids_in(&html).map(str::to_owned));
        }

        if needs_ltr_override {
            out.push_str(&html.replace("<p>", "<p dir=\"ltr\">"));
        } else {
            out.push_str(&html);
        }

        // The description's own headings are skipped, so that they do not push the next one's deeper.
        self.scanned_length = self.scanned_length.max(out.len());
    }

    fn render(&mut self, text: &str, root: &str) -> String {
        let origin = LinkOrigin {
            page: self.page,
            guide: None,
        };
        let linker = TextLinker {
            resolver: self.resolver,
            origin,
            root,
            text,
        };
        let anchors = TextAnchors::new(&mut self.taken_ids);
        let levels = HeadingLevels::Below(self.heading_level);

        HtmlWriter::new(linker, self.labels, anchors, levels).render(parse_events(text))
    }

    /// Checks whether a description has taken an id that a template also wrote, which is known only
    /// from the finished page. If so, returns a new renderer that avoids all of the templates' ids,
    /// with which the page must be rendered again.
    pub fn restart_after_id_clash(&self, page_html: &str) -> Option<Self> {
        if self.description_ids.is_empty() {
            return None;
        }

        let template_ids = self.template_ids(page_html);
        if !template_ids.iter().any(|id| self.taken_ids.is_taken(id)) {
            return None;
        }

        let mut renderer = Self::new(self.resolver, self.labels, self.page, self.direction);
        for id in template_ids {
            renderer.taken_ids.claim(id, "-");
        }
        Some(renderer)
    }

    /// Returns the ids in `page_html`, except for one occurrence of each id that a description has.
    fn template_ids<'h>(&self, page_html: &'h str) -> Vec<&'h str> {
        let mut unseen: FxHashSet<&str> = self.description_ids.iter().map(String::as_str).collect();

        let mut template_ids = Vec::new();
        for id in ids_in(page_html) {
            let is_from_description = unseen.remove(id);
            if !is_from_description {
                template_ids.push(id);
            }
        }
        template_ids
    }
}

/// Returns the level of the last `<h1>` to `<h6>` in `html`.
fn last_heading_level(html: &str) -> Option<usize> {
    for window in html.as_bytes().windows("<h1".len()).rev() {
        if let [b'<', b'h', digit @ b'1'..=b'6'] = window {
            return Some(usize::from(digit - b'0'));
        }
    }
    None
}
