//! Ruby, with `net/http`.

use super::call::{Call, Chunk, Layout, is_file, type_of_file};
use super::json::{Notation, is_kept_with_long_integers, survives};
use super::source::{block, has_repeated_name, indented, quoted, quoted_lines};
use crate::model::{FormPart, PartContent, Payload};

const STEP: &str = "  ";
const DATA: Notation = Notation {
    null: "nil",
    yes: "true",
    no: "false",
    string,
    arrow: " => ",
    brackets_of_object: |_| ("{", "}"),
    step: STEP,
};

pub fn write(call: &Call) -> String {
    // `set_form` gives a type only to a file, and cannot join a name outside ASCII to bytes.
    let parts = call
        .form_parts(|part| part.name.is_ascii() && (is_file(part) || part.media_type.is_none()));
    let uses_json =
        matches!(call.payload, Payload::Json(value) if survives(value, is_kept_with_long_integers));
    let mut lines = Vec::from_iter(uses_json.then(|| "require \"json\"".to_owned()));
    lines.push(format!(
        "require \"net/http\"\n\nuri = URI({})",
        string(&call.address.url())
    ));
    lines.push(format!("request = {}", new_request(call)));
    let headers = call.headers(Layout::of(parts));
    lines.extend(
        headers
            .into_iter()
            .map(|(name, value)| format!("request[{}] = {}", string(name), string(value))),
    );
    lines.extend(match (parts, call.payload) {
        (Some(parts), _) => Some(block(
            "request.set_form([",
            parts.iter().map(part),
            "], \"multipart/form-data\")",
            STEP,
        )),
        (_, Payload::None) => None,
        (_, Payload::Json(value)) if uses_json => Some(format!(
            "request.body = JSON.generate({})",
            DATA.literal(value)
        )),
        _ => Some(format!("request.body = {}", body(call))),
    });
    let secure = if call.address.is_secure {
        ", use_ssl: true"
    } else {
        ""
    };
    lines.push(format!(
        "\nresponse = Net::HTTP.start(uri.hostname, uri.port{secure}) do |http|\n  http.request(request)\nend"
    ));
    lines.push(
        if call.is_head() {
            "pp response.to_hash"
        } else {
            "puts response.body"
        }
        .to_owned(),
    );
    lines.join("\n")
}

/// In double quotes, `#` may start an expression.
fn string(text: &str) -> String {
    quoted(text)
        .replace("#{", r"\#{")
        .replace("#$", r"\#$")
        .replace("#@", r"\#@")
}

fn new_request(call: &Call) -> String {
    let class = match call.method {
        "GET" => "Get",
        "HEAD" => "Head",
        "DELETE" => "Delete",
        "OPTIONS" => "Options",
        // Without a body, these three would send an empty form.
        "POST" if call.has_body() => "Post",
        "PUT" if call.has_body() => "Put",
        "PATCH" if call.has_body() => "Patch",
        other => {
            return format!(
                "Net::HTTPGenericRequest.new({}, {}, true, uri)",
                string(other),
                call.has_body()
            );
        }
    };
    format!("Net::HTTP::{class}.new(uri)")
}

fn body(call: &Call) -> String {
    match call.payload {
        Payload::Json(_) => format!("<<~'JSON'\n{STEP}{}\nJSON", indented(call.text, STEP)),
        Payload::Form(pairs) if has_repeated_name(pairs) => {
            let pairs = pairs
                .iter()
                .map(|(name, value)| format!("[{}, {}]", string(name), string(value)));
            block("URI.encode_www_form([", pairs, "])", STEP)
        }
        Payload::Form(pairs) => DATA.table(("URI.encode_www_form({", "})"), pairs),
        _ => match &call.chunks()[..] {
            [only] => chunk(only),
            chunks => block("[", chunks.iter().map(chunk), "].map(&:b).join", STEP),
        },
    }
}

fn chunk(chunk: &Chunk) -> String {
    match chunk {
        Chunk::Text(text) => quoted_lines(text, string, " \\\n  "),
        Chunk::File(file) => format!("File.binread({})", string(file)),
    }
}

fn part(part: &FormPart) -> String {
    let value = match &part.content {
        PartContent::Text(text) => string(text),
        PartContent::File(file) => {
            format!(
                "File.open({}, \"rb\"), {{ content_type: {} }}",
                string(file),
                string(type_of_file(part))
            )
        }
    };
    format!("[{}, {value}]", string(&part.name))
}
