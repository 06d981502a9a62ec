//! Serves the files of the preview. Only files in memory are served, so no path can lead anywhere else.

use serde_json::json;

use super::preview::{MOCK_PATH, PreviewState};
use crate::serve::Reply;
use crate::util::html::escape;
use crate::util::site_files::NOT_FOUND_PAGE;
use crate::util::uri::{percent_decoded, relative_path_to_root};

const RELOAD_SCRIPT: &str = include_str!("reload.js");
/// The folder of the preview's own files. It is answered under every path.
const PREVIEW_FOLDER: &str = "__hyperdocs/";
const HTML: &str = "text/html; charset=utf-8";
pub const TEXT: &str = "text/plain; charset=utf-8";
/// Stands in for a missing 404 page, so that the reload script can show the error, and the page once it exists.
const PLACEHOLDER_PAGE: &str = "<!doctype html><html lang=\"en\"><title>Not found</title><body><p>There is no page here yet.</p></body></html>";

/// Returns the reply to a `GET` of `path`. The client reaches the mock's server at `mock_origin`.
pub fn reply(path: &str, state: &PreviewState, mock_origin: &str) -> Reply {
    let path = percent_decoded(path.trim_start_matches('/'));

    match path.rsplit_once(PREVIEW_FOLDER) {
        Some((_, name @ "reload.js")) => file_reply(200, name, RELOAD_SCRIPT.into()),
        Some((_, name @ "state.json")) => {
            let build_state = json!({"version": state.revision.to_string(), "error": state.error});
            file_reply(200, name, build_state.to_string().into_bytes())
        }
        _ => site_reply(&path, state, mock_origin),
    }
}

/// Returns the site's file at `path`, or the 404 page. As on most hosts, `.html` and `index.html` may be left out.
fn site_reply(path: &str, state: &PreviewState, mock_origin: &str) -> Reply {
    for suffix in ["", ".html", "index.html"] {
        let name = format!("{path}{suffix}");
        if let Some(content) = state.files.get(&name) {
            let body = served_content(&name, content, state, mock_origin);
            return file_reply(200, &name, body);
        }
    }

    let page = not_found_page(path, state);
    let body = served_content(NOT_FOUND_PAGE, page.as_bytes(), state, mock_origin);
    file_reply(404, NOT_FOUND_PAGE, body)
}

/// Returns the `content` of the file `name` as it is sent. A page gets the reload script.
fn served_content(name: &str, content: &[u8], state: &PreviewState, mock_origin: &str) -> Vec<u8> {
    if content_type(name) != HTML {
        return content.to_vec();
    }
    let mock_url = format!("{mock_origin}{}", state.mock_path_for(name));
    with_reload_script(content, state.revision, &mock_url)
}

fn file_reply(status: u16, name: &str, body: Vec<u8>) -> Reply {
    Reply::new(status, content_type(name), body).with_header("Cache-Control", "no-store")
}

/// Returns the 404 page, with links that work when it is shown at `path`.
/// They must be relative, because the preview is not under the path of `site_url`, and may be under a proxy's.
fn not_found_page(path: &str, state: &PreviewState) -> String {
    let page = match state.files.get(NOT_FOUND_PAGE) {
        Some(bytes) => String::from_utf8_lossy(bytes),
        None => PLACEHOLDER_PAGE.into(),
    };

    let root = format!("./{}", relative_path_to_root(path));
    match &state.site_path {
        Some(site_path) => {
            let absolute = format!("=\"{}", escape(site_path));
            let relative = format!("=\"{root}");
            page.replace(&absolute, &relative)
        }
        None => page.replacen("<head>", &format!("<head><base href=\"{root}\">"), 1),
    }
}

/// Inserts the reload script at the end of the page's body.
///
/// The script's URL is relative, so that it works behind a proxy's prefix. Its tag also tells the console where
/// the mock is, which keeps that address out of the pages in the output folder. Some themes that users have copied
/// out read `data-mock` instead of `data-mock-url`.
fn with_reload_script(page: &[u8], revision: u128, mock_url: &str) -> Vec<u8> {
    const BODY_END: &[u8] = b"</body>";

    let mock_url = escape(mock_url);
    let script = format!(
        "<script src=\"{PREVIEW_FOLDER}reload.js\" data-version=\"{revision}\" \
         data-mock=\"{MOCK_PATH}\" data-mock-url=\"{mock_url}\" defer></script>"
    );
    let body_end = page
        .windows(BODY_END.len())
        .rposition(|bytes| bytes.eq_ignore_ascii_case(BODY_END));
    let (before, after) = page.split_at(body_end.unwrap_or(page.len()));
    [before, script.as_bytes(), after].concat()
}

fn content_type(name: &str) -> &'static str {
    let extension = name.rsplit('.').next().unwrap_or_default();
    match extension.to_ascii_lowercase().as_str() {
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
