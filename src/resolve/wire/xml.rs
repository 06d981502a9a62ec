//! A value as XML, by OpenAPI's `xml` keyword.

use serde_json::Value;

use crate::schema::{Merged, Xml};
use crate::util::value::plain;

pub fn document(merged: &Merged, value: &Value) -> String {
    // Without a name of its own, the root is called what its definition or its file is.
    let origin = merged
        .parts
        .first()
        .map(|part| merged.graph.get(merged.graph.origin(part.id)));
    let name = origin.map_or("root", |schema| schema.place.name);
    let mut out = String::from("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    element(&mut out, name, merged, value, 0);
    out.trim_end().to_owned()
}

fn rules<'a>(merged: &Merged<'a>) -> Xml<'a> {
    merged.first(|schema| schema.xml()).unwrap_or_default()
}

fn element(out: &mut String, name: &str, merged: &Merged, value: &Value, depth: usize) {
    let (xml, indent) = (rules(merged), "  ".repeat(depth));
    let tag = qualified(xml, name);
    let mut inner = String::new();
    let mut attributes = namespace(xml);
    match value {
        Value::Object(members) => {
            for (key, member) in members.iter().filter(|(_, member)| !member.is_null()) {
                let of_member = merged.graph.merge(&merged.property_schemas(key));
                match rules(&of_member) {
                    own if own.is_attribute => {
                        attributes += &format!(
                            "{} {}=\"{}\"",
                            namespace(own),
                            qualified(own, key),
                            escaped(&plain(member))
                        )
                    }
                    _ => child(&mut inner, key, &of_member, member, depth + 1),
                }
            }
        }
        Value::Array(items) => each_item(
            &mut inner,
            xml.name
                .filter(|_| depth > 0)
                .unwrap_or(if depth == 0 { "item" } else { name }),
            merged,
            items,
            depth + 1,
        ),
        scalar => {
            return out.push_str(&format!(
                "{indent}<{tag}{attributes}>{}</{tag}>\n",
                escaped(&plain(scalar))
            ));
        }
    }
    *out += &if inner.is_empty() {
        format!("{indent}<{tag}{attributes}/>\n")
    } else {
        format!("{indent}<{tag}{attributes}>\n{inner}{indent}</{tag}>\n")
    };
}

/// A list has no element of its own unless it is `wrapped`.
fn child(out: &mut String, name: &str, merged: &Merged, value: &Value, depth: usize) {
    match value {
        Value::Array(items) if !rules(merged).is_wrapped => {
            each_item(out, name, merged, items, depth)
        }
        _ => element(out, name, merged, value, depth),
    }
}

fn each_item(out: &mut String, name: &str, list: &Merged, items: &[Value], depth: usize) {
    for (position, item) in items.iter().enumerate() {
        element(
            out,
            name,
            &list.graph.merge(&list.item_schemas(position)),
            item,
            depth,
        );
    }
}

fn qualified(xml: Xml, name: &str) -> String {
    let name = valid_name(xml.name.unwrap_or(name));
    xml.prefix.map_or_else(
        || name.clone(),
        |prefix| format!("{}:{name}", valid_name(prefix)),
    )
}

fn namespace(xml: Xml) -> String {
    let prefix = xml
        .prefix
        .map(|prefix| format!(":{}", valid_name(prefix)))
        .unwrap_or_default();
    xml.namespace
        .map(|uri| format!(" xmlns{prefix}=\"{}\"", escaped(uri)))
        .unwrap_or_default()
}

/// `name` as an element or an attribute can have it.
pub fn valid_name(name: &str) -> String {
    let name = name.replace(|c: char| !c.is_alphanumeric() && !"_-.:".contains(c), "_");
    if name.starts_with(|c: char| c.is_alphabetic() || c == '_') {
        name
    } else {
        format!("_{name}")
    }
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}
