//! Binds the `href` of a link that states its request in full, and writes its `uri`.
//!
//! Only `hrefSchema` describes a variable, each name keeps its spelling, and the path always stands
//! after the server. A `uri` has braces wherever a colon would not show where a name ends:
//!
//! ```text
//! /pets/{petId}       /pets/:petId
//! /v1/{name}:cancel   /v1/{name}:cancel
//! /files/{a}.{b}      /files/{a}.{b}
//! ```

use super::base::is_absolute;
use super::href::{BoundHref, HrefSegment, VariableBinding};
use super::values::without_example_spaces;
use super::variables::find_property;
use crate::example::has_authored_value;
use crate::model::ParameterPlace;
use crate::resolve::context::Context;
use crate::schema::Link;
use crate::schema::href::{HrefPiece, HrefVariable};

/// Binds the link's `href`, which stands after `server`.
pub fn bind_explicit_href(context: &Context, link: &Link, server: &str) -> BoundHref {
    let mut segments = Vec::new();
    for piece in &link.href.pieces {
        segments.push(match piece {
            HrefPiece::Text(text) => HrefSegment::Text(text.clone()),
            HrefPiece::Expression {
                operator,
                variables,
            } => {
                let bindings = variables
                    .iter()
                    .map(|variable| bind(context, link, variable));
                HrefSegment::Expression(*operator, bindings.collect())
            }
        });
    }

    if link.is_webhook || is_absolute(&segments) {
        return BoundHref {
            server: String::new(),
            segments,
        };
    }

    match segments.first_mut() {
        Some(HrefSegment::Text(text)) if text.starts_with('/') => {}
        Some(HrefSegment::Text(text)) => text.insert(0, '/'),
        _ => segments.insert(0, HrefSegment::Text("/".to_owned())),
    }
    BoundHref {
        server: server.to_owned(),
        segments,
    }
}

fn bind(context: &Context, link: &Link, variable: &HrefVariable) -> VariableBinding {
    let name = &variable.name;
    let schemas = link
        .href_schema
        .and_then(|id| find_property(context.graph, &[id], name))
        .unwrap_or_default();

    let mut value = context.examples.search.non_empty(&schemas, name);
    if !has_authored_value(context.graph, &schemas) {
        value = without_example_spaces(context, &schemas, value);
    }

    VariableBinding {
        variable: variable.clone(),
        name: name.clone(),
        listed_as: name.clone(),
        place: ParameterPlace::Path,
        schemas,
        required: true,
        value,
        ends_path: false,
        is_query_rest: false,
    }
}

/// Returns the `uri` of an endpoint whose `href` comes from [`bind_explicit_href`].
pub fn explicit_uri(href: &BoundHref) -> String {
    let mut with_braces = String::new();
    for segment in &href.segments {
        match segment {
            HrefSegment::Text(text) => with_braces += &text.replace('{', "%7B").replace('}', "%7D"),
            HrefSegment::Expression(operator, bindings) => {
                with_braces.push('{');
                with_braces.extend(*operator);
                with_braces.extend(bindings.iter().map(|binding| binding.name.as_str()));
                with_braces.push('}');
            }
        }
    }

    if with_braces.split('/').all(is_clear_without_braces) {
        href.uri()
    } else {
        with_braces
    }
}

/// Whether a segment of a path is either one variable with a plain name, or text that cannot be
/// taken for a variable.
fn is_clear_without_braces(segment: &str) -> bool {
    match segment
        .strip_prefix('{')
        .and_then(|rest| rest.strip_suffix('}'))
    {
        Some(name) => name
            .chars()
            .all(|c| c.is_alphanumeric() || matches!(c, '_' | '-')),
        None => !segment.contains(['{', '}', ':']),
    }
}
