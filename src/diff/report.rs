//! Prints the changes for people, pull requests and programs.

use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use super::apis::changes;
use super::change::{Change, Level};
use super::edit::{SchemaEdit, group_by_edit};
use crate::api::Api;
use crate::diagnostic::{Code, Diagnostics, Location, github_annotation, printable};
use crate::hooks::pretty_json;
use crate::load::paths;
use crate::util::text::{capitalize, code_span, pluralize};

/// The most endpoints that are listed under one edit. The rest are only counted, unless they were removed.
const MAX_LISTED_ENDPOINTS: usize = 12;
/// The size at which the Markdown is cut off. GitHub refuses a comment of more than 65,536 characters.
const MAX_COMMENT_BYTES: usize = 60_000;

/// What has changed from one API to another, apart from what `allow` accepts.
#[derive(Clone, Debug)]
pub struct Diff {
    /// One entry for each edit, the worst first.
    entries: Vec<DiffEntry>,
    /// One JSON object for each change to each endpoint.
    json_changes: Vec<Value>,
    /// How many edits `allow` accepts.
    allowed_count: usize,
    current_dir: PathBuf,
    pub(crate) diagnostics: Diagnostics,
}

/// A way to print a [`Diff`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DiffFormat {
    /// Each edit once, with its location and the endpoints that it affects.
    Human,
    /// The same as `Human`, for a comment on a pull request.
    Markdown,
    /// A list with an object for each change to each endpoint.
    Json,
    /// The annotations of GitHub Actions.
    Github,
}

impl Diff {
    /// Compares two APIs. The result names files relative to `current_dir`.
    pub(crate) fn new(old: &Api, new: &Api, current_dir: &Path) -> Self {
        let (allowed, reported): (Vec<_>, Vec<_>) = changes(old, new)
            .into_iter()
            .partition(|change| is_allowed(change, new));
        let entries = group_by_edit(&reported)
            .iter()
            .map(|edit| DiffEntry::new(edit, &new.config().root, current_dir))
            .collect();

        Self {
            entries,
            json_changes: reported.iter().map(change_as_json).collect(),
            allowed_count: group_by_edit(&allowed).len(),
            current_dir: current_dir.to_owned(),
            diagnostics: Diagnostics::default(),
        }
    }

    /// Returns the level of the worst change, if there is any.
    pub fn worst(&self) -> Option<Level> {
        self.entries.first().map(|entry| entry.level)
    }

    /// Returns the warnings and notes on the new schemas.
    pub fn diagnostics(&self) -> &Diagnostics {
        &self.diagnostics
    }

    /// Returns the changes as text, the worst first.
    pub fn render(&self, format: DiffFormat) -> String {
        match format {
            DiffFormat::Human => {
                let entries: String = self.entries.iter().map(DiffEntry::human).collect();
                format!("{entries}{}\n", self.summary())
            }
            DiffFormat::Markdown => self.markdown(),
            DiffFormat::Json => pretty_json(&Value::Array(self.json_changes.clone())) + "\n",
            DiffFormat::Github => self
                .entries
                .iter()
                .map(|entry| entry.github(&self.current_dir))
                .collect(),
        }
    }

    fn summary(&self) -> String {
        let mut summary = match self.entries.len() {
            0 => "No changes".to_owned(),
            total => format!(
                "{}: {} breaking, {} unsure, {} harmless",
                pluralize(total, "change"),
                self.count_at(Level::Breaking),
                self.count_at(Level::Unsure),
                self.count_at(Level::Info),
            ),
        };
        if self.allowed_count > 0 {
            summary += &format!(", apart from {} that `allow` accepts", self.allowed_count);
        }
        summary
    }

    fn count_at(&self, level: Level) -> usize {
        let entries = self.entries.iter();
        entries.filter(|entry| entry.level == level).count()
    }

