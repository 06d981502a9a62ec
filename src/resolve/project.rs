//! What all sections read.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashSet;

use super::access;
use super::catalog::Catalog;
use super::fields::LoneFields;
use crate::config::{Config, Server};
use crate::diagnostic::Location;
use crate::example::{Searches, representations};
use crate::hooks::Hooks;
use crate::labels::Labels;
use crate::limits;
use crate::model::{Definition, Linked};
use crate::schema::{Place, SchemaId, Schemas};

pub struct Project<'a> {
    pub schemas: &'a Schemas<'a>,
    pub config: &'a Config,
    pub hooks: &'a Hooks,
    pub labels: Labels,
    pub catalog: &'a Catalog<'a>,
    /// Never empty.
    pub servers: Vec<Server>,
    pub linked: Linked,
    /// The schemas that make up the representations of resources.
    pub representations: FxHashSet<SchemaId>,
    pub searches: Searches,
    pub lone_fields: LoneFields,
    /// Each section's definition as a response has it. The first to ask for one makes it.
    pub as_responses: Vec<OnceLock<Arc<Definition>>>,
    /// The text of all sections so far.
    text_bytes: AtomicUsize,
    /// Where the site went past its limit. The build then fails, so no more of it need be made.
    pub too_large_at: OnceLock<Location>,
}

impl<'a> Project<'a> {
    pub fn new(
        schemas: &'a Schemas<'a>,
        config: &'a Config,
        hooks: &'a Hooks,
        catalog: &'a Catalog<'a>,
        linked: Linked,
    ) -> Self {
        let as_responses = vec![OnceLock::new(); catalog.entries.len()];
        // Rendering reports the labels that do not exist.
        let labels = Labels::new(config, &mut Vec::new());
        Self {
            schemas,
            config,
            hooks,
            labels,
            catalog,
            servers: access::servers(schemas, config),
            linked,
            representations: representations(schemas),
            searches: Searches::new(schemas, !config.endpoint_options.omit_additional_properties),
            lone_fields: LoneFields::new(schemas),
            as_responses,
            text_bytes: AtomicUsize::new(0),
            too_large_at: OnceLock::new(),
        }
    }

    pub fn api_url(&self) -> &str {
        &self.servers[0].url
    }

    pub fn count_text(&self, bytes: usize, place: &Place) {
        if self.text_bytes.fetch_add(bytes, Ordering::Relaxed) + bytes > limits::SITE_TEXT_BYTES {
            self.too_large_at.get_or_init(|| place.location());
        }
    }

    pub fn is_too_large(&self) -> bool {
        self.too_large_at.get().is_some()
    }
}
