//! Describes the responses of an endpoint: its success, and the others that its link, its resource
//! or the whole API lists. [`ResponseDescriber`] is the entry point.
//!
//! Read the files in this order. Each uses only those before it.
//!
//! 1. `outline`: a response's status, schemas and main example.
//! 2. `explicit`: the outlines of a link that states its responses in full.
//! 3. `success`: the outline of the success, which any other link mostly only implies.
//! 4. `events`: an example as a stream of server-sent events.
//! 5. `examples`: a response's examples as text.
//! 6. `matching`: the example that answers one of several example requests.
//! 7. `follow_ups`: the requests that can follow a response.
//! 8. `describer`: whole responses, with their fields and headers.

mod describer;
mod events;
mod examples;
mod explicit;
mod follow_ups;
mod matching;
mod outline;
mod success;

pub use describer::ResponseDescriber;
pub use examples::response_text;
pub use matching::matching_example;
pub use success::success_outline;
