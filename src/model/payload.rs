//! The body of an example request as it goes over the wire, and its text.

use std::sync::Arc;

use serde_json::Value;

use crate::hooks::pretty_json;
use crate::util::text::stable_hash;
use crate::util::uri::encode_form;

/// The boundary of a multipart body, unless a part holds this text.
const BOUNDARY: &str = "----ExampleBoundary";

/// The body of an example request.
#[derive(Clone, Debug, Default)]
pub enum Payload {
    #[default]
    None,
    Json(Arc<Value>),
    /// The name and the value of each pair, without escapes.
    Form(Vec<(String, String)>),
    Multipart(Vec<FormPart>),
    Text(String),
    /// The name of a local file, whose bytes are the body.
    File(String),
}

/// One part of a multipart body.
#[derive(Clone, Debug)]
pub struct FormPart {
    pub name: String,
    /// A file always has a media type.
    pub media_type: Option<String>,
    /// The name and the value of each further header.
    pub headers: Vec<(String, String)>,
    pub content: PartContent,
}

/// The content of a [`FormPart`].
#[derive(Clone, Debug)]
pub enum PartContent {
    Text(String),
    /// The name of a local file to upload.
    File(String),
}

impl Payload {
    /// Returns the body as it is sent. As in an `.http` file, `< name` stands for the bytes of a local file.
    pub fn text(&self) -> Option<String> {
        match self {
            Self::None => None,
            Self::Json(value) => Some(pretty_json(value)),
            Self::Form(pairs) => Some(encode_form(pairs)),
            Self::Text(text) => Some(text.clone()),
            Self::File(file) => Some(format!("< {file}")),
            Self::Multipart(parts) => Some(multipart_text(parts)),
        }
    }

    /// Returns the boundary of a multipart body, or `None` for any other.
    pub fn boundary(&self) -> Option<String> {
        match self {
            Self::Multipart(parts) => Some(boundary_for(parts)),
            _ => None,
        }
    }
}

fn multipart_text(parts: &[FormPart]) -> String {
    let boundary = boundary_for(parts);
    let mut text = String::new();
    for part in parts {
        text += &format!("--{boundary}\r\n{}{}\r\n", part.head(), part.text());
    }
    text + &format!("--{boundary}--\r\n")
}

/// Returns a boundary that none of `parts` holds. If some hold the usual one, a hash of those is appended to it.
fn boundary_for(parts: &[FormPart]) -> String {
    let mut hash = None;
    for part in parts {
        let text = part.text();
        if text.contains(BOUNDARY) {
            hash = Some(stable_hash(hash.unwrap_or(0), text.as_bytes()));
        }
    }

    match hash {
        Some(hash) => format!("{BOUNDARY}{hash:x}"),
        None => BOUNDARY.to_owned(),
    }
}

impl FormPart {
    /// Returns the part's headers, with the blank line after them.
    pub fn head(&self) -> String {
        let name = self
            .name
            .replace('"', "%22")
            .replace('\r', "%0D")
            .replace('\n', "%0A");

        let mut head = format!("Content-Disposition: form-data; name=\"{name}\"");
        if let PartContent::File(file) = &self.content {
            head += &format!("; filename=\"{file}\"");
        }
        head += "\r\n";

        if let Some(media_type) = &self.media_type {
            head += &format!("Content-Type: {media_type}\r\n");
        }
        for (name, value) in &self.headers {
            head += &format!("{name}: {value}\r\n");
        }
        head + "\r\n"
    }

    fn text(&self) -> String {
        match &self.content {
            PartContent::Text(text) => text.clone(),
            PartContent::File(file) => format!("< {file}"),
        }
    }
}
