//! What authors should know about their private parts.

use super::privacy::{Privacy, Purpose};
use super::secrets::{Secrets, When};
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::schema::{SchemaId, is_private_name};

/// Required fields that readers will not hear of.
pub fn required_but_private(privacy: &Privacy) -> Vec<Diagnostic> {
    let schemas = privacy.schemas;
    let is_shown =
        |id: &SchemaId| privacy.purpose(*id) != Purpose::Test && !privacy.is_written_in_hiding(*id);
    let mut found = Vec::new();
    for id in schemas.ids().filter(is_shown) {
        let Some(rules) = schemas[id]
            .object
            .as_deref()
            .filter(|rules| !rules.required.is_empty())
        else {
            continue;
        };
        let secrets = Secrets::of_anything(privacy)
            .with([outermost_of_the_value(privacy, id), id], When::Always);
        let is_declared = |name: &str| {
            secrets.any_schema(|schema| {
                schema
                    .object
                    .iter()
                    .any(|rules| rules.properties.contains_key(name))
            })
        };
        for (name, node) in rules
            .required
            .iter()
            .filter(|(name, _)| secrets.hides_name(name))
        {
            let problem = if is_private_name(name) && !is_declared(name) {
                Diagnostic::warning(Code::NoValidExample, "the example lacks this name, which is private")
                    .help("a name that starts with `__` is published only if its schema says `\"private\": false`")
            } else {
                Diagnostic::new(Severity::Note, Code::RequiredPrivate, format!("`{name}` is required, but private"))
                    .help("pages and examples leave it out: if clients must send it, make it optional or public")
            };
            found.push(problem.at(schemas[id].place.at(node.span)));
        }
    }
    found
}

/// The schema that `id` is a member or a branch of, and so on outwards.
fn outermost_of_the_value(privacy: &Privacy, id: SchemaId) -> SchemaId {
    let schemas = privacy.schemas;
    let applies_in_place = |id: &SchemaId| {
        schemas[*id]
            .parent
            .is_some_and(|parent| schemas[parent].in_place().any(|inner| inner == *id))
    };
    schemas
        .ancestry(id)
        .find(|id| !applies_in_place(id))
        .unwrap_or(id)
}
