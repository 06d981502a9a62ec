//! Caches the descriptions of standalone parameters and headers for all sections.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rustc_hash::FxHashMap;

use crate::model::{Field, ParameterPlace};
use crate::schema::{SchemaId, SchemaIds, Schemas};

/// A parameter or header that is no property of an object, before it is described.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct StandaloneField {
    pub name: String,
    pub place: ParameterPlace,
    pub schemas: SchemaIds,
    pub required: bool,
}

/// All that the description of a standalone field depends on.
#[derive(PartialEq, Eq, Hash)]
struct FieldCacheKey {
    field: StandaloneField,
    /// The resource that the field is seen from, in a project where that matters.
    resource: Option<SchemaId>,
}

/// The standalone fields of all sections, described without anchors.
pub struct FieldCache {
    /// Whether some schema stands for whichever resource it is seen from.
    depends_on_resource: bool,
    slots: Mutex<FxHashMap<FieldCacheKey, Arc<OnceLock<Field>>>>,
}

impl FieldCache {
    pub fn new(schemas: &Schemas) -> Self {
        Self {
            depends_on_resource: schemas.has_resource_references(),
            slots: Mutex::default(),
        }
    }

    /// Returns the slot for `field` as seen from `resource`. The first caller fills the slot, and
    /// does so without holding the lock on the cache.
    pub fn slot(
        &self,
        field: &StandaloneField,
        resource: Option<SchemaId>,
    ) -> Arc<OnceLock<Field>> {
        let key = FieldCacheKey {
            field: field.clone(),
            resource: if self.depends_on_resource {
                resource
            } else {
                None
            },
        };
        let mut slots = self.slots.lock().unwrap_or_else(PoisonError::into_inner);
        Arc::clone(slots.entry(key).or_default())
    }
}
