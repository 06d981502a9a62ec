//! Small valid files, which stand in for a body that no example can show.
//!
//! Each image is a grey square of 16 pixels, each sound is a moment of silence, and each document or archive holds the
//! word "Example".

use crate::util::media_type::{essence, has_essence};

const HTML: &[u8] = b"<!doctype html>\n<title>Example</title>\n<p>Example</p>\n";

/// Returns a file of `media_type`, if that is a binary format that the mock has a file of.
pub fn binary_file(media_type: &str) -> Option<&'static [u8]> {
    let essence = essence(media_type);
    let (_, subtype) = essence.split_once('/')?;

    let file: &[u8] = match subtype.trim_start_matches("x-") {
        "png" | "apng" => include_bytes!("files/example.png"),
        "jpeg" | "jpg" | "pjpeg" => include_bytes!("files/example.jpg"),
        "gif" => include_bytes!("files/example.gif"),
        "webp" => include_bytes!("files/example.webp"),
        "avif" => include_bytes!("files/example.avif"),
        "tiff" => include_bytes!("files/example.tiff"),
        "bmp" | "ms-bmp" => include_bytes!("files/example.bmp"),
        "icon" | "vnd.microsoft.icon" => include_bytes!("files/example.ico"),
        "pdf" => include_bytes!("files/example.pdf"),
        "zip" | "zip-compressed" => include_bytes!("files/example.zip"),
        "tar" => include_bytes!("files/example.tar"),
        "gzip" | "tar+gzip" | "tgz" => include_bytes!("files/example.tar.gz"),
        "wav" | "wave" | "vnd.wave" => include_bytes!("files/example.wav"),
        "mp3" => include_bytes!("files/example.mp3"),
        "mpeg" if essence == "audio/mpeg" => include_bytes!("files/example.mp3"),
        "vnd.openxmlformats-officedocument.wordprocessingml.document" => {
            include_bytes!("files/example.docx")
        }
        "vnd.openxmlformats-officedocument.spreadsheetml.sheet" => {
            include_bytes!("files/example.xlsx")
        }
        _ => return None,
    };
    Some(file)
}

/// Returns the body for a response of `media_type` that has no example, where the type is not that of a
/// [`binary_file`]. The body is empty if the mock cannot write that format.
pub fn fallback_body(media_type: &str) -> &'static [u8] {
    if has_essence(media_type, "image/svg+xml") {
        include_bytes!("files/example.svg")
    } else if has_essence(media_type, "text/html") {
        HTML
    } else if essence(media_type).ends_with("/octet-stream") {
        b"Example\n"
    } else {
        b""
    }
}
