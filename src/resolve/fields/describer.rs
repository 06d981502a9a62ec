//! The entry point for describing schemas as fields.
//!
//! This file has the methods that make definitions. `standalone`, `parameters` and `headers` add
//! those for the parts of a request.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::definition::definition;
use super::list::FieldList;
use super::named::name_definition;
use super::text_budget::TextBudget;
use crate::example::Audience;
use crate::labels::Phrase;
use crate::model::{Definition, ParameterPlace};
use crate::resolve::body_example::BodyExample;
use crate::resolve::catalog::SectionEntry;
use crate::resolve::context::Context;
use crate::schema::SchemaId;

/// Describes the fields of one section, within one budget of text.
pub struct FieldDescriber<'a> {
    pub(super) context: &'a Context<'a>,
    text_budget: TextBudget,
}

impl<'a> FieldDescriber<'a> {
    pub fn new(context: &'a Context<'a>) -> Self {
        Self {
            context,
            text_budget: TextBudget::default(),
        }
    }

    /// Describes the body of a response, whose fields show their parts of its `example`.
    pub fn response_definition(
        &self,
        schemas: &[SchemaId],
        id: &str,
        example: Option<&BodyExample>,
    ) -> Definition {
        self.build_list(ParameterPlace::Body, |list| {
            definition(list, schemas, id, Audience::Response, example)
        })
    }

    /// Describes the resource of a section.
    pub fn resource_definition(&self, entry: &SectionEntry, audience: Audience) -> Arc<Definition> {
        let schema = entry.resource.schema;
        let is_empty = entry.resource.is_index
            || entry.holds_only_types
            || !self.context.graph.merge(&[schema]).has_content();
        let mut definition = if is_empty {
            Definition {
                type_name: "object".into(),
                type_label: self.context.labels.format(Phrase::Object, &[]),
                empty: true,
                ..Definition::default()
            }
        } else {
            self.schema_definition(schema, &entry.id, audience)
        };

        definition.id = entry.definition_id();
        definition.title = Some(entry.title.clone());
        Arc::new(definition)
    }

    /// Describes the types `wanted`, which belong to the section at position `section`, and the
    /// types of that section that they link to, unless those are `done`.
    ///
    /// Links to the types of other sections are left in the context.
    pub fn type_definitions(
        &self,
        section: usize,
        wanted: &[SchemaId],
        done: &BTreeSet<SchemaId>,
    ) -> BTreeMap<SchemaId, Definition> {
        let catalog = self.context.project.catalog;
        let mut pending = wanted.to_vec();
        let mut definitions = BTreeMap::new();
        let mut in_other_sections = BTreeSet::new();

        while let Some(id) = pending.pop() {
            if let Entry::Vacant(slot) = definitions.entry(id) {
                let location = catalog.type_location(id);
                let mut definition =
                    self.schema_definition(id, &location.anchor, Audience::Reference);
                match catalog.named_types.get(id) {
                    Some(named) => name_definition(&mut definition, named),
                    None => definition.title = Some(location.title),
                }
                slot.insert(definition);
            }

            for &linked in self.context.take_linked_types().difference(done) {
                if catalog.type_location(linked).section == section {
                    pending.push(linked);
                } else {
                    in_other_sections.insert(linked);
                }
            }
        }

        self.context.add_linked_types(in_other_sections);
        definitions
    }

    fn schema_definition(&self, schema: SchemaId, id: &str, audience: Audience) -> Definition {
        self.build_list(ParameterPlace::Body, |list| {
            definition(list, &[schema], id, audience, None)
        })
    }

    /// Builds one list of fields. See [`FieldList::build`].
    pub(super) fn build_list<'f, T>(
        &'f self,
        place: ParameterPlace,
        build: impl Fn(&mut FieldList<'f>) -> T,
    ) -> T {
        FieldList::build(self.context, &self.text_budget, place, build)
    }
}
