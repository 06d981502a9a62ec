//! Gives each endpoint its place in the document: under `paths`, under `webhooks`, or nowhere.

use indexmap::IndexMap;
use serde_json::{Map, Value, json};

use super::{Exporter, merge};
use crate::model::{CallDirection, Endpoint, Operation, ParameterStyle, Section, UrlPiece};
use crate::util::text::UniqueNames;
use crate::util::uri::encode_fixed_pair;

/// The methods that OpenAPI can describe.
pub const METHODS: [&str; 8] = [
    "get", "put", "post", "delete", "options", "head", "patch", "trace",
];

/// The two members of the document that hold operations.
pub struct PathsAndWebhooks {
    pub paths: Map<String, Value>,
    pub webhooks: Map<String, Value>,
}

/// A path and its operations. To OpenAPI, paths that differ only in the names of their variables
/// are one path, so the first endpoint on a path names the variables for all.
struct PathItem {
    template: String,
    variable_names: Vec<String>,
    /// The operations, by method in lower case.
    operations: Map<String, Value>,
}

impl PathItem {
    fn new(operation: &Operation) -> Self {
        // A name may occur only once in a path.
        let mut taken = UniqueNames::default();
        let mut variable_names = Vec::new();
        for position in parameter_positions(&operation.path) {
            let name = operation.parameters[position].name.replace(['{', '}'], "");
            variable_names.push(taken.claim(&name, "_"));
        }

        Self {
            template: path_template(operation, &variable_names),
            variable_names,
            operations: Map::new(),
        }
    }
}

/// Returns the position in `Operation::parameters` of each parameter among `pieces`.
pub fn parameter_positions(pieces: &[UrlPiece]) -> impl Iterator<Item = usize> {
    pieces.iter().filter_map(|piece| match piece {
        UrlPiece::Parameter(position) => Some(*position),
        UrlPiece::Text(_) => None,
    })
}

/// Returns the operation's path with `variable_names` in its braces. Without names, the braces
/// stay empty.
pub fn path_template(operation: &Operation, variable_names: &[String]) -> String {
    let mut names = variable_names.iter();
    let mut path = String::new();

    for piece in &operation.path {
        match piece {
            UrlPiece::Text(text) => path += text,
            UrlPiece::Parameter(position) => {
                if operation.parameters[*position].style == ParameterStyle::Segments {
                    path.push('/');
                }
                let name = names.next().map(String::as_str).unwrap_or_default();
                path += &format!("{{{name}}}");
            }
        }
    }

    if !path.starts_with('/') {
        path.insert(0, '/');
    }
    if operation.is_named_by_whole_url {
        path += &fixed_suffix(operation);
    }
    path
}

/// Returns the fixed pairs of the query and a fixed fragment, as in `?uploads#copy`.
fn fixed_suffix(operation: &Operation) -> String {
    let mut suffix = String::new();
    for (name, value) in operation.fixed_pairs() {
        suffix.push(if suffix.is_empty() { '?' } else { '&' });
        suffix += &encode_fixed_pair(name, &value.map(str::to_owned));
    }
    if let [UrlPiece::Text(fragment)] = &operation.fragment[..] {
        suffix += fragment;
    }
    suffix
}

fn has_operation(path_items: &Map<String, Value>, name: &str, method: &str) -> bool {
    path_items
        .get(name)
        .is_some_and(|item| item.get(method).is_some())
}

impl Exporter<'_> {
    /// Writes every endpoint that OpenAPI can describe, and warns about the others.
    pub fn all_operations(&mut self) -> PathsAndWebhooks {
        let mut path_items = IndexMap::new();
        let mut webhooks = Map::new();

        for (section, endpoint) in self.site.endpoints() {
            let operation = &endpoint.operation;
            let method = endpoint.method.to_ascii_lowercase();

            if operation.direction == CallDirection::NotHttp {
                let what = format!("the link to `{}`, which is left out", endpoint.uri);
                self.report_loss(endpoint, &what);
            } else if !METHODS.contains(&method.as_str()) {
                let what = format!("`{} {}`, which is left out", endpoint.method, endpoint.uri);
                self.report_loss(endpoint, &what);
            } else if endpoint.callback.is_some() {
                // A callback is written with its trigger.
            } else if operation.direction == CallDirection::Webhook {
                let mut webhook = self.operation(section, endpoint, &[]);
                self.remove_inherited_members(&mut webhook);
                let name = match &endpoint.webhook_name {
                    // Two documents may use one name.
                    Some(name) if !has_operation(&webhooks, name, &method) => name,
                    _ => &endpoint.id,
                };
                webhooks.entry(name).or_insert_with(|| json!({}))[method] = webhook;
            } else {
                let path_without_names = path_template(operation, &[]);
                let item = path_items
                    .entry(path_without_names)
                    .or_insert_with(|| PathItem::new(operation));
                self.add_to_path(item, method, section, endpoint);
            }
        }

        // Merging needs each operation's `servers` and `security`, so they are removed only now.
        let mut paths = Map::new();
        for mut item in path_items.into_values() {
            for operation in item.operations.values_mut() {
                self.remove_inherited_members(operation);
            }
            paths.insert(item.template, item.operations.into());
        }
        PathsAndWebhooks { paths, webhooks }
    }

    /// Adds `endpoint` to `item`, or merges it into the operation that already has its `method`.
    fn add_to_path(
        &mut self,
        item: &mut PathItem,
        method: String,
        section: &Section,
        endpoint: &Endpoint,
    ) {
        let server_is_a_variable =
            matches!(endpoint.operation.server[..], [UrlPiece::Parameter(_)]);
        if server_is_a_variable && endpoint.operation.path.is_empty() {
            let uri = &endpoint.uri;
            let what = format!("that `{uri}` is a whole URL, so it is a server with the path `/`");
            self.report_loss(endpoint, &what);
        }

        let operation = self.operation(section, endpoint, &item.variable_names);
        if let Some(existing) = item.operations.get_mut(&method) {
            let call = format!("{} {}", endpoint.method, item.template);
            let what = format!("two links to `{call}`, which are merged into one operation");
            self.report_loss(endpoint, &what);
            merge::merge_operations(existing, operation);
        } else {
            item.operations.insert(method, operation);
        }
    }

    /// Removes an operation's `servers` and `security` where they repeat those of the document.
    pub fn remove_inherited_members(&self, operation: &mut Value) {
        let Some(members) = operation.as_object_mut() else {
            return;
        };
        let root_security = self.security.root_requirements();

        members.retain(|key, value| match key.as_str() {
            "servers" => *value != self.root_servers,
            "security" => *value != root_security,
            _ => true,
        });
    }
}
