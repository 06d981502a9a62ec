//! What is known of a field's meaning: its name, its parent and its siblings.
//!
//! All of it comes from where the schema is written, not from where it is used, so that a schema has one value
//! across the site. Only a definition that names a mere type takes its meaning from the property that uses it.

use super::table::{Table, lists, singular};
use crate::example::spec::ValueSpec;
use crate::schema::{Merged, SchemaGraph, SchemaId};
use crate::util::text::{stable_hash, words};

/// Last words of definitions that say what form a value has, and not what it means.
const TYPE_NAMES: &str =
    "string str integer int int32 int64 integer64 decimal float double boolean bool markdown";
const LONE_TYPE_NAMES: &str = "text code number value canonical";
/// Names of objects that only wrap another.
const WRAPPERS: &str =
    "data attributes item items result results payload body properties definitions json schema";
/// Names of files that say nothing of what they describe.
const FILE_NAMES: &str = "api index main";
/// An object with more properties than this is not searched for telling ones.
const MOST_SIBLINGS: usize = 80;

static IDENTIFIERS: Table<()> = Table::new(&[("id identifier identity uid sid gid", ())]);
static OPAQUE: Table<()> = Table::new(&[(
    "token hash sha digest checksum signature etag nonce fingerprint cursor secret salt md5 sha1 sha256 apikey \
     api_key access_key secret_key private_key public_key license_key idempotency_key activation_key",
    (),
)]);
static ENDS: Table<End> = Table::new(&[
    ("min minimum low lower lowest from start gte gt", End::Low),
    (
        "max maximum high upper highest to end ends ended ending until till before lte lt stop stopped finish finished \
         completed closed expires expire expiry expiration expired due deadline updated modified checkout next",
        End::High,
    ),
]);

/// The end of a range that a name stands for.
#[derive(Clone, Copy, PartialEq)]
pub enum End {
    Low,
    High,
}

pub struct Hint<'a> {
    graph: SchemaGraph<'a>,
    /// The words of the definition's name, then those of the property's if they differ.
    pub names: Vec<Vec<String>>,
    /// The name, as written, of what the value is.
    own_name: &'a str,
    /// The schema that declares the field.
    holder: Option<SchemaId>,
    /// What the field belongs to, in the singular.
    pub owner: Vec<String>,
    pub variant: usize,
    /// The status of the error response that the value is in.
    pub status: Option<u16>,
}

/// The words of a name, without the time zone at the end of one like `modified_gmt`.
fn telling_words(name: &str) -> Vec<String> {
    let mut words = words(name);
    if words.len() > 1 && words.last().is_some_and(|word| lists("gmt utc", word)) {
        words.pop();
    }
    words
}

fn names_a_type(name: &[String]) -> bool {
    match name {
        [only] if lists(LONE_TYPE_NAMES, only) => true,
        _ => name.last().is_some_and(|word| lists(TYPE_NAMES, word)),
    }
}

fn in_the_singular(mut words: Vec<String>) -> Vec<String> {
    if let Some(last) = words.last_mut() {
        *last = singular(last);
    }
    words
}

/// The nearest name around `id` that is more than a wrapper's.
fn owner_of(graph: SchemaGraph, id: SchemaId) -> Vec<String> {
    let names = graph.all.ancestry(id).map(|id| graph.get(id).place.owner);
    let telling = names
        .filter(|name| !lists(WRAPPERS, name) && !lists(FILE_NAMES, name))
        .find(|name| !name.is_empty());
    let telling = telling.or_else(|| graph.get(graph.all.ancestry(id).skip(1).last()?).title);
    in_the_singular(words(telling.unwrap_or_default()))
}

/// The schema with the property or the definition that `id` is, or is an item or a choice of.
fn holder_of(graph: SchemaGraph, id: SchemaId) -> Option<SchemaId> {
    let seed = graph.get(id).place.seed;
    graph
        .all
        .ancestry(id)
        .find(|outer| graph.get(*outer).place.seed != seed)
}

impl<'a> Hint<'a> {
    pub fn new(merged: &Merged<'a>, spec: &ValueSpec, status: Option<u16>) -> Self {
        let graph = merged.graph;
        let first = spec.schemas.first().copied();
        // A choice that refers to a definition, as those of prmd's identities do, is that definition.
        let chosen = spec
            .schemas
            .last()
            .filter(|id| spec.settled > 0 && graph.origin(**id) != **id);
        let origin = chosen.copied().or(first).map(|id| graph.origin(id));
        let defined = origin.map(|id| telling_words(graph.get(id).place.name));
        let used = telling_words(spec.name);
        let (source, mut names) = match defined {
            Some(defined)
                if (chosen.is_some() || used == ["identity"]) && !names_a_type(&defined) =>
            {
                (origin, vec![defined])
            }
            Some(defined) if used.is_empty() || !names_a_type(&defined) => {
                (origin, vec![defined, used])
            }
            _ => (first, vec![used]),
        };
        names.dedup();
        names.retain(|name| !name.is_empty());
        Self {
            graph,
            names,
            own_name: source.map_or("", |id| graph.get(id).place.name),
            holder: source.and_then(|id| holder_of(graph, id)),
            owner: source.map(|id| owner_of(graph, id)).unwrap_or_default(),
            variant: spec.variant,
            status,
        }
    }

