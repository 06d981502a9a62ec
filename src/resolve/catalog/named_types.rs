//! Records where each named schema is described, and adds pages for those that would overload the
//! page of their section.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::entry::SectionEntry;
use super::placement::{Subtypes, place_named_schemas};
use super::sizes::{definition_bytes, size_if_small};
use super::uses::{
    nearest_named, request_schemas, response_schemas, used_by, used_only_as_one_body,
};
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::labels::{Labels, Phrase};
use crate::model::{SectionList, TitledLink, href};
use crate::resolve::value_type::ValueType;
use crate::schema::{Merged, Schema, SchemaGraph, SchemaId, Schemas, Types};
use crate::util::text::{UniqueNames, code_span, slug};

/// The estimated size of the named schemas that one page takes.
const BYTES_PER_PAGE: usize = 300_000;
/// How many names the note about unused schemas lists.
const MAX_LISTED_NAMES: usize = 20;

/// A named schema that has fields or choices, and the one place where it is described.
pub struct NamedType<'a> {
    pub id: SchemaId,
    pub name: &'a str,
    /// The position of the section that lists the schema among its types.
    pub section: usize,
    pub anchor: String,
    pub href: String,
    /// Whether fields link to the schema instead of expanding it.
    pub is_large: bool,
    /// Whether a client ever sends the schema.
    pub is_sent_by_clients: bool,
}

impl NamedType<'_> {
    pub fn target(&self) -> TitledLink {
        TitledLink {
            title: self.name.to_owned(),
            href: self.href.clone(),
        }
    }
}

/// The named types that the endpoints of the site reach.
#[derive(Default)]
pub struct NamedTypes<'a> {
    by_schema: IndexMap<SchemaId, NamedType<'a>, FxBuildHasher>,
    subtypes: Subtypes,
}

/// The parts of the catalog to which further pages of types are added.
pub struct SiteOutline<'o, 'a> {
    pub entries: &'o mut Vec<SectionEntry<'a>>,
    pub pages: &'o mut Vec<SectionList>,
    pub ids: &'o mut UniqueNames,
    pub labels: &'o Labels,
}

/// The page on which the next type of a section goes, unless it is full.
struct OpenPage {
    /// The position of the page's entry.
    section: usize,
    /// The section's own page is number 0.
    number: usize,
    bytes: usize,
}

impl<'a> NamedTypes<'a> {
    pub fn new(
        schemas: &'a Schemas<'a>,
        mut outline: SiteOutline<'_, 'a>,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Self {
        let subtypes = schemas.subtypes();
        let sections = place_named_schemas(schemas, outline.entries, &subtypes);
        let sent = sent_by_clients(schemas, outline.entries, &subtypes);

        let mut unreached = schemas.named_in_order();
        unreached.retain(|id| !sections.contains_key(id));
        diagnostics.extend(unused_note(schemas, &unreached));

        let links = outline
            .entries
            .iter()
            .flat_map(|entry| &entry.resource.links);
        let mut shown_as_bodies = used_only_as_one_body(schemas, links);
        // The schemas of a family link to each other, so each needs its own description.
        for (parent, children) in &subtypes {
            shown_as_bodies.remove(parent);
            for child in children {
                shown_as_bodies.remove(child);
            }
        }

        let mut anchors = UniqueNames::default();
        let mut anchors_by_schema = FxHashMap::default();
        for id in schemas.named_in_order() {
            if sections.contains_key(&id)
                && !shown_as_bodies.contains(&id)
                && needs_description(schemas, id)
            {
                let wanted = format!("_schema-{}", slug(schemas.named[&id]));
                anchors_by_schema.insert(id, anchors.claim(&wanted, "-"));
            }
        }

        let mut open_pages = FxHashMap::default();
        let mut by_schema = IndexMap::default();
        for (id, owner) in sections {
            let Some(anchor) = anchors_by_schema.remove(&id) else {
                continue;
            };
            let page = open_pages.entry(owner).or_insert(OpenPage {
                section: owner,
                number: 0,
                bytes: 0,
            });
            let bytes = definition_bytes(schemas, id);
            if page.bytes > 0 && page.bytes + bytes > BYTES_PER_PAGE {
                *page = outline.add_page(owner, page.number + 1);
            }
            page.bytes += bytes;

            let named = NamedType {
                id,
                name: schemas.named[&id],
                section: page.section,
                href: href(&outline.entries[page.section].page, &anchor),
                anchor,
                is_large: size_if_small(schemas, id).is_none(),
                is_sent_by_clients: sent.contains(&id),
            };
            by_schema.insert(id, named);
        }
        Self {
            by_schema,
            subtypes,
        }
    }

    /// Returns the types in the order in which pages show them: those nearest to an endpoint first.
    pub fn all(&self) -> impl Iterator<Item = &NamedType<'a>> {
        self.by_schema.values()
    }

