//! Mistakes that show only once references are followed.

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::validate::Reason;
use super::{Place, Schema, SchemaGraph, SchemaId, Schemas, Validator};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::load::Node;
use crate::text::did_you_mean;

/// Authors' examples and defaults that break their schema, and patterns that cannot be tested.
pub fn examples(schemas: &Schemas) -> Vec<Diagnostic> {
    let graph = SchemaGraph::new(schemas, None);
    let ids: Vec<_> = schemas.ids().collect();
    let of_schemas = ids.par_iter().flat_map_iter(|id| {
        let schema = &schemas[*id];
        let values = schema
            .examples
            .iter()
            .map(|example| ("example", example.value))
            .chain(schema.default.map(|node| ("default", node)));
        let mismatches = values.filter_map(move |(kind, node)| mismatch(graph, *id, kind, schema.place.inner(node)));
        mismatches.chain(broken_patterns(schema))
    });
    let links = || schemas.resources.iter().flat_map(|resource| &resource.links);
    let responses = schemas.resources.iter().flat_map(|resource| &resource.responses);
    let responses = responses.chain(links().flat_map(|link| &link.responses)).chain(&schemas.common.responses);
    let of_responses = responses.flat_map(|spec| {
        spec.examples
            .iter()
            .filter_map(|example| mismatch(graph, spec.schema?, "example", spec.place.inner(example.value)))
    });
    let mut found: Vec<_> = of_schemas.collect();
    found.extend(of_responses);
    found
}

fn mismatch(graph: SchemaGraph, id: SchemaId, kind: &str, value: Place) -> Option<Diagnostic> {
    let mut validator = Validator::new(graph);
    validator.check_formats = true;
    let violation = validator.check(&[id], &graph.all.value(value.node)).err()?;
    if matches!(violation.reason, Reason::Exhausted) || validator.steps == 0 {
        let warning = Diagnostic::warning(Code::LimitExceeded, format!("this {kind} {}", Reason::Exhausted));
        return Some(warning.at(value.location()).help("simplify the choices in its schema"));
    }
    let steps: Vec<_> = violation.path.iter().rev().map(String::as_str).collect();
    let wrong = steps.iter().fold(value.node, |node, step| {
        step.parse().ok().and_then(|position: usize| node.items().get(position)).or(node.get(step)).unwrap_or(node)
    });
    let subject =
        if steps.is_empty() { format!("this {kind}") } else { format!("`{}` in this {kind}", steps.join(".")) };
    let warning = Diagnostic::warning(Code::ExampleMismatch, format!("{subject} {}", violation.reason));
    Some(warning.at(value.at(wrong.span)).help(format!("readers see the {kind} as written: correct it, or its schema")))
}

fn broken_patterns<'a>(schema: &'a Schema) -> impl Iterator<Item = Diagnostic> + 'a {
    let of_values = schema.scalar.iter().flat_map(|rules| &rules.pattern).map(|pattern| ("pattern", pattern));
    let of_names =
        schema.object.iter().flat_map(|rules| &rules.patterns).map(|(pattern, _)| ("patternProperties", pattern));
    of_values.chain(of_names).filter_map(|(key, pattern)| {
        let warning =
            Diagnostic::warning(Code::InvalidKeyword, format!("this pattern cannot be used: {}", pattern.error()?));
        Some(warning.at(schema.place.get(key)?.location()).help("a pattern is an ECMA-262 regular expression"))
    })
}

/// `required` names that no schema of the same value declares.
pub fn required_names(schemas: &Schemas) -> Vec<Diagnostic> {
    let is_suspect = |schema: &Schema| {
        schema
            .object
            .as_ref()
            .is_some_and(|rules| rules.required.keys().any(|name| !rules.properties.contains_key(name)))
    };
    let suspects: Vec<_> = schemas.ids().filter(|id| is_suspect(&schemas[*id])).collect();
    let mut users: FxHashMap<SchemaId, Vec<SchemaId>> = FxHashMap::default();
    for id in schemas.ids().filter(|_| !suspects.is_empty()) {
        schemas[id].in_place().for_each(|inner| users.entry(inner).or_default().push(id));
    }
    let mut found = Vec::new();
    for id in suspects {
        let above = reach(twins(schemas, id), |id| users.get(&id).into_iter().flatten().copied());
        let beside = reach(above, |id| schemas[id].in_place());
        let required = schemas[id].object.iter().flat_map(|rules| &rules.required);
        found.extend(unknown_names(
            schemas,
            &beside,
            required.map(|(name, node)| (*name, schemas[id].place.inner(node))),
        ));
    }
    for link in schemas.resources.iter().flat_map(|resource| &resource.links).filter(|link| !link.required.is_empty()) {
        let inputs =
            [link.schema, link.submission_schema, link.href_schema, link.query].into_iter().flatten().collect();
        let listed = link.place.node.get("required").map_or(&[][..], Node::one_or_many);
        let required = link.required.iter().zip(listed).map(|(name, node)| (*name, link.place.inner(node)));
        found.extend(unknown_names(schemas, &reach(inputs, |id| schemas[id].in_place()), required));
    }
    found
}

/// `id`, and the other declarations of the same property in the schemas around its object.
fn twins(schemas: &Schemas, id: SchemaId) -> Vec<SchemaId> {
    let name = schemas[id].place.name;
    let declaration = |holder: SchemaId| schemas[holder].object.as_ref()?.properties.get(name).copied();
    let Some(holder) = schemas[id].parent.filter(|parent| declaration(*parent) == Some(id)) else { return vec![id] };
    let applies =
        |id: &SchemaId| schemas[*id].parent.filter(|parent| schemas[*parent].in_place().any(|inner| inner == *id));
    let outermost = std::iter::successors(Some(holder), applies).take(limits::NESTING).last().unwrap_or(holder);
    reach(vec![outermost], |id| schemas[id].in_place()).into_iter().filter_map(declaration).chain([id]).collect()
}

fn reach<I: Iterator<Item = SchemaId>>(mut found: Vec<SchemaId>, next: impl Fn(SchemaId) -> I) -> Vec<SchemaId> {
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
    let objects: Vec<_> = beside.iter().filter_map(|id| schemas[*id].object.as_deref()).collect();
    let is_open = objects.iter().any(|rules| rules.additional.is_some_and(|id| schemas[id].place.node.is_object()))
        || beside.iter().any(|id| schemas[*id].reference.is_some() && schemas[*id].target().is_none())
        || objects.iter().all(|rules| rules.properties.is_empty())
        || beside.len() >= limits::MERGED_SCHEMAS;
    let is_known = |name: &str| {
        objects.iter().any(|rules| {
            rules.properties.contains_key(name)
                || rules.patterns.iter().any(|(pattern, _)| pattern.matches(name) != Some(false))
        })
    };
    let unknown = required.filter(|(name, _)| !is_open && !is_known(name)).enumerate();
    let warning = |(position, (name, place)): (usize, (&str, Place))| {
        let declared = objects.iter().flat_map(|rules| rules.properties.keys().copied()).filter(|_| position < 20);
        Diagnostic::warning(Code::UnknownRequired, format!("`{name}` is required, but no such property is described"))
            .at(place.location())
            .help("add it to `properties`, or remove it from `required`")
            .suggest(did_you_mean(name, declared))
    };
    unknown.map(warning).collect()
}
