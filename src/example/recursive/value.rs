//! Builds a value of any type: takes the author's if it can, and otherwise settles each choice and
//! tries the likely types.

use serde_json::Value;

use crate::example::builder::{BudgetUsage, STEPS_PER_VALUE, SpecKey, ValueBuilder};
use crate::example::failure::{BuildFailure, BuildResult, FailureCause};
use crate::example::reuse::AuthoredValue;
use crate::example::spec::{ExampleSize, ValueSpec};
use crate::example::{decision, fake_values};
use crate::limits;
use crate::schema::{Merged, Schema, Types};

impl<'a> ValueBuilder<'a> {
    /// Searches for a whole example. If the types that the author evidently means give no value, a
    /// fallback pass tries all the allowed types.
    pub fn search(&mut self, spec: &ValueSpec, size: ExampleSize) -> BuildResult {
        let failure = match self.build_with_most_detail(spec, size) {
            Ok(value) => return Ok(value),
            Err(failure) => failure,
        };
        if !matches!(
            failure.cause,
            FailureCause::Cycle | FailureCause::Unsatisfied
        ) {
            return Err(failure);
        }

        self.is_fallback = true;
        self.known_failures.clear();
        self.known_strings.clear();
        // `oneOf: [{format: email}, {const: ""}]` has a valid value only if formats are checked.
        self.validator.check_formats = true;
        self.build_with_most_detail(spec, size).or(Err(failure))
    }

    /// Builds the value at the highest level of detail that stays within the limits.
    fn build_with_most_detail(&mut self, spec: &ValueSpec, size: ExampleSize) -> BuildResult {
        let levels = size.detail_levels();
        let mut cause = FailureCause::Unsatisfied;

        for (position, level) in levels.iter().enumerate() {
            self.detail = *level;
            self.can_reduce_detail = position + 1 < levels.len();
            self.usage = BudgetUsage::default();

            let result = self.build_value(spec);
            match self.usage.exceeded {
                Some(limit) => cause = limit,
                None => return result,
            }
        }
        Err(BuildFailure::new(cause, spec))
    }

    /// Builds one value: the whole example, a property or an item. `spec` has settled nothing yet.
    pub(super) fn build_value(&mut self, spec: &ValueSpec) -> BuildResult {
        if !self.known_failures.is_empty()
            && let Some(known) = self.known_failures.get(&SpecKey::new(spec))
        {
            self.validator.spend(STEPS_PER_VALUE);
            return Err(known.clone());
        }

        let failure = match self.settle_and_build(spec) {
            Ok(value) => return Ok(value),
            Err(failure) => failure,
        };
        if failure.cause == FailureCause::Unsatisfied && !self.is_exhausted() {
            self.known_failures
                .insert(SpecKey::new(spec), failure.clone());
        }
        self.accept_overlap(failure)
    }

    /// Settles for the nearest value of `failure` if only an overlap spoils it. By now, no choice
    /// has given a better one.
    fn accept_overlap(&mut self, failure: BuildFailure) -> BuildResult {
        let BuildFailure {
            cause: FailureCause::Overlap,
            nearest: Some(value),
            overlaps,
            ..
        } = failure
        else {
            return Err(failure);
        };

        for overlap in overlaps {
            self.validator
                .exemptions
                .push((overlap.holder, Value::clone(&value)));
            self.overlaps.push(overlap);
        }
        Ok(*value)
    }

    /// Tries each option of the next decision in turn. Once none is left, builds the value.
    fn settle_and_build(&mut self, spec: &ValueSpec) -> BuildResult {
        let merged = self.graph.merge(&spec.schemas);
        self.check_before_building(&merged, spec)?;

        let partial = match self.find_authored_value(&merged, spec) {
            Some(AuthoredValue::Complete(value)) => {
                self.count_value_and_contents(&value);
                return Ok(value);
            }
            Some(AuthoredValue::Partial(value)) => Some(value),
            None => None,
        };

        let is_only_a_broken_reference =
            merged.dangling_reference().is_some() && !merged.any(Schema::has_assertions);
        if is_only_a_broken_reference && self.can_omit(spec) {
            return Err(BuildFailure::new(FailureCause::Omitted, spec));
        }

        match decision::next_options(&merged, spec) {
            Some(options) => self.first_success(&options, |builder, option| {
                builder.settle_and_build(&option.apply_to(spec))
            }),
            None => self.build_of_any_type(&merged, spec, partial.as_ref()),
        }
    }

