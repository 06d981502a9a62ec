//! Recognizes our own output by its content. These tests must hold for what every release has written.

/// How the search index, its parts and the console's data start.
const DATA_SCRIPT_PREFIXES: [&str; 3] = [
    "window.hyperdocsIndex=",
    "window.hyperdocsFields=",
    "window.hyperdocsConsole=",
];
/// The hexadecimal digits of the hash in an asset's name.
const FINGERPRINT_DIGITS: usize = 10;

/// Returns whether only a build would have written a file of this `name` and `text`.
pub fn is_surely_ours(name: &str, text: &str) -> bool {
    let is_data_script = DATA_SCRIPT_PREFIXES
        .iter()
        .any(|prefix| text.starts_with(prefix));
    is_data_script || (name.ends_with(".html") && is_our_page(text))
}

/// Returns whether `html` is a page that a build has rendered.
pub fn is_our_page(html: &str) -> bool {
    let head = match html.split_once("</head>") {
        Some((head, _body)) => head,
        None => html,
    };
    if head.contains("<meta name=\"generator\" content=\"hyperdocs") {
        return true;
    }

    // Pages of version 0.1.0, and of themes copied from it, do not name their generator.
    head.split('"').any(is_fingerprinted_stylesheet)
        && head.contains("<meta property=\"og:title\"")
        && html.contains("<main id=\"_content\">")
}

fn is_fingerprinted_stylesheet(url: &str) -> bool {
    url.ends_with(".css") && is_fingerprinted(url.trim_start_matches(['.', '/']))
}

/// Returns whether `name` ends as `assets/NAME-HASH.EXT` does.
pub fn is_fingerprinted(name: &str) -> bool {
    if let Some((_, file)) = name.rsplit_once("assets/")
        && let Some((stem, _extension)) = file.rsplit_once('.')
        && let Some((_, hash)) = stem.rsplit_once('-')
    {
        hash.len() == FINGERPRINT_DIGITS && hash.bytes().all(|byte| byte.is_ascii_hexdigit())
    } else {
        false
    }
}

/// Returns whether a file has exactly the layout of our `llms.txt` or sitemap. A person could also give it that.
pub fn has_our_layout(name: &str, text: &str) -> bool {
    // An older version has these files in its folder.
    let file_name = name.rsplit('/').next().unwrap_or(name);
    match file_name {
        "llms.txt" => has_llms_txt_layout(text),
        "sitemap.xml" => has_sitemap_layout(text),
        _ => false,
    }
}

fn has_llms_txt_layout(text: &str) -> bool {
    text.contains("\n\nBase URL: ")
        && all_lines_start_with(text, &["# ", "> ", "Base URL: ", "## ", "- ["])
}

/// Our sitemap has each URL on a line of its own, with nothing but its `<loc>`.
fn has_sitemap_layout(text: &str) -> bool {
    all_lines_start_with(text, &["<?xml ", "<urlset ", "<url><loc>", "</urlset>"])
        && text.matches("<url>").count() == text.matches("</loc></url>\n").count()
        && text.ends_with("</loc></url>\n</urlset>\n")
}

/// Returns whether each line of `text` is empty or starts with one of `prefixes`.
fn all_lines_start_with(text: &str, prefixes: &[&str]) -> bool {
    let mut lines = text.lines().filter(|line| !line.is_empty());
    lines.all(|line| prefixes.iter().any(|prefix| line.starts_with(prefix)))
}
