//! Expressions that an author cannot have meant to be empty. Each is reported if a page finds it so.

use std::sync::atomic::{AtomicBool, Ordering};

use crate::diagnostic::{Code, Diagnostic, Location};

/// Keys of json-schema-docs-generator 2, each with what to write in its place.
const OLDER_KEYS: [(&str, &str); 5] = [
    ("htmlID", "`id`"),
    ("objectDefinition", "`definition`"),
    (
        "allProps",
        "`properties` of a definition, or `required` and `optional` of `parameters`",
    ),
    ("requiredProps", "`parameters.required`"),
    ("optionalProps", "`parameters.optional`"),
];

pub struct Doubt {
    warning: Diagnostic,
    is_confirmed: AtomicBool,
}

impl Doubt {
    fn new(location: Location, message: String, hint: String) -> Self {
        Self {
            warning: Diagnostic::warning(Code::MissingValue, message)
                .at(location)
                .help(hint),
            is_confirmed: false.into(),
        }
    }

    pub fn of_an_asset(location: Location) -> Self {
        let hint = "`asset` names a file of the theme's folder; for one of `static`, use `url`";
        Self::new(
            location,
            "the theme has no such file, so this gives nothing".to_owned(),
            hint.to_owned(),
        )
    }

    pub fn of_a_climb(location: Location) -> Self {
        let hint =
            "`#if` and `#unless` are no level for `../`; `@root.name` always reaches the top";
        Self::new(
            location,
            "this `../` climbs past the top of the page's data, and finds nothing".to_owned(),
            hint.to_owned(),
        )
    }

    pub fn of_an_older_key(key: &str, location: impl FnOnce() -> Location) -> Option<Self> {
        let (_, instead) = OLDER_KEYS.iter().find(|(older, _)| *older == key)?;
        let message =
            format!("`{key}` is a key of json-schema-docs-generator 2, and gives nothing here");
        Some(Self::new(
            location(),
            message,
            format!("write {instead}; `docs model` prints every key"),
        ))
    }

    pub fn confirm(&self) {
        self.is_confirmed.store(true, Ordering::Relaxed);
    }

    pub fn warning(&self) -> Option<Diagnostic> {
        self.is_confirmed
            .load(Ordering::Relaxed)
            .then(|| self.warning.clone())
    }
}
