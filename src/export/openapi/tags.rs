//! Writes the sections as `tags`, and their groups as `x-tagGroups`.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use super::Exporter;
use super::json::without_nulls;
use crate::model::{Endpoint, Section};
use crate::schema::Schemas;

/// The tags of each link that has several, by the file and the pointer of its source.
pub type LinkTags<'a> = FxHashMap<(&'a str, &'a str), &'a [&'a str]>;

pub fn tags_of_links<'a>(schemas: &'a Schemas<'a>) -> LinkTags<'a> {
    let mut tags = LinkTags::default();
    for link in schemas
        .resources
        .iter()
        .flat_map(|resource| &resource.links)
    {
        if link.tags.len() > 1 && link.callback.is_none() {
            tags.insert((link.source.file, &link.source.pointer), &link.tags);
        }
    }
    tags
}

impl Exporter<'_> {
    /// Returns a tag for each section that is one already or that has endpoints, by its name.
    /// Sections with the same name share the tag of the first.
    pub fn tags(&self) -> IndexMap<String, Value> {
        let mut tags = IndexMap::new();
        for section in &self.site.sections {
            if self.is_written_as_a_tag(section) || !section.endpoints.is_empty() {
                let name = self.tag_name(section).to_owned();
                tags.entry(name).or_insert_with(|| self.tag(section));
            }
        }
        tags
    }

    /// Returns the `tags` of the operation for `endpoint`. That of its section comes first.
    pub fn operation_tags(&self, section: &Section, endpoint: &Endpoint) -> Value {
        let mut names = IndexSet::from([self.tag_name(section)]);
        let source = &endpoint.source;
        if let Some(tags) = self
            .link_tags
            .get(&(source.file.as_str(), source.pointer.as_str()))
        {
            names.extend(tags.iter().copied());
        }
        json!(names)
    }

    /// Returns the `x-tagGroups`. Tools hide a tag that is in no group, so a last group holds the
    /// remaining tags.
    pub fn tag_groups(&self, tags: &IndexMap<String, Value>) -> Vec<Value> {
        let mut ungrouped: IndexSet<_> = tags.keys().map(String::as_str).collect();
        let mut groups = Vec::new();

        for group in &self.site.groups {
            let names: IndexSet<_> = group
                .sections
                .iter()
                .map(|position| self.tag_name(&self.site.sections[*position]))
                .filter(|name| tags.contains_key(*name))
                .collect();
            if !names.is_empty() {
                ungrouped.retain(|name| !names.contains(name));
                groups.push(json!({"name": group.name, "tags": names}));
            }
        }

        if !groups.is_empty() && !ungrouped.is_empty() {
            groups.push(json!({"name": self.site.title, "tags": ungrouped}));
        }
        groups
    }

    fn tag(&self, section: &Section) -> Value {
        let schema = &self.schemas[section.schema];
        let display_name = if self.is_written_as_a_tag(section) {
            schema.title
        } else {
            None
        };
        let deprecation = &section.lifecycle.deprecation;

        without_nulls(json!({
            "name": self.tag_name(section),
            "x-displayName": display_name,
            "description": self.paragraphs(section.description.iter().chain(deprecation)),
            "externalDocs": self.further_reading(section.external_docs.as_ref()),
        }))
    }

    /// Returns the name that the author gave to the tag of `section`, or else the section's title.
    fn tag_name<'s>(&self, section: &'s Section) -> &'s str {
        if self.is_written_as_a_tag(section) {
            &section.key
        } else {
            &section.title
        }
    }

    fn is_written_as_a_tag(&self, section: &Section) -> bool {
        self.schemas[section.schema].is_synthetic
    }
}
