//! The syntax tree that the parser builds and the evaluator runs.
//!
//! Names are already resolved in this tree: each is known to be a helper, a block parameter or data.

use std::sync::Arc;

use serde_json::Value;

use super::helpers::TemplateHelper;
use super::warnings::TemplateWarning;

/// A run of text, a tag, or a whole block.
pub struct Statement {
    /// Where the statement's tag starts in the template's text.
    pub offset: usize,
    pub kind: StatementKind,
}

/// What a statement does.
pub enum StatementKind {
    /// Text that is copied to the page.
    Text(String),
    /// `{{value}}`, or `{{{value}}}` without escaping.
    Print { value: Expression, escaped: bool },
    /// `{{#name}}…{{/name}}`.
    Block(Box<BlockStatement>),
    /// `{{> name}}` or `{{#> name}}…{{/name}}`.
    Partial(Box<PartialStatement>),
    /// `{{#*inline "name"}}…{{/inline}}`.
    InlinePartial { name: String, body: Vec<Statement> },
    /// A call of a helper that does not exist. As in handlebars.js, the error comes only when the
    /// call is reached, since a template may hold parts that are never used.
    UnknownHelper(String),
}

/// The built-in block helpers.
#[derive(Clone, Copy, PartialEq)]
pub enum BlockHelper {
    /// `{{#if}}`, or `{{#unless}}` with its two bodies swapped.
    If,
    Each,
    With,
    /// `{{#name}}`, a Mustache section: a loop over a list, a scope for an object, and a test of
    /// anything else.
    Section,
}

/// `{{#helper value as |item key|}}body{{else}}else_body{{/helper}}`.
pub struct BlockStatement {
    pub helper: BlockHelper,
    pub value: Expression,
    /// The value of `includeZero=`.
    pub include_zero: Option<Expression>,
    /// The block parameters, which are the names in `as |item key|`.
    pub parameters: Vec<String>,
    pub body: Vec<Statement>,
    pub else_body: Vec<Statement>,
}

/// `{{> name context key=value}}`.
pub struct PartialStatement {
    pub name: Expression,
    pub context: Option<Expression>,
    /// The `key=value` pairs, which are added to the context.
    pub hash_arguments: Vec<(String, Expression)>,
    /// The content of `{{#> name}}…{{/name}}`.
    pub content: Option<Vec<Statement>>,
}

/// Something in a tag that has a value.
pub enum Expression {
    Literal(Value),
    /// A path such as `a.b`, `@root.a` or `../a`.
    Path {
        start: PathStart,
        segments: Vec<String>,
    },
    /// `@index`, `@key`, `@first` or `@last`, of the loop that is `depth` loops further out.
    LoopVariable {
        depth: usize,
        name: String,
        segments: Vec<String>,
    },
    /// A path with `../` in a user's template.
    ///
    /// If `depth` levels lead past the root, the path is read as Handlebars 2 read it, which counted
    /// each `#if` as a level. If that finds nothing either, `warning` is triggered.
    ParentPath {
        depth: usize,
        depth_in_handlebars_2: usize,
        segments: Vec<String>,
        warning: Arc<TemplateWarning>,
    },
    /// An expression that triggers `warning` if its value is null.
    WarnIfNull {
        value: Box<Expression>,
        warning: Arc<TemplateWarning>,
    },
    /// `@partial-block` as a condition.
    HasPartialBlock,
    Call {
        helper: TemplateHelper,
        arguments: Vec<Expression>,
    },
}

/// The value from which a path is followed.
#[derive(Clone, Copy)]
pub enum PathStart {
    /// `@root`.
    Root,
    /// The scope that is this many `../` further out.
    Scope(usize),
    /// The block parameter that the path's first segment names.
    BlockParameter,
}
