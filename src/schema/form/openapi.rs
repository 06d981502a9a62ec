//! OpenAPI's keywords for how a value is serialized and who may send it, which hyper-schemas
//! borrow.

use crate::diagnostic::Location;
use crate::load::Node;
use crate::schema::Schema;

/// The `security` keyword.
#[derive(Clone, Debug)]
pub struct SecuritySpec<'a> {
    pub location: Location,
    /// A request must meet any one of these.
    pub alternatives: Vec<RequiredSchemes<'a>>,
}

/// The names of security schemes that are needed together, each with its scopes.
pub type RequiredSchemes<'a> = Vec<(&'a str, Vec<&'a str>)>;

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
        self.place.node.text("style")
    }

    pub fn explode(&self) -> Option<bool> {
        self.place.node.get("explode")?.as_lenient_bool()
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
