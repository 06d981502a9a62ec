//! A section's `links`, `properties`, `definitions` and `required`, which json-schema-docs-generator's templates read.
//!
//! They are written anew from the public schemas, with references followed, and never copied from a file.

use rustc_hash::FxHashSet;
use serde_json::{Map, Value};

use crate::limits;
use crate::load::Node;
use crate::schema::{Link, Resource, SCHEMA_KEYWORDS, SchemaGraph, SchemaId, Schemas};

/// The standard keywords that are copied. The others hold schemas, or name them.
const PLAIN: [&str; 20] = [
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
const PLAIN_OF_A_LINK: [&str; 7] = [
    "title",
    "description",
    "rel",
    "href",
    "method",
    "encType",
    "mediaType",
];

pub fn keys<'a>(
    schemas: &Schemas<'a>,
    graph: SchemaGraph<'a>,
    resource: &Resource<'a>,
) -> Map<String, Value> {
    let mut writer = Writer {
        graph,
        around: vec![resource.schema],
        seen: FxHashSet::default(),
        written: 0,
    };
    let mut keys = writer.members(&[resource.schema]);
    keys.insert(
        "links".to_owned(),
        resource
            .links
            .iter()
            .map(|link| writer.link(link))
            .collect(),
    );
    let definitions = writer.definitions(schemas, resource.schema);
    keys.extend((!definitions.is_empty()).then(|| ("definitions".to_owned(), definitions.into())));
    keys
}

struct Writer<'a> {
    graph: SchemaGraph<'a>,
    /// The schemas that are being written, outermost first.
    around: Vec<SchemaId>,
    /// Every schema that something public has led to.
    seen: FxHashSet<SchemaId>,
    written: usize,
}

impl Writer<'_> {
    fn schema(&mut self, ids: &[SchemaId]) -> Value {
        let merged = self.graph.merge(ids);
        let mut keywords = Map::new();
        self.seen.extend(merged.parts.iter().map(|part| part.id));
        self.written += 1;
        for member in merged
            .schemas()
            .filter(|schema| !schema.is_withheld())
            .flat_map(|schema| schema.place.node.members())
        {
            if PLAIN.contains(&&*member.key) || !SCHEMA_KEYWORDS.contains(&&*member.key) {
                keywords
                    .entry(&*member.key)
                    .or_insert_with(|| member.value.to_value());
            }
        }
        let has_room =
            self.around.len() < limits::OWN_SCHEMA_DEPTH && self.written < limits::OWN_SCHEMAS;
        if let Some(id) = ids
            .first()
            .map(|id| self.graph.origin(*id))
            .filter(|_| has_room)
        {
            let is_inside_itself = self.around.iter().skip(1).any(|outer| *outer == id);
            self.around.push(id);
            keywords.extend(if is_inside_itself {
                Map::new()
            } else {
                self.members(ids)
            });
            self.around.pop();
        }
        keywords.into()
    }

    /// `properties`, `required` and `items`, where there are any.
    fn members(&mut self, ids: &[SchemaId]) -> Map<String, Value> {
        let merged = self.graph.merge(ids);
        let names: indexmap::IndexSet<_> = merged
            .objects()
            .flat_map(|rules| rules.properties.keys())
            .collect();
        let required: indexmap::IndexSet<_> = merged
            .objects()
            .flat_map(|rules| rules.required.keys())
            .collect();
        let mut members = Map::new();
        if !names.is_empty() {
            let property = |name: &&&str| {
                (
                    (**name).to_owned(),
                    self.schema(&merged.property_schemas(name)),
                )
            };
            members.insert(
                "properties".to_owned(),
                names.iter().map(property).collect(),
            );
        }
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
        let plain = |key: &&str| Some(((*key).to_owned(), link.place.node.get(key)?.to_value()));
        let mut keys: Map<_, _> = PLAIN_OF_A_LINK.iter().filter_map(plain).collect();
        if !link.required.is_empty() {
            keys.insert("required".to_owned(), link.required.clone().into());
        }
        for (key, id) in [
            ("schema", link.schema),
            ("targetSchema", link.target_schema),
        ] {
            keys.extend(id.map(|id| (key.to_owned(), self.schema(&[id]))));
        }
        keys.into()
    }

    /// Where private parts were taken out, the schema no longer lists its definitions. Only those that something
    /// public uses are then given, since another may be there for a private field.
    fn definitions(&mut self, schemas: &Schemas, holder: SchemaId) -> Map<String, Value> {
        let written = self
            .graph
            .get(holder)
            .place
            .node
            .get("definitions")
            .map_or(&[][..], Node::members);
        let mut used: Vec<_> = self.seen.iter().copied().collect();
        used.sort();
        let named = |id: SchemaId| Some((self.graph.get(id).place.name, id));
        let listed = written
            .iter()
            .filter_map(|member| Some((&*member.key, schemas.definition(holder, &member.key)?)));
        let used = used
            .into_iter()
            .filter_map(named)
            .filter(|(name, id)| schemas.definition(holder, name) == Some(*id));
        let all: indexmap::IndexMap<_, _> = listed.chain(used).collect();
        all.into_iter()
            .map(|(name, id)| (name.to_owned(), self.schema(&[id])))
            .collect()
    }
}
