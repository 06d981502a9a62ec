//! URIs as text: their parts, their escapes, and one resolved against another.

use std::borrow::Cow;

use iri_string::types::{UriAbsoluteStr, UriReferenceStr};
use percent_encoding::{AsciiSet, CONTROLS, NON_ALPHANUMERIC, utf8_percent_encode};

use crate::util::text::replaced;

const NOT_IN_A_URI: &AsciiSet = &CONTROLS
    .add(b' ')
    .add(b'"')
    .add(b'<')
    .add(b'>')
    .add(b'\\')
    .add(b'^')
    .add(b'`')
    .add(b'{')
    .add(b'|')
    .add(b'}');
const UNRESERVED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'-')
    .remove(b'.')
    .remove(b'_')
    .remove(b'~');
/// Signs that mean nothing inside a query's name or value stay readable.
const IN_A_QUERY: &AsciiSet = &UNRESERVED
    .remove(b'$')
    .remove(b':')
    .remove(b'@')
    .remove(b'/');

/// The scheme of an absolute URI.
pub fn scheme(text: &str) -> Option<&str> {
    let end = text.find(|c: char| !c.is_ascii_alphanumeric() && !"+-.".contains(c))?;
    (text.starts_with(|c: char| c.is_ascii_alphabetic()) && text[end..].starts_with(':'))
        .then(|| &text[..end])
}

/// `https://host` and the rest. The first is empty for a URL without a host.
pub fn split_origin(url: &str) -> (&str, &str) {
    let host = url
        .find("://")
        .filter(|at| !url[..*at].contains('/'))
        .map(|at| at + 3);
    url.split_at(host.map_or(0, |host| {
        url[host..]
            .find(['/', '?', '#'])
            .map_or(url.len(), |at| host + at)
    }))
}

/// RFC 3986 resolution of a reference without a fragment, forgiving of characters that need escapes.
pub fn join(base: &str, reference: &str) -> Option<String> {
    let escaped = Cow::from(utf8_percent_encode(reference, NOT_IN_A_URI));
    let resolved = UriReferenceStr::new(&escaped)
        .ok()?
        .resolve_against(UriAbsoluteStr::new(base).ok()?);
    Some(resolved.and_normalize().to_string())
}

pub fn query_text(text: &str) -> String {
    utf8_percent_encode(text, IN_A_QUERY).to_string()
}

/// A pair that an `href` fixes. A comma that the author wrote is a separator, if it is anything.
pub fn fixed_pair(name: &str, value: &Option<String>) -> String {
    let value = value
        .as_ref()
        .map(|value| format!("={}", query_text(value).replace("%2C", ",")));
    query_text(name) + &value.unwrap_or_default()
}

pub fn form_text(pairs: &[(String, String)]) -> String {
    pairs
        .iter()
        .map(|(name, value)| format!("{}={}", query_text(name), query_text(value)))
        .collect::<Vec<_>>()
        .join("&")
}

/// The literal text of a template, with whatever a URI cannot hold escaped.
pub fn literal(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for (at, byte) in text.bytes().enumerate() {
        let starts_escape = || {
            text.as_bytes()
                .get(at + 1..at + 3)
                .is_some_and(|hex| hex.iter().all(u8::is_ascii_hexdigit))
        };
        if can_be_in_a_uri(byte) || (byte == b'%' && starts_escape()) {
            out.push(char::from(byte));
        } else {
            out += percent_encoding::percent_encode_byte(byte);
        }
    }
    out
}

fn can_be_in_a_uri(byte: u8) -> bool {
    byte.is_ascii_graphic()
        && !matches!(
            byte,
            b'"' | b'%' | b'<' | b'>' | b'\\' | b'^' | b'`' | b'{' | b'|' | b'}'
        )
}

/// `text` without brackets, which are for an IPv6 host.
pub fn escape_brackets<'t>(text: impl Into<Cow<'t, str>>) -> Cow<'t, str> {
    replaced(replaced(text, '[', "%5B"), ']', "%5D")
}

/// Whether `name` can be that of a header or a cookie.
pub fn is_token(name: &str) -> bool {
    !name.is_empty()
        && name
            .bytes()
            .all(|byte| byte.is_ascii_alphanumeric() || b"!#$%&'*+-.^_`|~".contains(&byte))
}

pub fn is_http(url: &str) -> bool {
    scheme(url).is_some_and(|scheme| {
        scheme.eq_ignore_ascii_case("http") || scheme.eq_ignore_ascii_case("https")
    })
}

pub fn decoded(text: &str) -> String {
    percent_encoding::percent_decode_str(text)
        .decode_utf8_lossy()
        .into_owned()
}

/// The way from the file at `path` in a site to the root of that site.
pub fn way_to_the_root(path: &str) -> String {
    "../".repeat(path.matches('/').count())
}
