//! Picks the documented response to a valid request, and makes the reply from its example.

use std::ops::Range;

use serde_json::Value;

use super::accept::negotiate;
use super::answer::MockAnswer;
use super::refusal::MockRefusal;
use crate::hooks::pretty_json;
use crate::model::{Endpoint, Response, Status};
use crate::schema::json_equal;
use crate::serve::{HttpRequest, Reply};
use crate::util::media_type::{JSON, OCTET_STREAM, is_json, is_json_lines};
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
/// The status that is sent for a success of `2XX` or `default`.
const USUAL_SUCCESS: u16 = 200;
const SWITCHING_PROTOCOLS: u16 = 101;
const NO_CONTENT: u16 = 204;
const NOT_IMPLEMENTED: u16 = 501;

/// Returns the documented answer of `endpoint`. `request_body` is the decoded body of `request`.
pub fn documented_answer(
    endpoint: &Endpoint,
    request: &HttpRequest,
    request_body: Option<&Value>,
) -> Result<MockAnswer, MockRefusal> {
    let preferred = preferred_code(request);
    if preferred.is_none() && endpoint.success().is_none() {
        return Ok(MockAnswer {
            reply: Reply::empty(NO_CONTENT),
            reason: format!("{}, which documents no success", endpoint.title),
        });
    }

    let Some(status) = choose_status(endpoint, preferred.as_deref()) else {
        return Err(no_such_response(endpoint));
    };
    if status == SWITCHING_PROTOCOLS {
        let detail = "This endpoint switches to another protocol, which the mock does not speak.";
        return Err(MockRefusal::new(NOT_IMPLEMENTED, detail));
    }
    let Some(response) = response_for_status(endpoint, status) else {
        return Err(no_such_response(endpoint));
    };

    let content = negotiate(response, request.header("Accept").as_deref());
    let text = if preferred.is_none()
        && content.id == response.id
        && let Some(body) = request_body
        && let Some(example) = paired_example(endpoint, body)
    {
        Some(example.to_owned())
    } else {
        example_text(content)
    };

    Ok(MockAnswer {
        reply: make_reply(status, response, content.media_type.as_deref(), text),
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

/// Returns the `preferred` status if it is a valid one. Without a preference, returns that of the success.
fn choose_status(endpoint: &Endpoint, preferred: Option<&str>) -> Option<u16> {
    if let Some(code) = preferred {
        let status = code.parse().ok();
        return status.filter(|status| FINAL_STATUSES.contains(status));
    }

    match &endpoint.success()?.status {
        Status::Code(status) => Some(*status),
        Status::Range(range) if range == "3XX" => Some(USUAL_REDIRECT),
        Status::Range(_) => Some(USUAL_SUCCESS),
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

/// Returns a reply with the body `text`, and with the example headers of `response`.
fn make_reply(
    status: u16,
    response: &Response,
    media_type: Option<&str>,
    text: Option<String>,
) -> Reply {
    let mut reply = match (media_type, text) {
        _ if status == NO_CONTENT => Reply::empty(status),
        (Some(media_type), text) => {
            Reply::new(status, concrete_type(media_type), text.unwrap_or_default())
        }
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

/// Returns a type to send for `media_type`. A `Content-Type` cannot be a range such as `text/*`.
fn concrete_type(media_type: &str) -> &str {
    if !media_type.contains('*') {
        media_type
    } else if is_json(media_type) {
        JSON
    } else if media_type.starts_with("text/") {
        "text/plain"
    } else {
        OCTET_STREAM
    }
}

fn is_transport_header(name: &str) -> bool {
    TRANSPORT_HEADERS
        .iter()
        .any(|known| known.eq_ignore_ascii_case(name))
}
