//! The request as it goes over the wire, with plain line ends in its head.

use crate::model::Request;

pub fn write(method: &str, request: &Request) -> String {
    let address =
        request.url.split('#').next().and_then(|url| url.split_once("://")).map_or("", |(_, address)| address);
    let (host, target) = address.split_at(address.find(['/', '?']).unwrap_or(address.len()));
    let slash = if target.starts_with('/') { "" } else { "/" };
    let mut text = format!("{method} {slash}{target} HTTP/1.1");
    let has = |wanted: &str| request.headers.keys().any(|name| name.eq_ignore_ascii_case(wanted));
    if !has("host") {
        text += &format!("\nHost: {}", host.rsplit('@').next().unwrap_or(host));
    }
    for (name, value) in request.headers.iter().filter(|(name, _)| !name.eq_ignore_ascii_case("content-length")) {
        text += &format!("\n{name}: {value}");
    }
    if let Some(boundary) = request.payload.boundary() {
        text += &format!("\nContent-Type: multipart/form-data; boundary={boundary}");
    }
    if let Some(body) = &request.body {
        text += &format!("\nContent-Length: {}\n\n{body}", body.len());
    }
    text
}
