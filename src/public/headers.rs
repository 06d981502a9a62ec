//! Removes the private headers from requests and responses. Their names match in any letter case.
//!
//! A header that is marked anywhere in a resource is private in all of it, except where a schema
//! declares it again:
//!
//! ```text
//! "headerSchema": { "properties": { "x-debug": { "private": true } } },
//! "http_header":  { "X-Debug": "1", "X-Trace": "1" },       loses X-Debug
//! "targetHints":  { "Vary": ["Accept", "X-DEBUG"] }         becomes `Vary: Accept`
//! ```

use serde_json::Value;

use super::privacy::NameScope;
use super::redactor::Redactor;
use super::secrets::Secrets;
use super::url;
use crate::diagnostic::Location;
use crate::load::{Node, Store};
use crate::schema::{HeaderSpec, HeaderSpecs, Link, SchemaId};
use crate::util::text::{capitalize, deduplicated};

/// What is private around some headers: in their resource, or in the configuration.
pub struct HeaderScope<'a> {
    pub names: NameScope,
    /// The headers that are marked there.
    pub marked: Vec<&'a str>,
}

impl<'p, 'a> Redactor<'p, 'a> {
    /// Returns the names of the headers that any of `all` marks as private.
    pub fn marked_headers<'h>(
        &self,
        all: impl IntoIterator<Item = &'h HeaderSpecs<'a>>,
    ) -> Vec<&'a str>
    where
        'a: 'h,
    {
        let mut names = Vec::new();
        for headers in all {
            // A schema that is private as a whole may well repeat public headers.
            names.extend(self.secrets_of_public_schemas(headers).private_names());
            for &(name, header) in &headers.named {
                if let HeaderSpec::Schema(id) = header
                    && self.is_marked_header(name, id)
                {
                    names.push(name);
                }
            }
        }
        deduplicated(names)
    }

    /// Redacts `headers`. Any notes point to `location`.
    pub fn redact_headers(
        &mut self,
        headers: &mut HeaderSpecs<'a>,
        scope: &HeaderScope<'a>,
        location: Option<Location>,
    ) {
        let secrets = self.header_secrets(headers, scope);
        let nodes = self.nodes;
        let privacy = self.privacy;

        self.with_notes("the list of headers here", location, || {
            headers
                .named
                .retain_mut(|(name, header)| redact_named_header(name, header, &secrets, nodes));
        });

        let no_secrets = Secrets::without_schemas(privacy, NameScope::Nothing);
        for (_, header) in &mut headers.named {
            if let HeaderSpec::Schema(id) = header {
                *id = self.version_for(*id, &no_secrets);
            }
        }
        headers.schemas.retain(|id| !privacy.is_private(*id));
        for id in &mut headers.schemas {
            *id = self.version_for(*id, &secrets);
        }
    }

    /// Returns the names of the `configured` headers that are private for a request with `own`.
    pub fn withheld_headers(
        &self,
        configured: &HeaderSpecs<'a>,
        own: &HeaderSpecs<'a>,
        scope: &HeaderScope<'a>,
    ) -> Vec<&'a str> {
        let mut names = self.secrets_of_public_schemas(configured).public_names();
        names.extend(configured.named.iter().map(|(name, _)| *name));

        let private = self.private_headers(own, scope);
        let secrets = self
            .secrets_of_public_schemas(own)
            .with_private_headers(private);
        names.retain(|name| is_private_undeclared_header(name, &secrets));
        names
    }

    /// Redacts the response headers in the `targetHints` and the `response_example` of `link`.
    pub fn redact_header_texts(&mut self, link: &mut Link<'a>, scope: &HeaderScope<'a>) {
        let of_successes = link
            .responses
            .iter()
            .filter(|response| response.status.starts_with('2'))
            .flat_map(|response| response.headers.schemas.iter().copied());
        let secrets = self
            .secrets_of(of_successes, scope.names)
            .with_private_headers(scope.marked.iter().copied());

        let public_head =
            self.with_notes("the list of headers here", link.place.location(), || {
                link.header_hints = std::mem::take(&mut link.header_hints)
                    .into_iter()
                    .filter_map(|(name, value)| {
                        Some((name, redact_header(name, &value, &secrets)?))
                    })
                    .collect();
                link.response_head.map(|head| redact_head(head, &secrets))
            });
        if let Some(head) = public_head {
            let node = Node::from_value(Value::String(head), link.place.node.span);
            link.response_head = self.nodes.keep(node).as_str();
        }
    }

    /// Returns the headers that are private in `headers`: those marked there, and those marked in
    /// `scope` that no schema there declares again.
    pub fn private_headers(
        &self,
        headers: &HeaderSpecs<'a>,
        scope: &HeaderScope<'a>,
    ) -> Vec<&'a str> {
        let mut declared = self.secrets_of_public_schemas(headers).public_names();
        for &(name, header) in &headers.named {
            if matches!(header, HeaderSpec::Schema(_)) {
                declared.push(name);
            }
        }

        let mut private = self.marked_headers([headers]);
        for &name in &scope.marked {
            if !has_header(&declared, name) {
                private.push(name);
            }
        }
        private
    }

    fn header_secrets(
        &self,
        headers: &HeaderSpecs<'a>,
        scope: &HeaderScope<'a>,
    ) -> Secrets<'p, 'a> {
        self.secrets_of(headers.schemas.iter().copied(), scope.names)
            .with_private_headers(self.private_headers(headers, scope))
    }

    fn secrets_of_public_schemas(&self, headers: &HeaderSpecs<'a>) -> Secrets<'p, 'a> {
        let schemas = headers.schemas.iter().copied();
        let public = schemas.filter(|id| !self.privacy.is_private(*id));
        self.secrets_of(public, NameScope::Nothing)
    }

    /// Whether the header `name` is private by its `schema`, or by a name such as `__debug`.
    fn is_marked_header(&self, name: &str, schema: SchemaId) -> bool {
        self.privacy.is_private(schema) || self.privacy.is_private_by_spelling(name, schema)
    }
}

