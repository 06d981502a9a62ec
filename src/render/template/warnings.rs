//! Warnings about expressions that an author cannot have meant to be empty.
//!
//! The parser prepares a warning for each such expression, and the evaluator triggers it if the
//! expression gives nothing on some page. Each warning is reported once, however many pages trigger it.

use std::sync::atomic::{AtomicBool, Ordering};

use crate::diagnostic::{Code, Diagnostic, Location};

/// Keys of json-schema-docs-generator 2, each with what to write in its place.
const LEGACY_KEYS: [(&str, &str); 5] = [
    ("htmlID", "`id`"),
    ("objectDefinition", "`definition`"),
    (
        "allProps",
        "`properties` of a definition, or `required` and `optional` of `parameters`",
    ),
    ("requiredProps", "`parameters.required`"),
    ("optionalProps", "`parameters.optional`"),
];

/// A warning that is reported only if a page triggers it. The rendering threads share it.
pub struct TemplateWarning {
    diagnostic: Diagnostic,
    is_triggered: AtomicBool,
}

impl TemplateWarning {
    fn new(location: Location, message: &str, hint: &str) -> Self {
        let diagnostic = Diagnostic::warning(Code::MissingValue, message)
            .at(location)
            .help(hint);
        Self {
            diagnostic,
            is_triggered: AtomicBool::new(false),
        }
    }

    /// Prepares the warning for an `asset` call that names no file of the theme.
    pub fn missing_asset(location: Location) -> Self {
        Self::new(
            location,
            "the theme has no such file, so this gives nothing",
            "`asset` names a file of the theme's folder; for one of `static`, use `url`",
        )
    }

    /// Prepares the warning for a `../` path that leads past the root.
    pub fn parent_path_past_root(location: Location) -> Self {
        Self::new(
            location,
            "this `../` climbs past the top of the page's data, and finds nothing",
            "`#if` and `#unless` are no level for `../`; `@root.name` always reaches the top",
        )
    }

    /// Prepares the warning for `key`, if that is a key of json-schema-docs-generator 2.
    pub fn legacy_key(key: &str, location: impl FnOnce() -> Location) -> Option<Self> {
        let (_, replacement) = LEGACY_KEYS.iter().find(|(legacy, _)| *legacy == key)?;

        Some(Self::new(
            location(),
            &format!("`{key}` is a key of json-schema-docs-generator 2, and gives nothing here"),
            &format!("write {replacement}; `docs model` prints every key"),
        ))
    }

    /// Records that the expression gave nothing on some page.
    pub fn trigger(&self) {
        self.is_triggered.store(true, Ordering::Relaxed);
    }

    /// Returns the diagnostic if the warning has been triggered.
    pub fn diagnostic(&self) -> Option<Diagnostic> {
        if self.is_triggered.load(Ordering::Relaxed) {
            Some(self.diagnostic.clone())
        } else {
            None
        }
    }
}
