//! The validator's walk through schemas and values, its budget, and the collection of violations.

use std::borrow::Cow;
use std::rc::Rc;

use rustc_hash::FxHashSet;
use serde_json::Value;

use super::message::{MessageFieldCache, MessagePosition};
use crate::limits;
use crate::schema::{
    MessageContext, MessageFields, Schema, SchemaGraph, SchemaId, Violation, ViolationReason,
};

/// The most schemas that are in progress at once, through references and into the value.
const MAX_DEPTH: usize = 2_000;

/// Checks values against schemas. All its checks share one budget of steps.
pub struct Validator<'a> {
    pub(super) graph: SchemaGraph<'a>,
    /// The steps that are left of the budget. At zero, every value fails as `Exhausted`.
    pub steps_left: usize,
    pub check_formats: bool,
    /// The kind of message that a value is. It may lack the fields that such a message need not
    /// have.
    pub context: MessageContext,
    /// Values that pass a schema although they break it: an author's example is shown as written.
    pub exemptions: Vec<(SchemaId, Value)>,
    /// Where in its message the current value is. With `None`, schemas apply as they are written.
    position: Option<MessagePosition>,
    field_cache: MessageFieldCache<'a>,
    /// The schemas in progress, outermost first.
    stack: Vec<ActiveSchema>,
    /// The violations so far, while all are wanted. With `None` the first one ends the check.
    collected: Option<Vec<Violation>>,
}

/// A schema that is being applied to a value.
struct ActiveSchema {
    id: SchemaId,
    value_address: usize,
}

/// The result of a check. An `Err` ends the walk.
pub(super) type Validity = Result<(), Violation>;

/// The positions of the properties or items of a value that some keyword has evaluated. This is
/// `None` unless an `unevaluatedProperties` or `unevaluatedItems` needs to know.
pub(super) type Evaluated = Option<FxHashSet<usize>>;

pub(super) fn fail(reason: ViolationReason) -> Validity {
    Err(Violation {
        path: Vec::new(),
        reason,
    })
}

impl<'a> Validator<'a> {
    pub fn new(graph: SchemaGraph<'a>) -> Self {
        Self {
            graph,
            steps_left: limits::EXAMPLE_STEPS,
            check_formats: false,
            context: MessageContext::AS_WRITTEN,
            exemptions: Vec::new(),
            position: None,
            field_cache: MessageFieldCache::default(),
            stack: Vec::new(),
            collected: None,
        }
    }

    /// Whether `value` satisfies all of `schemas`.
    pub fn accepts(&mut self, schemas: &[SchemaId], value: &Value) -> bool {
        self.check(schemas, value).is_ok()
    }

    /// Fails with the first way in which `value` breaks any of `schemas`.
    pub fn check(&mut self, schemas: &[SchemaId], value: &Value) -> Validity {
        self.position = match self.context {
            MessageContext::AS_WRITTEN => None,
            context => Some(MessagePosition {
                context,
                schemas: schemas.into(),
            }),
        };
        for &id in schemas {
            self.apply(id, value, &mut None)?;
        }

        // `not` and `oneOf` turn a failure into success, which must not hide that the answer is
        // unknown.
        if self.steps_left == 0 {
            return fail(ViolationReason::Exhausted);
        }
        Ok(())
    }

    /// Returns every way in which `value` breaks `schemas`, up to a limit.
    pub fn violations(&mut self, schemas: &[SchemaId], value: &Value) -> Vec<Violation> {
        let outer = self.collected.replace(Vec::new());
        let validity = self.check(schemas, value);
        let mut violations = self.collected.take().unwrap_or_default();
        self.collected = outer;

        if let Err(last) = validity {
            violations.push(last);
        }
        violations
    }

    /// Takes `steps` from what is left of the budget.
    pub fn spend(&mut self, steps: usize) {
        self.steps_left = self.steps_left.saturating_sub(steps);
    }

    /// Whether all violations are wanted, and not only the first.
    pub(super) fn is_collecting(&self) -> bool {
        self.collected.is_some()
    }

    /// While violations are collected and there is room, keeps this one and returns `Ok`, so that
    /// the check goes on. Otherwise returns `validity` as it is.
    pub(super) fn collect(&mut self, validity: Validity) -> Validity {
        let Err(violation) = validity else {
            return Ok(());
        };
        match &mut self.collected {
            Some(collected)
                if collected.len() + 1 < limits::REPORTED_VIOLATIONS && self.steps_left > 0 =>
            {
                collected.push(violation);
                Ok(())
            }
            _ => Err(violation),
        }
    }

