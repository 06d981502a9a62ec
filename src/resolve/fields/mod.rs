//! Turns schemas into lists of fields. [`FieldDescriber`] is the entry point.
//!
//! Read the files in this order. Each uses only those before it.
//!
//! 1. `text_budget`: the limit on the text of one section's fields.
//! 2. `facts`: simple keywords as phrases, such as "at most 3 items".
//! 3. `clauses`: a whole subschema as a clause of a sentence.
//! 4. `plans`: which fields a schema has.
//! 5. `constraints`: all of a value's rules as sentences.
//! 6. `descriptions`: the author's descriptions, and notes for those that have no field.
//! 7. `choices`: the choices of a `oneOf` or `anyOf`, with their titles.
//! 8. `plain_choices`: simple choices folded into one line.
//! 9. `examples`: the examples of one field.
//! 10. `annotations`: what one field says of itself, apart from its children.
//! 11. `named`: what its name and its discriminator add to a schema.
//! 12. `list`: the recursion through nested fields.
//! 13. `definition`: a whole schema, with its fields and choices.
//! 14. `describer`: the entry point for definitions.
//! 15. `standalone`: a parameter or header that is no property of an object.
//! 16. `parameters`: the parameters of a query or a body.
//! 17. `headers`: the headers of a request or a response.
//! 18. `link_condition`: when a link in a choice or under a condition applies.

mod annotations;
mod choices;
mod clauses;
mod constraints;
mod definition;
mod describer;
mod descriptions;
mod examples;
mod facts;
mod headers;
mod link_condition;
mod list;
mod named;
mod parameters;
mod plain_choices;
mod plans;
mod standalone;
mod text_budget;

pub use choices::choices;
pub use describer::FieldDescriber;
pub use descriptions::{array_notes, item_notes, own_description};
pub use link_condition::link_condition;
pub use parameters::{FEW_OPTIONAL, ParameterGroup};
pub use plans::anchor_step;
