//! Checks whether an endpoint can still be called at each URL at which it could be.

use rustc_hash::FxHashSet;

use super::change::{EndpointPart, Level};
use super::endpoint_pair::EndpointPair;
use crate::diagnostic::Code;
use crate::model::{Operation, Site};
use crate::resolve::DEFAULT_API_URL;
use crate::util::text::code_span;
use crate::util::uri::split_origin;

impl EndpointPair<'_, '_> {
    /// Reports a server that is gone as unsure. It may well go on answering, which the schemas cannot say.
    pub fn compare_servers(&mut self, old_site: &Site, new_site: &Site) {
        let mut old = EndpointServers::new(old_site, &self.old.operation);
        let mut new = EndpointServers::new(new_site, &self.new.operation);
        if old.is_unknown || new.is_unknown {
            return;
        }
        if !old.has_host || !new.has_host {
            old.remove_hosts();
            new.remove_hosts();
        }

        // A prefix such as `/v1` may only have moved between the server and the path.
        let new_urls: FxHashSet<_> = new.urls.iter().map(|url| new.whole_url(url)).collect();
        let is_kept =
            |url: &String| new.urls.contains(url) || new_urls.contains(&old.whole_url(url));
        let Some(position) = old.urls.iter().position(|url| !is_kept(url)) else {
            return;
        };

        let lost = shown(&old.urls[position]);
        let statement = match new.urls.first() {
            Some(main) if position == 0 => {
                format!("is now at {}, where it was at {lost}", shown(main))
            }
            _ => format!("is no longer at {lost}"),
        };
        self.report(
            Level::Unsure,
            Code::ServerChanged,
            EndpointPart::Whole,
            statement,
        );
    }
}

/// Where one endpoint can be called.
struct EndpointServers {
    /// The URL of each server, the main one first.
    urls: Vec<String>,
    path: String,
    /// Whether the hosts in `urls` are real ones.
    has_host: bool,
    /// Whether nothing at all is said about the server.
    is_unknown: bool,
}

impl EndpointServers {
    fn new(site: &Site, operation: &Operation) -> Self {
        let listed = site.servers_of(operation);
        let has_host = listed.first().is_none_or(|main| !main.is_relative);
        let main_url = operation.server_shape();
        let is_unknown = has_host && main_url == DEFAULT_API_URL;

        let mut urls = vec![main_url];
        for server in listed {
            if !server.is_relative || !has_host {
                urls.extend(server.urls().map(str::to_owned));
            }
        }
        Self {
            urls,
            path: operation.path_shape(),
            has_host,
            is_unknown,
        }
    }

    fn remove_hosts(&mut self) {
        for url in &mut self.urls {
            let (_, path) = split_origin(url);
            *url = path.to_owned();
        }
    }

    fn whole_url(&self, server_url: &str) -> String {
        format!("{server_url}{}", self.path)
    }
}

fn shown(url: &str) -> String {
    code_span(if url.is_empty() { "/" } else { url })
}
