//! An XML body as data, by OpenAPI's `xml` keyword.

use roxmltree::{Document, Node};
use serde_json::{Map, Value};

use super::pairs::add;
use super::typed::Expected;
use crate::limits;
use crate::resolve::xml_name;
use crate::schema::{Types, Xml};

/// The document, with text for every plain value. One that a schema calls a string stays whole.
pub fn read(text: &str, expected: &Expected) -> Result<Value, String> {
    if is_too_deep(text) {
        return Err(format!(
            "it nests deeper than {} levels",
            limits::REQUEST_NESTING
        ));
    }
    let document = Document::parse(text).map_err(|error| error.to_string())?;
    let is_data = expected.types().has(Types::OBJECT) || expected.types().has(Types::ARRAY);
    Ok(if is_data {
        element(document.root_element(), expected)
    } else {
        text.into()
    })
}

/// The parser recurses. This errs on the deep side, where a comment or an attribute holds brackets.
fn is_too_deep(text: &str) -> bool {
    let mut depth = 0_usize;
    text.split('<').skip(1).any(|tag| {
        let is_empty = tag.split_once('>').is_some_and(|(inside, _)| {
            inside.ends_with('/') && inside.matches('"').count() % 2 == 0 && !inside.contains('\'')
        });
        match tag.chars().next() {
            Some('/') => depth = depth.saturating_sub(1),
            Some('!' | '?') => {}
            _ => depth += usize::from(!is_empty),
        }
        depth > limits::REQUEST_NESTING
    })
}

fn rules<'a>(expected: &Expected<'a>) -> Xml<'a> {
    expected
        .alternatives
        .iter()
        .find_map(|one| one.first(|schema| schema.xml()))
        .unwrap_or_default()
}

fn element(node: Node, expected: &Expected) -> Value {
    let mut children = node.children().filter(Node::is_element).peekable();
    if expected.types().has(Types::ARRAY) {
        return children
            .enumerate()
            .map(|(at, child)| element(child, &expected.item(at)))
            .collect();
    }
    if children.peek().is_none() && !expected.types().has(Types::OBJECT) {
        return node
            .children()
            .filter(Node::is_text)
            .filter_map(|text| text.text())
            .collect::<String>()
            .into();
    }
    let names = names_of_properties(expected);
    let name_of = |tag: &str| {
        names
            .iter()
            .find(|(known, _)| known == tag)
            .map_or(tag, |(_, name)| name)
            .to_owned()
    };
    let mut members: Map<_, _> = node
        .attributes()
        .map(|one| (name_of(one.name()), one.value().into()))
        .collect();
    for child in children {
        let name = name_of(child.tag_name().name());
        let own = expected.property(&name);
        if is_a_bare_list(&own) {
            add(
                members.entry(name).or_insert(Value::Array(Vec::new())),
                element(child, &own.item(0)),
            );
        } else {
            add(
                members.entry(name).or_insert(Value::Null),
                element(child, &own),
            );
        }
    }
    members.into()
}

/// A list has no element of its own unless it is `wrapped`.
fn is_a_bare_list(expected: &Expected) -> bool {
    expected.types().has(Types::ARRAY) && !rules(expected).is_wrapped
}

/// Each declared property, by what its element or attribute is called.
fn names_of_properties<'a>(expected: &Expected<'a>) -> Vec<(String, &'a str)> {
    let tag = |name: &'a str| {
        let own = expected.property(name);
        let stated = if is_a_bare_list(&own) {
            rules(&own.item(0)).name
        } else {
            rules(&own).name
        };
        (xml_name(stated.unwrap_or(name)), name)
    };
    expected.declared_names().into_iter().map(tag).collect()
}
