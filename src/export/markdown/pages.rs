//! Each page of the site as a Markdown file beside it, and all of them as one text.

use indexmap::IndexMap;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::Document;
use super::inline::link;
use crate::config::{Config, Downloads};
use crate::markdown::{Address, Relink, literal, relinked, with_fences_replaced, without_comments};
use crate::model::{OVERVIEW_PAGE, Section, Site, href};
use crate::render::Outside;
use crate::util::site_files::Files;
use crate::util::uri::way_to_the_root;

/// Knows where the links of each page lead.
struct Linker<'l, 'o> {
    outside: &'l Outside<'o>,
    texts: &'l IndexMap<&'l str, String>,
    /// The page of each heading that the reference links to by its id alone.
    homes: FxHashMap<&'l str, &'l str>,
}

pub fn files(site: &Site, outside: &Outside, config: &Config) -> Files {
    let texts = texts(site, outside);
    let linker = Linker {
        outside,
        texts: &texts,
        homes: homes(site),
    };
    let pages: Vec<_> = texts.keys().copied().collect();
    let file = |page: &&str| {
        (
            Downloads::markdown_of(page),
            linker.linked(page, &way_to_the_root(page)).into_bytes(),
        )
    };
    let root = config
        .site_url
        .as_ref()
        .map(|url| format!("{url}/"))
        .unwrap_or_default();
    let all: Vec<_> = pages
        .par_iter()
        .map(|page| linker.linked(page, &root))
        .collect();
    let files: Vec<_> = pages.par_iter().map(file).collect();
    files
        .into_iter()
        .chain([(
            Downloads::FULL_TEXT_FILE.to_owned(),
            all.join("\n").into_bytes(),
        )])
        .collect()
}

/// The Markdown of each page, with its links as they were written.
fn texts<'s>(site: &'s Site, outside: &'s Outside) -> IndexMap<&'s str, String> {
    let mut overview = Document::new(site);
    overview.overview(site);
    let mut texts = IndexMap::from([(OVERVIEW_PAGE, overview.text)]);
    for guide in outside.guides {
        let text = without_comments(&guide.source.text[guide.start..]);
        let has_a_title = text.trim_start().starts_with("# ");
        let title = guide
            .title
            .as_deref()
            .filter(|_| !has_a_title)
            .map(|title| format!("# {}\n\n", literal(title)));
        let text = with_fences_replaced(text.trim_start_matches('\n'), "endpoint", |ids| {
            embedded(site, &ids)
        });
        texts.insert(&guide.name.page, title.unwrap_or_default() + &text);
    }
    for page in &site.pages {
        let mut out = Document::new(site);
        page.sections
            .iter()
            .for_each(|position| out.section(&site.sections[*position]));
        *texts.entry(&page.name).or_default() += &out.text;
    }
    texts
}

/// The request and the response of the endpoints that a guide embeds.
fn embedded(site: &Site, ids: &[&str]) -> String {
    let mut out = Document::new(site);
    for (_, endpoint) in ids
        .iter()
        .filter_map(|id| site.endpoints().find(|(_, endpoint)| endpoint.id == *id))
    {
        out.block(link(&endpoint.title, &endpoint.id));
        out.request(endpoint.curl.as_deref(), &endpoint.request);
        out.fenced("", endpoint.response.as_deref());
    }
    out.text.trim_end().to_owned()
}

fn homes<'s>(site: &'s Site) -> FxHashMap<&'s str, &'s str> {
    let of_section = |section: &'s Section| {
        let definitions = section.types.iter().chain([&*section.definition]);
        definitions.map(|definition| (definition.id.as_str(), section.page.as_str()))
    };
    let schemes = site
        .security_schemes
        .iter()
        .map(|scheme| scheme.id.as_str());
    let on_the_overview = schemes.chain(site.responses.iter().map(|response| response.id.as_str()));
    on_the_overview
        .map(|id| (id, OVERVIEW_PAGE))
        .chain(site.sections.iter().flat_map(of_section))
        .collect()
}

impl Linker<'_, '_> {
    /// The text of `page`, for a file from which `root` leads to the root of the site.
    fn linked(&self, page: &str, root: &str) -> String {
        let relink = |address: Address| match self.path(address, page) {
            Ok(path) => Relink::To(format!("{root}{}", self.as_markdown(&path))),
            Err(otherwise) => otherwise,
        };
        relinked(self.texts[page].trim_end(), &relink) + "\n"
    }

    fn path(&self, address: Address, page: &str) -> Result<String, Relink> {
        let (Address::Link(url) | Address::Image(url)) = address;
        let home = url
            .strip_prefix('#')
            .and_then(|id| Some(href(self.homes.get(id)?, id)));
        home.map_or_else(|| self.outside.path(address, page), Ok)
    }

    /// A link to a page leads to its Markdown.
    fn as_markdown(&self, path: &str) -> String {
        let (file, rest) = path.split_at(path.find(['#', '?']).unwrap_or(path.len()));
        let is_a_page = self
            .texts
            .contains_key(crate::util::uri::decoded(file).as_str());
        if is_a_page {
            Downloads::markdown_of(file) + rest
        } else {
            path.to_owned()
        }
    }
}
