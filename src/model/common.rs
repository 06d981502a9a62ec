//! Small types that occur throughout the model.

use std::borrow::Cow;

use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};
use serde::Serialize;
use serde_json::{Map, Value};

/// The file name of the site's first page.
pub const OVERVIEW_PAGE: &str = "index.html";

/// The ASCII characters that are escaped in the URL of a page.
const ESCAPED_IN_PAGE_URL: &AsciiSet = &CONTROLS.add(b' ').add(b'#').add(b'?').add(b'%').add(b'"');

/// How stable a section, an endpoint or a field is, and whether it is deprecated.
#[derive(Clone, Debug, Default, Serialize)]
pub struct LifecycleStatus {
    pub deprecated: bool,
    /// The author's note on the deprecation.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub deprecation: Option<String>,
    /// The date on which the deprecated part stops working.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub deactivate_on: Option<String>,
    /// The author's word for the stability, such as `prototype`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stability: Option<String>,
}

/// The author's own keywords.
#[derive(Clone, Debug, Default, Serialize)]
pub struct CustomKeywords {
    /// The keywords that the configuration names, as a list to show.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub attributes: Vec<Attribute>,
    /// Each keyword under its own name.
    #[serde(flatten)]
    pub values: Map<String, Value>,
}

/// One of the author's own keywords, with its value as text.
#[derive(Clone, Debug, Serialize)]
pub struct Attribute {
    pub name: String,
    pub value: String,
}

/// The description of a part of a value that has no field of its own: an item, an allowed value or a condition.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize)]
pub struct Note {
    /// Names the part, in text whose only markup is code spans.
    pub subject: String,
    pub description: String,
}

/// A link to another part of the site.
#[derive(Clone, Debug, Serialize)]
pub struct TitledLink {
    pub title: String,
    pub href: String,
}

/// Returns the relative URL of `anchor` on `page`. An empty anchor stands for the whole page.
pub fn href(page: &str, anchor: &str) -> String {
    // Escaping also hits every letter outside ASCII, so a name with such letters is escaped only if it must be.
    let page: Cow<str> = if page.is_ascii() || page.contains([' ', '#', '?', '%']) {
        utf8_percent_encode(page, ESCAPED_IN_PAGE_URL).into()
    } else {
        Cow::Borrowed(page)
    };

    if anchor.is_empty() {
        page.into_owned()
    } else {
        [&page, "#", anchor].concat()
    }
}

/// Lets serde leave out a flag that is false.
pub(super) fn is_false(flag: &bool) -> bool {
    !flag
}
