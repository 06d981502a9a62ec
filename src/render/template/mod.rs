//! Handlebars templates: parsed by the `handlebars` crate, and evaluated here.
//!
//! The crate's own renderer walks from the root of the context for each expression and copies the context
//! for each partial, which took three quarters of a build. It also departs from handlebars.js, for which
//! users' templates were written, and overflows the stack on partials that include each other.
//! Evaluating its syntax tree over borrowed scopes mends all three.

mod data;
mod doubt;
mod evaluate;
mod helpers;
mod parse;
mod scope;
mod serialize;
#[cfg(test)]
mod tests;

use std::sync::Arc;

pub use data::Data;
use doubt::Doubt;
pub use evaluate::render;
pub use helpers::Environment;
use helpers::Helper;
pub use parse::parse;
use serde_json::Value;

use crate::diagnostic::{Diagnostic, Source};

pub struct Template {
    pub source: Arc<Source>,
    /// It comes from the project, and not from the binary.
    pub is_users: bool,
    body: Vec<Step>,
    doubts: Vec<Arc<Doubt>>,
}

impl Template {
    /// What the pages so far have found wrong with it.
    pub fn warnings(&self) -> impl Iterator<Item = Diagnostic> {
        self.doubts.iter().filter_map(|doubt| doubt.warning())
    }
}

pub type Templates = rustc_hash::FxHashMap<String, Template>;

struct Step {
    /// Where its tag starts in the template's text.
    at: usize,
    action: Action,
}

enum Action {
    Text(String),
    Print {
        value: Expression,
        escaped: bool,
    },
    Block(Box<Block>),
    Partial(Box<Partial>),
    /// `{{#*inline "name"}}`.
    Inline {
        name: String,
        body: Vec<Step>,
    },
    /// Reported when it is reached, as handlebars.js does: a template may hold parts that are never used.
    UnknownHelper(String),
}

#[derive(Clone, Copy, PartialEq)]
enum BlockKind {
    If,
    Each,
    With,
    /// `{{#name}}`: a loop over a list, a scope for an object, a test of anything else.
    Section,
}

struct Block {
    kind: BlockKind,
    value: Expression,
    /// What `includeZero=` gives.
    include_zero: Option<Expression>,
    /// The names in `as |item key|`.
    names: Vec<String>,
    body: Vec<Step>,
    otherwise: Vec<Step>,
}

struct Partial {
    name: Expression,
    context: Option<Expression>,
    extra: Vec<(String, Expression)>,
    /// The content of `{{#> name}}…{{/name}}`.
    content: Option<Vec<Step>>,
}

enum Expression {
    Literal(Value),
    Path {
        start: Start,
        steps: Vec<String>,
    },
    /// `@index` and its kin, from the loop that is `up` loops out.
    Loop {
        up: usize,
        name: String,
        steps: Vec<String>,
    },
    /// A user's `../`. Past the root it is read as Handlebars 2 read it, to which `#if` was a level.
    Climb {
        up: usize,
        up_in_version_2: usize,
        steps: Vec<String>,
        doubt: Arc<Doubt>,
    },
    Doubtful {
        value: Box<Expression>,
        doubt: Arc<Doubt>,
    },
    /// `@partial-block` as a condition.
    HasPartialBlock,
    Call {
        helper: Helper,
        arguments: Vec<Expression>,
    },
}

#[derive(Clone, Copy)]
enum Start {
    Root,
    /// The scope that is this many `../` out.
    Scope(usize),
    /// A block's parameter, which is the first step.
    Parameter,
}
