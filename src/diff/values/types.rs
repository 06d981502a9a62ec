//! Compares `type`, and tries each value where there are only a few: null, booleans, `enum` and short ranges.

use serde_json::Value;

use super::comparison::{Comparison, NamedConstraint, list_values};
use super::finding::Effect;
use super::sets;
use crate::diagnostic::Code;
use crate::schema::Types;

const TYPE: NamedConstraint = NamedConstraint {
    code: Code::TypeChanged,
    name: "the type",
    keywords: &["type", "nullable"],
};

impl Comparison<'_, '_> {
    /// Reports the types that `to` lacks, and tries null, true and false. Only the other types that both sides allow
    /// remain in `self.types`.
    pub fn compare_types(&mut self) {
        let from = sets::possible_types(&self.from);
        let to = sets::possible_types(&self.to);

        let mut refused = (from & self.types).without(to);
        if self.is_refused(&Value::Null) {
            refused = refused | Types::NULL;
        }
        if refused != Types::NONE {
            // `properties` without `type` allows a string, but hardly anyone has sent one.
            let is_likely = refused & sets::likely_types(&self.from) != Types::NONE;
            let effect = Effect::refuses_or_unknown(is_likely);
            self.report_types(effect, from, to.without(refused));
        }

        if !refused.has(Types::BOOLEAN) {
            let mut booleans = vec![Value::Bool(true), Value::Bool(false)];
            booleans.retain(|value| self.is_refused(value));
            self.report_refused_values(&booleans);
        }

        self.types = (self.types & from & to).without(Types::NULL | Types::BOOLEAN);
    }

    /// Whether `value` is in question, and `from` accepts it while `to` does not.
    fn is_refused(&self, value: &Value) -> bool {
        self.types.has(Types::of(value))
            && sets::accepts(&self.from, value)
            && !sets::accepts(&self.to, value)
    }

    fn report_types(&mut self, effect: Effect, from: Types, to: Types) {
        match self.old_and_new(from, to) {
            (_, Types::NONE) => self.report(effect, Code::TypeChanged, "is no longer allowed", &[]),
            (Types::NONE, _) => self.report(effect, Code::TypeChanged, "is now allowed", &[]),
            _ => self.report_constraint(effect, TYPE, type_name(from), type_name(to)),
        }
    }

    /// Returns all the values of `from` that are in question, if they are few enough to try each.
    pub fn enumerate_from(&self) -> Option<Vec<Value>> {
        if let Some(values) = sets::listed_values(&self.from, self.types) {
            return Some(values);
        }

        // Against another plain range, comparing the bounds gives a better message.
        let to_picks_values =
            self.to.allowed_values().is_some() || self.to.any(|schema| schema.has_branches());
        if to_picks_values && self.types == Types::INTEGER {
            return sets::integers_in_short_range(&self.from);
        }
        None
    }

    /// Reports those of `values` that `to` refuses.
    pub fn try_values(&mut self, mut values: Vec<Value>) {
        values.retain(|value| !sets::accepts(&self.to, value));
        self.report_refused_values(&values);
    }

    fn report_refused_values(&mut self, values: &[Value]) {
        if values.is_empty() {
            return;
        }

        let code = self.lost_or_gained(Code::ValueRemoved, Code::ValueAdded);
        let verb = self.lost_or_gained("can no longer be", "can now be");
        let statement = format!("{verb} {}", list_values(values));
        self.report(Effect::Refuses, code, statement, &["enum", "const"]);
    }
}

/// Returns the name of `types`, or `None` if they are no constraint.
fn type_name(types: Types) -> Option<String> {
    match types {
        Types::ANY => None,
        _ => Some(types.name()),
    }
}
