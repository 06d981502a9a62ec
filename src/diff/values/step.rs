//! The answering of one question: its order, and what the keywords share.

use std::collections::BTreeSet;

use serde_json::Value;

use super::{Age, Answer, Comparer, Effect, Finding, Question, Reading, Segment, Side, sets};
use crate::diagnostic::{Code, Location};
use crate::schema::{Extent, Merged, SchemaId, Types, equal};
use crate::util::text::{code, shorten};

const LISTED_VALUES: usize = 8;
const VALUE_CHARACTERS: usize = 60;

pub struct Step<'c, 'a> {
    pub comparer: &'c Comparer<'a>,
    pub question: Question<'a>,
    pub from: Merged<'a>,
    pub to: Merged<'a>,
    /// The types that are still to be looked at.
    pub types: Types,
    answer: Answer,
}

/// A keyword as a finding names it.
#[derive(Clone, Copy)]
pub struct Rule {
    pub code: Code,
    /// "the maximum length"
    pub words: &'static str,
    /// How it is spelled in a schema.
    pub keywords: &'static [&'static str],
}

impl Rule {
    pub const fn new(code: Code, words: &'static str, keywords: &'static [&'static str]) -> Self {
        Self {
            code,
            words,
            keywords,
        }
    }
}

/// Values as a reader sees them, and not too many.
pub fn listed<'v>(values: impl IntoIterator<Item = &'v Value>) -> String {
    let all: Vec<_> = values.into_iter().collect();
    let shown = all
        .iter()
        .take(LISTED_VALUES)
        .map(|value| code(&shorten(&value.to_string(), VALUE_CHARACTERS)));
    let more = (all.len() > LISTED_VALUES).then(|| format!("{} more", all.len() - LISTED_VALUES));
    shown.chain(more).collect::<Vec<_>>().join(", ")
}

/// The first of `keywords` in `merged`, else the schema that it stands for.
pub fn locate(merged: &Merged, keywords: &[&str]) -> Option<Location> {
    let stated = keywords
        .iter()
        .find_map(|key| merged.schemas().find_map(|schema| schema.place.get(key)));
    let whole = || {
        merged
            .schemas()
            .find(|schema| schema.asserts())
            .or(merged.schemas().next())
            .map(|schema| schema.place)
    };
    stated.or_else(whole).map(|place| place.location())
}

impl<'c, 'a> Step<'c, 'a> {
    pub fn new(comparer: &'c Comparer<'a>, question: Question<'a>) -> Self {
        let [from, to] =
            [&question.from, &question.to].map(|side| comparer.graph(side).merge(&side.ids));
        Self {
            comparer,
            types: question.types,
            question,
            from,
            to,
            answer: Answer::default(),
        }
    }

    pub fn answer(mut self) -> Answer {
        if self.from.truncated || self.to.truncated {
            return self.give_up();
        }
        if self.question.is_whole {
            self.annotations();
        }
        let is_settled = self.dangling_references()
            || self.compare_types()
            || self.has_the_same_parts()
            || self.listed_values()
            || self.split_choices();
        if !is_settled {
            self.scalars();
            self.arrays();
            self.objects();
            self.exclusive_choices();
            self.conditions();
        }
        self.answer
    }

    pub fn give_up(mut self) -> Answer {
        self.find(
            Effect::Unknown,
            Code::NotCompared,
            "is past a limit, and was not compared",
            &[],
        );
        self.answer
    }

    /// Two things of `from` and `to`, as those of the old API and the new.
    pub fn by_age<T>(&self, of_from: T, of_to: T) -> (T, T) {
        if self.question.from.age == Age::Old {
            (of_from, of_to)
        } else {
            (of_to, of_from)
        }
    }

    /// Whichever is true of what `from` has and `to` lacks.
    pub fn lost_or_gained<T>(&self, lost: T, gained: T) -> T {
        self.by_age(lost, gained).0
    }

    pub fn is_exact(&self) -> bool {
        self.question.reading == Reading::Exact
    }

    pub fn may_be_sent(&self, field: &str) -> bool {
        self.is_exact() || !sets::is_unknown_to(&self.from, &self.to, field)
    }

