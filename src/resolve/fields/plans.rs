//! Which fields a schema has: its properties, those that only a condition declares, its unnamed ones,
//! and a tuple's positions.

use serde_json::Value;

use super::clauses::Clauses;
use crate::example::Audience;
use crate::labels::Phrase;
use crate::model::{ChoiceGroup, Kind};
use crate::resolve::context::Context;
use crate::schema::{Merged, SchemaId, SchemaIds};

/// A field before it is described.
#[derive(Default)]
pub struct FieldPlan<'p> {
    pub name: String,
    pub kind: Option<Kind>,
    pub schemas: SchemaIds,
    pub required: bool,
    pub example: Option<&'p Value>,
    pub audience: Option<Audience>,
    pub condition: Option<String>,
    /// For a choice, the schemas that it is a choice of.
    pub within: SchemaIds,
    pub group: Option<ChoiceGroup>,
    /// What its anchor is made from, if not from its name.
    pub anchor: Option<String>,
}

impl FieldPlan<'_> {
    /// A value for a choice must also satisfy what it is a choice of.
    pub fn schemas_of_its_value(&self) -> SchemaIds {
        self.within.iter().chain(&self.schemas).copied().collect()
    }
}

/// Where some fields go.
#[derive(Clone, Copy)]
pub struct Parent<'p> {
    pub id: &'p str,
    pub audience: Audience,
    /// The example of the object that holds them.
    pub example: Option<&'p Value>,
    /// Readers can see `example`.
    pub is_example_shown: bool,
    /// How many references lie between the top of the list and here.
    pub references: usize,
}

impl<'p> Parent<'p> {
    /// The top of a list of fields. A response may be shown with another example than its schema's.
    pub fn top(id: &'p str, audience: Audience, example: Option<&'p Value>) -> Self {
        Self {
            id,
            audience,
            example,
            is_example_shown: audience != Audience::Response,
            references: 0,
        }
    }
}

/// `outer` declares names that `merged` only requires.
pub fn plans<'p, 'a>(
    context: &Context<'a>,
    merged: &Merged<'a>,
    outer: &[SchemaId],
    parent: Parent<'p>,
) -> Vec<FieldPlan<'p>> {
    let graph = context.graph;
    let mut plans = named_plans(context, merged, &graph.merge(outer), parent);
    add_conditional_plans(context, merged, parent, &mut plans);
    let mut add = |name: String, kind, schemas: SchemaIds, required, example| {
        let inner = graph.merge(&schemas);
        let says_anything = kind == Kind::Item
            || inner.any(|schema| {
                schema.asserts() || schema.description.is_some() || schema.reference.is_some()
            });
        if !schemas.is_empty() && says_anything && !inner.is_never() {
            plans.push(FieldPlan {
                name,
                kind: Some(kind),
                schemas,
                required,
                example,
                ..FieldPlan::default()
            });
        }
    };
    for (pattern, id) in merged.objects().flat_map(|rules| &rules.patterns) {
        add(
            format!("/{}/", pattern.source),
            Kind::Pattern,
            SchemaIds::from_slice(&[*id]),
            false,
            None,
        );
    }
    add(
        "*".to_owned(),
        Kind::Additional,
        merged
            .objects()
            .filter_map(|rules| rules.additional.or(rules.unevaluated))
            .collect(),
        false,
        None,
    );
    let length = merged.tuple_length();
    for position in 0..length {
        let example = parent.example.and_then(|tuple| tuple.get(position));
        add(
            format!("[{position}]"),
            Kind::Item,
            merged.item_schemas(position),
            position < merged.item_count().min,
            example,
        );
    }
    if length > 0 {
        add(
            format!("[{length}…]"),
            Kind::Item,
            merged.items(),
            false,
            None,
        );
    }
    plans
}

fn named_plans<'p, 'a>(
    context: &Context<'a>,
    merged: &Merged<'a>,
    outer: &Merged<'a>,
    parent: Parent<'p>,
) -> Vec<FieldPlan<'p>> {
    let (graph, filter) = (context.graph, context.examples.filter());
    let audience = filter.audience_of(parent.audience, merged);
    let inherited = outer.properties();
    let plan = |(name, mut property): (&str, crate::schema::Property)| {
        if let Some(declared) = inherited.get(name) {
            property.schemas.extend_from_slice(&declared.schemas);
        }
        let inner = graph.merge(&property.schemas);
        let audience = filter
            .admits(audience, property.declared_in, &inner)
            .filter(|_| !inner.is_never())?;
        let (required, example) = (
            merged.requires(name),
            parent.example.and_then(|object| object.get(name)),
        );
        let schemas = if property.schemas.is_empty() {
            merged.property_schemas(name)
        } else {
            property.schemas
        };
        Some(FieldPlan {
            name: name.to_owned(),
            schemas,
            required,
            example,
            audience: Some(audience),
            ..FieldPlan::default()
        })
    };
    merged.properties().into_iter().filter_map(plan).collect()
}

/// Properties that only a `then`, an `else` or a dependency declares.
fn add_conditional_plans<'p, 'a>(
    context: &Context<'a>,
    merged: &Merged<'a>,
    parent: Parent<'p>,
    plans: &mut Vec<FieldPlan<'p>>,
) {
    let graph = context.graph;
    for (condition, id) in merged
        .logics()
        .flat_map(|logic| Clauses::new(context).conditions(logic))
    {
        for plan in named_plans(context, &graph.merge(&[id]), &graph.merge(&[]), parent) {
            if !merged.declares(&plan.name) && !plan.schemas.is_empty() {
                let phrase = if plan.required {
                    Phrase::RequiredIf
                } else {
                    Phrase::Only
                };
                plans.push(FieldPlan {
                    required: false,
                    condition: Some(context.labels.say(phrase, &[&condition])),
                    ..plan
                });
            }
        }
    }
}
