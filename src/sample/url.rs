//! Normalizes a request's URL, so that every library accepts it and reads it as curl does.

use base64::prelude::{BASE64_STANDARD, Engine};
use percent_encoding::percent_decode_str;

use crate::util::uri;

const HTTP_PORT: u16 = 80;
const HTTPS_PORT: u16 = 443;

/// An `http` or `https` URL, split into its components.
pub struct SampleUrl<'a> {
    pub is_https: bool,
    /// The user name and password, which stand before an `@`.
    credentials: Option<&'a str>,
    /// The host, with its port if the URL has one.
    pub host: &'a str,
    /// The request target: the path, which starts with a slash, and the query.
    pub target: String,
    /// The fragment with its `#`, or nothing.
    fragment: &'a str,
}

impl<'a> SampleUrl<'a> {
    /// Returns `None` for a URL that is not for HTTP.
    pub fn parse(url: &'a str) -> Option<Self> {
        let (scheme, rest) = url.split_once("://")?;
        let is_https = scheme.eq_ignore_ascii_case("https");
        if !is_https && !scheme.eq_ignore_ascii_case("http") {
            return None;
        }

        let (rest, fragment) = split_before(rest, &['#']);
        let (authority, target) = split_before(rest, &['/', '?']);
        let (path, query) = split_before(target, &['?']);
        let (credentials, host) = match authority.rsplit_once('@') {
            Some((credentials, host)) => (Some(credentials), host),
            None => (None, authority),
        };

        let path = uri::encode_uri(&remove_dot_segments(path));
        // Java accepts brackets only in a query.
        let path = uri::escape_brackets(path).into_owned();

        Some(Self {
            is_https,
            credentials,
            host,
            target: path + &uri::encode_uri(query),
            fragment,
        })
    }

    pub fn scheme(&self) -> &'static str {
        if self.is_https { "https" } else { "http" }
    }

    /// Returns the URL without its credentials, which some libraries refuse and others ignore, and
    /// without its fragment.
    pub fn without_credentials(&self) -> String {
        [self.scheme(), "://", self.host, &self.target].concat()
    }

    /// Returns the URL with its credentials and its fragment.
    pub fn full(&self) -> String {
        let mut url = [self.scheme(), "://"].concat();
        if let Some(credentials) = self.credentials {
            url += &uri::encode_uri(credentials).replace('@', "%40");
            url.push('@');
        }
        url += self.host;
        url += &self.target;
        url += &uri::encode_uri(self.fragment);
        url
    }

    /// Returns the `Authorization` header that curl makes of the URL's credentials, if it has any.
    pub fn basic_authorization(&self) -> Option<String> {
        let credentials = self.credentials?;

        let mut bytes: Vec<u8> = percent_decode_str(credentials).collect();
        if !credentials.contains(':') {
            // The password is empty.
            bytes.push(b':');
        }
        Some(format!("Basic {}", BASE64_STANDARD.encode(bytes)))
    }

    pub fn hostname_and_port(&self) -> (&str, u16) {
        if let Some((hostname, port)) = self.host.rsplit_once(':')
            && let Ok(port) = port.parse()
        {
            return (hostname, port);
        }
        let default_port = if self.is_https { HTTPS_PORT } else { HTTP_PORT };
        (self.host, default_port)
    }

    /// Returns whether a segment is a percent-encoded `.` or `..`. Browsers resolve such a segment,
    /// while curl sends it.
    pub fn has_escaped_dot_segment(&self) -> bool {
        let (path, _) = split_before(&self.target, &['?']);
        path.split('/').any(|segment| {
            let decoded = percent_decode_str(segment).decode_utf8_lossy();
            decoded == "." || decoded == ".."
        })
    }
}

/// Splits `text` before the first of `delimiters`. The second half is empty if there is none.
fn split_before<'a>(text: &'a str, delimiters: &[char]) -> (&'a str, &'a str) {
    let end = text.find(delimiters).unwrap_or(text.len());
    text.split_at(end)
}

/// Resolves `.` and `..`. curl does so before it sends a path, and half of the libraries do not.
fn remove_dot_segments(path: &str) -> String {
    let mut kept = Vec::new();
    for segment in path.split('/').skip(1) {
        match segment {
            "." => {}
            ".." => {
                kept.pop();
            }
            _ => kept.push(segment),
        }
    }

    if path.ends_with("/.") || path.ends_with("/..") {
        // The path names a directory, so it ends with a slash.
        kept.push("");
    }
    format!("/{}", kept.join("/"))
}
