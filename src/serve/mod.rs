//! The two HTTP servers. Neither knows what it serves.
//!
//! The preview's server sends files to a browser, on tiny_http. The mock's server faces any client, so it runs on
//! hyper, within the limits on time and size. Nothing outside this folder is asynchronous.
//!
//! - `message.rs`: a request and a reply.
//! - `host.rs`: the check of the `Host` header.
//! - `listener.rs`: taking a port.
//! - `preview_server.rs`: the preview's server.
//! - `body.rs`: receiving and decompressing the body of a request to the mock.
//! - `exchange.rs`: one request to the mock, and its reply.
//! - `write_timeout.rs`: a stream that gives up on a client that does not read.
//! - `connection.rs`: one connection to the mock.
//! - `mock_server.rs`: starting and stopping the mock's server.

mod body;
mod connection;
mod exchange;
mod host;
mod listener;
mod message;
mod mock_server;
mod preview_server;
mod write_timeout;

pub use exchange::Service;
pub use host::host_name;
pub use listener::{Listener, Port};
pub use message::{HttpRequest, Reply};
pub use mock_server::MockServer;
pub use preview_server::PreviewServer;
