//! Reads the front matter of a Markdown file: YAML between lines of `---`, or TOML between lines
//! of `+++`, starting at the file's first byte.

use std::sync::Arc;

use super::parse::ParseContext;
use super::{Member, Node, NodeData, toml, yaml};
use crate::diagnostic::{Code, Diagnostic, Location, Severity, SourceFile, Span};

/// The settings at the top of a Markdown file. The default stands for a file without any.
#[derive(Default)]
pub struct FrontMatter {
    pub settings: Vec<Member>,
    /// The offset at which the Markdown starts.
    pub end: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum FrontMatterSyntax {
    Yaml,
    Toml,
}

/// The lines between two fences, which may or may not be front matter.
struct FencedBlock<'t> {
    syntax: FrontMatterSyntax,
    text: &'t str,
    /// The offset of `text` in the file.
    start: usize,
    /// The offset after the closing fence.
    end: usize,
}

impl FrontMatter {
    /// Reads the front matter of `source`.
    ///
    /// `---` is also Markdown's horizontal rule, and prose can pass for YAML. So a block counts only
    /// if it has a setting that `is_known`, is a mapping from its first line on, or is empty.
    pub fn read(
        source: &Arc<SourceFile>,
        is_known: fn(&Member) -> bool,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Self {
        Self::read_at(source, 0, is_known, diagnostics)
    }

    /// Reads a block that would be front matter, if white space did not stand before it.
    pub fn read_misplaced(source: &Arc<SourceFile>, is_known: fn(&Member) -> bool) -> Self {
        let offset = source.text.len() - source.text.trim_start().len();
        if offset == 0 {
            return Self::default();
        }
        Self::read_at(source, offset, is_known, &mut Vec::new())
    }

    fn read_at(
        source: &Arc<SourceFile>,
        offset: usize,
        is_known: fn(&Member) -> bool,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Self {
        let Some(block) = FencedBlock::find(&source.text, offset) else {
            return Self::default();
        };

        let mut warnings = Vec::new();
        let settings = match block.parse(source, &mut warnings) {
            Ok(root) if root.members().iter().any(is_known) => root.members().to_vec(),
            Ok(root) if root.is_object() && block.starts_with_a_key() => Vec::new(),
            Ok(_) if block.text.is_empty() => Vec::new(),
            Ok(_) => return Self::default(),
            // A syntax error on one line must not publish a page that another line marks as a draft.
            Err(error) => {
                let mut settings = block.parse_line_by_line();
                settings.retain(is_known);
                let Some(first) = settings.first() else {
                    return Self::default();
                };
                warnings.push(fallback_note(&error).at(Location::new(source, first.key_span)));
                settings
            }
        };

        diagnostics.append(&mut warnings);
        Self {
            settings,
            end: block.end,
        }
    }

    /// Returns the values of `key`, which may be written in any letter case.
    pub fn values(&self, key: &str) -> impl Iterator<Item = &Node> {
        self.settings
            .iter()
            .filter(move |member| member.key.eq_ignore_ascii_case(key))
            .map(|member| &member.value)
    }
}

/// Returns the note that a block was read line by line because of the syntax error `error`.
fn fallback_note(error: &Diagnostic) -> Diagnostic {
    let message = format!(
        "the front matter is read line by line, because of {}",
        error.message()
    );
    let hint = error.hint().map(str::to_owned);
    Diagnostic::new(Severity::Note, Code::FrontMatter, message).suggest(hint)
}

impl<'t> FencedBlock<'t> {
    /// Returns the block that opens at `fence_offset`, if there is one and it is closed.
    fn find(text: &'t str, fence_offset: usize) -> Option<Self> {
        let mut lines = text[fence_offset..].split_inclusive('\n');
        let opening_fence = lines.next()?;
        let syntax = match opening_fence.trim_end() {
            "---" => FrontMatterSyntax::Yaml,
            "+++" => FrontMatterSyntax::Toml,
            _ => return None,
        };

        let start = fence_offset + opening_fence.len();
        let mut offset = start;
        for line in lines {
            let is_closing_fence = match syntax {
                FrontMatterSyntax::Yaml => matches!(line.trim_end(), "---" | "..."),
                FrontMatterSyntax::Toml => line.trim_end() == "+++",
            };
            if is_closing_fence {
                return Some(Self {
                    syntax,
                    text: &text[start..offset],
                    start,
                    end: offset + line.len(),
                });
            }
            offset += line.len();
        }
        None
    }

    fn parse(&self, file: &SourceFile, warnings: &mut Vec<Diagnostic>) -> Result<Node, Diagnostic> {
        // Spaces replace the opening fence, so that positions are the same as in the file.
        let padding = " ".repeat(self.start - 1);
        let text = format!("{padding}\n{}", self.text);
        let source = Arc::new(SourceFile::new(file.name.clone(), text));

        let mut context = ParseContext::new(&source, warnings);
        match self.syntax {
            FrontMatterSyntax::Yaml => yaml::parse(&mut context),
            FrontMatterSyntax::Toml => toml::parse(&mut context),
        }
    }

    /// A blank line or a heading after `---` suggests a horizontal rule. `+++` has no other meaning.
    fn starts_with_a_key(&self) -> bool {
        self.syntax == FrontMatterSyntax::Toml || !self.text.starts_with(['\n', '#'])
    }

    /// Reads each line that looks like `key: value` or `key = value`, with the value as a string.
    fn parse_line_by_line(&self) -> Vec<Member> {
        let mut settings = Vec::new();
        let mut offset = self.start;

        for line in self.text.split_inclusive('\n') {
            if let Some((key, value)) = line.split_once([':', '=']) {
                let span = Span::from(offset..offset + line.trim_end().len());
                settings.push(Member {
                    key: unquote(key).into(),
                    key_span: span,
                    value: line_value(value, span),
                });
            }
            offset += line.len();
        }
        settings
    }
}

/// Returns the value of one line as a string. A comment is cut off only after a flag, because a
/// title may well hold a `#`.
fn line_value(text: &str, span: Span) -> Node {
    let string = |text: &str| Node {
        span,
        data: NodeData::String(unquote(text).into()),
    };
    if let Some((before_comment, _)) = text.split_once(" #") {
        let flag = string(before_comment);
        if flag.as_lenient_bool().is_some() {
            return flag;
        }
    }
    string(text)
}

fn unquote(text: &str) -> &str {
    text.trim().trim_matches(['"', '\''])
}
