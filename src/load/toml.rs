//! Parses TOML into the same tree as JSON, so that one reader serves both configuration files.

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::node::{Member, Node, NodeData};
use super::parse::ParseContext;
use crate::diagnostic::{Diagnostic, Span};
use crate::limits;

const SYNTAX_HINT: &str =
    "text needs plain quotes, and a Windows path needs forward slashes or 'single quotes'";

/// Parses the text of `context` as a TOML document.
pub fn parse(context: &mut ParseContext) -> Result<Node, Diagnostic> {
    let source = context.source;

    // The crate builds its whole tree before a value can be counted, so commas are counted first.
    if let Some((offset, _)) = source.text.match_indices(',').nth(limits::FILE_VALUES) {
        return Err(context.too_many_values(Span::from(offset..offset + 1)));
    }

    let table = DeTable::parse(&source.text).map_err(|error| {
        let message = format!("invalid TOML: {}", error.message());
        let span = Span::from(error.span().unwrap_or_default());
        context.syntax_error(message, span, SYNTAX_HINT)
    })?;

    let root = Spanned::new(table.span(), DeValue::Table(table.into_inner()));
    convert(context, &root, 1)
}

/// Converts a value of the toml crate to a node.
fn convert(
    context: &mut ParseContext,
    value: &Spanned<DeValue>,
    depth: usize,
) -> Result<Node, Diagnostic> {
    let span = Span::from(value.span());
    context.check_depth(depth, span)?;
    context.count_value(span)?;

    let data = match value.get_ref() {
        DeValue::String(text) => NodeData::String((**text).into()),
        DeValue::Boolean(value) => NodeData::Bool(*value),
        DeValue::Datetime(datetime) => NodeData::String(datetime.to_string().into()),
        DeValue::Integer(integer) => match i64::from_str_radix(integer.as_str(), integer.radix()) {
            Ok(number) => NodeData::Number(number.into()),
            Err(_) => return Err(unsupported_number(context, span)),
        },
        DeValue::Float(float) => match float.as_str().trim_start_matches('+').parse() {
            Ok(number) => NodeData::Number(number),
            Err(_) => return Err(unsupported_number(context, span)),
        },
        DeValue::Array(array) => {
            let mut items = Vec::new();
            for item in array.iter() {
                items.push(convert(context, item, depth + 1)?);
            }
            NodeData::Array(items.into())
        }
        DeValue::Table(table) => {
            let mut members = Vec::new();
            for (key, value) in table {
                members.push(Member {
                    key: (**key.get_ref()).into(),
                    key_span: key.span().into(),
                    value: convert(context, value, depth + 1)?,
                });
            }
            context.object(members)
        }
    };
    Ok(Node { span, data })
}

fn unsupported_number(context: &ParseContext, span: Span) -> Diagnostic {
    context.syntax_error("this number has no JSON form", span, "write it as text")
}
