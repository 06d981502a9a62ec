//! What JSON Schema's keywords mean for single numbers and strings. Nothing here knows of schemas.
//!
//! 1. `decimal.rs`: exact numbers.
//! 2. `equality.rs`: the equality that `const`, `enum` and `uniqueItems` use.
//! 3. `enum_values.rs`: the values of an `enum`, with an index.
//! 4. `formats.rs`: the values of `format` that are checked.
//! 5. `pattern.rs`: the regular expression of a `pattern`.
//! 6. `ecma.rs`: the translation of such an expression to Rust's syntax.
//! 7. `inclusion.rs`: whether one pattern matches all that another does.

mod decimal;
mod ecma;
mod enum_values;
mod equality;
pub mod formats;
mod inclusion;
mod pattern;

pub use decimal::Decimal;
pub use enum_values::EnumValues;
pub use equality::{has_repeats, json_equal, json_hash};
pub use inclusion::Inclusion;
pub use pattern::Pattern;
