//! Finds the schema and the name of each variable in an `href`.

use crate::diagnostic::{Code, Diagnostic};
use crate::resolve::context::Context;
use crate::schema::href::{HrefVariable, VariableKind};
use crate::schema::{Link, SchemaGraph, SchemaId, SchemaIds};
use crate::util::text::{did_you_mean, slug_with, split_words};

/// How many levels of choices and conditions are searched for a property.
const MAX_BRANCH_DEPTH: usize = 2;
/// How many choices and conditions of one schema are searched for a property.
const MAX_BRANCHES: usize = 64;
/// How many property names are compared with an unknown variable to suggest one.
const MAX_SUGGESTION_CANDIDATES: usize = 1_000;

/// Returns the schemas of `variable`. If nothing describes it, warns and returns none.
pub fn variable_schemas(context: &Context, link: &Link, variable: &HrefVariable) -> SchemaIds {
    match variable.kind {
        VariableKind::Pointer | VariableKind::EscapedPointer => {
            variable.schema.into_iter().collect()
        }
        VariableKind::Context => SchemaIds::from_slice(&[link.owner]),
        VariableKind::Withheld => SchemaIds::new(),
        VariableKind::Name => named_variable_schemas(context, link, &variable.name),
    }
}

/// Looks in `hrefSchema`, and then in the value that holds the link. An entry in `hrefSchema` that
/// says nothing is only the last resort.
fn named_variable_schemas(context: &Context, link: &Link, name: &str) -> SchemaIds {
    let graph = context.graph;
    let in_href_schema = link
        .href_schema
        .and_then(|id| find_property(graph, &[id], name))
        .filter(|schemas| !graph.merge(schemas).is_never());
    if let Some(schemas) = &in_href_schema
        && says_anything(graph, schemas)
    {
        return schemas.clone();
    }

    let pointer = template_pointer(link, name);
    let in_instance = match pointer {
        Some(pointer) => follow_pointer(graph, link, pointer),
        None => find_by_name(graph, link, name),
    };
    if let Some(schemas) = in_instance.or(in_href_schema) {
        return schemas;
    }

    warn_of_unknown_variable(context, link, name, pointer);
    SchemaIds::new()
}

fn says_anything(graph: SchemaGraph, schemas: &[SchemaId]) -> bool {
    graph.merge(schemas).any(|schema| {
        schema.has_assertions()
            || schema.description.is_some()
            || schema.title.is_some()
            || !schema.examples.is_empty()
    })
}

/// Returns the entry of the link's `templatePointers` for the variable `name`.
pub fn template_pointer<'a>(link: &Link<'a>, name: &str) -> Option<&'a str> {
    let (_, pointer) = link
        .template_pointers
        .iter()
        .find(|(key, _)| *key == name)?;
    Some(pointer)
}

/// Returns the schemas of the property `name`, even if only a choice or a condition declares it.
pub fn find_property(graph: SchemaGraph, schemas: &[SchemaId], name: &str) -> Option<SchemaIds> {
    find_property_at_depth(graph, schemas, name, 0)
}

fn find_property_at_depth(
    graph: SchemaGraph,
    schemas: &[SchemaId],
    name: &str,
    depth: usize,
) -> Option<SchemaIds> {
    let merged = graph.merge(schemas);
    // With `lowercase_id`, the property `ID` was read as `id`.
    let name = if name == "ID" && !merged.declares(name) {
        "id"
    } else {
        name
    };

    let declared: SchemaIds = merged
        .objects()
        .filter_map(|rules| rules.properties.get(name).copied())
        .collect();
    if !declared.is_empty() {
        return Some(declared);
    }
    if depth >= MAX_BRANCH_DEPTH {
        return None;
    }
    merged
        .logics()
        .flat_map(|logic| logic.branches())
        .take(MAX_BRANCHES)
        .find_map(|branch| find_property_at_depth(graph, &[branch], name, depth + 1))
}

/// Returns the schemas of the value that `steps` lead to. Each step is a token of a JSON pointer.
fn follow_steps<'p>(
    graph: SchemaGraph,
    from: SchemaId,
    steps: impl Iterator<Item = &'p str>,
) -> Option<SchemaIds> {
    let mut schemas = SchemaIds::from_slice(&[from]);
    for step in steps {
        let name = step.replace("~1", "/").replace("~0", "~");
        schemas =
            find_property(graph, &schemas, &name).or_else(|| find_item(graph, &schemas, step))?;
    }
    Some(schemas)
}

/// Returns the schemas of the item that `step` names: a position, or `-` for one past the end.
fn find_item(graph: SchemaGraph, schemas: &[SchemaId], step: &str) -> Option<SchemaIds> {
    let item = match step {
        "-" => graph.merge(schemas).items(),
        _ => {
            let position = step.parse().ok()?;
            graph.merge(schemas).item_schemas(position)
        }
    };
    if item.is_empty() { None } else { Some(item) }
}

/// Follows an absolute JSON pointer such as `/id`, or a relative one such as `1/id`, into the value
/// that holds the link.
fn follow_pointer(graph: SchemaGraph, link: &Link, pointer: &str) -> Option<SchemaIds> {
    let digit_count = pointer.bytes().take_while(u8::is_ascii_digit).count();
    let (levels_up, path) = pointer.split_at(digit_count);
    // A pointer such as `0#` gives a key or a position, which no schema describes.
    if path == "#" {
        return Some(SchemaIds::new());
    }

    let follow_from = |id: &SchemaId| follow_steps(graph, *id, path.split('/').skip(1));
    match levels_up.parse::<usize>() {
        Ok(0) => follow_from(&link.owner).or_else(|| link.context.last().and_then(follow_from)),
        Ok(levels_up) => {
            let ancestor = link.context.iter().rev().nth(levels_up);
            // If that ancestor is missing or lacks the path, the resource is tried, because it may
            // be nested in itself.
            ancestor
                .and_then(follow_from)
                .or_else(|| graph.resource.as_ref().and_then(follow_from))
        }
        // Without a leading number, the pointer is absolute.
        Err(_) => link
            .context
            .iter()
            .chain(&graph.resource)
            .find_map(follow_from),
    }
}

