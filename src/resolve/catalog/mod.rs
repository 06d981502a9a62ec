//! Where everything goes: each section's id and page, each endpoint's id, each shared schema's anchor.
//! It is settled before any section is resolved, so that sections can link to each other without waiting.

mod homes;
mod listings;
mod naming;

use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use crate::config::Config;
use crate::diagnostic::{Diagnostic, Stopped};
use crate::model::{Listing, Target, href};
use crate::public::PublicSchemas;
use crate::schema::{Link, Resource, SchemaGraph, SchemaId, Schemas, Types};
use crate::util::text::{Names, is_reserved_on_windows, slug};
use homes::Home;

/// Names that the site needs.
const RESERVED: [&str; 2] = ["index", "404"];

pub struct Entry<'a> {
    pub resource: &'a Resource<'a>,
    pub id: String,
    pub title: String,
    pub page: String,
    pub endpoints: Vec<Planned<'a>>,
}

pub struct Planned<'a> {
    pub link: &'a Link<'a>,
    pub method: String,
    pub title: String,
    pub id: String,
}

pub struct Catalog<'a> {
    schemas: &'a Schemas<'a>,
    pub entries: Vec<Entry<'a>>,
    pub pages: Vec<Listing>,
    pub groups: Vec<Listing>,
    by_schema: FxHashMap<SchemaId, usize>,
    /// Made on first use: most APIs expand everything in place.
    homes: OnceLock<FxHashMap<SchemaId, Home>>,
}

impl Entry<'_> {
    pub fn definition_id(&self) -> String {
        format!("{}--object", self.id)
    }

    pub fn target(&self) -> Target {
        Target {
            title: self.title.clone(),
            href: href(&self.page, &self.definition_id()),
        }
    }
}

impl<'a> Catalog<'a> {
    pub fn new(
        schemas: &'a PublicSchemas<'a>,
        config: &Config,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<Self, Stopped> {
        let entry = |resource: &'a Resource<'a>| {
            let title = resource.title.clone();
            Entry {
                resource,
                id: String::new(),
                title,
                page: String::new(),
                endpoints: Vec::new(),
            }
        };
        let mut entries: Vec<_> = schemas.resources.iter().map(entry).collect();
        listings::drop_undocumented(&mut entries, schemas, config, diagnostics);
        let mut names = Names::default();
        RESERVED
            .iter()
            .for_each(|name| drop(names.claim(name, "-")));
        // Of two with one title, the one with endpoints has the better claim to the plain id.
        let (first, second): (Vec<_>, Vec<_>) = entries
            .iter_mut()
            .partition(|entry| !entry.resource.links.is_empty());
        for entry in first.into_iter().chain(second) {
            let wanted = [
                slug(&entry.title),
                slug(schemas[entry.resource.schema].place.name),
            ];
            let wanted = wanted
                .iter()
                .find(|id| !id.is_empty())
                .map_or("section", String::as_str);
            if is_reserved_on_windows(wanted) && !names.is_taken(wanted) {
                names.claim(wanted, "-");
            }
            entry.id = names.claim(wanted, "-");
        }
        for entry in &mut entries {
            entry.endpoints = plan(schemas, entry, &mut names);
        }
        let (pages, groups) = listings::arrange(&mut entries, schemas, config, diagnostics)?;
        let described = entries
            .iter()
            .enumerate()
            .filter(|(_, entry)| !entry.resource.is_index);
        let mut by_schema: FxHashMap<_, _> = described
            .map(|(position, entry)| (entry.resource.schema, position))
            .collect();
        let copies = schemas
            .copies
            .iter()
            .filter(|(id, _)| !by_schema.contains_key(id));
        let copies = copies.filter_map(|(id, resource)| Some((*id, *by_schema.get(resource)?)));
        by_schema.extend(copies.collect::<Vec<_>>());
        Ok(Self {
            schemas,
            entries,
            pages,
            groups,
            by_schema,
            homes: OnceLock::new(),
        })
    }

    /// The position of the section that `schemas` stand for.
    pub fn section_of(&self, graph: SchemaGraph, schemas: &[SchemaId]) -> Option<usize> {
        let mut structured = schemas
            .iter()
            .filter(|id| schemas.len() == 1 || graph.merge(&[**id]).has_structure());
        let root = structured.next().filter(|_| structured.next().is_none())?;
        graph
            .aliases(*root)
            .find_map(|id| self.by_schema.get(&id).copied())
    }

    pub fn is_a_section(&self, id: SchemaId) -> bool {
        self.by_schema.contains_key(&id)
    }

    /// The resource that `id` is a copy of, else `id`.
    pub fn original(&self, id: SchemaId) -> SchemaId {
        self.by_schema
            .get(&id)
            .map_or(id, |position| self.entries[*position].resource.schema)
    }

    pub fn home(&self, id: SchemaId) -> Home {
        self.homes
            .get_or_init(|| homes::find(self.schemas, &self.entries, &self.by_schema))
            .get(&id)
            .cloned()
            .unwrap_or_default()
    }
}

fn plan<'a>(schemas: &'a Schemas<'a>, entry: &Entry<'a>, names: &mut Names) -> Vec<Planned<'a>> {
    let graph = SchemaGraph::new(schemas, Some(entry.resource.schema));
    let prefix = Some(slug(&entry.title))
        .filter(|prefix| !prefix.is_empty())
        .unwrap_or_else(|| entry.id.clone());
    let mut planned = Vec::new();
    for link in &entry.resource.links {
        let methods = naming::methods(link);
        let lists = link.title.is_none()
            && link
                .target_schema
                .is_some_and(|id| graph.merge(&[id]).likely_types() == Types::ARRAY);
        for method in &methods {
            let title = naming::endpoint_title(link, method, methods.len(), lists);
            let plain = slug(&format!("{prefix}-{title}"));
            let differs_in_method =
                |other: &Planned| other.title == title && other.method != *method;
            let repeats_with_new_method =
                names.is_taken(&plain) && planned.iter().rev().take(64).any(differs_in_method);
            let wanted = if repeats_with_new_method {
                format!("{plain}-{}", slug(method))
            } else {
                plain
            };
            planned.push(Planned {
                link,
                method: method.clone(),
                title,
                id: names.claim(&wanted, "-"),
            });
        }
    }
    planned
}
