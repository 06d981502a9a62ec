//! Values from schemas: the author's where there is one, else the first valid one that a bounded search finds.

mod array;
mod audience;
mod authored;
mod decision;
mod discriminator;
mod maker;
mod number;
mod object;
mod pattern;
mod string;
mod words;

use std::cell::{Cell, RefCell};
use std::sync::Arc;

pub use audience::{Audience, AudienceFilter};
pub use authored::has_authored_value;
pub use discriminator::discriminator_value;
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

/// The search for the examples of one section. It remembers what it has found, and failed to.
pub struct ExampleSearch<'a> {
    graph: SchemaGraph<'a>,
    with_additional: bool,
    made: RefCell<FxHashMap<(SchemaIds, Size), Option<Arc<Value>>>>,
    /// The schemas for which a search has failed.
    failed: RefCell<FxHashSet<SchemaIds>>,
    exhausted: Cell<usize>,
    diagnostics: RefCell<Vec<Diagnostic>>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Size {
    Full,
    Brief,
}

impl<'a> ExampleSearch<'a> {
    pub fn new(graph: SchemaGraph<'a>, with_additional: bool) -> Self {
        let (made, failed, exhausted, diagnostics) = Default::default();
        Self { graph, with_additional, made, failed, exhausted, diagnostics }
    }

    pub fn finish(self) -> Vec<Diagnostic> {
        self.diagnostics.into_inner()
    }

    /// A value for all of `schemas`. `None` where they allow none, or lead nowhere.
    pub fn full(&self, schemas: &[SchemaId], name: &str) -> Option<Arc<Value>> {
        self.cached(schemas, name, Size::Full)
    }

    /// The same, with little below the first level.
    pub fn brief(&self, schemas: &[SchemaId], name: &str) -> Option<Arc<Value>> {
        self.cached(schemas, name, Size::Brief)
    }

    /// A value for a URL, where null and empty text would leave a hole.
    pub fn visible(&self, schemas: &[SchemaId], name: &str) -> Value {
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
        let failed = self.failed.borrow();
        !failed.is_empty() && failed.contains(&self.key(schemas))
    }

    fn key(&self, schemas: &[SchemaId]) -> SchemaIds {
        schemas.iter().map(|id| self.graph.past_bare_references(*id)).collect()
    }

    fn steps(&self) -> usize {
        if self.exhausted.get() < FULL_SEARCHES { limits::EXAMPLE_STEPS } else { limits::EXAMPLE_STEPS / 200 }
    }

    fn cached(&self, schemas: &[SchemaId], name: &str, size: Size) -> Option<Arc<Value>> {
        if !self.graph.merge(schemas).has_structure() {
            return self.make(schemas, name, size).map(Arc::new);
        }
        let key = (self.key(schemas), size);
        if self.exhausted.get() >= LAST_SEARCHES && size == Size::Brief {
            return None;
        }
        if let Some(known) = self.made.borrow().get(&key) {
            return known.clone();
        }
        let value = self.make(&key.0, name, size).map(Arc::new);
        self.made.borrow_mut().insert(key, value.clone());
        value
    }

    fn make(&self, schemas: &[SchemaId], name: &str, size: Size) -> Option<Value> {
        let spec = ValueSpec::new(schemas, name);
        let mut maker = Maker::new(self.graph, self.with_additional, self.steps());
        let miss = match maker.search(&spec, if size == Size::Brief { Detail::BRIEF } else { Detail::FULL }) {
            Ok(value) => return Some(value),
            Err(miss) => miss,
        };
        self.exhausted.update(|count| count + usize::from(matches!(miss.why, Why::Limit(..))));
        if miss.why != Why::Unwanted {
            self.failed.borrow_mut().insert(self.key(schemas));
        }
        self.report(&miss, schemas);
        miss.best
    }

    fn report(&self, miss: &Miss, schemas: &[SchemaId]) {
        let Some(at) = miss.at.or(schemas.first().copied()) else { return };
        let location = self.graph.get(self.graph.past_bare_references(at)).place.location();
        let warning = |message: &str| Diagnostic::warning(Code::NoValidExample, message).at(location.clone());
        match miss.why {
            Why::Unwanted => {}
            Why::Cycle => self.diagnostics.borrow_mut().push(
                warning("no finite value satisfies this schema: it requires itself")
                    .help("make the recursive property optional or nullable"),
            ),
            Why::Unsatisfied => self.diagnostics.borrow_mut().push(
                warning("no value was found that satisfies this schema")
                    .help("look for keywords that contradict each other, or add an `example`"),
            ),
            Why::Limit(number, unit) => self.diagnostics.borrow_mut().push(
                warning(&format!("no example of this schema was found within the limit of {number} {unit}"))
                    .help("add an `example`"),
            ),
        }
    }
}
