//! How a page describes the fields of a schema.

mod deprecated_parts;
mod descriptions;
mod descriptions_property;
mod keywords;
