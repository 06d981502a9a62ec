//! The files of the preview. It knows only those in memory, so no path can lead anywhere else.

use super::preview::{MOCK_PATH, State};
use crate::serve::Reply;
use crate::util::site_files::NOT_FOUND_PAGE;
use crate::util::uri::{decoded, way_to_the_root};

const RELOAD_SCRIPT: &str = include_str!("reload.js");
const OWN_FOLDER: &str = "__hyperdocs/";
const HTML: &str = "text/html; charset=utf-8";
pub const TEXT: &str = "text/plain; charset=utf-8";
/// Stands in for a missing page, so that the error can be shown and the page come by itself.
const EMPTY_PAGE: &str = "<!doctype html><html lang=\"en\"><title>Not found</title><body><p>There is no page here yet.</p></body></html>";

pub fn find(path: &str, state: &State) -> Reply {
    let path = decoded(path.trim_start_matches('/'));
    let (status, name, body) = match path.rsplit_once(OWN_FOLDER).map(|(_, name)| name) {
        Some(name @ "reload.js") => (200, name, RELOAD_SCRIPT.into()),
        Some(name @ "state.json") => {
            let news =
                serde_json::json!({"version": state.version.to_string(), "error": state.error});
            (200, name, news.to_string().into_bytes())
        }
        _ => {
            let with_ending = |ending: &&str| state.files.get_key_value(&format!("{path}{ending}"));
            match ["", ".html", "index.html"].iter().find_map(with_ending) {
                Some((name, bytes)) => (200, name.as_str(), bytes.clone()),
                None => (404, NOT_FOUND_PAGE, not_found(&path, state)),
            }
        }
    };
    let content_type = content_type(name);
    let body = if content_type == HTML {
        with_reload_script(&body, state.version)
    } else {
        body
    };
    Reply::new(status, content_type, body).with("Cache-Control", "no-store")
}

/// The 404 page as it must be at `path`. The preview is not under the path of `site_url`, and may be under a proxy's.
fn not_found(path: &str, state: &State) -> Vec<u8> {
    let page = state
        .files
        .get(NOT_FOUND_PAGE)
        .map_or(EMPTY_PAGE.into(), |page| String::from_utf8_lossy(page));
    let root = format!("./{}", way_to_the_root(path));
    let placed = match &state.site_path {
        Some(site_path) => page.replace(
            &format!("=\"{}", crate::util::html::escape(site_path)),
            &format!("=\"{root}"),
        ),
        None => page.replacen("<head>", &format!("<head><base href=\"{root}\">"), 1),
    };
    placed.into_bytes()
}

/// Its address is relative, and is answered in every folder, so that it works behind a proxy's prefix.
/// It also tells the console where the mock is, which so never reaches the output folder.
fn with_reload_script(page: &[u8], version: u128) -> Vec<u8> {
    let script = format!(
        "<script src=\"{OWN_FOLDER}reload.js\" data-version=\"{version}\" data-mock=\"{MOCK_PATH}\" defer></script>"
    );
    let end = page
        .windows(7)
        .rposition(|tag| tag.eq_ignore_ascii_case(b"</body>"))
        .unwrap_or(page.len());
    [&page[..end], script.as_bytes(), &page[end..]].concat()
}

fn content_type(name: &str) -> &'static str {
    match name
        .rsplit('.')
        .next()
        .unwrap_or_default()
        .to_ascii_lowercase()
        .as_str()
    {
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
