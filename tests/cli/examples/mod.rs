//! Example values, written by the author or generated.

mod fake_values;
mod shared_scalars;
mod validity_property;
mod values;
