//! A whole API in memory, as one owned value. Pages are rendered from it, the mock answers from it, and a diff
//! compares two of them.

use std::sync::Arc;

use crate::config::Config;
use crate::load::{Document, Node, Store};
use crate::model::{Section, Site};
use crate::public::PublicSchemas;
use crate::schema::SchemaGraph;

/// The data that the schemas borrow.
pub struct SchemaStorage {
    pub config: Arc<Config>,
    /// The parsed schema files.
    pub documents: Store<Document>,
    /// Copies of values from those files, without their private parts.
    pub nodes: Store<Node>,
}

self_cell::self_cell!(
    /// The public schemas together with the data that they borrow, so that they can outlive the run that read them.
    pub struct OwnedSchemas {
        owner: SchemaStorage,
        #[covariant]
        dependent: PublicSchemas,
    }
);

/// The model of an API, and the public schemas that it was made from.
pub struct Api {
    pub owned_schemas: OwnedSchemas,
    pub site: Site,
}

impl SchemaStorage {
    pub fn new(config: &Arc<Config>) -> Self {
        Self {
            config: Arc::clone(config),
            documents: Store::default(),
            nodes: Store::default(),
        }
    }
}

impl Api {
    pub fn config(&self) -> &Config {
        &self.owned_schemas.borrow_owner().config
    }

    pub fn schemas(&self) -> &PublicSchemas<'_> {
        self.owned_schemas.borrow_dependent()
    }

    /// Returns the schemas with their references followed as they are for the endpoints of `section`.
    pub fn graph(&self, section: &Section) -> SchemaGraph<'_> {
        SchemaGraph::new(self.schemas(), Some(section.schema))
    }
}
