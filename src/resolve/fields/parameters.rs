//! Parameters that come as the properties of a schema: a query, some headers, a body.

use std::sync::Arc;

use serde_json::{Map, Value};

use super::Fields;
use super::choices::{choice_title, listed_choices};
use super::plans::{FieldPlan, Parent, plans};
use super::words::constraints;
use crate::example::{Audience, has_authored_value};
use crate::model::{Field, Kind, Place};
use crate::resolve::value_type::{ChoiceKind, ValueType};
use crate::schema::{SchemaId, Types};

/// Up to this many optional parameters, a request shows them all. Past it, only those with an author's value:
/// a URL with every filter at once helps nobody.
pub const FEW_OPTIONAL: usize = 4;

#[derive(Default)]
pub struct Inputs {
    pub fields: Vec<Field>,
    pub constraints: Vec<String>,
    /// What the example request sends.
    pub values: Map<String, Value>,
}

impl Fields<'_> {
    /// A flat list of parameters. `required` adds to what the schemas require.
    pub fn named_inputs(&self, schemas: &[SchemaId], id: &str, place: Place, required: &[&str]) -> Inputs {
        if schemas.is_empty() {
            return Inputs::default();
        }
        let graph = self.context.graph;
        let value_type = ValueType::new(graph, schemas);
        let example = self.context.examples.of_request(schemas);
        let parent = Parent { id, audience: Audience::Request, example: example.as_deref(), references: 0 };
        let mut fields = self.list(place, |list| {
            let mut all = plans(self.context, &value_type.merged, &[], parent);
            let mut seen: rustc_hash::FxHashSet<_> = all.iter().map(|plan| plan.name.clone()).collect();
            for group in value_type.groups().iter().filter(|group| group.kind == ChoiceKind::Schemas) {
                for (position, choice) in listed_choices(self.context, &group.choices).iter().enumerate() {
                    let title = crate::text::code(&choice_title(self.context, *choice, position));
                    let own = plans(self.context, &graph.merge(&[*choice]), schemas, parent)
                        .into_iter()
                        .filter(|plan| seen.insert(plan.name.clone()));
                    all.extend(own.map(|plan| {
                        let condition = Some(format!(
                            "{} the choice {title}",
                            if plan.required { "required in" } else { "part of" }
                        ));
                        FieldPlan { required: false, condition, ..plan }
                    }));
                }
            }
            list.fields(all, parent)
        });
        let mut values = example.as_deref().and_then(Value::as_object).cloned().unwrap_or_default();
        for field in &mut fields {
            field.required |= required.contains(&field.name.as_str());
            field.value = values.get(&field.name).cloned().map(Box::new);
        }
        let optional = || fields.iter().filter(|field| !field.required);
        if optional().count() > FEW_OPTIONAL && !has_authored_value(graph, schemas) {
            let unwanted: rustc_hash::FxHashSet<_> = optional()
                .filter(|field| !has_authored_value(graph, &field.schemas))
                .map(|field| &field.name)
                .collect();
            let fewer: Map<_, _> = values
                .iter()
                .filter(|(name, _)| !unwanted.contains(name))
                .map(|(name, value)| (name.clone(), value.clone()))
                .collect();
            if !value_type.merged.is_entangled()
                || self.context.examples.search.accepts(schemas, &Value::Object(fewer.clone()))
            {
                values = fewer;
            }
        }
        Inputs { constraints: constraints(self.context, &value_type, &[]), fields, values }
    }

    /// The parameters of a body, and its example. What is not a named property is listed as one field, `body`.
    pub fn body_inputs(&self, schemas: &[SchemaId], id: &str, required: &[&str]) -> (Inputs, Option<Arc<Value>>) {
        let value_type = ValueType::new(self.context.graph, schemas);
        let example = self.context.examples.of_request(schemas);
        let parent = Parent { id, audience: Audience::Request, example: example.as_deref(), references: 0 };
        let is_object = value_type.types().without(Types::NULL) == Types::OBJECT;
        let has_choices = value_type.groups().iter().any(|group| group.kind == ChoiceKind::Schemas);
        let mut fields = self.list(Place::Body, |list| {
            let mut fields = Vec::new();
            if is_object {
                list.around.push(value_type.merged.structure_key());
                fields = list.members(&value_type.merged, &[], parent);
                list.around.pop();
            }
            if !is_object || has_choices {
                let plan = FieldPlan {
                    name: "body".to_owned(),
                    kind: Some(Kind::Body),
                    schemas: schemas.into(),
                    required: true,
                    example: parent.example,
                    ..FieldPlan::default()
                };
                let mut whole = list.field(plan, format!("{id}--body"), parent);
                whole.fields.retain(|_| !is_object);
                fields.push(whole);
            }
            fields
        });
        fields.iter_mut().for_each(|field| field.required |= required.contains(&field.name.as_str()));
        let constraints =
            if is_object && !has_choices { constraints(self.context, &value_type, &[]) } else { Vec::new() };
        (Inputs { fields, constraints, values: Map::new() }, example)
    }
}
