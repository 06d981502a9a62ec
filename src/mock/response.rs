//! Picks the documented response to a valid request, and makes the reply from its example.

use std::cmp::Reverse;
use std::ops::Range;
use std::sync::Arc;

use serde_json::Value;

use super::accept::{endpoint_weight, negotiate};
use super::answer::MockAnswer;
use super::headers::printable;
use super::named::{example_names, find_example};
use super::prefer::MockPreferences;
use super::refusal::MockRefusal;
use super::reply::ChosenResponse;
use super::routes::RouteMatch;
use crate::api::Api;
use crate::model::{Endpoint, Response, Status};
use crate::schema::{SchemaGraph, json_equal};
use crate::serve::{HttpRequest, Reply};

const PREFERENCE_APPLIED: &str = "Preference-Applied";
/// The statuses that a request can ask for with `Prefer`.
const FINAL_STATUSES: Range<u16> = 200..600;
/// The status that is sent for a success of `3XX`.
const USUAL_REDIRECT: u16 = 302;
/// The status that is sent for a success of `2XX` or `default`.
const USUAL_SUCCESS: u16 = 200;
/// The status that is sent for a `default` response that is not the success.
const USUAL_ERROR: u16 = 500;
const SWITCHING_PROTOCOLS: u16 = 101;
const NO_CONTENT: u16 = 204;
const NOT_IMPLEMENTED: u16 = 501;

/// Sorts links of one method and path, so that the one that suits `request` best is tried first. That is the one that
/// fixes most of the query, then one that has the preferred example, and then the one that `Accept` wants most.
pub fn sort_by_preference(api: &Api, routes: &mut [&RouteMatch], request: &HttpRequest) {
    if routes.len() < 2 {
        return;
    }
    let example = MockPreferences::of(request).example;
    let accept = request.header("Accept");

    routes.sort_by_cached_key(|route| {
        let endpoint = route.endpoint;
        let fixed_pairs = endpoint.operation.fixed_pairs().count();
        let has_example = example
            .as_ref()
            .is_some_and(|name| has_example(api.graph(route.section), endpoint, name));
        let weight = accept
            .as_ref()
            .map(|accept| endpoint_weight(endpoint, accept));
        Reverse((fixed_pairs, has_example, weight))
    });
}

fn has_example(graph: SchemaGraph, endpoint: &Endpoint, name: &str) -> bool {
    let mut contents = endpoint
        .responses
        .iter()
        .flat_map(|response| response.contents());
    contents.any(|content| find_example(graph, content, name).is_some())
}

/// Returns the documented answer of the endpoint of `route`. `request_body` is the decoded body of `request`.
pub fn documented_answer(
    api: &Api,
    route: &RouteMatch,
    request: &HttpRequest,
    request_body: Option<&Value>,
) -> Result<MockAnswer, MockRefusal> {
    let graph = api.graph(route.section);
    let endpoint = route.endpoint;
    let preferences = MockPreferences::of(request);
    let code = preferences.code.as_deref();

    let mut reply = if let Some(name) = &preferences.example {
        named_reply(graph, endpoint, request, code, name)?
    } else if code.is_some() {
        choose_response(graph, endpoint, request, code)?.reply()
    } else if endpoint.success().is_some() {
        success_reply(graph, endpoint, request, request_body)?
    } else {
        return Ok(MockAnswer {
            reply: Reply::empty(NO_CONTENT),
            reason: format!("{}, which documents no success", endpoint.title),
        });
    };

    if let Some(applied) = preferences.applied() {
        reply
            .headers
            .retain(|(name, _)| !name.eq_ignore_ascii_case(PREFERENCE_APPLIED));
        reply = reply.with_header(PREFERENCE_APPLIED, &printable(&applied));
    }
    Ok(MockAnswer {
        reply,
        reason: endpoint.title.clone(),
    })
}

/// Returns the response with the status `code`, or without one the success, in the media type that `request` wants.
pub fn choose_response<'a>(
    graph: SchemaGraph<'a>,
    endpoint: &'a Endpoint,
    request: &HttpRequest,
    code: Option<&str>,
) -> Result<ChosenResponse<'a>, MockRefusal> {
    let found = match code {
        Some(code) => preferred_response(endpoint, code),
        None => endpoint
            .success()
            .map(|success| (usual_status(endpoint, success), success)),
    };
    let Some((status, response)) = found else {
        return Err(no_such_response(endpoint));
    };
    if status == SWITCHING_PROTOCOLS {
        let detail = "This endpoint switches to another protocol, which the mock does not speak.";
        return Err(MockRefusal::new(NOT_IMPLEMENTED, detail));
    }

    let mut content = response;
    if !response.other_contents.is_empty() {
        let accept = request.header("Accept");
        content = negotiate(response.contents(), accept.as_deref()).unwrap_or(response);
    }
    Ok(ChosenResponse {
        graph,
        status,
        response,
        content,
    })
}

