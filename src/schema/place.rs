//! A node together with what its surroundings say about it.

use std::path::Path;

use crate::diagnostic::{Location, Span};
use crate::load::{Data, Document, Node};
use crate::util::text::stable_hash;

/// Keywords whose value maps the author's names to schemas.
pub fn is_name_map(keyword: &str) -> bool {
    matches!(
        keyword,
        "properties"
            | "definitions"
            | "$defs"
            | "patternProperties"
            | "dependencies"
            | "dependentSchemas"
    )
}

#[derive(Clone, Copy, Debug)]
pub struct Place<'a> {
    pub node: &'a Node,
    pub(super) document: &'a Document,
    /// The nearest enclosing schema with an id of its own.
    pub(super) scope: u32,
    /// The nearest key in `properties` or `definitions`, else the name of the document.
    pub name: &'a str,
    /// The name before that: the resource that a definition belongs to.
    pub owner: &'a str,
    /// A hash of the names on the way here, from which generated values differ.
    pub seed: u32,
}

impl<'a> Place<'a> {
    pub fn root(document: &'a Document, node: &'a Node, name: &'a str) -> Self {
        Self {
            node,
            document,
            scope: 0,
            name,
            owner: "",
            seed: stable_hash(0, name.as_bytes()) as u32,
        }
    }

    /// The place of a keyword's value, or of an item in it.
    pub fn inner(self, node: &'a Node) -> Self {
        Self { node, ..self }
    }

    pub fn named(self, name: &'a str, node: &'a Node) -> Self {
        Self {
            node,
            name,
            owner: self.name,
            seed: stable_hash(self.seed.into(), name.as_bytes()) as u32,
            ..self
        }
    }

    pub fn get(self, key: &str) -> Option<Self> {
        self.node.get(key).map(|node| self.inner(node))
    }

    /// The same file, and nothing else.
    pub fn emptied(self) -> Self {
        static NOTHING: Node = Node {
            span: Span { start: 0, end: 0 },
            data: Data::Null,
        };
        Self {
            node: &NOTHING,
            name: "",
            owner: "",
            seed: 0,
            ..self
        }
    }

    pub fn path(&self) -> &'a Path {
        &self.document.path
    }

    /// The file as messages call it.
    pub fn file(&self) -> &'a str {
        &self.document.source.name
    }

    pub fn at(&self, span: Span) -> Location {
        self.document.at(span)
    }

    pub fn location(&self) -> Location {
        self.at(self.node.span)
    }

    /// The schema's own `$id` or `id`.
    pub fn id(&self) -> Option<&'a str> {
        self.node.text("$id").or(self.node.text("id"))
    }
}