    pub fn find(
        &mut self,
        effect: Effect,
        code: Code,
        statement: impl Into<String>,
        keywords: &[&str],
    ) {
        let location = locate(self.by_age(&self.from, &self.to).1, keywords);
        self.add(Finding {
            effect,
            code,
            field: None,
            statement: statement.into(),
            location,
        });
    }

    pub fn add(&mut self, finding: Finding) {
        self.answer.findings.push(finding);
    }

    /// A keyword that has one value in `from` and another in `to`, or none.
    pub fn differs(
        &mut self,
        effect: Effect,
        rule: Rule,
        of_from: Option<String>,
        of_to: Option<String>,
    ) {
        let words = rule.words;
        let statement = match self.by_age(of_from, of_to) {
            (Some(old), Some(new)) => format!("now has {words} {new}, where it had {old}"),
            (Some(old), None) => format!("no longer has {words} {old}"),
            (None, new) => format!("now has {words} {}", new.unwrap_or_default()),
        };
        self.find(effect, rule.code, statement, rule.keywords);
    }

    /// Bounds on a count, by the rules for its least and its most.
    pub fn extent(&mut self, [least, most]: [Rule; 2], from: Extent, to: Extent) {
        if from.min < to.min {
            self.differs(
                Effect::Refuses,
                least,
                (from.min > 0).then(|| from.min.to_string()),
                Some(to.min.to_string()),
            );
        }
        if let Some(limit) = to
            .max
            .filter(|limit| from.max.is_none_or(|max| max > *limit))
        {
            self.differs(
                Effect::Refuses,
                most,
                from.max.map(|max| max.to_string()),
                Some(limit.to_string()),
            );
        }
    }

    /// The same question, of a part of the value.
    pub fn ask_inside(
        &mut self,
        segment: Segment,
        from: &[SchemaId],
        to: &[SchemaId],
        types: Types,
    ) {
        let (from, to) = (self.question.from.at(from), self.question.to.at(to));
        self.ask(
            Some(segment),
            Question {
                from,
                to,
                types,
                reading: self.question.reading,
                is_whole: true,
            },
        );
    }

