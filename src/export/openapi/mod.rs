//! OpenAPI 3.1.

mod components;
mod merge;
mod operation;
mod schema;

use components::Components;
use indexmap::IndexMap;
use serde_json::{Map, Value, json};

use crate::diagnostic::{Code, Diagnostic};
use crate::model::{Endpoint, Site};
use crate::public::PublicSchemas;
use crate::schema::Schemas;

const METHODS: [&str; 8] = ["get", "put", "post", "delete", "options", "head", "patch", "trace"];

/// The document in the making.
struct Exporter<'a> {
    site: &'a Site,
    schemas: &'a Schemas<'a>,
    components: Components,
    security_schemes: Map<String, Value>,
    diagnostics: Vec<Diagnostic>,
}

/// An object without its null members.
fn present(mut object: Value) -> Value {
    object.as_object_mut().into_iter().for_each(|members| members.retain(|_, value| !value.is_null()));
    object
}

/// The names in a path's braces.
fn variables(path: &str) -> Vec<&str> {
    path.split('{').skip(1).filter_map(|part| part.split_once('}')).map(|(name, _)| name).collect()
}

pub fn document<'a>(site: &'a Site, schemas: &'a PublicSchemas<'a>, diagnostics: &mut Vec<Diagnostic>) -> String {
    let components = Components::new(site, schemas);
    let mut exporter = Exporter { site, schemas, components, security_schemes: Map::new(), diagnostics: Vec::new() };
    // To OpenAPI, paths that differ only in the names of their variables are one path.
    let mut paths: IndexMap<String, (String, Map<String, Value>)> = IndexMap::new();
    for (section, endpoint) in site.endpoints() {
        let (method, path) =
            (endpoint.method.to_ascii_lowercase(), endpoint.operation.template(&endpoint.operation.path));
        if endpoint.curl.is_none() || !METHODS.contains(&method.as_str()) {
            exporter.lose(endpoint, format!("`{} {}`, which is left out", endpoint.method, endpoint.uri));
            continue;
        }
        let shape =
            variables(&path).iter().fold(path.to_owned(), |shape, name| shape.replace(&format!("{{{name}}}"), "{}"));
        let (known_path, item) = paths.entry(shape).or_insert_with(|| (path, Map::new()));
        let operation = exporter.operation(section, endpoint, &variables(known_path));
        match item.get_mut(&method) {
            Some(known) => {
                exporter.lose(
                    endpoint,
                    format!("two links to `{} {known_path}`, which are merged into one operation", endpoint.method),
                );
                merge::operations(known, operation);
            }
            None => drop(item.insert(method, operation)),
        }
    }
    let mut tags = IndexMap::new();
    for section in site.sections.iter().filter(|section| !section.endpoints.is_empty()) {
        tags.entry(&section.title)
            .or_insert_with(|| present(json!({"name": section.title, "description": section.description})));
    }
    let authentication = site.auth.as_ref().map(|auth| format!("## Authentication\n\n{auth}"));
    let description =
        site.description.iter().cloned().chain(authentication).reduce(|all, more| format!("{all}\n\n{more}"));
    let common: Map<_, _> = site
        .responses
        .iter()
        .map(|response| (operation::common_name(response), exporter.response(response, None)))
        .collect();
    let non_empty = |map: Map<String, Value>| (!map.is_empty()).then_some(map);
    let components = json!({
        "schemas": exporter.component_schemas(),
        "responses": non_empty(common),
        "securitySchemes": non_empty(exporter.security_schemes),
    });
    diagnostics.append(&mut exporter.diagnostics);
    crate::hooks::pretty(&json!({
        "openapi": "3.1.0",
        "info": present(json!({"title": site.title, "description": description, "version": site.version.as_deref().unwrap_or("unversioned")})),
        "servers": [{"url": site.api_url}],
        "tags": tags.into_values().collect::<Value>(),
        "paths": paths.into_values().collect::<Value>(),
        "components": present(components),
    })) + "\n"
}

impl Exporter<'_> {
    /// Says that the export lacks `what`.
    fn lose(&mut self, endpoint: &Endpoint, what: String) {
        let warning = Diagnostic::warning(Code::ExportLoss, format!("OpenAPI cannot describe {what}"));
        self.diagnostics.push(
            warning.at(endpoint.operation.location.clone()).help("the site and the Markdown export have all of it"),
        );
    }
}
