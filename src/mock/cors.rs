//! The CORS headers that let any page call the mock.

use indexmap::IndexSet;

use super::answer::MockAnswer;
use crate::serve::{HttpRequest, Reply};

/// Returns the answer to a browser's preflight, or `None` if `request` is not one.
///
/// Every request is permitted, so that a page can read a refusal too.
pub fn preflight(request: &HttpRequest) -> Option<MockAnswer> {
    if request.method != "OPTIONS" {
        return None;
    }
    let method = request.header("Access-Control-Request-Method")?;
    let headers = request
        .header("Access-Control-Request-Headers")
        .unwrap_or_default();

    let reply = Reply::empty(204)
        .with_header("Access-Control-Allow-Methods", &method)
        .with_header("Access-Control-Allow-Headers", &headers)
        .with_header("Access-Control-Allow-Private-Network", "true");
    Some(MockAnswer {
        reply,
        reason: "A browser's preflight.".to_owned(),
    })
}

/// Adds the headers that let the page which sent `request` read `answer`.
pub fn allow_origin(request: &HttpRequest, answer: MockAnswer) -> MockAnswer {
    let MockAnswer { reply, reason } = answer;
    let reply = match request.header("Origin") {
        // A request with cookies may not be answered with `*`, so the origin and the headers are named.
        Some(origin) => {
            let exposed = header_names(&reply);
            reply
                .with_header("Access-Control-Allow-Origin", &origin)
                .with_header("Access-Control-Allow-Credentials", "true")
                .with_header("Access-Control-Expose-Headers", &exposed)
        }
        None => reply.with_header("Access-Control-Allow-Origin", "*"),
    };
    MockAnswer {
        reply: reply.with_header("Vary", "Origin, Accept, Prefer"),
        reason,
    }
}

fn header_names(reply: &Reply) -> String {
    let names: IndexSet<_> = reply
        .headers
        .iter()
        .map(|(name, _)| name.as_str())
        .collect();
    Vec::from_iter(names).join(", ")
}
