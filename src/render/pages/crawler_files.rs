//! Writes the two files that list the site for crawlers: the sitemap and `llms.txt`.

use std::fmt::Write;

use super::page::SitePage;
use crate::config::Config;
use crate::markdown::{escape_markdown, summary};
use crate::model::{Section, Site, href};
use crate::render::addresses::canonical_url;
use crate::render::prose::Guide;
use crate::render::versions::VersionLinks;
use crate::util::html::push_text;
use crate::util::text::code_span;

/// Returns the content of `sitemap.xml`, which lists the pages that are their own canonical link.
/// A sitemap may not be empty, so there is none if the newest version has all of the pages.
pub fn sitemap(site_url: &str, pages: &[SitePage], versions: &VersionLinks) -> Option<String> {
    let pages: Vec<_> = pages
        .iter()
        .filter(|page| versions.file_in_newest(&page.file).is_none())
        .collect();
    if pages.is_empty() {
        return None;
    }

    let mut xml = String::from("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    xml += "<urlset xmlns=\"http://www.sitemaps.org/schemas/sitemap/0.9\">\n";
    for page in pages {
        xml += "<url><loc>";
        push_text(&mut xml, &canonical_url(site_url, &page.file));
        xml += "</loc></url>\n";
    }
    Some(xml + "</urlset>\n")
}

/// Returns the content of `llms.txt`, a table of contents in Markdown for language models.
pub fn llms_txt(site: &Site, config: &Config, guides: &[Guide]) -> String {
    let url_prefix = match &config.site_url {
        Some(site_url) => format!("{site_url}/"),
        None => String::new(),
    };
    let mut writer = LlmsTxtWriter {
        text: String::new(),
        url_prefix,
    };
    writer.introduction(site);

    let downloads: Vec<_> = config.downloads.site_wide_files().collect();
    if !downloads.is_empty() {
        writer.heading("Downloads");
    }
    for (file, label) in downloads {
        writer.link(site.labels.get(label), file, "");
    }

    if !guides.is_empty() {
        writer.heading("Guides");
    }
    for guide in guides {
        writer.link(&guide.title, &href(&guide.page, ""), &guide.summary);
    }

    for section in &site.sections {
        writer.section(section);
    }
    writer.text
}

/// The text of `llms.txt` so far.
struct LlmsTxtWriter {
    text: String,
    /// The site's URL with a closing slash, or nothing if the URL is unknown.
    url_prefix: String,
}

impl LlmsTxtWriter {
    fn introduction(&mut self, site: &Site) {
        let _ = writeln!(self.text, "# {}\n", escape_markdown(&site.title));
        if let Some(description) = &site.description {
            let _ = writeln!(self.text, "> {}\n", summary(description));
        }
        let _ = writeln!(self.text, "Base URL: {}", site.api_url);
    }

    fn section(&mut self, section: &Section) {
        self.heading(&escape_markdown(&section.title));
        let note = summary_or_empty(section.description.as_deref());
        self.link(&section.title, &href(&section.page, &section.id), &note);

        for endpoint in &section.endpoints {
            let address = code_span(&endpoint.address());
            let summary = summary_or_empty(endpoint.description.as_deref());
            let note = format!("{address} {summary}");
            self.link(&endpoint.title, &endpoint.path_in_site(), &note);
        }
    }

    fn heading(&mut self, markdown: &str) {
        let _ = writeln!(self.text, "\n## {markdown}\n");
    }

    /// Writes a list item that links to `path` in the site. `note` follows the link unless it is empty.
    fn link(&mut self, title: &str, path: &str, note: &str) {
        let _ = write!(
            self.text,
            "- [{}]({}{path})",
            escape_markdown(title),
            self.url_prefix
        );
        if !note.is_empty() {
            let _ = write!(self.text, ": {}", note.trim_end());
        }
        self.text.push('\n');
    }
}

fn summary_or_empty(description: Option<&str>) -> String {
    description.map(summary).unwrap_or_default()
}
