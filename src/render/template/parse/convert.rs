//! The crate's syntax tree as our steps, with each name settled as a helper, a block's parameter or data.

use std::sync::Arc;

use handlebars::template::{
    self as syntax, BlockParam, DecoratorTemplate, HelperTemplate, Parameter, TemplateElement,
};
use serde_json::Value;

use super::outline::Outline;
use super::word::{Meaning, Path, Word};
use crate::diagnostic::{Location, Source};
use crate::hooks::Hooks;
use crate::render::template::doubt::Doubt;
use crate::render::template::{Action, Block, BlockKind, Expression, Helper, Partial, Start, Step};

/// The name of a helper that does not exist.
type Unknown = String;

pub struct Converter<'c> {
    outline: &'c Outline<'c>,
    source: &'c Arc<Source>,
    is_users: bool,
    hooks: &'c Hooks,
    /// The parameters of the blocks around the step in hand.
    parameters: Vec<String>,
    /// For each of those blocks, whether it is a level for `../`.
    levels: Vec<bool>,
    /// Where the step in hand starts.
    at: usize,
    pub doubts: Vec<Arc<Doubt>>,
}

impl<'c> Converter<'c> {
    pub fn new(
        outline: &'c Outline<'c>,
        source: &'c Arc<Source>,
        is_users: bool,
        hooks: &'c Hooks,
    ) -> Self {
        Self {
            outline,
            source,
            is_users,
            hooks,
            parameters: Vec::new(),
            levels: Vec::new(),
            at: 0,
            doubts: Vec::new(),
        }
    }

    pub fn steps(&mut self, template: Option<&syntax::Template>) -> Vec<Step> {
        let step = |element: &TemplateElement| {
            self.at = self.start_of(element).unwrap_or(self.at);
            let at = self.at;
            Some(Step {
                at,
                action: self
                    .action(element)
                    .unwrap_or_else(|name| Some(Action::UnknownHelper(name)))?,
            })
        };
        let mut steps: Vec<_> = template
            .iter()
            .flat_map(|template| &template.elements)
            .filter_map(step)
            .collect();
        // An inline partial may be used above the place where it is written.
        steps.sort_by_key(|step| !matches!(step.action, Action::Inline { .. }));
        steps
    }

    fn word(&self, parameter: &Parameter) -> Option<&'c Word<'c>> {
        self.outline.word(parameter.as_name()?)
    }

    fn name(&self, parameter: &Parameter) -> String {
        self.word(parameter).map(Word::name).unwrap_or_default()
    }

    fn start_of(&self, element: &TemplateElement) -> Option<usize> {
        use TemplateElement::*;
        let name = match element {
            Expression(call) | HtmlExpression(call) | HelperBlock(call) => &call.name,
            PartialExpression(call)
            | PartialBlock(call)
            | DecoratorExpression(call)
            | DecoratorBlock(call) => &call.name,
            _ => return None,
        };
        match name {
            Parameter::Subexpression(inner) => self.start_of(&inner.element),
            _ => self.word(name).map(|word| word.at),
        }
    }

    fn action(&mut self, element: &TemplateElement) -> Result<Option<Action>, Unknown> {
        Ok(Some(match element {
            TemplateElement::RawString(number) => {
                Action::Text(self.outline.text(number).unwrap_or_default().to_owned())
            }
            TemplateElement::Expression(call) => Action::Print {
                value: self.call(call)?,
                escaped: true,
            },
            TemplateElement::HtmlExpression(call) => Action::Print {
                value: self.call(call)?,
                escaped: false,
            },
            TemplateElement::HelperBlock(call) => Action::Block(Box::new(self.block(call)?)),
            TemplateElement::PartialExpression(partial)
            | TemplateElement::PartialBlock(partial) => {
                Action::Partial(Box::new(self.partial(partial)?))
            }
            TemplateElement::DecoratorBlock(decorator)
            | TemplateElement::DecoratorExpression(decorator) => {
                match (&*self.name(&decorator.name), decorator.params.first()) {
                    ("inline", Some(name)) => Action::Inline {
                        name: self.name(name),
                        body: self.steps(decorator.template.as_ref()),
                    },
                    (other, _) => return Err(other.to_owned()),
                }
            }
            _ => return Ok(None),
        }))
    }

