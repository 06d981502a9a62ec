//! Decides whether a value satisfies a schema.
//!
//! Making an example asks this of thousands of small subschemas, so the validator works on the
//! typed form and compiles nothing. The property tests hold it against the `jsonschema` crate.
//!
//! The validator walks the schema and the value together. A violation starts with an empty path,
//! and gains a key at each level on the way back out:
//!
//! ```text
//! schema: {"properties": {"tags": {"items": {"type": "string"}}}}
//! value:  {"tags": ["a", 7]}
//!
//! path ["1", "tags"]: has the type integer, not string
//! ```
//!
//! 1. `violation.rs`: how a value breaks a schema.
//! 2. `message.rs`: where a value is in a request or a response.
//! 3. `validator.rs`: the walk, its budget, and the collection of violations.
//! 4. `keywords.rs`: the check of each keyword.
//! 5. `suite.rs`: the official test suite.

mod keywords;
mod message;
#[cfg(test)]
mod suite;
mod validator;
mod violation;

pub use validator::Validator;
pub use violation::{Violation, ViolationReason};
