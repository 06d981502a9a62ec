//! Changes an object so that an unwanted schema refuses it. A schema is unwanted if it is under
//! `not`, or is another choice of a `oneOf`, or is an `if` that must not be met.
//!
//! The least surprising change is tried first: leave out a field, change a field, and only then add
//! a foreign one. The methods that return a `bool` say whether they succeeded.

use serde_json::{Map, Value};

use crate::example::builder::ValueBuilder;
use crate::example::draft::ObjectDraft;
use crate::example::overlap::Overlap;
use crate::example::spec::ValueSpec;
use crate::schema::SchemaId;

/// How many properties are added in the hope that the unwanted schema refuses so many.
const MAX_EXTRA_PROPERTIES: usize = 3;

impl<'a> ValueBuilder<'a> {
    /// Makes `unwanted` refuse the object.
    ///
    /// If `unwanted` is another choice of a `oneOf`, and only a foreign field would make it refuse,
    /// the object does not get that field. The overlap is added to `overlaps` instead.
    pub(super) fn escape(
        &mut self,
        draft: &mut ObjectDraft<'_, 'a>,
        unwanted: SchemaId,
        overlaps: &mut Vec<Overlap>,
    ) -> bool {
        if self.escape_by_removing(draft, unwanted) || self.escape_by_own_field(draft, unwanted) {
            return true;
        }

        match Overlap::find(draft.merged, draft.spec, unwanted) {
            Some(overlap) => {
                overlaps.push(overlap);
                self.escape_by_foreign_field(&mut draft.clone(), unwanted)
            }
            None => self.escape_by_foreign_field(draft, unwanted),
        }
    }

    /// Leaves out optional fields that `unwanted`, or one of its branches, requires.
    fn escape_by_removing(&mut self, draft: &mut ObjectDraft<'_, 'a>, unwanted: SchemaId) -> bool {
        let merged = self.graph.merge(&[unwanted]);
        let branches: Vec<_> = merged
            .logics()
            .flat_map(|logic| logic.branches())
            .map(|branch| self.graph.merge(&[branch]))
            .collect();

        let mut remaining = draft.members.clone();
        for name in draft.optional_members() {
            if !merged.requires(&name) && !branches.iter().any(|branch| branch.requires(&name)) {
                continue;
            }
            remaining.shift_remove(&name);
            if self.refuses(unwanted, &remaining) {
                draft.members = remaining;
                return true;
            }
        }
        false
    }

    /// Gives one of the object's own fields a value that `unwanted` refuses.
    fn escape_by_own_field(&mut self, draft: &mut ObjectDraft<'_, 'a>, unwanted: SchemaId) -> bool {
        let mut names: Vec<String> = draft.members.keys().cloned().collect();
        for name in draft.merged.properties().into_keys() {
            if !draft.has(name) {
                names.push(name.to_owned());
            }
        }

        for name in &names {
            if !draft.is_tag(name) && self.set_refused_value(draft, name, unwanted) {
                return true;
            }
        }
        false
    }

    /// Adds a field that the object's own schema need not name. The discriminator's property is
    /// also changed only here, as a last resort.
    fn escape_by_foreign_field(
        &mut self,
        draft: &mut ObjectDraft<'_, 'a>,
        unwanted: SchemaId,
    ) -> bool {
        let declared_by_unwanted = self.graph.merge(&[unwanted]).properties();
        for name in declared_by_unwanted.into_keys().chain(["key"]) {
            let is_candidate = !draft.has(name) || draft.is_tag(name);
            if is_candidate && self.set_refused_value(draft, name, unwanted) {
                return true;
            }
        }

        for _ in 0..MAX_EXTRA_PROPERTIES {
            if self.add_any_property(draft) && self.refuses(unwanted, &draft.members) {
                return true;
            }
        }
        false
    }

    /// Gives the property `name` a value that its own schemas accept and `unwanted` does not.
    fn set_refused_value(
        &mut self,
        draft: &mut ObjectDraft<'_, 'a>,
        name: &str,
        unwanted: SchemaId,
    ) -> bool {
        if draft.forbids(name) {
            return false;
        }

        for schema_to_avoid in self.graph.merge(&[unwanted]).property_schemas(name) {
            let mut spec = ValueSpec::new(&draft.merged.property_schemas(name), name);
            spec.avoid.push(schema_to_avoid);
            if let Ok(value) = self.build_value(&spec) {
                draft.members.insert(name.to_owned(), value);
                return true;
            }
        }
        false
    }

    /// Whether `schema` refuses the object with these `members`.
    fn refuses(&mut self, schema: SchemaId, members: &Map<String, Value>) -> bool {
        self.validator.spend(members.len());
        let object = Value::Object(members.clone());
        !self.validator.accepts(&[schema], &object)
    }
}
