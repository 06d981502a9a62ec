//! YAML 1.2 by the core schema, plus merge keys.
//!
//! This reads the events of serde-saphyr's parser directly, because serde cannot carry the position
//! of every key or the digits of every number. The cost of aliases is therefore bounded here.

use granit_parser::{Event, Parser, ScalarStyle};
use rustc_hash::{FxHashMap, FxHashSet};

use super::node::{Data, Member, Node};
use super::parse::Parse;
use super::yaml_comments::lost_text;
use crate::diagnostic::{Code, Diagnostic, Location, Span};
use crate::limits;

/// A collection whose end has not come yet. A mapping holds keys and values in turn.
struct Open {
    start: Span,
    anchor: usize,
    children: Vec<Node>,
}

struct Builder<'a, 'p> {
    parse: &'p mut Parse<'a>,
    open: Vec<Open>,
    documents: Vec<Node>,
    anchors: FxHashMap<usize, Node>,
    copied: usize,
}

/// Several documents in one file become a list.
pub fn parse(parse: &mut Parse) -> Result<Node, Diagnostic> {
    let source = parse.source;
    let mut builder = Builder {
        parse,
        open: Vec::new(),
        documents: Vec::new(),
        anchors: FxHashMap::default(),
        copied: 0,
    };
    for step in Parser::new_from_str(&source.text) {
        let (event, span) = step.map_err(|error| {
            let span = source.span_at(error.marker().line(), error.marker().col() + 1);
            if error.info().contains("recursion limit") {
                return builder.parse.too_deep(span);
            }
            let hint = "indent with spaces only, and quote text that holds `: ` or ` #`";
            builder
                .parse
                .error(format!("invalid YAML: {}", error.info()), span, hint)
        })?;
        builder.take(event, span.byte_range().unwrap_or_default().into())?;
    }
    let mut documents = builder.documents;
    documents.retain(|document| !document.is_null());
    Ok(match <[Node; 1]>::try_from(documents) {
        Ok([only]) => only,
        Err(all) => Node {
            span: Span::default(),
            data: Data::Array(all.into()),
        },
    })
}

impl Builder<'_, '_> {
    fn take(&mut self, event: Event, span: Span) -> Result<(), Diagnostic> {
        match event {
            Event::Scalar {
                value,
                style,
                anchor_id,
                tag,
                ..
            } => {
                let is_text = match tag.as_ref().and_then(|tag| tag.core_suffix()) {
                    Some(suffix) => suffix == "str",
                    None => !matches!(style, ScalarStyle::Plain { .. }),
                };
                let data = (!is_text)
                    .then(|| plain(&value))
                    .flatten()
                    .unwrap_or_else(|| Data::String(value.into()));
                self.finish(Node { span, data }, anchor_id)
            }
            Event::SequenceStart { anchor_id, .. } | Event::MappingStart { anchor_id, .. } => {
                self.open.push(Open {
                    start: span,
                    anchor: anchor_id,
                    children: Vec::new(),
                });
                self.parse.check_depth(self.open.len(), span)
            }
            Event::SequenceEnd { .. } | Event::MappingEnd { .. } => {
                let Some(Open {
                    start,
                    anchor,
                    children,
                }) = self.open.pop()
                else {
                    return Ok(());
                };
                let data = match event {
                    Event::SequenceEnd { .. } => {
                        self.parse.warnings.extend(
                            children
                                .iter()
                                .filter_map(|item| lost_text(self.parse.source, None, item)),
                        );
                        Data::Array(children.into())
                    }
                    _ => self.mapping(children)?,
                };
                self.finish(
                    Node {
                        span: Span {
                            start: start.start,
                            end: span.end,
                        },
                        data,
                    },
                    anchor,
                )
            }
            Event::Alias { anchor_id, .. } => {
                let Some(anchored) = self.anchors.get(&anchor_id) else {
                    let message = "invalid YAML: this alias is inside its own anchor";
                    return Err(self.parse.error(message, span, "use `$ref` for recursion"));
                };
                let node = anchored.clone();
                self.charge(&node, span)?;
                self.finish(node, 0)
            }
            _ => Ok(()),
        }
    }

    fn finish(&mut self, node: Node, anchor: usize) -> Result<(), Diagnostic> {
        self.parse.count_value(node.span)?;
        if anchor != 0 {
            self.charge(&node, node.span)?;
            self.anchors.insert(anchor, node.clone());
        }
        self.open
            .last_mut()
            .map_or(&mut self.documents, |open| &mut open.children)
            .push(node);
        Ok(())
    }

    /// Counts a copy of `node` against the limits.
    fn charge(&mut self, node: &Node, span: Span) -> Result<(), Diagnostic> {
        let (bytes, depth) = weigh(node);
        self.copied += bytes;
        if self.copied > limits::ALIAS_BYTES {
            let message = format!(
                "YAML aliases expand past the limit of {} MB",
                limits::ALIAS_BYTES >> 20
            );
            let error = Diagnostic::error(Code::LimitExceeded, message)
                .at(Location::new(self.parse.source, span));
            return Err(error.help("use `$ref`, which copies nothing"));
        }
        self.parse.check_depth(self.open.len() + depth, span)
    }

