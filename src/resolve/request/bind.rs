//! A link's `href` and each `base` around it as one route, with a schema and a value for each variable.

use super::paging::settle;
use super::route::{Binding, Route, Segment, expand, is_query};
use super::value::variable_value;
use super::variables::{variable_name, variable_schemas};
use crate::model::Place;
use crate::resolve::context::Context;
use crate::schema::Link;
use crate::schema::href::{Piece, Template, Variable};
use crate::util::uri::{escape_brackets, is_http, join, literal, scheme, split_origin};

/// Stands for an expression while a template is resolved as a URI.
const TOKEN: &str = "~0var~";

pub fn route(context: &Context, link: &Link) -> Route {
    let api_url = context.server();
    let mut segments = bind(context, link, &link.href);
    if let Some(Segment::Text(text)) = segments
        .first_mut()
        .filter(|first| matches!(first, Segment::Text(text) if text.starts_with("//")))
    {
        text.insert_str(0, &format!("{}:", scheme(api_url).unwrap_or("https")));
    }
    read_as_a_whole_url(&mut segments);
    let mut route = if is_absolute(&segments) || (link.is_webhook && segments.is_empty()) {
        Route {
            server: String::new(),
            segments,
        }
    } else if let Some(own) = self_link(context, link) {
        let mut start = bind(context, own, &own.href);
        if let Some(Segment::Text(text)) = start.first_mut() {
            *text = text.trim_start_matches('/').to_owned();
        }
        resolve(api_url, vec![start, segments])
    } else if link.bases.is_empty() {
        let starts_a_path = matches!(segments.first(), Some(Segment::Expression(Some('/'), _)));
        match segments.first_mut() {
            Some(Segment::Text(text)) => {
                *text = format!("/{}", text.trim_start_matches("./").trim_start_matches('/'))
            }
            _ if starts_a_path => {}
            _ => segments.insert(0, Segment::Text("/".to_owned())),
        }
        Route {
            server: api_url.to_owned(),
            segments,
        }
    } else {
        let mut templates: Vec<_> = link
            .bases
            .iter()
            .map(|base| bind(context, link, base))
            .collect();
        templates.push(segments);
        resolve(api_url, templates)
    };
    route.classify();
    for binding in route.bindings() {
        settle(context, link, binding);
    }
    route
}

/// An `href` that is only a variable whose value is a URL means that URL, however the variable is written.
fn read_as_a_whole_url(segments: &mut [Segment]) {
    if let Some(Segment::Expression(operator @ None, bindings)) = segments.first_mut()
        && let [only] = &bindings[..]
        && only.value.as_str().is_some_and(is_http)
    {
        *operator = Some('+');
    }
}

/// The resource's own address, for a link whose `href` only makes sense beside it.
fn self_link<'a>(context: &Context<'a>, link: &Link) -> Option<&'a Link<'a>> {
    let is_relative = |link: &Link| match link.href.pieces.first() {
        Some(Piece::Text(text)) => {
            text.starts_with('?')
                || text.starts_with("./")
                || text.starts_with("../")
                || text == "."
                || text == ".."
        }
        Some(Piece::Expression { operator, .. }) => is_query(*operator),
        None => true,
    };
    let links = &context
        .entry
        .filter(|_| link.bases.is_empty() && is_relative(link))?
        .resource
        .links;
    let candidates = links
        .iter()
        .filter(|other| other.has_rel(&["self"]) && !is_relative(other) && !other.is_webhook);
    candidates.min_by_key(|other| {
        (
            other.owner != link.owner,
            other
                .method
                .as_deref()
                .is_some_and(|method| method != "GET"),
        )
    })
}

