//! Describes headers, which an author gives as the properties of a schema or one by one.

use super::describer::FieldDescriber;
use super::parameters::ParameterGroup;
use super::plans::anchor_step;
use crate::example::is_deprecated;
use crate::model::ParameterPlace;
use crate::resolve::field_cache::StandaloneField;
use crate::schema::{HeaderSpec, HeaderSpecs, SchemaIds};
use crate::util::text::UniqueNames;

impl FieldDescriber<'_> {
    /// Describes the `headers` of the endpoint or response with the anchor `owner_id`.
    pub fn header_parameters(&self, headers: &HeaderSpecs, owner_id: &str) -> ParameterGroup {
        let id = format!("{owner_id}--header");
        let mut group = self.flat_parameters(&headers.schemas, &id, ParameterPlace::Header, &[]);
        group
            .values
            .retain(|name, _| group.fields.iter().any(|field| field.name == *name));

        let mut anchors = UniqueNames::default();
        for field in &group.fields {
            anchors.claim(&field.id, "-");
        }
        for &(name, header) in &headers.named {
            let anchor = anchors.claim(&format!("{id}.{}", anchor_step(name)), "-");
            self.add_named_header(&mut group, name, header, &anchor);
        }
        group
    }

    /// Adds a header to `group`, in place of any that has the same name.
    fn add_named_header(
        &self,
        group: &mut ParameterGroup,
        name: &str,
        header: HeaderSpec,
        anchor: &str,
    ) {
        let graph = self.context.graph;
        let mut standalone = StandaloneField {
            name: name.to_owned(),
            place: ParameterPlace::Header,
            schemas: SchemaIds::new(),
            required: false,
        };
        let value = match header {
            HeaderSpec::Value(node) => node.to_value(),
            HeaderSpec::Schema(id) => {
                standalone.schemas.push(id);
                standalone.required = graph.merge(&[id]).any(|schema| schema.marks.required);
                self.context.examples.search.non_empty(&[id], name)
            }
        };
        let is_sent = standalone.required || !is_deprecated(graph, &standalone.schemas);

        group
            .fields
            .retain(|field| !field.name.eq_ignore_ascii_case(name));
        group
            .fields
            .push(self.standalone_field(standalone, anchor, &value));
        if is_sent {
            group.values.insert(name.to_owned(), value);
        }
    }
}