    fn mapping(&mut self, children: Vec<Node>) -> Result<Data, Diagnostic> {
        let mut members = Vec::with_capacity(children.len() / 2);
        let mut children = children.into_iter();
        while let (Some(key), Some(value)) = (children.next(), children.next()) {
            let Some(text) = key.scalar_text().or(key.is_null().then_some("null")) else {
                let hint = "quote a value that starts with `{` or `[`";
                return Err(self.parse.error(
                    "invalid YAML: a key must be plain text",
                    key.span,
                    hint,
                ));
            };
            self.parse
                .warnings
                .extend(lost_text(self.parse.source, Some(&key), &value));
            members.push(Member {
                key: text.into(),
                key_span: key.span,
                value,
            });
        }
        if members.iter().any(is_merge) {
            members = merged(members);
        }
        Ok(self.parse.object(members))
    }
}

fn is_merge(member: &Member) -> bool {
    &*member.key == "<<" && member.value.one_or_many().iter().all(Node::is_object)
}

/// A mapping's own keys win over merged ones, and earlier merged ones over later.
fn merged(members: Vec<Member>) -> Vec<Member> {
    let mut seen: FxHashSet<Box<str>> = members.iter().map(|member| member.key.clone()).collect();
    let mut all = Vec::new();
    for member in members {
        if is_merge(&member) {
            let inherited = member.value.one_or_many().iter().flat_map(Node::members);
            all.extend(
                inherited
                    .filter(|member| seen.insert(member.key.clone()))
                    .cloned(),
            );
        } else {
            all.push(member);
        }
    }
    all
}

/// The memory that a node takes, and its depth.
fn weigh(node: &Node) -> (usize, usize) {
    let own = size_of::<Member>() + node.scalar_text().map_or(0, str::len);
    let members = node
        .members()
        .iter()
        .map(|member| (member.key.len(), &member.value));
    members
        .chain(node.items().iter().map(|item| (0, item)))
        .fold((own, 1), |(bytes, depth), (key, child)| {
            let (child_bytes, child_depth) = weigh(child);
            (bytes + key + child_bytes, depth.max(child_depth + 1))
        })
}

/// An unquoted scalar that is not text.
fn plain(text: &str) -> Option<Data> {
    match text {
        "" | "~" | "null" | "Null" | "NULL" => Some(Data::Null),
        "true" | "True" | "TRUE" => Some(Data::Bool(true)),
        "false" | "False" | "FALSE" => Some(Data::Bool(false)),
        _ if text.starts_with(|c: char| c.is_ascii_digit() || "+-.".contains(c)) => {
            number(text).map(Data::Number)
        }
        _ => None,
    }
}

fn number(text: &str) -> Option<serde_json::Number> {
    for (prefix, radix) in [("0x", 16), ("0o", 8)] {
        if let Some(digits) = text.strip_prefix(prefix) {
            return u64::from_str_radix(digits, radix).ok().map(Into::into);
        }
    }
    // YAML allows `+1`, `007`, `.5` and `5.`, which JSON does not.
    let sign = if text.starts_with('-') { "-" } else { "" };
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let (mantissa, exponent) =
        unsigned.split_at(unsigned.find(['e', 'E']).unwrap_or(unsigned.len()));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    if whole.len() + fraction.len() == 0
        || !whole
            .bytes()
            .chain(fraction.bytes())
            .all(|byte| byte.is_ascii_digit())
    {
        return None;
    }
    let whole = Some(whole.trim_start_matches('0'))
        .filter(|digits| !digits.is_empty())
        .unwrap_or("0");
    let point = if fraction.is_empty() { "" } else { "." };
    format!("{sign}{whole}{point}{fraction}{exponent}")
        .parse()
        .ok()
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::diagnostic::Source;

    fn read(text: &str) -> Result<String, Diagnostic> {
        let source = Arc::new(Source::new("a.yml".into(), text.into()));
        parse(&mut Parse::new(&source, &mut Vec::new())).map(|node| node.to_value().to_string())
    }

    #[test]
    fn scalars_follow_the_core_schema() {
        let read = read(
            "[NO, on, ~, True, '1', 0x1F, +.50, 2024-01-02, 1.2.3, 18446744073709551617, !!str 5, .]",
        );
        assert_eq!(
            read.unwrap(),
            r#"["NO","on",null,true,"1",31,0.50,"2024-01-02","1.2.3",18446744073709551617,"5","."]"#
        );
    }

    #[test]
    fn own_keys_win_over_merged_ones() {
        let read = read("a: &a {x: 1, y: 2}\nb:\n  <<: *a\n  y: 3\n  404: z");
        assert_eq!(
            read.unwrap(),
            r#"{"a":{"x":1,"y":2},"b":{"x":1,"y":3,"404":"z"}}"#
        );
    }

    #[test]
    fn an_alias_cannot_hold_itself() {
        assert_eq!(
            read("a: &a\n  b: *a").unwrap_err().position(),
            Some(("a.yml", 2, 6))
        );
    }
}
