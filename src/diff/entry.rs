//! One entry of a report, and how each format prints it.

use std::path::Path;

use indexmap::IndexSet;

use super::change::Level;
use super::edit::SchemaEdit;
use super::unavailable::UnavailableCause;
use crate::diagnostic::{Code, Location, github_annotation, printable};
use crate::load::paths;
use crate::util::text::code_span;

/// The most endpoints or files that are listed under one entry. The rest are only counted, unless they were removed.
const MAX_LISTED: usize = 6;

/// One edit, or some inputs that were not compared, ready to print.
#[derive(Clone, Debug)]
pub struct DiffEntry {
    pub level: Level,
    code: Code,
    pub message: String,
    /// A sentence with a value that shows the break.
    witness: Option<String>,
    position: Option<EditPosition>,
    /// At how many other places the edit shows.
    other_places: usize,
    /// One line for each endpoint or file that the entry is about.
    affected: Vec<String>,
}

/// Where an edit is in the files of the new API.
#[derive(Clone, Debug)]
struct EditPosition {
    /// The path of the file, relative to the current directory.
    file: String,
    line: usize,
    column: usize,
}

impl EditPosition {
    fn new(location: &Location, project_root: &Path, current_dir: &Path) -> Self {
        let path = paths::absolute(project_root, &location.source.name);
        let (line, column) = location.source.position(location.span.start as usize);
        Self {
            file: paths::relative(current_dir, &path),
            line,
            column,
        }
    }
}

impl DiffEntry {
    pub fn for_edit(edit: &SchemaEdit, project_root: &Path, current_dir: &Path) -> Self {
        let change = edit.first();
        let position = change
            .location
            .as_ref()
            .map(|location| EditPosition::new(location, project_root, current_dir));
        let witness = match change.level {
            Level::Breaking => change.witness.as_deref().map(printable),
            _ => None,
        };

        Self {
            level: change.level,
            code: change.code,
            message: printable(&edit.message()),
            witness,
            position,
            other_places: count_places(edit).saturating_sub(1),
            affected: endpoint_lines(edit),
        }
    }

    /// Returns the entry for the inputs `names`, which git cannot give for the same `cause`.
    pub fn for_unavailable(cause: UnavailableCause, names: &[String]) -> Self {
        let mut entry = Self {
            level: Level::Unsure,
            code: Code::NotCompared,
            message: String::new(),
            witness: None,
            position: None,
            other_places: 0,
            affected: Vec::new(),
        };

        let subject = match names {
            [only] => code_span(only),
            _ => {
                entry.affected = names.iter().map(|name| printable(name)).collect();
                format!("Each of {} inputs", names.len())
            }
        };
        let cause = cause.description();
        entry.message = printable(&format!("{subject} {cause}, so its old state is not known"));
        entry
    }

    pub fn human(&self) -> String {
        let heading = format!(
            "{}[{}]: {}",
            self.level.name(),
            self.code.name(),
            self.message
        );
        if self.level == Level::Info {
            let mut details = Vec::from_iter(self.affected_in_brief(str::to_owned));
            details.extend(self.place());
            return format!("{heading} ({})\n", details.join("; "));
        }

        let mut text = heading + "\n";
        if let Some(place) = self.place() {
            text += &format!("  --> {place}{}\n", self.more_places());
        }
        if let Some(witness) = &self.witness {
            text += &format!("  = {witness}\n");
        }
        for line in self.listed(str::to_owned) {
            text += &format!("  {line}\n");
        }
        text + "\n"
    }

    pub fn markdown(&self) -> String {
        let mut details = code_span(self.code.name());
        if let Some(EditPosition { file, line, .. }) = &self.position {
            details += ", ";
            details += &code_span(&format!("{file}:{line}"));
            details += &self.more_places();
        }

        if self.level == Level::Info {
            let affected = self.affected_in_brief(code_span).unwrap_or_default();
            return format!("- {}: {affected} ({details})\n", self.message);
        }

        let mut text = format!("- {} ({details})\n", self.message);
        if let Some(witness) = &self.witness {
            text += &format!("  {witness}.\n");
        }
        for line in self.listed(code_span) {
            text += &format!("  - {line}\n");
        }
        text
    }

    pub fn github(&self, current_dir: &Path) -> String {
        let command = match self.level {
            Level::Breaking => "error",
            Level::Unsure => "warning",
            Level::Info => "notice",
        };
        let position = self
            .position
            .as_ref()
            .map(|position| (position.file.as_str(), position.line, position.column));

        let mut lines = vec![self.message.clone()];
        lines.extend(self.witness.clone());
        lines.extend(self.listed(str::to_owned));
        let message = lines.join("\n");
        github_annotation(command, current_dir, position, self.code.name(), &message)
    }

    fn place(&self) -> Option<String> {
        let EditPosition { file, line, column } = self.position.as_ref()?;
        Some(format!("{file}:{line}:{column}"))
    }

    fn more_places(&self) -> String {
        match self.other_places {
            0 => String::new(),
            1 => " and 1 other place".to_owned(),
            count => format!(" and {count} other places"),
        }
    }

    /// Returns a line for each of the first few that are affected, marked up by `quote`, and one that counts the rest.
    fn listed(&self, quote: fn(&str) -> String) -> Vec<String> {
        let limit = match self.code {
            Code::EndpointRemoved => usize::MAX,
            _ => MAX_LISTED,
        };

        let shown = self.affected.iter().take(limit);
        let mut lines: Vec<_> = shown.map(|line| quote(line)).collect();
        if self.affected.len() > limit {
            lines.push(format!("and {} more", self.affected.len() - limit));
        }
        lines
    }

    /// Names the first that is affected, marked up by `quote`, and counts the rest.
    fn affected_in_brief(&self, quote: fn(&str) -> String) -> Option<String> {
        let (first, rest) = self.affected.split_first()?;
        match rest.len() {
            0 => Some(quote(first)),
            count => Some(format!("{} and {count} more", quote(first))),
        }
    }
}

/// Counts the places in the new schemas at which `edit` shows.
fn count_places(edit: &SchemaEdit) -> usize {
    let places: IndexSet<_> = edit
        .changes()
        .iter()
        .filter_map(|change| change.location.as_ref())
        .map(|location| (&location.source.name, location.span.start))
        .collect();
    places.len()
}

fn endpoint_lines(edit: &SchemaEdit) -> Vec<String> {
    let mut lines = Vec::new();
    for (change, fields) in edit.affected_endpoints() {
        let line = match fields {
            Some(fields) => format!("{} ({fields})", change.address()),
            None => change.address(),
        };
        lines.push(printable(&line));
    }
    lines
}
