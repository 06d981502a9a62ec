//! Warns of a password in a URL of the API, which the pages and samples would publish.
//!
//! The warning names the host and has no position, because an excerpt would print the password.

use std::collections::BTreeSet;

use super::project::ProjectContext;
use super::servers::{own_servers, resource_server};
use crate::diagnostic::{Code, Diagnostic};
use crate::schema::Link;
use crate::schema::href::HrefPiece;
use crate::util::uri::split_origin;

/// A password that starts with one of these is for the reader to fill in.
const PLACEHOLDER_STARTS: [&str; 5] = ["{", "<", "$", "*", "YOUR_"];

/// Returns a warning for each place that gives the site a URL with a password.
pub fn warnings(project: &ProjectContext) -> Vec<Diagnostic> {
    let mut found = BTreeSet::new();
    for server in &project.servers {
        if let Some(host) = host_with_a_password(&server.url) {
            found.insert((source_of_server(project, &server.url), host.to_owned()));
        }
    }

    for entry in &project.catalog.entries {
        let server = resource_server(project.schemas, entry.resource, project.api_url());
        if server != project.api_url()
            && let Some(host) = host_with_a_password(server)
        {
            found.insert((source_of_server(project, server), host.to_owned()));
        }
        for link in &entry.resource.links {
            for host in literal_starts(link).filter_map(host_with_a_password) {
                found.insert((link.source.file, host.to_owned()));
            }
            for own in own_servers(link, project.schemas, project.config) {
                if let Some(host) = host_with_a_password(&own.url) {
                    found.insert((link.source.file, host.to_owned()));
                }
            }
        }
    }

    let mut warnings = Vec::new();
    for (source, host) in found {
        let message =
            format!("the URL of {host} in {source} has a password, which the site publishes");
        let help = "take it out of the URL, and describe the credentials under `[security]`";
        warnings.push(Diagnostic::warning(Code::UrlPassword, message).help(help));
    }
    warnings
}

/// Says where the author wrote the `url` of a server.
fn source_of_server<'a>(project: &ProjectContext<'a>, url: &str) -> &'a str {
    let config = project.config;
    if config.api_url.as_deref() == Some(url) {
        "`api_url` or `--api-url`"
    } else if config.servers.iter().any(|server| server.url == url) {
        "`servers`"
    } else if let Some(listed) = project.schemas.api_spec.servers.first() {
        listed.place.file()
    } else {
        "a root schema's `self` link or `base`"
    }
}

/// Returns the text before the first variable of each `base` of `link`, and of its `href`.
fn literal_starts<'l>(link: &'l Link) -> impl Iterator<Item = &'l str> {
    let templates = link.bases.iter().chain([&link.href]);
    templates.filter_map(|template| match template.pieces.first() {
        Some(HrefPiece::Text(text)) => Some(text.as_str()),
        _ => None,
    })
}

/// Returns the host of a URL of the form `https://user:password@host`.
fn host_with_a_password(url: &str) -> Option<&str> {
    let (origin, _) = split_origin(url);
    let (_, authority) = origin.split_once("://")?;
    let (user_info, host) = authority.rsplit_once('@')?;
    let (_, password) = user_info.split_once(':')?;

    let is_placeholder = PLACEHOLDER_STARTS
        .iter()
        .any(|start| password.starts_with(start));
    if password.is_empty() || is_placeholder {
        return None;
    }
    Some(host)
}
