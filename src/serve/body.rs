//! Receives the body of a request to the mock, and decompresses it, within the limits on time and size.

use std::io::Read;

use flate2::read::{DeflateDecoder, MultiGzDecoder, ZlibDecoder};
use http_body_util::BodyExt;
use hyper::body::{Body, Incoming};
use tokio::time::timeout;

use super::message::HttpRequest;
use crate::limits::{REQUEST_BYTES, REQUEST_ENCODINGS, REQUEST_TIME};

/// The values of `Content-Encoding` that are decoded.
pub const ACCEPTED_ENCODINGS: &str = "gzip, deflate";

/// Why a body is refused.
#[derive(Clone, Copy, PartialEq)]
pub enum BodyError {
    TimedOut,
    TooLarge,
    BrokenOff,
    UnknownEncoding,
    TooManyEncodings,
    NotAsEncoded,
}

impl BodyError {
    pub fn status(self) -> u16 {
        match self {
            Self::BrokenOff | Self::NotAsEncoded => 400,
            Self::TimedOut => 408,
            Self::TooLarge => 413,
            Self::UnknownEncoding | Self::TooManyEncodings => 415,
        }
    }

    pub fn reason(self) -> String {
        match self {
            Self::TimedOut => {
                let seconds = REQUEST_TIME.as_secs();
                format!("The body did not arrive within {seconds} seconds.")
            }
            Self::TooLarge => {
                let megabytes = REQUEST_BYTES / 1_000_000;
                format!("The body is over {megabytes} MB.")
            }
            Self::BrokenOff => "The body breaks off, or its chunks are malformed.".to_owned(),
            Self::UnknownEncoding => "`Content-Encoding` must be gzip or deflate.".to_owned(),
            Self::TooManyEncodings => {
                format!("`Content-Encoding` lists more than {REQUEST_ENCODINGS} encodings.")
            }
            Self::NotAsEncoded => {
                "The body is not compressed as `Content-Encoding` says.".to_owned()
            }
        }
    }
}

/// Returns the bytes of `body` as they were sent.
pub async fn receive(body: Incoming) -> Result<Vec<u8>, BodyError> {
    // Reading makes hyper send `100 Continue`, so a length past the limit is refused before that.
    if body.size_hint().lower() > REQUEST_BYTES as u64 {
        return Err(BodyError::TooLarge);
    }

    match timeout(REQUEST_TIME, read_frames(body)).await {
        Ok(result) => result,
        Err(_) => Err(BodyError::TimedOut),
    }
}

/// Copies each frame as it arrives, because a frame of one byte that is kept may keep a whole buffer alive.
async fn read_frames(mut body: Incoming) -> Result<Vec<u8>, BodyError> {
    let mut bytes = Vec::new();
    while let Some(frame) = body.frame().await {
        let frame = frame.map_err(|_| BodyError::BrokenOff)?;
        if let Some(data) = frame.data_ref() {
            bytes.extend_from_slice(data);
        }
        if bytes.len() > REQUEST_BYTES {
            return Err(BodyError::TooLarge);
        }
    }
    Ok(bytes)
}

/// Undoes the encodings that the `Content-Encoding` of `request` lists, from the last to the first.
pub fn decompress(request: &HttpRequest, mut body: Vec<u8>) -> Result<Vec<u8>, BodyError> {
    let Some(encodings) = request.header("Content-Encoding") else {
        return Ok(body);
    };
    if body.is_empty() {
        return Ok(body);
    }
    if encodings.split(',').count() > REQUEST_ENCODINGS {
        return Err(BodyError::TooManyEncodings);
    }

    for encoding in encodings.to_ascii_lowercase().rsplit(',') {
        body = match encoding.trim() {
            "" | "identity" => body,
            "gzip" | "x-gzip" => read_decoded(MultiGzDecoder::new(body.as_slice()))?,
            "deflate" => inflate(&body)?,
            _ => return Err(BodyError::UnknownEncoding),
        };
    }
    Ok(body)
}

/// Decodes `deflate`, which means the zlib format, though some clients leave out zlib's header.
fn inflate(body: &[u8]) -> Result<Vec<u8>, BodyError> {
    match read_decoded(ZlibDecoder::new(body)) {
        Err(BodyError::NotAsEncoded) => read_decoded(DeflateDecoder::new(body)),
        result => result,
    }
}

fn read_decoded(decoder: impl Read) -> Result<Vec<u8>, BodyError> {
    // One byte more than the limit shows whether the body is too large.
    let mut limited = decoder.take(REQUEST_BYTES as u64 + 1);
    let mut decoded = Vec::new();

    if limited.read_to_end(&mut decoded).is_err() {
        return Err(BodyError::NotAsEncoded);
    }
    if decoded.len() > REQUEST_BYTES {
        return Err(BodyError::TooLarge);
    }
    Ok(decoded)
}
