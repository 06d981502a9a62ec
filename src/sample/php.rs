//! PHP, with its HTTP streams, which need no extension.

use serde_json::{Map, Value};

use super::call::{Call, Chunk, Layout};
use super::json::{Notation, fits_a_double, survives};
use super::source::{block, has_repeated_name, indented, is_index, quoted_lines, quoted_pairs};
use crate::model::Payload;

const STEP: &str = "    ";
const JOINT: &str = "\n    . ";
const DATA: Notation = Notation {
    null: "null",
    yes: "true",
    no: "false",
    string,
    arrow: " => ",
    brackets_of_object,
    step: STEP,
};

pub fn write(call: &Call) -> String {
    let mut code = "<?php\n\n".to_owned();
    let mut options = Vec::from_iter(
        (call.method != "GET").then(|| format!("'method' => {}", string(call.method))),
    );
    let headers = call.headers(Layout::BySample);
    if !headers.is_empty() {
        let lines = headers
            .iter()
            .map(|(name, value)| string(&format!("{name}: {value}")));
        options.push(block("'header' => [", lines, "]", STEP));
    }
    if call.has_body() {
        code += &format!("$body = {};\n", body(call));
        options.push("'content' => $body".to_owned());
    }
    // Without it, an error status gives a warning in place of the reply.
    options.push("'ignore_errors' => true".to_owned());
    code += &block(
        "$context = stream_context_create(['http' => [",
        options,
        "]]);\n\n",
        STEP,
    );
    let arguments = format!("{}, false, $context", string(&call.address.url()));
    code + &if call.is_head() {
        format!("print_r(get_headers({arguments}));")
    } else {
        format!("echo file_get_contents({arguments});")
    }
}

/// In single quotes, unless it needs the escapes that only double quotes have.
fn string(text: &str) -> String {
    if !text.contains(char::is_control) {
        return format!("'{}'", text.replace('\\', r"\\").replace('\'', r"\'"));
    }
    let escaped = text.chars().map(|c| match c {
        '"' | '\\' | '$' => format!("\\{c}"),
        '\n' | '\r' | '\t' => c.escape_default().to_string(),
        _ if c.is_control() => c.escape_unicode().to_string(),
        _ => c.to_string(),
    });
    format!("\"{}\"", escaped.collect::<String>())
}

/// An array that has no keys, or only numbers, could be written as a list.
fn brackets_of_object(members: &Map<String, Value>) -> (&'static str, &'static str) {
    (
        if members.keys().all(|key| is_index(key)) {
            "(object) ["
        } else {
            "["
        },
        "]",
    )
}

fn is_kept(value: &Value) -> bool {
    let is_integer = value.as_i64().is_some_and(|integer| integer != i64::MIN);
    // A longer whole number becomes a double, and is written with an exponent.
    is_integer
        || value
            .as_number()
            .is_none_or(|number| number.is_f64() && fits_a_double(number))
}

fn body(call: &Call) -> String {
    match call.payload {
        Payload::Json(value) if survives(value, is_kept) => {
            format!("json_encode({})", DATA.literal(value))
        }
        Payload::Json(_) => format!("<<<'JSON'\n{STEP}{}\n{STEP}JSON", indented(call.text, STEP)),
        Payload::Form(pairs) if has_repeated_name(pairs) => quoted_pairs(call.text, string, JOINT),
        Payload::Form(pairs) => DATA.table(("http_build_query([", "])"), pairs),
        _ => call
            .chunks()
            .iter()
            .map(chunk)
            .collect::<Vec<_>>()
            .join(JOINT),
    }
}

fn chunk(chunk: &Chunk) -> String {
    match chunk {
        Chunk::Text(text) => quoted_lines(text, string, JOINT),
        Chunk::File(file) => format!("file_get_contents({})", string(file)),
    }
}
