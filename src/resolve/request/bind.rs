//! Joins a link's `href` and each `base` around it into one URL template, and binds each variable
//! to a schema and an example value.

use serde_json::Value;

use super::base::{is_absolute, resolve_templates};
use super::classify::classify_variables;
use super::explicit_href::bind_explicit_href;
use super::href::{BoundHref, HrefSegment, VariableBinding, expand, is_query_operator};
use super::paging::adjacent_page;
use super::values::variable_value;
use super::variables::{template_pointer, variable_name, variable_schemas};
use crate::model::ParameterPlace;
use crate::resolve::context::Context;
use crate::schema::href::{HrefPiece, HrefTemplate, HrefVariable, VariableKind};
use crate::schema::{Link, SchemaGraph};
use crate::util::uri::{is_http, scheme};

/// Returns the whole URL of `link`, with a schema and a value for each variable.
pub fn bind_href(context: &Context, link: &Link) -> BoundHref {
    let mut href = resolve_href(context, link);
    classify_variables(&mut href, link.is_explicit);

    for binding in href.bindings_mut() {
        if binding.is_query_rest {
            binding.required = link.template_required.contains(&binding.source_name());
        }
        if let Some(value) = value_for_role(context, link, binding)
            && context.examples.search.accepts(&binding.schemas, &value)
        {
            binding.value = value;
        }
    }
    href
}

/// Returns the URI that the link's `anchor` stands for, in the form of an endpoint's `uri`.
pub fn anchor_uri(context: &Context, link: &Link, anchor: &str) -> String {
    let anchor_link = Link {
        href: HrefTemplate::parse(anchor),
        ..link.clone()
    };
    // Only the names of the variables are shown, so no warning about their schemas is kept.
    let (uri, _) = Context::run(context.project, context.entry, |context| {
        resolve_href(context, &anchor_link).uri()
    });
    uri
}

/// Binds the link's `href` and resolves it against whatever it is relative to.
fn resolve_href(context: &Context, link: &Link) -> BoundHref {
    let own_servers = context.own_servers(link);
    let server = match own_servers.first() {
        Some(own) => &own.url,
        None => context.server(),
    };
    if link.is_explicit {
        return bind_explicit_href(context, link, server);
    }

    let mut segments = bind_template(context, link, &link.href);
    complete_absolute_url(&mut segments, server);

    if is_absolute(&segments) || (link.is_webhook && segments.is_empty()) {
        return BoundHref {
            server: String::new(),
            segments,
        };
    }

    if !link.bases.is_empty() {
        let mut templates: Vec<_> = link
            .bases
            .iter()
            .map(|base| bind_template(context, link, base))
            .collect();
        templates.push(segments);
        return resolve_templates(server, templates);
    }

    if is_relative_to_resource(link)
        && let Some(self_link) = self_link(context, link)
    {
        let mut base = bind_template(context, self_link, &self_link.href);
        // A leading slash would drop the path of the server's URL.
        if let Some(HrefSegment::Text(text)) = base.first_mut() {
            *text = text.trim_start_matches('/').to_owned();
        }
        return resolve_templates(server, vec![base, segments]);
    }

    start_with_one_slash(&mut segments);
    BoundHref {
        server: server.to_owned(),
        segments,
    }
}

/// Rewrites the start of an `href` that means an absolute URL without spelling one out.
fn complete_absolute_url(segments: &mut [HrefSegment], server: &str) {
    match segments.first_mut() {
        // `//host/path` has the scheme of the API.
        Some(HrefSegment::Text(text)) if text.starts_with("//") => {
            let scheme = scheme(server).unwrap_or("https");
            text.insert_str(0, &format!("{scheme}:"));
        }
        // `{url}` whose value is a URL means `{+url}`, which does not escape the value.
        Some(HrefSegment::Expression(operator @ None, bindings)) => {
            if let [only] = &bindings[..]
                && only.value.as_str().is_some_and(is_http)
            {
                *operator = Some('+');
            }
        }
        _ => {}
    }
}

fn start_with_one_slash(segments: &mut Vec<HrefSegment>) {
    match segments.first_mut() {
        Some(HrefSegment::Text(text)) => {
            *text = format!("/{}", text.trim_start_matches("./").trim_start_matches('/'));
        }
        Some(HrefSegment::Expression(Some('/'), _)) => {}
        _ => segments.insert(0, HrefSegment::Text("/".to_owned())),
    }
}

/// Whether the link's `href`, such as `?page=2` or `../`, makes sense only beside the URL of its
/// resource.
fn is_relative_to_resource(link: &Link) -> bool {
    match link.href.pieces.first() {
        Some(HrefPiece::Text(text)) => {
            text.starts_with('?')
                || text.starts_with("./")
                || text.starts_with("../")
                || text == "."
                || text == ".."
        }
        Some(HrefPiece::Expression { operator, .. }) => is_query_operator(*operator),
        None => true,
    }
}

/// Returns the `self` link that gives the resource's own URL. One in the same schema as `link` is
/// best, and then one for GET.
fn self_link<'a>(context: &Context<'a>, link: &Link) -> Option<&'a Link<'a>> {
    let links = &context.entry?.resource.links;
    links
        .iter()
        .filter(|other| {
            other.has_rel(&["self"]) && !is_relative_to_resource(other) && !other.is_webhook
        })
        .min_by_key(|other| {
            let is_in_other_schema = other.owner != link.owner;
            let has_other_method = other
                .method
                .as_deref()
                .is_some_and(|method| method != "GET");
            (is_in_other_schema, has_other_method)
        })
}

