//! Copies the author's own keywords to the model.

use serde_json::Value;

use crate::hooks::{FieldAttribute, Hooks};
use crate::load::Node;
use crate::model::{Attribute, CustomKeywords};
use crate::schema::{Merged, SCHEMA_KEYWORDS};
use crate::util::value::comma_separated;

// The next four lists hold the model's own keys, which a keyword of the same name must not replace.
const COMMON_KEYS: [&str; 8] = [
    "id",
    "title",
    "description",
    "attributes",
    "deprecated",
    "deprecation",
    "deactivate_on",
    "stability",
];
const SECTION_KEYS: [&str; 8] = [
    "link_map",
    "schema_id",
    "_id",
    "external_docs",
    "page",
    "endpoints",
    "definition",
    "types",
];
const ENDPOINT_KEYS: [&str; 19] = [
    "other_versions",
    "is_webhook",
    "needed_credentials",
    "is_public",
    "own_servers",
    "request_examples",
    "written_examples",
    "job_result",
    "rel",
    "relation",
    "method",
    "uri",
    "source",
    "parameters",
    "request",
    "curl",
    "samples",
    "response",
    "responses",
];
const FIELD_KEYS: [&str; 21] = [
    "is_always_present",
    "other_examples",
    "has_plain_choices",
    "group_label",
    "example_is_listed",
    "name",
    "kind",
    "in",
    "type",
    "type_label",
    "example",
    "required",
    "access",
    "constraints",
    "fields",
    "_fields",
    "oneOf",
    "anyOf",
    "ref",
    "link",
    "shared",
];

/// Keywords that hold schemas. They are never copied, because the model describes their contents.
const SCHEMA_HOLDERS: [&str; 6] = [
    "schema",
    "targetSchema",
    "properties",
    "definitions",
    "$defs",
    "links",
];

/// Copies every keyword of a section's schema that is not a standard one.
pub fn of_section(schema: &Node) -> CustomKeywords {
    let mut custom = CustomKeywords::default();
    for member in schema.members() {
        let name = &*member.key;
        if SCHEMA_KEYWORDS.contains(&name)
            || COMMON_KEYS.contains(&name)
            || SECTION_KEYS.contains(&name)
        {
            continue;
        }
        if let Some(value) = keyword_value(schema, name) {
            custom.values.insert(name.to_owned(), value);
        }
    }
    custom
}

/// Copies the keywords of a link that the configuration lists in `names`.
pub fn of_link(link: &Node, names: &[String]) -> CustomKeywords {
    let mut custom = CustomKeywords::default();
    for name in names.iter().map(String::as_str) {
        if COMMON_KEYS.contains(&name) || ENDPOINT_KEYS.contains(&name) {
            continue;
        }
        if let Some(value) = keyword_value(link, name) {
            add_attribute(&mut custom, name, value);
        }
    }
    custom
}

/// Copies the keywords of the field called `field` that the configuration lists in `names`. A hook
/// may supply their values.
pub fn of_field(merged: &Merged, field: &str, names: &[String], hooks: &Hooks) -> CustomKeywords {
    let keyword = |name: &str| merged.annotation(|schema| keyword_value(schema.place.node, name));

    let mut custom = CustomKeywords::default();
    for name in names.iter().map(String::as_str) {
        // Unlike a section or an endpoint, a field has no `title` in the model.
        if name != "title" && (COMMON_KEYS.contains(&name) || FIELD_KEYS.contains(&name)) {
            continue;
        }
        let value = match &hooks.attribute_value {
            Some(hook) => hook(&FieldAttribute {
                name,
                field,
                keyword: &keyword,
            }),
            None => keyword(name),
        };
        if let Some(value) = value {
            add_attribute(&mut custom, name, value);
        }
    }
    custom
}

/// The value of the keyword `name` in `node`, unless it holds schemas.
fn keyword_value(node: &Node, name: &str) -> Option<Value> {
    if SCHEMA_HOLDERS.contains(&name) {
        return None;
    }
    node.get(name).map(Node::to_value)
}

/// Adds a keyword both as a value for templates and as an attribute to show.
fn add_attribute(custom: &mut CustomKeywords, name: &str, value: Value) {
    // A standard keyword is already shown as a constraint.
    if !SCHEMA_KEYWORDS.contains(&name) {
        custom.attributes.push(Attribute {
            name: name.to_owned(),
            value: comma_separated(&value),
        });
    }
    custom.values.insert(name.to_owned(), value);
}
