//! Definitions: a whole schema with its fields, its choices and an example of each.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::expand::plain;
use super::fields::{FieldList, Parent, innermost};
use super::value_type::{ChoiceKind, ValueType};
use super::worker::Worker;
use super::{Linked, catalog};
use crate::diagnostic::{Code, Diagnostic};
use crate::example::Audience;
use crate::limits;
use crate::model::{Definition, Place};
use crate::schema::{SchemaId, SchemaIds, Types};

/// Fields in one definition, past which no further choice is listed: each choice repeats the shared ones.
const MOST_FIELDS: usize = 50_000;
const MOST_NESTED_CHOICES: usize = 16;

/// What a definition inherits from the one that it is a choice of.
#[derive(Clone, Copy, Default)]
struct Outer<'o> {
    /// Its parts, whose choices it lists itself.
    parts: usize,
    definition: Option<&'o Definition>,
    depth: usize,
}

impl<'a> Worker<'_, 'a> {
    pub fn resource_definition(&mut self, entry: &catalog::Entry, audience: Audience) -> Arc<Definition> {
        let schemas = [entry.resource.schema];
        let definition = match entry.resource.is_index || !self.graph.merge(&schemas).has_content() {
            true => Definition {
                type_name: "object".into(),
                type_label: "object".into(),
                empty: true,
                ..Definition::default()
            },
            false => self.definition(&schemas, &entry.id, audience),
        };
        Arc::new(Definition { id: entry.definition_id(), title: Some(entry.title.clone()), ..definition })
    }

    /// A section's definition as a response has it, if responses repeat it. The first worker to ask makes it.
    pub fn resource_as_response(&mut self, section: usize) -> Option<Arc<Definition>> {
        let shared = self.shared;
        let make = || {
            let mut worker = Worker::new(shared, Some(section));
            let definition = worker.resource_definition(&shared.catalog.entries[section], Audience::Response);
            self.findings.merge(worker.finish());
            definition
        };
        (shared.linked == Linked::Repeated).then(|| Arc::clone(shared.as_responses[section].get_or_init(make)))
    }

    /// The types `due`, and those that they link to in the same section, unless they are `done`.
    pub fn type_definitions(
        &mut self,
        section: usize,
        due: &[SchemaId],
        done: &BTreeSet<SchemaId>,
    ) -> BTreeMap<SchemaId, Definition> {
        let catalog = self.shared.catalog;
        let (mut open, mut described, mut elsewhere) = (due.to_vec(), BTreeMap::new(), BTreeSet::new());
        while let Some(id) = open.pop() {
            if let Entry::Vacant(entry) = described.entry(id) {
                let home = catalog.home(id);
                entry.insert(Definition {
                    title: Some(home.title),
                    ..self.definition(&[id], &home.anchor, Audience::Reference)
                });
            }
            for linked in std::mem::take(&mut self.findings.linked).into_iter().filter(|id| !done.contains(id)) {
                if catalog.home(linked).section == section { open.push(linked) } else { elsewhere.extend([linked]) }
            }
        }
        self.findings.linked = elsewhere;
        described
    }

    pub fn definition(&mut self, schemas: &[SchemaId], id: &str, audience: Audience) -> Definition {
        self.tree(Place::Body, |tree| tree.definition(schemas, id, audience, Outer::default(), &mut 0))
    }

    /// The choices within the limit.
    pub fn listed_choices<'c>(&mut self, choices: &'c [SchemaId]) -> &'c [SchemaId] {
        let (listed, rest) = choices.split_at(choices.len().min(limits::CHOICES));
        rest.first().inspect(|id| self.too_many_choices(**id));
        listed
    }

    fn too_many_choices(&mut self, first_left_out: SchemaId) {
        let message = format!(
            "these choices go past the limit of {} for one object, or {MOST_FIELDS} fields in all",
            limits::CHOICES
        );
        let warning =
            Diagnostic::warning(Code::LimitExceeded, message).at(self.graph.get(first_left_out).place.location());
        self.findings.diagnostics.push(warning.help("this choice and those after it are not listed"));
    }

    /// Its title, else the name that it is referred to by, else what tells it from the others.
    pub fn choice_title(&self, id: SchemaId, position: usize) -> String {
        let value_type = ValueType::new(self.graph, &[id]);
        let origin = self.graph.origin(id);

        let only_value = |schemas: &[SchemaId]| {
            self.graph.merge(schemas).allowed_values().filter(|values| values.len() == 1).map(|values| plain(values[0]))
        };
        let section = self
            .shared
            .catalog
            .section_of(self.graph, &[id])
            .map(|position| self.shared.catalog.entries[position].title.clone());
        section
            .or_else(|| self.graph.aliases(id).find_map(|id| self.graph.get(id).title).map(str::to_owned))
            .or_else(|| {
                self.graph
                    .aliases(id)
                    .any(|id| self.graph.get(id).reference.is_some() && id != origin)
                    .then(|| self.graph.get(origin).place.name.to_owned())
            })
            .or_else(|| only_value(&[id]).filter(|text| !text.is_empty() && !text.starts_with(['{', '['])))
            .or_else(|| value_type.merged.properties().values().find_map(|property| only_value(&property.schemas)))
            .unwrap_or_else(|| match value_type.types() {
                Types::OBJECT | Types::ANY => format!("Option {}", position + 1),
                _ => value_type.label(&value_type.layers(), None),
            })
    }
}

