//! Finding schemas, reading them and following their references.

mod any_input_property;
mod file_formats;
mod fuzz_finds;
mod globs;
mod limits;
mod references;