/// Returns the success, with the example that goes with `request_body` if there is one.
fn success_reply(
    graph: SchemaGraph,
    endpoint: &Endpoint,
    request: &HttpRequest,
    request_body: Option<&Value>,
) -> Result<Reply, MockRefusal> {
    let chosen = choose_response(graph, endpoint, request, None)?;
    if chosen.content.id == chosen.response.id
        && let Some(body) = request_body
        && let Some(example) = paired_example(endpoint, body)
    {
        return Ok(chosen.reply_with_text(Some(example)));
    }
    Ok(chosen.reply())
}

/// Returns the reply with the example called `name`. Without a `code`, that of the first response that has one counts.
fn named_reply(
    graph: SchemaGraph,
    endpoint: &Endpoint,
    request: &HttpRequest,
    code: Option<&str>,
    name: &str,
) -> Result<Reply, MockRefusal> {
    let mut candidates = Vec::new();
    if let Some(code) = code {
        let preferred = preferred_response(endpoint, code);
        candidates.push(preferred.ok_or_else(|| no_such_response(endpoint))?);
    } else {
        for response in endpoint.responses.iter().map(Arc::as_ref) {
            candidates.push((usual_status(endpoint, response), response));
        }
        candidates.retain(|(status, _)| FINAL_STATUSES.contains(status));
    }

    let accept = request.header("Accept");
    for &(status, response) in &candidates {
        let with_example = response
            .contents()
            .filter(|content| find_example(graph, content, name).is_some());
        if let Some(content) = negotiate(with_example, accept.as_deref())
            && let Some(example) = find_example(graph, content, name)
        {
            let chosen = ChosenResponse {
                graph,
                status,
                response,
                content,
            };
            return Ok(chosen.reply_with_value(&example.value));
        }
    }

    let searched: Vec<_> = candidates.iter().map(|(_, response)| *response).collect();
    Err(no_such_example(graph, &searched, code))
}

/// Returns the status that `code` names, with its response.
fn preferred_response<'e>(endpoint: &'e Endpoint, code: &str) -> Option<(u16, &'e Response)> {
    let status = code.parse().ok()?;
    if !FINAL_STATUSES.contains(&status) {
        return None;
    }
    Some((status, response_for_status(endpoint, status)?))
}

/// Returns the status that `response` is sent with, unless the request names one.
fn usual_status(endpoint: &Endpoint, response: &Response) -> u16 {
    let is_success = endpoint
        .success()
        .is_some_and(|success| success.id == response.id);
    match &response.status {
        Status::Code(status) => *status,
        Status::Range(range) if range == "3XX" => USUAL_REDIRECT,
        Status::Range(_) if is_success => USUAL_SUCCESS,
        Status::Range(range) => range.replace('X', "0").parse().unwrap_or(USUAL_ERROR),
    }
}

/// Returns the response with that very status, else the one for its range such as `4XX`, else `default`.
fn response_for_status(endpoint: &Endpoint, status: u16) -> Option<&Response> {
    let names = [
        status.to_string(),
        format!("{}XX", status / 100),
        "default".to_owned(),
    ];
    for name in names {
        for response in &endpoint.responses {
            if response.status.to_string().eq_ignore_ascii_case(&name) {
                return Some(response);
            }
        }
    }
    None
}

fn no_such_response(endpoint: &Endpoint) -> MockRefusal {
    let statuses: Vec<_> = endpoint
        .responses
        .iter()
        .map(|response| response.status.to_string())
        .collect();
    let mut statuses = statuses.join(", ");
    if statuses.is_empty() {
        statuses = "none".to_owned();
    }
    let detail = format!("`Prefer` names no response of this endpoint, which has {statuses}.");
    MockRefusal::new(400, detail)
}

fn no_such_example(graph: SchemaGraph, searched: &[&Response], code: Option<&str>) -> MockRefusal {
    let names: Vec<_> = example_names(graph, searched)
        .iter()
        .map(|name| format!("`{name}`"))
        .collect();
    let mut names = names.join(", ");
    if names.is_empty() {
        names = "none with a name".to_owned();
    }

    let owner = if code.is_some() {
        "response"
    } else {
        "endpoint"
    };
    let detail = format!("`Prefer` names no example of this {owner}, which has {names}.");
    MockRefusal::new(400, detail)
}

/// If `body` is that of an example request, returns the response that the page shows beside that request.
fn paired_example<'e>(endpoint: &'e Endpoint, body: &Value) -> Option<&'e str> {
    let request_example = endpoint
        .request_examples
        .iter()
        .find(|example| json_equal(&example.value, body))?;
    let success = endpoint.success()?;

    let with_same_title = success
        .all_examples
        .iter()
        .find(|example| example.title.is_some() && example.title == request_example.name);
    match with_same_title {
        Some(named) => Some(&named.example),
        None => request_example.response.as_deref(),
    }
}
