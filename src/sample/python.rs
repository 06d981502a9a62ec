//! Python, with the `requests` package.

use serde_json::Value;

use super::{block, has_repeated_name, quoted, quoted_header};
use crate::model::{FormPart, PartContent, Payload, Request};

const STEP: &str = "    ";

fn literal(value: &Value, indent: &str) -> String {
    let inner = format!("{indent}{STEP}");
    match value {
        Value::Null => "None".to_owned(),
        Value::Bool(true) => "True".to_owned(),
        Value::Bool(false) => "False".to_owned(),
        Value::Array(items) if !items.is_empty() => {
            block("[", items.iter().map(|item| literal(item, &inner)), "]", indent, STEP)
        }
        Value::Object(members) if !members.is_empty() => {
            let members = members.iter().map(|(key, member)| format!("{}: {}", quoted(key), literal(member, &inner)));
            block("{", members, "}", indent, STEP)
        }
        other => other.to_string(),
    }
}

pub fn write(method: &str, request: &Request) -> String {
    let has_shortcut = ["GET", "POST", "PUT", "PATCH", "DELETE", "HEAD", "OPTIONS"].contains(&method);
    let function = if has_shortcut { method.to_ascii_lowercase() } else { "request".to_owned() };
    let mut arguments: Vec<_> =
        (!has_shortcut).then(|| quoted(method)).into_iter().chain([quoted(&request.url)]).collect();
    let sends_json = matches!(&request.payload, Payload::Json(value) if !value.is_null());
    let is_implied = |name: &str, value: &str| sends_json && name == "Content-Type" && value == "application/json";
    let headers = request.headers.iter().filter(|(name, value)| !is_implied(name, value));
    let headers: Vec<_> = headers.map(|(name, value)| format!("{}: {}", quoted(name), quoted_header(value))).collect();
    if !headers.is_empty() {
        arguments.push(block("headers={", headers.into_iter(), "}", STEP, STEP));
    }
    arguments.extend(match &request.payload {
        Payload::None => None,
        Payload::Json(value) if sends_json => Some(format!("json={}", literal(value, STEP))),
        Payload::Form(pairs) if has_repeated_name(pairs) => Some(block(
            "data=[",
            pairs.iter().map(|(name, value)| format!("({}, {})", quoted(name), quoted(value))),
            "]",
            STEP,
            STEP,
        )),
        Payload::Form(pairs) => Some(block(
            "data={",
            pairs.iter().map(|(name, value)| format!("{}: {}", quoted(name), quoted(value))),
            "}",
            STEP,
            STEP,
        )),
        Payload::Multipart(parts) => {
            let part = |FormPart { name, content: part, .. }: &FormPart| match part {
                PartContent::Text(text) => format!("({}, (None, {}))", quoted(name), quoted(text)),
                PartContent::File(file) => format!("({}, open({}, \"rb\"))", quoted(name), quoted(file)),
            };
            Some(block("files=[", parts.iter().map(part), "]", STEP, STEP))
        }
        Payload::Json(_) | Payload::Text(_) | Payload::File(_) => {
            request.body.as_deref().map(|body| format!("data={}.encode()", quoted(body)))
        }
    });
    let call = match &arguments[..] {
        [only] => format!("({only})"),
        _ => block("(", arguments.into_iter(), ")", "", STEP),
    };
    format!("import requests\n\nresponse = requests.{function}{call}")
}
