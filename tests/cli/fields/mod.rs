//! How a page describes the fields of a schema.

mod descriptions;
mod descriptions_property;
mod keywords;
