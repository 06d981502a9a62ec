//! Removes the security schemes and scopes that only private links use.
//!
//! A link without `security` accepts any one of the *public* schemes, so it does not make public a
//! scheme that a private link names:
//!
//! ```text
//! schemes:       key, staff
//! public link:   no `security`
//! private link:  "security": ["staff"]
//! ```
//!
//! Here only `key` is published. If no scheme were left for the public link, all would stay.
//! A scheme that the author's files define is used only by the links that name it.

use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::Value;

use super::links::is_private_link;
use super::privacy::Privacy;
use crate::config::{SchemeKind, SchemeOrigin, SecurityScheme};
use crate::diagnostic::{Code, Diagnostic, Location, Severity};
use crate::schema::{Link, Resource, SecuritySpec};

/// The schemes and scopes that some links use.
#[derive(Default)]
struct SchemeUses<'a> {
    /// The name of each scheme, with the first place that names it.
    schemes: FxHashMap<&'a str, Location>,
    /// Pairs of the name of a scheme and one of its scopes.
    scopes: FxHashSet<(&'a str, &'a str)>,
    /// Whether one of the links has no `security`, and so accepts any scheme.
    accepts_any: bool,
}

impl<'a> SchemeUses<'a> {
    /// Adds the `security` of one link.
    fn add(&mut self, security: Option<&SecuritySpec<'a>>) {
        let Some(security) = security else {
            self.accepts_any = true;
            return;
        };
        for (name, scopes) in security.alternatives.iter().flatten() {
            self.schemes
                .entry(name)
                .or_insert_with(|| security.location.clone());
            for scope in scopes {
                self.scopes.insert((name, scope));
            }
        }
    }
}

/// What the public links use, and what the private ones do.
#[derive(Default)]
pub struct LinkSecurity<'a> {
    public: SchemeUses<'a>,
    private: SchemeUses<'a>,
}

impl<'a> LinkSecurity<'a> {
    /// Sorts the links of `resources`. `unread` has the `security` of the links that are marked.
    pub fn sort(
        resources: &[Resource<'a>],
        unread: &[Option<SecuritySpec<'a>>],
        privacy: &Privacy,
    ) -> Self {
        let mut sorted = Self::default();
        for security in unread {
            sorted.private.add(security.as_ref());
        }

        for resource in resources {
            let is_private_resource = privacy.is_private_resource(resource);
            for link in resource.links.iter().filter(|link| uses_schemes(link)) {
                if is_private_resource || is_private_link(link, privacy) {
                    sorted.private.add(link.security.as_ref());
                } else {
                    sorted.public.add(link.security.as_ref());
                }
            }
        }
        sorted
    }

    /// Returns the `configured` schemes without what only private links use.
    pub fn public_schemes(
        &self,
        configured: &[SecurityScheme],
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Vec<SecurityScheme> {
        let are_all_needed = self.public.accepts_any
            && configured
                .iter()
                .filter(|scheme| scheme.origin == SchemeOrigin::Configuration)
                .all(|scheme| self.is_private_scheme(&scheme.name));

        let mut schemes = Vec::new();
        for scheme in configured {
            if scheme.origin != SchemeOrigin::Configuration {
                if !self.is_named_only_in_private(&scheme.name) {
                    schemes.push(self.without_private_scopes(scheme));
                }
                continue;
            }

            let is_private = self.is_private_scheme(&scheme.name);
            if is_private && self.public.accepts_any {
                let location = self.private.schemes.get(scheme.name.as_str()).cloned();
                diagnostics.push(unclear_scheme_note(&scheme.name, are_all_needed).at(location));
            }
            if !is_private || are_all_needed {
                schemes.push(self.without_private_scopes(scheme));
            }
        }
        schemes
    }

    fn is_named_only_in_private(&self, name: &str) -> bool {
        self.private.schemes.contains_key(name) && !self.public.schemes.contains_key(name)
    }

    fn is_private_scheme(&self, name: &str) -> bool {
        if self.public.schemes.contains_key(name) {
            return false;
        }
        self.private.schemes.contains_key(name)
            || (self.private.accepts_any && !self.public.accepts_any)
    }

    fn is_private_scope(&self, scheme: &str, scope: &str) -> bool {
        self.private.scopes.contains(&(scheme, scope))
            && !self.public.scopes.contains(&(scheme, scope))
    }

    fn without_private_scopes(&self, scheme: &SecurityScheme) -> SecurityScheme {
        let mut public = scheme.clone();
        if let SchemeKind::Oauth2 { flows } = &mut public.kind
            && let Some(flows) = flows.as_object_mut()
        {
            for flow in flows.values_mut() {
                if let Some(Value::Object(scopes)) = flow.get_mut("scopes") {
                    scopes.retain(|scope, _| !self.is_private_scope(&scheme.name, scope));
                }
            }
        }
        public
    }
}

/// An explicit link uses only the schemes that it names. Any other link uses some unless it is a
/// webhook, which the API sends without asking for credentials.
fn uses_schemes(link: &Link) -> bool {
    if link.is_explicit {
        link.security.is_some()
    } else {
        !link.is_webhook
    }
}

/// Removes the alternatives that need one of the `marked` schemes from the links of `resources`.
/// A link that has no others keeps them, because an empty list would say that it needs nothing.
/// The schemes are unknown to the later stages, which then warn and show none.
pub fn remove_marked_alternatives(resources: &mut [Resource], marked: &[&str]) {
    for link in resources
        .iter_mut()
        .flat_map(|resource| &mut resource.links)
    {
        let Some(security) = &mut link.security else {
            continue;
        };
        let mut public = security.alternatives.clone();
        public.retain(|needed| needed.iter().all(|(name, _)| !marked.contains(name)));
        if !public.is_empty() {
            security.alternatives = public;
        }
    }
}

/// Returns the note on a scheme that only private links name, but that public links might accept.
fn unclear_scheme_note(name: &str, is_published: bool) -> Diagnostic {
    let outcome = if is_published {
        "but it is published, because public links without `security` have no other"
    } else {
        "so it is not published"
    };
    let help = if is_published {
        "to hide it, give each public link a `security`, which may be `[]`"
    } else {
        "if public links accept it too, name it in their `security`"
    };
    let message = format!("only private links name the scheme `{name}`, {outcome}");
    Diagnostic::new(Severity::Note, Code::PrivateScheme, message).help(help)
}