    fn block(&mut self, call: &HelperTemplate) -> Result<Block, Unknown> {
        let name = self.name(&call.name);
        let is_inverse = self.outline.inverse_blocks.contains(&self.at);
        let include_zero = self
            .pairs(call.hash.iter())
            .into_iter()
            .find(|(key, _)| key == "includeZero");
        let include_zero = include_zero
            .map(|(_, flag)| self.expression(flag))
            .transpose()?;
        let (kind, value) = match (&*name, call.params.first()) {
            ("if" | "unless", Some(value)) => (BlockKind::If, self.condition(value)?),
            ("each", Some(value)) => (BlockKind::Each, self.expression(value)?),
            ("with", Some(value)) => (BlockKind::With, self.expression(value)?),
            ("raw", None) => (BlockKind::If, Expression::Literal(true.into())),
            _ => (BlockKind::Section, self.call(call)?),
        };
        let names = match &call.block_param {
            Some(BlockParam::Single(item)) => vec![self.name(item)],
            Some(BlockParam::Pair((item, key))) => vec![self.name(item), self.name(key)],
            _ => Vec::new(),
        };
        let (first, second) = (call.template.as_ref(), call.inverse.as_ref());
        let (body, otherwise) = if is_inverse == (name == "unless") {
            (first, second)
        } else {
            (second, first)
        };
        let body = self.inside(body, &names, kind != BlockKind::If);
        let otherwise = self.inside(otherwise, &[], false);
        Ok(Block {
            kind,
            value,
            include_zero,
            names,
            body,
            otherwise,
        })
    }

    fn inside(
        &mut self,
        template: Option<&syntax::Template>,
        names: &[String],
        is_a_level: bool,
    ) -> Vec<Step> {
        self.parameters.extend_from_slice(names);
        self.levels.push(is_a_level);
        let steps = self.steps(template);
        self.levels.pop();
        self.parameters
            .truncate(self.parameters.len() - names.len());
        steps
    }

    /// To ask whether a file is there is no mistake.
    fn condition(&mut self, parameter: &Parameter) -> Result<Expression, Unknown> {
        Ok(match self.expression(parameter)? {
            Expression::Doubtful { value, .. } if matches!(*value, Expression::Call { .. }) => {
                *value
            }
            other => other,
        })
    }

