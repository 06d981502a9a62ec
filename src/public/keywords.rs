//! Removes the secrets from the raw keywords of a schema or link, which templates and hooks can
//! ask for by name.
//!
//! Nothing is known about the meaning of a custom keyword, so whatever looks like a secret in one
//! is treated as a secret.

use serde_json::{Map, Value};

use super::privacy::ValueSet;
use super::secrets::Secrets;
use super::text::words;
use crate::load::Node;
use crate::schema::{MEANING_KEYWORDS, Reference, SCHEMA_KEYWORDS, Schema, is_marked_data};
use crate::util::value::unquoted;

/// The keywords that are left out, because the model has what they hold and nothing copies them.
const NEVER_COPIED: [&str; 6] = [
    "schema",
    "targetSchema",
    "properties",
    "definitions",
    "$defs",
    "links",
];

/// The keywords whose text can name a field or a schema. Any other text is prose, which the
/// author must keep free of secrets.
const NAMING_KEYWORDS: [&str; 12] = [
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

/// The keys that say what an object in a custom keyword is about.
const SUBJECT_KEYS: [&str; 5] = ["name", "field", "key", "value", "$ref"];

/// The fields of an operation, a parameter or the like that hold more than a scalar, and yet cannot
/// name anything private.
const HARMLESS_FIELDS: [&str; 2] = ["externalDocs", "tags"];

/// The fields of such an object that hold examples or code, in which any text can name a secret.
const EXAMPLE_FIELDS: [&str; 6] = [
    "example",
    "default",
    "x-example",
    "x-examples",
    "x-codeSamples",
    "x-code-samples",
];

/// Returns the public keywords of the schema `written`, whose redacted version is `public`.
pub fn redact_schema_keywords(written: &Schema, public: &Schema, secrets: &Secrets) -> Node {
    if written.is_synthetic {
        return redact_object_fields(written.place.node, secrets);
    }
    rebuild(written.place.node, |key, value| {
        redact_schema_keyword(key, value, written, public, secrets)
    })
}

/// Returns the public keywords of a link. `standard_keys` are the keywords that hyperdocs reads.
pub fn redact_link_keywords(link: &Node, standard_keys: &[&str], secrets: &Secrets) -> Node {
    rebuild(link, |key, value| {
        if standard_keys.contains(&key) {
            redact_standard(key, value, secrets)
        } else {
            redact_custom(value, secrets)
        }
    })
}

/// Returns the public fields of an object that is no schema, such as an explicit link, a parameter
/// or a tag. The objects inside it are left out, because the typed form has their public part.
pub fn redact_object_fields(object: &Node, secrets: &Secrets) -> Node {
    if !object.is_object() {
        return Node::object(object.span, Vec::new());
    }
    rebuild(object, |key, value| {
        if EXAMPLE_FIELDS.contains(&key) {
            None
        } else if key.starts_with("x-") {
            redact_custom(value, secrets)
        } else if value.scalar_text().is_some() || HARMLESS_FIELDS.contains(&key) {
            remove_secrets(value, &|_| false)
        } else {
            None
        }
    })
}

/// Copies `node` with the value that `redact` returns for each keyword. `None` drops the keyword.
fn rebuild(node: &Node, redact: impl Fn(&str, &Node) -> Option<Value>) -> Node {
    if !node.is_object() {
        return node.clone();
    }
    let public_members = node
        .members()
        .iter()
        .filter(|member| !NEVER_COPIED.contains(&&*member.key))
        .filter_map(|member| Some((member, redact(&member.key, &member.value)?)));
    Node::with_values(node.span, public_members)
}

fn redact_schema_keyword(
    key: &str,
    value: &Node,
    written: &Schema,
    public: &Schema,
    secrets: &Secrets,
) -> Option<Value> {
    let mut examples = public
        .examples
        .iter()
        .map(|example| example.value.to_value());
    let scalar = public.scalar.as_deref();
    let is_standard = || SCHEMA_KEYWORDS.contains(&key) && !MEANING_KEYWORDS.contains(&key);

    match key {
        // The redacted schema already has the public part of these.
        "example" => examples.next(),
        "examples" => Some(examples.collect()),
        "default" => public.default.map(Node::to_value),
        "const" => scalar.and_then(|rules| rules.constant.clone()),
        "enum" => scalar
            .and_then(|rules| rules.enum_values.as_deref())
            .map(Value::from),
        "pattern" if scalar.is_some_and(|rules| rules.pattern.is_some()) => Some(value.to_value()),
        "pattern" => None,

        "$ref" if written.reference == Some(Reference::Dangling) => Some(value.to_value()),
        "id" | "$id" => Some(value.to_value()),
        // These are about the schema itself, and their keys, such as `name`, are no fields.
        "xml" | "externalDocs" => remove_secrets(value, &|_| false),
        "discriminator" => redact_custom(value, secrets),
        _ if is_standard() => redact_standard(key, value, secrets),
        _ => {
            let value = redact_custom(value, secrets)?;
            Some(align_with_enum(value, written, public))
        }
    }
}

/// Returns a standard keyword whole, or `None` if it has a private word. Its public part is not
/// lost, because the redacted schema or link holds that.
fn redact_standard(key: &str, value: &Node, secrets: &Secrets) -> Option<Value> {
    let can_name_a_secret = value.scalar_text().is_none() || NAMING_KEYWORDS.contains(&key);
    if can_name_a_secret && has_a_private_word(value, secrets) {
        return None;
    }
    Some(value.to_value())
}

/// Whether `node` has a private mark, or a private word in a key or a string, at any depth.
fn has_a_private_word(node: &Node, secrets: &Secrets) -> bool {
    secrets.privacy.spend(1);
    if is_marked_data(node) {
        return true;
    }
    if let Some(text) = node.as_str() {
        return text_has_a_private_word(text, secrets);
    }
    if node
        .items()
        .iter()
        .any(|item| has_a_private_word(item, secrets))
    {
        return true;
    }
    node.members().iter().any(|member| {
        text_has_a_private_word(&member.key, secrets) || has_a_private_word(&member.value, secrets)
    })
}

fn text_has_a_private_word(text: &str, secrets: &Secrets) -> bool {
    words(text)
        .chain([text])
        .any(|word| secrets.privacy.names.is_private_somewhere(word) || is_secret(word, secrets))
}

/// Returns the value of a custom keyword without the parts that look like secrets.
fn redact_custom(node: &Node, secrets: &Secrets) -> Option<Value> {
    let mut marked_keys = Vec::new();
    collect_marked_keys(node, &mut marked_keys);
    remove_secrets(node, &|word| {
        marked_keys.contains(&word) || is_secret(word, secrets)
    })
}

/// Collects the keys whose values have a private mark, as in a schema under a custom keyword.
fn collect_marked_keys<'n>(node: &'n Node, marked_keys: &mut Vec<&'n str>) {
    for member in node.members() {
        if is_marked_data(&member.value) {
            marked_keys.push(&member.key);
        }
        collect_marked_keys(&member.value, marked_keys);
    }
    for item in node.items() {
        collect_marked_keys(item, marked_keys);
    }
}

