//! TOML as the same tree as JSON, so that one reader serves both configuration files.

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::node::{Data, Member, Node};
use super::parse::Parse;
use crate::diagnostic::Diagnostic;
use crate::limits;

pub fn parse(parse: &mut Parse) -> Result<Node, Diagnostic> {
    let source = parse.source;
    // The crate builds its whole tree before a value can be counted, so the commas are counted first.
    if let Some((at, _)) = source.text.match_indices(',').nth(limits::FILE_VALUES) {
        return Err(parse.too_many_values((at..at + 1).into()));
    }
    let table = DeTable::parse(&source.text).map_err(|error| {
        let hint =
            "text needs plain quotes, and a Windows path needs forward slashes or 'single quotes'";
        parse.error(
            format!("invalid TOML: {}", error.message()),
            error.span().unwrap_or_default().into(),
            hint,
        )
    })?;
    convert(
        parse,
        &Spanned::new(table.span(), DeValue::Table(table.into_inner())),
        1,
    )
}

fn convert(parse: &mut Parse, value: &Spanned<DeValue>, depth: usize) -> Result<Node, Diagnostic> {
    let span = value.span().into();
    parse.check_depth(depth, span)?;
    parse.count_value(span)?;
    let number = |number: Option<serde_json::Number>| {
        number
            .map(Data::Number)
            .ok_or_else(|| parse.error("this number has no JSON form", span, "write it as text"))
    };
    let data = match value.get_ref() {
        DeValue::String(text) => Data::String((**text).into()),
        DeValue::Boolean(value) => Data::Bool(*value),
        DeValue::Datetime(moment) => Data::String(moment.to_string().into()),
        DeValue::Integer(whole) => number(
            i64::from_str_radix(whole.as_str(), whole.radix())
                .ok()
                .map(Into::into),
        )?,
        DeValue::Float(float) => number(float.as_str().trim_start_matches('+').parse().ok())?,
        DeValue::Array(items) => Data::Array(
            items
                .iter()
                .map(|item| convert(parse, item, depth + 1))
                .collect::<Result<_, _>>()?,
        ),
        DeValue::Table(table) => {
            let mut members = Vec::new();
            for (key, value) in table {
                let value = convert(parse, value, depth + 1)?;
                members.push(Member {
                    key: (**key.get_ref()).into(),
                    key_span: key.span().into(),
                    value,
                });
            }
            parse.object(members)
        }
    };
    Ok(Node { span, data })
}
