//! A request as the writers need it: what no language may decide for itself is settled here.

use super::address::Address;
use crate::model::{FormPart, PartContent, Payload, Request};
use crate::util::media_type::BYTES;

const FORM_DATA: &str = "multipart/form-data";

pub struct Call<'a> {
    pub method: &'a str,
    pub address: Address<'a>,
    pub payload: &'a Payload,
    /// The body as text. `chunks` has one that holds files.
    pub text: &'a str,
    /// Without those that depend on how a client lays out the body.
    stated_headers: Vec<(&'a str, &'a str)>,
    /// Made of the URL's credentials.
    authorization: Option<String>,
    /// Of a multipart body, with the boundary that `chunks` uses.
    multipart_type: Option<String>,
}

/// A stretch of a body.
pub enum Chunk<'a> {
    Text(String),
    /// The name of a local file.
    File(&'a str),
}

/// Who writes the boundaries and the heads of a multipart body, and so its `Content-Type`.
#[derive(Clone, Copy, PartialEq)]
pub enum Layout {
    ByLibrary,
    BySample,
}

impl Layout {
    /// `parts` is what [`Call::form_parts`] gave.
    pub fn of(parts: Option<&[FormPart]>) -> Self {
        if parts.is_some() {
            Self::ByLibrary
        } else {
            Self::BySample
        }
    }
}

impl<'a> Call<'a> {
    /// `None` for a request that is not for HTTP.
    pub fn new(method: &'a str, request: &'a Request) -> Option<Self> {
        let address = Address::parse(&request.url)?;
        let multipart_type = request.payload.boundary().map(|boundary| {
            format!(
                "{}; boundary={boundary}",
                request.media_type.as_deref().unwrap_or(FORM_DATA)
            )
        });
        let is_for_the_client = |name: &str| {
            is_among(name, &["content-length", "transfer-encoding"])
                || multipart_type.is_some() && is_among(name, &["content-type"])
        };
        let headers = request
            .headers
            .iter()
            .map(|(name, value)| (name.as_str(), value.as_str()));
        let stated_headers: Vec<_> = headers
            .filter(|(name, _)| !is_for_the_client(name))
            .collect();
        let is_authorized = stated_headers
            .iter()
            .any(|(name, _)| is_among(name, &["authorization"]));
        let authorization = address.authorization().filter(|_| !is_authorized);
        let text = request.body.as_deref().unwrap_or_default();
        Some(Self {
            method,
            address,
            payload: &request.payload,
            text,
            stated_headers,
            authorization,
            multipart_type,
        })
    }

    /// The headers that go with [`Address::whole_url`].
    pub fn headers_without_url_credentials(&self, layout: Layout) -> Vec<(&str, &str)> {
        let multipart_type = self
            .multipart_type
            .as_deref()
            .filter(|_| layout == Layout::BySample);
        self.stated_headers
            .iter()
            .copied()
            .chain(multipart_type.map(|value| ("Content-Type", value)))
            .collect()
    }

    /// The headers that go with [`Address::url`].
    pub fn headers(&self, layout: Layout) -> Vec<(&str, &str)> {
        let authorization = self
            .authorization
            .as_deref()
            .map(|value| ("Authorization", value));
        authorization
            .into_iter()
            .chain(self.headers_without_url_credentials(layout))
            .collect()
    }

    pub fn has_header(&self, names: &[&str]) -> bool {
        self.stated_headers
            .iter()
            .any(|(name, _)| is_among(name, names))
    }

    pub fn has_body(&self) -> bool {
        !matches!(self.payload, Payload::None)
    }

    /// The reply has no body, so its headers are printed.
    pub fn is_head(&self) -> bool {
        self.method == "HEAD"
    }

    /// The parts, if they make an ordinary form and the library `can_write` each.
    pub fn form_parts(&self, can_write: impl Fn(&FormPart) -> bool) -> Option<&'a [FormPart]> {
        let Payload::Multipart(parts) = self.payload else {
            return None;
        };
        let is_form = self
            .multipart_type
            .as_ref()?
            .strip_prefix(FORM_DATA)?
            .starts_with("; boundary=");
        (is_form
            && !parts.is_empty()
            && parts
                .iter()
                .all(|part| has_plain_name(part) && can_write(part)))
        .then_some(parts)
    }

    /// The bytes of the body, in order.
    pub fn chunks(&self) -> Vec<Chunk<'a>> {
        match self.payload {
            Payload::None => Vec::new(),
            Payload::File(file) => vec![Chunk::File(file)],
            Payload::Multipart(parts) => {
                multipart_chunks(parts, &self.payload.boundary().unwrap_or_default())
            }
            Payload::Json(_) | Payload::Form(_) | Payload::Text(_) => {
                vec![Chunk::Text(self.text.to_owned())]
            }
        }
    }

    pub fn reads_a_file(&self) -> bool {
        match self.payload {
            Payload::Multipart(parts) => parts.iter().any(is_file),
            payload => matches!(payload, Payload::File(_)),
        }
    }
}

pub fn is_among(header: &str, names: &[&str]) -> bool {
    names.iter().any(|name| header.eq_ignore_ascii_case(name))
}

pub fn is_file(part: &FormPart) -> bool {
    matches!(part.content, PartContent::File(_))
}

pub fn type_of_file(part: &FormPart) -> &str {
    part.media_type.as_deref().unwrap_or(BYTES)
}

/// Each library escapes the other names in its own way.
fn has_plain_name(part: &FormPart) -> bool {
    !part.name.is_empty()
        && !part
            .name
            .contains(|c: char| c.is_control() || matches!(c, '"' | '\\'))
}

fn multipart_chunks<'a>(parts: &'a [FormPart], boundary: &str) -> Vec<Chunk<'a>> {
    let (mut chunks, mut text) = (Vec::new(), String::new());
    for part in parts {
        text += &format!("--{boundary}\r\n{}", part.head());
        match &part.content {
            PartContent::Text(content) => text += content,
            PartContent::File(file) => {
                chunks.extend([Chunk::Text(std::mem::take(&mut text)), Chunk::File(file)])
            }
        }
        text += "\r\n";
    }
    chunks.push(Chunk::Text(format!("{text}--{boundary}--\r\n")));
    chunks
}
