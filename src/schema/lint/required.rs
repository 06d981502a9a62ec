//! Warns of names in `required` that nothing describes.
//!
//! A name may be declared in any schema that applies to the same value. So the search goes up from
//! the schema with `required` to all that use it, and then down to all that those bring in:
//!
//! ```text
//! {"allOf": [{"properties": {"id": {}}}, {"required": ["id", "nmae"]}]}
//! ```
//!
//! From the second member it reaches the whole schema and then the first member, which declares
//! `id`. Only `nmae` is reported.

use rustc_hash::{FxHashMap, FxHashSet};

use super::all_links;
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::load::Node;
use crate::schema::{Link, ObjectRules, Schema, SchemaId, Schemas, SourcePlace};
use crate::util::text::did_you_mean;

/// Only this many of the unknown names in one `required` get a suggestion, which takes time.
const MAX_SUGGESTIONS: usize = 20;

/// Warns of each name in a `required` that no schema of the same value declares.
pub fn required_names(schemas: &Schemas) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    check_schemas(schemas, &mut warnings);
    for link in all_links(schemas) {
        if !link.required.is_empty() {
            check_link(schemas, link, &mut warnings);
        }
    }
    warnings
}

/// Whether the schema `id`, or any of its choices, describes the property `name` or leaves it open.
pub(super) fn may_have_property(schemas: &Schemas, id: SchemaId, name: &str) -> bool {
    let same_value = with_in_place_subschemas(schemas, vec![id]);
    let objects = object_rules(schemas, &same_value);
    is_incomplete(schemas, &same_value)
        || is_open_ended(schemas, &objects)
        || objects.iter().any(|rules| describes(rules, name))
}

fn object_rules<'s, 'a>(schemas: &'s Schemas<'a>, ids: &[SchemaId]) -> Vec<&'s ObjectRules<'a>> {
    ids.iter()
        .filter_map(|id| schemas[*id].object.as_deref())
        .collect()
}

fn check_schemas(schemas: &Schemas, warnings: &mut Vec<Diagnostic>) {
    let suspects: Vec<_> = schemas
        .ids()
        .filter(|id| requires_undeclared_name(&schemas[*id]))
        .collect();
    if suspects.is_empty() {
        return;
    }

    let mut users: FxHashMap<SchemaId, Vec<SchemaId>> = FxHashMap::default();
    for id in schemas.ids() {
        for applied in schemas[id].in_place_subschemas() {
            users.entry(applied).or_default().push(id);
        }
    }

    for id in suspects {
        let with_users = reachable(declarations_of_same_property(schemas, id), |id| {
            users.get(&id).into_iter().flatten().copied()
        });
        let same_value = with_in_place_subschemas(schemas, with_users);

        let schema = &schemas[id];
        let required = schema
            .object
            .iter()
            .flat_map(|rules| &rules.required)
            .map(|(name, node)| (*name, schema.place.inner(node)));
        report_unknown_names(schemas, &same_value, required, warnings);
    }
}

/// Checks a link's own `required` against the schemas of its inputs.
fn check_link(schemas: &Schemas, link: &Link, warnings: &mut Vec<Diagnostic>) {
    let inputs = [
        link.schema,
        link.submission_schema,
        link.href_schema,
        link.query,
    ];
    let inputs = with_in_place_subschemas(schemas, inputs.into_iter().flatten().collect());

    let written = link.place.node.get("required");
    let nodes = written.map(Node::one_or_many).unwrap_or_default();
    // The reader has kept only the names that are text and not empty.
    let nodes = nodes
        .iter()
        .filter(|node| node.as_str().is_some_and(|name| !name.is_empty()));
    let required = link
        .required
        .iter()
        .zip(nodes)
        .map(|(name, node)| (*name, link.place.inner(node)));
    report_unknown_names(schemas, &inputs, required, warnings);
}

/// Whether `schema` requires a name that is not among its own `properties`.
fn requires_undeclared_name(schema: &Schema) -> bool {
    let Some(rules) = &schema.object else {
        return false;
    };
    rules
        .required
        .keys()
        .any(|name| !rules.properties.contains_key(name))
}

