//! A request that has arrived whole, and the reply to it.

use crate::labels::status_phrase;

#[derive(Default)]
pub struct Request {
    pub method: String,
    /// The path and the query, with their escapes.
    pub target: String,
    pub headers: Vec<(String, String)>,
    pub body: Vec<u8>,
}

pub struct Reply {
    pub status: u16,
    pub headers: Vec<(String, String)>,
    pub body: Vec<u8>,
}

impl Request {
    /// Several headers of one name are one list.
    pub fn header(&self, name: &str) -> Option<String> {
        let named = self
            .headers
            .iter()
            .filter(|(known, _)| known.eq_ignore_ascii_case(name));
        named
            .map(|(_, value)| value.clone())
            .reduce(|all, value| format!("{all},{value}"))
    }

    pub fn path(&self) -> &str {
        self.target.split(['?', '#']).next().unwrap_or_default()
    }

    pub fn query(&self) -> &str {
        self.target
            .split('#')
            .next()
            .and_then(|target| target.split_once('?'))
            .map_or("", |(_, query)| query)
    }
}

impl Reply {
    pub fn empty(status: u16) -> Self {
        Self {
            status,
            headers: Vec::new(),
            body: Vec::new(),
        }
    }

    pub fn new(status: u16, content_type: &str, body: impl Into<Vec<u8>>) -> Self {
        Self {
            body: body.into(),
            ..Self::empty(status)
        }
        .with("Content-Type", content_type)
    }

    pub fn with(mut self, name: &str, value: &str) -> Self {
        // A line break would start another header.
        self.headers
            .push((name.to_owned(), value.replace(char::is_control, " ")));
        self
    }

    /// The reply to a request of `method`, as it is sent. tiny_http's own would keep the connection alive, which
    /// stalls browsers.
    pub(super) fn into_bytes(self, method: &str) -> Vec<u8> {
        let may_have_a_body = !matches!(self.status, ..200 | 204 | 304);
        let mut head = format!(
            "HTTP/1.1 {} {}\r\n",
            self.status,
            status_phrase(self.status)
        );
        head.extend(
            self.headers
                .iter()
                .map(|(name, value)| format!("{name}: {value}\r\n")),
        );
        head.extend(may_have_a_body.then(|| format!("Content-Length: {}\r\n", self.body.len())));
        head += "X-Content-Type-Options: nosniff\r\nConnection: close\r\n\r\n";
        [
            head.as_bytes(),
            if may_have_a_body && method != "HEAD" {
                &self.body
            } else {
                &[]
            },
        ]
        .concat()
    }
}
