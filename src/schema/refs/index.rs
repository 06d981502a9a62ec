//! The ids and anchors of the documents that have been scanned.

use std::path::Path;

use percent_encoding::percent_decode_str;
use rustc_hash::FxHashMap;

use super::pointer::{bare_id, schema_name};
use super::scan::{FoundLinks, scan_root};
use crate::diagnostic::{Code, Diagnostic};
use crate::load::{Document, Node};
use crate::schema::SourcePlace;
use crate::schema::form::place::{Dialect, ScopeId};
use crate::util::uri::{escape_brackets, resolve_uri};

/// A document, or a schema with an id of its own. The references inside it are relative to its
/// URI. JSON Schema calls this a schema resource.
pub struct UriScope<'a> {
    pub uri: String,
    pub root: SourcePlace<'a>,
    /// The scope of the document around this one. For a document, that is its own scope.
    pub document: ScopeId,
}

/// All that the first pass finds in the documents.
#[derive(Default)]
pub struct DocumentIndex<'a> {
    pub scopes: Vec<UriScope<'a>>,
    /// The scopes by the address of their node.
    by_node: FxHashMap<usize, ScopeId>,
    /// The scopes by the absolute URI that their id gives them.
    pub by_uri: FxHashMap<String, ScopeId>,
    /// The scopes by their id as it was written, without a leading slash.
    pub by_id: FxHashMap<&'a str, ScopeId>,
    /// The schemas with an anchor, by their scope and the anchor's name.
    pub anchors: FxHashMap<(ScopeId, &'a str), SourcePlace<'a>>,
    pub found_links: Vec<FoundLinks<'a>>,
    /// The top-level schemas of all hyper-schema documents.
    pub roots: Vec<SourcePlace<'a>>,
    /// The root of each OpenAPI document, and of each file that one refers to.
    pub openapi_files: Vec<SourcePlace<'a>>,
    pub diagnostics: Vec<Diagnostic>,
}

