//! Takes out of a value what its readers must not, or need not, see. It runs last, on authors' values too.

use rustc_hash::FxHashSet;
use serde_json::Value;

use crate::limits;
use crate::schema::{Lens, Roots, SchemaId, Validator, View, is_private_name};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Audience {
    /// The description of a schema, which lists fields of both directions.
    Reference,
    Response,
    /// A request, whose own fields all stay.
    Request,
    /// A request, inside the representation of a resource.
    Representation,
}

#[derive(Clone, Copy)]
pub struct Concealer<'r, 'a> {
    pub lens: Lens<'a>,
    /// The schemas that make up the representations of resources.
    pub representations: &'r FxHashSet<SchemaId>,
}

impl<'a> Concealer<'_, 'a> {
    /// The audience inside a property, or `None` if `audience` does not get that property.
    pub fn admits(self, audience: Audience, declared_in: Option<SchemaId>, property: &View) -> Option<Audience> {
        let is_reused = declared_in.is_some_and(|id| self.representations.contains(&id));
        match audience {
            Audience::Request if is_reused => self.admits(Audience::Representation, None, property),
            Audience::Response if property.any(|schema| schema.marks.write_only) => None,
            Audience::Representation if property.any(|schema| schema.marks.read_only) => None,
            _ => Some(audience),
        }
    }

    /// The audience for the properties of `view`. A request is never emptied: if all that it reuses is
    /// read-only, then the mark means "cannot be changed later", as prmd's template has it.
    pub fn audience_of(self, audience: Audience, view: &View) -> Audience {
        if !matches!(audience, Audience::Request | Audience::Representation) {
            return audience;
        }
        let properties = view.properties();
        let is_admitted = |property: &crate::schema::Property| {
            self.admits(audience, property.declared_in, &self.lens.view(&property.roots)).is_some()
        };
        if properties.is_empty() || properties.values().any(is_admitted) { audience } else { Audience::Reference }
    }

    pub fn is_needed(self, audience: Audience) -> bool {
        self.lens.schemas.conceals || matches!(audience, Audience::Request | Audience::Representation)
    }

    pub fn apply(self, value: &mut Value, roots: &[SchemaId], audience: Audience) {
        if !self.is_needed(audience) || !(value.is_object() || value.is_array()) {
            return;
        }
        let view = self.with_branches(roots, value);
        let audience = self.audience_of(audience, &view);
        let is_left_out = |roots: &Roots| {
            self.lens.is_private(roots) || self.lens.view(roots).any(|schema| schema.marks.omit_from_example)
        };
        match value {
            Value::Array(items) => {
                let mut position = 0;
                items.retain_mut(|item| {
                    let roots = view.item_roots(position);
                    position += 1;
                    self.apply(item, &roots, audience);
                    !is_left_out(&roots)
                });
            }
            Value::Object(members) => {
                let declared = view.properties();
                members.retain(|name, member| {
                    let (property, roots) = (declared.get(name.as_str()), view.property_roots(name));
                    let inner = self.admits(
                        audience,
                        property.and_then(|property| property.declared_in),
                        &self.lens.view(&roots),
                    );
                    inner.inspect(|inner| self.apply(member, &roots, *inner)).is_some()
                        && !is_private_name(name)
                        && !property.is_some_and(|property| property.private)
                        && !is_left_out(&roots)
                });
            }
            _ => {}
        }
    }

    /// `roots` with the branches that describe `value`. Where none of a schema's does, all of them: when in doubt, hide.
    fn with_branches(self, roots: &[SchemaId], value: &Value) -> View<'a> {
        let mut roots = Roots::from_slice(roots);
        let mut validator = Validator::new(self.lens);
        let mut done = 0;
        loop {
            let view = self.lens.view(&roots);
            let before = roots.len();
            for logic in view.parts[done..].iter().filter_map(|part| part.schema.logic.as_deref()) {
                let fitting: Roots = logic.branches().filter(|id| validator.accepts(&[*id], value)).collect();
                roots.extend(if fitting.is_empty() { logic.branches().collect() } else { fitting });
            }
            done = view.parts.len();
            if roots.len() == before || done >= limits::MERGED_SCHEMAS {
                return view;
            }
        }
    }
}
