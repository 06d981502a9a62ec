//! The state of one search, and its budget.
//!
//! `scalar`, `reuse` and `recursive/` add the methods that build values.

use rustc_hash::FxHashMap;
use serde_json::Value;

use super::failure::{BuildFailure, BuildResult, FailureCause};
use super::overlap::Overlap;
use super::scalar_cache::ScalarCache;
use super::spec::{DetailLevel, ExamplePurpose, ValueSpec};
use crate::limits;
use crate::load::Node;
use crate::schema::{SchemaGraph, SchemaId, SchemaIds, Validator};

/// How many values an example may have below its first level before it is built again with less
/// detail.
const READABLE_VALUES: usize = 600;
/// The same limit for a recursive schema, where more detail is only more of the same, and for an API
/// with named schemas, which have examples of their own.
const READABLE_RECURSIVE_VALUES: usize = 120;
/// The cost of one attempt at a value, on top of the validator's one step for each schema.
pub const STEPS_PER_VALUE: usize = 4;

/// The settings of one search.
#[derive(Clone, Copy)]
pub struct BuildOptions {
    pub purpose: ExamplePurpose,
    /// Whether objects show what `additionalProperties` describes.
    pub with_additional: bool,
    /// The budget of steps, for building and validating together.
    pub steps: usize,
}

/// Searches for one example.
pub struct ValueBuilder<'a> {
    pub graph: SchemaGraph<'a>,
    pub options: BuildOptions,
    /// The validator, which also holds what is left of the budget of steps.
    pub validator: Validator<'a>,
    /// Whether this is the fallback pass, which may use types that the author did not evidently
    /// mean.
    pub is_fallback: bool,

    pub detail: DetailLevel,
    /// Whether a lower level of detail is left to try if the example gets too large to read.
    pub can_reduce_detail: bool,
    pub usage: BudgetUsage,

    /// How many objects are around the value that is being built.
    pub object_depth: usize,
    /// The `structure_key` of each object and array around that value, by which a cycle is found.
    pub enclosing: Vec<u64>,

    /// The overlaps that the values so far have had to accept.
    pub overlaps: Vec<Overlap>,
    /// The authors' values that have been used, each with its schema.
    pub used_authored_values: Vec<(SchemaId, &'a Node)>,

    /// The values that are known not to exist. Repairs ask for the same property again and again.
    pub known_failures: FxHashMap<SpecKey, BuildFailure>,
    /// The strings that have been chosen, by their spec and their field's name. These cost no
    /// further steps, because a recursive schema asks for the same field on every level.
    pub known_strings: FxHashMap<(SpecKey, String), Value>,
    /// The scalars that any search of the project has chosen, if this search shares them.
    pub scalar_cache: Option<&'a ScalarCache>,
}

/// The parts of a `ValueSpec` by which results are cached.
#[derive(PartialEq, Eq, Hash)]
pub struct SpecKey {
    schemas: SchemaIds,
    avoid: SchemaIds,
    variant: usize,
}

impl SpecKey {
    pub fn new(spec: &ValueSpec) -> Self {
        Self {
            schemas: spec.schemas.clone(),
            avoid: spec.avoid.clone(),
            variant: spec.variant,
        }
    }
}

/// What the attempt at one level of detail has used so far.
#[derive(Default)]
pub struct BudgetUsage {
    values: usize,
    /// The values below the first level.
    nested_values: usize,
    bytes: usize,
    pub met_a_cycle: bool,
    /// The limit that has been passed. Once this is set, everything fails at once.
    pub exceeded: Option<FailureCause>,
}

impl<'a> ValueBuilder<'a> {
    pub fn new(graph: SchemaGraph<'a>, options: BuildOptions) -> Self {
        let mut validator = Validator::new(graph);
        validator.steps_left = options.steps;
        Self {
            graph,
            options,
            validator,
            is_fallback: false,
            detail: DetailLevel::down_to(0),
            can_reduce_detail: false,
            usage: BudgetUsage::default(),
            object_depth: 0,
            enclosing: Vec::new(),
            overlaps: Vec::new(),
            used_authored_values: Vec::new(),
            known_failures: FxHashMap::default(),
            known_strings: FxHashMap::default(),
            scalar_cache: None,
        }
    }

    /// Returns the status of the error response that the example is for, if it is for one.
    pub fn error_status(&self) -> Option<u16> {
        match self.options.purpose {
            ExamplePurpose::Error(status) => Some(status),
            ExamplePurpose::General | ExamplePurpose::Request => None,
        }
    }

