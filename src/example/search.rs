//! The entry point: finds the examples of one section, and collects the warnings about them.
//!
//! A schema with thousands of fields that each exhaust the budget must still fail quickly. So a
//! section's budget for each search shrinks once a few of its searches have run into a limit.

use std::cell::{Cell, RefCell};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::Value;

use super::builder::{BuildOptions, ValueBuilder};
use super::cache::{ExampleCache, SearchOutcome, SearchSettings};
use super::failure::{BuildFailure, FailureCause};
use super::spec::{ExamplePurpose, ExampleSize, ValueSpec};
use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::schema::{SchemaGraph, SchemaId, SchemaIds, Validator};

/// After this many searches have exhausted their budget, the rest get `REDUCED_STEPS`.
const REDUCE_BUDGET_AFTER: usize = 2;
const REDUCED_STEPS: usize = limits::EXAMPLE_STEPS / 200;
/// After this many, objects and arrays get no brief example at all.
const SKIP_BRIEF_AFTER: usize = 16;
/// How many other values are tried if the usual one would leave a hole in a URL.
const URL_VARIANTS: usize = 3;

/// Finds the examples of one section, and remembers what it has found and what it has failed to.
pub struct ExampleSearch<'a> {
    graph: SchemaGraph<'a>,
    shared: &'a ExampleCache,
    found: RefCell<FxHashMap<ExampleKey, Option<Arc<Value>>>>,
    /// The schemas for which a search has failed.
    failed: RefCell<FxHashSet<SchemaIds>>,
    /// The schemas whose `oneOf` has been reported to overlap.
    reported_overlaps: RefCell<FxHashSet<SchemaId>>,
    /// How many searches have run into a limit.
    exhausted_searches: Cell<usize>,
    diagnostics: RefCell<Vec<Diagnostic>>,
}

/// What a section has asked for.
#[derive(PartialEq, Eq, Hash)]
struct ExampleKey {
    schemas: SchemaIds,
    size: ExampleSize,
    purpose: ExamplePurpose,
}

impl<'a> ExampleSearch<'a> {
    pub fn new(graph: SchemaGraph<'a>, shared: &'a ExampleCache) -> Self {
        Self {
            graph,
            shared,
            found: RefCell::default(),
            failed: RefCell::default(),
            reported_overlaps: RefCell::default(),
            exhausted_searches: Cell::new(0),
            diagnostics: RefCell::default(),
        }
    }

    /// Returns the warnings about all the searches.
    pub fn finish(self) -> Vec<Diagnostic> {
        self.diagnostics.into_inner()
    }

    /// Returns a value that satisfies all of `schemas`, or else the nearest to one. Returns `None`
    /// if the schemas allow no value, or are only a broken reference.
    pub fn full(&self, schemas: &[SchemaId], name: &str) -> Option<Arc<Value>> {
        let spec = ValueSpec::new(schemas, name);
        self.find(&spec, ExampleSize::Full, ExamplePurpose::General)
    }

    /// Returns a value as `full` does, but with little below the first level.
    pub fn brief(&self, schemas: &[SchemaId], name: &str) -> Option<Arc<Value>> {
        let spec = ValueSpec::new(schemas, name);
        self.find(&spec, ExampleSize::Brief, ExamplePurpose::General)
    }

    /// Returns a value without optional deprecated fields. `required` adds to what the schemas
    /// require.
    pub fn for_request(&self, schemas: &[SchemaId], required: Vec<&str>) -> Option<Arc<Value>> {
        let mut spec = ValueSpec::new(schemas, "");
        spec.present = required;
        self.find(&spec, ExampleSize::Full, ExamplePurpose::Request)
    }

    /// Returns a value whose messages and codes fit the error `status`.
    pub fn for_error(&self, schemas: &[SchemaId], status: u16) -> Option<Arc<Value>> {
        let spec = ValueSpec::new(schemas, "error");
        self.find(&spec, ExampleSize::Full, ExamplePurpose::Error(status))
    }

