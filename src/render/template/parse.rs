//! The crate's syntax tree as our steps, with each name settled as a helper, a block's parameter or data.

use std::sync::Arc;

use handlebars::template::{self as syntax, BlockParam, DecoratorTemplate, HelperTemplate, Parameter, TemplateElement};
use handlebars::{Handlebars, Path, PathSeg};
use serde_json::Value;

use super::{Action, Block, BlockKind, Expression, Helper, Partial, Start, Step, Template};
use crate::diagnostic::{Code, Diagnostic, Location, Source};
use crate::hooks::Hooks;
use crate::limits;

pub fn parse(source: Arc<Source>, is_users: bool, hooks: &Hooks) -> Result<Template, Diagnostic> {
    check_nesting(&source)?;
    let mut registry = Handlebars::new();
    // An indented partial would indent the code samples in it.
    registry.set_prevent_indent(true);
    registry.register_template_string("", respell(&source.text)).map_err(|error| {
        let (line, column) = error.pos().unwrap_or((1, 1));
        let reason = error.reason().to_string();
        Diagnostic::error(
            Code::Template,
            format!("this template does not parse: {}", reason.lines().next().unwrap_or_default()),
        )
        .at(Location::new(&source, source.span_at(line, column)))
        .help("check that each `{{` has its `}}` and each block its end")
    })?;
    let body = Converter { hooks, parameters: Vec::new() }.steps(registry.get_template(""), (1, 1));
    Ok(Template { source, is_users, body })
}

/// The crate cannot parse `{{.}}` or `{{^name}}…{{/name}}`. This keeps the line numbers.
fn respell(text: &str) -> String {
    let text = text.replace("{{.}}", "{{this}}");
    let Some((start, rest)) = text.split_once("{{^") else { return text };
    let is_name = |(name, _): &(&str, &str)| name.starts_with(char::is_alphabetic) && !name.contains(' ');
    let spelled = rest.split("{{^").map(|part| match part.split_once("}}").filter(is_name) {
        Some((name, rest)) => ["{{#", name, "}}{{else}}", rest].concat(),
        None => ["{{^", part].concat(),
    });
    std::iter::once(start.to_owned()).chain(spelled).collect()
}

/// The parser recurses on blocks and subexpressions.
fn check_nesting(source: &Arc<Source>) -> Result<(), Diagnostic> {
    // For each open block, one more than its `else if`s: each of those nests one deeper.
    let mut open: Vec<usize> = Vec::new();
    let mut rest = source.text.as_str();
    while let Some((_, after)) = rest.split_once("{{") {
        let at = source.text.len() - after.len() - 2;
        let tag;
        (tag, rest) = after.split_once("}}").unwrap_or((after, ""));
        let tag = tag.trim_start_matches(['~', ' ']);
        match tag.as_bytes() {
            [b'#', ..] | [b'^', b'a'..=b'z', ..] => open.push(1),
            [b'/', ..] => drop(open.pop()),
            _ if tag.starts_with("else ") => open.last_mut().into_iter().for_each(|depth| *depth += 1),
            _ => {}
        }
        let brackets = if tag.starts_with('!') { 0 } else { tag.matches(['(', '[', '{']).count() };
        if open.iter().sum::<usize>() + brackets > limits::NESTING {
            let message = format!("this template nests deeper than the limit of {} levels", limits::NESTING);
            let error = Diagnostic::error(Code::LimitExceeded, message).at(Location::new(source, (at..at + 2).into()));
            return Err(error.help("move inner blocks to a partial"));
        }
    }
    Ok(())
}

/// The name of a helper that does not exist.
type Unknown = String;

struct Converter<'c> {
    hooks: &'c Hooks,
    /// The parameters of the blocks around the step in hand.
    parameters: Vec<String>,
}

