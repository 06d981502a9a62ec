//! Parameters and headers that stand by themselves. The same few recur in most endpoints, and are described once.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rustc_hash::FxHashMap;
use serde_json::Value;

use super::Fields;
use super::plans::{FieldPlan, Parent};
use crate::example::Audience;
use crate::labels::Phrase;
use crate::model::{Field, Place};
use crate::resolve::context::Context;
use crate::schema::{SchemaId, SchemaIds, Schemas};

/// A parameter or header before it is described.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Lone {
    pub name: String,
    pub place: Place,
    pub schemas: SchemaIds,
    pub required: bool,
}

/// A lone field, and the resource that it is seen from where that matters.
type Key = (Lone, Option<SchemaId>);

/// Those of all sections, without anchors. The first to ask for one makes it.
pub struct LoneFields {
    depend_on_the_resource: bool,
    described: Mutex<FxHashMap<Key, Arc<OnceLock<Field>>>>,
}

impl LoneFields {
    pub fn new(schemas: &Schemas) -> Self {
        Self {
            depend_on_the_resource: schemas.refer_to_their_resource(),
            described: Mutex::default(),
        }
    }

    fn entry(&self, lone: &Lone, resource: Option<SchemaId>) -> Arc<OnceLock<Field>> {
        let key = (
            lone.clone(),
            resource.filter(|_| self.depend_on_the_resource),
        );
        Arc::clone(
            self.described
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
                .entry(key)
                .or_default(),
        )
    }
}

impl Fields<'_> {
    pub fn lone_field(&self, lone: Lone, id: &str, example: &Value) -> Field {
        let context = self.context;
        // A shared field gets full searches, which a section of hopeless ones cannot afford.
        let mut field = if context.examples.search.is_hurried() {
            describe(context, &lone).below(id)
        } else {
            shared(context, &lone, id)
        };
        field.schemas = lone.schemas;
        field.example = Some(context.project.hooks.example_text(example));
        field.value = Some(Box::new(example.clone()));
        context.count_text(field.text_bytes());
        field
    }
}

fn shared(context: &Context, lone: &Lone, id: &str) -> Field {
    let schemas = lone
        .schemas
        .iter()
        .map(|id| context.graph.past_mere_names(*id))
        .collect();
    let lone = Lone {
        schemas,
        ..lone.clone()
    };
    let entry = context
        .project
        .lone_fields
        .entry(&lone, context.graph.resource);
    entry
        .get_or_init(|| context.apart(context.entry, |context| describe(context, &lone)))
        .below(id)
}

fn describe(context: &Context, lone: &Lone) -> Field {
    let Lone {
        name,
        place,
        schemas,
        required,
    } = lone;
    let plan = || FieldPlan {
        name: name.clone(),
        schemas: schemas.clone(),
        required: *required,
        ..FieldPlan::default()
    };
    let parent = Parent::top("", Audience::Request, None);
    let mut field =
        Fields::new(context).list(*place, |list| list.field(plan(), String::new(), parent));
    if schemas.is_empty() {
        (field.type_name, field.type_label) =
            ("string".to_owned(), context.labels.say(Phrase::String, &[]));
    }
    field
}
