//! Runs a template's statements and collects their output.
//!
//! The evaluator walks the syntax tree and appends to one string. Each statement runs in a scope, which
//! holds the current value and links to the scopes around it. `#each`, `#with` and a partial that is
//! given a context enter a new scope; `#if` does not.
//!
//! ```text
//! data      {"title": "Pets", "tags": ["cat", "dog"]}
//! template  {{#each tags}}{{@index}}:{{this}} in {{../title}}. {{/each}}
//!
//! scopes of the first iteration    "cat" (index 0) ─► the root
//! scopes of the second iteration   "dog" (index 1) ─► the root
//!
//! output    0:cat in Pets. 1:dog in Pets.
//! ```
//!
//! Beside the scope, each statement receives `locals`: the inline partials and the `@partial-block`
//! that are defined at that point. A partial's name is looked up there before among the templates.
//!
//! A user's template can recurse or multiply its output, so the depth, the number of steps and the
//! size of the page all have limits.
//!
//! This file holds the main loop and the limits. Read `expressions`, `blocks` and `partials` after it.

mod blocks;
mod expressions;
mod partials;

use bumpalo::Bump;

use super::ast::StatementKind;
use super::helpers::{HelperEnvironment, TemplateHelper};
use super::scope::{LocalPartial, TemplateBody, TemplateScope};
use super::{Template, TemplateValue, Templates, tag_location};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::util::text::did_you_mean;

/// The most blocks and partials that can be open at once. The parser limits the nesting within one
/// template, but partials multiply that.
const MAX_DEPTH: usize = 4_000;

/// The bytes that are reserved for a page before it is rendered.
const INITIAL_PAGE_CAPACITY: usize = 64 << 10;

/// The arena, in which helpers allocate, can grow to this many times the limit on a page's size.
const ARENA_BYTES_PER_PAGE_BYTE: usize = 4;

/// The error is boxed so that the common, successful result stays small.
type EvaluationResult<T = ()> = Result<T, Box<Diagnostic>>;

/// The state of rendering one page.
struct Evaluator<'e> {
    arena: &'e Bump,
    templates: &'e Templates,
    environment: &'e dyn HelperEnvironment,
    /// The relative URL from the page to the root of the site.
    root: &'e str,
    /// The page so far.
    out: String,
    /// How many partials are open.
    partial_depth: usize,
    /// How many blocks and partials are open.
    depth: usize,
    /// How many tags and loop iterations have run.
    steps: usize,
}

/// Renders `template` with `context` as `@root`. It can include any of `templates` as a partial.
pub fn render(
    template: &Template,
    templates: &Templates,
    context: TemplateValue,
    arena: &Bump,
    root: &str,
    environment: &dyn HelperEnvironment,
) -> Result<String, Diagnostic> {
    let mut evaluator = Evaluator {
        arena,
        templates,
        environment,
        root,
        out: String::with_capacity(INITIAL_PAGE_CAPACITY),
        partial_depth: 0,
        depth: 0,
        steps: 0,
    };

    let scope = TemplateScope::root(context);
    if let Err(error) = evaluator.run(TemplateBody::of(template), &scope, None) {
        return Err(*error);
    }

    // Pages are kept until the build ends, so each gets a copy without the spare capacity.
    Ok(evaluator.out.as_str().to_owned())
}

impl<'e> Evaluator<'e> {
    /// Runs the statements of `body` in order.
    fn run(
        &mut self,
        body: TemplateBody<'e>,
        scope: &TemplateScope<'_, 'e>,
        locals: Option<&LocalPartial<'_, 'e>>,
    ) -> EvaluationResult {
        for (index, statement) in body.statements.iter().enumerate() {
            let result = match &statement.kind {
                StatementKind::Text(text) => {
                    self.out.push_str(text);
                    continue;
                }
                StatementKind::Print { value, escaped } => self.print(value, *escaped, scope),
                StatementKind::Block(block) => {
                    self.nested(|this| this.run_block(block, body, scope, locals))
                }
                StatementKind::Partial(partial) => {
                    self.nested(|this| this.run_partial(partial, body, scope, locals))
                }
                StatementKind::InlinePartial {
                    name,
                    body: statements,
                } => {
                    // The definition lives in this stack frame, so the remaining statements run in a
                    // nested call.
                    let local = LocalPartial {
                        name,
                        body: body.with_statements(statements),
                        lexical_scope: None,
                        previous: locals,
                    };
                    return self.nested(|this| this.run(body.after(index), scope, Some(&local)));
                }
                StatementKind::UnknownHelper(name) => Err(unknown_helper(name)),
            };

            if let Err(error) = result.and_then(|()| self.count_step()) {
                return Err(with_location(error, body.template, statement.offset));
            }
        }
        Ok(())
    }

    /// Runs `work` one level deeper, unless that is past a limit.
    fn nested(&mut self, work: impl FnOnce(&mut Self) -> EvaluationResult) -> EvaluationResult {
        if self.partial_depth > limits::PARTIAL_DEPTH || self.depth > MAX_DEPTH {
            return Err(depth_limit_error());
        }

        self.depth += 1;
        let result = work(self);
        self.depth -= 1;
        result
    }

    /// Counts one step, and fails if the page has taken too many or has grown too large.
    #[inline]
    fn count_step(&mut self) -> EvaluationResult {
        self.steps += 1;

        let arena_share = self.arena.allocated_bytes() / ARENA_BYTES_PER_PAGE_BYTE;
        let bytes = self.out.len().max(arena_share);
        if self.steps > limits::TEMPLATE_STEPS || bytes > limits::PAGE_BYTES {
            return Err(self.work_limit_error());
        }
        Ok(())
    }

    #[cold]
    fn work_limit_error(&self) -> Box<Diagnostic> {
        let message = if self.steps > limits::TEMPLATE_STEPS {
            format!(
                "one page takes more than the limit of {} template steps",
                limits::TEMPLATE_STEPS
            )
        } else {
            format!(
                "one page is larger than the limit of {} MB",
                limits::PAGE_BYTES >> 20
            )
        };
        let hint = "look for loops or partials that multiply each other, or spread the sections over more pages";
        Box::new(Diagnostic::error(Code::LimitExceeded, message).help(hint))
    }
}

#[cold]
fn depth_limit_error() -> Box<Diagnostic> {
    let message = format!(
        "partials go deeper than the limit of {}, or {MAX_DEPTH} with their blocks",
        limits::PARTIAL_DEPTH
    );
    let hint = "a partial that includes itself needs an `{{#if}}` that ends it";
    Box::new(Diagnostic::error(Code::LimitExceeded, message).help(hint))
}

#[cold]
fn unknown_helper(name: &str) -> Box<Diagnostic> {
    let message = format!("there is no helper named `{name}`");
    let error = Diagnostic::error(Code::Template, message)
        .help("a helper that was written in JavaScript must be registered through the Rust library")
        .suggest(did_you_mean(name, TemplateHelper::built_in_names()));
    Box::new(error)
}

/// Locates `error` at the tag at `offset`, unless a statement further inside has already located it.
#[cold]
fn with_location(error: Box<Diagnostic>, template: &Template, offset: usize) -> Box<Diagnostic> {
    if error.position().is_some() {
        return error;
    }
    Box::new(error.at(tag_location(&template.source, offset)))
}
