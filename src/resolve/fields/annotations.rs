//! Fills in what one field says of itself, apart from its children and its examples.

use super::constraints::field_constraints;
use super::descriptions::{field_description, notes};
use super::plans::FieldPlan;
use crate::example::Audience;
use crate::labels::Phrase;
use crate::model::{Field, FieldKind, ParameterPlace};
use crate::resolve::context::Context;
use crate::resolve::custom;
use crate::resolve::lifecycle::lifecycle;
use crate::resolve::value_type::{ValueType, types_label};
use crate::schema::{Merged, MessageContext};
use crate::util::text::capitalize;

pub const READ_ONLY: &str = "read-only";
const WRITE_ONLY: &str = "write-only";

/// Returns a field with its description, constraints, notes and marks.
pub fn annotated_field<'a>(
    context: &Context<'a>,
    plan: &FieldPlan,
    place: ParameterPlace,
    value_type: &ValueType<'a>,
    layers: &[ValueType<'a>],
    message: MessageContext,
) -> Field {
    let audience = message.audience;
    let merged = &value_type.merged;
    let description = match plan.kind {
        // A body is described above its fields, so what its items and choices say stays in notes.
        Some(FieldKind::Body) => merged.annotation(|schema| schema.description),
        _ => field_description(value_type, layers, &plan.name),
    };

    let access = access(plan, merged);
    let is_sent_by_api = matches!(audience, Audience::Response | Audience::Reference);
    let attributes = &context.project.config.endpoint_options.attribute_parameters;
    Field {
        kind: plan.kind,
        group: plan.group,
        place,
        description: description.map(str::to_owned),
        required: plan.required,
        is_always_present: plan.required && is_sent_by_api && access != Some(WRITE_ONLY),
        lifecycle: lifecycle(&merged.marks()),
        access: match audience {
            Audience::Reference => access,
            _ => None,
        },
        constraints: field_constraints(context, plan, value_type, layers, message),
        notes: notes(context, value_type, layers, description),
        custom: custom::of_field(merged, &plan.name, attributes, context.project.hooks),
        ..Field::default()
    }
}

/// Returns a field with only its name and type, for a section that has run out of text.
pub fn name_only_field(
    context: &Context,
    name: String,
    id: String,
    place: ParameterPlace,
    merged: &Merged,
) -> Field {
    let types = merged.types();
    Field {
        id,
        name,
        place,
        type_name: types.name(),
        type_label: types_label(context.labels, types),
        constraints: vec![capitalize(context.labels.phrase(Phrase::OutOfText))],
        ..Field::default()
    }
}

/// The model's word for `readOnly` or `writeOnly`.
fn access(plan: &FieldPlan, merged: &Merged) -> Option<&'static str> {
    let read_only = plan.read_only.unwrap_or_else(|| merged.read_only());
    if read_only.is_on() {
        Some(READ_ONLY)
    } else if merged.any(|schema| schema.marks.write_only) {
        Some(WRITE_ONLY)
    } else {
        None
    }
}
