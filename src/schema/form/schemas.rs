//! The list of all schemas of a project.

use std::iter::successors;
use std::ops::Index;
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;
use serde_json::{Map, Value};

use super::place::{Dialect, SourcePlace};
use crate::diagnostic::SourceFile;
use crate::limits;
use crate::load::Node;
use crate::schema::{
    ApiSpec, CommonSpecs, Reference, Resource, Schema, SchemaId, SchemaRoles, SecuritySpec,
};

/// The places of the examples that a `$ref` may have led to, by the address of their node.
pub type ExamplePlaces<'a> = FxHashMap<usize, SourcePlace<'a>>;

/// All that the project's files say, including the private parts. Only the lints and the `public`
/// stage get this.
pub struct AllSchemas<'a> {
    pub schemas: Schemas<'a>,
    pub(in crate::schema) example_places: ExamplePlaces<'a>,
    /// False only if nothing can be private, which lets the `public` stage skip its work.
    pub may_have_private_parts: bool,
    pub files_with_private_parts: Vec<PathBuf>,
    /// The `security` of each link that a mark kept from being read, or `None` if it has none.
    pub security_of_private_links: Vec<Option<SecuritySpec<'a>>>,
    /// The names of the security schemes that a mark kept from being read.
    pub private_schemes: Vec<&'a str>,
    /// All that the operations, responses and the like refer to that a mark kept from being read.
    pub private_reference_targets: Vec<SourcePlace<'a>>,
}

impl AllSchemas<'_> {
    /// Whether there is anything to document, be it public or private. The tags of an OpenAPI
    /// document without operations do not count.
    pub fn has_resources(&self) -> bool {
        let has_private_links = !self.security_of_private_links.is_empty();
        has_private_links
            || self.schemas.resources.iter().any(|resource| {
                let is_tag = self.schemas[resource.schema].place.dialect == Dialect::OpenApi;
                !is_tag || resource.is_private || !resource.links.is_empty()
            })
    }
}

/// A frozen list of schemas, and the resources that they describe. Index it with a [`SchemaId`].
pub struct Schemas<'a> {
    pub(in crate::schema) all: Vec<Schema<'a>>,
    /// The entries of `definitions` and `$defs`, by the schema that holds them and their name.
    pub(in crate::schema) definitions: FxHashMap<(SchemaId, &'a str), SchemaId>,
    /// Maps each schema that repeats a resource, field for field, to that resource.
    pub copies: FxHashMap<SchemaId, SchemaId>,
    /// The file of each top-level schema.
    pub sources: Vec<Arc<SourceFile>>,
    /// The content of each OpenAPI document, and of each file that one refers to.
    pub(in crate::schema) openapi_files: Vec<&'a Node>,
    /// The schemas that get a section, in reading order.
    pub resources: Vec<Resource<'a>>,
    /// The schema that describes the API as a whole.
    pub api: Option<SchemaId>,
    /// The `href` of the link that only states where the API is.
    pub base_url: Option<&'a str>,
    pub api_spec: ApiSpec<'a>,
    /// The schemas that the author named so as to use them in several places, with those names.
    pub named: FxHashMap<SchemaId, &'a str>,
    pub common: CommonSpecs<'a>,
    /// Whether any field is kept out of responses or of examples. Most projects have none, and
    /// skip the search for them.
    pub has_omitted_fields: bool,
    /// The option `lowercase_id`, which shows a property `ID` as `id`.
    pub(in crate::schema) lowercase_id: bool,
    /// The result of [`Self::roles`].
    pub(in crate::schema) roles: OnceLock<SchemaRoles>,
}

impl<'a> Schemas<'a> {
    /// Returns the same project with `versions` in place of its schemas. A withheld schema can no
    /// longer be found as a definition, as a copy or as the API's schema.
    pub fn with_schemas(mut self, versions: Vec<Schema<'a>>) -> Self {
        let is_shown = |id: &SchemaId| !versions[id.index()].is_withheld();
        self.definitions.retain(|_, id| is_shown(id));
        self.copies.retain(|id, _| is_shown(id));
        self.named.retain(|id, _| is_shown(id));
        if self.api.is_some_and(|api| !is_shown(&api)) {
            self.api = None;
            self.base_url = None;
        }
        self.all = versions;
        self.roles = OnceLock::new();
        self
    }

    /// Returns what each schema was written for. The list of resources must be complete.
    pub fn roles(&self) -> &SchemaRoles {
        self.roles.get_or_init(|| SchemaRoles::find(self))
    }

    /// Returns `id`, then its parent, its parent's parent, and so on.
    pub fn ancestry(&self, id: SchemaId) -> impl Iterator<Item = SchemaId> {
        successors(Some(id), |id| self[*id].parent).take(limits::NESTING)
    }

    pub fn ids(&self) -> impl Iterator<Item = SchemaId> + use<> {
        (0..self.all.len()).map(SchemaId::new)
    }

    pub fn count(&self) -> usize {
        self.all.len()
    }

    /// Whether some schema stands for whichever resource it is seen from.
    pub fn has_resource_references(&self) -> bool {
        self.all
            .iter()
            .any(|schema| schema.reference == Some(Reference::Resource))
    }

    /// Returns the entry `name` of the `definitions` or `$defs` of `holder`.
    pub fn definition(&self, holder: SchemaId, name: &str) -> Option<SchemaId> {
        self.definitions.get(&(holder, name)).copied()
    }

    /// Converts a value that the author wrote, such as an example, to JSON.
    pub fn value(&self, node: &Node) -> Value {
        authored_json(node, self.lowercase_id)
    }
}

impl<'a> Index<SchemaId> for Schemas<'a> {
    type Output = Schema<'a>;

    fn index(&self, id: SchemaId) -> &Schema<'a> {
        &self.all[id.index()]
    }
}

/// Returns the name under which a property is shown. With `lowercase_id`, `ID` becomes `id`,
/// unless the map of its `siblings` has an `id` already.
pub fn shown_name<'n>(name: &'n str, siblings: Option<&Node>, lowercase_id: bool) -> &'n str {
    if lowercase_id && name == "ID" && siblings.is_none_or(|map| map.get("id").is_none()) {
        "id"
    } else {
        name
    }
}

/// Converts `node` to JSON, with each key under its [`shown_name`].
pub fn authored_json(node: &Node, lowercase_id: bool) -> Value {
    if lowercase_id && node.is_object() {
        let mut object = Map::new();
        for member in node.members() {
            let name = shown_name(&member.key, Some(node), lowercase_id);
            object.insert(name.to_owned(), authored_json(&member.value, lowercase_id));
        }
        Value::Object(object)
    } else if lowercase_id && node.is_array() {
        node.items()
            .iter()
            .map(|item| authored_json(item, lowercase_id))
            .collect()
    } else {
        node.to_value()
    }
}
