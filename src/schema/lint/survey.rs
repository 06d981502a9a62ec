//! Finds out which parts of the files were read, and as what.

use std::sync::OnceLock;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{all_links, all_responses};
use crate::config::EndpointOptions;
use crate::load::Member;
use crate::schema::form::place::Dialect;
use crate::schema::{
    LINK_KEYWORDS, Link, MEANING_KEYWORDS, PRIVACY_MARKS, SCHEMA_KEYWORDS, SchemaId, Schemas,
    SourcePlace, Visibility,
};

/// Every keyword that is read in a schema.
pub const READ_IN_SCHEMAS: [&[&str]; 4] = [
    SCHEMA_KEYWORDS,
    &PRIVACY_MARKS,
    &MEANING_KEYWORDS,
    &[
        "security",
        "style",
        "explode",
        "xml",
        "discriminator",
        "requestHeaders",
        "rel",
    ],
];

/// The further keywords that are read in the schema of the whole API.
pub const READ_IN_API_ROOT: [&str; 2] = ["version", "groups"];

/// Every keyword that is read in a link.
pub const READ_IN_LINKS: [&[&str]; 3] = [
    LINK_KEYWORDS,
    &PRIVACY_MARKS,
    &[
        "security",
        "webhook",
        "$ref",
        "jobSchema",
        "examples",
        "x-codeSamples",
        "x-code-samples",
    ],
];

/// The further keys that are read in a Schema Object of OpenAPI, or in a parameter of Swagger 2.
const READ_IN_SCHEMA_OBJECTS: [&str; 7] = [
    "externalDocs",
    "x-nullable",
    "x-example",
    "name",
    "in",
    "collectionFormat",
    "allowEmptyValue",
];

/// The name of a file, and a byte offset in it. Unlike a node's address, this is the same in the
/// public schemas.
pub type FileOffset<'a> = (&'a str, u32);

fn start_of(place: SourcePlace<'_>) -> FileOffset<'_> {
    (place.file(), place.node.span.start)
}

/// Tells the members of schemas and links that something reads from those that nothing does.
pub struct KeywordSurvey<'s, 'a> {
    pub schemas: &'s Schemas<'a>,
    options: &'s EndpointOptions,
    /// The keywords that are read in a schema, including those that the configuration names.
    schema_keywords: FxHashSet<&'s str>,
    /// For each file, the offsets at which its schemas, links and responses start, in order.
    starts: OnceLock<FxHashMap<&'a str, Vec<u32>>>,
}

impl<'s, 'a> KeywordSurvey<'s, 'a> {
    pub fn new(schemas: &'s Schemas<'a>, options: &'s EndpointOptions) -> Self {
        let built_in = READ_IN_SCHEMAS.into_iter().flatten().copied();
        let configured = options.attribute_parameters.iter().map(String::as_str);
        Self {
            schemas,
            options,
            schema_keywords: built_in.chain(configured).collect(),
            starts: OnceLock::new(),
        }
    }

    /// Returns the schemas that are evidently schemas, and not marked private. People also keep
    /// links, responses and plain data under `definitions`, and a link's own `properties` is a
    /// bare map.
    pub fn evident_schemas(&self) -> Vec<SchemaId> {
        let schemas = self.schemas;
        let may_be_data = self.definitions_that_may_be_data();
        let bare_maps: FxHashSet<_> = all_links(schemas)
            .filter_map(|link| link.query)
            .map(|id| start_of(schemas[id].place))
            .collect();

        let mut evident = Vec::new();
        for id in schemas.ids() {
            let schema = &schemas[id];
            let is_bare_map =
                schema.object.is_some() && bare_maps.contains(&start_of(schema.place));
            let is_private = schema.marks.visibility == Visibility::Private;
            if !may_be_data[id.index()] && !is_bare_map && !is_private && !schema.is_synthetic {
                evident.push(id);
            }
        }
        evident
    }

    /// Returns, for each schema, whether it is a definition that asserts nothing and is not used.
    fn definitions_that_may_be_data(&self) -> Vec<bool> {
        let schemas = self.schemas;
        let mut may_be_data = vec![false; schemas.count()];
        for &id in schemas.definitions.values() {
            may_be_data[id.index()] = !schemas[id].has_assertions();
        }

        let referenced = schemas.ids().filter_map(|id| schemas[id].target());
        let resources = schemas.resources.iter().map(|resource| resource.schema);
        for id in referenced.chain(resources) {
            may_be_data[id.index()] = false;
        }
        may_be_data
    }

    /// Returns the members of a schema that nothing reads.
    pub fn unread_in_schema(&self, id: SchemaId) -> impl Iterator<Item = &'a Member> {
        let members = self.schemas[id].place.node.members();
        members
            .iter()
            .filter(move |member| !self.is_read_in_schema(id, member))
    }

    fn is_read_in_schema(&self, id: SchemaId, member: &Member) -> bool {
        let key = &*member.key;
        // An `id` that holds an object is no id, but a field.
        let is_field_named_id = key == "id" && member.value.is_object();
        if self.schema_keywords.contains(key) && !is_field_named_id {
            return true;
        }
        let is_openapi = self.schemas[id].place.dialect == Dialect::OpenApi;
        if is_openapi && READ_IN_SCHEMA_OBJECTS.contains(&key) {
            return true;
        }
        if self.schemas.api == Some(id) && READ_IN_API_ROOT.contains(&key) {
            return true;
        }
        self.holds_something_read(self.schemas[id].place, member)
    }

    /// Returns the members of a link that nothing reads.
    pub fn unread_in_link(&self, link: &Link<'a>) -> impl Iterator<Item = &'a Member> {
        let place = link.place;
        place.node.members().iter().filter(move |member| {
            !self.is_link_keyword(&member.key) && !self.holds_something_read(place, member)
        })
    }

    fn is_link_keyword(&self, key: &str) -> bool {
        READ_IN_LINKS.iter().any(|keywords| keywords.contains(&key))
            || self.options.attributes.iter().any(|name| name == key)
    }

    /// Whether a reference or a YAML alias leads into `member`, or links were found there.
    pub fn holds_something_read(&self, holder: SourcePlace<'a>, member: &Member) -> bool {
        if !member.value.is_object() && !member.value.is_array() {
            return false;
        }
        let starts_by_file = self.starts.get_or_init(|| self.find_starts());
        let Some(starts) = starts_by_file.get(holder.file()) else {
            return false;
        };

        let span = member.value.span;
        let next = starts.partition_point(|start| *start < span.start);
        starts.get(next).is_some_and(|start| *start < span.end)
    }

    fn find_starts(&self) -> FxHashMap<&'a str, Vec<u32>> {
        let of_schemas = self.schemas.ids().map(|id| self.schemas[id].place);
        let of_links = all_links(self.schemas).map(|link| link.place);
        let of_responses = all_responses(self.schemas).map(|(response, _)| response.place);

        let mut starts_by_file = FxHashMap::<_, Vec<_>>::default();
        for place in of_schemas.chain(of_links).chain(of_responses) {
            let (file, start) = start_of(place);
            starts_by_file.entry(file).or_default().push(start);
        }
        for starts in starts_by_file.values_mut() {
            starts.sort_unstable();
        }
        starts_by_file
    }
}
