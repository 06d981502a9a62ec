//! Decides which fields a schema has, before any of them is described.
//!
//! The fields are, in order: the properties, the properties that only a condition declares,
//! `patternProperties`, `additionalProperties`, and the positions of a tuple.

use std::cell::LazyCell;

use serde_json::Value;

use super::clauses::ClauseWriter;
use crate::example::Audience;
use crate::labels::Phrase;
use crate::model::{FieldKind, GroupMembership};
use crate::resolve::context::Context;
use crate::schema::{
    Merged, MessageContext, MessageFields, ReadOnly, SchemaGraph, SchemaId, SchemaIds,
};
use crate::util::text::slug_with;

/// A field before it is described.
#[derive(Default)]
pub struct FieldPlan<'p> {
    pub name: String,
    /// `None` for a named property.
    pub kind: Option<FieldKind>,
    pub schemas: SchemaIds,
    pub required: bool,
    /// The `readOnly` that wins, if several schemas declare the field.
    pub read_only: Option<ReadOnly>,
    /// The field's part of its parent's example.
    pub example: Option<&'p Value>,
    /// The audience inside the field. `None` keeps that of the parent.
    pub audience: Option<Audience>,
    /// A sentence that says when the field applies, if it does not always.
    pub condition: Option<String>,
    /// For a choice, the schemas that it is a choice of.
    pub choice_of: SchemaIds,
    /// For a choice, the `oneOf` or `anyOf` that it belongs to.
    pub group: Option<GroupMembership>,
    /// The text that the anchor is made from, if that is not the name.
    pub anchor_name: Option<String>,
}

impl FieldPlan<'_> {
    /// All the schemas that a value must satisfy. A value for a choice must also satisfy the
    /// schemas that it is a choice of.
    pub fn value_schemas(&self) -> SchemaIds {
        self.choice_of
            .iter()
            .chain(&self.schemas)
            .copied()
            .collect()
    }
}

/// What fields inherit from the object or tuple that holds them.
#[derive(Clone, Copy)]
pub struct FieldParent<'p> {
    /// The parent's anchor, which starts the anchor of each field.
    pub id: &'p str,
    pub audience: Audience,
    /// Whether the parent is a merge patch, or an object in one.
    pub is_merge_patch: bool,
    pub example: Option<&'p Value>,
    /// Whether the page shows `example`.
    pub is_example_shown: bool,
    /// How many references lie between the top of the list and here.
    pub reference_depth: usize,
    /// Whether the parent is a whole body, or one of the choices of that.
    pub is_whole_body: bool,
}

impl<'p> FieldParent<'p> {
    /// The parent at the top of a list of fields.
    pub fn top(id: &'p str, audience: Audience, example: Option<&'p Value>) -> Self {
        Self {
            id,
            audience,
            is_merge_patch: false,
            example,
            // A response may be shown with another example than its schema's.
            is_example_shown: audience != Audience::Response,
            reference_depth: 0,
            is_whole_body: false,
        }
    }

    pub fn message_context(self) -> MessageContext {
        MessageContext {
            audience: self.audience,
            is_merge_patch: self.is_merge_patch,
        }
    }
}

/// Turns a field's name into one step of an anchor, such as the `name` in `app.owner.name`.
pub fn anchor_step(name: &str) -> String {
    let step = slug_with(name, '-', |c| c.is_alphanumeric() || c == '_');
    if step.is_empty() {
        "_".to_owned()
    } else {
        step
    }
}

/// Plans the fields of `merged`.
///
/// If `merged` is a choice, `outer` holds the schemas that it is a choice of. They may declare
/// properties that the choice only requires.
pub fn plan_fields<'p, 'a>(
    context: &Context<'a>,
    merged: &Merged<'a>,
    outer: &[SchemaId],
    parent: FieldParent<'p>,
) -> Vec<FieldPlan<'p>> {
    let fields = message_fields(merged, outer, parent);
    let mut plans = property_plans(context, merged, outer, &fields, parent);
    plans.extend(conditional_plans(context, merged, parent));

    let mut unnamed = unnamed_property_plans(merged);
    unnamed.extend(tuple_plans(merged, parent));
    unnamed.retain(|plan| is_worth_listing(context.graph, plan));
    plans.extend(unnamed);
    plans
}

/// Decides on the fields of a value to which both `merged` and `others` apply.
fn message_fields<'a>(
    merged: &Merged<'a>,
    others: &[SchemaId],
    parent: FieldParent,
) -> MessageFields<'a> {
    if others.is_empty() {
        return MessageFields::new(merged, parent.message_context());
    }
    let mut schemas = SchemaIds::from_slice(others);
    schemas.extend(merged.parts.iter().map(|part| part.id));
    MessageFields::new(&merged.graph.merge(&schemas), parent.message_context())
}

