//! The navigation: one ordered list of the overview, the guides and the sections, in groups.
//!
//! The sidebar, the links to the previous and the next page, and the overview's cards all come from
//! this list. A page's sidebar holds only the items around its own, so that its size does not grow with
//! the API. A script that all pages share fills in the rest.
//!
//! This file builds the list. Read `order` and `titles`, which sort and name its sections, then
//! `endpoint_pages`, which places the pages of endpoints, and then `sidebar`, which writes it as HTML.

mod endpoint_pages;
mod order;
mod sidebar;
mod titles;

use endpoint_pages::EndpointPages;
use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use crate::labels::Labels;
use crate::markdown::summary;
use crate::model::{OVERVIEW_PAGE, Section, Site, TitledLink, href};
use crate::render::prose::Guide;
use crate::util::html::escape;

/// How many consecutive items a page's sidebar holds.
const WINDOW_SIZE: usize = 30;

/// The navigation of a whole site.
pub struct Navigation<'n> {
    /// The first group, which holds the overview and the changelog, has an empty title.
    group_titles: Vec<&'n str>,
    /// The items of all groups, in order. The first is the overview.
    items: Vec<NavItem<'n>>,
    items_by_page: FxHashMap<&'n str, PageItems>,
    endpoint_pages: EndpointPages<'n>,
    labels: &'n Labels,
}

/// The overview, a guide or a section.
struct NavItem<'n> {
    /// The index of the item's group in `group_titles`.
    group: usize,
    title: String,
    page: &'n str,
    href: String,
    description: Option<&'n str>,
    section: Option<&'n Section>,
    // The title and the `href` are escaped once for all pages.
    title_html: String,
    href_html: String,
}

/// The indexes of the first and the last item that are on one page.
#[derive(Clone, Copy, Default)]
struct PageItems {
    first: usize,
    last: usize,
}

impl<'n> Navigation<'n> {
    pub fn new(site: &'n Site, guides: &'n [Guide], labels: &'n Labels) -> Self {
        let mut navigation = Self {
            group_titles: vec![""],
            items: Vec::new(),
            items_by_page: FxHashMap::default(),
            endpoint_pages: EndpointPages::default(),
            labels,
        };

        let description = site.description.as_deref();
        navigation.add_item(labels.get("overview"), OVERVIEW_PAGE, description, None);
        for guide in guides.iter().filter(|guide| guide.is_generated) {
            navigation.add_item(&guide.title, &guide.page, None, None);
        }

        navigation.group_titles.push(labels.get("guides"));
        for guide in guides.iter().filter(|guide| !guide.is_generated) {
            navigation.add_item(&guide.title, &guide.page, Some(&guide.summary), None);
        }

        navigation.add_sections(site);
        navigation.fill_in_hrefs();
        navigation
    }

    /// Adds the configured groups, and then the remaining sections as "Resources" and "Objects".
    /// A section is listed only in the first group that has it.
    fn add_sections(&mut self, site: &'n Site) {
        let defaults = order::default_groups(site);
        let mut groups: Vec<(&str, &[usize])> = Vec::new();
        for group in &site.groups {
            groups.push((&group.name, &group.sections));
        }
        groups.push((self.labels.get("resources"), &defaults.resources));
        groups.push((self.labels.get("objects"), &defaults.objects));

        let titles = titles::section_titles(&site.sections);
        let mut is_listed = vec![false; site.sections.len()];
        for (group_title, indexes) in groups {
            self.group_titles.push(group_title);
            for &index in indexes {
                if is_listed[index] {
                    continue;
                }
                is_listed[index] = true;

                let section = &site.sections[index];
                if section.has_endpoint_pages {
                    self.endpoint_pages.add(section, self.items.len());
                }
                let description = section.description.as_deref();
                self.add_item(&titles[index], &section.page, description, Some(section));
            }
        }
    }

