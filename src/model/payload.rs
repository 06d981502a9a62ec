//! The body of an example request as it goes over the wire, and its text.

use std::sync::Arc;

use serde_json::Value;

use crate::hooks::pretty;
use crate::util::text::stable_hash;
use crate::util::uri::form_text;

const BOUNDARY: &str = "----ExampleBoundary";

#[derive(Clone, Debug, Default)]
pub enum Payload {
    #[default]
    None,
    Json(Arc<Value>),
    Form(Vec<(String, String)>),
    Multipart(Vec<FormPart>),
    Text(String),
    /// The name of a local file, whose bytes are the body.
    File(String),
}

#[derive(Clone, Debug)]
pub struct FormPart {
    pub name: String,
    /// A file always has one.
    pub media_type: Option<String>,
    pub content: PartContent,
}

#[derive(Clone, Debug)]
pub enum PartContent {
    Text(String),
    /// The name of a local file to upload.
    File(String),
}

impl Payload {
    /// The body as it is sent. As in an `.http` file, `< name` stands for the bytes of a local file.
    pub fn text(&self) -> Option<String> {
        match self {
            Self::None => None,
            Self::Json(value) => Some(pretty(value)),
            Self::Form(pairs) => Some(form_text(pairs)),
            Self::Text(text) => Some(text.clone()),
            Self::File(file) => Some(format!("< {file}")),
            Self::Multipart(parts) => {
                let boundary = self.boundary()?;
                let parts: String = parts
                    .iter()
                    .map(|part| format!("--{boundary}\r\n{}{}\r\n", part.head(), part.text()))
                    .collect();
                Some(format!("{parts}--{boundary}--\r\n"))
            }
        }
    }

    /// A boundary that no part holds.
    pub fn boundary(&self) -> Option<String> {
        let Self::Multipart(parts) = self else {
            return None;
        };
        let holding = parts
            .iter()
            .map(FormPart::text)
            .filter(|text| text.contains(BOUNDARY));
        let hash = holding.fold(None, |hash, text| {
            Some(stable_hash(hash.unwrap_or(0), text.as_bytes()))
        });
        Some(hash.map_or(BOUNDARY.to_owned(), |hash| format!("{BOUNDARY}{hash:x}")))
    }
}

impl FormPart {
    /// The part's headers, with the blank line after them.
    pub fn head(&self) -> String {
        let name = self
            .name
            .replace('"', "%22")
            .replace('\r', "%0D")
            .replace('\n', "%0A");
        let file = if let PartContent::File(file) = &self.content {
            format!("; filename=\"{file}\"")
        } else {
            String::new()
        };
        let media_type = self
            .media_type
            .as_ref()
            .map(|media_type| format!("Content-Type: {media_type}\r\n"))
            .unwrap_or_default();
        format!("Content-Disposition: form-data; name=\"{name}\"{file}\r\n{media_type}\r\n")
    }

    fn text(&self) -> String {
        match &self.content {
            PartContent::Text(text) => text.clone(),
            PartContent::File(file) => format!("< {file}"),
        }
    }
}