/// Returns `id` and, if it is a property, the other declarations of that property in the schemas
/// around its object.
fn declarations_of_same_property(schemas: &Schemas, id: SchemaId) -> Vec<SchemaId> {
    let name = schemas[id].place.name;
    let declaration_in = |holder: SchemaId| {
        let rules = schemas[holder].object.as_ref()?;
        rules.properties.get(name).copied()
    };
    let holder = match schemas[id].parent {
        Some(parent) if declaration_in(parent) == Some(id) => parent,
        _ => return vec![id],
    };

    let outermost = outermost_of_same_value(schemas, holder);
    let mut declarations: Vec<_> = with_in_place_subschemas(schemas, vec![outermost])
        .into_iter()
        .filter_map(declaration_in)
        .collect();
    declarations.push(id);
    declarations
}

/// Goes up from `id` for as long as the parent applies to the same value, as with `allOf` or
/// `then`.
fn outermost_of_same_value(schemas: &Schemas, mut id: SchemaId) -> SchemaId {
    for _ in 1..limits::NESTING {
        match schemas[id].parent {
            Some(parent)
                if schemas[parent]
                    .in_place_subschemas()
                    .any(|applied| applied == id) =>
            {
                id = parent
            }
            _ => break,
        }
    }
    id
}

/// Returns `ids` with all the schemas that they apply to the same value.
fn with_in_place_subschemas(schemas: &Schemas, ids: Vec<SchemaId>) -> Vec<SchemaId> {
    reachable(ids, |id| schemas[id].in_place_subschemas())
}

/// Extends `found`, breadth first, with all that `neighbors` leads to, up to a limit.
fn reachable<I: Iterator<Item = SchemaId>>(
    mut found: Vec<SchemaId>,
    neighbors: impl Fn(SchemaId) -> I,
) -> Vec<SchemaId> {
    let mut seen: FxHashSet<_> = found.iter().copied().collect();
    let mut position = 0;
    while position < found.len() && found.len() < limits::MERGED_SCHEMAS {
        for neighbor in neighbors(found[position]) {
            if seen.insert(neighbor) {
                found.push(neighbor);
            }
        }
        position += 1;
    }
    found
}

/// Warns of each of the `required` names that none of the schemas in `same_value` describes.
fn report_unknown_names<'a>(
    schemas: &Schemas,
    same_value: &[SchemaId],
    required: impl Iterator<Item = (&'a str, SourcePlace<'a>)>,
    warnings: &mut Vec<Diagnostic>,
) {
    let objects = object_rules(schemas, same_value);
    if is_incomplete(schemas, same_value) || is_open_ended(schemas, &objects) {
        return;
    }

    let unknown = required.filter(|(name, _)| !objects.iter().any(|rules| describes(rules, name)));
    for (position, (name, place)) in unknown.enumerate() {
        let message = format!("`{name}` is required, but no such property is described");
        let mut warning = Diagnostic::warning(Code::UnknownRequired, message)
            .at(place.location())
            .help("add it to `properties`, or remove it from `required`");

        if position < MAX_SUGGESTIONS {
            let declared = objects.iter().flat_map(|rules| rules.properties.keys());
            warning = warning.suggest(did_you_mean(name, declared.copied()));
        }
        warnings.push(warning);
    }
}

/// Whether some schemas of the value may be missing, past the limit or behind a reference that
/// has no fixed target.
fn is_incomplete(schemas: &Schemas, same_value: &[SchemaId]) -> bool {
    same_value.len() >= limits::MERGED_SCHEMAS
        || same_value
            .iter()
            .any(|id| schemas[*id].reference.is_some() && schemas[*id].target().is_none())
}

/// Whether the object is not meant to list all its properties: it lists none, or it has a schema
/// for additional ones.
fn is_open_ended(schemas: &Schemas, objects: &[&ObjectRules]) -> bool {
    let lists_none = objects.iter().all(|rules| rules.properties.is_empty());
    let mut additional = objects.iter().filter_map(|rules| rules.additional);
    lists_none || additional.any(|id| schemas[id].place.node.is_object())
}

/// Whether `rules` declare `name`, or have a pattern that may match it.
fn describes(rules: &ObjectRules, name: &str) -> bool {
    rules.properties.contains_key(name)
        || rules
            .patterns
            .iter()
            .any(|(pattern, _)| pattern.matches(name) != Some(false))
}