    /// The `key=value` pairs of a tag, as they were written.
    fn pairs<'p>(
        &self,
        hash: impl Iterator<Item = (&'p String, &'p Parameter)>,
    ) -> Vec<(String, &'p Parameter)> {
        let mut pairs: Vec<_> = hash.collect();
        pairs.sort_by_key(|(placeholder, _)| (placeholder.len(), *placeholder));
        pairs
            .into_iter()
            .filter_map(|(key, value)| Some((self.outline.word(key)?.name(), value)))
            .collect()
    }

    fn partial(&mut self, partial: &DecoratorTemplate) -> Result<Partial, Unknown> {
        let name = match self.word(&partial.name) {
            Some(word) => Expression::Literal(word.name().into()),
            None => self.expression(&partial.name)?,
        };
        let extra = self
            .pairs(partial.hash.iter())
            .into_iter()
            .map(|(key, value)| Ok((key, self.expression(value)?)));
        let extra = extra.collect::<Result<_, Unknown>>()?;
        let context = partial
            .params
            .first()
            .map(|value| self.expression(value))
            .transpose()?;
        Ok(Partial {
            name,
            context,
            extra,
            content: partial
                .template
                .as_ref()
                .map(|content| self.steps(Some(content))),
        })
    }

    /// A name without arguments is data, unless a program has registered it as a helper.
    fn call(&mut self, call: &HelperTemplate) -> Result<Expression, Unknown> {
        if !call.params.is_empty()
            || !call.hash.is_empty()
            || self.hooks.helpers.contains_key(&self.name(&call.name))
        {
            return self.helper_call(call);
        }
        match self.word(&call.name) {
            // In this place `"a b"` and `12` are names too.
            Some(
                word @ Word {
                    meaning: Meaning::Literal(_),
                    ..
                },
            ) => Ok(self.path(&Path {
                steps: vec![word.name()],
                ..Path::default()
            })),
            _ => self.expression(&call.name),
        }
    }

    fn helper_call(&mut self, call: &HelperTemplate) -> Result<Expression, Unknown> {
        let name = self.name(&call.name);
        let arguments = call
            .params
            .iter()
            .map(|value| self.expression(value))
            .collect::<Result<_, _>>()?;
        let helper = Helper::named(&name, self.hooks).ok_or(&name)?;
        let doubt = (name == "asset" && matches!(helper, Helper::Data(_)))
            .then(|| Doubt::of_an_asset(self.location()));
        Ok(self.doubted(Expression::Call { helper, arguments }, doubt))
    }

    fn expression(&mut self, parameter: &Parameter) -> Result<Expression, Unknown> {
        Ok(
            match (parameter, self.word(parameter).map(|word| &word.meaning)) {
                (_, Some(Meaning::Literal(value))) => Expression::Literal(value.clone()),
                (_, Some(Meaning::Path(path))) => self.path(path),
                (Parameter::Subexpression(inner), _) => match &*inner.element {
                    TemplateElement::Expression(call)
                        if Helper::named(&self.name(&call.name), self.hooks).is_some() =>
                    {
                        self.helper_call(call)?
                    }
                    TemplateElement::Expression(call) => self.call(call)?,
                    _ => Expression::Literal(Value::Null),
                },
                _ => Expression::Literal(Value::Null),
            },
        )
    }

    fn path(&mut self, path: &Path) -> Expression {
        let from = |start, steps: &[String]| Expression::Path {
            start,
            steps: steps.to_vec(),
        };
        let value = match &path.steps[..] {
            [name, rest @ ..] if path.is_variable => match name.as_str() {
                "root" => from(Start::Root, rest),
                "partial-block" => Expression::HasPartialBlock,
                _ => Expression::Loop {
                    up: path.up,
                    name: name.clone(),
                    steps: rest.to_vec(),
                },
            },
            steps @ [name, ..] if !path.is_scoped && self.parameters.contains(name) => {
                from(Start::Parameter, steps)
            }
            steps if path.up > 0 && self.is_users => Expression::Climb {
                up: path.up,
                up_in_version_2: self.levels_in_version_2(path.up),
                steps: steps.to_vec(),
                doubt: self.kept(Doubt::of_a_climb(self.location())),
            },
            steps => from(Start::Scope(path.up), steps),
        };
        let doubt = path
            .steps
            .iter()
            .find_map(|step| Doubt::of_an_older_key(step, || self.location()));
        self.doubted(value, doubt)
    }

    /// How many scopes `up` climbs if each `#if` takes one of its steps.
    fn levels_in_version_2(&self, up: usize) -> usize {
        up - self
            .levels
            .iter()
            .rev()
            .take(up)
            .filter(|is_a_level| !**is_a_level)
            .count()
    }

    fn location(&self) -> Location {
        Location::new(self.source, (self.at..self.at + 2).into())
    }

    fn doubted(&mut self, value: Expression, doubt: Option<Doubt>) -> Expression {
        match doubt.filter(|_| self.is_users) {
            Some(doubt) => Expression::Doubtful {
                value: Box::new(value),
                doubt: self.kept(doubt),
            },
            None => value,
        }
    }

    fn kept(&mut self, doubt: Doubt) -> Arc<Doubt> {
        let doubt = Arc::new(doubt);
        self.doubts.push(Arc::clone(&doubt));
        doubt
    }
}
