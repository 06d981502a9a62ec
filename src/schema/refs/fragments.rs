//! Opens the files that an OpenAPI document refers to.
//!
//! Such a file may be plain text, as for a description. One that does not parse is left out with a
//! warning, so that the rest of the document is still built.

use std::path::Path;

use crate::diagnostic::{Code, Diagnostic};
use crate::load::{Document, Library, OpenError};
use crate::schema::PRIVACY_MARKS;
use crate::schema::form::guide_marks::start_of_public_text;

/// Returns the file that a reference in an OpenAPI document means by `path`.
pub(super) fn open_fragment<'a>(
    library: &mut Library<'a>,
    path: &Path,
) -> Result<&'a Document, OpenError> {
    let known_count = library.diagnostics.len();
    let result = library.open_data_or_text(path, start_of_public_text);

    for problem in &mut library.diagnostics[known_count..] {
        let codes = [Code::Syntax.name(), Code::Encoding.name()];
        if codes.contains(&problem.code()) {
            *problem = unparsed_fragment(problem);
        }
    }
    result
}

/// Returns the diagnostic for a fragment with the syntax error `error`. The error stays one if the
/// file may have a private mark, because what that mark hides would be published without it.
fn unparsed_fragment(error: &Diagnostic) -> Diagnostic {
    let Some(location) = error.location() else {
        return error.clone();
    };
    if mentions_a_private_mark(&location.source.text) {
        return error.clone();
    }

    let message = format!("this file is left out: {}", error.message());
    Diagnostic::warning(Code::UnresolvedRef, message)
        .at(location.clone())
        .suggest(error.hint().map(str::to_owned))
}

/// Whether `text` has a privacy mark as a key of JSON or YAML.
fn mentions_a_private_mark(text: &str) -> bool {
    PRIVACY_MARKS.iter().any(|mark| {
        let mut rests = text.split(mark).skip(1);
        rests.any(|rest| mark.starts_with("x-") || is_after_a_key(rest))
    })
}

fn is_after_a_key(rest: &str) -> bool {
    rest.trim_start_matches(['"', '\'', ' ']).starts_with(':')
}
