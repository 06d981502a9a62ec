//! Whether a value satisfies a schema.
//!
//! Making an example asks this of thousands of small subschemas, so it works on our own form and
//! compiles nothing. The property tests hold it against the `jsonschema` crate.

use std::cmp::Ordering;

use rustc_hash::FxHashSet;
use serde_json::{Map, Value};

use super::{
    ArrayRules, Bound, Decimal, Direction, Extent, Logic, ObjectRules, Reason, ScalarRules,
    SchemaGraph, SchemaId, Types, Violation, equal, formats,
};
use crate::limits;

/// Schemas entered at once, through references and into the value.
const MOST_DEPTH: usize = 2_000;

pub struct Validator<'a> {
    graph: SchemaGraph<'a>,
    /// What is left of the work allowed. Past it, every value fails with `Reason::Exhausted`.
    pub steps: usize,
    pub check_formats: bool,
    /// Which way the value travels, if the required fields of the other way may be absent.
    pub direction: Option<Direction>,
    /// Values that pass a schema although they break it: an author's example is shown as written.
    pub excused: Vec<(SchemaId, Value)>,
    /// The schemas in progress, each with the address of its value.
    active: Vec<(SchemaId, usize)>,
    /// The violations so far, while all are wanted and not only the first.
    found: Option<Vec<Violation>>,
}

type Outcome = Result<(), Violation>;
/// The positions of the properties or items that some keyword has looked at, if anyone asks.
type Evaluated<'e> = &'e mut Option<FxHashSet<usize>>;

fn fail(reason: Reason) -> Outcome {
    Err(Violation {
        path: Vec::new(),
        reason,
    })
}

fn ensure<T: Into<std::borrow::Cow<'static, str>>>(
    holds: bool,
    otherwise: impl FnOnce() -> T,
) -> Outcome {
    if holds {
        Ok(())
    } else {
        fail(Reason::Other(otherwise().into()))
    }
}

fn ensure_count(extent: Extent, count: usize, noun: &str) -> Outcome {
    ensure(extent.contains(count), || {
        let limit = extent
            .max
            .filter(|_| count >= extent.min)
            .map_or(format!("minimum is {}", extent.min), |max| {
                format!("maximum is {max}")
            });
        format!(
            "has {}, and the {limit}",
            crate::util::text::count(count, noun)
        )
    })
}

impl<'a> Validator<'a> {
    pub fn new(graph: SchemaGraph<'a>) -> Self {
        Self {
            graph,
            steps: limits::EXAMPLE_STEPS,
            check_formats: false,
            direction: None,
            excused: Vec::new(),
            active: Vec::new(),
            found: None,
        }
    }

    pub fn check(&mut self, schemas: &[SchemaId], value: &Value) -> Outcome {
        schemas
            .iter()
            .try_for_each(|id| self.apply(*id, value, &mut None))?;
        // `not` and `oneOf` turn a failure into success, which must not hide that the answer is unknown.
        if self.steps == 0 {
            fail(Reason::Exhausted)
        } else {
            Ok(())
        }
    }

    /// Every way in which `value` breaks `schemas`, up to a limit.
    pub fn violations(&mut self, schemas: &[SchemaId], value: &Value) -> Vec<Violation> {
        let outer = self.found.replace(Vec::new());
        let last = self.check(schemas, value).err();
        std::mem::replace(&mut self.found, outer)
            .into_iter()
            .flatten()
            .chain(last)
            .collect()
    }

    /// Where all violations are wanted, keeps this one and lets the check go on.
    fn note(&mut self, outcome: Outcome) -> Outcome {
        match (outcome, &mut self.found) {
            (Err(violation), Some(found))
                if found.len() + 1 < limits::REPORTED_VIOLATIONS && self.steps > 0 =>
            {
                found.push(violation);
                Ok(())
            }
            (outcome, _) => outcome,
        }
    }

    /// A test whose failure is no violation in itself.
    fn passes(&mut self, id: SchemaId, value: &Value, evaluated: Evaluated) -> bool {
        let found = self.found.take();
        let passes = self.apply(id, value, evaluated).is_ok();
        self.found = found;
        passes
    }

    /// Fails with what is wrong under the one choice that `value` is evidently meant as, else with `otherwise`.
    fn fits_none(
        &mut self,
        choices: &[SchemaId],
        value: &Value,
        otherwise: &'static str,
    ) -> Outcome {
        let candidates = if self.found.is_some() { choices } else { &[] };
        let mut meant = candidates
            .iter()
            .filter(|id| self.graph.merge(&[**id]).is_meant_for(value));
        match (meant.next(), meant.next()) {
            (Some(only), None) => self.apply(*only, value, &mut None),
            _ => self.note(fail(Reason::Other(otherwise.into()))),
        }
    }

    /// Takes `steps` from what is left of the budget.
    pub fn spend(&mut self, steps: usize) {
        self.steps = self.steps.saturating_sub(steps);
    }

    pub fn accepts(&mut self, schemas: &[SchemaId], value: &Value) -> bool {
        self.check(schemas, value).is_ok()
    }

