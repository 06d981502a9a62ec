//! Writes the API as one OpenAPI 3.1 document.
//!
//! The operations are written first. Each `$ref` that they need gives its target a name, and the
//! named schemas are written last, under `components/schemas`. Whatever OpenAPI cannot express is
//! reported as an `ExportLoss` warning.
//!
//! Most files add methods to [`Exporter`]. Read them in this order:
//!
//! - `mod.rs` writes the top level of the document.
//! - `json.rs` has helpers that build JSON objects without empty members.
//! - `tags.rs` writes the sections and their groups.
//! - `info.rs` writes what the API says of itself.
//! - `paths.rs` gives each endpoint its place under `paths` or `webhooks`.
//! - `operation.rs` writes one operation, with the help of `servers.rs`, `security.rs`,
//!   `parameters.rs`, `body.rs` and `responses.rs`.
//! - `follow_ups.rs` names the operations, and writes `links` and `callbacks`.
//! - `style.rs` writes `style` and `explode`, and `examples.rs` writes named examples.
//! - `merge.rs` joins two operations that have the same method and path.
//! - `schema.rs` writes a schema, with the help of `choices.rs` and `annotations.rs`.
//! - `components.rs` names the schemas under `components/schemas`.

mod annotations;
mod body;
mod choices;
mod components;
mod examples;
mod follow_ups;
mod info;
mod json;
mod merge;
mod operation;
mod parameters;
mod paths;
mod responses;
mod schema;
mod security;
mod servers;
mod style;
mod tags;

use components::Components;
use follow_ups::{ExportedOperations, name_operations};
use json::{null_if_empty, without_nulls};
use security::SecuritySchemes;
use serde_json::{Map, Value, json};
use tags::{LinkTags, tags_of_links};

use super::views::Views;
use crate::diagnostic::{Code, Diagnostic};
use crate::hooks::pretty_json;
use crate::limits;
use crate::markdown::{Relinker, relinked};
use crate::model::{Endpoint, Section, Site};
use crate::public::PublicSchemas;
use crate::schema::{SchemaGraph, Schemas};

/// The state of an OpenAPI document that is being written.
struct Exporter<'a> {
    site: &'a Site,
    schemas: &'a Schemas<'a>,
    relink: Relinker<'a>,
    components: Components,
    operations: ExportedOperations<'a>,
    views: Views<'a>,
    security: SecuritySchemes<'a>,
    link_tags: LinkTags<'a>,
    /// The document's top-level `servers`.
    root_servers: Value,
    diagnostics: Vec<Diagnostic>,
}

/// Returns the OpenAPI document as JSON text. `relink` says what becomes of the links in
/// descriptions.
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
        operations: name_operations(site),
        views: Views::new(schemas),
        security: SecuritySchemes::new(site, relink),
        link_tags: tags_of_links(schemas),
        root_servers: Value::Null,
        diagnostics: Vec::new(),
    };

    let document = exporter.document();
    diagnostics.append(&mut exporter.diagnostics);
    pretty_json(&document) + "\n"
}

impl<'a> Exporter<'a> {
    fn document(&mut self) -> Value {
        self.root_servers = self.api_servers();
        let operations = self.all_operations();
        let responses = self.common_responses();

        // The schemas come last, because everything above may add components.
        let schemas = self.component_schemas();
        self.report_view_limit();

        let tags = self.tags();
        let components = without_nulls(json!({
            "schemas": schemas,
            "responses": null_if_empty(responses),
            "securitySchemes": null_if_empty(self.security.definitions.clone()),
        }));
        without_nulls(json!({
            "openapi": "3.1.0",
            "info": self.info(),
            "externalDocs": self.further_reading(self.site.about.external_docs.as_ref()),
            "servers": self.root_servers,
            "security": null_if_empty(self.security.root_requirements()),
            "tags": tags.values().collect::<Vec<_>>(),
            "x-tagGroups": null_if_empty(self.tag_groups(&tags)),
            "paths": operations.paths,
            "webhooks": null_if_empty(operations.webhooks),
            "components": components,
        }))
    }

    /// Returns `components/responses`: the responses that any endpoint may give.
    fn common_responses(&mut self) -> Map<String, Value> {
        let mut components = Map::new();
        for response in &self.site.responses {
            let name = responses::component_name(response);
            components.insert(name, self.response(response, None));
        }
        components
    }

    /// Returns the schemas as the endpoints of `section` see them.
    fn graph_of(&self, section: &Section) -> SchemaGraph<'a> {
        SchemaGraph::new(self.schemas, Some(section.schema))
    }

    /// Returns an author's Markdown, with links that work outside the site.
    fn prose(&self, markdown: &str) -> String {
        relinked(markdown, self.relink)
    }

    /// Joins Markdown texts into one description. Returns `None` if there are no texts.
    fn paragraphs<'t>(&self, texts: impl IntoIterator<Item = &'t String>) -> Option<String> {
        let paragraphs: Vec<_> = texts.into_iter().map(|text| self.prose(text)).collect();
        if paragraphs.is_empty() {
            None
        } else {
            Some(paragraphs.join("\n\n"))
        }
    }

    /// Warns at `endpoint` that "OpenAPI cannot describe" `what`.
    fn report_loss(&mut self, endpoint: &Endpoint, what: &str) {
        let message = format!("OpenAPI cannot describe {what}");
        let warning = Diagnostic::warning(Code::ExportLoss, message)
            .at(endpoint.operation.location.clone())
            .help("the site and the Markdown export have all of it");
        self.diagnostics.push(warning);
    }

    /// Warns if requests needed more views of schemas than the limit allows.
    fn report_view_limit(&mut self) {
        let Some(id) = self.views.first_over_limit else {
            return;
        };
        let message = format!(
            "requests select fields in more than {} ways, so the rest keep their read-only fields",
            limits::EXPORTED_VIEWS
        );
        let location = self.schemas[id].place.location();
        let warning = Diagnostic::warning(Code::ExportLoss, message).at(location);
        self.diagnostics.push(warning);
    }
}
