//! Builds the catalog, and looks up the section or the location of a schema in it.

use std::path::PathBuf;
use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::endpoint_pages::assign_endpoint_pages;
use super::endpoints::plan_endpoints;
use super::entry::SectionEntry;
use super::named_types::{NamedTypes, SiteOutline};
use super::no_docs::remove_undocumented;
use super::pages::{PagesAndGroups, arrange};
use super::type_locations::{TypeLocation, locate_types};
use crate::config::Config;
use crate::diagnostic::{Diagnostic, Stopped};
use crate::labels::Labels;
use crate::model::SectionList;
use crate::public::PublicSchemas;
use crate::schema::{SchemaGraph, SchemaId, Schemas};
use crate::util::text::{UniqueNames, is_reserved_on_windows, slug};

/// No section may have one of these ids, because the site has pages of these names.
const RESERVED_IDS: [&str; 2] = ["index", "404"];

/// Every section, page and group of the site. A section is known by its position in `entries`.
pub struct Catalog<'a> {
    schemas: &'a Schemas<'a>,
    pub entries: Vec<SectionEntry<'a>>,
    pub pages: Vec<SectionList>,
    pub groups: Vec<SectionList>,
    /// The files that hold a resource which `no_docs` leaves out.
    pub undocumented_files: Vec<PathBuf>,
    pub named_types: NamedTypes<'a>,
    sections_by_schema: FxHashMap<SchemaId, usize>,
    /// Made on first use, because most APIs expand every field in place.
    type_locations: OnceLock<FxHashMap<SchemaId, TypeLocation>>,
}

impl<'a> Catalog<'a> {
    pub fn new(
        schemas: &'a PublicSchemas<'a>,
        config: &Config,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<Self, Stopped> {
        let mut entries: Vec<_> = schemas.resources.iter().map(SectionEntry::new).collect();
        let undocumented_files = remove_undocumented(&mut entries, schemas, config, diagnostics);

        let mut ids = UniqueNames::default();
        assign_section_ids(&mut entries, schemas, &mut ids);
        for entry in &mut entries {
            entry.endpoints = plan_endpoints(schemas, entry, &mut ids);
        }

        let PagesAndGroups { mut pages, groups } =
            arrange(&mut entries, schemas, config, diagnostics)?;

        let mut named_types = NamedTypes::default();
        if !schemas.named.is_empty() {
            let outline = SiteOutline {
                entries: &mut entries,
                pages: &mut pages,
                ids: &mut ids,
                // The diagnostics are dropped here, because rendering reports unknown labels.
                labels: &Labels::new(config, &mut Vec::new()),
            };
            named_types = NamedTypes::new(schemas, outline, diagnostics);
        }
        assign_endpoint_pages(&mut entries, &pages, schemas, config);

        Ok(Self {
            schemas,
            sections_by_schema: sections_by_schema(&entries, schemas),
            entries,
            pages,
            groups,
            undocumented_files,
            named_types,
            type_locations: OnceLock::new(),
        })
    }

    /// Returns the position of the section that `schemas` stand for. Of several schemas, exactly
    /// one may have structure, and that one decides.
    pub fn section_of(&self, graph: SchemaGraph, schemas: &[SchemaId]) -> Option<usize> {
        let id = match schemas {
            [only] => *only,
            _ => {
                let mut structured = schemas
                    .iter()
                    .filter(|id| graph.merge(&[**id]).has_structure());
                match (structured.next(), structured.next()) {
                    (Some(only), None) => *only,
                    _ => return None,
                }
            }
        };
        graph
            .aliases(id)
            .find_map(|alias| self.sections_by_schema.get(&alias).copied())
    }

    /// Like [`Self::section_of`], but returns the section's entry.
    pub fn entry_of(&self, graph: SchemaGraph, schemas: &[SchemaId]) -> Option<&SectionEntry<'a>> {
        let position = self.section_of(graph, schemas)?;
        Some(&self.entries[position])
    }

    /// Whether `id` is the schema of a section, or a copy of one.
    pub fn is_section(&self, id: SchemaId) -> bool {
        self.sections_by_schema.contains_key(&id)
    }

    /// Returns the schema of the resource that `id` is a copy of, else `id`.
    pub fn original(&self, id: SchemaId) -> SchemaId {
        match self.sections_by_schema.get(&id) {
            Some(&position) => self.entries[position].resource.schema,
            None => id,
        }
    }

    /// Returns where the schema `id` is described if a field links to it.
    pub fn type_location(&self, id: SchemaId) -> TypeLocation {
        if let Some(named) = self.named_types.get(id) {
            return TypeLocation {
                section: named.section,
                anchor: named.anchor.clone(),
                title: named.name.to_owned(),
            };
        }

        let locations = self.type_locations.get_or_init(|| {
            locate_types(
                self.schemas,
                &self.entries,
                &self.sections_by_schema,
                &self.named_types,
            )
        });
        locations.get(&id).cloned().unwrap_or_default()
    }
}

/// Gives each entry a distinct id, which can also serve as a file name.
fn assign_section_ids(entries: &mut [SectionEntry], schemas: &Schemas, ids: &mut UniqueNames) {
    for id in RESERVED_IDS {
        ids.claim(id, "-");
    }

    // Of two sections with one title, the one with endpoints gets the id without a number.
    let mut by_priority: Vec<_> = entries.iter_mut().collect();
    by_priority.sort_by_key(|entry| entry.resource.links.is_empty());

    for entry in by_priority {
        let wanted = preferred_id(entry, schemas);
        // Using up a name such as `con` makes the section get a numbered one.
        if is_reserved_on_windows(&wanted) && !ids.is_taken(&wanted) {
            ids.claim(&wanted, "-");
        }
        entry.id = ids.claim(&wanted, "-");
    }
}

/// The slug of the section's title, else that of its schema's name.
fn preferred_id(entry: &SectionEntry, schemas: &Schemas) -> String {
    for name in [&entry.title, schemas[entry.resource.schema].place.name] {
        let id = slug(name);
        if !id.is_empty() {
            return id;
        }
    }
    "section".to_owned()
}

/// Maps the schema of each resource, and each copy of it, to the position of its section. An index
/// of links describes no value, and is left out.
fn sections_by_schema(entries: &[SectionEntry], schemas: &Schemas) -> FxHashMap<SchemaId, usize> {
    let mut originals = FxHashMap::default();
    for (position, entry) in entries.iter().enumerate() {
        if !entry.resource.is_index && !entry.holds_only_types {
            originals.insert(entry.resource.schema, position);
        }
    }

    let mut sections = originals.clone();
    for (&copy, original) in &schemas.copies {
        if let Some(&position) = originals.get(original) {
            sections.entry(copy).or_insert(position);
        }
    }
    sections
}