fn has_header(names: &[&str], wanted: &str) -> bool {
    names.iter().any(|name| name.eq_ignore_ascii_case(wanted))
}

/// Whether a header is private of which the author only gives a value.
fn is_private_undeclared_header(name: &str, secrets: &Secrets) -> bool {
    if secrets.names_a_private_field(name) {
        return true;
    }
    if has_header(&secrets.public_names(), name) {
        return false;
    }

    // A pattern, or a field of the resource, may have one of the two usual spellings.
    let lower_case = name.to_ascii_lowercase();
    let title_case: Vec<_> = lower_case.split('-').map(capitalize).collect();
    secrets.names_a_private_field(&lower_case)
        || secrets.names_a_private_field(&title_case.join("-"))
        || has_header(&secrets.private_names(), name)
}

/// Redacts the `header` called `name` in place, and returns whether to keep it.
fn redact_named_header<'a>(
    name: &str,
    header: &mut HeaderSpec<'a>,
    secrets: &Secrets,
    nodes: &'a Store<Node>,
) -> bool {
    let HeaderSpec::Value(node) = *header else {
        return !secrets.is_private_header(name);
    };
    let Some(text) = node.as_str() else {
        return !is_private_undeclared_header(name, secrets);
    };
    let Some(public) = redact_header(name, text, secrets) else {
        return false;
    };

    if public != text {
        let node = Node::from_value(Value::String(public), node.span);
        *header = HeaderSpec::Value(nodes.keep(node));
    }
    true
}

/// Returns what may be shown of the `value` of the header `name`, or `None` if nothing may.
fn redact_header(name: &str, value: &str, secrets: &Secrets) -> Option<String> {
    if is_private_undeclared_header(name, secrets) {
        return None;
    }

    // A header such as `Vary` lists other headers.
    let mut items: Vec<_> = value.split(',').collect();
    items.retain(|item| !secrets.is_private_header(item.trim()));
    if items.is_empty() {
        return None;
    }
    url::redact_urls(items.join(",").trim_start().to_owned(), secrets)
}

/// Redacts the status line and headers of a response as they go over the wire.
fn redact_head(head: &str, secrets: &Secrets) -> String {
    let mut lines = Vec::new();
    for line in head.lines() {
        let Some((name, value)) = line.split_once(": ") else {
            lines.push(line.to_owned());
            continue;
        };
        if let Some(value) = redact_header(name, value, secrets) {
            lines.push(format!("{name}: {value}"));
        }
    }
    lines.join("\n")
}
