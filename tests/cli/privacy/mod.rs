//! What is marked private appears in no output.

mod marks;
mod no_leak_property;
