//! The writer of a Markdown document, and the basic blocks: headings, lists and code.

use super::inline::prose;
use crate::labels::Labels;
use crate::markdown::escape_markdown;
use crate::model::{NamedExample, Site};
use crate::util::text::longest_backtick_run;

const MAX_HEADING_LEVEL: usize = 6;
const MIN_FENCE_LENGTH: usize = 3;

/// A Markdown document that is being written, as blocks with a blank line after each.
pub struct MarkdownWriter<'a> {
    pub text: String,
    pub labels: &'a Labels,
}

impl<'a> MarkdownWriter<'a> {
    pub fn new(site: &'a Site) -> Self {
        Self {
            text: String::new(),
            labels: &site.labels,
        }
    }

    /// Returns the label called `key`, escaped for Markdown.
    pub fn label(&self, key: &str) -> String {
        escape_markdown(self.labels.get(key))
    }

    /// Writes a block of Markdown, unless it is empty.
    pub fn block(&mut self, block: impl AsRef<str>) {
        let block = block.as_ref();
        if !block.is_empty() {
            self.text += block;
            self.text += "\n\n";
        }
    }

    /// Writes an author's Markdown, if there is any.
    pub fn prose(&mut self, markdown: Option<&str>) {
        if let Some(markdown) = markdown {
            self.block(prose(markdown));
        }
    }

    /// Writes a bulleted list, unless it is empty.
    pub fn list(&mut self, items: &[String]) {
        let bullets: Vec<_> = items
            .iter()
            .map(|item| format!("- {}", item.replace('\n', "\n  ")))
            .collect();
        self.block(bullets.join("\n"));
    }

    /// Writes a heading that links can reach by `id`.
    pub fn heading(&mut self, level: usize, id: &str, title: &str) {
        let hashes = "#".repeat(level.min(MAX_HEADING_LEVEL));
        self.block(format!(
            "{hashes} <a id=\"{id}\"></a>{}",
            escape_markdown(title)
        ));
    }

    /// Writes a fenced code block. `language` may be empty.
    pub fn code_block(&mut self, language: &str, code: &str) {
        let fence_length = MIN_FENCE_LENGTH.max(longest_backtick_run(code) + 1);
        let fence = "`".repeat(fence_length);

        let language: String = language
            .chars()
            .filter(|c| c.is_alphanumeric() || "+#-".contains(*c))
            .collect();
        let language = language.to_lowercase();

        self.block(format!("{fence}{language}\n{code}\n{fence}"));
    }

    /// Writes a title in bold and a description, as they stand above one of several examples.
    pub fn caption(&mut self, title: Option<&str>, description: Option<&str>) {
        if let Some(title) = title {
            self.block(format!("**{}**", escape_markdown(title.trim())));
        }
        self.prose(description);
    }

    /// Writes each of the `named` examples, or the `fallback` if there are none.
    pub fn examples(&mut self, language: &str, named: &[NamedExample], fallback: Option<&str>) {
        if named.is_empty()
            && let Some(example) = fallback
        {
            self.code_block(language, example);
        }
        for example in named {
            self.caption(example.title.as_deref(), example.description.as_deref());
            self.code_block(language, &example.example);
        }
    }
}