impl Converter<'_> {
    fn steps(&mut self, template: Option<&syntax::Template>, outer: (usize, usize)) -> Vec<Step> {
        let Some(template) = template else { return Vec::new() };
        let step = |(position, element)| {
            let at = template
                .mapping
                .get(position)
                .map_or(outer, |mapping: &syntax::TemplateMapping| (mapping.0, mapping.1));
            let action = self.action(element, at).unwrap_or_else(|name| Some(Action::UnknownHelper(name)))?;
            Some(Step { at, action })
        };
        template.elements.iter().enumerate().filter_map(step).collect()
    }

    fn action(&mut self, element: &TemplateElement, at: (usize, usize)) -> Result<Option<Action>, Unknown> {
        Ok(Some(match element {
            TemplateElement::RawString(text) => Action::Text(text.clone()),
            TemplateElement::Expression(call) => Action::Print { value: self.call(call)?, escaped: true },
            TemplateElement::HtmlExpression(call) => Action::Print { value: self.call(call)?, escaped: false },
            TemplateElement::HelperBlock(call) => Action::Block(Box::new(self.block(call, at)?)),
            TemplateElement::PartialExpression(partial) | TemplateElement::PartialBlock(partial) => {
                Action::Partial(Box::new(self.partial(partial, at)?))
            }
            TemplateElement::DecoratorBlock(decorator) | TemplateElement::DecoratorExpression(decorator) => {
                match (decorator.name.as_name().unwrap_or_default(), decorator.params.first()) {
                    ("inline", Some(Parameter::Literal(Value::String(name)))) => {
                        Action::Inline { name: name.clone(), body: self.steps(decorator.template.as_ref(), at) }
                    }
                    (other, _) => return Err(other.to_owned()),
                }
            }
            _ => return Ok(None),
        }))
    }

    fn block(&mut self, call: &HelperTemplate, at: (usize, usize)) -> Result<Block, Unknown> {
        let name = call.name.as_name().unwrap_or_default();
        let zero_is_true = matches!(call.hash.get("includeZero"), Some(Parameter::Literal(Value::Bool(true))));
        let (kind, value) = match (name, call.params.first()) {
            ("if" | "unless", Some(value)) => (BlockKind::If { zero_is_true }, self.expression(value)?),
            ("each", Some(value)) => (BlockKind::Each, self.expression(value)?),
            ("with", Some(value)) => (BlockKind::With, self.expression(value)?),
            ("raw", None) => (BlockKind::If { zero_is_true }, Expression::Literal(true.into())),
            _ => (BlockKind::Section, self.call(call)?),
        };
        let names = match &call.block_param {
            Some(BlockParam::Single(item)) => vec![item],
            Some(BlockParam::Pair((item, key))) => vec![item, key],
            _ => Vec::new(),
        };
        let names: Vec<_> = names.into_iter().filter_map(Parameter::as_name).map(str::to_owned).collect();
        self.parameters.extend_from_slice(&names);
        let body = self.steps(call.template.as_ref(), at);
        self.parameters.truncate(self.parameters.len() - names.len());
        let otherwise = self.steps(call.inverse.as_ref(), at);
        let (body, otherwise) = if name == "unless" { (otherwise, body) } else { (body, otherwise) };
        Ok(Block { kind, value, names, body, otherwise })
    }

    fn partial(&mut self, partial: &DecoratorTemplate, at: (usize, usize)) -> Result<Partial, Unknown> {
        let name = match partial.name.as_name() {
            Some(name) => Expression::Literal(name.trim_matches(['"', '\'', '[', ']']).into()),
            None => self.expression(&partial.name)?,
        };
        let extra = partial.hash.iter().map(|(key, value)| Ok((key.clone(), self.expression(value)?)));
        let mut extra: Vec<_> = extra.collect::<Result<_, Unknown>>()?;
        extra.sort_by(|a, b| a.0.cmp(&b.0));
        let context = partial.params.first().map(|value| self.expression(value)).transpose()?;
        Ok(Partial {
            name,
            context,
            extra,
            content: partial.template.as_ref().map(|content| self.steps(Some(content), at)),
        })
    }

    /// A name without arguments is data, unless a program has registered it as a helper.
    fn call(&self, call: &HelperTemplate) -> Result<Expression, Unknown> {
        let name = call.name.as_name().unwrap_or_default();
        if call.params.is_empty() && call.hash.is_empty() && !self.hooks.helpers.contains_key(name) {
            return self.expression(&call.name);
        }
        self.helper_call(call)
    }

    fn helper_call(&self, call: &HelperTemplate) -> Result<Expression, Unknown> {
        let name = call.name.as_name().unwrap_or_default();
        let arguments = call.params.iter().map(|value| self.expression(value)).collect::<Result<_, _>>()?;
        Ok(Expression::Call { helper: Helper::named(name, self.hooks).ok_or(name)?, arguments })
    }

    fn expression(&self, parameter: &Parameter) -> Result<Expression, Unknown> {
        Ok(match parameter {
            Parameter::Literal(value) => Expression::Literal(value.clone()),
            Parameter::Path(path) => self.path(path),
            Parameter::Name(name) => self.path(&Path::parse(name).map_err(|_| name)?),
            Parameter::Subexpression(inner) => match &*inner.element {
                TemplateElement::Expression(call) => self.helper_call(call).or_else(|_| self.call(call))?,
                _ => Expression::Literal(Value::Null),
            },
            _ => Expression::Literal(Value::Null),
        })
    }

    fn path(&self, path: &Path) -> Expression {
        let (segments, text) = match path {
            Path::Local((up, name, _)) => return Expression::Loop { up: *up, name: name.clone() },
            Path::Relative((segments, text)) => (segments, text),
        };
        let named = segments
            .iter()
            .filter_map(|segment| if let PathSeg::Named(name) = segment { Some(name.clone()) } else { None });
        let steps: Vec<_> = named.collect();
        let start = match steps.first() {
            _ if text.starts_with("@root") => Start::Root,
            Some(first) if text.starts_with(first) && self.parameters.contains(first) => Start::Parameter,
            _ => Start::Scope(segments.len() - steps.len()),
        };
        Expression::Path { start, steps }
    }
}
