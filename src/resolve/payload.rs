//! A value as the body of a request or response.

use std::sync::Arc;

use serde_json::Value;

use crate::hooks::pretty;
use crate::media_type::{is, is_json};
use crate::model::{FormPart, Payload};
use crate::schema::Merged;
use crate::value::{flatten, plain};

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
