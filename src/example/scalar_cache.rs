//! The scalars that searches have chosen, shared by all searches. Choosing one by its
//! field's name is slow, and a field is in the example of every object around it.
//!
//! An entry holds the steps that the choice took, and each later use pays them again. So a search
//! has the same outcome whether it was the first to ask or not.

use std::sync::{Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;
use serde_json::Value;

use super::spec::ValueSpec;
use crate::schema::{SchemaId, SchemaIds, Schemas, Types};

/// All that the choice of a scalar depends on.
#[derive(PartialEq, Eq, Hash)]
pub struct ScalarKey {
    json_type: Types,
    schemas: SchemaIds,
    name: String,
    is_id: bool,
    is_in_a_choice: bool,
    variant: usize,
    error_status: Option<u16>,
    /// The resource that the value is seen from, in a project where that matters.
    resource: Option<SchemaId>,
}

/// A valid value, and how many steps it took to find.
#[derive(Clone)]
pub struct ChosenScalar {
    pub value: Value,
    pub steps: usize,
}

/// The scalars of one project.
pub struct ScalarCache {
    /// Whether some schema stands for whichever resource is being documented.
    depends_on_resource: bool,
    chosen: Mutex<FxHashMap<ScalarKey, ChosenScalar>>,
}

impl ScalarCache {
    pub fn new(schemas: &Schemas) -> Self {
        Self {
            depends_on_resource: schemas.has_resource_references(),
            chosen: Mutex::default(),
        }
    }

    /// Returns the key of a value of `json_type` for `spec`, which must have no schemas to avoid.
    pub fn key(
        &self,
        json_type: Types,
        spec: &ValueSpec,
        error_status: Option<u16>,
        resource: Option<SchemaId>,
    ) -> ScalarKey {
        ScalarKey {
            json_type,
            schemas: spec.schemas.clone(),
            name: spec.name.to_owned(),
            is_id: spec.is_id,
            is_in_a_choice: spec.settled > 0,
            variant: spec.variant,
            error_status,
            resource: if self.depends_on_resource {
                resource
            } else {
                None
            },
        }
    }

    pub fn get(&self, key: &ScalarKey) -> Option<ChosenScalar> {
        self.lock().get(key).cloned()
    }

    pub fn insert(&self, key: ScalarKey, chosen: ChosenScalar) {
        self.lock().insert(key, chosen);
    }

    fn lock(&self) -> MutexGuard<'_, FxHashMap<ScalarKey, ChosenScalar>> {
        self.chosen.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
