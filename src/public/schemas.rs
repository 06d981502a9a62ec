//! The public version of each schema.
//!
//! A schema keeps its id. Where one use of a shared schema has more to hide than the schema has by itself,
//! that use gets a copy, and the others lose nothing.

use rustc_hash::FxHashMap;
use serde_json::Value;

use super::privacy::Privacy;
use super::secrets::{Secrets, Surroundings};
use super::text::words;
use super::{data, keywords};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::load::{Node, Store};
use crate::schema::{Example, Reference, Schema, SchemaId, key_of};

pub struct Redactor<'p, 'a> {
    pub privacy: &'p Privacy<'p, 'a>,
    pub nodes: &'a Store<Node>,
    /// By id. `None` for a schema that nothing public has led to yet.
    public: Vec<Option<Schema<'a>>>,
    /// The schemas that something public leads to, and whose version is still to make.
    due: Vec<SchemaId>,
    uses: FxHashMap<(SchemaId, Surroundings<'a>), Use>,
    copies: FxHashMap<SchemaId, Vec<SchemaId>>,
    depth: usize,
    /// The schema at which the work went past a limit.
    gave_up_at: Option<SchemaId>,
}

/// One use of a schema, in surroundings that have secrets.
#[derive(Clone, Copy)]
enum Use {
    InProgress,
    /// The version that serves it. A use that is inside itself gets its id before its content.
    Version(SchemaId),
}

impl<'p, 'a> Redactor<'p, 'a> {
    pub fn new(privacy: &'p Privacy<'p, 'a>, nodes: &'a Store<Node>) -> Self {
        let schemas = privacy.schemas;
        Self {
            privacy,
            nodes,
            public: schemas.ids().map(|_| None).collect(),
            due: schemas
                .ids()
                .filter(|id| !privacy.is_written_in_hiding(*id))
                .collect(),
            uses: FxHashMap::default(),
            copies: FxHashMap::default(),
            depth: 0,
            gave_up_at: None,
        }
    }

    /// Every schema by its id, with an empty one for each that nothing public leads to.
    pub fn finish(mut self) -> Result<Vec<Schema<'a>>, Diagnostic> {
        while let Some(id) = self.due.pop() {
            self.make_own_version(id);
        }
        let schemas = self.privacy.schemas;
        if let Some(id) = self.gave_up_at {
            let message = format!(
                "taking the private parts out of this schema goes past the limit of {} steps, or {} levels",
                limits::PRIVACY_STEPS,
                limits::PRIVACY_DEPTH
            );
            let error =
                Diagnostic::error(Code::LimitExceeded, message).at(schemas[id].place.location());
            return Err(error.help(
                "nothing is published that may hold them: simplify the choices around them",
            ));
        }
        let versions = self
            .public
            .into_iter()
            .zip(schemas.ids().map(Some).chain(std::iter::repeat(None)));
        Ok(versions
            .filter_map(|(version, id)| version.or_else(|| Some(schemas[id?].withheld())))
            .collect())
    }

    /// The id of what may be shown of `id`, for a value with these secrets.
    pub fn version(&mut self, id: SchemaId, secrets: &Secrets<'p, 'a>) -> SchemaId {
        if self.privacy.hides(id) {
            return id;
        }
        self.due.push(id);
        let key = (id, secrets.beside(id));
        if key.1 == Surroundings::default() {
            return id;
        }
        match self.uses.get(&key).copied() {
            Some(Use::Version(known)) => known,
            Some(Use::InProgress) => {
                let reserved = self.add(self.privacy.schemas[id].withheld());
                self.uses.insert(key, Use::Version(reserved));
                reserved
            }
            None => self.make_version(key),
        }
    }