/// The schemas around a link, innermost first.
fn enclosing_schemas(graph: SchemaGraph, link: &Link) -> impl Iterator<Item = SchemaId> {
    std::iter::once(link.owner)
        .chain(link.context.iter().rev().copied())
        .chain(graph.resource)
}

/// Reads `name` as a property, else as a dotted path, else as a property of the items, else as a
/// definition.
fn find_by_name(graph: SchemaGraph, link: &Link, name: &str) -> Option<SchemaIds> {
    for id in enclosing_schemas(graph, link)
        .chain(link.query)
        .chain(link.schema)
    {
        if let Some(schemas) = find_property(graph, &[id], name) {
            return Some(schemas);
        }
    }
    for id in enclosing_schemas(graph, link) {
        if let Some(schemas) = follow_steps(graph, id, dotted_steps(name)) {
            return Some(schemas);
        }
    }
    for id in enclosing_schemas(graph, link) {
        if let Some(schemas) = find_property(graph, &graph.merge(&[id]).items(), name) {
            return Some(schemas);
        }
    }

    let last_step = dotted_steps(name).last()?;
    let definition =
        enclosing_schemas(graph, link).find_map(|id| graph.all.definition(id, last_step))?;
    Some(SchemaIds::from_slice(&[definition]))
}

/// Splits a dotted name, and leaves out the steps that are keywords. Of
/// `definitions.identity.example`, only `identity` remains.
fn dotted_steps(name: &str) -> impl Iterator<Item = &str> {
    let name = match name.strip_suffix(".example") {
        Some(path) if name.starts_with("definitions.") => path,
        _ => name,
    };
    let is_dotted = name.contains('.');
    name.split('.')
        .filter(move |step| !(is_dotted && matches!(*step, "definitions" | "properties")))
}

fn warn_of_unknown_variable(context: &Context, link: &Link, name: &str, pointer: Option<&str>) {
    let graph = context.graph;
    // The variable may be described behind a reference that leads nowhere.
    if enclosing_schemas(graph, link).any(|id| graph.merge(&[id]).dangling_reference().is_some()) {
        return;
    }

    let message = match pointer {
        Some(pointer) => {
            format!("`{pointer}`, for the variable `{name}`, leads to no described value")
        }
        None => format!("no schema describes the variable `{name}`"),
    };
    let mut warning = Diagnostic::warning(Code::UnknownVariable, message)
        .at(link.href_location())
        .help("it is shown as a string: describe it in `hrefSchema`");

    if pointer.is_none() {
        let properties = graph.merge(&[link.owner]).properties();
        let candidates = properties.keys().copied().take(MAX_SUGGESTION_CANDIDATES);
        warning = warning.suggest(did_you_mean(name, candidates));
    }
    context.warn(warning);
}

/// Returns the name that stands after the colon in the endpoint's `uri`.
pub fn variable_name(graph: SchemaGraph, variable: &HrefVariable) -> String {
    match (variable.kind, variable.schema) {
        (VariableKind::EscapedPointer, Some(id)) => qualified_name(graph, id),
        (VariableKind::Pointer | VariableKind::EscapedPointer, _) => {
            identifier(last_pointer_step(&variable.name))
        }
        _ => {
            let steps: Vec<_> = dotted_steps(&variable.name).collect();
            identifier(&steps.join("_"))
        }
    }
}

/// Names a variable after the schema `id` and the resource that owns it. An `identity` of an app
/// that is a choice of its `id` and its `name` is called `app_id_or_name`.
fn qualified_name(graph: SchemaGraph, id: SchemaId) -> String {
    let place = &graph.get(id).place;
    let mut names: Vec<_> = graph
        .merge(&[id])
        .logics()
        .flat_map(|logic| logic.any_of.iter().chain(&logic.one_of))
        .filter_map(|choice| target_name(graph, *choice))
        .collect();
    names.dedup();
    if names.is_empty() {
        match target_name(graph, id) {
            Some(name) if place.name == "identity" => names.push(name),
            _ => names.push(place.name),
        }
    }

    let prefix = format!("{}_", split_words(place.outer_name).join("_"));
    let mut name = names.join("_or_").replace('-', "_");
    if !name.starts_with(&prefix) {
        name.insert_str(0, &prefix);
    }
    identifier(&name).trim_start_matches('_').to_owned()
}

/// The name of the schema that `id` refers to.
fn target_name<'a>(graph: SchemaGraph<'a>, id: SchemaId) -> Option<&'a str> {
    let target = graph.get(id).target()?;
    Some(graph.get(target).place.name)
}

fn last_pointer_step(pointer: &str) -> &str {
    pointer
        .trim_end_matches(['/', '#'])
        .rsplit(['/', '#'])
        .next()
        .unwrap_or(pointer)
}

/// Makes `text` fit to stand after a colon in `uri`.
fn identifier(text: &str) -> String {
    let name = slug_with(text, '_', |c| c.is_alphanumeric() || c == '_' || c == '-');
    if name.is_empty() {
        "value".to_owned()
    } else {
        name
    }
}
