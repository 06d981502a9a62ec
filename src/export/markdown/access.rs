//! Servers and credentials.

use serde_json::Value;

use super::Document;
use super::inline::{link, prose};
use crate::config::SchemeKind;
use crate::model::{Endpoint, NeededScheme, Requirement, Scheme, Site};
use crate::util::text::code;
use crate::util::value::plain;

impl Document<'_> {
    pub fn servers(&mut self, site: &Site) {
        for server in &site.servers {
            self.block(format!("{}: {}", self.label("base_url"), code(&server.url)));
            self.prose(server.description.as_deref());
        }
    }

    pub fn authentication(&mut self, site: &Site) {
        if site.auth.is_some() || !site.security_schemes.is_empty() {
            self.block(format!("## {}", self.label("authentication")));
        }
        self.prose(site.auth.as_deref());
        site.security_schemes
            .iter()
            .for_each(|scheme| self.scheme(scheme));
    }

    fn scheme(
        &mut self,
        Scheme {
            id,
            scheme,
            example,
        }: &Scheme,
    ) {
        self.heading(3, id, &scheme.name);
        self.block(format!(
            "{}: {}",
            self.label(scheme.kind.name()),
            code(example)
        ));
        self.prose(scheme.description.as_deref());
        if let SchemeKind::Oauth2 { flows } = &scheme.kind {
            members(flows).for_each(|(name, flow)| self.flow(name, flow));
        }
    }

    fn flow(&mut self, name: &str, flow: &Value) {
        self.caption(Some(self.labels.get(name)), None);
        let urls = members(flow)
            .filter_map(|(key, url)| Some(format!("{}: {}", self.label(key), code(url.as_str()?))));
        let scopes = members(&flow["scopes"]).map(|(scope, meaning)| {
            format!(
                "{} {}: {}",
                self.label("scope"),
                code(scope),
                prose(&plain(meaning))
            )
        });
        let lines: Vec<_> = urls.chain(scopes).collect();
        self.list(lines.into_iter());
    }

    /// "Authentication: oauth (`rides:write`) or key".
    pub fn credentials(&self, endpoint: &Endpoint) -> Option<String> {
        let way = |way: &Requirement| self.joined("and", way.schemes.iter().map(with_scopes));
        let ways = self.joined("or", endpoint.needed_credentials.as_ref()?.iter().map(way));
        let needed = if endpoint.is_public {
            self.label("none_needed")
        } else {
            ways
        };
        Some(format!("{}: {needed}", self.label("authentication")))
    }

    fn joined(&self, word: &str, parts: impl Iterator<Item = String>) -> String {
        parts
            .collect::<Vec<_>>()
            .join(&format!(" {} ", self.label(word)))
    }
}

fn members(object: &Value) -> impl Iterator<Item = (&String, &Value)> {
    object.as_object().into_iter().flatten()
}

fn with_scopes(scheme: &NeededScheme) -> String {
    let name = link(&scheme.name, &scheme.href);
    let scopes: Vec<_> = scheme.scopes.iter().map(|scope| code(scope)).collect();
    if scopes.is_empty() {
        name
    } else {
        format!("{name} ({})", scopes.join(", "))
    }
}
