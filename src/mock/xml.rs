//! Decodes an XML body into a JSON value, by OpenAPI's `xml` keyword.

use roxmltree::{Document, Node};
use serde_json::{Map, Value};

use super::coerce::ExpectedSchemas;
use super::pairs::set_or_append;
use crate::limits;
use crate::resolve::xml_name;
use crate::schema::Xml;

/// Returns the document as a value that has a string for every number and boolean. A document whose schema is neither
/// an object nor an array stays one string.
pub fn parse(text: &str, expected: &ExpectedSchemas) -> Result<Value, String> {
    if is_too_deep(text) {
        let limit = limits::REQUEST_NESTING;
        return Err(format!("it nests deeper than {limit} levels"));
    }

    let document = Document::parse(text).map_err(|error| error.to_string())?;
    if expected.may_be_object() || expected.may_be_array() {
        Ok(element_value(document.root_element(), expected))
    } else {
        Ok(Value::from(text))
    }
}

/// Whether the elements nest too deeply for the parser, which recurses. Where a comment or an attribute holds angle
/// brackets, this errs on the deep side.
fn is_too_deep(text: &str) -> bool {
    let mut depth = 0_usize;
    for tag in text.split('<').skip(1) {
        if tag.starts_with('/') {
            depth = depth.saturating_sub(1);
        } else if !tag.starts_with(['!', '?']) && !is_surely_self_closing(tag) {
            depth += 1;
        }

        if depth > limits::REQUEST_NESTING {
            return true;
        }
    }
    false
}

/// Whether `tag`, the text after a `<`, ends with a `/>` that is not inside an attribute's quotes.
fn is_surely_self_closing(tag: &str) -> bool {
    let Some((inside, _)) = tag.split_once('>') else {
        return false;
    };
    inside.ends_with('/') && inside.matches('"').count() % 2 == 0 && !inside.contains('\'')
}

fn element_value(element: Node, expected: &ExpectedSchemas) -> Value {
    if expected.may_be_array() {
        return element
            .children()
            .filter(Node::is_element)
            .enumerate()
            .map(|(position, child)| element_value(child, &expected.item(position)))
            .collect();
    }
    if element.first_element_child().is_some() || expected.may_be_object() {
        return element_as_object(element, expected);
    }

    let text = element
        .children()
        .filter(Node::is_text)
        .filter_map(|node| node.text())
        .collect();
    Value::String(text)
}

/// Returns an object with a member for each attribute and each child element.
fn element_as_object(element: Node, expected: &ExpectedSchemas) -> Value {
    let names = xml_names(expected);
    let mut members = Map::new();

    for attribute in element.attributes() {
        let name = property_name(&names, attribute.name());
        members.insert(name.to_owned(), Value::from(attribute.value()));
    }

    for child in element.children().filter(Node::is_element) {
        let name = property_name(&names, child.tag_name().name());
        let property = expected.property(name);
        if is_unwrapped_list(&property) {
            let list = members.entry(name).or_insert(Value::Array(Vec::new()));
            set_or_append(list, element_value(child, &property.item(0)));
        } else {
            let slot = members.entry(name).or_insert(Value::Null);
            set_or_append(slot, element_value(child, &property));
        }
    }
    Value::Object(members)
}

/// What a declared property is called in XML.
struct XmlPropertyName<'a> {
    property: &'a str,
    /// The name of the property's element or attribute.
    in_xml: String,
}

fn xml_names<'a>(expected: &ExpectedSchemas<'a>) -> Vec<XmlPropertyName<'a>> {
    let mut names = Vec::new();
    for property in expected.declared_names() {
        let schemas = expected.property(property);
        let keyword = if is_unwrapped_list(&schemas) {
            xml_keyword(&schemas.item(0))
        } else {
            xml_keyword(&schemas)
        };
        let in_xml = xml_name(keyword.name.unwrap_or(property));
        names.push(XmlPropertyName { property, in_xml });
    }
    names
}

/// Returns the property that an element or attribute stands for. An undeclared one keeps its own name.
fn property_name<'n>(names: &[XmlPropertyName<'n>], in_xml: &'n str) -> &'n str {
    match names.iter().find(|name| name.in_xml == in_xml) {
        Some(name) => name.property,
        None => in_xml,
    }
}

/// Whether a list is expected that has no element of its own, because it is not `wrapped`.
fn is_unwrapped_list(expected: &ExpectedSchemas) -> bool {
    expected.may_be_array() && !xml_keyword(expected).is_wrapped
}

fn xml_keyword<'a>(expected: &ExpectedSchemas<'a>) -> Xml<'a> {
    expected
        .alternatives
        .iter()
        .find_map(|merged| merged.annotation(|schema| schema.xml()))
        .unwrap_or_default()
}
