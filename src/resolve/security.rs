//! Works out which credentials a link needs, and how an example request sends them.

use super::context::Context;
use super::wire::ExampleCredential;
use crate::config::{ApiKeyLocation, SchemeKind, SecurityScheme};
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::model::{
    DocumentedScheme, NeededScheme, OVERVIEW_PAGE, ParameterPlace, SecurityRequirement, href,
};
use crate::schema::{Link, SecuritySpec};
use crate::util::text::{did_you_mean, slug};

const TOKEN: &str = "YOUR_TOKEN";
const USER_AND_PASSWORD: &str = "BASE64_OF_USER_AND_PASSWORD";
const KEY: &str = "YOUR_API_KEY";
/// The texts that stand for a secret where the author gives no example of it.
pub const PLACEHOLDERS: [&str; 3] = [TOKEN, USER_AND_PASSWORD, KEY];

/// The anchor of the scheme `name` on the overview page.
fn scheme_anchor(name: &str) -> String {
    format!("_security-{}", slug(name))
}

/// Describes `scheme` for the overview page, with an example of its use.
pub fn describe_scheme(scheme: &SecurityScheme) -> DocumentedScheme {
    let ExampleCredential { place, name, value } = credential(scheme);
    let example = match place {
        ParameterPlace::Header => format!("{name}: {value}"),
        _ => format!("?{name}={value}"),
    };
    DocumentedScheme {
        id: scheme_anchor(&scheme.name),
        scheme: scheme.clone(),
        example,
    }
}

/// Returns what a request sends for `scheme`, with a placeholder for the secret.
pub fn credential(scheme: &SecurityScheme) -> ExampleCredential {
    match &scheme.kind {
        SchemeKind::Http { scheme } => header("Authorization", format!("{scheme} {TOKEN}")),
        SchemeKind::MutualTls
        | SchemeKind::Bearer
        | SchemeKind::Oauth2 { .. }
        | SchemeKind::OpenIdConnect { .. } => header("Authorization", format!("Bearer {TOKEN}")),
        SchemeKind::Basic => header("Authorization", format!("Basic {USER_AND_PASSWORD}")),
        SchemeKind::ApiKey { place, key } => match place {
            ApiKeyLocation::Header => header(key, KEY.to_owned()),
            ApiKeyLocation::Cookie => header("Cookie", format!("{key}={KEY}")),
            ApiKeyLocation::Query => ExampleCredential {
                place: ParameterPlace::Query,
                name: key.clone(),
                value: KEY.to_owned(),
            },
        },
    }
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
        Some(security) => stated_requirements(context, security),
        None => any_one_scheme(context.project.security_schemes),
    }
}

/// A link that says nothing accepts any one of the public schemes.
fn any_one_scheme(schemes: &[SecurityScheme]) -> Option<Vec<SecurityRequirement>> {
    if schemes.is_empty() {
        return None;
    }
    let requirements = schemes.iter().map(|scheme| SecurityRequirement {
        schemes: vec![needed_scheme(&scheme.name, &[])],
    });
    Some(requirements.collect())
}

/// Returns the alternatives of `security` that name only configured schemes, and reports each
/// other name.
fn stated_requirements(
    context: &Context,
    security: &SecuritySpec,
) -> Option<Vec<SecurityRequirement>> {
    let configured = context.project.security_schemes;
    let mut requirements = Vec::new();
    for alternative in &security.alternatives {
        let mut schemes = Vec::new();
        for (name, scopes) in alternative {
            if configured.iter().any(|scheme| scheme.name == *name) {
                schemes.push(needed_scheme(name, scopes));
            } else {
                report_unknown_scheme(context, name, security);
            }
        }
        if schemes.len() == alternative.len() {
            requirements.push(SecurityRequirement { schemes });
        }
    }

    // An empty list would claim that the link needs no credentials.
    if requirements.is_empty() && !security.alternatives.is_empty() {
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

fn report_unknown_scheme(context: &Context, name: &str, security: &SecuritySpec) {
    let configured = context.project.security_schemes;
    // Without `[security]` in the configuration, the keyword may well be the author's own.
    let severity = if configured.is_empty() {
        Severity::Note
    } else {
        Severity::Warning
    };

    let message = format!("no security scheme is called `{name}`, so the page cannot ask for it");
    let known_names = configured.iter().map(|scheme| scheme.name.as_str());
    let problem = Diagnostic::new(severity, Code::UnknownScheme, message)
        .at(security.location.clone())
        .help(format!(
            "describe it under `[security.{name}]` in the configuration"
        ))
        .suggest(did_you_mean(name, known_names));
    context.warn(problem);
}
