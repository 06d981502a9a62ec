//! Resolves URI templates against each other, as a link's `href` is resolved against its `base`.
//!
//! RFC 3986 resolves only plain URIs. So each expression is swapped for a numbered placeholder,
//! the URIs are resolved, and the expressions are put back:
//!
//! ```text
//! API           https://api.example.com
//! base          users/{id}/       as   users/~0var~0~0var~/
//! href          posts{?page}      as   posts?~0var~1~0var~
//!
//! resolved      https://api.example.com/users/~0var~0~0var~/posts?~0var~1~0var~
//! result        https://api.example.com   and   /users/{id}/posts{?page}
//! ```

use super::href::{BoundHref, HrefSegment, expand};
use crate::util::uri::{encode_uri, escape_brackets, resolve_uri, scheme, split_origin};

/// Stands on both sides of the number of an expression.
const MARKER: &str = "~0var~";

/// Whether a template starts with a scheme, in its text or in the value of a leading `{+url}`.
pub fn is_absolute(template: &[HrefSegment]) -> bool {
    let start = match template.first() {
        Some(HrefSegment::Text(text)) => Some(text.as_str()),
        Some(HrefSegment::Expression(Some('+'), bindings)) => {
            bindings.first().and_then(|first| first.value.as_str())
        }
        _ => None,
    };
    start.and_then(scheme).is_some()
}

/// Resolves each template against the ones before it, and the first against `api_url`.
pub fn resolve_templates(api_url: &str, templates: Vec<Vec<HrefSegment>>) -> BoundHref {
    let mut expressions = Vec::new();
    let mut url = format!("{api_url}/");
    // The URLs that could be shown as the server, best first.
    let mut servers = vec![api_url.to_owned()];

    let template_count = templates.len();
    for (position, template) in templates.into_iter().enumerate() {
        let is_absolute_base = position + 1 < template_count && is_absolute(&template);
        let reference = hide_expressions(template, &mut expressions);
        let without_fragment = url.split('#').next().unwrap_or_default();
        if let Some(resolved) = resolve_uri(without_fragment, &reference) {
            url = resolved;
        }
        if is_absolute_base {
            servers.insert(0, fixed_directory(&url).to_owned());
        }
    }
    let (origin, _) = split_origin(&url);
    servers.push(origin.to_owned());

    let server = servers
        .into_iter()
        .find(|server| is_server_of(server, &url))
        .unwrap_or_default();
    let segments = restore_expressions(&url[server.len()..], expressions);
    BoundHref { server, segments }
}

/// Whether `operator` starts a part of the URL, which resolving has to see.
fn is_delimiter(operator: char) -> bool {
    matches!(operator, '/' | '?' | '#')
}

/// Writes `template` as a URI reference, and moves its expressions to the end of `expressions`.
fn hide_expressions(
    template: Vec<HrefSegment>,
    expressions: &mut Vec<Option<HrefSegment>>,
) -> String {
    let is_absolute = is_absolute(&template);
    let mut reference = String::new();
    for segment in template {
        match segment {
            HrefSegment::Text(text) => reference += &escape_brackets(encode_uri(&text)),
            // Resolving has to see the scheme that a leading `{+url}` holds.
            HrefSegment::Expression(operator, bindings) if is_absolute && reference.is_empty() => {
                reference += &expand(operator, &bindings);
            }
            HrefSegment::Expression(operator, _) => {
                if let Some(operator) = operator
                    && is_delimiter(operator)
                {
                    reference.push(operator);
                }
                reference += &format!("{MARKER}{}{MARKER}", expressions.len());
                expressions.push(Some(segment));
            }
        }
    }
    reference
}

/// Splits `url` into segments, with each placeholder replaced by its entry of `expressions`.
fn restore_expressions(url: &str, mut expressions: Vec<Option<HrefSegment>>) -> Vec<HrefSegment> {
    let mut segments = Vec::new();
    for (position, part) in url.split(MARKER).enumerate() {
        let is_between_markers = position % 2 == 1;
        if is_between_markers
            && let Ok(number) = part.parse::<usize>()
            && let Some(expression) = expressions.get_mut(number).and_then(Option::take)
        {
            // The expression writes its own delimiter, so the copy before the placeholder goes.
            if let HrefSegment::Expression(Some(operator), _) = expression
                && is_delimiter(operator)
                && let Some(HrefSegment::Text(before)) = segments.last_mut()
            {
                before.pop();
            }
            segments.push(expression);
        } else {
            segments.push(HrefSegment::Text(part.to_owned()));
        }
    }
    segments
}

/// Returns `url` up to the last slash before its first placeholder.
fn fixed_directory(url: &str) -> &str {
    let fixed = url.split(MARKER).next().unwrap_or_default();
    match fixed.rsplit_once('/') {
        Some((directory, _)) => directory,
        None => "",
    }
}

/// Whether `server` is a fixed start of `url` that ends where a path segment does.
fn is_server_of(server: &str, url: &str) -> bool {
    let is_prefix = url
        .strip_prefix(server)
        .is_some_and(|path| path.starts_with('/'));
    is_prefix && !server.is_empty() && !server.contains(MARKER) && !server.ends_with(['/', ':'])
}