    /// What a version holds. `None` while it is being made.
    pub fn content(&mut self, version: SchemaId) -> Option<&Schema<'a>> {
        self.make_own_version(version);
        self.public[version.index()]
            .as_ref()
            .filter(|schema| !schema.is_withheld())
    }

    pub fn add(&mut self, schema: Schema<'a>) -> SchemaId {
        self.public.push(Some(schema));
        SchemaId::new(self.public.len() - 1)
    }

    /// What may be shown of an author's value.
    pub fn value(&self, node: &'a Node, secrets: &Secrets) -> Option<&'a Node> {
        let written = node.to_value();
        let shown: Value = data::public(written.clone(), secrets)?;
        Some(if shown == written {
            node
        } else {
            self.nodes.keep(Node::from_value(shown, node.span))
        })
    }

    /// A named example that had to lose a part may be about that part, so its words go too if they name a secret.
    pub fn examples(&self, written: &[Example<'a>], secrets: &Secrets) -> Vec<Example<'a>> {
        let is_clean =
            |text: &&str| !words(text).any(|word| self.privacy.is_private_somewhere(word));
        let public = |example: &Example<'a>| match self.value(example.value, secrets)? {
            value if value == example.value => Some(*example),
            value => Some(Example {
                value,
                title: example.title.filter(is_clean),
                description: example.description.filter(is_clean),
            }),
        };
        written.iter().filter_map(public).collect()
    }

    fn make_own_version(&mut self, id: SchemaId) {
        if self.public[id.index()].is_none() && !self.privacy.hides(id) {
            // It stands in for the schema while the schema's own parts ask about it.
            self.public[id.index()] = Some(self.privacy.schemas[id].withheld());
            self.public[id.index()] = Some(self.redact(id, Surroundings::default()));
        }
    }

    fn make_version(&mut self, key: (SchemaId, Surroundings<'a>)) -> SchemaId {
        let id = key.0;
        self.uses.insert(key.clone(), Use::InProgress);
        let schema = self.redact(id, key.1.clone());
        self.make_own_version(id);
        let version = match self.uses.get(&key) {
            Some(Use::Version(reserved)) => {
                self.public[reserved.index()] = Some(schema);
                *reserved
            }
            _ => self.equal_version(id, schema),
        };
        self.uses.insert(key, Use::Version(version));
        version
    }

    /// The version of `id` that says what `schema` does. Fields link to a section by its schema's id, so no copy is idle.
    fn equal_version(&mut self, id: SchemaId, schema: Schema<'a>) -> SchemaId {
        let mut known = std::iter::once(&id).chain(self.copies.get(&id).into_iter().flatten());
        let is_equal = |version: &&SchemaId| {
            self.public[version.index()]
                .as_ref()
                .is_some_and(|other| other.says_the_same(&schema))
        };
        if let Some(version) = known.find(is_equal) {
            return *version;
        }
        let copy = self.add(schema);
        self.copies.entry(id).or_default().push(copy);
        copy
    }

    fn redact(&mut self, id: SchemaId, around: Surroundings<'a>) -> Schema<'a> {
        let written = &self.privacy.schemas[id];
        if self.depth > limits::PRIVACY_DEPTH || self.gave_up_at.is_some() {
            self.gave_up_at.get_or_insert(id);
            return written.withheld();
        }
        self.depth += 1;
        let secrets = &Secrets::within(self.privacy, around, id);
        let mut schema = written.clone();
        if let Some(target) = written.target() {
            schema.reference = Some(Reference::To(self.version(target, secrets)));
        }
        schema.examples = self.examples(&written.examples, secrets);
        schema.meanings.retain(|meaning| {
            !secrets
                .values()
                .iter()
                .any(|secret| key_of(secret) == meaning.value)
        });
        schema.default = written.default.and_then(|node| self.value(node, secrets));
        self.rules(&mut schema, secrets);
        schema.place.node = self
            .nodes
            .keep(keywords::of_schema(written, &schema, secrets));
        self.forget_private_ancestors(id, &mut schema);
        self.depth -= 1;
        if self.privacy.is_exhausted() {
            self.gave_up_at.get_or_insert(id);
        }
        schema
    }

    /// A public field may refer to a definition inside a private schema. Names are made from where that is written.
    fn forget_private_ancestors(&self, id: SchemaId, schema: &mut Schema<'a>) {
        for hidden in self.privacy.hidden_around(id) {
            schema.place.owner = "";
            if schema.place.name == self.privacy.schemas[hidden].place.name {
                schema.place.name = "value";
            }
        }
    }
}
