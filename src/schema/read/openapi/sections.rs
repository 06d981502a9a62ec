//! Makes a resource of each tag, and gives each operation to the resource of its first tag.

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::inventory::ListedOperation;
use super::path_groups::group_names;
use super::reader::{ApiObject, OpenApiReader};
use super::vocabulary::TAG_FIELDS;
use crate::diagnostic::Code;
use crate::schema::{GroupSpec, Resource, Schema, SchemaId};
use crate::util::identifiers::heading_of;
use crate::util::text::did_you_mean;

/// The section of the webhooks that have no tag.
const WEBHOOKS: &str = "webhooks";
/// The section of the operations that have no tag, and no name in their path.
const GENERAL: &str = "general";

/// The entries of `tags`, by their names.
pub(super) type DeclaredTags<'a> = IndexMap<&'a str, ApiObject<'a>>;

/// The resources of a document, by the names of their tags.
pub(super) type TagResources<'a> = IndexMap<&'a str, Resource<'a>>;

impl<'a> OpenApiReader<'_, 'a, '_> {
    pub fn declared_tags(&mut self) -> DeclaredTags<'a> {
        let mut tags = DeclaredTags::new();
        for written in self.list(ApiObject::in_place(self.root), "tags") {
            let Some(tag) = self.object("tags", written) else {
                continue;
            };
            self.check_fields(tag, TAG_FIELDS);

            match self.text(tag, "name") {
                // A private repetition replaces the first entry, so that its mark is never lost.
                Some(name) if !tags.contains_key(name) || self.is_private(tag) => {
                    tags.insert(name, tag);
                }
                Some(name) => {
                    let message = format!("the tag `{name}` is listed twice");
                    let hint = "the first entry counts: remove this one";
                    self.warn_at(Code::DuplicateKey, written.location(), message, hint);
                }
                None => {
                    let message = "this tag has no `name`, and is left out";
                    let hint = "add the name by which operations refer to it";
                    self.warn_at(Code::InvalidKeyword, written.location(), message, hint);
                }
            }
        }
        tags
    }

    /// Returns the names of the tags that have a private mark, or are below a tag or in a group
    /// that has one.
    pub fn find_private_tags(&mut self, tags: &DeclaredTags<'a>) -> FxHashSet<&'a str> {
        let mut children: FxHashMap<&str, Vec<&str>> = FxHashMap::default();
        let mut pending = Vec::new();
        for (&name, &tag) in tags {
            if let Some(parent) = self.text(tag, "parent") {
                children.entry(parent).or_default().push(name);
            }
            if self.is_private(tag) {
                pending.push(name);
            }
        }

        for written in self.list(ApiObject::in_place(self.root), "x-tagGroups") {
            if let Some(group) = self.object("x-tagGroups", written)
                && self.is_private(group)
            {
                pending.extend(self.texts(group, "tags"));
            }
        }

        let mut private = FxHashSet::default();
        while let Some(name) = pending.pop() {
            private.insert(name);
            pending.extend(children.remove(name).unwrap_or_default());
        }
        private
    }

    /// Reads the `operations` into resources, in the order of `tags` and then of their first use.
    pub fn resources(
        &mut self,
        tags: &DeclaredTags<'a>,
        operations: &[ListedOperation<'a>],
    ) -> TagResources<'a> {
        let mut resources = TagResources::new();
        for (&name, &tag) in tags {
            resources.insert(name, self.tag_resource(name, Some(tag)));
        }

        let (public, private): (Vec<_>, Vec<_>) =
            operations.iter().partition(|listed| !listed.is_private);
        for (listed, name) in public
            .iter()
            .zip(section_names(&public, tags, &self.private_tags))
        {
            if !resources.contains_key(name) {
                resources.insert(name, self.tag_resource(name, None));
            }
            let resource = &mut resources[name];
            resource.links.extend(self.links(listed, resource.schema));
        }
        for listed in &private {
            self.skip_private(listed);
        }

        // A private tag stays in the list for now, so that the configuration may still name it.
        let used_in_public = used_tags(&public);
        let used_in_private = used_tags(&private);
        for (name, resource) in &mut resources {
            let is_only_private = used_in_private.contains(name) && !used_in_public.contains(name);
            resource.is_private =
                resource.links.is_empty() && (self.private_tags.contains(name) || is_only_private);
        }

        // A tag with no operation is still a page of text, if it has a description.
        let all = &self.schemas.all;
        resources.retain(|_, resource| {
            let has_text = all[resource.schema.index()].description.is_some();
            has_text || resource.is_private || !resource.links.is_empty()
        });
        resources
    }

    /// Returns an empty resource for the tag `name`, which need not be declared.
    fn tag_resource(&mut self, name: &'a str, declared: Option<ApiObject<'a>>) -> Resource<'a> {
        let mut schema = match declared {
            Some(tag) => {
                let mut schema = Schema::blank(tag.named(name).target);
                schema.title = self
                    .text(tag, "x-displayName")
                    .or(self.text(tag, "summary"));
                schema.description = self.text(tag, "description");
                schema
            }
            None => {
                let nowhere = self.root.emptied();
                Schema::blank(nowhere.named(name, nowhere.node))
            }
        };
        schema.parent = Some(self.info);

        let title = match schema.title {
            Some(title) => title.trim().to_owned(),
            None => heading_of(name),
        };
        Resource {
            title,
            is_index: true,
            ..Resource::new(self.add_synthetic(schema), self.info)
        }
    }

    /// Reads `x-tagGroups`, or else the groups that the `parent` of each tag makes.
    pub fn groups(
        &mut self,
        tags: &DeclaredTags<'a>,
        resources: &TagResources<'a>,
    ) -> Vec<GroupSpec<'a>> {
        let mut groups = Vec::new();
        for written in self.list(ApiObject::in_place(self.root), "x-tagGroups") {
            groups.extend(
                self.object("x-tagGroups", written)
                    .and_then(|group| self.listed_group(group, tags, resources)),
            );
        }

        if groups.is_empty() {
            self.groups_by_parent(tags, resources)
        } else {
            groups
        }
    }

    fn listed_group(
        &mut self,
        group: ApiObject<'a>,
        tags: &DeclaredTags<'a>,
        resources: &TagResources<'a>,
    ) -> Option<GroupSpec<'a>> {
        if self.is_private(group) {
            return None;
        }
        let title = self.text(group, "name")?;

        let mut members = Vec::new();
        for name in self.texts(group, "tags") {
            if let Some(resource) = resources.get(name) {
                members.push(resource.schema);
            } else if !tags.contains_key(name) {
                let message = format!("the group `{title}` lists `{name}`, which has no section");
                let hint = did_you_mean(name, resources.keys().copied())
                    .unwrap_or_else(|| "a tag has one if an operation lists it first".to_owned());
                let location = group.target.location_of("tags");
                self.note_at(Code::UnlistedSection, location, message, hint);
            }
        }
        Some(GroupSpec {
            title,
            resources: members,
        })
    }

    /// Makes a group of each tag that is the `parent` of others.
    fn groups_by_parent(
        &mut self,
        tags: &DeclaredTags<'a>,
        resources: &TagResources<'a>,
    ) -> Vec<GroupSpec<'a>> {
        let mut by_parent: IndexMap<&str, Vec<SchemaId>> = IndexMap::new();
        for (name, &tag) in tags {
            if let Some(parent) = self.text(tag, "parent")
                && let Some(resource) = resources.get(name)
            {
                by_parent.entry(parent).or_default().push(resource.schema);
            }
        }

        let mut groups = Vec::new();
        for (name, mut members) in by_parent {
            if let Some(parent) = resources.get(name) {
                members.insert(0, parent.schema);
            }
            let summary = tags.get(name).and_then(|&tag| self.text(tag, "summary"));
            groups.push(GroupSpec {
                title: summary.unwrap_or(name),
                resources: members,
            });
        }
        groups
    }
}

