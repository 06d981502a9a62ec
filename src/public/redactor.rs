//! Makes the public version of each schema.
//!
//! The *standalone* version of a schema hides only what the schema itself says is private, and
//! keeps the schema's id. Where one use of a shared schema has more to hide, that use gets a copy
//! with a new id, so that the other uses lose nothing:
//!
//! ```text
//! base:    { "properties": { "name": {}, "cost": {} } }
//! invoice: { "allOf": [base] }
//! product: { "allOf": [base], "properties": { "cost": { "private": true } } }
//! ```
//!
//! Here `invoice` uses the standalone `base`, and `product` uses a copy of `base` without `cost`.

use rustc_hash::FxHashMap;

use super::privacy::{NameScope, Privacy};
use super::secrets::{Applicability, ApplicableSchemas, Secrets};
use super::text::words;
use super::{data, keywords, notes};
use crate::diagnostic::{Code, Diagnostic, Location, Stopped};
use crate::limits;
use crate::load::{Node, Store};
use crate::schema::{Reference, Schema, SchemaExample, SchemaId, SourcePlace, meaning_key};

/// Makes and holds the public versions of the schemas.
pub struct Redactor<'p, 'a> {
    pub privacy: &'p Privacy<'p, 'a>,
    /// The owner of the values that had to be rewritten.
    pub nodes: &'a Store<Node>,
    /// The notes on the decisions that rested on a name alone.
    notes: Vec<Diagnostic>,
    /// The headers that the resources so far mark as private.
    pub headers_marked_in_resources: Vec<&'a str>,
    /// The versions by id: first the standalone ones, then the added ones. A standalone version is
    /// `None` until something public leads to it.
    versions: Vec<Option<Schema<'a>>>,
    /// The schemas that something public leads to, and that may still lack a standalone version.
    pending: Vec<SchemaId>,
    uses: FxHashMap<SchemaUse<'a>, UseState>,
    /// The copies that have been made of each schema.
    copies: FxHashMap<SchemaId, Vec<SchemaId>>,
    depth: usize,
    /// The schema at which the work went past a limit.
    gave_up_at: Option<SchemaId>,
}

/// A schema, together with the other schemas that apply where it is used.
#[derive(Clone, PartialEq, Eq, Hash)]
struct SchemaUse<'a> {
    id: SchemaId,
    context: ApplicableSchemas<'a>,
}

/// How far the version for a `SchemaUse` has come.
#[derive(Clone, Copy)]
enum UseState {
    InProgress,
    /// The id of the version. A recursive use gets this id before the version has its content.
    Assigned(SchemaId),
}

impl<'p, 'a> Redactor<'p, 'a> {
    pub fn new(privacy: &'p Privacy<'p, 'a>, nodes: &'a Store<Node>) -> Self {
        let schemas = privacy.schemas;
        let public_ids = schemas
            .ids()
            .filter(|id| !privacy.is_in_private_schema(*id));
        Self {
            privacy,
            nodes,
            notes: Vec::new(),
            headers_marked_in_resources: Vec::new(),
            versions: vec![None; schemas.count()],
            pending: public_ids.collect(),
            uses: FxHashMap::default(),
            copies: FxHashMap::default(),
            depth: 0,
            gave_up_at: None,
        }
    }

    /// Returns every version, indexed by its id. A schema that nothing public leads to is withheld.
    pub fn finish(mut self, diagnostics: &mut Vec<Diagnostic>) -> Result<Vec<Schema<'a>>, Stopped> {
        while let Some(id) = self.pending.pop() {
            self.ensure_standalone_version(id);
        }

        let schemas = self.privacy.schemas;
        if let Some(id) = self.gave_up_at {
            diagnostics.push(limit_exceeded(&schemas[id]));
            return Err(Stopped);
        }
        diagnostics.append(&mut self.notes);

