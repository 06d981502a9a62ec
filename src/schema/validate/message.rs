//! Follows a value's place in a request or a response while it is validated, so that a field which
//! the message need not have is not missed.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::schema::{MessageContext, MessageFields, SchemaGraph, SchemaId, SchemaIds};

/// The place in a message of the value that is being checked.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct MessagePosition {
    pub context: MessageContext,
    /// All the schemas that are known to apply to the value.
    pub schemas: SchemaIds,
}

impl MessagePosition {
    /// Returns the position of the property `name` of an object with these `fields`.
    pub fn of_property(fields: &MessageFields, name: &str) -> Self {
        Self {
            context: fields.context_inside(name),
            schemas: fields.object().property_schemas(name),
        }
    }

    /// Returns the position of the item at `index` of a list with these `fields`.
    pub fn of_item(fields: &MessageFields, index: usize) -> Self {
        Self {
            context: fields.context().for_items(),
            schemas: fields.object().item_schemas(index),
        }
    }

    /// Returns the same position, at which `schemas` are known to apply too.
    pub fn with_schemas(&self, schemas: impl Iterator<Item = SchemaId>) -> Self {
        let mut position = self.clone();
        position.schemas.extend(schemas);
        position
    }
}

/// The fields at each position so far. All the items of a long list share one entry.
#[derive(Default)]
pub(super) struct MessageFieldCache<'a>(FxHashMap<MessagePosition, Rc<MessageFields<'a>>>);

impl<'a> MessageFieldCache<'a> {
    pub fn get(
        &mut self,
        graph: SchemaGraph<'a>,
        position: MessagePosition,
    ) -> Rc<MessageFields<'a>> {
        let fields = self.0.entry(position).or_insert_with_key(|position| {
            let object = graph.merge(&position.schemas);
            Rc::new(MessageFields::new(&object, position.context))
        });
        Rc::clone(fields)
    }
}
