//! Works out which credentials a link needs, and how an example request sends them.

use serde_json::{Map, Value};

use super::context::Context;
use super::wire::ExampleCredential;
use crate::config::{ApiKeyLocation, SchemeKind, SchemeOrigin, SecurityScheme};
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::model::{
    DocumentedScheme, NeededScheme, OVERVIEW_PAGE, ParameterPlace, SecurityRequirement, href,
};
use crate::schema::{Link, SecuritySpec};
use crate::util::text::{capitalize, did_you_mean, slug};

const TOKEN: &str = "YOUR_TOKEN";
const USER_AND_PASSWORD: &str = "BASE64_OF_USER_AND_PASSWORD";
const KEY: &str = "YOUR_API_KEY";
const CREDENTIALS: &str = "YOUR_CREDENTIALS";
/// The texts that stand for a secret where the author gives no example of it.
pub const PLACEHOLDERS: [&str; 4] = [TOKEN, USER_AND_PASSWORD, KEY, CREDENTIALS];

/// The anchor of the scheme `name` on the overview page.
pub fn scheme_anchor(name: &str) -> String {
    format!("_security-{}", slug(name))
}

/// Describes `scheme` for the overview page, with an example of its use.
pub fn describe_scheme(scheme: &SecurityScheme) -> DocumentedScheme {
    let example = match credential(scheme) {
        Some(sent) if sent.place == ParameterPlace::Query => {
            format!("?{}={}", sent.name, sent.value)
        }
        Some(sent) => format!("{}: {}", sent.name, sent.value),
        None => String::new(),
    };
    DocumentedScheme {
        id: scheme_anchor(&scheme.name),
        scheme: scheme.clone(),
        example,
        has_relative_urls: urls_of(&scheme.kind).into_iter().any(is_relative),
    }
}

fn is_relative(url: &str) -> bool {
    url.starts_with(['/', '.']) && !url.starts_with("//")
}

/// Returns the URLs at which a client gets its credentials.
fn urls_of(kind: &SchemeKind) -> Vec<&str> {
    match kind {
        SchemeKind::OpenIdConnect { url } => vec![url],
        SchemeKind::Oauth2 { flows } => values_of(flows)
            .flat_map(values_of)
            .filter_map(Value::as_str)
            .collect(),
        _ => Vec::new(),
    }
}

fn values_of(object: &Value) -> impl Iterator<Item = &Value> {
    object.as_object().into_iter().flat_map(Map::values)
}

/// Returns what a request sends for `scheme`, with a placeholder for the secret. A certificate is
/// no part of a request.
pub fn credential(scheme: &SecurityScheme) -> Option<ExampleCredential> {
    let credential = match &scheme.kind {
        SchemeKind::MutualTls => return None,
        SchemeKind::Bearer | SchemeKind::Oauth2 { .. } | SchemeKind::OpenIdConnect { .. } => {
            header("Authorization", format!("Bearer {TOKEN}"))
        }
        SchemeKind::Basic => header("Authorization", format!("Basic {USER_AND_PASSWORD}")),
        SchemeKind::Http { scheme } => header(
            "Authorization",
            format!("{} {CREDENTIALS}", capitalize(scheme)),
        ),
        SchemeKind::ApiKey { place, key } => match place {
            ApiKeyLocation::Header => header(key, KEY.to_owned()),
            ApiKeyLocation::Cookie => header("Cookie", format!("{key}={KEY}")),
            ApiKeyLocation::Query => ExampleCredential {
                place: ParameterPlace::Query,
                name: key.clone(),
                value: KEY.to_owned(),
            },
        },
    };
    Some(credential)
}

/// Whether the header of `scheme` is a credential for an endpoint with these `requirements`. That of
/// a scheme which is only for other endpoints is an ordinary header.
pub fn is_relevant(scheme: &SecurityScheme, requirements: &[SecurityRequirement]) -> bool {
    let mut needed = requirements.iter().flat_map(|known| &known.schemes);
    scheme.origin != SchemeOrigin::Document || needed.any(|known| known.name == scheme.name)
}

fn header(name: &str, value: String) -> ExampleCredential {
    ExampleCredential {
        place: ParameterPlace::Header,
        name: name.to_owned(),
        value,
    }
}

