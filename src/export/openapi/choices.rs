//! Writes `oneOf` and `anyOf`, and the `discriminator` that tells choices or subtypes apart.

use serde_json::{Map, Value, json};

use super::Exporter;
use super::components::component_ref;
use super::json::{KeywordMap, null_if_empty, without_nulls};
use crate::example::discriminator_value;
use crate::export::views::ViewScope;
use crate::schema::{Discriminator, SchemaGraph, SchemaId};

impl<'a> Exporter<'a> {
    /// Writes the `anyOf`, `oneOf` and `discriminator` of the schema `id`.
    pub fn write_choices(&mut self, out: &mut KeywordMap, id: SchemaId, scope: ViewScope<'a>) {
        let schema = scope.graph.get(id);
        let discriminator = match schema.discriminator.as_deref() {
            Some(stated) if !self.views.omits(scope, stated.property) => Some(stated),
            _ => None,
        };
        let mut mapping = Map::new();

        if let Some(logic) = &schema.logic {
            for (mut keyword, choices) in [("anyOf", &logic.any_of), ("oneOf", &logic.one_of)] {
                if choices.is_empty() {
                    continue;
                }
                if self.may_overlap(choices, discriminator, scope) {
                    keyword = "anyOf";
                }

                let mut written = Vec::new();
                for &choice in choices {
                    let tags = match discriminator {
                        Some(discriminator) => tags_of(scope.graph, id, discriminator, choice),
                        None => Vec::new(),
                    };
                    written.push(self.choice(choice, &tags, scope, &mut mapping));
                }
                out.add_constraint(keyword, written.into());
            }
        }

        if let Some(discriminator) = discriminator {
            let object = self.discriminator_object(discriminator, mapping, scope);
            out.set("discriminator", object);
        }
    }

    /// Returns whether the view lets one value fit several of `choices`, so that `oneOf` would
    /// refuse it. That can happen when a choice loses a field that it requires, unless every choice
    /// keeps the discriminator's property.
    fn may_overlap(
        &mut self,
        choices: &[SchemaId],
        discriminator: Option<&Discriminator>,
        scope: ViewScope<'a>,
    ) -> bool {
        if scope.view.is_none() {
            return false;
        }
        if let Some(discriminator) = discriminator
            && self.all_keep_property(choices, discriminator.property, scope)
        {
            return false;
        }

        self.views.relaxes_a_choice(scope, choices)
    }

    /// Returns whether the view waives the property `name` in none of `choices`.
    fn all_keep_property(
        &mut self,
        choices: &[SchemaId],
        name: &str,
        scope: ViewScope<'a>,
    ) -> bool {
        for &choice in choices {
            let choice_scope = self.views.branch_scope(scope, choice);
            if self.views.waives(choice_scope, name) {
                return false;
            }
        }
        true
    }

    /// Writes one choice, and adds the discriminator's `tags` that select it to `mapping`. A
    /// discriminator can select only a component, so a choice that has tags becomes one.
    fn choice(
        &mut self,
        choice: SchemaId,
        tags: &[&str],
        scope: ViewScope<'a>,
        mapping: &mut Map<String, Value>,
    ) -> Value {
        if tags.is_empty() {
            return self.branch_schema(choice, scope);
        }
        let scope = self.views.branch_scope(scope, choice);
        let schema = scope.graph.get(choice);

        let has_own_rules = schema.has_assertions() || schema.logic.is_some() || schema.nullable;
        let written = match scope.graph.target(schema) {
            // The choice only annotates a `$ref`, so the target of that is the component.
            Some(target) if !has_own_rules => without_nulls(json!({
                "$ref": self.reference(target, scope),
                "title": schema.title,
                "description": schema.description.map(|text| self.prose(text)),
            })),
            _ => json!({"$ref": self.reference(choice, scope)}),
        };

        for &tag in tags {
            if !mapping.contains_key(tag) {
                mapping.insert(tag.to_owned(), written["$ref"].clone());
            }
        }
        written
    }

    /// Writes a Discriminator Object. `mapping` has the tags of the choices, and gets the rest of
    /// the author's own `mapping`.
    fn discriminator_object(
        &mut self,
        discriminator: &Discriminator,
        mut mapping: Map<String, Value>,
        scope: ViewScope<'a>,
    ) -> Value {
        for &(tag, target) in &discriminator.mapping {
            if scope.graph.get(target).is_withheld() {
                continue;
            }
            let target_scope = self.views.branch_scope(scope, target);
            if !mapping.contains_key(tag) {
                mapping.insert(tag.to_owned(), self.reference(target, target_scope).into());
            }
        }

        without_nulls(json!({
            "propertyName": discriminator.property,
            "mapping": null_if_empty(mapping),
        }))
    }

    /// Adds each subtype among `components` to the `mapping` of the base that it extends by `allOf`.
    /// A subtype is selected by its name in the source, which its component may not keep.
    pub fn add_subtype_mappings(&self, components: &mut Map<String, Value>) {
        for (key, name) in &self.components.names {
            let subtype = &self.schemas[key.id];
            let may_be_subtype = !subtype.all_of().is_empty() && subtype.discriminator.is_none();
            let keeps_its_name = self.schemas.named.get(&key.id) == Some(&name.as_str());
            if key.view.is_some() || !may_be_subtype || keeps_its_name {
                continue;
            }

            let graph = SchemaGraph::new(self.schemas, key.resource);
            for part in &graph.merge(&[key.id]).parts {
                if !part.schema.has_branches()
                    && let Some(base_name) = self.components.name(graph, part.id)
                    && let Some(base) = components.get_mut(base_name)
                    && let Some(discriminator) = base.get_mut("discriminator")
                {
                    add_mapping(discriminator, subtype.place.name, component_ref(name));
                }
            }
        }
    }
}

/// Maps `tag` to `reference` in a Discriminator Object, unless either is mapped already.
fn add_mapping(discriminator: &mut Value, tag: &str, reference: String) {
    let mut mapping = match &discriminator["mapping"] {
        Value::Object(mapping) => mapping.clone(),
        _ => Map::new(),
    };
    if !mapping.values().any(|mapped| *mapped == reference) {
        mapping.entry(tag).or_insert(reference.into());
    }
    discriminator["mapping"] = mapping.into();
}

/// Returns the values of the discriminator's property that select `choice` among those of `parent`.
fn tags_of<'a>(
    graph: SchemaGraph<'a>,
    parent: SchemaId,
    discriminator: &Discriminator<'a>,
    choice: SchemaId,
) -> Vec<&'a str> {
    let Some(own_tag) = discriminator_value(graph, &graph.merge(&[parent]), choice) else {
        // The discriminator names no valid tag, so the choice's own `enum` or `const` gives them.
        let property = graph
            .merge(&[choice])
            .property_schemas(discriminator.property);
        let allowed = graph.merge(&property).allowed_values().unwrap_or_default();
        return allowed.into_iter().filter_map(Value::as_str).collect();
    };

    let mut tags = Vec::new();
    for &(tag, target) in &discriminator.mapping {
        if graph.aliases(choice).any(|alias| alias == target) {
            tags.push(tag);
        }
    }
    tags.push(own_tag);
    tags
}
