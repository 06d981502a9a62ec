//! What resolving one section reads, remembers and finds.

use std::collections::BTreeSet;
use std::sync::{Arc, OnceLock};

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::Value;

use super::catalog::{Catalog, Entry};
use super::{Linked, custom};
use crate::config::Config;
use crate::diagnostic::Diagnostic;
use crate::example::{Audience, Concealer, Examples};
use crate::hooks::Hooks;
use crate::model::{Definition, Endpoint, Field, Lifecycle, Place, Response, Section};
use crate::schema::{Marks, SchemaGraph, SchemaId, SchemaIds, Schemas, Types};

pub struct Shared<'s, 'a> {
    pub schemas: &'a Schemas<'a>,
    pub config: &'a Config,
    pub hooks: &'a Hooks,
    pub catalog: &'s Catalog<'a>,
    pub api_url: &'a str,
    pub linked: Linked,
    representations: FxHashSet<SchemaId>,
    /// From the configuration, for every endpoint.
    pub responses: Vec<Arc<Response>>,
    pub headers: IndexMap<String, String>,
    /// Each section's definition as a response has it.
    pub as_responses: Vec<OnceLock<Arc<Definition>>>,
}

#[derive(Default)]
pub struct Findings {
    pub diagnostics: Vec<Diagnostic>,
    /// Schemas without a section that some field links to.
    pub linked: BTreeSet<SchemaId>,
}

/// An example as its readers get it.
#[derive(Clone)]
pub struct Example {
    pub value: Arc<Value>,
    pub text: Arc<str>,
}

pub struct Worker<'s, 'a> {
    pub shared: &'s Shared<'s, 'a>,
    /// `None` for what belongs to the whole API.
    pub entry: Option<&'s Entry<'a>>,
    pub graph: SchemaGraph<'a>,
    pub examples: Examples<'a>,
    pub findings: Findings,
    /// Bytes of text in the fields so far.
    pub text_bytes: usize,
    /// They have gone past the limit, and that is reported.
    pub out_of_text: bool,
    /// By schemas, name, place and whether it is required.
    pub lone_fields: FxHashMap<(SchemaIds, String, Place, bool), Field>,
    /// The long definitions of responses so far.
    pub described: FxHashMap<SchemaId, Arc<Definition>>,
    shown: FxHashMap<(SchemaIds, Audience), Option<Example>>,
}

impl Findings {
    pub fn merge(&mut self, mut other: Self) {
        self.diagnostics.append(&mut other.diagnostics);
        self.linked.extend(other.linked);
    }
}

impl<'s, 'a> Shared<'s, 'a> {
    pub fn new(
        schemas: &'a Schemas<'a>,
        config: &'a Config,
        hooks: &'a Hooks,
        catalog: &'s Catalog<'a>,
        api_url: &'a str,
        linked: Linked,
    ) -> Self {
        let mut representations = FxHashSet::default();
        for resource in schemas.resources.iter().filter(|resource| !resource.links.is_empty()) {
            let graph = SchemaGraph::new(schemas, Some(resource.schema));
            let mut schemas: Vec<_> =
                resource.links.iter().filter_map(|link| link.target_schema).chain([resource.schema]).collect();
            while let Some(root) = schemas.pop() {
                let merged = graph.merge(&[root]);
                let new = merged.parts.iter().filter(|part| representations.insert(part.id));
                schemas.extend(new.flat_map(|part| part.schema.logic.iter().flat_map(|logic| logic.branches())));
            }
        }
        Self {
            schemas,
            config,
            hooks,
            catalog,
            api_url,
            linked,
            representations,
            responses: vec![],
            headers: IndexMap::new(),
            as_responses: vec![OnceLock::new(); catalog.entries.len()],
        }
    }

