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
use maker::{Detail, Goal, Maker, Miss, Why};
use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::Value;

use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::schema::{Lens, Roots, SchemaId, Validator};

/// After this many searches have run into a limit, the rest get a small share of the steps, and
/// after `LAST_SEARCHES` none, so that a schema with thousands of hopeless fields still fails quickly.
const FULL_SEARCHES: usize = 2;
const LAST_SEARCHES: usize = 16;

/// The examples of one section.
pub struct Examples<'a> {
    lens: Lens<'a>,
    with_additional: bool,
    made: FxHashMap<(Roots, bool), Option<Arc<Value>>>,
    /// The schemas for which a search has failed.
    failed: FxHashSet<Roots>,
    exhausted: usize,
    pub diagnostics: Vec<Diagnostic>,
}

impl<'a> Examples<'a> {
    pub fn new(lens: Lens<'a>, with_additional: bool) -> Self {
        Self {
            lens,
            with_additional,
            made: FxHashMap::default(),
            failed: FxHashSet::default(),
            exhausted: 0,
            diagnostics: Vec::new(),
        }
    }

    /// A value for all of `roots`, private parts included. `None` where they allow none, or lead nowhere.
    pub fn full(&mut self, roots: &[SchemaId], name: &str) -> Option<Arc<Value>> {
        self.cached(roots, name, false)
    }

    /// The same, with little below the first level.
    pub fn brief(&mut self, roots: &[SchemaId], name: &str) -> Option<Arc<Value>> {
        self.cached(roots, name, true)
    }

    /// A value for a URL, where null and empty text would leave a hole.
    pub fn visible(&mut self, roots: &[SchemaId], name: &str) -> Value {
        let is_visible =
            |value: &Value| !value.is_null() && value != "" && value.as_array().is_none_or(|items| !items.is_empty());
        let usual = self.full(roots, name).map(Arc::unwrap_or_clone).filter(is_visible);
        let other = |variant| {
            let goal = Goal { variant, ..Goal::new(roots, name) };
            Maker::new(self.lens, false, self.steps()).search(&goal, Detail::BRIEF).ok().filter(is_visible)
        };
        usual.or_else(|| (1..4).find_map(other)).unwrap_or_else(|| Value::from(name))
    }

    pub fn accepts(&self, roots: &[SchemaId], value: &Value) -> bool {
        let mut validator = Validator::new(self.lens);
        validator.steps = self.steps();
        validator.check_formats = true;
        validator.accepts(roots, value)
    }

    pub fn has_failed(&self, roots: &[SchemaId]) -> bool {
        !self.failed.is_empty() && self.failed.contains(&self.key(roots))
    }

    fn key(&self, roots: &[SchemaId]) -> Roots {
        roots.iter().map(|id| self.lens.past_bare_references(*id)).collect()
    }

    fn steps(&self) -> usize {
        if self.exhausted < FULL_SEARCHES { limits::EXAMPLE_STEPS } else { limits::EXAMPLE_STEPS / 200 }
    }

    fn cached(&mut self, roots: &[SchemaId], name: &str, brief: bool) -> Option<Arc<Value>> {
        if !self.lens.view(roots).has_structure() {
            return self.make(roots, name, brief).map(Arc::new);
        }
        let key = (self.key(roots), brief);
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

    fn make(&mut self, roots: &[SchemaId], name: &str, brief: bool) -> Option<Value> {
        let goal = Goal::new(roots, name);
        let mut maker = Maker::new(self.lens, self.with_additional, self.steps());
        let miss = match maker.search(&goal, if brief { Detail::BRIEF } else { Detail::FULL }) {
            Ok(value) => {
                self.diagnostics.extend(self.private_requirement(roots));
                return Some(value);
            }
            Err(miss) => miss,
        };
        self.exhausted += usize::from(matches!(miss.why, Why::Limit(..)));
        if miss.why != Why::Unwanted {
            self.failed.insert(self.key(roots));
        }
        self.report(&miss, roots);
        miss.best
    }

    /// A value must lack a `__name` to be published, and have it to be valid.
    fn private_requirement(&self, roots: &[SchemaId]) -> Option<Diagnostic> {
        let view = self.lens.view(if self.lens.schemas.conceals { roots } else { &[] });
        view.schemas().find_map(|schema| {
            let mut required = schema.object.as_ref()?.required.iter();
            let (_, node) = required.find(|(name, _)| crate::schema::is_private_name(name) && !view.declares(name))?;
            let warning = Diagnostic::warning(Code::NoValidExample, "the example lacks this name, which is private");
            Some(warning.at(schema.place.at(node.span)).help("names that start with `__` are never published"))
        })
    }

    fn report(&mut self, miss: &Miss, roots: &[SchemaId]) {
        let Some(at) = miss.at.or(roots.first().copied()) else { return };
        let location = self.lens.get(self.lens.past_bare_references(at)).place.location();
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
