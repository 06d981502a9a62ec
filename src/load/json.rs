//! JSON with comments and trailing commas, and nothing looser. The tree is built straight from
//! jsonc-parser's tokens: building its own tree first doubled the time to load.

use jsonc_parser::tokens::Token;
use jsonc_parser::{Scanner, ScannerOptions};

use super::node::{Data, Member, Node};
use super::parse::Parse;
use crate::diagnostic::{Diagnostic, Span};

struct Reader<'r, 'p, 't> {
    parse: &'r mut Parse<'p>,
    scanner: Scanner<'t>,
    /// The members of all open objects, so that each object is allocated once, at its final size.
    members: Vec<Member>,
}

pub fn parse(parse: &mut Parse) -> Result<Node, Diagnostic> {
    let source = parse.source;
    let options = ScannerOptions {
        allow_single_quoted_strings: false,
        allow_hexadecimal_numbers: false,
        allow_unary_plus_numbers: false,
        allow_bare_decimal_point_numbers: false,
        allow_non_finite_numbers: false,
        allow_extended_string_escapes: false,
    };
    let mut reader = Reader {
        parse,
        scanner: Scanner::new(&source.text, &options),
        members: Vec::new(),
    };
    let Some(first) = reader.next()? else {
        return Err(reader.parse.error(
            "the file is empty",
            Span::default(),
            "write a schema, or delete the file",
        ));
    };
    let root = reader.value(Some(first), 1)?;
    match reader.next()? {
        None => Ok(root),
        extra => Err(reader.unexpected(extra.as_ref(), "the end of the file")),
    }
}

impl<'t> Reader<'_, '_, 't> {
    fn span(&self) -> Span {
        (self.scanner.token_start()..self.scanner.token_end()).into()
    }

    fn error(&self, message: &str, span: Span) -> Diagnostic {
        let hint = match self
            .parse
            .source
            .text
            .get(span.start as usize..)
            .and_then(|rest| rest.chars().next())
        {
            Some('\'') => "JSON quotes text with \"",
            _ => "look for a missing comma, quote or bracket here or just before",
        };
        self.parse
            .error(format!("invalid JSON: {message}"), span, hint)
    }

    fn unexpected(&self, found: Option<&Token>, wanted: &str) -> Diagnostic {
        let end = self.parse.source.text.trim_end().len();
        match found {
            Some(_) => self.error(&format!("expected {wanted}"), self.span()),
            None => self.error(
                &format!("expected {wanted}, but the file ends"),
                (end..end).into(),
            ),
        }
    }

    fn next(&mut self) -> Result<Option<Token<'t>>, Diagnostic> {
        loop {
            match self.scanner.scan() {
                Ok(Some(Token::CommentLine(_) | Token::CommentBlock(_))) => {}
                Ok(token) => return Ok(token),
                Err(error) => {
                    let span = (error.range().start..error.range().end).into();
                    return Err(self.error(&error.kind().to_string().to_lowercase(), span));
                }
            }
        }
    }

    /// The value that starts with `token`.
    fn value(&mut self, token: Option<Token<'t>>, depth: usize) -> Result<Node, Diagnostic> {
        let start = self.span();
        self.parse.check_depth(depth, start)?;
        self.parse.count_value(start)?;
        let data = match token {
            Some(Token::Null) => Data::Null,
            Some(Token::Boolean(flag)) => Data::Bool(flag),
            Some(Token::String(text)) => Data::String(text.into()),
            Some(Token::Number(digits)) => Data::Number(
                digits
                    .parse()
                    .map_err(|_| self.error("malformed number", start))?,
            ),
            Some(Token::OpenBracket) => {
                let mut items = Vec::new();
                self.list(&Token::CloseBracket, |reader, first| {
                    reader.value(first, depth + 1).map(|item| items.push(item))
                })?;
                Data::Array(items.into())
            }
            Some(Token::OpenBrace) => {
                let from = self.members.len();
                self.list(&Token::CloseBrace, |reader, first| {
                    reader.member(first, depth + 1)
                })?;
                self.parse.object(self.members.drain(from..).collect())
            }
            other => return Err(self.unexpected(other.as_ref(), "a value")),
        };
        Ok(Node {
            span: Span {
                start: start.start,
                end: self.span().end,
            },
            data,
        })
    }

    fn member(&mut self, first: Option<Token<'t>>, depth: usize) -> Result<(), Diagnostic> {
        let key_span = self.span();
        let Some(Token::String(key)) = first else {
            return Err(self.unexpected(first.as_ref(), "a key in quotes"));
        };
        let colon = self.next()?;
        if !matches!(colon, Some(Token::Colon)) {
            return Err(self.unexpected(colon.as_ref(), "`:`"));
        }
        let value = self.next().and_then(|first| self.value(first, depth))?;
        self.members.push(Member {
            key: key.into(),
            key_span,
            value,
        });
        Ok(())
    }

    /// Calls `entry` with the first token of each entry, up to `close`.
    fn list(
        &mut self,
        close: &Token,
        mut entry: impl FnMut(&mut Self, Option<Token<'t>>) -> Result<(), Diagnostic>,
    ) -> Result<(), Diagnostic> {
        let closes = |token: &Option<Token>| {
            token.as_ref().map(std::mem::discriminant) == Some(std::mem::discriminant(close))
        };
        loop {
            let first = self.next()?;
            if closes(&first) {
                return Ok(());
            }
            entry(self, first)?;
            match self.next()? {
                Some(Token::Comma) => {}
                token if closes(&token) => return Ok(()),
                other => {
                    return Err(
                        self.unexpected(other.as_ref(), &format!("`,` or `{}`", close.as_str()))
                    );
                }
            }
        }
    }
}
