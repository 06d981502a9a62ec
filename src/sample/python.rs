//! Python, with the `requests` package.

use serde_json::Value;

use super::call::{Call, Chunk, Layout, type_of_file};
use super::json::{Notation, is_kept_with_long_integers, survives};
use super::source::{block, has_repeated_name, quoted, quoted_header, quoted_lines};
use crate::model::{FormPart, PartContent, Payload};

const STEP: &str = "    ";
const DATA: Notation = Notation {
    null: "None",
    yes: "True",
    no: "False",
    string: quoted,
    arrow: ": ",
    brackets_of_object: |_| ("{", "}"),
    step: STEP,
};

pub fn write(call: &Call) -> String {
    let has_shortcut =
        ["GET", "POST", "PUT", "PATCH", "DELETE", "HEAD", "OPTIONS"].contains(&call.method);
    let function = if has_shortcut {
        call.method.to_ascii_lowercase()
    } else {
        "request".to_owned()
    };
    let parts = call.form_parts(|_| true);
    let mut arguments = Vec::from_iter((!has_shortcut).then(|| quoted(call.method)));
    arguments.push(quoted(&call.address.url()));
    arguments.extend(headers(call, Layout::of(parts)));
    arguments.extend(
        parts
            .map(|parts| block("files=[", parts.iter().map(part), "]", STEP))
            .or_else(|| body(call)),
    );
    let arguments = match &arguments[..] {
        [only] => format!("({only})"),
        _ => block("(", arguments, ")", STEP),
    };
    let reply = if call.is_head() { "headers" } else { "text" };
    format!("import requests\n\nresponse = requests.{function}{arguments}\nprint(response.{reply})")
}

/// What `json=` can send. To it, `None` is no body.
fn json_argument<'a>(call: &Call<'a>) -> Option<&'a Value> {
    let Payload::Json(value) = call.payload else {
        return None;
    };
    (!value.is_null() && survives(value, is_kept_with_long_integers)).then_some(value)
}

fn headers(call: &Call, layout: Layout) -> Option<String> {
    let mut headers = call.headers(layout);
    if json_argument(call).is_some() {
        headers.retain(|header| *header != ("Content-Type", "application/json"));
    }
    let lines = headers
        .iter()
        .map(|(name, value)| format!("{}: {}", quoted(name), quoted_header(value)));
    (!headers.is_empty()).then(|| block("headers={", lines, "}", STEP))
}

fn body(call: &Call) -> Option<String> {
    if let Some(value) = json_argument(call) {
        return Some(format!("json={}", DATA.literal(value)));
    }
    let data = match call.payload {
        Payload::None => return None,
        Payload::Json(value) if value.is_object() || value.is_array() => {
            format!("r\"\"\"{}\"\"\".encode()", call.text)
        }
        Payload::Form(pairs) if has_repeated_name(pairs) => block(
            "[",
            pairs
                .iter()
                .map(|(name, value)| format!("({}, {})", quoted(name), quoted(value))),
            "]",
            STEP,
        ),
        Payload::Form(pairs) => DATA.table(("{", "}"), pairs),
        Payload::File(file) => open(file),
        _ => match &call.chunks()[..] {
            [only] => bytes(only),
            chunks => block("b\"\".join([", chunks.iter().map(bytes), "])", STEP),
        },
    };
    Some(format!("data={data}"))
}

fn open(file: &str) -> String {
    format!("open({}, \"rb\")", quoted(file))
}

fn bytes(chunk: &Chunk) -> String {
    match chunk {
        Chunk::Text(text) => match quoted_lines(text, quoted, "\n    ") {
            lines if lines.contains('\n') => format!("(\n{STEP}{lines}\n).encode()"),
            line => format!("{line}.encode()"),
        },
        Chunk::File(file) => format!("{}.read()", open(file)),
    }
}

fn part(part: &FormPart) -> String {
    let value = match (&part.content, &part.media_type) {
        (PartContent::Text(text), None) => format!("None, {}", quoted(text)),
        (PartContent::Text(text), Some(media_type)) => {
            format!("None, {}, {}", quoted(text), quoted(media_type))
        }
        (PartContent::File(file), _) => format!(
            "{}, {}, {}",
            quoted(file),
            open(file),
            quoted(type_of_file(part))
        ),
    };
    format!("({}, ({value}))", quoted(&part.name))
}
