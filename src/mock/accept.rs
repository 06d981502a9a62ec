//! Picks one of a response's media types by the request's `Accept` header.
//!
//! The most exact range that covers a type gives that type its weight. Under
//! `text/*;q=0.5, text/csv`, the weight of `text/csv` is 1, and that of `text/plain` is 0.5.

use crate::model::Response;
use crate::util::media_type::covers;

/// Returns the content of `response` with the greatest weight. If none fits, returns the first.
pub fn negotiate<'r>(response: &'r Response, accept: Option<&str>) -> &'r Response {
    let Some(accept) = accept else {
        return response;
    };

    let mut best = response;
    let mut best_weight = 0.0;
    for content in response.contents() {
        let weight = weight_of(accept, content.media_type.as_deref().unwrap_or_default());
        if weight > best_weight {
            best = content;
            best_weight = weight;
        }
    }
    best
}

/// Returns the weight that `accept` gives to `media_type`, which may itself be a range.
fn weight_of(accept: &str, media_type: &str) -> f32 {
    let mut best = None;
    for range in accept.split(',') {
        if !covers(range, media_type) && !covers(media_type, range) {
            continue;
        }
        let (own, weight) = split_parameters(range);
        let (documented, _) = split_parameters(media_type);
        let contradicts = own.iter().any(|(name, value)| {
            let mut stated = documented.iter();
            stated.any(|(other_name, other_value)| other_name == name && other_value != value)
        });
        if contradicts {
            continue;
        }

        let wildcards = range.matches('*').count();
        if best.is_none_or(|(fewest, _)| wildcards < fewest) {
            best = Some((wildcards, weight));
        }
    }
    match best {
        Some((_, weight)) => weight,
        None => 0.0,
    }
}

/// Returns the parameters of a media type in lower case and without `q`, and the value of `q`.
fn split_parameters(media_type: &str) -> (Vec<(String, String)>, f32) {
    let mut parameters = Vec::new();
    let mut weight = 1.0;
    for parameter in media_type.to_ascii_lowercase().split(';').skip(1) {
        let Some((name, value)) = parameter.split_once('=') else {
            continue;
        };
        let value = value.trim().trim_matches('"');
        match name.trim() {
            "q" => weight = value.parse().unwrap_or(weight),
            name => parameters.push((name.to_owned(), value.to_owned())),
        }
    }
    (parameters, weight)
}
