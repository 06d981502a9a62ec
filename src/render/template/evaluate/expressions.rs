//! Evaluates and prints expressions.

use serde_json::Value;
use smallvec::SmallVec;

use super::{EvaluationResult, Evaluator};
use crate::render::template::TemplateValue;
use crate::render::template::ast::Expression;
use crate::render::template::helpers::{HelperCall, TemplateHelper};
use crate::render::template::scope::TemplateScope;
use crate::util::html::push_escaped;

/// The values of a helper's arguments. Most calls have so few that they need no allocation.
type HelperArguments<'d> = SmallVec<[TemplateValue<'d>; 4]>;

impl<'e> Evaluator<'e> {
    /// Appends the value of `expression` to the page.
    pub(super) fn print(
        &mut self,
        expression: &'e Expression,
        escaped: bool,
        scope: &TemplateScope<'_, 'e>,
    ) -> EvaluationResult {
        // A helper that writes HTML writes straight to the page, and is never escaped.
        if let Expression::Call { helper, arguments } = expression
            && let TemplateHelper::Html(write) = helper
        {
            let mut values = HelperArguments::new();
            self.push_arguments(&mut values, arguments, scope)?;
            write(&self.helper_call(&values), &mut self.out);
            return Ok(());
        }

        let text = self.evaluate(expression, scope)?.to_text();
        if escaped {
            push_escaped(&mut self.out, &text);
        } else {
            self.out.push_str(&text);
        }
        Ok(())
    }

    /// Returns the value of `expression`.
    ///
    /// Most expressions are paths. The other cases have functions of their own, so that this one is
    /// small enough to inline.
    #[inline(always)]
    pub(super) fn evaluate(
        &self,
        expression: &'e Expression,
        scope: &TemplateScope<'_, 'e>,
    ) -> EvaluationResult<TemplateValue<'e>> {
        match expression {
            Expression::Path { start, segments } => Ok(scope.look_up(*start, segments)),
            Expression::Literal(Value::String(text)) => Ok(TemplateValue::Text(text)),
            Expression::Call { helper, arguments } => self.evaluate_call(helper, arguments, scope),
            _ => self.evaluate_uncommon(expression, scope),
        }
    }

    /// Returns the value of an expression that `evaluate` does not handle itself.
    #[inline(never)]
    fn evaluate_uncommon(
        &self,
        expression: &'e Expression,
        scope: &TemplateScope<'_, 'e>,
    ) -> EvaluationResult<TemplateValue<'e>> {
        match expression {
            Expression::Literal(value) => Ok(TemplateValue::of(value, self.arena)),
            Expression::LoopVariable {
                depth,
                name,
                segments,
            } => Ok(scope.loop_variable(*depth, name).follow(segments)),
            Expression::ParentPath {
                depth,
                depth_in_handlebars_2,
                segments,
                warning,
            } => {
                if let Some(ancestor) = scope.ancestor_value(*depth) {
                    return Ok(ancestor.follow(segments));
                }

                let fallback = scope
                    .ancestor_value(*depth_in_handlebars_2)
                    .unwrap_or_else(|| scope.root_value());
                let value = fallback.follow(segments);
                if value == TemplateValue::Null {
                    warning.trigger();
                }
                Ok(value)
            }
            Expression::WarnIfNull { value, warning } => {
                let value = self.evaluate(value, scope)?;
                if value == TemplateValue::Null {
                    warning.trigger();
                }
                Ok(value)
            }
            // `@partial-block` has a value only as the condition of a block.
            _ => Ok(TemplateValue::Null),
        }
    }

    #[inline(never)]
    fn evaluate_call(
        &self,
        helper: &'e TemplateHelper,
        arguments: &'e [Expression],
        scope: &TemplateScope<'_, 'e>,
    ) -> EvaluationResult<TemplateValue<'e>> {
        let mut values = HelperArguments::new();
        self.push_arguments(&mut values, arguments, scope)?;
        helper.invoke(&self.helper_call(&values))
    }

    /// Evaluates `arguments` and appends the results to `values`.
    fn push_arguments(
        &self,
        values: &mut HelperArguments<'e>,
        arguments: &'e [Expression],
        scope: &TemplateScope<'_, 'e>,
    ) -> EvaluationResult {
        for argument in arguments {
            values.push(self.evaluate(argument, scope)?);
        }
        Ok(())
    }

    fn helper_call<'c>(&self, arguments: &'c [TemplateValue<'e>]) -> HelperCall<'c, 'e> {
        HelperCall {
            arguments,
            arena: self.arena,
            root: self.root,
            environment: self.environment,
        }
    }
}
