//! `not`, `if` and `dependentSchemas`.

use super::step::Step;
use super::{Effect, Side};
use crate::diagnostic::Code;
use crate::schema::{Merged, SchemaId, Types};

const KEYWORDS: &[&str] = &["if", "dependentSchemas", "dependencies"];

#[derive(Clone, Copy)]
struct Conditional<'a> {
    test: Test<'a>,
    /// What applies if the test passes, and if it fails.
    cases: [Option<SchemaId>; 2],
}

#[derive(Clone, Copy)]
enum Test<'a> {
    Fits(SchemaId),
    Has(&'a str),
}

fn conditionals<'a>(merged: &Merged<'a>) -> Vec<Conditional<'a>> {
    let mut all = Vec::new();
    for logic in merged.logics() {
        all.extend(logic.condition.map(|id| Conditional {
            test: Test::Fits(id),
            cases: [logic.then, logic.otherwise],
        }));
        all.extend(
            logic
                .dependent_schemas
                .iter()
                .map(|(name, id)| Conditional {
                    test: Test::Has(name),
                    cases: [Some(*id), None],
                }),
        );
    }
    all
}

impl<'a> Step<'_, 'a> {
    pub fn conditions(&mut self) {
        self.negations();
        let own = conditionals(&self.from);
        let is_in_hand = |id: &SchemaId| {
            self.question
                .to
                .ids
                .contains(&self.comparer.classes.meant(self.question.to.age, *id))
        };
        let open: Vec<_> = conditionals(&self.to)
            .into_iter()
            .filter(|one| !one.cases.iter().flatten().any(is_in_hand))
            .collect();
        for theirs in open {
            match own
                .iter()
                .find(|own| self.is_the_same_test(own.test, theirs.test))
            {
                Some(own) => self.same_test(own, &theirs),
                None => self.other_test(&theirs, own.is_empty()),
            }
        }
    }

    /// A rule of `to` that `from` is not shown to keep. If `from` has none of its kind, it surely does not.
    pub fn changed_rule(&mut self, is_the_only_one: bool, rule: &str, keywords: &[&str]) {
        let (effect, verb) = match is_the_only_one {
            true => (
                Effect::Refuses,
                self.lost_or_gained("now has a", "no longer has a"),
            ),
            false => (Effect::Unknown, "has another"),
        };
        self.find(
            effect,
            Code::ConditionChanged,
            format!("{verb} {rule}"),
            keywords,
        );
    }

    fn negations(&mut self) {
        let [from, to] = [&self.from, &self.to]
            .map(|side| Vec::from_iter(side.logics().flat_map(|logic| &logic.not).copied()));
        for forbidden in to {
            let was_forbidden = |own: &SchemaId| {
                self.is_within(
                    self.question.to.at(&[forbidden]),
                    self.question.from.at(&[*own]),
                    self.types,
                )
            };
            if !from.iter().any(was_forbidden) && !self.excludes(forbidden) {
                self.changed_rule(from.is_empty(), "rule on what it must not be", &["not"]);
            }
        }
    }

    fn is_the_same_test(&self, own: Test, theirs: Test) -> bool {
        match (own, theirs) {
            (Test::Has(own), Test::Has(theirs)) => own == theirs,
            (Test::Fits(own), Test::Fits(theirs)) => {
                let (own, theirs): (Side, Side) = (
                    self.question.from.at(&[own]),
                    self.question.to.at(&[theirs]),
                );
                self.is_within(own.clone(), theirs.clone(), self.types)
                    && self.is_within(theirs, own, self.types)
            }
            _ => false,
        }
    }

    fn same_test(&mut self, own: &Conditional, theirs: &Conditional) {
        for (own, theirs) in own.cases.into_iter().zip(theirs.cases) {
            if theirs.is_some_and(|theirs| {
                own.is_none_or(|own| self.class_in_from(own) != self.class_in_to(theirs))
            }) {
                self.ask(None, self.narrowed(own, theirs));
            }
        }
    }

    /// Any value may meet either case, unless it cannot pass the test.
    fn other_test(&mut self, theirs: &Conditional, is_the_only_one: bool) {
        let can_pass = match theirs.test {
            Test::Fits(id) => !self.excludes(id),
            Test::Has(name) => self.types.has(Types::OBJECT) && self.may_be_sent(name),
        };
        let mut cases = theirs
            .cases
            .into_iter()
            .skip(usize::from(!can_pass))
            .flatten();
        if !cases.all(|case| self.comparer.holds(self.narrowed(None, Some(case)))) {
            self.changed_rule(
                is_the_only_one,
                "rule that holds under a condition",
                KEYWORDS,
            );
        }
    }
}
