//! Values from schemas: the author's where there is one, else the first valid one that a bounded search finds.

mod array;
mod audience;
mod authored;
mod decision;
mod discriminator;
mod escape;
mod inherited;
mod maker;
mod number;
mod object;
mod overlap;
mod pattern;
mod searches;
mod spec;
mod string;
mod words;

use std::cell::{Cell, RefCell};
use std::sync::Arc;

pub use audience::{Audience, AudienceFilter, is_deprecated, representations};
pub use authored::has_authored_value;
pub use discriminator::discriminator_value;
pub use inherited::part_of_whole_example;
use maker::Maker;
use rustc_hash::{FxHashMap, FxHashSet};
pub use searches::Searches;
use searches::{Searched, Terms};
use serde_json::Value;
use spec::{Detail, Miss, Purpose, ValueSpec, Why};
pub use words::singular;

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
    searches: &'a Searches,
    made: RefCell<FxHashMap<Wanted, Option<Arc<Value>>>>,
    /// The schemas for which a search has failed.
    failed: RefCell<FxHashSet<SchemaIds>>,
    /// The schemas whose `oneOf` has been reported to overlap.
    overlapping: RefCell<FxHashSet<SchemaId>>,
    exhausted: Cell<usize>,
    diagnostics: RefCell<Vec<Diagnostic>>,
}

/// What a search was for.
type Wanted = (SchemaIds, Size, Purpose);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Size {
    Full,
    Brief,
}

impl Size {
    fn details(self) -> &'static [Detail] {
        if self == Self::Brief {
            Detail::BRIEF
        } else {
            Detail::FULL
        }
    }
}

impl<'a> ExampleSearch<'a> {
    pub fn new(graph: SchemaGraph<'a>, searches: &'a Searches) -> Self {
        let (made, failed, overlapping, exhausted, diagnostics) = Default::default();
        Self {
            graph,
            searches,
            made,
            failed,
            overlapping,
            exhausted,
            diagnostics,
        }
    }

    pub fn finish(self) -> Vec<Diagnostic> {
        self.diagnostics.into_inner()
    }

    /// A value for all of `schemas`. `None` where they allow none, or lead nowhere.
    pub fn full(&self, schemas: &[SchemaId], name: &str) -> Option<Arc<Value>> {
        self.cached(&ValueSpec::new(schemas, name), Size::Full, Purpose::Any)
    }

    /// A value without optional deprecated fields. `required` adds to what the schemas require.
    pub fn for_request(&self, schemas: &[SchemaId], required: Vec<&str>) -> Option<Arc<Value>> {
        let spec = ValueSpec {
            present: required,
            ..ValueSpec::new(schemas, "")
        };
        self.cached(&spec, Size::Full, Purpose::Request)
    }

    /// A value whose messages and codes fit `status`.
    pub fn for_error(&self, schemas: &[SchemaId], status: u16) -> Option<Arc<Value>> {
        self.cached(
            &ValueSpec::new(schemas, "error"),
            Size::Full,
            Purpose::Error(status),
        )
    }

    /// The same, with little below the first level.
    pub fn brief(&self, schemas: &[SchemaId], name: &str) -> Option<Arc<Value>> {
        self.cached(&ValueSpec::new(schemas, name), Size::Brief, Purpose::Any)
    }

    /// A value for a URL, where null and empty text would leave a hole.
    pub fn visible(&self, schemas: &[SchemaId], name: &str) -> Value {
        let is_visible = |value: &Value| {
            !value.is_null()
                && value != ""
                && value.as_array().is_none_or(|items| !items.is_empty())
        };
        let usual = self
            .full(schemas, name)
            .map(Arc::unwrap_or_clone)
            .filter(is_visible);
        let other = |variant| {
            let spec = ValueSpec {
                variant,
                ..ValueSpec::new(schemas, name)
            };
            Maker::new(self.graph, false, self.steps())
                .search(&spec, Detail::BRIEF)
                .ok()
                .filter(is_visible)
        };
        usual
            .or_else(|| (1..4).find_map(other))
            .unwrap_or_else(|| Value::from(name))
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
        schemas
            .iter()
            .map(|id| self.graph.past_bare_references(*id))
            .collect()
    }

    /// Whether so many searches have run into a limit that the rest get fewer steps.
    pub fn is_hurried(&self) -> bool {
        self.exhausted.get() >= FULL_SEARCHES
    }

    fn steps(&self) -> usize {
        if self.is_hurried() {
            limits::EXAMPLE_STEPS / 200
        } else {
            limits::EXAMPLE_STEPS
        }
    }

    fn cached(&self, spec: &ValueSpec, size: Size, purpose: Purpose) -> Option<Arc<Value>> {
        let terms = Terms {
            size,
            purpose,
            steps: self.steps(),
        };
        if !spec.present.is_empty() || !self.graph.merge(&spec.schemas).has_structure() {
            return self.take(self.searches.anew(self.graph, spec, terms), &spec.schemas);
        }
        let key = (self.key(&spec.schemas), size, purpose);
        if self.exhausted.get() >= LAST_SEARCHES && size == Size::Brief {
            return None;
        }
        if let Some(known) = self.made.borrow().get(&key) {
            return known.clone();
        }
        let value = self.take(
            self.searches.once(self.graph, &key.0, spec.name, terms),
            &key.0,
        );
        self.made.borrow_mut().insert(key, value.clone());
        value
    }

    /// The value of a search, or the nearest to one, with what is wrong reported.
    fn take(
        &self,
        Searched { made, overlaps }: Searched,
        schemas: &[SchemaId],
    ) -> Option<Arc<Value>> {
        let new = overlaps
            .iter()
            .filter(|overlap| self.overlapping.borrow_mut().insert(overlap.holder));
        self.diagnostics
            .borrow_mut()
            .extend(new.map(|overlap| overlap.warning(self.graph)));
        let miss = match made {
            Ok(value) => return Some(value),
            Err(miss) => miss,
        };
        self.exhausted
            .update(|count| count + usize::from(matches!(miss.why, Why::Limit(..))));
        if miss.why != Why::Unwanted {
            self.failed.borrow_mut().insert(self.key(schemas));
        }
        self.report(&miss, schemas);
        miss.best.map(Arc::from)
    }

    fn report(&self, miss: &Miss, schemas: &[SchemaId]) {
        let Some(at) = miss.at.or(schemas.first().copied()) else {
            return;
        };
        let location = self
            .graph
            .get(self.graph.past_bare_references(at))
            .place
            .location();
        let warning =
            |message: &str| Diagnostic::warning(Code::NoValidExample, message).at(location.clone());
        match miss.why {
            Why::Unwanted => {}
            Why::Cycle => self.diagnostics.borrow_mut().push(
                warning("no finite value satisfies this schema: it requires itself")
                    .help("make the recursive property optional or nullable"),
            ),
            Why::Unsatisfied | Why::Overlap => self.diagnostics.borrow_mut().push(
                warning("no value was found that satisfies this schema")
                    .help("look for keywords that contradict each other, or add an `example`"),
            ),
            Why::Limit(number, unit) => self.diagnostics.borrow_mut().push(
                warning(&format!(
                    "no example of this schema was found within the limit of {number} {unit}"
                ))
                .help("add an `example`"),
            ),
        }
    }
}
