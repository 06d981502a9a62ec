//! Warns of the mistakes that show only once all schemas are read.
//!
//! 1. `survey.rs`: which parts of the files were read, and as what.
//! 2. `misplaced.rs`: fields, links and keywords at the wrong level of a schema.
//! 3. `types.rs`: keywords on a type that they cannot apply to.
//! 4. `links.rs`: mistakes in links and responses.
//! 5. `required.rs`: names in `required` that nothing describes.
//! 6. `names.rs`: the names in an OpenAPI document that lead nowhere.
//! 7. `examples.rs`: examples and defaults that break their schema, and unusable patterns.
//! 8. `unread.rs`: the note that lists every keyword that was not read.

mod examples;
mod links;
mod misplaced;
mod names;
mod required;
mod survey;
mod types;
mod unread;

pub use examples::examples;
use rayon::prelude::*;
pub use required::required_names;
use survey::KeywordSurvey;
#[cfg(test)]
pub use survey::{READ_IN_API_ROOT, READ_IN_LINKS, READ_IN_SCHEMAS};
pub use unread::unread_keywords;

use super::form::place::Dialect;
use super::{Link, ResponseSpec, Schemas};
use crate::config::EndpointOptions;
use crate::diagnostic::Diagnostic;

/// Warns of keywords that do not do what their author meant, so that a page is wrong or loses
/// something.
pub fn keywords(schemas: &Schemas, options: &EndpointOptions) -> Vec<Diagnostic> {
    let survey = KeywordSurvey::new(schemas, options);

    let mut warnings: Vec<_> = survey
        .evident_schemas()
        .into_par_iter()
        .flat_map_iter(|id| {
            let mut warnings = Vec::new();
            misplaced::check(&survey, id, &mut warnings);
            types::check(schemas, id, &mut warnings);
            names::check_mapping(&schemas[id], &mut warnings);
            warnings
        })
        .collect();

    // The reader of OpenAPI checks the fields of its operations and responses itself.
    for link in all_links(schemas) {
        if link.place.dialect == Dialect::HyperSchema {
            links::check_link(&survey, link, &mut warnings);
        }
    }
    for (response, _) in all_responses(schemas) {
        if response.place.dialect == Dialect::HyperSchema {
            links::check_response(response, &mut warnings);
        }
    }
    names::check(schemas, &mut warnings);
    warnings
}

fn all_links<'s, 'a>(schemas: &'s Schemas<'a>) -> impl Iterator<Item = &'s Link<'a>> {
    schemas
        .resources
        .iter()
        .flat_map(|resource| &resource.links)
}

/// Returns each response, with its link if it belongs to just one.
fn all_responses<'s, 'a>(
    schemas: &'s Schemas<'a>,
) -> impl Iterator<Item = (&'s ResponseSpec<'a>, Option<&'s Link<'a>>)> {
    let shared = schemas
        .resources
        .iter()
        .flat_map(|resource| &resource.responses)
        .chain(&schemas.common.responses)
        .map(|response| (response, None));
    let of_links = all_links(schemas).flat_map(|link| {
        link.responses
            .iter()
            .map(move |response| (response, Some(link)))
    });
    shared.chain(of_links)
}
