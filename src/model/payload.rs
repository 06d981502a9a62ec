//! The body of a request, and its text.

use std::sync::Arc;

use serde_json::Value;

use crate::hooks::pretty;
use crate::uri::form_text;

const BOUNDARY: &str = "----ExampleBoundary";

/// The body before it became text.
#[derive(Clone, Debug, Default)]
pub enum Payload {
    #[default]
    None,
    Json(Arc<Value>),
    Form(Vec<(String, String)>),
    Multipart(Vec<(String, FormPart)>),
    Text(String),
}

#[derive(Clone, Debug)]
pub enum FormPart {
    Text(String),
    /// The name of a local file to upload.
    File(String),
}

impl Payload {
    /// The body as it is sent.
    pub fn text(&self) -> Option<String> {
        match self {
            Self::None => None,
            Self::Json(value) => Some(pretty(value)),
            Self::Form(pairs) => Some(form_text(pairs)),
            Self::Text(text) => Some(text.clone()),
            Self::Multipart(parts) => {
                let boundary = self.boundary()?;
                let part = |(name, part): &(String, FormPart)| {
                    let name = name.replace('"', "%22").replace('\r', "%0D").replace('\n', "%0A");
                    let (file, content) = match part {
                        FormPart::Text(text) => (String::new(), text.as_str()),
                        FormPart::File(file) => (format!("; filename=\"{file}\""), "(file contents)"),
                    };
                    format!(
                        "--{boundary}\r\nContent-Disposition: form-data; name=\"{name}\"{file}\r\n\r\n{content}\r\n"
                    )
                };
                Some(format!("{}--{boundary}--\r\n", parts.iter().map(part).collect::<String>()))
            }
        }
    }

    /// A boundary that no part holds.
    pub fn boundary(&self) -> Option<String> {
        let Self::Multipart(parts) = self else { return None };
        let texts =
            parts.iter().filter_map(|(_, part)| if let FormPart::Text(text) = part { Some(text) } else { None });
        let taken = texts
            .filter(|text| text.contains(BOUNDARY))
            .fold(None, |hash, text| Some(crate::text::stable_hash(hash.unwrap_or(0), text.as_bytes())));
        Some(taken.map_or(BOUNDARY.to_owned(), |hash| format!("{BOUNDARY}{hash:x}")))
    }
}
