//! OpenAPI 3.1.

mod annotations;
mod body;
mod choices;
mod components;
mod examples;
mod keywords;
mod merge;
mod operation;
mod parameters;
mod paths;
mod responses;
mod schema;
mod security;
mod servers;
mod style;
mod views;

use components::Components;
use indexmap::{IndexMap, IndexSet};
use security::Security;
use serde_json::{Map, Value, json};
use views::Views;

use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::markdown::{Relinker, relinked};
use crate::model::{Endpoint, Site};
use crate::public::PublicSchemas;
use crate::schema::Schemas;

/// The document in the making.
struct Exporter<'a> {
    site: &'a Site,
    schemas: &'a Schemas<'a>,
    relink: Relinker<'a>,
    components: Components,
    views: Views<'a>,
    security: Security<'a>,
    /// The document's own `servers`.
    servers: Value,
    diagnostics: Vec<Diagnostic>,
}

/// An object without its null members.
fn present(mut object: Value) -> Value {
    object
        .as_object_mut()
        .into_iter()
        .for_each(|members| members.retain(|_, value| !value.is_null()));
    object
}

/// Null in place of an empty list or object, for `present` to remove.
fn unless_empty(value: impl Into<Value>) -> Value {
    Some(value.into())
        .filter(|value| *value != json!([]) && *value != json!({}))
        .into()
}

/// `relink` says what becomes of the links in descriptions.
pub fn document<'a>(
    site: &'a Site,
    schemas: &'a PublicSchemas<'a>,
    relink: Relinker<'a>,
    diagnostics: &mut Vec<Diagnostic>,
) -> String {
    let mut exporter = Exporter {
        site,
        schemas,
        relink,
        components: Components::new(site, schemas),
        views: Views::new(schemas),
        security: Security::new(site, relink),
        servers: Value::Null,
        diagnostics: Vec::new(),
    };
    let document = exporter.document();
    diagnostics.append(&mut exporter.diagnostics);
    crate::hooks::pretty(&document) + "\n"
}

impl Exporter<'_> {
    fn document(&mut self) -> Value {
        self.servers = self.api_servers();
        let (paths, webhooks) = self.paths_and_webhooks();
        let responses = self.common_responses();
        let schemas = self.component_schemas();
        self.report_the_limit();
        let tags = self.tags();
        present(json!({
            "openapi": "3.1.0",
            "info": self.info(),
            "servers": self.servers,
            "security": unless_empty(self.security.any_scheme()),
            "tags": tags.values().collect::<Vec<_>>(),
            "x-tagGroups": unless_empty(self.tag_groups(&tags)),
            "paths": paths,
            "webhooks": unless_empty(webhooks),
            "components": present(json!({
                "schemas": schemas,
                "responses": unless_empty(responses),
                "securitySchemes": unless_empty(self.security.schemes.clone()),
            })),
        }))
    }

    fn info(&self) -> Value {
        let site = self.site;
        let authentication = site
            .auth
            .as_ref()
            .map(|auth| format!("## Authentication\n\n{auth}"));
        present(json!({
            "title": site.title,
            "description": self.paragraphs(site.description.iter().chain(&authentication)),
            "version": site.version.as_deref().unwrap_or("unversioned"),
        }))
    }

    /// A tag for each title of a section that has endpoints.
    fn tags(&self) -> IndexMap<String, Value> {
        let mut tags = IndexMap::new();
        for section in self
            .site
            .sections
            .iter()
            .filter(|section| !section.endpoints.is_empty())
        {
            let description = self.paragraphs(
                section
                    .description
                    .iter()
                    .chain(&section.lifecycle.deprecation),
            );
            let tag = present(json!({"name": section.title, "description": description}));
            tags.entry(section.title.clone()).or_insert(tag);
        }
        tags
    }

    /// Tools hide a tag that is in no group, so the last group has the rest.
    fn tag_groups(&self, tags: &IndexMap<String, Value>) -> Vec<Value> {
        let mut rest: IndexSet<_> = tags.keys().collect();
        let mut groups = Vec::new();
        for group in &self.site.groups {
            let titles = group
                .sections
                .iter()
                .map(|position| &self.site.sections[*position].title);
            let titles: IndexSet<_> = titles.filter(|title| tags.contains_key(*title)).collect();
            rest.retain(|title| !titles.contains(title));
            groups.extend(
                (!titles.is_empty())
                    .then(|| json!({"name": group.name, "tags": Vec::from_iter(titles)})),
            );
        }
        if !groups.is_empty() && !rest.is_empty() {
            groups.push(json!({"name": self.site.title, "tags": Vec::from_iter(rest)}));
        }
        groups
    }

    fn common_responses(&mut self) -> Map<String, Value> {
        let common = self.site.responses.iter();
        common
            .map(|response| {
                (
                    responses::common_name(response),
                    self.response(response, None),
                )
            })
            .collect()
    }

    /// An author's Markdown, with links that work outside the site.
    fn prose(&self, markdown: &str) -> String {
        relinked(markdown, self.relink)
    }

    fn paragraphs<'t>(&self, texts: impl IntoIterator<Item = &'t String>) -> Option<String> {
        texts
            .into_iter()
            .map(|text| self.prose(text))
            .reduce(|all, more| format!("{all}\n\n{more}"))
    }

    /// Says that the export lacks `what`.
    fn lose(&mut self, endpoint: &Endpoint, what: String) {
        let warning =
            Diagnostic::warning(Code::ExportLoss, format!("OpenAPI cannot describe {what}"));
        self.diagnostics.push(
            warning
                .at(endpoint.operation.location.clone())
                .help("the site and the Markdown export have all of it"),
        );
    }

    fn report_the_limit(&mut self) {
        let Some(id) = self.views.past_the_limit else {
            return;
        };
        let message = format!(
            "requests select fields in more than {} ways, so the rest keep their read-only fields",
            limits::EXPORTED_VIEWS
        );
        self.diagnostics.push(
            Diagnostic::warning(Code::ExportLoss, message).at(self.schemas[id].place.location()),
        );
    }
}
