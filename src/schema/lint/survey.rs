//! Which parts of the files were read as what.

use std::sync::OnceLock;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{all_links, all_responses};
use crate::config::EndpointOptions;
use crate::load::Member;
use crate::schema::{
    LINK_KEYWORDS, Link, MEANING_KEYWORDS, Place, SCHEMA_KEYWORDS, SchemaId, Schemas, Visibility,
};

/// Every keyword that is read in a schema.
pub const OF_SCHEMAS: [&[&str]; 3] = [
    SCHEMA_KEYWORDS,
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
/// What is read besides in the schema of the whole API.
pub const OF_ROOTS: [&str; 2] = ["version", "groups"];
pub const OF_LINKS: [&[&str]; 2] = [
    LINK_KEYWORDS,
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

/// A file, and a byte in it. Unlike a node's address it is the same in the public schemas.
pub type Position<'a> = (&'a str, u32);

pub fn position<'a>(place: Place<'a>) -> Position<'a> {
    (place.file(), place.node.span.start)
}

pub struct Survey<'s, 'a> {
    pub schemas: &'s Schemas<'a>,
    options: &'s EndpointOptions,
    known: FxHashSet<&'s str>,
    /// For each file, where its schemas, links and responses start, in order.
    starts: OnceLock<FxHashMap<&'a str, Vec<u32>>>,
}

impl<'s, 'a> Survey<'s, 'a> {
    pub fn new(schemas: &'s Schemas<'a>, options: &'s EndpointOptions) -> Self {
        let read = OF_SCHEMAS.into_iter().flatten().copied();
        let known = read
            .chain(options.attribute_parameters.iter().map(String::as_str))
            .collect();
        Self {
            schemas,
            options,
            known,
            starts: OnceLock::new(),
        }
    }

    /// The schemas that are evidently schemas, and not marked private. People also keep links, responses and plain
    /// data under `definitions`, and a link's own `properties` is a bare map.
    pub fn described_values(&self) -> impl Iterator<Item = SchemaId> {
        let schemas = self.schemas;
        let mut is_data = vec![false; schemas.count()];
        schemas
            .definitions
            .values()
            .for_each(|id| is_data[id.index()] = !schemas[*id].asserts());
        let used = schemas
            .ids()
            .filter_map(|id| schemas[id].target())
            .chain(schemas.resources.iter().map(|one| one.schema));
        used.for_each(|id| is_data[id.index()] = false);
        let maps: FxHashSet<_> = all_links(schemas)
            .filter_map(|link| link.query)
            .map(|id| position(schemas[id].place))
            .collect();
        schemas.ids().filter(move |id| {
            let schema = &schemas[*id];
            let is_a_map = schema.object.is_some() && maps.contains(&position(schema.place));
            !is_data[id.index()] && !is_a_map && schema.marks.visibility != Visibility::Private
        })
    }

    /// The members of a schema that nothing reads.
    pub fn unread(&self, id: SchemaId) -> impl Iterator<Item = &'a Member> {
        let place = self.schemas[id].place;
        let is_read = move |member: &Member| {
            // An `id` that holds an object is no id, but a field.
            let is_known = self.known.contains(&*member.key)
                && !(&*member.key == "id" && member.value.is_object());
            is_known
                || (self.schemas.api == Some(id) && OF_ROOTS.contains(&&*member.key))
                || self.holds_something_read(place, member)
        };
        place
            .node
            .members()
            .iter()
            .filter(move |member| !is_read(member))
    }

    pub fn unread_of_link(&self, link: &Link<'a>) -> impl Iterator<Item = &'a Member> {
        let place = link.place;
        let is_known = |key: &str| {
            OF_LINKS.iter().any(|keywords| keywords.contains(&key))
                || self.options.attributes.iter().any(|name| name == key)
        };
        place.node.members().iter().filter(move |member| {
            !is_known(&member.key) && !self.holds_something_read(place, member)
        })
    }

    /// Whether a reference or a YAML alias leads into `member`, or links were found there.
    pub fn holds_something_read(&self, holder: Place<'a>, member: &Member) -> bool {
        if !member.value.is_object() && !member.value.is_array() {
            return false;
        }
        let Some(starts) = self
            .starts
            .get_or_init(|| self.find_starts())
            .get(holder.file())
        else {
            return false;
        };
        let span = member.value.span;
        starts
            .get(starts.partition_point(|start| *start < span.start))
            .is_some_and(|start| *start < span.end)
    }

    fn find_starts(&self) -> FxHashMap<&'a str, Vec<u32>> {
        let of_schemas = self.schemas.ids().map(|id| self.schemas[id].place);
        let of_links = all_links(self.schemas).map(|link| link.place);
        let of_responses = all_responses(self.schemas).map(|(response, _)| response.place);
        let mut starts = FxHashMap::<_, Vec<_>>::default();
        for (file, start) in of_schemas.chain(of_links).chain(of_responses).map(position) {
            starts.entry(file).or_default().push(start);
        }
        starts
            .values_mut()
            .for_each(|starts| starts.sort_unstable());
        starts
    }
}
