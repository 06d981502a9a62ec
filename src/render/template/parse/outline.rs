//! A template in the few forms that the crate reads well: `{{#w0 w1}}0{{else}}1{{/w0}}`. Each text is its position
//! in `texts`, and each word its position in `words`, which knows where it was written.

use std::fmt::Write;

use rustc_hash::FxHashSet;

use super::Mistake;
use super::scan::{Kind, Part, Tag, Token};
use super::word::Word;
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;

#[derive(Default)]
pub struct Outline<'t> {
    pub text: String,
    texts: Vec<String>,
    words: Vec<Word<'t>>,
    /// Where the `{{^name}}` blocks start.
    pub inverse_blocks: FxHashSet<usize>,
    /// Where each tag is in `text`, and in the template.
    tags: Vec<(usize, usize)>,
    open: Vec<Open>,
    /// The text since the last tag that was no comment.
    pending: String,
}

/// A block that has not ended yet.
struct Open {
    at: usize,
    name: String,
    /// What ends it in the outline.
    end: String,
    /// `{{else if}}` began it, so it ends with the block around it.
    is_chained: bool,
    has_an_else: bool,
}

impl<'t> Outline<'t> {
    pub fn of(tokens: Vec<Token<'t>>) -> Result<Self, Mistake> {
        let mut outline = Self::default();
        for token in tokens {
            match token {
                Token::Text(text) => outline.pending += &text,
                Token::Tag(Tag {
                    kind: Kind::Comment,
                    ..
                }) => {}
                Token::Tag(tag) => outline.tag(tag)?,
            }
        }
        outline.end_the_text();
        match outline.innermost() {
            Some(Open { at, name, .. }) => Err(Mistake::new(
                *at,
                format!("this `{name}` block never ends"),
                format!("end it with `{{{{/{name}}}}}`"),
            )),
            None => Ok(outline),
        }
    }

    pub fn text(&self, number: &str) -> Option<&str> {
        self.texts
            .get(number.parse::<usize>().ok()?)
            .map(String::as_str)
    }

    pub fn word(&self, placeholder: &str) -> Option<&Word<'t>> {
        self.words
            .get(placeholder.strip_prefix('w')?.parse::<usize>().ok()?)
    }

    /// Where the tag that has `offset` of the outline is in the template.
    pub fn tag_at(&self, offset: usize) -> usize {
        self.tags
            .iter()
            .rfind(|(start, _)| *start <= offset)
            .map_or(0, |(_, at)| *at)
    }

    fn innermost(&self) -> Option<&Open> {
        self.open.iter().rfind(|open| !open.is_chained)
    }

    fn end_the_text(&mut self) {
        if !self.pending.is_empty() {
            let _ = write!(self.text, "{}", self.texts.len());
            self.texts.push(std::mem::take(&mut self.pending));
        }
    }

    fn tag(&mut self, tag: Tag<'t>) -> Result<(), Mistake> {
        self.end_the_text();
        self.tags.push((self.text.len(), tag.at));
        self.check_nesting(&tag)?;
        if tag.parts.is_empty() && !matches!(tag.kind, Kind::Else | Kind::End) {
            return Err(Mistake::new(
                tag.at,
                "this tag has no name",
                "to print the braces, write `\\{{`",
            ));
        }
        match tag.kind {
            Kind::Comment => {}
            Kind::Escaped => self.write("{{", tag, "}}"),
            Kind::Unescaped => self.write("{{{", tag, "}}}"),
            Kind::Partial => self.write("{{>", tag, "}}"),
            Kind::Decorator => self.write("{{*", tag, "}}"),
            Kind::Block | Kind::InverseBlock | Kind::PartialBlock | Kind::DecoratorBlock => {
                self.begin(tag)
            }
            Kind::Else => self.otherwise(tag)?,
            Kind::End => self.end(&tag)?,
        }
        Ok(())
    }

    /// The crate recurses on blocks and subexpressions.
    fn check_nesting(&self, tag: &Tag) -> Result<(), Mistake> {
        let brackets = tag
            .parts
            .iter()
            .filter(|part| matches!(part, Part::Sign('(')))
            .count();
        if self.open.len() + brackets <= limits::NESTING {
            return Ok(());
        }
        let message = format!(
            "this template nests deeper than the limit of {} levels",
            limits::NESTING
        );
        let diagnostic =
            Diagnostic::error(Code::LimitExceeded, message).help("move inner blocks to a partial");
        Err(Mistake {
            at: tag.at,
            diagnostic,
        })
    }

    fn write(&mut self, opening: &str, tag: Tag<'t>, closing: &str) {
        self.text += opening;
        let first_bar = tag
            .parts
            .iter()
            .position(|part| matches!(part, Part::Sign('|')));
        for (position, part) in tag.parts.into_iter().enumerate() {
            match part {
                Part::Sign(sign) => self.text.push(sign),
                Part::Word(word) if word.written == "as" && first_bar == Some(position + 1) => {
                    self.text += "as "
                }
                // The crate reads two parameters, and no block gives a value to a third.
                Part::Word(_) if first_bar.is_some_and(|bar| position > bar + 2) => {}
                Part::Word(word) => {
                    let _ = write!(self.text, "w{} ", self.words.len());
                    self.words.push(word);
                }
            }
        }
        self.text += closing;
    }

    fn begin(&mut self, tag: Tag<'t>) {
        let (opening, end) = match tag.kind {
            Kind::PartialBlock => ("{{#>", "{{/}}".to_owned()),
            Kind::DecoratorBlock => ("{{#*", "{{/}}".to_owned()),
            _ => ("{{#", format!("{{{{/w{}}}}}", self.words.len())),
        };
        self.inverse_blocks
            .extend((tag.kind == Kind::InverseBlock).then_some(tag.at));
        let has_an_else = opening != "{{#";
        self.open.push(Open {
            at: tag.at,
            name: name_of(&tag),
            end,
            is_chained: tag.kind == Kind::Else,
            has_an_else,
        });
        self.write(opening, tag, "}}");
    }

    fn otherwise(&mut self, tag: Tag<'t>) -> Result<(), Mistake> {
        let Some(open) = self.open.last_mut().filter(|open| !open.has_an_else) else {
            let hint = "a block such as `{{#if}}` has one `{{else}}`, after every `{{else if}}`";
            return Err(Mistake::new(
                tag.at,
                "this `else` belongs to no block",
                hint,
            ));
        };
        open.has_an_else = true;
        self.text += "{{else}}";
        if !tag.parts.is_empty() {
            self.begin(tag);
        }
        Ok(())
    }

    fn end(&mut self, tag: &Tag) -> Result<(), Mistake> {
        let name = name_of(tag);
        let Some(open) = self.innermost() else {
            return Err(Mistake::new(
                tag.at,
                format!("`{{{{/{name}}}}}` ends no block"),
                "remove it, or begin the block",
            ));
        };
        if open.name != name && !(name.is_empty() && open.end == "{{/}}") {
            let message = format!(
                "this `{}` block has not ended where `{{{{/{name}}}}}` comes",
                open.name
            );
            return Err(Mistake::new(
                open.at,
                message,
                format!("end it with `{{{{/{}}}}}`", open.name),
            ));
        }
        while let Some(open) = self.open.pop() {
            self.text += &open.end;
            if !open.is_chained {
                break;
            }
        }
        Ok(())
    }
}

fn name_of(tag: &Tag) -> String {
    if let Some(Part::Word(word)) = tag.parts.first() {
        word.name()
    } else {
        String::new()
    }
}
