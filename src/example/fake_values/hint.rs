//! What is known about a field's meaning: its name, its parent and its siblings.
//!
//! All of this comes from where the schema is written, and not from where it is used, so that a
//! schema has one value across the site. Only a definition that is named after a mere type takes
//! its meaning from the property that uses it.

use super::table::{NameTable, is_one_of, singular};
use crate::example::spec::ValueSpec;
use crate::schema::{Merged, SchemaGraph, SchemaId};
use crate::util::text::{split_words, stable_hash};

/// The last words of definitions that say what form a value has, and not what it means.
const TYPE_NAMES: &str =
    "string str integer int int32 int64 integer64 decimal float double boolean bool markdown";
/// The words that name a type only if they are the whole name.
const STANDALONE_TYPE_NAMES: &str = "text code number value canonical";
/// The names of objects that only wrap another.
const WRAPPERS: &str =
    "data attributes item items result results payload body properties definitions json schema";
/// The names of files that say nothing about what they describe.
const FILE_NAMES: &str = "api index main";
/// How many of an object's properties are looked at as siblings.
const MAX_SIBLINGS: usize = 80;

static IDENTIFIERS: NameTable<()> = NameTable::new(&[("id identifier identity uid sid gid", ())]);
static OPAQUE: NameTable<()> = NameTable::new(&[(
    "token hash sha digest checksum signature etag nonce fingerprint cursor secret salt md5 sha1 sha256 apikey \
     api_key access_key secret_key private_key public_key license_key idempotency_key activation_key",
    (),
)]);
static RANGE_ENDS: NameTable<RangeEnd> = NameTable::new(&[
    (
        "min minimum low lower lowest from start gte gt",
        RangeEnd::Low,
    ),
    (
        "max maximum high upper highest to end ends ended ending until till before lte lt stop stopped finish finished \
         completed closed expires expire expiry expiration expired due deadline updated modified checkout next",
        RangeEnd::High,
    ),
]);

/// The end of a range that a name such as `min_price` or `expires_at` stands for.
#[derive(Clone, Copy, PartialEq)]
pub enum RangeEnd {
    Low,
    High,
}

/// What is known about the meaning of one field.
pub struct Hint<'a> {
    graph: SchemaGraph<'a>,
    /// The field's names, each as lowercase words: that of its definition, and then that of the
    /// property if it differs.
    pub names: Vec<Vec<String>>,
    /// The name, as written, of the schema that gives the field its meaning.
    schema_name: &'a str,
    /// The schema that declares the field.
    holder: Option<SchemaId>,
    /// The words for what the field belongs to, in the singular.
    pub owner: Vec<String>,
    pub variant: usize,
    /// The status of the error response that the value is in.
    pub error_status: Option<u16>,
}

impl<'a> Hint<'a> {
    pub fn new(merged: &Merged<'a>, spec: &ValueSpec, error_status: Option<u16>) -> Self {
        let graph = merged.graph;
        let (source, mut names) = source_and_names(graph, spec);
        names.dedup();
        names.retain(|name| !name.is_empty());
        if spec.is_id {
            for words in &mut names {
                words.push("id".to_owned());
            }
        }

        let mut hint = Self {
            graph,
            names,
            schema_name: "",
            holder: None,
            owner: Vec::new(),
            variant: spec.variant,
            error_status,
        };
        if let Some(id) = source {
            hint.schema_name = graph.get(id).place.name;
            hint.holder = holder_of(graph, id);
            hint.owner = owner_of(graph, id);
        }
        hint
    }

    /// Returns the value that `table` has for the ending of one of the field's names.
    pub fn look_up<T: Copy>(&self, table: &NameTable<T>) -> Option<T> {
        self.names
            .iter()
            .find_map(|words| table.find_by_ending(words))
    }

    /// Returns the words of the name that best says what the value is.
    pub fn name(&self) -> &[String] {
        match self.names.first() {
            Some(words) => words,
            None => &[],
        }
    }

    /// Whether a whole name of the field, with underscores between its words, is one of `names`.
    pub fn is(&self, names: &str) -> bool {
        self.names
            .iter()
            .any(|words| is_one_of(&words.join("_"), names))
    }

    /// Whether the last word of a name of the field, or its singular, is one of `names`.
    pub fn ends_with(&self, names: &str) -> bool {
        let mut last_words = self.names.iter().filter_map(|words| words.last());
        last_words.any(|word| is_one_of(word, names) || is_one_of(&singular(word), names))
    }

    /// Whether any word of a name of the field is one of `names`.
    pub fn mentions(&self, names: &str) -> bool {
        self.names
            .iter()
            .flatten()
            .any(|word| is_one_of(word, names))
    }

    /// Whether the last word of the field's owner is one of `names`.
    pub fn belongs_to(&self, names: &str) -> bool {
        self.owner.last().is_some_and(|word| is_one_of(word, names))
    }

