//! Media types, and a body in each.

use std::sync::Arc;

use serde_json::Value;

use super::expand::{flatten, form_text, plain};
use crate::hooks::pretty;
use crate::model::{FormPart, Payload};
use crate::schema::Merged;

pub const JSON: &str = "application/json";
const BOUNDARY: &str = "----ExampleBoundary";

pub fn is_json(media_type: &str) -> bool {
    media_type.to_ascii_lowercase().contains("json")
}

fn is(media_type: &str, wanted: &str) -> bool {
    media_type.split(';').next().is_some_and(|essence| essence.trim().eq_ignore_ascii_case(wanted))
}

/// `value` as a body of `media_type`. An object has no one true form as XML or an image, so it gives none.
pub fn payload(media_type: &str, value: Arc<Value>, merged: &Merged) -> Payload {
    let members = || value.as_object().into_iter().flatten();
    let pairs = |name: &String, member| {
        let mut pairs = Vec::new();
        flatten(name.clone(), member, &mut pairs);
        pairs
    };
    match &*value {
        _ if is_json(media_type) => Payload::Json(value),
        Value::Object(_) if is(media_type, "application/x-www-form-urlencoded") => {
            Payload::Form(members().flat_map(|(name, member)| pairs(name, member)).collect())
        }
        Value::Object(_) if is(media_type, "multipart/form-data") => {
            let parts = members().flat_map(|(name, member)| {
                let file = file_name(&merged.graph.merge(&merged.property_schemas(name)));
                pairs(name, member)
                    .into_iter()
                    .map(move |(name, text)| (name, file.clone().map_or(FormPart::Text(text), FormPart::File)))
            });
            Some(parts.collect::<Vec<_>>()).filter(|parts| !parts.is_empty()).map_or(Payload::None, Payload::Multipart)
        }
        // JSON is YAML too.
        Value::Object(_) | Value::Array(_) if media_type.contains("yaml") => Payload::Text(pretty(&value)),
        Value::Object(_) | Value::Array(_) | Value::Null => Payload::None,
        scalar => Payload::Text(plain(scalar)),
    }
}

/// A name for the file that a field, or each of its items, uploads.
fn file_name(field: &Merged) -> Option<String> {
    let items = field.graph.merge(&field.items());
    [field, &items].into_iter().find_map(|merged| {
        let is_encoded =
            merged.scalars().any(|rules| rules.content_encoding.is_some_and(|encoding| encoding != "binary"));
        let media_type = merged
            .scalars()
            .find_map(|rules| rules.content_type)
            .filter(|media_type| !media_type.starts_with("text/") && !is_json(media_type));
        let extension = media_type
            .and_then(|media_type| media_type.rsplit('/').next())
            .filter(|ending| ending.bytes().all(|byte| byte.is_ascii_alphanumeric()));
        let is_file = matches!(merged.format(), Some("binary" | "file")) || media_type.is_some();
        (is_file && !is_encoded).then(|| format!("upload.{}", extension.unwrap_or("bin")))
    })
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