        for (id, version) in schemas.ids().zip(&mut self.versions) {
            if version.is_none() {
                *version = Some(schemas[id].withheld());
            }
        }
        Ok(self.versions.into_iter().flatten().collect())
    }

    /// Returns the id of the version of `id` that may be shown for a value with these `secrets`.
    pub fn version_for(&mut self, id: SchemaId, secrets: &Secrets<'p, 'a>) -> SchemaId {
        if self.privacy.is_private(id) {
            // `finish` puts a withheld schema at this id.
            return id;
        }
        self.pending.push(id);

        let context = secrets.context_of(id);
        if context.is_empty() {
            return id;
        }

        let usage = SchemaUse { id, context };
        match self.uses.get(&usage).copied() {
            Some(UseState::Assigned(version)) => version,
            Some(UseState::InProgress) => {
                let reserved = self.add_version(self.privacy.schemas[id].withheld());
                self.uses.insert(usage, UseState::Assigned(reserved));
                reserved
            }
            None => self.make_version(usage),
        }
    }

    /// Returns the content of a version, or `None` if it is withheld or still being made.
    pub fn version_content(&mut self, version: SchemaId) -> Option<&Schema<'a>> {
        self.ensure_standalone_version(version);
        self.versions[version.index()]
            .as_ref()
            .filter(|schema| !schema.is_withheld())
    }

    /// Stores `schema` under a new id.
    pub fn add_version(&mut self, schema: Schema<'a>) -> SchemaId {
        let id = SchemaId::new(self.versions.len());
        self.versions.push(Some(schema));
        id
    }

    /// Returns the secrets of a value in `scope` to which the schemas `ids` always apply.
    pub fn secrets_of(
        &self,
        ids: impl IntoIterator<Item = SchemaId>,
        scope: NameScope,
    ) -> Secrets<'p, 'a> {
        Secrets::without_schemas(self.privacy, scope).with(ids, Applicability::Always)
    }

    /// Runs `redact`, and adds a note at `location` for each of its decisions that rests on a name
    /// alone. `subject` says what is redacted, such as "this example".
    pub fn with_notes<T>(
        &mut self,
        subject: &str,
        location: impl Into<Option<Location>>,
        redact: impl FnOnce() -> T,
    ) -> T {
        let location = location.into();
        // The earlier decisions were about rules, which get no notes.
        self.privacy.take_name_matches();
        let result = redact();
        for decision in self.privacy.take_name_matches() {
            let note = notes::name_match(&decision, subject);
            self.notes.push(note.at(location.clone()));
        }
        result
    }

    /// Returns what may be shown of an author's value in `holder`, or `None` if nothing may.
    pub fn redact_node(
        &mut self,
        node: &'a Node,
        holder: SourcePlace,
        secrets: &Secrets,
    ) -> Option<&'a Node> {
        let written = node.to_value();
        let public = self.with_notes("this example", location_in(holder, node), || {
            data::redact_value(written.clone(), secrets)
        })?;
        if public == written {
            return Some(node);
        }
        Some(self.nodes.keep(Node::from_value(public, node.span)))
    }

    /// Returns what may be shown of an author's examples in `holder`.
    pub fn redact_examples(
        &mut self,
        written: &[SchemaExample<'a>],
        holder: SourcePlace,
        secrets: &Secrets,
    ) -> Vec<SchemaExample<'a>> {
        let mut public = Vec::new();
        for example in written {
            let Some(value) = self.redact_node(example.value, holder, secrets) else {
                continue;
            };
            if value == example.value {
                public.push(*example);
                continue;
            }

            // An example that lost a part may be about that part, so its texts are checked too.
            public.push(SchemaExample {
                value,
                name: example.name.filter(|text| !self.has_private_word(text)),
                title: example.title.filter(|text| !self.has_private_word(text)),
                description: example
                    .description
                    .filter(|text| !self.has_private_word(text)),
            });
        }
        public
    }

    /// Returns `place` with only its position, so that no later stage can read what is there.
    pub fn without_keywords(&self, place: SourcePlace<'a>) -> SourcePlace<'a> {
        place.inner(self.nodes.keep(Node::object(place.node.span, Vec::new())))
    }

    fn has_private_word(&self, text: &str) -> bool {
        words(text).any(|word| self.privacy.names.is_private_somewhere(word))
    }

    fn ensure_standalone_version(&mut self, id: SchemaId) {
        if self.versions[id.index()].is_some() || self.privacy.is_private(id) {
            return;
        }
        // The placeholder ends the recursion when a part of the schema asks for the schema itself.
        self.versions[id.index()] = Some(self.privacy.schemas[id].withheld());
        let schema = self.redact_schema(id, ApplicableSchemas::default());
        self.versions[id.index()] = Some(schema);
    }

    /// Makes the version for a use that has not been seen before, and returns its id.
    fn make_version(&mut self, usage: SchemaUse<'a>) -> SchemaId {
        self.uses.insert(usage.clone(), UseState::InProgress);
        let schema = self.redact_schema(usage.id, usage.context.clone());
        self.ensure_standalone_version(usage.id);

        let version = match self.uses.get(&usage).copied() {
            Some(UseState::Assigned(reserved)) => {
                self.versions[reserved.index()] = Some(schema);
                reserved
            }
            _ => self.reuse_or_add_version(usage.id, schema),
        };
        self.uses.insert(usage, UseState::Assigned(version));
        version
    }

    /// Returns the version of `id` that equals `schema`, and adds one only if there is none.
    ///
    /// A field links to a section by the id of its schema, so a needless copy would lose the link.
    fn reuse_or_add_version(&mut self, id: SchemaId, schema: Schema<'a>) -> SchemaId {
        let copies = self.copies.get(&id).into_iter().flatten().copied();
        for version in std::iter::once(id).chain(copies) {
            if let Some(known) = &self.versions[version.index()]
                && known.has_same_redactions(&schema)
            {
                return version;
            }
        }

        let copy = self.add_version(schema);
        self.copies.entry(id).or_default().push(copy);
        copy
    }

    /// Returns the schema `id` without what is secret in `context`. Past a limit, it is withheld.
    fn redact_schema(&mut self, id: SchemaId, context: ApplicableSchemas<'a>) -> Schema<'a> {
        let written = &self.privacy.schemas[id];
        if self.depth > limits::PRIVACY_DEPTH || self.gave_up_at.is_some() {
            self.gave_up_at.get_or_insert(id);
            return written.withheld();
        }

        self.depth += 1;
        let secrets = Secrets::in_context(self.privacy, context, id);
        let mut schema = written.clone();
        if let Some(target) = written.target() {
            schema.reference = Some(Reference::To(self.version_for(target, &secrets)));
        }
        self.redact_annotations(&mut schema, &secrets);
        self.redact_rules(&mut schema, &secrets);

        let keywords = keywords::redact_schema_keywords(written, &schema, &secrets);
        schema.place.node = self.nodes.keep(keywords);
        self.remove_private_ancestor_names(id, &mut schema);
        self.depth -= 1;

        if self.privacy.is_exhausted() {
            self.gave_up_at.get_or_insert(id);
        }
        schema
    }

    /// Redacts the examples, the descriptions of enum values, and the default.
    fn redact_annotations(&mut self, schema: &mut Schema<'a>, secrets: &Secrets) {
        schema.examples = self.redact_examples(&schema.examples, schema.place, secrets);
        schema.meanings.retain(|meaning| {
            let mut private_keys = secrets.private_values().iter().map(meaning_key);
            !private_keys.any(|key| key == meaning.value)
        });
        if let Some(default) = schema.default {
            schema.default = self.redact_node(default, schema.place, secrets);
        }
    }

    /// Removes the names that `schema` has from the private schemas that it is written in.
    ///
    /// A public field may refer to a definition inside a private schema, and later stages make
    /// names from where a schema is written.
    fn remove_private_ancestor_names(&self, id: SchemaId, schema: &mut Schema<'a>) {
        for ancestor in self.privacy.private_ancestors(id) {
            schema.place.outer_name = "";
            if schema.place.name == self.privacy.schemas[ancestor].place.name {
                schema.place.name = "value";
            }
        }
    }
}

/// Returns the location of `node`, or that of `holder` if a reference brought the node in.
fn location_in(holder: SourcePlace, node: &Node) -> Location {
    let outer = holder.node.span;
    if outer.start <= node.span.start && node.span.end <= outer.end {
        holder.at(node.span)
    } else {
        holder.location()
    }
}

fn limit_exceeded(schema: &Schema) -> Diagnostic {
    let message = format!(
        "taking the private parts out of this schema goes past the limit of {} steps, or {} levels",
        limits::PRIVACY_STEPS,
        limits::PRIVACY_DEPTH
    );
    Diagnostic::error(Code::LimitExceeded, message)
        .at(schema.place.location())
        .help("nothing is published that may hold them: simplify the choices around them")
}
