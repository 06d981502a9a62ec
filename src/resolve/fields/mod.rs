//! Schemas as lists of fields. [`Fields`] is the way in.

mod budget;
mod choices;
mod clauses;
mod definition;
mod explain;
mod facts;
mod headers;
mod list;
mod lone;
mod other_examples;
mod parameters;
mod plain_choices;
mod plans;
mod words;

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use budget::TextBudget;
pub use choices::choices;
use list::FieldList;
pub use list::anchor_step;
pub use lone::{Lone, LoneFields};
pub use parameters::{FEW_OPTIONAL, Inputs};
pub use words::{item_notes, own_description};

use super::catalog;
use super::context::Context;
use super::examples::Example;
use crate::example::Audience;
use crate::labels::Phrase;
use crate::model::{Definition, Place};
use crate::schema::SchemaId;

/// Describes the fields of one section.
pub struct Fields<'a> {
    context: &'a Context<'a>,
    text: TextBudget,
}

impl<'a> Fields<'a> {
    pub fn new(context: &'a Context<'a>) -> Self {
        Self {
            context,
            text: TextBudget::default(),
        }
    }

    pub fn definition(&self, schemas: &[SchemaId], id: &str, audience: Audience) -> Definition {
        self.list(Place::Body, |list| {
            list.whole_definition(schemas, id, audience)
        })
    }

    /// The body of a response, whose fields show their parts of its `example`.
    pub fn response_definition(
        &self,
        schemas: &[SchemaId],
        id: &str,
        example: Option<&Example>,
    ) -> Definition {
        self.list(Place::Body, |list| {
            list.response_definition(schemas, id, example)
        })
    }

    pub fn resource_definition(
        &self,
        entry: &catalog::Entry,
        audience: Audience,
    ) -> Arc<Definition> {
        let schemas = [entry.resource.schema];
        let definition =
            match entry.resource.is_index || !self.context.graph.merge(&schemas).has_content() {
                true => Definition {
                    type_name: "object".into(),
                    type_label: self.context.labels.say(Phrase::Object, &[]),
                    empty: true,
                    ..Definition::default()
                },
                false => self.definition(&schemas, &entry.id, audience),
            };
        Arc::new(Definition {
            id: entry.definition_id(),
            title: Some(entry.title.clone()),
            ..definition
        })
    }

    /// The types `due`, and those that they link to in the same section, unless they are `done`.
    pub fn type_definitions(
        &self,
        section: usize,
        due: &[SchemaId],
        done: &BTreeSet<SchemaId>,
    ) -> BTreeMap<SchemaId, Definition> {
        let catalog = self.context.project.catalog;
        let (mut open, mut described, mut elsewhere) =
            (due.to_vec(), BTreeMap::new(), BTreeSet::new());
        while let Some(id) = open.pop() {
            if let Entry::Vacant(entry) = described.entry(id) {
                let home = catalog.home(id);
                entry.insert(Definition {
                    title: Some(home.title),
                    ..self.definition(&[id], &home.anchor, Audience::Reference)
                });
            }
            for linked in self
                .context
                .take_linked()
                .into_iter()
                .filter(|id| !done.contains(id))
            {
                if catalog.home(linked).section == section {
                    open.push(linked)
                } else {
                    elsewhere.extend([linked])
                }
            }
        }
        self.context.link_to(elsewhere);
        described
    }

    fn list<'f, T>(&'f self, place: Place, build: impl Fn(&mut FieldList<'f>) -> T) -> T {
        FieldList::build(self.context, &self.text, place, build)
    }
}
