//! The search: settle each choice, build a value of a likely type, and keep it if it is valid.

use rustc_hash::FxHashMap;
use serde_json::Value;

use super::overlap::Overlap;
use super::spec::{Detail, Made, Miss, Purpose, ValueSpec, Why};
use super::{decision, number, string, words};
use crate::limits;
use crate::load::Node;
use crate::schema::{Merged, SchemaGraph, SchemaId, SchemaIds, Types, Validator, formats};

/// Values below the first level that an example may have before it is made again with less detail.
const READABLE_VALUES: usize = 600;
/// The same for a recursive schema, where more detail is more of the same.
const READABLE_RECURSIVE_VALUES: usize = 120;
/// What one attempt at a value costs, beside the validator's one step a schema.
const STEPS_A_VALUE: usize = 4;

pub struct Maker<'a> {
    pub graph: SchemaGraph<'a>,
    pub with_additional: bool,
    pub purpose: Purpose,
    /// Those that the values so far have had to live with.
    pub overlaps: Vec<Overlap>,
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
    hopeless: FxHashMap<(SchemaIds, SchemaIds, usize), Miss>,
    /// By the schemas to satisfy and to avoid, the name and the variant.
    strings: FxHashMap<(SchemaIds, SchemaIds, String, usize), Value>,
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
    pub fn new(graph: SchemaGraph<'a>, with_additional: bool, steps: usize) -> Self {
        let mut validator = Validator::new(graph);
        validator.steps = steps;
        Self {
            graph,
            with_additional,
            purpose: Purpose::Any,
            overlaps: Vec::new(),
            validator,
            detail: Detail::to(0),
            depth: 0,
            authored: Vec::new(),
            around: Vec::new(),
            desperate: false,
            hopeless: FxHashMap::default(),
            strings: FxHashMap::default(),
            spent: Spent::default(),
            can_do_with_less: false,
        }
    }

    pub fn search(&mut self, spec: &ValueSpec, details: &[Detail]) -> Made {
        let first = self.with_most_detail(spec, details);
        if first
            .as_ref()
            .is_err_and(|miss| matches!(miss.why, Why::Cycle | Why::Unsatisfied))
        {
            self.desperate = true;
            self.hopeless.clear();
            self.strings.clear();
            // `oneOf: [{format: email}, {const: ""}]` has a valid value only for those who check formats.
            self.validator.check_formats = true;
            return self.with_most_detail(spec, details).or(first);
        }
        first
    }

    fn with_most_detail(&mut self, spec: &ValueSpec, details: &[Detail]) -> Made {
        let mut made = Err(self.miss(Why::Unsatisfied, spec));
        for (position, detail) in details.iter().enumerate() {
            (self.detail, self.spent, self.can_do_with_less) =
                (*detail, Spent::default(), position + 1 < details.len());
            made = self.make(spec);
            match self.spent.limit {
                Some(why) => made = Err(self.miss(why, spec)),
                None => break,
            }
        }
        made
    }

    pub fn miss(&self, why: Why, spec: &ValueSpec) -> Miss {
        Miss {
            why,
            at: spec.schemas.first().copied(),
            best: None,
            overlaps: Vec::new(),
        }
    }

    pub fn status(&self) -> Option<u16> {
        if let Purpose::Error(status) = self.purpose {
            Some(status)
        } else {
            None
        }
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
                members
                    .values()
                    .filter(|_| whole)
                    .for_each(|member| self.count(member, true));
            }
            _ => {}
        }
    }

    fn check_limits(&mut self, spec: &ValueSpec) -> Result<(), Miss> {
        self.validator.spend(STEPS_A_VALUE);
        let readable = if self.spent.met_a_cycle {
            READABLE_RECURSIVE_VALUES
        } else {
            READABLE_VALUES
        };
        let limits = [
            (self.validator.steps == 0, limits::EXAMPLE_STEPS, "steps"),
            (
                self.spent.values > limits::EXAMPLE_VALUES,
                limits::EXAMPLE_VALUES,
                "values",
            ),
            (
                self.spent.bytes > limits::EXAMPLE_BYTES,
                limits::EXAMPLE_BYTES,
                "bytes",
            ),
            (
                self.around.len() > limits::EXAMPLE_DEPTH,
                limits::EXAMPLE_DEPTH,
                "levels",
            ),
            (
                spec.settled > limits::EXAMPLE_DEPTH,
                limits::EXAMPLE_DEPTH,
                "choices for one value",
            ),
            (
                self.can_do_with_less && self.spent.inner_values > readable,
                readable,
                "values",
            ),
        ];
        let passed = limits.into_iter().find(|(is_passed, ..)| *is_passed);
        self.spent.limit = self
            .spent
            .limit
            .or(passed.map(|(_, number, unit)| Why::Limit(number, unit)));
        self.spent
            .limit
            .map_or(Ok(()), |why| Err(self.miss(why, spec)))
    }

    pub fn make(&mut self, spec: &ValueSpec) -> Made {
        // Repairs ask for the same property again and again, and what has no value will have none.
        let key = || (spec.schemas.clone(), spec.avoid.clone(), spec.variant);
        let is_whole = spec.settled == 0;
        if let Some(known) = (is_whole && !self.hopeless.is_empty())
            .then(|| self.hopeless.get(&key()))
            .flatten()
        {
            self.validator.spend(STEPS_A_VALUE);
            return Err(known.clone());
        }
        let made = self.attempt(spec);
        let made = if is_whole {
            self.accept_overlap(made)
        } else {
            made
        };
        made.inspect_err(|miss| {
            if is_whole && miss.why == Why::Unsatisfied && !self.is_spent() {
                self.hopeless.insert(key(), miss.clone());
            }
        })
    }

    fn attempt(&mut self, spec: &ValueSpec) -> Made {
        let merged = self.graph.merge(&spec.schemas);
        if spec.optional && self.depth > self.detail.all && !is_plain(&merged) {
            self.validator.spend(1);
            return Err(self.miss(Why::Unwanted, spec));
        }
        self.check_limits(spec)?;
        self.validator.spend(merged.parts.len());
        if merged.truncated {
            return Err(self.miss(
                Why::Limit(
                    limits::MERGED_SCHEMAS,
                    "merged schemas, or that of the reference chain",
                ),
                spec,
            ));
        }
        if merged.is_never() {
            return Err(self.miss(
                if spec.optional || self.around.is_empty() {
                    Why::Unwanted
                } else {
                    Why::Unsatisfied
                },
                spec,
            ));
        }
        let preset = match self.authored_value(&merged, spec) {
            Some((value, true)) => {
                self.count(&value, true);
                return Ok(value);
            }
            other => other.map(|(partial, _)| partial),
        };
        if merged.dangling().is_some()
            && !merged.any(|schema| schema.asserts())
            && (spec.optional || self.around.is_empty())
        {
            return Err(self.miss(Why::Unwanted, spec));
        }
        match decision::next(&merged, spec) {
            Some(options) => self.first_of(
                options
                    .iter()
                    .map(|option| move |maker: &mut Self| maker.make(&option.after(spec))),
            ),
            None => self.build(&merged, spec, preset.as_ref()),
        }
    }

    /// The first attempt that succeeds, else the most telling failure.
    pub fn first_of(
        &mut self,
        attempts: impl IntoIterator<Item = impl FnOnce(&mut Self) -> Made>,
    ) -> Made {
        let mut kept: Option<Miss> = None;
        for attempt in attempts {
            match attempt(self) {
                Ok(value) => return Ok(value),
                Err(miss)
                    if kept.as_ref().is_none_or(|kept| {
                        kept.why == Why::Unwanted
                            || (miss.why == Why::Overlap && kept.why != Why::Overlap)
                    }) =>
                {
                    kept = Some(miss)
                }
                Err(_) => {}
            }
            if self.is_spent() {
                self.check_limits(&ValueSpec::new(&[], ""))?;
            }
        }
        Err(kept.unwrap_or(self.miss(Why::Unsatisfied, &ValueSpec::new(&[], ""))))
    }

    fn build(&mut self, merged: &Merged<'a>, spec: &ValueSpec, preset: Option<&Value>) -> Made {
        let likely = match merged.likely_types() {
            Types::ANY if !spec.present.is_empty() => Types::OBJECT,
            likely => likely,
        };
        let guess = if likely == Types::ANY {
            words::likely_type(spec.name)
        } else {
            Types::NONE
        };
        let others = if self.desperate {
            merged.types().without(likely)
        } else {
            Types::NONE
        };
        let order = guess
            .each()
            .chain(likely.without(guess).each())
            .chain(others.each());
        let made = self.first_of(
            order.map(|(_, one)| move |maker: &mut Self| maker.of_type(one, merged, spec, preset)),
        );
        let made = made.map_err(|miss| Miss {
            at: miss.at.or(spec.schemas.first().copied()),
            ..miss
        })?;
        self.count(&made, false);
        Ok(made)
    }

    /// Choosing words is slow, and a recursive schema asks for the same field at every level.
    fn string(&mut self, merged: &Merged<'a>, spec: &ValueSpec) -> Made {
        let key = (
            spec.schemas.clone(),
            spec.avoid.clone(),
            spec.name.to_owned(),
            spec.variant,
        );
        if let Some(known) = self.strings.get(&key) {
            return Ok(known.clone());
        }
        let hint = words::Hint::new(merged, spec, self.status());
        let in_format = |text: &String| {
            merged
                .format()
                .is_none_or(|format| formats::accepts(format, text))
        };
        let too_long = std::cell::Cell::new(false);
        let candidates = string::candidates(merged, spec, &hint, &too_long)
            .filter(in_format)
            .map(Value::from);
        let made = self
            .pick(spec, candidates)
            .map_err(|miss| match too_long.get() {
                true => self.miss(
                    Why::Limit(limits::STRING_LENGTH, "characters from a pattern"),
                    spec,
                ),
                false => miss,
            })?;
        self.strings.insert(key, made.clone());
        Ok(made)
    }

    pub fn of_type(
        &mut self,
        one: Types,
        merged: &Merged<'a>,
        spec: &ValueSpec,
        preset: Option<&Value>,
    ) -> Made {
        if let Some(values) = merged.allowed_values() {
            let turn = spec.variant % values.len().max(1);
            let suits = |value: &&Value| {
                self.status()
                    .is_some_and(|status| words::suits_the_error(value, status))
            };
            let turn = values
                .iter()
                .position(suits)
                .filter(|_| spec.variant == 0)
                .unwrap_or(turn);
            let mut turned = values[turn..]
                .iter()
                .chain(&values[..turn])
                .filter(|value| one.has(Types::of(value)));
            let first = values.first().map(|value| Box::new((*value).clone()));
            return turned
                .find(|value| self.fits(spec, value))
                .map(|value| (*value).clone())
                .ok_or(Miss {
                    best: first,
                    ..self.miss(Why::Unsatisfied, spec)
                });
        }
        let status = self.status();
        let hint = || words::Hint::new(merged, spec, status);
        match one {
            Types::OBJECT | Types::ARRAY => {
                let key = merged.structure_key();
                if key != 0 && self.around.contains(&key) {
                    self.spent.met_a_cycle = true;
                    let empty = Some(Value::Array(vec![]))
                        .filter(|empty| one == Types::ARRAY && self.fits(spec, empty));
                    return empty.ok_or(self.miss(Why::Cycle, spec));
                }
                self.around.push(key);
                let made = if one == Types::OBJECT {
                    self.object(merged, spec, preset)
                } else {
                    self.array(merged, spec)
                };
                self.around.pop();
                made
            }
            Types::STRING if merged.length().min > limits::STRING_LENGTH => {
                Err(self.miss(Why::Limit(limits::STRING_LENGTH, "characters"), spec))
            }
            Types::STRING => self.string(merged, spec),
            Types::BOOLEAN => {
                let usual = words::boolean(&hint()) ^ (spec.variant % 2 == 1);
                self.pick(spec, [usual, !usual].into_iter().map(Value::from))
            }
            Types::NULL => self.pick(spec, std::iter::once(Value::Null)),
            _ => self.pick(
                spec,
                number::candidates(merged, spec, &hint(), one == Types::INTEGER),
            ),
        }
    }

    fn pick(&mut self, spec: &ValueSpec, candidates: impl Iterator<Item = Value>) -> Made {
        let mut miss = self.miss(Why::Unsatisfied, spec);
        for candidate in candidates {
            self.validator
                .spend(STEPS_A_VALUE + candidate.as_str().map_or(0, str::len) / 16);
            if self.fits(spec, &candidate) {
                return Ok(candidate);
            }
            miss.best.get_or_insert_with(|| candidate.into());
            if self.is_spent() {
                break;
            }
        }
        Err(miss)
    }

    pub fn fits(&mut self, spec: &ValueSpec, value: &Value) -> bool {
        self.validator.accepts(&spec.schemas, value)
            && self.first_unwanted_match(spec, value).is_none()
            && self.validator.steps > 0
    }

    pub fn first_unwanted_match(&mut self, spec: &ValueSpec, value: &Value) -> Option<SchemaId> {
        spec.avoid
            .iter()
            .copied()
            .find(|id| self.validator.accepts(&[*id], value))
    }
}

/// A scalar, or a list of scalars.
fn is_plain(merged: &Merged) -> bool {
    let has_members =
        |merged: &Merged| merged.objects().next().is_some() || merged.types() == Types::OBJECT;
    let holds = |schemas: &[SchemaId]| {
        let inner = merged.graph.merge(schemas);
        has_members(&inner) || inner.arrays().next().is_some()
    };
    !has_members(merged)
        && !holds(&merged.items())
        && !merged
            .logics()
            .flat_map(|logic| logic.branches())
            .any(|id| has_members(&merged.graph.merge(&[id])))
}
