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

use super::api_url::{StatedUrl, states_a_url};
use super::links::LinkGroup;
use crate::load::{paths, prmd};
use crate::schema::{Schema, SchemaGraph, SchemaId, Schemas, Types, Visibility, is_private_name};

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

impl RootProperties {
    fn are_mostly_resources(&self) -> bool {
        self.resources.len() > self.field_count * RESOURCES_PER_FIELD
    }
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
    /// The absolute `self` link of each root that has one.
    stated_urls: FxHashMap<SchemaId, StatedUrl<'a>>,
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
            stated_urls: FxHashMap::default(),
        };

        for group in link_groups {
            survey.with_links.insert(group.owner);
            if group.links.iter().any(|link| !states_a_url(group, link)) {
                survey.with_endpoints.insert(group.owner);
            }
            if group.entry == Some(group.owner) {
                survey.with_inline_resources.insert(group.root);
            }
            if let Some(stated) = StatedUrl::of(group) {
                survey.stated_urls.insert(group.root, stated);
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

    /// Returns the API's URL as `root` states it, unless that is private or the URL of a resource.
    pub fn api_url(&self, root: SchemaId, indexes: &ApiIndexes) -> Option<&'a str> {
        let stated = self.stated_urls.get(&root)?;
        if indexes.contains_key(&root) || self.is_entry_point(root, stated) {
            stated.public_url
        } else {
            None
        }
    }

    /// Whether a `root` that is no index stands for the whole API all the same. It does if it
    /// describes no value. One that does must have the URL of an API, and hold all of the project
    /// or lead to other resources.
    fn is_entry_point(&self, root: SchemaId, stated: &StatedUrl) -> bool {
        if stated.describes_a_call {
            return false;
        }
        if !self.describes_a_value(root) {
            return true;
        }

        let mut properties = RootProperties::default();
        self.sort_properties(root, root, &mut properties);
        let holds_the_api = self.roots.len() == 1
            || self.with_inline_resources.contains(&root)
            || !properties.resources.is_empty();
        holds_the_api && stated.looks_like_that_of_an_api()
    }

    /// Whether `root` says more of a value than that it is an object.
    fn describes_a_value(&self, root: SchemaId) -> bool {
        let merged = SchemaGraph::new(self.schemas, None).merge(&[root]);
        !merged.types().has(Types::OBJECT)
            || merged.objects().any(|rules| !rules.properties.is_empty())
            || merged.any(|schema| schema.array.is_some() || schema.has_branches())
    }

    /// Returns the resources of a `root` that is no index only because it has links of its own.
    pub fn listed_beside_links(&self, root: SchemaId) -> Vec<ListedResource> {
        let mut properties = RootProperties::default();
        self.sort_properties(root, root, &mut properties);

        if properties.are_mostly_resources()
            && !self.referenced.contains(&root)
            && self.has_the_name_or_size_of_an_index(root, &properties)
        {
            properties.resources
        } else {
            Vec::new()
        }
    }

    /// Returns the root that speaks for the API: the best public index, or else a project's only
    /// root if that has a base URL.
    pub fn main_root(&self, roots: &[SchemaId], indexes: &ApiIndexes) -> Option<SchemaId> {
        let best_index = indexes
            .iter()
            .filter(|(root, _)| !is_marked_private(&self.schemas[**root]))
            .min_by_key(|(root, listed)| {
                let lacks_base_url = self.api_url(**root, indexes).is_none();
                (lacks_base_url, listed.is_empty())
            });

        match (best_index, roots) {
            (Some((index, _)), _) => Some(*index),
            (None, [only]) if self.api_url(*only, indexes).is_some() => Some(*only),
            (None, _) => None,
        }
    }

    /// Returns the base URL of the main root, or else that of the first public root that has one.
    pub fn base_url(
        &self,
        main_root: Option<SchemaId>,
        roots: &[SchemaId],
        indexes: &ApiIndexes,
    ) -> Option<&'a str> {
        main_root
            .iter()
            .chain(roots)
            .filter(|root| !is_marked_private(&self.schemas[**root]))
            .find_map(|root| self.api_url(*root, indexes))
    }

    /// Whether `root` states a base URL, or has resources written inside it.
    fn shows_signs_of_an_api(&self, root: SchemaId) -> bool {
        self.stated_urls.contains_key(&root) || self.with_inline_resources.contains(&root)
    }

    /// Whether a `root` that has no properties is an index all the same.
    fn is_index_without_a_list(&self, root: SchemaId) -> bool {
        if self.with_endpoints.contains(&root) {
            return false;
        }
        let is_a_resource = match self.stated_urls.get(&root) {
            Some(_) if self.with_inline_resources.contains(&root) => false,
            Some(stated) => stated.describes_a_call || self.describes_a_value(root),
            None => self.has_a_mixin_with_endpoints(root),
        };
        if is_a_resource && !self.is_prmd_meta(root) {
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

    /// Whether `root` refers to an untitled schema with endpoints, through `$ref` or `allOf`.
    fn has_a_mixin_with_endpoints(&self, root: SchemaId) -> bool {
        let merged = SchemaGraph::new(self.schemas, None).merge(&[root]);
        merged.parts.iter().any(|part| {
            part.schema.title.is_none()
                && self.with_endpoints.contains(&part.id)
                && self.referenced.contains(&part.id)
        })
    }

    /// Whether a `root` with resources among its properties is an index, and not a value that
    /// merely holds some resources.
    fn is_index_with_a_list(&self, root: SchemaId, properties: &RootProperties) -> bool {
        if !properties.are_mostly_resources() {
            return false;
        }
        // A resource can have nothing but other resources as its fields.
        let has_own_endpoint = self
            .stated_urls
            .get(&root)
            .is_some_and(|stated| stated.describes_a_call && !stated.looks_like_that_of_an_api());
        if has_own_endpoint && !self.has_the_name_or_size_of_an_index(root, properties) {
            return false;
        }
        if self.shows_signs_of_an_api(root) {
            return true;
        }
        if self.with_endpoints.contains(&root) || self.referenced.contains(&root) {
            return false;
        }

        // The links of a private resource are not read, so it may well have endpoints.
        let lists_endpoints = properties.resources.iter().any(|resource| {
            self.with_endpoints.contains(&resource.schema)
                || resource.is_private
                || is_marked_private(&self.schemas[resource.schema])
        });
        // A `base` on a schema without links can only be meant for what the schema lists.
        let has_base = self.schemas[root].place.node.text("base").is_some();
        lists_endpoints && (has_base || self.has_the_name_or_size_of_an_index(root, properties))
    }

    fn has_the_name_or_size_of_an_index(
        &self,
        root: SchemaId,
        properties: &RootProperties,
    ) -> bool {
        properties.resources.len() >= ENOUGH_RESOURCES
            || INDEX_NAMES.contains(&self.schemas[root].place.name)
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
            && self.with_inline_resources.contains(&root)
            && !self.is_scalar(target);
        self.with_links.contains(&target) || self.roots.contains(&target) || is_own_definition
    }

    /// Whether `id` allows neither an object nor an array. prmd puts each field of a resource under
    /// `definitions`, just as an index puts its resources there.
    fn is_scalar(&self, id: SchemaId) -> bool {
        let types = SchemaGraph::new(self.schemas, None).merge(&[id]).types();
        !types.has(Types::OBJECT) && !types.has(Types::ARRAY)
    }
}