    pub fn find<T: Copy>(&self, table: &Table<T>) -> Option<T> {
        self.names.iter().find_map(|words| table.find(words))
    }

    /// The words of the name that says what the value is.
    pub fn name(&self) -> &[String] {
        self.names.first().map_or(&[], Vec::as_slice)
    }

    /// Whether a name is just one of `names`, with underscores between its words.
    pub fn is(&self, names: &str) -> bool {
        self.names
            .iter()
            .any(|words| lists(names, &words.join("_")))
    }

    pub fn ends_with(&self, names: &str) -> bool {
        let mut last_words = self.names.iter().filter_map(|words| words.last());
        last_words.any(|word| lists(names, word) || lists(names, &singular(word)))
    }

    pub fn mentions(&self, names: &str) -> bool {
        self.names.iter().flatten().any(|word| lists(names, word))
    }

    pub fn belongs_to(&self, names: &str) -> bool {
        self.owner.last().is_some_and(|word| lists(names, word))
    }

    /// The names of the fields that are declared with this one, and its own.
    pub fn siblings(&self) -> impl Iterator<Item = &'a str> {
        let rules = self
            .holder
            .and_then(|id| self.graph.get(id).object.as_deref());
        rules
            .into_iter()
            .flat_map(|rules| rules.properties.keys().copied())
            .take(MOST_SIBLINGS)
    }

    /// Whether one of `names` is a sibling's, whatever its case and separators.
    pub fn is_beside(&self, names: &str) -> bool {
        fn letters(name: &str) -> impl Iterator<Item = u8> {
            name.bytes()
                .filter(u8::is_ascii_alphanumeric)
                .map(|byte| byte.to_ascii_lowercase())
        }
        self.siblings().any(|sibling| {
            names
                .split(' ')
                .any(|name| letters(name).eq(letters(sibling)))
        })
    }

    /// Whether the value stands in a path of its resource, where spaces would be escaped.
    pub fn is_in_a_url(&self) -> bool {
        let Some(holder) = self.holder else {
            return false;
        };
        let resource = self
            .graph
            .all
            .resources
            .iter()
            .find(|resource| resource.schema == holder);
        let mut variables = resource
            .into_iter()
            .flat_map(|one| &one.links)
            .flat_map(|link| link.variable_names());
        self.graph
            .all
            .definition(holder, "identity")
            .is_some_and(|id| self.is_a_choice_of(id))
            || variables.any(|name| name.rsplit('/').next() == Some(self.own_name))
    }

    fn is_a_choice_of(&self, identity: SchemaId) -> bool {
        let choices = self
            .graph
            .get(identity)
            .logic
            .iter()
            .flat_map(|logic| logic.branches());
        choices
            .chain([identity])
            .any(|id| self.graph.get(self.graph.origin(id)).place.name == self.own_name)
    }

    pub fn end(&self) -> Option<End> {
        self.names
            .iter()
            .rev()
            .flatten()
            .find_map(|word| ENDS.get(word))
    }

    pub fn is_identifier(&self) -> bool {
        self.find(&IDENTIFIERS).is_some()
    }

    /// Whether it is a token, a hash or the like, which no reader reads.
    pub fn is_opaque(&self) -> bool {
        self.find(&OPAQUE).is_some()
    }

    /// What made-up characters and numbers start from. An account's `id` and each `account_id` have the same.
    pub fn seed(&self) -> u64 {
        let subject = match self.name() {
            [_] if self.is_identifier() => self.owner.concat(),
            [subject @ .., _] if self.is_identifier() => in_the_singular(subject.to_vec()).concat(),
            name => [&self.owner[..], name].concat().concat(),
        };
        stable_hash(0, subject.as_bytes()) >> 16
    }

    pub fn hex(&self, digits: usize) -> String {
        let seed = self.seed();
        let block = |number: usize| {
            let hash = stable_hash(
                seed,
                format!("{}-{number}-example", self.variant).as_bytes(),
            );
            format!("{:016x}", hash ^ (hash >> 29))
        };
        (0..digits.div_ceil(16)).map(block).collect::<String>()[..digits].to_owned()
    }

    pub fn uuid(&self) -> String {
        let hex = self.hex(32);
        format!(
            "{}-{}-4{}-a{}-{}",
            &hex[..8],
            &hex[8..12],
            &hex[13..16],
            &hex[17..20],
            &hex[20..]
        )
    }
}
