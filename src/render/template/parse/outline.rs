//! Rewrites a template in the few forms that the `handlebars` crate reads well, and checks that its
//! blocks are balanced.
//!
//! Each run of text becomes its index in `texts`, and each word becomes `w` and its index in `words`.
//! Comments are dropped, and `{{else if}}` becomes a block inside the `else` part.
//!
//! ```text
//! template  {{#if a}}one{{else if b}}two{{/if}}
//! outline   {{#w0 w1 }}0{{else}}{{#w2 w3 }}1{{/w2}}{{/w0}}
//! ```

use std::fmt::Write;

use rustc_hash::FxHashSet;

use super::TemplateSyntaxError;
use super::scan::{TagKind, TagPart, TemplateTag, TemplateToken};
use super::word::TagWord;
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;

/// The end tag of a partial block or a decorator block, which need not repeat the name.
const NAMELESS_END: &str = "{{/}}";

/// The crate reads only two block parameters, and no block gives a value to a third.
const MAX_BLOCK_PARAMETERS: usize = 2;

/// A template with placeholders, and what the placeholders stand for.
#[derive(Default)]
pub struct TemplateOutline<'t> {
    /// What the crate parses.
    pub text: String,
    texts: Vec<String>,
    words: Vec<TagWord<'t>>,
    /// The offsets in the template of the `{{^name}}` tags, which the outline has as `{{#name}}`.
    pub inverse_blocks: FxHashSet<usize>,
    tag_offsets: Vec<TagOffsets>,
    /// The blocks that have not ended yet, the innermost last.
    open_blocks: Vec<OpenBlock>,
    /// The text since the last tag that was not a comment.
    pending_text: String,
}

/// Where one tag starts.
struct TagOffsets {
    in_outline: usize,
    in_template: usize,
}

/// A block whose end tag has not come yet.
struct OpenBlock {
    /// Where the opening tag starts in the template.
    offset: usize,
    name: String,
    /// The tag that ends the block in the outline.
    end_tag: String,
    /// Whether `{{else if}}` began the block, which then ends together with the block around it.
    is_chained: bool,
    /// Whether an `{{else}}` can still come.
    accepts_else: bool,
}

impl<'t> TemplateOutline<'t> {
    pub fn new(tokens: Vec<TemplateToken<'t>>) -> Result<Self, TemplateSyntaxError> {
        let mut outline = Self::default();
        for token in tokens {
            match token {
                TemplateToken::Text(text) => outline.pending_text += &text,
                TemplateToken::Tag(tag) if tag.kind == TagKind::Comment => {}
                TemplateToken::Tag(tag) => outline.add_tag(tag)?,
            }
        }
        outline.flush_text();

        if let Some(OpenBlock { offset, name, .. }) = outline.innermost_block() {
            return Err(TemplateSyntaxError::new(
                *offset,
                format!("this `{name}` block never ends"),
                format!("end it with `{}`", end_tag(name)),
            ));
        }
        Ok(outline)
    }

    /// Returns the text that a placeholder such as `3` stands for.
    pub fn original_text(&self, placeholder: &str) -> Option<&str> {
        let index: usize = placeholder.parse().ok()?;
        self.texts.get(index).map(String::as_str)
    }

