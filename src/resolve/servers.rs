//! Finds the URLs that the API is served from.

use super::server_url::{DEFAULT_API_URL, describe_server};
use crate::config::{ApiServer, Config};
use crate::schema::href::HrefPiece;
use crate::schema::{Link, Resource, Schemas, ServerSpec};
use crate::util::uri::{is_http, split_origin};

/// Returns the configured `api_url` and then the configured `servers`. Without `servers`, returns
/// those that the schemas give, with `api_url` as the main one.
pub fn all_servers(schemas: &Schemas, config: &Config) -> Vec<ApiServer> {
    let stated_url = stated_url(schemas, config);
    let listed = &schemas.api_spec.servers;
    if config.servers.is_empty() && !listed.is_empty() {
        return listed_api_servers(listed, stated_url);
    }

    let main_url = stated_url.or_else(|| common_base(schemas));
    with_main_url(config.servers.clone(), main_url.unwrap_or(DEFAULT_API_URL))
}

/// Returns the servers that `link` has in place of the API's, the main one first.
pub fn own_servers(link: &Link, schemas: &Schemas, config: &Config) -> Vec<ApiServer> {
    let api_servers = &schemas.api_spec.servers;
    let own_specs = link.servers.iter().map(address);
    if link.servers.is_empty() || own_specs.eq(api_servers.iter().map(address)) {
        return Vec::new();
    }

    // A link that is served from `/` is wherever the API is said to be.
    let stated_url = stated_url(schemas, config);
    if stated_url.is_some() && link.servers.iter().all(|server| server.url == "/") {
        return Vec::new();
    }
    describe_servers(&link.servers, stated_url)
}

/// Returns all that decides where `server` is: its URL, and the values of its variables.
fn address<'s>(server: &'s ServerSpec) -> (&'s str, Vec<Option<&'s str>>) {
    let mut values = Vec::new();
    for variable in &server.variables {
        values.push(variable.default);
        values.extend(variable.choices.iter().copied().map(Some));
    }
    (server.url.trim_end_matches('/'), values)
}

/// Returns the URL of the API that overrides the servers which the author's files list.
fn stated_url<'a>(schemas: &'a Schemas, config: &'a Config) -> Option<&'a str> {
    let first_server = config.servers.first().map(|server| server.url.as_str());
    let configured = config.api_url.as_deref().or(first_server);
    Some(configured.or(schemas.base_url)?.trim_end_matches('/'))
}

/// Describes `specs`. Examples call the first, so those with a known host come before the others.
fn describe_servers(specs: &[ServerSpec], stated_url: Option<&str>) -> Vec<ApiServer> {
    let mut servers: Vec<_> = specs
        .iter()
        .map(|spec| describe_server(spec, stated_url))
        .collect();
    servers.sort_by_key(|server| server.is_relative);
    servers
}

/// Describes the `listed` servers of the API.
///
/// A `stated_url` that is one of them makes that the main one. One that is only a host completes a
/// main server such as `/v1`. Any other replaces the main server.
fn listed_api_servers(listed: &[ServerSpec], stated_url: Option<&str>) -> Vec<ApiServer> {
    let mut servers = describe_servers(listed, stated_url);
    let Some(url) = stated_url else {
        return servers;
    };

    if !servers.iter().any(|server| answers_at(server, url)) {
        let (_, stated_path) = split_origin(url);
        if stated_path.is_empty() && describe_server(&listed[0], None).is_relative {
            return servers;
        }
        let replaced = servers[0].url.clone();
        servers.retain(|server| without_scheme(&server.url) != without_scheme(&replaced));
    }
    with_main_url(servers, url)
}

fn answers_at(server: &ApiServer, url: &str) -> bool {
    server.urls().any(|known| known == url)
}

fn without_scheme(url: &str) -> &str {
    match url.split_once("://") {
        Some((_, rest)) => rest,
        None => url,
    }
}

/// Puts the server at `main_url` first among `servers`, and adds it if it is missing.
fn with_main_url(mut servers: Vec<ApiServer>, main_url: &str) -> Vec<ApiServer> {
    let url = main_url.trim_end_matches('/');
    let mut main = match servers.iter().position(|server| answers_at(server, url)) {
        Some(position) => servers.remove(position),
        None => ApiServer::default(),
    };

    let default_url = std::mem::replace(&mut main.url, url.to_owned());
    if !main.other_urls.is_empty() {
        main.other_urls.push(default_url);
    }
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
