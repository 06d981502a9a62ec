//! The queue through which every schema that can be reached gets an id and is read.

use std::path::Path;
use std::sync::{Arc, OnceLock};

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::links::LinkGroup;
use super::{openapi, resources};
use crate::config::Config;
use crate::diagnostic::Diagnostic;
use crate::load::{Library, Node};
use crate::schema::form::marks::{holds_an_extension_mark, may_hold_private_parts};
use crate::schema::form::place::{Dialect, ScopeId};
use crate::schema::form::schemas::ExamplePlaces;
use crate::schema::refs::{RefResolver, RefTarget, dynamic};
use crate::schema::{
    AllSchemas, ApiSpec, CommonSpecs, HeaderSpecs, Pattern, Reference, Schema, SchemaId, Schemas,
    SecuritySpec, SourcePlace,
};

/// A low estimate of the source text for each schema. Real sets have one in about 100 bytes.
const BYTES_PER_SCHEMA: usize = 80;

/// Returns false only if the document at `root` has nothing private that its reader would not find.
/// The reader of OpenAPI finds every mark but those under the author's own keywords.
fn may_be_marked(root: SourcePlace) -> bool {
    match root.dialect {
        Dialect::HyperSchema => may_hold_private_parts(root.node),
        Dialect::OpenApi => holds_an_extension_mark(root.node),
    }
}

