//! Carries out one valid request on the store.

use std::sync::Arc;

use serde_json::{Map, Value};

use super::collection::{Collection, VARIABLE, field_text, noun_of};
use super::fit::{is_valid_reply, revert_invalid_fields};
use super::keys::without_noun;
use super::overlay::{OverlayMode, overlay, writable_fields};
use super::plan::{EndpointRole, StateAction, StatePlan};
use super::store::{KeyedObjects, ObjectKey, ObjectStore};
use crate::mock::parameters::SentParameter;
use crate::mock::refusal::MockRefusal;
use crate::schema::SchemaGraph;
use crate::util::text::shorten;
use crate::util::uri::encode_query_component;
use crate::util::value::unquoted;

pub const NOT_FOUND: u16 = 404;
const CONFLICT: u16 = 409;
/// The most characters of an id that a message repeats.
const MAX_QUOTED_CHARACTERS: usize = 100;

/// What a request has come to.
pub enum StateOutcome {
    Created(Arc<Value>),
    Object(Arc<Value>),
    List(Vec<Arc<Value>>),
    /// The request does not show which object it means, so the example answers.
    Unknown,
}

pub struct Transaction<'a> {
    pub plan: &'a StatePlan,
    pub role: &'a EndpointRole,
    pub graph: SchemaGraph<'a>,
    pub parameters: &'a [SentParameter],
    pub body: Option<&'a Value>,
    pub is_merge_patch: bool,
    /// Whether the endpoint documents that it may create an object.
    pub may_create: bool,
}

/// The collection that a path leads to.
struct OpenCollection<'a> {
    address: String,
    objects: KeyedObjects,
    /// The objects that the collection is nested in.
    parents: Vec<(&'a Collection, Arc<Value>)>,
}

impl<'a> Transaction<'a> {
    pub fn run(&self, store: &mut ObjectStore) -> Result<StateOutcome, MockRefusal> {
        let Some(open) = self.open(store)? else {
            return Ok(StateOutcome::Unknown);
        };
        match self.role.action {
            StateAction::List => Ok(StateOutcome::List(open.objects.into_values().collect())),
            StateAction::Create => self.create(store, &open, None),
            _ => self.run_on_one_object(store, &open),
        }
    }

    fn run_on_one_object(
        &self,
        store: &mut ObjectStore,
        open: &OpenCollection,
    ) -> Result<StateOutcome, MockRefusal> {
        let collection = self.collection();
        let Some(wanted) = self.wanted_key() else {
            return Ok(StateOutcome::Unknown);
        };
        let Some((key, object)) = find(collection, &open.objects, wanted) else {
            if self.is_another_choice(collection, wanted) {
                return Ok(StateOutcome::Unknown);
            }
            if self.role.action == StateAction::Replace
                && self.may_create
                && let Some(chosen) = collection.key_from_text(self.graph, &unquoted(wanted))
            {
                return self.create(store, open, Some(chosen));
            }
            return Err(not_found(collection, wanted));
        };

        match self.role.action {
            StateAction::Delete => store.delete(&open.address, key)?,
            StateAction::Replace | StateAction::Patch => {
                let updated = Arc::new(self.updated(open, key, &object)?);
                store.put(&open.address, key, Some(Arc::clone(&updated)))?;
                return Ok(StateOutcome::Object(updated));
            }
            _ => {}
        }
        Ok(StateOutcome::Object(object))
    }