    /// Whether the current value is below the levels that show all their optional properties.
    pub fn is_below_full_detail(&self) -> bool {
        self.object_depth > self.detail.full_levels
    }

    /// Whether `value` satisfies the schemas of `spec`, and none of those to avoid.
    pub fn satisfies(&mut self, spec: &ValueSpec, value: &Value) -> bool {
        let validator = &mut self.validator;
        // A validator without steps refuses everything, which must not pass for avoiding a schema.
        validator.accepts(&spec.schemas, value)
            && !spec.avoid.iter().any(|id| validator.accepts(&[*id], value))
            && validator.steps_left > 0
    }

    /// Calls `build` for each of `options` until one gives a value. If none does, returns the most
    /// informative failure.
    pub fn first_success<T>(
        &mut self,
        options: impl IntoIterator<Item = T>,
        mut build: impl FnMut(&mut Self, T) -> BuildResult,
    ) -> BuildResult {
        // The failures that are made here point at no schema. The caller knows which to blame.
        let no_spec = || ValueSpec::new(&[], "");
        let mut kept: Option<BuildFailure> = None;

        for option in options {
            let failure = match build(self, option) {
                Ok(value) => return Ok(value),
                Err(failure) => failure,
            };
            if kept.as_ref().is_none_or(|kept| failure.replaces(kept)) {
                kept = Some(failure);
            }
            if self.is_exhausted() {
                self.charge_attempt(&no_spec())?;
            }
        }
        Err(kept.unwrap_or_else(|| BuildFailure::unsatisfied(&no_spec())))
    }
}

// The budget.
impl ValueBuilder<'_> {
    /// Whether a limit has ended the attempt at this level of detail.
    pub fn is_exhausted(&self) -> bool {
        self.usage.exceeded.is_some() || self.validator.steps_left == 0
    }

    /// Counts a finished value against the limits, but not the values inside it.
    pub fn count_value(&mut self, value: &Value) {
        self.usage.values += 1;
        if self.object_depth > 1 {
            self.usage.nested_values += 1;
        }
        self.usage.bytes += match value {
            Value::String(text) => text.len(),
            Value::Object(members) => members.keys().map(String::len).sum(),
            _ => 0,
        };
    }

    /// Counts a copied value against the limits, with all the values inside it.
    pub fn count_value_and_contents(&mut self, value: &Value) {
        self.count_value(value);
        match value {
            Value::Array(items) => {
                for item in items {
                    self.count_value_and_contents(item);
                }
            }
            Value::Object(members) => {
                for member in members.values() {
                    self.count_value_and_contents(member);
                }
            }
            _ => {}
        }
    }

    /// Pays for one attempt at a value, and fails if any limit has been passed.
    pub fn charge_attempt(&mut self, spec: &ValueSpec) -> Result<(), BuildFailure> {
        self.validator.spend(STEPS_PER_VALUE);
        if self.usage.exceeded.is_none() {
            self.usage.exceeded = self.first_exceeded_limit(spec);
        }
        match self.usage.exceeded {
            Some(cause) => Err(BuildFailure::new(cause, spec)),
            None => Ok(()),
        }
    }

    fn first_exceeded_limit(&self, spec: &ValueSpec) -> Option<FailureCause> {
        let usage = &self.usage;
        let readable_values = if usage.met_a_cycle || !self.graph.all.named.is_empty() {
            READABLE_RECURSIVE_VALUES
        } else {
            READABLE_VALUES
        };

        let cause = if self.validator.steps_left == 0 {
            FailureCause::Limit(limits::EXAMPLE_STEPS, "steps")
        } else if usage.values > limits::EXAMPLE_VALUES {
            FailureCause::Limit(limits::EXAMPLE_VALUES, "values")
        } else if usage.bytes > limits::EXAMPLE_BYTES {
            FailureCause::Limit(limits::EXAMPLE_BYTES, "bytes")
        } else if self.enclosing.len() > limits::EXAMPLE_DEPTH {
            FailureCause::Limit(limits::EXAMPLE_DEPTH, "levels")
        } else if spec.settled > limits::EXAMPLE_DEPTH {
            FailureCause::Limit(limits::EXAMPLE_DEPTH, "choices for one value")
        } else if self.can_reduce_detail && usage.nested_values > readable_values {
            FailureCause::Limit(readable_values, "values")
        } else {
            return None;
        };
        Some(cause)
    }
}
