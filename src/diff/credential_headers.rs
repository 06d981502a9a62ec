//! Recognizes credentials that one API documents as a header, and the other as a security scheme.
//!
//! `Authorization: Bearer …` and a bearer scheme are the same request, so a move from one to the
//! other is no change.

use crate::config::{ApiKeyLocation, SchemeKind};
use crate::model::{Endpoint, Parameter, ParameterPlace, Site};

const AUTHORIZATION: &str = "Authorization";

/// Returns the header in which every request to `endpoint` sends what a scheme of `kind` asks for.
pub fn credential_header<'e>(endpoint: &'e Endpoint, kind: &SchemeKind) -> Option<&'e Parameter> {
    let mut parameters = endpoint.operation.parameters.iter();
    parameters.find(|parameter| {
        // A header without a schema is one that the author gave a value for, to be sent always.
        let is_always_sent = parameter.required || parameter.schemas.is_empty();
        parameter.place == ParameterPlace::Header && is_always_sent && carries(parameter, kind)
    })
}

/// Returns the names of the headers of `endpoint` that `other` has only as schemes of `other_site`.
pub fn headers_replaced_by_schemes<'e>(
    endpoint: &'e Endpoint,
    other: &Endpoint,
    other_site: &Site,
) -> Vec<&'e str> {
    let mut names = Vec::new();
    for requirement in other.operation.security.iter().flatten() {
        for documented in other_site.schemes_of(requirement) {
            let kind = &documented.scheme.kind;
            if let Some(header) = credential_header(endpoint, kind)
                && !has_header(other, &header.name)
            {
                names.push(header.name.as_str());
            }
        }
    }
    names
}

fn has_header(endpoint: &Endpoint, name: &str) -> bool {
    endpoint.operation.parameters.iter().any(|parameter| {
        parameter.place == ParameterPlace::Header && parameter.name.eq_ignore_ascii_case(name)
    })
}

/// Whether `header` has the name, and its value the first word, that a scheme of `kind` sends.
fn carries(header: &Parameter, kind: &SchemeKind) -> bool {
    let http_scheme = match kind {
        SchemeKind::ApiKey { place, key } => {
            return *place == ApiKeyLocation::Header && header.name.eq_ignore_ascii_case(key);
        }
        SchemeKind::MutualTls => return false,
        SchemeKind::Basic => "Basic",
        SchemeKind::Http { scheme } => scheme,
        SchemeKind::Bearer | SchemeKind::Oauth2 { .. } | SchemeKind::OpenIdConnect { .. } => {
            "Bearer"
        }
    };

    let value = header.value.as_str().unwrap_or_default();
    let first_word = value.split(' ').next().unwrap_or_default();
    header.name.eq_ignore_ascii_case(AUTHORIZATION) && first_word.eq_ignore_ascii_case(http_scheme)
}
