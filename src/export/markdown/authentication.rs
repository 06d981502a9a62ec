//! Writes the API's security schemes, and the credentials that an endpoint needs.

use serde_json::Value;

use super::MarkdownWriter;
use super::inline::{link, prose};
use crate::config::SchemeKind;
use crate::model::{DocumentedScheme, Endpoint, NeededScheme, Site};
use crate::util::text::code_span;
use crate::util::value::unquoted;

impl MarkdownWriter<'_> {
    /// Writes the overview's part on authentication, if there is anything to say.
    pub fn authentication(&mut self, site: &Site) {
        if site.auth.is_none() && site.security_schemes.is_empty() {
            return;
        }

        self.block(format!("## {}", self.label("authentication")));
        self.prose(site.auth.as_deref());
        for scheme in &site.security_schemes {
            self.security_scheme(scheme);
        }
    }

    fn security_scheme(&mut self, documented: &DocumentedScheme) {
        let scheme = &documented.scheme;
        let kind = self.label(scheme.kind.name());

        self.heading(3, &documented.id, &scheme.name);
        if scheme.kind == SchemeKind::MutualTls {
            self.block(format!("{kind}: {}", self.label("mutual_tls_text")));
        } else {
            self.block(format!("{kind}: {}", code_span(&documented.example)));
        }
        self.prose(scheme.description.as_deref());

        if let Some(format) = &scheme.bearer_format {
            self.block(format!(
                "{}: {}",
                self.label("bearer_format"),
                code_span(format)
            ));
        }
        if let SchemeKind::OpenIdConnect { url } = &scheme.kind {
            self.block(format!(
                "{}: {}",
                self.label("openIdConnectUrl"),
                code_span(url)
            ));
        }
        if documented.has_relative_urls {
            self.block(self.label("relative_urls"));
        }

        if let SchemeKind::Oauth2 { flows } = &scheme.kind {
            for (name, flow) in members(flows) {
                self.oauth_flow(name, flow);
            }
        }
    }

    /// Lists the URLs and the scopes of one OAuth 2 flow.
    fn oauth_flow(&mut self, name: &str, flow: &Value) {
        let mut items = Vec::new();
        for (key, value) in members(flow) {
            if let Some(url) = value.as_str() {
                items.push(format!("{}: {}", self.label(key), code_span(url)));
            }
        }
        for (scope, description) in members(&flow["scopes"]) {
            let label = self.label("scope");
            let description = prose(&unquoted(description));
            items.push(format!("{label} {}: {description}", code_span(scope)));
        }

        self.caption(Some(self.labels.get(name)), None);
        self.list(&items);
    }

    /// Returns a line such as "Authentication: oauth (`rides:write`) or key", or `None` if nothing
    /// is said about the endpoint's credentials.
    pub fn credentials_line(&self, endpoint: &Endpoint) -> Option<String> {
        let requirements = endpoint.needed_credentials.as_ref()?;
        let label = self.label("authentication");
        if endpoint.is_public {
            return Some(format!("{label}: {}", self.label("none_needed")));
        }

        let and = format!(" {} ", self.label("and"));
        let or = format!(" {} ", self.label("or"));

        let mut alternatives = Vec::new();
        for requirement in requirements {
            let schemes: Vec<_> = requirement.schemes.iter().map(link_with_scopes).collect();
            if schemes.is_empty() {
                alternatives.push(self.label("no_credentials"));
            } else {
                alternatives.push(schemes.join(&and));
            }
        }
        Some(format!("{label}: {}", alternatives.join(&or)))
    }
}

/// Returns the members of an object. Any other value has none.
fn members(object: &Value) -> impl Iterator<Item = (&String, &Value)> {
    object.as_object().into_iter().flatten()
}

/// Returns a link to the scheme, followed by the scopes that are needed.
fn link_with_scopes(scheme: &NeededScheme) -> String {
    let name = link(&scheme.name, &scheme.href);
    if scheme.scopes.is_empty() {
        return name;
    }
    let scopes: Vec<_> = scheme.scopes.iter().map(|scope| code_span(scope)).collect();
    format!("{name} ({})", scopes.join(", "))
}
