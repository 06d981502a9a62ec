//! Decides which fields a request or a response has, and which of them it requires. The pages, the
//! examples, the exports, the console, the mock and the diff all ask [`MessageFields`].
//!
//! A response lacks the `writeOnly` fields. A request follows these rules:
//!
//! 1. A field that the link's own schema lists or requires is part of the request.
//! 2. A `readOnly` field that only comes with a reused resource is left out, and is not required.
//!    `readOnly: false` overrides the mark of a schema that it refers to.
//! 3. If rule 2 would leave an object without fields, the object keeps them all.
//! 4. A merge patch requires nothing, except inside a list, which it replaces as a whole.
//! 5. A field that is [`ReadOnly::Always`](crate::schema::ReadOnly::Always) is left out in spite of
//!    rules 1 and 3.
//!
//! ```text
//! Loan      properties: id (readOnly), book_id (readOnly), days    required: id, days
//! request   {"$ref": "Loan", "required": ["book_id"]}
//!
//! id        left out by rule 2, although Loan requires it
//! book_id   required by rule 1
//! days      required
//! ```
//!
//! The decision uses only the typed form: the [`ReadOnly`](crate::schema::ReadOnly) mark of a
//! field, and the [`SchemaRole`](crate::schema::SchemaRole) of each schema that names it.
//!
//! - `context.rs`: where in which kind of message a value is.
//! - `fields.rs`: the decision for one object.

mod context;
mod fields;

pub use context::{Audience, MessageContext};
pub use fields::MessageFields;
