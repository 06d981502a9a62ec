//! Two links with one method and path, as one operation that allows what either does.

use serde_json::{Value, json};

pub fn operations(known: &mut Value, mut other: Value) {
    let text =
        |operation: &Value, key: &str| operation[key].as_str().unwrap_or_default().to_owned();
    if (text(known, "summary"), text(known, "description"))
        != (text(&other, "summary"), text(&other, "description"))
    {
        let also = format!(
            "{}\n\n**{}** {}",
            text(known, "description"),
            text(&other, "summary"),
            text(&other, "description")
        );
        known["description"] = also.trim().into();
    }
    // Beside other requirements, an empty one says that none is needed.
    if (known["security"] == json!([])) != (other["security"] == json!([])) {
        add_once(&mut other["security"], &json!({}));
    }
    for key in ["tags", "servers", "security", "x-codeSamples"] {
        other[key]
            .as_array()
            .into_iter()
            .flatten()
            .for_each(|item| add_once(&mut known[key], item));
    }
    keep_if_both(known, &other, "deprecated");
    parameters(known, &other);
    match (known.get_mut("requestBody"), other["requestBody"].take()) {
        (Some(body), more) => {
            keep_if_both(body, &more, "required");
            contents(body, &more);
        }
        (None, Value::Null) => {}
        (None, mut more) => {
            keep_if_both(&mut more, &Value::Null, "required");
            known["requestBody"] = more;
        }
    }
    for (status, more) in other["responses"].as_object().into_iter().flatten() {
        match &mut known["responses"][status] {
            response if response.is_null() || response.get("$ref").is_some() => {
                *response = more.clone()
            }
            response => contents(response, more),
        }
    }
}

fn add_once(list: &mut Value, item: &Value) {
    match list.as_array_mut() {
        Some(items) if items.contains(item) => {}
        Some(items) => items.push(item.clone()),
        None => *list = json!([item]),
    }
}

fn keep_if_both(known: &mut Value, other: &Value, flag: &str) {
    if let Some(members) = known.as_object_mut().filter(|_| other[flag] != true) {
        members.shift_remove(flag);
    }
}

/// Widens the `schema` of a parameter or media type to allow the other's too.
fn schemas(known: &mut Value, other: &Value) {
    let is_a_union = |schema: &Value| {
        schema
            .as_object()
            .is_some_and(|members| members.len() == 1 && members.contains_key("anyOf"))
    };
    match (known.get_mut("schema"), &other["schema"]) {
        (_, Value::Null) => {}
        (None, more) => known["schema"] = more.clone(),
        (Some(schema), more) if schema == more => {}
        (Some(schema), more) if is_a_union(schema) => add_once(&mut schema["anyOf"], more),
        (Some(schema), more) => *schema = json!({"anyOf": [schema.take(), more]}),
    }
}

fn contents(known: &mut Value, other: &Value) {
    for (media_type, more) in other["content"].as_object().into_iter().flatten() {
        match &mut known["content"][media_type] {
            content if content.is_null() => *content = more.clone(),
            content => {
                schemas(content, more);
                add_missing(content, more, "encoding");
                examples(content, more);
            }
        }
    }
}

/// Adds the entries of the other's map `key` that the known one lacks.
fn add_missing(known: &mut Value, other: &Value, key: &str) {
    for (name, entry) in other[key].as_object().into_iter().flatten() {
        if known.get(key).and_then(|map| map.get(name)).is_none() {
            known[key][name] = entry.clone();
        }
    }
}

/// A media type has one example or a map of them, never both.
fn examples(known: &mut Value, other: &Value) {
    add_missing(known, other, "examples");
    if known.get("examples").is_some()
        && let Some(usual) = known
            .as_object_mut()
            .and_then(|members| members.shift_remove("example"))
    {
        add_missing(
            known,
            &json!({"examples": {"example": {"value": usual}}}),
            "examples",
        );
    }
}

fn parameters(known: &mut Value, other: &Value) {
    let is_same = |a: &Value, b: &Value| a["name"] == b["name"] && a["in"] == b["in"];
    let others = other["parameters"]
        .as_array()
        .map_or(&[][..], Vec::as_slice);
    let mut all = known
        .get("parameters")
        .and_then(Value::as_array)
        .cloned()
        .unwrap_or_default();
    for parameter in &mut all {
        let twin = others
            .iter()
            .find(|more| is_same(parameter, more))
            .unwrap_or(&Value::Null);
        keep_if_both(parameter, twin, "required");
        schemas(parameter, twin);
    }
    for more in others {
        if !all.iter().any(|parameter| is_same(parameter, more)) {
            let mut optional = more.clone();
            keep_if_both(&mut optional, &Value::Null, "required");
            all.push(optional);
        }
    }
    if !all.is_empty() {
        known["parameters"] = all.into();
    }
}
