//! The exports that a site offers beside its pages.

use super::read::{Read, Reader};
use crate::load::Node;
use crate::util::text::did_you_mean;

const NAMES: [&str; 2] = ["openapi", "markdown"];

#[derive(Clone, Copy, Debug, Default)]
pub struct Downloads {
    pub openapi: bool,
    pub markdown: bool,
}

impl Downloads {
    pub const OPENAPI_FILE: &str = "openapi.json";
    pub const FULL_TEXT_FILE: &str = "llms-full.txt";

    /// Those of the whole site, each with the key of its label.
    pub fn of_the_site(self) -> impl Iterator<Item = (&'static str, &'static str)> {
        let openapi = self.openapi.then_some((Self::OPENAPI_FILE, "openapi_file"));
        openapi.into_iter().chain(
            self.markdown
                .then_some((Self::FULL_TEXT_FILE, "markdown_file")),
        )
    }

    /// `app.md` for `app.html`.
    pub fn markdown_of(page: &str) -> String {
        format!("{}.md", page.strip_suffix(".html").unwrap_or(page))
    }
}

impl Reader<'_> {
    pub fn downloads(&self, node: &Node) -> Read<Downloads> {
        let mut downloads = Downloads::default();
        for item in node.one_or_many() {
            match &*self.text(item)?.to_lowercase() {
                "openapi" => downloads.openapi = true,
                "markdown" => downloads.markdown = true,
                other => {
                    let unknown =
                        self.error(item, format!("there is no download called `{other}`"));
                    return Err(unknown
                        .help(format!("they are {}", NAMES.join(" and ")))
                        .suggest(did_you_mean(other, NAMES)));
                }
            }
        }
        Ok(downloads)
    }
}
