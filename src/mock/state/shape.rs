//! Finds where a body holds an object or a list of objects: at its top, or in an envelope such as `{"data": […]}`.

use std::sync::Arc;

use indexmap::IndexSet;
use serde_json::Value;

use crate::mock::coerce::ExpectedSchemas;
use crate::model::{Endpoint, Response};
use crate::schema::{SchemaGraph, SchemaId, SchemaIds};
use crate::util::media_type::{is_json, is_json_lines};

/// How many envelopes may be around an object, as in `{"_embedded": {"books": […]}}`.
const MAX_ENVELOPES: usize = 2;

/// A place in a body that holds an object, or a list of objects.
#[derive(Clone)]
pub struct ObjectSlot {
    /// The names of the properties that lead to the place.
    pub path: Vec<String>,
    pub is_list: bool,
    /// The schemas of one object.
    pub schemas: SchemaIds,
    /// The fields that those schemas declare, in any of their choices.
    pub fields: IndexSet<String>,
    /// The objects that the body's example has in this place.
    pub examples: Vec<Arc<Value>>,
}

impl ObjectSlot {
    pub fn value_in<'v>(&self, body: &'v Value) -> Option<&'v Value> {
        self.path
            .iter()
            .try_fold(body, |value, name| value.get(name))
    }

    /// Returns how many fields this object has in common with `other`.
    pub fn shared_fields(&self, other: &Self) -> usize {
        self.fields.intersection(&other.fields).count()
    }

    /// Whether most fields of the smaller of two objects are in the other too.
    pub fn resembles(&self, other: &Self) -> bool {
        let fewest = self.fields.len().min(other.fields.len());
        2 * self.shared_fields(other) > fewest
    }
}

/// Returns the success of `endpoint` in JSON, if it has that.
pub fn json_success(endpoint: &Endpoint) -> Option<&Response> {
    let mut contents = endpoint.success()?.contents();
    contents.find(|content| content.media_type.as_deref().is_some_and(is_one_json_value))
}

pub fn is_one_json_value(media_type: &str) -> bool {
    is_json(media_type) && !is_json_lines(media_type)
}

/// Returns the places in the success of `endpoint`, the outermost first.
pub fn reply_slots(graph: SchemaGraph, endpoint: &Endpoint) -> Vec<ObjectSlot> {
    let Some(body) = json_success(endpoint).and_then(|content| content.body.as_ref()) else {
        return Vec::new();
    };
    let example = body.value.as_deref();
    if body.is_list {
        return vec![new_slot(graph, Vec::new(), true, &body.schemas, example)];
    }
    all_slots(graph, &body.schemas, example)
}

/// Returns the places in the request body of `endpoint` that hold one object, the outermost first.
pub fn request_slots(graph: SchemaGraph, endpoint: &Endpoint) -> Vec<ObjectSlot> {
    let mut slots = Vec::new();
    for body in endpoint.operation.bodies() {
        slots.extend(all_slots(graph, &body.schemas, body.value.as_deref()));
    }
    slots.retain(|slot| !slot.is_list);
    slots.sort_by_key(|slot| slot.path.len());
    slots
}

/// Returns the outermost of the `slots` that pass `test`. Two that are equally far out give `None`.
pub fn outermost(slots: &[ObjectSlot], test: impl Fn(&ObjectSlot) -> bool) -> Option<&ObjectSlot> {
    let mut passing = slots.iter().filter(|slot| test(slot));
    let first = passing.next()?;
    if passing.any(|other| other.path.len() == first.path.len() && other.path != first.path) {
        return None;
    }
    Some(first)
}

fn all_slots(graph: SchemaGraph, schemas: &[SchemaId], example: Option<&Value>) -> Vec<ObjectSlot> {
    let mut slots = Vec::from_iter(slot_at(graph, Vec::new(), schemas, example));
    let mut current = 0;
    while let Some(outer) = slots.get(current) {
        current += 1;
        if outer.is_list || outer.path.len() == MAX_ENVELOPES {
            continue;
        }

        let expected = ExpectedSchemas::new(graph, &outer.schemas);
        let mut inner_slots = Vec::new();
        for name in &outer.fields {
            let mut path = outer.path.clone();
            path.push(name.clone());
            let schemas = field_schemas(&expected, name);
            inner_slots.extend(slot_at(graph, path, &schemas, example));
        }
        slots.extend(inner_slots);
    }
    slots
}

/// Returns the place at `path`, if `schemas` describe an object with fields or a list of such objects.
fn slot_at(
    graph: SchemaGraph,
    path: Vec<String>,
    schemas: &[SchemaId],
    example: Option<&Value>,
) -> Option<ObjectSlot> {
    let items = graph.merge(schemas).items();
    let slot = if items.is_empty() {
        new_slot(graph, path, false, schemas, example)
    } else {
        new_slot(graph, path, true, &items, example)
    };
    if slot.fields.is_empty() {
        return None;
    }
    Some(slot)
}

fn new_slot(
    graph: SchemaGraph,
    path: Vec<String>,
    is_list: bool,
    schemas: &[SchemaId],
    example: Option<&Value>,
) -> ObjectSlot {
    let names = ExpectedSchemas::new(graph, schemas).declared_names();
    let mut slot = ObjectSlot {
        path,
        is_list,
        schemas: SchemaIds::from_slice(schemas),
        fields: names.into_iter().map(str::to_owned).collect(),
        examples: Vec::new(),
    };

    let values = match example.and_then(|body| slot.value_in(body)) {
        Some(Value::Array(items)) => items.as_slice(),
        Some(value) => std::slice::from_ref(value),
        None => &[],
    };
    let objects = values.iter().filter(|value| value.is_object());
    slot.examples = objects.cloned().map(Arc::new).collect();
    slot
}

/// Returns the schemas of the field `name`, from the first alternative of an object that declares it.
pub fn field_schemas(object: &ExpectedSchemas, name: &str) -> SchemaIds {
    for alternative in &object.alternatives {
        if alternative.declares(name) {
            return alternative.property_schemas(name);
        }
    }
    SchemaIds::new()
}

/// Whether the object in `slot` is a map as well, whose schemas describe a field `name` without declaring it.
pub fn is_map_entry(graph: SchemaGraph, slot: &ObjectSlot, name: &str) -> bool {
    let schemas = graph.merge(&slot.schemas).property_schemas(name);
    !schemas.is_empty() && !graph.merge(&schemas).is_never()
}
