//! Weighs media types by the request's `Accept` header, to pick a link and one of its response's media types.
//!
//! The most exact range that covers a type gives that type its weight. Under
//! `text/*;q=0.5, text/csv`, the weight of `text/csv` is 1, and that of `text/plain` is 0.5. Of two types
//! with the same weight, the one with the more exact range wins.

use std::cmp::Reverse;

use crate::model::{Endpoint, ParameterPlace, Response};
use crate::util::media_type::{covers, is_range};

/// A `q` has at most three decimals, so it is counted in thousandths.
const FULL_QUALITY: f32 = 1000.0;
/// The number of wildcards in `*/*`.
const MOST_WILDCARDS: usize = 2;

/// How much a request wants a media type. The default is the lowest, and means not at all.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct AcceptWeight {
    quality: u16,
    /// How many parts of the type its range names: two for `text/csv`, and none for `*/*`.
    exactness: usize,
}

/// Returns the one of `contents` with the greatest weight. If none fits, returns the first.
pub fn negotiate<'r>(
    mut contents: impl Iterator<Item = &'r Response>,
    accept: Option<&str>,
) -> Option<&'r Response> {
    match accept {
        Some(accept) => contents.min_by_key(|content| Reverse(content_weight(accept, content))),
        None => contents.next(),
    }
}

/// Returns the greatest weight among the media types of the endpoint's success, and the one that its example request
/// asks for. Links for two versions of an API may differ only in the latter.
pub fn endpoint_weight(endpoint: &Endpoint, accept: &str) -> AcceptWeight {
    let mut best = match endpoint.success() {
        Some(success) => success
            .contents()
            .map(|content| content_weight(accept, content))
            .max()
            .unwrap_or_default(),
        None => weight_of(accept, ""),
    };

    for parameter in &endpoint.operation.parameters {
        if parameter.place == ParameterPlace::Header
            && parameter.name.eq_ignore_ascii_case("accept")
            && let Some(asked) = parameter.value.as_str()
            && !is_range(asked)
        {
            best = best.max(weight_of(accept, asked));
        }
    }
    best
}

fn content_weight(accept: &str, content: &Response) -> AcceptWeight {
    weight_of(accept, content.media_type.as_deref().unwrap_or_default())
}

/// Returns the weight that `accept` gives to `media_type`, which may itself be a range.
fn weight_of(accept: &str, media_type: &str) -> AcceptWeight {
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
        Some((wildcards, weight)) if weight > 0.0 => AcceptWeight {
            quality: (weight * FULL_QUALITY).round() as u16,
            exactness: MOST_WILDCARDS.saturating_sub(wildcards),
        },
        _ => AcceptWeight::default(),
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
