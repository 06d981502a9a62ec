//! Tells a schema from the other JSON and YAML that a folder may hold, such as saved responses.
//!
//! Many real schemas have no `$schema`, so any one sign of a schema is enough, unless the file is
//! plainly something else.

use super::{Node, NodeData};

/// The keywords whose value maps names to schemas.
const SCHEMA_MAP_KEYWORDS: [&str; 4] = ["properties", "definitions", "$defs", "patternProperties"];
/// The keywords whose value is a list.
const LIST_KEYWORDS: [&str; 4] = ["allOf", "anyOf", "oneOf", "enum"];
/// The keys of a hyper-schema that describes no value.
const KEYS_OF_BARE_RESOURCE: [&str; 6] = ["links", "title", "description", "id", "$id", "base"];
const TYPE_NAMES: [&str; 6] = ["object", "array", "string", "number", "integer", "boolean"];

/// Returns whether the root of a file looks like a schema, or like a list or a map of hyper-schemas.
pub fn is_schema(root: &Node) -> bool {
    if root.is_array() {
        return root
            .items()
            .iter()
            .any(|item| has_links(item) && is_schema(item));
    }
    if is_instance_data(root) || is_openapi(root) {
        return false;
    }

    declares_dialect(root)
        || has_subschemas(root)
        || has_list_keyword(root)
        || has_type(root)
        || has_id_or_reference(root)
        || has_links(root)
        || is_map_of_resources(root)
}

/// Recognizes data that uses a schema's keywords: a saved response has `links`, and GeoJSON has
/// `properties`.
fn is_instance_data(node: &Node) -> bool {
    if node.get("$schema").is_some() {
        return false;
    }

    let has_numeric_id = node
        .get("id")
        .is_some_and(|id| matches!(id.data, NodeData::Number(_)));
    let is_geojson = matches!(node.text("type"), Some("Feature" | "FeatureCollection"));
    has_numeric_id || is_geojson
}

/// Returns whether the root of a file is that of an OpenAPI or Swagger document. The settings of
/// other tools use the same keys for a switch or a path.
pub fn is_openapi(root: &Node) -> bool {
    let has_document_field = root.get("info").is_some() || root.get("paths").is_some();
    ["openapi", "swagger"]
        .iter()
        .filter_map(|key| root.get(key)?.scalar_text())
        .any(|version| has_document_field || version.starts_with(|c: char| c.is_ascii_digit()))
}

/// Returns whether an OpenAPI document has any path or webhook.
pub fn has_operations(root: &Node) -> bool {
    ["paths", "x-ms-paths", "webhooks", "x-webhooks"]
        .iter()
        .any(|key| !root.members_of(key).is_empty())
}

/// Returns whether the root of a file is surely a hyper-schema with endpoints. The example of a
/// response may have `links` too, but has fields beside them and no keywords.
pub fn is_hyper_schema(root: &Node) -> bool {
    if root.is_array() {
        return root.items().iter().any(is_hyper_schema);
    }
    if is_openapi(root) || !has_endpoints(root) {
        return false;
    }

    let mut keys = root.members().iter().map(|member| &*member.key);
    keys.all(|key| KEYS_OF_BARE_RESOURCE.contains(&key))
        || declares_dialect(root)
        || has_subschemas(root)
        || has_list_keyword(root)
        || has_type(root)
        || is_map_of_resources(root)
        || has_link_with_keywords(root)
}

fn has_link_with_keywords(node: &Node) -> bool {
    let links = node.get("links").map(Node::items).unwrap_or_default();
    links.iter().any(|link| {
        let mut keys = link.members().iter().map(|member| &*member.key);
        keys.any(|key| matches!(key, "schema" | "description") || key.ends_with("Schema"))
    })
}

/// Returns whether a schema has a link that leads somewhere, at any depth outside its examples.
pub fn has_endpoints(schema: &Node) -> bool {
    if let Some(links) = schema.get("links")
        && links.items().iter().any(has_destination)
    {
        return true;
    }

    for member in schema.members() {
        let is_example = matches!(
            &*member.key,
            "example" | "examples" | "x-example" | "x-examples"
        );
        if !is_example && has_endpoints(&member.value) {
            return true;
        }
    }
    schema.items().iter().any(has_endpoints)
}

fn has_destination(link: &Node) -> bool {
    link.text("href").is_some() || link.text("$ref").is_some()
}

fn declares_dialect(node: &Node) -> bool {
    node.text("$schema")
        .is_some_and(|uri| uri.contains("json-schema.org/") || uri.contains("hyper-schema"))
}

fn has_subschemas(node: &Node) -> bool {
    SCHEMA_MAP_KEYWORDS
        .iter()
        .flat_map(|keyword| node.members_of(keyword))
        .any(|member| member.value.is_object())
}

fn has_list_keyword(node: &Node) -> bool {
    LIST_KEYWORDS
        .iter()
        .filter_map(|keyword| node.get(keyword))
        .any(Node::is_array)
}

fn has_type(node: &Node) -> bool {
    let Some(types) = node.get("type") else {
        return false;
    };
    types
        .one_or_many()
        .iter()
        .filter_map(Node::as_str)
        .any(|name| TYPE_NAMES.contains(&name))
}

fn has_id_or_reference(node: &Node) -> bool {
    if node.text("$id").is_some() || node.text("$ref").is_some() {
        return true;
    }

    // Draft 4's `id` is common in data too, so it needs a second sign.
    let has_title = node.text("title").is_some();
    let has_properties = node.get("properties").is_some_and(Node::is_object);
    node.text("id").is_some() && (has_title || has_properties)
}

fn has_links(node: &Node) -> bool {
    node.get("links")
        .is_some_and(|links| links.items().iter().any(is_link))
}

fn is_link(node: &Node) -> bool {
    ["href", "rel", "$ref"]
        .iter()
        .any(|key| node.get(key).is_some())
}

/// Recognizes a file like `{"app": {"properties": …, "links": […]}}`.
fn is_map_of_resources(node: &Node) -> bool {
    node.members()
        .iter()
        .any(|member| has_links(&member.value) && member.value.get("properties").is_some())
}
