//! Values from schemas: the author's where there is one, else the first valid one that a bounded search finds.

mod array;
mod authored;
mod conceal;
mod decision;
mod maker;
mod number;
mod object;
mod pattern;
mod string;
mod words;

use std::sync::Arc;

pub use authored::has_authored_value;
pub use conceal::{Audience, Concealer};
use maker::{Detail, Maker, Miss, ValueSpec, Why};
use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::Value;

use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::schema::{SchemaGraph, SchemaId, SchemaIds, Validator};

/// After this many searches have run into a limit, the rest get a small share of the steps, and
/// after `LAST_SEARCHES` none, so that a schema with thousands of hopeless fields still fails quickly.
const FULL_SEARCHES: usize = 2;
const LAST_SEARCHES: usize = 16;

/// The examples of one section.
pub struct Examples<'a> {
    graph: SchemaGraph<'a>,
    with_additional: bool,
    made: FxHashMap<(SchemaIds, bool), Option<Arc<Value>>>,
    /// The schemas for which a search has failed.
    failed: FxHashSet<SchemaIds>,
    exhausted: usize,
    pub diagnostics: Vec<Diagnostic>,
}

impl<'a> Examples<'a> {
    pub fn new(graph: SchemaGraph<'a>, with_additional: bool) -> Self {
        Self {
            graph,
            with_additional,
            made: FxHashMap::default(),
            failed: FxHashSet::default(),
            exhausted: 0,
            diagnostics: Vec::new(),
        }
    }

    /// A value for all of `schemas`. `None` where they allow none, or lead nowhere.
    pub fn full(&mut self, schemas: &[SchemaId], name: &str) -> Option<Arc<Value>> {
        self.cached(schemas, name, false)
    }

    /// The same, with little below the first level.
    pub fn brief(&mut self, schemas: &[SchemaId], name: &str) -> Option<Arc<Value>> {
        self.cached(schemas, name, true)
    }

    /// A value for a URL, where null and empty text would leave a hole.
    pub fn visible(&mut self, schemas: &[SchemaId], name: &str) -> Value {
        let is_visible =
            |value: &Value| !value.is_null() && value != "" && value.as_array().is_none_or(|items| !items.is_empty());
        let usual = self.full(schemas, name).map(Arc::unwrap_or_clone).filter(is_visible);
        let other = |variant| {
            let spec = ValueSpec { variant, ..ValueSpec::new(schemas, name) };
            Maker::new(self.graph, false, self.steps()).search(&spec, Detail::BRIEF).ok().filter(is_visible)
        };
        usual.or_else(|| (1..4).find_map(other)).unwrap_or_else(|| Value::from(name))
    }

    pub fn accepts(&self, schemas: &[SchemaId], value: &Value) -> bool {
        let mut validator = Validator::new(self.graph);
        validator.steps = self.steps();
        validator.check_formats = true;
        validator.accepts(schemas, value)
    }

    pub fn has_failed(&self, schemas: &[SchemaId]) -> bool {
        !self.failed.is_empty() && self.failed.contains(&self.key(schemas))
    }

    fn key(&self, schemas: &[SchemaId]) -> SchemaIds {
        schemas.iter().map(|id| self.graph.past_bare_references(*id)).collect()
    }

    fn steps(&self) -> usize {
        if self.exhausted < FULL_SEARCHES { limits::EXAMPLE_STEPS } else { limits::EXAMPLE_STEPS / 200 }
    }

    fn cached(&mut self, schemas: &[SchemaId], name: &str, brief: bool) -> Option<Arc<Value>> {
        if !self.graph.merge(schemas).has_structure() {
            return self.make(schemas, name, brief).map(Arc::new);
        }
        let key = (self.key(schemas), brief);
        if self.exhausted >= LAST_SEARCHES && brief {
            return None;
        }
        if let Some(known) = self.made.get(&key) {
            return known.clone();
        }
        let value = self.make(&key.0, name, brief).map(Arc::new);
        self.made.insert(key, value.clone());
        value
    }

    fn make(&mut self, schemas: &[SchemaId], name: &str, brief: bool) -> Option<Value> {
        let spec = ValueSpec::new(schemas, name);
        let mut maker = Maker::new(self.graph, self.with_additional, self.steps());
        let miss = match maker.search(&spec, if brief { Detail::BRIEF } else { Detail::FULL }) {
            Ok(value) => return Some(value),
            Err(miss) => miss,
        };
        self.exhausted += usize::from(matches!(miss.why, Why::Limit(..)));
        if miss.why != Why::Unwanted {
            self.failed.insert(self.key(schemas));
        }
        self.report(&miss, schemas);
        miss.best
    }

    fn report(&mut self, miss: &Miss, schemas: &[SchemaId]) {
        let Some(at) = miss.at.or(schemas.first().copied()) else { return };
        let location = self.graph.get(self.graph.past_bare_references(at)).place.location();
        let warning = |message: &str| Diagnostic::warning(Code::NoValidExample, message).at(location.clone());
        match miss.why {
            Why::Unwanted => {}
            Why::Cycle => self.diagnostics.push(
                warning("no finite value satisfies this schema: it requires itself")
                    .help("make the recursive property optional or nullable"),
            ),
            Why::Unsatisfied => self.diagnostics.push(
                warning("no value was found that satisfies this schema")
                    .help("look for keywords that contradict each other, or add an `example`"),
            ),
            Why::Limit(number, unit) => self.diagnostics.push(
                warning(&format!("no example of this schema was found within the limit of {number} {unit}"))
                    .help("add an `example`"),
            ),
        }
    }
}
