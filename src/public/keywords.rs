//! The keywords of a schema or link as they were written, for templates and hooks that ask for one by name.
//!
//! Nothing is known of what an author's own keyword means, so whatever in it looks like a secret is one.

use serde_json::{Map, Value};

use super::secrets::Secrets;
use super::text::words;
use crate::load::Node;
use crate::schema::{MEANING_KEYWORDS, Reference, SCHEMA_KEYWORDS, Schema, is_marked_data};

/// The model has what these hold, and nothing copies them.
const NEVER_COPIED: [&str; 6] = [
    "schema",
    "targetSchema",
    "properties",
    "definitions",
    "$defs",
    "links",
];
/// The keywords whose text can name a field or a schema. Any other text is prose, which is the author's to keep clean.
const NAMING: [&str; 12] = [
    "$ref",
    "$dynamicRef",
    "$recursiveRef",
    "extends",
    "base",
    "href",
    "anchor",
    "anchorPointer",
    "required",
    "templateRequired",
    "response_example",
    "schema_example_data",
];

/// The keywords of `written`, whose public version is `public`.
pub fn of_schema(written: &Schema, public: &Schema, secrets: &Secrets) -> Node {
    let node = written.place.node;
    let scalar = public.scalar.as_deref();
    let keyword = |key: &str, value: &Node| match key {
        "example" => public
            .examples
            .first()
            .map(|example| example.value.to_value()),
        "examples" => Some(
            public
                .examples
                .iter()
                .map(|example| example.value.to_value())
                .collect(),
        ),
        "default" => public.default.map(Node::to_value),
        "const" => scalar?.constant.clone(),
        "enum" => scalar?.choices.clone().map(Value::Array),
        "pattern" => scalar?.pattern.as_ref().map(|_| value.to_value()),
        "$ref" if written.reference == Some(Reference::Dangling) => Some(value.to_value()),
        _ if MEANING_KEYWORDS.contains(&key) => {
            custom(value, secrets).map(|value| in_step_with_the_enum(value, written, public))
        }
        "discriminator" => custom(value, secrets),
        "id" | "$id" => Some(value.to_value()),
        _ if SCHEMA_KEYWORDS.contains(&key) => standard(key, value, secrets),
        _ => custom(value, secrets).map(|value| in_step_with_the_enum(value, written, public)),
    };
    rebuilt(node, keyword)
}

/// The keywords of a link or a response. `known` are those that we read.
pub fn of_other(node: &Node, known: &[&str], secrets: &Secrets) -> Node {
    rebuilt(node, |key, value| {
        if known.contains(&key) {
            standard(key, value, secrets)
        } else {
            custom(value, secrets)
        }
    })
}

fn rebuilt(node: &Node, keyword: impl Fn(&str, &Node) -> Option<Value>) -> Node {
    if !node.is_object() {
        return node.clone();
    }
    let copied = node
        .members()
        .iter()
        .filter(|member| !NEVER_COPIED.contains(&&*member.key));
    let public = copied.filter_map(|member| Some((member, keyword(&member.key, &member.value)?)));
    Node::with_values(node.span, public)
}

/// A keyword whose public part the schema itself holds. As it was written, it is shown whole or not at all.
fn standard(key: &str, value: &Node, secrets: &Secrets) -> Option<Value> {
    let is_plain = value.scalar_text().is_some() && !NAMING.contains(&key);
    (is_plain || !has_a_private_word(value, secrets)).then(|| value.to_value())
}

fn has_a_private_word(node: &Node, secrets: &Secrets) -> bool {
    let is_private = |text: &str| {
        words(text)
            .chain([text])
            .any(|word| secrets.privacy.is_private_somewhere(word) || is_secret(word, secrets))
    };
    secrets.privacy.spend(1);
    is_marked_data(node)
        || node.as_str().is_some_and(is_private)
        || node
            .items()
            .iter()
            .any(|item| has_a_private_word(item, secrets))
        || node
            .members()
            .iter()
            .any(|member| is_private(&member.key) || has_a_private_word(&member.value, secrets))
}

fn custom(node: &Node, secrets: &Secrets) -> Option<Value> {
    let mut marked = Vec::new();
    find_marked(node, &mut marked);
    without(node, &|word| {
        marked.contains(&word) || is_secret(word, secrets)
    })
}

/// The keys whose values are marked, as in a schema under a keyword that we do not read.
fn find_marked<'n>(node: &'n Node, marked: &mut Vec<&'n str>) {
    marked.extend(
        node.members()
            .iter()
            .filter(|member| is_marked_data(&member.value))
            .map(|member| &*member.key),
    );
    node.members()
        .iter()
        .map(|member| &member.value)
        .chain(node.items())
        .for_each(|inner| find_marked(inner, marked));
}

fn without(node: &Node, is_secret: &dyn Fn(&str) -> bool) -> Option<Value> {
    if is_marked_data(node) || node.as_str().is_some_and(is_secret) {
        return None;
    }
    if node.is_array() {
        return Some(
            node.items()
                .iter()
                .filter_map(|item| without(item, is_secret))
                .collect(),
        );
    }
    if !node.is_object() {
        return Some(node.to_value());
    }
    // A record that is about a secret, such as `{name: "cost", label: "Our cost"}`, goes whole.
    if ["name", "field", "key", "value", "$ref"]
        .iter()
        .filter_map(|key| node.text(key))
        .any(is_secret)
    {
        return None;
    }
    let members = node
        .members()
        .iter()
        .filter(|member| !is_secret(&member.key));
    let shown: Map<_, _> = members
        .filter_map(|member| Some((member.key.to_string(), without(&member.value, is_secret)?)))
        .collect();
    Some(shown.into())
}

/// Whether `word` is a private field or value, or refers to a private schema.
fn is_secret(word: &str, secrets: &Secrets) -> bool {
    let is_a_reference = word.contains(['#', '/'])
        || word.ends_with(".json")
        || word.ends_with(".yaml")
        || word.ends_with(".yml");
    let is_private_definition = |name: &str| secrets.privacy.is_only_a_private_definition(name);
    let is_private_value = |secrets: &Secrets| {
        secrets
            .values()
            .iter()
            .any(|value| crate::util::value::plain(value) == word)
    };
    secrets.names_a_private_field(word)
        || is_private_definition(word)
        || (is_a_reference
            && !word.contains(' ')
            && word.split(['#', '/', '.']).any(is_private_definition))
        || is_private_value(secrets)
        || secrets
            .certain()
            .filter_map(|schema| schema.discriminator.as_deref())
            .any(|one| is_private_value(&secrets.property(one.property)))
}

/// A list with an item for each value of the `enum`, such as their names, loses those of the private values.
fn in_step_with_the_enum(value: Value, written: &Schema, public: &Schema) -> Value {
    let values = |schema: &Schema| {
        schema
            .scalar
            .as_ref()
            .and_then(|rules| rules.choices.clone())
            .unwrap_or_default()
    };
    match value {
        Value::Array(items) if items.len() == values(written).len() => {
            let (all, shown) = (values(written), values(public));
            items
                .into_iter()
                .zip(all)
                .filter(|(_, value)| shown.contains(value))
                .map(|(item, _)| item)
                .collect()
        }
        other => other,
    }
}
