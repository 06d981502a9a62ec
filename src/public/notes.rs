//! Tells authors about fields that are required, but that readers will not hear of.

use super::privacy::{Privacy, SchemaRole};
use super::secrets::{Applicability, Secrets};
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::schema::{SchemaId, Schemas, is_private_name};

/// Returns a diagnostic for each private name in the `required` of a public schema.
pub fn required_but_private(privacy: &Privacy) -> Vec<Diagnostic> {
    let schemas = privacy.schemas;
    let mut diagnostics = Vec::new();

    for id in schemas.ids() {
        if privacy.role(id) == SchemaRole::Test || privacy.is_in_private_schema(id) {
            continue;
        }
        let Some(rules) = &schemas[id].object else {
            continue;
        };
        if rules.required.is_empty() {
            continue;
        }

        let outermost = outermost_schema_of_same_value(schemas, id);
        let secrets =
            Secrets::without_schemas(privacy).with([outermost, id], Applicability::Always);
        for (name, node) in &rules.required {
            if secrets.is_private_property(name) {
                let location = schemas[id].place.at(node.span);
                diagnostics.push(diagnostic_for(name, &secrets).at(location));
            }
        }
    }
    diagnostics
}

fn diagnostic_for(name: &str, secrets: &Secrets) -> Diagnostic {
    let is_declared = secrets.any_schema(|schema| {
        let rules = schema.object.as_ref();
        rules.is_some_and(|rules| rules.properties.contains_key(name))
    });

    if is_private_name(name) && !is_declared {
        let message = "the example lacks this name, which is private";
        let help = "a name that starts with `__` is published only if its schema says `\"private\": false`";
        Diagnostic::warning(Code::NoValidExample, message).help(help)
    } else {
        let message = format!("`{name}` is required, but private");
        let help =
            "pages and examples leave it out: if clients must send it, make it optional or public";
        Diagnostic::new(Severity::Note, Code::RequiredPrivate, message).help(help)
    }
}

/// Returns the schema that `id` is a member or a branch of, and so on outwards.
fn outermost_schema_of_same_value(schemas: &Schemas, id: SchemaId) -> SchemaId {
    for ancestor in schemas.ancestry(id) {
        let describes_value_of_parent = match schemas[ancestor].parent {
            Some(parent) => schemas[parent]
                .in_place_subschemas()
                .any(|inner| inner == ancestor),
            None => false,
        };
        if !describes_value_of_parent {
            return ancestor;
        }
    }
    id
}
