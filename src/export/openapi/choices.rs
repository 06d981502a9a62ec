//! `oneOf`, `anyOf`, and the `discriminator` that tells choices or subtypes apart.

use serde_json::{Map, Value, json};

use super::components::path;
use super::keywords::Keywords;
use super::views::Scope;
use super::{Exporter, present};
use crate::example::discriminator_value;
use crate::schema::{Discriminator, SchemaGraph, SchemaId};

impl<'a> Exporter<'a> {
    pub fn choices(&mut self, out: &mut Keywords, id: SchemaId, scope: Scope<'a>) {
        let schema = scope.graph.get(id);
        let discriminator = schema
            .discriminator
            .as_deref()
            .filter(|one| !self.views.leaves_out(scope, one.property));
        let mut mapping = Map::new();
        let lists = schema
            .logic
            .iter()
            .flat_map(|logic| [("anyOf", &logic.any_of), ("oneOf", &logic.one_of)]);
        for (key, choices) in lists.filter(|(_, choices)| !choices.is_empty()) {
            let is_tagged = discriminator
                .is_some_and(|one| !choices.iter().any(|id| self.lacks(*id, scope, one)));
            let key = if !is_tagged && self.may_overlap(choices, scope) {
                "anyOf"
            } else {
                key
            };
            let written = choices.iter().map(|choice| match discriminator {
                Some(one) => self.tagged(
                    *choice,
                    tags(scope.graph, id, one, *choice),
                    scope,
                    &mut mapping,
                ),
                None => self.branch(*choice, scope),
            });
            out.require(key, written.collect());
        }
        let Some(discriminator) = discriminator else {
            return;
        };
        for (tag, target) in discriminator
            .mapping
            .iter()
            .filter(|(_, id)| !scope.graph.get(*id).is_withheld())
        {
            let scope = self.views.of_branch(scope, *target);
            mapping
                .entry(*tag)
                .or_insert_with(|| self.reference(*target, scope).into());
        }
        let mapping = (!mapping.is_empty()).then_some(mapping);
        out.set(
            "discriminator",
            Some(present(
                json!({"propertyName": discriminator.property, "mapping": mapping}),
            )),
        );
    }

    /// Whether a request leaves the discriminator's property out of `choice`.
    fn lacks(&mut self, choice: SchemaId, scope: Scope<'a>, discriminator: &Discriminator) -> bool {
        let scope = self.views.of_branch(scope, choice);
        self.views.leaves_out(scope, discriminator.property)
    }

    /// Without a field that it requires, a choice may fit the values of another too.
    fn may_overlap(&mut self, choices: &[SchemaId], scope: Scope<'a>) -> bool {
        scope.view.is_some()
            && choices.iter().any(|id| {
                let scope = self.views.of_branch(scope, *id);
                scope
                    .graph
                    .merge(&[*id])
                    .any(|part| self.views.asks_too_much(scope, part))
            })
    }

    /// A discriminator can select only a component, so a choice that has `tags` becomes one.
    fn tagged(
        &mut self,
        choice: SchemaId,
        tags: Vec<&str>,
        scope: Scope<'a>,
        mapping: &mut Map<String, Value>,
    ) -> Value {
        if tags.is_empty() {
            return self.branch(choice, scope);
        }
        let (graph, scope) = (scope.graph, self.views.of_branch(scope, choice));
        let schema = graph.get(choice);
        let target = graph
            .target(schema)
            .filter(|_| !schema.asserts() && schema.logic.is_none() && !schema.nullable);
        let reference = self.reference(target.unwrap_or(choice), scope);
        for tag in tags {
            mapping
                .entry(tag)
                .or_insert_with(|| reference.as_str().into());
        }
        let description = target.and(schema.description).map(|text| self.prose(text));
        present(
            json!({"$ref": reference, "title": target.and(schema.title), "description": description}),
        )
    }

    /// A subtype is selected by its name in the source, which its component does not keep.
    pub fn map_subtypes(&self, components: &mut Map<String, Value>) {
        for (key, name) in self
            .components
            .named
            .iter()
            .filter(|(key, _)| key.view.is_none())
        {
            let (graph, subtype) = (
                SchemaGraph::new(self.schemas, key.resource),
                &self.schemas[key.id],
            );
            if subtype.all_of().is_empty() || subtype.discriminator.is_some() {
                continue;
            }
            let merged = graph.merge(&[key.id]);
            let bases = merged
                .parts
                .iter()
                .filter(|part| !part.schema.has_branches());
            for base in bases.filter_map(|part| self.components.name(graph, part.id)) {
                if let Some(discriminator) = components
                    .get_mut(base)
                    .and_then(|base| base.get_mut("discriminator"))
                {
                    let mut mapping = discriminator["mapping"]
                        .as_object()
                        .cloned()
                        .unwrap_or_default();
                    if !mapping.values().any(|known| *known == path(name)) {
                        mapping
                            .entry(subtype.place.name)
                            .or_insert(path(name).into());
                    }
                    discriminator["mapping"] = mapping.into();
                }
            }
        }
    }
}

/// The values of the discriminator's property that select `choice` among those of `holder`.
fn tags<'a>(
    graph: SchemaGraph<'a>,
    holder: SchemaId,
    one: &Discriminator<'a>,
    choice: SchemaId,
) -> Vec<&'a str> {
    let is_the_choice = |target: SchemaId| graph.aliases(choice).any(|alias| alias == target);
    let stated = one
        .mapping
        .iter()
        .filter(|(_, target)| is_the_choice(*target))
        .map(|(tag, _)| *tag);
    let allowed = graph
        .merge(&graph.merge(&[choice]).property_schemas(one.property))
        .allowed_values();
    let own = discriminator_value(graph, &graph.merge(&[holder]), choice);
    match own {
        Some(own) => stated.chain([own]).collect(),
        None => allowed
            .into_iter()
            .flatten()
            .filter_map(Value::as_str)
            .collect(),
    }
}