    /// Adds an item to the last group. Its `href` is filled in when all items are known.
    fn add_item(
        &mut self,
        title: &str,
        page: &'n str,
        description: Option<&'n str>,
        section: Option<&'n Section>,
    ) {
        let index = self.items.len();
        let on_page = self.items_by_page.entry(page).or_insert(PageItems {
            first: index,
            last: index,
        });
        on_page.last = index;

        self.items.push(NavItem {
            group: self.group_titles.len() - 1,
            title: title.to_owned(),
            page,
            href: String::new(),
            description,
            section,
            title_html: titles::with_word_breaks(title),
            href_html: String::new(),
        });
    }

    /// Gives each item its `href`. That of a section has an anchor only if the section shares its page.
    fn fill_in_hrefs(&mut self) {
        for item in &mut self.items {
            let on_page = self.items_by_page.get(item.page);
            let shares_page = on_page.is_some_and(|items| items.first != items.last);
            let anchor = match item.section {
                Some(section) if shares_page => &section.id,
                _ => "",
            };

            item.href = href(item.page, anchor);
            item.href_html = escape(&item.href);
        }
    }

    /// Returns what comes before `page`: an item, or the page of an endpoint.
    pub fn previous(&self, page: &str) -> Option<TitledLink> {
        if let Some(place) = self.endpoint_pages.place_of(page) {
            let endpoints = self.endpoint_pages.after(place.section_page);
            return match place.position.checked_sub(1) {
                Some(position) => Some(endpoints[position].link()),
                None => self.link_to(place.item),
            };
        }

        let index = self.items_by_page.get(page)?.first.checked_sub(1)?;
        match self.endpoint_pages.after(self.items[index].page).last() {
            Some(endpoint) => Some(endpoint.link()),
            None => self.link_to(index),
        }
    }

    /// Returns what comes after `page`: the page of an endpoint, or an item.
    pub fn next(&self, page: &str) -> Option<TitledLink> {
        let (section_page, position) = match self.endpoint_pages.place_of(page) {
            Some(place) => (place.section_page, place.position + 1),
            None => (page, 0),
        };
        if let Some(endpoint) = self.endpoint_pages.after(section_page).get(position) {
            return Some(endpoint.link());
        }

        let last = self.items_by_page.get(section_page)?.last;
        self.link_to(last + 1)
    }

    fn link_to(&self, index: usize) -> Option<TitledLink> {
        self.items.get(index).map(|item| TitledLink {
            title: item.title.clone(),
            href: item.href.clone(),
        })
    }

    /// Returns the title and the items of each group that is not empty.
    fn groups(&self) -> impl Iterator<Item = (&str, &[NavItem<'n>])> {
        self.items
            .chunk_by(|a, b| a.group == b.group)
            .map(|items| (self.group_titles[items[0].group], items))
    }

    /// Returns the whole navigation as a script, or `None` if every sidebar already holds all of it.
    pub fn script(&self) -> Option<String> {
        if self.items.len() <= WINDOW_SIZE {
            return None;
        }

        let mut groups = Vec::new();
        for (title, items) in self.groups() {
            let items: Value = items
                .iter()
                .map(|item| json!([item.title, item.href]))
                .collect();
            groups.push(json!([title, items]));
        }
        Some(format!("window.hyperdocsNav={};\n", Value::Array(groups)))
    }

    /// Returns the whole navigation as the `navigation` helper gives it to templates.
    pub fn to_json(&self) -> Value {
        let mut groups = Vec::new();
        for (title, items) in self.groups() {
            let items: Value = items.iter().map(NavItem::to_link).collect();
            groups.push(json!({"title": title, "items": items}));
        }
        Value::Array(groups)
    }

    /// Returns the groups of cards that the overview shows, which are all but the overview's own group.
    pub fn cards(&self) -> Value {
        let mut groups = Vec::new();
        for (title, items) in self.groups().skip(1) {
            let items: Value = items.iter().map(NavItem::to_card).collect();
            groups.push(json!({"title": title, "items": items}));
        }
        Value::Array(groups)
    }
}

impl NavItem<'_> {
    fn to_link(&self) -> Value {
        json!({"title": self.title, "href": self.href})
    }

    fn to_card(&self) -> Value {
        json!({
            "title": self.title,
            "href": self.href,
            "title_html": self.title_html,
            "summary": self.description.map(summary),
            "deprecated": self.section.is_some_and(|section| section.lifecycle.deprecated),
        })
    }
}
