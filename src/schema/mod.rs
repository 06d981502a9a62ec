//! Every dialect as one typed form. Later stages know no dialect, and nothing is inlined:
//! a reference is the id of another schema, so a cycle costs nothing.

mod chains;
mod dynamic;
mod ecma;
mod form;
pub mod formats;
mod graph;
pub mod href;
mod inclusion;
mod index;
mod keywords;
mod link;
pub mod lint;
mod marks;
mod merge;
mod merged;
mod number;
mod pattern;
mod place;
mod read;
mod read_link;
mod read_response;
mod refs;
mod resources;
mod roots;
mod spelling;
#[cfg(test)]
mod suite;
mod types;
mod validate;
mod violation;
mod wire;
mod words;

use std::ops::Index;
use std::path::PathBuf;
use std::sync::Arc;

pub use form::*;
pub use graph::{SchemaGraph, SchemaIds};
pub use inclusion::Inclusion;
pub use link::{Common, Header, Headers, Link, ResponseSpec};
pub use marks::{Marks, Visibility, holds_a_private_mark, is_marked_data, is_private_name};
pub use merge::Part;
pub use merged::{Merged, Property};
pub use number::{Decimal, equal, hash};
pub use pattern::Pattern;
pub use resources::Resource;
use rustc_hash::FxHashMap;
use serde_json::Value;
#[cfg(test)]
pub use spelling::RESPONSE_KEYWORDS;
pub use spelling::{LINK_KEYWORDS, SCHEMA_KEYWORDS};
pub use types::Types;
pub use validate::Validator;
pub use violation::{Direction, Reason, Violation};
pub use wire::{Security, Xml};
pub use words::{CodeSample, Example, MEANING_KEYWORDS, Meaning, key_of};

use crate::config::Config;
use crate::diagnostic::{Diagnostic, Source};
use crate::load::{Library, Node};

/// All that the project's files say. Only the lints and the `public` stage get this.
pub struct AllSchemas<'a> {
    pub schemas: Schemas<'a>,
    pub may_have_private_parts: bool,
    pub files_with_private_parts: Vec<PathBuf>,
}

/// A frozen set of schemas, and the resources that they describe.
pub struct Schemas<'a> {
    all: Vec<Schema<'a>>,
    definitions: FxHashMap<(SchemaId, &'a str), SchemaId>,
    /// The resource that each schema repeats, field for field.
    pub copies: FxHashMap<SchemaId, SchemaId>,
    pub sources: Vec<Arc<Source>>,
    /// The future sections, in reading order.
    pub resources: Vec<Resource<'a>>,
    /// The schema that describes the API as a whole.
    pub api: Option<SchemaId>,
    /// The `href` of the link that only states where the API is.
    pub base_url: Option<&'a str>,
    pub common: Common<'a>,
    /// Whether any field is kept out of responses or of examples. Most projects have none, and skip the search.
    pub has_fields_for_some_readers: bool,
    lowercase_id: bool,
}

impl<'a> AllSchemas<'a> {
    pub fn read(
        library: Library<'a>,
        config: &'a Config,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Self {
        let all = read::Reader::new(library, config, diagnostics).finish();
        chains::check(&all.schemas, diagnostics);
        all
    }
}

impl<'a> Schemas<'a> {
    /// The same project with `versions` in place of its schemas. Nothing leads to one that is withheld by its name.
    pub fn with_only(mut self, versions: Vec<Schema<'a>>) -> Self {
        let is_shown = |id: &SchemaId| !versions[id.index()].is_withheld();
        self.definitions.retain(|_, id| is_shown(id));
        self.copies.retain(|id, _| is_shown(id));
        Self {
            api: self.api.filter(is_shown),
            all: versions,
            ..self
        }
    }

    /// `id`, then each schema that it is written in.
    pub fn ancestry(&self, id: SchemaId) -> impl Iterator<Item = SchemaId> {
        std::iter::successors(Some(id), |id| self[*id].parent).take(crate::limits::NESTING)
    }

    pub fn ids(&self) -> impl Iterator<Item = SchemaId> + use<> {
        (0..self.all.len()).map(SchemaId::new)
    }

    pub fn count(&self) -> usize {
        self.all.len()
    }

    /// Whether some schema stands for whichever resource it is seen from.
    pub fn refer_to_their_resource(&self) -> bool {
        self.all
            .iter()
            .any(|schema| schema.reference == Some(Reference::Resource))
    }

    /// The entry `name` of a schema's `definitions` or `$defs`.
    pub fn definition(&self, holder: SchemaId, name: &str) -> Option<SchemaId> {
        self.definitions.get(&(holder, name)).copied()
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
    if lowercase_id && name == "ID" && map.is_none_or(|map| map.get("id").is_none()) {
        "id"
    } else {
        name
    }
}

fn data(node: &Node, lowercase_id: bool) -> Value {
    if lowercase_id && node.is_object() {
        let members = node.members().iter();
        members
            .map(|member| {
                (
                    shown_name(&member.key, Some(node), true),
                    data(&member.value, true),
                )
            })
            .collect()
    } else if lowercase_id && node.is_array() {
        node.items().iter().map(|item| data(item, true)).collect()
    } else {
        node.to_value()
    }
}
