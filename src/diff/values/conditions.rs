//! Compares `not`, `if` and `dependentSchemas`.

use super::comparison::Comparison;
use crate::schema::{Merged, SchemaId, Types};

/// One `if`, or one entry of `dependentSchemas`.
struct ConditionalRule<'a> {
    test: ConditionTest<'a>,
    /// The schema that applies if the test passes.
    then: Option<SchemaId>,
    /// The schema that applies if the test fails.
    otherwise: Option<SchemaId>,
}

/// What decides which case of a [`ConditionalRule`] applies.
#[derive(Clone, Copy)]
enum ConditionTest<'a> {
    FitsSchema(SchemaId),
    HasField(&'a str),
}

impl Comparison<'_, '_> {
    pub fn compare_negations(&mut self) {
        let from_negations = negations(&self.from);
        for forbidden in negations(&self.to) {
            let is_forbidden_in_from = from_negations.iter().any(|own| {
                let narrow = self.question.to.for_schemas(&[forbidden]);
                let wide = self.question.from.for_schemas(&[*own]);
                self.is_subset(narrow, wide, self.types)
            });
            if !is_forbidden_in_from && !self.is_disjoint_from(forbidden) {
                self.report_unkept_rule("rule on what it must not be", &["not"], &from_negations);
            }
        }
    }

    pub fn compare_conditionals(&mut self) {
        let from_rules = conditional_rules(&self.from);
        for wanted in conditional_rules(&self.to) {
            if self.is_inside_case_of(&wanted) {
                continue;
            }

            let counterpart = from_rules
                .iter()
                .find(|own| self.is_same_test(own.test, wanted.test));
            if let Some(own) = counterpart {
                self.compare_case(own.then, wanted.then);
                self.compare_case(own.otherwise, wanted.otherwise);
            } else if !self.always_keeps(&wanted) {
                self.report_unkept_rule(
                    "rule that holds under a condition",
                    &["if", "dependentSchemas", "dependencies"],
                    &from_rules,
                );
            }
        }
    }

    /// Whether the present question is already a follow-up question about a case of `rule`, a rule of `to`.
    fn is_inside_case_of(&self, rule: &ConditionalRule) -> bool {
        let to = &self.question.to;
        [rule.then, rule.otherwise]
            .into_iter()
            .flatten()
            .map(|case| self.schemas.dereference(to.revision, case))
            .any(|case| to.ids.contains(&case))
    }

    /// Whether the same values pass the test `own` of `from` and the test `wanted` of `to`.
    fn is_same_test(&self, own: ConditionTest, wanted: ConditionTest) -> bool {
        match (own, wanted) {
            (ConditionTest::HasField(own), ConditionTest::HasField(wanted)) => own == wanted,
            (ConditionTest::FitsSchema(own), ConditionTest::FitsSchema(wanted)) => {
                let own = self.question.from.for_schemas(&[own]);
                let wanted = self.question.to.for_schemas(&[wanted]);
                self.is_subset(own.clone(), wanted.clone(), self.types)
                    && self.is_subset(wanted, own, self.types)
            }
            _ => false,
        }
    }

    /// Compares the `then` or the `else` of two rules that have the same test.
    fn compare_case(&mut self, own: Option<SchemaId>, wanted: Option<SchemaId>) {
        let Some(wanted) = wanted else {
            return;
        };
        if own.is_some_and(|own| self.is_unchanged(own, wanted)) {
            return;
        }
        self.ask(self.narrowed(own, Some(wanted)));
    }

    /// Whether every value of `from` keeps `rule`, whose test `from` does not have. A value may meet either case, unless
    /// it cannot pass the test.
    fn always_keeps(&self, rule: &ConditionalRule) -> bool {
        let can_pass = match rule.test {
            ConditionTest::FitsSchema(id) => !self.is_disjoint_from(id),
            ConditionTest::HasField(name) => {
                self.types.has(Types::OBJECT) && self.may_be_sent(name)
            }
        };
        if can_pass && !self.always_fits(rule.then) {
            return false;
        }
        self.always_fits(rule.otherwise)
    }

    fn always_fits(&self, case: Option<SchemaId>) -> bool {
        case.is_none() || self.solver.holds(self.narrowed(None, case))
    }
}

/// Returns the schemas under `not`.
fn negations(merged: &Merged) -> Vec<SchemaId> {
    merged
        .logics()
        .flat_map(|logic| &logic.not)
        .copied()
        .collect()
}

fn conditional_rules<'a>(merged: &Merged<'a>) -> Vec<ConditionalRule<'a>> {
    let mut rules = Vec::new();
    for logic in merged.logics() {
        if let Some(condition) = logic.condition {
            rules.push(ConditionalRule {
                test: ConditionTest::FitsSchema(condition),
                then: logic.then,
                otherwise: logic.otherwise,
            });
        }
        for (name, id) in &logic.dependent_schemas {
            rules.push(ConditionalRule {
                test: ConditionTest::HasField(name),
                then: Some(*id),
                otherwise: None,
            });
        }
    }
    rules
}
