//! The changes as text for people, pull requests and programs.

use std::path::Path;

use serde_json::{Value, json};

use super::{Change, Edit, Level, edits};
use crate::api::Api;
use crate::diagnostic::{Code, Diagnostics, annotation, printable};
use crate::hooks::pretty;
use crate::load::paths;
use crate::util::text::{capitalize, code, count};

/// More endpoints than this are only counted, unless they are gone.
const LISTED_ENDPOINTS: usize = 12;
/// GitHub refuses a comment of more than 65,536 characters.
const COMMENT_BYTES: usize = 60_000;
const LEVELS: [Level; 3] = [Level::Breaking, Level::Unsure, Level::Info];

/// What has changed from one API to another, apart from what `allow` accepts.
#[derive(Clone, Debug)]
pub struct Diff {
    entries: Vec<Entry>,
    for_each_endpoint: Vec<Value>,
    allowed: usize,
    here: std::path::PathBuf,
    pub(crate) diagnostics: Diagnostics,
}

/// A way to print a [`Diff`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DiffFormat {
    /// Each edit once, with its place and the endpoints that it reaches.
    Human,
    /// The same, for a comment on a pull request.
    Markdown,
    /// A list with an object for each change to each endpoint.
    Json,
    /// The annotations of GitHub Actions.
    Github,
}

/// One edit, in words.
#[derive(Clone, Debug)]
struct Entry {
    level: Level,
    code: Code,
    message: String,
    /// The file from the current folder, with the line and the column.
    place: Option<(String, usize, usize)>,
    endpoints: Vec<String>,
}

impl Entry {
    fn new(edit: &Edit, root: &Path, here: &Path) -> Self {
        let Change {
            level,
            code,
            location,
            ..
        } = edit.first();
        let place = location.as_ref().map(|location| {
            let (line, column) = location.source.position(location.span.start as usize);
            (
                paths::relative(here, &paths::absolute(root, &location.source.name)),
                line,
                column,
            )
        });
        let reach = edit.reach();
        let most = if *code == Code::EndpointRemoved {
            usize::MAX
        } else {
            LISTED_ENDPOINTS
        };
        let listed = reach
            .iter()
            .take(most)
            .map(|(change, fields)| match fields {
                Some(fields) => format!("{} ({fields})", change.address()),
                None => change.address(),
            });
        let more = (reach.len() > most).then(|| format!("and {} more", reach.len() - most));
        let endpoints = listed.chain(more).map(|line| printable(&line)).collect();
        Self {
            level: *level,
            code: *code,
            message: printable(&edit.message()),
            place,
            endpoints,
        }
    }

    fn human(&self) -> String {
        let place = self
            .place
            .iter()
            .map(|(file, line, column)| format!("--> {file}:{line}:{column}"));
        let lines: String = place
            .chain(self.endpoints.iter().cloned())
            .map(|line| format!("  {line}\n"))
            .collect();
        format!(
            "{}[{}]: {}\n{lines}\n",
            self.level.name(),
            self.code.name(),
            self.message
        )
    }

    fn markdown(&self) -> String {
        let place = self
            .place
            .as_ref()
            .map(|(file, line, _)| format!(", {}", code(&format!("{file}:{line}"))));
        let endpoints: String = self
            .endpoints
            .iter()
            .map(|line| format!("  - {}\n", code(line)))
            .collect();
        format!(
            "- {} ({}{})\n{endpoints}",
            self.message,
            code(self.code.name()),
            place.unwrap_or_default()
        )
    }

    fn github(&self, here: &Path) -> String {
        let kind = match self.level {
            Level::Breaking => "error",
            Level::Unsure => "warning",
            Level::Info => "notice",
        };
        let place = self
            .place
            .as_ref()
            .map(|(file, line, column)| (file.as_str(), *line, *column));
        annotation(
            kind,
            here,
            place,
            self.code.name(),
            &format!("{}\n{}", self.message, self.endpoints.join("\n")),
        )
    }
}

fn is_allowed(change: &Change, api: &Api) -> bool {
    let (address, field) = (change.address(), change.field());
    let both = field.as_ref().map(|field| format!("{address} {field}"));
    let names: Vec<_> = [Some(address), field, both].into_iter().flatten().collect();
    let file = change
        .location
        .as_ref()
        .map(|location| location.source.name.as_str());
    api.config()
        .allow
        .iter()
        .any(|allowance| allowance.accepts(change.code, file, &names))
}

fn as_json(change: &Change) -> Value {
    json!({
        "level": change.level.name(),
        "code": change.code.name(),
        "method": change.endpoint().map(|endpoint| &endpoint.method),
        "uri": change.endpoint().map(|endpoint| &endpoint.uri),
        "field": change.field(),
        "message": change.message(true),
    })
}

impl Diff {
    /// Files are named from the folder `here`.
    pub(crate) fn new(old: &Api, new: &Api, here: &Path) -> Self {
        let (allowed, changes): (Vec<_>, Vec<_>) = super::changes(old, new)
            .into_iter()
            .partition(|one| is_allowed(one, new));
        Self {
            entries: edits(&changes)
                .iter()
                .map(|edit| Entry::new(edit, &new.config().root, here))
                .collect(),
            for_each_endpoint: changes.iter().map(as_json).collect(),
            allowed: edits(&allowed).len(),
            here: here.to_owned(),
            diagnostics: Diagnostics::default(),
        }
    }

    /// The level of the worst change, if there is any.
    pub fn worst(&self) -> Option<Level> {
        self.entries.first().map(|entry| entry.level)
    }

    /// The warnings and notes on the new schemas.
    pub fn diagnostics(&self) -> &Diagnostics {
        &self.diagnostics
    }

    /// The changes as text, the worst first.
    pub fn render(&self, format: DiffFormat) -> String {
        match format {
            DiffFormat::Human => {
                format!(
                    "{}{}\n",
                    self.entries.iter().map(Entry::human).collect::<String>(),
                    self.summary()
                )
            }
            DiffFormat::Markdown => self.markdown(),
            DiffFormat::Json => pretty(&self.for_each_endpoint.clone().into()) + "\n",
            DiffFormat::Github => self
                .entries
                .iter()
                .map(|entry| entry.github(&self.here))
                .collect(),
        }
    }

    fn summary(&self) -> String {
        let [breaking, unsure, info] = LEVELS.map(|level| {
            self.entries
                .iter()
                .filter(|entry| entry.level == level)
                .count()
        });
        let counts = match self.entries.len() {
            0 => "No changes".to_owned(),
            all => format!(
                "{}: {breaking} breaking, {unsure} unsure, {info} harmless",
                count(all, "change")
            ),
        };
        counts
            + &if self.allowed > 0 {
                format!(", apart from {} that `allow` accepts", self.allowed)
            } else {
                String::new()
            }
    }

    fn markdown(&self) -> String {
        let (mut text, mut level) = (format!("## API changes\n\n{}.\n", self.summary()), None);
        for (position, entry) in self.entries.iter().enumerate() {
            let item = entry.markdown();
            if text.len() + item.len() > COMMENT_BYTES {
                return text
                    + &format!(
                        "\n{} not shown.\n",
                        count(self.entries.len() - position, "more change")
                    );
            }
            if level.replace(entry.level) != Some(entry.level) {
                text += &format!(
                    "\n### {}\n\n",
                    if entry.level == Level::Info {
                        "Harmless".to_owned()
                    } else {
                        capitalize(entry.level.name())
                    }
                );
            }
            text += &item;
        }
        text
    }
}
