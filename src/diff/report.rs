//! Sets aside the changes that the configuration accepts, and prints the rest for people, pull requests and programs.

use std::path::{Path, PathBuf};
use std::slice;

use indexmap::IndexMap;
use serde_json::{Value, json};

use super::apis::changes;
use super::change::{Change, Level};
use super::edit::{SchemaEdit, group_by_edit};
use super::entry::DiffEntry;
use super::removal::{notice_sentence, removal_notices};
use super::unavailable::UnavailableInput;
use crate::api::Api;
use crate::config::{Config, RemovalNotice};
use crate::diagnostic::{Code, Diagnostics};
use crate::hooks::pretty_json;
use crate::load::paths;
use crate::util::text::{capitalize, pluralize};

/// The size at which the Markdown is cut off. GitHub refuses a comment of more than 65,536 characters.
const MAX_COMMENT_BYTES: usize = 60_000;

/// What has changed from one API to another, apart from what the configuration accepts.
#[derive(Clone, Debug)]
pub struct Diff {
    /// One entry for each edit, the worst first.
    entries: Vec<DiffEntry>,
    /// One JSON object for each change to each endpoint, with its level, the worst first.
    json_changes: Vec<(Level, Value)>,
    /// How many edits `allow` accepts.
    allowed_count: usize,
    /// How many edits `allow_removal` accepts.
    allowed_removal_count: usize,
    current_dir: PathBuf,
    pub(crate) diagnostics: Diagnostics,
}

/// A way to print a [`Diff`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DiffFormat {
    /// Each edit once, with its location and the endpoints that it affects. A harmless edit takes one line.
    Human,
    /// The same as `Human`, for a comment on a pull request. The harmless edits are folded.
    Markdown,
    /// A list with an object for each change to each endpoint.
    Json,
    /// The annotations of GitHub Actions.
    Github,
}

/// Changes in different batches are never told as one edit.
#[derive(PartialEq, Eq, Hash)]
enum ChangeBatch<'a> {
    /// Each new endpoint, known by its id, gets a line of its own.
    AddedEndpoint(&'a str),
    /// The endpoints that were removed with the same notice, or with none.
    RemovedEndpoints(Option<RemovalNotice>),
    Other,
}

impl Diff {
    /// Compares two APIs, of which `old` lacks the `unavailable` inputs. The result names files relative to
    /// `current_dir`.
    pub(crate) fn new(
        old: &Api,
        new: &Api,
        unavailable: &[UnavailableInput],
        current_dir: &Path,
    ) -> Self {
        let config = new.config();
        let mut allowed = Vec::new();
        let mut allowed_removals = Vec::new();
        let mut reported = Vec::new();
        for change in changes(old, new) {
            if is_allowed(&change, config) {
                allowed.push(change);
            } else if is_allowed_removal(&change, old, config) {
                allowed_removals.push(change);
            } else {
                reported.push(change);
            }
        }

        let mut diff = Self {
            entries: Vec::new(),
            json_changes: Vec::new(),
            allowed_count: edits_to_tell(&allowed, old).len(),
            allowed_removal_count: edits_to_tell(&allowed_removals, old).len(),
            current_dir: current_dir.to_owned(),
            diagnostics: Diagnostics::default(),
        };
        diff.add_unavailable(unavailable, config);
        diff.add_changes(&reported, old, config);
        diff.entries.sort_by_key(|entry| entry.level);
        diff.json_changes.sort_by_key(|(level, _)| *level);
        diff
    }

    fn add_changes(&mut self, changes: &[Change], old: &Api, config: &Config) {
        for edit in edits_to_tell(changes, old) {
            let mut entry = DiffEntry::for_edit(&edit, &config.root, &self.current_dir);
            entry.message = with_notice(entry.message, edit.changes(), old);
            self.entries.push(entry);
        }

        for change in changes {
            let object = json!({
                "level": change.level.name(),
                "code": change.code.name(),
                "method": change.endpoint().map(|endpoint| &endpoint.method),
                "uri": change.endpoint().map(|endpoint| &endpoint.uri),
                "field": change.field(),
                "message": with_notice(change.message(), &[change], old),
            });
            self.json_changes.push((change.level, object));
        }
    }

    fn add_unavailable(&mut self, inputs: &[UnavailableInput], config: &Config) {
        let mut names_by_cause: IndexMap<_, Vec<String>> = IndexMap::new();
        for input in inputs {
            let file = config.name_of(&input.path);
            let mut rules = config.allow.iter();
            if rules.any(|rule| rule.accepts_change(Code::NotCompared, Some(&file), &[])) {
                self.allowed_count += 1;
                continue;
            }

            let name = paths::relative(&self.current_dir, &input.path);
            let entry = DiffEntry::for_unavailable(input.cause, slice::from_ref(&name));
            let object = json!({
                "level": entry.level.name(),
                "code": Code::NotCompared.name(),
                "method": null,
                "uri": null,
                "field": null,
                "message": entry.message,
            });
            self.json_changes.push((entry.level, object));
            names_by_cause.entry(input.cause).or_default().push(name);
        }

        for (cause, names) in names_by_cause {
            self.entries.push(DiffEntry::for_unavailable(cause, &names));
        }
    }

    /// Returns the level of the worst change, if there is any.
    pub fn worst(&self) -> Option<Level> {
        self.entries.first().map(|entry| entry.level)
    }

