//! The results of searches, shared by all sections. Many sections show the same schema, and need
//! not each search for its value.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;
use serde_json::Value;

use super::builder::{BuildOptions, ValueBuilder};
use super::failure::BuildFailure;
use super::overlap::Overlap;
use super::scalar_cache::ScalarCache;
use super::spec::{ExamplePurpose, ExampleSize, ValueSpec};
use crate::schema::{SchemaGraph, SchemaId, SchemaIds, Schemas, Types};

/// The settings that can differ between the searches of one project.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct SearchSettings {
    pub size: ExampleSize,
    pub purpose: ExamplePurpose,
    pub steps: usize,
}

/// All that a search gave, so that each section can report on it as if it had searched itself.
#[derive(Clone)]
pub struct SearchOutcome {
    pub result: Result<Arc<Value>, BuildFailure>,
    pub overlaps: Vec<Overlap>,
}

/// All that the outcome of a search depends on, so it does not matter which section asks first.
#[derive(PartialEq, Eq, Hash)]
struct SearchKey {
    schemas: SchemaIds,
    name: String,
    settings: SearchSettings,
    resource: Option<SchemaId>,
}

/// Runs the searches of a project, and remembers their outcomes.
pub struct ExampleCache {
    /// Whether objects show what `additionalProperties` describes.
    with_additional: bool,
    /// Whether some schema stands for whichever resource is being documented.
    depends_on_resource: bool,
    outcomes: Mutex<FxHashMap<SearchKey, SearchOutcome>>,
    scalars: ScalarCache,
}

impl ExampleCache {
    pub fn new(schemas: &Schemas, with_additional: bool) -> Self {
        Self {
            with_additional,
            depends_on_resource: schemas.has_resource_references(),
            outcomes: Mutex::default(),
            scalars: ScalarCache::new(schemas),
        }
    }

    /// Returns the outcome of the search for a value of `schemas`, and searches only if no section
    /// has yet.
    pub(super) fn get_or_search(
        &self,
        graph: SchemaGraph,
        schemas: &[SchemaId],
        name: &str,
        settings: SearchSettings,
    ) -> SearchOutcome {
        // The name of an object makes no difference, because its values go by their own names.
        let is_object = graph.merge(schemas).types() == Types::OBJECT;
        let name = if is_object { "" } else { name };
        let key = SearchKey {
            schemas: schemas.into(),
            name: name.to_owned(),
            settings,
            resource: if self.depends_on_resource {
                graph.resource
            } else {
                None
            },
        };
        if let Some(known) = self.lock().get(&key) {
            return known.clone();
        }

        // The lock is not held during the search, so that other sections can go on.
        let outcome = self.search_uncached(graph, &ValueSpec::new(schemas, name), settings);
        self.lock().insert(key, outcome.clone());
        outcome
    }

    pub(super) fn search_uncached(
        &self,
        graph: SchemaGraph,
        spec: &ValueSpec,
        settings: SearchSettings,
    ) -> SearchOutcome {
        let options = BuildOptions {
            purpose: settings.purpose,
            with_additional: self.with_additional,
            steps: settings.steps,
        };
        let mut builder = ValueBuilder::new(graph, options);
        builder.scalar_cache = Some(&self.scalars);
        let result = builder.search(spec, settings.size).map(Arc::new);
        SearchOutcome {
            result,
            overlaps: builder.overlaps,
        }
    }

    fn lock(&self) -> MutexGuard<'_, FxHashMap<SearchKey, SearchOutcome>> {
        self.outcomes.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
