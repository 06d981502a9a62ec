//! Builds the values that need no recursion, by taking the first candidate that is valid.

use std::cell::Cell;

use serde_json::Value;

use super::builder::{STEPS_PER_VALUE, SpecKey, ValueBuilder};
use super::failure::{BuildFailure, BuildResult};
use super::fake_values::{self, Hint, NumberType};
use super::scalar_cache::ChosenScalar;
use super::spec::ValueSpec;
use super::{number, string};
use crate::limits;
use crate::schema::{Merged, Types, formats};

/// Trying a string costs one more step for each run of this many bytes.
const BYTES_PER_STEP: usize = 16;

impl<'a> ValueBuilder<'a> {
    /// Picks a value of `json_type` among the `allowed` ones, which `const` and `enum` leave.
    pub fn pick_allowed_value(
        &mut self,
        mut allowed: Vec<&Value>,
        json_type: Types,
        spec: &ValueSpec,
    ) -> BuildResult {
        let Some(&first) = allowed.first() else {
            return Err(BuildFailure::unsatisfied(spec));
        };

        let start = match self.error_status() {
            Some(status) if spec.variant == 0 => allowed
                .iter()
                .position(|value| fake_values::describes_status(value, status))
                .unwrap_or(0),
            _ => spec.variant % allowed.len(),
        };
        allowed.rotate_left(start);

        for value in allowed {
            if json_type.has(Types::of(value)) && self.satisfies(spec, value) {
                return Ok(value.clone());
            }
        }
        Err(BuildFailure::unsatisfied(spec).with_nearest(first.clone()))
    }

    /// Builds a string, boolean, null or number, as `json_type` says.
    pub fn build_scalar(
        &mut self,
        json_type: Types,
        merged: &Merged<'a>,
        spec: &ValueSpec,
    ) -> BuildResult {
        match json_type {
            Types::STRING => self.build_string(merged, spec),
            _ => self.cached_scalar(json_type, merged, spec),
        }
    }

    /// Returns what any search has chosen for `spec`, and chooses a value if none has.
    fn cached_scalar(
        &mut self,
        json_type: Types,
        merged: &Merged<'a>,
        spec: &ValueSpec,
    ) -> BuildResult {
        let cache = match self.scalar_cache {
            Some(cache) if spec.avoid.is_empty() && self.validates_as_usual() => cache,
            _ => return self.choose_scalar(json_type, merged, spec),
        };

        let steps_before = self.validator.steps_left;
        let key = cache.key(json_type, spec, self.error_status(), self.graph.resource);
        if let Some(chosen) = cache.get(&key)
            && chosen.steps < steps_before
        {
            self.validator.spend(chosen.steps);
            return Ok(chosen.value);
        }

        let value = self.choose_scalar(json_type, merged, spec)?;
        let chosen = ChosenScalar {
            value: value.clone(),
            steps: steps_before - self.validator.steps_left,
        };
        cache.insert(key, chosen);
        Ok(value)
    }

    /// Whether nothing that this search has met so far can change which candidate is taken.
    fn validates_as_usual(&self) -> bool {
        !self.is_fallback && !self.is_exhausted() && self.validator.exemptions.is_empty()
    }

    fn choose_scalar(
        &mut self,
        json_type: Types,
        merged: &Merged<'a>,
        spec: &ValueSpec,
    ) -> BuildResult {
        match json_type {
            Types::STRING => self.choose_string(merged, spec),
            Types::BOOLEAN => self.choose_boolean(merged, spec),
            Types::NULL => self.first_valid(spec, [Value::Null]),
            Types::INTEGER => self.choose_number(merged, spec, NumberType::Integer),
            _ => self.choose_number(merged, spec, NumberType::Any),
        }
    }

    fn build_string(&mut self, merged: &Merged<'a>, spec: &ValueSpec) -> BuildResult {
        if merged.length().min > limits::STRING_LENGTH {
            return Err(BuildFailure::past_limit(
                limits::STRING_LENGTH,
                "characters",
                spec,
            ));
        }
        let key = (SpecKey::new(spec), spec.name.to_owned());
        if let Some(known) = self.known_strings.get(&key) {
            return Ok(known.clone());
        }

        let value = self.cached_scalar(Types::STRING, merged, spec)?;
        self.known_strings.insert(key, value.clone());
        Ok(value)
    }

    fn choose_string(&mut self, merged: &Merged<'a>, spec: &ValueSpec) -> BuildResult {
        let hint = Hint::new(merged, spec, self.error_status());
        let format = merged.format();
        let is_pattern_too_long = Cell::new(false);
        let candidates = string::candidates(merged, spec, &hint, &is_pattern_too_long)
            .filter(|text| format.is_none_or(|format| formats::accepts(format, text)))
            .map(Value::from);

        match self.first_valid(spec, candidates) {
            Err(_) if is_pattern_too_long.get() => {
                let unit = "characters from a pattern";
                Err(BuildFailure::past_limit(limits::STRING_LENGTH, unit, spec))
            }
            result => result,
        }
    }

    fn choose_boolean(&mut self, merged: &Merged<'a>, spec: &ValueSpec) -> BuildResult {
        let usual = fake_values::boolean(&Hint::new(merged, spec, self.error_status()));
        let preferred = if spec.variant.is_multiple_of(2) {
            usual
        } else {
            !usual
        };
        self.first_valid(spec, [Value::Bool(preferred), Value::Bool(!preferred)])
    }

    fn choose_number(
        &mut self,
        merged: &Merged<'a>,
        spec: &ValueSpec,
        number_type: NumberType,
    ) -> BuildResult {
        let hint = Hint::new(merged, spec, self.error_status());
        self.first_valid(spec, number::candidates(merged, spec, &hint, number_type))
    }

    /// Returns the first of `candidates` that satisfies `spec`. If none does, the very first is the
    /// failure's nearest value.
    fn first_valid(
        &mut self,
        spec: &ValueSpec,
        candidates: impl IntoIterator<Item = Value>,
    ) -> BuildResult {
        let mut failure = BuildFailure::unsatisfied(spec);
        for candidate in candidates {
            let bytes = candidate.as_str().unwrap_or_default().len();
            self.validator
                .spend(STEPS_PER_VALUE + bytes / BYTES_PER_STEP);
            if self.satisfies(spec, &candidate) {
                return Ok(candidate);
            }

            if failure.nearest.is_none() {
                failure = failure.with_nearest(candidate);
            }
            if self.is_exhausted() {
                break;
            }
        }
        Err(failure)
    }
}
