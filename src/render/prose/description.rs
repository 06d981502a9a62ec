//! The descriptions of one page, which share its ids and its outline.

use rustc_hash::FxHashSet;

use super::anchors::Anchors;
use super::direction::Direction;
use super::linker::Linker;
use super::writer::Writer;
use crate::markdown::{events, is_plain};
use crate::render::addresses::{Links, Origin, ids_in};
use crate::render::sources::Labels;
use crate::util::html::push_text;
use crate::util::text::Names;

/// Writes the descriptions of one page, in the order in which they stand on it.
pub struct Descriptions<'d, 'l> {
    links: &'d Links<'l>,
    labels: &'d Labels,
    page: &'d str,
    direction: Direction,
    /// The ids that a description may not take.
    taken: Names,
    /// The ids that descriptions have.
    own: Vec<String>,
    /// The level of the last heading of the templates, in the part of the page that has been looked at.
    level: usize,
    looked_at: usize,
}

impl<'d, 'l> Descriptions<'d, 'l> {
    pub fn new(
        links: &'d Links<'l>,
        labels: &'d Labels,
        page: &'d str,
        direction: Direction,
    ) -> Self {
        Self {
            links,
            labels,
            page,
            direction,
            taken: Names::default(),
            own: Vec::new(),
            level: 1,
            looked_at: 0,
        }
    }

    /// Appends `text` to `out`, which is the page so far.
    pub fn push(&mut self, out: &mut String, text: &str, root: &str) {
        let is_untranslated = self.direction.is_against(text);
        if is_plain(text) && !is_untranslated {
            out.push_str("<p>");
            push_text(out, text.trim_end());
            return out.push_str("</p>\n");
        }
        if let Some(unseen) = out.get(self.looked_at..) {
            self.level = last_heading_level(unseen).unwrap_or(self.level);
        }
        let linker = Linker {
            links: self.links,
            origin: Origin {
                page: self.page,
                guide: None,
            },
            root,
            text,
        };
        let html = Writer::new(
            linker,
            self.labels,
            Anchors::new(&mut self.taken),
            Some(self.level),
        )
        .html(events(text));
        if html.contains(" id=\"") {
            self.own.extend(ids_in(&html).map(str::to_owned));
        }
        out.push_str(&if is_untranslated {
            html.replace("<p>", "<p dir=\"ltr\">")
        } else {
            html
        });
        self.looked_at = self.looked_at.max(out.len());
    }

    /// The ids of the templates are known only from the finished page. If a description has taken one of them,
    /// this gives a fresh start that avoids them all.
    pub fn after_clash(&self, html: &str) -> Option<Self> {
        if self.own.is_empty() {
            return None;
        }
        let mut unmatched: FxHashSet<_> = self.own.iter().map(String::as_str).collect();
        let of_templates: Vec<_> = ids_in(html).filter(|id| !unmatched.remove(id)).collect();
        of_templates
            .iter()
            .any(|id| self.taken.is_taken(id))
            .then(|| {
                let mut fresh = Self::new(self.links, self.labels, self.page, self.direction);
                of_templates
                    .iter()
                    .for_each(|id| drop(fresh.taken.claim(id, "-")));
                fresh
            })
    }
}

fn last_heading_level(html: &str) -> Option<usize> {
    html.as_bytes()
        .windows(3)
        .rev()
        .find_map(|start| match start {
            [b'<', b'h', digit @ b'1'..=b'6'] => Some(usize::from(digit - b'0')),
            _ => None,
        })
}
