//! Mistakes that show only once all schemas are read.

mod examples;
mod keywords;
mod links;
mod required;
mod survey;
mod types;
mod unread;

pub use examples::examples;
use rayon::prelude::*;
pub use required::required_names;
use survey::Survey;
#[cfg(test)]
pub use survey::{OF_LINKS, OF_ROOTS, OF_SCHEMAS};
pub use unread::unread_keywords;

use super::{Link, ResponseSpec, Schemas};
use crate::config::EndpointOptions;
use crate::diagnostic::Diagnostic;

/// Keywords that do not do what their author meant, so that a page is wrong or loses something.
pub fn keywords(schemas: &Schemas, options: &EndpointOptions) -> Vec<Diagnostic> {
    let survey = Survey::new(schemas, options);
    let of_value = |id| {
        let mut found = Vec::new();
        keywords::check(&survey, id, &mut found);
        types::check(schemas, id, &mut found);
        found
    };
    let values: Vec<_> = survey.described_values().collect();
    let mut found: Vec<_> = values.into_par_iter().flat_map_iter(of_value).collect();
    all_links(schemas).for_each(|link| links::check(&survey, link, &mut found));
    all_responses(schemas).for_each(|(response, _)| links::check_response(response, &mut found));
    found
}

fn all_links<'s, 'a>(schemas: &'s Schemas<'a>) -> impl Iterator<Item = &'s Link<'a>> {
    schemas
        .resources
        .iter()
        .flat_map(|resource| &resource.links)
}

/// Each response, with its link if it has one.
fn all_responses<'s, 'a>(
    schemas: &'s Schemas<'a>,
) -> impl Iterator<Item = (&'s ResponseSpec<'a>, Option<&'s Link<'a>>)> {
    let shared = schemas
        .resources
        .iter()
        .flat_map(|resource| &resource.responses)
        .chain(&schemas.common.responses);
    let own = all_links(schemas).flat_map(|link| {
        link.responses
            .iter()
            .map(move |response| (response, Some(link)))
    });
    shared.map(|response| (response, None)).chain(own)
}
