//! What is marked private appears in no output.

mod choices;
mod credentials;
mod headers;
mod marks;
mod names;
mod no_leak_property;