/// Returns the name of the section of each of `operations`.
fn section_names<'a>(
    operations: &[&ListedOperation<'a>],
    declared: &DeclaredTags<'a>,
    private_tags: &FxHashSet<&str>,
) -> Vec<&'a str> {
    // A name from a path ignores letter case: an untagged `/pets` goes into the section `Pets`.
    let first_tags = operations.iter().filter_map(|listed| listed.tags.first());
    let mut spellings = FxHashMap::default();
    for &name in declared.keys().chain(first_tags) {
        if !private_tags.contains(name) {
            spellings.entry(name.to_lowercase()).or_insert(name);
        }
    }

    let calls = operations.iter().filter(|listed| !listed.is_webhook);
    let paths: Vec<_> = calls.map(|listed| listed.path.key).collect();
    let groups: FxHashMap<_, _> = paths.iter().copied().zip(group_names(&paths)).collect();

    let mut names = Vec::new();
    for listed in operations {
        if let Some(&tag) = listed.tags.iter().find(|tag| !tag.trim().is_empty()) {
            names.push(tag);
            continue;
        }
        let name = match groups.get(listed.path.key) {
            _ if listed.is_webhook => WEBHOOKS,
            Some(&name) if !name.is_empty() && !private_tags.contains(name) => name,
            _ => GENERAL,
        };
        names.push(*spellings.entry(name.to_lowercase()).or_insert(name));
    }
    names
}

fn used_tags<'a>(operations: &[&ListedOperation<'a>]) -> FxHashSet<&'a str> {
    operations
        .iter()
        .flat_map(|listed| &listed.tags)
        .copied()
        .collect()
}
