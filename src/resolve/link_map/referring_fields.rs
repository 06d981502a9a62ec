//! Relates a section to those that its fields refer to.
//!
//! A field refers to a resource if it is that resource or a list of it, or if its schema is a
//! reference to the resource's id. A name such as `owner_id` alone proves nothing.

use rustc_hash::{FxHashMap, FxHashSet};

use super::relations::SectionRelations;
use crate::example::singular_words;
use crate::model::{Definition, Field, Section};
use crate::schema::{SchemaGraph, SchemaId};

/// The schema of the id of one resource.
struct ResourceId {
    section: usize,
    /// The last word of the resource's title, if other resources use the schema for their own ids.
    /// The schema is then a shared type, such as a UUID. So a field refers to the resource only if its
    /// name has this word too, as `app_id` has.
    needed_word: Option<String>,
}

/// The search through the fields of one section.
struct FieldSearch<'f, 's, 'a> {
    graph: SchemaGraph<'a>,
    ids: &'f FxHashMap<SchemaId, ResourceId>,
    relations: &'f SectionRelations<'s>,
    /// The names that lead to the field in hand.
    names: Vec<&'s str>,
    found: Vec<ReferringField>,
}

/// A field that refers to the resource of the section at `target`.
struct ReferringField {
    target: usize,
    /// The names that lead to the field, joined by dots.
    path: String,
    depth: usize,
}

/// Adds a relation from each section to those that the fields of its resource refer to.
pub fn add_referring_fields<'s>(
    graph: SchemaGraph,
    sections: &'s [Section],
    relations: &mut SectionRelations<'s>,
) {
    let ids = resource_ids(graph, sections, &relations.resources);
    for position in 0..sections.len() {
        let mut search = FieldSearch {
            graph,
            ids: &ids,
            relations,
            names: Vec::new(),
            found: Vec::new(),
        };
        search.visit_definition(relations.resources[position]);

        // The picture names only the first relation, and `app` says more than `addon.app`.
        let mut found = search.found;
        found.sort_by_key(|field| field.depth);
        for field in found {
            relations.add(position, field.target, field.path.into());
        }
    }
}

fn is_id_name(name: &str) -> bool {
    matches!(name, "id" | "ID" | "_id")
}

/// Returns the schemas of `field`, and all that those are references to.
fn aliases_of(graph: SchemaGraph, field: &Field) -> impl Iterator<Item = SchemaId> {
    field.schemas.iter().flat_map(move |id| graph.aliases(*id))
}

/// Finds the schemas that are written in a resource as its id.
fn resource_ids(
    graph: SchemaGraph,
    sections: &[Section],
    resources: &[&Definition],
) -> FxHashMap<SchemaId, ResourceId> {
    let mut owners = Vec::new();
    let mut borrowed = FxHashSet::default();
    for (position, section) in sections.iter().enumerate() {
        let resource = resources[position];
        let mut properties = resource.properties.iter();
        let Some(field) = properties.find(|field| is_id_name(&field.name)) else {
            continue;
        };
        for id in aliases_of(graph, field) {
            let schema = graph.get(id);
            let is_in_the_resource = match schema.parent {
                Some(parent) if section.is_tag => {
                    Some(graph.get(parent).place.name) == resource.title.as_deref()
                }
                parent => parent == Some(section.schema),
            };
            if is_in_the_resource && is_id_name(schema.place.name) {
                owners.push((id, position));
            } else {
                borrowed.insert(id);
            }
        }
    }

    let mut ids = FxHashMap::default();
    for (id, section) in owners {
        let needed_word = if borrowed.contains(&id) {
            singular_words(&sections[section].title).pop()
        } else {
            None
        };
        let resource_id = ResourceId {
            section,
            needed_word,
        };
        ids.insert(id, resource_id);
    }
    ids
}

impl<'s> FieldSearch<'_, 's, '_> {
    fn visit_definition(&mut self, definition: &'s Definition) {
        for field in &definition.properties {
            // The resource's own id refers to nothing.
            if !field.shared && !is_id_name(&field.name) {
                self.visit_field(field);
            }
        }
        for choice in &definition.objects {
            self.visit_definition(choice);
        }
    }

    fn visit_field(&mut self, field: &'s Field) {
        let depth = self.names.len();
        // An item or a choice has a `kind` and no name of its own. The path of `owner.id` is `owner`.
        if field.kind.is_none() && !is_id_name(&field.name) {
            self.names.push(&field.name);
        }

        // The fields inside another resource are that resource's own business.
        match self.target_of(field) {
            Some(target) => {
                let path = if self.names.is_empty() {
                    field.name.clone()
                } else {
                    self.names.join(".")
                };
                self.found.push(ReferringField {
                    target,
                    path,
                    depth: self.names.len(),
                });
            }
            None => {
                for child in field.children() {
                    self.visit_field(child);
                }
            }
        }
        self.names.truncate(depth);
    }

    /// Returns the section that `field` refers to.
    fn target_of(&self, field: &Field) -> Option<usize> {
        if let Some(url) = &field.link
            && let Some(section) = self.relations.section_at(url)
        {
            return Some(section);
        }

        let id = aliases_of(self.graph, field).find_map(|alias| self.ids.get(&alias))?;
        match &id.needed_word {
            Some(word) if !singular_words(self.names.last()?).contains(word) => None,
            _ => Some(id.section),
        }
    }
}
