//! Where each operation stands in the document.

use indexmap::IndexMap;
use serde_json::{Map, Value, json};

use super::{Exporter, merge};
use crate::model::{Direction, Endpoint, Operation, Piece, Section, Style};
use crate::util::text::Names;

const METHODS: [&str; 8] = [
    "get", "put", "post", "delete", "options", "head", "patch", "trace",
];

/// To OpenAPI, paths that differ only in the names of their variables are one path. The first gives the names.
struct PathItem {
    template: String,
    names: Vec<String>,
    operations: Map<String, Value>,
}

/// The positions of the parameters among `pieces`.
pub fn variables(pieces: &[Piece]) -> impl Iterator<Item = usize> {
    pieces.iter().filter_map(|piece| {
        if let Piece::Parameter(position) = piece {
            Some(*position)
        } else {
            None
        }
    })
}

/// The path, with `names` in its braces.
fn template(operation: &Operation, names: &[String]) -> String {
    let mut names = names.iter();
    let piece = |piece: &Piece| match piece {
        Piece::Text(text) => text.clone(),
        Piece::Parameter(position) => {
            let slash = if operation.parameters[*position].style == Style::Segments {
                "/"
            } else {
                ""
            };
            format!("{slash}{{{}}}", names.next().map_or("", String::as_str))
        }
    };
    let path: String = operation.path.iter().map(piece).collect();
    if path.starts_with('/') {
        path
    } else {
        format!("/{path}")
    }
}

impl PathItem {
    fn new(operation: &Operation) -> Self {
        // A name may stand only once in a path.
        let mut taken = Names::default();
        let name = |position: usize| {
            taken.claim(
                &operation.parameters[position].name.replace(['{', '}'], ""),
                "_",
            )
        };
        let names: Vec<_> = variables(&operation.path).map(name).collect();
        Self {
            template: template(operation, &names),
            names,
            operations: Map::new(),
        }
    }
}

impl Exporter<'_> {
    pub fn paths_and_webhooks(&mut self) -> (Map<String, Value>, Map<String, Value>) {
        let (mut paths, mut webhooks) = (IndexMap::new(), Map::new());
        for (section, endpoint) in self.site.endpoints() {
            let (operation, method) = (&endpoint.operation, endpoint.method.to_ascii_lowercase());
            match operation.direction {
                Direction::NotHttp => self.lose(
                    endpoint,
                    format!("the link to `{}`, which is left out", endpoint.uri),
                ),
                _ if !METHODS.contains(&method.as_str()) => {
                    self.lose(
                        endpoint,
                        format!("`{} {}`, which is left out", endpoint.method, endpoint.uri),
                    );
                }
                Direction::Webhook => {
                    let mut webhook = self.operation(section, endpoint, &[]);
                    self.leave_to_the_root(&mut webhook);
                    webhooks.insert(endpoint.id.clone(), json!({method: webhook}));
                }
                Direction::Call => {
                    let item = paths
                        .entry(template(operation, &[]))
                        .or_insert_with(|| PathItem::new(operation));
                    self.add_call(item, method, section, endpoint);
                }
            }
        }
        let operations = paths
            .values_mut()
            .flat_map(|item| item.operations.values_mut());
        operations.for_each(|operation| self.leave_to_the_root(operation));
        (
            paths
                .into_values()
                .map(|item| (item.template, item.operations.into()))
                .collect(),
            webhooks,
        )
    }

    fn add_call(
        &mut self,
        item: &mut PathItem,
        method: String,
        section: &Section,
        endpoint: &Endpoint,
    ) {
        if let ([Piece::Parameter(_)], []) =
            (&endpoint.operation.server[..], &endpoint.operation.path[..])
        {
            self.lose(
                endpoint,
                format!(
                    "that `{}` is a whole URL, so it is a server with the path `/`",
                    endpoint.uri
                ),
            );
        }
        let operation = self.operation(section, endpoint, &item.names);
        match item.operations.get_mut(&method) {
            Some(known) => {
                let call = format!("{} {}", endpoint.method, item.template);
                self.lose(
                    endpoint,
                    format!("two links to `{call}`, which are merged into one operation"),
                );
                merge::operations(known, operation);
            }
            None => drop(item.operations.insert(method, operation)),
        }
    }

    /// Removes what the document says of every operation.
    fn leave_to_the_root(&self, operation: &mut Value) {
        let any_scheme = self.security.any_scheme();
        let Some(members) = operation.as_object_mut() else {
            return;
        };
        members.retain(|key, value| match key.as_str() {
            "servers" => *value != self.servers,
            "security" => *value != any_scheme,
            _ => true,
        });
    }
}
