//! Parses YAML 1.2, with merge keys (`<<`), into a tree of nodes.
//!
//! serde can carry neither the position of a key nor the digits of a number, so this module reads
//! the events of granit-parser directly. It keeps a stack of the collections that are open. A start
//! event pushes one, an end event pops it, and each finished node joins the collection on top.
//! For `{a: &x [1], b: *x}`:
//!
//! ```text
//! event              stack afterwards
//! mapping start      ()
//! scalar a           (a)
//! sequence start &x  (a) ()
//! scalar 1           (a) (1)
//! sequence end       (a, [1])           a copy of [1] is saved as x
//! scalar b           (a, [1], b)
//! alias *x           (a, [1], b, [1])
//! mapping end        empty              the children pair up as {"a": [1], "b": [1]}
//! ```
//!
//! An alias is a full copy, so aliases of aliases can make a tiny file fill all memory. Every copy
//! is therefore counted against `limits::ALIAS_BYTES`.

use granit_parser::{Event, Parser, ScalarStyle, ScanError};
use rustc_hash::{FxHashMap, FxHashSet};

use super::node::{Member, Node, NodeData};
use super::parse::ParseContext;
use super::yaml_comments::accidental_comment;
use super::yaml_scalars::resolve_plain_scalar;
use crate::diagnostic::{Code, Diagnostic, Location, Span};
use crate::limits;

/// The anchor id that the parser gives to a node without an anchor.
const NO_ANCHOR: usize = 0;

/// Parses the text of `context`. Empty documents are dropped, and unless exactly one is left, the
/// result is a list of the documents.
pub fn parse(context: &mut ParseContext) -> Result<Node, Diagnostic> {
    let source = context.source;
    let mut builder = YamlTreeBuilder {
        context,
        stack: Vec::new(),
        documents: Vec::new(),
        anchors: FxHashMap::default(),
        copied_bytes: 0,
    };

    for result in Parser::new_from_str(&source.text) {
        let (event, span) = result.map_err(|error| scan_error(builder.context, &error))?;
        let span = Span::from(span.byte_range().unwrap_or_default());
        builder.handle_event(event, span)?;
    }

    let mut documents = builder.documents;
    documents.retain(|document| !document.is_null());
    if documents.len() == 1 {
        return Ok(documents.remove(0));
    }
    Ok(Node {
        span: Span::default(),
        data: NodeData::Array(documents.into()),
    })
}

/// Converts an error of the parser to a diagnostic.
fn scan_error(context: &ParseContext, error: &ScanError) -> Diagnostic {
    let marker = error.marker();
    let span = context.source.span_at(marker.line(), marker.col() + 1);
    if error.info().contains("recursion limit") {
        return context.too_deep(span);
    }

    let message = format!("invalid YAML: {}", error.info());
    let hint = "indent with spaces only, and quote text that holds `: ` or ` #`";
    context.syntax_error(message, span, hint)
}

/// Builds a tree from the parser's events.
struct YamlTreeBuilder<'c, 't> {
    context: &'c mut ParseContext<'t>,
    /// The open collections, with the innermost last.
    stack: Vec<YamlCollection>,
    /// The root of each finished document.
    documents: Vec<Node>,
    /// A copy of each anchored node, by its anchor id.
    anchors: FxHashMap<usize, Node>,
    /// The memory that copies for anchors and aliases have taken so far.
    copied_bytes: usize,
}

/// A sequence or a mapping whose end has not come yet.
struct YamlCollection {
    /// The offset at which the collection starts.
    start: u32,
    anchor_id: usize,
    /// The items of a sequence, or the keys and values of a mapping in turn.
    children: Vec<Node>,
}

