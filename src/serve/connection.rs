//! Serves one connection to the mock, from its first request until it is closed.

use std::sync::Arc;
use std::time::Duration;

use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper_util::rt::{TokioIo, TokioTimer};
use tokio::io::{self, AsyncWriteExt};
use tokio::net::TcpStream;
use tokio::task::spawn_blocking;
use tokio::time::timeout;

use super::exchange::{MockServerState, respond};
use super::message::HttpRequest;
use super::write_timeout::WriteTimeout;
use crate::limits::{IDLE_TIME, REQUEST_HEAD_BYTES, REQUEST_HEADERS, REQUEST_TIME};

/// How long a refused client may go on sending. Closing the connection earlier would wipe out the refusal.
const LINGER: Duration = Duration::from_secs(2);
/// hyper refuses a malformed or large head by itself, but says nothing to a slow one.
const SLOW_HEAD_REPLY: &[u8] =
    b"HTTP/1.1 408 Request Timeout\r\nConnection: close\r\nContent-Length: 0\r\n\r\n";

/// Why hyper has stopped serving a connection.
enum ConnectionEnd {
    /// No further request has begun. hyper's one timeout covers both this wait and the reading of a head.
    Idle,
    SlowHead,
    LargeHead,
    MalformedHead,
    Closed,
}

pub async fn serve(mut stream: TcpStream, state: Arc<MockServerState>) {
    // Without this, the end of a reply may wait for the client to acknowledge its start.
    let _ = stream.set_nodelay(true);

    while request_begins(&stream).await {
        match serve_requests(&mut stream, &state).await {
            ConnectionEnd::Idle => continue,
            ConnectionEnd::SlowHead => {
                let seconds = REQUEST_TIME.as_secs();
                let reason = format!("The headers did not arrive within {seconds} seconds.");
                report_refusal(state, 408, reason);
                let _ = timeout(LINGER, stream.write_all(SLOW_HEAD_REPLY)).await;
            }
            ConnectionEnd::LargeHead => {
                let kilobytes = REQUEST_HEAD_BYTES / 1024;
                let reason = format!(
                    "The URL and headers are over {kilobytes} KB, or {REQUEST_HEADERS} headers."
                );
                report_refusal(state, 431, reason);
            }
            ConnectionEnd::MalformedHead => {
                let reason = "The URL or the headers are not valid HTTP/1.1.";
                report_refusal(state, 400, reason.to_owned());
            }
            ConnectionEnd::Closed => {}
        }
        return close(stream).await;
    }
}

/// Waits for the first byte of a request. Returns false if the client leaves, or stays idle for too long.
async fn request_begins(stream: &TcpStream) -> bool {
    let mut first_byte = [0];
    let peeked = timeout(IDLE_TIME, stream.peek(&mut first_byte)).await;
    matches!(peeked, Ok(Ok(1)))
}

async fn serve_requests(stream: &mut TcpStream, state: &Arc<MockServerState>) -> ConnectionEnd {
    let state = Arc::clone(state);
    let service = service_fn(move |incoming| respond(incoming, Arc::clone(&state)));
    let mut connection = http1::Builder::new()
        .timer(TokioTimer::new())
        .header_read_timeout(REQUEST_TIME)
        .max_header_size(REQUEST_HEAD_BYTES)
        .max_headers(REQUEST_HEADERS)
        .half_close(true)
        .title_case_headers(true)
        .serve_connection(TokioIo::new(WriteTimeout::new(stream)), service);

    let Err(error) = (&mut connection).await else {
        return ConnectionEnd::Closed;
    };
    if error.is_parse_too_large() {
        ConnectionEnd::LargeHead
    } else if error.is_parse() {
        ConnectionEnd::MalformedHead
    } else if !error.is_timeout() {
        ConnectionEnd::Closed
    } else if connection.into_parts().read_buf.is_empty() {
        ConnectionEnd::Idle
    } else {
        ConnectionEnd::SlowHead
    }
}

/// Tells the service of a refusal that is sent without its help, so that the refusal is logged.
fn report_refusal(state: Arc<MockServerState>, status: u16, reason: String) {
    spawn_blocking(move || {
        state
            .service
            .refuse(&HttpRequest::default(), status, &reason)
    });
}

/// Ends our side of the connection, and discards what the client is still sending.
async fn close(mut stream: TcpStream) {
    let _ = stream.shutdown().await;
    let _ = timeout(LINGER, io::copy(&mut stream, &mut io::sink())).await;
}
