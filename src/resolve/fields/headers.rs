//! Headers, in whichever of their forms the author chose.

use super::list::anchor_step;
use super::parameters::Inputs;
use super::{Fields, Lone};
use crate::example::is_deprecated;
use crate::model::Place;
use crate::schema::{Header, Headers};
use crate::util::text::Names;

impl Fields<'_> {
    pub fn header_inputs(&self, headers: &Headers, id: &str) -> Inputs {
        let id = format!("{id}--header");
        let mut inputs = self.named_inputs(&headers.schemas, &id, Place::Header, &[]);
        inputs
            .values
            .retain(|name, _| inputs.fields.iter().any(|field| field.name == *name));
        let mut anchors = Names::default();
        inputs
            .fields
            .iter()
            .for_each(|field| drop(anchors.claim(&field.id, "-")));
        for (name, header) in &headers.named {
            let (schemas, value) = match header {
                Header::Value(node) => (None, node.to_value()),
                Header::Schema(schema) => (
                    Some(*schema),
                    self.context.examples.search.visible(&[*schema], name),
                ),
            };
            let required = schemas.is_some_and(|id| {
                self.context
                    .graph
                    .merge(&[id])
                    .any(|schema| schema.marks.required)
            });
            inputs
                .fields
                .retain(|field| !field.name.eq_ignore_ascii_case(name));
            let anchor = anchors.claim(&format!("{id}.{}", anchor_step(name)), "-");
            let lone = Lone {
                name: (*name).to_owned(),
                place: Place::Header,
                schemas: schemas.into_iter().collect(),
                required,
            };
            inputs.fields.push(self.lone_field(lone, &anchor, &value));
            if required || !is_deprecated(self.context.graph, schemas.as_slice()) {
                inputs.values.insert((*name).to_owned(), value);
            }
        }
        inputs
    }
}
