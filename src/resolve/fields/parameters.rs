//! Parameters that come as the properties of a schema: a query, some headers, a body.

use std::sync::Arc;

use serde_json::{Map, Value};

use super::Fields;
use super::choices::choices;
use super::explain::constraints;
use super::plans::{FieldPlan, Parent, plans};
use super::words::{notes, own_description};
use crate::example::{Audience, has_authored_value};
use crate::labels::Phrase;
use crate::model::{Field, Kind, Note, Place};
use crate::resolve::value_type::ValueType;
use crate::schema::{SchemaGraph, SchemaId, Types};
use crate::util::text::code;

/// Up to this many optional parameters, a request shows them all. Past it, only those with an author's value:
/// a URL with every filter at once helps nobody.
pub const FEW_OPTIONAL: usize = 4;

/// The parameters of one place in a request.
#[derive(Default)]
pub struct Inputs {
    pub description: Option<String>,
    pub notes: Vec<Note>,
    pub fields: Vec<Field>,
    pub constraints: Vec<String>,
    /// What the example request sends.
    pub values: Map<String, Value>,
}

impl<'a> Fields<'a> {
    /// A flat list of parameters. `required` adds to what the schemas require.
    pub fn named_inputs(
        &self,
        schemas: &[SchemaId],
        id: &str,
        place: Place,
        required: &[&str],
    ) -> Inputs {
        if schemas.is_empty() {
            return Inputs::default();
        }
        let context = self.context;
        let value_type = ValueType::new(context.graph, schemas);
        let example = context.examples.of_request(schemas);
        let parent = Parent::top(id, Audience::Request, example.as_deref());
        let mut fields = self.list(place, |list| {
            list.fields(self.flat_plans(&value_type, parent), parent)
        });
        let values = example
            .as_deref()
            .and_then(Value::as_object)
            .cloned()
            .unwrap_or_default();
        for field in &mut fields {
            field.required |= required.contains(&field.name.as_str());
            field.value = values.get(&field.name).cloned().map(Box::new);
        }
        let description = own_description(context, &value_type.merged);
        let mut all_notes = notes(context, &value_type, &[], description);
        for choice in choices(context, &value_type, 0) {
            let text = context
                .graph
                .merge(&[choice.id])
                .first(|schema| schema.description);
            all_notes.extend(text.map(|text| Note {
                subject: code(&choice.title),
                description: text.to_owned(),
            }));
            all_notes.extend(notes(
                context,
                &ValueType::new(context.graph, &[choice.id]),
                &[],
                text,
            ));
        }
        let values = self.worth_sending(values, &fields, &value_type);
        Inputs {
            description: description.map(str::to_owned),
            notes: all_notes,
            constraints: constraints(context, &value_type, &[]),
            fields,
            values,
        }
    }

    /// The properties of an object, and then those of its choices: a query has no room for nested ones.
    fn flat_plans<'p>(&self, value_type: &ValueType<'a>, parent: Parent<'p>) -> Vec<FieldPlan<'p>> {
        let context = self.context;
        let mut all = plans(context, &value_type.merged, &[], parent);
        let shared = all.len();
        for choice in choices(context, value_type, 0) {
            for plan in plans(
                context,
                &context.graph.merge(&[choice.id]),
                &value_type.schemas,
                parent,
            ) {
                let phrase = if plan.required {
                    Phrase::RequiredInChoice
                } else {
                    Phrase::InChoice
                };
                let condition = context.labels.say(phrase, &[&code(&choice.title)]);
                match all.iter().position(|known| known.name == plan.name) {
                    None => all.push(FieldPlan {
                        required: false,
                        condition: Some(condition),
                        ..plan
                    }),
                    Some(at) if at >= shared || (plan.required && !all[at].required) => {
                        let known = all[at]
                            .condition
                            .take()
                            .map(|known| context.labels.say(Phrase::OrElse, &[&known, &condition]));
                        all[at].condition = known.or(Some(condition));
                    }
                    Some(_) => {}
                }
            }
        }
        all
    }

    /// `values` without the optional ones that we made up, if there are many.
    fn worth_sending(
        &self,
        values: Map<String, Value>,
        fields: &[Field],
        value_type: &ValueType,
    ) -> Map<String, Value> {
        let (graph, schemas) = (self.context.graph, &value_type.schemas);
        let optional = || fields.iter().filter(|field| !field.required);
        if optional().count() <= FEW_OPTIONAL || has_authored_value(graph, schemas) {
            return values;
        }
        let unwanted: rustc_hash::FxHashSet<_> = optional()
            .filter(|field| !holds_an_authored_value(graph, field))
            .map(|field| &field.name)
            .collect();
        let mut fewer = values.clone();
        fewer.retain(|name, _| !unwanted.contains(name));
        let is_valid = !value_type.merged.is_entangled()
            || self
                .context
                .examples
                .search
                .accepts(schemas, &Value::Object(fewer.clone()));
        if is_valid { fewer } else { values }
    }

    /// The parameters of a body, and its example. What is not a named property goes into one field of the kind `body`.
    pub fn body_inputs(
        &self,
        schemas: &[SchemaId],
        id: &str,
        required: &[&str],
        audience: Audience,
    ) -> (Inputs, Option<Arc<Value>>) {
        let value_type = ValueType::new(self.context.graph, schemas);
        let example = match audience {
            Audience::Request => self.context.examples.of_request(schemas),
            _ => self
                .context
                .examples
                .of_body(schemas, audience)
                .map(|example| example.value),
        };
        let parent = Parent::top(id, audience, example.as_deref());
        let is_object = value_type.types().without(Types::NULL) == Types::OBJECT;
        let has_choices = value_type.listed_groups().next().is_some();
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
        fields
            .iter_mut()
            .for_each(|field| field.required |= required.contains(&field.name.as_str()));
        let description = own_description(self.context, &value_type.merged);
        let mut inputs = Inputs {
            description: description.map(str::to_owned),
            fields,
            ..Inputs::default()
        };
        if is_object && !has_choices {
            inputs.constraints = constraints(self.context, &value_type, &[]);
            inputs.notes = notes(self.context, &value_type, &[], description);
        }
        (inputs, example)
    }
}

/// Whether the author gave a value for the field, or for one inside it.
fn holds_an_authored_value(graph: SchemaGraph, field: &Field) -> bool {
    has_authored_value(graph, &field.schemas)
        || field
            .fields
            .iter()
            .any(|inner| holds_an_authored_value(graph, inner))
}
