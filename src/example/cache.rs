//! The searches that some section has made. Many sections show the same schema, and need not each look for its value.

use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::FxHashMap;
use serde_json::Value;

use super::Size;
use super::maker::Maker;
use super::overlap::Overlap;
use super::spec::{Miss, Purpose, ValueSpec};
use crate::schema::{SchemaGraph, SchemaId, SchemaIds, Schemas, Types};

/// How to search.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Terms {
    pub size: Size,
    pub purpose: Purpose,
    pub steps: usize,
}

/// All that a search gave, so that each section can report on it as if it had been its own.
#[derive(Clone)]
pub struct Searched {
    pub made: Result<Arc<Value>, Miss>,
    pub overlaps: Vec<Overlap>,
}

/// All that the outcome of a search depends on. So it does not matter which section comes first.
#[derive(PartialEq, Eq, Hash)]
struct Question {
    schemas: SchemaIds,
    name: String,
    terms: Terms,
    resource: Option<SchemaId>,
}

pub struct Searches {
    with_additional: bool,
    /// Some schema stands for whichever resource is being documented.
    depends_on_the_resource: bool,
    done: Mutex<FxHashMap<Question, Searched>>,
}

impl Searches {
    pub fn new(schemas: &Schemas, with_additional: bool) -> Self {
        Self {
            with_additional,
            depends_on_the_resource: schemas.refer_to_their_resource(),
            done: Mutex::default(),
        }
    }

    /// The outcome of the search for a value of `schemas`, which is made unless it has been.
    pub fn once(
        &self,
        graph: SchemaGraph,
        schemas: &[SchemaId],
        name: &str,
        terms: Terms,
    ) -> Searched {
        // The values in an object go by their own names.
        let name = if graph.merge(schemas).types() == Types::OBJECT {
            ""
        } else {
            name
        };
        let resource = graph.resource.filter(|_| self.depends_on_the_resource);
        let question = Question {
            schemas: schemas.into(),
            name: name.to_owned(),
            terms,
            resource,
        };
        let done = || self.done.lock().unwrap_or_else(PoisonError::into_inner);
        let known = done().get(&question).cloned();
        known.unwrap_or_else(|| {
            let searched = self.anew(graph, &ValueSpec::new(schemas, name), terms);
            done().insert(question, searched.clone());
            searched
        })
    }

    pub fn anew(&self, graph: SchemaGraph, spec: &ValueSpec, terms: Terms) -> Searched {
        let mut maker = Maker::new(graph, self.with_additional, terms.steps);
        maker.purpose = terms.purpose;
        Searched {
            made: maker.search(spec, terms.size.details()).map(Arc::new),
            overlaps: maker.overlaps,
        }
    }
}
