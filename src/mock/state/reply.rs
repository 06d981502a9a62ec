//! Puts stored objects into the documented reply, in the place of those of its example.

use std::sync::Arc;

use serde_json::Value;

use super::collection::{Collection, field_text};
use super::fit::{is_as_valid_as, is_valid_reply, revert_invalid_fields};
use super::fresh::replace_in_urls;
use super::keys::lower_words;
use super::shape::{ObjectSlot, is_map_entry, is_one_json_value, json_success};
use crate::example::{Audience, AudienceFilter};
use crate::hooks::pretty_json;
use crate::mock::coerce::ExpectedSchemas;
use crate::model::{Endpoint, ResponseBody};
use crate::schema::SchemaGraph;
use crate::serve::{HttpRequest, Reply};
use crate::util::media_type::{JSON, is_range};
use crate::util::uri::{encode_query_component, split_origin};

/// The names, without separators, of a field in an envelope that counts the whole list.
const TOTALS: [&str; 6] = [
    "total",
    "count",
    "totalcount",
    "totalitems",
    "totalresults",
    "totalelements",
];

/// Writes the objects of one collection as one endpoint shows them.
pub struct ReplyWriter<'a> {
    pub graph: SchemaGraph<'a>,
    pub collection: &'a Collection,
    pub slot: &'a ObjectSlot,
}

impl ReplyWriter<'_> {
    /// Replaces the body of `reply`. The example stays if the client wants another media type than JSON, or if no
    /// valid body can hold `objects`.
    pub fn write(
        &self,
        endpoint: &Endpoint,
        request: &HttpRequest,
        objects: &[Arc<Value>],
        reply: &mut Reply,
    ) {
        let Some(content) = json_success(endpoint) else {
            return;
        };
        let Some(content_type) = header_mut(&mut reply.headers, "Content-Type") else {
            return;
        };
        let is_json = is_one_json_value(content_type);
        let takes_anything = request
            .header("Accept")
            .is_none_or(|accept| accept.trim() == "*/*");
        if !is_json && !takes_anything {
            return;
        }
        let Some(body) = content
            .body
            .as_ref()
            .and_then(|body| self.body(body, objects))
        else {
            return;
        };

        if !is_json {
            let media_type = content
                .media_type
                .as_deref()
                .filter(|media_type| !is_range(media_type));
            *content_type = media_type.unwrap_or(JSON).to_owned();
        }
        reply.body = pretty_json(&body).into_bytes();
    }

    fn body(&self, documented: &ResponseBody, objects: &[Arc<Value>]) -> Option<Value> {
        let mut views: Vec<_> = objects
            .iter()
            .filter_map(|object| self.view(object))
            .collect();
        if documented.is_list {
            return Some(Value::Array(views));
        }

        let example = documented.value.as_deref()?;
        let mut body = example.clone();
        self.drop_other_choices(documented, &mut body);
        if self.slot.is_list {
            set_totals(&mut body, views.len());
        }

        let mut place = &mut body;
        let mut schemas = documented.schemas.clone();
        for name in &self.slot.path {
            place = place.as_object_mut()?.entry(name).or_insert(Value::Null);
            schemas = self.graph.merge(&schemas).property_schemas(name);
        }
        if self.slot.is_list {
            views.truncate(
                self.graph
                    .merge(&schemas)
                    .item_count()
                    .max
                    .unwrap_or(usize::MAX),
            );
            *place = Value::Array(views);
        } else {
            *place = views.pop()?;
        }

        // The objects have been checked, and a mistake in their example is in each of them.
        let has_valid_objects = self
            .slot
            .examples
            .iter()
            .all(|object| is_valid_reply(self.graph, &self.slot.schemas, object));
        if has_valid_objects && !is_as_valid_as(self.graph, &documented.schemas, &body, example) {
            return None;
        }
        Some(body)
    }

    /// Where the example is of a choice that has no place for the objects, leaves only what their own choice declares.
    fn drop_other_choices(&self, documented: &ResponseBody, body: &mut Value) {
        let Some(outermost) = self.slot.path.first() else {
            return;
        };
        let choices = ExpectedSchemas::new(self.graph, &documented.schemas).alternatives;
        if let Some(envelope) = body.as_object_mut()
            && !envelope.contains_key(outermost)
            && let Some(own) = choices.iter().find(|choice| choice.declares(outermost))
        {
            envelope.retain(|name, _| own.declares(name) || choices[0].declares(name));
        }
    }

    /// Returns `object` with the fields that this endpoint shows. Returns `None` if it cannot be made to fit them and
    /// keep its id, as after an edit of the id's type.
    fn view(&self, object: &Value) -> Option<Value> {
        let example = self
            .slot
            .examples
            .first()
            .unwrap_or(&self.collection.prototype);
        let mut members = object.as_object()?.clone();
        members.retain(|name, _| {
            self.slot.fields.contains(name)
                || example.get(name).is_some()
                || is_map_entry(self.graph, self.slot, name)
        });

        // Only the example has the fields that this endpoint adds to the object.
        for (name, value) in example.as_object()? {
            if !self.collection.object.fields.contains(name) && !members.contains_key(name) {
                members.insert(name.clone(), self.with_ids_of(object, value, example));
            }
        }

        let mut view = Value::Object(members);
        let schemas = &self.slot.schemas;
        revert_invalid_fields(self.graph, schemas, &mut view, example);
        AudienceFilter { graph: self.graph }.apply(&mut view, schemas, Audience::Response);

        let has_lost_its_id = self.collection.unique_fields().any(|name| {
            object.get(name).is_some() && view.get(name).is_some_and(|shown| *shown != object[name])
        });
        if has_lost_its_id || !is_as_valid_as(self.graph, schemas, &view, example) {
            return None;
        }
        Some(view)
    }

    /// Returns `value`, which is a field of `example`, with its URLs leading to `object`.
    fn with_ids_of(&self, object: &Value, value: &Value, example: &Value) -> Value {
        let mut value = value.clone();
        for name in self.collection.unique_fields() {
            if let Some(old) = field_text(example, name)
                && let Some(new) = field_text(object, name)
            {
                replace_in_urls(&mut value, &old, &encode_query_component(&new));
            }
        }
        value
    }
}

