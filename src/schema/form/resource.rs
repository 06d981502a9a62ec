//! A schema that gets a section of the site.

use indexmap::IndexMap;

use crate::schema::{Link, ResponseSpec, SchemaId, Schemas};
use crate::util::text::slug;

/// The resources by their schema, while they are being found.
pub(in crate::schema) type ResourceMap<'a> = IndexMap<SchemaId, Resource<'a>>;

/// A schema that gets a section, with the links that become the section's endpoints.
#[derive(Debug)]
pub struct Resource<'a> {
    pub schema: SchemaId,
    /// The top-level schema that the resource is written in.
    pub root: SchemaId,
    pub title: String,
    /// The URL of the root that lists the resource, where that is not the API's main root.
    pub server: Option<&'a str>,
    /// The resource is private by where it is written, or by how a root lists it.
    pub is_private: bool,
    pub links: Vec<Link<'a>>,
    /// The responses that each of the links may give.
    pub responses: Vec<ResponseSpec<'a>>,
    /// The schema describes no value. Either its properties are the API's other resources, or it
    /// only gives a title and a description to a group of links, as a tag does.
    pub is_index: bool,
}

impl Resource<'_> {
    /// Returns a public resource that has no title or links yet.
    pub(in crate::schema) fn new(schema: SchemaId, root: SchemaId) -> Self {
        Self {
            schema,
            root,
            title: String::new(),
            server: None,
            is_private: false,
            links: Vec::new(),
            responses: Vec::new(),
            is_index: false,
        }
    }

    /// Returns the names by which the configuration may refer to the resource, strongest first:
    /// its id, its file, the slug of its title, and its key.
    pub fn names(&self, schemas: &Schemas) -> [Option<String>; 4] {
        let schema = &schemas[self.schema];
        let id = schema.place.id().map(|id| {
            id.trim_end_matches('#')
                .trim_start_matches("./")
                .trim_start_matches('/')
        });
        let file = match schema.parent {
            None => Some(schema.place.file()),
            Some(_) => None,
        };
        let slug = slug(&self.title);

        let names = [id, file, Some(&slug), Some(schema.place.name)];
        names.map(|name| name.filter(|name| !name.is_empty()).map(str::to_owned))
    }
}
