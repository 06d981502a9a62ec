//! Our own output, known by its content. It must know what every release has written.

/// Whether nobody else would have written this file.
pub fn is_surely_ours(name: &str, text: &str) -> bool {
    ["window.hyperdocsIndex=", "window.hyperdocsConsole="]
        .iter()
        .any(|start| text.starts_with(start))
        || (name.ends_with(".html") && is_our_page(text))
}

pub fn is_our_page(text: &str) -> bool {
    let head = text.split_once("</head>").map_or(text, |(head, _)| head);
    // Pages of version 0.1.0, and of themes copied from it, do not name their generator.
    let is_unsigned = || {
        head.split('"').any(|url| {
            url.ends_with(".css") && is_fingerprinted(url.trim_start_matches(['.', '/']))
        }) && head.contains("<meta property=\"og:title\"")
            && text.contains("<main id=\"_content\">")
    };
    head.contains("<meta name=\"generator\" content=\"hyperdocs") || is_unsigned()
}

/// Whether `name` ends as `assets/NAME-HASH.EXT` does.
pub fn is_fingerprinted(name: &str) -> bool {
    let hash = name
        .rsplit_once("assets/")
        .and_then(|(_, file)| Some(file.rsplit_once('.')?.0.rsplit_once('-')?.1));
    hash.is_some_and(|hash| hash.len() == 10 && hash.bytes().all(|byte| byte.is_ascii_hexdigit()))
}

/// Whether this has the very layout of our `llms.txt` or sitemap, which a person could also give it.
pub fn has_our_layout(name: &str, text: &str) -> bool {
    let lines_start_with = |text: &str, starts: &[&str]| {
        text.lines()
            .all(|line| line.is_empty() || starts.iter().any(|start| line.starts_with(start)))
    };
    match name {
        "llms.txt" => {
            text.contains("\n\nBase URL: ")
                && lines_start_with(text, &["# ", "> ", "Base URL: ", "## ", "- ["])
        }
        "sitemap.xml" => {
            lines_start_with(text, &["<?xml ", "<urlset ", "<url><loc>", "</urlset>"])
                && text.matches("<url>").count() == text.matches("</loc></url>\n").count()
                && text.ends_with("</loc></url>\n</urlset>\n")
        }
        _ => false,
    }
}
