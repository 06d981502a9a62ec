//! Finds an endpoint by where its link is written, which is how responses and callbacks name one.

use rustc_hash::FxHashMap;

use super::entry::{PlannedEndpoint, SectionEntry};
use crate::model::{EndpointLink, TitledLink, href};
use crate::schema::{Link, LinkSource};

/// The endpoints of the site, by their source. One that is private or left out is not among them.
#[derive(Default)]
pub struct EndpointsBySource<'a> {
    endpoints: FxHashMap<&'a LinkSource<'a>, ListedEndpoint<'a>>,
    /// The callbacks of each trigger.
    callbacks: FxHashMap<&'a LinkSource<'a>, Vec<ListedEndpoint<'a>>>,
}

/// An endpoint that is on the site.
#[derive(Clone, Copy)]
pub struct ListedEndpoint<'a> {
    pub planned: &'a PlannedEndpoint<'a>,
}

impl<'a> EndpointsBySource<'a> {
    pub fn new(entries: &'a [SectionEntry<'a>]) -> Self {
        let mut index = Self::default();
        for entry in entries {
            for planned in &entry.endpoints {
                let listed = ListedEndpoint { planned };
                let link = planned.link;
                index.endpoints.entry(&link.source).or_insert(listed);
                if let Some(callback) = &link.callback {
                    let siblings = index.callbacks.entry(&callback.trigger).or_default();
                    siblings.push(listed);
                }
            }
        }
        index
    }

    pub fn get(&self, source: &'a LinkSource<'a>) -> Option<ListedEndpoint<'a>> {
        self.endpoints.get(source).copied()
    }

    /// Returns a link to each callback that `trigger` asks for.
    pub fn callbacks_of(&self, trigger: &'a Link<'a>) -> Vec<EndpointLink> {
        match self.callbacks.get(&trigger.source) {
            Some(callbacks) => callbacks.iter().map(ListedEndpoint::link).collect(),
            None => Vec::new(),
        }
    }
}

impl ListedEndpoint<'_> {
    pub fn link(&self) -> EndpointLink {
        EndpointLink {
            id: self.planned.id.clone(),
            link: TitledLink {
                title: self.planned.title.clone(),
                href: href(&self.planned.page, &self.planned.id),
            },
        }
    }
}
