//! Writes a request as a Ruby script that uses `net/http`.

use serde_json::Value;

use super::json::{LiteralSyntax, is_preserved_with_big_integers, round_trips};
use super::request::{BodyChunk, MultipartEncoder, SampleRequest, is_file, upload_media_type};
use super::source::{has_repeated_name, indent_later_lines, multiline_list, quoted, quoted_lines};
use crate::model::{FormPart, PartContent, Payload};

const INDENT: &str = "  ";
/// Ruby joins adjacent string literals.
const CONCATENATION: &str = " \\\n  ";
const SYNTAX: LiteralSyntax = LiteralSyntax {
    null_keyword: "nil",
    true_keyword: "true",
    false_keyword: "false",
    quote: string_literal,
    key_separator: " => ",
    object_brackets: |_| ("{", "}"),
    indent: INDENT,
};

pub fn write(request: &SampleRequest) -> String {
    let parts = request.library_parts(set_form_supports);
    let json = json_to_generate(request);

    let mut code = String::new();
    if json.is_some() {
        code += "require \"json\"\n";
    }
    code += "require \"net/http\"\n\n";

    let url = string_literal(&request.url.without_credentials());
    code += &format!("uri = URI({url})\n");
    code += &format!("request = {}\n", request_constructor(request));
    for (name, value) in request.headers(MultipartEncoder::for_parts(parts)) {
        let name = string_literal(name);
        let value = string_literal(value);
        code += &format!("request[{name}] = {value}\n");
    }
    if request.needs_zero_length() {
        code += "request[\"Content-Length\"] = \"0\"\n";
    }

    if let Some(parts) = parts {
        let entries = multiline_list("[", parts.iter().map(form_entry), "]", INDENT);
        code += &format!("request.set_form({entries}, \"multipart/form-data\")\n");
    } else if let Some(value) = json {
        code += &format!("request.body = JSON.generate({})\n", SYNTAX.literal(value));
    } else if request.has_body() {
        code += &format!("request.body = {}\n", body_expression(request));
    }

    code.push('\n');
    code + &send_and_print(request)
}

/// Returns the statements that send the request and print the response.
fn send_and_print(request: &SampleRequest) -> String {
    let mut code = "response = Net::HTTP.start(uri.hostname, uri.port".to_owned();
    if request.url.is_https {
        code += ", use_ssl: true";
    }
    code += ") do |http|\n  http.request(request)\nend\n";

    if request.is_head() {
        code + "pp response.to_hash"
    } else if request.may_get_gzip() {
        code += "is_gzip = response[\"Content-Encoding\"] == \"gzip\"\n";
        code + "puts is_gzip ? Zlib.gunzip(response.body) : response.body"
    } else {
        code + "puts response.body"
    }
}

/// Returns whether `set_form` can send `part`. That method gives a media type only to a file, and
/// cannot join a name outside ASCII to bytes.
fn set_form_supports(part: &FormPart) -> bool {
    part.name.is_ascii() && (is_file(part) || part.media_type.is_none())
}

/// Returns the body's value, if it is JSON that `JSON.generate` can make from a Ruby literal.
fn json_to_generate<'a>(request: &SampleRequest<'a>) -> Option<&'a Value> {
    match request.payload {
        Payload::Json(value) if round_trips(value, is_preserved_with_big_integers) => Some(value),
        _ => None,
    }
}

/// Returns a literal in double quotes, with each `#` escaped that would start an interpolation.
fn string_literal(text: &str) -> String {
    quoted(text)
        .replace("#{", r"\#{")
        .replace("#$", r"\#$")
        .replace("#@", r"\#@")
}

/// Returns the expression that makes the request object.
fn request_constructor(request: &SampleRequest) -> String {
    let has_body = request.has_body();
    let class = match request.method {
        "GET" => "Get",
        "HEAD" => "Head",
        "DELETE" => "Delete",
        "OPTIONS" => "Options",
        // Without a body, these three would send an empty form.
        "POST" if has_body => "Post",
        "PUT" if has_body => "Put",
        "PATCH" if has_body => "Patch",
        other => {
            let method = string_literal(other);
            return format!("Net::HTTPGenericRequest.new({method}, {has_body}, true, uri)");
        }
    };
    format!("Net::HTTP::{class}.new(uri)")
}

/// Returns an expression for a body that neither `set_form` nor `JSON.generate` makes.
fn body_expression(request: &SampleRequest) -> String {
    match request.payload {
        Payload::Json(_) => {
            let json = indent_later_lines(request.body_text, INDENT);
            format!("<<~'JSON'\n{INDENT}{json}\nJSON")
        }
        Payload::Form(pairs) if has_repeated_name(pairs) => {
            let arrays = pairs.iter().map(|(name, value)| {
                format!("[{}, {}]", string_literal(name), string_literal(value))
            });
            multiline_list("URI.encode_www_form([", arrays, "])", INDENT)
        }
        Payload::Form(pairs) => SYNTAX.string_map(("URI.encode_www_form({", "})"), pairs),
        _ => match request.body_chunks().as_slice() {
            [only] => chunk_expression(only),
            chunks => {
                let strings = chunks.iter().map(chunk_expression);
                multiline_list("[", strings, "].map(&:b).join", INDENT)
            }
        },
    }
}

fn chunk_expression(chunk: &BodyChunk) -> String {
    match chunk {
        BodyChunk::Text(text) => quoted_lines(text, string_literal, CONCATENATION),
        BodyChunk::File(file) => format!("File.binread({})", string_literal(file)),
    }
}

/// Returns the array that stands for `part` in the argument of `set_form`.
fn form_entry(part: &FormPart) -> String {
    let name = string_literal(&part.name);
    match &part.content {
        PartContent::Text(text) => format!("[{name}, {}]", string_literal(text)),
        PartContent::File(file) => {
            let file = string_literal(file);
            let media_type = string_literal(upload_media_type(part));
            format!("[{name}, File.open({file}, \"rb\"), {{ content_type: {media_type} }}]")
        }
    }
}
