//! Running a template's steps.

use bumpalo::Bump;
use smallvec::SmallVec;

use super::helpers::{Call, Environment, Helper};
use super::scope::{Body, Local, Scope, Turn};
use super::{Action, Block, BlockKind, Data, Expression, Partial, Start, Template, Templates};
use crate::diagnostic::{Code, Diagnostic, Location};
use crate::limits;
use crate::util::html::push_escaped;
use crate::util::text::did_you_mean;

const PARTIAL_BLOCK: &str = "@partial-block";
/// Blocks and partials that are open at once. Each template nests only so deep, but partials multiply that.
const MOST_OPEN: usize = 4_000;

type Outcome<T = ()> = Result<T, Box<Diagnostic>>;
type Arguments<'d> = SmallVec<[Data<'d>; 4]>;

struct Evaluator<'e> {
    arena: &'e Bump,
    templates: &'e Templates,
    environment: &'e dyn Environment,
    /// The way from the page to the root of the site.
    root: &'e str,
    out: String,
    open_partials: usize,
    open: usize,
    steps: usize,
}

pub fn render(
    template: &Template,
    templates: &Templates,
    context: Data,
    arena: &Bump,
    root: &str,
    environment: &dyn Environment,
) -> Result<String, Diagnostic> {
    let out = String::with_capacity(64 << 10);
    let mut evaluator = Evaluator {
        arena,
        templates,
        environment,
        root,
        out,
        open_partials: 0,
        open: 0,
        steps: 0,
    };
    evaluator
        .run(
            Body {
                steps: &template.body,
                template,
            },
            &Scope::root(context),
            None,
        )
        .map_err(|error| *error)?;
    // Pages are kept until the build ends, so each gets a copy without the spare capacity.
    Ok(evaluator.out.as_str().to_owned())
}

fn exceeded(message: String, hint: &str) -> Outcome {
    Err(Diagnostic::error(Code::LimitExceeded, message)
        .help(hint)
        .into())
}

impl<'e> Evaluator<'e> {
    fn run(
        &mut self,
        body: Body<'e>,
        scope: &Scope<'_, 'e>,
        locals: Option<&Local<'_, 'e>>,
    ) -> Outcome {
        for (position, step) in body.steps.iter().enumerate() {
            let outcome = match &step.action {
                Action::Text(text) => {
                    self.out.push_str(text);
                    continue;
                }
                Action::Print { value, escaped } => self.print(value, *escaped, scope),
                Action::Block(block) => self.nested(|this| this.block(block, body, scope, locals)),
                Action::Partial(partial) => self.nested(|this| this.partial(partial, body, scope, locals)),
                Action::Inline { name, body: steps } => {
                    let local = Local { name, body: Body { steps, ..body }, written_in: None, outer: locals };
                    return self.nested(|this| {
                        this.run(Body { steps: &body.steps[position + 1..], ..body }, scope, Some(&local))
                    });
                }
                Action::UnknownHelper(name) => {
                    Err(Diagnostic::error(Code::Template, format!("there is no helper named `{name}`"))
                        .help("a helper that was written in JavaScript must be registered through the Rust library")
                        .suggest(did_you_mean(name, Helper::names()))
                        .into())
                }
            };
            // The innermost step gives an error its place.
            outcome
                .and_then(|()| self.spend())
                .map_err(|error| match error.position() {
                    Some(_) => error,
                    None => error
                        .at(Location::new(
                            &body.template.source,
                            (step.at..step.at + 2).into(),
                        ))
                        .into(),
                })?;
        }
        Ok(())
    }

    #[inline]
    fn spend(&mut self) -> Outcome {
        self.steps += 1;
        let bytes = self.out.len().max(self.arena.allocated_bytes() / 4);
        if self.steps > limits::TEMPLATE_STEPS || bytes > limits::PAGE_BYTES {
            self.overspent()
        } else {
            Ok(())
        }
    }

    #[cold]
    fn overspent(&self) -> Outcome {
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
        exceeded(
            message,
            "look for loops or partials that multiply each other, or spread the sections over more pages",
        )
    }

    fn nested(&mut self, work: impl FnOnce(&mut Self) -> Outcome) -> Outcome {
        if self.open_partials > limits::PARTIAL_DEPTH || self.open > MOST_OPEN {
            let message = format!(
                "partials go deeper than the limit of {}, or {MOST_OPEN} with their blocks",
                limits::PARTIAL_DEPTH
            );
            return exceeded(
                message,
                "a partial that includes itself needs an `{{#if}}` that ends it",
            );
        }
        self.open += 1;
        let outcome = work(self);
        self.open -= 1;
        outcome
    }