/// Binds the variables of `template`. An expression outside the query whose variables are all
/// constants becomes text.
fn bind_template(context: &Context, link: &Link, template: &HrefTemplate) -> Vec<HrefSegment> {
    let mut segments = Vec::new();
    for piece in &template.pieces {
        let (operator, variables) = match piece {
            HrefPiece::Text(text) => {
                push_text(&mut segments, text);
                continue;
            }
            HrefPiece::Expression {
                operator,
                variables,
            } => (*operator, variables),
        };

        let mut bindings: Vec<_> = variables
            .iter()
            .map(|variable| bind_variable(context, link, variable, operator))
            .collect();

        // In `{+base}/users`, a `base` that nothing describes stands for the server.
        if segments.is_empty()
            && operator == Some('+')
            && let Some(next_piece) = template.pieces.get(1)
            && let Some(first) = bindings.first_mut()
            && first.schemas.is_empty()
        {
            first.value = server_before(context, next_piece).into();
        }

        if !is_query_operator(operator)
            && bindings
                .iter()
                .all(|binding| is_constant(context.graph, binding))
        {
            push_text(&mut segments, &expand(operator, &bindings));
        } else {
            segments.push(HrefSegment::Expression(operator, bindings));
        }
    }
    segments
}

/// Appends `text` to the last segment if that is text, else as a segment of its own.
fn push_text(segments: &mut Vec<HrefSegment>, text: &str) {
    match segments.last_mut() {
        Some(HrefSegment::Text(last)) => last.push_str(text),
        _ => segments.push(HrefSegment::Text(text.to_owned())),
    }
}

/// The server's URL, with a closing slash unless `next_piece` starts with one.
fn server_before(context: &Context, next_piece: &HrefPiece) -> String {
    match next_piece {
        HrefPiece::Text(text) if text.starts_with('/') => context.server().to_owned(),
        _ => format!("{}/", context.server()),
    }
}

fn is_constant(graph: SchemaGraph, binding: &VariableBinding) -> bool {
    graph
        .merge(&binding.schemas)
        .scalars()
        .any(|rules| rules.constant.is_some())
}

/// Binds one variable as if it were in the path. [`classify_variables`] corrects that later.
fn bind_variable(
    context: &Context,
    link: &Link,
    variable: &HrefVariable,
    operator: Option<char>,
) -> VariableBinding {
    let schemas = variable_schemas(context, link, variable);
    let name = variable_name(context.graph, variable);

    // A variable that nothing describes is shown as a string.
    let mut value = variable_value(context, &schemas, &name);
    if schemas.is_empty() && !value.is_string() {
        value = value.to_string().into();
    }

    VariableBinding {
        variable: variable.clone(),
        listed_as: name.clone(),
        name,
        place: ParameterPlace::Path,
        schemas,
        required: !may_be_left_out(link, variable, operator)
            || link_requires(context.graph, link, &variable.name),
        value,
        ends_path: false,
        is_query_rest: false,
    }
}

/// Whether the URL makes sense without `variable`. One in the query always does. One that brings
/// its own separator into the path does, if the link lists the variables that it needs.
fn may_be_left_out(link: &Link, variable: &HrefVariable, operator: Option<char>) -> bool {
    match operator {
        Some('.' | '/' | ';') => link.has_template_required && variable.kind == VariableKind::Name,
        _ => is_query_operator(operator),
    }
}

/// Whether the link, or one of its input schemas, requires the variable `name`.
fn link_requires(graph: SchemaGraph, link: &Link, name: &str) -> bool {
    let mut input_schemas = [link.href_schema, link.schema].into_iter().flatten();
    link.template_required.contains(&name)
        || link.required.contains(&name)
        || input_schemas.any(|id| graph.merge(&[id]).requires(name))
}

/// Returns the value that a variable's pointer, its place in the URL or its link's relation calls
/// for, if any does.
fn value_for_role(context: &Context, link: &Link, binding: &VariableBinding) -> Option<Value> {
    if let Some(value) = value_at_pointer(context.graph, link, binding) {
        return Some(value);
    }
    if binding.is_query_rest
        && !context
            .graph
            .merge(&binding.schemas)
            .any(|schema| !schema.examples.is_empty())
    {
        return Some("key=value".into());
    }
    adjacent_page(context, link, binding)
}

/// Returns what the author's example of the whole instance has where `templatePointers` leads.
fn value_at_pointer(graph: SchemaGraph, link: &Link, binding: &VariableBinding) -> Option<Value> {
    let pointer = template_pointer(link, binding.source_name())?;
    let (instance, path) = match pointer.strip_prefix('0') {
        Some(relative_path) => (link.owner, relative_path),
        None => (*link.context.first()?, pointer),
    };

    let example = graph
        .merge(&[instance])
        .annotation(|schema| schema.examples.first())?;
    match graph.all.value(example.value).pointer(path) {
        None | Some(Value::Null) => None,
        Some(value) => Some(value.clone()),
    }
}
