//! Writes a section's `links`, `properties`, `definitions` and `required` as plain JSON, for
//! templates that were written for json-schema-docs-generator.
//!
//! The JSON is built from the public schemas, with references inlined. It is never copied from a
//! file, which could hold private parts.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashSet;
use serde_json::{Map, Value};

use crate::limits;
use crate::schema::{Link, Resource, SCHEMA_KEYWORDS, SchemaGraph, SchemaId};

/// The standard keywords that are copied. The others hold schemas, or name them.
const COPIED_KEYWORDS: [&str; 20] = [
    "title",
    "description",
    "type",
    "format",
    "example",
    "examples",
    "default",
    "enum",
    "const",
    "pattern",
    "minimum",
    "maximum",
    "minLength",
    "maxLength",
    "minItems",
    "maxItems",
    "uniqueItems",
    "readOnly",
    "writeOnly",
    "deprecated",
];
/// The keywords of a link that are copied.
const COPIED_LINK_KEYWORDS: [&str; 7] = [
    "title",
    "description",
    "rel",
    "href",
    "method",
    "encType",
    "mediaType",
];

/// Returns the keys to add to the section of `resource`.
pub fn section_keys<'a>(graph: SchemaGraph<'a>, resource: &Resource<'a>) -> Map<String, Value> {
    let mut inliner = SchemaInliner {
        graph,
        ancestors: vec![resource.schema],
        used: FxHashSet::default(),
        schema_count: 0,
    };
    let mut keys = inliner.members(&[resource.schema]);

    let links = resource
        .links
        .iter()
        .map(|link| inliner.link(link))
        .collect();
    keys.insert("links".to_owned(), links);

    let definitions = inliner.definitions(resource.schema);
    if !definitions.is_empty() {
        keys.insert("definitions".to_owned(), definitions.into());
    }
    keys
}

/// Writes the schemas of one resource. `schema` and `members` call each other, within the limits
/// on depth and count.
struct SchemaInliner<'a> {
    graph: SchemaGraph<'a>,
    /// The schemas that are being written, starting with the resource's.
    ancestors: Vec<SchemaId>,
    /// Every schema that something public has led to.
    used: FxHashSet<SchemaId>,
    /// How many schemas have been written.
    schema_count: usize,
}

impl SchemaInliner<'_> {
    /// Writes `ids` as one schema.
    fn schema(&mut self, ids: &[SchemaId]) -> Value {
        let merged = self.graph.merge(ids);
        self.used.extend(merged.parts.iter().map(|part| part.id));
        self.schema_count += 1;

        let mut keywords = Map::new();
        for schema in merged.schemas().filter(|schema| !schema.is_withheld()) {
            for member in schema.place.node.members() {
                let name = &*member.key;
                if COPIED_KEYWORDS.contains(&name) || !SCHEMA_KEYWORDS.contains(&name) {
                    keywords
                        .entry(name)
                        .or_insert_with(|| member.value.to_value());
                }
            }
        }

        let is_within_limits = self.ancestors.len() < limits::OWN_SCHEMA_DEPTH
            && self.schema_count < limits::OWN_SCHEMAS;
        if is_within_limits && let Some(&first) = ids.first() {
            let origin = self.graph.origin(first);
            // The resource is skipped, so that it can appear once inside its own links and fields.
            let is_cycle = self
                .ancestors
                .iter()
                .skip(1)
                .any(|ancestor| *ancestor == origin);
            if !is_cycle {
                self.ancestors.push(origin);
                keywords.extend(self.members(ids));
                self.ancestors.pop();
            }
        }
        keywords.into()
    }

    /// Writes `properties`, `required` and `items`, where there are any.
    fn members(&mut self, ids: &[SchemaId]) -> Map<String, Value> {
        let merged = self.graph.merge(ids);
        let mut members = Map::new();

        let names: IndexSet<_> = merged
            .objects()
            .flat_map(|rules| rules.properties.keys())
            .collect();
        let mut properties = Map::new();
        for &name in names {
            properties.insert(name.to_owned(), self.schema(&merged.property_schemas(name)));
        }
        if !properties.is_empty() {
            members.insert("properties".to_owned(), properties.into());
        }

        let required: IndexSet<_> = merged
            .objects()
            .flat_map(|rules| rules.required.keys())
            .collect();
        if !required.is_empty() {
            members.insert(
                "required".to_owned(),
                required.into_iter().copied().collect(),
            );
        }

        let items = merged.items();
        if !items.is_empty() {
            members.insert("items".to_owned(), self.schema(&items));
        }
        members
    }

    fn link(&mut self, link: &Link) -> Value {
        let mut keywords = Map::new();
        for name in COPIED_LINK_KEYWORDS {
            if let Some(node) = link.place.node.get(name) {
                keywords.insert(name.to_owned(), node.to_value());
            }
        }
        if !link.required.is_empty() {
            keywords.insert("required".to_owned(), link.required.clone().into());
        }
        if let Some(id) = link.schema {
            keywords.insert("schema".to_owned(), self.schema(&[id]));
        }
        if let Some(id) = link.target_schema {
            keywords.insert("targetSchema".to_owned(), self.schema(&[id]));
        }
        keywords.into()
    }

    /// Writes the definitions of `holder`.
    ///
    /// A schema that has lost private parts does not list its definitions. Only those that
    /// something public uses are then written, since another may exist only for a private field.
    fn definitions(&mut self, holder: SchemaId) -> Map<String, Value> {
        let schemas = self.graph.all;
        let mut ids_by_name = IndexMap::new();

        if let Some(listed) = schemas[holder].place.node.get("definitions") {
            for member in listed.members() {
                if let Some(id) = schemas.definition(holder, &member.key) {
                    ids_by_name.insert(&*member.key, id);
                }
            }
        }

        let mut used: Vec<_> = self.used.iter().copied().collect();
        used.sort();
        for id in used {
            let name = schemas[id].place.name;
            if schemas.definition(holder, name) == Some(id) {
                ids_by_name.insert(name, id);
            }
        }

        let mut definitions = Map::new();
        for (name, id) in ids_by_name {
            definitions.insert(name.to_owned(), self.schema(&[id]));
        }
        definitions
    }
}
