//! Turns the documented headers of a response into valid HTTP.
//!
//! An example only has to satisfy its schema, so a `Last-Modified` of type `string` may be any text. A client parses
//! such headers, and so each of those whose syntax HTTP defines is put into that syntax.

use std::time::{Duration, SystemTime};

use percent_encoding::{CONTROLS, utf8_percent_encode};
use serde_json::Value;

use crate::example::has_authored_value;
use crate::model::{Field, Parameter, ParameterPlace, Response};
use crate::resolve::{apply_stated_style, header_value};
use crate::schema::SchemaGraph;
use crate::serve::Reply;
use crate::util::date::seconds_since_epoch;
use crate::util::uri::{encode_uri, is_http_token, scheme};
use crate::util::value::unquoted;

/// The headers whose examples are ignored. They describe the connection or the bytes that are really sent, or the mock
/// sends them itself.
const RESERVED_HEADERS: [&str; 16] = [
    "access-control-allow-credentials",
    "access-control-allow-origin",
    "access-control-expose-headers",
    "connection",
    "content-encoding",
    "content-length",
    "content-type",
    "date",
    "keep-alive",
    "proxy-authenticate",
    "proxy-connection",
    "te",
    "trailer",
    "transfer-encoding",
    "upgrade",
    "x-content-type-options",
];
/// The statuses that a client cannot follow without a `Location`.
const REDIRECTS: [u16; 5] = [301, 302, 303, 307, 308];
/// The first second of the year 10000, which an HTTP date cannot hold.
const END_OF_HTTP_DATES: u64 = 253_402_300_800;

const FALLBACK_DATE: &str = "Fri, 14 Mar 2025 09:00:00 GMT";
const FALLBACK_DELAY_SECONDS: &str = "60";
const FALLBACK_LOCATION: &str = "https://example.com/";
const FALLBACK_COOKIE_NAME: &str = "session";

/// Adds the headers that `response` documents to `reply`.
pub fn with_documented_headers(mut reply: Reply, graph: SchemaGraph, response: &Response) -> Reply {
    for header in &response.headers {
        let Some(example) = header.value.as_deref() else {
            continue;
        };
        let name = header.name.to_ascii_lowercase();
        if example.is_null() || !is_http_token(&name) || RESERVED_HEADERS.contains(&name.as_str()) {
            continue;
        }

        if name == "set-cookie" {
            for cookie in cookies(example) {
                reply = reply.with_header(&header.name, &printable(&cookie));
            }
            continue;
        }

        let text = styled_text(graph, header, example);
        let value = match name.as_str() {
            "expires" | "last-modified" | "memento-datetime" | "sunset" => {
                http_date(&text).unwrap_or_else(|| FALLBACK_DATE.to_owned())
            }
            "retry-after" => retry_after(text),
            "etag" => entity_tag(&text),
            "location" | "content-location" => location(graph, header, &text),
            _ => text,
        };
        reply = reply.with_header(&header.name, &printable(&value));
    }

    let mut names = reply.headers.iter().map(|(name, _)| name);
    if REDIRECTS.contains(&reply.status) && !names.any(|name| name.eq_ignore_ascii_case("location"))
    {
        reply = reply.with_header("Location", FALLBACK_LOCATION);
    }
    reply
}

/// Returns `text` in printable ASCII, which every client reads alike. Other characters are percent-encoded.
pub fn printable(text: &str) -> String {
    let one_line = text.replace(char::is_control, " ");
    utf8_percent_encode(one_line.trim(), CONTROLS).to_string()
}

/// Writes a list or an object in the style of `header`, and any other value as it is.
fn styled_text(graph: SchemaGraph, header: &Field, example: &Value) -> String {
    if !example.is_array() && !example.is_object() {
        return unquoted(example);
    }
    let mut parameter = Parameter::new(&header.name, ParameterPlace::Header, example.clone());
    apply_stated_style(&graph.merge(&header.schemas), &mut parameter);
    header_value(&parameter)
}

/// Returns the value of one `Set-Cookie` line for each cookie in `example`.
fn cookies(example: &Value) -> Vec<String> {
    let texts = match example {
        Value::Array(items) => items.iter().map(unquoted).collect(),
        Value::Object(members) => members
            .iter()
            .map(|(name, value)| format!("{name}={}", unquoted(value)))
            .collect(),
        other => vec![unquoted(other)],
    };

    let mut cookies = Vec::new();
    for line in texts.iter().flat_map(|text| text.lines()) {
        if !line.trim().is_empty() {
            cookies.extend(split_cookies(line));
        }
    }
    cookies
}

/// Splits `line` where a comma and a space stand before a new `name=`. The comma in a date splits nothing.
fn split_cookies(line: &str) -> Vec<String> {
    let mut cookies: Vec<String> = Vec::new();
    for piece in line.split(", ") {
        let has_name = piece
            .split_once('=')
            .is_some_and(|(name, _)| is_http_token(name.trim()));
        if has_name {
            cookies.push(piece.to_owned());
        } else if let Some(last) = cookies.last_mut() {
            *last += ", ";
            *last += piece;
        } else {
            let value = piece.replace(' ', "-").replace(";-", "; ");
            cookies.push(format!("{FALLBACK_COOKIE_NAME}={value}"));
        }
    }
    cookies
}

/// Converts an HTTP date, an ISO date or a Unix time into the form that HTTP prefers.
fn http_date(text: &str) -> Option<String> {
    if let Ok(time) = httpdate::parse_http_date(text) {
        return Some(httpdate::fmt_http_date(time));
    }

    let seconds = text.parse().ok().or_else(|| seconds_since_epoch(text))?;
    if seconds >= END_OF_HTTP_DATES {
        return None;
    }
    let time = SystemTime::UNIX_EPOCH + Duration::from_secs(seconds);
    Some(httpdate::fmt_http_date(time))
}

/// Returns a number of seconds or an HTTP date.
fn retry_after(text: String) -> String {
    if text.parse::<u64>().is_ok() {
        return text;
    }
    http_date(&text).unwrap_or_else(|| FALLBACK_DELAY_SECONDS.to_owned())
}

/// Returns `text` as an entity tag, which is in quotes and has no space.
fn entity_tag(text: &str) -> String {
    let (weakness, tag) = match text.strip_prefix("W/") {
        Some(tag) => ("W/", tag),
        None => ("", text),
    };
    let tag = tag.replace('"', "").replace(char::is_whitespace, "-");
    format!("{weakness}\"{tag}\"")
}

/// Returns a URI reference. A made-up text that is neither a URL nor a path is replaced.
fn location(graph: SchemaGraph, header: &Field, text: &str) -> String {
    let text = text.trim();
    let is_meant_as_a_url = text.starts_with('/')
        || scheme(text).is_some()
        || header.schemas.is_empty()
        || has_authored_value(graph, &header.schemas);
    if text.is_empty() || !is_meant_as_a_url {
        return FALLBACK_LOCATION.to_owned();
    }
    encode_uri(text)
}
