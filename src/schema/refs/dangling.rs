//! The warning for a reference that leads nowhere, with a suggestion of what was meant.

use std::collections::BTreeSet;

use percent_encoding::percent_decode_str;

use super::RefResolver;
use super::pointer::{is_name_map, push_token, split_reference, tokens};
use crate::diagnostic::{Code, Diagnostic, Location};
use crate::load::{Node, OpenError, paths};
use crate::schema::SourcePlace;
use crate::schema::form::place::{Dialect, ScopeId};
use crate::util::text::{closest_name, did_you_mean};
use crate::util::uri::{is_http, scheme};

/// A suggestion compares against every candidate, so a flood of dangling references among many
/// names gets only so many comparisons.
const MAX_COMPARISONS: usize = 300_000;
/// Each suggestion counts as at least this many comparisons.
const BASE_COMPARISONS: usize = 100;
/// An id is suggested for a URL only if they differ by at most this many edits.
const MAX_URL_EDITS: usize = 3;

/// A JSON Pointer whose wrong tokens are replaced by the most similar keys that exist.
struct RepairedPointer {
    pointer: String,
    /// Every token was found or repaired. Otherwise `pointer` ends before the first that was not.
    is_complete: bool,
}

impl<'a> RefResolver<'a> {
    /// Returns the warning for a reference that [`Self::resolve`] could not follow.
    pub fn dangling_warning(
        &mut self,
        from: SourcePlace<'a>,
        reference: &str,
        location: Location,
    ) -> Diagnostic {
        let warning =
            Diagnostic::warning(Code::UnresolvedRef, format!("`{reference}` leads nowhere"))
                .at(location)
                .help("check the spelling of the reference");

        let (address, fragment) = split_reference(reference);
        self.comparisons += BASE_COMPARISONS + self.index.anchors.len();
        if !address.is_empty() {
            self.comparisons += self.index.scopes.len();
        }
        if self.comparisons > MAX_COMPARISONS {
            return warning;
        }

        if address.is_empty() {
            let document = self.index.scope(from.scope).document;
            return warning.help(self.fragment_hint(from.scope, document, address, fragment));
        }
        match self.locate(from, address) {
            Ok(scope) => warning.help(self.fragment_hint(scope, scope, address, fragment)),
            Err(OpenError::DontParse) => warning.help("its file is listed in `dont_parse`"),
            Err(OpenError::Outside) => {
                warning.help("references are not followed outside the project")
            }
            Err(OpenError::Unreadable) => warning.help("its file cannot be read"),
            Err(OpenError::Hidden) => warning.help("its file is hidden, by its name or its front matter"),
            Err(OpenError::Missing) if from.dialect == Dialect::OpenApi && is_http(address) => {
                warning.help("references are never fetched: save the file in the project, and refer to its path")
            }
            Err(OpenError::Missing) => warning.suggest(self.missing_document_hint(from, address)),
        }
    }

    /// Suggests an anchor in `scope`, or a pointer in `scope` or `fallback`, for a `fragment` that
    /// neither has.
    fn fragment_hint(
        &mut self,
        scope: ScopeId,
        fallback: ScopeId,
        address: &str,
        fragment: &str,
    ) -> String {
        let fragment = percent_decode_str(fragment).decode_utf8_lossy();

        let in_scope = self.repair_pointer(scope, &fragment);
        let in_fallback = self.repair_pointer(fallback, &fragment);
        let best = std::cmp::max_by_key(in_scope, in_fallback, |repaired| {
            (repaired.is_complete, repaired.pointer.len())
        });

        if let Some(anchor) = self.nearest_anchor(scope, &fragment) {
            format!("did you mean `{address}#{anchor}`?")
        } else if best.is_complete {
            format!("did you mean `{address}#{}`?", best.pointer)
        } else {
            format!(
                "the nearest pointer that exists is `{address}#{}`",
                best.pointer
            )
        }
    }

    fn nearest_anchor(&self, scope: ScopeId, fragment: &str) -> Option<&'a str> {
        if fragment.contains('/') {
            return None;
        }
        let anchors: BTreeSet<_> = self
            .index
            .anchors
            .keys()
            .filter(|(anchor_scope, _)| *anchor_scope == scope)
            .map(|(_, name)| *name)
            .collect();
        closest_name(fragment, anchors)
    }

    fn repair_pointer(&mut self, scope: ScopeId, pointer: &str) -> RepairedPointer {
        let mut node = self.index.scope(scope).root.node;
        let mut repaired = String::new();

        for token in tokens(pointer) {
            if let Ok(position) = token.parse::<usize>()
                && let Some(item) = node.items().get(position)
            {
                push_token(&mut repaired, &token);
                node = item;
            } else if let Some(key) = self.nearest_key(node, &token)
                && let Some(value) = node.get(key)
            {
                push_token(&mut repaired, key);
                node = value;
            } else {
                return RepairedPointer {
                    pointer: repaired,
                    is_complete: false,
                };
            }
        }
        RepairedPointer {
            pointer: repaired,
            is_complete: true,
        }
    }

    /// Returns the key of `node` that `token` most likely means.
    fn nearest_key(&mut self, node: &'a Node, token: &str) -> Option<&'a str> {
        if let Some(member) = node.member(token) {
            return Some(&member.key);
        }

        self.comparisons += node.members().len();
        let keys = node.members().iter().map(|member| &*member.key);
        if let Some(key) = closest_name(token, keys) {
            return Some(key);
        }

        // Authors mix up the maps of schemas.
        if !is_name_map(token) {
            return None;
        }
        ["definitions", "$defs", "properties"]
            .into_iter()
            .find(|key| node.get(key).is_some())
    }

    /// Returns the hint for an `address` that names no document. It is cached, because many files
    /// often name the same missing one.
    fn missing_document_hint(&mut self, from: SourcePlace<'a>, address: &str) -> Option<String> {
        let folder = from.path().parent()?;
        let key = (folder, address.into());
        if let Some(hint) = self.missing_document_hints.get(&key) {
            return hint.clone();
        }

        let hint = if scheme(address).is_some() {
            Some(self.missing_url_hint(address))
        } else {
            self.missing_file_hint(from, address)
        };
        self.missing_document_hints.insert(key, hint.clone());
        hint
    }

    fn missing_url_hint(&self, url: &str) -> String {
        match closest_name(url, self.known_ids()) {
            Some(id) if strsim::osa_distance(id, url) <= MAX_URL_EDITS => {
                format!("did you mean `{id}`?")
            }
            _ => "references are never fetched: add a file with this id to the project".to_owned(),
        }
    }

    fn missing_file_hint(&mut self, from: SourcePlace<'a>, address: &str) -> Option<String> {
        let folder = from.path().parent()?;
        let likeliest_path = self.candidate_paths(from, address).into_iter().next()?;

        let mut names: Vec<String> = self.known_ids().map(str::to_owned).collect();
        for file in self.library.files_near(&likeliest_path).iter() {
            names.push(paths::relative(folder, file));
        }

        let hint = did_you_mean(address, names.iter().map(String::as_str))
            .unwrap_or_else(|| format!("no file or schema id is named `{address}`"));
        Some(hint)
    }

    fn known_ids(&self) -> impl Iterator<Item = &'a str> {
        self.index.scopes.iter().filter_map(|scope| scope.root.id())
    }
}
