//! Examples as their readers get them: without the fields of the other direction, and as text.

use std::cell::RefCell;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use serde_json::Value;

use super::catalog::Entry;
use super::project::Project;
use crate::example::{Audience, AudienceFilter, ExampleSearch, is_deprecated};
use crate::schema::{SchemaGraph, SchemaId, SchemaIds, Types};

#[derive(Clone)]
pub struct Example {
    pub value: Arc<Value>,
    pub text: Arc<str>,
}

pub struct Examples<'a> {
    project: &'a Project<'a>,
    graph: SchemaGraph<'a>,
    entry: Option<&'a Entry<'a>>,
    pub search: ExampleSearch<'a>,
    bodies: RefCell<FxHashMap<(SchemaIds, Audience), Option<Example>>>,
}

impl<'a> Examples<'a> {
    pub fn new(
        project: &'a Project<'a>,
        graph: SchemaGraph<'a>,
        entry: Option<&'a Entry<'a>>,
    ) -> Self {
        let search = ExampleSearch::new(graph, &project.searches);
        Self {
            project,
            graph,
            entry,
            search,
            bodies: RefCell::default(),
        }
    }

    pub fn filter(&self) -> AudienceFilter<'a, 'a> {
        AudienceFilter {
            graph: self.graph,
            representations: &self.project.representations,
        }
    }

    /// `value` without the fields that `audience` does not get.
    pub fn for_audience(
        &self,
        mut value: Arc<Value>,
        schemas: &[SchemaId],
        audience: Audience,
    ) -> Arc<Value> {
        if self.filter().is_needed(audience) && (value.is_object() || value.is_array()) {
            self.filter()
                .apply(Arc::make_mut(&mut value), schemas, audience);
        }
        value
    }

    /// What a request sends for `schemas`.
    pub fn of_request(&self, schemas: &[SchemaId]) -> Option<Arc<Value>> {
        let value = self
            .search
            .for_request(schemas, self.deprecated_but_required(schemas))?;
        Some(self.for_audience(value, schemas, Audience::Request))
    }

    /// The deprecated properties of `schemas` that a link's own `required` names.
    fn deprecated_but_required(&self, schemas: &[SchemaId]) -> Vec<&'a str> {
        let links = self
            .entry
            .into_iter()
            .flat_map(|entry| &entry.resource.links);
        let sending = links.filter(|link| {
            let inputs = [
                link.schema,
                link.submission_schema,
                link.href_schema,
                link.query,
            ];
            inputs.iter().flatten().any(|id| schemas.contains(id))
        });
        let required = sending.flat_map(|link| link.required.iter().copied());
        required
            .filter(|name| {
                is_deprecated(
                    self.graph,
                    &self.graph.merge(schemas).property_schemas(name),
                )
            })
            .collect()
    }

    /// The example of the body of a response whose `status` is 400 or more.
    pub fn of_error(&self, schemas: &[SchemaId], status: u16) -> Option<Example> {
        let value = self.search.for_error(schemas, status)?;
        Some(self.with_text(self.for_audience(value, schemas, Audience::Response)))
    }

    pub fn with_text(&self, value: Arc<Value>) -> Example {
        Example {
            text: self.project.hooks.example_text(&value).into(),
            value,
        }
    }

    /// The example of a whole body. A resource's is made once, however many bodies are it or a list of it.
    pub fn of_body(&self, schemas: &[SchemaId], audience: Audience) -> Option<Example> {
        let catalog = self.project.catalog;
        let key: (SchemaIds, _) = (
            schemas
                .iter()
                .map(|id| catalog.original(self.graph.past_bare_references(*id)))
                .collect(),
            audience,
        );
        if let Some(known) = self.bodies.borrow().get(&key) {
            return known.clone();
        }
        let item = self
            .listed_resource(&key.0)
            .and_then(|item| self.of_body(&[item], audience));
        let example = match item {
            Some(item) => Some(self.list_of(&item)),
            None => self
                .search
                .full(&key.0, "")
                .map(|value| self.with_text(self.for_audience(value, &key.0, audience))),
        };
        self.bodies.borrow_mut().insert(key, example.clone());
        example
    }

    pub fn list_of(&self, item: &Example) -> Example {
        self.with_text(Arc::new(Value::Array(vec![(*item.value).clone()])))
    }

    /// The schema of the items, if `schemas` say no more than "a list of this resource".
    fn listed_resource(&self, schemas: &[SchemaId]) -> Option<SchemaId> {
        let [root] = schemas else { return None };
        let schema = self.graph.get(*root);
        let is_bare = schema
            .place
            .node
            .members()
            .iter()
            .all(|member| matches!(&*member.key, "type" | "items" | "title" | "description"));
        let item = schema
            .array
            .as_ref()?
            .items
            .filter(|_| is_bare && schema.types.has(Types::ARRAY))?;
        let is_an_object = self.graph.merge(&[item]).arrays().next().is_none();
        self.project
            .catalog
            .section_of(self.graph, &[item])
            .filter(|_| is_an_object)
            .map(|_| item)
    }
}