    /// Reports that the current value does what `fault` says. See [`Self::collect`].
    pub(super) fn report(&mut self, fault: impl Into<Cow<'static, str>>) -> Validity {
        self.collect(fail(ViolationReason::Other(fault.into())))
    }

    /// Whether `value` satisfies a schema whose failure is no violation in itself, such as an `if`.
    pub(super) fn passes(
        &mut self,
        id: SchemaId,
        value: &Value,
        evaluated: &mut Evaluated,
    ) -> bool {
        let collected = self.collected.take();
        let passes = self.apply(id, value, evaluated).is_ok();
        self.collected = collected;
        passes
    }

    /// Checks `value` against the schema `id`. On success, adds what that evaluated to `evaluated`.
    pub(super) fn apply(
        &mut self,
        id: SchemaId,
        value: &Value,
        evaluated: &mut Evaluated,
    ) -> Validity {
        self.spend(1);
        if self.stack.len() >= MAX_DEPTH {
            self.steps_left = 0;
        }
        if self.steps_left == 0 {
            return fail(ViolationReason::Exhausted);
        }

        let value_address = std::ptr::from_ref(value) as usize;
        let is_cycle = self.active_schemas(value_address).any(|other| other == id);
        if is_cycle || self.is_exempt(id, value) {
            return Ok(());
        }

        let schema = self.graph.get(id);
        if schema.nullable && value.is_null() {
            return Ok(());
        }

        let mut evaluated_here = None;
        if evaluated.is_some() || has_unevaluated_keyword(schema) {
            evaluated_here = Some(FxHashSet::default());
        }
        self.stack.push(ActiveSchema { id, value_address });
        let validity = self.check_keywords(schema, value, &mut evaluated_here);
        self.stack.pop();

        if validity.is_ok()
            && let Some(evaluated) = evaluated
            && let Some(evaluated_here) = evaluated_here
        {
            evaluated.extend(evaluated_here);
        }
        self.collect(validity)
    }

    /// Checks a property or item of the current value, and adds its `key` to the path of each
    /// violation in it.
    pub(super) fn apply_to_child(
        &mut self,
        id: SchemaId,
        child: &Value,
        key: impl ToString,
    ) -> Validity {
        let count_before = match &self.collected {
            Some(collected) => collected.len(),
            None => 0,
        };
        let mut validity = self.apply(id, child, &mut None);

        if let Some(collected) = &mut self.collected {
            for violation in &mut collected[count_before..] {
                violation.path.push(key.to_string());
            }
        }
        if let Err(violation) = &mut validity {
            violation.path.push(key.to_string());
        }
        validity
    }

    /// Returns the schemas at the top of the stack that are being applied to the value at
    /// `value_address`, innermost first.
    fn active_schemas(&self, value_address: usize) -> impl Iterator<Item = SchemaId> {
        self.stack
            .iter()
            .rev()
            .take_while(move |active| active.value_address == value_address)
            .map(|active| active.id)
    }

    fn is_exempt(&self, id: SchemaId, value: &Value) -> bool {
        self.exemptions
            .iter()
            .any(|(schema, exempt)| *schema == id && exempt == value)
    }

    /// Returns the fields of the current value, if that is part of a message.
    pub(super) fn message_fields(&mut self) -> Option<Rc<MessageFields<'a>>> {
        let position = self.position.as_ref()?;
        let current = self.stack.last()?;
        let position = position.with_schemas(self.active_schemas(current.value_address));
        Some(self.field_cache.get(self.graph, position))
    }

    /// Whether the current value is part of a message, and so may lack fields that are required.
    pub(super) fn is_in_a_message(&self) -> bool {
        self.position.is_some()
    }

    /// Runs `check` for a value at `position`.
    pub(super) fn at<T>(
        &mut self,
        position: Option<MessagePosition>,
        check: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = std::mem::replace(&mut self.position, position);
        let result = check(self);
        self.position = outer;
        result
    }

    /// Runs `check` with every required field required. A test such as `if` or `not` needs this,
    /// because it asks whether a field is there.
    pub(super) fn as_written<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        self.at(None, check)
    }
}

fn has_unevaluated_keyword(schema: &Schema) -> bool {
    let object = schema.object.as_deref();
    let array = schema.array.as_deref();
    object.is_some_and(|rules| rules.unevaluated.is_some())
        || array.is_some_and(|rules| rules.unevaluated.is_some())
}
