//! The annotations that authors write only for readers: examples, the meanings of values, and
//! samples of code.

use serde_json::Value;

use crate::load::Node;
use crate::util::value::unquoted;

/// An example that the author wrote. Only one from a map of named examples has a title.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SchemaExample<'a> {
    pub value: &'a Node,
    /// The key that an export must keep: the example's among the `examples` of an OpenAPI document.
    pub name: Option<&'a str>,
    /// The example's `summary`, or else its key in the map.
    pub title: Option<&'a str>,
    pub description: Option<&'a str>,
}

impl<'a> SchemaExample<'a> {
    pub fn unnamed(value: &'a Node) -> Self {
        Self {
            value,
            name: None,
            title: None,
            description: None,
        }
    }
}

/// The description of one value of an `enum`.
#[derive(Clone, Debug, PartialEq)]
pub struct EnumMeaning<'a> {
    /// The value, as [`meaning_key`] spells it.
    pub value: String,
    pub description: &'a str,
}

/// Spells `value` as the key of a map such as `enumDescriptions` would.
pub fn meaning_key(value: &Value) -> String {
    if value.is_null() {
        "null".to_owned()
    } else {
        unquoted(value)
    }
}

/// An author's own code for a link, which is shown as written.
#[derive(Clone, Debug, Default)]
pub struct CodeSample<'a> {
    pub language: &'a str,
    pub title: Option<&'a str>,
    /// The descriptions of the sample, of its request and of its response, where they have one.
    pub descriptions: Vec<&'a str>,
    pub request: Option<String>,
    pub response: Option<String>,
}
