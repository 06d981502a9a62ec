//! Handles a run whose schemas have nothing to document.
//!
//! That is only a note, since a file of definitions is worth checking too. But a wrong path should
//! not cost a project its site, so a build does not put an empty site in place of one with sections.

use super::site::PendingSite;
use crate::api::Api;
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::publish::LastBuild;

/// Returns a note if `api` has no section.
pub fn note(api: &Api) -> Option<Diagnostic> {
    if !api.site.sections.is_empty() {
        return None;
    }

    let (reason, hint) = if api.schemas().has_resources {
        (
            "every resource is private, in `no_docs`, or on none of the `pages`",
            "check the private marks and these two keys",
        )
    } else {
        (
            "no schema has links or describes an object, and no document has operations",
            "check that `schemas` or the PATH names the files with `links` or `paths`",
        )
    };
    let message = format!("there is nothing to document: {reason}");
    let first_entry = api.config().schemas.first();
    let note = Diagnostic::new(Severity::Note, Code::NothingToDocument, message)
        .at(first_entry.and_then(|selector| selector.location.clone()))
        .help(hint);
    Some(note)
}

/// Fails if `site` has no resources, and would replace a site that has some.
///
/// A site whose resources are all hidden is written, because the old pages would give them away.
pub fn check_replacement(site: &PendingSite) -> Result<(), Diagnostic> {
    let Some(newest) = site.apis.first() else {
        return Ok(());
    };
    let config = newest.config();

    let has_resources = site.apis.iter().any(|api| api.schemas().has_resources);
    if has_resources || !LastBuild::read(&config.destination).has_sections {
        return Ok(());
    }

    let folder = config.name_of(&config.destination);
    let message = format!("there is nothing to document, so the site in {folder} is left as it is");
    Err(Diagnostic::error(Code::NoSchemas, message)
        .help("to replace it with a site that has no sections, pass `--force`"))
}