    /// Pays for an attempt, and fails if the value is too detailed, past a limit, or impossible.
    fn check_before_building(
        &mut self,
        merged: &Merged,
        spec: &ValueSpec,
    ) -> Result<(), BuildFailure> {
        if spec.optional && self.is_below_full_detail() && !is_plain(merged) {
            self.validator.spend(1);
            return Err(BuildFailure::new(FailureCause::Omitted, spec));
        }

        self.charge_attempt(spec)?;
        self.validator.spend(merged.parts.len());
        if merged.truncated {
            let unit = "merged schemas, or that of the reference chain";
            return Err(BuildFailure::past_limit(limits::MERGED_SCHEMAS, unit, spec));
        }

        if merged.is_never() {
            let cause = if self.can_omit(spec) {
                FailureCause::Omitted
            } else {
                FailureCause::Unsatisfied
            };
            return Err(BuildFailure::new(cause, spec));
        }
        Ok(())
    }

    /// Whether no object or array needs the value: it is optional, or it is the whole example.
    fn can_omit(&self, spec: &ValueSpec) -> bool {
        spec.optional || self.enclosing.is_empty()
    }

    /// Tries each type in turn. `partial` is an author's object that has only some of the properties.
    fn build_of_any_type(
        &mut self,
        merged: &Merged<'a>,
        spec: &ValueSpec,
        partial: Option<&Value>,
    ) -> BuildResult {
        let types = self.types_to_try(merged, spec);
        let result = self.first_success(types, |builder, json_type| {
            builder.build_of_type(json_type, merged, spec, partial)
        });

        match result {
            Ok(value) => {
                self.count_value(&value);
                Ok(value)
            }
            Err(mut failure) => {
                failure.at = failure.at.or(spec.first_schema());
                Err(failure)
            }
        }
    }

    /// Returns single types, the likeliest first.
    fn types_to_try(
        &self,
        merged: &Merged,
        spec: &ValueSpec,
    ) -> impl Iterator<Item = Types> + use<> {
        let mut likely = merged.likely_types();
        if likely == Types::ANY && !spec.present.is_empty() {
            likely = Types::OBJECT;
        }
        let by_name = if likely == Types::ANY {
            fake_values::likely_type(spec.name)
        } else {
            Types::NONE
        };
        let unlikely = if self.is_fallback {
            merged.types().without(likely)
        } else {
            Types::NONE
        };

        [by_name, likely.without(by_name), unlikely]
            .into_iter()
            .flat_map(Types::each)
            .map(|(_, json_type)| json_type)
    }

    /// Builds a value of the single type `json_type`.
    pub(super) fn build_of_type(
        &mut self,
        json_type: Types,
        merged: &Merged<'a>,
        spec: &ValueSpec,
        partial: Option<&Value>,
    ) -> BuildResult {
        if let Some(allowed) = merged.allowed_values() {
            return self.pick_allowed_value(allowed, json_type, spec);
        }
        if !matches!(json_type, Types::OBJECT | Types::ARRAY) {
            return self.build_scalar(json_type, merged, spec);
        }

        // The key is zero for schemas without structure, which cannot form a cycle.
        let structure = merged.structure_key();
        if structure != 0 && self.enclosing.contains(&structure) {
            return self.end_cycle(json_type, spec);
        }

        self.enclosing.push(structure);
        let result = if json_type == Types::OBJECT {
            self.build_object(merged, spec, partial)
        } else {
            self.build_array(merged, spec)
        };
        self.enclosing.pop();
        result
    }

    /// Handles a structure that is inside itself. Only an empty array can end the cycle here.
    fn end_cycle(&mut self, json_type: Types, spec: &ValueSpec) -> BuildResult {
        self.usage.met_a_cycle = true;
        let empty = Value::Array(Vec::new());
        if json_type == Types::ARRAY && self.satisfies(spec, &empty) {
            return Ok(empty);
        }
        Err(BuildFailure::new(FailureCause::Cycle, spec))
    }
}

/// Whether `merged` describes a scalar, or a list of scalars.
fn is_plain(merged: &Merged) -> bool {
    if is_object(merged) {
        return false;
    }
    let items = merged.graph.merge(&merged.items());
    if is_object(&items) || items.arrays().next().is_some() {
        return false;
    }
    let mut branches = merged.logics().flat_map(|logic| logic.branches());
    !branches.any(|branch| is_object(&merged.graph.merge(&[branch])))
}

fn is_object(merged: &Merged) -> bool {
    merged.objects().next().is_some() || merged.types() == Types::OBJECT
}
