//! Writes the navigation of one page as HTML.
//!
//! The sidebar holds the overview, a window of items around the page's first item, and any further items
//! that are on the page. With 100 items, the page of item 50 lists item 0 and the items 35 to 64.

use std::fmt::Write;

use super::titles::{endpoint_titles, with_word_breaks};
use super::{NavItem, Navigation, PageItems, WINDOW_SIZE};
use crate::markdown::TextOutline;
use crate::model::{OVERVIEW_PAGE, Section, href};
use crate::render::prose::Guide;
use crate::util::html::escape;

/// A guess at the length of one item's HTML, for reserving memory.
const BYTES_PER_ITEM: usize = 128;

/// How many types the sidebar lists below the endpoints of a section.
const MAX_LISTED_TYPES: usize = 8;

/// The level of the headings of a guide that the sidebar lists.
const LISTED_HEADING_LEVEL: usize = 2;

impl<'n> Navigation<'n> {
    /// Returns the sidebar of `page`, which shows `sections` or `guide`. The page's own items have their
    /// endpoints or headings below them. `root` leads from the page to the root of the site.
    pub fn html(
        &self,
        page: &str,
        root: &str,
        sections: &[&Section],
        guide: Option<&Guide>,
    ) -> String {
        let parent_item = self.endpoint_pages.place_of(page).map(|place| place.item);
        let own_items = match parent_item {
            Some(item) => PageItems {
                first: item,
                last: item,
            },
            None => self.items_by_page.get(page).copied().unwrap_or_default(),
        };
        let root = escape(root);

        let mut out = String::with_capacity(WINDOW_SIZE * BYTES_PER_ITEM);
        out += "<ul>";

        let mut current_group = 0;
        for (index, item) in self.visible_items(page, own_items) {
            if item.group != current_group {
                current_group = item.group;
                let title = escape(self.group_titles[item.group]);
                let _ = write!(out, "</ul><p class=\"nav-group\">{title}</p><ul>");
            }

            let is_on_page = item.page == page;
            out.extend(["<li><a href=\"", &root, &item.href_html, "\""]);
            if is_on_page && index == own_items.first {
                out += " aria-current=\"page\"";
            }
            out.extend([">", &item.title_html, "</a>"]);

            if is_on_page {
                let section = if sections.is_empty() {
                    None
                } else {
                    item.section
                };
                // Where texts share a page, only the ids of the first one's headings are known.
                let description = match guide {
                    None if index == own_items.first => item.description,
                    _ => None,
                };
                let endpoints = self.endpoint_items(index, page, &root);
                self.push_sublist(&mut out, description, section, &endpoints, guide);
            } else if parent_item == Some(index) {
                let _ = write!(out, "<ul>{}</ul>", self.endpoint_items(index, page, &root));
            }
            out += "</li>";
        }
        out += "</ul>";

        if self.items.len() > WINDOW_SIZE {
            let label = escape(self.labels.get("all_resources"));
            let _ = write!(
                out,
                "<a class=\"nav-all\" href=\"{root}{OVERVIEW_PAGE}#_contents\">{label}</a>"
            );
        }
        out
    }

    /// Returns the items that the sidebar of `page` holds, with their indexes.
    fn visible_items(
        &self,
        page: &str,
        own_items: PageItems,
    ) -> impl Iterator<Item = (usize, &NavItem<'n>)> {
        let last_window_start = self.items.len().saturating_sub(WINDOW_SIZE);
        let window_start = own_items
            .first
            .saturating_sub(WINDOW_SIZE / 2)
            .min(last_window_start);
        let window_end = window_start + WINDOW_SIZE;

        // The overview always comes first. Past the window, only the page's own items are listed.
        let end = window_end.max(own_items.last + 1).min(self.items.len());
        std::iter::once(0)
            .chain(window_start.max(1)..end)
            .map(|index| (index, &self.items[index]))
            .filter(move |(index, item)| *index < window_end || item.page == page)
    }

    /// Returns the list items for the endpoints of the item at `index`. `root` is escaped.
    fn endpoint_items(&self, index: usize, page: &str, root: &str) -> String {
        let mut out = String::new();
        let Some(section) = self.items[index].section else {
            return out;
        };

        if !section.has_endpoint_pages {
            let titles = endpoint_titles(&section.endpoints);
            for (endpoint, title) in section.endpoints.iter().zip(titles) {
                push_subitem(&mut out, &endpoint.id, &endpoint.method, &title);
            }
            return out;
        }

        let window = self.endpoint_pages.window(section, index, page);
        for listed in window {
            let endpoint = listed.endpoint;
            let mut attributes = ["href=\"", root, &listed.href_html, "\""].concat();
            if endpoint.page == page {
                attributes += " aria-current=\"page\"";
            }
            push_link(&mut out, &attributes, &endpoint.method, &listed.title_html);
        }

        let count = section.endpoints.len();
        if window.len() < count {
            let list = escape(&href(&section.page, &format!("{}--endpoints", section.id)));
            let attributes = format!("class=\"nav-all\" href=\"{root}{list}\"");
            let title = format!("{} ({count})", self.labels.get("endpoints"));
            push_link(&mut out, &attributes, "", &escape(&title));
        }
        out
    }

    /// Appends the list below one of the page's own items: the headings of its `description`, and
    /// a section's object and endpoints or a guide's headings. An empty list is left out.
    fn push_sublist(
        &self,
        out: &mut String,
        description: Option<&str>,
        section: Option<&Section>,
        endpoint_items: &str,
        guide: Option<&Guide>,
    ) {
        let mut items = String::new();

        for heading in TextOutline::new(description.unwrap_or_default()).main_headings() {
            push_subitem(&mut items, &heading.id, "", &heading.title);
        }

        if let Some(section) = section {
            if !section.definition.empty && !section.endpoints.is_empty() {
                let title = self.labels.get("object").replace("{}", &section.title);
                push_subitem(&mut items, &section.definition.id, "", &title);
            }

            items += endpoint_items;
            push_named_types(&mut items, section);
        }

        if let Some(guide) = guide {
            for heading in &guide.headings {
                if heading.level == LISTED_HEADING_LEVEL {
                    push_subitem(&mut items, &heading.id, "", &heading.title);
                }
            }
        }

        if !items.is_empty() {
            let _ = write!(out, "<ul>{items}</ul>");
        }
    }
}

/// Appends the named schemas of `section`. Below endpoints, only the first few are listed.
fn push_named_types(out: &mut String, section: &Section) {
    let limit = if section.endpoints.is_empty() {
        usize::MAX
    } else {
        MAX_LISTED_TYPES
    };
    let named = section
        .types
        .iter()
        .filter(|definition| definition.is_named);
    for definition in named.take(limit) {
        let name = definition.title.as_deref().unwrap_or_default();
        push_subitem(out, &definition.id, "", name);
    }
}

/// Appends a link to `anchor` on the same page.
fn push_subitem(out: &mut String, anchor: &str, method: &str, title: &str) {
    let attributes = format!("href=\"#{}\"", escape(anchor));
    push_link(out, &attributes, method, &with_word_breaks(title));
}

/// Appends a link with `attributes`, and with a badge for the HTTP `method` unless that is empty.
fn push_link(out: &mut String, attributes: &str, method: &str, title_html: &str) {
    out.extend(["<li><a ", attributes, ">"]);
    if !method.is_empty() {
        out.extend(["<span class=\"method\" data-method=\"", method, "\">"]);
        out.extend([method, "</span> "]);
    }
    out.extend(["<span>", title_html, "</span></a></li>"]);
}
