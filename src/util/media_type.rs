//! What a media type says about a body.
//!
//! The *essence* of a media type is its type and subtype, in lower case: `text/html` for `Text/HTML; charset=utf-8`.

pub const JSON: &str = "application/json";
pub const URL_ENCODED: &str = "application/x-www-form-urlencoded";
pub const FORM_DATA: &str = "multipart/form-data";
pub const MERGE_PATCH: &str = "application/merge-patch+json";
pub const OCTET_STREAM: &str = "application/octet-stream";

/// The endings of the media types, other than JSON, whose bodies are fields and values.
const STRUCTURED_SUFFIXES: [&str; 9] = [
    "/xml",
    "+xml",
    "yaml",
    "form-urlencoded",
    "form-data",
    "cbor",
    "msgpack",
    "protobuf",
    "*/*",
];
const BINARY_PREFIXES: [&str; 6] = [
    "image/",
    "audio/",
    "video/",
    "font/",
    "application/vnd.ms-",
    "application/vnd.openxml",
];
const BINARY_SUFFIXES: [&str; 9] = [
    "octet-stream",
    "pdf",
    "zip",
    "tar",
    "msword",
    "wasm",
    "protobuf",
    "cbor",
    "msgpack",
];

/// Returns whether `media_type` is any kind of JSON, such as `application/problem+json`.
pub fn is_json(media_type: &str) -> bool {
    media_type.to_ascii_lowercase().contains("json")
}

/// Returns whether a body of this type is one JSON value.
pub fn is_one_json_value(media_type: &str) -> bool {
    is_json(media_type) && !is_json_lines(media_type) && !is_event_stream(media_type)
}

/// Returns whether `media_type` is `wanted`, whatever its parameters and letter case.
pub fn has_essence(media_type: &str, wanted: &str) -> bool {
    without_parameters(media_type).eq_ignore_ascii_case(wanted)
}

/// Returns whether `sent` is among `accepted`, a comma-separated list of media types and ranges such as `image/*`.
pub fn covers(accepted: &str, sent: &str) -> bool {
    let sent = essence(sent);
    accepted
        .split(',')
        .any(|range| range_covers(&essence(range), &sent))
}

fn range_covers(range: &str, sent: &str) -> bool {
    match range.split_once('*') {
        _ if range == "*/*" => true,
        Some((_, "+json")) if sent == JSON => true,
        Some((prefix, suffix)) => sent.starts_with(prefix) && sent.ends_with(suffix),
        None => range == sent,
    }
}

/// Ranks plain JSON first, then the other types that are one JSON value, and all else last.
pub fn json_rank(media_type: &str) -> u8 {
    if has_essence(media_type, JSON) {
        0
    } else if is_json(media_type) && !is_json_lines(media_type) {
        1
    } else {
        2
    }
}

/// Returns whether `media_type` stands for many types, as `image/*` does.
pub fn is_range(media_type: &str) -> bool {
    without_parameters(media_type).contains('*')
}

/// Picks one media type among `accepted`, which may be a list of types or a range such as `image/*`.
pub fn concrete_media_type(accepted: &str) -> &str {
    let first = accepted.split(',').next().unwrap_or(accepted).trim();
    match without_parameters(first) {
        "image/*" => "image/png",
        "audio/*" => "audio/mpeg",
        "video/*" => "video/mp4",
        "text/*" => "text/plain",
        "multipart/*" => FORM_DATA,
        "application/*+json" => JSON,
        _ if is_range(first) => OCTET_STREAM,
        _ => first,
    }
}

/// Returns whether a body of this type is fields and values, as opposed to a document, an image or a file.
pub fn is_structured_data(media_type: &str) -> bool {
    let essence = essence(media_type);
    if is_json(&essence) {
        return true;
    }

    // SVG and XHTML end in `+xml`, but are documents.
    let is_document = essence.starts_with("image/") || essence.contains("xhtml");
    !is_document
        && STRUCTURED_SUFFIXES
            .iter()
            .any(|suffix| essence.ends_with(suffix))
}

/// Returns whether a body of this type has one JSON value on each line.
pub fn is_json_lines(media_type: &str) -> bool {
    let essence = essence(media_type);
    ["ndjson", "jsonl", "json-lines"]
        .iter()
        .any(|name| essence.contains(name))
}

/// Returns whether a body of this type is a stream of server-sent events.
pub fn is_event_stream(media_type: &str) -> bool {
    has_essence(media_type, "text/event-stream")
}

/// Returns whether a body of this type is data in XML. SVG and XHTML are not.
pub fn is_xml(media_type: &str) -> bool {
    let essence = essence(media_type);
    let has_xml_syntax = essence.ends_with("/xml") || essence.ends_with("+xml");
    has_xml_syntax && is_structured_data(media_type)
}

/// Returns whether a body of this type is not text.
pub fn is_binary(media_type: &str) -> bool {
    let essence = essence(media_type);
    BINARY_PREFIXES
        .iter()
        .any(|prefix| essence.starts_with(prefix))
        || BINARY_SUFFIXES
            .iter()
            .any(|suffix| essence.ends_with(suffix))
}

/// Returns a name for a local file of this type, such as `upload.svg` for `image/svg+xml`.
pub fn upload_file_name(media_type: &str) -> String {
    let essence = essence(media_type);
    let subtype = essence.rsplit('/').next().unwrap_or_default();
    let subtype = subtype.trim_start_matches("x-");
    let format = subtype.split('+').next().unwrap_or_default();

    let is_one_word = !format.is_empty() && format.bytes().all(|byte| byte.is_ascii_alphanumeric());
    let extension = match format {
        "plain" => "txt",
        "markdown" => "md",
        "gzip" => "gz",
        _ if is_one_word => format,
        _ => "bin",
    };
    format!("upload.{extension}")
}

/// Returns the type and the subtype, in lower case.
pub fn essence(media_type: &str) -> String {
    without_parameters(media_type).to_ascii_lowercase()
}

fn without_parameters(media_type: &str) -> &str {
    media_type.split(';').next().unwrap_or_default().trim()
}
