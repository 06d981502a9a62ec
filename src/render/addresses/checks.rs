//! Links held against the finished site: only then is it known which files and ids it has.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use super::place::Place;
use super::problem::{Problem, Unknown};
use crate::config::Config;
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::load::paths;
use crate::model::href;
use crate::util::html::escape;
use crate::util::site_files::Files;
use crate::util::text::nearest;
use crate::util::uri::way_to_the_root;

/// A link that is yet to be checked.
pub struct Check {
    pub target: Target,
    pub anchor: String,
    pub place: Place,
}

impl Check {
    /// The same for one link in a description that many fields share.
    pub fn key(&self) -> impl Ord {
        (self.target.file(), &self.anchor, self.place.order())
    }
}

/// The file that a link names.
pub enum Target {
    /// One of our pages.
    Page(String),
    /// The page that holds a description. Its author may have had any page in mind.
    Around(String),
    /// No page and no file of the project.
    Other {
        written: String,
        in_site: String,
        in_project: PathBuf,
    },
}

impl Target {
    pub fn file(&self) -> &str {
        match self {
            Self::Page(file) | Self::Around(file) | Self::Other { in_site: file, .. } => file,
        }
    }
}

/// The ids in `html`, as they are written there.
pub fn ids_in(html: &str) -> impl Iterator<Item = &str> {
    let tags = html
        .split('<')
        .skip(1)
        .map(|rest| rest.split_once('>').map_or(rest, |(tag, _)| tag));
    tags.flat_map(|tag| {
        [
            attribute(tag, "id"),
            tag.strip_prefix("a ").and_then(|_| attribute(tag, "name")),
        ]
    })
    .flatten()
}

fn attribute<'t>(tag: &'t str, name: &str) -> Option<&'t str> {
    let is_named = |at: &usize| {
        tag[..*at]
            .strip_suffix(name)
            .is_some_and(|before| before.ends_with(char::is_whitespace))
    };
    let value = &tag[tag.match_indices('=').map(|(at, _)| at).find(is_named)? + 1..];
    match value.strip_prefix(['"', '\'']) {
        Some(quoted) => quoted.split(&value[..1]).next(),
        None => value.split_whitespace().next(),
    }
}

/// The finished files, and the ids of those pages that a check has needed.
pub struct Checker<'c> {
    files: &'c mut Files,
    pages: &'c BTreeSet<&'c str>,
    config: &'c Config,
    ids: BTreeMap<String, BTreeSet<String>>,
}

impl<'c> Checker<'c> {
    pub fn new(files: &'c mut Files, pages: &'c BTreeSet<&'c str>, config: &'c Config) -> Self {
        Self {
            files,
            pages,
            config,
            ids: BTreeMap::new(),
        }
    }

    pub fn check(&mut self, target: Target, anchor: &str) -> Option<Problem> {
        let (page, message) = match target {
            Target::Other {
                written,
                in_site,
                in_project,
            } => return self.missing_file(written, in_site, in_project),
            _ if needs_no_id(anchor) => return None,
            Target::Page(page) | Target::Around(page) if self.has(&page, anchor) => return None,
            Target::Page(page) => (
                page.clone(),
                format!("nothing on {page} has the id `{anchor}`"),
            ),
            Target::Around(page) => match &self.pages_with(anchor)[..] {
                [only] => {
                    self.redirect(&page, anchor, only);
                    return None;
                }
                [] => (page, format!("nothing has the id `{anchor}`")),
                _ => (
                    page,
                    format!(
                        "the id `{anchor}` is on several pages, and not on the one with this link"
                    ),
                ),
            },
        };
        let hint = "link to a heading, or use `endpoint:ID` or `section:ID`";
        Some(Problem::broken_link(message, hint).about(Unknown::Anchor {
            page,
            anchor: anchor.to_owned(),
        }))
    }

    fn ids(&mut self, page: &str) -> &BTreeSet<String> {
        self.ids.entry(page.to_owned()).or_insert_with(|| {
            let html = self
                .files
                .get(page)
                .and_then(|bytes| str::from_utf8(bytes).ok());
            ids_in(html.unwrap_or_default())
                .map(str::to_owned)
                .collect()
        })
    }

    fn has(&mut self, page: &str, anchor: &str) -> bool {
        let ids = self.ids(page);
        ids.contains(anchor) || ids.contains(&escape(anchor))
    }

