//! Writes fields as the rows of a table.
//!
//! A table cannot nest, so a nested field is named by its path: `owner.name` for a property,
//! `tags[].id` for a property of an array's items, and `payment (Card)` for a choice.

use std::collections::BTreeMap;

use super::inline::{attributes, constraints_and_notes, lifecycle, link, prose};
use crate::labels::Labels;
use crate::markdown::{escape_markdown, to_table_cell};
use crate::model::{Field, FieldKind, NamedExample};
use crate::util::text::{code_span, shorten};

/// A field's own example is cut off after this many characters.
const MAX_EXAMPLE_LENGTH: usize = 120;

/// Returns a table of `fields` and their descendants, or an empty string if it would have no rows.
pub fn field_table<'f>(labels: &Labels, fields: impl Iterator<Item = &'f Field>) -> String {
    let mut rows = String::new();
    for field in fields {
        push_rows(&mut rows, labels, field, "");
    }
    if rows.is_empty() {
        return rows;
    }

    let headings =
        ["name", "type", "description", "example"].map(|key| escape_markdown(labels.get(key)));
    let headings = headings.join(" | ");
    format!("| {headings} |\n| --- | --- | --- | --- |{rows}")
}

/// Adds the row of `field`, and then the rows of its descendants.
fn push_rows(rows: &mut String, labels: &Labels, field: &Field, parent_path: &str) {
    let mut path = field_path(field, parent_path);

    if field.kind != Some(FieldKind::Body) {
        let cells = [
            name_cell(labels, field, &path),
            field_type(field),
            description_cell(labels, field),
            example_cell(field),
        ];
        *rows += &format!("\n| {} |", cells.join(" | "));
    }

    if children_belong_to_items(field) {
        path += "[]";
    }

    // Plain choices get no rows, because the field's own row says all there is to say of them.
    let mut children: Vec<_> = field
        .children()
        .filter(|child| !field.has_plain_choices || child.group.is_none())
        .collect();
    children.sort_by_key(|child| child.group.map(|group| group.group));
    for child in children {
        push_rows(rows, labels, child, &path);
    }
}

fn field_path(field: &Field, parent_path: &str) -> String {
    let name = &field.name;
    match field.kind {
        Some(FieldKind::Body) => String::new(),
        Some(FieldKind::Choice) if parent_path.is_empty() => format!("({name})"),
        Some(FieldKind::Choice) => format!("{parent_path} ({name})"),
        Some(FieldKind::Item) => format!("{parent_path}{name}"),
        _ if parent_path.is_empty() => name.clone(),
        _ => format!("{parent_path}.{name}"),
    }
}

/// Returns whether `field` is an array whose children are the fields of its items.
fn children_belong_to_items(field: &Field) -> bool {
    let is_array = field.type_name.contains("array") && !field.type_name.contains("object");
    let label_names_the_items = field.type_label != field.type_name;
    let has_item_rows = field
        .children()
        .any(|child| child.kind == Some(FieldKind::Item));
    is_array && label_names_the_items && !has_item_rows
}

/// Makes `markdown` fit in a cell. GitHub splits cells before it looks for code spans, so every
/// pipe is escaped.
fn cell(markdown: &str) -> String {
    to_table_cell(markdown.trim()).replace('|', "\\|")
}

fn multiline_cell(lines: &[String]) -> String {
    let lines: Vec<_> = lines.iter().map(|line| cell(line)).collect();
    lines.join("<br>")
}

fn name_cell(labels: &Labels, field: &Field, path: &str) -> String {
    let mut name = code_span(path);
    if field.required {
        let label = if field.is_always_present {
            labels.get("always_present")
        } else {
            labels.get("required")
        };
        name += &format!(" ({})", escape_markdown(&label.to_lowercase()));
    }
    cell(&name)
}

/// Returns the field's type, as a link if the type is described elsewhere.
pub fn field_type(field: &Field) -> String {
    match &field.link {
        Some(href) => link(&field.type_label, href),
        None => escape_markdown(&field.type_label),
    }
}

fn description_cell(labels: &Labels, field: &Field) -> String {
    let mut lines = Vec::new();
    if let Some(notices) = lifecycle(labels, &field.lifecycle) {
        lines.push(notices);
    }
    if let Some(description) = &field.description {
        lines.push(prose(description));
    }
    if let Some(access) = field.access {
        lines.push(escape_markdown(labels.get(access)));
    }
    lines.extend(constraints_and_notes(&field.constraints, &field.notes));
    lines.extend(choice_groups(labels, field));
    lines.extend(attributes(&field.custom));

    multiline_cell(&lines)
}

/// Returns a line such as "Exactly one of these: `Card`, `Invoice`" for each group of choices.
pub fn choice_groups(labels: &Labels, field: &Field) -> Vec<String> {
    if field.has_plain_choices {
        return Vec::new();
    }

    let mut lines_by_group: BTreeMap<usize, String> = BTreeMap::new();
    for choice in field.children() {
        let Some(group) = choice.group else {
            continue;
        };
        let name = code_span(&choice.name);

        if let Some(line) = lines_by_group.get_mut(&group.group) {
            *line += &format!(", {name}");
        } else {
            let label = escape_markdown(labels.get(group.group_label.unwrap_or_default()));
            lines_by_group.insert(group.group, format!("{label}: {name}"));
        }
    }
    lines_by_group.into_values().collect()
}

fn example_cell(field: &Field) -> String {
    let others = &field.other_examples;

    let mut lines = Vec::new();
    if let Some(example) = &field.example
        && is_leaf(field)
        && !others.iter().any(|other| *other.example == **example)
    {
        lines.push(code_span(&shorten(
            &on_one_line(example),
            MAX_EXAMPLE_LENGTH,
        )));
    }
    lines.extend(others.iter().map(named_example));

    multiline_cell(&lines)
}

/// Returns whether no other row, here or behind a link, describes a part of the field's value.
fn is_leaf(field: &Field) -> bool {
    let has_choice_rows = !field.has_plain_choices && field.children().next().is_some();
    field.fields.is_empty() && !has_choice_rows && field.reference.is_none()
}

/// Returns "title: description: `example`", without the parts that are missing.
fn named_example(example: &NamedExample) -> String {
    let mut parts = Vec::new();
    if let Some(title) = &example.title {
        parts.push(escape_markdown(title));
    }
    if let Some(description) = &example.description {
        parts.push(prose(description));
    }
    parts.push(code_span(&on_one_line(&example.example)));
    parts.join(": ")
}

fn on_one_line(example: &str) -> String {
    let lines: Vec<_> = example.lines().map(str::trim_start).collect();
    lines.join(" ")
}
