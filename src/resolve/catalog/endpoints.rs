//! Plans the endpoints of a resource: the methods of each link, and a title and an id for each.

use super::entry::{PlannedEndpoint, SectionEntry};
use super::summary::title_from_summary;
use crate::schema::{Link, SchemaGraph, Schemas, Types};
use crate::util::text::{UniqueNames, humanize, slug};

/// Values of `rel` that suggest that a link can be fetched with GET.
const READABLE_RELS: [&str; 11] = [
    "self",
    "collection",
    "item",
    "instances",
    "next",
    "prev",
    "previous",
    "first",
    "last",
    "up",
    "search",
];
/// How many earlier endpoints are checked for one with the same title and another method.
const MAX_COMPARED_ENDPOINTS: usize = 64;

/// Plans an endpoint for each method of each link of `entry`. `ids` holds the site's ids so far.
pub fn plan_endpoints<'a>(
    schemas: &'a Schemas<'a>,
    entry: &SectionEntry<'a>,
    ids: &mut UniqueNames,
) -> Vec<PlannedEndpoint<'a>> {
    let graph = SchemaGraph::new(schemas, Some(entry.resource.schema));
    let mut prefix = slug(&entry.title);
    if prefix.is_empty() {
        prefix = entry.id.clone();
    }

    let mut endpoints = Vec::new();
    for link in &entry.resource.links {
        let methods = methods(graph, link);
        let method_count = methods.len();
        for method in methods {
            let title = endpoint_title(graph, link, &method, method_count);
            let mut id = slug(&format!("{prefix}-{title}"));
            if ids.is_taken(&id) && has_title_with_other_method(&endpoints, &title, &method) {
                id = format!("{id}-{}", slug(&method));
            }
            endpoints.push(PlannedEndpoint {
                link,
                method,
                title,
                id: ids.claim(&id, "-"),
                page: String::new(),
            });
        }
    }
    endpoints
}

fn has_title_with_other_method(earlier: &[PlannedEndpoint], title: &str, method: &str) -> bool {
    let mut recent = earlier.iter().rev().take(MAX_COMPARED_ENDPOINTS);
    recent.any(|other| other.title == title && other.method != method)
}

/// Returns the methods that `link` states or implies.
fn methods(graph: SchemaGraph, link: &Link) -> Vec<String> {
    if let Some(method) = &link.method {
        return vec![method.clone()];
    }
    if link.is_webhook {
        return vec!["POST".to_owned()];
    }
    if !link.allow.is_empty() {
        let mut methods = link.allow.clone();
        methods.retain(|method| !matches!(method.as_str(), "HEAD" | "OPTIONS"));
        return if methods.is_empty() {
            link.allow.clone()
        } else {
            methods
        };
    }

    if !link.takes_a_submission(graph) {
        return vec!["GET".to_owned()];
    }
    let is_also_readable =
        link.has_rel(&READABLE_RELS) || link.target_schema.is_some() || link.schema.is_some();
    if is_also_readable {
        vec!["GET".to_owned(), "POST".to_owned()]
    } else {
        vec!["POST".to_owned()]
    }
}

/// Returns the title of one of the `method_count` endpoints of `link`: the link's own, else one
/// made from its `rel`, else one made from the method.
fn endpoint_title(graph: SchemaGraph, link: &Link, method: &str, method_count: usize) -> String {
    if link.is_explicit {
        return title_from_summary(link, method);
    }

    let title = match link.title {
        Some(title) => title.to_owned(),
        None => match short_rel(link) {
            "self" | "" | "empty" if link.is_webhook => "Webhook".to_owned(),
            "self" | "" | "empty" | "item" | "instances" | "collection" => {
                return title_from_method(graph, link, method);
            }
            "destroy" => "Delete".to_owned(),
            "prev" => "Previous".to_owned(),
            rel => humanize(rel),
        },
    };

    if method_count > 1 && method != "GET" {
        format!("{title} ({method})")
    } else {
        title
    }
}

/// The link's first `rel`, or only its last segment if it is a URI.
fn short_rel<'a>(link: &Link<'a>) -> &'a str {
    let Some(rel) = link.rels.first() else {
        return "";
    };
    rel.trim_end_matches('/')
        .rsplit(['/', '#', ':'])
        .next()
        .unwrap_or(rel)
}

fn title_from_method(graph: SchemaGraph, link: &Link, method: &str) -> String {
    let verb = match method {
        "GET" if returns_list(graph, link) => return "List".to_owned(),
        "GET" => "Retrieve",
        "POST" => "Create",
        "PUT" => "Replace",
        "PATCH" => "Update",
        other => other,
    };
    humanize(verb)
}

fn returns_list(graph: SchemaGraph, link: &Link) -> bool {
    matches!(short_rel(link), "instances" | "collection")
        || link
            .target_schema
            .is_some_and(|id| graph.merge(&[id]).likely_types() == Types::ARRAY)
}
