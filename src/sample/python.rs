//! Writes a request as a Python script that uses the `requests` package.

use serde_json::Value;

use super::json::{LiteralSyntax, is_preserved_with_big_integers, round_trips};
use super::request::{BodyChunk, MultipartEncoder, SampleRequest, upload_media_type};
use super::source::{has_repeated_name, multiline_list, quoted, quoted_header, quoted_lines};
use crate::model::{FormPart, PartContent, Payload};

const INDENT: &str = "    ";
/// Python joins adjacent string literals.
const CONCATENATION: &str = "\n    ";
/// The methods for which `requests` has a function of the same name.
const METHODS_WITH_A_FUNCTION: [&str; 7] =
    ["GET", "POST", "PUT", "PATCH", "DELETE", "HEAD", "OPTIONS"];
const SYNTAX: LiteralSyntax = LiteralSyntax {
    null_keyword: "None",
    true_keyword: "True",
    false_keyword: "False",
    quote: quoted,
    key_separator: ": ",
    object_brackets: |_| ("{", "}"),
    indent: INDENT,
};

pub fn write(request: &SampleRequest) -> String {
    let mut arguments = Vec::new();
    let function = if METHODS_WITH_A_FUNCTION.contains(&request.method) {
        request.method.to_ascii_lowercase()
    } else {
        arguments.push(quoted(request.method));
        "request".to_owned()
    };
    arguments.push(quoted(&request.url.without_credentials()));
    arguments.extend(keyword_arguments(request));

    let arguments = match arguments.as_slice() {
        [only] => format!("({only})"),
        _ => multiline_list("(", arguments, ")", INDENT),
    };
    let printed = if request.is_head() { "headers" } else { "text" };
    format!(
        "import requests\n\nresponse = requests.{function}{arguments}\nprint(response.{printed})"
    )
}

/// Returns the arguments that give the headers and the body.
fn keyword_arguments(request: &SampleRequest) -> Vec<String> {
    let parts = request.library_parts(|_| true);
    let json = json_argument(request);

    let mut headers = request.headers(MultipartEncoder::for_parts(parts));
    if json.is_some() {
        // `json=` sets this header itself.
        headers.retain(|header| *header != ("Content-Type", "application/json"));
    }

    let mut arguments = Vec::new();
    if !headers.is_empty() {
        let entries = headers
            .iter()
            .map(|(name, value)| format!("{}: {}", quoted(name), quoted_header(value)));
        arguments.push(multiline_list("headers={", entries, "}", INDENT));
    }

    if let Some(parts) = parts {
        let entries = parts.iter().map(files_entry);
        arguments.push(multiline_list("files=[", entries, "]", INDENT));
    } else if let Some(value) = json {
        arguments.push(format!("json={}", SYNTAX.literal(value)));
    } else if request.has_body() {
        arguments.push(format!("data={}", data_expression(request)));
    }
    arguments
}

/// Returns the body's value, if `json=` can send it. That argument takes `None` for no body.
fn json_argument<'a>(request: &SampleRequest<'a>) -> Option<&'a Value> {
    let Payload::Json(value) = request.payload else {
        return None;
    };
    if value.is_null() || !round_trips(value, is_preserved_with_big_integers) {
        return None;
    }
    Some(value)
}

/// Returns the value of `data=`.
fn data_expression(request: &SampleRequest) -> String {
    match request.payload {
        Payload::Json(value) if value.is_object() || value.is_array() => {
            format!("r\"\"\"{}\"\"\".encode()", request.body_text)
        }
        Payload::Form(pairs) if has_repeated_name(pairs) => {
            let tuples = pairs
                .iter()
                .map(|(name, value)| format!("({}, {})", quoted(name), quoted(value)));
            multiline_list("[", tuples, "]", INDENT)
        }
        Payload::Form(pairs) => SYNTAX.string_map(("{", "}"), pairs),
        Payload::File(file) => open_file(file),
        _ => match request.body_chunks().as_slice() {
            [only] => chunk_bytes(only),
            chunks => multiline_list("b\"\".join([", chunks.iter().map(chunk_bytes), "])", INDENT),
        },
    }
}

fn open_file(file: &str) -> String {
    format!("open({}, \"rb\")", quoted(file))
}

/// Returns an expression for the bytes of `chunk`.
fn chunk_bytes(chunk: &BodyChunk) -> String {
    match chunk {
        BodyChunk::Text(text) => {
            let literals = quoted_lines(text, quoted, CONCATENATION);
            if literals.contains('\n') {
                format!("(\n{INDENT}{literals}\n).encode()")
            } else {
                format!("{literals}.encode()")
            }
        }
        BodyChunk::File(file) => format!("{}.read()", open_file(file)),
    }
}

/// Returns the tuple that stands for `part` in `files=`: `(name, (file name, content, type))`.
fn files_entry(part: &FormPart) -> String {
    let fields = match (&part.content, &part.media_type) {
        (PartContent::Text(text), None) => format!("None, {}", quoted(text)),
        (PartContent::Text(text), Some(media_type)) => {
            format!("None, {}, {}", quoted(text), quoted(media_type))
        }
        (PartContent::File(file), _) => {
            let media_type = quoted(upload_media_type(part));
            format!("{}, {}, {media_type}", quoted(file), open_file(file))
        }
    };
    format!("({}, ({fields}))", quoted(&part.name))
}
