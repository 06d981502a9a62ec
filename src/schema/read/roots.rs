//! Decides which top-level schemas describe a whole API, and which resources each of those lists.
//!
//! Such a root is called an index. Its `properties` are the API's resources, and not the fields of
//! a value. No keyword says so, so this is judged from its shape:
//!
//! ```text
//! {
//!   "links": [{"rel": "self", "href": "https://api.example.com"}],
//!   "properties": {"app": {"$ref": "app.json"}, "user": {"$ref": "user.json"}}
//! }
//! ```
//!
//! Both properties lead to other files, none is a plain field, and the root has a base URL. So this
//! is an index that lists `app` and `user`.

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::links::LinkGroup;
use crate::load::{paths, prmd};
use crate::schema::{Schema, SchemaId, Schemas, Visibility, is_private_name};

/// An index lists more than this many resources for each plain field that it has.
const RESOURCES_PER_FIELD: usize = 4;
/// A root that lists this many resources needs none of the [`INDEX_NAMES`] to be an index.
const ENOUGH_RESOURCES: usize = 3;
/// The usual names of an index.
const INDEX_NAMES: [&str; 5] = ["index", "schema", "api", "root", "main"];

/// The roots that describe a whole API, each with the resources that it lists.
pub type ApiIndexes = IndexMap<SchemaId, Vec<ListedResource>>;

/// A resource in a root's list.
pub struct ListedResource {
    pub schema: SchemaId,
    /// The entry in the list, or the group that holds it, is marked private.
    pub is_private: bool,
}

/// The properties of a root, sorted into resources and plain fields.
#[derive(Default)]
struct RootProperties {
    resources: Vec<ListedResource>,
    field_count: usize,
}

pub fn is_marked_private(schema: &Schema) -> bool {
    schema.marks.visibility == Visibility::Private
}

/// The facts by which a root is known to describe a whole API.
pub struct RootSurvey<'s, 'a> {
    schemas: &'s Schemas<'a>,
    roots: FxHashSet<SchemaId>,
    /// The schemas with a `links` keyword, even an empty one.
    pub with_links: FxHashSet<SchemaId>,
    /// The schemas with a link that makes an endpoint.
    with_endpoints: FxHashSet<SchemaId>,
    /// The roots that have a schema with links directly under `definitions` or `properties`.
    with_inline_resources: FxHashSet<SchemaId>,
    /// The schemas that some `$ref` leads to.
    referenced: FxHashSet<SchemaId>,
    /// The base URL of each root that states one.
    pub base_urls: FxHashMap<SchemaId, &'a str>,
}

impl<'s, 'a> RootSurvey<'s, 'a> {
    pub fn new(
        schemas: &'s Schemas<'a>,
        roots: &[SchemaId],
        link_groups: &[LinkGroup<'a>],
    ) -> Self {
        let mut survey = Self {
            schemas,
            roots: roots.iter().copied().collect(),
            with_links: FxHashSet::default(),
            with_endpoints: FxHashSet::default(),
            with_inline_resources: FxHashSet::default(),
            referenced: schemas
                .ids()
                .filter_map(|id| schemas[id].target())
                .collect(),
            base_urls: FxHashMap::default(),
        };

        for group in link_groups {
            survey.with_links.insert(group.owner);
            if !group.links.is_empty() {
                survey.with_endpoints.insert(group.owner);
            }
            if group.entry == Some(group.owner) {
                survey.with_inline_resources.insert(group.root);
            }
            if let Some(url) = group.base_url {
                survey.base_urls.insert(group.root, url);
            }
        }
        survey
    }

    /// Returns those of `roots` that describe an API and are not resources themselves.
    pub fn indexes(&self, roots: &[SchemaId]) -> ApiIndexes {
        let mut indexes = ApiIndexes::new();
        for &root in roots {
            let mut properties = RootProperties::default();
            self.sort_properties(root, root, &mut properties);

            let is_index = if properties.resources.is_empty() {
                properties.field_count == 0 && self.is_index_without_a_list(root)
            } else {
                self.is_index_with_a_list(root, &properties)
            };
            if is_index {
                indexes.insert(root, properties.resources);
            }
        }
        indexes
    }

    /// Returns the root that speaks for the API: the best public index, or else a project's only
    /// root if that has a base URL.
    pub fn main_root(&self, roots: &[SchemaId], indexes: &ApiIndexes) -> Option<SchemaId> {
        let best_index = indexes
            .iter()
            .filter(|(root, _)| !is_marked_private(&self.schemas[**root]))
            .min_by_key(|(root, listed)| {
                let lacks_base_url = !self.base_urls.contains_key(*root);
                (lacks_base_url, listed.is_empty())
            });

        match (best_index, roots) {
            (Some((index, _)), _) => Some(*index),
            (None, [only]) if self.base_urls.contains_key(only) => Some(*only),
            (None, _) => None,
        }
    }

    /// Returns the base URL of the main root, or else that of the first public root that has one.
    pub fn base_url(&self, main_root: Option<SchemaId>, roots: &[SchemaId]) -> Option<&'a str> {
        main_root
            .iter()
            .chain(roots)
            .filter(|root| !is_marked_private(&self.schemas[**root]))
            .find_map(|root| self.base_urls.get(root).copied())
    }

