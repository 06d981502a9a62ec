//! Works out from its position in the URL where each variable goes, and what it is called.
//!
//! ```text
//! /users/{id}/posts/{id}?page={next}&{+rest}
//!
//! id     in the path
//! id     in the path, renamed id_2, and it ends the path
//! next   in the query, listed as page
//! rest   in the query, standing for whole pairs
//! ```

use super::href::{BoundHref, HrefSegment, is_query_operator};
use crate::model::ParameterPlace;
use crate::util::text::UniqueNames;
use crate::util::uri::percent_decoded;

/// Sets the place and the names of each variable, and makes the names in `uri` distinct unless the
/// link `keeps_names`.
pub fn classify_variables(href: &mut BoundHref, keeps_names: bool) {
    let mut names = UniqueNames::default();
    let mut in_query = false;
    let mut text_before = "";

    for segment in &mut href.segments {
        let (operator, bindings) = match segment {
            HrefSegment::Text(text) => {
                in_query |= text.contains('?');
                text_before = text;
                continue;
            }
            HrefSegment::Expression(operator, bindings) => (*operator, bindings),
        };

        in_query |= is_query_operator(operator);
        let key = if in_query {
            query_key(text_before)
        } else {
            None
        };
        let starts_pair = text_before.is_empty() || text_before.ends_with(['?', '&']);
        for binding in bindings {
            binding.place = if in_query {
                ParameterPlace::Query
            } else {
                ParameterPlace::Path
            };
            if is_query_operator(operator) {
                binding.listed_as = binding.source_name().to_owned();
            } else {
                if !keeps_names {
                    binding.name = names.claim(&binding.name, "_");
                }
                binding.listed_as = key.as_ref().unwrap_or(&binding.name).clone();
                binding.is_query_rest = in_query && operator == Some('+') && starts_pair;
            }
        }
        text_before = "";
    }

    mark_end_of_path(href);
}

/// Returns the `page` of a text that ends in `?page=` or `&page=`.
fn query_key(text: &str) -> Option<String> {
    let key = text.strip_suffix('=')?.rsplit(['?', '&']).next()?;
    Some(percent_decoded(key))
}

/// Marks the variable that ends the path, if one does.
fn mark_end_of_path(href: &mut BoundHref) {
    let mut last = None;
    for segment in &mut href.segments {
        match segment {
            HrefSegment::Text(text) => {
                if continues_path(text) {
                    last = None;
                }
                if text.contains('?') {
                    break;
                }
            }
            HrefSegment::Expression(operator, _) if is_query_operator(*operator) => break,
            HrefSegment::Expression(_, bindings) => last = bindings.last_mut(),
        }
    }

    if let Some(binding) = last {
        binding.ends_path = true;
    }
}

/// Whether `text` adds more to the path than a slash or an extension such as `.json`.
fn continues_path(text: &str) -> bool {
    let path = text.split(['?', '#', '.']).next().unwrap_or_default();
    !path.trim_matches('/').is_empty()
}
