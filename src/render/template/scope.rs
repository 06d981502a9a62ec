//! What an expression can see while a template runs: the enclosing scopes and the local partials.
//!
//! Both are linked lists on the call stack. A scope borrows its data and its parent, so entering one
//! copies nothing.

use super::ast::{PathStart, Statement};
use super::{Template, TemplateValue};

/// The current value (`this`), linked to the scopes around it.
#[derive(Clone, Copy)]
pub struct TemplateScope<'s, 'd> {
    pub value: TemplateValue<'d>,
    /// The scope that this one was entered from.
    pub parent: Option<&'s TemplateScope<'s, 'd>>,
    /// For the content of a partial block, the scope of the block's tag. `../` and block parameters
    /// are looked up there rather than in `parent`.
    pub lexical_parent: Option<&'s TemplateScope<'s, 'd>>,
    /// Whether `../` counts this scope. It does not count a block that has entered the very value
    /// that was already current.
    pub counts_as_level: bool,
    /// The names that `as |item key|` gives to `value` and to its key.
    pub block_parameters: &'s [String],
    /// The state of the loop, if a loop made this scope.
    pub iteration: Option<LoopIteration<'d>>,
}

/// One iteration of a loop, which `@index`, `@key`, `@first` and `@last` describe.
#[derive(Clone, Copy)]
pub struct LoopIteration<'d> {
    pub index: usize,
    pub is_last: bool,
    /// The member's name, in a loop over a map.
    pub key: Option<&'d str>,
}

/// Statements, with the template that they are written in.
#[derive(Clone, Copy)]
pub struct TemplateBody<'t> {
    pub statements: &'t [Statement],
    pub template: &'t Template,
}

/// A partial that a running template has defined, linked to those that were defined before it.
#[derive(Clone, Copy)]
pub struct LocalPartial<'s, 'd> {
    /// The name of an inline partial, or `@partial-block`.
    pub name: &'d str,
    pub body: TemplateBody<'d>,
    /// For `@partial-block`, the scope of the block's tag.
    pub lexical_scope: Option<&'s TemplateScope<'s, 'd>>,
    pub previous: Option<&'s LocalPartial<'s, 'd>>,
}

impl<'t> TemplateBody<'t> {
    /// Returns all statements of `template`.
    pub fn of(template: &'t Template) -> Self {
        Self {
            statements: &template.statements,
            template,
        }
    }

    /// Returns the body for other `statements` of the same template.
    pub fn with_statements(self, statements: &'t [Statement]) -> Self {
        Self { statements, ..self }
    }

    /// Returns the statements that follow the one at `index`.
    pub fn after(self, index: usize) -> Self {
        self.with_statements(&self.statements[index + 1..])
    }
}

impl<'s, 'd> LocalPartial<'s, 'd> {
    /// Finds the latest definition of `name` in the list that starts at `latest`.
    pub fn find(latest: Option<&'s Self>, name: &str) -> Option<&'s Self> {
        std::iter::successors(latest, |local| local.previous).find(|local| local.name == name)
    }
}

impl<'d> LoopIteration<'d> {
    /// Returns the value of `@name`.
    fn variable(self, name: &str) -> TemplateValue<'d> {
        match name {
            "key" => match self.key {
                Some(key) => TemplateValue::Text(key),
                None => TemplateValue::Count(self.index),
            },
            "index" => TemplateValue::Count(self.index),
            "first" => TemplateValue::from_bool(self.index == 0),
            "last" => TemplateValue::from_bool(self.is_last),
            _ => TemplateValue::Null,
        }
    }
}

impl<'s, 'd> TemplateScope<'s, 'd> {
    /// Returns the outermost scope of a page.
    pub fn root(value: TemplateValue<'d>) -> Self {
        Self {
            value,
            parent: None,
            lexical_parent: None,
            counts_as_level: true,
            block_parameters: &[],
            iteration: None,
        }
    }

    /// Returns a scope inside this one, in which `value` is current.
    pub fn enter(&self, value: TemplateValue<'d>) -> TemplateScope<'_, 'd> {
        TemplateScope {
            parent: Some(self),
            ..TemplateScope::root(value)
        }
    }

    /// Returns this scope and those that it was entered from, the innermost first.
    fn dynamic_chain(&self) -> impl Iterator<Item = &TemplateScope<'s, 'd>> {
        std::iter::successors(Some(self), |scope| scope.parent)
    }

    /// Returns this scope and those that enclose it in the template's text, the innermost first.
    fn lexical_chain(&self) -> impl Iterator<Item = &TemplateScope<'s, 'd>> {
        std::iter::successors(Some(self), |scope| scope.lexical_parent.or(scope.parent))
    }

    /// Returns the value of `@root`.
    pub fn root_value(&self) -> TemplateValue<'d> {
        self.dynamic_chain().last().unwrap_or(self).value
    }

    /// Returns the value that `depth` times `../` leads to, or `None` if that is past the root.
    pub fn ancestor_value(&self, depth: usize) -> Option<TemplateValue<'d>> {
        self.lexical_chain()
            .filter(|scope| scope.counts_as_level)
            .nth(depth)
            .map(|scope| scope.value)
    }

    /// Returns the value at a path, or null if there is none.
    #[inline]
    pub fn look_up(&self, start: PathStart, segments: &[String]) -> TemplateValue<'d> {
        match start {
            PathStart::Scope(0) => self.value.follow(segments),
            PathStart::Scope(depth) => match self.ancestor_value(depth) {
                Some(ancestor) => ancestor.follow(segments),
                None => TemplateValue::Null,
            },
            PathStart::BlockParameter => match segments.split_first() {
                Some((name, rest)) => self.block_parameter(name).follow(rest),
                None => TemplateValue::Null,
            },
            PathStart::Root => self.root_value().follow(segments),
        }
    }

    /// Returns the item or the key that an enclosing `as |item key|` calls `name`.
    fn block_parameter(&self, name: &String) -> TemplateValue<'d> {
        let declaring_scope = self
            .lexical_chain()
            .find(|scope| scope.block_parameters.contains(name));
        let Some(scope) = declaring_scope else {
            return TemplateValue::Null;
        };

        if scope.block_parameters.first() == Some(name) {
            return scope.value;
        }
        match scope.iteration {
            Some(iteration) => iteration.variable("key"),
            None => TemplateValue::Null,
        }
    }

    /// Returns `@name` of the loop that is `depth` loops further out than the innermost one.
    pub fn loop_variable(&self, depth: usize, name: &str) -> TemplateValue<'d> {
        let mut iterations = self.dynamic_chain().filter_map(|scope| scope.iteration);
        match iterations.nth(depth) {
            Some(iteration) => iteration.variable(name),
            None => TemplateValue::Null,
        }
    }
}
