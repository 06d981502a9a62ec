//! The mock's reply to a request, with its line for the log.

use crate::serve::{HttpRequest, Reply};
use crate::util::text::shorten;

/// The most characters of a method, a path or a reason that are logged.
const MAX_LOGGED_CHARACTERS: usize = 300;

/// A reply, with the reason for it.
pub struct MockAnswer {
    pub reply: Reply,
    /// The endpoint's title, or why the request is refused.
    pub reason: String,
}

impl MockAnswer {
    /// Returns one line for the log. The query is left out, as it may hold a key.
    pub fn log_line(&self, request: &HttpRequest) -> String {
        let method = shorten(&request.method, MAX_LOGGED_CHARACTERS);
        let path = shorten(request.path(), MAX_LOGGED_CHARACTERS);
        let reason = shorten(&self.reason, MAX_LOGGED_CHARACTERS);

        let line = format!("{method} {path} {} {reason}", self.reply.status);
        line.trim_start().replace(char::is_control, " ")
    }
}
