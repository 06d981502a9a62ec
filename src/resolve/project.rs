//! The inputs, caches and counters that all sections share.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};

use super::body_example::AuthoredBodyCache;
use super::catalog::{Catalog, EndpointsBySource};
use super::field_cache::FieldCache;
use super::servers;
use crate::config::{ApiServer, Config, SecurityScheme};
use crate::diagnostic::Location;
use crate::example::ExampleCache;
use crate::hooks::Hooks;
use crate::labels::Labels;
use crate::limits;
use crate::model::{Definition, LinkedDefinitions};
use crate::public::PublicSchemas;
use crate::schema::{Schemas, SourcePlace};

/// The state of the whole project, which all threads use at once.
pub struct ProjectContext<'a> {
    pub schemas: &'a Schemas<'a>,
    pub config: &'a Config,
    pub hooks: &'a Hooks,
    pub labels: Labels,
    pub catalog: &'a Catalog<'a>,
    pub endpoints: EndpointsBySource<'a>,
    /// The API's servers, the main one first. There is always at least one.
    pub servers: Vec<ApiServer>,
    /// The configured schemes and scopes, without those that only private links use.
    pub security_schemes: &'a [SecurityScheme],
    pub linked: LinkedDefinitions,
    pub searches: ExampleCache,
    pub field_cache: FieldCache,
    pub authored_bodies: AuthoredBodyCache,
    /// Each section's definition as a response shows it, by position. The first use makes it.
    pub response_definitions: Vec<OnceLock<Arc<Definition>>>,
    /// The size of the text of all sections so far.
    text_bytes: AtomicUsize,
    /// Where the site went past its limit on text. The build then fails, so work can stop early.
    pub too_large_at: OnceLock<Location>,
}

impl<'a> ProjectContext<'a> {
    pub fn new(
        schemas: &'a PublicSchemas<'a>,
        config: &'a Config,
        hooks: &'a Hooks,
        catalog: &'a Catalog<'a>,
        linked: LinkedDefinitions,
    ) -> Self {
        Self {
            schemas,
            config,
            hooks,
            // The diagnostics are dropped here, because rendering reports unknown labels.
            labels: Labels::new(config, &mut Vec::new()),
            catalog,
            endpoints: EndpointsBySource::new(&catalog.entries),
            servers: servers::all_servers(schemas, config),
            security_schemes: &schemas.security_schemes,
            linked,
            searches: ExampleCache::new(
                schemas,
                !config.endpoint_options.omit_additional_properties,
            ),
            field_cache: FieldCache::new(schemas),
            authored_bodies: AuthoredBodyCache::default(),
            response_definitions: vec![OnceLock::new(); catalog.entries.len()],
            text_bytes: AtomicUsize::new(0),
            too_large_at: OnceLock::new(),
        }
    }

    /// The URL of the main server.
    pub fn api_url(&self) -> &str {
        &self.servers[0].url
    }

    /// Counts `bytes` towards the site's limit on text. `place` is blamed if they exceed it.
    pub fn count_text(&self, bytes: usize, place: &SourcePlace) {
        let total = self.text_bytes.fetch_add(bytes, Ordering::Relaxed) + bytes;
        if total > limits::SITE_TEXT_BYTES {
            self.too_large_at.get_or_init(|| place.location());
        }
    }

    pub fn is_too_large(&self) -> bool {
        self.too_large_at.get().is_some()
    }
}
