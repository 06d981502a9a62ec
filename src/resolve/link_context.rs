//! Puts into words what a link is from, where its `anchor` or `anchorPointer` says so.
//!
//! For a link on each item of a shelf's `books`:
//!
//! ```text
//! "anchorPointer": ""           the whole Shelf
//! "anchorPointer": "1"          the field `books`
//! "anchorPointer": "0"          each item of `books`
//! "anchor": "/rooms/{room}"     the resource at `/rooms/:room`
//! ```

use super::context::Context;
use super::request::anchor_uri;
use crate::labels::Phrase;
use crate::schema::{Link, ValueStep};
use crate::util::text::code_span;

/// Returns the words for the link's context, or `None` if the link has no anchor.
pub fn describe_context(context: &Context, link: &Link) -> Option<String> {
    let anchor = link.anchor?;
    if link.is_anchor_a_pointer {
        // A pointer that leads out of the resource can only be shown as it is.
        return Some(describe_pointer(context, link, anchor).unwrap_or_else(|| code_span(anchor)));
    }

    let uri = if anchor.starts_with('#') {
        anchor.to_owned()
    } else {
        anchor_uri(context, link, anchor)
    };
    Some(
        context
            .labels
            .format(Phrase::ResourceAt, &[&code_span(&uri)]),
    )
}

/// Words an absolute JSON Pointer such as `/id`, or a relative one such as `1/id`.
fn describe_pointer(context: &Context, link: &Link, pointer: &str) -> Option<String> {
    let digit_count = pointer.bytes().take_while(u8::is_ascii_digit).count();
    let (levels_up, rest) = pointer.split_at(digit_count);
    if !rest.is_empty() && !rest.starts_with('/') {
        return None;
    }

    let mut steps = Vec::new();
    if !levels_up.is_empty() {
        let to_link = steps_to_link(context, link)?;
        let kept = to_link.len().checked_sub(levels_up.parse().ok()?)?;
        steps.extend_from_slice(&to_link[..kept]);
    }
    let names: Vec<_> = rest
        .split('/')
        .skip(1)
        .map(|token| token.replace("~1", "/").replace("~0", "~"))
        .collect();
    steps.extend(names.iter().map(|name| ValueStep::Property(name)));

    let labels = context.labels;
    let title = &context.entry?.title;
    let words = match &steps[..] {
        [] => labels.format(Phrase::Whole, &[title]),
        [ValueStep::Item] => labels.format(Phrase::EachItemOf, &[title]),
        [list @ .., ValueStep::Item] => labels.format(Phrase::EachItemOf, &[&field_path(list)]),
        steps => labels.format(Phrase::TheField, &[&field_path(steps)]),
    };
    Some(words)
}

/// Returns the steps from the resource to the value that `link` is on, if that is in the resource.
fn steps_to_link<'l, 'a>(context: &Context, link: &'l Link<'a>) -> Option<&'l [ValueStep<'a>]> {
    let resource = context.graph.resource?;
    let depth = link.context.iter().rev().position(|id| *id == resource)?;
    let first = link.context_path.len().checked_sub(depth)?;
    Some(&link.context_path[first..])
}

/// Writes `steps` in a code span, as in `shelves[].books`.
fn field_path(steps: &[ValueStep]) -> String {
    let mut path = String::new();
    for step in steps {
        match step {
            ValueStep::Property(name) => path += &format!(".{name}"),
            ValueStep::AnyProperty => path += ".*",
            ValueStep::Item => path += "[]",
        }
    }
    code_span(path.strip_prefix('.').unwrap_or(&path))
}
