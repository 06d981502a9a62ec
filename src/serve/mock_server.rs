//! Starts and stops the mock's server.
//!
//! One thread runs tokio, and does the input and output of all connections. The [`Service`] is called on tokio's
//! pool of blocking threads, which grows and shrinks with the number of requests that are being answered.

use std::io;
use std::sync::Arc;
use std::thread::{self, JoinHandle};
use std::time::Duration;

use tokio::net::TcpListener;
use tokio::runtime;
use tokio::sync::oneshot;
use tokio::time::sleep;

use super::connection;
use super::exchange::{MockServerState, Service};
use super::listener::{ACCEPT_PAUSE, Listener, start_error};
use crate::diagnostic::Diagnostic;
use crate::limits::{CONCURRENT_ANSWERS, STACK_BYTES};

/// A running server. Dropping it closes its port and its connections.
pub struct MockServer {
    url: String,
    /// The sender that stops the server, and the thread that runs it. Only `drop` takes them out.
    running: Option<(oneshot::Sender<()>, JoinHandle<()>)>,
}

impl MockServer {
    /// Starts a server that holds each reply back for `delay`.
    pub fn start(
        listener: Listener,
        service: Arc<dyn Service>,
        delay: Duration,
    ) -> Result<Self, Diagnostic> {
        let url = listener.url();
        let state = Arc::new(MockServerState {
            service,
            is_loopback: listener.is_loopback(),
            delay,
        });

        let (stop, stopped) = oneshot::channel();
        let thread = spawn_runtime(listener, state, stopped).map_err(start_error)?;
        Ok(Self {
            url,
            running: Some((stop, thread)),
        })
    }

    pub fn url(&self) -> &str {
        &self.url
    }
}

impl Drop for MockServer {
    fn drop(&mut self) {
        if let Some((stop, thread)) = self.running.take() {
            let _ = stop.send(());
            let _ = thread.join();
        }
    }
}

/// Starts the thread that serves `listener` until `stopped` gets its message.
fn spawn_runtime(
    listener: Listener,
    state: Arc<MockServerState>,
    stopped: oneshot::Receiver<()>,
) -> io::Result<JoinHandle<()>> {
    let runtime = runtime::Builder::new_current_thread()
        .enable_all()
        .max_blocking_threads(CONCURRENT_ANSWERS)
        .thread_stack_size(STACK_BYTES)
        .build()?;

    listener.socket.set_nonblocking(true)?;
    let socket = {
        let _context = runtime.enter();
        TcpListener::from_std(listener.socket)?
    };
    runtime.spawn(accept_connections(socket, state));

    thread::Builder::new().spawn(move || {
        let _ = runtime.block_on(stopped);
        // A validation that is still running is not waited for.
        runtime.shutdown_background();
    })
}

async fn accept_connections(socket: TcpListener, state: Arc<MockServerState>) {
    loop {
        match socket.accept().await {
            Ok((stream, _peer)) => {
                tokio::spawn(connection::serve(stream, Arc::clone(&state)));
            }
            Err(_) => sleep(ACCEPT_PAUSE).await,
        }
    }
}
