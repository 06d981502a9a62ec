//! A request's URL, in a form that every library takes and reads as curl does.

use base64::prelude::{BASE64_STANDARD, Engine};
use percent_encoding::percent_decode_str;

use crate::util::uri;

pub struct Address<'a> {
    pub is_secure: bool,
    /// What stands before an `@`.
    credentials: Option<&'a str>,
    /// With its port.
    pub host: &'a str,
    /// The path, which starts with a slash, and the query.
    pub target: String,
    fragment: &'a str,
}

impl<'a> Address<'a> {
    /// `None` for a URL that is not for HTTP.
    pub fn parse(url: &'a str) -> Option<Self> {
        let (scheme, rest) = url.split_once("://")?;
        let is_secure = scheme.eq_ignore_ascii_case("https");
        let (rest, fragment) = split_before(rest, &['#']);
        let (authority, target) = split_before(rest, &['/', '?']);
        let (path, query) = split_before(target, &['?']);
        let (credentials, host) = authority
            .rsplit_once('@')
            .map_or((None, authority), |(user, host)| (Some(user), host));
        // Java takes brackets only in a query.
        let path = uri::escape_brackets(uri::literal(&without_dot_segments(path))).into_owned();
        let target = path + &uri::literal(query);
        (is_secure || scheme.eq_ignore_ascii_case("http")).then_some(Self {
            is_secure,
            credentials,
            host,
            target,
            fragment,
        })
    }

    pub fn scheme(&self) -> &'static str {
        if self.is_secure { "https" } else { "http" }
    }

    /// Without credentials, which some libraries refuse and others ignore, and without the fragment.
    pub fn url(&self) -> String {
        [self.scheme(), "://", self.host, &self.target].concat()
    }

    pub fn whole_url(&self) -> String {
        let credentials = self
            .credentials
            .map(|text| format!("{}@", uri::literal(text).replace('@', "%40")));
        let fragment = uri::literal(self.fragment);
        [
            self.scheme(),
            "://",
            &credentials.unwrap_or_default(),
            self.host,
            &self.target,
            &fragment,
        ]
        .concat()
    }

    /// The `Authorization` that curl makes of the URL's credentials.
    pub fn authorization(&self) -> Option<String> {
        let credentials = self.credentials?;
        let mut bytes: Vec<u8> = percent_decode_str(credentials).collect();
        bytes.extend((!credentials.contains(':')).then_some(b':'));
        Some(format!("Basic {}", BASE64_STANDARD.encode(bytes)))
    }

    pub fn name_and_port(&self) -> (&str, u16) {
        let stated = self
            .host
            .rsplit_once(':')
            .and_then(|(name, port)| Some((name, port.parse().ok()?)));
        stated.unwrap_or((self.host, if self.is_secure { 443 } else { 80 }))
    }

    /// Whether a segment is `.` or `..` in escapes, which browsers resolve and curl sends.
    pub fn has_escaped_dot_segment(&self) -> bool {
        let (path, _) = split_before(&self.target, &['?']);
        path.split('/').any(|segment| {
            matches!(
                &*percent_decode_str(segment).decode_utf8_lossy(),
                "." | ".."
            )
        })
    }
}

fn split_before<'a>(text: &'a str, signs: &[char]) -> (&'a str, &'a str) {
    text.split_at(text.find(signs).unwrap_or(text.len()))
}

/// curl resolves `.` and `..` before it sends a path, and half of the libraries do not.
fn without_dot_segments(path: &str) -> String {
    let mut kept = Vec::new();
    for segment in path.split('/').skip(1) {
        match segment {
            "." => {}
            ".." => drop(kept.pop()),
            _ => kept.push(segment),
        }
    }
    kept.extend((path.ends_with("/.") || path.ends_with("/..")).then_some(""));
    format!("/{}", kept.join("/"))
}
