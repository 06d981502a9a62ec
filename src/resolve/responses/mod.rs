//! Describes the responses of an endpoint: its success, and the others that its link, its resource
//! or the whole API lists. [`ResponseDescriber`] is the entry point.
//!
//! Read the files in this order. Each uses only those before it.
//!
//! 1. `outline`: a response's status, schemas and main example.
//! 2. `success`: the outline of the success, which a link mostly only implies.
//! 3. `examples`: a response's examples as text.
//! 4. `matching`: the example that answers one of several example requests.
//! 5. `describer`: whole responses, with their fields and headers.

mod describer;
mod examples;
mod matching;
mod outline;
mod success;

pub use describer::ResponseDescriber;
pub use matching::matching_example;
pub use success::success_outline;
