//! Describes a parameter or header that is no property of an object.
//!
//! The same few recur in most endpoints, so each is described once for the whole site, and then
//! copied with the anchor and the example of each use.

use serde_json::Value;

use super::describer::FieldDescriber;
use super::plans::{FieldParent, FieldPlan};
use crate::example::Audience;
use crate::labels::Phrase;
use crate::model::Field;
use crate::resolve::context::Context;
use crate::resolve::field_cache::StandaloneField;

impl FieldDescriber<'_> {
    /// Describes `standalone` under the anchor `id`.
    pub fn standalone_field(
        &self,
        standalone: StandaloneField,
        id: &str,
        example: &Value,
    ) -> Field {
        let context = self.context;
        // A cached field gets full searches for its examples. A section whose searches keep
        // running into their limit cannot afford those.
        let mut field = if context.examples.search.has_reduced_budget() {
            describe(context, &standalone).with_id_prefix(id)
        } else {
            copy_from_cache(context, &standalone, id)
        };

        field.schemas = standalone.schemas;
        field.example = Some(context.project.hooks.example_text(example));
        field.value = Some(Box::new(example.clone()));
        context.count_text(field.text_bytes());
        field
    }
}

/// Copies the site's one description of `standalone` to the anchor `id`. The first use makes it.
fn copy_from_cache(context: &Context, standalone: &StandaloneField, id: &str) -> Field {
    // Fields that are bare references to one schema share an entry.
    let mut canonical = standalone.clone();
    for schema in &mut canonical.schemas {
        *schema = context.graph.skip_lone_refs(*schema);
    }

    let slot = context
        .project
        .field_cache
        .slot(&canonical, context.graph.resource);
    let field = slot.get_or_init(|| {
        context.run_isolated(context.entry, |context| describe(context, &canonical))
    });
    field.with_id_prefix(id)
}

/// Describes `standalone` with an empty anchor.
fn describe(context: &Context, standalone: &StandaloneField) -> Field {
    let parent = FieldParent::top("", Audience::Request, None);
    let mut field = FieldDescriber::new(context).build_list(standalone.place, |list| {
        let plan = FieldPlan {
            name: standalone.name.clone(),
            schemas: standalone.schemas.clone(),
            required: standalone.required,
            ..FieldPlan::default()
        };
        list.field(plan, String::new(), parent)
    });

    if standalone.schemas.is_empty() {
        field.type_name = "string".to_owned();
        field.type_label = context.labels.format(Phrase::String, &[]);
    }
    field
}
