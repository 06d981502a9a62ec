//! Finds where a reference leads: by the specification first, then by the habits of real projects.
//!
//! The address before the `#` selects a scope, and the fragment a node in it. For
//! `common/user.json#/definitions/id` in `api/orders.json`, the candidates for the scope are:
//!
//! ```text
//! 1. a schema whose id gives it that URI, relative to the current one
//! 2. the file api/common/user.json
//! 3. a schema whose id is written as common/user.json
//! 4. the file common/user.json in each folder above, up to the project's
//! 5. in a prmd project, the place that `prmd combine` would make of it
//! 6. api/orders.json itself, if it has /definitions/id
//! ```
//!
//! The fragment is then tried as an anchor, as a JSON Pointer, and as a sloppy JSON Pointer. In
//! OpenAPI, a pointer may also pass through a `$ref`, and one that its own file lacks may be meant
//! for the root document.

use std::path::{Path, PathBuf};

use percent_encoding::percent_decode_str;
use rustc_hash::FxHashMap;

use super::chains::circular_reference;
use super::combined::CombinedPointer;
use super::fragments::open_fragment;
use super::index::DocumentIndex;
use super::pointer::{bare_id, is_name_map, schema_name, split_reference, tokens};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::load::{Library, Node, OpenError, is_openapi, paths};
use crate::schema::form::place::{Dialect, ScopeId};
use crate::schema::{SourcePlace, Visibility};
use crate::util::uri::{resolve_uri, scheme};

/// Resolves references, and loads and scans the files that they name.
pub struct RefResolver<'a> {
    pub index: DocumentIndex<'a>,
    pub library: Library<'a>,
    /// The scopes of the OpenAPI documents that the project lists.
    openapi_roots: Vec<ScopeId>,
    /// The scope that each address has led to, by the scope that it is written in.
    located: FxHashMap<(ScopeId, Box<str>), ScopeId>,
    /// The hint for each missing document, by the folder that refers to it and its address there.
    pub(super) missing_document_hints: FxHashMap<(&'a Path, Box<str>), Option<String>>,
    /// The work that suggestions for dangling references have cost so far.
    pub(super) comparisons: usize,
}

/// The node that a reference leads to.
#[derive(Clone, Copy)]
pub struct RefTarget<'a> {
    pub place: SourcePlace<'a>,
    /// The schema that owns the target, if the target is a `properties` map and not a schema.
    pub properties_of: Option<SourcePlace<'a>>,
}

impl<'a> RefTarget<'a> {
    fn schema(place: SourcePlace<'a>) -> Self {
        Self {
            place,
            properties_of: None,
        }
    }
}

impl<'a> RefResolver<'a> {
    /// Scans the files that the project lists.
    pub fn new(library: Library<'a>) -> Self {
        let mut index = DocumentIndex::default();
        let mut openapi_roots = Vec::new();
        for document in &library.listed {
            if is_openapi(&document.root) {
                openapi_roots.push(index.add_document(document, Dialect::OpenApi));
            } else {
                index.add_document(document, Dialect::HyperSchema);
            }
        }
        for fragment in &library.fragments_with_ids {
            index.add_document(fragment, Dialect::OpenApi);
        }

        Self {
            index,
            library,
            openapi_roots,
            located: FxHashMap::default(),
            missing_document_hints: FxHashMap::default(),
            comparisons: 0,
        }
    }

