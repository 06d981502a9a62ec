//! A template's text as steps. The `handlebars` crate parses less than handlebars.js does, and trims other white
//! space. So one pass finds the tags, trims the text and numbers every word, and the crate parses that outline.

mod convert;
mod outline;
mod scan;
mod whitespace;
mod word;

use std::sync::Arc;

use convert::Converter;
use outline::Outline;

use super::Template;
use crate::diagnostic::{Code, Diagnostic, Location, Source};
use crate::hooks::Hooks;

/// A mistake in a template, and where it is in the text.
struct Mistake {
    at: usize,
    diagnostic: Diagnostic,
}

impl Mistake {
    fn new(at: usize, message: impl Into<String>, hint: impl Into<String>) -> Self {
        Self {
            at,
            diagnostic: Diagnostic::error(Code::Template, message).help(hint),
        }
    }
}

pub fn parse(source: Arc<Source>, is_users: bool, hooks: &Hooks) -> Result<Template, Diagnostic> {
    let placed =
        |Mistake { at, diagnostic }| diagnostic.at(Location::new(&source, (at..at + 1).into()));
    let mut tokens = scan::tokens(&source.text).map_err(placed)?;
    whitespace::trim(&mut tokens);
    let outline = Outline::of(tokens).map_err(placed)?;
    let syntax = handlebars::Template::compile(&outline.text).map_err(|error| {
        let at = outline.tag_at(
            error
                .pos()
                .map_or(0, |(_, column)| column.saturating_sub(1)),
        );
        placed(Mistake::new(
            at,
            "this tag cannot be read",
            "a tag holds a name, then values, then `key=value` pairs",
        ))
    })?;
    let mut converter = Converter::new(&outline, &source, is_users, hooks);
    let body = converter.steps(Some(&syntax));
    let doubts = converter.doubts;
    Ok(Template {
        source,
        is_users,
        body,
        doubts,
    })
}