impl YamlTreeBuilder<'_, '_> {
    fn handle_event(&mut self, event: Event, span: Span) -> Result<(), Diagnostic> {
        match event {
            Event::Scalar {
                value,
                style,
                anchor_id,
                tag,
                ..
            } => {
                let is_string = match tag.as_ref().and_then(|tag| tag.core_suffix()) {
                    Some(suffix) => suffix == "str",
                    None => !matches!(style, ScalarStyle::Plain { .. }),
                };
                let data = if !is_string && let Some(data) = resolve_plain_scalar(&value) {
                    data
                } else {
                    NodeData::String(value.into())
                };
                self.add_node(Node { span, data }, anchor_id)
            }
            Event::SequenceStart { anchor_id, .. } | Event::MappingStart { anchor_id, .. } => {
                self.stack.push(YamlCollection {
                    start: span.start,
                    anchor_id,
                    children: Vec::new(),
                });
                self.context.check_depth(self.stack.len(), span)
            }
            Event::SequenceEnd { .. } | Event::MappingEnd { .. } => self.close(&event, span),
            Event::Alias { anchor_id, .. } => self.add_alias(anchor_id, span),
            _ => Ok(()),
        }
    }

    /// Turns the innermost open collection into a node.
    fn close(&mut self, end_event: &Event, end_span: Span) -> Result<(), Diagnostic> {
        let Some(collection) = self.stack.pop() else {
            return Ok(());
        };

        let data = match end_event {
            Event::SequenceEnd { .. } => self.sequence(collection.children),
            _ => self.mapping(collection.children)?,
        };
        let span = Span {
            start: collection.start,
            end: end_span.end,
        };
        self.add_node(Node { span, data }, collection.anchor_id)
    }

    fn add_alias(&mut self, anchor_id: usize, span: Span) -> Result<(), Diagnostic> {
        // An anchor is saved when its node ends, so a missing one is still open.
        let Some(node) = self.anchors.get(&anchor_id).cloned() else {
            let message = "invalid YAML: this alias is inside its own anchor";
            let hint = "use `$ref` for recursion";
            return Err(self.context.syntax_error(message, span, hint));
        };

        self.count_copy(&node, span)?;
        self.add_node(node, NO_ANCHOR)
    }

    /// Adds a finished node to the innermost open collection, or else as a document.
    fn add_node(&mut self, node: Node, anchor_id: usize) -> Result<(), Diagnostic> {
        self.context.count_value(node.span)?;
        if anchor_id != NO_ANCHOR {
            self.count_copy(&node, node.span)?;
            self.anchors.insert(anchor_id, node.clone());
        }

        match self.stack.last_mut() {
            Some(parent) => parent.children.push(node),
            None => self.documents.push(node),
        }
        Ok(())
    }

    /// Counts a copy of `node` at `span` against the limits on memory and nesting.
    fn count_copy(&mut self, node: &Node, span: Span) -> Result<(), Diagnostic> {
        let size = NodeSize::of(node);
        self.copied_bytes += size.bytes;

        if self.copied_bytes > limits::ALIAS_BYTES {
            let megabytes = limits::ALIAS_BYTES >> 20;
            let message = format!("YAML aliases expand past the limit of {megabytes} MB");
            return Err(Diagnostic::error(Code::LimitExceeded, message)
                .at(Location::new(self.context.source, span))
                .help("use `$ref`, which copies nothing"));
        }
        self.context
            .check_depth(self.stack.len() + size.depth, span)
    }

    fn sequence(&mut self, items: Vec<Node>) -> NodeData {
        for item in &items {
            self.warn_of_accidental_comment(None, item);
        }
        NodeData::Array(items.into())
    }

    /// Builds an object from keys and values in turn.
    fn mapping(&mut self, children: Vec<Node>) -> Result<NodeData, Diagnostic> {
        let mut members = Vec::with_capacity(children.len() / 2);
        let mut children = children.into_iter();

        while let (Some(key), Some(value)) = (children.next(), children.next()) {
            let key_text = self.key_text(&key)?;
            self.warn_of_accidental_comment(Some(&key), &value);
            members.push(Member {
                key: key_text.into(),
                key_span: key.span,
                value,
            });
        }

        // Each key was counted as a node, but a key is no value.
        self.context.value_count -= members.len();

        if members.iter().any(is_merge_key) {
            members = expand_merge_keys(members);
        }
        Ok(self.context.object(members))
    }

