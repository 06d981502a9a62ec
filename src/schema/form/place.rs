//! Where in the files a schema, link or keyword is written.

use std::path::Path;

use crate::diagnostic::{Location, Span};
use crate::load::{Document, Node, NodeData};
use crate::util::text::stable_hash;

/// The number of a document, or of a schema with an `$id` of its own, against which references
/// are resolved. `refs/index.rs` hands these out.
pub type ScopeId = u32;

/// The language of a file. One that a reference loads is in the language of the file that refers
/// to it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::schema) enum Dialect {
    HyperSchema,
    /// OpenAPI 3 or Swagger 2.
    OpenApi,
}

/// A node together with its file and with what the way to it says about it.
///
/// At `#/definitions/user/properties/email`, the `name` is `email` and the `outer_name` is `user`.
#[derive(Clone, Copy, Debug)]
pub struct SourcePlace<'a> {
    pub node: &'a Node,
    pub(in crate::schema) document: &'a Document,
    /// The nearest enclosing schema with an id of its own.
    pub(in crate::schema) scope: ScopeId,
    pub(in crate::schema) dialect: Dialect,
    /// The nearest key in `properties` or `definitions`, or else the name of the document.
    pub name: &'a str,
    /// The name before `name`, such as that of the resource that a definition belongs to.
    pub outer_name: &'a str,
    /// A hash of the names on the way here, which makes generated values differ between fields.
    pub seed: u32,
}

impl<'a> SourcePlace<'a> {
    /// Returns the place of a top-level schema of `document`.
    pub fn root(document: &'a Document, node: &'a Node, name: &'a str) -> Self {
        Self {
            node,
            document,
            scope: 0,
            dialect: Dialect::HyperSchema,
            name,
            outer_name: "",
            seed: stable_hash(0, name.as_bytes()) as u32,
        }
    }

    /// Returns the place of a node inside this one that has no name of its own, such as a
    /// keyword's value or an item in it.
    pub fn inner(self, node: &'a Node) -> Self {
        Self { node, ..self }
    }

    /// Returns the place of a node inside this one that the author named, such as a property.
    pub fn named(self, name: &'a str, node: &'a Node) -> Self {
        Self {
            node,
            name,
            outer_name: self.name,
            seed: stable_hash(self.seed.into(), name.as_bytes()) as u32,
            ..self
        }
    }

    /// Returns the place of the value of the keyword `key`.
    pub fn get(self, key: &str) -> Option<Self> {
        self.node.get(key).map(|node| self.inner(node))
    }

    /// Returns a place in the same file that reveals nothing else.
    pub fn emptied(self) -> Self {
        static NOTHING: Node = Node {
            span: Span { start: 0, end: 0 },
            data: NodeData::Null,
        };
        Self {
            node: &NOTHING,
            name: "",
            outer_name: "",
            seed: 0,
            ..self
        }
    }

    pub fn path(&self) -> &'a Path {
        &self.document.path
    }

    /// Returns the name by which messages call the file.
    pub fn file(&self) -> &'a str {
        &self.document.source.name
    }

    /// Returns the location of `span` in the same file.
    pub fn at(&self, span: Span) -> Location {
        self.document.at(span)
    }

    pub fn location(&self) -> Location {
        self.at(self.node.span)
    }

    /// Returns the location of the value of `key`, or of the whole node if it has no such key.
    pub(in crate::schema) fn location_of(self, key: &str) -> Location {
        self.get(key).unwrap_or(self).location()
    }

    /// Returns the schema's own `$id`, or the `id` of the older drafts.
    pub fn id(&self) -> Option<&'a str> {
        match self.dialect {
            Dialect::HyperSchema => self.node.text("$id").or(self.node.text("id")),
            Dialect::OpenApi => self.node.text("$id"),
        }
    }

    /// Whether a name such as `__debug` is private here without a mark.
    pub fn hides_underscored_names(&self) -> bool {
        self.dialect == Dialect::HyperSchema
    }

    /// Whether a schema here already says what a request has of it. Its `readOnly` and `required`
    /// then mean to other tools what they mean to the pages.
    pub fn states_its_requests(&self) -> bool {
        self.dialect == Dialect::OpenApi
    }

    /// Whether both start at the same point of one file, as a schema and its public copies do.
    pub fn has_same_start(&self, other: SourcePlace) -> bool {
        self.node.span.start == other.node.span.start && self.path() == other.path()
    }

    /// Whether both are the place of the very same node.
    pub(in crate::schema) fn is_same_node(&self, other: SourcePlace) -> bool {
        self.node.address() == other.node.address()
    }

    /// Whether both places hold the same value, in which each reference has the same target.
    pub fn has_same_text(self, other: Self) -> bool {
        self.scope == other.scope && self.node.to_value() == other.node.to_value()
    }
}