    /// The same question, of those values that also fit `from` and under `to` too.
    pub fn narrowed(&self, from: Option<SchemaId>, to: Option<SchemaId>) -> Question<'a> {
        let (from, to) = (self.question.from.and(from), self.question.to.and(to));
        Question {
            from,
            to,
            types: self.types,
            reading: self.question.reading,
            is_whole: false,
        }
    }

    pub fn ask(&mut self, segment: Option<Segment>, question: Question<'a>) {
        self.answer.further.extend(
            self.comparer
                .enter(question)
                .map(|number| (segment, number)),
        );
    }

    /// Whether every value of `inner` is surely one of `outer`.
    pub fn is_within(&self, inner: Side<'a>, outer: Side<'a>, types: Types) -> bool {
        self.comparer.holds(Question {
            from: inner,
            to: outer,
            types,
            reading: Reading::Exact,
            is_whole: false,
        })
    }

    pub fn class_in_from(&self, id: SchemaId) -> u64 {
        self.comparer.class(&self.question.from, id)
    }

    pub fn class_in_to(&self, id: SchemaId) -> u64 {
        self.comparer.class(&self.question.to, id)
    }

    /// Whether no value that is in question fits `id`, a schema of `to`'s API.
    pub fn excludes(&self, id: SchemaId) -> bool {
        sets::are_disjoint(
            &self.from,
            &self.to.graph.merge(&[id]),
            self.types,
            !self.is_exact(),
        )
    }

    fn annotations(&mut self) {
        let (was, is) = self.by_age(self.from.is_deprecated(), self.to.is_deprecated());
        if was != is {
            let statement = if is {
                "is now deprecated"
            } else {
                "is no longer deprecated"
            };
            self.find(
                Effect::Harmless,
                Code::DeprecationChanged,
                statement,
                &["deprecated"],
            );
        }
        let [from, to] = [&self.from, &self.to].map(|side| {
            side.first(|schema| schema.default)
                .map(|node| node.to_value())
        });
        if from
            .as_ref()
            .zip(to.as_ref())
            .map_or(from != to, |(from, to)| !equal(from, to))
        {
            let rule = Rule::new(Code::DefaultChanged, "the default", &["default"]);
            self.differs(
                Effect::Harmless,
                rule,
                from.map(|value| listed([&value])),
                to.map(|value| listed([&value])),
            );
        }
    }

    fn dangling_references(&mut self) -> bool {
        let (old, new) = self.by_age(self.from.dangling(), self.to.dangling());
        let Some(reference) = new.or(old).filter(|_| old != new) else {
            return false;
        };
        let statement = format!("cannot be compared, as {} leads nowhere", code(reference));
        self.find(Effect::Unknown, Code::NotCompared, statement, &["$ref"]);
        true
    }

    /// Settles the types that `to` lacks, and those with so few values that each is tried. True if none is left.
    fn compare_types(&mut self) -> bool {
        let [from, to] = [&self.from, &self.to].map(sets::possible_types);
        let is_refused = |value: &Value| {
            self.types.has(Types::of(value))
                && sets::accepts(&self.from, value)
                && !sets::accepts(&self.to, value)
        };
        let (is_null_refused, flags) = (is_refused(&Value::Null), [true, false].map(Value::from));
        let flags: Vec<_> = flags.into_iter().filter(is_refused).collect();
        let refused = (from & self.types).without(to)
            | if is_null_refused {
                Types::NULL
            } else {
                Types::NONE
            };
        if refused != Types::NONE {
            // `properties` without `type` allows a string, but hardly anyone has sent one.
            let is_likely = refused & sets::likely_types(&self.from) != Types::NONE;
            let effect = if is_likely {
                Effect::Refuses
            } else {
                Effect::Unknown
            };
            self.refuse_types(effect, from, to.without(refused));
        }
        if !refused.has(Types::BOOLEAN) {
            self.refuse_values(&flags);
        }
        self.types = (self.types & from & to).without(Types::NULL | Types::BOOLEAN);
        self.types == Types::NONE
    }

    fn refuse_types(&mut self, effect: Effect, from: Types, to: Types) {
        let name = |types: Types| (types != Types::ANY).then(|| types.name());
        match self.by_age(from, to) {
            (_, Types::NONE) => self.find(effect, Code::TypeChanged, "is no longer allowed", &[]),
            (Types::NONE, _) => self.find(effect, Code::TypeChanged, "is now allowed", &[]),
            _ => self.differs(
                effect,
                Rule::new(Code::TypeChanged, "the type", &["type", "nullable"]),
                name(from),
                name(to),
            ),
        }
    }

    /// Whether the two differ only in the references and `allOf` that bring their rules together.
    fn has_the_same_parts(&self) -> bool {
        let Question { from, to, .. } = &self.question;
        let [from, to] = [(from, &self.from), (to, &self.to)].map(|(side, merged)| {
            let with_rules = merged
                .parts
                .iter()
                .filter(|part| part.schema.asserts() || part.schema.format.is_some());
            (
                BTreeSet::from_iter(with_rules.map(|part| self.comparer.class(side, part.id))),
                side.also_required,
                side.is_partial,
            )
        });
        from == to
    }

    /// Where `from` has only a few values, tries each. True if it has.
    fn listed_values(&mut self) -> bool {
        let lists_values =
            self.to.allowed_values().is_some() || self.to.any(|schema| schema.has_branches());
        let Some(mut values) = sets::values(&self.from, self.types, lists_values) else {
            return false;
        };
        values.retain(|value| !sets::accepts(&self.to, value));
        self.refuse_values(&values);
        true
    }

    fn refuse_values(&mut self, values: &[Value]) {
        if !values.is_empty() {
            let (code, verb) = self.lost_or_gained(
                (Code::ValueRemoved, "can no longer be"),
                (Code::ValueAdded, "can now be"),
            );
            self.find(
                Effect::Refuses,
                code,
                format!("{verb} {}", listed(values)),
                &["enum", "const"],
            );
        }
    }
}