    /// Returns the root of each OpenAPI document that the project lists.
    pub fn listed_openapi_roots(&self) -> Vec<SourcePlace<'a>> {
        let scopes = self.openapi_roots.iter();
        scopes.map(|scope| self.index.scope(*scope).root).collect()
    }

    /// Returns where `reference` leads. If its file is missing, its fragment in the current file
    /// stands in, with a warning.
    pub fn resolve(&mut self, from: SourcePlace<'a>, reference: &str) -> Option<RefTarget<'a>> {
        let as_written = self.resolve_as_written(from, reference);
        if let Ok(Some(target)) = as_written {
            return Some(target);
        }
        if let Some(target) = self.resolve_as_combined(from, reference) {
            return Some(target);
        }
        let (address, fragment) = split_reference(reference);
        let is_openapi = from.dialect == Dialect::OpenApi;
        match as_written {
            Ok(_) if is_openapi && address.is_empty() => self.find_in_only_root(from, fragment),
            Ok(_) => None,
            // Many documents have a schema called `Error`, so the current one cannot stand in.
            Err(_) if is_openapi && !self.names_current_file(from, address) => None,
            Err(_) => self.fall_back_to_current_file(from, reference),
        }
    }

    /// Finds `fragment` in the project's OpenAPI document, if it has just one. A file that is
    /// written to be bundled refers to `#/components` as if it were part of that document.
    fn find_in_only_root(
        &mut self,
        from: SourcePlace<'a>,
        fragment: &str,
    ) -> Option<RefTarget<'a>> {
        let [root] = self.openapi_roots[..] else {
            return None;
        };
        self.find_fragment(root, fragment)
            .or_else(|| self.find_through_references(root, fragment))
            .filter(|target| !target.place.is_same_node(from))
    }

    /// Returns where `reference` would lead once `prmd combine` has joined the project's files.
    fn resolve_as_combined(
        &mut self,
        from: SourcePlace<'a>,
        reference: &str,
    ) -> Option<RefTarget<'a>> {
        let sources = self.library.prmd_sources(from.path())?;
        let is_in_meta_file = sources.meta.is_some_and(|meta| meta.path == from.path());
        let CombinedPointer { name, rest } = if is_in_meta_file {
            CombinedPointer::in_meta_file(reference)?
        } else {
            CombinedPointer::in_part(reference)?
        };

        // A part takes the place of the `meta` file's definition of the same name.
        let (document, pointer) = match sources.parts.get(&name) {
            Some(part) => (*part, rest),
            None => (sources.meta?, format!("/definitions/{name}{rest}")),
        };
        let scope = self.index.add_document(document, from.dialect);
        self.find_fragment(scope, &pointer)
            .filter(|target| !target.place.is_same_node(from))
    }

    /// Returns where `reference` leads, without a fallback. The result is an error if there is no
    /// such document, and `None` if the document has no such fragment.
    pub fn resolve_as_written(
        &mut self,
        from: SourcePlace<'a>,
        reference: &str,
    ) -> Result<Option<RefTarget<'a>>, OpenError> {
        let (address, fragment) = split_reference(reference);
        if address.is_empty() {
            let document = self.index.scope(from.scope).document;
            let target = self
                .find_fragment(from.scope, fragment)
                .or_else(|| self.find_fragment(document, fragment))
                .or_else(|| self.find_through_references(document, fragment));
            return Ok(target);
        }

        let scope = self.locate(from, address)?;
        let target = self.find_fragment(scope, fragment);
        Ok(target.or_else(|| self.find_through_references(scope, fragment)))
    }

    /// Follows a JSON Pointer of OpenAPI that passes through a `$ref`, as `#/components/schemas/Pet`
    /// does if `schemas` is in another file. The pointer of such a `$ref` is put before the rest.
    fn find_through_references(&mut self, scope: ScopeId, fragment: &str) -> Option<RefTarget<'a>> {
        let mut place = self.index.scope(scope).root;
        if place.dialect != Dialect::OpenApi {
            return None;
        }

        let mut pending = tokens_in_reverse(fragment);
        let mut detours = 0;
        while let Some(token) = pending.last() {
            if let Some((key, node)) = child(place.node, token) {
                let inner = if is_structural_key(key) {
                    place.inner(node)
                } else {
                    place.named(key, node)
                };
                place = self.index.scoped(inner);
                pending.pop();
                continue;
            }

            // A mark beside the `$ref` would not be seen from its target.
            let is_private = Visibility::of(place.node) == Visibility::Private;
            detours += 1;
            if is_private || detours > limits::REFERENCE_CHAIN {
                return None;
            }
            let (address, fragment) = split_reference(place.node.text("$ref")?);
            let scope = match address {
                "" => place.scope,
                _ => self.locate(place, address).ok()?,
            };
            place = self.index.scope(scope).root;
            pending.extend(tokens_in_reverse(fragment));
        }
        Some(RefTarget::schema(place))
    }

    /// Follows the `$ref`s of something that is no schema, such as a link or a response, and
    /// returns the first node without one. Warns and returns `None` if there is no such node.
    pub fn follow(
        &mut self,
        mut place: SourcePlace<'a>,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<SourcePlace<'a>> {
        for _ in 0..limits::REFERENCE_CHAIN {
            let Some(reference) = place.node.text("$ref") else {
                return Some(place);
            };
            let Some(target) = self.resolve(place, reference) else {
                let location = place.location_of("$ref");
                diagnostics.push(self.dangling_warning(place, reference, location));
                return None;
            };
            place = target.place;
        }
        diagnostics.push(circular_reference(place.location()));
        None
    }

    /// Looks in the current file for the target of a reference whose document cannot be read.
    fn fall_back_to_current_file(
        &mut self,
        from: SourcePlace<'a>,
        reference: &str,
    ) -> Option<RefTarget<'a>> {
        let (address, fragment) = split_reference(reference);

        if fragment.trim_matches('/').is_empty() {
            let is_pointer_without_hash =
                address.contains("definitions/") || address.contains("$defs/");
            if !is_pointer_without_hash {
                return None;
            }
            return self.find_elsewhere_in_file(from, address);
        }

        let target = self.find_elsewhere_in_file(from, fragment)?;
        if !self.names_current_file(from, address) {
            let message = format!(
                "`{address}` cannot be read, so `#{fragment}` of this file is shown in its place"
            );
            let location = from.location_of("$ref");
            let dangling = self.dangling_warning(from, reference, location.clone());
            self.index.diagnostics.push(
                Diagnostic::warning(Code::UnresolvedRef, message)
                    .at(location)
                    .suggest(dangling.hint().map(str::to_owned)),
            );
        }
        Some(target)
    }

    /// Finds `fragment` in the file of `from`, unless it leads back to `from` itself.
    fn find_elsewhere_in_file(
        &self,
        from: SourcePlace<'a>,
        fragment: &str,
    ) -> Option<RefTarget<'a>> {
        let document = self.index.scope(from.scope).document;
        self.find_fragment(document, fragment)
            .filter(|target| !target.place.is_same_node(from))
    }

    /// Whether `address` ends in the name of the file of `from`, or of that file's schema.
    fn names_current_file(&self, from: SourcePlace<'a>, address: &str) -> bool {
        let document = self.index.scope(from.scope).document;
        let name = schema_name(address);
        name.eq_ignore_ascii_case(self.index.scope(document).root.name)
            || name.eq_ignore_ascii_case(schema_name(from.file()))
    }

    /// Returns the scope that `address` names.
    pub(super) fn locate(
        &mut self,
        from: SourcePlace<'a>,
        address: &str,
    ) -> Result<ScopeId, OpenError> {
        let key = (from.scope, address.into());
        if let Some(scope) = self.located.get(&key) {
            return Ok(*scope);
        }

        let uri = resolve_uri(&self.index.scope(from.scope).uri, address);
        let scope = match uri.and_then(|uri| self.index.by_uri.get(&uri)) {
            Some(scope) => *scope,
            None => self.locate_by_path_or_id(from, address)?,
        };
        self.located.insert(key, scope);
        Ok(scope)
    }

    /// Takes `address` as the path of a file, or as an id. The error is that of the likeliest path.
    fn locate_by_path_or_id(
        &mut self,
        from: SourcePlace<'a>,
        address: &str,
    ) -> Result<ScopeId, OpenError> {
        let with_that_id = self.index.by_id.get(bare_id(address)).copied();

        let mut refusal = OpenError::Missing;
        for (position, path) in self.candidate_paths(from, address).iter().enumerate() {
            let opened = match from.dialect {
                Dialect::HyperSchema => self.library.open(path),
                Dialect::OpenApi => open_fragment(&mut self.library, path),
            };
            match opened {
                Ok(document) => return Ok(self.index.add_document(document, from.dialect)),
                Err(OpenError::Unreadable) => return Err(OpenError::Unreadable),
                Err(reason) if position == 0 => refusal = reason,
                Err(_) => {}
            }
            // Past the path as written, an id is better evidence than a guess at the folder.
            if with_that_id.is_some() {
                break;
            }
        }
        with_that_id.ok_or(refusal)
    }

    /// Returns the files that `address` could mean, most likely first.
    pub(super) fn candidate_paths(&self, from: SourcePlace<'a>, address: &str) -> Vec<PathBuf> {
        let folder = from.path().parent().unwrap_or(Path::new(""));
        let decoded = percent_decode_str(address)
            .decode_utf8_lossy()
            .replace('\\', "/");
        let path = decoded
            .strip_prefix("file://")
            .or(decoded.strip_prefix("file:"))
            .unwrap_or(&decoded);

        if scheme(path).is_some() {
            return match self.path_of_published_url(from, folder, path) {
                Some(path) => vec![path],
                None => Vec::new(),
            };
        }

        let mut candidates: Vec<_> = folder
            .ancestors()
            .take_while(|above| above.starts_with(self.library.root()) || *above == folder)
            .map(|above| paths::absolute(above, path.trim_start_matches('/')))
            .collect();
        if path.starts_with('/') {
            candidates.push(paths::absolute(folder, path));
        } else if path.starts_with('.') || !path.contains('/') {
            // `./a.json`, `../a.json` and `a.json` are plainly relative to the current folder.
            candidates.truncate(1);
        }
        candidates
    }

    /// Returns the file for a `url` on the same host as the id of the current document, which is
    /// in `folder`. Files that are published side by side are kept side by side.
    fn path_of_published_url(
        &self,
        from: SourcePlace<'a>,
        folder: &Path,
        url: &str,
    ) -> Option<PathBuf> {
        const SCHEME_AND_HOST: usize = 2;

        let document = self.index.scope(from.scope).document;
        let published_folder = Path::new(&self.index.scope(document).uri).parent()?;
        let url = Path::new(url);

        let own_origin = published_folder.components().take(SCHEME_AND_HOST);
        if !own_origin.eq(url.components().take(SCHEME_AND_HOST)) {
            return None;
        }
        Some(paths::absolute(
            folder,
            paths::relative(published_folder, url),
        ))
    }

    /// Finds the anchor or JSON Pointer `fragment` in `scope`.
    fn find_fragment(&self, scope: ScopeId, fragment: &str) -> Option<RefTarget<'a>> {
        let root = self.index.scope(scope).root;
        if fragment.is_empty() {
            return Some(RefTarget::schema(root));
        }

        let decoded = percent_decode_str(fragment).decode_utf8_lossy();
        if !decoded.starts_with('/')
            && let Some(anchored) = self.index.anchors.get(&(scope, &*decoded))
        {
            return Some(RefTarget::schema(*anchored));
        }
        if let Some(target) = self.follow_pointer(root, &decoded) {
            return Some(target);
        }

        // Forgive a slash at the end, and a percent sign that is no escape.
        match fragment.trim_end_matches('/') {
            "" => Some(RefTarget::schema(root)),
            trimmed => self.follow_pointer(root, trimmed),
        }
    }

    /// Follows a JSON Pointer from `root`, and gives the place the names that it passes.
    fn follow_pointer(&self, root: SourcePlace<'a>, pointer: &str) -> Option<RefTarget<'a>> {
        let mut target = RefTarget::schema(root);
        // In a map such as `properties`, even the key `items` is an author's name.
        let mut in_name_map = false;

        for token in tokens(pointer) {
            let holder = target.place;
            let (key, node) = child(holder.node, &token)?;

            let is_name = in_name_map || !is_structural_key(key);
            let place = if is_name {
                holder.named(key, node)
            } else {
                holder.inner(node)
            };
            target = RefTarget::schema(self.index.scoped(place));
            if !is_name && key == "properties" {
                target.properties_of = Some(holder);
            }
            let holds_components =
                holder.name == "components" && holder.dialect == Dialect::OpenApi;
            in_name_map = (!is_name && is_name_map(key)) || (holds_components && !in_name_map);
        }
        Some(target)
    }
}

/// Returns the decoded tokens of the JSON Pointer `fragment`, the last one first.
fn tokens_in_reverse(fragment: &str) -> Vec<String> {
    let decoded = percent_decode_str(fragment).decode_utf8_lossy();
    if decoded.is_empty() {
        return Vec::new();
    }
    let mut reversed: Vec<_> = tokens(&decoded).map(String::from).collect();
    reversed.reverse();
    reversed
}

/// Returns the key and the value of the member or item `token`. The key of an item is empty.
fn child<'a>(node: &'a Node, token: &str) -> Option<(&'a str, &'a Node)> {
    if let Some(member) = node.member(token) {
        return Some((&member.key, &member.value));
    }
    let position: usize = token.parse().ok()?;
    let item = node.items().get(position)?;
    Some(("", item))
}

/// Whether `key` is a keyword that leads to schemas, or the empty key of an item, and so no name.
fn is_structural_key(key: &str) -> bool {
    matches!(key, "" | "items" | "links" | "schema") || is_name_map(key) || key.ends_with("Of")
}
