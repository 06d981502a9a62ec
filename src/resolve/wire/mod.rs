//! Serializes a request: from an [`Operation`] and its example values to the URL, the headers and
//! the body that are sent.
//!
//! Read the files in this order:
//!
//! - `expand.rs` expands one expression of a URI template.
//! - `style.rs` writes one parameter in its OpenAPI `style`.
//! - `url.rs` writes the URL.
//! - `files.rs` tells whether a schema describes a file.
//! - `form.rs` encodes URL-encoded and multipart forms.
//! - `xml.rs` encodes XML.
//! - `body.rs` chooses the encoding of a body, and encodes it.
//! - `mod.rs` puts the request together.

pub mod body;
mod expand;
pub mod files;
mod form;
pub mod style;
mod url;
mod xml;

pub use expand::expand_expression;
use indexmap::IndexMap;
pub use xml::{xml_name, xml_root_name};

use crate::model::{EncodedRequest, Operation, ParameterPlace, Payload};
use crate::schema::SchemaGraph;
use crate::util::uri::is_http_token;

/// A credential as an example request sends it: a header or a query parameter, with its value.
#[derive(Clone)]
pub struct ExampleCredential {
    pub place: ParameterPlace,
    pub name: String,
    pub value: String,
}

/// Returns the example request of `operation`.
pub fn request(
    graph: SchemaGraph,
    operation: &Operation,
    credentials: &[ExampleCredential],
) -> EncodedRequest {
    let payload = match &operation.body {
        Some(body) => body::payload(graph, body),
        None => Payload::None,
    };
    let media_type = operation
        .body
        .as_ref()
        .map(|body| body.example_media_type.clone());

    let mut headers = example_headers(operation, credentials);
    if matches!(payload, Payload::Multipart(_)) {
        // The HTTP client chooses the boundary, so it has to write this header too.
        headers.retain(|name, _| !name.eq_ignore_ascii_case("content-type"));
    } else if let Some(media_type) = &media_type {
        set_header(&mut headers, "Content-Type", media_type);
    }

    EncodedRequest {
        url: url::example_url(operation, credentials),
        headers,
        media_type,
        body: payload.text(),
        payload,
    }
}

/// Returns the headers that come from credentials, and then those that come from parameters.
fn example_headers(
    operation: &Operation,
    credentials: &[ExampleCredential],
) -> IndexMap<String, String> {
    let mut headers = IndexMap::new();

    for credential in credentials {
        if credential.place == ParameterPlace::Header {
            set_header(&mut headers, &credential.name, &credential.value);
        }
    }

    for parameter in &operation.parameters {
        if parameter.place == ParameterPlace::Header && !parameter.value.is_null() {
            let value = style::header_value(parameter);
            set_header(&mut headers, &parameter.name, &value);
        }
    }

    add_cookies(&mut headers, operation);
    headers
}

/// Adds the cookie parameters to the one `Cookie` header. A cookie that is already there, as a
/// credential is, keeps its value.
fn add_cookies(headers: &mut IndexMap<String, String>, operation: &Operation) {
    let present = headers
        .iter()
        .find(|(name, _)| name.eq_ignore_ascii_case("cookie"))
        .map(|(_, value)| value.as_str());
    let has_cookie = |wanted: &str| {
        let mut pairs = present.unwrap_or_default().split(';');
        pairs.any(|pair| pair.trim().split('=').next() == Some(wanted))
    };

    let mut pairs = Vec::new();
    for parameter in &operation.parameters {
        if parameter.place == ParameterPlace::Cookie && !has_cookie(&parameter.name) {
            pairs.extend(style::cookie_pairs(parameter));
        }
    }
    if pairs.is_empty() {
        return;
    }

    if let Some(present) = present {
        pairs.insert(0, present.to_owned());
    }
    set_header(headers, "Cookie", &pairs.join("; "));
}

/// Sets a header, and replaces any whose name differs only in case.
///
/// An invalid name is ignored. So is `Content-Length`, which the HTTP client computes.
fn set_header(headers: &mut IndexMap<String, String>, name: &str, value: &str) {
    if !is_http_token(name) || name.eq_ignore_ascii_case("content-length") {
        return;
    }
    headers.retain(|known, _| known == name || !known.eq_ignore_ascii_case(name));

    // A line break would start another header.
    let one_line = value.replace(|c: char| c.is_control() && c != '\t', " ");
    headers.insert(name.to_owned(), one_line.trim().to_owned());
}
