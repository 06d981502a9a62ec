//! Tells the schemas that declare something from those that only test it.
//!
//! The difference matters because a public declaration of a name makes that name public, whereas
//! an `if` that tests the name does not.

use crate::schema::{SchemaId, Schemas};

/// What a schema is for, judged by the keywords that it is written under.
///
/// Where several roles apply, the last one of this list wins.
#[derive(Clone, Copy, PartialEq, PartialOrd, Eq, Ord)]
pub enum SchemaPurpose {
    /// The schema describes a value.
    Declaration,
    /// The schema is under `then`, `else` or a dependency. It may declare a field, or only
    /// constrain one further.
    Consequence,
    /// The schema is under `if`, `not` or `contains`.
    Test,
}

/// Returns the role of each schema, indexed by its id.
pub fn find_roles(schemas: &Schemas) -> Vec<SchemaPurpose> {
    let direct_roles = direct_roles(schemas);
    let inherited_role = |id: SchemaId| {
        schemas
            .ancestry(id)
            .map(|ancestor| direct_roles[ancestor.index()])
            .max()
            .unwrap_or(SchemaPurpose::Declaration)
    };
    schemas.ids().map(inherited_role).collect()
}

/// Returns the role that each schema has by the keyword directly above it.
fn direct_roles(schemas: &Schemas) -> Vec<SchemaPurpose> {
    let mut roles = vec![SchemaPurpose::Declaration; schemas.count()];
    for id in schemas.ids() {
        let schema = &schemas[id];
        if let Some(logic) = &schema.logic {
            for consequence in logic.conditional_schemas() {
                roles[consequence.index()] = SchemaPurpose::Consequence;
            }
            for test in logic.not.iter().chain(&logic.condition) {
                roles[test.index()] = SchemaPurpose::Test;
            }
        }
        if let Some(rules) = &schema.array
            && let Some(contains) = rules.contains
        {
            roles[contains.index()] = SchemaPurpose::Test;
        }
    }
    roles
}
