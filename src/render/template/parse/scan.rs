//! The lexer, which divides a template into texts and tags as handlebars.js does.

use super::TemplateSyntaxError;
use super::word::TagWord;

/// A run of text, or one tag.
pub enum TemplateToken<'t> {
    Text(String),
    Tag(TemplateTag<'t>),
}

/// One `{{…}}`.
pub struct TemplateTag<'t> {
    /// Where the tag starts in the template's text.
    pub offset: usize,
    pub kind: TagKind,
    pub parts: Vec<TagPart<'t>>,
    /// Whether the tag starts with `{{~`.
    pub trims_before: bool,
    /// Whether the tag ends with `~}}`.
    pub trims_after: bool,
}

/// What a tag is, as its first characters say.
#[derive(Clone, Copy, PartialEq)]
pub enum TagKind {
    /// `{{! comment}}`.
    Comment,
    /// `{{value}}`.
    Escaped,
    /// `{{{value}}}` or `{{&value}}`.
    Unescaped,
    /// `{{> name}}`.
    Partial,
    /// `{{* name}}`.
    Decorator,
    /// `{{#name}}`.
    Block,
    /// `{{^name}}`.
    InverseBlock,
    /// `{{#> name}}`.
    PartialBlock,
    /// `{{#* name}}`.
    DecoratorBlock,
    /// `{{else}}`, `{{else if value}}` or `{{^}}`.
    Else,
    /// `{{/name}}`.
    End,
}

/// One token inside a tag.
pub enum TagPart<'t> {
    Word(TagWord<'t>),
    /// One of `(`, `)`, `=` and `|`.
    Punctuation(char),
}

/// The characters that can follow `{{`. The first match wins, so `#>` and `#*` come before `#`.
const SIGILS: [(&str, TagKind); 9] = [
    ("#>", TagKind::PartialBlock),
    ("#*", TagKind::DecoratorBlock),
    ("#", TagKind::Block),
    ("^", TagKind::InverseBlock),
    ("/", TagKind::End),
    (">", TagKind::Partial),
    ("*", TagKind::Decorator),
    ("&", TagKind::Unescaped),
    ("{", TagKind::Unescaped),
];

const OPEN: &str = "{{";
const CLOSE: &str = "}}";
const RAW_OPEN: &str = "{{{{";
const RAW_END_OPEN: &str = "{{{{/";
const RAW_CLOSE: &str = "}}}}";

/// Divides `text` into tokens. Two texts never follow each other.
pub fn tokenize(text: &str) -> Result<Vec<TemplateToken<'_>>, TemplateSyntaxError> {
    let mut scanner = TemplateScanner {
        text,
        rest: text,
        tokens: Vec::new(),
    };

    while let Some(start) = scanner.rest.find(OPEN) {
        let before = scanner.take(start);
        scanner.push_text(before.strip_suffix('\\').unwrap_or(before));

        // One backslash escapes the braces. Two stand for a backslash in front of a real tag.
        let is_escaped = before.ends_with('\\') && !before.ends_with("\\\\");
        if is_escaped {
            let braces = scanner.take(escaped_brace_count(scanner.rest));
            scanner.push_text(braces);
        } else if scanner.rest.starts_with(RAW_OPEN) {
            scanner.scan_raw_block()?;
        } else {
            let tag = scanner.scan_tag()?;
            scanner.tokens.push(TemplateToken::Tag(tag));
        }
    }

    scanner.push_text(scanner.rest);
    Ok(scanner.tokens)
}

/// Returns how many of the braces at the start of `text` a backslash turns into text: all four of a
/// raw block's tag, and otherwise two.
fn escaped_brace_count(text: &str) -> usize {
    if let Some(inside) = text.strip_prefix(RAW_OPEN) {
        let from_next_brace = inside.trim_start_matches(|c| !matches!(c, '{' | '}'));
        if from_next_brace.starts_with(RAW_CLOSE) {
            return RAW_OPEN.len();
        }
    }
    OPEN.len()
}

/// Returns where the end tag of a raw block starts in `text`, which follows the block's opening tag.
/// Raw blocks inside it are skipped.
fn find_raw_block_end(text: &str) -> Option<usize> {
    let mut depth = 1_usize;
    for (start, _) in text.match_indices(RAW_OPEN) {
        if text[start..].starts_with(RAW_END_OPEN) {
            depth -= 1;
        } else {
            depth += 1;
        }

        if depth == 0 {
            return Some(start);
        }
    }
    None
}

/// A cursor in a template's text, with the tokens before it.
struct TemplateScanner<'t> {
    text: &'t str,
    /// The part of `text` that has not been scanned yet.
    rest: &'t str,
    tokens: Vec<TemplateToken<'t>>,
}

impl<'t> TemplateScanner<'t> {
    fn offset(&self) -> usize {
        self.text.len() - self.rest.len()
    }

