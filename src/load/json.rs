//! JSON with comments and trailing commas, and nothing looser.

use jsonc_parser::ast::{ObjectPropName, Value};
use jsonc_parser::common::Ranged;
use jsonc_parser::errors::ParseErrorKind;
use jsonc_parser::{CollectOptions, ParseOptions};

use super::node::{Data, Member, Node};
use super::parse::Parse;
use crate::diagnostic::{Diagnostic, Span};

const OPTIONS: ParseOptions = ParseOptions {
    allow_comments: true,
    allow_trailing_commas: true,
    allow_loose_object_property_names: false,
    allow_missing_commas: false,
    allow_single_quoted_strings: false,
    allow_hexadecimal_numbers: false,
    allow_unary_plus_numbers: false,
    allow_bare_decimal_point_numbers: false,
    allow_non_finite_numbers: false,
    allow_extended_string_escapes: false,
};

pub fn parse(parse: &mut Parse) -> Result<Node, Diagnostic> {
    let source = parse.source;
    match jsonc_parser::parse_to_ast(&source.text, &CollectOptions::default(), &OPTIONS) {
        Ok(parsed) => match parsed.value {
            Some(value) => convert(parse, value, 1),
            None => Err(parse.error("the file is empty", Span::default()).help("write a schema, or delete the file")),
        },
        Err(error) => {
            let span = (error.range().start..error.range().end).into();
            if matches!(error.kind(), ParseErrorKind::NestingDepthExceeded) {
                return Err(parse.too_deep(span));
            }
            let curly = source.text.get(error.range().start..).is_some_and(|rest| rest.starts_with(['“', '”', '„']));
            let hint = if curly {
                "this is a typographic quote: use a plain \""
            } else {
                "look for a missing comma, quote or bracket here or just before"
            };
            Err(parse.error(format!("invalid JSON: {}", error.kind().to_string().to_lowercase()), span).help(hint))
        }
    }
}

fn convert(parse: &mut Parse, value: Value, depth: usize) -> Result<Node, Diagnostic> {
    let span = (value.start()..value.end()).into();
    parse.check_depth(depth, span)?;
    let data = match value {
        Value::NullKeyword(_) => Data::Null,
        Value::BooleanLit(literal) => Data::Bool(literal.value),
        Value::StringLit(literal) => Data::String(literal.value.into()),
        Value::NumberLit(literal) => {
            Data::Number(literal.value.parse().map_err(|_| parse.error("invalid JSON: malformed number", span))?)
        }
        Value::Array(array) => Data::Array(
            array.elements.into_iter().map(|item| convert(parse, item, depth + 1)).collect::<Result<_, _>>()?,
        ),
        Value::Object(object) => {
            let mut members = Vec::with_capacity(object.properties.len());
            for property in object.properties {
                let key_span = (property.name.start()..property.name.end()).into();
                let key = match property.name {
                    ObjectPropName::String(literal) => literal.value.into(),
                    ObjectPropName::Word(word) => word.value.into(),
                };
                members.push(Member { key, key_span, value: convert(parse, property.value, depth + 1)? });
            }
            parse.object(members)
        }
    };
    Ok(Node { span, data })
}
