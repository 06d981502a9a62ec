//! Converts the `handlebars` crate's syntax tree of an outline into our statements.
//!
//! Each placeholder is replaced by the word or text that it stands for. The expressions inside the
//! statements are converted in `convert_expression`.

use std::sync::Arc;

use handlebars::template::{
    BlockParam, DecoratorTemplate, HelperTemplate, Parameter, TemplateElement,
};

use super::outline::TemplateOutline;
use super::word::TagWord;
use crate::diagnostic::SourceFile;
use crate::hooks::Hooks;
use crate::render::template::TemplateOrigin;
use crate::render::template::ast::{
    BlockHelper, BlockStatement, Expression, PartialStatement, Statement, StatementKind,
};
use crate::render::template::warnings::TemplateWarning;

/// The name of a helper or decorator that does not exist.
pub struct UnknownHelper(pub String);

/// The state of converting one template.
pub struct AstConverter<'c> {
    outline: &'c TemplateOutline<'c>,
    pub source: &'c Arc<SourceFile>,
    pub origin: TemplateOrigin,
    pub hooks: &'c Hooks,
    /// The block parameters that are visible to the current statement.
    pub block_parameters: Vec<String>,
    /// The bodies of blocks that enclose the current statement, the innermost last.
    pub enclosing_bodies: Vec<BodyScope>,
    /// Where the current statement starts in the template.
    pub offset: usize,
    /// The warnings that the expressions converted so far can trigger.
    pub warnings: Vec<Arc<TemplateWarning>>,
}

/// The scope in which a block's body runs.
#[derive(Clone, Copy, PartialEq)]
pub enum BodyScope {
    /// The body has a scope of its own, which is a level for `../`.
    Own,
    /// The body runs in the scope around the block, as that of `#if` and any `else` part do.
    Inherited,
}

impl<'c> AstConverter<'c> {
    pub fn new(
        outline: &'c TemplateOutline<'c>,
        source: &'c Arc<SourceFile>,
        origin: TemplateOrigin,
        hooks: &'c Hooks,
    ) -> Self {
        Self {
            outline,
            source,
            origin,
            hooks,
            block_parameters: Vec::new(),
            enclosing_bodies: Vec::new(),
            offset: 0,
            warnings: Vec::new(),
        }
    }

    /// Converts a whole template, or the body of a block. A missing body has no statements.
    pub fn statements(&mut self, tree: Option<&handlebars::Template>) -> Vec<Statement> {
        let Some(tree) = tree else {
            return Vec::new();
        };

        let mut statements = Vec::new();
        for element in &tree.elements {
            let offset = self.offset_of(element).unwrap_or(self.offset);
            self.offset = offset;

            let kind = match self.statement_kind(element) {
                Ok(Some(kind)) => kind,
                Ok(None) => continue,
                Err(UnknownHelper(name)) => StatementKind::UnknownHelper(name),
            };
            statements.push(Statement { offset, kind });
        }

        // Inline partials move to the front, since one can be used above its definition.
        statements.sort_by_key(|statement| {
            !matches!(statement.kind, StatementKind::InlinePartial { .. })
        });
        statements
    }

    /// Returns the word that `parameter` stands for, or `None` if it is a subexpression.
    pub fn word(&self, parameter: &Parameter) -> Option<&'c TagWord<'c>> {
        self.outline.original_word(parameter.as_name()?)
    }

    /// Returns `parameter` as a name, which is empty for a subexpression.
    pub fn name(&self, parameter: &Parameter) -> String {
        self.word(parameter).map(TagWord::name).unwrap_or_default()
    }

    /// Returns where the tag of `element` starts in the template, or `None` for a text.
    fn offset_of(&self, element: &TemplateElement) -> Option<usize> {
        let name = match element {
            TemplateElement::Expression(call)
            | TemplateElement::HtmlExpression(call)
            | TemplateElement::HelperBlock(call) => &call.name,
            TemplateElement::PartialExpression(call)
            | TemplateElement::PartialBlock(call)
            | TemplateElement::DecoratorExpression(call)
            | TemplateElement::DecoratorBlock(call) => &call.name,
            _ => return None,
        };

        match name {
            Parameter::Subexpression(inner) => self.offset_of(&inner.element),
            _ => self.word(name).map(|word| word.tag_offset),
        }
    }

    /// Converts one element. Returns `None` for an element that does nothing.
    fn statement_kind(
        &mut self,
        element: &TemplateElement,
    ) -> Result<Option<StatementKind>, UnknownHelper> {
        let kind = match element {
            TemplateElement::RawString(placeholder) => {
                let text = self.outline.original_text(placeholder).unwrap_or_default();
                StatementKind::Text(text.to_owned())
            }
            TemplateElement::Expression(call) => StatementKind::Print {
                value: self.call_or_path(call)?,
                escaped: true,
            },
            TemplateElement::HtmlExpression(call) => StatementKind::Print {
                value: self.call_or_path(call)?,
                escaped: false,
            },
            TemplateElement::HelperBlock(call) => StatementKind::Block(Box::new(self.block(call)?)),
            TemplateElement::PartialExpression(partial)
            | TemplateElement::PartialBlock(partial) => {
                StatementKind::Partial(Box::new(self.partial(partial)?))
            }
            TemplateElement::DecoratorBlock(decorator)
            | TemplateElement::DecoratorExpression(decorator) => self.decorator(decorator)?,
            _ => return Ok(None),
        };
        Ok(Some(kind))
    }

