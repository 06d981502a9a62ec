//! What authors write only for readers: examples, the meanings of values, and samples of code.

use super::Place;
use super::read::Reader;
use crate::load::Node;
use crate::util::value::plain;

/// The keywords that tell what each value of an `enum` means.
pub const MEANING_KEYWORDS: [&str; 5] = [
    "enumDescription",
    "enumDescriptions",
    "x-enumDescriptions",
    "x-enum-descriptions",
    "meta:enum",
];
const NAMED_EXAMPLE_KEYS: [&str; 5] = ["summary", "description", "value", "externalValue", "$ref"];

/// An author's example, with its words if it comes from a map of named ones.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Example<'a> {
    pub value: &'a Node,
    /// Its summary, else its key.
    pub title: Option<&'a str>,
    pub description: Option<&'a str>,
}

/// What one value of an `enum` means.
#[derive(Clone, Debug, PartialEq)]
pub struct Meaning<'a> {
    /// The value, as a key spells it.
    pub value: String,
    pub description: &'a str,
}

/// An author's own code for a link, which is shown as written.
#[derive(Clone, Debug, Default)]
pub struct CodeSample<'a> {
    pub language: &'a str,
    pub title: Option<&'a str>,
    pub descriptions: Vec<&'a str>,
    pub request: Option<String>,
    pub response: Option<String>,
}

impl<'a> Example<'a> {
    pub fn unnamed(value: &'a Node) -> Self {
        Self {
            value,
            title: None,
            description: None,
        }
    }
}

/// Whether `node` is OpenAPI's map of `{summary, description, value}`, and not one example that is an object.
fn is_a_map_of_examples(node: &Node) -> bool {
    let is_named = |entry: &Node| {
        let has_content = ["value", "externalValue", "$ref"]
            .iter()
            .any(|key| entry.get(key).is_some());
        let is_known = |key: &str| {
            NAMED_EXAMPLE_KEYS.contains(&key) || key.starts_with("x-") || super::marks::is_mark(key)
        };
        has_content && entry.members().iter().all(|member| is_known(&member.key))
    };
    !node.members().is_empty() && node.members().iter().all(|member| is_named(&member.value))
}

impl<'a> Reader<'a, '_> {
    /// The value of `examples`: a list, a map of named ones, or just one.
    pub(super) fn examples(&mut self, value: Place<'a>) -> Vec<Example<'a>> {
        if !is_a_map_of_examples(value.node) {
            return value
                .node
                .one_or_many()
                .iter()
                .map(Example::unnamed)
                .collect();
        }
        let mut examples = Vec::new();
        for member in value.node.members() {
            let written = value.inner(&member.value);
            let Some(entry) = self.refs.follow(written, self.diagnostics) else {
                continue;
            };
            if self.is_private(written) || self.is_private(entry) {
                continue;
            }
            let text = |key: &str| written.node.text(key).or(entry.node.text(key));
            match entry.node.get("value") {
                Some(value) => examples.push(Example {
                    value,
                    title: text("summary").or(Some(&member.key)),
                    description: text("description"),
                }),
                None if entry.node.get("externalValue").is_some() => {
                    let message = format!(
                        "the example `{}` is in another file, and is left out",
                        member.key
                    );
                    self.warn(
                        crate::diagnostic::Code::InvalidKeyword,
                        entry,
                        message,
                        "write it under `value`",
                    );
                }
                None => examples.push(Example {
                    value: entry.node,
                    title: Some(&member.key),
                    description: None,
                }),
            }
        }
        examples
    }

    /// A map from value to text, or a list in step with the `enum` of `holder`.
    pub(super) fn meanings(&mut self, holder: Place<'a>, value: &'a Node) -> Vec<Meaning<'a>> {
        let text = |node: &'a Node| {
            node.as_str()
                .or(node.text("description"))
                .or(node.text("title"))
                .filter(|text| !text.trim().is_empty())
        };
        let of_map = value
            .members()
            .iter()
            .map(|member| (member.key.to_string(), &member.value));
        let values = holder
            .get("enum")
            .or_else(|| self.refs.follow(holder, &mut Vec::new())?.get("enum"));
        let values = values.and_then(|list| self.refs.follow(list, &mut Vec::new()));
        let values = values.map_or(&[][..], |list| {
            list.node.get("enum").unwrap_or(list.node).items()
        });
        let of_list = values
            .iter()
            .map(|value| key_of(&value.to_value()))
            .zip(value.items());
        of_map
            .chain(of_list)
            .filter_map(|(value, node)| {
                Some(Meaning {
                    value,
                    description: text(node)?,
                })
            })
            .collect()
    }

    /// A link's `examples` by language, and its `x-codeSamples`.
    pub(super) fn code_samples(&mut self, link: Place<'a>) -> Vec<CodeSample<'a>> {
        let by_language = link
            .node
            .get("examples")
            .map_or(&[][..], Node::members)
            .iter();
        let worked = by_language.flat_map(|member| {
            member
                .value
                .one_or_many()
                .iter()
                .map(move |entry| (&*member.key, entry))
        });
        let listed = ["examples", "x-codeSamples", "x-code-samples"]
            .into_iter()
            .filter_map(|key| link.node.get(key))
            .flat_map(Node::items);
        let all = worked.chain(listed.map(|entry| (entry.text("lang").unwrap_or_default(), entry)));
        all.filter(|(_, entry)| !self.is_private(link.inner(entry)))
            .filter_map(|(language, entry)| code_sample(language, entry))
            .collect()
    }
}

/// How a map's key spells `value`.
pub fn key_of(value: &serde_json::Value) -> String {
    if value.is_null() {
        "null".to_owned()
    } else {
        plain(value)
    }
}

fn code_sample<'a>(language: &'a str, entry: &'a Node) -> Option<CodeSample<'a>> {
    let request = ["request", "source", "code", "value"]
        .iter()
        .find_map(|key| entry.get(key))
        .or(entry.as_str().map(|_| entry));
    let response = entry.get("response");
    let with_code = [request, response]
        .into_iter()
        .flatten()
        .filter(|part| part.get("code").is_some());
    let sample = CodeSample {
        language,
        title: ["title", "label", "summary"]
            .iter()
            .find_map(|key| entry.text(key)),
        descriptions: [entry]
            .into_iter()
            .chain(with_code)
            .filter_map(|part| part.text("description"))
            .collect(),
        request: request.map(code),
        response: response.map(code),
    };
    (sample.request.is_some() || sample.response.is_some() || !sample.descriptions.is_empty())
        .then_some(sample)
}

fn code(node: &Node) -> String {
    let text = node.as_str().or(node.text("code").filter(|_| {
        node.members()
            .iter()
            .all(|member| matches!(&*member.key, "code" | "description"))
    }));
    text.map_or_else(
        || format!("{:#}", node.to_value()),
        |text| text.trim_end().to_owned(),
    )
}
