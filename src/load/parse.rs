//! The parts that the JSON, YAML and TOML parsers share: syntax errors, limits and duplicate keys.

use std::sync::Arc;

use super::node::{Member, NodeData, Object};
use crate::diagnostic::{Code, Diagnostic, Location, SourceFile, Span};
use crate::limits;

/// A no-break space is blamed for an error only in a line shorter than this. In a minified file, it
/// may be anywhere.
const SHORT_LINE_BYTES: usize = 500;
const NO_BREAK_SPACE: char = '\u{a0}';

/// The text of one file, and what has been noted while parsing it.
pub struct ParseContext<'a> {
    pub source: &'a Arc<SourceFile>,
    pub warnings: &'a mut Vec<Diagnostic>,
    /// The number of values that have been read.
    pub value_count: usize,
}

impl<'a> ParseContext<'a> {
    pub fn new(source: &'a Arc<SourceFile>, warnings: &'a mut Vec<Diagnostic>) -> Self {
        Self {
            source,
            warnings,
            value_count: 0,
        }
    }

    /// Builds an object, with a warning for each duplicate key.
    pub fn object(&mut self, members: Vec<Member>) -> NodeData {
        let object = Object::new(members, |duplicate| {
            let message = format!("`{}` is given more than once", duplicate.key);
            let warning = Diagnostic::warning(Code::DuplicateKey, message)
                .at(Location::new(self.source, duplicate.key_span))
                .help("only the last value counts: remove or rename the others");
            self.warnings.push(warning);
        });
        NodeData::Object(object)
    }

    /// Counts the value at `span`, and fails if the file has too many.
    pub fn count_value(&mut self, span: Span) -> Result<(), Diagnostic> {
        self.value_count += 1;
        if self.value_count > limits::FILE_VALUES {
            return Err(self.too_many_values(span));
        }
        Ok(())
    }

    /// Fails if the value at `span` is nested too deeply.
    pub fn check_depth(&self, depth: usize, span: Span) -> Result<(), Diagnostic> {
        if depth > limits::NESTING {
            return Err(self.too_deep(span));
        }
        Ok(())
    }

    pub fn too_many_values(&self, span: Span) -> Diagnostic {
        let millions = limits::FILE_VALUES / 1_000_000;
        let message = format!("this file holds more than the limit of {millions} million values");
        Diagnostic::error(Code::LimitExceeded, message)
            .at(Location::new(self.source, span))
            .help("shorten its longest lists, split it, or leave it out with `dont_parse`")
    }

    pub fn too_deep(&self, span: Span) -> Diagnostic {
        let levels = limits::NESTING;
        let message = format!("nesting is deeper than the limit of {levels} levels");
        Diagnostic::error(Code::LimitExceeded, message)
            .at(Location::new(self.source, span))
            .help("move inner schemas to `definitions` and refer to them")
    }

    /// Returns a syntax error at `span`. `default_hint` is used unless the text shows a likelier cause.
    pub fn syntax_error(
        &self,
        message: impl Into<String>,
        span: Span,
        default_hint: &str,
    ) -> Diagnostic {
        let hint = self.pasted_text_hint(span).unwrap_or(default_hint);
        Diagnostic::error(Code::Syntax, message)
            .at(Location::new(self.source, span))
            .help(hint)
    }

    /// Returns the text from the start of `span` to the end of the file.
    pub fn text_from(&self, span: Span) -> &str {
        let start = span.start as usize;
        self.source.text.get(start..).unwrap_or_default()
    }

    /// Recognizes the damage that comes from pasting out of a chat, a word processor or a web page.
    fn pasted_text_hint(&self, span: Span) -> Option<&'static str> {
        let text = &self.source.text;
        let offset = text.floor_char_boundary(span.start as usize);
        let line = &text[self.source.line_at(offset).range];

        if text.trim_start().starts_with("```") {
            Some("the file is wrapped in a Markdown code fence: remove the lines of backticks")
        } else if self.text_from(span).starts_with(['“', '”', '„', '‘']) {
            Some("this is a typographic quote: use a plain \"")
        } else if line.len() < SHORT_LINE_BYTES && line.contains(NO_BREAK_SPACE) {
            Some(
                "this line holds a no-break space, as text copied from a web page does: type a plain one",
            )
        } else {
            None
        }
    }
}