    #[inline(always)]
    fn value(&self, expression: &'e Expression, scope: &Scope<'_, 'e>) -> Outcome<Data<'e>> {
        match expression {
            Expression::Path { start, steps } => Ok(scope.path(*start, steps)),
            Expression::Literal(serde_json::Value::String(text)) => Ok(Data::Text(text)),
            Expression::Call { helper, arguments } => self.helper_value(helper, arguments, scope),
            _ => self.rarer_value(expression, scope),
        }
    }

    #[inline(never)]
    fn rarer_value(&self, expression: &'e Expression, scope: &Scope<'_, 'e>) -> Outcome<Data<'e>> {
        let (value, doubt) = match expression {
            Expression::Literal(value) => (Data::of(value, self.arena), None),
            Expression::Loop { up, name, steps } => {
                (scope.loop_variable(*up, name).at(steps), None)
            }
            Expression::Climb {
                up,
                up_in_version_2,
                steps,
                doubt,
            } => match scope.level(*up) {
                Some(value) => (value.at(steps), None),
                None => (
                    scope
                        .level(*up_in_version_2)
                        .unwrap_or(scope.path(Start::Root, &[]))
                        .at(steps),
                    Some(doubt),
                ),
            },
            Expression::Doubtful { value, doubt } => (self.value(value, scope)?, Some(doubt)),
            _ => (Data::Null, None),
        };
        doubt
            .filter(|_| value == Data::Null)
            .inspect(|doubt| doubt.confirm());
        Ok(value)
    }

    /// Apart, so that `value` is small enough to inline: most expressions are paths.
    #[inline(never)]
    fn helper_value(
        &self,
        helper: &'e Helper,
        arguments: &'e [Expression],
        scope: &Scope<'_, 'e>,
    ) -> Outcome<Data<'e>> {
        let mut values = Arguments::new();
        self.add_arguments(&mut values, arguments, scope)?;
        helper.value(&self.call(&values))
    }

    fn call<'c>(&self, arguments: &'c [Data<'e>]) -> Call<'c, 'e> {
        Call {
            arguments,
            arena: self.arena,
            root: self.root,
            environment: self.environment,
        }
    }

    fn add_arguments(
        &self,
        values: &mut Arguments<'e>,
        all: &'e [Expression],
        scope: &Scope<'_, 'e>,
    ) -> Outcome {
        all.iter()
            .try_for_each(|argument| self.value(argument, scope).map(|value| values.push(value)))
    }

    fn print(
        &mut self,
        expression: &'e Expression,
        escaped: bool,
        scope: &Scope<'_, 'e>,
    ) -> Outcome {
        if let Expression::Call {
            helper: Helper::Html(write),
            arguments,
        } = expression
        {
            let mut values = Arguments::new();
            self.add_arguments(&mut values, arguments, scope)?;
            write(&self.call(&values), &mut self.out);
            return Ok(());
        }
        let text = self.value(expression, scope)?.printed();
        if escaped {
            push_escaped(&mut self.out, &text)
        } else {
            self.out += &text
        }
        Ok(())
    }

    fn block(
        &mut self,
        block: &'e Block,
        around: Body<'e>,
        scope: &Scope<'_, 'e>,
        locals: Option<&Local<'_, 'e>>,
    ) -> Outcome {
        let value = match block.value {
            Expression::HasPartialBlock => Data::flag(Local::find(locals, PARTIAL_BLOCK).is_some()),
            _ => self.value(&block.value, scope)?,
        };
        let zero_is_true = self.includes_zero(block, scope)?;
        let body = Body {
            steps: &block.body,
            ..around
        };
        let mut turn = |index: usize, count: usize, key, item| {
            let turn = Some(Turn {
                index,
                key,
                is_last: index + 1 == count,
            });
            self.run(
                body,
                &Scope {
                    names: &block.names,
                    turn,
                    ..scope.enter(item)
                },
                locals,
            )
            .and_then(|()| self.spend())
        };
        match (block.kind, value) {
            (BlockKind::If, value) if value.is_true(zero_is_true) => self.run(body, scope, locals),
            (BlockKind::Each | BlockKind::Section, Data::List(items @ [_, ..])) => items
                .iter()
                .enumerate()
                .try_for_each(|(index, item)| turn(index, items.len(), None, *item)),
            (BlockKind::Each, Data::Map(members @ [_, ..])) => members
                .iter()
                .enumerate()
                .try_for_each(|(index, (key, member))| {
                    turn(index, members.len(), Some(*key), *member)
                }),
            (BlockKind::Section, Data::True) => self.run(body, scope, locals),
            (BlockKind::With | BlockKind::Section, value)
                if value.is_true(true)
                    || (block.kind == BlockKind::Section && value == Data::Text("")) =>
            {
                let is_a_level = !value.is_the_same(scope.value);
                self.run(
                    body,
                    &Scope {
                        names: &block.names,
                        is_a_level,
                        ..scope.enter(value)
                    },
                    locals,
                )
            }
            _ if block.otherwise.is_empty() => Ok(()),
            _ => self.run(
                Body {
                    steps: &block.otherwise,
                    ..around
                },
                scope,
                locals,
            ),
        }
    }

    #[inline]
    fn includes_zero(&self, block: &'e Block, scope: &Scope<'_, 'e>) -> Outcome<bool> {
        block.include_zero.as_ref().map_or(Ok(false), |flag| {
            Ok(self.value(flag, scope)?.is_true(false))
        })
    }

    fn partial<'l>(
        &mut self,
        partial: &'e Partial,
        around: Body<'e>,
        scope: &Scope<'_, 'e>,
        mut locals: Option<&'l Local<'l, 'e>>,
    ) -> Outcome {
        let name = self.value(&partial.name, scope)?;
        let name = &*name.printed();
        let content = partial
            .content
            .as_deref()
            .map(|steps| Body { steps, ..around });
        let local = Local::find(locals, name);
        if name == PARTIAL_BLOCK {
            // Inside the content, `@partial-block` means what it meant where the content was written.
            locals = local.map_or(locals, |local| local.outer);
        }
        let found = local.map(|local| local.body).or_else(|| {
            self.templates.get(name).map(|template| Body {
                steps: &template.body,
                template,
            })
        });
        let Some(body) = found.or(content) else {
            let names: std::collections::BTreeSet<_> =
                self.templates.keys().map(String::as_str).collect();
            let error = Diagnostic::error(
                Code::Template,
                format!("there is no partial named `{name}`"),
            );
            return Err(error
                .help("a partial is named after its file, without the extension")
                .suggest(did_you_mean(name, names))
                .into());
        };
        let mut context = partial
            .context
            .as_ref()
            .map(|context| self.value(context, scope))
            .transpose()?;
        if !partial.extra.is_empty() {
            let extra = partial
                .extra
                .iter()
                .map(|(key, value)| Ok((key.as_str(), self.value(value, scope)?)));
            context = Some(
                context
                    .unwrap_or(scope.value)
                    .with(&extra.collect::<Outcome<Vec<_>>>()?, self.arena),
            );
        }
        let inner = match local.and_then(|local| local.written_in) {
            Some(tag) => {
                let value = context.unwrap_or(scope.value);
                Scope {
                    written_in: Some(tag),
                    is_a_level: !value.is_the_same(tag.value),
                    ..scope.enter(value)
                }
            }
            None => context.map_or(*scope, |context| scope.enter(context)),
        };
        self.open_partials += 1;
        let outcome = match content.filter(|_| found.is_some()) {
            Some(content) => self.with_content(body, (content, scope), content, &inner, locals),
            None => self.run(body, &inner, locals),
        };
        self.open_partials -= 1;
        outcome
    }

    /// Runs `body` with `content`, written in `tag`, as its `@partial-block`, and with the inline partials that `rest` defines.
    fn with_content(
        &mut self,
        body: Body<'e>,
        (content, tag): (Body<'e>, &Scope<'_, 'e>),
        rest: Body<'e>,
        scope: &Scope<'_, 'e>,
        outer: Option<&Local<'_, 'e>>,
    ) -> Outcome {
        let inline =
            rest.steps
                .iter()
                .enumerate()
                .find_map(|(position, step)| match &step.action {
                    Action::Inline { name, body: steps } => Some((
                        position,
                        Local {
                            name,
                            body: Body { steps, ..content },
                            written_in: None,
                            outer,
                        },
                    )),
                    _ => None,
                });
        match inline {
            Some((position, local)) => {
                let rest = Body {
                    steps: &rest.steps[position + 1..],
                    ..rest
                };
                self.nested(|this| {
                    this.with_content(body, (content, tag), rest, scope, Some(&local))
                })
            }
            None => self.run(
                body,
                scope,
                Some(&Local {
                    name: PARTIAL_BLOCK,
                    body: content,
                    written_in: Some(tag),
                    outer,
                }),
            ),
        }
    }
}
