//! The preview's server, on tiny_http. It passes on the head of each request, and never a body.
//!
//! Three habits of tiny_http shape this file:
//!
//! - It gives up its listener after any error.
//! - Dropping a request allocates as much of its `Content-Length` as is unread, which can abort the process.
//! - A connection that is kept alive holds a thread, for which a new connection may be left waiting.

use std::io::{self, Read, Write};
use std::mem::{self, ManuallyDrop};
use std::net::TcpListener;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::Duration;

use tiny_http::{HTTPVersion, Header, Method, Request, Response, Server};

use super::host::{ONLY_LOCALHOST, names_another_host};
use super::listener::{ACCEPT_PAUSE, Listener, start_error};
use super::message::{HttpRequest, Reply};
use crate::diagnostic::Diagnostic;
use crate::limits::REQUEST_BYTES;
use crate::util::uri::split_origin;

/// How soon the server notices that it has been dropped.
const STOP_CHECK_INTERVAL: Duration = Duration::from_millis(200);
const CONTINUE: u16 = 100;

/// A running server, which listens until it is dropped.
pub struct PreviewServer {
    url: String,
    state: Arc<PreviewServerState>,
}

/// What the threads of the server share.
struct PreviewServerState {
    answer: Box<dyn Fn(HttpRequest) -> Reply + Send + Sync>,
    /// Whether only this computer can connect.
    is_loopback: bool,
    is_stopped: AtomicBool,
}

impl PreviewServerState {
    fn is_running(&self) -> bool {
        !self.is_stopped.load(Ordering::Relaxed)
    }
}

impl PreviewServer {
    pub fn start(
        listener: Listener,
        answer: impl Fn(HttpRequest) -> Reply + Send + Sync + 'static,
    ) -> Result<Self, Diagnostic> {
        let url = listener.url();
        let state = Arc::new(PreviewServerState {
            answer: Box::new(answer),
            is_loopback: listener.is_loopback(),
            is_stopped: AtomicBool::new(false),
        });

        let shared_state = Arc::clone(&state);
        thread::Builder::new()
            .spawn(move || listen(&listener.socket, &shared_state))
            .map_err(start_error)?;
        Ok(Self { url, state })
    }

    pub fn url(&self) -> &str {
        &self.url
    }
}

impl Drop for PreviewServer {
    fn drop(&mut self) {
        self.state.is_stopped.store(true, Ordering::Relaxed);
    }
}

/// Answers requests until the server stops. tiny_http gets a copy of the socket, and a new one after each error.
fn listen(socket: &TcpListener, state: &Arc<PreviewServerState>) {
    while state.is_running() {
        if let Ok(copy) = socket.try_clone()
            && let Ok(server) = Server::from_listener(copy, None)
        {
            match answer_until_stopped(&server, state) {
                Ok(()) => return,
                // Open connections can still queue requests, which would be dropped with the server.
                Err(_) => mem::forget(server),
            }
        }
        thread::sleep(ACCEPT_PAUSE);
    }
}

/// Answers each request on a thread of its own, so that a slow client holds up nobody else.
fn answer_until_stopped(server: &Server, state: &Arc<PreviewServerState>) -> io::Result<()> {
    while state.is_running() {
        let Some(incoming) = server.recv_timeout(STOP_CHECK_INTERVAL)? else {
            continue;
        };

        // The request must not be dropped even if no thread can start.
        let incoming = ManuallyDrop::new(incoming);
        let state = Arc::clone(state);
        let _ = thread::Builder::new().spawn(move || answer(incoming, &state));
    }
    Ok(())
}

fn answer(incoming: ManuallyDrop<Request>, state: &PreviewServerState) -> io::Result<()> {
    let request = read_head(&incoming);
    let reply = if state.is_loopback && names_another_host(&request) {
        Reply::new(403, "text/plain", format!("{ONLY_LOCALHOST}\n"))
    } else {
        (state.answer)(request)
    };
    let message = reply_bytes(reply, incoming.method())?;

    let incoming = ManuallyDrop::into_inner(incoming);
    match incoming.body_length() {
        Some(length) if length > REQUEST_BYTES => send_and_abandon(incoming, &message),
        _ => send(incoming, &message),
    }
}

fn read_head(incoming: &Request) -> HttpRequest {
    // A client that takes us for a proxy names the host in the target too.
    let (_origin, target) = split_origin(incoming.url());
    let headers = incoming
        .headers()
        .iter()
        .map(|header| (header.field.to_string(), header.value.to_string()))
        .collect();

    HttpRequest {
        method: incoming.method().to_string(),
        target: target.to_owned(),
        headers,
        body: Vec::new(),
    }
}

/// Lets tiny_http write `reply`, and adds the `Connection: close` that tiny_http takes from no caller.
fn reply_bytes(reply: Reply, method: &Method) -> io::Result<Vec<u8>> {
    let reply = reply.with_header("X-Content-Type-Options", "nosniff");
    let mut response = Response::from_data(reply.body)
        .with_status_code(reply.status)
        .with_chunked_threshold(usize::MAX);
    for (name, value) in reply.headers {
        if let Ok(header) = Header::from_bytes(name, value) {
            response.add_header(header);
        }
    }

    let mut bytes = Vec::new();
    let omits_body = *method == Method::Head;
    response.raw_print(&mut bytes, HTTPVersion(1, 1), &[], omits_body, None)?;

    if let Some(status_line_end) = bytes.iter().position(|byte| *byte == b'\n') {
        let headers_start = status_line_end + 1;
        bytes.splice(headers_start..headers_start, *b"Connection: close\r\n");
    }
    Ok(bytes)
}

/// Discards the body of the request, so that the client gets to read the reply, and then sends `message`.
fn send(mut incoming: Request, message: &[u8]) -> io::Result<()> {
    let is_chunked = incoming
        .headers()
        .iter()
        .any(|header| header.field.equiv("Transfer-Encoding"));
    let length = match incoming.body_length() {
        Some(length) => length,
        None if is_chunked => REQUEST_BYTES,
        None => 0,
    };
    // A body that breaks off changes nothing about the reply.
    let _ = io::copy(
        &mut incoming.as_reader().take(length as u64),
        &mut io::sink(),
    );

    let mut writer = incoming.into_writer();
    writer.write_all(message)?;
    writer.flush()
}

/// Sends `message`, and leaks the connection of a request that claims too large a body to be dropped.
///
/// Only `upgrade` hands over the reader of the body without dropping it. The reply that `upgrade` insists on
/// sending is an interim one, which clients pass over.
fn send_and_abandon(incoming: Request, message: &[u8]) -> io::Result<()> {
    let stream = incoming.upgrade("HTTP/1.1", Response::empty(CONTINUE));
    let mut stream = ManuallyDrop::new(stream);
    stream.write_all(message)?;
    stream.flush()
}
