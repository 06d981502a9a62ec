//! The HTTP server of the preview and of the mock. It knows neither: each of them is a [`Service`].
//!
//! A request passes two listeners. The outer one is ours, and enforces the limits that tiny_http lacks.
//!
//! ```text
//! client ─► outer port ─► guard ─► inner port, on loopback ─► tiny_http ─► Service::answer
//!                           └─► Service::refuse, if the request is too slow, too large or malformed
//! ```
//!
//! - `message.rs`: a request and a reply.
//! - `mod.rs`: starting and stopping a server.
//! - `guard.rs`: the outer listener, which forwards whole requests.
//! - `receive.rs`: reading one request within the limits.
//! - `inner.rs`: the inner listener, which calls the service.

mod guard;
mod inner;
mod message;
mod receive;

use std::io::{self, ErrorKind};
use std::net::{Ipv4Addr, SocketAddr, TcpListener, TcpStream};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::Duration;

pub use message::{HttpRequest, Reply};

use crate::diagnostic::{Code, Diagnostic};

/// How long a listener rests after an error, and how soon it notices that the server has stopped.
const PAUSE: Duration = Duration::from_millis(200);

/// What a server answers with.
pub trait Service: Send + Sync {
    /// Returns the reply to a request that has arrived whole.
    fn answer(&self, request: HttpRequest) -> Reply;

    /// Returns the reply to a request that the server does not accept. `request` may be only the start of it.
    fn refuse(&self, request: &HttpRequest, status: u16, reason: &str) -> Reply;
}

/// The port to listen on.
#[derive(Clone, Copy)]
pub enum Port {
    /// This port and no other. Zero lets the system choose.
    Exactly(u16),
    FirstFreeFrom(u16),
}

impl Port {
    /// Returns the port that the user has `chosen`, or else the first free one from `default`.
    pub fn chosen_or_from(chosen: Option<u16>, default: u16) -> Self {
        match chosen {
            Some(port) => Self::Exactly(port),
            None => Self::FirstFreeFrom(default),
        }
    }
}

/// A running server, which listens until it is dropped.
pub struct HttpServer {
    url: String,
    /// The address at which this computer reaches the outer listener.
    address: SocketAddr,
    state: Arc<ServerState>,
}

/// What the threads of a server share.
struct ServerState {
    service: Arc<dyn Service>,
    /// Whether only this computer can connect.
    is_loopback: bool,
    is_stopped: AtomicBool,
}

impl ServerState {
    fn is_running(&self) -> bool {
        !self.is_stopped.load(Ordering::Relaxed)
    }
}

impl HttpServer {
    /// Starts listening on `host`, which may be an IPv6 address in brackets.
    pub fn start(host: &str, port: Port, service: Arc<dyn Service>) -> Result<Self, Diagnostic> {
        let host = host.trim_matches(['[', ']']);
        bind(host, port)
            .and_then(|listener| Self::listen(listener, service))
            .map_err(|error| listen_error(host, port, &error))
    }

    fn listen(outer_listener: TcpListener, service: Arc<dyn Service>) -> io::Result<Self> {
        let inner_listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0))?;
        let mut address = outer_listener.local_addr()?;
        let inner_address = inner_listener.local_addr()?;

        let state = Arc::new(ServerState {
            service,
            is_loopback: address.ip().is_loopback(),
            is_stopped: AtomicBool::new(false),
        });
        if address.ip().is_unspecified() {
            address.set_ip(Ipv4Addr::LOCALHOST.into());
        }

        // The server exists before its threads, so that the first is stopped again if the second cannot start.
        let server = Self {
            url: format!("http://{address}/"),
            address,
            state,
        };

        let state = Arc::clone(&server.state);
        thread::Builder::new().spawn(move || inner::listen(&inner_listener, &state))?;

        let state = Arc::clone(&server.state);
        thread::Builder::new()
            .spawn(move || guard::listen(&outer_listener, inner_address, &state))?;

        Ok(server)
    }

    pub fn url(&self) -> &str {
        &self.url
    }
}

impl Drop for HttpServer {
    fn drop(&mut self) {
        self.state.is_stopped.store(true, Ordering::Relaxed);
        // Only a connection wakes the thread that waits for one.
        let _ = TcpStream::connect_timeout(&self.address, PAUSE);
    }
}

fn bind(host: &str, port: Port) -> io::Result<TcpListener> {
    match port {
        Port::Exactly(port) => TcpListener::bind((host, port)),
        Port::FirstFreeFrom(first) => bind_first_free(host, first),
    }
}

fn bind_first_free(host: &str, first_port: u16) -> io::Result<TcpListener> {
    for port in first_port..=u16::MAX {
        match TcpListener::bind((host, port)) {
            Err(error) if error.kind() == ErrorKind::AddrInUse => continue,
            result => return result,
        }
    }
    Err(ErrorKind::AddrInUse.into())
}

fn listen_error(host: &str, port: Port, error: &io::Error) -> Diagnostic {
    let (Port::Exactly(port) | Port::FirstFreeFrom(port)) = port;
    let help = if error.kind() == ErrorKind::AddrInUse {
        "choose another port, or leave `--port` out to take a free one"
    } else {
        "`--host` must be an address of this computer"
    };
    Diagnostic::error(Code::Io, format!("cannot listen on {host}:{port}: {error}")).help(help)
}
