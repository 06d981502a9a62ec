//! Describes the parameters that are the properties of a schema: a query, some headers or a body.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use serde_json::{Map, Value};

use super::choices::choices;
use super::constraints::constraints;
use super::describer::FieldDescriber;
use super::descriptions::{notes, own_description};
use super::list::FieldList;
use super::named::discriminator_notes;
use super::plans::{FieldParent, FieldPlan, plan_fields};
use crate::example::{Audience, has_authored_value};
use crate::labels::Phrase;
use crate::model::{Field, FieldKind, Note, ParameterPlace};
use crate::resolve::context::Context;
use crate::resolve::value_type::ValueType;
use crate::schema::{MessageContext, SchemaGraph, SchemaId, Types};
use crate::util::text::code_span;

/// An example request sends all its optional parameters if it has no more than this. Otherwise it
/// sends only those with a value from the author, because a URL with every filter helps nobody.
pub const FEW_OPTIONAL: usize = 4;

/// The parameters of one place in a request: its query, its headers or its body.
#[derive(Default)]
pub struct ParameterGroup {
    pub description: Option<String>,
    pub notes: Vec<Note>,
    pub fields: Vec<Field>,
    /// The rules across several parameters.
    pub constraints: Vec<String>,
    /// The values that the example request sends, by name. Empty for a body.
    pub values: Map<String, Value>,
}

impl FieldDescriber<'_> {
    /// Describes the properties of `schemas` as a flat list of parameters. `also_required` adds to
    /// the names that the schemas require.
    pub fn flat_parameters(
        &self,
        schemas: &[SchemaId],
        id: &str,
        place: ParameterPlace,
        also_required: &[&str],
    ) -> ParameterGroup {
        if schemas.is_empty() {
            return ParameterGroup::default();
        }

        let context = self.context;
        let value_type = ValueType::new(context.graph, schemas);
        let example = context.examples.of_request(schemas);
        let parent = FieldParent::top(id, Audience::Request, example.as_deref());
        let mut fields = self.build_list(place, |list| {
            list.fields(flat_plans(context, &value_type, parent), parent)
        });
        mark_required(&mut fields, also_required);

        let values = match example.as_deref() {
            Some(Value::Object(members)) => members.clone(),
            _ => Map::new(),
        };
        for field in &mut fields {
            field.value = values.get(&field.name).cloned().map(Box::new);
        }

        let description = own_description(context, &value_type.merged);
        let notes = flat_notes(context, &value_type, description);
        let values = values_worth_sending(context, values, &fields, &value_type);
        ParameterGroup {
            description: description.map(str::to_owned),
            notes,
            constraints: constraints(context, &value_type, &[], MessageContext::REQUEST),
            fields,
            values,
        }
    }

    /// Returns the parameters of a body, and its example. `also_required` adds to the names that
    /// the schemas require.
    pub fn body_parameters(
        &self,
        schemas: &[SchemaId],
        id: &str,
        also_required: &[&str],
        message: MessageContext,
    ) -> (ParameterGroup, Option<Arc<Value>>) {
        let context = self.context;
        let value_type = ValueType::new(context.graph, schemas);
        let example = context.examples.of_request_body(schemas, message.audience);
        let mut parent = FieldParent::top(id, message.audience, example.as_deref());
        parent.is_merge_patch = message.is_merge_patch;
        let mut fields = self.build_list(ParameterPlace::Body, |list| {
            body_fields(list, schemas, &value_type, parent)
        });
        if !message.is_merge_patch {
            mark_required(&mut fields, also_required);
        }

        let description = own_description(context, &value_type.merged);
        let mut group = ParameterGroup {
            description: description.map(str::to_owned),
            fields,
            ..ParameterGroup::default()
        };
        if !needs_whole_body_field(&value_type) {
            group.constraints = constraints(context, &value_type, &[], message);
            group.notes = notes(context, &value_type, &[], description);
            group
                .notes
                .extend(discriminator_notes(context, &value_type));
        }
        (group, example)
    }
}

fn mark_required(fields: &mut [Field], names: &[&str]) {
    for field in fields {
        if names.contains(&field.name.as_str()) {
            field.required = true;
        }
    }
}

fn is_object(value_type: &ValueType) -> bool {
    value_type.types().without(Types::NULL) == Types::OBJECT
}

/// Whether a body is more than a list of properties.
fn needs_whole_body_field(value_type: &ValueType) -> bool {
    !is_object(value_type) || value_type.listed_choice_lists().next().is_some()
}

