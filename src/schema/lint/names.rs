//! Warns where one part of an OpenAPI document names another that does not exist: a server's
//! variable, the property of an `encoding`, the parameter of a response's link, or the schema of a
//! discriminator's value.

use rustc_hash::{FxHashMap, FxHashSet};

use super::required::may_have_property;
use super::{all_links, all_responses};
use crate::diagnostic::{Code, Diagnostic, Location};
use crate::schema::form::place::Dialect;
use crate::schema::{
    BodySpec, FollowUpSpec, Link, Schema, SchemaGraph, SchemaId, Schemas, ServerSpec,
    ServerVariableSpec, SourcePlace,
};
use crate::util::text::did_you_mean;

pub fn check(schemas: &Schemas, warnings: &mut Vec<Diagnostic>) {
    let of_links = all_links(schemas).flat_map(|link| &link.servers);
    for server in schemas.api_spec.servers.iter().chain(of_links) {
        check_server(server, warnings);
    }
    for body in all_links(schemas).flat_map(|link| &link.bodies) {
        check_encodings(schemas, body, warnings);
    }
    check_follow_ups(schemas, warnings);
}

/// Warns of each value in a discriminator's `mapping` for which the reader has found no schema.
pub fn check_mapping(schema: &Schema, warnings: &mut Vec<Diagnostic>) {
    if schema.place.dialect != Dialect::OpenApi {
        return;
    }
    let Some(discriminator) = &schema.discriminator else {
        return;
    };
    let Some(written) = schema.place.node.get("discriminator") else {
        return;
    };

    let found: FxHashSet<_> = discriminator.mapping.iter().map(|(key, _)| *key).collect();
    for entry in written.members_of("mapping") {
        if !found.contains(&*entry.key) {
            let message = format!("the mapping of `{}` leads to no schema", entry.key);
            let warning = Diagnostic::warning(Code::UnresolvedRef, message)
                .at(schema.place.at(entry.value.span))
                .help("write the name of a schema in `components`, or a reference to one");
            warnings.push(warning);
        }
    }
}

/// Returns the location of `key` in the map under the field `map` of `holder`. If the map is
/// written elsewhere, this is the location of the reference to it.
fn key_location(holder: SourcePlace, map: &str, key: &str) -> Location {
    match holder.node.get(map).and_then(|map| map.member(key)) {
        Some(member) => holder.at(member.key_span),
        None => holder.location_of(map),
    }
}

fn check_server(server: &ServerSpec, warnings: &mut Vec<Diagnostic>) {
    let declared: FxHashSet<_> = server.variables.iter().map(|known| known.name).collect();
    for after_brace in server.url.split('{').skip(1) {
        if let Some((name, _)) = after_brace.split_once('}')
            && !declared.contains(name)
        {
            let message = format!("nothing describes the variable `{name}` of this server");
            let warning = Diagnostic::warning(Code::UnknownVariable, message)
                .at(server.place.location_of("url"))
                .help("add it to the server's `variables`, with a `default`");
            warnings.push(warning);
        }
    }

    for variable in &server.variables {
        if let Some(message) = problem_with_default(variable) {
            let warning = Diagnostic::warning(Code::InvalidKeyword, message)
                .at(key_location(server.place, "variables", variable.name))
                .help("set `default` to the value that the samples should use");
            warnings.push(warning);
        }
    }
}

fn problem_with_default(variable: &ServerVariableSpec) -> Option<String> {
    let name = variable.name;
    let Some(default) = variable.default else {
        return Some(format!("the server variable `{name}` has no `default`"));
    };
    if variable.choices.is_empty() || variable.choices.contains(&default) {
        return None;
    }
    Some(format!(
        "the default `{default}` of the server variable `{name}` is not in its `enum`"
    ))
}

fn check_encodings(schemas: &Schemas, body: &BodySpec, warnings: &mut Vec<Diagnostic>) {
    for encoding in &body.encodings {
        let name = encoding.name;
        if may_have_property(schemas, body.schema, name) {
            continue;
        }

        let properties = SchemaGraph::new(schemas, None)
            .merge(&[body.schema])
            .properties();
        let message = format!("the body has no property `{name}`, so this encoding is ignored");
        let warning = Diagnostic::warning(Code::UnknownVariable, message)
            .at(key_location(body.place, "encoding", name))
            .help("add the property to the body's `schema`, or remove the encoding")
            .suggest(did_you_mean(name, properties.keys().copied()));
        warnings.push(warning);
    }
}

fn check_follow_ups(schemas: &Schemas, warnings: &mut Vec<Diagnostic>) {
    let follow_ups: Vec<_> = all_responses(schemas)
        .flat_map(|(response, _)| &response.follow_ups)
        .collect();
    if follow_ups.is_empty() {
        return;
    }

    let graph = SchemaGraph::new(schemas, None);
    let links: FxHashMap<_, _> = all_links(schemas)
        .map(|link| (&link.source, link))
        .collect();
    for follow_up in follow_ups {
        if let Some(target) = links.get(&follow_up.target) {
            check_follow_up(graph, follow_up, target, warnings);
        }
    }
}

fn check_follow_up(
    graph: SchemaGraph,
    follow_up: &FollowUpSpec,
    target: &Link,
    warnings: &mut Vec<Diagnostic>,
) {
    let parameters = parameters_of(graph, target);
    for (name, _) in &follow_up.parameters {
        if parameters.iter().any(|known| known.is_called(name)) {
            continue;
        }

        let method = target.method.as_deref().unwrap_or_default();
        let path = target.written_href;
        let message = format!("`{method} {path}` has no parameter `{name}` for this link to set");
        let known_names = parameters.iter().map(|known| known.name);
        let warning = Diagnostic::warning(Code::UnknownVariable, message)
            .at(key_location(follow_up.place, "parameters", name))
            .help("name a parameter of that operation; a body goes under `requestBody`")
            .suggest(did_you_mean(name, known_names));
        warnings.push(warning);
    }
}

/// A parameter of the operation that a response's link leads to.
struct TargetParameter<'a> {
    /// The parameter's `in`.
    place: &'static str,
    name: &'a str,
}

impl TargetParameter<'_> {
    /// Whether `written` is the name, alone or after the place, as in `path.id`.
    fn is_called(&self, written: &str) -> bool {
        match written.split_once('.') {
            Some((place, name)) if place == self.place && self.has_name(name) => true,
            _ => self.has_name(written),
        }
    }

    fn has_name(&self, name: &str) -> bool {
        self.name == name || (self.place == "header" && self.name.eq_ignore_ascii_case(name))
    }
}

fn parameters_of<'a>(graph: SchemaGraph<'a>, link: &Link) -> Vec<TargetParameter<'a>> {
    let holders: [(&str, &[SchemaId]); 4] = [
        ("path", link.href_schema.as_slice()),
        ("query", link.query.as_slice()),
        ("header", &link.headers.schemas),
        ("cookie", link.cookies.as_slice()),
    ];

    let mut parameters = Vec::new();
    for (place, ids) in holders {
        for name in graph.merge(ids).properties().into_keys() {
            parameters.push(TargetParameter { place, name });
        }
    }
    parameters
}