    pub fn section(&self, entry: &Entry, definition: Arc<Definition>, endpoints: Vec<Endpoint>) -> Section {
        let id = entry.resource.schema;
        let (graph, place) = (SchemaGraph::new(self.schemas, Some(id)), &self.schemas[id].place);
        Section {
            id: entry.id.clone(),
            schema_id: place.id().map(str::to_owned),
            title: entry.title.clone(),
            description: graph.merge(&[id]).first(|schema| schema.description).map(str::to_owned),
            page: entry.page.clone(),
            lifecycle: lifecycle(graph.aliases(id).map(|id| &graph.get(id).marks)),
            endpoints,
            definition,
            types: Vec::new(),
            custom: custom::of_section(place.node),
            schema: id,
        }
    }
}

/// The marks of a schema and of what it stands for, outermost first.
pub fn lifecycle<'m>(all: impl Iterator<Item = &'m Marks<'m>>) -> Lifecycle {
    all.fold(Lifecycle::default(), |found, marks| Lifecycle {
        deprecated: found.deprecated || marks.deprecated,
        deprecation: found.deprecation.or_else(|| marks.lifecycle.message().map(str::to_owned)),
        deactivate_on: found.deactivate_on.or_else(|| marks.lifecycle.end_date().map(str::to_owned)),
        stability: found.stability.or_else(|| marks.lifecycle.stability().map(str::to_owned)),
    })
}

impl<'s, 'a> Worker<'s, 'a> {
    pub fn new(shared: &'s Shared<'s, 'a>, section: Option<usize>) -> Self {
        let entry = section.and_then(|position| shared.catalog.entries.get(position));
        let graph = SchemaGraph::new(shared.schemas, entry.map(|entry| entry.resource.schema));
        let examples = Examples::new(graph, !shared.config.endpoint_options.omit_additional_properties);
        Self {
            shared,
            entry,
            graph,
            examples,
            findings: Findings::default(),
            text_bytes: 0,
            out_of_text: false,
            lone_fields: FxHashMap::default(),
            described: FxHashMap::default(),
            shown: FxHashMap::default(),
        }
    }

    pub fn finish(mut self) -> Findings {
        self.findings.diagnostics.append(&mut self.examples.diagnostics);
        self.findings
    }

    pub fn concealer(&self) -> Concealer<'s, 'a> {
        Concealer { graph: self.graph, representations: &self.shared.representations }
    }

    /// `value` without what `audience` must not see.
    pub fn concealed(&self, mut value: Arc<Value>, schemas: &[SchemaId], audience: Audience) -> Arc<Value> {
        if self.concealer().is_needed(audience) && (value.is_object() || value.is_array()) {
            self.concealer().apply(Arc::make_mut(&mut value), schemas, audience);
        }
        value
    }

    pub fn show(&self, value: Arc<Value>) -> Example {
        Example { text: self.shared.hooks.example_text(&value).into(), value }
    }

    /// The example of a whole body. A resource's is made once, however many bodies are it or a list of it.
    pub fn example(&mut self, schemas: &[SchemaId], audience: Audience) -> Option<Example> {
        let catalog = self.shared.catalog;
        let key: (SchemaIds, _) =
            (schemas.iter().map(|id| catalog.original(self.graph.past_bare_references(*id))).collect(), audience);
        if let Some(known) = self.shown.get(&key) {
            return known.clone();
        }
        let item = self.listed_resource(&key.0).and_then(|item| self.example(&[item], audience));
        let shown = match item {
            Some(item) => Some(self.list_of(&item)),
            None => self.examples.full(&key.0, "").map(|value| self.show(self.concealed(value, &key.0, audience))),
        };
        self.shown.insert(key, shown.clone());
        shown
    }

    pub fn list_of(&self, item: &Example) -> Example {
        self.show(Arc::new(Value::Array(vec![(*item.value).clone()])))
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
        let item = schema.array.as_ref()?.items.filter(|_| is_bare && schema.types.has(Types::ARRAY))?;
        let is_an_object = self.graph.merge(&[item]).arrays().next().is_none();
        self.shared.catalog.section_of(self.graph, &[item]).filter(|_| is_an_object).map(|_| item)
    }
}