impl<'a> FieldList<'_, '_, 'a> {
    fn definition(
        &mut self,
        schemas: &[SchemaId],
        id: &str,
        audience: Audience,
        outer: Outer,
        listed: &mut usize,
    ) -> Definition {
        let graph = self.worker.graph;
        let value_type = ValueType::new(graph, schemas);
        let layers = value_type.layers();
        let element = layers.last().unwrap_or(&value_type);
        // The example of a resource is what a client receives.
        let example =
            self.worker.example(schemas, if audience == Audience::Reference { Audience::Response } else { audience });
        let parent = Parent {
            id,
            audience,
            example: innermost(example.as_ref().map(|shown| &*shown.value), layers.len()),
            references: 0,
        };
        let own = graph.merge(&schemas[schemas.len() - 1..]);
        self.around.push(element.merged.structure_key());
        let mut definition = Definition {
            id: id.to_owned(),
            title: own.first(|schema| schema.title).map(str::to_owned),
            description: own.first(|schema| schema.description).map(str::to_owned),
            type_name: value_type.types().name(),
            type_label: value_type.label(&layers, None),
            constraints: self.worker.constraints(&value_type, &layers),
            properties: self.members(&element.merged, &[], parent),
            example: example.as_ref().map(|shown| shown.text.to_string()),
            ..Definition::default()
        };
        if let Some(outer) = outer.definition {
            let inherited: rustc_hash::FxHashSet<_> =
                outer.properties.iter().map(|field| (&field.name, field.required, &field.schemas)).collect();
            definition
                .properties
                .iter_mut()
                .for_each(|field| field.shared = inherited.contains(&(&field.name, field.required, &field.schemas)));
            definition.constraints.retain(|sentence| !outer.constraints.contains(sentence));
        }
        let seen = if layers.is_empty() { outer.parts } else { 0 };
        let mut objects = Vec::new();
        for group in
            element.groups().into_iter().filter(|group| group.kind == ChoiceKind::Schemas && group.part >= seen)
        {
            definition.exclusive |= group.exclusive;
            for choice in group.choices {
                *listed += 1;
                if *listed > limits::CHOICES || self.made > MOST_FIELDS || outer.depth >= MOST_NESTED_CHOICES {
                    self.worker.too_many_choices(choice);
                    definition.constraints.push("Further choices are not listed".to_owned());
                    break;
                }
                let schemas: SchemaIds = element.schemas.iter().copied().chain([choice]).collect();
                let inner =
                    Outer { parts: element.merged.parts.len(), definition: Some(&definition), depth: outer.depth + 1 };
                let object =
                    self.definition(&schemas, &format!("{id}--option-{}", objects.len() + 1), audience, inner, listed);
                objects.push(Definition { title: Some(self.worker.choice_title(choice, objects.len())), ..object });
            }
        }
        self.around.pop();
        let is_bare = definition.properties.is_empty() && objects.is_empty() && definition.constraints.is_empty();
        let empty = is_bare
            && matches!(value_type.types(), Types::OBJECT | Types::ANY)
            && example.is_none_or(|shown| *shown.value == serde_json::json!({}));
        Definition { objects, empty, ..definition }
    }
}