/// Sets the fields of an envelope that count its list, such as `total` or `meta.total`.
fn set_totals(envelope: &mut Value, total: usize) {
    for (name, value) in envelope.as_object_mut().into_iter().flatten() {
        if value.is_u64() && TOTALS.contains(&lower_words(name).concat().as_str()) {
            *value = Value::from(total);
        } else {
            set_totals(value, total);
        }
    }
}

/// Makes a documented `Location` lead to `path`, on the same server as before.
pub fn set_location(reply: &mut Reply, path: &str) {
    if let Some(location) = header_mut(&mut reply.headers, "Location") {
        let (origin, _) = split_origin(location);
        *location = format!("{origin}{path}");
    }
}

/// Returns the path of `object`, which a request to `collection_path` has created.
pub fn object_path(
    collection: &Collection,
    collection_path: &str,
    object: &Value,
) -> Option<String> {
    let key = collection
        .key
        .fields
        .iter()
        .find_map(|name| field_text(object, name))?;
    let key = encode_query_component(&key);
    for ending in ["/", ".json"] {
        if let Some(stem) = collection_path.strip_suffix(ending) {
            return Some(format!("{stem}/{key}{ending}"));
        }
    }
    Some(format!("{collection_path}/{key}"))
}

fn header_mut<'h>(headers: &'h mut [(String, String)], wanted: &str) -> Option<&'h mut String> {
    let (_, value) = headers
        .iter_mut()
        .find(|(name, _)| name.eq_ignore_ascii_case(wanted))?;
    Some(value)
}
