//! Tells whether a schema describes a file, which is sent as raw bytes.

use crate::schema::Merged;
use crate::util::media_type::{OCTET_STREAM, is_json, is_xml};

/// Returns the media type of the file that `merged` describes, or `None` if it describes no file.
pub fn file_media_type<'a>(merged: &Merged<'a>) -> Option<&'a str> {
    let stated = merged.scalars().find_map(|rules| rules.content_type);
    let is_file = has_binary_format(merged) || stated.is_some_and(|stated| !is_textual(stated));

    if is_file && !is_encoded_as_text(merged) {
        Some(stated.unwrap_or(OCTET_STREAM))
    } else {
        None
    }
}

/// Whether the format of `merged` says that it is bytes, and nothing writes those as text.
pub fn is_raw_file(merged: &Merged) -> bool {
    has_binary_format(merged) && !is_encoded_as_text(merged)
}

pub(super) fn has_binary_format(merged: &Merged) -> bool {
    matches!(merged.format(), Some("binary" | "file"))
}

pub fn is_textual(media_type: &str) -> bool {
    media_type.starts_with("text/") || is_json(media_type) || is_xml(media_type)
}

/// Returns whether the schema describes bytes that are written as text, as in base64.
pub fn is_encoded_as_text(merged: &Merged) -> bool {
    if matches!(merged.format(), Some("byte" | "base64")) {
        return true;
    }
    merged
        .scalars()
        .filter_map(|rules| rules.content_encoding)
        .any(|encoding| encoding != "binary")
}