    /// Returns a value that is not null or empty, because such a value would leave a hole in a URL
    /// or a header. The last resort is the `name` itself.
    pub fn non_empty(&self, schemas: &[SchemaId], name: &str) -> Value {
        if let Some(usual) = self.full(schemas, name)
            && !is_null_or_empty(&usual)
        {
            return Arc::unwrap_or_clone(usual);
        }

        let options = BuildOptions {
            purpose: ExamplePurpose::General,
            with_additional: false,
            steps: self.steps(),
        };
        for variant in 1..=URL_VARIANTS {
            let spec = ValueSpec::new(schemas, name).with_variant(variant);
            let result = ValueBuilder::new(self.graph, options).search(&spec, ExampleSize::Brief);
            if let Ok(value) = result
                && !is_null_or_empty(&value)
            {
                return value;
            }
        }
        Value::from(name)
    }

    /// Whether `value` satisfies `schemas`, formats included.
    pub fn accepts(&self, schemas: &[SchemaId], value: &Value) -> bool {
        let mut validator = Validator::new(self.graph);
        validator.steps_left = self.steps();
        validator.check_formats = true;
        validator.accepts(schemas, value)
    }

    /// Whether a search of this section has found no valid value for `schemas`.
    pub fn has_failed(&self, schemas: &[SchemaId]) -> bool {
        let failed = self.failed.borrow();
        !failed.is_empty() && failed.contains(&self.resolve_references(schemas))
    }

    /// Whether so many searches have exhausted their budget that the rest get fewer steps.
    pub fn has_reduced_budget(&self) -> bool {
        self.exhausted_searches.get() >= REDUCE_BUDGET_AFTER
    }

    /// Returns the budget of the next search.
    fn steps(&self) -> usize {
        if self.has_reduced_budget() {
            REDUCED_STEPS
        } else {
            limits::EXAMPLE_STEPS
        }
    }

    /// Follows bare references, so that all the uses of a schema have the same key.
    fn resolve_references(&self, schemas: &[SchemaId]) -> SchemaIds {
        schemas
            .iter()
            .map(|id| self.graph.first_with_content(*id))
            .collect()
    }

    /// Returns the value for `spec`, from the caches where that is possible and worthwhile.
    fn find(
        &self,
        spec: &ValueSpec,
        size: ExampleSize,
        purpose: ExamplePurpose,
    ) -> Option<Arc<Value>> {
        let settings = SearchSettings {
            size,
            purpose,
            steps: self.steps(),
        };

        // The keys of the caches do not hold `present`, and a scalar is cheap to build again.
        if !spec.present.is_empty() || !self.graph.merge(&spec.schemas).has_structure() {
            let outcome = self.shared.search_uncached(self.graph, spec, settings);
            return self.record(outcome, &spec.schemas);
        }
        if size == ExampleSize::Brief && self.exhausted_searches.get() >= SKIP_BRIEF_AFTER {
            return None;
        }

        let key = ExampleKey {
            schemas: self.resolve_references(&spec.schemas),
            size,
            purpose,
        };
        if let Some(known) = self.found.borrow().get(&key) {
            return known.clone();
        }

        let outcome = self
            .shared
            .get_or_search(self.graph, &key.schemas, spec.name, settings);
        let value = self.record(outcome, &key.schemas);
        self.found.borrow_mut().insert(key, value.clone());
        value
    }

    /// Reports what went wrong in a search, and returns its value or the nearest to one.
    fn record(&self, outcome: SearchOutcome, schemas: &[SchemaId]) -> Option<Arc<Value>> {
        for overlap in outcome.overlaps {
            let is_new = self.reported_overlaps.borrow_mut().insert(overlap.holder);
            if is_new {
                self.diagnostics
                    .borrow_mut()
                    .push(overlap.warning(self.graph));
            }
        }

        match outcome.result {
            Ok(value) => Some(value),
            Err(failure) => {
                self.record_failure(&failure, schemas);
                failure.nearest.map(Arc::from)
            }
        }
    }

    fn record_failure(&self, failure: &BuildFailure, schemas: &[SchemaId]) {
        if let FailureCause::Limit(..) = failure.cause {
            self.exhausted_searches.update(|count| count + 1);
        }
        let Some(warning) = failure.warning() else {
            return;
        };
        self.failed
            .borrow_mut()
            .insert(self.resolve_references(schemas));

        if let Some(id) = failure.at.or(schemas.first().copied()) {
            let schema = self.graph.get(self.graph.first_with_content(id));
            self.diagnostics
                .borrow_mut()
                .push(warning.at(schema.place.location()));
        }
    }
}

fn is_null_or_empty(value: &Value) -> bool {
    match value {
        Value::Null => true,
        Value::String(text) => text.is_empty(),
        Value::Array(items) => items.is_empty(),
        _ => false,
    }
}
