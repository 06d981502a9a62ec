//! Finds the URLs that the API is served from.

use crate::config::{ApiServer, Config};
use crate::schema::href::HrefPiece;
use crate::schema::{Link, Resource, Schemas};
use crate::util::uri::is_http;

/// The URL in examples where neither the configuration nor the schemas give one.
pub const DEFAULT_API_URL: &str = "https://api.example.com";

/// Returns the configured `api_url` and then the configured `servers`. Without either, returns the
/// URL that the schemas give.
pub fn all_servers(schemas: &Schemas, config: &Config) -> Vec<ApiServer> {
    let mut servers = config.servers.clone();
    let main_url = match config.api_url.as_deref() {
        Some(url) => url,
        None if servers.is_empty() => schemas
            .base_url
            .or(schemas
                .api_spec
                .servers
                .first()
                .map(|server| server.url.as_str())
                .filter(|url| is_http(url)))
            .or_else(|| common_base(schemas))
            .unwrap_or(DEFAULT_API_URL),
        None => return servers,
    };

    let url = main_url.trim_end_matches('/').to_owned();
    let main = match servers.iter().position(|server| server.url == url) {
        Some(position) => servers.remove(position),
        None => ApiServer {
            url,
            description: None,
        },
    };
    servers.insert(0, main);
    servers
}

/// Returns the absolute `base` of the links, if all that have one agree.
fn common_base<'a>(schemas: &'a Schemas) -> Option<&'a str> {
    let links = schemas
        .resources
        .iter()
        .flat_map(|resource| &resource.links);
    let mut bases = links.filter_map(absolute_base);
    let first = bases.next()?;
    if bases.all(|base| base == first) {
        Some(first)
    } else {
        None
    }
}

/// Returns the outermost `base` of `link`, if it is an HTTP URL without variables.
fn absolute_base<'l>(link: &'l Link) -> Option<&'l str> {
    match &link.bases.first()?.pieces[..] {
        [HrefPiece::Text(text)] if is_http(text) => Some(text),
        _ => None,
    }
}

/// Returns the URL that the links of `resource` are relative to.
///
/// A configured `api_url` replaces the URL of the main root schema. If it is the URL of another
/// root, it cannot be meant to, and the main root keeps its own.
pub fn resource_server<'a>(
    schemas: &Schemas<'a>,
    resource: &Resource<'a>,
    api_url: &'a str,
) -> &'a str {
    if let Some(url) = resource.server {
        return url;
    }
    let mut other_roots = schemas.resources.iter().filter_map(|other| other.server);
    match schemas.base_url {
        Some(base_url) if other_roots.any(|url| url.trim_end_matches('/') == api_url) => base_url,
        _ => api_url,
    }
}
