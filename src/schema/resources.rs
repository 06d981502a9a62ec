//! Which schemas are resources, and whose each link is.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxHashMap, FxHashSet};

use super::roots::{Indexes, Survey, is_marked};
use super::{Link, Reference, ResponseSpec, Schema, SchemaGraph, SchemaId, Schemas, Types};
use crate::util::text::{slug, title_of};

/// A schema that gets a section.
#[derive(Debug)]
pub struct Resource<'a> {
    pub schema: SchemaId,
    /// The top-level schema that it is written in.
    pub root: SchemaId,
    pub title: String,
    /// The URL of the root that lists it, where that is not the API's main root.
    pub server: Option<&'a str>,
    /// It is private by where it is written, or by how a root lists it.
    pub is_private: bool,
    pub links: Vec<Link<'a>>,
    /// Responses that each of its links may give.
    pub responses: Vec<ResponseSpec<'a>>,
    /// Its properties are the API's other resources, and not fields.
    pub is_index: bool,
}

/// A `links` keyword, read.
pub struct Site<'a> {
    pub owner: SchemaId,
    pub root: SchemaId,
    pub entry: Option<SchemaId>,
    pub hidden: bool,
    pub base_url: Option<&'a str>,
    pub links: Vec<Link<'a>>,
    pub responses: Vec<ResponseSpec<'a>>,
}

impl Resource<'_> {
    /// What the configuration may call it, strongest first.
    pub fn names(&self, schemas: &Schemas) -> [Option<String>; 4] {
        let schema = &schemas[self.schema];
        let id = schema.place.id().map(|id| {
            id.trim_end_matches('#')
                .trim_start_matches("./")
                .trim_start_matches('/')
        });
        let file = schema.parent.is_none().then(|| schema.place.file());
        [id, file, Some(&slug(&self.title)), Some(schema.place.name)]
            .map(|name| name.filter(|name| !name.is_empty()).map(str::to_owned))
    }
}

/// The first `listed` of `roots` are the project's own files; references loaded the others.
pub fn find<'a>(
    schemas: &mut Schemas<'a>,
    roots: &[SchemaId],
    listed: usize,
    sites: Vec<Site<'a>>,
) {
    let survey = Survey::new(schemas, roots, &sites);
    let indexes: Indexes = roots
        .iter()
        .filter_map(|root| Some((*root, survey.members(*root)?)))
        .collect();
    let (api, base_url) = survey.api(roots, &indexes);
    let members: IndexSet<_> = indexes
        .values()
        .flatten()
        .map(|member| member.schema)
        .collect();

    let mut found = survey.resources(&roots[..listed], &indexes, &members, sites);
    for id in privately_listed(schemas, &indexes) {
        found
            .entry(id)
            .or_insert_with(|| Resource::new(id, id, false))
            .is_private = true;
    }
    survey.assign_servers(&mut found, &indexes, api);
    let files: FxHashMap<_, _> = roots
        .iter()
        .enumerate()
        .map(|(at, id)| (schemas[*id].place.path(), at))
        .collect();
    found.sort_by_cached_key(|id, _| {
        let place = &schemas[*id].place;
        (
            members.get_index_of(id).unwrap_or(usize::MAX),
            files.get(place.path()).copied(),
            place.node.span.start,
        )
    });

    (schemas.api, schemas.base_url) = (api, base_url);
    found
        .values_mut()
        .for_each(|resource| resource.title = resource_title(schemas, &schemas[resource.schema]));
    bind_markers(schemas, &found);
    schemas.copies = copies(schemas, &found);
    schemas.resources = found.into_values().collect();
}

impl Resource<'_> {
    fn new(schema: SchemaId, root: SchemaId, is_index: bool) -> Self {
        Self {
            schema,
            root,
            title: String::new(),
            server: None,
            is_private: false,
            links: vec![],
            responses: vec![],
            is_index,
        }
    }
}

/// The resources that a root lists with a mark, and those that only private roots list.
fn privately_listed(schemas: &Schemas, indexes: &Indexes) -> Vec<SchemaId> {
    let of_roots = |private: bool| {
        indexes
            .iter()
            .filter(move |(root, _)| is_marked(&schemas[**root]) == private)
            .flat_map(|(_, members)| members)
    };
    let public: FxHashSet<_> = of_roots(false).map(|member| member.schema).collect();
    let unlisted = of_roots(true).filter(|member| !public.contains(&member.schema));
    of_roots(false)
        .filter(|member| member.is_private)
        .chain(unlisted)
        .map(|member| member.schema)
        .collect()
}

/// The title of a resource as written, less prmd's `API name - ` prefix; else its name.
fn resource_title(schemas: &Schemas, schema: &Schema) -> String {
    let Some(title) = schema.title.map(str::trim) else {
        return title_of(schema.place.name);
    };
    let is_prmd = schema.place.id().is_some_and(|id| id.contains("schemata/"))
        || schema.place.node.get("strictProperties").is_some();
    let is_api_name = |prefix: &str| {
        prefix.split(' ').any(|word| word == "API")
            || schemas
                .api
                .is_some_and(|api| schemas[api].title == Some(prefix))
    };
    let own = title
        .split_once(" - ")
        .filter(|(prefix, _)| is_prmd || is_api_name(prefix));
    own.map_or(title, |(_, own)| own.trim()).to_owned()
}

