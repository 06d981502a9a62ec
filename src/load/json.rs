//! A recursive-descent parser for JSON. It allows comments and trailing commas, and nothing looser.
//!
//! The tree is built straight from the tokens of jsonc-parser, because going through that crate's
//! own tree doubles the time to load.

use jsonc_parser::tokens::Token;
use jsonc_parser::{Scanner, ScannerOptions};

use super::node::{Member, Node, NodeData};
use super::parse::ParseContext;
use crate::diagnostic::{Diagnostic, Span};

const STRICT_TOKENS: ScannerOptions = ScannerOptions {
    allow_single_quoted_strings: false,
    allow_hexadecimal_numbers: false,
    allow_unary_plus_numbers: false,
    allow_bare_decimal_point_numbers: false,
    allow_non_finite_numbers: false,
    allow_extended_string_escapes: false,
};

/// Parses the text of `context` as one JSON value.
pub fn parse(context: &mut ParseContext) -> Result<Node, Diagnostic> {
    let source = context.source;
    let mut parser = JsonParser {
        context,
        scanner: Scanner::new(&source.text, &STRICT_TOKENS),
        member_stack: Vec::new(),
    };
    parser.document()
}

/// The state of the parser. Its methods take the end of the file as the token `None`.
struct JsonParser<'c, 't> {
    context: &'c mut ParseContext<'t>,
    scanner: Scanner<'t>,
    /// The members of all open objects, so that each object is allocated once, at its final size.
    member_stack: Vec<Member>,
}

impl<'t> JsonParser<'_, 't> {
    fn document(&mut self) -> Result<Node, Diagnostic> {
        let first = self.next_token()?;
        if first.is_none() {
            let hint = "write a schema, or delete the file";
            return Err(self
                .context
                .syntax_error("the file is empty", Span::default(), hint));
        }

        let root = self.value(first, 1)?;
        match self.next_token()? {
            None => Ok(root),
            extra => Err(self.unexpected(extra, "the end of the file")),
        }
    }

    /// Parses the value that starts with the token `first`.
    fn value(&mut self, first: Option<Token<'t>>, depth: usize) -> Result<Node, Diagnostic> {
        let first_span = self.token_span();
        self.context.check_depth(depth, first_span)?;
        self.context.count_value(first_span)?;

        let data = match first {
            Some(Token::Null) => NodeData::Null,
            Some(Token::Boolean(value)) => NodeData::Bool(value),
            Some(Token::String(text)) => NodeData::String(text.into()),
            Some(Token::Number(digits)) => match digits.parse() {
                Ok(number) => NodeData::Number(number),
                Err(_) => return Err(self.error("malformed number", first_span)),
            },
            Some(Token::OpenBracket) => self.array(depth)?,
            Some(Token::OpenBrace) => self.object(depth)?,
            other => return Err(self.unexpected(other, "a value")),
        };

        let span = Span {
            start: first_span.start,
            end: self.token_span().end,
        };
        Ok(Node { span, data })
    }

    /// Parses the rest of an array, after its `[`.
    fn array(&mut self, depth: usize) -> Result<NodeData, Diagnostic> {
        let mut items = Vec::new();
        loop {
            match self.next_token()? {
                Some(Token::CloseBracket) => break,
                first => items.push(self.value(first, depth + 1)?),
            }
            match self.next_token()? {
                Some(Token::Comma) => {}
                Some(Token::CloseBracket) => break,
                other => return Err(self.unexpected(other, "`,` or `]`")),
            }
        }
        Ok(NodeData::Array(items.into()))
    }

    /// Parses the rest of an object, after its `{`.
    fn object(&mut self, depth: usize) -> Result<NodeData, Diagnostic> {
        let first_member = self.member_stack.len();
        loop {
            let member = match self.next_token()? {
                Some(Token::CloseBrace) => break,
                first => self.member(first, depth + 1)?,
            };
            self.member_stack.push(member);

            match self.next_token()? {
                Some(Token::Comma) => {}
                Some(Token::CloseBrace) => break,
                other => return Err(self.unexpected(other, "`,` or `}`")),
            }
        }

        let members = self.member_stack.drain(first_member..).collect();
        Ok(self.context.object(members))
    }

    /// Parses the `"key": value` that starts with the token `first`.
    fn member(&mut self, first: Option<Token<'t>>, depth: usize) -> Result<Member, Diagnostic> {
        let key_span = self.token_span();
        let key = match first {
            Some(Token::String(key)) => key,
            other => return Err(self.unexpected(other, "a key in quotes")),
        };

        match self.next_token()? {
            Some(Token::Colon) => {}
            other => return Err(self.unexpected(other, "`:`")),
        }

        let first_of_value = self.next_token()?;
        let value = self.value(first_of_value, depth)?;
        Ok(Member {
            key: key.into(),
            key_span,
            value,
        })
    }

    /// Returns the next token that is not a comment.
    fn next_token(&mut self) -> Result<Option<Token<'t>>, Diagnostic> {
        loop {
            match self.scanner.scan() {
                Ok(Some(Token::CommentLine(_) | Token::CommentBlock(_))) => {}
                Ok(token) => return Ok(token),
                Err(error) => {
                    let message = error.kind().to_string().to_lowercase();
                    let span = Span::from(error.range().start..error.range().end);
                    return Err(self.error(&message, span));
                }
            }
        }
    }

    /// Returns the span of the token that was read last.
    fn token_span(&self) -> Span {
        Span::from(self.scanner.token_start()..self.scanner.token_end())
    }

    fn unexpected(&self, found: Option<Token>, expected: &str) -> Diagnostic {
        if found.is_some() {
            return self.error(&format!("expected {expected}"), self.token_span());
        }

        let end = self.context.source.text.trim_end().len();
        let message = format!("expected {expected}, but the file ends");
        self.error(&message, Span::from(end..end))
    }

    fn error(&self, message: &str, span: Span) -> Diagnostic {
        let hint = if self.context.text_from(span).starts_with('\'') {
            "JSON quotes text with \""
        } else {
            "look for a missing comma, quote or bracket here or just before"
        };
        self.context
            .syntax_error(format!("invalid JSON: {message}"), span, hint)
    }
}
