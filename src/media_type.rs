//! What a media type says of a body.

pub const JSON: &str = "application/json";

pub fn is_json(media_type: &str) -> bool {
    media_type.to_ascii_lowercase().contains("json")
}

/// Whether `media_type` is `wanted`, whatever its parameters.
pub fn is(media_type: &str, wanted: &str) -> bool {
    media_type.split(';').next().is_some_and(|essence| essence.trim().eq_ignore_ascii_case(wanted))
}
