//! Which server a link is on, and which credentials it needs.

use super::context::Context;
use super::project::Project;
use super::wire::Credential;
use crate::config::{Config, KeyPlace, SchemeKind, SecurityScheme, Server};
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::model::{NeededScheme, OVERVIEW_PAGE, Place, Requirement, Scheme, href};
use crate::schema::href::Piece;
use crate::schema::{Link, Resource, Schemas, Security};
use crate::util::text::{did_you_mean, slug};
use crate::util::uri::is_http;

pub const DEFAULT_API_URL: &str = "https://api.example.com";
const TOKEN: &str = "YOUR_TOKEN";
const USER_AND_PASSWORD: &str = "BASE64_OF_USER_AND_PASSWORD";
const KEY: &str = "YOUR_API_KEY";
/// What stands for a secret where the author gives no example of it.
pub const PLACEHOLDERS: [&str; 3] = [TOKEN, USER_AND_PASSWORD, KEY];

/// `api_url` and then `servers`. Without either, the URL that the schemas give.
pub fn servers(schemas: &Schemas, config: &Config) -> Vec<Server> {
    let mut servers = config.servers.clone();
    let of_schemas = || {
        schemas
            .base_url
            .or_else(|| common_base(schemas))
            .unwrap_or(DEFAULT_API_URL)
    };
    if let Some(url) = config
        .api_url
        .as_deref()
        .or_else(|| servers.is_empty().then(of_schemas))
    {
        let url = url.trim_end_matches('/').to_owned();
        let listed = servers
            .iter()
            .position(|server| server.url == url)
            .map(|position| servers.remove(position));
        servers.insert(
            0,
            listed.unwrap_or(Server {
                url,
                description: None,
            }),
        );
    }
    servers
}

/// The `base` of all the links that have an absolute one.
fn common_base<'a>(schemas: &'a Schemas) -> Option<&'a str> {
    let bases = schemas
        .resources
        .iter()
        .flat_map(|resource| &resource.links)
        .filter_map(|link| match &link.bases.first()?.pieces[..] {
            [Piece::Text(text)] if is_http(text) => Some(text.as_str()),
            _ => None,
        });
    let mut distinct = bases.collect::<indexmap::IndexSet<_>>().into_iter();
    distinct.next().filter(|_| distinct.next().is_none())
}

/// A configured URL stands in for that of the main root. One that is another root's cannot be meant to.
pub fn server_of<'a>(project: &'a Project<'a>, resource: Option<&Resource<'a>>) -> &'a str {
    let is_the_api = |url: &str| url.trim_end_matches('/') == project.api_url();
    let is_another_roots = || {
        project
            .schemas
            .resources
            .iter()
            .any(|other| other.server.is_some_and(is_the_api))
    };
    let own = resource.and_then(|resource| {
        resource
            .server
            .or_else(|| project.schemas.base_url.filter(|_| is_another_roots()))
    });
    own.unwrap_or(project.api_url()).trim_end_matches('/')
}

fn anchor(name: &str) -> String {
    format!("_security-{}", slug(name))
}

pub fn explained(scheme: &SecurityScheme) -> Scheme {
    let Credential { place, name, value } = credential(scheme);
    let example = if place == Place::Header {
        format!("{name}: {value}")
    } else {
        format!("?{name}={value}")
    };
    Scheme {
        id: anchor(&scheme.name),
        scheme: scheme.clone(),
        example,
    }
}

/// What a request has for `scheme`, with a placeholder for the secret.
pub fn credential(scheme: &SecurityScheme) -> Credential {
    let (place, name, value) = match &scheme.kind {
        SchemeKind::Bearer | SchemeKind::Oauth2 { .. } => {
            (Place::Header, "Authorization", format!("Bearer {TOKEN}"))
        }
        SchemeKind::Basic => (
            Place::Header,
            "Authorization",
            format!("Basic {USER_AND_PASSWORD}"),
        ),
        SchemeKind::ApiKey {
            place: KeyPlace::Header,
            key,
        } => (Place::Header, key.as_str(), KEY.to_owned()),
        SchemeKind::ApiKey {
            place: KeyPlace::Query,
            key,
        } => (Place::Query, key.as_str(), KEY.to_owned()),
        SchemeKind::ApiKey {
            place: KeyPlace::Cookie,
            key,
        } => (Place::Header, "Cookie", format!("{key}={KEY}")),
    };
    Credential {
        place,
        name: name.to_owned(),
        value,
    }
}

/// What `link` says that it needs, else any one scheme.
pub fn requirements(context: &Context, link: &Link) -> Option<Vec<Requirement>> {
    let needed = |name: &str, scopes: &[&str]| NeededScheme {
        name: name.to_owned(),
        scopes: scopes.iter().map(|scope| (*scope).to_owned()).collect(),
        href: href(OVERVIEW_PAGE, &anchor(name)),
    };
    let schemes = &context.project.config.security;
    let Some(security) = &link.security else {
        return (!schemes.is_empty()).then(|| {
            schemes
                .iter()
                .map(|scheme| Requirement {
                    schemes: vec![needed(&scheme.name, &[])],
                })
                .collect()
        });
    };
    let known = security.ways.iter().filter(|way| {
        way.iter()
            .filter(|(name, _)| !is_configured(context, name, security))
            .count()
            == 0
    });
    let ways: Vec<_> = known
        .map(|way| Requirement {
            schemes: way
                .iter()
                .map(|(name, scopes)| needed(name, scopes))
                .collect(),
        })
        .collect();
    (ways.is_empty() == security.ways.is_empty()).then_some(ways)
}

/// Reports a name that is not.
fn is_configured(context: &Context, name: &str, security: &Security) -> bool {
    let schemes = &context.project.config.security;
    let is_known = schemes.iter().any(|scheme| scheme.name == name);
    if !is_known {
        // Without `[security]` the keyword may well be the author's own.
        let severity = if schemes.is_empty() {
            Severity::Note
        } else {
            Severity::Warning
        };
        let problem = Diagnostic::new(
            severity,
            Code::UnknownScheme,
            format!("no security scheme is called `{name}`, so the page cannot ask for it"),
        );
        let problem = problem.at(security.location.clone()).help(format!(
            "describe it under `[security.{name}]` in the configuration"
        ));
        context.warn(problem.suggest(did_you_mean(
            name,
            schemes.iter().map(|scheme| scheme.name.as_str()),
        )));
    }
    is_known
}
