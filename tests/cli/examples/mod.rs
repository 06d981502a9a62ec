//! Example values, written by the author or generated.

mod fake_values;
mod validity_property;
mod values;
