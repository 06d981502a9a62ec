//! Converts the expressions in a tag, and resolves each name as a helper, a block parameter or data.
//!
//! Expressions in a user's template also get their warnings here.

use std::sync::Arc;

use handlebars::template::{HelperTemplate, Parameter, TemplateElement};
use serde_json::Value;

use super::convert::{AstConverter, BodyScope, UnknownHelper};
use super::word::{WordKind, WordPath};
use crate::diagnostic::Location;
use crate::render::template::ast::{Expression, PathStart};
use crate::render::template::helpers::TemplateHelper;
use crate::render::template::warnings::TemplateWarning;
use crate::render::template::{TemplateOrigin, tag_location};

impl AstConverter<'_> {
    /// Converts the content of a tag. A name without arguments is data, unless a program has
    /// registered it as a helper.
    pub fn call_or_path(&mut self, call: &HelperTemplate) -> Result<Expression, UnknownHelper> {
        let has_arguments = !call.params.is_empty() || !call.hash.is_empty();
        if has_arguments || self.hooks.helpers.contains_key(&self.name(&call.name)) {
            return self.helper_call(call);
        }

        // As the only word of a tag, a literal such as `"a b"` or `12` is a name too.
        if let Some(word) = self.word(&call.name)
            && matches!(word.kind, WordKind::Literal(_))
        {
            let path = WordPath {
                segments: vec![word.name()],
                ..WordPath::default()
            };
            return Ok(self.path(&path));
        }
        self.expression(&call.name)
    }

    /// Converts an argument: a literal, a path or a subexpression.
    pub fn expression(&mut self, parameter: &Parameter) -> Result<Expression, UnknownHelper> {
        if let Some(word) = self.word(parameter) {
            return match &word.kind {
                WordKind::Literal(value) => Ok(Expression::Literal(value.clone())),
                WordKind::Path(path) => Ok(self.path(path)),
            };
        }

        if let Parameter::Subexpression(inner) = parameter
            && let TemplateElement::Expression(call) = &*inner.element
        {
            // In parentheses, a built-in helper is called even without arguments.
            return match TemplateHelper::find(&self.name(&call.name), self.hooks) {
                Some(_) => self.helper_call(call),
                None => self.call_or_path(call),
            };
        }
        Ok(Expression::Literal(Value::Null))
    }

    /// Converts the condition of `#if` or `#unless`. A missing asset gets no warning here, because
    /// testing whether a file exists is no mistake.
    pub fn condition(&mut self, parameter: &Parameter) -> Result<Expression, UnknownHelper> {
        match self.expression(parameter)? {
            Expression::WarnIfNull { value, .. } if matches!(*value, Expression::Call { .. }) => {
                Ok(*value)
            }
            other => Ok(other),
        }
    }

    fn helper_call(&mut self, call: &HelperTemplate) -> Result<Expression, UnknownHelper> {
        let mut arguments = Vec::with_capacity(call.params.len());
        for parameter in &call.params {
            arguments.push(self.expression(parameter)?);
        }

        let name = self.name(&call.name);
        let Some(helper) = TemplateHelper::find(&name, self.hooks) else {
            return Err(UnknownHelper(name));
        };

        let is_built_in_asset = name == "asset" && matches!(helper, TemplateHelper::Value(_));
        let expression = Expression::Call { helper, arguments };
        if is_built_in_asset {
            let warning = TemplateWarning::missing_asset(self.location());
            return Ok(self.warn_if_null(expression, warning));
        }
        Ok(expression)
    }

    /// Converts a path, with a warning if it holds a key of json-schema-docs-generator 2.
    fn path(&mut self, path: &WordPath) -> Expression {
        let expression = self.resolve_path(path);

        for segment in &path.segments {
            if let Some(warning) = TemplateWarning::legacy_key(segment, || self.location()) {
                return self.warn_if_null(expression, warning);
            }
        }
        expression
    }

    /// Decides where a path starts: at an `@` variable, a block parameter, or a scope.
    fn resolve_path(&mut self, path: &WordPath) -> Expression {
        if let Some((first, rest)) = path.segments.split_first() {
            if path.is_variable {
                return variable(first, path.depth, rest);
            }
            if !path.is_scoped && self.block_parameters.contains(first) {
                return Expression::Path {
                    start: PathStart::BlockParameter,
                    segments: path.segments.clone(),
                };
            }
        }

        if path.depth > 0 && self.origin == TemplateOrigin::User {
            let warning = TemplateWarning::parent_path_past_root(self.location());
            return Expression::ParentPath {
                depth: path.depth,
                depth_in_handlebars_2: self.depth_in_handlebars_2(path.depth),
                segments: path.segments.clone(),
                warning: self.register(warning),
            };
        }

        Expression::Path {
            start: PathStart::Scope(path.depth),
            segments: path.segments.clone(),
        }
    }

    /// Returns how many scopes `depth` times `../` leaves if each enclosing `#if` uses up one `../`.
    fn depth_in_handlebars_2(&self, depth: usize) -> usize {
        let bodies_left = self.enclosing_bodies.iter().rev().take(depth);
        let without_scope = bodies_left
            .filter(|scope| **scope == BodyScope::Inherited)
            .count();
        depth - without_scope
    }

    /// Returns the location of the current statement.
    fn location(&self) -> Location {
        tag_location(self.source, self.offset)
    }

    /// Makes `expression` trigger `warning` when it is null. Built-in templates get no warnings.
    fn warn_if_null(&mut self, expression: Expression, warning: TemplateWarning) -> Expression {
        match self.origin {
            TemplateOrigin::BuiltIn => expression,
            TemplateOrigin::User => Expression::WarnIfNull {
                value: Box::new(expression),
                warning: self.register(warning),
            },
        }
    }

    /// Adds `warning` to those of the template, and returns the handle that triggers it.
    fn register(&mut self, warning: TemplateWarning) -> Arc<TemplateWarning> {
        let warning = Arc::new(warning);
        self.warnings.push(Arc::clone(&warning));
        warning
    }
}

/// Converts `@name`, which has `depth` times `../` after its `@` and is followed by `segments`.
fn variable(name: &str, depth: usize, segments: &[String]) -> Expression {
    match name {
        "root" => Expression::Path {
            start: PathStart::Root,
            segments: segments.to_vec(),
        },
        "partial-block" => Expression::HasPartialBlock,
        _ => Expression::LoopVariable {
            depth,
            name: name.to_owned(),
            segments: segments.to_vec(),
        },
    }
}
