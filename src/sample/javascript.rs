//! Writes a request as JavaScript. The sample uses `fetch`, or the `request` function of Node.js
//! for a request that `fetch` would refuse or change.

use serde_json::Value;

use super::json::{fits_a_double, round_trips};
use super::request::{BodyChunk, MultipartEncoder, SampleRequest, upload_media_type};
use super::source::{
    has_repeated_name, is_array_index, multiline_list, quoted, quoted_header, quoted_lines,
};
use crate::model::{FormPart, PartContent, Payload};

const INDENT: &str = "  ";
const CONCATENATION: &str = " +\n  ";
const IMPORT_READ_FILE: &str = "import { readFile } from \"node:fs/promises\";\n";
/// The body of a callback that prints a response of Node.js which may be compressed.
const PRINT_DECODED: &str = r#"{
  const isGzip = response.headers["content-encoding"] === "gzip";
  (isGzip ? response.pipe(createGunzip()) : response).pipe(process.stdout);
}"#;
/// The headers that `fetch` does not let a program set.
const FORBIDDEN_HEADERS: [&str; 6] = [
    "host",
    "connection",
    "keep-alive",
    "upgrade",
    "expect",
    "sec-fetch-mode",
];

pub fn write(request: &SampleRequest) -> String {
    if fetch_can_send(request) {
        write_with_fetch(request)
    } else {
        write_with_node(request)
    }
}

fn fetch_can_send(request: &SampleRequest) -> bool {
    let is_allowed_method = match request.method {
        "CONNECT" | "TRACE" | "TRACK" => false,
        "GET" | "HEAD" => !request.has_body(),
        _ => true,
    };
    is_allowed_method
        && !request.has_any_header(&FORBIDDEN_HEADERS)
        && !request.url.has_escaped_dot_segment()
}

fn write_with_fetch(request: &SampleRequest) -> String {
    let mut code = String::new();
    if request.reads_a_file() {
        code += IMPORT_READ_FILE;
        code.push('\n');
    }

    let parts = request.library_parts(form_data_preserves);
    let headers = header_entries(request, MultipartEncoder::for_parts(parts));
    let mut options = method_and_header_options(request, headers);
    if let Some(parts) = parts {
        code += "const form = new FormData();\n";
        code.extend(parts.iter().map(append_statement));
        code.push('\n');
        options.push("body: form".to_owned());
    } else if request.has_body() {
        options.push(format!("body: {}", body_expression(request)));
    }

    let mut arguments = quoted(&request.url.without_credentials());
    if !options.is_empty() {
        arguments += &multiline_list(", {", options, "}", INDENT);
    }
    code += &format!("const response = await fetch({arguments});\n");

    if request.is_head() {
        code + "console.log(response.headers);"
    } else {
        code + "console.log(await response.text());"
    }
}

fn write_with_node(request: &SampleRequest) -> String {
    let scheme = request.url.scheme();

    let mut code = String::new();
    if request.reads_a_file() {
        code += IMPORT_READ_FILE;
    }
    code += &format!("import {{ request }} from \"node:{scheme}\";\n");
    if request.may_get_gzip() {
        code += "import { createGunzip } from \"node:zlib\";\n";
    }
    code.push('\n');

    let mut headers = header_entries(request, MultipartEncoder::Sample);
    if request.has_body() {
        let body = body_expression(request);
        code += &format!("const body = await new Response({body}).arrayBuffer();\n");
        headers.push("\"Content-Length\": body.byteLength".to_owned());
    }

    let mut options = method_and_header_options(request, headers);
    options.push(format!("path: {}", quoted(&request.url.target)));
    code += &multiline_list("const options = {", options, "};\n", INDENT);

    let origin = quoted(&format!("{scheme}://{}", request.url.host));
    let print = if request.is_head() {
        "console.log(response.resume().headers)"
    } else if request.may_get_gzip() {
        PRINT_DECODED
    } else {
        "response.pipe(process.stdout)"
    };
    code += &format!("request({origin}, options, (response) => {print})");

    if request.has_body() {
        code + ".end(Buffer.from(body));"
    } else {
        code + ".end();"
    }
}

