//! The preview server. It knows only the files in memory, so no path can lead anywhere else.

use std::borrow::Cow;
use std::io::{ErrorKind, Write};
use std::net::{IpAddr, SocketAddr, TcpListener};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use tiny_http::{Method, Request, StatusCode};

use super::preview::{Preview, State};
use crate::diagnostic::{Code, Diagnostic};
use crate::site_files::NOT_FOUND_PAGE;
use crate::uri::way_to_the_root;

const FIRST_PORT: u16 = 3000;
const RELOAD_SCRIPT: &str = include_str!("reload.js");
const OWN_FOLDER: &str = "__hyperdocs/";
const HTML: &str = "text/html; charset=utf-8";
const TEXT: &str = "text/plain; charset=utf-8";
/// Stands in for a missing page, so that the error can be shown and the page come by itself.
const EMPTY_PAGE: &str =
    "<!doctype html><html lang=\"en\"><title>Not found</title><body><p>There is no page here yet.</p></body></html>";

pub struct Server {
    url: String,
    stopped: Arc<AtomicBool>,
}

struct Reply<'r> {
    status: u16,
    content_type: &'static str,
    body: Cow<'r, [u8]>,
}

impl Server {
    pub fn start(host: &str, port: Option<u16>, preview: &Arc<Preview>) -> Result<Self, Diagnostic> {
        let host = host.trim_matches(['[', ']']);
        let failed = |error: std::io::Error| {
            let hint = if error.kind() == ErrorKind::AddrInUse {
                "choose another port, or leave `--port` out to take a free one"
            } else {
                "`--host` must be an address of this computer"
            };
            Diagnostic::error(Code::Io, format!("cannot listen on {host}:{}: {error}", port.unwrap_or(FIRST_PORT)))
                .help(hint)
        };
        let mut tries =
            port.map_or(FIRST_PORT..=u16::MAX, |port| port..=port).map(|port| TcpListener::bind((host, port)));
        let is_busy = |outcome: &std::io::Result<_>| {
            port.is_none() && outcome.as_ref().is_err_and(|error| error.kind() == ErrorKind::AddrInUse)
        };
        let listener =
            tries.find(|outcome| !is_busy(outcome)).unwrap_or(Err(ErrorKind::AddrInUse.into())).map_err(failed)?;
        let address = listener.local_addr().map_err(failed)?;
        let (stopped, preview) = (Arc::new(AtomicBool::new(false)), Arc::clone(preview));
        let flag = Arc::clone(&stopped);
        std::thread::Builder::new().spawn(move || listen(&listener, address, &preview, &flag)).map_err(failed)?;
        let shown =
            if address.ip().is_unspecified() { SocketAddr::from(([127, 0, 0, 1], address.port())) } else { address };
        Ok(Self { url: format!("http://{shown}/"), stopped })
    }

    pub fn url(&self) -> &str {
        &self.url
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.stopped.store(true, Ordering::Relaxed);
    }
}

fn listen(listener: &TcpListener, address: SocketAddr, preview: &Arc<Preview>, stopped: &AtomicBool) {
    let pause = Duration::from_millis(200);
    // tiny_http gives up its listener after any error, so it gets a copy, and a new one after each.
    while !stopped.load(Ordering::Relaxed) {
        let server = listener.try_clone().ok().and_then(|copy| tiny_http::Server::from_listener(copy, None).ok());
        while let Some(Ok(request)) =
            server.as_ref().filter(|_| !stopped.load(Ordering::Relaxed)).map(|server| server.recv_timeout(pause))
        {
            let preview = Arc::clone(preview);
            // A thread each, so that a client that stops reading holds up nobody else.
            request.map(|request| std::thread::Builder::new().spawn(move || answer(request, address, &preview)));
        }
        std::thread::sleep(pause);
    }
}

fn answer(request: Request, address: SocketAddr, preview: &Preview) {
    let state = preview.state();
    let host = request.headers().iter().find(|header| header.field.equiv("Host")).map(|header| header.value.as_str());
    let refusal = |status, text: &'static str| Reply { status, content_type: TEXT, body: text.as_bytes().into() };
    let reply = match request.method() {
        _ if address.ip().is_loopback() && !host.is_none_or(is_local) => {
            refusal(403, "This preview answers only to localhost.\n")
        }
        Method::Get | Method::Head => find(request.url(), &state),
        _ => refusal(405, "Only GET and HEAD are served.\n"),
    };
    // tiny_http's own responses keep the connection alive, which stalls browsers.
    let head = format!(
        "HTTP/1.1 {} {}\r\nContent-Type: {}\r\nContent-Length: {}\r\nCache-Control: no-store\r\nX-Content-Type-Options: nosniff\r\nAllow: GET, HEAD\r\nConnection: close\r\n\r\n",
        reply.status,
        StatusCode(reply.status).default_reason_phrase(),
        reply.content_type,
        reply.body.len(),
    );
    let body = if *request.method() == Method::Head { &[][..] } else { &reply.body };
    let mut writer = request.into_writer();
    // The client may have gone away.
    let _ = writer.write_all(&[head.as_bytes(), body].concat()).and_then(|()| writer.flush());
}