    /// Returns the warnings on the new schemas that may hide a change, and notes on what was compared.
    pub fn diagnostics(&self) -> &Diagnostics {
        &self.diagnostics
    }

    /// Returns the changes as text, the worst first.
    pub fn render(&self, format: DiffFormat) -> String {
        match format {
            DiffFormat::Human => self.human(),
            DiffFormat::Markdown => self.markdown(),
            DiffFormat::Json => {
                let objects = self.json_changes.iter().map(|(_, object)| object.clone());
                pretty_json(&Value::from_iter(objects)) + "\n"
            }
            DiffFormat::Github => self
                .entries
                .iter()
                .map(|entry| entry.github(&self.current_dir))
                .collect(),
        }
    }

    fn summary(&self) -> String {
        let summary = match self.entries.len() {
            0 => "No changes".to_owned(),
            total => format!(
                "{}: {} breaking, {} unsure, {} harmless",
                pluralize(total, "change"),
                self.count_at(Level::Breaking),
                self.count_at(Level::Unsure),
                self.count_at(Level::Info),
            ),
        };

        let mut accepted = Vec::new();
        for (count, key) in [
            (self.allowed_count, "allow"),
            (self.allowed_removal_count, "allow_removal"),
        ] {
            if count > 0 {
                accepted.push(format!("{count} that `{key}` accepts"));
            }
        }
        if accepted.is_empty() {
            summary
        } else {
            format!("{summary}, apart from {}", accepted.join(" and "))
        }
    }

    fn count_at(&self, level: Level) -> usize {
        let entries = self.entries.iter();
        entries.filter(|entry| entry.level == level).count()
    }

    fn human(&self) -> String {
        let mut text: String = self.entries.iter().map(DiffEntry::human).collect();
        // The other entries end with a blank line of their own.
        if self.count_at(Level::Info) > 0 {
            text += "\n";
        }
        text + &self.summary() + "\n"
    }

    fn markdown(&self) -> String {
        let mut text = format!("## API changes\n\n{}.\n", self.summary());
        let mut current_level = None;
        let mut remaining = self.entries.len();

        for entry in &self.entries {
            let item = entry.markdown();
            if text.len() + item.len() > MAX_COMMENT_BYTES {
                break;
            }

            if current_level != Some(entry.level) {
                current_level = Some(entry.level);
                text += &self.markdown_heading(entry.level);
            }
            text += &item;
            remaining -= 1;
        }

        if current_level == Some(Level::Info) {
            text += "\n</details>\n";
        }
        if remaining > 0 {
            text += &format!("\n{} not shown.\n", pluralize(remaining, "more change"));
        }
        text
    }

    /// Returns what stands before the entries of `level`. For the harmless ones, this opens a `details` element.
    fn markdown_heading(&self, level: Level) -> String {
        match level {
            Level::Info => {
                let count = pluralize(self.count_at(level), "harmless change");
                format!("\n<details>\n<summary>{count}</summary>\n\n")
            }
            _ => format!("\n### {}\n\n", capitalize(level.name())),
        }
    }
}

/// Returns each edit once, at the worst level that it has for any endpoint.
fn edits_to_tell<'e, 'a>(changes: &'e [Change<'a>], old: &Api) -> Vec<SchemaEdit<'e, 'a>> {
    let mut batches: IndexMap<ChangeBatch, Vec<&Change>> = IndexMap::new();
    for change in changes {
        let batch = match (change.code, change.endpoint()) {
            (Code::EndpointAdded, Some(endpoint)) => ChangeBatch::AddedEndpoint(&endpoint.id),
            (Code::EndpointRemoved, _) => {
                ChangeBatch::RemovedEndpoints(shared_notice(&[change], old))
            }
            _ => ChangeBatch::Other,
        };
        batches.entry(batch).or_default().push(change);
    }

    batches
        .into_values()
        .flat_map(|batch| group_by_edit(batch, old))
        .filter(|edit| !edit.repeats_worse_edit)
        .collect()
}

/// Whether an entry of `allow` accepts `change`.
fn is_allowed(change: &Change, config: &Config) -> bool {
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

    let mut allowances = config.allow.iter();
    allowances.any(|allowance| allowance.accepts_change(change.code, file, &names))
}

/// Whether `allow_removal` accepts `change`.
fn is_allowed_removal(change: &Change, old: &Api, config: &Config) -> bool {
    if config.allow_removal.is_empty() {
        return false;
    }
    removal_notices(change, old)
        .iter()
        .any(|notice| config.allow_removal.contains(notice))
}

/// Adds a sentence to the `message` of `changes`, if they can harm a client and `allow_removal` could accept them all.
fn with_notice(message: String, changes: &[&Change], old: &Api) -> String {
    if changes.iter().all(|change| change.level == Level::Info) {
        return message;
    }
    match shared_notice(changes, old) {
        Some(notice) => format!("{message}. {}", notice_sentence(notice)),
        None => message,
    }
}

/// Returns a notice that `old` gave for each of `changes`.
fn shared_notice(changes: &[&Change], old: &Api) -> Option<RemovalNotice> {
    let (first, others) = changes.split_first()?;
    removal_notices(first, old).into_iter().find(|notice| {
        let mut others = others.iter();
        others.all(|other| removal_notices(other, old).contains(notice))
    })
}