/// Returns a `"Name": "value"` entry for each header.
fn header_entries(request: &SampleRequest, encoder: MultipartEncoder) -> Vec<String> {
    request
        .headers(encoder)
        .into_iter()
        .map(|(name, value)| format!("{}: {}", quoted(name), quoted_header(value)))
        .collect()
}

/// Returns the options that `fetch` and Node.js have in common.
fn method_and_header_options(request: &SampleRequest, headers: Vec<String>) -> Vec<String> {
    let mut options = Vec::new();
    if request.method != "GET" {
        options.push(format!("method: {}", quoted(request.method)));
    }
    if !headers.is_empty() {
        options.push(multiline_list("headers: {", headers, "}", INDENT));
    }
    options
}

fn body_expression(request: &SampleRequest) -> String {
    match request.payload {
        Payload::Json(value) if round_trips(value, is_preserved) => {
            format!("JSON.stringify({})", request.body_text)
        }
        Payload::Json(_) => template_literal(request.body_text),
        Payload::Form(pairs) => url_search_params(pairs),
        _ => match request.body_chunks().as_slice() {
            [only] => chunk_expression(only),
            chunks => {
                let blob_parts = chunks.iter().map(chunk_expression);
                multiline_list("new Blob([", blob_parts, "])", INDENT)
            }
        },
    }
}

/// Returns whether the JSON of `value`, read as a JavaScript literal, gives the same value back.
fn is_preserved(value: &Value) -> bool {
    match value {
        Value::Number(number) => fits_a_double(number),
        Value::Object(members) => !members.contains_key("__proto__"),
        _ => true,
    }
}

fn template_literal(text: &str) -> String {
    let escaped = text
        .replace('\\', r"\\")
        .replace('`', r"\`")
        .replace("${", r"\${");
    format!("`{escaped}`")
}

/// Returns an expression for a URL-encoded form. The pairs are given as an object, unless an object
/// would lose or reorder some of them.
fn url_search_params(pairs: &[(String, String)]) -> String {
    let has_special_name = pairs
        .iter()
        .any(|(name, _)| is_array_index(name) || name == "__proto__");

    if has_special_name || has_repeated_name(pairs) {
        let arrays = pairs
            .iter()
            .map(|(name, value)| format!("[{}, {}]", quoted(name), quoted(value)));
        multiline_list("new URLSearchParams([", arrays, "])", INDENT)
    } else {
        let entries = pairs
            .iter()
            .map(|(name, value)| format!("{}: {}", quoted(name), quoted(value)));
        multiline_list("new URLSearchParams({", entries, "})", INDENT)
    }
}

fn chunk_expression(chunk: &BodyChunk) -> String {
    match chunk {
        BodyChunk::Text(text) => quoted_lines(text, quoted, CONCATENATION),
        BodyChunk::File(file) => format!("await readFile({})", quoted(file)),
    }
}

/// Returns whether `FormData` sends `part` unchanged. That class rewrites line ends, makes a file
/// of any part that has a media type, and puts the media type in lower case.
fn form_data_preserves(part: &FormPart) -> bool {
    match &part.content {
        PartContent::Text(text) => part.media_type.is_none() && !has_bare_line_end(text),
        PartContent::File(_) => !upload_media_type(part).contains(char::is_uppercase),
    }
}

/// Returns whether `text` has a line end other than CRLF.
fn has_bare_line_end(text: &str) -> bool {
    text.replace("\r\n", "").contains(['\r', '\n'])
}

/// Returns the line that appends `part` to the `FormData`.
fn append_statement(part: &FormPart) -> String {
    let value = match &part.content {
        PartContent::Text(text) => quoted(text),
        PartContent::File(file) => {
            let file = quoted(file);
            let media_type = quoted(upload_media_type(part));
            format!("new Blob([await readFile({file})], {{ type: {media_type} }}), {file}")
        }
    };
    format!("form.append({}, {value});\n", quoted(&part.name))
}
