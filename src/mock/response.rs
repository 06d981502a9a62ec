//! Picks the documented response to a valid request, and makes the reply from its example.

use std::ops::Range;

use serde_json::Value;

use super::answer::MockAnswer;
use super::refusal::MockRefusal;
use crate::hooks::pretty_json;
use crate::model::{Endpoint, Response, Status};
use crate::schema::json_equal;
use crate::serve::{HttpRequest, Reply};
use crate::util::media_type::{is_json, is_json_lines};
use crate::util::uri::is_http_token;
use crate::util::value::comma_separated;

/// The headers that describe the bytes that are really sent. The schemas' examples for these are ignored.
const TRANSPORT_HEADERS: [&str; 5] = [
    "content-length",
    "content-type",
    "content-encoding",
    "transfer-encoding",
    "connection",
];
/// The statuses that a request can ask for with `Prefer`.
const FINAL_STATUSES: Range<u16> = 200..600;
/// The status that is sent for a success of `3XX`.
const USUAL_REDIRECT: u16 = 302;

/// Returns the documented answer of `endpoint`. `request_body` is the decoded body of `request`.
pub fn documented_answer(
    endpoint: &Endpoint,
    request: &HttpRequest,
    request_body: Option<&Value>,
) -> Result<MockAnswer, MockRefusal> {
    let preferred = preferred_code(request);
    let Some(status) = choose_status(endpoint, preferred.as_deref()) else {
        return Err(no_such_response(endpoint));
    };
    let Some(response) = response_for_status(endpoint, status) else {
        return Err(no_such_response(endpoint));
    };

    let text = if preferred.is_none()
        && let Some(body) = request_body
        && let Some(example) = paired_example(endpoint, body)
    {
        Some(example.to_owned())
    } else {
        example_text(response)
    };

    Ok(MockAnswer {
        reply: make_reply(status, response, text),
        reason: endpoint.title.clone(),
    })
}

/// Returns the value of `code` in the request's `Prefer` header.
fn preferred_code(request: &HttpRequest) -> Option<String> {
    let preferences = request.header("Prefer")?;
    let (_, code) = preferences
        .split([',', ';'])
        .filter_map(|preference| preference.split_once('='))
        .find(|(name, _)| name.trim().eq_ignore_ascii_case("code"))?;
    Some(code.trim().trim_matches('"').to_owned())
}

/// Returns the `preferred` status if it is a valid one. Without a preference, returns that of the first response.
fn choose_status(endpoint: &Endpoint, preferred: Option<&str>) -> Option<u16> {
    if let Some(code) = preferred {
        let status = code.parse().ok();
        return status.filter(|status| FINAL_STATUSES.contains(status));
    }

    match &endpoint.responses.first()?.status {
        Status::Code(status) => Some(*status),
        Status::Range(range) if range == "3XX" => Some(USUAL_REDIRECT),
        Status::Range(_) => None,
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
    let statuses = statuses.join(", ");
    let detail = format!("`Prefer` names no response of this endpoint, which has {statuses}.");
    MockRefusal::new(400, detail)
}

/// If `body` is that of an example request, returns the response that the page shows beside that request.
fn paired_example<'e>(endpoint: &'e Endpoint, body: &Value) -> Option<&'e str> {
    let request_example = endpoint
        .request_examples
        .iter()
        .find(|example| json_equal(&example.value, body))?;
    let success = endpoint.responses.first()?;

    let with_same_title = success
        .all_examples
        .iter()
        .find(|example| example.title.is_some() && example.title == request_example.name);
    match with_same_title {
        Some(named) => Some(&named.example),
        None => request_example.response.as_deref(),
    }
}

/// Returns the example of `response` as the text of a body.
fn example_text(response: &Response) -> Option<String> {
    // JSON is written from the value, since a program's hook may have written `example` in some other way.
    if let Some(media_type) = &response.media_type
        && is_json(media_type)
        && !is_json_lines(media_type)
        && let Some(body) = &response.body
        && let Some(value) = &body.value
    {
        return Some(pretty_json(value));
    }
    response.example.as_deref().map(str::to_owned)
}

/// Returns a reply with the body `text`, and with the media type and the example headers of `response`.
fn make_reply(status: u16, response: &Response, text: Option<String>) -> Reply {
    let mut reply = match (response.media_type.as_deref(), text) {
        (Some(media_type), text) => Reply::new(status, media_type, text.unwrap_or_default()),
        (None, Some(text)) => Reply::new(status, "text/plain", text),
        (None, None) => Reply::empty(status),
    };

    for header in &response.headers {
        if let Some(value) = &header.value
            && is_http_token(&header.name)
            && !is_transport_header(&header.name)
        {
            reply = reply.with_header(&header.name, &comma_separated(value));
        }
    }
    reply
}

fn is_transport_header(name: &str) -> bool {
    TRANSPORT_HEADERS
        .iter()
        .any(|known| known.eq_ignore_ascii_case(name))
}