    /// Returns a key as text. YAML allows any value as a key, but a collection has no JSON form.
    fn key_text<'k>(&self, key: &'k Node) -> Result<&'k str, Diagnostic> {
        match key.scalar_text() {
            Some(text) => Ok(text),
            None if key.is_null() => Ok("null"),
            None => {
                let message = "invalid YAML: a key must be plain text";
                let hint = "quote a value that starts with `{` or `[`";
                Err(self.context.syntax_error(message, key.span, hint))
            }
        }
    }

    fn warn_of_accidental_comment(&mut self, key: Option<&Node>, value: &Node) {
        if let Some(warning) = accidental_comment(self.context.source, key, value) {
            self.context.warnings.push(warning);
        }
    }
}

/// Returns whether `member` is `<<` with a mapping or a list of mappings.
fn is_merge_key(member: &Member) -> bool {
    &*member.key == "<<" && member.value.one_or_many().iter().all(Node::is_object)
}

/// Replaces each merge key with the members that it brings in. A mapping's own keys win over merged
/// ones, and earlier merged keys win over later ones.
fn expand_merge_keys(members: Vec<Member>) -> Vec<Member> {
    let mut taken_keys: FxHashSet<_> = members.iter().map(|member| member.key.clone()).collect();
    let mut expanded = Vec::new();

    for member in members {
        if !is_merge_key(&member) {
            expanded.push(member);
            continue;
        }
        for inherited in member.value.one_or_many().iter().flat_map(Node::members) {
            if taken_keys.insert(inherited.key.clone()) {
                expanded.push(inherited.clone());
            }
        }
    }
    expanded
}

/// The memory that a node takes with all its children, and its levels of nesting.
struct NodeSize {
    bytes: usize,
    depth: usize,
}

impl NodeSize {
    fn of(node: &Node) -> Self {
        let text = node.scalar_text().unwrap_or_default();
        let mut size = Self {
            bytes: size_of::<Member>() + text.len(),
            depth: 1,
        };

        for member in node.members() {
            size.bytes += member.key.len();
            size.add_child(&member.value);
        }
        for item in node.items() {
            size.add_child(item);
        }
        size
    }

    fn add_child(&mut self, child: &Node) {
        let child = Self::of(child);
        self.bytes += child.bytes;
        self.depth = self.depth.max(child.depth + 1);
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::diagnostic::SourceFile;

    fn to_json(yaml: &str) -> Result<String, Diagnostic> {
        let source = Arc::new(SourceFile::new("a.yml".into(), yaml.into()));
        let root = parse(&mut ParseContext::new(&source, &mut Vec::new()))?;
        Ok(root.to_value().to_string())
    }

    #[test]
    fn scalars_follow_the_core_schema() {
        let yaml = "[NO, on, ~, True, '1', 0x1F, +.50, 2024-01-02, 1.2.3, 18446744073709551617, !!str 5, .]";
        assert_eq!(
            to_json(yaml).unwrap(),
            r#"["NO","on",null,true,"1",31,0.50,"2024-01-02","1.2.3",18446744073709551617,"5","."]"#
        );
    }

    #[test]
    fn own_keys_win_over_merged_ones() {
        let yaml = "a: &a {x: 1, y: 2}\nb:\n  <<: *a\n  y: 3\n  404: z";
        assert_eq!(
            to_json(yaml).unwrap(),
            r#"{"a":{"x":1,"y":2},"b":{"x":1,"y":3,"404":"z"}}"#
        );
    }

    #[test]
    fn an_alias_cannot_hold_itself() {
        let error = to_json("a: &a\n  b: *a").unwrap_err();
        assert_eq!(error.position(), Some(("a.yml", 2, 6)));
    }
}
