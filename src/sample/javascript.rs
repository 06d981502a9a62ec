//! JavaScript: `fetch`, or the `request` of Node.js for what `fetch` refuses to send.

use serde_json::Value;

use super::call::{Call, Chunk, Layout, type_of_file};
use super::json::{fits_a_double, survives};
use super::source::{block, has_repeated_name, is_index, quoted, quoted_header, quoted_lines};
use crate::model::{FormPart, PartContent, Payload};

const STEP: &str = "  ";
const READ_FILE: &str = "import { readFile } from \"node:fs/promises\";\n";
const REFUSED_HEADERS: [&str; 6] = [
    "host",
    "connection",
    "keep-alive",
    "upgrade",
    "expect",
    "sec-fetch-mode",
];

pub fn write(call: &Call) -> String {
    let is_refused = call.has_header(&REFUSED_HEADERS)
        || matches!(call.method, "CONNECT" | "TRACE" | "TRACK")
        || matches!(call.method, "GET" | "HEAD") && call.has_body()
        || call.address.has_escaped_dot_segment();
    if is_refused {
        with_request(call)
    } else {
        with_fetch(call)
    }
}

fn with_fetch(call: &Call) -> String {
    let parts = call.form_parts(is_kept_by_form_data);
    let mut options = method_and_headers(call, headers(call, Layout::of(parts)));
    let mut code = if call.reads_a_file() {
        format!("{READ_FILE}\n")
    } else {
        String::new()
    };
    if let Some(parts) = parts {
        code += &format!(
            "const form = new FormData();\n{}\n",
            parts.iter().map(append).collect::<String>()
        );
        options.push("body: form".to_owned());
    } else if call.has_body() {
        options.push(format!("body: {}", body(call)));
    }
    let options = if options.is_empty() {
        String::new()
    } else {
        block(", {", options, "}", STEP)
    };
    let reply = if call.is_head() {
        "response.headers"
    } else {
        "await response.text()"
    };
    format!(
        "{code}const response = await fetch({}{options});\nconsole.log({reply});",
        quoted(&call.address.url())
    )
}

fn with_request(call: &Call) -> String {
    let mut code = if call.reads_a_file() { READ_FILE } else { "" }.to_owned();
    code += &format!(
        "import {{ request }} from \"node:{}\";\n\n",
        call.address.scheme()
    );
    let mut headers = headers(call, Layout::BySample);
    if call.has_body() {
        code += &format!(
            "const body = await new Response({}).arrayBuffer();\n",
            body(call)
        );
        headers.push("\"Content-Length\": body.byteLength".to_owned());
    }
    let mut options = method_and_headers(call, headers);
    options.push(format!("path: {}", quoted(&call.address.target)));
    let origin = quoted(&format!(
        "{}://{}",
        call.address.scheme(),
        call.address.host
    ));
    let print = if call.is_head() {
        "console.log(response.resume().headers)"
    } else {
        "response.pipe(process.stdout)"
    };
    let body = if call.has_body() {
        "Buffer.from(body)"
    } else {
        ""
    };
    let options = block("const options = {", options, "};", STEP);
    format!("{code}{options}\nrequest({origin}, options, (response) => {print}).end({body});")
}

fn headers(call: &Call, layout: Layout) -> Vec<String> {
    call.headers(layout)
        .into_iter()
        .map(|(name, value)| format!("{}: {}", quoted(name), quoted_header(value)))
        .collect()
}

fn method_and_headers(call: &Call, headers: Vec<String>) -> Vec<String> {
    let method = (call.method != "GET").then(|| format!("method: {}", quoted(call.method)));
    method
        .into_iter()
        .chain((!headers.is_empty()).then(|| block("headers: {", headers, "}", STEP)))
        .collect()
}

fn body(call: &Call) -> String {
    match call.payload {
        Payload::Json(value) if survives(value, is_kept) => {
            format!("JSON.stringify({})", call.text)
        }
        Payload::Json(_) => format!(
            "`{}`",
            call.text
                .replace('\\', r"\\")
                .replace('`', r"\`")
                .replace("${", r"\${")
        ),
        Payload::Form(pairs) => form(pairs),
        _ => match &call.chunks()[..] {
            [only] => chunk(only),
            chunks => block("new Blob([", chunks.iter().map(chunk), "])", STEP),
        },
    }
}

/// Whether the JSON, read as a JavaScript literal, gives the same value back.
fn is_kept(value: &Value) -> bool {
    value.as_number().is_none_or(fits_a_double) && value.get("__proto__").is_none()
}

fn form(pairs: &[(String, String)]) -> String {
    if has_repeated_name(pairs)
        || pairs
            .iter()
            .any(|(name, _)| is_index(name) || name == "__proto__")
    {
        let pairs = pairs
            .iter()
            .map(|(name, value)| format!("[{}, {}]", quoted(name), quoted(value)));
        return block("new URLSearchParams([", pairs, "])", STEP);
    }
    let pairs = pairs
        .iter()
        .map(|(name, value)| format!("{}: {}", quoted(name), quoted(value)));
    block("new URLSearchParams({", pairs, "})", STEP)
}

fn chunk(chunk: &Chunk) -> String {
    match chunk {
        Chunk::Text(text) => quoted_lines(text, quoted, " +\n  "),
        Chunk::File(file) => format!("await readFile({})", quoted(file)),
    }
}

/// `FormData` rewrites line ends, makes a file of any part that has a type, and puts a type in lower case.
fn is_kept_by_form_data(part: &FormPart) -> bool {
    match &part.content {
        PartContent::Text(text) => {
            part.media_type.is_none() && !text.replace("\r\n", "").contains(['\r', '\n'])
        }
        PartContent::File(_) => !type_of_file(part).contains(char::is_uppercase),
    }
}

fn append(part: &FormPart) -> String {
    let value = match &part.content {
        PartContent::Text(text) => quoted(text),
        PartContent::File(file) => {
            let (file, media_type) = (quoted(file), quoted(type_of_file(part)));
            format!("new Blob([await readFile({file})], {{ type: {media_type} }}), {file}")
        }
    };
    format!("form.append({}, {value});\n", quoted(&part.name))
}
