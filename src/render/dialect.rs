//! Rewrites a compiled template where handlebars-rust differs from handlebars.js, or is slow.
//! The calls that it adds lead to helpers whose names start with two underscores.

use std::borrow::Cow;

use handlebars::Path;
use handlebars::template::{HelperTemplate, Parameter, Subexpression, Template, TemplateElement};
use serde_json::Value;

use super::helpers;
use super::html::escape;
use super::labels::Labels;
use crate::hooks::Hooks;

pub const PARTIAL: &str = "__partial";
pub const GUARD: &str = "__guard";
pub const LENGTH: &str = "__length";
pub const VALUE: &str = "__value";
pub const SECTION: &str = "__section";

const NATIVE_BLOCKS: [&str; 5] = ["if", "unless", "each", "with", "raw"];

pub struct Dialect<'d> {
    pub labels: &'d Labels,
    pub hooks: &'d Hooks,
    /// The built-in templates need none of the compatibility.
    pub is_users: bool,
}

/// handlebars-rust cannot parse `{{^name}}…{{/name}}`. This keeps the line numbers.
pub fn spell_out_inverse_sections(text: &str) -> Cow<'_, str> {
    if !text.contains("{{^") {
        return text.into();
    }
    let mut parts = text.split("{{^");
    let start = parts.next().unwrap_or_default().to_owned();
    parts
        .fold(start, |out, part| {
            match part.split_once("}}").filter(|(name, _)| name.starts_with(char::is_alphabetic) && !name.contains(' '))
            {
                Some((name, rest)) => format!("{out}{{{{#{name}}}}}{{{{else}}}}{rest}"),
                None => format!("{out}{{{{^{part}"),
            }
        })
        .into()
}

/// A call of the helper `name`.
fn call(name: &str, params: Vec<Parameter>) -> TemplateElement {
    *Subexpression::new(Parameter::Name(name.to_owned()), params, Default::default()).element
}

fn path(text: &str) -> Option<Parameter> {
    Path::parse(text).ok().map(Parameter::Path)
}

impl Dialect<'_> {
    pub fn adapt(&self, template: &mut Template) {
        template.elements.iter_mut().for_each(|element| self.element(element));
    }

    fn is_helper(&self, name: &str) -> bool {
        NATIVE_BLOCKS.contains(&name) || self.hooks.helpers.contains_key(name)
    }

    fn element(&self, element: &mut TemplateElement) {
        match element {
            TemplateElement::Expression(call) | TemplateElement::HtmlExpression(call) => {
                if let (Some(helpers::LABEL), [Parameter::Literal(Value::String(key))]) =
                    (call.name.as_name(), &call.params[..])
                    && !self.is_helper(helpers::LABEL)
                {
                    return *element = TemplateElement::RawString(escape(self.labels.get(key)));
                }
                self.call(call, VALUE);
            }
            TemplateElement::HelperBlock(call) => self.call(call, SECTION),
            TemplateElement::DecoratorBlock(inline) => inline.template.iter_mut().for_each(|inner| self.adapt(inner)),
            TemplateElement::PartialExpression(partial) if partial.name.as_name() != Some("@partial-block") => {
                let name = partial.name.as_name().map_or(partial.name.clone(), |name| {
                    Parameter::Literal(name.trim_matches(['"', '\'', '[', ']']).into())
                });
                let TemplateElement::Expression(mut call) =
                    call(PARTIAL, [name].into_iter().chain(partial.params.clone()).collect())
                else {
                    return;
                };
                call.hash.clone_from(&partial.hash);
                self.call(&mut call, VALUE);
                *element = TemplateElement::Expression(call);
            }
            TemplateElement::PartialBlock(partial) => {
                partial.template.iter_mut().for_each(|inner| self.adapt(inner));
                let TemplateElement::Expression(mut guard) = call(GUARD, Vec::new()) else { return };
                let mut inner = Template::new();
                inner.elements.push(element.clone());
                (guard.block, guard.template) = (true, Some(inner));
                *element = TemplateElement::HelperBlock(guard);
            }
            _ => {}
        }
    }

    /// A name without arguments is data, unless it is a helper; `reader` is the helper that then reads it.
    fn call(&self, call: &mut HelperTemplate, reader: &str) {
        call.template.iter_mut().chain(&mut call.inverse).for_each(|inner| self.adapt(inner));
        if !self.is_users {
            return;
        }
        let name =
            call.name.as_name().filter(|name| call.params.is_empty() && call.hash.is_empty() && !self.is_helper(name));
        if let Some(data) = name.and_then(path) {
            (call.name, call.params) = (Parameter::Name(reader.to_owned()), vec![data]);
        }
        call.params.iter_mut().chain(call.hash.values_mut()).for_each(|parameter| self.parameter(parameter));
    }

    fn parameter(&self, parameter: &mut Parameter) {
        match parameter {
            Parameter::Subexpression(inner) => {
                if let TemplateElement::Expression(call) = &mut *inner.element {
                    call.params
                        .iter_mut()
                        .chain(call.hash.values_mut())
                        .for_each(|parameter| self.parameter(parameter));
                }
            }
            Parameter::Path(Path::Relative((_, text))) => {
                // An alias of `fields` in the context would double its size at each level.
                let renamed = text.split_inclusive(['.', '/']).map(|step| match step.trim_end_matches(['.', '/']) {
                    "_fields" => &step[1..],
                    _ => step,
                });
                let renamed: String = renamed.collect();
                let holder =
                    renamed.strip_suffix("length").filter(|holder| holder.is_empty() || holder.ends_with(['.', '/']));
                let replacement = match holder {
                    Some(holder) => {
                        let holder = if holder.is_empty() || holder.ends_with("./") {
                            format!("{holder}this")
                        } else {
                            holder[..holder.len() - 1].to_owned()
                        };
                        let name = Parameter::Name(LENGTH.to_owned());
                        path(&holder).map(|holder| {
                            Parameter::Subexpression(Subexpression::new(name, vec![holder], Default::default()))
                        })
                    }
                    None => Some(renamed.as_str()).filter(|renamed| renamed != text).and_then(path),
                };
                replacement.into_iter().for_each(|replacement| *parameter = replacement);
            }
            _ => {}
        }
    }
}
