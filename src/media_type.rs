//! What a media type says of a body.

pub const JSON: &str = "application/json";

pub fn is_json(media_type: &str) -> bool {
    media_type.to_ascii_lowercase().contains("json")
}

/// Whether `media_type` is `wanted`, whatever its parameters.
pub fn is(media_type: &str, wanted: &str) -> bool {
    media_type.split(';').next().is_some_and(|essence| essence.trim().eq_ignore_ascii_case(wanted))
}

/// Whether a body of this type is fields and values, as opposed to a document, an image or a file.
pub fn holds_data(media_type: &str) -> bool {
    let essence = media_type.split(';').next().unwrap_or_default().trim().to_ascii_lowercase();
    let is_a_document = essence.starts_with("image/") || essence.contains("xhtml");
    let endings = ["/xml", "+xml", "yaml", "form-urlencoded", "form-data", "cbor", "msgpack", "protobuf", "*/*"];
    is_json(&essence) || (!is_a_document && endings.iter().any(|ending| essence.ends_with(ending)))
}