/// The state of the second pass. The other files of this folder add its methods for the keywords.
pub(super) struct SchemaReader<'a, 'd> {
    pub refs: RefResolver<'a>,
    pub config: &'a Config,
    pub diagnostics: &'d mut Vec<Diagnostic>,
    /// The schemas so far. One that is still in `unread` is blank.
    pub all: Vec<Schema<'a>>,
    /// The id of each schema, by the address of its node.
    ids: FxHashMap<usize, SchemaId>,
    unread: Vec<SchemaId>,
    /// The entries of `definitions` and `$defs`, by the schema that holds them and their name.
    pub definitions: FxHashMap<(SchemaId, &'a str), SchemaId>,
    pub example_places: ExamplePlaces<'a>,
    pub files_with_private_parts: IndexSet<&'a Path>,
    pub security_of_private_links: Vec<Option<SecuritySpec<'a>>>,
    pub private_schemes: Vec<&'a str>,
    /// The objects of OpenAPI documents that are private, and whose references are not followed yet.
    pub unread_private_parts: Vec<SourcePlace<'a>>,
    /// The `requestHeaders` of the schemas that may take links from a mixin.
    pub mixin_user_headers: FxHashMap<SchemaId, HeaderSpecs<'a>>,
    /// References that a file which is not loaded yet may still satisfy, with their schemas.
    deferred_references: Vec<(SchemaId, &'a Node)>,
    /// Where each reference has led, by the scope that it is written in and its text.
    resolved_references: FxHashMap<(ScopeId, &'a str), SchemaId>,
    has_dynamic_references: bool,
    patterns: FxHashMap<&'a str, Arc<Pattern>>,
    /// The keyword that each unknown key is a typo of, by that key and by the length of the list
    /// of known keywords, which tells the lists apart.
    pub typos: FxHashMap<(&'a str, usize), Option<&'static str>>,
}

impl<'a, 'd> SchemaReader<'a, 'd> {
    pub fn new(
        library: Library<'a>,
        config: &'a Config,
        diagnostics: &'d mut Vec<Diagnostic>,
    ) -> Self {
        Self {
            refs: RefResolver::new(library),
            config,
            diagnostics,
            all: Vec::new(),
            ids: FxHashMap::default(),
            unread: Vec::new(),
            definitions: FxHashMap::default(),
            example_places: ExamplePlaces::default(),
            files_with_private_parts: IndexSet::new(),
            security_of_private_links: Vec::new(),
            private_schemes: Vec::new(),
            unread_private_parts: Vec::new(),
            mixin_user_headers: FxHashMap::default(),
            deferred_references: Vec::new(),
            resolved_references: FxHashMap::default(),
            has_dynamic_references: false,
            patterns: FxHashMap::default(),
            typos: FxHashMap::default(),
        }
    }

    pub fn read(mut self) -> AllSchemas<'a> {
        let listed_root_count = self.refs.index.roots.len();
        self.reserve_capacity();

        let common = self.read_common();
        let openapi_documents = self.read_openapi_documents();
        let (roots, link_groups) = self.read_queue();
        let private_reference_targets = self.private_reference_targets();
        self.apply_draft3_required();
        self.diagnostics.append(&mut self.refs.index.diagnostics);
        self.diagnostics.append(&mut self.refs.library.diagnostics);

        let documents = self.documents();
        let mut schemas = self.take_schemas(common);
        let ((), may_have_marks) = rayon::join(
            || {
                resources::find(
                    &mut schemas,
                    &roots,
                    listed_root_count,
                    link_groups,
                    &self.mixin_user_headers,
                    self.config,
                    self.diagnostics,
                )
            },
            || documents.into_iter().any(may_be_marked),
        );
        openapi::add_documents(
            &mut schemas,
            openapi_documents,
            self.config,
            self.diagnostics,
        );
        if self.has_dynamic_references {
            dynamic::bind(&mut schemas, self.diagnostics);
        }

        let may_have_private_parts = may_have_marks || !self.files_with_private_parts.is_empty();
        let private_files = self.files_with_private_parts.into_iter();
        AllSchemas {
            schemas,
            example_places: self.example_places,
            may_have_private_parts,
            files_with_private_parts: private_files.map(Path::to_owned).collect(),
            security_of_private_links: self.security_of_private_links,
            private_schemes: self.private_schemes,
            private_reference_targets,
        }
    }

    /// Makes room for all schemas. Growing by doubling would copy them, and touch twice the memory.
    fn reserve_capacity(&mut self) {
        let listed = self.refs.library.listed.iter();
        let bytes: usize = listed.map(|document| document.source.text.len()).sum();
        self.all.reserve(bytes / BYTES_PER_SCHEMA);
        self.ids.reserve(bytes / BYTES_PER_SCHEMA);
    }

    /// Reads the headers and responses in the configuration.
    fn read_common(&mut self) -> CommonSpecs<'a> {
        let config = self.config;
        let Some(document) = &config.document else {
            return CommonSpecs::default();
        };
        let root = self
            .refs
            .index
            .add_root_scope(document, &document.root, Dialect::HyperSchema);

        CommonSpecs {
            headers: self.read_headers(config.curl_headers().map(|node| root.inner(node))),
            responses: self.read_responses(config.responses().map(|node| root.inner(node))),
        }
    }

    /// Reads until nothing is left, and returns the top-level schemas and the links. Reading a
    /// schema can load a file, which brings more roots, links and ids.
    fn read_queue(&mut self) -> (Vec<SchemaId>, Vec<LinkGroup<'a>>) {
        let mut roots = Vec::new();
        let mut link_groups = Vec::new();
        loop {
            let index = &self.refs.index;
            if let Some(id) = self.unread.pop() {
                let mut schema = self.read_schema(id);
                schema.parent = self.all[id.index()].parent;
                self.all[id.index()] = schema;
                self.read_mixin_user_headers(id);
            } else if let Some(&root) = index.roots.get(roots.len()) {
                roots.push(self.schema_at(root));
            } else if let Some(found) = index.found_links.get(link_groups.len()).cloned() {
                link_groups.push(self.read_link_group(&found));
            } else if let Some((id, reference)) = self.deferred_references.pop() {
                self.resolve_deferred(id, reference);
            } else {
                return (roots, link_groups);
            }
        }
    }

    /// Returns the root of each document that has a scope, including the configuration.
    fn documents(&self) -> Vec<SourcePlace<'a>> {
        let scope_roots = self.refs.index.scopes.iter().map(|scope| scope.root);
        scope_roots
            .filter(|root| root.node.address() == root.document.root.address())
            .collect()
    }

    /// Moves the schemas that were read into a list that has no resources yet.
    fn take_schemas(&mut self, common: CommonSpecs<'a>) -> Schemas<'a> {
        let has_omitted_fields = self
            .all
            .iter()
            .any(|schema| schema.marks.omit_from_example || schema.marks.write_only);
        let roots = self.refs.index.roots.iter();
        let sources = roots
            .chain(&self.refs.index.openapi_files)
            .map(|root| Arc::clone(&root.document.source))
            .collect();

        Schemas {
            all: std::mem::take(&mut self.all),
            definitions: std::mem::take(&mut self.definitions),
            copies: FxHashMap::default(),
            sources,
            openapi_files: self
                .refs
                .index
                .openapi_files
                .iter()
                .map(|root| root.node)
                .collect(),
            resources: Vec::new(),
            api: None,
            base_url: None,
            api_spec: ApiSpec::default(),
            named: FxHashMap::default(),
            common,
            has_omitted_fields,
            lowercase_id: self.lowercase_id(),
            roles: OnceLock::new(),
        }
    }

    pub fn lowercase_id(&self) -> bool {
        self.config.endpoint_options.lowercase_id
    }

    /// Returns the id of the schema at `place`, and queues the schema if it is new.
    pub fn schema_at(&mut self, place: SourcePlace<'a>) -> SchemaId {
        *self.ids.entry(place.node.address()).or_insert_with(|| {
            let id = SchemaId::new(self.all.len());
            self.all.push(Schema::blank(self.refs.index.scoped(place)));
            self.unread.push(id);
            id
        })
    }

    /// Like [`Self::schema_at`], for a schema that is written in `parent`.
    pub fn subschema(&mut self, parent: SchemaId, place: SourcePlace<'a>) -> SchemaId {
        let id = self.schema_at(place);
        self.all[id.index()].parent = Some(parent);
        id
    }

    /// Returns the schema that a reference means. A reference to a `properties` map means the
    /// object that has those properties.
    pub fn target_schema(&mut self, target: RefTarget<'a>) -> SchemaId {
        self.schema_at(target.properties_of.unwrap_or(target.place))
    }

    /// Returns the schema that `reference` leads to. If it leads nowhere, warns at `from`.
    pub fn resolve_schema(&mut self, from: SourcePlace<'a>, reference: &str) -> Option<SchemaId> {
        let Some(target) = self.refs.resolve(from, reference) else {
            let warning = self.refs.dangling_warning(from, reference, from.location());
            self.diagnostics.push(warning);
            return None;
        };
        Some(self.target_schema(target))
    }

    /// See [`RefResolver::follow`].
    pub fn follow(&mut self, place: SourcePlace<'a>) -> Option<SourcePlace<'a>> {
        self.refs.follow(place, self.diagnostics)
    }

    /// Resolves the reference `node` of the schema `id`, which is at `place`. A reference that
    /// leads nowhere yet is `Dangling` for now, and is tried again once all else is read.
    pub fn read_reference(
        &mut self,
        id: SchemaId,
        place: SourcePlace<'a>,
        node: &'a Node,
    ) -> Reference {
        if place.node.get("$ref").is_none() {
            self.has_dynamic_references = true;
        }

        let text = node.as_str().unwrap_or_default();
        if let Some(known) = self.resolved_references.get(&(place.scope, text)) {
            return Reference::To(*known);
        }
        let Ok(Some(target)) = self.refs.resolve_as_written(place, text) else {
            self.deferred_references.push((id, node));
            return Reference::Dangling;
        };

        let target = self.target_schema(target);
        self.resolved_references.insert((place.scope, text), target);
        Reference::To(target)
    }

    fn resolve_deferred(&mut self, id: SchemaId, reference: &'a Node) {
        let place = self.all[id.index()].place;
        let text = reference.as_str().unwrap_or_default();

        match self.refs.resolve(place, text) {
            Some(target) => {
                let target = self.target_schema(target);
                self.all[id.index()].reference = Some(Reference::To(target));
            }
            None => {
                let warning = self
                    .refs
                    .dangling_warning(place, text, place.at(reference.span));
                self.diagnostics.push(warning);
            }
        }
    }

    /// Returns the pattern for `source`. Equal patterns are shared, so each is compiled once.
    pub fn pattern(&mut self, source: &'a str) -> Arc<Pattern> {
        let pattern = self
            .patterns
            .entry(source)
            .or_insert_with(|| Arc::new(Pattern::new(source)));
        Arc::clone(pattern)
    }
}
