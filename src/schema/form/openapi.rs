//! OpenAPI's keywords for how a value is serialized and who may send it, which hyper-schemas
//! borrow.

use crate::diagnostic::Location;
use crate::load::Node;
use crate::schema::{ExternalDocs, Schema};

/// The `security` keyword.
#[derive(Clone, Debug)]
pub struct SecuritySpec<'a> {
    pub location: Location,
    /// A request must meet any one of these.
    pub alternatives: Vec<RequiredSchemes<'a>>,
}

/// The names of security schemes that are needed together, each with its scopes.
pub type RequiredSchemes<'a> = Vec<(&'a str, Vec<&'a str>)>;

/// How the value of a parameter, a header or a property of a form is written.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Serialization<'a> {
    /// The name of one of OpenAPI's styles, or `tabDelimited` for Swagger's `tsv`.
    pub style: Option<&'a str>,
    pub explode: Option<bool>,
    /// Characters such as `/` and `?` are sent without escapes.
    pub allow_reserved: bool,
    /// The value is written as a document of this media type, and not in a style.
    pub media_type: Option<&'a str>,
}

/// The `xml` keyword, which says how a value is written as XML.
#[derive(Clone, Copy, Default, Hash)]
pub struct Xml<'a> {
    pub name: Option<&'a str>,
    pub namespace: Option<&'a str>,
    pub prefix: Option<&'a str>,
    pub is_attribute: bool,
    /// The items of a list stand inside an element for the list itself.
    pub is_wrapped: bool,
}

/// Few schemas have these keywords, so they are read from the node when they are asked for.
impl<'a> Schema<'a> {
    pub fn style(&self) -> Option<&'a str> {
        match &self.serialization {
            Some(serialization) => serialization.style,
            None => self.place.node.text("style"),
        }
    }

    pub fn explode(&self) -> Option<bool> {
        match &self.serialization {
            Some(serialization) => serialization.explode,
            None => self.place.node.get("explode")?.as_lenient_bool(),
        }
    }

    pub fn external_docs(&self) -> Option<ExternalDocs<'a>> {
        let node = self.place.node.get("externalDocs")?;
        Some(ExternalDocs {
            url: node.text("url")?,
            description: node.text("description"),
        })
    }

    pub fn xml(&self) -> Option<Xml<'a>> {
        let node = self.place.node.get("xml")?;
        let is_on = |key| node.get(key).and_then(Node::as_lenient_bool) == Some(true);
        Some(Xml {
            name: node.text("name"),
            namespace: node.text("namespace"),
            prefix: node.text("prefix"),
            is_attribute: is_on("attribute"),
            is_wrapped: is_on("wrapped"),
        })
    }
}
