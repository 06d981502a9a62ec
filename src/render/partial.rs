//! Partials and sections as handlebars.js has them: no copy of the context, recursion allowed, and a limit on it.

use std::cell::Cell;

use handlebars::{
    BlockContext, Context, Handlebars, Helper, HelperDef, HelperResult, JsonTruthy, Output, PathAndJson, RenderContext,
    RenderError, RenderErrorReason, Renderable,
};
use serde_json::Value;

use crate::limits;

thread_local! {
    /// For the page in hand: partials that are open, and partials so far.
    static USE: Cell<(usize, usize)> = const { Cell::new((0, 0)) };
}

pub fn start_page() {
    USE.set((0, 0));
}

/// A template has gone past a limit.
#[derive(Debug)]
pub struct Exceeded(pub String);

impl std::fmt::Display for Exceeded {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Exceeded {}

fn counted(render: impl FnOnce() -> HelperResult) -> HelperResult {
    let exceeded = |message| Err(RenderError::from(RenderErrorReason::NestedError(Box::new(Exceeded(message)))));
    let (depth, calls) = USE.get();
    if depth >= limits::PARTIAL_DEPTH {
        return exceeded(format!("partials include each other deeper than the limit of {}", limits::PARTIAL_DEPTH));
    }
    if calls >= limits::PARTIAL_CALLS {
        return exceeded(format!("one page uses more than the limit of {} partials", limits::PARTIAL_CALLS));
    }
    USE.set((depth + 1, calls + 1));
    let outcome = render();
    USE.set((depth, USE.get().1));
    outcome
}

/// A scope for `value`, which points into the page's context where it can.
fn scope<'rc>(value: &PathAndJson) -> BlockContext<'rc> {
    let mut block = BlockContext::new();
    match value.context_path() {
        Some(path) => block.base_path_mut().clone_from(path),
        None => block.set_base_value(value.value().clone()),
    }
    block
}

pub struct Partial;

impl HelperDef for Partial {
    fn call<'reg: 'rc, 'rc>(
        &self,
        call: &Helper<'rc>,
        registry: &'reg Handlebars<'reg>,
        context: &'rc Context,
        state: &mut RenderContext<'reg, 'rc>,
        out: &mut dyn Output,
    ) -> HelperResult {
        let name = call.param(0).and_then(|name| name.value().as_str()).unwrap_or_default();
        let template = state.get_partial(name).or_else(|| registry.get_template(name));
        let template = template.ok_or_else(|| RenderErrorReason::PartialNotFound(name.to_owned()))?;
        let mut block = call.param(1).map(scope);
        if !call.hash().is_empty() {
            let current = state.evaluate(context, "this")?;
            let mut members =
                call.param(1).map_or(current.as_json(), PathAndJson::value).as_object().cloned().unwrap_or_default();
            members.extend(call.hash().iter().map(|(key, value)| ((*key).to_owned(), value.value().clone())));
            block.insert(BlockContext::new()).set_base_value(Value::Object(members));
        }
        let has_scope = block.is_some();
        if let Some(mut block) = block {
            state.block().inspect(|outer| block.local_variables_mut().clone_from(outer.local_variables()));
            state.push_block(block);
        }
        let outcome = counted(|| template.render(registry, context, state, out));
        if has_scope {
            state.pop_block();
        }
        outcome
    }
}

/// Counts a partial block, which handlebars-rust renders itself.
pub struct Guard;

impl HelperDef for Guard {
    fn call<'reg: 'rc, 'rc>(
        &self,
        call: &Helper<'rc>,
        registry: &'reg Handlebars<'reg>,
        context: &'rc Context,
        state: &mut RenderContext<'reg, 'rc>,
        out: &mut dyn Output,
    ) -> HelperResult {
        call.template().map_or(Ok(()), |template| counted(|| template.render(registry, context, state, out)))
    }
}

/// `{{#name}}…{{/name}}`: a loop over a list, a scope for an object, a test of anything else.
pub struct Section;

impl HelperDef for Section {
    fn call<'reg: 'rc, 'rc>(
        &self,
        call: &Helper<'rc>,
        registry: &'reg Handlebars<'reg>,
        context: &'rc Context,
        state: &mut RenderContext<'reg, 'rc>,
        out: &mut dyn Output,
    ) -> HelperResult {
        let value = call.param(0).filter(|value| value.value().is_object() || value.value().is_truthy(true));
        let (Some(value), Some(template)) = (value, call.template()) else {
            return call.inverse().map_or(Ok(()), |inverse| inverse.render(registry, context, state, out));
        };
        let blocks: Vec<_> = match value.value() {
            Value::Bool(_) => return template.render(registry, context, state, out),
            Value::Array(items) => items
                .iter()
                .enumerate()
                .map(|(position, item)| {
                    let mut block = BlockContext::new();
                    block.set_base_value(item.clone());
                    block.set_local_var("index", position.into());
                    block.set_local_var("first", (position == 0).into());
                    block.set_local_var("last", (position + 1 == items.len()).into());
                    block
                })
                .collect(),
            _ => vec![scope(value)],
        };
        blocks.into_iter().try_for_each(|block| {
            state.push_block(block);
            let outcome = template.render(registry, context, state, out);
            state.pop_block();
            outcome
        })
    }
}
