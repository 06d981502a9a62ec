//! Letting any page call the mock.

use super::Answer;
use crate::serve::{Reply, Request};

/// The answer to a browser that asks whether it may send a request. It may, so that a refusal can be read too.
pub fn preflight(request: &Request) -> Option<Answer> {
    let method = request
        .header("Access-Control-Request-Method")
        .filter(|_| request.method == "OPTIONS")?;
    let reply = Reply::empty(204)
        .with("Access-Control-Allow-Methods", &method)
        .with(
            "Access-Control-Allow-Headers",
            &request
                .header("Access-Control-Request-Headers")
                .unwrap_or_default(),
        )
        .with("Access-Control-Allow-Private-Network", "true");
    Some(Answer {
        reply,
        reason: "A browser's preflight.".to_owned(),
    })
}

/// A request with cookies may not be answered with `*`, so the origin and the headers are named.
pub fn allow(request: &Request, Answer { reply, reason }: Answer) -> Answer {
    let exposed = reply
        .headers
        .iter()
        .map(|(name, _)| name.as_str())
        .collect::<Vec<_>>()
        .join(", ");
    let reply = match request.header("Origin") {
        Some(origin) => reply
            .with("Access-Control-Allow-Origin", &origin)
            .with("Access-Control-Allow-Credentials", "true")
            .with("Access-Control-Expose-Headers", &exposed),
        None => reply.with("Access-Control-Allow-Origin", "*"),
    };
    Answer {
        reply: reply.with("Vary", "Origin"),
        reason,
    }
}
