//! A template as texts and tags, divided as handlebars.js divides it.

use super::Mistake;
use super::word::Word;

pub enum Token<'t> {
    Text(String),
    Tag(Tag<'t>),
}

pub struct Tag<'t> {
    pub at: usize,
    pub kind: Kind,
    pub parts: Vec<Part<'t>>,
    /// It has a `~` on that side.
    pub trims_before: bool,
    pub trims_after: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Comment,
    Escaped,
    Unescaped,
    Partial,
    Decorator,
    Block,
    InverseBlock,
    PartialBlock,
    DecoratorBlock,
    Else,
    End,
}

pub enum Part<'t> {
    Word(Word<'t>),
    /// One of `(`, `)`, `=` and `|`.
    Sign(char),
}

/// The longer ones first.
const SIGILS: [(&str, Kind); 9] = [
    ("#>", Kind::PartialBlock),
    ("#*", Kind::DecoratorBlock),
    ("#", Kind::Block),
    ("^", Kind::InverseBlock),
    ("/", Kind::End),
    (">", Kind::Partial),
    ("*", Kind::Decorator),
    ("&", Kind::Unescaped),
    ("{", Kind::Unescaped),
];

struct Scanner<'t> {
    text: &'t str,
    rest: &'t str,
    tokens: Vec<Token<'t>>,
}

pub fn tokens(text: &str) -> Result<Vec<Token<'_>>, Mistake> {
    let mut scanner = Scanner {
        text,
        rest: text,
        tokens: Vec::new(),
    };
    while let Some(start) = scanner.rest.find("{{") {
        let before = scanner.take(start);
        scanner.push_text(before.strip_suffix('\\').unwrap_or(before));
        if before.ends_with('\\') && !before.ends_with("\\\\") {
            let braces = scanner.take(escaped_braces(scanner.rest));
            scanner.push_text(braces);
        } else if scanner.rest.starts_with("{{{{") {
            scanner.raw_block()?;
        } else {
            let tag = scanner.tag()?;
            scanner.tokens.push(Token::Tag(tag));
        }
    }
    scanner.push_text(scanner.rest);
    Ok(scanner.tokens)
}

/// How many of the braces that `text` starts with a backslash makes text: all four of a raw block's tag.
fn escaped_braces(text: &str) -> usize {
    let ends_with_four = |inside: &str| {
        inside
            .trim_start_matches(|sign| !matches!(sign, '{' | '}'))
            .starts_with("}}}}")
    };
    if text.strip_prefix("{{{{").is_some_and(ends_with_four) {
        4
    } else {
        2
    }
}

impl<'t> Scanner<'t> {
    fn at(&self) -> usize {
        self.text.len() - self.rest.len()
    }

