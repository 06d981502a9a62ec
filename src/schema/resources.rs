//! Which schemas are resources, which one describes the API, and whose each link is.

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Link, Reference, ResponseSpec, SchemaGraph, SchemaId, Schemas, Types};

/// A schema that gets a section.
#[derive(Debug)]
pub struct Resource<'a> {
    pub schema: SchemaId,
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

/// The first `listed` of `roots` are the project's own files; references loaded the others.
pub fn find<'a>(schemas: &mut Schemas<'a>, roots: &[SchemaId], listed: usize, sites: Vec<Site<'a>>) {
    let survey = Survey::new(schemas, roots, &sites);
    let indexes: IndexMap<_, _> = roots.iter().filter_map(|root| Some((*root, survey.members(*root)?))).collect();
    let members: indexmap::IndexSet<_> = indexes.values().flatten().copied().collect();
    let api =
        indexes.keys().copied().min_by_key(|root| (!survey.base_urls.contains_key(root), indexes[root].is_empty()));
    let api =
        api.or(roots.iter().copied().find(|root| survey.base_urls.contains_key(root)).filter(|_| roots.len() == 1));
    let base_url = api.iter().chain(roots).find_map(|root| survey.base_urls.get(root).copied());

    let mut found: IndexMap<SchemaId, Resource> = IndexMap::new();
    let resource =
        |schema| Resource { schema, links: vec![], responses: vec![], is_index: indexes.contains_key(&schema) };
    for site in sites.into_iter().filter(|site| !site.hidden) {
        let entry = site.entry.filter(|entry| survey.linked.contains(entry) || members.contains(entry));
        let schema = entry.unwrap_or(site.root);
        if !site.links.is_empty() || entry.is_some() {
            let resource = found.entry(schema).or_insert_with(|| resource(schema));
            resource.links.extend(site.links);
            resource.responses.extend(site.responses.into_iter().filter(|_| site.owner == schema));
        }
    }
    for id in roots[..listed].iter().chain(&members).copied() {
        if !indexes.contains_key(&id) && describes_an_object(schemas, id) {
            found.entry(id).or_insert_with(|| resource(id));
        }
    }
    found.retain(|id, _| !SchemaGraph::new(schemas, None).merge(&[*id]).is_private());

    let files: FxHashMap<_, _> =
        roots.iter().enumerate().map(|(at, id)| (&schemas[*id].place.document.path, at)).collect();
    found.sort_by_cached_key(|id, _| {
        let place = &schemas[*id].place;
        (
            members.get_index_of(id).unwrap_or(usize::MAX),
            files.get(&place.document.path).copied(),
            place.node.span.start,
        )
    });
    bind_markers(schemas, &found);
    (schemas.resources, schemas.api, schemas.base_url) = (found.into_values().collect(), api, base_url);
}

fn describes_an_object(schemas: &Schemas, id: SchemaId) -> bool {
    let merged = SchemaGraph::new(schemas, None).merge(&[id]);
    let is_object = |id| SchemaGraph::new(schemas, None).merge(&[id]).objects().next().is_some();
    let only_definitions = ["definitions", "$defs"].iter().any(|key| schemas[id].place.node.get(key).is_some());
    merged.types().has(Types::OBJECT)
        && (merged.objects().any(|rules| !rules.properties.is_empty() || !only_definitions)
            || merged.logics().flat_map(|logic| logic.branches()).any(is_object)
            || (merged.types() == Types::OBJECT && !only_definitions))
}

/// A marker that is written inside a resource with links always means that resource.
fn bind_markers(schemas: &mut Schemas, resources: &IndexMap<SchemaId, Resource>) {
    let is_bound = |id: &SchemaId| resources.get(id).is_some_and(|resource| !resource.links.is_empty());
    for id in schemas.ids() {
        if schemas[id].reference == Some(Reference::Resource) {
            let around = std::iter::successors(schemas[id].parent, |id| schemas[*id].parent);
            if let Some(resource) = around.take(crate::limits::NESTING).find(is_bound) {
                schemas.all[id.index()].reference = Some(Reference::To(resource));
            }
        }
    }
}

/// The facts by which a root is known to describe a whole API.
struct Survey<'s, 'a> {
    schemas: &'s Schemas<'a>,
    roots: FxHashSet<SchemaId>,
    /// Schemas with a `links` keyword.
    linked: FxHashSet<SchemaId>,
    with_endpoints: FxHashSet<SchemaId>,
    /// SchemaIds with resources under their `definitions` or `properties`.
    holders: FxHashSet<SchemaId>,
    referenced: FxHashSet<SchemaId>,
    base_urls: FxHashMap<SchemaId, &'a str>,
}

impl<'s, 'a> Survey<'s, 'a> {
    fn new(schemas: &'s Schemas<'a>, roots: &[SchemaId], sites: &[Site<'a>]) -> Self {
        Self {
            schemas,
            roots: roots.iter().copied().collect(),
            linked: sites.iter().map(|site| site.owner).collect(),
            with_endpoints: sites.iter().filter(|site| !site.links.is_empty()).map(|site| site.owner).collect(),
            holders: sites.iter().filter(|site| site.entry == Some(site.owner)).map(|site| site.root).collect(),
            referenced: schemas.ids().filter_map(|id| schemas[id].target()).collect(),
            base_urls: sites.iter().filter_map(|site| Some((site.root, site.base_url?))).collect(),
        }
    }

    /// The resources that `root` lists, if it describes an API and is not a resource itself.
    fn members(&self, root: SchemaId) -> Option<Vec<SchemaId>> {
        let (mut members, mut fields) = (Vec::new(), 0);
        self.gather(root, root, &mut members, &mut fields);
        let has_base = self.base_urls.contains_key(&root);
        let is_holder = self.holders.contains(&root);
        let is_index = if members.is_empty() {
            let is_meta = crate::load::paths::stem(&self.schemas[root].place.document.path) == "meta";
            fields == 0
                && !self.schemas[root].has_structure()
                && !self.with_endpoints.contains(&root)
                && (has_base || is_holder || is_meta)
        } else {
            let lists_endpoints = members.iter().any(|member| self.with_endpoints.contains(member));
            let stands_above = !self.with_endpoints.contains(&root) && !self.referenced.contains(&root);
            let is_named_index = ["index", "schema", "api", "root", "main"].contains(&self.schemas[root].place.name);
            fields * 4 < members.len()
                && (has_base || is_holder || (stands_above && lists_endpoints && (members.len() > 2 || is_named_index)))
        };
        is_index.then_some(members)
    }

    /// Sorts the properties of `holder` into resources and plain fields. A group of resources counts as its members.
    fn gather(&self, root: SchemaId, holder: SchemaId, members: &mut Vec<SchemaId>, fields: &mut usize) {
        for id in self.schemas[holder].object.iter().flat_map(|rules| rules.properties.values().copied()) {
            let target = self.schemas[id].target().unwrap_or(id);
            let is_own_definition =
                target != id && self.schemas[target].parent == Some(root) && self.holders.contains(&root);
            if self.linked.contains(&target) || self.roots.contains(&target) || is_own_definition {
                members.push(target);
            } else if holder == root && self.schemas[id].object.is_some() {
                let before = members.len();
                self.gather(root, id, members, fields);
                *fields += usize::from(members.len() == before);
            } else {
                *fields += 1;
            }
        }
    }
}
