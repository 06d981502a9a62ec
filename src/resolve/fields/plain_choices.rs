//! Folds a choice between plain values into one line, such as "`id` or `name`".
//!
//! The choices stay in the model, but `has_plain_choices` tells templates that the field's own
//! constraints and notes say all there is to say of them.

use super::clauses::join_alternatives;
use super::constraints::titled_values;
use crate::labels::Phrase;
use crate::model::{Field, FieldKind, Note};
use crate::resolve::context::Context;
use crate::util::text::{capitalize, code_span, uncapitalize};

/// More named choices than this are easier to read as a list. Bare values fit in a sentence
/// however many they are.
const MAX_CHOICES_IN_LINE: usize = 6;
/// How many descriptions of choices may be joined into the field's description.
const MAX_JOINED_DESCRIPTIONS: usize = 4;
/// Only descriptions with fewer bytes than this are joined.
const SHORT_DESCRIPTION_BYTES: usize = 100;

/// What the choices of a field add to the field itself.
struct ChoiceSummary {
    /// The sentence that lists the choices. `None` where the field's type says it all.
    line: Option<String>,
    /// The descriptions of the choices as one, for a field that has none of its own.
    description: Option<String>,
    notes: Vec<Note>,
}

/// Copies all that the choices of `field` say into its own constraints and notes, if they are plain.
pub fn fold_plain_choices(context: &Context, field: &mut Field) {
    let Some(summary) = summarize(context, field) else {
        return;
    };

    if field.description.is_none() {
        field.description = summary.description;
    }
    field.notes.extend(summary.notes);
    if let Some(line) = summary.line {
        let line = capitalize(&line);
        if !field.constraints.contains(&line) {
            field.constraints.push(line);
        }
    }
    field.has_plain_choices = true;
}

/// Returns `None` if the field has no choices, or if they need a list.
fn summarize(context: &Context, field: &Field) -> Option<ChoiceSummary> {
    let choices: Vec<_> = field.one_of.iter().chain(&field.any_of).collect();
    if choices.is_empty() || !choices.iter().all(|choice| is_plain(choice)) {
        return None;
    }

    let values: Vec<_> = choices
        .iter()
        .map(|choice| titled_values(&context.graph.merge(&choice.schemas)))
        .collect();
    if values.iter().all(|values| !values.is_empty()) {
        let subjects: Vec<_> = values.iter().map(|values| values.join(", ")).collect();
        return Some(ChoiceSummary {
            line: Some(
                context
                    .labels
                    .format(Phrase::OneOf, &[&subjects.join(", ")]),
            ),
            description: None,
            notes: choice_notes(context, field, &choices, subjects, None),
        });
    }

    if choices.len() > MAX_CHOICES_IN_LINE {
        return None;
    }
    let description = if field.description.is_none() && field.kind != Some(FieldKind::Body) {
        joined_descriptions(context, &choices)
    } else {
        None
    };
    let subjects = choices.iter().map(|choice| subject(choice)).collect();
    Some(ChoiceSummary {
        line: named_choices_line(context, &choices),
        notes: choice_notes(context, field, &choices, subjects, description.as_deref()),
        description,
    })
}

/// Whether a line of text and some notes can say all that `choice` does.
fn is_plain(choice: &Field) -> bool {
    let is_in_first_group = choice.group.is_some_and(|group| group.group == 0);
    let has_listed_children = !choice.fields.is_empty()
        || (choice.children().next().is_some() && !choice.has_plain_choices);
    is_in_first_group
        && !has_listed_children
        && choice.link.is_none()
        && choice.custom.attributes.is_empty()
}

/// Turns the description and the deprecation of each choice into a note, under its entry of
/// `subjects`. A description is left out if the field or `joined_description` shows it.
fn choice_notes(
    context: &Context,
    field: &Field,
    choices: &[&Field],
    subjects: Vec<String>,
    joined_description: Option<&str>,
) -> Vec<Note> {
    let mut notes = Vec::new();
    for (choice, subject) in choices.iter().zip(subjects) {
        let mut paragraphs = Vec::new();
        if let Some(description) = &choice.description
            && joined_description.is_none()
            && field.description.as_ref() != Some(description)
        {
            paragraphs.push(description.clone());
        }
        if choice.lifecycle.deprecated {
            paragraphs.push(deprecation_notice(context, choice));
        }

        if !paragraphs.is_empty() {
            notes.push(Note {
                subject,
                description: paragraphs.join("\n\n"),
            });
        }
        notes.extend_from_slice(&choice.notes);
    }
    notes
}

fn is_named_after_its_type(choice: &Field) -> bool {
    choice.name == choice.type_label
}

/// The name of a choice in a sentence: a type stands as plain text, and any other name as code.
fn subject(choice: &Field) -> String {
    if is_named_after_its_type(choice) {
        choice.name.clone()
    } else {
        code_span(&choice.name)
    }
}

/// Lists the choices with their details, as in "`id` (uuid) or `name`". Returns `None` where the
/// field's type says it all.
fn named_choices_line(context: &Context, choices: &[&Field]) -> Option<String> {
    let are_only_types = choices.iter().all(|choice| {
        is_named_after_its_type(choice)
            && choice.type_label == choice.type_name
            && choice.constraints.is_empty()
    });
    if are_only_types {
        return None;
    }

    let types_differ = choices
        .iter()
        .any(|choice| choice.type_name != choices[0].type_name);
    let mut entries = Vec::new();
    for choice in choices {
        let mut details = Vec::new();
        if !is_named_after_its_type(choice) {
            if types_differ {
                details.push(choice.type_label.clone());
            } else if let Some(format) = format_in(&choice.type_label) {
                // Of "string (uuid)" among strings, only the format is worth saying.
                details.push(format.to_owned());
            }
        }
        details.extend(
            choice
                .constraints
                .iter()
                .map(|sentence| uncapitalize(sentence)),
        );

        if details.is_empty() {
            entries.push(subject(choice));
        } else {
            entries.push(format!("{} ({})", subject(choice), details.join("; ")));
        }
    }
    Some(context.labels.list(&entries, Phrase::Or))
}

/// Returns the `uuid` of the type label "string (uuid)".
fn format_in(type_label: &str) -> Option<&str> {
    let (_, rest) = type_label.split_once(" (")?;
    rest.strip_suffix(')')
}

/// Joins the descriptions of a few choices, as in "unique id of app, or unique name of app".
/// Returns `None` unless each choice has a short one.
fn joined_descriptions(context: &Context, choices: &[&Field]) -> Option<String> {
    if choices.len() > MAX_JOINED_DESCRIPTIONS {
        return None;
    }

    let mut descriptions = Vec::new();
    for choice in choices {
        match &choice.description {
            Some(text) if text.len() < SHORT_DESCRIPTION_BYTES && !text.contains('\n') => {
                descriptions.push(text.trim_end_matches('.').to_owned());
            }
            _ => return None,
        }
    }
    Some(join_alternatives(context.labels, descriptions))
}

fn deprecation_notice(context: &Context, choice: &Field) -> String {
    let label = context.labels.get("deprecated");
    let message = choice.lifecycle.deprecation.as_deref().unwrap_or_default();
    format!("**{label}.** {message}").trim_end().to_owned()
}
