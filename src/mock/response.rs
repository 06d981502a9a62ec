//! The documented reply to a valid request.

use serde_json::Value;

use super::problem::Refusal;
use crate::hooks::pretty;
use crate::model::{Endpoint, Response, Status};
use crate::schema::equal;
use crate::serve::{Reply, Request};
use crate::util::media_type::{is_json, is_json_lines};
use crate::util::text::shorten;
use crate::util::uri::is_token;
use crate::util::value::joined;

/// These describe the bytes that are sent, whatever the schemas give as an example.
const OWN_HEADERS: [&str; 5] = [
    "content-length",
    "content-type",
    "content-encoding",
    "transfer-encoding",
    "connection",
];
const LOGGED_CHARACTERS: usize = 300;

pub struct Answer {
    pub reply: Reply,
    /// The endpoint's title, or why the request is refused.
    pub reason: String,
}

impl Answer {
    /// The query is left out, as it may hold a key.
    pub fn log_line(&self, request: &Request) -> String {
        let [path, reason] =
            [request.path(), &self.reason].map(|text| shorten(text, LOGGED_CHARACTERS));
        let line = format!(
            "{} {path} {} {reason}",
            shorten(&request.method, LOGGED_CHARACTERS),
            self.reply.status
        );
        line.trim_start().replace(char::is_control, " ")
    }
}

/// `body` is what the request has sent, as data.
pub fn documented(
    endpoint: &Endpoint,
    request: &Request,
    body: Option<&Value>,
) -> Result<Answer, Refusal> {
    let preferred = preferred_status(request);
    let (status, response) = choose(endpoint, preferred.as_deref())?;
    let for_the_request = body
        .filter(|_| preferred.is_none())
        .and_then(|body| paired_example(endpoint, body));
    let mut reply = match for_the_request
        .map(str::to_owned)
        .or_else(|| example(response))
    {
        Some(text) => Reply::new(
            status,
            response.media_type.as_deref().unwrap_or("text/plain"),
            text,
        ),
        None => response
            .media_type
            .as_ref()
            .map_or(Reply::empty(status), |media| Reply::new(status, media, "")),
    };
    let is_sent = |name: &str| {
        is_token(name) && !OWN_HEADERS.iter().any(|own| own.eq_ignore_ascii_case(name))
    };
    for header in response
        .headers
        .iter()
        .filter(|header| is_sent(&header.name))
    {
        if let Some(value) = &header.value {
            reply = reply.with(&header.name, &joined(value));
        }
    }
    Ok(Answer {
        reply,
        reason: endpoint.title.clone(),
    })
}

/// The `code` of `Prefer`.
fn preferred_status(request: &Request) -> Option<String> {
    let preferences = request.header("Prefer")?;
    let mut pairs = preferences
        .split([',', ';'])
        .filter_map(|preference| preference.split_once('='));
    let (_, code) = pairs.find(|(name, _)| name.trim().eq_ignore_ascii_case("code"))?;
    Some(code.trim().trim_matches('"').to_owned())
}

/// The response with that very status, else its range, else `default`.
fn choose<'e>(
    endpoint: &'e Endpoint,
    preferred: Option<&str>,
) -> Result<(u16, &'e Response), Refusal> {
    let named = |name: &str| {
        endpoint
            .responses
            .iter()
            .find(|one| one.status.to_string().eq_ignore_ascii_case(name))
    };
    let usual = || match endpoint.responses.first()?.status {
        Status::Code(code) => Some(code),
        Status::Range(_) => None,
    };
    let status = preferred.map_or_else(usual, |code| {
        code.parse().ok().filter(|code| (200..600).contains(code))
    });
    let found = status.and_then(|status| {
        let names = [
            status.to_string(),
            format!("{}XX", status / 100),
            "default".to_owned(),
        ];
        Some((status, &**names.iter().find_map(|name| named(name))?))
    });
    found.ok_or_else(|| {
        let statuses: Vec<_> = endpoint
            .responses
            .iter()
            .map(|response| response.status.to_string())
            .collect();
        Refusal::new(
            400,
            format!(
                "`Prefer` names no response of this endpoint, which has {}.",
                statuses.join(", ")
            ),
        )
    })
}

/// JSON comes from the data, since a program may have had its examples written in some other way.
fn example(response: &Response) -> Option<String> {
    let is_one_value = response
        .media_type
        .as_deref()
        .is_some_and(|media| is_json(media) && !is_json_lines(media));
    let value = response
        .body
        .as_ref()
        .and_then(|body| body.value.as_deref())
        .filter(|_| is_one_value);
    value
        .map(pretty)
        .or(response.example.as_deref().map(str::to_owned))
}

/// What the page shows beside the example request that sends `body`.
fn paired_example<'e>(endpoint: &'e Endpoint, body: &Value) -> Option<&'e str> {
    let sent = endpoint
        .request_examples
        .iter()
        .find(|example| equal(&example.value, body))?;
    let namesake = endpoint
        .responses
        .first()?
        .all_examples
        .iter()
        .find(|one| one.title.as_ref() == Some(&sent.title));
    namesake
        .map(|example| example.example.as_str())
        .or(sent.response.as_deref())
}
