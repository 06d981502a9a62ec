//! Prepares a request for the sample writers. Whatever must be the same in every language is
//! decided here.

use super::url::SampleUrl;
use crate::model::{EncodedRequest, FormPart, PartContent, Payload};
use crate::util::media_type::{FORM_DATA, OCTET_STREAM};

const ACCEPT_ENCODING: &str = "accept-encoding";
const GZIP: &str = "gzip";
const IDENTITY: &str = "identity";

/// An HTTP request, in the form that the writer of each language reads.
pub struct SampleRequest<'a> {
    pub method: &'a str,
    pub url: SampleUrl<'a>,
    pub payload: &'a Payload,
    /// The body as text. For a body that holds files, use [`Self::body_chunks`].
    pub body_text: &'a str,
    /// The request's headers, without those that depend on how a client encodes the body.
    stated_headers: Vec<(&'a str, &'a str)>,
    /// The value that is sent in place of a stated `Accept-Encoding`.
    accepted_codings: Option<String>,
    /// The `Authorization` header that stands for the credentials in the URL.
    url_authorization: Option<String>,
    /// The `Content-Type` of a multipart body, with the boundary that [`Self::body_chunks`] uses.
    multipart_content_type: Option<String>,
}

/// A consecutive piece of a body.
pub enum BodyChunk<'a> {
    Text(String),
    /// The name of a local file.
    File(&'a str),
}

/// Who writes the boundaries and part headers of a multipart body, and therefore its
/// `Content-Type`.
#[derive(Clone, Copy, PartialEq)]
pub enum MultipartEncoder {
    /// The language's HTTP library, which is given the parts.
    Library,
    /// The sample itself, which spells the body out.
    Sample,
}

impl MultipartEncoder {
    /// Returns the encoder that goes with a result of [`SampleRequest::library_parts`].
    pub fn for_parts(library_parts: Option<&[FormPart]>) -> Self {
        match library_parts {
            Some(_) => Self::Library,
            None => Self::Sample,
        }
    }
}

impl<'a> SampleRequest<'a> {
    /// Returns `None` for a request that is not for HTTP.
    pub fn new(method: &'a str, request: &'a EncodedRequest) -> Option<Self> {
        let url = SampleUrl::parse(&request.url)?;

        let multipart_content_type = request.payload.boundary().map(|boundary| {
            let media_type = request.media_type.as_deref().unwrap_or(FORM_DATA);
            format!("{media_type}; boundary={boundary}")
        });

        let left_to_the_client: &[&str] = match multipart_content_type {
            Some(_) => &["content-length", "transfer-encoding", "content-type"],
            None => &["content-length", "transfer-encoding"],
        };
        let stated_headers = request
            .headers
            .iter()
            .map(|(name, value)| (name.as_str(), value.as_str()))
            .filter(|(name, _)| !is_header_among(name, left_to_the_client))
            .collect();

        let accepted_codings = request
            .headers
            .iter()
            .find(|(name, _)| name.eq_ignore_ascii_case(ACCEPT_ENCODING))
            .map(|(_, value)| decodable_codings(value));

        let mut prepared = Self {
            method,
            url,
            payload: &request.payload,
            body_text: request.body.as_deref().unwrap_or_default(),
            stated_headers,
            accepted_codings,
            url_authorization: None,
            multipart_content_type,
        };
        if !prepared.has_any_header(&["authorization"]) {
            prepared.url_authorization = prepared.url.basic_authorization();
        }
        Some(prepared)
    }

    /// Returns the headers to send with [`SampleUrl::without_credentials`].
    pub fn headers(&self, encoder: MultipartEncoder) -> Vec<(&str, &str)> {
        let mut headers = self.headers_for_full_url(encoder);
        if let Some(authorization) = &self.url_authorization {
            headers.insert(0, ("Authorization", authorization));
        }
        headers
    }

    /// Returns the headers to send with [`SampleUrl::full`], which holds its own credentials.
    pub fn headers_for_full_url(&self, encoder: MultipartEncoder) -> Vec<(&str, &str)> {
        let mut headers = self.stated_headers.clone();
        for (name, value) in &mut headers {
            if name.eq_ignore_ascii_case(ACCEPT_ENCODING)
                && let Some(codings) = &self.accepted_codings
            {
                *value = codings;
            }
        }
        if encoder == MultipartEncoder::Sample
            && let Some(content_type) = &self.multipart_content_type
        {
            headers.push(("Content-Type", content_type));
        }
        headers
    }

    /// Returns whether the request states a header with one of `names`.
    pub fn has_any_header(&self, names: &[&str]) -> bool {
        self.stated_headers
            .iter()
            .any(|(name, _)| is_header_among(name, names))
    }

