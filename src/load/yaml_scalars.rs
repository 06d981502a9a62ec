//! Decides what an unquoted YAML scalar means, by the core schema of YAML 1.2.
//!
//! Unlike in YAML 1.1, `no`, `on` and `2024-01-02` are strings.

use serde_json::Number;

use super::node::NodeData;

/// Returns the null, boolean or number that `text` stands for, or `None` if it is a string.
pub fn resolve_plain_scalar(text: &str) -> Option<NodeData> {
    match text {
        "" | "~" | "null" | "Null" | "NULL" => Some(NodeData::Null),
        "true" | "True" | "TRUE" => Some(NodeData::Bool(true)),
        "false" | "False" | "FALSE" => Some(NodeData::Bool(false)),
        _ => parse_number(text).map(NodeData::Number),
    }
}

fn parse_number(text: &str) -> Option<Number> {
    if !text.starts_with(|c: char| c.is_ascii_digit() || matches!(c, '+' | '-' | '.')) {
        return None;
    }

    for (prefix, radix) in [("0x", 16), ("0o", 8)] {
        if let Some(digits) = text.strip_prefix(prefix) {
            return u64::from_str_radix(digits, radix).ok().map(Number::from);
        }
    }
    parse_decimal(text)
}

/// Parses a decimal number and keeps its digits. YAML allows `+1`, `007`, `.5` and `5.`, so the
/// number is first rewritten in JSON's syntax: `1`, `7`, `0.5` and `5`.
fn parse_decimal(text: &str) -> Option<Number> {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let exponent_start = unsigned.find(['e', 'E']).unwrap_or(unsigned.len());
    let (mantissa, exponent) = unsigned.split_at(exponent_start);
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));

    if whole.is_empty() && fraction.is_empty() {
        return None;
    }
    if !is_all_digits(whole) || !is_all_digits(fraction) {
        return None;
    }

    let sign = if text.starts_with('-') { "-" } else { "" };
    let whole = match whole.trim_start_matches('0') {
        "" => "0",
        digits => digits,
    };
    let point = if fraction.is_empty() { "" } else { "." };
    let json = format!("{sign}{whole}{point}{fraction}{exponent}");
    json.parse().ok()
}

fn is_all_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}
