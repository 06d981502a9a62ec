//! The files beside the pages: the sitemap and `llms.txt`.

use std::fmt::Write;

use super::page::Page;
use crate::config::Config;
use crate::markdown::{literal, summary};
use crate::model::{Site, href};
use crate::render::addresses::canonical;
use crate::render::prose::Guide;
use crate::util::html::push_text;
use crate::util::text::code;

pub fn files(
    site: &Site,
    config: &Config,
    pages: &[Page],
    guides: &[Guide],
) -> Vec<(String, Vec<u8>)> {
    let sitemap = config
        .site_url
        .as_deref()
        .map(|url| ("sitemap.xml", sitemap(url, pages)));
    let files = sitemap
        .into_iter()
        .chain([("llms.txt", llms(site, config, guides))]);
    files
        .map(|(name, text)| (name.to_owned(), text.into_bytes()))
        .collect()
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
    let prefix = config
        .site_url
        .as_ref()
        .map(|url| format!("{url}/"))
        .unwrap_or_default();
    let mut text = format!("# {}\n\n", literal(&site.title));
    text.extend(
        site.description
            .as_deref()
            .map(|description| format!("> {}\n\n", summary(description))),
    );
    let _ = writeln!(text, "Base URL: {}", site.api_url);
    let link = |text: &mut String, title: &str, href: String, note: String| {
        let _ = writeln!(
            text,
            "- [{}]({prefix}{href}){}{}",
            literal(title),
            if note.is_empty() { "" } else { ": " },
            note.trim_end()
        );
    };
    text.extend(
        config
            .downloads
            .of_the_site()
            .next()
            .map(|_| "\n## Downloads\n\n"),
    );
    for (file, label) in config.downloads.of_the_site() {
        link(
            &mut text,
            site.labels.get(label),
            file.to_owned(),
            String::new(),
        );
    }
    text.extend(guides.first().map(|_| "\n## Guides\n\n"));
    for guide in guides {
        link(
            &mut text,
            &guide.title,
            href(&guide.page, ""),
            guide.summary.clone(),
        );
    }
    for section in &site.sections {
        let _ = writeln!(text, "\n## {}\n", literal(&section.title));
        link(
            &mut text,
            &section.title,
            href(&section.page, &section.id),
            section
                .description
                .as_deref()
                .map(summary)
                .unwrap_or_default(),
        );
        for endpoint in &section.endpoints {
            let note = format!(
                "{} {}",
                code(&endpoint.address()),
                endpoint
                    .description
                    .as_deref()
                    .map(summary)
                    .unwrap_or_default()
            );
            link(
                &mut text,
                &endpoint.title,
                href(&section.page, &endpoint.id),
                note,
            );
        }
    }
    text
}
