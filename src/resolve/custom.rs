//! The author's own keywords, copied to the model.

use serde_json::Value;

use crate::hooks::{FieldAttribute, Hooks};
use crate::load::Node;
use crate::model::{Attribute, Custom};
use crate::schema::{Merged, SCHEMA_KEYWORDS};
use crate::util::value::joined;

// The model's own keys, which a keyword of the same name must not replace.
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
const SECTION_KEYS: [&str; 7] = [
    "link_map",
    "schema_id",
    "_id",
    "page",
    "endpoints",
    "definition",
    "types",
];
const ENDPOINT_KEYS: [&str; 18] = [
    "other_versions",
    "is_webhook",
    "needed_credentials",
    "is_public",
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
/// Keywords that hold schemas. The model has them already.
const SCHEMA_HOLDERS: [&str; 6] = [
    "schema",
    "targetSchema",
    "properties",
    "definitions",
    "$defs",
    "links",
];

fn keyword(node: &Node, name: &str) -> Option<Value> {
    node.get(name)
        .filter(|_| !SCHEMA_HOLDERS.contains(&name))
        .map(Node::to_value)
}

fn configured(
    names: &[String],
    taken: impl Fn(&str) -> bool,
    value: impl Fn(&str) -> Option<Value>,
) -> Custom {
    let mut custom = Custom::default();
    for (name, value) in names
        .iter()
        .filter(|name| !taken(name))
        .filter_map(|name| Some((name, value(name)?)))
    {
        let text = joined(&value);
        // A standard keyword is already shown as a constraint.
        if !SCHEMA_KEYWORDS.contains(&name.as_str()) {
            custom.attributes.push(Attribute {
                name: name.clone(),
                value: text,
            });
        }
        custom.values.insert(name.clone(), value);
    }
    custom
}

pub fn of_section(schema: &Node) -> Custom {
    let is_custom = |name: &&str| {
        ![SCHEMA_KEYWORDS, &COMMON_KEYS, &SECTION_KEYS]
            .iter()
            .any(|keys| keys.contains(name))
    };
    let names = schema
        .members()
        .iter()
        .map(|member| &*member.key)
        .filter(is_custom);
    Custom {
        attributes: Vec::new(),
        values: names
            .filter_map(|name| Some((name.to_owned(), keyword(schema, name)?)))
            .collect(),
    }
}

pub fn of_link(link: &Node, names: &[String]) -> Custom {
    configured(
        names,
        |name| COMMON_KEYS.contains(&name) || ENDPOINT_KEYS.contains(&name),
        |name| keyword(link, name),
    )
}

pub fn of_field(merged: &Merged, field: &str, names: &[String], hooks: &Hooks) -> Custom {
    let keyword = |name: &str| merged.first(|schema| keyword(schema.place.node, name));
    let taken =
        |name: &str| name != "title" && (COMMON_KEYS.contains(&name) || FIELD_KEYS.contains(&name));
    configured(names, taken, |name| match &hooks.attribute_value {
        Some(hook) => hook(&FieldAttribute {
            name,
            field,
            keyword: &keyword,
        }),
        None => keyword(name),
    })
}
