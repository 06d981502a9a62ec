//! The titles and methods that links have, or are given.

use crate::schema::Link;
use crate::util::text::humanize;

/// One endpoint is made for each.
pub fn methods(link: &Link) -> Vec<String> {
    if let Some(method) = &link.method {
        return vec![method.clone()];
    }
    if link.is_webhook {
        return vec!["POST".to_owned()];
    }
    let main: Vec<_> = link
        .allow
        .iter()
        .filter(|method| !matches!(method.as_str(), "HEAD" | "OPTIONS"))
        .cloned()
        .collect();
    if !link.allow.is_empty() {
        return if main.is_empty() {
            link.allow.clone()
        } else {
            main
        };
    }
    let readable = [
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
    let suggests_get =
        link.has_rel(&readable) || link.target_schema.is_some() || link.schema.is_some();
    let get = (suggests_get || link.submission_schema.is_none()).then_some("GET");
    get.into_iter()
        .chain(link.submission_schema.map(|_| "POST"))
        .map(str::to_owned)
        .collect()
}

fn verb(method: &str) -> String {
    let verb = match method {
        "GET" => "Retrieve",
        "POST" => "Create",
        "PUT" => "Replace",
        "PATCH" => "Update",
        other => other,
    };
    humanize(verb)
}

/// The title of one of the link's `count` endpoints.
pub fn endpoint_title(link: &Link, method: &str, count: usize, lists: bool) -> String {
    let rel = link.rels.first().map_or("", |rel| {
        rel.trim_end_matches('/')
            .rsplit(['/', '#', ':'])
            .next()
            .unwrap_or(rel)
    });
    let own = match (link.title, rel) {
        (Some(title), _) => title.to_owned(),
        (None, "self" | "" | "empty") if link.is_webhook => "Webhook".to_owned(),
        (None, "self" | "" | "empty" | "item" | "instances" | "collection") => {
            let lists = method == "GET" && (lists || matches!(rel, "instances" | "collection"));
            return if lists {
                "List".to_owned()
            } else {
                verb(method)
            };
        }
        (None, "destroy") => "Delete".to_owned(),
        (None, "prev") => "Previous".to_owned(),
        (None, _) => humanize(rel),
    };
    if count > 1 && method != "GET" {
        format!("{own} ({method})")
    } else {
        own
    }
}