    pub fn has_body(&self) -> bool {
        !matches!(self.payload, Payload::None)
    }

    /// Returns whether the method usually has a body, and this request has none. Many servers refuse such a request
    /// unless it says `Content-Length: 0`.
    pub fn needs_zero_length(&self) -> bool {
        !self.has_body() && matches!(self.method, "POST" | "PUT" | "PATCH")
    }

    /// Returns whether the body of the response may be compressed, so that the sample has to decode it.
    pub fn may_get_gzip(&self) -> bool {
        let codings = self.accepted_codings.as_deref().unwrap_or_default();
        !self.is_head() && codings.contains(GZIP)
    }

    /// Returns whether the method is `HEAD`. Its response has no body, so samples print the headers.
    pub fn is_head(&self) -> bool {
        self.method == "HEAD"
    }

    /// Returns whether any of the body comes from a local file.
    pub fn reads_a_file(&self) -> bool {
        match self.payload {
            Payload::File(_) => true,
            Payload::Multipart(parts) => parts.iter().any(is_file),
            _ => false,
        }
    }

    /// Returns the parts of the body if a library can encode them: the body is plain
    /// `multipart/form-data`, and `library_supports` each part.
    pub fn library_parts(
        &self,
        library_supports: impl Fn(&FormPart) -> bool,
    ) -> Option<&'a [FormPart]> {
        let Payload::Multipart(parts) = self.payload else {
            return None;
        };
        if parts.is_empty() || !self.is_plain_form_data() {
            return None;
        }

        let all_are_supported = parts
            .iter()
            .all(|part| has_plain_name(part) && part.headers.is_empty() && library_supports(part));
        if all_are_supported { Some(parts) } else { None }
    }

    /// Returns whether the media type is `multipart/form-data` with no parameter but the boundary.
    fn is_plain_form_data(&self) -> bool {
        let Some(content_type) = &self.multipart_content_type else {
            return false;
        };
        content_type
            .strip_prefix(FORM_DATA)
            .is_some_and(|parameters| parameters.starts_with("; boundary="))
    }

    /// Returns the texts and files that make up the body, in order.
    pub fn body_chunks(&self) -> Vec<BodyChunk<'a>> {
        match self.payload {
            Payload::None => Vec::new(),
            Payload::File(file) => vec![BodyChunk::File(file)],
            Payload::Multipart(parts) => {
                let boundary = self.payload.boundary().unwrap_or_default();
                multipart_chunks(parts, &boundary)
            }
            Payload::Json(_) | Payload::Form(_) | Payload::Text(_) => {
                vec![BodyChunk::Text(self.body_text.to_owned())]
            }
        }
    }
}

/// Returns the entries of an `Accept-Encoding` that every language can decode without a further package.
fn decodable_codings(stated: &str) -> String {
    let stated = stated.to_ascii_lowercase();
    let entries: Vec<_> = stated
        .split(',')
        .map(str::trim)
        .filter(|entry| entry.starts_with(GZIP) || entry.starts_with(IDENTITY))
        .collect();

    if entries.is_empty() {
        return IDENTITY.to_owned();
    }
    entries.join(", ")
}

/// Returns whether `header` is one of `names`, in any case.
pub fn is_header_among(header: &str, names: &[&str]) -> bool {
    names.iter().any(|name| header.eq_ignore_ascii_case(name))
}

pub fn is_file(part: &FormPart) -> bool {
    matches!(part.content, PartContent::File(_))
}

/// Returns the media type of a part that is a file.
pub fn upload_media_type(part: &FormPart) -> &str {
    part.media_type.as_deref().unwrap_or(OCTET_STREAM)
}

/// Returns whether the part's name needs no escapes. Each library escapes names in its own way.
fn has_plain_name(part: &FormPart) -> bool {
    let needs_escape = |c: char| c.is_control() || matches!(c, '"' | '\\');
    !part.name.is_empty() && !part.name.contains(needs_escape)
}

/// Encodes a multipart body. All that lies between two files is one chunk of text.
fn multipart_chunks<'a>(parts: &'a [FormPart], boundary: &str) -> Vec<BodyChunk<'a>> {
    let mut chunks = Vec::new();
    let mut text = String::new();

    for part in parts {
        text += &format!("--{boundary}\r\n{}", part.head());
        match &part.content {
            PartContent::Text(content) => text += content,
            PartContent::File(file) => {
                chunks.push(BodyChunk::Text(std::mem::take(&mut text)));
                chunks.push(BodyChunk::File(file));
            }
        }
        text += "\r\n";
    }

    chunks.push(BodyChunk::Text(format!("{text}--{boundary}--\r\n")));
    chunks
}