    fn markdown(&self) -> String {
        let mut text = format!("## API changes\n\n{}.\n", self.summary());
        let mut current_level = None;

        for (position, entry) in self.entries.iter().enumerate() {
            let item = entry.markdown();
            if text.len() + item.len() > MAX_COMMENT_BYTES {
                let remaining = self.entries.len() - position;
                text += &format!("\n{} not shown.\n", pluralize(remaining, "more change"));
                break;
            }

            if current_level != Some(entry.level) {
                current_level = Some(entry.level);
                let heading = match entry.level {
                    Level::Info => "Harmless".to_owned(),
                    level => capitalize(level.name()),
                };
                text += &format!("\n### {heading}\n\n");
            }
            text += &item;
        }
        text
    }
}

/// Whether an entry of `allow` in the configuration of `api` accepts `change`.
fn is_allowed(change: &Change, api: &Api) -> bool {
    // An entry may name the endpoint, the field, or both.
    let address = change.address();
    let names = match change.field() {
        Some(field) => {
            let both = format!("{address} {field}");
            vec![address, field, both]
        }
        None => vec![address],
    };
    let location = change.location.as_ref();
    let file = location.map(|location| location.source.name.as_str());

    let mut allowances = api.config().allow.iter();
    allowances.any(|allowance| allowance.accepts_change(change.code, file, &names))
}

fn change_as_json(change: &Change) -> Value {
    json!({
        "level": change.level.name(),
        "code": change.code.name(),
        "method": change.endpoint().map(|endpoint| &endpoint.method),
        "uri": change.endpoint().map(|endpoint| &endpoint.uri),
        "field": change.field(),
        "message": change.message(),
    })
}

/// One edit, ready to print.
#[derive(Clone, Debug)]
struct DiffEntry {
    level: Level,
    code: Code,
    message: String,
    position: Option<EditPosition>,
    /// One line for each endpoint that is listed.
    endpoints: Vec<String>,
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
    fn new(edit: &SchemaEdit, project_root: &Path, current_dir: &Path) -> Self {
        let change = edit.first();
        let position = change
            .location
            .as_ref()
            .map(|location| EditPosition::new(location, project_root, current_dir));

        Self {
            level: change.level,
            code: change.code,
            message: printable(&edit.message()),
            position,
            endpoints: endpoint_lines(edit),
        }
    }

    fn human(&self) -> String {
        let level = self.level.name();
        let mut text = format!("{level}[{}]: {}\n", self.code.name(), self.message);
        if let Some(EditPosition { file, line, column }) = &self.position {
            text += &format!("  --> {file}:{line}:{column}\n");
        }
        for endpoint in &self.endpoints {
            text += &format!("  {endpoint}\n");
        }
        text + "\n"
    }

    fn markdown(&self) -> String {
        let mut details = code_span(self.code.name());
        if let Some(EditPosition { file, line, .. }) = &self.position {
            details += ", ";
            details += &code_span(&format!("{file}:{line}"));
        }

        let mut text = format!("- {} ({details})\n", self.message);
        for endpoint in &self.endpoints {
            text += &format!("  - {}\n", code_span(endpoint));
        }
        text
    }

    fn github(&self, current_dir: &Path) -> String {
        let command = match self.level {
            Level::Breaking => "error",
            Level::Unsure => "warning",
            Level::Info => "notice",
        };
        let position = self
            .position
            .as_ref()
            .map(|position| (position.file.as_str(), position.line, position.column));
        let message = format!("{}\n{}", self.message, self.endpoints.join("\n"));
        github_annotation(command, current_dir, position, self.code.name(), &message)
    }
}

/// Returns a line for each endpoint that `edit` affects, and one that counts those past the limit.
fn endpoint_lines(edit: &SchemaEdit) -> Vec<String> {
    let affected = edit.affected_endpoints();
    let limit = match edit.first().code {
        Code::EndpointRemoved => usize::MAX,
        _ => MAX_LISTED_ENDPOINTS,
    };

    let mut lines = Vec::new();
    for (change, fields) in affected.iter().take(limit) {
        let line = match fields {
            Some(fields) => format!("{} ({fields})", change.address()),
            None => change.address(),
        };
        lines.push(printable(&line));
    }
    if affected.len() > limit {
        lines.push(format!("and {} more", affected.len() - limit));
    }
    lines
}