    fn collection(&self) -> &'a Collection {
        &self.plan.collections[self.role.collection]
    }

    fn parameter(&self, position: usize) -> Option<&'a Value> {
        match self.parameters.get(position)? {
            SentParameter::Value(value) => Some(value),
            _ => None,
        }
    }

    fn sent_object(&self) -> Option<&'a Map<String, Value>> {
        self.role
            .request
            .as_ref()?
            .value_in(self.body?)?
            .as_object()
    }

    /// Returns the value that says which object is meant, from the path or else from the body.
    fn wanted_key(&self) -> Option<&'a Value> {
        if let Some(position) = self.role.key_parameter {
            return self.parameter(position);
        }
        let sent = self.sent_object()?;
        self.collection()
            .key
            .fields
            .iter()
            .find_map(|name| sent.get(name))
    }

    fn is_another_choice(&self, collection: &Collection, value: &Value) -> bool {
        let mut choices = collection.key.other_choices.iter();
        choices.any(|choice| is_valid_reply(self.graph, &[*choice], value))
    }

    /// Follows the path through the parents. Only the examples of a parent have examples nested in them.
    fn open(&self, store: &ObjectStore) -> Result<Option<OpenCollection<'a>>, MockRefusal> {
        let mut texts = self.collection().template.split(VARIABLE);
        let mut address = texts.next().unwrap_or_default().to_owned();
        let mut parents = Vec::new();
        let mut has_examples = true;

        for (variable, text_after) in self.role.parents.iter().zip(texts) {
            let Some(wanted) = self.parameter(variable.parameter) else {
                return Ok(None);
            };
            if let Some(position) = variable.collection {
                let parent = &self.plan.collections[position];
                let objects =
                    objects_at(store, address.trim_end_matches('/'), parent, has_examples);
                let Some((key, object)) = find(parent, &objects, wanted) else {
                    if self.is_another_choice(parent, wanted) {
                        return Ok(None);
                    }
                    return Err(not_found(parent, wanted));
                };
                has_examples = matches!(key, ObjectKey::Example(_));
                address += &key.to_string();
                parents.push((parent, object));
            } else {
                address += &encode_query_component(&unquoted(wanted));
            }
            address += text_after;
        }

        let objects = objects_at(store, &address, self.collection(), has_examples);
        Ok(Some(OpenCollection {
            address,
            objects,
            parents,
        }))
    }

    /// Stores a new object. `key_in_path` is the field and the value that the path of a PUT gives it.
    fn create(
        &self,
        store: &mut ObjectStore,
        open: &OpenCollection,
        key_in_path: Option<(String, Value)>,
    ) -> Result<StateOutcome, MockRefusal> {
        let collection = self.collection();
        let graph = collection.graph(self.graph);
        let others: Vec<_> = open.objects.values().collect();
        let mut changes = self.sent_changes();
        changes.extend(key_in_path);
        self.check_unique_fields(&mut changes, &others)?;

        let mut chosen = Vec::new();
        for name in collection.unique_fields() {
            if let Some(value) = changes.shift_remove(name)
                && !value.is_null()
                && is_valid_reply(graph, &collection.schemas_of(graph, name), &value)
            {
                chosen.push((name.clone(), value));
            }
        }

        let serial = store.next_serial(&collection.template);
        let Some(mut blank) = collection.new_object(graph, &chosen, &others, serial) else {
            return Err(MockRefusal::new(
                CONFLICT,
                "The mock finds no unused id that the schema allows.",
            ));
        };
        let unlinked = blank.clone();
        for (parent, object) in &open.parents {
            refer_to_parent(collection, &mut blank, parent, object);
        }
        revert_invalid_fields(graph, &collection.object.schemas, &mut blank, &unlinked);

        let object = Arc::new(overlay(
            graph,
            collection,
            &blank,
            &changes,
            &[],
            OverlayMode::Set,
        ));
        store.put(
            &open.address,
            ObjectKey::Created(serial),
            Some(Arc::clone(&object)),
        )?;
        Ok(StateOutcome::Created(object))
    }

    fn updated(
        &self,
        open: &OpenCollection,
        key: ObjectKey,
        object: &Value,
    ) -> Result<Value, MockRefusal> {
        let collection = self.collection();
        let mut changes = self.sent_changes();
        if let Some(id) = &collection.id_field {
            changes.shift_remove(id);
        }
        for name in collection.unique_fields() {
            if changes.get(name).is_some_and(Value::is_null) {
                changes.shift_remove(name);
            }
        }
        let others = open.objects.iter().filter(|(other, _)| **other != key);
        let others: Vec<_> = others.map(|(_, other)| other).collect();
        self.check_unique_fields(&mut changes, &others)?;

        let mut cleared = Vec::new();
        if self.role.action == StateAction::Replace
            && !self.is_merge_patch
            && let Some(request) = &self.role.request
            && let Some(sent) = self.sent_object()
        {
            cleared = writable_fields(self.graph, collection, request, request.fields.iter());
            cleared.retain(|name| {
                !sent.contains_key(name) && collection.unique_fields().all(|unique| unique != name)
            });
        }

        let mode = match self.role.action {
            _ if self.is_merge_patch => OverlayMode::MergePatch,
            StateAction::Replace => OverlayMode::Set,
            _ => OverlayMode::Merge,
        };
        Ok(overlay(
            self.graph, collection, object, &changes, &cleared, mode,
        ))
    }

    /// Returns the fields of the body that a client can write.
    fn sent_changes(&self) -> Map<String, Value> {
        let mut changes = Map::new();
        if let Some(request) = &self.role.request
            && let Some(sent) = self.sent_object()
        {
            for name in writable_fields(self.graph, self.collection(), request, sent.keys()) {
                let value = sent[&name].clone();
                changes.insert(name, value);
            }
        }
        changes
    }

    /// Refuses a value that identifies one of `others`. The value in the page's sample is dropped from `changes`
    /// instead, so that the sample works however often it is sent.
    fn check_unique_fields(
        &self,
        changes: &mut Map<String, Value>,
        others: &[&Arc<Value>],
    ) -> Result<(), MockRefusal> {
        for name in self.collection().unique_fields() {
            let Some(text) = changes.get(name).map(unquoted) else {
                continue;
            };
            let has_the_text = |object: &Value| field_text(object, name).as_ref() == Some(&text);
            if !others.iter().any(|other| has_the_text(other)) {
                continue;
            }

            let mut samples = self.role.request.iter().flat_map(|slot| &slot.examples);
            if !samples.any(|sample| has_the_text(sample)) {
                let detail = format!("Another object already has this `{name}`.");
                return Err(MockRefusal::new(CONFLICT, detail));
            }
            changes.shift_remove(name);
        }
        Ok(())
    }
}