impl<'a> DocumentIndex<'a> {
    pub fn scope(&self, id: ScopeId) -> &UriScope<'a> {
        &self.scopes[id as usize]
    }

    /// Returns the scope of `document`, and scans the document in `dialect` if it is new.
    pub(in crate::schema) fn add_document(
        &mut self,
        document: &'a Document,
        dialect: Dialect,
    ) -> ScopeId {
        if let Some(scope) = self.by_node.get(&document.root.address()) {
            return *scope;
        }

        let whole = self.add_root_scope(document, &document.root, dialect);
        if dialect == Dialect::OpenApi {
            self.openapi_files.push(whole);
            self.register_all(whole);
        } else if document.root.is_array() {
            for (position, node) in document.root.items().iter().enumerate() {
                let root = self.add_root_scope(document, node, dialect);
                self.roots.push(root);
                scan_root(self, root, format!("/{position}"));
            }
        } else {
            self.roots.push(whole);
            scan_root(self, whole, String::new());
        }
        whole.scope
    }

    /// Gives a top-level `node` of `document` a scope without scanning it, and returns its place.
    pub(in crate::schema) fn add_root_scope(
        &mut self,
        document: &'a Document,
        node: &'a Node,
        dialect: Dialect,
    ) -> SourcePlace<'a> {
        // The schema is named after its id if that makes a name, and otherwise after its file.
        let mut root = SourcePlace::root(document, node, schema_name(&document.source.name));
        root.dialect = dialect;
        if let Some(name) = root.id().map(schema_name)
            && !name.is_empty()
            && !name.contains('#')
        {
            root = SourcePlace::root(document, node, name);
            root.dialect = dialect;
        }

        root.scope = self.next_scope();
        self.push_scope(UriScope {
            uri: file_uri(&document.path),
            root,
            document: root.scope,
        });
        root
    }

    fn next_scope(&self) -> ScopeId {
        self.scopes.len() as ScopeId
    }

    fn push_scope(&mut self, scope: UriScope<'a>) {
        self.by_node
            .insert(scope.root.node.address(), scope.root.scope);
        self.scopes.push(scope);
    }

    /// Returns `place` in the scope that it opens, if it opens one.
    pub fn scoped(&self, mut place: SourcePlace<'a>) -> SourcePlace<'a> {
        if let Some(scope) = self.by_node.get(&place.node.address()) {
            place.scope = *scope;
        }
        place
    }

    /// Records the id and the anchors of a schema. Returns its place in the scope that it opens.
    pub(super) fn register(&mut self, mut place: SourcePlace<'a>) -> SourcePlace<'a> {
        let id = place.id().unwrap_or_default();
        let (address, fragment) = id.split_once('#').unwrap_or((id, ""));
        if !address.is_empty() {
            place = self.register_id(place, address);
        }

        for keyword in ["$anchor", "$dynamicAnchor"] {
            if let Some(name) = place.node.text(keyword) {
                self.register_anchor(place, name);
            }
        }
        // The older drafts write an anchor as the fragment of an id.
        self.register_anchor(place, fragment);
        place
    }

    /// Records the ids and the anchors at and below `place`, in a file that has no `links` to find.
    fn register_all(&mut self, mut place: SourcePlace<'a>) {
        let members = place.node.members();
        if members.iter().any(|member| member.key.starts_with('$')) {
            place = self.register(place);
        }

        for member in members {
            let is_container = member.value.is_object() || member.value.is_array();
            if is_container && !matches!(&*member.key, "example" | "examples" | "const" | "enum") {
                self.register_all(place.inner(&member.value));
            }
        }
        for item in place.node.items() {
            self.register_all(place.inner(item));
        }
    }

    fn register_id(&mut self, mut place: SourcePlace<'a>, address: &'a str) -> SourcePlace<'a> {
        let outer = self.scope(place.scope);
        let uri = resolve_uri(&outer.uri, address).unwrap_or_else(|| outer.uri.clone());

        if outer.root.is_same_node(place) {
            // A top-level schema has its scope already.
            self.scopes[place.scope as usize].uri.clone_from(&uri);
        } else {
            let document = outer.document;
            place.scope = self.next_scope();
            self.push_scope(UriScope {
                uri: uri.clone(),
                root: place,
                document,
            });
        }

        self.by_id.entry(bare_id(address)).or_insert(place.scope);
        let first = *self.by_uri.entry(uri).or_insert(place.scope);
        self.warn_if_duplicate(address, place, self.scope(first).root);
        place
    }

    fn register_anchor(&mut self, place: SourcePlace<'a>, name: &'a str) {
        if name.is_empty() || name.starts_with('/') {
            return;
        }
        let first = *self.anchors.entry((place.scope, name)).or_insert(place);
        self.warn_if_duplicate(name, place, first);
    }

    /// Warns unless `place` is itself the `first` schema with this `id`.
    fn warn_if_duplicate(&mut self, id: &str, place: SourcePlace<'a>, first: SourcePlace<'a>) {
        // Positions are compared instead of nodes, because a YAML alias repeats its anchor's id.
        if first.node.span == place.node.span && first.path() == place.path() {
            return;
        }

        let keyword = ["$id", "id", "$anchor"]
            .into_iter()
            .find_map(|key| place.get(key))
            .unwrap_or(place);
        let id = percent_decode_str(id).decode_utf8_lossy();
        let help = format!(
            "references lead to the schema in {}: give this one its own id",
            first.file()
        );
        self.diagnostics.push(
            Diagnostic::warning(Code::DuplicateId, format!("the id `{id}` is already taken"))
                .at(keyword.location())
                .help(help),
        );
    }
}

fn file_uri(path: &Path) -> String {
    let path = path
        .to_string_lossy()
        .replace('\\', "/")
        .replace('%', "%25")
        .replace('#', "%23")
        .replace('?', "%3F");
    let path = escape_brackets(path);
    resolve_uri("file:///", &format!("/{}", path.trim_start_matches('/'))).unwrap_or_default()
}