/// Returns `node` without its marked objects, and without the keys and strings that are secrets.
fn remove_secrets(node: &Node, is_secret: &dyn Fn(&str) -> bool) -> Option<Value> {
    if is_marked_data(node) || node.as_str().is_some_and(is_secret) {
        return None;
    }
    if node.is_array() {
        let items = node.items().iter();
        return Some(
            items
                .filter_map(|item| remove_secrets(item, is_secret))
                .collect(),
        );
    }
    if !node.is_object() {
        return Some(node.to_value());
    }

    // An object that is about a secret, such as `{name: "cost", label: "Our cost"}`, goes whole.
    let mut subjects = SUBJECT_KEYS.iter().filter_map(|key| node.text(key));
    if subjects.any(is_secret) {
        return None;
    }

    let mut public = Map::new();
    for member in node.members() {
        if is_secret(&member.key) {
            continue;
        }
        if let Some(value) = remove_secrets(&member.value, is_secret) {
            public.insert(member.key.to_string(), value);
        }
    }
    Some(Value::Object(public))
}

/// Whether `word` is a private field or value, or refers to a private schema.
fn is_secret(word: &str, secrets: &Secrets) -> bool {
    secrets.names_a_private_field(word)
        || refers_to_a_private_schema(word, secrets)
        || is_private_value(word, secrets)
        || is_private_discriminator_value(word, secrets)
}

/// Whether `word` is the name of a private schema, or a reference with such a name in it.
fn refers_to_a_private_schema(word: &str, secrets: &Secrets) -> bool {
    let names = &secrets.privacy.names;
    if names.is_only_a_private_definition(word) {
        return true;
    }
    looks_like_a_reference(word)
        && word
            .split(['#', '/', '.'])
            .any(|name| names.is_only_a_private_definition(name))
}

fn looks_like_a_reference(word: &str) -> bool {
    let is_file_name = [".json", ".yaml", ".yml"]
        .iter()
        .any(|extension| word.ends_with(extension));
    (is_file_name || word.contains(['#', '/'])) && !word.contains(' ')
}

fn is_private_value(word: &str, secrets: &Secrets) -> bool {
    secrets
        .private_values()
        .iter()
        .any(|value| unquoted(value) == word)
}

fn is_private_discriminator_value(word: &str, secrets: &Secrets) -> bool {
    secrets
        .certain_schemas()
        .filter_map(|schema| schema.discriminator.as_deref())
        .any(|discriminator| is_private_value(word, &secrets.property(discriminator.property)))
}

/// Removes the items for the private values from a list that has one item for each value of the
/// `enum`, such as a list of their names. Any other `value` is returned as it is.
fn align_with_enum(value: Value, written: &Schema, public: &Schema) -> Value {
    let written_values = enum_values(written);
    match value {
        Value::Array(items) if items.len() == written_values.len() => {
            let public_values: ValueSet = enum_values(public).iter().collect();
            items
                .into_iter()
                .zip(written_values)
                .filter(|(_, enum_value)| public_values.contains(enum_value))
                .map(|(item, _)| item)
                .collect()
        }
        other => other,
    }
}

fn enum_values<'s>(schema: &'s Schema) -> &'s [Value] {
    let rules = schema.scalar.as_deref();
    rules
        .and_then(|rules| rules.enum_values.as_deref())
        .unwrap_or_default()
}