fn copies(
    schemas: &Schemas,
    resources: &IndexMap<SchemaId, Resource>,
) -> FxHashMap<SchemaId, SchemaId> {
    let with_resource = schemas.ids().filter_map(|id| {
        Some((
            id,
            schemas[id]
                .parent
                .filter(|parent| resources.contains_key(parent))?,
        ))
    });
    with_resource
        .filter(|(id, resource)| is_copy(&schemas[*id], &schemas[*resource]))
        .collect()
}

/// Whether `schema` describes just what `resource` does. The older tools overflow their stack on a reference
/// to a schema with links, so their users refer to a copy without them.
fn is_copy(schema: &Schema, resource: &Schema) -> bool {
    let (Some(own), Some(original)) = (&schema.object, &resource.object) else {
        return false;
    };
    let is_same = |key: &&str| match (schema.place.node.get(key), resource.place.node.get(key)) {
        (Some(a), Some(b)) => a.is_same(b),
        (a, b) => a.is_none() && b.is_none(),
    };
    let borrows_the_map = own.properties.iter().eq(&original.properties) && own.required.is_empty();
    !own.properties.is_empty()
        && !own.is_entangled()
        && schema.scalar.is_none()
        && [schema, resource]
            .iter()
            .all(|one| one.logic.is_none() && one.reference.is_none())
        && [
            "patternProperties",
            "additionalProperties",
            "example",
            "examples",
            "default",
        ]
        .iter()
        .all(is_same)
        && (borrows_the_map || ["properties", "required"].iter().all(is_same))
}

fn describes_an_object(schemas: &Schemas, id: SchemaId) -> bool {
    let merged = SchemaGraph::new(schemas, None).merge(&[id]);
    let is_object = |id| {
        SchemaGraph::new(schemas, None)
            .merge(&[id])
            .objects()
            .next()
            .is_some()
    };
    let only_definitions = ["definitions", "$defs"]
        .iter()
        .any(|key| schemas[id].place.node.get(key).is_some());
    merged.types().has(Types::OBJECT)
        && (merged
            .objects()
            .any(|rules| !rules.properties.is_empty() || !only_definitions)
            || merged
                .logics()
                .flat_map(|logic| logic.branches())
                .any(is_object)
            || (merged.types() == Types::OBJECT && !only_definitions))
}

/// A marker that is written inside a resource with links always means that resource.
fn bind_markers(schemas: &mut Schemas, resources: &IndexMap<SchemaId, Resource>) {
    let is_bound = |id: &SchemaId| {
        resources
            .get(id)
            .is_some_and(|resource| !resource.links.is_empty())
    };
    for id in schemas.ids() {
        if schemas[id].reference == Some(Reference::Resource) {
            let around = schemas.ancestry(id).skip(1).find(is_bound);
            if let Some(resource) = around {
                schemas.all[id.index()].reference = Some(Reference::To(resource));
            }
        }
    }
}

impl<'a> Survey<'_, 'a> {
    /// Each root but the main one, `api`, serves its own resources.
    fn assign_servers(
        &self,
        found: &mut IndexMap<SchemaId, Resource<'a>>,
        indexes: &Indexes,
        api: Option<SchemaId>,
    ) {
        for (root, url) in indexes
            .keys()
            .filter(|root| Some(**root) != api)
            .filter_map(|root| Some((root, self.base_urls.get(root)?)))
        {
            let of_the_main_root = |id: &SchemaId| {
                api.and_then(|api| indexes.get(&api))
                    .is_some_and(|main| main.iter().any(|member| member.schema == *id))
            };
            let listed: FxHashSet<_> = indexes[root]
                .iter()
                .map(|member| member.schema)
                .filter(|id| !of_the_main_root(id))
                .collect();
            let own = found
                .values_mut()
                .filter(|resource| resource.root == *root || listed.contains(&resource.schema));
            own.for_each(|resource| resource.server = resource.server.or(Some(*url)));
        }
    }

    /// The schemas with links, and then the objects that are `listed` as files or as `members` of a root.
    fn resources(
        &self,
        listed: &[SchemaId],
        indexes: &Indexes,
        members: &IndexSet<SchemaId>,
        sites: Vec<Site<'a>>,
    ) -> IndexMap<SchemaId, Resource<'a>> {
        let mut found: IndexMap<SchemaId, Resource> = IndexMap::new();
        for site in sites {
            let entry = site
                .entry
                .filter(|entry| self.linked.contains(entry) || members.contains(entry));
            let schema = entry.unwrap_or(site.root);
            let is_its_own = site.owner == schema;
            let makes_a_resource = if site.hidden {
                is_its_own
            } else {
                !site.links.is_empty() || entry.is_some()
            };
            if makes_a_resource {
                let resource = found.entry(schema).or_insert_with(|| {
                    Resource::new(schema, site.root, indexes.contains_key(&schema))
                });
                resource.is_private |= site.hidden;
                resource.links.extend(site.links);
                resource
                    .responses
                    .extend(site.responses.into_iter().filter(|_| is_its_own));
            }
        }
        for id in listed.iter().chain(members).copied() {
            if !indexes.contains_key(&id) && describes_an_object(self.schemas, id) {
                found
                    .entry(id)
                    .or_insert_with(|| Resource::new(id, id, false));
            }
        }
        found
    }
}
