//! A choice between plain values reads as one line, "`id` or `name`", and not as a list of children.

use super::explain::titled_values;
use crate::labels::Phrase;
use crate::model::{Field, Kind, Note};
use crate::resolve::context::Context;
use crate::util::text::{capitalize, code, uncapitalize};

/// More named choices than this are easier to read as a list. Bare values fit in a sentence however many they are.
const MOST_IN_A_LINE: usize = 6;

/// Moves all that the choices of `field` say into its own constraints and notes, if they are plain.
pub fn put_in_a_line(context: &Context, field: &mut Field) {
    let choices: Vec<_> = field.one_of.iter().chain(&field.any_of).collect();
    let is_plain = |choice: &&Field| {
        let is_of_the_first_group = choice.group.is_some_and(|group| group.group == 0);
        let holds_more = !choice.fields.is_empty()
            || (choice.children().next().is_some() && !choice.has_plain_choices);
        is_of_the_first_group
            && !holds_more
            && choice.link.is_none()
            && choice.custom.attributes.is_empty()
    };
    if choices.is_empty() || !choices.iter().all(is_plain) {
        return;
    }
    let values: Vec<_> = choices
        .iter()
        .map(|choice| titled_values(&context.graph.merge(&choice.schemas)))
        .collect();
    let (line, subjects) = if values.iter().all(|values| !values.is_empty()) {
        let subjects: Vec<_> = values.iter().map(|values| values.join(", ")).collect();
        (
            Some(context.labels.say(Phrase::OneOf, &[&subjects.join(", ")])),
            subjects,
        )
    } else if choices.len() <= MOST_IN_A_LINE {
        (
            line(context, &choices),
            choices.iter().map(|choice| subject(choice)).collect(),
        )
    } else {
        return;
    };

    let joined = joined_descriptions(context, &choices).filter(|_| {
        field.description.is_none()
            && field.kind != Some(Kind::Body)
            && values.iter().any(Vec::is_empty)
    });
    let mut notes = Vec::new();
    for (choice, subject) in choices.iter().zip(subjects) {
        let own = choice
            .description
            .clone()
            .filter(|text| joined.is_none() && field.description.as_ref() != Some(text));
        let text = own
            .into_iter()
            .chain(deprecation(context, choice))
            .reduce(|all, more| format!("{all}\n\n{more}"));
        notes.extend(text.map(|description| Note {
            subject,
            description,
        }));
        notes.extend(choice.notes.iter().cloned());
    }
    field.description = field.description.take().or(joined);
    field.notes.append(&mut notes);
    if let Some(line) = line
        .map(|line| capitalize(&line))
        .filter(|line| !field.constraints.contains(line))
    {
        field.constraints.push(line);
    }
    field.has_plain_choices = true;
}

fn subject(choice: &Field) -> String {
    if choice.name == choice.type_label {
        choice.name.clone()
    } else {
        code(&choice.name)
    }
}

/// `None` where the field's type says it all.
fn line(context: &Context, choices: &[&Field]) -> Option<String> {
    let is_only_a_type = |choice: &&Field| {
        choice.name == choice.type_label
            && choice.type_label == choice.type_name
            && choice.constraints.is_empty()
    };
    let types_differ = choices
        .iter()
        .any(|choice| choice.type_name != choices[0].type_name);
    let with_details = |choice: &&Field| {
        // Of "string (uuid)" among strings, only the format is news.
        let format = choice
            .type_label
            .split_once(" (")
            .and_then(|(_, format)| format.strip_suffix(')'));
        let kind = if types_differ {
            Some(choice.type_label.as_str())
        } else {
            format
        };
        let kind = kind
            .filter(|_| choice.name != choice.type_label)
            .map(str::to_owned);
        let details: Vec<_> = kind
            .into_iter()
            .chain(choice.constraints.iter().map(|rule| uncapitalize(rule)))
            .collect();
        if details.is_empty() {
            subject(choice)
        } else {
            format!("{} ({})", subject(choice), details.join("; "))
        }
    };
    (!choices.iter().all(is_only_a_type)).then(|| {
        context.labels.list(
            &choices.iter().map(with_details).collect::<Vec<_>>(),
            Phrase::Or,
        )
    })
}

/// "unique id of app, or unique name of app".
fn joined_descriptions(context: &Context, choices: &[&Field]) -> Option<String> {
    let is_short = |text: &&str| text.len() < 100 && !text.contains('\n');
    let each: Vec<_> = choices
        .iter()
        .map(|choice| choice.description.as_deref().filter(is_short))
        .collect::<Option<_>>()?;
    let each = each
        .iter()
        .map(|text| text.trim_end_matches('.').to_owned())
        .filter(|_| choices.len() <= 4);
    each.reduce(|all, one| context.labels.say(Phrase::OrElse, &[&all, &one]))
}

fn deprecation(context: &Context, choice: &Field) -> Option<String> {
    let notice = format!(
        "**{}.** {}",
        context.labels.get("deprecated"),
        choice.lifecycle.deprecation.as_deref().unwrap_or_default()
    );
    choice
        .lifecycle
        .deprecated
        .then(|| notice.trim_end().to_owned())
}
