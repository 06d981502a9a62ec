//! The recursive part of the search.
//!
//! A value can be an object or an array, and those hold values. So the files of this folder, unlike
//! all the others in `example/`, call each other in a circle:
//!
//! ```text
//! build_value ─► build_object ─► repair ─► escape
//!      ▲     └─► build_array        │         │
//!      └──────────────┴─────────────┴─────────┘   for each property or item
//! ```
//!
//! Every round passes through `build_value`, which pays from the budget and checks the limit on
//! depth. Read the files in this order:
//!
//! - `value`: settles the choices, and picks a type.
//! - `object`: fills an object with the properties that are worth showing.
//! - `repair`: changes an object until it is valid.
//! - `escape`: changes an object so that a schema to avoid refuses it.
//! - `array`: builds an array.

mod array;
mod escape;
mod object;
mod repair;
mod value;
