//! The search: settle each choice, build a value of a likely type, and keep it if it is valid.

use rustc_hash::FxHashMap;
use serde_json::Value;

use super::{decision, number, string, words};
use crate::limits;
use crate::load::Node;
use crate::schema::{Lens, Roots, SchemaId, Types, Validator, View, formats};

/// Values below the first level that an example may have before it is made again with less detail.
const READABLE_VALUES: usize = 600;
/// The same for a recursive schema, where more detail is more of the same.
const READABLE_RECURSIVE_VALUES: usize = 120;
/// What one attempt at a value costs, beside the validator's one step a schema.
const STEPS_A_VALUE: usize = 4;

#[derive(Clone)]
pub struct Goal<'g> {
    pub roots: Roots,
    /// Schemas that the value must not satisfy.
    pub avoid: Roots,
    /// Properties that must be there, or must not.
    pub present: Vec<&'g str>,
    pub absent: Vec<&'g str>,
    pub name: &'g str,
    /// Asks for another value than the usual one.
    pub variant: usize,
    /// The value may be left out where it would add little.
    pub optional: bool,
    /// How many of the view's decisions are made.
    pub settled: usize,
}

impl<'g> Goal<'g> {
    pub fn new(roots: &[SchemaId], name: &'g str) -> Self {
        let (avoid, present, absent) = Default::default();
        Self { roots: roots.into(), avoid, present, absent, name, variant: 0, optional: false, settled: 0 }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Why {
    /// There is nothing to show, and nothing to report.
    Unwanted,
    Cycle,
    Unsatisfied,
    Limit(usize, &'static str),
}

#[derive(Clone)]
pub struct Miss {
    pub why: Why,
    pub at: Option<SchemaId>,
    /// The nearest that the search came.
    pub best: Option<Value>,
}

pub type Made = Result<Value, Miss>;

/// How deep optional properties are shown.
#[derive(Clone, Copy)]
pub struct Detail {
    /// Objects above this depth show all of theirs.
    pub all: usize,
    /// How many plain ones the objects at that depth show.
    pub plain: usize,
}

impl Detail {
    pub const FULL: &[Self] = &[Self::to(8), Self::to(3), Self::to(2), Self::to(1), Self { all: 1, plain: 2 }];
    pub const BRIEF: &[Self] = &[Self { all: 0, plain: 8 }];

    const fn to(all: usize) -> Self {
        Self { all, plain: usize::MAX }
    }
}

pub struct Maker<'a> {
    pub lens: Lens<'a>,
    pub with_additional: bool,
    pub validator: Validator<'a>,
    pub detail: Detail,
    /// Objects around the value in hand.
    pub depth: usize,
    /// The schemas whose authors' values have been used.
    pub authored: Vec<(SchemaId, &'a Node)>,
    /// The structures around the value in hand.
    around: Vec<u64>,
    /// Types that the author did not evidently mean may be used.
    desperate: bool,
    hopeless: FxHashMap<(Roots, Roots, usize), Miss>,
    spent: Spent,
    can_do_with_less: bool,
}

#[derive(Default)]
struct Spent {
    values: usize,
    inner_values: usize,
    bytes: usize,
    met_a_cycle: bool,
    /// Set once a limit is passed: everything then fails at once.
    limit: Option<Why>,
}

impl<'a> Maker<'a> {
    pub fn new(lens: Lens<'a>, with_additional: bool, steps: usize) -> Self {
        let mut validator = Validator::new(lens);
        validator.steps = steps;
        Self {
            lens,
            with_additional,
            validator,
            detail: Detail::to(0),
            depth: 0,
            authored: Vec::new(),
            around: Vec::new(),
            desperate: false,
            hopeless: FxHashMap::default(),
            spent: Spent::default(),
            can_do_with_less: false,
        }
    }

    pub fn search(&mut self, goal: &Goal, details: &[Detail]) -> Made {
        let first = self.with_most_detail(goal, details);
        if first.as_ref().is_err_and(|miss| matches!(miss.why, Why::Cycle | Why::Unsatisfied)) {
            self.desperate = true;
            self.hopeless.clear();
            // `oneOf: [{format: email}, {const: ""}]` has a valid value only for those who check formats.
            self.validator.check_formats = true;
            return self.with_most_detail(goal, details).or(first);
        }
        first
    }

    fn with_most_detail(&mut self, goal: &Goal, details: &[Detail]) -> Made {
        let mut made = Err(self.miss(Why::Unsatisfied, goal));
        for (position, detail) in details.iter().enumerate() {
            (self.detail, self.spent, self.can_do_with_less) =
                (*detail, Spent::default(), position + 1 < details.len());
            made = self.make(goal);
            match self.spent.limit {
                Some(why) => made = Err(self.miss(why, goal)),
                None => break,
            }
        }
        made
    }

    pub fn miss(&self, why: Why, goal: &Goal) -> Miss {
        Miss { why, at: goal.roots.first().copied(), best: None }
    }

    /// Whether a limit has ended this attempt.
    pub fn is_spent(&self) -> bool {
        self.spent.limit.is_some() || self.validator.steps == 0
    }

    /// Counts a finished value, or a copy of one, against the limits.
    pub fn count(&mut self, value: &Value, whole: bool) {
        self.spent.values += 1;
        self.spent.inner_values += usize::from(self.depth > 1);
        match value {
            Value::String(text) => self.spent.bytes += text.len(),
            Value::Array(items) if whole => items.iter().for_each(|item| self.count(item, true)),
            Value::Object(members) => {
                self.spent.bytes += members.keys().map(String::len).sum::<usize>();
                members.values().filter(|_| whole).for_each(|member| self.count(member, true));
            }
            _ => {}
        }
    }

    fn check_limits(&mut self, goal: &Goal) -> Result<(), Miss> {
        self.validator.spend(STEPS_A_VALUE);
        let readable = if self.spent.met_a_cycle { READABLE_RECURSIVE_VALUES } else { READABLE_VALUES };
        let limits = [
            (self.validator.steps == 0, limits::EXAMPLE_STEPS, "steps"),
            (self.spent.values > limits::EXAMPLE_VALUES, limits::EXAMPLE_VALUES, "values"),
            (self.spent.bytes > limits::EXAMPLE_BYTES, limits::EXAMPLE_BYTES, "bytes"),
            (self.around.len() > limits::EXAMPLE_DEPTH, limits::EXAMPLE_DEPTH, "levels"),
            (goal.settled > limits::EXAMPLE_DEPTH, limits::EXAMPLE_DEPTH, "choices for one value"),
            (self.can_do_with_less && self.spent.inner_values > readable, readable, "values"),
        ];
        let passed = limits.into_iter().find(|(is_passed, ..)| *is_passed);
        self.spent.limit = self.spent.limit.or(passed.map(|(_, number, unit)| Why::Limit(number, unit)));
        self.spent.limit.map_or(Ok(()), |why| Err(self.miss(why, goal)))
    }

    pub fn make(&mut self, goal: &Goal) -> Made {
        // Repairs ask for the same property again and again, and what has no value will have none.
        let key = || (goal.roots.clone(), goal.avoid.clone(), goal.variant);
        let is_whole_goal = goal.settled == 0;
        if let Some(known) = (is_whole_goal && !self.hopeless.is_empty()).then(|| self.hopeless.get(&key())).flatten() {
            self.validator.spend(STEPS_A_VALUE);
            return Err(known.clone());
        }
        self.attempt(goal).inspect_err(|miss| {
            if is_whole_goal && miss.why == Why::Unsatisfied && !self.is_spent() {
                self.hopeless.insert(key(), miss.clone());
            }
        })
    }

    fn attempt(&mut self, goal: &Goal) -> Made {
        let view = self.lens.view(&goal.roots);
        if goal.optional && self.depth > self.detail.all && !is_plain(&view) {
            self.validator.spend(1);
            return Err(self.miss(Why::Unwanted, goal));
        }
        self.check_limits(goal)?;
        self.validator.spend(view.parts.len());
        if view.truncated {
            return Err(
                self.miss(Why::Limit(limits::MERGED_SCHEMAS, "merged schemas, or that of the reference chain"), goal)
            );
        }
        if view.is_never() {
            return Err(
                self.miss(if goal.optional || self.around.is_empty() { Why::Unwanted } else { Why::Unsatisfied }, goal)
            );
        }
        let preset = match self.authored_value(&view, goal) {
            Some((value, true)) => {
                self.count(&value, true);
                return Ok(value);
            }
            other => other.map(|(partial, _)| partial),
        };
        if view.dangling().is_some()
            && !view.any(|schema| schema.asserts())
            && (goal.optional || self.around.is_empty())
        {
            return Err(self.miss(Why::Unwanted, goal));
        }
        match decision::next(&view, goal) {
            Some(options) => {
                self.first_of(options.iter().map(|option| move |maker: &mut Self| maker.make(&option.after(goal))))
            }
            None => self.build(&view, goal, preset.as_ref()),
        }
    }

    /// The first attempt that succeeds, else the most telling failure.
    pub fn first_of(&mut self, attempts: impl IntoIterator<Item = impl FnOnce(&mut Self) -> Made>) -> Made {
        let mut kept: Option<Miss> = None;
        for attempt in attempts {
            match attempt(self) {
                Ok(value) => return Ok(value),
                Err(miss) if kept.as_ref().is_none_or(|kept| kept.why == Why::Unwanted) => kept = Some(miss),
                Err(_) => {}
            }
            if self.is_spent() {
                self.check_limits(&Goal::new(&[], ""))?;
            }
        }
        Err(kept.unwrap_or(Miss { why: Why::Unsatisfied, at: None, best: None }))
    }

    fn build(&mut self, view: &View<'a>, goal: &Goal, preset: Option<&Value>) -> Made {
        let likely = match view.likely_types() {
            Types::ANY if !goal.present.is_empty() => Types::OBJECT,
            likely => likely,
        };
        let guess = if likely == Types::ANY { words::likely_type(goal.name) } else { Types::NONE };
        let others = if self.desperate { view.types().without(likely) } else { Types::NONE };
        let order = guess.each().chain(likely.without(guess).each()).chain(others.each());
        let made = self.first_of(order.map(|(_, one)| move |maker: &mut Self| maker.of_type(one, view, goal, preset)));
        let made = made.map_err(|miss| Miss { at: miss.at.or(goal.roots.first().copied()), ..miss })?;
        self.count(&made, false);
        Ok(made)
    }

    pub fn of_type(&mut self, one: Types, view: &View<'a>, goal: &Goal, preset: Option<&Value>) -> Made {
        if let Some(values) = view.allowed_values() {
            let turn = goal.variant % values.len().max(1);
            let mut turned = values[turn..].iter().chain(&values[..turn]).filter(|value| one.has(Types::of(value)));
            let first = values.first().map(|value| (*value).clone());
            return turned
                .find(|value| self.fits(goal, value))
                .map(|value| (*value).clone())
                .ok_or(Miss { best: first, ..self.miss(Why::Unsatisfied, goal) });
        }
        let hint = || words::Hint::new(view, goal);
        match one {
            Types::OBJECT | Types::ARRAY => {
                let key = view.structure_key();
                if key != 0 && self.around.contains(&key) {
                    self.spent.met_a_cycle = true;
                    let empty =
                        Some(Value::Array(vec![])).filter(|empty| one == Types::ARRAY && self.fits(goal, empty));
                    return empty.ok_or(self.miss(Why::Cycle, goal));
                }
                self.around.push(key);
                let made = if one == Types::OBJECT { self.object(view, goal, preset) } else { self.array(view, goal) };
                self.around.pop();
                made
            }
            Types::STRING if view.length().min > limits::STRING_LENGTH => {
                Err(self.miss(Why::Limit(limits::STRING_LENGTH, "characters"), goal))
            }
            Types::STRING => {
                let in_format = |text: &String| view.format().is_none_or(|format| formats::accepts(format, text));
                let too_long = std::cell::Cell::new(false);
                let made = self
                    .pick(goal, string::candidates(view, goal, &hint(), &too_long).filter(in_format).map(Value::from));
                made.map_err(|miss| match too_long.get() {
                    true => self.miss(Why::Limit(limits::STRING_LENGTH, "characters from a pattern"), goal),
                    false => miss,
                })
            }
            Types::BOOLEAN => {
                let usual = words::boolean(&hint()) ^ (goal.variant % 2 == 1);
                self.pick(goal, [usual, !usual].into_iter().map(Value::from))
            }
            Types::NULL => self.pick(goal, std::iter::once(Value::Null)),
            _ => self.pick(goal, number::candidates(view, goal, &hint(), one == Types::INTEGER)),
        }
    }

    fn pick(&mut self, goal: &Goal, candidates: impl Iterator<Item = Value>) -> Made {
        let mut miss = self.miss(Why::Unsatisfied, goal);
        for candidate in candidates {
            self.validator.spend(STEPS_A_VALUE + candidate.as_str().map_or(0, str::len) / 16);
            if self.fits(goal, &candidate) {
                return Ok(candidate);
            }
            miss.best.get_or_insert(candidate);
            if self.is_spent() {
                break;
            }
        }
        Err(miss)
    }

    pub fn fits(&mut self, goal: &Goal, value: &Value) -> bool {
        self.validator.accepts(&goal.roots, value)
            && self.first_unwanted_match(goal, value).is_none()
            && self.validator.steps > 0
    }

    pub fn first_unwanted_match(&mut self, goal: &Goal, value: &Value) -> Option<SchemaId> {
        goal.avoid.iter().copied().find(|id| self.validator.accepts(&[*id], value))
    }
}

/// A scalar, or a list of scalars.
fn is_plain(view: &View) -> bool {
    let has_members = |view: &View| view.objects().next().is_some() || view.types() == Types::OBJECT;
    let holds = |roots: &[SchemaId]| {
        let inner = view.lens.view(roots);
        has_members(&inner) || inner.arrays().next().is_some()
    };
    !has_members(view)
        && !holds(&view.items())
        && !view.logics().flat_map(|logic| logic.branches()).any(|id| has_members(&view.lens.view(&[id])))
}
