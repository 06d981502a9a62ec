//! A whole API in memory: what the mock answers from, and what a diff compares.

use std::sync::Arc;

use crate::config::Config;
use crate::load::{Document, Node, Store};
use crate::model::{Section, Site};
use crate::public::PublicSchemas;
use crate::schema::SchemaGraph;

/// All that schemas borrow.
pub struct Inputs {
    pub config: Arc<Config>,
    pub documents: Store<Document>,
    /// Values that were written anew, without their private parts.
    pub nodes: Store<Node>,
}

self_cell::self_cell!(
    /// The public schemas together with their inputs, so that they can outlive the run that read them.
    pub struct OwnedSchemas {
        owner: Inputs,
        #[covariant]
        dependent: PublicSchemas,
    }
);

pub struct Api {
    pub owned: OwnedSchemas,
    pub site: Site,
}

impl Inputs {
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
        &self.owned.borrow_owner().config
    }

    pub fn schemas(&self) -> &PublicSchemas<'_> {
        self.owned.borrow_dependent()
    }

    /// The schemas as the endpoints of `section` mean them.
    pub fn graph(&self, section: &Section) -> SchemaGraph<'_> {
        SchemaGraph::new(self.schemas(), Some(section.schema))
    }
}
