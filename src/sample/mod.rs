//! One request, written in several languages. Each must send the same thing when it is pasted.

mod curl;
mod http;
mod javascript;
mod python;

use std::fmt::Write;

use crate::model::{Request, Sample};

type Writer = fn(&str, &Request) -> String;

const LANGUAGES: [(&str, &str, Writer); 4] = [
    ("curl", "curl", curl::write),
    ("javascript", "JavaScript", javascript::write),
    ("python", "Python", python::write),
    ("http", "HTTP", http::write),
];

/// The samples, curl first. None for a link that is not for HTTP.
pub fn all(method: &str, request: &Request) -> Vec<Sample> {
    let is_http = crate::uri::scheme(&request.url)
        .is_some_and(|scheme| ["http", "https"].iter().any(|known| scheme.eq_ignore_ascii_case(known)));
    let languages = LANGUAGES.iter().filter(|_| is_http);
    languages.map(|(language, name, write)| Sample { language, name, code: write(method, request) }).collect()
}

/// A string literal that JavaScript and Python read alike.
fn quoted(text: &str) -> String {
    serde_json::to_string(text).unwrap_or_default()
}

/// Both languages send a header's characters as single bytes, so other text is spelled out as UTF-8.
fn quoted_header(text: &str) -> String {
    if text.is_ascii() {
        return quoted(text);
    }
    quoted(text).bytes().fold(String::new(), |mut out, byte| {
        let _ = if byte.is_ascii() { out.write_char(char::from(byte)) } else { write!(out, "\\x{byte:02x}") };
        out
    })
}

/// Lines between brackets, each indented and followed by a comma.
fn block(open: &str, lines: impl Iterator<Item = String>, close: &str, outer: &str, step: &str) -> String {
    format!("{open}\n{}{outer}{close}", lines.map(|line| format!("{outer}{step}{line},\n")).collect::<String>())
}

fn has_repeated_name<T>(pairs: &[(String, T)]) -> bool {
    pairs.iter().map(|(name, _)| name).collect::<rustc_hash::FxHashSet<_>>().len() < pairs.len()
}