    fn pages_with(&mut self, anchor: &str) -> Vec<&'c str> {
        self.pages
            .iter()
            .copied()
            .filter(|page| self.has(page, anchor))
            .take(2)
            .collect()
    }

    /// Sends the links to `anchor` on `page` to the page that has it.
    fn redirect(&mut self, page: &str, anchor: &str, owner: &str) {
        let Some(bytes) = self.files.get_mut(page) else {
            return;
        };
        let link = |url: String| format!("<a href=\"{}\"", escape(&url));
        let there = link(way_to_the_root(page) + &href(owner, anchor));
        *bytes = String::from_utf8_lossy(bytes)
            .replace(&link(format!("#{anchor}")), &there)
            .into_bytes();
    }

    fn missing_file(
        &self,
        written: String,
        in_site: String,
        in_project: PathBuf,
    ) -> Option<Problem> {
        let outputs = self.config.schema_scope().outputs;
        let is_folder = || self.files.contains_key(&format!("{in_site}/index.html"));
        if self.files.contains_key(&in_site)
            || is_folder()
            || outputs.iter().any(|out| is_users(&out.join(&in_site)))
        {
            return None;
        }
        // A host may answer at a name without an extension in any way that it likes.
        let is_file = Path::new(&in_site).extension().is_some() && !written.ends_with('/');
        let severity = if is_file {
            Severity::Warning
        } else {
            Severity::Note
        };
        let message = format!(
            "`{written}` is no page of the site, and no file in the project or the output folder"
        );
        let hint = format!(
            "it would be {} in the project, or {in_site} in the site; for another part of your host, start with `/`",
            self.config.name_of(&in_project)
        );
        let problem = Problem::new(Diagnostic::new(severity, Code::BrokenLink, message).help(hint));
        Some(problem.about(Unknown::File {
            written,
            in_site,
            in_project,
        }))
    }

    /// A hint that names the page which has `anchor`, else a similar id on `page`.
    pub fn likelier_anchor(&mut self, page: &str, anchor: &str) -> Option<String> {
        let link = match self.pages_with(anchor).first() {
            Some(owner) => format!("{}#{anchor}", way_from(page, owner)),
            None => {
                let ids = self.ids(page).iter().filter(|id| !id.starts_with('_'));
                format!("#{}", nearest(anchor, ids.map(String::as_str))?)
            }
        };
        Some(format!("did you mean `{link}`?"))
    }

    /// A hint that names a page of that name elsewhere, else a similar page or file in the same folder.
    pub fn likelier_file(&self, written: &str, in_site: &str, in_project: &Path) -> Option<String> {
        let (folder, name) = written.split_at(written.rfind('/').map_or(0, |at| at + 1));
        if let Some(page) = self
            .pages
            .iter()
            .find(|page| Path::new(page).ends_with(name) && !name.is_empty())
        {
            return Some(format!(
                "did you mean `{folder}{}`?",
                way_from(in_site, page)
            ));
        }
        let pages = self
            .pages
            .iter()
            .map(PathBuf::from)
            .filter(|page| page.parent() == Path::new(in_site).parent());
        let neighbours = in_project
            .parent()
            .filter(|folder| folder.starts_with(&self.config.root));
        let files = neighbours
            .into_iter()
            .flat_map(Path::read_dir)
            .flatten()
            .flatten()
            .map(|entry| entry.path());
        let extension = in_project.extension()?;
        let alike = pages
            .chain(files)
            .filter(|path| path.extension() == Some(extension));
        let stems: BTreeSet<_> = alike.map(|path| paths::stem(&path)).collect();
        let stem = nearest(&paths::stem(in_project), stems.iter().map(String::as_str))?;
        Some(format!(
            "did you mean `{folder}{stem}.{}`?",
            extension.display()
        ))
    }
}

/// How the file `from` links to `to`. Both are paths in the site.
fn way_from(from: &str, to: &str) -> String {
    paths::relative(
        Path::new(from).parent().unwrap_or(Path::new("")),
        Path::new(to),
    )
}

/// Browsers know `#top` and text fragments.
fn needs_no_id(anchor: &str) -> bool {
    anchor.is_empty() || anchor.eq_ignore_ascii_case("top") || anchor.contains(":~:")
}

/// Whether something is at `path` in an output folder, other than a page that an earlier build left.
fn is_users(path: &Path) -> bool {
    let is_our_page = || {
        std::fs::read_to_string(path).is_ok_and(|html| crate::util::recognize::is_our_page(&html))
    };
    path.exists() && !(path.is_file() && paths::has_extension(path, &["html"]) && is_our_page())
}
