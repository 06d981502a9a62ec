//! Spreads privacy from the marked schemas to those that have nothing public left to say.
//!
//! Each time that a schema becomes private, the schemas that use it are checked again, until
//! nothing changes. The comment of the parent module has an example.

use rustc_hash::FxHashMap;

use super::Privacy;
use crate::schema::{
    CommonSpecs, Resource, Schema, SchemaId, Schemas, SourcePlace, Types, Visibility,
};

/// For each schema, the schemas that hold it or refer to it.
struct SchemaUsers(FxHashMap<SchemaId, Vec<SchemaId>>);

impl SchemaUsers {
    fn find(schemas: &Schemas) -> Self {
        let mut users: FxHashMap<SchemaId, Vec<SchemaId>> = FxHashMap::default();
        for user in schemas.ids() {
            let schema = &schemas[user];
            for used in schema
                .in_place_subschemas()
                .chain(schema.child_subschemas())
            {
                users.entry(used).or_default().push(user);
            }
        }
        Self(users)
    }

    fn of(&self, id: SchemaId) -> &[SchemaId] {
        match self.0.get(&id) {
            Some(users) => users,
            None => &[],
        }
    }
}

impl Privacy<'_, '_> {
    /// Fills in `private` and `reaches_a_mark`.
    pub(super) fn propagate_marks(
        &mut self,
        resources: &[Resource],
        common: &CommonSpecs,
        private_targets: &[SourcePlace],
    ) {
        let schemas = self.schemas;
        let users = SchemaUsers::find(schemas);

        let marked = schemas
            .ids()
            .filter(|id| schemas[*id].marks.visibility == Visibility::Private);
        let private_resources = resources
            .iter()
            .filter(|resource| resource.is_private)
            .map(|resource| resource.schema);

        self.make_private(marked.chain(private_resources).collect(), &users);
        let only_in_private_use = self.sort_by_usage(resources, common, private_targets);
        self.make_private(only_in_private_use, &users);
        self.find_schemas_that_reach_a_mark(&users);
    }

    /// Makes `pending` private, and then each schema that this leaves with nothing public to say.
    fn make_private(&mut self, mut pending: Vec<SchemaId>, users: &SchemaUsers) {
        while let Some(id) = pending.pop() {
            if self.is_private(id) {
                continue;
            }
            self.private[id.index()] = true;

            for &user in users.of(id) {
                if !self.is_private(user) && self.inherits_privacy(user) {
                    pending.push(user);
                }
            }
        }
    }

    fn find_schemas_that_reach_a_mark(&mut self, users: &SchemaUsers) {
        let has_mark = |id: &SchemaId| {
            self.is_private(*id) || self.schemas[*id].marks.visibility == Visibility::Public
        };
        let mut pending: Vec<_> = self.schemas.ids().filter(has_mark).collect();

        while let Some(id) = pending.pop() {
            if !self.reaches_a_mark(id) {
                self.reaches_a_mark[id.index()] = true;
                pending.extend(users.of(id));
            }
        }
    }

    /// Whether `id` is private because of the private schemas that it uses.
    fn inherits_privacy(&self, id: SchemaId) -> bool {
        let schema = &self.schemas[id];

        if let Some(target) = schema.target()
            && self.is_private(target)
        {
            return true;
        }

        for &member in schema.all_of() {
            if self.is_private(member) && !self.is_mixin_of(member, id) {
                return true;
            }
        }

        if let Some(logic) = &schema.logic
            && (self.are_all_private(&logic.one_of) || self.are_all_private(&logic.any_of))
            && !self.has_public_fields(id)
        {
            return true;
        }

        // A list is private if its items are.
        schema.array.as_ref().is_some_and(|rules| {
            rules.tuple.is_empty() && rules.items.is_some_and(|items| self.is_private(items))
        })
    }

    /// Whether a `member` of the `allOf` of `holder` only adds to an object with public fields.
    /// A member that asserts nothing, such as `{"private": true}`, is a mark on the holder.
    fn is_mixin_of(&self, member: SchemaId, holder: SchemaId) -> bool {
        self.graph().merge(&[member]).any(Schema::has_assertions) && self.has_public_fields(holder)
    }

    /// Whether one of `choices` is private, and all the others are private or null.
    fn are_all_private(&self, choices: &[SchemaId]) -> bool {
        let is_null = |id: SchemaId| self.graph().merge(&[id]).likely_types() == Types::NULL;
        choices.iter().any(|id| self.is_private(*id))
            && choices
                .iter()
                .all(|id| self.is_private(*id) || is_null(*id))
    }

    /// Whether `id` is an object that has fields, or choices of fields, outside its private parts.
    fn has_public_fields(&self, id: SchemaId) -> bool {
        let merged = self.graph().merge(&[id]);
        let mut position = 0;
        while let Some(part) = merged.parts.get(position) {
            if self.is_private(part.id) {
                // Skip the part together with all that it brought in.
                position = part.end;
                continue;
            }
            if self.has_fields(part.schema) || self.has_public_branch_with_fields(part.schema) {
                return true;
            }
            position += 1;
        }
        false
    }

    fn has_public_branch_with_fields(&self, schema: &Schema) -> bool {
        let Some(logic) = &schema.logic else {
            return false;
        };
        logic
            .branches()
            .filter(|branch| !self.is_private(*branch))
            .any(|branch| {
                self.graph()
                    .merge(&[branch])
                    .any(|part| self.has_fields(part))
            })
    }

    /// Whether `schema` itself describes a property. A boolean `additionalProperties` does not.
    fn has_fields(&self, schema: &Schema) -> bool {
        let Some(rules) = &schema.object else {
            return false;
        };
        let describes_additional = rules
            .additional
            .is_some_and(|id| self.schemas[id].place.node.is_object());
        !rules.properties.is_empty() || !rules.patterns.is_empty() || describes_additional
    }
}
