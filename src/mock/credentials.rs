//! Checks that a request has the credentials that its endpoint needs. Any value will do.

use indexmap::IndexSet;

use super::pairs::FormPairs;
use super::refusal::MockRefusal;
use crate::config::{ApiKeyLocation, SchemeKind};
use crate::model::{Operation, SecurityRequirement, Site};
use crate::serve::HttpRequest;
use crate::util::text::capitalize;

/// Refuses `request` unless it has all the credentials of one of the operation's security requirements.
pub fn check(
    site: &Site,
    operation: &Operation,
    request: &HttpRequest,
    query: &FormPairs,
) -> Result<(), MockRefusal> {
    let requirements = operation.security.as_deref().unwrap_or_default();
    if requirements.is_empty() {
        return Ok(());
    }
    for requirement in requirements {
        let mut schemes = site.schemes_of(requirement);
        if schemes.all(|needed| is_sent(&needed.scheme.kind, request, query)) {
            return Ok(());
        }
    }

    let examples: IndexSet<_> = requirements
        .iter()
        .map(|requirement| example_of(site, requirement))
        .collect();
    let examples = Vec::from_iter(examples).join(" or ");
    let detail = format!("This endpoint needs {examples}. Any value will do.");
    let challenge = challenge(site, requirements);
    Err(MockRefusal::new(401, detail).with_header("WWW-Authenticate", challenge))
}

/// Whether `request` has a credential of this `kind` that is not empty.
fn is_sent(kind: &SchemeKind, request: &HttpRequest, query: &FormPairs) -> bool {
    match kind {
        // The mock has no TLS, so a client cannot show a certificate.
        SchemeKind::MutualTls => true,
        SchemeKind::ApiKey { place, key } => match place {
            ApiKeyLocation::Header => request.header(key).is_some_and(|value| !value.is_empty()),
            ApiKeyLocation::Query => query.values_of(key).any(|value| !value.is_empty()),
            ApiKeyLocation::Cookie => has_cookie(request, key),
        },
        SchemeKind::Http { scheme } => has_authorization(request, scheme),
        _ => has_authorization(request, ""),
    }
}

/// Whether `Authorization` has more than the word of a scheme, which is all that a script sends when
/// its variable is empty.
fn has_authorization(request: &HttpRequest, scheme: &str) -> bool {
    let authorization = request.header("Authorization").unwrap_or_default();
    let mut words = ["", "bearer", "basic", scheme].into_iter();
    !words.any(|word| authorization.eq_ignore_ascii_case(word))
}

fn has_cookie(request: &HttpRequest, wanted: &str) -> bool {
    let cookies = request.header("Cookie").unwrap_or_default();
    cookies
        .split([';', ','])
        .filter_map(|cookie| cookie.trim().split_once('='))
        .any(|(name, value)| name == wanted && !value.is_empty())
}

/// Returns the headers or query pairs that would satisfy `requirement`, for a message.
fn example_of(site: &Site, requirement: &SecurityRequirement) -> String {
    let examples: Vec<_> = site
        .schemes_of(requirement)
        .filter(|scheme| !scheme.example.is_empty())
        .map(|scheme| format!("`{}`", scheme.example))
        .collect();
    examples.join(" and ")
}

/// Returns the value of `WWW-Authenticate`, from the first scheme that HTTP has a challenge for.
fn challenge(site: &Site, requirements: &[SecurityRequirement]) -> String {
    for requirement in requirements {
        for needed in site.schemes_of(requirement) {
            match &needed.scheme.kind {
                SchemeKind::Basic => return "Basic realm=\"mock\"".to_owned(),
                SchemeKind::Bearer
                | SchemeKind::Oauth2 { .. }
                | SchemeKind::OpenIdConnect { .. } => return "Bearer".to_owned(),
                SchemeKind::Http { scheme } => {
                    return format!("{} realm=\"mock\"", capitalize(scheme));
                }
                SchemeKind::ApiKey { .. } | SchemeKind::MutualTls => {}
            }
        }
    }
    "ApiKey".to_owned()
}
