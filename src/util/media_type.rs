//! What a media type says of a body.

pub const JSON: &str = "application/json";
pub const BYTES: &str = "application/octet-stream";

pub fn is_json(media_type: &str) -> bool {
    media_type.to_ascii_lowercase().contains("json")
}

/// Whether `media_type` is `wanted`, whatever its parameters.
pub fn is(media_type: &str, wanted: &str) -> bool {
    media_type
        .split(';')
        .next()
        .is_some_and(|essence| essence.trim().eq_ignore_ascii_case(wanted))
}

/// Whether `sent` is among `wanted`, which may be a list, or a range such as `image/*`.
pub fn covers(wanted: &str, sent: &str) -> bool {
    let sent = essence(sent);
    wanted
        .split(',')
        .map(essence)
        .any(|wanted| match wanted.strip_suffix('*') {
            Some(family) => family == "*/" || sent.starts_with(family),
            None => wanted == sent,
        })
}

/// Whether a body of this type is fields and values, as opposed to a document, an image or a file.
pub fn holds_data(media_type: &str) -> bool {
    let essence = essence(media_type);
    let is_a_document = essence.starts_with("image/") || essence.contains("xhtml");
    let endings = [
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
    is_json(&essence) || (!is_a_document && endings.iter().any(|ending| essence.ends_with(ending)))
}

pub fn is_json_lines(media_type: &str) -> bool {
    ["ndjson", "jsonl", "json-lines"]
        .iter()
        .any(|word| essence(media_type).contains(word))
}

pub fn is_xml(media_type: &str) -> bool {
    let essence = essence(media_type);
    (essence.ends_with("/xml") || essence.ends_with("+xml")) && holds_data(media_type)
}

/// Whether a body of this type is not text.
pub fn is_binary(media_type: &str) -> bool {
    let essence = essence(media_type);
    let is_of_a_family = [
        "image/",
        "audio/",
        "video/",
        "font/",
        "application/vnd.ms-",
        "application/vnd.openxml",
    ]
    .iter()
    .any(|start| essence.starts_with(start));
    is_of_a_family
        || [
            "octet-stream",
            "pdf",
            "zip",
            "tar",
            "msword",
            "wasm",
            "protobuf",
            "cbor",
            "msgpack",
        ]
        .iter()
        .any(|end| essence.ends_with(end))
}

/// A name for a local file of this type.
pub fn file_name(media_type: &str) -> String {
    let essence = essence(media_type);
    let subtype = essence
        .rsplit('/')
        .next()
        .unwrap_or_default()
        .trim_start_matches("x-")
        .split('+')
        .next()
        .unwrap_or_default();
    let extension = match subtype {
        "plain" => "txt",
        "markdown" => "md",
        "gzip" => "gz",
        _ if !subtype.is_empty() && subtype.bytes().all(|byte| byte.is_ascii_alphanumeric()) => {
            subtype
        }
        _ => "bin",
    };
    format!("upload.{extension}")
}

fn essence(media_type: &str) -> String {
    media_type
        .split(';')
        .next()
        .unwrap_or_default()
        .trim()
        .to_ascii_lowercase()
}