/// Plans those named properties of `merged` that are among the message's `fields`.
fn property_plans<'p, 'a>(
    context: &Context<'a>,
    merged: &Merged<'a>,
    outer: &[SchemaId],
    fields: &MessageFields,
    parent: FieldParent<'p>,
) -> Vec<FieldPlan<'p>> {
    let outer_properties = context.graph.merge(outer).properties();
    let read_only_marks = LazyCell::new(|| fields.object().read_only_marks());

    let mut plans = Vec::new();
    for (name, property) in merged.properties() {
        let mut schemas = property.schemas;
        if let Some(declared) = outer_properties.get(name) {
            schemas.extend_from_slice(&declared.schemas);
        }

        if fields.omits(name) || context.graph.merge(&schemas).is_never() {
            continue;
        }

        // A name that is only required may still match a pattern or `additionalProperties`.
        if schemas.is_empty() {
            schemas = merged.property_schemas(name);
        }
        let read_only = match schemas.len() {
            0 | 1 => None,
            _ => read_only_marks.get(name).copied(),
        };
        plans.push(FieldPlan {
            name: name.to_owned(),
            schemas,
            read_only,
            required: merged.requires(name) && !fields.waives(name),
            example: parent.example.and_then(|object| object.get(name)),
            audience: Some(fields.context_inside(name).audience),
            ..FieldPlan::default()
        });
    }
    plans
}

/// Plans the properties that only a `then`, an `else` or a dependent schema declares.
fn conditional_plans<'p, 'a>(
    context: &Context<'a>,
    merged: &Merged<'a>,
    parent: FieldParent<'p>,
) -> Vec<FieldPlan<'p>> {
    let conditionals = merged
        .logics()
        .flat_map(|logic| ClauseWriter::new(context).conditional_schemas(logic));

    let mut plans = Vec::new();
    for conditional in conditionals {
        let branch = context.graph.merge(&[conditional.schema]);
        let fields = message_fields(merged, &[conditional.schema], parent);
        for plan in property_plans(context, &branch, &[], &fields, parent) {
            if merged.declares(&plan.name) || plan.schemas.is_empty() {
                continue;
            }
            let phrase = if plan.required {
                Phrase::RequiredIf
            } else {
                Phrase::Only
            };
            plans.push(FieldPlan {
                required: false,
                condition: Some(context.labels.format(phrase, &[&conditional.condition])),
                ..plan
            });
        }
    }
    plans
}

/// Plans a field for each of `patternProperties`, and one for all other properties.
fn unnamed_property_plans<'p>(merged: &Merged) -> Vec<FieldPlan<'p>> {
    let mut plans = Vec::new();
    for (pattern, id) in merged.objects().flat_map(|rules| &rules.patterns) {
        plans.push(FieldPlan {
            name: format!("/{}/", pattern.source),
            kind: Some(FieldKind::Pattern),
            schemas: SchemaIds::from_slice(&[*id]),
            ..FieldPlan::default()
        });
    }

    let additional: SchemaIds = merged
        .objects()
        .filter_map(|rules| rules.additional.or(rules.unevaluated))
        .collect();
    if !additional.is_empty() {
        plans.push(FieldPlan {
            name: "*".to_owned(),
            kind: Some(FieldKind::Additional),
            schemas: additional,
            ..FieldPlan::default()
        });
    }
    plans
}

/// Plans a field for each position of a tuple, and one for the items after them.
fn tuple_plans<'p>(merged: &Merged, parent: FieldParent<'p>) -> Vec<FieldPlan<'p>> {
    let length = merged.tuple_length();
    if length == 0 {
        return Vec::new();
    }

    let mut plans = Vec::new();
    for position in 0..length {
        plans.push(FieldPlan {
            name: format!("[{position}]"),
            kind: Some(FieldKind::Item),
            schemas: merged.item_schemas(position),
            required: position < merged.item_count().min,
            example: parent.example.and_then(|tuple| tuple.get(position)),
            ..FieldPlan::default()
        });
    }
    plans.push(FieldPlan {
        name: format!("[{length}…]"),
        kind: Some(FieldKind::Item),
        schemas: merged.items(),
        ..FieldPlan::default()
    });
    plans
}

/// Whether a field without a name of its own can have a value, and tells the reader anything.
fn is_worth_listing(graph: SchemaGraph, plan: &FieldPlan) -> bool {
    let merged = graph.merge(&plan.schemas);
    let says_anything = plan.kind == Some(FieldKind::Item)
        || merged.any(|schema| {
            schema.has_assertions()
                || schema.description.is_some()
                || schema.reference.is_some()
                || schema.marks.deprecated
        });
    !plan.schemas.is_empty() && says_anything && !merged.is_never()
}
