//! Example values for schemas: the author's where there is one, and otherwise the first valid
//! value that a bounded search finds.
//!
//! The search settles each choice (`oneOf`, `anyOf`, `if`, …) in turn and builds a value. It
//! validates the value wherever construction alone does not guarantee that it is valid. If the
//! value is invalid and cannot be repaired, the search goes back and tries the next option.
//!
//! ```json
//! {
//!   "properties": { "port": { "type": "integer" } },
//!   "required": ["port"],
//!   "oneOf": [
//!     { "properties": { "port": { "maximum": 9000 } } },
//!     { "properties": { "port": { "minimum": 9001 } } }
//!   ]
//! }
//! ```
//!
//! Here the search takes the first choice, so the value must satisfy that choice and avoid the
//! second. The name `port` suggests 8080, which is within the maximum. The second choice refuses
//! `{"port": 8080}`, so nothing needs repair, and that is the example.
//!
//! Read the files in this order. Each uses only those before it.
//!
//! What a search takes and gives:
//!
//! - `spec`: what a value must be.
//! - `overlap`: `oneOf` choices that cannot be told apart.
//! - `failure`: why there is no value.
//!
//! What the schemas offer:
//!
//! - `authored`: the values and marks that authors have written.
//! - `discriminator`: the value that selects a choice.
//! - `decision`: the options of `oneOf`, `if` and the like.
//!
//! Candidates for scalars:
//!
//! - `fake_values/`: realistic values by name and format.
//! - `pattern/`: text from a regular expression.
//! - `string`, `number`: all the candidates, in the order in which to try them.
//!
//! The search for one value:
//!
//! - `scalar_cache`: the scalars that all searches share.
//! - `builder`: its state and its budget.
//! - `scalar`: picks a valid candidate.
//! - `reuse`: picks an author's value.
//! - `draft`: an object that is being built.
//! - `recursive/`: values, objects and arrays, which call each other.
//!
//! What the rest of the crate uses:
//!
//! - `cache`: the results that all sections share.
//! - `search`: `ExampleSearch`, the entry point.
//! - `minimal`: the least value of some schemas, for the diff.
//! - `audience`: removes read-only or write-only fields from a finished value.

mod audience;
mod authored;
mod builder;
mod cache;
mod decision;
mod discriminator;
mod draft;
mod failure;
mod fake_values;
mod minimal;
mod number;
mod overlap;
mod pattern;
mod recursive;
mod reuse;
mod scalar;
mod scalar_cache;
mod search;
mod spec;
mod string;

pub use audience::AudienceFilter;
pub use authored::{has_authored_value, inherited_example, is_deprecated};
pub use cache::ExampleCache;
pub use discriminator::{discriminator_value, find_tag};
pub use fake_values::{singular, singular_words};
pub use minimal::minimal_value;
pub use search::ExampleSearch;

pub use crate::schema::Audience;
