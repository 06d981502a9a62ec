//! Compares how a value is written as XML. The findings count only for a body that is XML.
//!
//! What is compared is the outcome, so `"xml": {"name": "id"}` on the property `id` is no change.

use super::comparison::{Comparison, locate};
use super::finding::{Effect, Finding};
use crate::diagnostic::Code;
use crate::schema::{Merged, Types, Xml};
use crate::util::text::code_span;

/// How many levels of lists in lists are compared.
const MAX_LIST_DEPTH: usize = 4;
/// The name of the items of a list that is a whole document.
const ROOT_ITEM_NAME: &str = "item";

/// An element or an attribute, as one API writes it.
#[derive(Clone, Copy)]
struct XmlNode<'n> {
    name: &'n str,
    keyword: Xml<'n>,
}

impl<'n> XmlNode<'n> {
    fn new<'a: 'n>(merged: &Merged<'a>, default_name: &'n str) -> Self {
        let keyword = merged.annotation(|schema| schema.xml()).unwrap_or_default();
        Self {
            name: keyword.name.unwrap_or(default_name),
            keyword,
        }
    }
}

impl<'a> Comparison<'_, 'a> {
    /// Compares the XML of the field `name`, which has the schemas `from` and `to`.
    pub fn compare_field_xml(&mut self, name: &str, from: &Merged<'a>, to: &Merged<'a>) {
        let (old, new) = self.old_and_new(from, to);
        for mut finding in field_findings(name, old, new) {
            finding.field = Some(name.to_owned());
            self.answer.findings.push(finding);
        }
    }

    /// Compares the elements of two choices, if both name theirs.
    pub fn compare_choice_xml(&mut self) {
        let (old, new) = self.old_and_new(&self.from, &self.to);
        if let Some(old_name) = stated_name(old)
            && let Some(new_name) = stated_name(new)
            && !is_list(new)
        {
            let old_node = XmlNode::new(old, old_name);
            let new_node = XmlNode::new(new, new_name);
            let findings = node_findings(old_node, new_node, new, "");
            self.answer.findings.extend(findings);
        }
    }
}

/// Compares the root elements of two documents.
pub fn xml_root_findings(old: &Merged, new: &Merged) -> Vec<Finding> {
    let mut old_node = XmlNode::new(old, definition_name(old));
    let new_node = XmlNode::new(new, definition_name(new));
    if stated_name(old).is_none() && stated_name(new).is_none() {
        // Neither API promises a name, and that of a definition or a file is no change.
        old_node.name = new_node.name;
    }

    let mut findings = node_findings(old_node, new_node, new, "");
    findings.extend(item_findings(old, new, [ROOT_ITEM_NAME; 2], MAX_LIST_DEPTH));
    findings
}

fn field_findings(name: &str, old: &Merged, new: &Merged) -> Vec<Finding> {
    let old_node = XmlNode::new(old, name);
    let new_node = XmlNode::new(new, name);
    let is_attribute = old_node.keyword.is_attribute || new_node.keyword.is_attribute;
    if is_attribute || !is_list(old) || !is_list(new) {
        return node_findings(old_node, new_node, new, "");
    }

    match (old_node.keyword.is_wrapped, new_node.keyword.is_wrapped) {
        (true, true) => {
            let mut findings = node_findings(old_node, new_node, new, "");
            let mut default_names = [old_node.name, new_node.name];
            if stated_item_name(old).is_none() && stated_item_name(new).is_none() {
                // The items are named after the wrapper, whose new name is already a finding.
                default_names = [name; 2];
            }
            findings.extend(item_findings(old, new, default_names, MAX_LIST_DEPTH));
            findings
        }
        (false, false) => item_findings(old, new, [name; 2], MAX_LIST_DEPTH),
        (false, true) => vec![breaking("is now wrapped in an XML element", new)],
        (true, false) => vec![breaking("is no longer wrapped in an XML element", new)],
    }
}

/// Compares the elements of the items of two lists. `default_names` are those in the old API and in the new.
fn item_findings(
    old: &Merged,
    new: &Merged,
    default_names: [&str; 2],
    depth: usize,
) -> Vec<Finding> {
    if depth == 0 || !is_list(old) || !is_list(new) {
        return Vec::new();
    }

    let [old_name, new_name] = default_names;
    let old_item = old.graph.merge(&old.items());
    let new_item = new.graph.merge(&new.items());
    let old_node = XmlNode::new(&old_item, old_name);
    let new_node = XmlNode::new(&new_item, new_name);

    let mut findings = node_findings(old_node, new_node, &new_item, " for its items");
    let inner_names = [old_node.name, new_node.name];
    if findings.is_empty() {
        findings = item_findings(&old_item, &new_item, inner_names, depth - 1);
    }
    findings
}

/// Compares two nodes. `schemas` are those of the new one, and `scope` follows what a statement says of it.
fn node_findings(old: XmlNode, new: XmlNode, schemas: &Merged, scope: &str) -> Vec<Finding> {
    let mut findings = Vec::new();
    match (old.keyword.is_attribute, new.keyword.is_attribute) {
        (false, true) => findings.push(breaking("is now an XML attribute", schemas)),
        (true, false) => findings.push(breaking("is no longer an XML attribute", schemas)),
        _ => {}
    }

    if let Some(statement) = describe_change("name", Some(old.name), Some(new.name), scope) {
        findings.push(breaking(&statement, schemas));
    }

    let namespace = describe_change(
        "namespace",
        old.keyword.namespace,
        new.keyword.namespace,
        scope,
    );
    let prefix = describe_change("prefix", old.keyword.prefix, new.keyword.prefix, scope);
    if let Some(statement) = namespace {
        findings.push(breaking(&statement, schemas));
    } else if let Some(statement) = prefix {
        // Only a parser that ignores namespaces minds the prefix.
        let mut finding = breaking(&statement, schemas);
        finding.effect = Effect::Unknown;
        findings.push(finding);
    }
    findings
}

fn describe_change(
    what: &str,
    old: Option<&str>,
    new: Option<&str>,
    scope: &str,
) -> Option<String> {
    if old == new {
        return None;
    }
    match (old.map(code_span), new.map(code_span)) {
        (Some(old), Some(new)) => Some(format!(
            "now has the XML {what} {new}{scope}, where it had {old}"
        )),
        (Some(old), None) => Some(format!("no longer has the XML {what} {old}{scope}")),
        (None, new) => Some(format!("now has the XML {what} {}{scope}", new?)),
    }
}

fn breaking(statement: &str, new: &Merged) -> Finding {
    Finding {
        effect: Effect::Misleads,
        code: Code::XmlChanged,
        field: None,
        statement: statement.to_owned(),
        location: locate(new, &["xml"]),
    }
}

fn is_list(merged: &Merged) -> bool {
    merged.likely_types().without(Types::NULL) == Types::ARRAY
}

fn stated_name<'a>(merged: &Merged<'a>) -> Option<&'a str> {
    merged.annotation(|schema| schema.xml())?.name
}

fn stated_item_name<'a>(list: &Merged<'a>) -> Option<&'a str> {
    stated_name(&list.graph.merge(&list.items()))
}

/// Returns the name of the definition or the file, which a root element has unless `xml` gives another.
fn definition_name<'a>(merged: &Merged<'a>) -> &'a str {
    match merged.parts.first() {
        Some(part) => merged.graph.get(merged.graph.origin(part.id)).place.name,
        None => "",
    }
}
