//! The second pass: every schema that can be reached gets an id and is read, without recursion.

use std::path::Path;
use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::refs::{References, Target};
use super::resources::{self, Site};
use super::{
    AllSchemas, Common, Pattern, Place, Reference, Schema, SchemaId, Schemas, Visibility, dynamic,
    marks, spelling,
};
use crate::config::Config;
use crate::diagnostic::{Code, Diagnostic};
use crate::load::{Library, Member, Node};

pub(super) struct Reader<'a, 'd> {
    pub refs: References<'a>,
    pub config: &'a Config,
    pub diagnostics: &'d mut Vec<Diagnostic>,
    pub all: Vec<Schema<'a>>,
    /// By the address of the schema's node.
    ids: FxHashMap<usize, SchemaId>,
    unread: Vec<SchemaId>,
    pub definitions: FxHashMap<(SchemaId, &'a str), SchemaId>,
    files_with_private_parts: IndexSet<&'a Path>,
    /// References that a file which is not loaded yet may still satisfy.
    pending: Vec<(SchemaId, &'a Node)>,
    /// Where each reference has led, by the scope that it is written in.
    followed: FxHashMap<(u32, &'a str), SchemaId>,
    has_dynamic_references: bool,
    patterns: FxHashMap<&'a str, Arc<Pattern>>,
    slips: FxHashMap<(&'a str, usize), Option<&'static str>>,
}

impl<'a, 'd> Reader<'a, 'd> {
    pub fn new(
        library: Library<'a>,
        config: &'a Config,
        diagnostics: &'d mut Vec<Diagnostic>,
    ) -> Self {
        Self {
            refs: References::new(library),
            config,
            diagnostics,
            all: Vec::new(),
            ids: FxHashMap::default(),
            unread: Vec::new(),
            definitions: FxHashMap::default(),
            files_with_private_parts: IndexSet::new(),
            pending: Vec::new(),
            followed: FxHashMap::default(),
            has_dynamic_references: false,
            patterns: FxHashMap::default(),
            slips: FxHashMap::default(),
        }
    }

    pub fn finish(mut self) -> AllSchemas<'a> {
        let listed = self.refs.index.roots.len();
        // Growing by doubling would copy the schemas, and touch twice the memory. Real sets have one in about 100 bytes.
        let expected = self
            .refs
            .library
            .listed
            .iter()
            .map(|document| document.source.text.len())
            .sum::<usize>()
            / 80;
        self.all.reserve(expected);
        self.ids.reserve(expected);
        let settings = self
            .config
            .document
            .as_ref()
            .map(|document| self.refs.index.add_scope(document, &document.root));
        let configured = |node: Option<&'a Node>| {
            settings
                .zip(node)
                .map(|(settings, node)| settings.inner(node))
        };
        let headers = self.headers(configured(self.config.curl_headers()));
        let responses = self.responses(configured(self.config.responses()));
        let (roots, sites) = self.read_everything();
        self.require_marked_properties();
        self.diagnostics.append(&mut self.refs.index.diagnostics);
        self.diagnostics.append(&mut self.refs.library.diagnostics);
        let scopes = self.refs.index.scopes.iter().map(|scope| scope.root);
        let documents: Vec<_> = scopes
            .filter(|root| root.node.address() == root.document.root.address())
            .collect();
        let mut schemas = Schemas {
            has_fields_for_some_readers: self
                .all
                .iter()
                .any(|schema| schema.marks.omit_from_example || schema.marks.write_only),
            all: self.all,
            definitions: self.definitions,
            copies: FxHashMap::default(),
            sources: self
                .refs
                .index
                .roots
                .iter()
                .map(|root| Arc::clone(&root.document.source))
                .collect(),
            resources: vec![],
            api: None,
            base_url: None,
            common: Common { headers, responses },
            lowercase_id: self.config.endpoint_options.lowercase_id,
        };
        let ((), may_have_private_parts) = rayon::join(
            || resources::find(&mut schemas, &roots, listed, sites),
            || {
                documents
                    .iter()
                    .any(|root| marks::may_hold_private_parts(root.node))
            },
        );
        if self.has_dynamic_references {
            dynamic::bind(&mut schemas, self.diagnostics);
        }
        let files_with_private_parts = self
            .files_with_private_parts
            .into_iter()
            .map(Path::to_owned)
            .collect();
        AllSchemas {
            schemas,
            may_have_private_parts,
            files_with_private_parts,
        }
    }

    /// Reading a schema can load a file, which brings more roots, links and ids.
    fn read_everything(&mut self) -> (Vec<SchemaId>, Vec<Site<'a>>) {
        let (mut roots, mut sites) = (Vec::new(), Vec::new());
        loop {
            if let Some(id) = self.unread.pop() {
                let mut schema = Schema::blank(self.all[id.index()].place);
                self.keywords(id, &mut schema);
                self.all[id.index()] = Schema {
                    parent: self.all[id.index()].parent,
                    ..schema
                };
            } else if let Some(root) = self.refs.index.roots.get(roots.len()).copied() {
                roots.push(self.schema(root));
            } else if let Some(site) = self.refs.index.sites.get(sites.len()).cloned() {
                sites.push(self.site(&site));
            } else if let Some((id, node)) = self.pending.pop() {
                let (place, text) = (
                    self.all[id.index()].place,
                    node.as_str().unwrap_or_default(),
                );
                match self.refs.resolve(place, text) {
                    Some(target) => {
                        self.all[id.index()].reference = Some(Reference::To(self.target(target)))
                    }
                    None => {
                        self.diagnostics
                            .push(self.refs.dangling(place, text, place.at(node.span)))
                    }
                }
            } else {
                return (roots, sites);
            }
        }
    }

    /// The id of the schema at `place`, which will be read later if it is new.
    pub fn schema(&mut self, place: Place<'a>) -> SchemaId {
        *self.ids.entry(place.node.address()).or_insert_with(|| {
            let id = SchemaId::new(self.all.len());
            self.all.push(Schema::blank(self.refs.index.scoped(place)));
            self.unread.push(id);
            id
        })
    }

    /// A schema that is written in `parent`.
    pub fn child(&mut self, parent: SchemaId, place: Place<'a>) -> SchemaId {
        let id = self.schema(place);
        self.all[id.index()].parent = Some(parent);
        id
    }

    /// A reference to a `properties` map means the object that has those properties.
    pub fn target(&mut self, target: Target<'a>) -> SchemaId {
        self.schema(target.properties_of.unwrap_or(target.place))
    }

    pub fn reference(&mut self, id: SchemaId, place: Place<'a>, node: &'a Node) -> Reference {
        self.has_dynamic_references |= place.node.get("$ref").is_none();
        let written = node.as_str().unwrap_or_default();
        if let Some(known) = self.followed.get(&(place.scope, written)) {
            return Reference::To(*known);
        }
        match self.refs.resolve_as_written(place, written) {
            Ok(Some(target)) => {
                let target = self.target(target);
                self.followed.insert((place.scope, written), target);
                Reference::To(target)
            }
            _ => {
                self.pending.push((id, node));
                Reference::Dangling
            }
        }
    }

    pub fn pattern(&mut self, source: &'a str) -> Arc<Pattern> {
        Arc::clone(
            self.patterns
                .entry(source)
                .or_insert_with(|| Arc::new(Pattern::new(source))),
        )
    }

    pub fn warn(&mut self, code: Code, place: Place<'a>, message: String, hint: impl Into<String>) {
        self.diagnostics.push(
            Diagnostic::warning(code, message)
                .at(place.location())
                .help(hint),
        );
    }

    /// Whether a link or a response is private. Such a one is not even read.
    pub fn is_private(&mut self, place: Place<'a>) -> bool {
        let is_private = Visibility::of(place.node) == Visibility::Private;
        if is_private {
            self.note_private(place);
        }
        is_private
    }

    pub fn note_private(&mut self, place: Place<'a>) {
        self.files_with_private_parts.insert(place.path());
        for mark in marks::unclear_marks(place.node) {
            let message = format!(
                "`{}` is neither true nor false, so what it marks is hidden",
                mark.key
            );
            self.warn(
                Code::InvalidKeyword,
                place.inner(&mark.value),
                message,
                "write `true` to hide it, or `false` to show it",
            );
        }
    }

    pub fn wrong_form(&mut self, key: &str, value: Place<'a>, wanted: &str) {
        let message = format!("`{key}` must be {wanted}, not {}", value.node.kind());
        let is_like_a_field = value.node.text("type").is_some();
        let hint = if is_like_a_field {
            "it is ignored; a field of this name belongs under `properties`"
        } else {
            "it is ignored as it stands"
        };
        self.warn(Code::InvalidKeyword, value, message, hint);
    }

    pub fn check_spelling(
        &mut self,
        place: Place<'a>,
        member: &'a Member,
        known: &'static [&'static str],
    ) {
        let options = &self.config.endpoint_options;
        let key = &*member.key;
        let meant = *self.slips.entry((key, known.len())).or_insert_with(|| {
            let is_configured = options
                .attributes
                .iter()
                .chain(&options.attribute_parameters)
                .any(|name| name == key);
            spelling::keyword(key, known).filter(|_| !is_configured)
        });
        if let Some(meant) = meant {
            let warning = Diagnostic::warning(
                Code::UnknownKeyword,
                format!("`{key}` is not a keyword, and is ignored"),
            );
            self.diagnostics.push(
                warning
                    .at(place.at(member.key_span))
                    .help(format!("did you mean `{meant}`?")),
            );
        }
    }

    /// A local reference under the author's own keyword is not followed, but should lead somewhere too.
    pub fn check_references(&mut self, place: Place<'a>) {
        let local = place.get("$ref").and_then(|value| {
            Some((
                value,
                value.node.as_str().filter(|text| text.starts_with("#/"))?,
            ))
        });
        if let Some((value, text)) =
            local.filter(|(_, text)| self.refs.resolve(place, text).is_none())
        {
            self.diagnostics
                .push(self.refs.dangling(place, text, value.location()));
        }
        let members = place.node.members().iter().filter(|member| {
            !matches!(
                &*member.key,
                "example" | "examples" | "default" | "const" | "enum"
            )
        });
        for inner in members
            .map(|member| &member.value)
            .chain(place.node.items())
        {
            self.check_references(self.refs.index.scoped(place.inner(inner)));
        }
    }

    /// Moves draft-03's `required: true` to the object, where the later drafts have it.
    fn require_marked_properties(&mut self) {
        if !self.all.iter().any(|schema| schema.marks.required) {
            return;
        }
        for position in 0..self.all.len() {
            let is_marked = |id: &SchemaId| {
                let chain = std::iter::successors(Some(&self.all[id.index()]), |schema| {
                    Some(&self.all[schema.target()?.index()])
                });
                let mut chain = chain.take(crate::limits::REFERENCE_CHAIN);
                chain.find_map(|schema| schema.place.node.get("required")?.as_bool()) == Some(true)
            };
            let properties = self.all[position]
                .object
                .iter()
                .flat_map(|rules| &rules.properties);
            let marked = properties
                .filter(|(_, id)| is_marked(id))
                .map(|(name, id)| (*name, self.all[id.index()].place.node));
            let marked: Vec<_> = marked.collect();
            if let Some(rules) = &mut self.all[position].object {
                rules.required.extend(marked);
            }
        }
    }
}
