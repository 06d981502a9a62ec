//! Writes a Markdown file beside each page of the site, and one file with the text of all pages.

use std::sync::Arc;

use indexmap::IndexMap;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::MarkdownWriter;
use super::inline::link;
use crate::config::{Config, Downloads};
use crate::markdown::{
    RelinkAction, WrittenUrl, escape_markdown, relinked, with_fences_replaced, without_comments,
};
use crate::model::{OVERVIEW_PAGE, Section, Site, href};
use crate::render::ExportLinks;
use crate::util::site_files::SiteFiles;
use crate::util::uri::{percent_decoded, relative_path_to_root};

/// Returns the Markdown file of each page, and the file that holds all of them.
pub fn page_files(site: &Site, outside: &ExportLinks, config: &Config) -> SiteFiles {
    let texts = page_texts(site, outside);
    let pages: Vec<_> = texts.keys().copied().collect();
    let linker = MarkdownPageLinker {
        outside,
        texts: &texts,
        pages_by_anchor: pages_by_anchor(site),
    };

    // The full text is read away from the site, so its links are absolute if they can be.
    let site_root = match &config.site_url {
        Some(url) => format!("{url}/"),
        None => String::new(),
    };
    let full_text: Vec<_> = pages
        .par_iter()
        .map(|page| linker.linked_text(page, &site_root))
        .collect();

    let mut files: Vec<_> = pages
        .par_iter()
        .map(|page| {
            let text = linker.linked_text(page, &relative_path_to_root(page));
            (Downloads::markdown_file_for(page), text.into_bytes())
        })
        .collect();
    files.push((
        Downloads::FULL_TEXT_FILE.to_owned(),
        full_text.join("\n").into_bytes(),
    ));
    files.into_iter().collect()
}

/// Returns the Markdown of each page by the page's name, with its links as they were written.
fn page_texts<'s>(site: &'s Site, outside: &'s ExportLinks) -> IndexMap<&'s str, String> {
    let mut overview = MarkdownWriter::new(site);
    overview.overview(site);
    let mut texts = IndexMap::from([(OVERVIEW_PAGE, overview.text)]);

    for guide in outside.guides {
        let markdown = &guide.source.text[guide.markdown_start..];
        let text = guide_text(site, guide.title.as_deref(), markdown);
        texts.insert(&guide.name.page, text);
    }

    for page in &site.pages {
        let mut out = MarkdownWriter::new(site);
        for position in &page.sections {
            let section = &site.sections[*position];
            if section.has_endpoint_pages {
                out.section_with_links(section);
            } else {
                out.section(section);
            }
        }
        *texts.entry(&page.name).or_default() += &out.text;

        for position in &page.sections {
            let section = &site.sections[*position];
            if section.has_endpoint_pages && section.page == page.name {
                add_endpoint_texts(&mut texts, site, section);
            }
        }
    }
    texts
}

/// Adds the Markdown of the page of each endpoint of `section`.
fn add_endpoint_texts<'s>(
    texts: &mut IndexMap<&'s str, String>,
    site: &Site,
    section: &'s Section,
) {
    for endpoint in &section.endpoints {
        let mut out = MarkdownWriter::new(site);
        out.endpoint(section, endpoint);
        texts.insert(&endpoint.page, out.text);
    }
}

/// Returns a guide without its comments, and with each `endpoint` fence expanded. `title` comes
/// from the front matter, and becomes the heading unless the guide starts with one.
fn guide_text(site: &Site, title: Option<&str>, markdown: &str) -> String {
    let markdown = without_comments(markdown);
    let has_heading = markdown.trim_start().starts_with("# ");

    let body = with_fences_replaced(markdown.trim_start_matches('\n'), "endpoint", |ids| {
        embedded_endpoints(site, &ids)
    });
    match title {
        Some(title) if !has_heading => format!("# {}\n\n{body}", escape_markdown(title)),
        _ => body,
    }
}

/// Returns the example request and response of each endpoint that a guide embeds.
fn embedded_endpoints(site: &Site, ids: &[&str]) -> String {
    let mut out = MarkdownWriter::new(site);
    for id in ids {
        let found = site.endpoints().find(|(_, endpoint)| endpoint.id == *id);
        let Some((_, endpoint)) = found else {
            continue;
        };

        out.block(link(&endpoint.title, &endpoint.id));
        out.request(endpoint.curl.as_deref(), &endpoint.request);
        if let Some(response) = &endpoint.response {
            out.code_block("", response);
        }
    }
    out.text.trim_end().to_owned()
}

/// Returns the page of each heading that the reference links to by its id alone.
fn pages_by_anchor(site: &Site) -> FxHashMap<&str, &str> {
    let mut pages = FxHashMap::default();
    for scheme in &site.security_schemes {
        pages.insert(scheme.id.as_str(), OVERVIEW_PAGE);
    }
    for response in &site.responses {
        pages.insert(&response.id, OVERVIEW_PAGE);
    }

    for section in &site.sections {
        for definition in &section.types {
            pages.insert(&definition.id, &section.page);
        }
        pages.insert(&section.definition.id, &section.page);
    }

    for (_, endpoint) in site.endpoints_with_pages() {
        let responses = endpoint.responses.iter().map(Arc::as_ref);
        for response in responses.chain(&endpoint.job_result) {
            if response.shared.is_some() {
                continue;
            }
            for content in response.contents() {
                pages.insert(&content.id, &endpoint.page);
            }
        }
    }
    pages
}

/// Rewrites the links of each page, so that they lead to the other Markdown files.
struct MarkdownPageLinker<'l, 'o> {
    outside: &'l ExportLinks<'o>,
    /// The result of [`page_texts`].
    texts: &'l IndexMap<&'l str, String>,
    /// The result of [`pages_by_anchor`].
    pages_by_anchor: FxHashMap<&'l str, &'l str>,
}

impl MarkdownPageLinker<'_, '_> {
    /// Returns the text of `page`, for a file from which `root` leads to the root of the site.
    fn linked_text(&self, page: &str, root: &str) -> String {
        let relink = |address: WrittenUrl| match self.path_from_root(address, page) {
            Ok(path) => RelinkAction::To(format!("{root}{}", self.markdown_path(&path))),
            Err(fallback) => fallback,
        };
        relinked(self.texts[page].trim_end(), &relink) + "\n"
    }

    /// Returns the path from the site's root for an address that is written on `page`. If the
    /// address leads nowhere in the site, the error says what becomes of the link.
    fn path_from_root(&self, address: WrittenUrl, page: &str) -> Result<String, RelinkAction> {
        let (WrittenUrl::Link(url) | WrittenUrl::Image(url)) = address;
        if let Some(anchor) = url.strip_prefix('#')
            && let Some(target_page) = self.pages_by_anchor.get(anchor)
        {
            return Ok(href(target_page, anchor));
        }
        self.outside.path_in_site(address, page)
    }

    /// Turns the path of a page into that of its Markdown file. Any other path stays as it is.
    fn markdown_path(&self, path: &str) -> String {
        let file_end = path.find(['#', '?']).unwrap_or(path.len());
        let (file, query_and_fragment) = path.split_at(file_end);

        if self.texts.contains_key(percent_decoded(file).as_str()) {
            Downloads::markdown_file_for(file) + query_and_fragment
        } else {
            path.to_owned()
        }
    }
}