/// Another name for this computer would be a web page that has rebound its own name, to read the preview.
fn is_local(host: &str) -> bool {
    let name = host
        .rsplit_once(':')
        .filter(|(_, port)| !port.ends_with(']'))
        .map_or(host, |(name, _)| name)
        .to_ascii_lowercase();
    name == "localhost"
        || name.ends_with(".localhost")
        || name.trim_matches(['[', ']']).parse().is_ok_and(|ip: IpAddr| ip.is_loopback())
}

fn find<'s>(url: &str, state: &'s State) -> Reply<'s> {
    let path = url.split(['?', '#']).next().unwrap_or_default().trim_start_matches('/');
    let path = percent_encoding::percent_decode_str(path).decode_utf8_lossy();
    let (status, name, body): (_, _, Cow<[u8]>) = match path.rsplit_once(OWN_FOLDER).map(|(_, name)| name) {
        Some(name @ "reload.js") => (200, name, RELOAD_SCRIPT.as_bytes().into()),
        Some(name @ "state.json") => (
            200,
            name,
            serde_json::json!({"version": state.version.to_string(), "error": state.error})
                .to_string()
                .into_bytes()
                .into(),
        ),
        _ => {
            let found = ["", ".html", "index.html"]
                .iter()
                .find_map(|ending| state.files.get_key_value(&format!("{path}{ending}")));
            found.map_or_else(
                || (404, NOT_FOUND_PAGE, not_found(&path, state).into()),
                |(name, bytes)| (200, name, bytes.into()),
            )
        }
    };
    let content_type = content_type(name);
    Reply {
        status,
        content_type,
        body: if content_type == HTML { with_reload_script(&body, state.version).into() } else { body },
    }
}

/// The 404 page as it must be at `path`. The preview is not under the path of `site_url`, and may be under a proxy's.
fn not_found(path: &str, state: &State) -> Vec<u8> {
    let page = state.files.get(NOT_FOUND_PAGE).map_or(EMPTY_PAGE.into(), |page| String::from_utf8_lossy(page));
    let root = format!("./{}", way_to_the_root(path));
    let placed = match &state.site_path {
        Some(site_path) => page.replace(&format!("=\"{}", crate::html::escape(site_path)), &format!("=\"{root}")),
        None => page.replacen("<head>", &format!("<head><base href=\"{root}\">"), 1),
    };
    placed.into_bytes()
}

/// Its address is relative, and is answered in every folder, so that it works behind a proxy's prefix.
fn with_reload_script(page: &[u8], version: u128) -> Vec<u8> {
    let script = format!("<script src=\"{OWN_FOLDER}reload.js\" data-version=\"{version}\" defer></script>");
    let end = page.windows(7).rposition(|tag| tag.eq_ignore_ascii_case(b"</body>")).unwrap_or(page.len());
    [&page[..end], script.as_bytes(), &page[end..]].concat()
}

fn content_type(name: &str) -> &'static str {
    match name.rsplit('.').next().unwrap_or_default().to_ascii_lowercase().as_str() {
        "html" | "htm" => HTML,
        "txt" | "md" | "yaml" | "yml" | "csv" => TEXT,
        "css" => "text/css; charset=utf-8",
        "js" | "mjs" => "text/javascript; charset=utf-8",
        "json" | "map" => "application/json",
        "xml" => "application/xml",
        "pdf" => "application/pdf",
        "wasm" => "application/wasm",
        "svg" => "image/svg+xml",
        "png" => "image/png",
        "jpg" | "jpeg" => "image/jpeg",
        "gif" => "image/gif",
        "webp" => "image/webp",
        "avif" => "image/avif",
        "ico" => "image/x-icon",
        "woff" => "font/woff",
        "woff2" => "font/woff2",
        "ttf" => "font/ttf",
        "mp4" => "video/mp4",
        "webm" => "video/webm",
        _ => "application/octet-stream",
    }
}

#[cfg(test)]
mod tests {
    use super::is_local;

    #[test]
    fn only_names_of_this_computer_are_local() {
        for host in ["localhost", "LOCALHOST:3000", "127.0.0.1:80", "[::1]:3000", "[::1]", "docs.localhost"] {
            assert!(is_local(host), "{host}");
        }
        for host in ["example.com", "localhost.example.com:3000", "127.0.0.1.example.com", ""] {
            assert!(!is_local(host), "{host}");
        }
    }
}