    /// Consumes and returns the next `length` bytes.
    fn take(&mut self, length: usize) -> &'t str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest;
        taken
    }

    /// Consumes `prefix` if it comes next, and returns whether it did.
    fn eat(&mut self, prefix: &str) -> bool {
        let Some(rest) = self.rest.strip_prefix(prefix) else {
            return false;
        };
        self.rest = rest;
        true
    }

    fn skip_whitespace(&mut self) {
        self.rest = self.rest.trim_start();
    }

    /// Adds `text` to the last token if that is a text, and otherwise as a new token.
    fn push_text(&mut self, text: &str) {
        if let Some(TemplateToken::Text(previous)) = self.tokens.last_mut() {
            previous.push_str(text);
        } else if !text.is_empty() {
            self.tokens.push(TemplateToken::Text(text.to_owned()));
        }
    }

    /// Consumes the tag whose `{{` comes next.
    fn scan_tag(&mut self) -> Result<TemplateTag<'t>, TemplateSyntaxError> {
        let offset = self.offset();
        self.take(OPEN.len());
        let mut trims_before = self.eat("~");

        if self.eat("!") {
            let comment = self.scan_comment(offset)?;
            return Ok(TemplateTag {
                offset,
                kind: TagKind::Comment,
                parts: Vec::new(),
                trims_before,
                trims_after: comment.ends_with('~'),
            });
        }

        self.skip_whitespace();
        let has_three_braces = self.rest.starts_with('{');
        let mut kind = self.scan_sigil();
        if has_three_braces && self.eat("~") {
            trims_before = true;
        }

        let mut parts = self.scan_parts(offset)?;
        let closing = if has_three_braces {
            self.scan_closing(offset, &["}}}", "}~}}", "~}}}"])?
        } else {
            self.scan_closing(offset, &["}}", "~}}"])?
        };

        let starts_with_else =
            matches!(parts.first(), Some(TagPart::Word(word)) if word.text == "else");
        if kind == TagKind::Escaped && starts_with_else {
            parts.remove(0);
            kind = TagKind::Else;
        } else if kind == TagKind::InverseBlock && parts.is_empty() {
            kind = TagKind::Else;
        }

        Ok(TemplateTag {
            offset,
            kind,
            parts,
            trims_before,
            trims_after: closing.contains('~'),
        })
    }

    /// Consumes the tag's sigil, if it has one, and returns the kind of the tag.
    fn scan_sigil(&mut self) -> TagKind {
        for (sigil, kind) in SIGILS {
            if self.eat(sigil) {
                return kind;
            }
        }
        TagKind::Escaped
    }

    /// Consumes the rest of a comment, and returns what stands before its `}}`.
    /// A comment that starts with `--` can hold `}}`, and ends only with `--}}`.
    fn scan_comment(&mut self, tag_offset: usize) -> Result<&'t str, TemplateSyntaxError> {
        let rest = self.rest;
        let dashes = if rest.starts_with("--") { "--" } else { "" };

        for (end, _) in rest.match_indices('}') {
            let (comment, after) = rest.split_at(end);
            let without_tilde = comment.strip_suffix('~').unwrap_or(comment);
            if after.starts_with(CLOSE) && without_tilde.ends_with(dashes) {
                self.take(comment.len() + CLOSE.len());
                return Ok(comment);
            }
        }

        Err(TemplateSyntaxError::new(
            tag_offset,
            "this comment never ends",
            format!("end it with `{dashes}{CLOSE}`"),
        ))
    }

    /// Consumes words and punctuation until something else comes.
    fn scan_parts(&mut self, tag_offset: usize) -> Result<Vec<TagPart<'t>>, TemplateSyntaxError> {
        let mut parts = Vec::new();
        loop {
            self.skip_whitespace();
            if let Some(sign @ ('(' | ')' | '=' | '|')) = self.rest.chars().next() {
                self.take(sign.len_utf8());
                parts.push(TagPart::Punctuation(sign));
            } else if let Some(word) = TagWord::scan(self.rest, tag_offset)? {
                self.take(word.text.len());
                parts.push(TagPart::Word(word));
            } else {
                return Ok(parts);
            }
        }
    }

    /// Consumes and returns one of `closings`. The error names the first of them.
    fn scan_closing(
        &mut self,
        tag_offset: usize,
        closings: &[&'static str],
    ) -> Result<&'static str, TemplateSyntaxError> {
        for closing in closings {
            if self.eat(closing) {
                return Ok(closing);
            }
        }

        let found = match self.rest.chars().next() {
            Some(character) => format!("`{character}`"),
            None => "the end of the file".to_owned(),
        };
        Err(TemplateSyntaxError::new(
            tag_offset,
            format!("this tag comes to {found} before its `{}`", closings[0]),
            "a name with other signs in it stands in brackets, as in `[a+b]`",
        ))
    }

    /// Consumes `{{{{name}}}}text{{{{/name}}}}`, in whose text tags have no meaning.
    fn scan_raw_block(&mut self) -> Result<(), TemplateSyntaxError> {
        let offset = self.offset();
        self.scan_raw_tag(TagKind::Block, RAW_OPEN)?;

        let Some(end) = find_raw_block_end(self.rest) else {
            return Err(TemplateSyntaxError::new(
                offset,
                "this raw block never ends",
                "end it as in `{{{{/raw}}}}`",
            ));
        };
        let content = self.take(end);
        self.push_text(content);

        self.scan_raw_tag(TagKind::End, RAW_END_OPEN)
    }

    /// Consumes a raw block's tag, which starts with `opening`, and adds it as an ordinary tag.
    fn scan_raw_tag(&mut self, kind: TagKind, opening: &str) -> Result<(), TemplateSyntaxError> {
        let offset = self.offset();
        self.take(opening.len());
        let parts = self.scan_parts(offset)?;
        self.scan_closing(offset, &[RAW_CLOSE])?;

        self.tokens.push(TemplateToken::Tag(TemplateTag {
            offset,
            kind,
            parts,
            trims_before: false,
            trims_after: false,
        }));
        Ok(())
    }
}