    fn apply(&mut self, id: SchemaId, value: &Value, evaluated: Evaluated) -> Outcome {
        self.steps = if self.active.len() < MOST_DEPTH {
            self.steps.saturating_sub(1)
        } else {
            0
        };
        if self.steps == 0 {
            return fail(Reason::Exhausted);
        }
        let address = std::ptr::from_ref(value) as usize;
        let mut same_value = self
            .active
            .iter()
            .rev()
            .take_while(|(_, other)| *other == address);
        if same_value.any(|(other, _)| *other == id)
            || self
                .excused
                .iter()
                .any(|(other, excused)| *other == id && excused == value)
        {
            return Ok(());
        }
        let schema = self.graph.get(id);
        let asks = schema
            .object
            .as_ref()
            .is_some_and(|rules| rules.unevaluated.is_some())
            || schema
                .array
                .as_ref()
                .is_some_and(|rules| rules.unevaluated.is_some());
        let mut own = (asks || evaluated.is_some()).then(FxHashSet::default);
        self.active.push((id, address));
        let outcome = if schema.nullable && value.is_null() {
            Ok(())
        } else {
            self.keywords(id, value, &mut own)
        };
        self.active.pop();
        if let (Ok(()), Some(evaluated), Some(own)) = (&outcome, evaluated, own) {
            evaluated.extend(own);
        }
        self.note(outcome)
    }

    fn inner(&mut self, id: SchemaId, value: &Value, step: impl ToString) -> Outcome {
        let before = self.found.as_ref().map_or(0, Vec::len);
        let mut outcome = self.apply(id, value, &mut None);
        let noted = self.found.iter_mut().flat_map(|found| &mut found[before..]);
        noted
            .chain(outcome.as_mut().err())
            .for_each(|violation| violation.path.push(step.to_string()));
        outcome
    }

    fn keywords(&mut self, id: SchemaId, value: &Value, evaluated: Evaluated) -> Outcome {
        let schema = self.graph.get(id);
        if schema.types != Types::ANY && !schema.types.has(Types::of(value)) {
            return fail(Reason::Type {
                wanted: schema.types,
                found: Types::of(value),
            });
        }
        if let (true, Some(format), Some(text)) =
            (self.check_formats, schema.format, value.as_str())
        {
            self.note(ensure(formats::accepts(format, text), || {
                format!("is not in the format `{format}`")
            }))?;
        }
        if let Some(rules) = &schema.scalar {
            self.spend(rules.choices.as_ref().map_or(0, Vec::len) / 64);
            self.scalar(rules, value)?;
        }
        self.graph
            .target(schema)
            .map_or(Ok(()), |target| self.apply(target, value, evaluated))?;
        schema
            .logic
            .as_ref()
            .map_or(Ok(()), |logic| self.logic(logic, value, evaluated))?;
        match (value, &schema.object, &schema.array) {
            (Value::Object(members), Some(rules), _) => self.object(rules, members, evaluated),
            (Value::Array(items), _, Some(rules)) => self.array(rules, items, evaluated),
            _ => Ok(()),
        }
    }

    fn scalar(&mut self, rules: &ScalarRules, value: &Value) -> Outcome {
        if let Some(constant) = &rules.constant {
            self.note(ensure(
                equal(constant, value),
                || "differs from the `const`",
            ))?;
        }
        if let Some(choices) = &rules.choices {
            self.note(ensure(
                choices.iter().any(|choice| equal(choice, value)),
                || "is not in the `enum`",
            ))?;
        }
        if let Value::Number(number) = value {
            let number = Decimal::of(number);
            for (bound, inside, name) in [
                (rules.minimum, Ordering::Greater, "minimum"),
                (rules.maximum, Ordering::Less, "maximum"),
            ] {
                if let Some(bound) = bound {
                    let kind = if bound.exclusive { "exclusive " } else { "" };
                    self.note(ensure(bound.admits(number, inside), || {
                        format!("breaks the {kind}{name} of {}", bound.value)
                    }))?;
                }
            }
            if let Some(step) = rules.multiple_of {
                self.note(ensure(number.is_multiple_of(step), || {
                    format!("is not a multiple of {step}")
                }))?;
            }
        }
        if let Value::String(text) = value {
            self.note(ensure_count(
                rules.length,
                text.chars().count(),
                "character",
            ))?;
            if let Some(pattern) = &rules.pattern {
                self.note(ensure(pattern.matches(text) != Some(false), || {
                    format!("does not match `{}`", pattern.source)
                }))?;
            }
        }
        Ok(())
    }

