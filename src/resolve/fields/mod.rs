//! Schemas as lists of fields. [`Fields`] is the way in.

mod budget;
mod choices;
mod clauses;
mod definition;
mod explain;
mod facts;
mod headers;
mod list;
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
pub use parameters::{FEW_OPTIONAL, Inputs};
use plans::{FieldPlan, Parent};
use rustc_hash::FxHashMap;
use serde_json::Value;
pub use words::{item_notes, own_description};

use super::catalog;
use super::context::Context;
use super::examples::Example;
use crate::example::Audience;
use crate::labels::Phrase;
use crate::model::{Definition, Field, Place};
use crate::schema::{SchemaId, SchemaIds};

/// Describes the fields of one section.
pub struct Fields<'a> {
    context: &'a Context<'a>,
    text: TextBudget,
    /// By schemas, name, place and whether it is required.
    lone_fields: FxHashMap<(SchemaIds, String, Place, bool), Field>,
}

impl<'a> Fields<'a> {
    pub fn new(context: &'a Context<'a>) -> Self {
        Self { context, text: TextBudget::default(), lone_fields: FxHashMap::default() }
    }

    pub fn definition(&self, schemas: &[SchemaId], id: &str, audience: Audience) -> Definition {
        self.list(Place::Body, |list| list.whole_definition(schemas, id, audience))
    }

    /// The body of a response, whose fields show their parts of its `example`.
    pub fn response_definition(&self, schemas: &[SchemaId], id: &str, example: Option<&Example>) -> Definition {
        self.list(Place::Body, |list| list.response_definition(schemas, id, example))
    }

    pub fn resource_definition(&self, entry: &catalog::Entry, audience: Audience) -> Arc<Definition> {
        let schemas = [entry.resource.schema];
        let definition = match entry.resource.is_index || !self.context.graph.merge(&schemas).has_content() {
            true => Definition {
                type_name: "object".into(),
                type_label: self.context.labels.say(Phrase::Object, &[]),
                empty: true,
                ..Definition::default()
            },
            false => self.definition(&schemas, &entry.id, audience),
        };
        Arc::new(Definition { id: entry.definition_id(), title: Some(entry.title.clone()), ..definition })
    }

    /// The types `due`, and those that they link to in the same section, unless they are `done`.
    pub fn type_definitions(
        &self,
        section: usize,
        due: &[SchemaId],
        done: &BTreeSet<SchemaId>,
    ) -> BTreeMap<SchemaId, Definition> {
        let catalog = self.context.project.catalog;
        let (mut open, mut described, mut elsewhere) = (due.to_vec(), BTreeMap::new(), BTreeSet::new());
        while let Some(id) = open.pop() {
            if let Entry::Vacant(entry) = described.entry(id) {
                let home = catalog.home(id);
                entry.insert(Definition {
                    title: Some(home.title),
                    ..self.definition(&[id], &home.anchor, Audience::Reference)
                });
            }
            for linked in self.context.take_linked().into_iter().filter(|id| !done.contains(id)) {
                if catalog.home(linked).section == section { open.push(linked) } else { elsewhere.extend([linked]) }
            }
        }
        self.context.link_to(elsewhere);
        described
    }

    /// A parameter or header that stands by itself. The same one recurs in most of a section's endpoints.
    pub fn lone_field(
        &mut self,
        id: String,
        place: Place,
        name: &str,
        schemas: &[SchemaId],
        required: bool,
        example: Option<&Value>,
    ) -> Field {
        let plan = || FieldPlan { name: name.to_owned(), schemas: schemas.into(), required, ..FieldPlan::default() };
        let parent = Parent::top(&id, Audience::Request, None);
        let key = (SchemaIds::from_slice(schemas), name.to_owned(), place, required);
        let mut field = match self.lone_fields.get(&key) {
            Some(known) => known.moved_to(&id),
            None => {
                let field = self.list(place, |list| list.field(plan(), id.clone(), parent));
                self.lone_fields.entry(key).or_insert(field).clone()
            }
        };
        if schemas.is_empty() {
            (field.type_name, field.type_label) = ("string".to_owned(), self.context.labels.say(Phrase::String, &[]));
        }
        if let Some(example) = example {
            (field.example, field.value) =
                (Some(self.context.project.hooks.example_text(example)), Some(Box::new(example.clone())));
        }
        field
    }

    fn list<'f, T>(&'f self, place: Place, build: impl Fn(&mut FieldList<'f>) -> T) -> T {
        FieldList::build(self.context, &self.text, place, build)
    }
}
