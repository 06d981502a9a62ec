//! OpenAPI's keywords for how a value is written and who may send it, which hyper-schemas borrow.

use super::read::Reader;
use super::{Place, Schema};
use crate::load::Node;

/// `security`: any one of `ways` will do, and each names the schemes that it needs, with their scopes.
#[derive(Clone, Debug)]
pub struct Security<'a> {
    pub location: crate::diagnostic::Location,
    pub ways: Vec<Vec<(&'a str, Vec<&'a str>)>>,
}

/// How a value is written as XML.
#[derive(Clone, Copy, Default)]
pub struct Xml<'a> {
    pub name: Option<&'a str>,
    pub namespace: Option<&'a str>,
    pub prefix: Option<&'a str>,
    pub is_attribute: bool,
    /// The items of a list stand inside an element of the list's own.
    pub is_wrapped: bool,
}

impl<'a> Schema<'a> {
    pub fn style(&self) -> Option<&'a str> {
        self.place.node.text("style")
    }

    pub fn explode(&self) -> Option<bool> {
        self.place.node.get("explode")?.as_switch()
    }

    pub fn xml(&self) -> Option<Xml<'a>> {
        let node = self.place.node.get("xml")?;
        let is_on = |key| node.get(key).and_then(Node::as_switch) == Some(true);
        Some(Xml {
            name: node.text("name"),
            namespace: node.text("namespace"),
            prefix: node.text("prefix"),
            is_attribute: is_on("attribute"),
            is_wrapped: is_on("wrapped"),
        })
    }
}

impl<'a> Reader<'a, '_> {
    /// The `security` of the first of `holders` that has one.
    pub(super) fn security(
        &mut self,
        holders: impl IntoIterator<Item = Place<'a>>,
    ) -> Option<Security<'a>> {
        let value = holders
            .into_iter()
            .find_map(|holder| holder.get("security"))?;
        let scopes = |node: &'a Node| node.one_or_many().iter().filter_map(Node::as_str).collect();
        let way = |node: &'a Node| match node.as_str() {
            Some(name) => Some(vec![(name, Vec::new())]),
            None => node.is_object().then(|| {
                node.members()
                    .iter()
                    .map(|member| (&*member.key, scopes(&member.value)))
                    .collect()
            }),
        };
        let ways = match value.node.as_switch() {
            Some(false) => Some(Vec::new()),
            _ => value.node.one_or_many().iter().map(way).collect(),
        };
        // Without `[security]` the keyword may well be the author's own.
        if ways.is_none() && !self.config.security.is_empty() {
            self.wrong_form("security", value, "a list of the names of schemes");
        }
        Some(Security {
            location: value.location(),
            ways: ways?,
        })
    }
}
