//! Changing an object so that a schema to avoid refuses it.

use serde_json::{Map, Value};

use super::maker::Maker;
use super::object::Draft;
use super::spec::ValueSpec;
use crate::schema::{SchemaId, SchemaIds};

impl<'a> Maker<'a> {
    /// Leaves out or changes one of the object's own fields, in the least surprising way that works.
    pub(super) fn escape_by_own_field(
        &mut self,
        draft: &mut Draft<'_, 'a>,
        unwanted: SchemaId,
    ) -> bool {
        let other = self.graph.merge(&[unwanted]);
        let branches: Vec<_> = other
            .logics()
            .flat_map(|logic| logic.branches())
            .map(|id| self.graph.merge(&[id]))
            .collect();
        let is_required = |name: &&String| {
            other.requires(name) || branches.iter().any(|branch| branch.requires(name))
        };
        let mut fewer = draft.members.clone();
        for name in draft.spare().iter().filter(is_required) {
            fewer.shift_remove(name);
            if self.refuses(unwanted, &fewer) {
                draft.members = fewer;
                return true;
            }
        }
        let left_out = draft
            .merged
            .properties()
            .into_keys()
            .filter(|name| !draft.members.contains_key(*name));
        let own: Vec<_> = draft
            .members
            .keys()
            .cloned()
            .chain(left_out.map(str::to_owned))
            .collect();
        own.iter()
            .any(|name| !draft.is_tag(name) && self.set_refused_value(draft, name, unwanted))
    }

    /// Adds a field that the object's schema does not name.
    pub(super) fn escape_by_other_field(
        &mut self,
        draft: &mut Draft<'_, 'a>,
        unwanted: SchemaId,
    ) -> bool {
        let names = self
            .graph
            .merge(&[unwanted])
            .properties()
            .into_keys()
            .chain(["key"]);
        let foreign: Vec<_> = names
            .filter(|name| !draft.members.contains_key(*name) || draft.is_tag(name))
            .collect();
        foreign
            .iter()
            .any(|name| self.set_refused_value(draft, name, unwanted))
            || (0..3).any(|_| self.grow(draft) && self.refuses(unwanted, &draft.members))
    }

    fn refuses(&mut self, schema: SchemaId, members: &Map<String, Value>) -> bool {
        self.validator.spend(members.len());
        !self
            .validator
            .accepts(&[schema], &Value::Object(members.clone()))
    }

    /// Gives the property a value that its own schemas accept and `unwanted` does not.
    fn set_refused_value(
        &mut self,
        draft: &mut Draft<'_, 'a>,
        name: &str,
        unwanted: SchemaId,
    ) -> bool {
        if draft.spec.absent.contains(&name) {
            return false;
        }
        self.graph
            .merge(&[unwanted])
            .property_schemas(name)
            .into_iter()
            .any(|avoid| {
                let own = ValueSpec::new(&draft.merged.property_schemas(name), name);
                let made = self.make(&ValueSpec {
                    avoid: SchemaIds::from_slice(&[avoid]),
                    ..own
                });
                made.map(|value| draft.members.insert(name.to_owned(), value))
                    .is_ok()
            })
    }
}
