//! The two servers of `docs watch`: one for the pages, and one for the mock that their consoles call.

use std::net::SocketAddr;
use std::sync::Arc;
use std::time::Duration;

use super::pages;
use super::preview::{MOCK_PATH, Preview};
use crate::diagnostic::Diagnostic;
use crate::mock;
use crate::serve::{
    HttpRequest, Listener, MockServer, Port, PreviewServer, Reply, Service, host_name,
};

const DEFAULT_PORT: u16 = 3000;
/// The mock keeps clear of the ports that `docs mock` takes, because both commands may run at once.
const DEFAULT_MOCK_PORT: u16 = 4110;
const TEMPORARY_REDIRECT: u16 = 307;

/// Both servers, which listen until this is dropped.
pub struct WatchServers {
    pages: PreviewServer,
    _mock: MockServer,
}

impl WatchServers {
    /// Starts both servers on `host`. If the system chooses the `port` of the pages, it chooses the mock's too.
    pub fn start(
        host: &str,
        port: Option<u16>,
        preview: &Arc<Preview>,
    ) -> Result<Self, Diagnostic> {
        let page_listener = Listener::bind(host, Port::chosen_or_from(port, DEFAULT_PORT))?;

        let mock_port = match port {
            Some(0) => Port::Exactly(0),
            _ => Port::FirstFreeFrom(DEFAULT_MOCK_PORT),
        };
        let mock_listener = Listener::bind(&page_listener.address.ip().to_string(), mock_port)?;
        let mock_address = mock_listener.local_address();
        let mock = MockServer::start(mock_listener, preview.clone(), Duration::ZERO)?;

        let preview = Arc::clone(preview);
        let pages = PreviewServer::start(page_listener, move |request| {
            answer(request, &preview, mock_address)
        })?;
        Ok(Self { pages, _mock: mock })
    }

    /// Returns the address of the pages.
    pub fn url(&self) -> &str {
        self.pages.url()
    }
}

/// Answers a request to the port of the pages.
fn answer(request: HttpRequest, preview: &Preview, mock_address: SocketAddr) -> Reply {
    let mock_origin = mock_origin(&request, mock_address);

    if request.path().contains(MOCK_PATH) {
        return redirect_to_mock(request, preview, &mock_origin);
    }
    if !matches!(request.method.as_str(), "GET" | "HEAD") {
        return Reply::new(405, pages::TEXT, "Only GET and HEAD are served.\n")
            .with_header("Allow", "GET, HEAD");
    }
    if request.announces_body() {
        return Reply::new(413, pages::TEXT, "The preview takes no body.\n");
    }
    pages::reply(request.path(), &preview.current_state(), &mock_origin)
}

/// Returns the origin of the mock's server, under the name by which the client has reached this computer.
fn mock_origin(request: &HttpRequest, mock_address: SocketAddr) -> String {
    match request.header("Host") {
        Some(host) if !host.is_empty() => {
            format!("http://{}:{}", host_name(&host), mock_address.port())
        }
        _ => format!("http://{mock_address}"),
    }
}

fn redirect_to_mock(request: HttpRequest, preview: &Preview, mock_origin: &str) -> Reply {
    // A browser follows no redirect of a preflight.
    if request.method == "OPTIONS" && request.header("Access-Control-Request-Method").is_some() {
        return preview.answer(request);
    }

    let location = format!("{mock_origin}/{}", request.target.trim_start_matches('/'));
    let reason = format!("The mock listens at {mock_origin}.");
    let answer = mock::refuse(&request, TEMPORARY_REDIRECT, &reason);
    answer.reply.with_header("Location", &location)
}
