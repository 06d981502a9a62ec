//! Which top-level schemas describe a whole API, and which resources each of those lists.

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::resources::Site;
use super::{Schema, SchemaId, Schemas, Visibility, is_private_name};
use crate::load::{paths, prmd};

/// The roots that describe a whole API, each with the resources that it lists.
pub type Indexes = IndexMap<SchemaId, Vec<Member>>;

/// A resource in a root's list.
pub struct Member {
    pub schema: SchemaId,
    /// The entry, or the group that holds it, is marked.
    pub is_private: bool,
}

pub fn is_marked(schema: &Schema) -> bool {
    schema.marks.visibility == Visibility::Private
}

/// The facts by which a root is known to describe a whole API.
pub struct Survey<'s, 'a> {
    pub schemas: &'s Schemas<'a>,
    roots: FxHashSet<SchemaId>,
    /// Schemas with a `links` keyword.
    pub linked: FxHashSet<SchemaId>,
    with_endpoints: FxHashSet<SchemaId>,
    /// Schemas with resources under their `definitions` or `properties`.
    holders: FxHashSet<SchemaId>,
    referenced: FxHashSet<SchemaId>,
    pub base_urls: FxHashMap<SchemaId, &'a str>,
}

impl<'s, 'a> Survey<'s, 'a> {
    pub fn new(schemas: &'s Schemas<'a>, roots: &[SchemaId], sites: &[Site<'a>]) -> Self {
        Self {
            schemas,
            roots: roots.iter().copied().collect(),
            linked: sites.iter().map(|site| site.owner).collect(),
            with_endpoints: sites
                .iter()
                .filter(|site| !site.links.is_empty())
                .map(|site| site.owner)
                .collect(),
            holders: sites
                .iter()
                .filter(|site| site.entry == Some(site.owner))
                .map(|site| site.root)
                .collect(),
            referenced: schemas
                .ids()
                .filter_map(|id| schemas[id].target())
                .collect(),
            base_urls: sites
                .iter()
                .filter_map(|site| Some((site.root, site.base_url?)))
                .collect(),
        }
    }

    /// The root that speaks for the API, and where the API is.
    pub fn api(
        &self,
        roots: &[SchemaId],
        indexes: &Indexes,
    ) -> (Option<SchemaId>, Option<&'a str>) {
        let is_public = |root: &SchemaId| !is_marked(&self.schemas[*root]);
        let index = indexes
            .keys()
            .copied()
            .filter(is_public)
            .min_by_key(|root| (!self.base_urls.contains_key(root), indexes[root].is_empty()));
        let only_root = roots
            .iter()
            .copied()
            .find(|root| self.base_urls.contains_key(root))
            .filter(|_| roots.len() == 1);
        let api = index.or(only_root);
        (
            api,
            api.iter()
                .chain(roots)
                .copied()
                .filter(is_public)
                .find_map(|root| self.base_urls.get(&root).copied()),
        )
    }

    /// The resources that `root` lists, if it describes an API and is not a resource itself.
    pub fn members(&self, root: SchemaId) -> Option<Vec<Member>> {
        let (mut members, mut fields) = (Vec::new(), 0);
        self.gather(root, root, &mut members, &mut fields);
        let has_base = self.base_urls.contains_key(&root);
        let is_holder = self.holders.contains(&root);
        let is_index = if members.is_empty() {
            let schema = &self.schemas[root];
            // prmd's `meta` file starts out with an empty `properties`.
            let is_bare = schema.array.is_none()
                && !schema.has_branches()
                && schema
                    .object
                    .as_ref()
                    .is_none_or(|rules| rules.properties.is_empty());
            fields == 0
                && (!schema.has_structure() || (is_bare && !self.referenced.contains(&root)))
                && !self.with_endpoints.contains(&root)
                && (has_base || is_holder || self.is_meta(root))
        } else {
            let lists_endpoints = members.iter().any(|member| {
                self.with_endpoints.contains(&member.schema)
                    || member.is_private
                    || is_marked(&self.schemas[member.schema])
            });
            let stands_above =
                !self.with_endpoints.contains(&root) && !self.referenced.contains(&root);
            let is_named_index =
                ["index", "schema", "api", "root", "main"].contains(&self.schemas[root].place.name);
            fields * 4 < members.len()
                && (has_base
                    || is_holder
                    || (stands_above && lists_endpoints && (members.len() > 2 || is_named_index)))
        };
        is_index.then_some(members)
    }

    /// Whether `root` is prmd's `meta` file, and not a type that happens to have that name.
    fn is_meta(&self, root: SchemaId) -> bool {
        let path = self.schemas[root].place.path();
        let is_prmds = || {
            self.roots
                .iter()
                .any(|other| prmd::parts_folder(self.schemas[*other].place.path()).is_some())
        };
        let holds_types = || {
            self.referenced
                .iter()
                .any(|id| self.schemas[*id].place.path() == path)
        };
        paths::stem(path) == "meta"
            && !self.referenced.contains(&root)
            && (is_prmds() || !holds_types())
    }

    /// Sorts the properties of `holder` into resources and plain fields. A group of resources counts as its members.
    fn gather(
        &self,
        root: SchemaId,
        holder: SchemaId,
        members: &mut Vec<Member>,
        fields: &mut usize,
    ) {
        for (name, &id) in self.schemas[holder]
            .object
            .iter()
            .flat_map(|rules| &rules.properties)
        {
            let entry = &self.schemas[id];
            let is_private = is_marked(entry)
                || (is_private_name(name) && entry.marks.visibility != Visibility::Public);
            // Before draft 2019-09 a mark beside `$ref` needs an `allOf` around it.
            let wrapped = entry
                .all_of()
                .iter()
                .find_map(|member| self.schemas[*member].target())
                .filter(|_| !entry.has_structure());
            let is_private = is_private
                || entry
                    .all_of()
                    .iter()
                    .any(|member| is_marked(&self.schemas[*member]) && wrapped.is_some());
            let target = entry
                .target()
                .or(wrapped.filter(|_| is_private))
                .unwrap_or(id);
            let is_own_definition = target != id
                && self.schemas[target].parent == Some(root)
                && self.holders.contains(&root);
            if self.linked.contains(&target) || self.roots.contains(&target) || is_own_definition {
                members.push(Member {
                    schema: target,
                    is_private,
                });
            } else if holder == root && self.schemas[id].object.is_some() {
                let before = members.len();
                self.gather(root, id, members, fields);
                members[before..]
                    .iter_mut()
                    .for_each(|member| member.is_private |= is_private);
                *fields += usize::from(members.len() == before);
            } else {
                *fields += 1;
            }
        }
    }
}