/// Returns a field for each property of a body. All the rest, such as items and choices, goes into
/// one last field of the kind `body`.
fn body_fields<'a>(
    list: &mut FieldList<'a>,
    schemas: &[SchemaId],
    value_type: &ValueType<'a>,
    parent: FieldParent,
) -> Vec<Field> {
    let mut fields = Vec::new();
    if is_object(value_type) {
        list.enter(&value_type.merged);
        fields = list.members(&value_type.merged, parent);
        list.leave();
    }

    if needs_whole_body_field(value_type) {
        let plan = FieldPlan {
            name: "body".to_owned(),
            kind: Some(FieldKind::Body),
            schemas: schemas.into(),
            required: true,
            example: parent.example,
            ..FieldPlan::default()
        };
        let mut whole = list.field(plan, format!("{}--body", parent.id), parent);
        if is_object(value_type) {
            // The properties are listed already.
            whole.fields.clear();
        }
        fields.push(whole);
    }
    fields
}

/// Plans the properties of an object and then those of its choices, as one list. A query has no
/// room for nested fields, so a condition on each field says which choices it belongs to.
fn flat_plans<'p, 'a>(
    context: &Context<'a>,
    value_type: &ValueType<'a>,
    parent: FieldParent<'p>,
) -> Vec<FieldPlan<'p>> {
    let mut plans = plan_fields(context, &value_type.merged, &[], parent);
    let shared_count = plans.len();

    for choice in choices(context, value_type) {
        let merged = context.graph.merge(&[choice.id]);
        for plan in plan_fields(context, &merged, &value_type.schemas, parent) {
            let phrase = if plan.required {
                Phrase::RequiredInChoice
            } else {
                Phrase::InChoice
            };
            let condition = context.labels.format(phrase, &[&code_span(&choice.title)]);

            let Some(position) = plans.iter().position(|known| known.name == plan.name) else {
                plans.push(FieldPlan {
                    required: false,
                    condition: Some(condition),
                    ..plan
                });
                continue;
            };

            // A property that all choices share needs a condition only if a choice requires it.
            let known = &mut plans[position];
            if position >= shared_count || (plan.required && !known.required) {
                known.condition = Some(match &known.condition {
                    Some(earlier) => context
                        .labels
                        .format(Phrase::OrElse, &[earlier, &condition]),
                    None => condition,
                });
            }
        }
    }
    plans
}

/// The notes of an object and of its choices, which have no fields of their own in a flat list.
fn flat_notes<'a>(
    context: &Context<'a>,
    value_type: &ValueType<'a>,
    shown_description: Option<&str>,
) -> Vec<Note> {
    let mut all = notes(context, value_type, &[], shown_description);
    for choice in choices(context, value_type) {
        let description = context
            .graph
            .merge(&[choice.id])
            .annotation(|schema| schema.description);
        if let Some(description) = description {
            all.push(Note {
                subject: code_span(&choice.title),
                description: description.to_owned(),
            });
        }
        let choice_type = ValueType::new(context.graph, &[choice.id]);
        all.extend(notes(context, &choice_type, &[], description));
    }
    all
}

/// Removes the generated values of optional parameters, if there are many and the rest is still
/// valid without them.
fn values_worth_sending(
    context: &Context,
    values: Map<String, Value>,
    fields: &[Field],
    value_type: &ValueType,
) -> Map<String, Value> {
    let schemas = &value_type.schemas;
    let optional = fields.iter().filter(|field| !field.required);
    // Parameters that were written one by one have their examples, where the author wants them sent.
    let are_single = schemas.iter().all(|id| context.graph.get(*id).is_synthetic);
    let are_few = optional.clone().count() <= FEW_OPTIONAL && !are_single;
    if are_few || has_authored_value(context.graph, schemas) {
        return values;
    }

    let generated: FxHashSet<_> = optional
        .filter(|field| !holds_authored_value(context.graph, field))
        .map(|field| &field.name)
        .collect();
    let mut fewer = values.clone();
    fewer.retain(|name, _| !generated.contains(name));

    let is_valid = !value_type.merged.has_cross_property_rules()
        || context
            .examples
            .search
            .accepts(schemas, &Value::Object(fewer.clone()));
    if is_valid { fewer } else { values }
}

/// Whether the author gave a value for the field, or for a field inside it.
fn holds_authored_value(graph: SchemaGraph, field: &Field) -> bool {
    has_authored_value(graph, &field.schemas)
        || field
            .fields
            .iter()
            .any(|inner| holds_authored_value(graph, inner))
}
