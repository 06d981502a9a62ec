//! Reads examples, the meanings of `enum` values, and code samples.

use super::SchemaReader;
use super::keywords::unless_blank;
use crate::diagnostic::Code;
use crate::load::Node;
use crate::schema::form::marks::is_privacy_mark;
use crate::schema::form::place::Dialect;
use crate::schema::{CodeSample, EnumMeaning, SchemaExample, SourcePlace, meaning_key};

/// The keys of OpenAPI's Example Object, of which it needs one.
const EXAMPLE_CONTENT_KEYS: [&str; 3] = ["value", "externalValue", "$ref"];

impl<'a> SchemaReader<'a, '_> {
    /// Reads the value of `examples`: a list, a map of named examples, or just one example.
    pub(super) fn read_examples(&mut self, value: SourcePlace<'a>) -> Vec<SchemaExample<'a>> {
        if !is_map_of_examples(value.node) {
            let nodes = value.node.one_or_many();
            return nodes.iter().map(SchemaExample::unnamed).collect();
        }

        let mut examples = Vec::new();
        for member in value.node.members() {
            if let Some(example) = self.read_named_example(&member.key, value.inner(&member.value))
            {
                examples.push(example);
            }
        }
        examples
    }

    /// Reads one entry of a map of examples. Returns `None` if it is private or cannot be read.
    fn read_named_example(
        &mut self,
        name: &'a str,
        written: SourcePlace<'a>,
    ) -> Option<SchemaExample<'a>> {
        let target = self.follow(written)?;
        let is_plain_data = target.dialect == Dialect::OpenApi && !is_named_example(target.node);
        if self.check_private(written) || (!is_plain_data && self.check_private(target)) {
            return None;
        }

        self.record_example(target.get("value").unwrap_or(target));
        if let Some(value) = target.node.get("value") {
            // Text beside a `$ref` overrides that of its target.
            let text = |key: &str| written.node.text(key).or(target.node.text(key));
            return Some(SchemaExample {
                value,
                name: Some(name),
                title: Some(text("summary").unwrap_or(name)),
                description: text("description"),
            });
        }

        if target.node.get("externalValue").is_some() {
            let message = format!("the example `{name}` is in another file, and is left out");
            self.warn(
                Code::InvalidKeyword,
                target,
                message,
                "write it under `value`",
            );
            return None;
        }

        // The reference leads straight to the value.
        Some(SchemaExample {
            value: target.node,
            name: Some(name),
            title: Some(name),
            description: None,
        })
    }

    /// Records the place of an example's value, which may be in another file than its holder.
    pub(super) fn record_example(&mut self, value: SourcePlace<'a>) -> SourcePlace<'a> {
        self.example_places.insert(value.node.address(), value);
        value
    }

    /// Reads a map from value to text, or a list of texts in step with the `enum` of `holder`.
    pub(super) fn read_meanings(
        &mut self,
        holder: SourcePlace<'a>,
        texts: &'a Node,
    ) -> Vec<EnumMeaning<'a>> {
        let mut meanings = Vec::new();
        for member in texts.members() {
            if let Some(description) = meaning_text(&member.value) {
                let value = member.key.to_string();
                meanings.push(EnumMeaning { value, description });
            }
        }

        let enum_values = self.enum_values(holder).unwrap_or_default();
        for (value, text) in enum_values.iter().zip(texts.items()) {
            if let Some(description) = meaning_text(text) {
                let value = meaning_key(&value.to_value());
                meanings.push(EnumMeaning { value, description });
            }
        }
        meanings
    }

    /// Returns the values of the `enum` of `holder`, or of the schema that it refers to.
    fn enum_values(&mut self, holder: SourcePlace<'a>) -> Option<&'a [Node]> {
        // A broken reference is reported where it is read for its own sake.
        let mut ignored = Vec::new();

        let written = match holder.get("enum") {
            Some(own) => own,
            None => self.refs.follow(holder, &mut ignored)?.get("enum")?,
        };
        let target = self.refs.follow(written, &mut ignored)?;
        Some(target.node.get("enum").unwrap_or(target.node).items())
    }

    /// Reads a link's `examples`, as a map by language or as a list, and its `x-codeSamples`.
    pub(super) fn read_code_samples(&mut self, link: SourcePlace<'a>) -> Vec<CodeSample<'a>> {
        let mut entries = Vec::new();
        if let Some(by_language) = link.node.get("examples") {
            for member in by_language.members() {
                for entry in member.value.one_or_many() {
                    entries.push((&*member.key, link.inner(entry)));
                }
            }
        }
        for key in ["examples", "x-codeSamples", "x-code-samples"] {
            if let Some(list) = self.list_of_samples(link, key) {
                for entry in list.node.items() {
                    entries.push(("", list.inner(entry)));
                }
            }
        }

        let mut samples = Vec::new();
        for (language, written) in entries {
            let Some(target) = self.follow(written) else {
                continue;
            };
            if self.check_private(written) || self.check_private(target) {
                continue;
            }
            let entry = target.node;
            let language = match language {
                "" => entry.text("lang").unwrap_or_default(),
                key => key,
            };
            if let Some(sample) = code_sample(language, entry) {
                samples.extend(self.with_referenced_source(sample, target));
            }
        }
        samples
    }

    /// Returns the code that the `$ref` at `source` leads to, and warns if that is no string.
    fn referenced_code(&mut self, source: SourcePlace<'a>) -> Option<String> {
        let target = self.follow(source)?;
        if target.node.as_str().is_none() {
            self.warn_wrong_form("source", source, "a string, or a reference to one");
            return None;
        }
        Some(code_text(target.node))
    }

    /// Returns the value of the keyword `key` of `link`, which in OpenAPI may be a `$ref`.
    fn list_of_samples(&mut self, link: SourcePlace<'a>, key: &str) -> Option<SourcePlace<'a>> {
        let written = link.get(key)?;
        match link.dialect {
            Dialect::HyperSchema => Some(written),
            Dialect::OpenApi if self.check_private(written) => None,
            Dialect::OpenApi => self.follow(written),
        }
    }

    /// Gives `sample` the code that the `source` of its `entry` refers to, if that is a `$ref` in
    /// OpenAPI. Returns `None` if the reference leads nowhere.
    fn with_referenced_source(
        &mut self,
        mut sample: CodeSample<'a>,
        entry: SourcePlace<'a>,
    ) -> Option<CodeSample<'a>> {
        if entry.dialect == Dialect::OpenApi
            && let Some(source) = entry.get("source")
            && source.node.text("$ref").is_some()
        {
            sample.request = Some(self.referenced_code(source)?);
        }
        Some(sample)
    }
}

/// Whether `node` is OpenAPI's map of `{summary, description, value}`, and not one example that
/// happens to be an object.
fn is_map_of_examples(node: &Node) -> bool {
    let members = node.members();
    !members.is_empty() && members.iter().all(|member| is_named_example(&member.value))
}

fn is_named_example(node: &Node) -> bool {
    let has_content = EXAMPLE_CONTENT_KEYS
        .iter()
        .any(|key| node.get(key).is_some());
    has_content
        && node
            .members()
            .iter()
            .all(|member| is_key_of_named_example(&member.key))
}

fn is_key_of_named_example(key: &str) -> bool {
    matches!(key, "summary" | "description")
        || EXAMPLE_CONTENT_KEYS.contains(&key)
        || key.starts_with("x-")
        || is_privacy_mark(key)
}

fn meaning_text(node: &Node) -> Option<&str> {
    node.as_str()
        .or(node.text("description"))
        .or(node.text("title"))
        .and_then(unless_blank)
}

/// Reads one code sample. Returns `None` if it has neither code nor a description.
fn code_sample<'a>(language: &'a str, entry: &'a Node) -> Option<CodeSample<'a>> {
    let request = if entry.as_str().is_some() {
        Some(entry)
    } else {
        ["request", "source", "code", "value"]
            .iter()
            .find_map(|key| entry.get(key))
    };
    let response = entry.get("response");

    let mut descriptions = Vec::new();
    if let Some(description) = entry.text("description") {
        descriptions.push(description);
    }
    for message in [request, response].into_iter().flatten() {
        if message.get("code").is_some()
            && let Some(description) = message.text("description")
        {
            descriptions.push(description);
        }
    }

    if request.is_none() && response.is_none() && descriptions.is_empty() {
        return None;
    }
    Some(CodeSample {
        language,
        title: ["title", "label", "summary"]
            .iter()
            .find_map(|key| entry.text(key)),
        descriptions,
        request: request.map(code_text),
        response: response.map(code_text),
    })
}

/// Returns the code in a string or in a `{code, description}`. Anything else is shown as JSON.
fn code_text(node: &Node) -> String {
    if let Some(code) = node.as_str() {
        return code.trim_end().to_owned();
    }

    let has_only_code = node
        .members()
        .iter()
        .all(|member| matches!(&*member.key, "code" | "description"));
    match node.text("code") {
        Some(code) if has_only_code => code.trim_end().to_owned(),
        _ => format!("{:#}", node.to_value()),
    }
}
