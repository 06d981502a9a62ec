//! Parses a template's text into statements.
//!
//! The `handlebars` crate accepts fewer names than handlebars.js does, and trims other white space. So
//! the crate never sees the template itself. The tags are found and the white space is trimmed here,
//! and the crate parses an outline in which each word and each run of text is a numbered placeholder.
//!
//! ```text
//! template    {{#if größe~}} big{{/if}}
//!
//! scan        Block[if, größe] with ~    Text(" big")    End[if]
//! whitespace  Block[if, größe]           Text("big")     End[if]
//! outline     {{#w0 w1 }}0{{/w0}}        with the words [if, größe] and the texts ["big"]
//! convert     Block { helper: If, value: Path(größe), body: [Text("big")] }
//! ```
//!
//! Read the files in the order of those stages: `scan` (with `word`, which reads one name or value),
//! `whitespace`, `outline`, and `convert` (with `convert_expression`).

mod convert;
mod convert_expression;
mod outline;
mod scan;
mod whitespace;
mod word;

use std::sync::Arc;

use convert::AstConverter;
use outline::TemplateOutline;

use super::{Template, TemplateOrigin};
use crate::diagnostic::{Code, Diagnostic, Location, SourceFile};
use crate::hooks::Hooks;

/// A syntax error, with its byte offset in the template's text.
struct TemplateSyntaxError {
    offset: usize,
    diagnostic: Diagnostic,
}

impl TemplateSyntaxError {
    fn new(offset: usize, message: impl Into<String>, hint: impl Into<String>) -> Self {
        Self {
            offset,
            diagnostic: Diagnostic::error(Code::Template, message).help(hint),
        }
    }

    fn into_diagnostic(self, source: &Arc<SourceFile>) -> Diagnostic {
        let span = self.offset..self.offset + 1;
        self.diagnostic.at(Location::new(source, span.into()))
    }
}

/// Parses a template, or returns its first syntax error. `hooks` holds the registered helpers.
pub fn parse(
    source: Arc<SourceFile>,
    origin: TemplateOrigin,
    hooks: &Hooks,
) -> Result<Template, Diagnostic> {
    let outline = make_outline(&source.text).map_err(|error| error.into_diagnostic(&source))?;
    let tree = parse_outline(&outline).map_err(|error| error.into_diagnostic(&source))?;

    let mut converter = AstConverter::new(&outline, &source, origin, hooks);
    let statements = converter.statements(Some(&tree));
    let possible_warnings = converter.warnings;

    Ok(Template {
        source,
        origin,
        statements,
        possible_warnings,
    })
}

fn make_outline(text: &str) -> Result<TemplateOutline<'_>, TemplateSyntaxError> {
    let mut tokens = scan::tokenize(text)?;
    whitespace::trim(&mut tokens);
    TemplateOutline::new(tokens)
}

/// Has the `handlebars` crate parse the outline, and traces an error back to its tag in the template.
fn parse_outline(outline: &TemplateOutline) -> Result<handlebars::Template, TemplateSyntaxError> {
    handlebars::Template::compile(&outline.text).map_err(|error| {
        // The outline is one line of ASCII, so the column gives the offset.
        let offset_in_outline = match error.pos() {
            Some((_line, column)) => column.saturating_sub(1),
            None => 0,
        };
        TemplateSyntaxError::new(
            outline.template_offset(offset_in_outline),
            "this tag cannot be read",
            "a tag holds a name, then values, then `key=value` pairs",
        )
    })
}
