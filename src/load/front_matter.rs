//! The settings at the first byte of a Markdown file: YAML between lines of `---`, or TOML between lines of `+++`.

use std::sync::Arc;

use super::parse::Parse;
use super::{Data, Member, Node, toml, yaml};
use crate::diagnostic::{Code, Diagnostic, Location, Severity, Source};

/// A file's settings, and where its text starts. A file without any has the default.
#[derive(Default)]
pub struct FrontMatter {
    pub settings: Vec<Member>,
    pub end: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Syntax {
    Yaml,
    Toml,
}

/// The lines between two fences, which may or may not be front matter.
struct Fenced<'t> {
    syntax: Syntax,
    text: &'t str,
    start: usize,
    /// The end of the closing fence.
    end: usize,
}

impl FrontMatter {
    /// `---` is also Markdown's rule, and prose can pass for YAML. So the block counts only if it sets one of
    /// the `known` keys, or is a mapping from its first line on.
    pub fn read(source: &Arc<Source>, known: &[&str], diagnostics: &mut Vec<Diagnostic>) -> Self {
        let Some(block) = Fenced::find(&source.text) else {
            return Self::default();
        };
        let is_known =
            |member: &Member| known.iter().any(|key| member.key.eq_ignore_ascii_case(key));
        let mut warnings = Vec::new();
        let settings = match block.parse(source, &mut warnings) {
            Ok(root) if root.members().iter().any(is_known) => root.members().to_vec(),
            Ok(root) if root.is_object() && block.starts_with_a_key() => Vec::new(),
            Ok(_) if block.text.is_empty() => Vec::new(),
            Ok(_) => return Self::default(),
            // A slip on one line must not publish a draft.
            Err(error) => {
                let settings: Vec<_> = block.line_by_line().filter(is_known).collect();
                let Some(first) = settings.first() else {
                    return Self::default();
                };
                let message = format!(
                    "the front matter is read line by line, because of {}",
                    error.message()
                );
                let note = Diagnostic::new(Severity::Note, Code::FrontMatter, message);
                warnings.push(
                    note.at(Location::new(source, first.key_span))
                        .suggest(error.hint().map(str::to_owned)),
                );
                settings
            }
        };
        diagnostics.append(&mut warnings);
        Self {
            settings,
            end: block.end,
        }
    }

    /// The values of `key`, in any letter case.
    pub fn values(&self, key: &str) -> impl Iterator<Item = &Node> {
        self.settings
            .iter()
            .filter(move |member| member.key.eq_ignore_ascii_case(key))
            .map(|member| &member.value)
    }
}

impl<'t> Fenced<'t> {
    fn find(text: &'t str) -> Option<Self> {
        let mut lines = text.split_inclusive('\n');
        let opening = lines.next()?;
        let (syntax, closings): (_, &[&str]) = match opening.trim_end() {
            "---" => (Syntax::Yaml, &["---", "..."]),
            "+++" => (Syntax::Toml, &["+++"]),
            _ => return None,
        };
        let (start, mut at) = (opening.len(), opening.len());
        for line in lines {
            if closings.contains(&line.trim_end()) {
                return Some(Self {
                    syntax,
                    text: &text[start..at],
                    start,
                    end: at + line.len(),
                });
            }
            at += line.len();
        }
        None
    }

    fn parse(&self, file: &Source, warnings: &mut Vec<Diagnostic>) -> Result<Node, Diagnostic> {
        // Blanks stand for the fence, so that positions are those of the file.
        let text = format!("{}\n{}", " ".repeat(self.start - 1), self.text);
        let source = Arc::new(Source::new(file.name.clone(), text));
        let parse = &mut Parse::new(&source, warnings);
        match self.syntax {
            Syntax::Yaml => yaml::parse(parse),
            Syntax::Toml => toml::parse(parse),
        }
    }

    fn starts_with_a_key(&self) -> bool {
        self.syntax == Syntax::Toml || !self.text.starts_with(['\n', '#'])
    }

    /// Each line that looks like a setting, with the rest of the line as its value.
    fn line_by_line(&self) -> impl Iterator<Item = Member> {
        let unquoted = |text: &str| text.trim().trim_matches(['"', '\'']).into();
        let mut at = self.start;
        self.text.split_inclusive('\n').filter_map(move |line| {
            let span = (at..at + line.trim_end().len()).into();
            at += line.len();
            let (key, value) = line.split_once([':', '='])?;
            Some(Member {
                key: unquoted(key),
                key_span: span,
                value: Node {
                    span,
                    data: Data::String(unquoted(value)),
                },
            })
        })
    }
}
