//! Handlebars templates: parsed with the help of the `handlebars` crate, and evaluated here.
//!
//! The crate's own renderer walks from the root of the context for each expression and copies the
//! context for each partial, which takes three quarters of a build's time. That renderer also differs
//! from handlebars.js, for which users' templates were written, and overflows the stack on partials
//! that include each other. Evaluating the syntax tree over borrowed scopes avoids all three problems.
//!
//! Read the files in this order:
//!
//! - `ast`: the statements and expressions of a parsed template.
//! - `parse/`: from a template's text to those statements.
//! - `value`: the data that templates read.
//! - `serialize`: how the model becomes such data.
//! - `scope`: what an expression can see while it runs.
//! - `evaluate/`: from statements and data to a page.
//! - `name_preview`: the names that a closed fold shows.
//! - `helpers`: the functions that templates can call.
//! - `warnings`: expressions that are reported if they evaluate to nothing.

mod ast;
mod evaluate;
mod helpers;
mod name_preview;
mod parse;
mod scope;
mod serialize;
#[cfg(test)]
mod tests;
mod value;
mod warnings;

use std::sync::Arc;

use ast::Statement;
pub use evaluate::render;
pub use helpers::HelperEnvironment;
pub use parse::parse;
use rustc_hash::FxHashMap;
pub use value::TemplateValue;
use warnings::TemplateWarning;

use crate::diagnostic::{Diagnostic, Location, SourceFile};

/// A parsed template.
pub struct Template {
    pub source: Arc<SourceFile>,
    pub origin: TemplateOrigin,
    statements: Vec<Statement>,
    /// Every warning that an expression of this template can trigger.
    possible_warnings: Vec<Arc<TemplateWarning>>,
}

/// Where a template comes from.
#[derive(Clone, Copy, PartialEq)]
pub enum TemplateOrigin {
    /// The template is embedded in the binary.
    BuiltIn,
    /// The template is a file of the project or of its theme.
    User,
}

/// All templates by name. Each of them can be included as a partial.
pub type Templates = FxHashMap<String, Template>;

impl Template {
    /// Whether the template comes from the project rather than from the binary.
    pub fn is_user_defined(&self) -> bool {
        self.origin == TemplateOrigin::User
    }

    /// Returns the warnings that the pages rendered so far have triggered in this template.
    pub fn warnings(&self) -> impl Iterator<Item = Diagnostic> {
        self.possible_warnings
            .iter()
            .filter_map(|warning| warning.diagnostic())
    }
}

/// Returns the location of the `{{` of the tag that starts at `offset`.
fn tag_location(source: &Arc<SourceFile>, offset: usize) -> Location {
    Location::new(source, (offset..offset + "{{".len()).into())
}
