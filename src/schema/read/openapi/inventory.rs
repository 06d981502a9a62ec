//! Lists the operations of a document before any is read, because a response can lead to a later
//! one.

use rustc_hash::FxHashMap;

use super::reader::{ApiObject, FollowUpTarget, MapEntry, OpenApiReader, entries_of};
use super::vocabulary::{METHODS, PATH_ITEM_FIELDS};
use crate::diagnostic::Code;
use crate::schema::LinkSource;
use crate::schema::read::links::is_method_name;
use crate::schema::refs::pointer::push_token;

/// An operation that has not been read yet.
pub(super) struct ListedOperation<'a> {
    /// The entry of `paths`, of `webhooks` or of a callback that holds the operation.
    pub path: MapEntry<'a>,
    pub path_item: ApiObject<'a>,
    /// The method, in upper case.
    pub method: String,
    pub operation: ApiObject<'a>,
    /// The way to the operation from the root of the document, through any `$ref`.
    pub source: LinkSource<'a>,
    pub tags: Vec<&'a str>,
    pub is_webhook: bool,
    /// The operation, its path, one of its tags or each of its own servers has a private mark.
    pub is_private: bool,
}

impl<'a> OpenApiReader<'_, 'a, '_> {
    /// Lists the operations under `paths`, and then those under `webhooks`.
    pub fn list_operations(&mut self) -> Vec<ListedOperation<'a>> {
        let root = ApiObject::in_place(self.root);
        let mut operations = Vec::new();
        for key in ["paths", "x-ms-paths", "webhooks", "x-webhooks"] {
            let is_webhook = key.ends_with("webhooks");
            for path in self.entries(root, key) {
                if !path.is_extension() {
                    let pointer = format!("/{key}");
                    operations.extend(self.operations_of_path(path, &pointer, is_webhook));
                }
            }
        }

        self.record_follow_up_targets(&operations);
        self.warn_of_equal_paths(&operations);
        operations
    }

    /// Lists the operations of `path`, which is an entry of the map at `map_pointer`.
    pub fn operations_of_path(
        &mut self,
        path: MapEntry<'a>,
        map_pointer: &str,
        is_webhook: bool,
    ) -> Vec<ListedOperation<'a>> {
        if path.value.node.is_null() {
            return Vec::new();
        }
        let Some(path_item) = self.object(path.key, path.value) else {
            return Vec::new();
        };
        let is_path_private = self.is_private(path_item);
        let mut path_pointer = map_pointer.to_owned();
        push_token(&mut path_pointer, path.key);

        let mut operations = Vec::new();
        for (entry, pointer) in self.method_entries(path_item, &path_pointer) {
            let Some(operation) = self.object(entry.key, entry.value) else {
                continue;
            };
            let name = last_literal_segment(path.key);
            let tags = self.texts(operation, "tags");
            let has_private_tag = tags.iter().any(|tag| self.private_tags.contains(tag));
            operations.push(ListedOperation {
                path,
                path_item: path_item.named(name),
                method: entry.key.to_ascii_uppercase(),
                operation: operation.named(name),
                source: LinkSource {
                    file: self.root.file(),
                    pointer,
                },
                tags,
                is_webhook,
                is_private: self.is_private(operation)
                    || is_path_private
                    || has_private_tag
                    || self.has_only_private_servers(operation, path_item),
            });
        }
        operations
    }

    /// Whether `operation`, or else its path, names servers and all of them are private. The page
    /// could then only show a server at which the operation is not served.
    fn has_only_private_servers(
        &mut self,
        operation: ApiObject<'a>,
        path_item: ApiObject<'a>,
    ) -> bool {
        let mut servers = self.list(operation, "servers");
        if servers.is_empty() {
            servers = self.list(path_item, "servers");
        }
        !servers.is_empty()
            && servers
                .into_iter()
                .all(|server| self.schemas.check_private(server))
    }

    /// Returns the entries of a path item that hold an operation, each with its JSON Pointer.
    fn method_entries(
        &mut self,
        path_item: ApiObject<'a>,
        path_pointer: &str,
    ) -> Vec<(MapEntry<'a>, String)> {
        self.check_fields(path_item, PATH_ITEM_FIELDS);

        let mut methods = Vec::new();
        for entry in entries_of(path_item) {
            if METHODS.contains(&entry.key) {
                methods.push((entry, format!("{path_pointer}/{}", entry.key)));
            }
        }
        for entry in self.entries(path_item, "additionalOperations") {
            if !is_method_name(entry.key) {
                let message = format!("`{}` is not an HTTP method, and is left out", entry.key);
                let hint = "write one method, such as `COPY`";
                self.warn_at(Code::InvalidLink, entry.key_location(), message, hint);
                continue;
            }
            let pointer = format!("{path_pointer}/additionalOperations/{}", entry.key);
            methods.push((entry, pointer));
        }
        methods
    }

    /// Records each operation under its id and its node, and warns of a repeated id.
    fn record_follow_up_targets(&mut self, operations: &[ListedOperation<'a>]) {
        let mut first_with_id: FxHashMap<&str, &ListedOperation> = FxHashMap::default();
        for listed in operations {
            let target = if listed.is_private {
                FollowUpTarget::Private
            } else {
                FollowUpTarget::Public(listed.source.clone())
            };
            let address = listed.operation.target.node.address();
            self.targets_by_node
                .entry(address)
                .or_insert(target.clone());

            let Some(id) = self.text(listed.operation, "operationId") else {
                continue;
            };
            let Some(first) = first_with_id.get(id) else {
                first_with_id.insert(id, listed);
                self.targets_by_id.insert(id, target);
                continue;
            };
            // Two paths may refer to one path item, whose operations then have one id by necessity.
            if !first.operation.target.is_same_node(listed.operation.target) {
                let location = listed.operation.target.location_of("operationId");
                let message = format!("the `operationId` `{id}` is already taken");
                let hint = format!(
                    "`{} {}` has it too: give this operation its own",
                    first.method, first.path.key
                );
                self.warn_at(Code::DuplicateId, location, message, hint);
            }
        }
    }

    /// Notes two operations with one method whose paths differ only in the names of variables.
    fn warn_of_equal_paths(&mut self, operations: &[ListedOperation<'a>]) {
        let mut first_paths = FxHashMap::default();
        for listed in operations.iter().filter(|listed| !listed.is_webhook) {
            let key = (&listed.method, without_variable_names(listed.path.key));
            let first = *first_paths.entry(key).or_insert(listed.path.key);
            if first != listed.path.key {
                let message = format!(
                    "`{} {}` has the same URLs as `{first}`",
                    listed.method, listed.path.key
                );
                let hint = "both are documented, but OpenAPI allows only one of them";
                self.note_at(Code::InvalidLink, listed.path.key_location(), message, hint);
            }
        }
    }
}

/// Returns `pets` for `/stores/{store}/pets/{id}`.
fn last_literal_segment(path: &str) -> &str {
    path.rsplit('/')
        .find(|segment| !segment.is_empty() && !segment.contains('{'))
        .unwrap_or_default()
}

/// Returns `/pets/{}` for `/pets/{id}`.
fn without_variable_names(path: &str) -> String {
    let mut shape = String::new();
    let mut is_in_variable = false;
    for character in path.chars() {
        if character == '}' {
            is_in_variable = false;
        }
        if !is_in_variable {
            shape.push(character);
        }
        if character == '{' {
            is_in_variable = true;
        }
    }
    shape
}
