//! Names in `required` that nothing describes.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::load::Node;
use crate::schema::{Place, Schema, SchemaId, Schemas};
use crate::util::text::did_you_mean;

/// `required` names that no schema of the same value declares.
pub fn required_names(schemas: &Schemas) -> Vec<Diagnostic> {
    let is_suspect = |schema: &Schema| {
        schema.object.as_ref().is_some_and(|rules| {
            rules
                .required
                .keys()
                .any(|name| !rules.properties.contains_key(name))
        })
    };
    let suspects: Vec<_> = schemas
        .ids()
        .filter(|id| is_suspect(&schemas[*id]))
        .collect();
    let mut users: FxHashMap<SchemaId, Vec<SchemaId>> = FxHashMap::default();
    for id in schemas.ids().filter(|_| !suspects.is_empty()) {
        schemas[id]
            .in_place()
            .for_each(|inner| users.entry(inner).or_default().push(id));
    }
    let mut found = Vec::new();
    for id in suspects {
        let above = reach(twins(schemas, id), |id| {
            users.get(&id).into_iter().flatten().copied()
        });
        let beside = reach(above, |id| schemas[id].in_place());
        let required = schemas[id].object.iter().flat_map(|rules| &rules.required);
        found.extend(unknown_names(
            schemas,
            &beside,
            required.map(|(name, node)| (*name, schemas[id].place.inner(node))),
        ));
    }
    for link in schemas
        .resources
        .iter()
        .flat_map(|resource| &resource.links)
        .filter(|link| !link.required.is_empty())
    {
        let inputs = [
            link.schema,
            link.submission_schema,
            link.href_schema,
            link.query,
        ]
        .into_iter()
        .flatten()
        .collect();
        let listed = link
            .place
            .node
            .get("required")
            .map_or(&[][..], Node::one_or_many);
        let required = link
            .required
            .iter()
            .zip(listed)
            .map(|(name, node)| (*name, link.place.inner(node)));
        found.extend(unknown_names(
            schemas,
            &reach(inputs, |id| schemas[id].in_place()),
            required,
        ));
    }
    found
}

/// `id`, and the other declarations of the same property in the schemas around its object.
fn twins(schemas: &Schemas, id: SchemaId) -> Vec<SchemaId> {
    let name = schemas[id].place.name;
    let declaration = |holder: SchemaId| {
        schemas[holder]
            .object
            .as_ref()?
            .properties
            .get(name)
            .copied()
    };
    let Some(holder) = schemas[id]
        .parent
        .filter(|parent| declaration(*parent) == Some(id))
    else {
        return vec![id];
    };
    let applies = |id: &SchemaId| {
        schemas[*id]
            .parent
            .filter(|parent| schemas[*parent].in_place().any(|inner| inner == *id))
    };
    let outermost = std::iter::successors(Some(holder), applies)
        .take(limits::NESTING)
        .last()
        .unwrap_or(holder);
    reach(vec![outermost], |id| schemas[id].in_place())
        .into_iter()
        .filter_map(declaration)
        .chain([id])
        .collect()
}

fn reach<I: Iterator<Item = SchemaId>>(
    mut found: Vec<SchemaId>,
    next: impl Fn(SchemaId) -> I,
) -> Vec<SchemaId> {
    let mut seen: FxHashSet<_> = found.iter().copied().collect();
    let mut at = 0;
    while at < found.len() && found.len() < limits::MERGED_SCHEMAS {
        let more: Vec<_> = next(found[at]).filter(|id| seen.insert(*id)).collect();
        found.extend(more);
        at += 1;
    }
    found
}

fn unknown_names<'a>(
    schemas: &Schemas,
    beside: &[SchemaId],
    required: impl Iterator<Item = (&'a str, Place<'a>)>,
) -> Vec<Diagnostic> {
    let objects: Vec<_> = beside
        .iter()
        .filter_map(|id| schemas[*id].object.as_deref())
        .collect();
    let is_open = objects.iter().any(|rules| {
        rules
            .additional
            .is_some_and(|id| schemas[id].place.node.is_object())
    }) || beside
        .iter()
        .any(|id| schemas[*id].reference.is_some() && schemas[*id].target().is_none())
        || objects.iter().all(|rules| rules.properties.is_empty())
        || beside.len() >= limits::MERGED_SCHEMAS;
    let is_known = |name: &str| {
        objects.iter().any(|rules| {
            rules.properties.contains_key(name)
                || rules
                    .patterns
                    .iter()
                    .any(|(pattern, _)| pattern.matches(name) != Some(false))
        })
    };
    let unknown = required
        .filter(|(name, _)| !is_open && !is_known(name))
        .enumerate();
    let warning = |(position, (name, place)): (usize, (&str, Place))| {
        let declared = objects
            .iter()
            .flat_map(|rules| rules.properties.keys().copied())
            .filter(|_| position < 20);
        Diagnostic::warning(
            Code::UnknownRequired,
            format!("`{name}` is required, but no such property is described"),
        )
        .at(place.location())
        .help("add it to `properties`, or remove it from `required`")
        .suggest(did_you_mean(name, declared))
    };
    unknown.map(warning).collect()
}