    /// Returns the names of the fields that are declared together with this one, its own included.
    pub fn siblings(&self) -> impl Iterator<Item = &'a str> {
        let rules = self
            .holder
            .and_then(|id| self.graph.get(id).object.as_deref());
        rules
            .into_iter()
            .flat_map(|rules| rules.properties.keys().copied())
            .take(MAX_SIBLINGS)
    }

    /// Whether a sibling has one of `names`, whatever its case and separators.
    pub fn is_beside(&self, names: &str) -> bool {
        self.siblings().any(|sibling| {
            names
                .split(' ')
                .any(|name| normalized(name).eq(normalized(sibling)))
        })
    }

    /// Whether the value appears in a path of its resource, where spaces would be escaped.
    pub fn is_in_a_url(&self) -> bool {
        let Some(holder) = self.holder else {
            return false;
        };
        let schemas = self.graph.all;
        if let Some(identity) = schemas.definition(holder, "identity")
            && self.is_a_choice_of(identity)
        {
            return true;
        }

        let Some(resource) = schemas
            .resources
            .iter()
            .find(|resource| resource.schema == holder)
        else {
            return false;
        };
        let mut variables = resource.links.iter().flat_map(|link| link.variable_names());
        variables.any(|name| name.rsplit('/').next() == Some(self.schema_name))
    }

    /// Whether prmd's `identity`, or one of its choices, stands for this field.
    fn is_a_choice_of(&self, identity: SchemaId) -> bool {
        let graph = self.graph;
        let choices = graph
            .get(identity)
            .logic
            .iter()
            .flat_map(|logic| logic.branches());
        choices
            .chain([identity])
            .any(|id| graph.get(graph.origin(id)).place.name == self.schema_name)
    }

    /// Returns the end of a range that the field stands for, if any. The property's name goes first.
    pub fn range_end(&self) -> Option<RangeEnd> {
        let mut words = self.names.iter().rev().flatten();
        words.find_map(|word| RANGE_ENDS.get(word))
    }

    pub fn is_identifier(&self) -> bool {
        self.look_up(&IDENTIFIERS).is_some()
    }

    /// Whether the value is a token, a hash or the like, which people do not read.
    pub fn is_opaque(&self) -> bool {
        self.look_up(&OPAQUE).is_some()
    }

    /// Returns the seed for random-looking characters and numbers. An account's `id` and every
    /// `account_id` have the same seed, and so the same value.
    pub fn seed(&self) -> u64 {
        let subject = match self.name() {
            [_id] if self.is_identifier() => self.owner.concat(),
            [subject @ .., _id] if self.is_identifier() => {
                in_the_singular(subject.to_vec()).concat()
            }
            name => self.owner.concat() + &name.concat(),
        };
        stable_hash(0, subject.as_bytes()) >> 16
    }

    /// Returns `length` random-looking hexadecimal digits.
    pub fn hex(&self, length: usize) -> String {
        let seed = self.seed();
        let mut digits = String::new();
        for block in 0..length.div_ceil(16) {
            let key = format!("{}-{block}-example", self.variant);
            let hash = stable_hash(seed, key.as_bytes());
            digits += &format!("{:016x}", hash ^ (hash >> 29));
        }
        digits.truncate(length);
        digits
    }

    /// Returns a random-looking UUID of version 4.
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

/// Returns the schema that gives the value its meaning, and the names that say what the value is.
fn source_and_names(graph: SchemaGraph, spec: &ValueSpec) -> (Option<SchemaId>, Vec<Vec<String>>) {
    let property_name = significant_words(spec.name);
    let Some(first) = spec.first_schema() else {
        return (None, vec![property_name]);
    };

    // A choice that refers to a definition, as those of prmd's identities do, is that definition.
    let last = spec.schemas.last().copied().unwrap_or(first);
    let is_referring_choice = spec.settled > 0 && graph.origin(last) != last;
    let definition = graph.origin(if is_referring_choice { last } else { first });
    let definition_name = significant_words(graph.get(definition).place.name);

    if names_a_type(&definition_name) {
        if !property_name.is_empty() {
            return (Some(first), vec![property_name]);
        }
    } else if is_referring_choice || property_name == ["identity"] {
        return (Some(definition), vec![definition_name]);
    }
    (Some(definition), vec![definition_name, property_name])
}

/// Returns the words of a name, without the time zone at the end of one like `modified_gmt`.
fn significant_words(name: &str) -> Vec<String> {
    let mut words = split_words(name);
    if let [_, .., last] = words.as_slice()
        && is_one_of(last, "gmt utc")
    {
        words.pop();
    }
    words
}

/// Whether `name` says only what type a value has, as `non_empty_string` does.
fn names_a_type(name: &[String]) -> bool {
    match name {
        [only] if is_one_of(only, STANDALONE_TYPE_NAMES) => true,
        [.., last] => is_one_of(last, TYPE_NAMES),
        [] => false,
    }
}

fn in_the_singular(mut words: Vec<String>) -> Vec<String> {
    if let Some(last) = words.last_mut() {
        *last = singular(last);
    }
    words
}

/// Returns the letters and digits of `name`, in lower case.
fn normalized(name: &str) -> impl Iterator<Item = u8> {
    name.bytes()
        .filter(u8::is_ascii_alphanumeric)
        .map(|byte| byte.to_ascii_lowercase())
}

/// Returns the nearest name around `id` that is not a mere wrapper's, or else the title of the
/// outermost schema.
fn owner_of(graph: SchemaGraph, id: SchemaId) -> Vec<String> {
    for ancestor in graph.all.ancestry(id) {
        let name = graph.get(ancestor).place.outer_name;
        if !name.is_empty() && !is_one_of(name, WRAPPERS) && !is_one_of(name, FILE_NAMES) {
            return in_the_singular(split_words(name));
        }
    }

    let outermost = graph.all.ancestry(id).skip(1).last();
    let title = outermost.and_then(|id| graph.get(id).title);
    in_the_singular(split_words(title.unwrap_or_default()))
}

/// Returns the schema that has `id` as a property or definition, or as an item or choice of one.
fn holder_of(graph: SchemaGraph, id: SchemaId) -> Option<SchemaId> {
    // A place's seed is a hash of the names that lead to it, so it changes where a name is passed.
    let seed = graph.get(id).place.seed;
    let mut ancestors = graph.all.ancestry(id);
    ancestors.find(|ancestor| graph.get(*ancestor).place.seed != seed)
}
