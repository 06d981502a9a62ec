//! Runs partials and partial blocks.
//!
//! A partial block passes its content to the partial, which includes it as `@partial-block`. If the
//! partial does not exist, the content runs in its place.
//!
//! ```text
//! layout.hbs  <main>{{> @partial-block}}</main>
//! page.hbs    {{#> layout}}Hello{{/layout}}
//! output      <main>Hello</main>
//! ```

use std::collections::BTreeSet;

use super::{EvaluationResult, Evaluator};
use crate::diagnostic::{Code, Diagnostic};
use crate::render::template::TemplateValue;
use crate::render::template::ast::{PartialStatement, StatementKind};
use crate::render::template::scope::{LocalPartial, TemplateBody, TemplateScope};
use crate::util::text::did_you_mean;

/// The name under which a partial finds the content of its partial block.
pub const PARTIAL_BLOCK: &str = "@partial-block";

/// A partial block whose partial exists, ready to run.
struct PartialBlockCall<'s, 'e> {
    partial: TemplateBody<'e>,
    /// The scope in which the partial runs.
    partial_scope: &'s TemplateScope<'s, 'e>,
    /// What stands between `{{#> name}}` and `{{/name}}`.
    content: TemplateBody<'e>,
    /// The scope in which `{{#> name}}` is written.
    tag_scope: &'s TemplateScope<'s, 'e>,
}

impl<'e> Evaluator<'e> {
    /// Runs `statement`, which is a statement of `enclosing`.
    pub(super) fn run_partial<'l>(
        &mut self,
        statement: &'e PartialStatement,
        enclosing: TemplateBody<'e>,
        scope: &TemplateScope<'_, 'e>,
        mut locals: Option<&'l LocalPartial<'l, 'e>>,
    ) -> EvaluationResult {
        let name = self.evaluate(&statement.name, scope)?.to_text();
        let local = LocalPartial::find(locals, &name);
        if name == PARTIAL_BLOCK
            && let Some(local) = local
        {
            // Inside the content, `@partial-block` means what it meant where the content was written.
            locals = local.previous;
        }

        let partial = match local {
            Some(local) => Some(local.body),
            None => self.templates.get(&*name).map(TemplateBody::of),
        };
        let content = statement
            .content
            .as_deref()
            .map(|statements| enclosing.with_statements(statements));
        let Some(body) = partial.or(content) else {
            return Err(self.unknown_partial(&name));
        };

        let context = self.partial_context(statement, scope)?;
        let lexical_scope = local.and_then(|local| local.lexical_scope);
        let partial_scope = partial_scope(scope, context, lexical_scope);

        self.partial_depth += 1;
        let result = match (partial, content) {
            (Some(partial), Some(content)) => {
                let call = PartialBlockCall {
                    partial,
                    partial_scope: &partial_scope,
                    content,
                    tag_scope: scope,
                };
                self.run_partial_block(&call, content, locals)
            }
            _ => self.run(body, &partial_scope, locals),
        };
        self.partial_depth -= 1;
        result
    }

    /// Returns the context that the tag gives to its partial, or `None` if it passes no arguments.
    fn partial_context(
        &self,
        statement: &'e PartialStatement,
        scope: &TemplateScope<'_, 'e>,
    ) -> EvaluationResult<Option<TemplateValue<'e>>> {
        let context = match &statement.context {
            Some(expression) => Some(self.evaluate(expression, scope)?),
            None => None,
        };
        if statement.hash_arguments.is_empty() {
            return Ok(context);
        }

        let mut members = Vec::with_capacity(statement.hash_arguments.len());
        for (key, expression) in &statement.hash_arguments {
            members.push((key.as_str(), self.evaluate(expression, scope)?));
        }
        let base = context.unwrap_or(scope.value);
        Ok(Some(base.with_members(&members, self.arena)))
    }

    /// Defines the inline partials in `remaining` and then `@partial-block`, and runs the partial.
    ///
    /// `remaining` is the part of the content that has not been searched yet. Each definition lives in
    /// a stack frame, so the function recurses once for each inline partial.
    fn run_partial_block(
        &mut self,
        call: &PartialBlockCall<'_, 'e>,
        remaining: TemplateBody<'e>,
        locals: Option<&LocalPartial<'_, 'e>>,
    ) -> EvaluationResult {
        for (index, statement) in remaining.statements.iter().enumerate() {
            if let StatementKind::InlinePartial { name, body } = &statement.kind {
                let inline = LocalPartial {
                    name,
                    body: remaining.with_statements(body),
                    lexical_scope: None,
                    previous: locals,
                };
                let remaining = remaining.after(index);
                return self.nested(|this| this.run_partial_block(call, remaining, Some(&inline)));
            }
        }

        let partial_block = LocalPartial {
            name: PARTIAL_BLOCK,
            body: call.content,
            lexical_scope: Some(call.tag_scope),
            previous: locals,
        };
        self.run(call.partial, call.partial_scope, Some(&partial_block))
    }

    #[cold]
    fn unknown_partial(&self, name: &str) -> Box<Diagnostic> {
        let known: BTreeSet<_> = self.templates.keys().map(String::as_str).collect();
        let message = format!("there is no partial named `{name}`");
        let error = Diagnostic::error(Code::Template, message)
            .help("a partial is named after its file, without the extension")
            .suggest(did_you_mean(name, known));
        Box::new(error)
    }
}

/// Returns the scope in which a partial runs when it is included from `caller`.
///
/// `lexical_scope` is given for `@partial-block`, and is the scope in which the content was written.
fn partial_scope<'s, 'e>(
    caller: &'s TemplateScope<'s, 'e>,
    context: Option<TemplateValue<'e>>,
    lexical_scope: Option<&'s TemplateScope<'s, 'e>>,
) -> TemplateScope<'s, 'e> {
    if let Some(lexical_scope) = lexical_scope {
        let value = context.unwrap_or(caller.value);
        return TemplateScope {
            lexical_parent: Some(lexical_scope),
            counts_as_level: !value.is_identical_to(lexical_scope.value),
            ..caller.enter(value)
        };
    }

    match context {
        Some(context) => caller.enter(context),
        None => *caller,
    }
}
