//! The schema and the name of each variable in an `href`.

use crate::diagnostic::{Code, Diagnostic};
use crate::resolve::context::Context;
use crate::schema::href::{Kind, Variable};
use crate::schema::{Link, SchemaGraph, SchemaId, SchemaIds};
use crate::util::text::{did_you_mean, join_runs, words};

/// Choices, and choices of choices, in which a property is looked for.
const MOST_BRANCH_DEPTH: usize = 2;

/// The property `name`, also where only a choice declares it.
pub fn property(
    graph: SchemaGraph,
    schemas: &[SchemaId],
    name: &str,
    depth: usize,
) -> Option<SchemaIds> {
    let merged = graph.merge(schemas);
    let name = if name == "ID" && !merged.declares(name) {
        "id"
    } else {
        name
    };
    let own: SchemaIds = merged
        .objects()
        .filter_map(|rules| rules.properties.get(name).copied())
        .collect();
    let mut branches = merged
        .logics()
        .flat_map(|logic| logic.branches())
        .take(if depth < MOST_BRANCH_DEPTH { 64 } else { 0 });
    if own.is_empty() {
        branches.find_map(|id| property(graph, &[id], name, depth + 1))
    } else {
        Some(own)
    }
}

/// The schemas of the value that `steps` lead to.
fn walk<'p>(
    graph: SchemaGraph,
    from: SchemaId,
    mut steps: impl Iterator<Item = &'p str>,
) -> Option<SchemaIds> {
    steps.try_fold(SchemaIds::from_slice(&[from]), |schemas, step| {
        let position = if step == "-" {
            Some(usize::MAX)
        } else {
            step.parse().ok()
        };
        let item = || {
            position
                .map(|position| graph.merge(&schemas).item_schemas(position))
                .filter(|schemas| !schemas.is_empty())
        };
        property(
            graph,
            &schemas,
            &step.replace("~1", "/").replace("~0", "~"),
            0,
        )
        .or_else(item)
    })
}

/// An absolute or a relative JSON pointer into the value that holds the link.
fn follow_pointer(graph: SchemaGraph, link: &Link, pointer: &str) -> Option<SchemaIds> {
    let (up, path) = pointer.split_at(
        pointer
            .find(|c: char| !c.is_ascii_digit())
            .unwrap_or(pointer.len()),
    );
    if path == "#" {
        return Some(SchemaIds::new());
    }
    let from = |id: &SchemaId| walk(graph, *id, path.split('/').skip(1));
    match up.parse::<usize>() {
        Ok(0) => from(&link.owner).or_else(|| from(link.context.last()?)),
        // Above the schemas that are written around the link, a recursive resource holds itself.
        Ok(up) => link
            .context
            .iter()
            .rev()
            .nth(up)
            .and_then(from)
            .or_else(|| from(&graph.resource?)),
        Err(_) => link.context.iter().chain(&graph.resource).find_map(from),
    }
}

fn identifier(text: &str) -> String {
    let name = join_runs(text, '_', |c| c.is_alphanumeric() || c == '_' || c == '-');
    if name.is_empty() {
        "value".to_owned()
    } else {
        name
    }
}

/// The steps of a name such as `definitions.identity.example` that name something.
fn dotted_steps(name: &str) -> impl Iterator<Item = &str> + Clone {
    let name = name
        .strip_suffix(".example")
        .filter(|_| name.starts_with("definitions."))
        .unwrap_or(name);
    name.split('.')
        .filter(move |step| !name.contains('.') || !matches!(*step, "definitions" | "properties"))
}

fn last_step(pointer: &str) -> &str {
    pointer
        .trim_end_matches(['/', '#'])
        .rsplit(['/', '#'])
        .next()
        .unwrap_or(pointer)
}