    /// Whether `root` states a base URL, or has resources written inside it.
    fn shows_signs_of_an_api(&self, root: SchemaId) -> bool {
        self.base_urls.contains_key(&root) || self.with_inline_resources.contains(&root)
    }

    /// Whether a `root` that has no properties is an index all the same.
    fn is_index_without_a_list(&self, root: SchemaId) -> bool {
        if self.with_endpoints.contains(&root) {
            return false;
        }

        let schema = &self.schemas[root];
        if schema.has_structure() {
            // prmd's `meta` file starts out with an empty `properties`.
            let is_empty_object = schema.array.is_none()
                && !schema.has_branches()
                && schema
                    .object
                    .as_ref()
                    .is_none_or(|rules| rules.properties.is_empty());
            if !is_empty_object || self.referenced.contains(&root) {
                return false;
            }
        }
        self.shows_signs_of_an_api(root) || self.is_prmd_meta(root)
    }

    /// Whether a `root` with resources among its properties is an index, and not a value that
    /// merely holds some resources.
    fn is_index_with_a_list(&self, root: SchemaId, properties: &RootProperties) -> bool {
        let resources = &properties.resources;
        if resources.len() <= properties.field_count * RESOURCES_PER_FIELD {
            return false;
        }
        if self.shows_signs_of_an_api(root) {
            return true;
        }
        if self.with_endpoints.contains(&root) || self.referenced.contains(&root) {
            return false;
        }

        // The links of a private resource are not read, so it may well have endpoints.
        let lists_endpoints = resources.iter().any(|resource| {
            self.with_endpoints.contains(&resource.schema)
                || resource.is_private
                || is_marked_private(&self.schemas[resource.schema])
        });
        let has_index_name = INDEX_NAMES.contains(&self.schemas[root].place.name);
        lists_endpoints && (resources.len() >= ENOUGH_RESOURCES || has_index_name)
    }

    /// Whether `root` is prmd's `meta` file, and not a type that happens to have that name.
    fn is_prmd_meta(&self, root: SchemaId) -> bool {
        let path_of = |id: &SchemaId| self.schemas[*id].place.path();
        let path = path_of(&root);
        if paths::stem(path) != "meta" || self.referenced.contains(&root) {
            return false;
        }

        let mut root_paths = self.roots.iter().map(path_of);
        let is_prmd_project = root_paths.any(|other| prmd::parts_folder(other).is_some());
        if is_prmd_project {
            return true;
        }
        let holds_types = self.referenced.iter().any(|id| path_of(id) == path);
        !holds_types
    }

    /// Sorts the properties of `holder` into resources and plain fields. `holder` is `root`, or a
    /// property of it that may be a group of resources, which counts as its members.
    fn sort_properties(&self, root: SchemaId, holder: SchemaId, sorted: &mut RootProperties) {
        let Some(rules) = &self.schemas[holder].object else {
            return;
        };

        for (name, &id) in &rules.properties {
            let listed = self.as_listed_resource(name, id);
            if self.is_resource(root, id, listed.schema) {
                sorted.resources.push(listed);
                continue;
            }

            let count_before = sorted.resources.len();
            if holder == root && self.schemas[id].object.is_some() {
                self.sort_properties(root, id, sorted);
            }
            let group_members = &mut sorted.resources[count_before..];
            if group_members.is_empty() {
                sorted.field_count += 1;
            }
            for member in group_members {
                member.is_private |= listed.is_private;
            }
        }
    }

    /// Returns the schema that the property `name` stands for, and whether it is listed privately.
    fn as_listed_resource(&self, name: &str, id: SchemaId) -> ListedResource {
        let property = &self.schemas[id];
        let has_private_name =
            is_private_name(name) && property.marks.visibility != Visibility::Public;
        let mut is_private = is_marked_private(property) || has_private_name;
        let mut target = property.target();

        // Before draft 2019-09 a mark beside `$ref` needs an `allOf` around the `$ref`.
        let members = || {
            property
                .all_of()
                .iter()
                .map(|member| &self.schemas[*member])
        };
        if !property.has_structure()
            && let Some(wrapped) = members().find_map(Schema::target)
        {
            is_private |= members().any(is_marked_private);
            if is_private && target.is_none() {
                target = Some(wrapped);
            }
        }

        ListedResource {
            schema: target.unwrap_or(id),
            is_private,
        }
    }

    /// Whether the `target` that a `property` in `root` stands for is a resource.
    fn is_resource(&self, root: SchemaId, property: SchemaId, target: SchemaId) -> bool {
        let is_own_definition = target != property
            && self.schemas[target].parent == Some(root)
            && self.with_inline_resources.contains(&root);
        self.with_links.contains(&target) || self.roots.contains(&target) || is_own_definition
    }
}