fn objects_at(
    store: &ObjectStore,
    address: &str,
    collection: &Collection,
    has_examples: bool,
) -> KeyedObjects {
    if has_examples {
        store.objects(address, &collection.examples)
    } else {
        store.objects(address, &[])
    }
}

fn find(
    collection: &Collection,
    objects: &KeyedObjects,
    wanted: &Value,
) -> Option<(ObjectKey, Arc<Value>)> {
    let text = unquoted(wanted);
    let (key, object) = objects
        .iter()
        .find(|(_, object)| collection.is_found_by(object, &text))?;
    Some((*key, Arc::clone(object)))
}

fn not_found(collection: &Collection, wanted: &Value) -> MockRefusal {
    let fields = collection.key.fields.join("` or `");
    let wanted = shorten(&unquoted(wanted), MAX_QUOTED_CHARACTERS);
    MockRefusal::new(NOT_FOUND, format!("No object has the `{fields}` {wanted}."))
}

/// Makes fields of `child` such as `app_id` or `app.id` name its parent.
fn refer_to_parent(
    collection: &Collection,
    child: &mut Value,
    parent: &Collection,
    parent_object: &Value,
) {
    let noun = noun_of(&parent.template);
    for (name, value) in child.as_object_mut().into_iter().flatten() {
        let rest = without_noun(name, noun);
        let has_the_noun = rest != without_noun(name, "");
        if !has_the_noun || collection.unique_fields().any(|unique| unique == name) {
            continue;
        }

        for field in parent.unique_fields() {
            if rest == without_noun(field, noun) {
                *value = parent_object[field].clone();
            } else if rest.is_empty()
                && let Some(inner) = value.get_mut(field)
            {
                *inner = parent_object[field].clone();
            }
        }
    }
}
