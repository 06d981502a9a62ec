//! The `downloads` setting: the exports that a site offers beside its pages.

use super::read_values::{ReadResult, ValueReader};
use crate::load::Node;
use crate::util::text::did_you_mean;

const NAMES: [&str; 2] = ["openapi", "markdown"];

/// The downloads that are turned on.
#[derive(Clone, Copy, Debug, Default)]
pub struct Downloads {
    pub openapi: bool,
    pub markdown: bool,
}

impl Downloads {
    pub const OPENAPI_FILE: &str = "openapi.json";
    pub const FULL_TEXT_FILE: &str = "llms-full.txt";

    /// Returns the downloads that cover the whole site, each as its file name and its label's key.
    pub fn site_wide_files(self) -> impl Iterator<Item = (&'static str, &'static str)> {
        let mut files = Vec::new();
        if self.openapi {
            files.push((Self::OPENAPI_FILE, "openapi_file"));
        }
        if self.markdown {
            files.push((Self::FULL_TEXT_FILE, "markdown_file"));
        }
        files.into_iter()
    }

    /// Returns the name of a page's Markdown copy: `app.md` for `app.html`.
    pub fn markdown_file_for(page: &str) -> String {
        let stem = page.strip_suffix(".html").unwrap_or(page);
        format!("{stem}.md")
    }
}

impl ValueReader<'_> {
    /// Reads `downloads`, which is one name or a list of names.
    pub fn downloads(&self, node: &Node) -> ReadResult<Downloads> {
        let mut downloads = Downloads::default();
        for item in node.one_or_many() {
            let name = self.text(item)?.to_lowercase();
            match name.as_str() {
                "openapi" => downloads.openapi = true,
                "markdown" => downloads.markdown = true,
                _ => {
                    return Err(self
                        .error(item, format!("there is no download called `{name}`"))
                        .help(format!("they are {}", NAMES.join(" and ")))
                        .suggest(did_you_mean(&name, NAMES)));
                }
            }
        }
        Ok(downloads)
    }
}
