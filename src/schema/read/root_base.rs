//! Applies the `base` of a root to the resources that it lists from other files.
//!
//! ```text
//! api.json     {"base": "https://shop.example/v2/", "properties": {"pen": {"$ref": "pen.json"}}}
//! pen.json     {"links": [{"href": "pens"}]}
//!
//! the link's URL is https://shop.example/v2/pens
//! ```
//!
//! A link that is written inside the root has that `base` from the first pass.

use rustc_hash::FxHashSet;

use super::roots::{ApiIndexes, ListedResource, RootSurvey, is_marked_private};
use crate::schema::form::resource::ResourceMap;
use crate::schema::href::HrefTemplate;
use crate::schema::{Resource, SchemaId, Schemas};
use crate::util::uri::is_http;

/// Gives each listed resource the `base` of the first public root that lists it and has one.
pub struct RootBases<'r, 'a> {
    pub schemas: &'r Schemas<'a>,
    pub survey: &'r RootSurvey<'r, 'a>,
    pub indexes: &'r ApiIndexes,
    pub main_root: Option<SchemaId>,
    /// The configuration says where the API is, which overrides what the main root says.
    pub is_url_configured: bool,
}

impl RootBases<'_, '_> {
    pub fn apply(&self, roots: &[SchemaId], resources: &mut ResourceMap) {
        let mut done = FxHashSet::default();
        for &root in self.main_root.iter().chain(roots) {
            let Some(base) = self.base_of(root) else {
                continue;
            };

            for id in self.listed_by(root) {
                if let Some(resource) = resources.get_mut(&id)
                    && done.insert(id)
                {
                    self.add_base(resource, root, &base);
                }
            }
        }
    }

    fn base_of(&self, root: SchemaId) -> Option<HrefTemplate> {
        let schema = &self.schemas[root];
        let text = schema.place.node.text("base")?;

        let is_main = self.main_root.is_none_or(|main| main == root);
        let is_fixed_url = is_http(text) && !text.contains('{');
        let is_overridden = self.is_url_configured && is_main && is_fixed_url;
        if is_overridden || is_marked_private(schema) {
            return None;
        }
        Some(HrefTemplate::parse(text))
    }

    fn listed_by(&self, root: SchemaId) -> Vec<SchemaId> {
        let schemas_of =
            |listed: &[ListedResource]| listed.iter().map(|resource| resource.schema).collect();
        match self.indexes.get(&root) {
            Some(listed) => schemas_of(listed),
            None => schemas_of(&self.survey.listed_beside_links(root)),
        }
    }

    fn add_base(&self, resource: &mut Resource, root: SchemaId, base: &HrefTemplate) {
        let is_in_root = |id| self.schemas.ancestry(id).any(|outer| outer == root);
        if resource.root == root || is_in_root(resource.schema) {
            return;
        }

        let has_variables = base.variables().next().is_some();
        for link in &mut resource.links {
            if is_in_root(link.owner) {
                continue;
            }
            link.bases.insert(0, base.clone());
            // The root describes the variables of its own `base`.
            if has_variables {
                link.context.insert(0, root);
            }
        }
    }
}
