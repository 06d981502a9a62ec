//! Compares the keywords of objects. Each named field is left to `fields`.

use indexmap::IndexSet;

use super::applicable::{
    Approximation, FieldEvaluator, field_evaluators, has_simple_unevaluated_properties,
    undeclared_field_schemas,
};
use super::comparison::{Comparison, CountConstraints, NamedConstraint};
use super::finding::{Effect, ValueSegment};
use super::question::Side;
use super::sets;
use crate::diagnostic::Code;
use crate::schema::{Merged, SchemaIds, Types};
use crate::util::text::code_span;

const FIELD_COUNT: CountConstraints = CountConstraints {
    min: NamedConstraint {
        code: Code::MinimumChanged,
        name: "the minimum number of fields",
        keywords: &["minProperties"],
    },
    max: NamedConstraint {
        code: Code::MaximumChanged,
        name: "the maximum number of fields",
        keywords: &["maxProperties"],
    },
};

/// One `unevaluatedProperties`.
struct UnevaluatedRule<'a> {
    /// The fingerprint of the keyword's schema.
    fingerprint: u64,
    /// What may hide a field from the keyword.
    evaluators: IndexSet<FieldEvaluator<'a>>,
}

/// One pair of `dependentRequired`: an object with the field `trigger` must have the field `needed`.
#[derive(PartialEq)]
struct FieldDependency<'a> {
    trigger: &'a str,
    needed: &'a str,
}

impl<'a> Comparison<'_, 'a> {
    pub fn compare_objects(&mut self) {
        if !self.types.has(Types::OBJECT) {
            return;
        }

        let mut names = IndexSet::new();
        names.extend(self.from.properties().into_keys());
        names.extend(self.to.properties().into_keys());
        names.extend(self.question.to.also_required.iter().map(String::as_str));
        for name in names {
            self.compare_field(name);
        }

        self.compare_undeclared_fields();
        self.compare_unevaluated_properties();
        self.compare_dependent_required();
        self.compare_property_names();
        self.compare_field_count();
    }

    /// Compares the fields that no schema names: those that match each pattern, and then those that match none.
    fn compare_undeclared_fields(&mut self) {
        let all_rules = self.from.objects().chain(self.to.objects());
        let patterns: IndexSet<_> = all_rules
            .flat_map(|rules| &rules.patterns)
            .map(|(pattern, _)| pattern.source.as_str())
            .collect();

        for pattern in patterns {
            self.compare_fields_matching(Some(pattern));
        }
        self.compare_fields_matching(None);
    }

    /// Compares the undeclared fields that match `pattern`, or that match no pattern if it is `None`.
    fn compare_fields_matching(&mut self, pattern: Option<&str>) {
        let from = undeclared_field_schemas(&self.from, pattern, Approximation::Lax);
        let to = undeclared_field_schemas(&self.to, pattern, Approximation::Strict);
        if to.is_empty() {
            return;
        }
        if !self.to.graph.merge(&to).is_never() {
            self.ask_about_field(ValueSegment::OTHER_FIELDS, &from, &to);
            return;
        }
        if self.from.graph.merge(&from).is_never() {
            return;
        }

        let verb = self.lost_or_gained("can no longer have", "can now have");
        let statement = match pattern {
            Some(source) => format!("{verb} fields that match {}", code_span(source)),
            None => format!("{verb} other fields"),
        };
        self.report(
            Effect::Refuses,
            Code::OtherFieldsChanged,
            statement,
            &["additionalProperties", "unevaluatedProperties"],
        );
    }

    /// Beside choices and conditions, which fields are unevaluated depends on which of those pass. The keyword is then
    /// known to be harmless only if `from` has it too, and `to` evaluates all that `from` does.
    fn compare_unevaluated_properties(&mut self) {
        if has_simple_unevaluated_properties(&self.to) {
            return;
        }

        let from_rules = self.unevaluated_rules(&self.question.from, &self.from);
        let to_rules = self.unevaluated_rules(&self.question.to, &self.to);
        let are_all_kept = to_rules.iter().all(|wanted| {
            from_rules.iter().any(|own| {
                own.fingerprint == wanted.fingerprint
                    && own.evaluators.is_subset(&wanted.evaluators)
            })
        });
        if are_all_kept && field_evaluators(&self.from).is_subset(&field_evaluators(&self.to)) {
            return;
        }

        self.report(
            Effect::Unknown,
            Code::OtherFieldsChanged,
            "may have other fields refused by `unevaluatedProperties`",
            &["unevaluatedProperties"],
        );
    }

    fn unevaluated_rules(&self, side: &Side, merged: &Merged<'a>) -> Vec<UnevaluatedRule<'a>> {
        let mut found = Vec::new();
        for part in &merged.parts {
            if let Some(rules) = &part.schema.object
                && let Some(unevaluated) = rules.unevaluated
            {
                found.push(UnevaluatedRule {
                    fingerprint: self.schemas.fingerprint(side, &[unevaluated]),
                    evaluators: field_evaluators(&merged.graph.merge(&[part.id])),
                });
            }
        }
        found
    }

    fn compare_dependent_required(&mut self) {
        let from_dependencies = field_dependencies(&self.from);
        for dependency in field_dependencies(&self.to) {
            let FieldDependency { trigger, needed } = dependency;
            let is_kept = trigger == needed
                || self.to_fields.waives(needed)
                || (from_dependencies.contains(&dependency) && !self.from_fields.waives(needed))
                || self.from_fields.requires(needed)
                || !self.may_be_sent(trigger);
            if is_kept {
                continue;
            }

            let verb = self.lost_or_gained("must now come", "need no longer come");
            self.report_field(
                needed,
                Effect::Refuses,
                Code::ConditionChanged,
                &format!("{verb} with {}", code_span(trigger)),
                &["dependentRequired", "dependencies"],
            );
        }
    }

    fn compare_property_names(&mut self) {
        let from = property_name_schemas(&self.from);
        let to = property_name_schemas(&self.to);
        if to.is_empty() {
            return;
        }

        let from_names = self.question.from.for_schemas(&from);
        let to_names = self.question.to.for_schemas(&to);
        if !self.is_subset(from_names, to_names, Types::STRING) {
            self.report_unkept_rule("rule on the names of its fields", &["propertyNames"], &from);
        }
    }

    fn compare_field_count(&mut self) {
        // An object has at least as many fields as are required of it.
        let required: IndexSet<_> = sets::required_names(&self.from)
            .filter(|name| !self.from_fields.waives(name))
            .collect();
        let mut from_count = self.from.property_count();
        from_count.min = from_count.min.max(required.len());

        self.compare_counts(FIELD_COUNT, from_count, self.to.property_count());
    }
}

fn field_dependencies<'a>(merged: &Merged<'a>) -> Vec<FieldDependency<'a>> {
    let mut found = Vec::new();
    for (trigger, all_needed) in merged.objects().flat_map(|rules| &rules.dependent_required) {
        for needed in all_needed {
            found.push(FieldDependency { trigger, needed });
        }
    }
    found
}

fn property_name_schemas(merged: &Merged) -> SchemaIds {
    merged
        .objects()
        .filter_map(|rules| rules.property_names)
        .collect()
}
