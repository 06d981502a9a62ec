//! An HTTP request that has arrived whole, and the reply to it.

/// A request as a client has sent it.
#[derive(Default)]
pub struct HttpRequest {
    pub method: String,
    /// The path and the query, still percent-encoded.
    pub target: String,
    /// The name and the value of each header. A name may be in another letter case than it was sent in.
    pub headers: Vec<(String, String)>,
    /// The body, decompressed. The preview's server leaves it empty.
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
        let mut matching = self
            .headers
            .iter()
            .filter(|(sent, _)| sent.eq_ignore_ascii_case(name));

        let (_, first_value) = matching.next()?;
        let mut joined = first_value.clone();
        for (_, value) in matching {
            joined.push(',');
            joined.push_str(value);
        }
        Some(joined)
    }

    /// Returns whether the headers say that a body follows them.
    pub fn announces_body(&self) -> bool {
        let length = self.header("Content-Length");
        length.is_some_and(|length| length != "0") || self.header("Transfer-Encoding").is_some()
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
}
