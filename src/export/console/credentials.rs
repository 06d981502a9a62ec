//! What a reader enters once: the configured schemes, and the headers that evidently hold a secret.

use serde::Serialize;

use crate::config::{KeyPlace, SchemeKind, SecurityScheme};
use crate::model::{Endpoint, Parameter, Place, Site};
use crate::resolve::PLACEHOLDERS;
use crate::util::text::words;

/// How the name of a header that holds a secret ends.
const SECRET_ENDINGS: [&str; 6] = [
    "authorization",
    "apikey",
    "apitoken",
    "authtoken",
    "accesstoken",
    "secret",
];

#[derive(Clone, Serialize)]
pub struct Credential<'d> {
    name: &'d str,
    #[serde(rename = "in")]
    place: KeyPlace,
    /// The name of the header, the pair or the cookie.
    key: &'d str,
    /// What stands before the secret, such as `Bearer `.
    prefix: &'d str,
    /// What the samples have in the place of the secret.
    shown: Option<&'d str>,
    /// The author wrote `shown`, so it may be a key that works.
    is_authored: bool,
}

impl Credential<'_> {
    pub fn stands_for(&self, parameter: &Parameter) -> bool {
        match (self.place, parameter.place) {
            (KeyPlace::Header, Place::Header) => parameter.name.eq_ignore_ascii_case(self.key),
            (KeyPlace::Query, Place::Query) => parameter.name == self.key,
            _ => false,
        }
    }
}

/// Any one of these lists will do. The samples show the first.
pub fn ways<'d>(site: &'d Site, endpoint: &'d Endpoint) -> Vec<Vec<Credential<'d>>> {
    let in_headers: Vec<_> = endpoint
        .operation
        .parameters
        .iter()
        .filter_map(of_header)
        .collect();
    let configured = endpoint.operation.security.iter().flatten();
    let mut ways: Vec<Vec<_>> = configured
        .map(|way| {
            site.schemes_of(way)
                .map(|one| of_scheme(&one.scheme, endpoint))
                .collect()
        })
        .collect();
    ways.resize(ways.len().max(1), Vec::new());
    ways.iter_mut()
        .for_each(|way| way.extend(in_headers.iter().cloned()));
    ways
}

fn of_scheme<'d>(scheme: &'d SecurityScheme, endpoint: &'d Endpoint) -> Credential<'d> {
    let (place, key, prefix) = match &scheme.kind {
        SchemeKind::Bearer | SchemeKind::Oauth2 { .. } => {
            (KeyPlace::Header, "Authorization", "Bearer ")
        }
        SchemeKind::Basic => (KeyPlace::Header, "Authorization", "Basic "),
        SchemeKind::ApiKey { place, key } => (*place, key.as_str(), ""),
    };
    let request = &endpoint.request;
    let in_pairs = |pairs: &'d str| {
        pairs
            .split(['?', '&', ';', '#'])
            .find_map(|pair| pair.trim().strip_prefix(key)?.strip_prefix('='))
    };
    let shown = match place {
        KeyPlace::Header => request
            .headers
            .get(key)
            .and_then(|value| after_prefix(value, prefix)),
        KeyPlace::Query => in_pairs(&request.url),
        KeyPlace::Cookie => request
            .headers
            .get("Cookie")
            .and_then(|cookies| in_pairs(cookies)),
    };
    let is_authored = shown.is_some_and(|shown| !PLACEHOLDERS.contains(&shown));
    Credential {
        name: &scheme.name,
        place,
        key,
        prefix,
        shown,
        is_authored,
    }
}

fn after_prefix<'v>(value: &'v str, prefix: &str) -> Option<&'v str> {
    value
        .split_at_checked(prefix.len())
        .filter(|(start, _)| start.eq_ignore_ascii_case(prefix))
        .map(|(_, rest)| rest)
}

fn of_header(header: &Parameter) -> Option<Credential<'_>> {
    let value = header
        .value
        .as_str()
        .filter(|_| header.place == Place::Header)?;
    let letters = words(&header.name).concat();
    SECRET_ENDINGS
        .iter()
        .find(|ending| letters.ends_with(*ending))?;
    let (prefix, shown) = value.split_at(
        value
            .find(' ')
            .filter(|_| letters.ends_with("authorization"))
            .map_or(0, |at| at + 1),
    );
    let name = &header.name;
    Some(Credential {
        name,
        place: KeyPlace::Header,
        key: name,
        prefix,
        shown: Some(shown),
        is_authored: true,
    })
}
