//! Which fields a schema has: its properties, those that only a condition declares, its unnamed ones, and a tuple's positions.

use serde_json::Value;

use super::explain::Explainer;
use super::fields::Spot;
use super::worker::Worker;
use crate::example::Audience;
use crate::model::Kind;
use crate::schema::{Roots, SchemaId, View};
use crate::text::code;

/// A field before it is described.
#[derive(Default)]
pub struct Slot<'p> {
    pub name: String,
    pub kind: Option<Kind>,
    pub roots: Roots,
    pub required: bool,
    pub example: Option<&'p Value>,
    pub audience: Option<Audience>,
    pub condition: Option<String>,
    /// For a choice, the schemas that it is a choice of.
    pub within: Roots,
}

impl<'a> Worker<'_, 'a> {
    /// `outer` declares names that `view` only requires.
    pub fn slots<'p>(&self, view: &View<'a>, outer: &[SchemaId], spot: Spot<'p>) -> Vec<Slot<'p>> {
        let lens = self.lens;
        let mut slots = self.named_slots(view, &lens.view(outer), spot);
        self.add_conditional_slots(view, spot, &mut slots);
        let mut add = |name: String, kind, roots: Roots, required, example| {
            let inner = lens.view(&roots);
            let says_anything = kind == Kind::Item
                || inner.any(|schema| schema.asserts() || schema.description.is_some() || schema.reference.is_some());
            if !roots.is_empty() && says_anything && !inner.is_never() && !lens.is_private(&roots) {
                slots.push(Slot { name, kind: Some(kind), roots, required, example, ..Slot::default() });
            }
        };
        for (pattern, id) in view.objects().flat_map(|rules| &rules.patterns) {
            add(format!("/{}/", pattern.source), Kind::Pattern, Roots::from_slice(&[*id]), false, None);
        }
        add(
            "*".to_owned(),
            Kind::Additional,
            view.objects().filter_map(|rules| rules.additional.or(rules.unevaluated)).collect(),
            false,
            None,
        );
        let length = view.tuple_length();
        for position in 0..length {
            let example = spot.example.and_then(|tuple| tuple.get(position));
            add(
                format!("[{position}]"),
                Kind::Item,
                view.item_roots(position),
                position < view.item_count().min,
                example,
            );
        }
        if length > 0 {
            add(format!("[{length}…]"), Kind::Item, view.items(), false, None);
        }
        slots
    }

    fn named_slots<'p>(&self, view: &View<'a>, outer: &View<'a>, spot: Spot<'p>) -> Vec<Slot<'p>> {
        let (lens, concealer) = (self.lens, self.concealer());
        let audience = concealer.audience_of(spot.audience, view);
        let inherited = outer.properties();
        let slot = |(name, mut property): (&str, crate::schema::Property)| {
            if let Some(declared) = inherited.get(name) {
                property.roots.extend_from_slice(&declared.roots);
                property.private |= declared.private;
            }
            let inner = lens.view(&property.roots);
            let audience = concealer
                .admits(audience, property.declared_in, &inner)
                .filter(|_| !property.private && !inner.is_never())?;
            let (required, example) = (view.requires(name), spot.example.and_then(|object| object.get(name)));
            let roots = if property.roots.is_empty() { view.property_roots(name) } else { property.roots };
            Some(Slot { name: name.to_owned(), roots, required, example, audience: Some(audience), ..Slot::default() })
        };
        view.properties().into_iter().filter_map(slot).collect()
    }

    /// Properties that only a `then`, an `else` or a dependency declares.
    fn add_conditional_slots<'p>(&self, view: &View<'a>, spot: Spot<'p>, slots: &mut Vec<Slot<'p>>) {
        let lens = self.lens;
        for logic in view.logics().filter(|logic| logic.condition.is_some() || !logic.dependent_schemas.is_empty()) {
            let conceal = |roots: &[SchemaId], value| self.public(roots, value);
            let explainer = Explainer::new(view, &conceal);
            let tested = logic.condition.iter().flat_map(|test| {
                [(true, logic.then), (false, logic.otherwise)].map(|(met, id)| (explainer.condition(*test, met), id))
            });
            let dependent = logic.dependent_schemas.iter().filter(|(name, _)| !explainer.is_private(name));
            for (condition, id) in
                tested.chain(dependent.map(|(name, id)| (format!("if {} is present", code(name)), Some(*id))))
            {
                for slot in self.named_slots(&lens.view(id.as_slice()), &lens.view(&[]), spot) {
                    if !view.declares(&slot.name) && !slot.roots.is_empty() {
                        let condition =
                            Some(format!("{} {condition}", if slot.required { "required" } else { "only" }));
                        slots.push(Slot { required: false, condition, ..slot });
                    }
                }
            }
        }
    }
}
