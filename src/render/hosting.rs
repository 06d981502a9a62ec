//! The files beside the pages: the sitemap, `llms.txt`, and the user's static files.

use std::fmt::Write;
use std::path::{Path, PathBuf};

use super::context::{Page, canonical};
use super::guides::Guide;
use super::html::push_text;
use super::markdown::summary;
use crate::config::Config;
use crate::diagnostic::{Code, Diagnostic};
use crate::export::markdown_text;
use crate::load::{Disk, Wanted, paths};
use crate::model::{Site, href};
use crate::text::code;

pub struct StaticFile {
    pub path: PathBuf,
    /// Its path in the site.
    pub name: String,
    pub bytes: Vec<u8>,
}

pub fn read_static(disk: &Disk, config: &Config, path: &Path, diagnostics: &mut Vec<Diagnostic>) -> Option<Vec<u8>> {
    disk.file(path, &config.name_of(path)).map_err(|error| diagnostics.push(error)).ok()
}

/// A folder's content goes to the root of the site, and so does a single file.
pub fn static_files(disk: &Disk, config: &Config, diagnostics: &mut Vec<Diagnostic>) -> Vec<StaticFile> {
    let mut files = Vec::new();
    for selector in &config.static_files {
        for path in config.files(disk, std::slice::from_ref(selector), Wanted::Everything, diagnostics) {
            let base = if path == selector.base { path.parent().unwrap_or(&path) } else { &selector.base };
            let name = paths::relative(base, &path);
            if !paths::stays_inside(&name) {
                let error = Diagnostic::error(
                    Code::UnsafeOutput,
                    format!("the static file `{name}` has a name that not every host can serve"),
                );
                diagnostics.push(error.help("rename it without `:` and `\\`"));
            }
            files.extend(read_static(disk, config, &path, diagnostics).map(|bytes| StaticFile { path, name, bytes }));
        }
    }
    files
}

pub fn files(site: &Site, config: &Config, pages: &[Page], guides: &[Guide]) -> Vec<(String, Vec<u8>)> {
    let sitemap = config.site_url.as_deref().map(|url| ("sitemap.xml", sitemap(url, pages)));
    let files = sitemap.into_iter().chain([("llms.txt", llms(site, config, guides))]);
    files.map(|(name, text)| (name.to_owned(), text.into_bytes())).collect()
}

fn sitemap(site_url: &str, pages: &[Page]) -> String {
    let mut xml =
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<urlset xmlns=\"http://www.sitemaps.org/schemas/sitemap/0.9\">\n"
            .to_owned();
    for page in pages {
        xml += "<url><loc>";
        push_text(&mut xml, &canonical(site_url, &page.file));
        xml += "</loc></url>\n";
    }
    xml + "</urlset>\n"
}

fn llms(site: &Site, config: &Config, guides: &[Guide]) -> String {
    let prefix = config.site_url.as_ref().map(|url| format!("{url}/")).unwrap_or_default();
    let mut text = format!("# {}\n\n", markdown_text(&site.title));
    text.extend(site.description.as_deref().map(|description| format!("> {}\n\n", summary(description))));
    let _ = writeln!(text, "Base URL: {}", site.api_url);
    let link = |text: &mut String, title: &str, href: String, note: String| {
        let _ = writeln!(
            text,
            "- [{}]({prefix}{href}){}{}",
            markdown_text(title),
            if note.is_empty() { "" } else { ": " },
            note.trim_end()
        );
    };
    text.extend(guides.first().map(|_| "\n## Guides\n\n"));
    for guide in guides {
        link(&mut text, &guide.title, href(&guide.page, ""), guide.summary.clone());
    }
    for section in &site.sections {
        let _ = writeln!(text, "\n## {}\n", markdown_text(&section.title));
        link(
            &mut text,
            &section.title,
            href(&section.page, &section.id),
            section.description.as_deref().map(summary).unwrap_or_default(),
        );
        for endpoint in &section.endpoints {
            let note = format!(
                "{} {}",
                code(&format!("{} {}", endpoint.method, endpoint.uri)),
                endpoint.description.as_deref().map(summary).unwrap_or_default()
            );
            link(&mut text, &endpoint.title, href(&section.page, &endpoint.id), note);
        }
    }
    text
}
