//! Prepares examples for their readers: as text, and without the fields that only travel in the
//! other direction.

use std::cell::RefCell;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use serde_json::Value;

use super::body_example::BodyExample;
use super::catalog::SectionEntry;
use super::project::ProjectContext;
use crate::example::{Audience, AudienceFilter, ExampleSearch, is_deprecated};
use crate::load::Node;
use crate::schema::{SchemaGraph, SchemaId, SchemaIds, Types};

/// Finds and caches the examples of one section.
pub struct SectionExamples<'a> {
    project: &'a ProjectContext<'a>,
    graph: SchemaGraph<'a>,
    entry: Option<&'a SectionEntry<'a>>,
    pub search: ExampleSearch<'a>,
    /// The results of [`Self::of_body`].
    bodies: RefCell<FxHashMap<(SchemaIds, Audience), Option<BodyExample>>>,
}

impl<'a> SectionExamples<'a> {
    pub fn new(
        project: &'a ProjectContext<'a>,
        graph: SchemaGraph<'a>,
        entry: Option<&'a SectionEntry<'a>>,
    ) -> Self {
        Self {
            project,
            graph,
            entry,
            search: ExampleSearch::new(graph, &project.searches),
            bodies: RefCell::default(),
        }
    }

    /// Returns `value` without the fields that `audience` does not get.
    pub fn for_audience(
        &self,
        mut value: Arc<Value>,
        schemas: &[SchemaId],
        audience: Audience,
    ) -> Arc<Value> {
        let filter = AudienceFilter { graph: self.graph };
        if filter.is_needed(audience) && (value.is_object() || value.is_array()) {
            filter.apply(Arc::make_mut(&mut value), schemas, audience);
        }
        value
    }

    /// Whether [`Self::for_audience`] could remove anything for `audience`.
    pub fn may_hide_fields_from(&self, audience: Audience) -> bool {
        AudienceFilter { graph: self.graph }.is_needed(audience)
    }

    /// Pairs `value` with its text.
    pub fn with_text(&self, value: Arc<Value>) -> BodyExample {
        BodyExample {
            text: self.project.hooks.example_text(&value).into(),
            value,
        }
    }

    /// Returns the body that the author wrote at `node`, with all its fields.
    pub fn as_written(&self, node: &Node) -> BodyExample {
        let convert = || self.with_text(Arc::new(self.graph.all.value(node)));
        self.project.authored_bodies.get_or_convert(node, convert)
    }

    /// Returns the example of an array that holds only `item`.
    pub fn array_of(&self, item: &BodyExample) -> BodyExample {
        self.with_text(Arc::new(Value::Array(vec![(*item.value).clone()])))
    }

    /// Returns what a client sends for `schemas`.
    pub fn of_request(&self, schemas: &[SchemaId]) -> Option<Arc<Value>> {
        let also_required = self.deprecated_but_required(schemas);
        let value = self.search.for_request(schemas, also_required)?;
        Some(self.for_audience(value, schemas, Audience::Request))
    }

    /// Returns the body of a request. A webhook's has the audience of a response.
    pub fn of_request_body(&self, schemas: &[SchemaId], audience: Audience) -> Option<Arc<Value>> {
        match audience {
            Audience::Request => self.of_request(schemas),
            _ => self.of_body(schemas, audience).map(|example| example.value),
        }
    }

    /// Returns the body of a response whose `status` is 400 or more.
    pub fn of_error(&self, schemas: &[SchemaId], status: u16) -> Option<BodyExample> {
        let value = self.search.for_error(schemas, status)?;
        Some(self.with_text(self.for_audience(value, schemas, Audience::Response)))
    }

    /// Returns the example of a whole body. That of a resource is made only once, however many
    /// bodies are the resource or an array of it.
    pub fn of_body(&self, schemas: &[SchemaId], audience: Audience) -> Option<BodyExample> {
        let catalog = self.project.catalog;
        let canonical: SchemaIds = schemas
            .iter()
            .map(|id| catalog.original(self.graph.first_with_content(*id)))
            .collect();
        let key = (canonical, audience);
        if let Some(cached) = self.bodies.borrow().get(&key) {
            return cached.clone();
        }

        let example = self.make_body(&key.0, audience);
        self.bodies.borrow_mut().insert(key, example.clone());
        example
    }

    /// Makes the example that [`Self::of_body`] caches. This recurses at most once, because a
    /// listed resource is never an array.
    fn make_body(&self, schemas: &[SchemaId], audience: Audience) -> Option<BodyExample> {
        if let Some(resource) = self.listed_resource(schemas)
            && let Some(item) = self.of_body(&[resource], audience)
        {
            return Some(self.array_of(&item));
        }
        let value = self.search.full(schemas, "")?;
        Some(self.with_text(self.for_audience(value, schemas, audience)))
    }

    /// Returns the schema of the items, if `schemas` say no more than "an array of this resource".
    fn listed_resource(&self, schemas: &[SchemaId]) -> Option<SchemaId> {
        let [id] = schemas else { return None };
        let schema = self.graph.get(*id);
        let item = schema.array.as_ref()?.items?;

        let mut keywords = schema
            .place
            .node
            .members()
            .iter()
            .map(|member| &*member.key);
        let is_bare_array = schema.types.has(Types::ARRAY)
            && keywords
                .all(|keyword| matches!(keyword, "type" | "items" | "title" | "description"));
        if !is_bare_array {
            return None;
        }

        let is_item_an_array = self.graph.merge(&[item]).arrays().next().is_some();
        let is_item_a_resource = self
            .project
            .catalog
            .section_of(self.graph, &[item])
            .is_some();
        if is_item_a_resource && !is_item_an_array {
            Some(item)
        } else {
            None
        }
    }

    /// Returns the deprecated properties of `schemas` that a link's own `required` names. An
    /// example request would otherwise leave them out.
    fn deprecated_but_required(&self, schemas: &[SchemaId]) -> Vec<&'a str> {
        let Some(entry) = self.entry else {
            return Vec::new();
        };

        let mut names = Vec::new();
        for link in &entry.resource.links {
            let inputs = [
                link.schema,
                link.submission_schema,
                link.href_schema,
                link.query,
            ];
            if !inputs.iter().flatten().any(|id| schemas.contains(id)) {
                continue;
            }
            for &name in &link.required {
                let property = self.graph.merge(schemas).property_schemas(name);
                if is_deprecated(self.graph, &property) {
                    names.push(name);
                }
            }
        }
        names
    }
}