/// Returns the sets of credentials that `link` accepts, of which any one will do. The list is
/// empty if the link needs none, and `None` if nothing is known.
pub fn requirements(context: &Context, link: &Link) -> Option<Vec<SecurityRequirement>> {
    match &link.security {
        Some(security) => stated_requirements(context, link, security),
        None => any_one_scheme(context.project.security_schemes, link),
    }
}

/// A link that says nothing accepts any one of the public schemes of the configuration. An explicit
/// link would have named a scheme that its own files define.
fn any_one_scheme(schemes: &[SecurityScheme], link: &Link) -> Option<Vec<SecurityRequirement>> {
    let mut requirements = Vec::new();
    for scheme in schemes {
        let is_accepted = match scheme.origin {
            SchemeOrigin::Configuration => true,
            SchemeOrigin::Both => !link.is_explicit,
            SchemeOrigin::Document => false,
        };
        if is_accepted {
            let schemes = vec![needed_scheme(&scheme.name, &[])];
            requirements.push(SecurityRequirement { schemes });
        }
    }

    if requirements.is_empty() {
        return None;
    }
    Some(requirements)
}

/// Returns the alternatives of `security` that name only known schemes, and reports each other name.
fn stated_requirements(
    context: &Context,
    link: &Link,
    security: &SecuritySpec,
) -> Option<Vec<SecurityRequirement>> {
    if security.alternatives.iter().all(Vec::is_empty) {
        return Some(Vec::new());
    }

    let known = context.project.security_schemes;
    let mut requirements = Vec::new();
    for alternative in &security.alternatives {
        let mut schemes = Vec::new();
        for (name, scopes) in alternative {
            if let Some(scheme) = known.iter().find(|scheme| scheme.name == *name) {
                report_unknown_scopes(context, scheme, scopes, security);
                schemes.push(needed_scheme(name, scopes));
            } else {
                report_unknown_scheme(context, link, name, security);
            }
        }
        if schemes.len() == alternative.len() {
            requirements.push(SecurityRequirement { schemes });
        }
    }

    // An empty list would claim that the link needs no credentials.
    if requirements.is_empty() {
        return None;
    }
    Some(requirements)
}

fn needed_scheme(name: &str, scopes: &[&str]) -> NeededScheme {
    NeededScheme {
        name: name.to_owned(),
        scopes: scopes.iter().map(|scope| (*scope).to_owned()).collect(),
        href: href(OVERVIEW_PAGE, &scheme_anchor(name)),
    }
}

fn report_unknown_scheme(context: &Context, link: &Link, name: &str, security: &SecuritySpec) {
    let known = context.project.security_schemes;
    // Without `[security]` in the configuration, the keyword may well be the author's own.
    let severity = if link.is_explicit || !context.project.config.security.is_empty() {
        Severity::Warning
    } else {
        Severity::Note
    };
    let hint = if link.is_explicit {
        "define it as a public scheme in `components/securitySchemes`, or in Swagger's `securityDefinitions`".to_owned()
    } else {
        format!("describe it under `[security.{name}]` in the configuration")
    };

    let message = format!("no security scheme is called `{name}`, so the page cannot ask for it");
    let known_names = known.iter().map(|scheme| scheme.name.as_str());
    let problem = Diagnostic::new(severity, Code::UnknownScheme, message)
        .at(security.location.clone())
        .help(hint)
        .suggest(did_you_mean(name, known_names));
    context.warn(problem);
}

/// Warns of each of `scopes` that no flow of `scheme` lists. A configured scheme need not list any.
fn report_unknown_scopes(
    context: &Context,
    scheme: &SecurityScheme,
    scopes: &[&str],
    security: &SecuritySpec,
) {
    let SchemeKind::Oauth2 { flows } = &scheme.kind else {
        return;
    };
    if scheme.origin != SchemeOrigin::Document {
        return;
    }

    for &scope in scopes {
        if values_of(flows).any(|flow| flow["scopes"].get(scope).is_some()) {
            continue;
        }
        let listed = values_of(flows).filter_map(|flow| flow["scopes"].as_object());
        let known_scopes = listed.flat_map(Map::keys).map(String::as_str);

        let message = format!(
            "the security scheme `{}` has no scope `{scope}`",
            scheme.name
        );
        let warning = Diagnostic::warning(Code::UnknownScheme, message)
            .at(security.location.clone())
            .help("add it to the scheme's `scopes`")
            .suggest(did_you_mean(scope, known_scopes));
        context.warn(warning);
    }
}
