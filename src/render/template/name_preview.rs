//! The names that a closed fold shows of the fields inside it.

use super::TemplateValue;
use crate::model::Definition;
use crate::util::html::{push_escaped, push_text};
use crate::util::text::shorten;

/// A preview takes no further name once its names have this many characters.
const PREVIEW_LENGTH: usize = 32;
/// The most characters of one name.
const NAME_LENGTH: usize = 48;

/// The name of a field, and whether the field is `read-only` or `write-only`.
struct PreviewedName<'n> {
    name: &'n str,
    access: Option<&'n str>,
}

/// Appends the preview of a list of fields or of choices.
pub fn push_preview_of_fields(out: &mut String, fields: &[TemplateValue]) {
    let names = fields.iter().filter_map(|field| {
        let has_name = matches!(field.member("kind").as_text(), None | Some("choice"));
        if !has_name {
            return None;
        }
        Some(PreviewedName {
            name: field.member("name").as_text()?,
            access: field.member("access").as_text(),
        })
    });
    push_preview(out, names);
}

/// Appends the preview of those fields of `definition` that apply where a field `unfolds` it.
pub fn push_preview_of_definition(out: &mut String, definition: &Definition, unfolds: &str) {
    let lacking_access = match unfolds {
        "request" => Some("read-only"),
        "response" => Some("write-only"),
        _ => None,
    };
    let names = definition
        .properties
        .iter()
        .filter(|field| field.kind.is_none())
        .filter(|field| field.access.is_none() || field.access != lacking_access)
        .map(|field| PreviewedName {
            name: &field.name,
            access: field.access,
        });
    push_preview(out, names);
}

fn push_preview<'n>(out: &mut String, names: impl Iterator<Item = PreviewedName<'n>>) {
    let mut names = names.peekable();
    if names.peek().is_none() {
        return;
    }

    out.push_str("<span class=\"preview\">");
    let mut length = 0;
    for PreviewedName { name, access } in names {
        if length >= PREVIEW_LENGTH {
            out.push_str(" <code>…</code>");
            break;
        }
        length += name.chars().count();

        // The script that copies fields into a response drops the write-only ones by this mark.
        out.push_str(" <code");
        if let Some(access) = access {
            out.push_str(" data-access=\"");
            push_escaped(out, access);
            out.push('"');
        }
        out.push('>');
        push_text(out, &shorten(name, NAME_LENGTH));
        out.push_str("</code>");
    }
    out.push_str("</span>");
}
