//! Fields as the rows of a table. A nested field is named by its path.

use super::inline::{attributes, lifecycle, link, note, one_line, prose};
use crate::labels::Labels;
use crate::markdown::{blocks_in_a_cell, literal};
use crate::model::{Field, Kind, NamedExample};
use crate::util::text::{code, shorten};

const EXAMPLE_CHARACTERS: usize = 120;

/// Empty for no fields.
pub fn table<'f>(labels: &Labels, fields: impl Iterator<Item = &'f Field>) -> String {
    let mut rows = String::new();
    fields.for_each(|field| push_rows(&mut rows, labels, field, ""));
    if rows.is_empty() {
        return rows;
    }
    let heads = ["name", "type", "description", "example"].map(|key| literal(labels.get(key)));
    format!("| {} |\n| --- | --- | --- | --- |{rows}", heads.join(" | "))
}

/// GitHub splits cells before it looks for code spans, so every pipe is escaped.
fn cell(markdown: &str) -> String {
    blocks_in_a_cell(markdown.trim()).replace('|', "\\|")
}

fn push_rows(rows: &mut String, labels: &Labels, field: &Field, parent: &str) {
    let path = match field.kind {
        Some(Kind::Body) => String::new(),
        Some(Kind::Choice) if parent.is_empty() => format!("({})", field.name),
        Some(Kind::Choice) => format!("{parent} ({})", field.name),
        Some(Kind::Item) => format!("{parent}{}", field.name),
        _ if parent.is_empty() => field.name.clone(),
        _ => format!("{parent}.{}", field.name),
    };
    if field.kind != Some(Kind::Body) {
        let required = if field.required {
            format!(
                " ({})",
                literal(
                    &labels
                        .get(if field.is_always_present {
                            "always_present"
                        } else {
                            "required"
                        })
                        .to_lowercase()
                )
            )
        } else {
            String::new()
        };
        let cells = [
            cell(&(code(&path) + &required)),
            type_of(field),
            words(labels, field),
            examples(field),
        ];
        *rows += &format!("\n| {} |", cells.join(" | "));
    }
    let is_a_list = field.type_name.contains("array")
        && field.children().all(|child| child.kind != Some(Kind::Item));
    let holds_its_items =
        is_a_list && !field.type_name.contains("object") && field.type_label != field.type_name;
    let path = if holds_its_items { path + "[]" } else { path };
    let mut children: Vec<_> = field
        .children()
        .filter(|child| !field.has_plain_choices || child.group.is_none())
        .collect();
    children.sort_by_key(|child| child.group.map(|group| group.group));
    children
        .into_iter()
        .for_each(|child| push_rows(rows, labels, child, &path));
}

pub fn type_of(field: &Field) -> String {
    field.link.as_deref().map_or_else(
        || literal(&field.type_label),
        |href| link(&field.type_label, href),
    )
}

/// "Exactly one of these: `Card`, `Invoice`", for each group of choices.
pub fn choice_groups(labels: &Labels, field: &Field) -> Vec<String> {
    let mut groups = std::collections::BTreeMap::new();
    for (choice, group) in field
        .children()
        .filter(|_| !field.has_plain_choices)
        .filter_map(|choice| Some((choice, choice.group?)))
    {
        let (_, names) = groups
            .entry(group.group)
            .or_insert_with(|| (group.group_label.unwrap_or_default(), Vec::new()));
        names.push(code(&choice.name));
    }
    groups
        .into_values()
        .map(|(label, names)| format!("{}: {}", literal(labels.get(label)), names.join(", ")))
        .collect()
}

fn words(labels: &Labels, field: &Field) -> String {
    let mut lines: Vec<_> = lifecycle(labels, &field.lifecycle).into_iter().collect();
    lines.extend(field.description.as_deref().map(prose));
    lines.extend(field.access.map(|access| literal(labels.get(access))));
    lines.extend(field.constraints.iter().cloned());
    lines.extend(field.notes.iter().map(note));
    lines.extend(choice_groups(labels, field));
    lines.extend(attributes(&field.custom));
    lines
        .iter()
        .map(|line| cell(line))
        .collect::<Vec<_>>()
        .join("<br>")
}

fn examples(field: &Field) -> String {
    let is_plain = (field.fields.is_empty()
        && (field.has_plain_choices || field.children().next().is_none()))
        && field.reference.is_none();
    let is_repeated = |example: &&str| {
        field
            .other_examples
            .iter()
            .any(|other| other.example == *example)
    };
    let own = field
        .example
        .as_deref()
        .filter(|example| is_plain && !is_repeated(example));
    let own = own.map(|example| {
        code(&shorten(
            &example
                .lines()
                .map(str::trim_start)
                .collect::<Vec<_>>()
                .join(" "),
            EXAMPLE_CHARACTERS,
        ))
    });
    let other = |other: &NamedExample| {
        let words = other
            .title
            .as_deref()
            .map(literal)
            .into_iter()
            .chain(other.description.as_deref().map(prose));
        words
            .chain([one_line(&other.example)])
            .collect::<Vec<_>>()
            .join(": ")
    };
    own.into_iter()
        .chain(field.other_examples.iter().map(other))
        .map(|line| cell(&line))
        .collect::<Vec<_>>()
        .join("<br>")
}
