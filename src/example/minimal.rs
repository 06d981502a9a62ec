//! Finds a value that holds as little as its schemas allow. The diff builds its witnesses from such values.

use serde_json::Value;

use super::builder::{BuildOptions, ValueBuilder};
use super::spec::{ExamplePurpose, ExampleSize, ValueSpec};
use crate::limits;
use crate::schema::{SchemaGraph, SchemaId};

/// The budget of one search. It is small, because one diff may make thousands of searches.
const STEPS: usize = limits::EXAMPLE_STEPS / 25;

/// Returns a value for `schemas` that has the properties `present`, and no other optional ones unless it is the
/// author's. Each `variant` asks for another value.
///
/// An author's value is used as written, so the caller must validate the result.
pub fn minimal_value(
    graph: SchemaGraph,
    schemas: &[SchemaId],
    present: &[&str],
    variant: usize,
) -> Option<Value> {
    let options = BuildOptions {
        purpose: ExamplePurpose::General,
        with_additional: false,
        steps: STEPS,
    };
    let mut spec = ValueSpec::new(schemas, "").with_variant(variant);
    spec.present = present.to_vec();

    let mut builder = ValueBuilder::new(graph, options);
    builder.search(&spec, ExampleSize::Minimal).ok()
}
