//! Checks whether the credentials that were enough for an endpoint still are.

use super::change::{EndpointPart, Level};
use super::credential_headers::credential_header;
use super::endpoint_pair::EndpointPair;
use crate::config::{ApiKeyLocation, SchemeKind};
use crate::diagnostic::Code;
use crate::model::{Endpoint, NeededScheme, Site};
use crate::util::text::code_span;

impl EndpointPair<'_, '_> {
    pub fn compare_security(&mut self, old_site: &Site, new_site: &Site) {
        let old = EndpointSecurity::new(old_site, self.old);
        let new = EndpointSecurity::new(new_site, self.new);
        let is_still_enough = old.is_enough_for(&new);
        if is_still_enough && new.is_enough_for(&old) {
            return;
        }

        let old_needs = old.describe();
        let new_needs = new.describe();
        let statement = if old_needs == new_needs {
            format!("needs {new_needs} in another form")
        } else {
            format!("now needs {new_needs}, where it needed {old_needs}")
        };
        let level = Level::breaking_if(!is_still_enough);
        self.report(level, Code::SecurityChanged, EndpointPart::Whole, statement);
    }
}

/// The ways to authenticate at one endpoint.
struct EndpointSecurity<'a> {
    /// The site that defines the schemes.
    site: &'a Site,
    endpoint: &'a Endpoint,
    /// Any one of these lists of schemes will do. An endpoint that needs no credentials has one empty list.
    alternatives: Vec<&'a [NeededScheme]>,
}

impl<'a> EndpointSecurity<'a> {
    fn new(site: &'a Site, endpoint: &'a Endpoint) -> Self {
        let requirements = endpoint.operation.security.as_deref().unwrap_or_default();
        let mut alternatives: Vec<_> = requirements
            .iter()
            .map(|requirement| requirement.schemes.as_slice())
            .collect();
        if alternatives.is_empty() {
            alternatives.push(&[]);
        }
        Self {
            site,
            endpoint,
            alternatives,
        }
    }

    /// Whether a client that uses any one of these alternatives satisfies some alternative of `other`.
    fn is_enough_for(&self, other: &Self) -> bool {
        self.alternatives.iter().all(|held| {
            let mut alternatives = other.alternatives.iter();
            alternatives.any(|needed| self.satisfies_all(held, other, needed))
        })
    }

    /// Whether the credentials `held` for this API include all that are `needed` for the `other`.
    fn satisfies_all(&self, held: &[NeededScheme], other: &Self, needed: &[NeededScheme]) -> bool {
        needed.iter().all(|needed| {
            held.iter().any(|held| self.satisfies(held, other, needed))
                || self.sends_as_a_header(other, needed)
        })
    }

    /// Whether this endpoint has no scheme, but a header that is what the `other` calls `needed`.
    fn sends_as_a_header(&self, other: &Self, needed: &NeededScheme) -> bool {
        let has_no_scheme = self.alternatives.iter().all(|schemes| schemes.is_empty());
        let kind = other.scheme_kind(&needed.name);
        has_no_scheme && kind.is_some_and(|kind| credential_header(self.endpoint, kind).is_some())
    }

    /// Whether the credential `held` for this API serves as the one that is `needed` for the `other`.
    fn satisfies(&self, held: &NeededScheme, other: &Self, needed: &NeededScheme) -> bool {
        // A scheme may have been renamed. Two schemes that both APIs know are different ones.
        let may_be_renamed =
            other.scheme_kind(&held.name).is_none() && self.scheme_kind(&needed.name).is_none();
        if held.name != needed.name && !may_be_renamed {
            return false;
        }

        let Some(held_kind) = self.scheme_kind(&held.name) else {
            return false;
        };
        let Some(needed_kind) = other.scheme_kind(&needed.name) else {
            return false;
        };
        let mut needed_scopes = needed.scopes.iter();
        are_sent_alike(held_kind, needed_kind)
            && needed_scopes.all(|scope| held.scopes.contains(scope))
    }

    /// Returns the kind of the scheme `name`, if this API has such a scheme.
    fn scheme_kind(&self, name: &str) -> Option<&'a SchemeKind> {
        self.site
            .security_schemes
            .iter()
            .find(|defined| defined.scheme.name == name)
            .map(|defined| &defined.scheme.kind)
    }

    /// Returns words such as "`key` or `oauth` (read, write)".
    fn describe(&self) -> String {
        let alternatives: Vec<_> = self
            .alternatives
            .iter()
            .map(|schemes| describe_alternative(schemes))
            .collect();
        alternatives.join(" or ")
    }
}

fn describe_alternative(schemes: &[NeededScheme]) -> String {
    if schemes.is_empty() {
        return "no credentials".to_owned();
    }

    let names: Vec<_> = schemes.iter().map(describe_scheme).collect();
    names.join(" and ")
}

fn describe_scheme(needed: &NeededScheme) -> String {
    if needed.scopes.is_empty() {
        code_span(&needed.name)
    } else {
        format!("{} ({})", code_span(&needed.name), needed.scopes.join(", "))
    }
}

/// Whether the credentials of two schemes look the same in a request.
fn are_sent_alike(a: &SchemeKind, b: &SchemeKind) -> bool {
    if let Some(a_header) = api_key_header(a)
        && let Some(b_header) = api_key_header(b)
    {
        return a_header.eq_ignore_ascii_case(b_header);
    }

    match (a, b) {
        (
            SchemeKind::Oauth2 { .. } | SchemeKind::OpenIdConnect { .. },
            SchemeKind::Oauth2 { .. } | SchemeKind::OpenIdConnect { .. },
        ) => true,
        (SchemeKind::Http { scheme: a }, SchemeKind::Http { scheme: b }) => {
            a.eq_ignore_ascii_case(b)
        }
        _ => a == b,
    }
}

fn api_key_header(kind: &SchemeKind) -> Option<&str> {
    match kind {
        SchemeKind::ApiKey {
            place: ApiKeyLocation::Header,
            key,
        } => Some(key),
        _ => None,
    }
}