    fn take(&mut self, length: usize) -> &'t str {
        let taken;
        (taken, self.rest) = self.rest.split_at(length);
        taken
    }

    fn eat(&mut self, start: &str) -> bool {
        self.rest
            .strip_prefix(start)
            .map(|rest| self.rest = rest)
            .is_some()
    }

    fn push_text(&mut self, text: &str) {
        match self.tokens.last_mut() {
            Some(Token::Text(before)) => *before += text,
            _ if text.is_empty() => {}
            _ => self.tokens.push(Token::Text(text.to_owned())),
        }
    }

    fn tag(&mut self) -> Result<Tag<'t>, Mistake> {
        let at = self.at();
        self.take(2);
        let mut trims_before = self.eat("~");
        if self.eat("!") {
            let trims_after = self.comment(at)?;
            return Ok(Tag {
                at,
                kind: Kind::Comment,
                parts: Vec::new(),
                trims_before,
                trims_after,
            });
        }
        self.rest = self.rest.trim_start();
        let (sigil, kind) = SIGILS
            .into_iter()
            .find(|(sigil, _)| self.eat(sigil))
            .unwrap_or(("", Kind::Escaped));
        trims_before |= sigil == "{" && self.eat("~");
        let mut parts = self.parts(at)?;
        let trims_after = self.end(
            at,
            if sigil == "{" {
                &["}}}", "}~}}", "~}}}"]
            } else {
                &["}}", "~}}"]
            },
        )?;
        let is_else = kind == Kind::Escaped
            && matches!(parts.first(), Some(Part::Word(word)) if word.written == "else");
        parts.drain(..usize::from(is_else));
        let kind = if is_else || (kind == Kind::InverseBlock && parts.is_empty()) {
            Kind::Else
        } else {
            kind
        };
        Ok(Tag {
            at,
            kind,
            parts,
            trims_before,
            trims_after,
        })
    }

    /// Passes a comment, and says whether it ends with `~`.
    fn comment(&mut self, at: usize) -> Result<bool, Mistake> {
        let (rest, dashes) = (
            self.rest,
            if self.rest.starts_with("--") {
                "--"
            } else {
                ""
            },
        );
        let is_the_end =
            |inside: &&str| inside.strip_suffix('~').unwrap_or(inside).ends_with(dashes);
        let ends = rest
            .match_indices('}')
            .filter(|(end, _)| rest[*end..].starts_with("}}"));
        let Some(inside) = ends.map(|(end, _)| &rest[..end]).find(is_the_end) else {
            return Err(Mistake::new(
                at,
                "this comment never ends",
                format!("end it with `{dashes}}}}}`"),
            ));
        };
        self.take(inside.len() + 2);
        Ok(inside.ends_with('~'))
    }

    fn parts(&mut self, at: usize) -> Result<Vec<Part<'t>>, Mistake> {
        let mut parts = Vec::new();
        loop {
            self.rest = self.rest.trim_start();
            if let Some(sign) = self
                .rest
                .chars()
                .next()
                .filter(|sign| "()=|".contains(*sign))
            {
                self.take(1);
                parts.push(Part::Sign(sign));
            } else if let Some(word) = Word::starting(self.rest, at)? {
                self.take(word.written.len());
                parts.push(Part::Word(word));
            } else {
                return Ok(parts);
            }
        }
    }

    /// Passes one of `endings`, and says whether it has a `~`.
    fn end(&mut self, at: usize, endings: &[&str]) -> Result<bool, Mistake> {
        let ending = endings.iter().find(|ending| self.eat(ending));
        ending.map(|ending| ending.contains('~')).ok_or_else(|| {
            let found = self
                .rest
                .chars()
                .next()
                .map_or("the end of the file".to_owned(), |sign| format!("`{sign}`"));
            let hint = "a name with other signs in it stands in brackets, as in `[a+b]`";
            Mistake::new(
                at,
                format!("this tag comes to {found} before its `{}`", endings[0]),
                hint,
            )
        })
    }

    /// `{{{{name}}}}text{{{{/name}}}}`, which may hold others as text.
    fn raw_block(&mut self) -> Result<(), Mistake> {
        let at = self.at();
        self.raw_tag(Kind::Block, "{{{{")?;
        let (rest, mut open) = (self.rest, 1_usize);
        let end = rest
            .match_indices("{{{{")
            .map(|(start, _)| start)
            .find(|start| {
                open = if rest[start + 4..].starts_with('/') {
                    open - 1
                } else {
                    open + 1
                };
                open == 0
            });
        let end = end.ok_or_else(|| {
            Mistake::new(
                at,
                "this raw block never ends",
                "end it as in `{{{{/raw}}}}`",
            )
        })?;
        let content = self.take(end);
        self.push_text(content);
        self.raw_tag(Kind::End, "{{{{/")
    }

    fn raw_tag(&mut self, kind: Kind, opening: &str) -> Result<(), Mistake> {
        let at = self.at();
        self.take(opening.len());
        let parts = self.parts(at)?;
        self.end(at, &["}}}}"])?;
        self.tokens.push(Token::Tag(Tag {
            at,
            kind,
            parts,
            trims_before: false,
            trims_after: false,
        }));
        Ok(())
    }
}