/// The template with its constants filled in and a schema and a value for each other variable.
fn bind(context: &Context, link: &Link, template: &Template) -> Vec<Segment> {
    let mut segments: Vec<Segment> = Vec::new();
    for piece in &template.pieces {
        let segment = match piece {
            Piece::Text(text) => Segment::Text(text.clone()),
            Piece::Expression {
                operator,
                variables,
            } => {
                let is_base =
                    segments.is_empty() && *operator == Some('+') && template.pieces.len() > 1;
                let mut bindings: Vec<_> = variables
                    .iter()
                    .map(|variable| binding(context, link, variable, *operator))
                    .collect();
                let is_constant = |binding: &Binding| {
                    context
                        .graph
                        .merge(&binding.schemas)
                        .scalars()
                        .any(|rules| rules.constant.is_some())
                };
                if let Some(first) = bindings
                    .first_mut()
                    .filter(|first| is_base && first.schemas.is_empty())
                {
                    let has_slash = matches!(template.pieces.get(1), Some(Piece::Text(text)) if text.starts_with('/'));
                    first.value =
                        format!("{}{}", context.server(), if has_slash { "" } else { "/" }).into();
                }
                match !is_query(*operator) && bindings.iter().all(is_constant) {
                    true => Segment::Text(expand(*operator, &bindings)),
                    false => Segment::Expression(*operator, bindings),
                }
            }
        };
        match (segments.last_mut(), segment) {
            (Some(Segment::Text(before)), Segment::Text(text)) => *before += &text,
            (_, segment) => segments.push(segment),
        }
    }
    segments
}

fn binding(context: &Context, link: &Link, variable: &Variable, operator: Option<char>) -> Binding {
    let schemas = variable_schemas(context, link, variable);
    let name = variable_name(context, variable);
    let is_listed = |names: &[&str]| names.contains(&variable.name.as_str());
    let required = !is_query(operator)
        || is_listed(&link.template_required)
        || is_listed(&link.required)
        || [link.href_schema, link.schema]
            .iter()
            .flatten()
            .any(|id| context.graph.merge(&[*id]).requires(&variable.name));
    let value = match variable_value(context, &schemas, &name) {
        value if schemas.is_empty() && !value.is_string() => value.to_string().into(),
        value => value,
    };
    let (variable, place) = (variable.clone(), Place::Path);
    Binding {
        variable,
        listed_as: name.clone(),
        name,
        place,
        schemas,
        required,
        value,
        is_last: false,
        is_the_rest: false,
    }
}

fn is_absolute(segments: &[Segment]) -> bool {
    match segments.first() {
        Some(Segment::Text(text)) => scheme(text).is_some(),
        Some(Segment::Expression(Some('+'), bindings)) => bindings
            .first()
            .and_then(|first| scheme(first.value.as_str()?))
            .is_some(),
        _ => false,
    }
}

/// Resolves each template against the ones before it, and the first against the API's URL.
fn resolve(api_url: &str, templates: Vec<Vec<Segment>>) -> Route {
    let mut expressions = Vec::new();
    let mut url = format!("{api_url}/");
    let mut servers = vec![api_url.to_owned()];
    let count = templates.len();
    for (position, template) in templates.into_iter().enumerate() {
        let absolute = is_absolute(&template);
        let mut text = String::new();
        for segment in template {
            match segment {
                Segment::Text(part) => text += &escape_brackets(literal(&part)),
                Segment::Expression(operator, bindings) if absolute && text.is_empty() => {
                    text += &expand(operator, &bindings)
                }
                Segment::Expression(operator, _) => {
                    text.extend(operator.filter(|operator| "/?#".contains(*operator)));
                    text += &format!("{TOKEN}{}{TOKEN}", expressions.len());
                    expressions.push(Some(segment));
                }
            }
        }
        url = join(url.split('#').next().unwrap_or_default(), &text).unwrap_or(url);
        if absolute && position + 1 < count {
            let fixed = url.split(TOKEN).next().unwrap_or_default();
            servers.insert(0, fixed[..fixed.rfind('/').unwrap_or(0)].to_owned());
        }
    }
    servers.push(split_origin(&url).0.to_owned());
    let fits = |server: &String| {
        url.starts_with(&format!("{server}/"))
            && !server.contains(TOKEN)
            && !server.ends_with(['/', ':'])
    };
    let server = servers
        .into_iter()
        .find(|server| !server.is_empty() && fits(server))
        .unwrap_or_default();
    let mut segments = Vec::new();
    for (position, part) in url[server.len()..].split(TOKEN).enumerate() {
        let expression = part
            .parse()
            .ok()
            .filter(|_| position % 2 == 1)
            .and_then(|at: usize| expressions.get_mut(at)?.take());
        if let (Some(Segment::Expression(Some('/' | '?' | '#'), _)), Some(Segment::Text(before))) =
            (&expression, segments.last_mut())
        {
            before.pop();
        }
        segments.push(expression.unwrap_or_else(|| Segment::Text(part.to_owned())));
    }
    Route { server, segments }
}