    /// Returns the word that a placeholder such as `w3` stands for.
    pub fn original_word(&self, placeholder: &str) -> Option<&TagWord<'t>> {
        let index: usize = placeholder.strip_prefix('w')?.parse().ok()?;
        self.words.get(index)
    }

    /// Returns the offset in the template of the last tag that starts at or before `offset_in_outline`.
    pub fn template_offset(&self, offset_in_outline: usize) -> usize {
        let mut tags = self.tag_offsets.iter();
        match tags.rfind(|tag| tag.in_outline <= offset_in_outline) {
            Some(tag) => tag.in_template,
            None => 0,
        }
    }

    /// Returns the block that the next end tag must name.
    fn innermost_block(&self) -> Option<&OpenBlock> {
        self.open_blocks.iter().rfind(|block| !block.is_chained)
    }

    /// Writes a placeholder for the pending text, if there is any.
    fn flush_text(&mut self) {
        if !self.pending_text.is_empty() {
            let _ = write!(self.text, "{}", self.texts.len());
            self.texts.push(std::mem::take(&mut self.pending_text));
        }
    }

    fn add_tag(&mut self, tag: TemplateTag<'t>) -> Result<(), TemplateSyntaxError> {
        self.flush_text();
        self.tag_offsets.push(TagOffsets {
            in_outline: self.text.len(),
            in_template: tag.offset,
        });

        self.check_nesting(&tag)?;
        if tag.parts.is_empty() && !matches!(tag.kind, TagKind::Else | TagKind::End) {
            return Err(TemplateSyntaxError::new(
                tag.offset,
                "this tag has no name",
                "to print the braces, write `\\{{`",
            ));
        }

        match tag.kind {
            TagKind::Comment => {}
            TagKind::Escaped => self.write_tag("{{", tag, "}}"),
            TagKind::Unescaped => self.write_tag("{{{", tag, "}}}"),
            TagKind::Partial => self.write_tag("{{>", tag, "}}"),
            TagKind::Decorator => self.write_tag("{{*", tag, "}}"),
            TagKind::Block
            | TagKind::InverseBlock
            | TagKind::PartialBlock
            | TagKind::DecoratorBlock => self.begin_block(tag),
            TagKind::Else => self.add_else(tag)?,
            TagKind::End => self.end_block(&tag)?,
        }
        Ok(())
    }

    /// Limits the depth of blocks and subexpressions, on both of which the crate recurses.
    fn check_nesting(&self, tag: &TemplateTag) -> Result<(), TemplateSyntaxError> {
        let subexpressions = tag
            .parts
            .iter()
            .filter(|part| matches!(part, TagPart::Punctuation('(')))
            .count();
        if self.open_blocks.len() + subexpressions <= limits::NESTING {
            return Ok(());
        }

        let message = format!(
            "this template nests deeper than the limit of {} levels",
            limits::NESTING
        );
        let diagnostic =
            Diagnostic::error(Code::LimitExceeded, message).help("move inner blocks to a partial");
        Err(TemplateSyntaxError {
            offset: tag.offset,
            diagnostic,
        })
    }

    /// Writes `tag` between `opening` and `closing`, with a placeholder for each word.
    fn write_tag(&mut self, opening: &str, tag: TemplateTag<'t>, closing: &str) {
        self.text += opening;

        // The first `|` starts the block parameters, as in `as |item key|`.
        let first_bar = tag
            .parts
            .iter()
            .position(|part| matches!(part, TagPart::Punctuation('|')));
        for (index, part) in tag.parts.into_iter().enumerate() {
            let precedes_bar = first_bar == Some(index + 1);
            let is_surplus_parameter =
                first_bar.is_some_and(|bar| index > bar + MAX_BLOCK_PARAMETERS);

            match part {
                TagPart::Punctuation(sign) => self.text.push(sign),
                TagPart::Word(word) if word.text == "as" && precedes_bar => self.text += "as ",
                TagPart::Word(_) if is_surplus_parameter => {}
                TagPart::Word(word) => {
                    let _ = write!(self.text, "w{} ", self.words.len());
                    self.words.push(word);
                }
            }
        }

        self.text += closing;
    }

    fn begin_block(&mut self, tag: TemplateTag<'t>) {
        if tag.kind == TagKind::InverseBlock {
            self.inverse_blocks.insert(tag.offset);
        }

        let is_helper_block = !matches!(tag.kind, TagKind::PartialBlock | TagKind::DecoratorBlock);
        let end_tag = if is_helper_block {
            // The block's name is the next word to get a placeholder.
            end_tag(&format!("w{}", self.words.len()))
        } else {
            NAMELESS_END.to_owned()
        };
        self.open_blocks.push(OpenBlock {
            offset: tag.offset,
            name: tag_name(&tag),
            end_tag,
            is_chained: tag.kind == TagKind::Else,
            accepts_else: is_helper_block,
        });

        let opening = match tag.kind {
            TagKind::PartialBlock => "{{#>",
            TagKind::DecoratorBlock => "{{#*",
            _ => "{{#",
        };
        self.write_tag(opening, tag, "}}");
    }

    fn add_else(&mut self, tag: TemplateTag<'t>) -> Result<(), TemplateSyntaxError> {
        match self.open_blocks.last_mut() {
            Some(block) if block.accepts_else => block.accepts_else = false,
            _ => {
                return Err(TemplateSyntaxError::new(
                    tag.offset,
                    "this `else` belongs to no block",
                    "a block such as `{{#if}}` has one `{{else}}`, after every `{{else if}}`",
                ));
            }
        }

        self.text += "{{else}}";
        if !tag.parts.is_empty() {
            self.begin_block(tag);
        }
        Ok(())
    }

    /// Ends the innermost block, together with the blocks that its `{{else if}}` tags began.
    fn end_block(&mut self, tag: &TemplateTag) -> Result<(), TemplateSyntaxError> {
        let name = tag_name(tag);
        let Some(block) = self.innermost_block() else {
            return Err(TemplateSyntaxError::new(
                tag.offset,
                format!("`{}` ends no block", end_tag(&name)),
                "remove it, or begin the block",
            ));
        };

        let is_valid_nameless_end = name.is_empty() && block.end_tag == NAMELESS_END;
        if block.name != name && !is_valid_nameless_end {
            return Err(TemplateSyntaxError::new(
                block.offset,
                format!(
                    "this `{}` block has not ended where `{}` comes",
                    block.name,
                    end_tag(&name)
                ),
                format!("end it with `{}`", end_tag(&block.name)),
            ));
        }

        while let Some(block) = self.open_blocks.pop() {
            self.text += &block.end_tag;
            if !block.is_chained {
                break;
            }
        }
        Ok(())
    }
}

/// Returns the first word of `tag`, or an empty string if the tag does not start with a word.
fn tag_name(tag: &TemplateTag) -> String {
    match tag.parts.first() {
        Some(TagPart::Word(word)) => word.name(),
        _ => String::new(),
    }
}

/// Returns `{{/name}}`.
fn end_tag(name: &str) -> String {
    ["{{/", name, "}}"].concat()
}
