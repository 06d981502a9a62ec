//! Encodes a value as XML, following OpenAPI's `xml` keyword.
//!
//! For example, where the schema is named `pet` and its `id` has `"xml": {"attribute": true}`, the
//! value `{"id": 7, "tag": ["a", "b"]}` becomes:
//!
//! ```text
//! <?xml version="1.0" encoding="UTF-8"?>
//! <pet id="7">
//!   <tag>a</tag>
//!   <tag>b</tag>
//! </pet>
//! ```

use serde_json::Value;

use crate::schema::{Merged, Xml};
use crate::util::value::unquoted;

/// Returns `value` as an XML document.
pub fn document(merged: &Merged, value: &Value) -> String {
    let mut out = String::from("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    write_element(&mut out, xml_root_name(merged), merged, value, 0);
    out.trim_end().to_owned()
}

/// Returns the name of the root element where `xml` gives none: the name that the author gave the
/// schema, or else that of the place where it is written.
pub fn xml_root_name<'a>(merged: &Merged<'a>) -> &'a str {
    if let Some(name) = given_name(merged) {
        return name;
    }
    let graph = merged.graph;
    let first = merged.parts.first();
    match first.map(|part| graph.get(graph.origin(part.id)).place.name) {
        None | Some("") => "root",
        Some(name) => name,
    }
}

fn given_name<'a>(merged: &Merged<'a>) -> Option<&'a str> {
    let graph = merged.graph;
    let aliases = graph.aliases(merged.parts.first()?.id);
    aliases
        .filter_map(|id| graph.all.named.get(&id).copied())
        .last()
}

fn xml_keyword<'a>(merged: &Merged<'a>) -> Xml<'a> {
    merged.annotation(|schema| schema.xml()).unwrap_or_default()
}

/// Writes `value` as one element, which is called `name` unless its schema names it.
fn write_element(out: &mut String, name: &str, merged: &Merged, value: &Value, depth: usize) {
    let xml = xml_keyword(merged);
    let indent = "  ".repeat(depth);
    let tag = qualified_name(xml, name);
    let mut attributes = namespace_declaration(xml);
    let mut children = String::new();

    match value {
        Value::Object(members) => {
            for (key, member) in members {
                if member.is_null() {
                    continue;
                }
                let property = merged.graph.merge(&merged.property_schemas(key));
                let property_xml = xml_keyword(&property);
                if property_xml.is_attribute {
                    attributes += &attribute(property_xml, key, member);
                } else {
                    write_property(&mut children, key, &property, member, depth + 1);
                }
            }
        }
        Value::Array(items) => {
            let item_name = match depth {
                0 => given_name(&merged.graph.merge(&merged.item_schemas(0))).unwrap_or("item"),
                _ => xml.name.unwrap_or(name),
            };
            write_items(&mut children, item_name, merged, items, depth + 1);
        }
        scalar => {
            let text = escape(&unquoted(scalar));
            *out += &format!("{indent}<{tag}{attributes}>{text}</{tag}>\n");
            return;
        }
    }

    if children.is_empty() {
        *out += &format!("{indent}<{tag}{attributes}/>\n");
    } else {
        *out += &format!("{indent}<{tag}{attributes}>\n{children}{indent}</{tag}>\n");
    }
}

/// Writes one property of an object. An array has no element of its own unless it is `wrapped`.
fn write_property(out: &mut String, name: &str, merged: &Merged, value: &Value, depth: usize) {
    match value {
        Value::Array(items) if !xml_keyword(merged).is_wrapped => {
            write_items(out, name, merged, items, depth);
        }
        _ => write_element(out, name, merged, value, depth),
    }
}

fn write_items(out: &mut String, name: &str, array: &Merged, items: &[Value], depth: usize) {
    for (position, item) in items.iter().enumerate() {
        let item_schema = array.graph.merge(&array.item_schemas(position));
        write_element(out, name, &item_schema, item, depth);
    }
}

/// Returns ` name="value"`, after the declaration of its namespace if it has one.
fn attribute(xml: Xml, name: &str, value: &Value) -> String {
    let declaration = namespace_declaration(xml);
    let name = qualified_name(xml, name);
    let value = escape(&unquoted(value));
    format!("{declaration} {name}=\"{value}\"")
}

/// Returns the name of an element or an attribute, with its namespace prefix.
fn qualified_name(xml: Xml, default_name: &str) -> String {
    let name = xml_name(xml.name.unwrap_or(default_name));
    match xml.prefix {
        Some(prefix) => format!("{}:{name}", xml_name(prefix)),
        None => name,
    }
}

/// Returns an `xmlns` attribute with a space before it, or nothing if there is no namespace.
fn namespace_declaration(xml: Xml) -> String {
    let Some(uri) = xml.namespace else {
        return String::new();
    };
    match xml.prefix {
        Some(prefix) => format!(" xmlns:{}=\"{}\"", xml_name(prefix), escape(uri)),
        None => format!(" xmlns=\"{}\"", escape(uri)),
    }
}

/// Turns `name` into a valid name for an element or an attribute.
pub fn xml_name(name: &str) -> String {
    let name = name.replace(|c: char| !c.is_alphanumeric() && !"_-.:".contains(c), "_");
    if name.starts_with(|c: char| c.is_alphabetic() || c == '_') {
        name
    } else {
        format!("_{name}")
    }
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}
