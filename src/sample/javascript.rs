//! `fetch`, for Node.js and browsers.

use serde_json::Value;

use super::{block, has_repeated_name, quoted, quoted_header};
use crate::model::{FormPart, PartContent, Payload, Request};

const STEP: &str = "  ";

/// Whether the JSON, read as a JavaScript literal, gives the same value back.
fn survives(value: &Value) -> bool {
    match value {
        Value::Number(number) => {
            number.as_str().bytes().filter(u8::is_ascii_digit).count() <= 15 && number.as_f64().is_some()
        }
        Value::Array(items) => items.iter().all(survives),
        Value::Object(members) => members.iter().all(|(key, member)| key != "__proto__" && survives(member)),
        _ => true,
    }
}

pub fn write(method: &str, request: &Request) -> String {
    let mut options = Vec::new();
    if method != "GET" {
        options.push(format!("method: {}", quoted(method)));
    }
    if !request.headers.is_empty() {
        let headers = request.headers.iter().map(|(name, value)| format!("{}: {}", quoted(name), quoted_header(value)));
        options.push(block("headers: {", headers, "}", STEP, STEP));
    }
    let body = request.body.as_deref().unwrap_or_default();
    let mut before = String::new();
    match &request.payload {
        Payload::None => {}
        Payload::Json(value) if survives(value) => {
            options.push(format!("body: JSON.stringify({})", body.replace('\n', "\n  ")))
        }
        Payload::Form(pairs) if has_repeated_name(pairs) => {
            let pairs = pairs.iter().map(|(name, value)| format!("[{}, {}]", quoted(name), quoted(value)));
            options.push(block("body: new URLSearchParams([", pairs, "])", STEP, STEP));
        }
        Payload::Form(pairs) => {
            let pairs = pairs.iter().map(|(name, value)| format!("{}: {}", quoted(name), quoted(value)));
            options.push(block("body: new URLSearchParams({", pairs, "})", STEP, STEP));
        }
        Payload::Multipart(parts) => {
            if parts.iter().any(|part| matches!(part.content, PartContent::File(_))) {
                before += "import { openAsBlob } from \"node:fs\";\n\n";
            }
            before += "const form = new FormData();\n";
            before.extend(parts.iter().map(|FormPart { name, content: part, .. }| match part {
                PartContent::Text(text) => format!("form.append({}, {});\n", quoted(name), quoted(text)),
                PartContent::File(file) => {
                    format!("form.append({}, await openAsBlob({file}), {file});\n", quoted(name), file = quoted(file))
                }
            }));
            before.push('\n');
            options.push("body: form".to_owned());
        }
        Payload::Json(value) => options.push(format!("body: {}", quoted(&value.to_string()))),
        Payload::Text(_) | Payload::File(_) => options.push(format!("body: {}", quoted(body))),
    }
    let options = if options.is_empty() { String::new() } else { block(", {", options.into_iter(), "}", "", STEP) };
    format!("{before}const response = await fetch({}{options});", quoted(&request.url))
}