/// Empty for a variable that nothing describes.
pub fn variable_schemas(context: &Context, link: &Link, variable: &Variable) -> SchemaIds {
    let (graph, name) = (context.graph, variable.name.as_str());
    match variable.kind {
        Kind::Pointer | Kind::EscapedPointer => return variable.schema.into_iter().collect(),
        Kind::Context => return SchemaIds::from_slice(&[link.owner]),
        Kind::Withheld => return SchemaIds::new(),
        Kind::Name => {}
    }
    let from_input = link
        .href_schema
        .and_then(|id| property(graph, &[id], name, 0))
        .filter(|schemas| !graph.merge(schemas).is_never());
    let describes = |schemas: &SchemaIds| {
        graph.merge(schemas).any(|schema| {
            schema.asserts()
                || schema.description.or(schema.title).is_some()
                || !schema.examples.is_empty()
        })
    };
    let pointer = link
        .template_pointers
        .iter()
        .find(|(key, _)| *key == name)
        .map(|(_, pointer)| *pointer);
    let found = from_input
        .clone()
        .filter(describes)
        .or_else(|| match pointer {
            Some(pointer) => follow_pointer(graph, link, pointer),
            None => find_by_name(graph, link, name),
        });
    found.or(from_input).unwrap_or_else(|| {
        warn_of_unknown(context, link, name, pointer);
        SchemaIds::new()
    })
}

/// The schemas around a link, innermost first.
fn holders(graph: SchemaGraph, link: &Link) -> impl Iterator<Item = SchemaId> {
    [link.owner]
        .into_iter()
        .chain(link.context.iter().rev().copied())
        .chain(graph.resource)
}

/// A property, else a dotted path, else a property of the items, else a definition.
fn find_by_name(graph: SchemaGraph, link: &Link, name: &str) -> Option<SchemaIds> {
    let holders = || holders(graph, link);
    let own = |id: SchemaId| property(graph, &[id], name, 0);
    let of_items = |id: SchemaId| property(graph, &graph.merge(&[id]).items(), name, 0);
    let defined = |id: SchemaId| {
        Some(SchemaIds::from_slice(&[graph
            .all
            .definition(id, dotted_steps(name).last()?)?]))
    };
    (holders().chain(link.query).chain(link.schema).find_map(own))
        .or_else(|| holders().find_map(|id| walk(graph, id, dotted_steps(name))))
        .or_else(|| holders().find_map(of_items))
        .or_else(|| holders().find_map(defined))
}

/// Behind a reference that leads nowhere, the variable may be described after all.
fn warn_of_unknown(context: &Context, link: &Link, name: &str, pointer: Option<&str>) {
    let graph = context.graph;
    if holders(graph, link).any(|id| graph.merge(&[id]).dangling().is_some()) {
        return;
    }
    let message = match pointer {
        Some(pointer) => {
            format!("`{pointer}`, for the variable `{name}`, leads to no described value")
        }
        None => format!("no schema describes the variable `{name}`"),
    };
    let declared = graph.merge(&[link.owner]).properties();
    let suggestion =
        did_you_mean(name, declared.keys().copied().take(1_000)).filter(|_| pointer.is_none());
    let warning = Diagnostic::warning(Code::UnknownVariable, message).at(link.href_location());
    context.warn(
        warning
            .help("it is shown as a string: describe it in `hrefSchema`")
            .suggest(suggestion),
    );
}

/// The name after the colon in `uri`.
pub fn variable_name(context: &Context, variable: &Variable) -> String {
    let graph = context.graph;
    match (variable.kind, variable.schema) {
        (Kind::EscapedPointer, Some(id)) => {
            let place = &graph.get(id).place;
            let choices = graph
                .merge(&[id])
                .logics()
                .flat_map(|logic| logic.any_of.iter().chain(&logic.one_of))
                .copied()
                .collect::<Vec<_>>();
            let named = |id: &SchemaId| {
                graph
                    .get(*id)
                    .target()
                    .map(|target| graph.get(target).place.name)
            };
            let mut names: Vec<_> = choices.iter().filter_map(named).collect();
            names.dedup();
            if names.is_empty() {
                names.push(
                    named(&id)
                        .filter(|_| place.name == "identity")
                        .unwrap_or(place.name),
                );
            }
            let (owner, own) = (
                words(place.owner).join("_"),
                names.join("_or_").replace('-', "_"),
            );
            identifier(&if own.starts_with(&format!("{owner}_")) {
                own
            } else {
                format!("{owner}_{own}")
            })
            .trim_start_matches('_')
            .to_owned()
        }
        (Kind::Pointer | Kind::EscapedPointer, _) => identifier(last_step(&variable.name)),
        _ => identifier(&dotted_steps(&variable.name).collect::<Vec<_>>().join("_")),
    }
}
