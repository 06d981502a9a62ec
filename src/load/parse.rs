//! What the three parsers share: errors with a place, the limits, repeated keys.

use std::sync::Arc;

use super::node::{Data, Member, Object};
use crate::diagnostic::{Code, Diagnostic, Location, Source, Span};
use crate::limits;

/// The reading of one file.
pub struct Parse<'a> {
    pub source: &'a Arc<Source>,
    pub warnings: &'a mut Vec<Diagnostic>,
    /// How many values have been read.
    pub values: usize,
}

impl<'a> Parse<'a> {
    pub fn new(source: &'a Arc<Source>, warnings: &'a mut Vec<Diagnostic>) -> Self {
        Self {
            source,
            warnings,
            values: 0,
        }
    }

    pub fn count_value(&mut self, span: Span) -> Result<(), Diagnostic> {
        self.values += 1;
        if self.values > limits::FILE_VALUES {
            Err(self.too_many_values(span))
        } else {
            Ok(())
        }
    }

    pub fn too_many_values(&self, span: Span) -> Diagnostic {
        let message = format!(
            "this file holds more than the limit of {} million values",
            limits::FILE_VALUES / 1_000_000
        );
        Diagnostic::error(Code::LimitExceeded, message)
            .at(Location::new(self.source, span))
            .help("shorten its longest lists, split it, or leave it out with `dont_parse`")
    }

    /// `hint` gives way to a cause that the line shows, such as a character that a word processor put there.
    pub fn error(&self, message: impl Into<String>, span: Span, hint: &str) -> Diagnostic {
        let text = &self.source.text;
        let line = &text[self
            .source
            .line_at(text.floor_char_boundary(span.start as usize))
            .1];
        let at = text.get(span.start as usize..).unwrap_or_default();
        let cause = if text.trim_start().starts_with("```") {
            "the file is wrapped in a Markdown code fence: remove the lines of backticks"
        } else if at.starts_with(['“', '”', '„', '‘']) {
            "this is a typographic quote: use a plain \""
        } else if line.len() < 500 && line.contains('\u{a0}') {
            "this line holds a no-break space, as text copied from a web page does: type a plain one"
        } else {
            hint
        };
        Diagnostic::error(Code::Syntax, message)
            .at(Location::new(self.source, span))
            .help(cause)
    }

    pub fn too_deep(&self, span: Span) -> Diagnostic {
        Diagnostic::error(
            Code::LimitExceeded,
            format!(
                "nesting is deeper than the limit of {} levels",
                limits::NESTING
            ),
        )
        .at(Location::new(self.source, span))
        .help("move inner schemas to `definitions` and refer to them")
    }

    pub fn check_depth(&self, depth: usize, span: Span) -> Result<(), Diagnostic> {
        if depth > limits::NESTING {
            Err(self.too_deep(span))
        } else {
            Ok(())
        }
    }

    pub fn object(&mut self, members: Vec<Member>) -> Data {
        Data::Object(Object::new(members, &mut |member| {
            self.warnings.push(
                Diagnostic::warning(
                    Code::DuplicateKey,
                    format!("`{}` is given more than once", member.key),
                )
                .at(Location::new(self.source, member.key_span))
                .help("only the last value counts: remove or rename the others"),
            );
        }))
    }
}
