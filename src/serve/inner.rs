//! The inner listener: tiny_http takes the requests that the guard has forwarded, and the service answers them.

use std::io::{self, Write};
use std::net::{IpAddr, TcpListener};
use std::sync::Arc;
use std::thread;

use super::{HttpRequest, PAUSE, ServerState};
use crate::limits;
use crate::util::uri::{percent_decoded, split_origin};

/// Answers requests until the server stops.
pub fn listen(listener: &TcpListener, state: &Arc<ServerState>) {
    while state.is_running() {
        // tiny_http gives up its listener after any error, so it gets a copy, and a new one after each error.
        if let Ok(copy) = listener.try_clone()
            && let Ok(server) = tiny_http::Server::from_listener(copy, None)
        {
            answer_until_error(&server, state);
        }
        thread::sleep(PAUSE);
    }
}

/// Answers each request on a thread of its own, until tiny_http fails or the server stops.
fn answer_until_error(server: &tiny_http::Server, state: &Arc<ServerState>) {
    while state.is_running() {
        let incoming = match server.recv_timeout(PAUSE) {
            Ok(Some(incoming)) => incoming,
            Ok(None) => continue,
            Err(_) => return,
        };

        // If no thread can start, the request is dropped, and tiny_http answers it with 500.
        let state = Arc::clone(state);
        let _ = thread::Builder::new()
            .stack_size(limits::STACK_BYTES)
            .spawn(move || answer(incoming, &state));
    }
}

fn answer(mut incoming: tiny_http::Request, state: &ServerState) -> io::Result<()> {
    let request = read_request(&mut incoming)?;
    let method = request.method.clone();

    let reply = if state.is_loopback && names_another_host(&request) {
        state
            .service
            .refuse(&request, 403, "This server answers only to localhost.")
    } else {
        state.service.answer(request)
    };

    let mut writer = incoming.into_writer();
    writer.write_all(&reply.into_bytes(&method))?;
    writer.flush()
}

/// Converts tiny_http's request into ours, and undoes the guard's escaping of header values.
fn read_request(incoming: &mut tiny_http::Request) -> io::Result<HttpRequest> {
    let mut body = Vec::new();
    incoming.as_reader().read_to_end(&mut body)?;

    // A client that takes us for a proxy names the host in the target too.
    let (_origin, target) = split_origin(incoming.url());
    let headers = incoming
        .headers()
        .iter()
        .map(|header| {
            (
                header.field.to_string(),
                percent_decoded(header.value.as_str()),
            )
        })
        .collect();

    Ok(HttpRequest {
        method: incoming.method().to_string(),
        target: target.to_owned(),
        headers,
        body,
    })
}

/// Detects DNS rebinding, in which a web page points its own name at this computer to read what is served here.
fn names_another_host(request: &HttpRequest) -> bool {
    request.header("Host").is_some_and(|host| !is_local(&host))
}

/// Returns whether the value of a `Host` header is `localhost`, a name under that, or a loopback address.
fn is_local(host: &str) -> bool {
    let name = match host.rsplit_once(':') {
        // The last colon of `[::1]` is part of the address, and starts no port.
        Some((name, port)) if !port.ends_with(']') => name,
        _ => host,
    };

    let name = name.to_ascii_lowercase();
    if name == "localhost" || name.ends_with(".localhost") {
        return true;
    }

    let address = name.trim_matches(['[', ']']).parse::<IpAddr>();
    address.is_ok_and(|address| address.is_loopback())
}

#[cfg(test)]
mod tests {
    use super::is_local;

    #[test]
    fn only_names_of_this_computer_are_local() {
        for host in [
            "localhost",
            "LOCALHOST:3000",
            "127.0.0.1:80",
            "[::1]:3000",
            "[::1]",
            "docs.localhost",
        ] {
            assert!(is_local(host), "{host}");
        }
        for host in [
            "example.com",
            "localhost.example.com:3000",
            "127.0.0.1.example.com",
            "",
        ] {
            assert!(!is_local(host), "{host}");
        }
    }
}
