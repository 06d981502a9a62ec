//! Parameters that come as the properties of a schema: a query, some headers, a body.

use std::sync::Arc;

use serde_json::{Map, Value};

use super::fields::Spot;
use super::shape::{Form, Shape};
use super::slots::Slot;
use super::worker::Worker;
use crate::example::{Audience, has_authored_value};
use crate::model::{Field, Kind, Place};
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

impl Worker<'_, '_> {
    /// A flat list of parameters. `required` adds to what the schemas require.
    pub fn named_inputs(&mut self, roots: &[SchemaId], id: &str, place: Place, required: &[&str]) -> Inputs {
        if roots.is_empty() {
            return Inputs::default();
        }
        let lens = self.lens;
        let shape = Shape::new(lens, roots);
        let example = self.examples.full(roots, "").map(|value| self.concealed(value, roots, Audience::Request));
        let spot = Spot { id, audience: Audience::Request, example: example.as_deref(), hops: 0 };
        let mut fields = self.tree(place, |tree| {
            let mut slots = tree.worker.slots(&shape.view, &[], spot);
            let mut seen: rustc_hash::FxHashSet<_> = slots.iter().map(|slot| slot.name.clone()).collect();
            for group in shape.groups().iter().filter(|group| group.form == Form::Schemas) {
                for (position, choice) in tree.worker.listed_choices(&group.choices).iter().enumerate() {
                    let title = crate::text::code(&tree.worker.choice_title(*choice, position));
                    let own = tree
                        .worker
                        .slots(&lens.view(&[*choice]), roots, spot)
                        .into_iter()
                        .filter(|slot| seen.insert(slot.name.clone()));
                    slots.extend(own.map(|slot| {
                        let condition = Some(format!(
                            "{} the choice {title}",
                            if slot.required { "required in" } else { "part of" }
                        ));
                        Slot { required: false, condition, ..slot }
                    }));
                }
            }
            tree.fields(slots, spot)
        });
        let mut values = example.as_deref().and_then(Value::as_object).cloned().unwrap_or_default();
        for field in &mut fields {
            field.required |= required.contains(&field.name.as_str());
            field.value = values.get(&field.name).cloned().map(Box::new);
        }
        let optional = || fields.iter().filter(|field| !field.required);
        if optional().count() > FEW_OPTIONAL && !has_authored_value(lens, roots) {
            let unwanted: rustc_hash::FxHashSet<_> =
                optional().filter(|field| !has_authored_value(lens, &field.roots)).map(|field| &field.name).collect();
            let fewer: Map<_, _> = values
                .iter()
                .filter(|(name, _)| !unwanted.contains(name))
                .map(|(name, value)| (name.clone(), value.clone()))
                .collect();
            if !shape.view.is_entangled() || self.examples.accepts(roots, &Value::Object(fewer.clone())) {
                values = fewer;
            }
        }
        Inputs { constraints: self.constraints(&shape, &[]), fields, values }
    }

    /// The parameters of a body, and its example. What is not a named property is listed as one field, `body`.
    pub fn body_inputs(&mut self, roots: &[SchemaId], id: &str, required: &[&str]) -> (Inputs, Option<Arc<Value>>) {
        let shape = Shape::new(self.lens, roots);
        let example = self.examples.full(roots, "").map(|value| self.concealed(value, roots, Audience::Request));
        let spot = Spot { id, audience: Audience::Request, example: example.as_deref(), hops: 0 };
        let is_object = shape.types().without(Types::NULL) == Types::OBJECT;
        let has_choices = shape.groups().iter().any(|group| group.form == Form::Schemas);
        let mut fields = self.tree(Place::Body, |tree| {
            let mut fields = Vec::new();
            if is_object {
                tree.around.push(shape.view.structure_key());
                fields = tree.members(&shape.view, &[], spot);
                tree.around.pop();
            }
            if !is_object || has_choices {
                let slot = Slot {
                    name: "body".to_owned(),
                    kind: Some(Kind::Body),
                    roots: roots.into(),
                    required: true,
                    example: spot.example,
                    ..Slot::default()
                };
                let mut whole = tree.field(slot, format!("{id}--body"), spot);
                whole.fields.retain(|_| !is_object);
                fields.push(whole);
            }
            fields
        });
        fields.iter_mut().for_each(|field| field.required |= required.contains(&field.name.as_str()));
        let constraints = if is_object && !has_choices { self.constraints(&shape, &[]) } else { Vec::new() };
        (Inputs { fields, constraints, values: Map::new() }, example)
    }
}
