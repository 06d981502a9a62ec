//! Finds the credentials that a reader enters once for all endpoints: the configured security
//! schemes, and the headers whose names show that they hold a secret.

use serde::Serialize;

use crate::config::{ApiKeyLocation, SchemeKind, SecurityScheme};
use crate::model::{
    EncodedRequest, Endpoint, Parameter, ParameterPlace, SecurityRequirement, Site,
};
use crate::resolve::PLACEHOLDERS;
use crate::util::text::{capitalize, split_words};

/// A header holds a secret if its name, in lower case and without separators, has such a suffix.
const SECRET_SUFFIXES: [&str; 6] = [
    "authorization",
    "apikey",
    "apitoken",
    "authtoken",
    "accesstoken",
    "secret",
];

/// A secret that the console asks for, and where a request carries it.
#[derive(Clone, Serialize)]
pub struct ApiCredential<'d> {
    pub name: &'d str,
    #[serde(rename = "in")]
    place: ApiKeyLocation,
    /// The name of the header, the query parameter or the cookie.
    key: &'d str,
    /// The text before the secret, such as `Bearer `.
    prefix: String,
    /// The text that the samples show in place of the secret.
    shown: Option<&'d str>,
    /// Whether the author wrote `shown`, in which case it may be a key that works.
    is_authored: bool,
    /// The scopes that the endpoint needs.
    #[serde(skip_serializing_if = "<[String]>::is_empty")]
    scopes: &'d [String],
}

impl ApiCredential<'_> {
    /// Returns this credential as it is for the whole API, and not for one endpoint.
    pub fn without_scopes(&self) -> Self {
        Self {
            scopes: &[],
            ..self.clone()
        }
    }

    /// Returns whether this credential is the value of `parameter`.
    pub fn supplies(&self, parameter: &Parameter) -> bool {
        match (self.place, parameter.place) {
            (ApiKeyLocation::Header, ParameterPlace::Header) => {
                parameter.name.eq_ignore_ascii_case(self.key)
            }
            (ApiKeyLocation::Query, ParameterPlace::Query)
            | (ApiKeyLocation::Cookie, ParameterPlace::Cookie) => parameter.name == self.key,
            _ => false,
        }
    }
}

/// Returns the sets of credentials that the endpoint accepts. Any one set is enough, and the
/// samples show the first. There is always at least one set, which may be empty.
pub fn alternatives<'d>(site: &'d Site, endpoint: &'d Endpoint) -> Vec<Vec<ApiCredential<'d>>> {
    let operation = &endpoint.operation;

    let mut alternatives = Vec::new();
    for requirement in operation.security.iter().flatten() {
        let credentials = site.schemes_of(requirement).filter_map(|documented| {
            from_scheme(&documented.scheme, requirement, &endpoint.request)
        });
        alternatives.push(credentials.collect());
    }
    if alternatives.is_empty() {
        alternatives.push(Vec::new());
    }

    let secret_headers: Vec<_> = operation
        .parameters
        .iter()
        .filter_map(from_secret_header)
        .collect();
    for credentials in &mut alternatives {
        credentials.extend_from_slice(&secret_headers);
    }
    alternatives
}

/// Describes a scheme, with the text that the example `request` has for its secret. A certificate is
/// for the browser to ask for.
fn from_scheme<'d>(
    scheme: &'d SecurityScheme,
    requirement: &'d SecurityRequirement,
    request: &'d EncodedRequest,
) -> Option<ApiCredential<'d>> {
    let (place, key) = match &scheme.kind {
        SchemeKind::MutualTls => return None,
        SchemeKind::ApiKey { place, key } => (*place, key.as_str()),
        _ => (ApiKeyLocation::Header, "Authorization"),
    };
    let prefix = match &scheme.kind {
        SchemeKind::ApiKey { .. } => String::new(),
        SchemeKind::Basic => "Basic ".to_owned(),
        SchemeKind::Http { scheme } => capitalize(scheme) + " ",
        _ => "Bearer ".to_owned(),
    };

    let shown = match place {
        ApiKeyLocation::Header => {
            let header = request.headers.get(key);
            header.and_then(|value| strip_prefix_ignoring_case(value, &prefix))
        }
        ApiKeyLocation::Query => find_pair_value(&request.url, key),
        ApiKeyLocation::Cookie => {
            let header = request.headers.get("Cookie");
            header.and_then(|cookies| find_pair_value(cookies, key))
        }
    };

    let mut needed_schemes = requirement.schemes.iter();
    let needed = needed_schemes.find(|needed| needed.name == scheme.name)?;

    Some(ApiCredential {
        name: &scheme.name,
        place,
        key,
        prefix,
        shown,
        is_authored: shown.is_some_and(|shown| !PLACEHOLDERS.contains(&shown)),
        scopes: &needed.scopes,
    })
}

/// Returns the value of the first `key=value` pair in a URL or a `Cookie` header.
fn find_pair_value<'t>(text: &'t str, key: &str) -> Option<&'t str> {
    text.split(['?', '&', ';', '#'])
        .filter_map(|pair| pair.trim().strip_prefix(key))
        .find_map(|after_key| after_key.strip_prefix('='))
}

fn strip_prefix_ignoring_case<'t>(text: &'t str, prefix: &str) -> Option<&'t str> {
    match text.split_at_checked(prefix.len()) {
        Some((start, rest)) if start.eq_ignore_ascii_case(prefix) => Some(rest),
        _ => None,
    }
}

/// Describes `parameter` as a credential, if it is a header whose name shows that it is a secret.
fn from_secret_header(parameter: &Parameter) -> Option<ApiCredential<'_>> {
    if parameter.place != ParameterPlace::Header {
        return None;
    }
    let value = parameter.value.as_str()?;

    let name = split_words(&parameter.name).concat();
    if !SECRET_SUFFIXES.iter().any(|suffix| name.ends_with(suffix)) {
        return None;
    }

    // The first word of an authorization header is its scheme, which is not part of the secret.
    let (prefix, shown) = match value.find(' ') {
        Some(space) if name.ends_with("authorization") => value.split_at(space + 1),
        _ => ("", value),
    };

    Some(ApiCredential {
        name: &parameter.name,
        place: ApiKeyLocation::Header,
        key: &parameter.name,
        prefix: prefix.to_owned(),
        shown: Some(shown),
        is_authored: true,
        scopes: &[],
    })
}
