//! Tells authors of what readers will not hear of, where no mark says so plainly: a required
//! field, a whole resource, or a word that only looks like a private name.

use super::privacy::{NameMatch, NameScope, Privacy, SchemaPurpose};
use super::secrets::{Applicability, Secrets};
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::schema::{Resource, Schema, SchemaId, Schemas, Visibility, is_private_name};

/// Returns a diagnostic for each private name in the `required` of a public schema.
pub fn required_but_private(privacy: &Privacy) -> Vec<Diagnostic> {
    let schemas = privacy.schemas;
    let mut diagnostics = Vec::new();

    for id in schemas.ids() {
        if privacy.role(id) == SchemaPurpose::Test || privacy.is_in_private_schema(id) {
            continue;
        }
        let Some(rules) = &schemas[id].object else {
            continue;
        };
        if rules.required.is_empty() {
            continue;
        }

        let outermost = outermost_schema_of_same_value(schemas, id);
        let secrets = Secrets::without_schemas(privacy, NameScope::Schema(id))
            .with([outermost, id], Applicability::Always);
        for (name, node) in &rules.required {
            if secrets.is_private_property(name) {
                // A parameter may be written in another file than the list that has it.
                let location = match rules.properties.get(name) {
                    Some(parameter) if schemas[id].is_synthetic => {
                        schemas[*parameter].place.location()
                    }
                    _ => schemas[id].place.at(node.span),
                };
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

/// Returns a note for each resource that has no mark, and is private only by what it refers to.
pub fn private_by_reference(privacy: &Privacy, resources: &[Resource]) -> Vec<Diagnostic> {
    let schemas = privacy.schemas;
    let mut notes = Vec::new();
    for resource in resources {
        if resource.is_private || !privacy.is_private_resource(resource) {
            continue;
        }
        let causes: Vec<_> = privacy.private_ancestors(resource.schema).collect();
        if is_marked(resource.root, schemas) || causes.iter().any(|id| is_marked(*id, schemas)) {
            continue;
        }

        let place = schemas[causes.last().copied().unwrap_or(resource.root)].place;
        let keyword = ["$ref", "extends", "allOf", "oneOf", "anyOf", "items"]
            .into_iter()
            .find_map(|key| place.get(key));
        let message = format!(
            "`{}` is left out with all its links, because it refers to a private schema",
            resource.title
        );
        let help = "if that is meant, mark it as private too; if not, give it fields of its own, \
            and put the private schema in its `allOf`";
        let note = Diagnostic::new(Severity::Note, Code::PrivateResource, message);
        notes.push(note.at(keyword.unwrap_or(place).location()).help(help));
    }
    notes
}

/// Whether the schema `id` has a mark, which may be a member of its `allOf` that says nothing else.
fn is_marked(id: SchemaId, schemas: &Schemas) -> bool {
    let has_mark = |schema: &Schema| schema.marks.visibility == Visibility::Private;
    let mut members = schemas[id].all_of().iter().map(|member| &schemas[*member]);
    has_mark(&schemas[id]) || members.any(|member| has_mark(member) && !member.has_assertions())
}

/// Returns the note on a decision by name alone. `subject` is what held the name, such as
/// "this example".
pub fn name_match(decision: &NameMatch, subject: &str) -> Diagnostic {
    let note = |message| Diagnostic::new(Severity::Note, Code::PrivateName, message);
    match decision {
        NameMatch::Removed(name) => note(format!(
            "{subject} loses the part with `{name}`, which matches something private"
        ))
        .help(
            "if it means something public here, describe it in a schema, or rename one of the two",
        ),
        NameMatch::Kept(name) => note(format!(
            "{subject} shows `{name}`, which is private only in an unrelated schema"
        ))
        .help("describe it in a schema here, with a mark if it is a secret here too"),
    }
}