    fn logic(&mut self, logic: &Logic, value: &Value, evaluated: Evaluated) -> Outcome {
        logic
            .all_of
            .iter()
            .try_for_each(|id| self.apply(*id, value, evaluated))?;
        if !logic.any_of.is_empty() {
            let enough = if evaluated.is_some() { usize::MAX } else { 1 };
            if logic
                .any_of
                .iter()
                .filter(|id| self.passes(**id, value, evaluated))
                .take(enough)
                .count()
                == 0
            {
                self.fits_none(&logic.any_of, value, "fits none of the `anyOf` choices")?;
            }
        }
        if !logic.one_of.is_empty() {
            match logic
                .one_of
                .iter()
                .filter(|id| self.passes(**id, value, evaluated))
                .take(2)
                .count()
            {
                0 => self.fits_none(&logic.one_of, value, "fits none of the `oneOf` choices")?,
                fits => self.note(ensure(fits == 1, || "fits more than one `oneOf` choice"))?,
            }
        }
        let is_forbidden = logic
            .not
            .iter()
            .any(|id| self.passes(*id, value, &mut None));
        self.note(ensure(!is_forbidden, || "is what `not` forbids"))?;
        if let Some(condition) = logic.condition {
            let branch = if self.passes(condition, value, evaluated) {
                logic.then
            } else {
                logic.otherwise
            };
            branch.map_or(Ok(()), |id| self.apply(id, value, evaluated))?;
        }
        let mut dependent = logic
            .dependent_schemas
            .iter()
            .filter(|(name, _)| value.get(name).is_some());
        dependent.try_for_each(|(_, id)| self.apply(*id, value, evaluated))
    }

    fn object(
        &mut self,
        rules: &ObjectRules,
        members: &Map<String, Value>,
        evaluated: Evaluated,
    ) -> Outcome {
        let dependent = rules
            .dependent_required
            .iter()
            .filter(|(name, _)| members.contains_key(*name));
        for name in rules
            .required
            .keys()
            .chain(dependent.flat_map(|(_, names)| names))
        {
            if !members.contains_key(*name) && !self.travels_the_other_way(name) {
                self.note(fail(Reason::Missing((*name).to_owned())))?;
            }
        }
        self.note(ensure_count(rules.size, members.len(), "property"))?;
        self.spend(members.len() * (1 + rules.patterns.len()) / 8);
        for (position, (name, value)) in members.iter().enumerate() {
            rules.names.map_or(Ok(()), |id| {
                self.inner(id, &Value::from(name.as_str()), name)
            })?;
            let matching = rules
                .patterns
                .iter()
                .filter(|(pattern, _)| pattern.matches(name) == Some(true));
            let mut ids: super::SchemaIds = rules
                .properties
                .get(name.as_str())
                .into_iter()
                .chain(matching.map(|(_, id)| id))
                .copied()
                .collect();
            if ids.is_empty() {
                let is_new = evaluated
                    .as_ref()
                    .is_some_and(|seen| !seen.contains(&position));
                ids.extend(rules.additional.or(rules.unevaluated.filter(|_| is_new)));
            }
            ids.iter().try_for_each(|id| self.inner(*id, value, name))?;
            if let Some(seen) = evaluated.as_mut().filter(|_| !ids.is_empty()) {
                seen.insert(position);
            }
        }
        Ok(())
    }

    /// Whether the property `name` of the object in hand is read-only in a request, or write-only in a response.
    fn travels_the_other_way(&mut self, name: &str) -> bool {
        let (Some(direction), Some(&(_, address))) = (self.direction, self.active.last()) else {
            return false;
        };
        let same_value = self
            .active
            .iter()
            .rev()
            .take_while(|(_, other)| *other == address);
        let object = self
            .graph
            .merge(&same_value.map(|(id, _)| *id).collect::<Vec<_>>());
        self.spend(object.parts.len());
        self.graph
            .merge(&object.property_schemas(name))
            .any(|schema| match direction {
                Direction::Request => schema.marks.read_only,
                Direction::Response => schema.marks.write_only,
            })
    }

    fn array(&mut self, rules: &ArrayRules, items: &[Value], evaluated: Evaluated) -> Outcome {
        self.note(ensure_count(rules.size, items.len(), "item"))?;
        if rules.unique {
            self.spend(items.len());
            self.note(ensure(
                !super::number::has_repeats(items),
                || "repeats an item",
            ))?;
        }
        let mut contained = 0;
        for (position, item) in items.iter().enumerate() {
            let is_contained = rules
                .contains
                .is_some_and(|id| self.passes(id, item, &mut None));
            contained += usize::from(is_contained);
            let is_new = !is_contained
                && evaluated
                    .as_ref()
                    .is_some_and(|seen| !seen.contains(&position));
            let id = rules
                .item_schema(position)
                .or(rules.unevaluated.filter(|_| is_new));
            id.map_or(Ok(()), |id| self.inner(id, item, position))?;
            if let Some(seen) = evaluated.as_mut().filter(|_| id.is_some() || is_contained) {
                seen.insert(position);
            }
        }
        rules.contains.map_or(Ok(()), |_| {
            ensure_count(rules.contained(), contained, "matching item")
        })
    }
}

impl Bound {
    /// Whether `number` lies on the side `inside` of this bound.
    pub fn admits(self, number: Decimal, inside: Ordering) -> bool {
        number.cmp(&self.value) == inside || (number == self.value && !self.exclusive)
    }
}
