//! Merges two operations with the same method and path into one that allows what either allows.
//!
//! A hyper-schema may have several links to one method and path, but OpenAPI has room for only
//! one. The first operation is kept and widened. For example, for a parameter that both have:
//!
//! ```text
//! first    {"name": "id", "in": "query", "required": true, "schema": {"type": "string"}}
//! second   {"name": "id", "in": "query", "schema": {"type": "integer"}}
//! merged   {"name": "id", "in": "query",
//!           "schema": {"anyOf": [{"type": "string"}, {"type": "integer"}]}}
//! ```
//!
//! Each function here changes `target` so that it covers `other` too.

use serde_json::{Value, json};

pub fn merge_operations(target: &mut Value, mut other: Value) {
    merge_descriptions(target, &other);

    // Beside other requirements, an empty one says that credentials are optional.
    if needs_no_credentials(target) != needs_no_credentials(&other) {
        push_unique(&mut other["security"], &json!({}));
    }
    for key in ["tags", "servers", "security", "x-codeSamples"] {
        for item in items(&other[key]) {
            push_unique(&mut target[key], item);
        }
    }

    keep_flag_if_both(target, &other, "deprecated");
    merge_parameters(target, &other);
    merge_request_bodies(target, other["requestBody"].take());
    merge_responses(target, &other);
}

/// Appends the other operation's summary and description, unless both are the same as the target's.
fn merge_descriptions(target: &mut Value, other: &Value) {
    let description = text(&target["description"]);
    let other_summary = text(&other["summary"]);
    let other_description = text(&other["description"]);
    if text(&target["summary"]) == other_summary && description == other_description {
        return;
    }

    let merged = format!("{description}\n\n**{other_summary}** {other_description}");
    target["description"] = merged.trim().into();
}

fn needs_no_credentials(operation: &Value) -> bool {
    operation["security"] == json!([])
}

/// Merges the parameters of two operations. One that only one of them has becomes optional.
fn merge_parameters(target: &mut Value, other: &Value) {
    let other_parameters = items(&other["parameters"]);
    let mut merged = items(&target["parameters"]).to_vec();

    for parameter in &mut merged {
        let counterpart = other_parameters
            .iter()
            .find(|candidate| is_same_parameter(parameter, candidate));
        match counterpart {
            Some(counterpart) => {
                keep_flag_if_both(parameter, counterpart, "required");
                merge_schemas(parameter, counterpart);
            }
            None => remove_member(parameter, "required"),
        }
    }

    for parameter in other_parameters {
        let is_present = merged
            .iter()
            .any(|existing| is_same_parameter(existing, parameter));
        if !is_present {
            let mut optional = parameter.clone();
            remove_member(&mut optional, "required");
            merged.push(optional);
        }
    }

    if !merged.is_empty() {
        target["parameters"] = merged.into();
    }
}

fn is_same_parameter(a: &Value, b: &Value) -> bool {
    a["name"] == b["name"] && a["in"] == b["in"]
}

/// Merges `other_body`, which is null if the other operation has none, into the operation `target`.
fn merge_request_bodies(target: &mut Value, mut other_body: Value) {
    if let Some(body) = target.get_mut("requestBody") {
        keep_flag_if_both(body, &other_body, "required");
        merge_content(body, &other_body);
    } else if !other_body.is_null() {
        remove_member(&mut other_body, "required");
        target["requestBody"] = other_body;
    }
}

/// Merges the responses of two operations. The target's `$ref` to a common response is replaced.
fn merge_responses(target: &mut Value, other: &Value) {
    for (status, other_response) in members(&other["responses"]) {
        let response = &mut target["responses"][status];
        if response.is_null() || response.get("$ref").is_some() {
            *response = other_response.clone();
        } else {
            merge_content(response, other_response);
        }
    }
}

/// Merges the `content` of two request bodies or of two responses.
fn merge_content(target: &mut Value, other: &Value) {
    for (media_type, other_media) in members(&other["content"]) {
        let media = &mut target["content"][media_type];
        if media.is_null() {
            *media = other_media.clone();
        } else {
            merge_schemas(media, other_media);
            add_missing_entries(media, "encoding", &other_media["encoding"]);
            merge_examples(media, other_media);
        }
    }
}

/// Widens the `schema` of a parameter or a media type, so that it allows the other's values too.
fn merge_schemas(target: &mut Value, other: &Value) {
    let other_schema = &other["schema"];
    if other_schema.is_null() {
        return;
    }

    match target.get_mut("schema") {
        None => target["schema"] = other_schema.clone(),
        Some(schema) if schema == other_schema => {}
        Some(schema) if is_only_any_of(schema) => push_unique(&mut schema["anyOf"], other_schema),
        Some(schema) => *schema = json!({"anyOf": [schema.take(), other_schema]}),
    }
}

fn is_only_any_of(schema: &Value) -> bool {
    schema
        .as_object()
        .is_some_and(|keywords| keywords.len() == 1 && keywords.contains_key("anyOf"))
}

/// Merges the named examples of two media types.
fn merge_examples(target: &mut Value, other: &Value) {
    add_missing_entries(target, "examples", &other["examples"]);

    // A media type cannot have both `example` and `examples`, so the one joins the others.
    if let Some(media) = target.as_object_mut()
        && media.contains_key("examples")
        && let Some(example) = media.shift_remove("example")
    {
        add_missing_entries(target, "examples", &json!({"example": {"value": example}}));
    }
}

/// Adds to the map `target[key]` those of `entries` that it lacks.
fn add_missing_entries(target: &mut Value, key: &str, entries: &Value) {
    for (name, entry) in members(entries) {
        if target[key].get(name).is_none() {
            target[key][name] = entry.clone();
        }
    }
}

/// Appends `item` to `list` unless it is there already. A missing list is created.
fn push_unique(list: &mut Value, item: &Value) {
    match list.as_array_mut() {
        Some(items) if items.contains(item) => {}
        Some(items) => items.push(item.clone()),
        None => *list = json!([item]),
    }
}

/// Removes `flag` from `target` unless it is true in `other`.
fn keep_flag_if_both(target: &mut Value, other: &Value, flag: &str) {
    if other[flag] != true {
        remove_member(target, flag);
    }
}

fn remove_member(object: &mut Value, key: &str) {
    if let Some(members) = object.as_object_mut() {
        members.shift_remove(key);
    }
}

/// Returns the content of a string. Any other value counts as an empty string.
fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}

/// Returns the items of an array. Any other value has none.
fn items(value: &Value) -> &[Value] {
    match value {
        Value::Array(items) => items,
        _ => &[],
    }
}

/// Returns the members of an object. Any other value has none.
fn members(value: &Value) -> impl Iterator<Item = (&String, &Value)> {
    value.as_object().into_iter().flatten()
}
