//! Runs `#if`, `#unless`, `#each`, `#with` and Mustache sections.

use super::partials::PARTIAL_BLOCK;
use super::{EvaluationResult, Evaluator};
use crate::render::template::TemplateValue;
use crate::render::template::ast::{BlockHelper, BlockStatement, Expression};
use crate::render::template::scope::{LocalPartial, LoopIteration, TemplateBody, TemplateScope};

/// What a block does with its value.
enum BlockAction<'d> {
    /// Run the body once, in the current scope.
    RunBody,
    /// Run the body once, with the block's value as the current value.
    EnterValue,
    /// Run the body for each item of a list.
    LoopOverItems(&'d [TemplateValue<'d>]),
    /// Run the body for each member of a map.
    LoopOverMembers(&'d [(&'d str, TemplateValue<'d>)]),
    /// Run the part after `{{else}}`.
    RunElseBody,
}

impl<'d> BlockAction<'d> {
    /// Decides as handlebars.js does. `include_zero` is the value of `includeZero=`.
    #[inline]
    fn choose(helper: BlockHelper, value: TemplateValue<'d>, include_zero: bool) -> Self {
        match helper {
            BlockHelper::If if value.is_truthy() => Self::RunBody,
            BlockHelper::If if include_zero && value.is_truthy_or_zero() => Self::RunBody,
            BlockHelper::With if value.is_truthy_or_zero() => Self::EnterValue,
            BlockHelper::If | BlockHelper::With => Self::RunElseBody,
            BlockHelper::Each => match value {
                TemplateValue::List(items) if !items.is_empty() => Self::LoopOverItems(items),
                TemplateValue::Map(members) if !members.is_empty() => {
                    Self::LoopOverMembers(members)
                }
                _ => Self::RunElseBody,
            },
            BlockHelper::Section => match value {
                TemplateValue::Null | TemplateValue::False | TemplateValue::List([]) => {
                    Self::RunElseBody
                }
                TemplateValue::List(items) => Self::LoopOverItems(items),
                TemplateValue::True => Self::RunBody,
                _ => Self::EnterValue,
            },
        }
    }
}

impl<'e> Evaluator<'e> {
    /// Runs `block`, which is a statement of `enclosing`.
    pub(super) fn run_block(
        &mut self,
        block: &'e BlockStatement,
        enclosing: TemplateBody<'e>,
        scope: &TemplateScope<'_, 'e>,
        locals: Option<&LocalPartial<'_, 'e>>,
    ) -> EvaluationResult {
        let value = match block.value {
            Expression::HasPartialBlock => {
                TemplateValue::from_bool(LocalPartial::find(locals, PARTIAL_BLOCK).is_some())
            }
            _ => self.evaluate(&block.value, scope)?,
        };
        let include_zero = match &block.include_zero {
            Some(flag) => self.evaluate(flag, scope)?.is_truthy(),
            None => false,
        };

        let body = enclosing.with_statements(&block.body);
        match BlockAction::choose(block.helper, value, include_zero) {
            BlockAction::RunBody => self.run(body, scope, locals),
            BlockAction::EnterValue => {
                let inner = TemplateScope {
                    block_parameters: &block.parameters,
                    counts_as_level: !value.is_identical_to(scope.value),
                    ..scope.enter(value)
                };
                self.run(body, &inner, locals)
            }
            BlockAction::LoopOverItems(items) => {
                let entries = items.iter().map(|item| (None, *item));
                self.run_loop(entries, &block.parameters, body, scope, locals)
            }
            BlockAction::LoopOverMembers(members) => {
                let entries = members.iter().map(|(key, member)| (Some(*key), *member));
                self.run_loop(entries, &block.parameters, body, scope, locals)
            }
            BlockAction::RunElseBody if block.else_body.is_empty() => Ok(()),
            BlockAction::RunElseBody => {
                self.run(enclosing.with_statements(&block.else_body), scope, locals)
            }
        }
    }

    /// Runs `body` for each of `entries`. An entry is a value, with its key if it comes from a map.
    fn run_loop(
        &mut self,
        entries: impl ExactSizeIterator<Item = (Option<&'e str>, TemplateValue<'e>)>,
        block_parameters: &'e [String],
        body: TemplateBody<'e>,
        scope: &TemplateScope<'_, 'e>,
        locals: Option<&LocalPartial<'_, 'e>>,
    ) -> EvaluationResult {
        let count = entries.len();
        for (index, (key, value)) in entries.enumerate() {
            let is_last = index + 1 == count;
            let inner = TemplateScope {
                block_parameters,
                iteration: Some(LoopIteration {
                    index,
                    is_last,
                    key,
                }),
                ..scope.enter(value)
            };

            self.run(body, &inner, locals)?;
            self.count_step()?;
        }
        Ok(())
    }
}
