//! Answers a request as the schemas say. The mock does no I/O.
//!
//! A request is matched to an endpoint, decoded into JSON values by the endpoint's `Operation`, and validated. A valid
//! request gets the documented example, and any other gets a refusal that says what is wrong.
//!
//! Each file uses only those before it:
//!
//! 1. `answer`: a reply, with its line for the log.
//! 2. `refusal`, `prefer`: why a request is refused, and what it asks of the mock.
//! 3. `cors`: the headers that let any page call the mock.
//! 4. `template`: matches a URL template against a path.
//! 5. `routes`: finds the endpoints at a path.
//! 6. `coerce`: gives text the type that a schema expects.
//! 7. `pairs`, `multipart`, `xml`: decode one syntax each.
//! 8. `parameters`, `body`: decode the parts of a request.
//! 9. `credentials`, `check`, `splits`: validate a request, and find the valid way to split its path.
//! 10. `files`, `headers`, `reply`, `accept`, `named`, `response`: pick the documented response, its media type and
//!     its example, and make the reply.
//! 11. `state/`: keeps the objects that requests create and change, where that is asked for.
//! 12. `responder`: joins these steps.

mod accept;
mod answer;
mod body;
mod check;
mod coerce;
mod cors;
mod credentials;
mod files;
mod headers;
mod multipart;
mod named;
mod pairs;
mod parameters;
mod prefer;
mod refusal;
mod reply;
mod responder;
mod response;
mod routes;
mod splits;
mod state;
mod template;
mod xml;

pub use answer::MockAnswer;
pub use responder::{Responder, refuse};
pub use state::MockState;
