//! Takes the port that a server listens on.

use std::io::{self, ErrorKind};
use std::net::{Ipv4Addr, SocketAddr, TcpListener};
use std::time::Duration;

use crate::diagnostic::{Code, Diagnostic};

/// How long a server rests after it has failed to accept a connection.
pub const ACCEPT_PAUSE: Duration = Duration::from_millis(200);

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

/// A port that has been taken, and that waits for its server.
pub struct Listener {
    pub(super) socket: TcpListener,
    pub address: SocketAddr,
}

impl Listener {
    /// Takes a port of `host`, which may be an IPv6 address in brackets.
    pub fn bind(host: &str, port: Port) -> Result<Self, Diagnostic> {
        let host = host.trim_matches(['[', ']']);
        let to_diagnostic = |error| listen_error(host, port, &error);

        let socket = bind(host, port).map_err(to_diagnostic)?;
        let address = socket.local_addr().map_err(to_diagnostic)?;
        Ok(Self { socket, address })
    }

    /// Returns the address at which this computer reaches the port.
    pub fn local_address(&self) -> SocketAddr {
        let mut address = self.address;
        if address.ip().is_unspecified() {
            address.set_ip(Ipv4Addr::LOCALHOST.into());
        }
        address
    }

    pub(super) fn url(&self) -> String {
        format!("http://{}/", self.local_address())
    }

    /// Returns whether only this computer can connect.
    pub(super) fn is_loopback(&self) -> bool {
        self.address.ip().is_loopback()
    }
}

/// Returns the error for a server that has its port, but cannot start.
pub fn start_error(error: io::Error) -> Diagnostic {
    Diagnostic::error(Code::Io, format!("cannot start the server: {error}"))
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
