//! An HTTP request that has arrived whole, and the reply to it.

use crate::labels::status_phrase;

/// A request as a client has sent it.
#[derive(Default)]
pub struct HttpRequest {
    pub method: String,
    /// The path and the query, still percent-encoded.
    pub target: String,
    /// The name and the value of each header, in the order in which they were sent.
    pub headers: Vec<(String, String)>,
    pub body: Vec<u8>,
}

/// A response to send. `Content-Length` and the headers about the connection are added when it is sent.
pub struct Reply {
    pub status: u16,
    pub headers: Vec<(String, String)>,
    pub body: Vec<u8>,
}

impl HttpRequest {
    /// Returns the value of the header `name`. The values of several headers of that name are joined by commas.
    pub fn header(&self, name: &str) -> Option<String> {
        let values: Vec<_> = self
            .headers
            .iter()
            .filter(|(sent, _)| sent.eq_ignore_ascii_case(name))
            .map(|(_, value)| value.as_str())
            .collect();

        if values.is_empty() {
            return None;
        }
        Some(values.join(","))
    }

    /// Returns the target without its query and fragment.
    pub fn path(&self) -> &str {
        self.target.split(['?', '#']).next().unwrap_or_default()
    }

    /// Returns the query without its `?`, or an empty text if there is none.
    pub fn query(&self) -> &str {
        let before_fragment = self.target.split('#').next().unwrap_or_default();
        match before_fragment.split_once('?') {
            Some((_path, query)) => query,
            None => "",
        }
    }
}

impl Reply {
    /// Returns a reply without headers or a body.
    pub fn empty(status: u16) -> Self {
        Self {
            status,
            headers: Vec::new(),
            body: Vec::new(),
        }
    }

    pub fn new(status: u16, content_type: &str, body: impl Into<Vec<u8>>) -> Self {
        let mut reply = Self::empty(status);
        reply.body = body.into();
        reply.with_header("Content-Type", content_type)
    }

    /// Adds a header.
    pub fn with_header(mut self, name: &str, value: &str) -> Self {
        // A line break would start another header.
        let value = value.replace(char::is_control, " ");
        self.headers.push((name.to_owned(), value));
        self
    }

    /// Returns the bytes that answer a request of `method`. We write them ourselves, because tiny_http would keep
    /// the connection alive, which stalls browsers.
    pub(super) fn into_bytes(self, method: &str) -> Vec<u8> {
        let status_allows_body = !matches!(self.status, ..200 | 204 | 304);

        let mut head = format!(
            "HTTP/1.1 {} {}\r\n",
            self.status,
            status_phrase(self.status)
        );
        for (name, value) in &self.headers {
            head += &format!("{name}: {value}\r\n");
        }
        if status_allows_body {
            head += &format!("Content-Length: {}\r\n", self.body.len());
        }
        head += "X-Content-Type-Options: nosniff\r\nConnection: close\r\n\r\n";

        let mut bytes = head.into_bytes();
        if status_allows_body && method != "HEAD" {
            bytes.extend(self.body);
        }
        bytes
    }
}
