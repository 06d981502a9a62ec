//! Splits, resolves and percent-encodes URIs, as text.

use std::borrow::Cow;

use iri_string::types::{UriAbsoluteStr, UriReferenceStr};
use percent_encoding::{
    AsciiSet, CONTROLS, NON_ALPHANUMERIC, percent_decode_str, percent_encode_byte,
    utf8_percent_encode,
};

use crate::util::text::replace_char;

/// The ASCII characters that no part of a URI may hold.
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
/// All but the unreserved characters of RFC 3986.
const NOT_UNRESERVED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'-')
    .remove(b'.')
    .remove(b'_')
    .remove(b'~');
/// What is encoded in a name or a value of a query. Punctuation that means nothing there stays readable.
const ENCODED_IN_A_QUERY: &AsciiSet = &NOT_UNRESERVED
    .remove(b'$')
    .remove(b':')
    .remove(b'@')
    .remove(b'/');

/// Returns the scheme of an absolute URI, or `None` for a relative reference.
pub fn scheme(text: &str) -> Option<&str> {
    let is_scheme_character = |c: char| c.is_ascii_alphanumeric() || matches!(c, '+' | '-' | '.');
    let end = text.find(|c| !is_scheme_character(c)).unwrap_or(text.len());
    let (scheme, rest) = text.split_at(end);

    if scheme.starts_with(|c: char| c.is_ascii_alphabetic()) && rest.starts_with(':') {
        Some(scheme)
    } else {
        None
    }
}

/// Returns whether `url` has the scheme `http` or `https`.
pub fn is_http(url: &str) -> bool {
    scheme(url).is_some_and(|scheme| {
        scheme.eq_ignore_ascii_case("http") || scheme.eq_ignore_ascii_case("https")
    })
}

/// Splits `url` into its origin, such as `https://host`, and the rest. A URL without a host has an empty origin.
pub fn split_origin(url: &str) -> (&str, &str) {
    let Some((scheme, after_scheme)) = url.split_once("://") else {
        return ("", url);
    };
    if scheme.contains('/') {
        return ("", url);
    }

    let host_length = after_scheme
        .find(['/', '?', '#'])
        .unwrap_or(after_scheme.len());
    url.split_at(scheme.len() + "://".len() + host_length)
}

/// Resolves a `reference` without a fragment against `base`, as RFC 3986 says. Characters that the reference should
/// have encoded are forgiven. Returns `None` if either is still no valid URI.
pub fn resolve_uri(base: &str, reference: &str) -> Option<String> {
    let encoded = Cow::from(utf8_percent_encode(reference, NOT_IN_A_URI));
    let reference = UriReferenceStr::new(&encoded).ok()?;
    let base = UriAbsoluteStr::new(base).ok()?;
    Some(reference.resolve_against(base).and_normalize().to_string())
}

/// Returns the names in the braces of a server's `url`.
pub fn variable_names(url: &str) -> impl Iterator<Item = &str> {
    url.split('{')
        .skip(1)
        .filter_map(|after_brace| after_brace.split_once('}'))
        .map(|(name, _)| name)
}

/// Percent-encodes a name or a value of a query.
pub fn encode_query_component(text: &str) -> String {
    utf8_percent_encode(text, ENCODED_IN_A_QUERY).to_string()
}

/// Percent-encodes a value of a query that keeps its reserved characters, apart from those that would end the value
/// or change it.
pub fn encode_reserved_query_value(text: &str) -> String {
    encode_uri(text)
        .replace('#', "%23")
        .replace('&', "%26")
        .replace('+', "%2B")
}

/// Returns `name=value`, or only `name`, for a query parameter that an `href` spells out.
/// Commas are not encoded: one that the author wrote is a separator, if it means anything.
pub fn encode_fixed_pair(name: &str, value: &Option<String>) -> String {
    let name = encode_query_component(name);
    match value {
        Some(value) => format!(
            "{name}={}",
            encode_query_component(value).replace("%2C", ",")
        ),
        None => name,
    }
}

/// Returns `pairs` as a query or a form body: `a=1&b=2`.
pub fn encode_form(pairs: &[(String, String)]) -> String {
    let encoded: Vec<_> = pairs
        .iter()
        .map(|(name, value)| {
            format!(
                "{}={}",
                encode_query_component(name),
                encode_query_component(value)
            )
        })
        .collect();
    encoded.join("&")
}

/// Percent-encodes whatever a URI cannot hold, as for the literal text of a URI template.
/// Reserved characters stay, and so does a `%` that already starts an escape.
pub fn encode_uri(text: &str) -> String {
    let bytes = text.as_bytes();
    let mut out = String::with_capacity(text.len());
    for (offset, &byte) in bytes.iter().enumerate() {
        if can_be_in_a_uri(byte) || starts_with_escape(&bytes[offset..]) {
            out.push(char::from(byte));
        } else {
            out += percent_encode_byte(byte);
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

fn starts_with_escape(bytes: &[u8]) -> bool {
    match bytes {
        [b'%', high, low, ..] => high.is_ascii_hexdigit() && low.is_ascii_hexdigit(),
        _ => false,
    }
}

/// Percent-encodes square brackets, which a URI may hold only around an IPv6 host.
pub fn escape_brackets<'t>(text: impl Into<Cow<'t, str>>) -> Cow<'t, str> {
    let text = replace_char(text, '[', "%5B");
    replace_char(text, ']', "%5D")
}

/// Undoes percent-encoding. Bytes that are not UTF-8 become the replacement character.
pub fn percent_decoded(text: &str) -> String {
    percent_decode_str(text).decode_utf8_lossy().into_owned()
}

/// Returns whether `name` is a token in HTTP's grammar, as a method and the name of a header or a cookie must be.
pub fn is_http_token(name: &str) -> bool {
    let is_token_byte =
        |byte: u8| byte.is_ascii_alphanumeric() || b"!#$%&'*+-.^_`|~".contains(&byte);
    !name.is_empty() && name.bytes().all(is_token_byte)
}

/// Returns the relative URL of a site's root from the file at `path` in it: `../../` for `a/b/c.html`.
pub fn relative_path_to_root(path: &str) -> String {
    let depth = path.matches('/').count();
    "../".repeat(depth)
}
