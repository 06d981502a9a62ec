//! Settles how a path is split among its variables, where the template alone allows several ways.
//!
//! `v1.2.json` fits `{name}.{ext}` as `v1` and `2.json`, and as `v1.2` and `json`. If `ext` must be `json`, only the
//! second way is valid.

use super::check::is_valid_capture;
use super::routes::RouteMatch;
use super::template::{CapturedParameter, normalize_escapes};
use crate::api::Api;

/// Replaces the captures of `route` if they break their schemas, and another way to split `path` does not.
pub fn prefer_valid_split(api: &Api, route: &mut RouteMatch, path: &str) {
    if !route.matcher.is_ambiguous() {
        return;
    }
    let graph = api.graph(route.section);
    let operation = &route.endpoint.operation;
    let is_valid = |capture: &CapturedParameter| is_valid_capture(graph, operation, capture);
    if route.captures.iter().all(is_valid) {
        return;
    }

    if let Some(captures) = route
        .matcher
        .valid_captures(&normalize_escapes(path), is_valid)
    {
        route.captures = captures;
    }
}
