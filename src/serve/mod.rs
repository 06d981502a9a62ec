//! The HTTP server of the preview and of the mock. It knows neither.

mod guard;
mod message;

use std::io::{self, ErrorKind, Write};
use std::net::{IpAddr, Ipv4Addr, SocketAddr, TcpListener, TcpStream};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::{Builder, sleep};
use std::time::Duration;

pub use message::{Reply, Request};

use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::util::uri::decoded;

/// How long a listener rests after an error, and how soon it notices the end.
const PAUSE: Duration = Duration::from_millis(200);

/// What a server gives out.
pub trait Service: Send + Sync {
    fn answer(&self, request: Request) -> Reply;
    /// The reply to a request that the server does not take, of which `request` may be only the start.
    fn refuse(&self, request: &Request, status: u16, why: &str) -> Reply;
}

#[derive(Clone, Copy)]
pub enum Port {
    /// Zero lets the system choose.
    Exactly(u16),
    FirstFreeFrom(u16),
}

/// It listens until it is dropped.
pub struct Server {
    url: String,
    /// Where this computer reaches it.
    address: SocketAddr,
    shared: Arc<Shared>,
}

struct Shared {
    service: Arc<dyn Service>,
    is_for_this_computer: bool,
    is_stopped: AtomicBool,
}

impl Server {
    pub fn start(host: &str, port: Port, service: Arc<dyn Service>) -> Result<Self, Diagnostic> {
        let host = host.trim_matches(['[', ']']);
        bind(host, port)
            .and_then(|listener| Self::listen(listener, service))
            .map_err(|error| {
                let hint = if error.kind() == ErrorKind::AddrInUse {
                    "choose another port, or leave `--port` out to take a free one"
                } else {
                    "`--host` must be an address of this computer"
                };
                let (Port::Exactly(port) | Port::FirstFreeFrom(port)) = port;
                Diagnostic::error(Code::Io, format!("cannot listen on {host}:{port}: {error}"))
                    .help(hint)
            })
    }

    fn listen(outer: TcpListener, service: Arc<dyn Service>) -> io::Result<Self> {
        let inner = TcpListener::bind((Ipv4Addr::LOCALHOST, 0))?;
        let (mut address, inner_address) = (outer.local_addr()?, inner.local_addr()?);
        let is_for_this_computer = address.ip().is_loopback();
        let shared = Arc::new(Shared {
            service,
            is_for_this_computer,
            is_stopped: AtomicBool::new(false),
        });
        if address.ip().is_unspecified() {
            address.set_ip(Ipv4Addr::LOCALHOST.into());
        }
        let server = Self {
            url: format!("http://{address}/"),
            address,
            shared,
        };
        let (for_requests, for_clients) = (Arc::clone(&server.shared), Arc::clone(&server.shared));
        Builder::new().spawn(move || for_requests.take_requests(&inner))?;
        Builder::new().spawn(move || for_clients.take_clients(&outer, inner_address))?;
        Ok(server)
    }

    pub fn url(&self) -> &str {
        &self.url
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.shared.is_stopped.store(true, Ordering::Relaxed);
        // Only a client wakes the thread that waits for one.
        let _ = TcpStream::connect_timeout(&self.address, PAUSE);
    }
}

fn bind(host: &str, port: Port) -> io::Result<TcpListener> {
    let is_busy = |outcome: &io::Result<_>| {
        outcome
            .as_ref()
            .is_err_and(|error| error.kind() == ErrorKind::AddrInUse)
    };
    match port {
        Port::Exactly(port) => TcpListener::bind((host, port)),
        Port::FirstFreeFrom(first) => (first..=u16::MAX)
            .map(|port| TcpListener::bind((host, port)))
            .find(|outcome| !is_busy(outcome))
            .unwrap_or(Err(ErrorKind::AddrInUse.into())),
    }
}

impl Shared {
    fn is_running(&self) -> bool {
        !self.is_stopped.load(Ordering::Relaxed)
    }

    /// A thread each, so that a slow client holds up nobody else.
    fn take_clients(&self, listener: &TcpListener, inner: SocketAddr) {
        for client in listener.incoming().take_while(|_| self.is_running()) {
            let service = Arc::clone(&self.service);
            let serve =
                |client| Builder::new().spawn(move || guard::serve(&client, inner, &*service));
            if client.and_then(serve).is_err() {
                sleep(PAUSE);
            }
        }
    }

    /// tiny_http gives up its listener after any error, so it gets a copy, and a new one after each.
    fn take_requests(self: &Arc<Self>, listener: &TcpListener) {
        while self.is_running() {
            let server = listener
                .try_clone()
                .ok()
                .and_then(|copy| tiny_http::Server::from_listener(copy, None).ok());
            let next = || {
                server
                    .as_ref()
                    .filter(|_| self.is_running())?
                    .recv_timeout(PAUSE)
                    .ok()
            };
            for request in std::iter::from_fn(next).flatten() {
                let shared = Arc::clone(self);
                // If no thread starts, dropping the request answers it with 500.
                let _ = Builder::new()
                    .stack_size(limits::STACK_BYTES)
                    .spawn(move || shared.answer(request));
            }
            sleep(PAUSE);
        }
    }

    fn answer(&self, mut arrived: tiny_http::Request) -> io::Result<()> {
        let method = arrived.method().to_string();
        let header =
            |header: &tiny_http::Header| (header.field.to_string(), decoded(header.value.as_str()));
        let mut request = Request {
            method: method.clone(),
            // A client that takes us for a proxy names the host too.
            target: crate::util::uri::split_origin(arrived.url()).1.to_owned(),
            headers: arrived.headers().iter().map(header).collect(),
            body: Vec::new(),
        };
        arrived.as_reader().read_to_end(&mut request.body)?;
        let reply = if self.is_for_this_computer
            && request.header("Host").is_some_and(|host| !is_local(&host))
        {
            self.service
                .refuse(&request, 403, "This server answers only to localhost.")
        } else {
            self.service.answer(request)
        };
        let mut writer = arrived.into_writer();
        writer
            .write_all(&reply.into_bytes(&method))
            .and_then(|()| writer.flush())
    }
}

/// Another name for this computer would be a web page that has rebound its own name, to read what is served.
fn is_local(host: &str) -> bool {
    let name = host
        .rsplit_once(':')
        .filter(|(_, port)| !port.ends_with(']'))
        .map_or(host, |(name, _)| name)
        .to_ascii_lowercase();
    name == "localhost"
        || name.ends_with(".localhost")
        || name
            .trim_matches(['[', ']'])
            .parse()
            .is_ok_and(|ip: IpAddr| ip.is_loopback())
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