    /// Converts `{{#*inline "name"}}`, which is the only decorator.
    fn decorator(&mut self, decorator: &DecoratorTemplate) -> Result<StatementKind, UnknownHelper> {
        let decorator_name = self.name(&decorator.name);
        match decorator.params.first() {
            Some(name) if decorator_name == "inline" => Ok(StatementKind::InlinePartial {
                name: self.name(name),
                body: self.statements(decorator.template.as_ref()),
            }),
            _ => Err(UnknownHelper(decorator_name)),
        }
    }

    fn block(&mut self, call: &HelperTemplate) -> Result<BlockStatement, UnknownHelper> {
        let name = self.name(&call.name);
        let include_zero = self.include_zero(call)?;
        let (helper, value) = match (name.as_str(), call.params.first()) {
            ("if" | "unless", Some(value)) => (BlockHelper::If, self.condition(value)?),
            ("each", Some(value)) => (BlockHelper::Each, self.expression(value)?),
            ("with", Some(value)) => (BlockHelper::With, self.expression(value)?),
            ("raw", None) => (BlockHelper::If, Expression::Literal(true.into())),
            _ => (BlockHelper::Section, self.call_or_path(call)?),
        };
        let parameters = match &call.block_param {
            Some(BlockParam::Single(item)) => vec![self.name(item)],
            Some(BlockParam::Pair((item, key))) => vec![self.name(item), self.name(key)],
            _ => Vec::new(),
        };

        // `{{^name}}` and `{{#unless}}` each swap the two bodies, so `{{^unless}}` does not.
        let is_inverse = self.outline.inverse_blocks.contains(&self.offset);
        let is_unless = name == "unless";
        let mut body = call.template.as_ref();
        let mut else_body = call.inverse.as_ref();
        if is_inverse != is_unless {
            std::mem::swap(&mut body, &mut else_body);
        }

        let body_scope = match helper {
            BlockHelper::If => BodyScope::Inherited,
            _ => BodyScope::Own,
        };
        Ok(BlockStatement {
            helper,
            value,
            include_zero,
            body: self.block_body(body, &parameters, body_scope),
            else_body: self.block_body(else_body, &[], BodyScope::Inherited),
            parameters,
        })
    }

    /// Converts the value of a block's `includeZero=`, if it has one.
    fn include_zero(&mut self, call: &HelperTemplate) -> Result<Option<Expression>, UnknownHelper> {
        for (key, value) in self.hash_arguments(call.hash.iter()) {
            if key == "includeZero" {
                return Ok(Some(self.expression(value)?));
            }
        }
        Ok(None)
    }

    /// Converts one body of a block, in which the block's `parameters` are visible.
    fn block_body(
        &mut self,
        tree: Option<&handlebars::Template>,
        parameters: &[String],
        scope: BodyScope,
    ) -> Vec<Statement> {
        let outer_parameter_count = self.block_parameters.len();
        self.block_parameters.extend_from_slice(parameters);
        self.enclosing_bodies.push(scope);

        let statements = self.statements(tree);

        self.enclosing_bodies.pop();
        self.block_parameters.truncate(outer_parameter_count);
        statements
    }

    fn partial(&mut self, partial: &DecoratorTemplate) -> Result<PartialStatement, UnknownHelper> {
        // A word is the partial's name itself, while a subexpression computes the name.
        let name = match self.word(&partial.name) {
            Some(word) => Expression::Literal(word.name().into()),
            None => self.expression(&partial.name)?,
        };

        let mut hash_arguments = Vec::new();
        for (key, value) in self.hash_arguments(partial.hash.iter()) {
            hash_arguments.push((key, self.expression(value)?));
        }

        let context = match partial.params.first() {
            Some(context) => Some(self.expression(context)?),
            None => None,
        };
        let content = partial
            .template
            .as_ref()
            .map(|content| self.statements(Some(content)));

        Ok(PartialStatement {
            name,
            context,
            hash_arguments,
            content,
        })
    }

    /// Returns the `key=value` pairs of a tag with their real keys, in the order in which they are written.
    fn hash_arguments<'p>(
        &self,
        hash: impl Iterator<Item = (&'p String, &'p Parameter)>,
    ) -> Vec<(String, &'p Parameter)> {
        // Placeholders are numbered in the order of the text. Comparing lengths first puts `w9` before `w10`.
        let mut pairs: Vec<_> = hash.collect();
        pairs.sort_by_key(|(placeholder, _)| (placeholder.len(), *placeholder));

        let mut arguments = Vec::new();
        for (placeholder, value) in pairs {
            if let Some(key) = self.outline.original_word(placeholder) {
                arguments.push((key.name(), value));
            }
        }
        arguments
    }
}
