//! The place of the endpoints' own pages in the navigation.
//!
//! These pages are no items of the navigation, which every page loads. They follow the page of their
//! section in the order of reading, and only the sidebars of that section list them.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::titles::{endpoint_titles, with_word_breaks};
use crate::model::{Endpoint, Section, TitledLink, href};
use crate::util::html::escape;

/// How many consecutive endpoints with pages a sidebar holds.
const ENDPOINT_WINDOW_SIZE: usize = 50;

/// All endpoints that have pages of their own.
#[derive(Default)]
pub struct EndpointPages<'n> {
    /// The endpoints that follow each page of sections, in the order of reading.
    by_section_page: FxHashMap<&'n str, Vec<NavEndpoint<'n>>>,
    /// Where the endpoints of each item of the navigation are in their list.
    ranges_by_item: FxHashMap<usize, Range<usize>>,
    places_by_page: FxHashMap<&'n str, EndpointPlace<'n>>,
}

/// An endpoint with the title that tells it from the others of its section.
pub struct NavEndpoint<'n> {
    pub endpoint: &'n Endpoint,
    title: String,
    /// The title and the URL of the page are escaped once for all pages.
    pub title_html: String,
    pub href_html: String,
}

/// Where the page of an endpoint is in the navigation.
#[derive(Clone, Copy)]
pub struct EndpointPlace<'n> {
    /// The index of the section's item.
    pub item: usize,
    pub section_page: &'n str,
    /// The position among the endpoints that follow `section_page`.
    pub position: usize,
}

impl NavEndpoint<'_> {
    pub fn link(&self) -> TitledLink {
        TitledLink {
            title: self.title.clone(),
            href: href(&self.endpoint.page, ""),
        }
    }
}

impl<'n> EndpointPages<'n> {
    /// Adds the endpoints of a split `section`, whose item has the index `item`.
    pub fn add(&mut self, section: &'n Section, item: usize) {
        let list = self.by_section_page.entry(&section.page).or_default();
        let start = list.len();

        let titles = endpoint_titles(&section.endpoints);
        for (endpoint, title) in section.endpoints.iter().zip(titles) {
            let place = EndpointPlace {
                item,
                section_page: &section.page,
                position: list.len(),
            };
            self.places_by_page.insert(&endpoint.page, place);
            list.push(NavEndpoint {
                endpoint,
                title_html: with_word_breaks(&title),
                href_html: escape(&href(&endpoint.page, "")),
                title,
            });
        }
        self.ranges_by_item.insert(item, start..list.len());
    }

    /// Returns the place of `page`, if that is the page of an endpoint.
    pub fn place_of(&self, page: &str) -> Option<EndpointPlace<'n>> {
        self.places_by_page.get(page).copied()
    }

    /// Returns the endpoints whose pages follow `section_page`.
    pub fn after(&self, section_page: &str) -> &[NavEndpoint<'n>] {
        match self.by_section_page.get(section_page) {
            Some(list) => list,
            None => &[],
        }
    }

    /// Returns the endpoints that the sidebar of `page` lists for `section`, whose item has the
    /// index `item`. They are those around the page's own endpoint, or else the first ones.
    pub fn window(&self, section: &Section, item: usize, page: &str) -> &[NavEndpoint<'n>] {
        let Some(range) = self.ranges_by_item.get(&item) else {
            return &[];
        };
        let middle = match self.place_of(page) {
            Some(place) => place.position,
            None => 0,
        };

        let last_start = range.end.saturating_sub(ENDPOINT_WINDOW_SIZE);
        let start = middle
            .saturating_sub(ENDPOINT_WINDOW_SIZE / 2)
            .min(last_start)
            .max(range.start);
        let end = range.end.min(start + ENDPOINT_WINDOW_SIZE);
        &self.after(&section.page)[start..end]
    }
}
