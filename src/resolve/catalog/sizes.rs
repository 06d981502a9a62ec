//! Estimates how much room a schema or an endpoint takes on a page.

use rustc_hash::FxHashSet;

use super::uses::{link_schemas, nearest_named};
use crate::load::Node;
use crate::schema::{Link, Schema, SchemaId, Schemas};

/// The markup of one field or choice, without its text.
const BYTES_PER_FIELD: usize = 400;
/// The markup and the text of one value of an `enum`.
const BYTES_PER_VALUE: usize = 30;
/// The heading and the example of a schema's own description.
const BYTES_PER_DEFINITION: usize = 3_000;
/// The heading, the address and the code samples of an endpoint.
const BYTES_PER_ENDPOINT: usize = 4_000;
/// The markup of one response, and a short example.
const BYTES_PER_RESPONSE: usize = 1_000;
/// One value of an example, with its key and its colours.
const BYTES_PER_EXAMPLE_VALUE: usize = 90;
/// A schema that takes more than this with all that is in it is large. That is about a dozen fields.
const SMALL_BYTES: usize = 6_000;
/// A schema that is made of more schemas than this is large too, as is any that contains itself.
const SMALL_SCHEMAS: usize = 100;

/// Returns the size of `id` with all its fields expanded, or `None` if the schema is large.
pub fn size_if_small(schemas: &Schemas, id: SchemaId) -> Option<usize> {
    let mut pending = vec![id];
    let mut bytes = 0;
    for _ in 0..=SMALL_SCHEMAS {
        let Some(next) = pending.pop() else {
            return Some(bytes);
        };
        let schema = &schemas[next];
        bytes += own_bytes(schema);
        if bytes > SMALL_BYTES {
            return None;
        }
        pending.extend(schema.in_place_subschemas());
        pending.extend(schema.child_subschemas());
    }
    None
}

/// Returns the size of the description of `id`, in which the large named schemas are only links.
pub fn definition_bytes(schemas: &Schemas, id: SchemaId) -> usize {
    let mut visited = FxHashSet::default();
    let mut pending = vec![id];
    let mut bytes = BYTES_PER_DEFINITION;
    while let Some(next) = pending.pop() {
        if !visited.insert(next) {
            continue;
        }
        let schema = &schemas[next];
        bytes += own_bytes(schema);

        // The fields of a parent are listed with those of its child, however many there are.
        for &member in schema.all_of() {
            pending.extend(schemas[member].target());
        }
        for inner in schema
            .in_place_subschemas()
            .chain(schema.child_subschemas())
        {
            if schemas.named.contains_key(&inner) {
                bytes += size_if_small(schemas, inner).unwrap_or(BYTES_PER_FIELD);
            } else {
                pending.push(inner);
            }
        }
    }
    bytes
}

/// Returns the size of the endpoint of `link`, with its fields and examples.
pub fn endpoint_bytes(schemas: &Schemas, link: &Link) -> usize {
    let mut bytes = BYTES_PER_ENDPOINT + link.description.unwrap_or_default().len();
    for id in link_schemas(link) {
        bytes += definition_bytes(schemas, id) - BYTES_PER_DEFINITION;
    }

    // A body lists the top level of a named schema too, and each code sample repeats it.
    if let Some(body) = link.bodies.first() {
        for named in nearest_named(schemas, vec![body.schema]) {
            bytes += definition_bytes(schemas, named);
        }
    }

    for response in &link.responses {
        bytes += BYTES_PER_RESPONSE;
        for example in &response.examples {
            bytes += value_count(example.value) * BYTES_PER_EXAMPLE_VALUE;
        }
        if response.examples.is_empty() {
            bytes += generated_example_bytes(schemas, response.schema);
        }
    }
    bytes
}

/// The size of an example with the top level of each named schema that `body` leads to.
fn generated_example_bytes(schemas: &Schemas, body: Option<SchemaId>) -> usize {
    let mut bytes = 0;
    for named in nearest_named(schemas, body.into_iter().collect()) {
        if let Some(rules) = &schemas[named].object {
            bytes += rules.properties.len() * BYTES_PER_EXAMPLE_VALUE;
        }
    }
    bytes
}

/// Counts `node` and all the values in it.
fn value_count(node: &Node) -> usize {
    let mut count = 0;
    let mut pending = vec![node];
    while let Some(next) = pending.pop() {
        count += 1;
        pending.extend(next.items());
        pending.extend(next.members().iter().map(|member| &member.value));
    }
    count
}

/// The size of what `schema` itself says, and of the rows of its fields and choices.
fn own_bytes(schema: &Schema) -> usize {
    let mut bytes = schema.description.unwrap_or_default().len();
    if let Some(rules) = &schema.object {
        bytes += rules.properties.len() * BYTES_PER_FIELD;
    }
    if let Some(discriminator) = &schema.discriminator {
        bytes += discriminator.mapping.len() * BYTES_PER_FIELD;
    }
    if let Some(logic) = &schema.logic {
        bytes += (logic.one_of.len() + logic.any_of.len()) * BYTES_PER_FIELD;
    }
    if let Some(values) = schema.place.node.get("enum") {
        bytes += values.items().len() * BYTES_PER_VALUE;
    }
    bytes
}
