//! The relations between sections, as they are collected.

use std::borrow::Cow;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashMap;

use super::resources::resource_of;
use crate::model::{Definition, Endpoint, Section, href};

/// The names of one section's relations with each other section, by that section's position.
pub type RelationsBySection<'s> = IndexMap<usize, IndexSet<Cow<'s, str>>>;

/// The relations of all sections. A section is known by its position.
pub struct SectionRelations<'s> {
    pub outgoing: Vec<RelationsBySection<'s>>,
    pub incoming: Vec<RelationsBySection<'s>>,
    /// The definition of each section's resource.
    pub resources: Vec<&'s Definition>,
    /// The position of each section, by the URL of that definition.
    positions: FxHashMap<String, usize>,
}

impl<'s> SectionRelations<'s> {
    pub fn new(sections: &'s [Section]) -> Self {
        let resources: Vec<_> = sections.iter().map(resource_of).collect();
        let mut positions = FxHashMap::default();
        for (position, section) in sections.iter().enumerate() {
            positions.insert(href(&section.page, &resources[position].id), position);
        }
        Self {
            outgoing: vec![RelationsBySection::new(); sections.len()],
            incoming: vec![RelationsBySection::new(); sections.len()],
            resources,
            positions,
        }
    }

    /// Records that one section leads to another. A section is not related to itself.
    pub fn add(&mut self, from: usize, to: usize, name: Cow<'s, str>) {
        if from == to {
            return;
        }
        self.outgoing[from]
            .entry(to)
            .or_default()
            .insert(name.clone());
        self.incoming[to].entry(from).or_default().insert(name);
    }

    /// Returns the section whose resource is described at `url`.
    pub fn section_at(&self, url: &str) -> Option<usize> {
        self.positions.get(url).copied()
    }

    /// Returns the section whose resource `endpoint` returns, alone or in a list.
    pub fn returned_by(&self, endpoint: &Endpoint) -> Option<usize> {
        let resource = endpoint.success()?.resource.as_ref()?;
        self.section_at(&resource.href)
    }
}
