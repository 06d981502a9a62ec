//! Every dialect as one typed form. Later stages know no dialect, and nothing is inlined:
//! a reference is the id of another schema, so a cycle costs nothing.

mod chains;
mod form;
pub mod formats;
pub mod href;
mod index;
mod keywords;
mod link;
pub mod lint;
mod merged;
mod number;
mod pattern;
mod place;
mod read;
mod read_link;
mod refs;
mod resources;
mod spelling;
mod types;
mod validate;

use std::ops::Index;
use std::sync::Arc;

pub use form::*;
pub use index::join as resolve_uri;
pub use keywords::is_private as is_marked_private;
pub use link::{Header, Headers, Link, ResponseSpec};
pub use merged::{Merged, Part, Property, SchemaGraph, SchemaIds};
pub use number::{Decimal, equal};
pub use pattern::Pattern;
pub use resources::Resource;
use serde_json::Value;
pub use spelling::SCHEMA_KEYWORDS;
pub use types::Types;
pub use validate::Validator;

use crate::config::Config;
use crate::diagnostic::{Diagnostic, Source};
use crate::load::{Library, Node};

/// All that the project's files say, frozen.
pub struct Schemas<'a> {
    all: Vec<Schema<'a>>,
    by_address: rustc_hash::FxHashMap<usize, SchemaId>,
    pub sources: Vec<Arc<Source>>,
    /// The future sections, in reading order.
    pub resources: Vec<Resource<'a>>,
    /// The schema that describes the API as a whole.
    pub api: Option<SchemaId>,
    /// The `href` of the link that only states where the API is.
    pub base_url: Option<&'a str>,
    /// The configuration's headers and responses.
    pub headers: Headers<'a>,
    pub responses: Vec<ResponseSpec<'a>>,
    /// Whether anything at all is kept out of examples. Most projects have nothing, and skip the search for it.
    pub conceals: bool,
    lowercase_id: bool,
}

impl<'a> Schemas<'a> {
    pub fn read(library: Library<'a>, config: &'a Config, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let schemas = read::Reader::new(library, config, diagnostics).finish();
        chains::check(&schemas, diagnostics);
        schemas
    }

    pub fn ids(&self) -> impl Iterator<Item = SchemaId> + use<> {
        (0..self.all.len()).map(SchemaId::new)
    }

    pub fn count(&self) -> usize {
        self.all.len()
    }

    /// The entry `name` of a schema's `definitions` or `$defs`.
    pub fn definition(&self, holder: SchemaId, name: &str) -> Option<SchemaId> {
        let node = ["definitions", "$defs"].iter().find_map(|key| self[holder].place.node.get(key)?.get(name))?;
        self.by_address.get(&node.address()).copied()
    }

    /// An author's value as data.
    pub fn value(&self, node: &Node) -> Value {
        data(node, self.lowercase_id)
    }
}

impl<'a> Index<SchemaId> for Schemas<'a> {
    type Output = Schema<'a>;

    fn index(&self, id: SchemaId) -> &Schema<'a> {
        &self.all[id.index()]
    }
}

/// The name under which a property of `map` is shown.
fn shown_name<'n>(name: &'n str, map: Option<&Node>, lowercase_id: bool) -> &'n str {
    if lowercase_id && name == "ID" && map.is_none_or(|map| map.get("id").is_none()) { "id" } else { name }
}

fn data(node: &Node, lowercase_id: bool) -> Value {
    if lowercase_id && node.is_object() {
        let members = node.members().iter();
        members.map(|member| (shown_name(&member.key, Some(node), true), data(&member.value, true))).collect()
    } else if lowercase_id && node.is_array() {
        node.items().iter().map(|item| data(item, true)).collect()
    } else {
        node.to_value()
    }
}
