//! Takes one request to the mock from hyper to the [`Service`], and its reply back.

use std::sync::Arc;
use std::time::Duration;

use http_body_util::Full;
use hyper::body::{Bytes, Incoming};
use hyper::header::{HeaderName, HeaderValue, X_CONTENT_TYPE_OPTIONS};
use hyper::http::request::Parts;
use hyper::{Request, Response, StatusCode};
use tokio::task::{JoinError, spawn_blocking};
use tokio::time::sleep;

use super::body::{self, ACCEPTED_ENCODINGS, BodyError};
use super::host::{ONLY_LOCALHOST, names_another_host};
use super::message::{HttpRequest, Reply};

/// What the mock's server answers with. The methods may block, and run on threads with large stacks.
pub trait Service: Send + Sync {
    /// Returns the reply to a request that has arrived whole.
    fn answer(&self, request: HttpRequest) -> Reply;

    /// Returns the reply to a request that the server does not accept. `request` may be only the start of it.
    fn refuse(&self, request: &HttpRequest, status: u16, reason: &str) -> Reply;
}

/// What the connections of the mock's server share.
pub struct MockServerState {
    pub service: Arc<dyn Service>,
    /// Whether only this computer can connect.
    pub is_loopback: bool,
    /// How long each reply is held back.
    pub delay: Duration,
}

/// Returns the response to `incoming`. Fails only if the service has panicked.
pub async fn respond(
    incoming: Request<Incoming>,
    state: Arc<MockServerState>,
) -> Result<Response<Full<Bytes>>, JoinError> {
    let (head, body) = incoming.into_parts();
    let request = read_head(&head);
    let received = body::receive(body).await;
    let is_whole = received.is_ok();
    let delay = state.delay;

    // One thread serves all connections, so whatever may be slow runs on another.
    let mut reply = spawn_blocking(move || answer(request, received, &state)).await?;
    if !is_whole {
        reply = reply.with_header("Connection", "close");
    }

    if !delay.is_zero() {
        sleep(delay).await;
    }
    Ok(into_response(reply))
}

fn read_head(head: &Parts) -> HttpRequest {
    // A client that takes us for a proxy names the host in the target too.
    let target = match head.uri.path_and_query() {
        Some(target) => target.as_str(),
        None => "",
    };

    let mut headers = Vec::with_capacity(head.headers.len());
    for (name, value) in &head.headers {
        let value = String::from_utf8_lossy(value.as_bytes());
        headers.push((name.as_str().to_owned(), value.into_owned()));
    }

    HttpRequest {
        method: head.method.as_str().to_owned(),
        target: target.to_owned(),
        headers,
        body: Vec::new(),
    }
}

fn answer(
    mut request: HttpRequest,
    received: Result<Vec<u8>, BodyError>,
    state: &MockServerState,
) -> Reply {
    let service = &state.service;
    if state.is_loopback && names_another_host(&request) {
        return service.refuse(&request, 403, ONLY_LOCALHOST);
    }

    match received.and_then(|sent| body::decompress(&request, sent)) {
        Ok(body) => {
            request.body = body;
            service.answer(request)
        }
        Err(error @ BodyError::UnknownEncoding) => service
            .refuse(&request, error.status(), &error.reason())
            .with_header("Accept-Encoding", ACCEPTED_ENCODINGS),
        Err(error) => service.refuse(&request, error.status(), &error.reason()),
    }
}

/// Converts `reply` for hyper, which adds `Date` and `Content-Length`, and leaves out a body where none may be sent.
fn into_response(reply: Reply) -> Response<Full<Bytes>> {
    let mut response = Response::new(Full::from(reply.body));
    *response.status_mut() =
        StatusCode::from_u16(reply.status).unwrap_or(StatusCode::INTERNAL_SERVER_ERROR);

    let headers = response.headers_mut();
    headers.insert(X_CONTENT_TYPE_OPTIONS, HeaderValue::from_static("nosniff"));
    for (name, value) in reply.headers {
        if let Ok(name) = HeaderName::try_from(name)
            && let Ok(value) = HeaderValue::try_from(value)
            && name != X_CONTENT_TYPE_OPTIONS
        {
            // This fails only after tens of thousands of headers, where `append` would panic.
            let _ = headers.try_append(name, value);
        }
    }
    response
}
