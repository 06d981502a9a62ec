//! Writes a request as a PHP script that uses HTTP streams, which need no extension.

use serde_json::{Map, Value};

use super::json::{Brackets, LiteralSyntax, fits_a_double, round_trips};
use super::request::{BodyChunk, MultipartEncoder, SampleRequest};
use super::source::{
    has_repeated_name, indent_later_lines, is_array_index, multiline_list, quoted_lines,
    quoted_pairs,
};
use crate::model::Payload;

const INDENT: &str = "    ";
const CONCATENATION: &str = "\n    . ";
const SYNTAX: LiteralSyntax = LiteralSyntax {
    null_keyword: "null",
    true_keyword: "true",
    false_keyword: "false",
    quote: string_literal,
    key_separator: " => ",
    object_brackets,
    indent: INDENT,
};

pub fn write(request: &SampleRequest) -> String {
    let mut code = "<?php\n\n".to_owned();
    if request.has_body() {
        code += &format!("$body = {};\n", body_expression(request));
    }

    code += &multiline_list(
        "$context = stream_context_create(['http' => [",
        context_options(request),
        "]]);\n\n",
        INDENT,
    );

    let url = string_literal(&request.url.without_credentials());
    if request.is_head() {
        code += &format!("print_r(get_headers({url}, false, $context));");
    } else if request.may_get_gzip() {
        code += &format!("$response = file_get_contents({url}, false, $context);\n");
        code += r#"echo str_starts_with($response, "\x1f\x8b") ? gzdecode($response) : $response;"#;
    } else {
        code += &format!("echo file_get_contents({url}, false, $context);");
    }
    code
}

/// Returns the `http` options of the stream context.
fn context_options(request: &SampleRequest) -> Vec<String> {
    let mut options = Vec::new();
    if request.method != "GET" {
        options.push(format!("'method' => {}", string_literal(request.method)));
    }

    let mut headers = request.headers(MultipartEncoder::Sample);
    if request.needs_zero_length() {
        headers.push(("Content-Length", "0"));
    }
    if !headers.is_empty() {
        let lines = headers
            .iter()
            .map(|(name, value)| string_literal(&format!("{name}: {value}")));
        options.push(multiline_list("'header' => [", lines, "]", INDENT));
    }

    if request.has_body() {
        options.push("'content' => $body".to_owned());
    }

    // Without this option, an error status gives a warning in place of the response.
    options.push("'ignore_errors' => true".to_owned());
    options
}

fn body_expression(request: &SampleRequest) -> String {
    match request.payload {
        Payload::Json(value) if round_trips(value, is_preserved) => {
            format!("json_encode({})", SYNTAX.literal(value))
        }
        Payload::Json(_) => {
            let json = indent_later_lines(request.body_text, INDENT);
            format!("<<<'JSON'\n{INDENT}{json}\n{INDENT}JSON")
        }
        Payload::Form(pairs) if has_repeated_name(pairs) => {
            quoted_pairs(request.body_text, string_literal, CONCATENATION)
        }
        Payload::Form(pairs) => SYNTAX.string_map(("http_build_query([", "])"), pairs),
        _ => {
            let strings: Vec<_> = request.body_chunks().iter().map(chunk_expression).collect();
            strings.join(CONCATENATION)
        }
    }
}

fn chunk_expression(chunk: &BodyChunk) -> String {
    match chunk {
        BodyChunk::Text(text) => quoted_lines(text, string_literal, CONCATENATION),
        BodyChunk::File(file) => format!("file_get_contents({})", string_literal(file)),
    }
}

/// Returns a literal in single quotes, unless it needs the escapes that only double quotes have.
fn string_literal(text: &str) -> String {
    if !text.contains(char::is_control) {
        let escaped = text.replace('\\', r"\\").replace('\'', r"\'");
        return format!("'{escaped}'");
    }

    let mut escaped = String::new();
    for c in text.chars() {
        match c {
            '"' | '\\' | '$' => escaped.extend(['\\', c]),
            '\n' | '\r' | '\t' => escaped.extend(c.escape_default()),
            _ if c.is_control() => escaped.extend(c.escape_unicode()),
            _ => escaped.push(c),
        }
    }
    format!("\"{escaped}\"")
}

/// Returns the brackets of an object. A PHP array with no keys, or only numeric ones, is cast,
/// because `json_encode` could write it as a JSON array.
fn object_brackets(members: &Map<String, Value>) -> Brackets {
    if members.keys().all(|key| is_array_index(key)) {
        ("(object) [", "]")
    } else {
        ("[", "]")
    }
}

/// Returns whether PHP gives the same value back when it encodes a literal of `value`.
fn is_preserved(value: &Value) -> bool {
    let Value::Number(number) = value else {
        return true;
    };
    if number.as_i64().is_some_and(|integer| integer != i64::MIN) {
        return true;
    }
    // A longer integer becomes a double, and is written with an exponent.
    number.is_f64() && fits_a_double(number)
}