    pub fn get(&self, id: SchemaId) -> Option<&NamedType<'a>> {
        self.by_schema.get(&id)
    }

    /// Returns the types that extend `parent`, which has a discriminator.
    pub fn subtypes_of(&self, parent: SchemaId) -> impl Iterator<Item = &NamedType<'a>> {
        let children = self.subtypes.get(&parent).into_iter().flatten();
        children.filter_map(|child| self.get(*child))
    }

    /// Returns the type that describes all the fields and choices of `value_type`, if one does.
    /// `allOf: [Pet, {description: …}]` is still a `Pet`, but with one more property it is not.
    pub fn of_value(&self, value_type: &ValueType) -> Option<&NamedType<'a>> {
        if self.by_schema.is_empty() {
            return None;
        }
        let parts = &value_type.merged.parts;
        for (position, part) in parts.iter().enumerate() {
            let Some(named) = self.get(part.id) else {
                continue;
            };
            let mut others = parts[..position].iter().chain(&parts[part.end..]);
            if others.all(|other| adds_no_structure(other.schema, value_type)) {
                return Some(named);
            }
        }
        None
    }

    /// Returns the deepest named type in nested arrays, with its depth: an array of arrays of `Pet`
    /// gives `Pet` and 2. `layers` are the items of `value_type`, the items of those, and so on.
    pub fn innermost(
        &self,
        value_type: &ValueType,
        layers: &[ValueType],
    ) -> Option<(&NamedType<'a>, usize)> {
        for (position, layer) in layers.iter().enumerate().rev() {
            if let Some(named) = self.of_value(layer) {
                return Some((named, position + 1));
            }
        }
        Some((self.of_value(value_type)?, 0))
    }
}

impl SiteOutline<'_, '_> {
    /// Adds the further page `number`, from 1, for the types of the section at position `owner`.
    fn add_page(&mut self, owner: usize, number: usize) -> OpenPage {
        let entry = &self.entries[owner];
        let mut title = self.labels.format(Phrase::ObjectsOf, &[&entry.title]);
        if number > 1 {
            title = format!("{title} ({number})");
        }

        let wanted = format!("{}-objects", entry.id);
        let mut id = self.ids.claim(&wanted, "-");
        while self
            .pages
            .iter()
            .any(|page| page.name == format!("{id}.html"))
        {
            id = self.ids.claim(&wanted, "-");
        }

        let page = format!("{id}.html");
        let section = self.entries.len();
        self.entries.push(SectionEntry {
            resource: entry.resource,
            id,
            title,
            page: page.clone(),
            endpoints: Vec::new(),
            has_endpoint_pages: false,
            holds_only_types: true,
        });
        self.pages.push(SectionList {
            name: page,
            sections: vec![section],
        });
        OpenPage {
            section,
            number,
            bytes: 0,
        }
    }
}

/// Whether `schema` has no structure, or only a choice that `value_type` has folded in.
fn adds_no_structure(schema: &Schema, value_type: &ValueType) -> bool {
    if schema.object.is_some() || schema.array.is_some() {
        return false;
    }
    let Some(logic) = &schema.logic else {
        return true;
    };
    let mut subschemas = logic.branches().chain(logic.tests());
    subschemas.all(|id| value_type.folded_choices.contains(&id))
}

/// Whether the schema `id` gets a description of its own. An object with fields does, and so does a
/// choice or a list of such objects. A string, or a list of a named schema, is shown where it is used.
fn needs_description(schemas: &Schemas, id: SchemaId) -> bool {
    let graph = SchemaGraph::new(schemas, None);
    let value_type = ValueType::new(graph, &[id]);
    let layers = value_type.layers();
    let mut item_schemas = layers.iter().flat_map(|layer| &layer.schemas);
    if item_schemas.any(|item| schemas.named.contains_key(&graph.origin(*item))) {
        return false;
    }

    let element = layers.last().unwrap_or(&value_type);
    if describes_members(&element.merged) {
        return true;
    }

    let mut choices = element.listed_choice_lists().flat_map(|list| list.choices);
    choices.any(|choice| graph.merge(&[choice]).has_structure())
}

fn describes_members(merged: &Merged) -> bool {
    let is_structured = |id| merged.graph.merge(&[id]).has_structure();
    merged.types().has(Types::OBJECT)
        && merged
            .objects()
            .any(|rules| !rules.properties.is_empty() || rules.subschemas().any(is_structured))
}

/// Returns the named schemas that a request reaches, or the answer to a webhook.
fn sent_by_clients(
    schemas: &Schemas,
    entries: &[SectionEntry],
    subtypes: &Subtypes,
) -> FxHashSet<SchemaId> {
    let mut top_level = Vec::new();
    for link in entries.iter().flat_map(|entry| &entry.resource.links) {
        if link.is_webhook {
            top_level.extend(link.responses.iter().flat_map(response_schemas));
        } else {
            top_level.extend(request_schemas(link));
        }
    }

    let mut pending = nearest_named(schemas, top_level);
    let mut sent = FxHashSet::default();
    while let Some(id) = pending.pop() {
        if sent.insert(id) {
            pending.extend(nearest_named(schemas, used_by(schemas, id)));
            pending.extend(subtypes.get(&id).into_iter().flatten());
        }
    }
    sent
}

/// Returns a note that names those of the `unreached` schemas that nothing uses, if there are any.
fn unused_note(schemas: &Schemas, unreached: &[SchemaId]) -> Option<Diagnostic> {
    let mut unused = schemas.never_mentioned(unreached);
    // A schema in a file of its own is read only because something refers to it.
    let referenced: FxHashSet<_> = schemas
        .ids()
        .filter_map(|id| schemas[id].target())
        .collect();
    unused.retain(|id| !referenced.contains(id));
    let first = *unused.first()?;

    let listed = unused.iter().take(MAX_LISTED_NAMES);
    let names: Vec<_> = listed.map(|id| code_span(schemas.named[id])).collect();
    let mut message = format!("nothing uses {}", names.join(", "));
    if unused.len() > MAX_LISTED_NAMES {
        message += &format!(" and {} more", unused.len() - MAX_LISTED_NAMES);
    }

    let note = Diagnostic::new(Severity::Note, Code::UnusedSchema, message)
        .at(schemas[first].place.location())
        .help("a named schema is on the site only if an operation leads to it");
    Some(note)
}
