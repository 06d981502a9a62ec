//! The outer listener, which forwards to tiny_http only whole requests that keep to the limits.
//!
//! tiny_http has no timeout and no limit. It buffers a header of any length, allocates whatever `Content-Length`
//! claims, and can leave a connection waiting behind a slow one.

use std::io::{self, Read, Write};
use std::net::{Shutdown, SocketAddr, TcpListener, TcpStream};
use std::sync::Arc;
use std::thread;
use std::time::Duration;

use percent_encoding::{AsciiSet, CONTROLS, percent_encode};

use super::receive::{DeadlineReader, ReceiveError, receive};
use super::{HttpRequest, PAUSE, ServerState, Service};
use crate::limits::REQUEST_TIME;

/// tiny_http takes only ASCII, so header values reach it with `%` and all other bytes percent-encoded.
const ESCAPED_IN_HEADERS: &AsciiSet = &AsciiSet::EMPTY.add(b'%');
/// The headers that are about the client's connection, and are not forwarded.
const CONNECTION_HEADERS: [&str; 4] = [
    "content-length",
    "transfer-encoding",
    "connection",
    "expect",
];
/// How long a refused client may go on sending. Closing the connection earlier would wipe out the refusal.
const LINGER: Duration = Duration::from_secs(2);

/// Accepts clients until the server stops. Each gets a thread, so that a slow client holds up nobody else.
pub fn listen(listener: &TcpListener, inner: SocketAddr, state: &ServerState) {
    for connection in listener.incoming() {
        if !state.is_running() {
            return;
        }

        let service = Arc::clone(&state.service);
        let spawned = connection.and_then(|client| {
            thread::Builder::new().spawn(move || serve(&client, inner, &*service))
        });
        if spawned.is_err() {
            thread::sleep(PAUSE);
        }
    }
}

/// Takes one request from `client`, and sends it the reply of the server at `inner`, or a refusal.
fn serve(mut client: &TcpStream, inner: SocketAddr, service: &dyn Service) -> io::Result<()> {
    client.set_write_timeout(Some(REQUEST_TIME))?;

    let mut request = HttpRequest::default();
    match receive(client, &mut request) {
        Ok(()) => {
            let reply = forward(request, inner)?;
            client.write_all(&reply)
        }
        Err(error) => refuse(client, &request, &error, service),
    }
}

/// Tells `client` why its request is refused. `request` is as much of it as had arrived.
fn refuse(
    mut client: &TcpStream,
    request: &HttpRequest,
    error: &ReceiveError,
    service: &dyn Service,
) -> io::Result<()> {
    let Some((status, reason)) = error.status_and_reason() else {
        return Ok(());
    };
    let reply = service.refuse(request, status, &reason);
    client.write_all(&reply.into_bytes(&request.method))?;
    client.shutdown(Shutdown::Write)?;

    io::copy(&mut DeadlineReader::new(client, LINGER), &mut io::sink())?;
    Ok(())
}

/// Sends `request` to the server at `inner`. The whole reply is read at once, so that a client that stops reading
/// holds no thread of tiny_http's.
fn forward(request: HttpRequest, inner: SocketAddr) -> io::Result<Vec<u8>> {
    let mut message = forwarded_head(&request).into_bytes();
    message.extend(request.body);

    let mut server = TcpStream::connect(inner)?;
    server.write_all(&message)?;

    let mut reply = Vec::new();
    server.read_to_end(&mut reply)?;
    Ok(reply)
}

/// Returns the request line and the headers as tiny_http gets them, with the blank line that ends them.
fn forwarded_head(request: &HttpRequest) -> String {
    let target = percent_encode(request.target.as_bytes(), CONTROLS);
    let mut head = format!("{} {target} HTTP/1.1\r\n", request.method);

    for (name, value) in &request.headers {
        let is_about_connection = CONNECTION_HEADERS
            .iter()
            .any(|header| header.eq_ignore_ascii_case(name));
        if !is_about_connection {
            let value = percent_encode(value.as_bytes(), ESCAPED_IN_HEADERS);
            head += &format!("{name}: {value}\r\n");
        }
    }

    head += &format!("Content-Length: {}\r\n", request.body.len());
    head += "Connection: close\r\n\r\n";
    head
}
