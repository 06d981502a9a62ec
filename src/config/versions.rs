//! The `versions` setting: several versions of the API on one site, each with its own settings laid
//! over the main ones.
//!
//! The first version is the newest, and its pages are at the root of the site. Each older version
//! is in a folder with its name.

use super::keys::{BELONGS_AT_TOP_LEVEL, main_spelling};
use super::{Setting, overlay, settings_of};
use crate::diagnostic::{Code, Diagnostic};
use crate::load::{Document, Node};
use crate::util::text::{did_you_mean, fold_case, is_reserved_on_windows};
use crate::util::uri;

/// The keys that apply to the whole site, and that a version cannot set.
pub const SITE_WIDE_KEYS: [&str; 3] = ["destination", "versions", "packages"];

/// The site's own folders, which no version can be named after.
const RESERVED_NAMES: [&str; 2] = ["assets", "guides"];

/// The versions of a site, and which of them a configuration is for.
#[derive(Debug, Default)]
pub struct Versions {
    /// The names, newest first. Empty for a site without `versions`, and for a version that is
    /// built on its own.
    pub names: Vec<Setting>,
    /// The position of this version in `names`.
    pub position: usize,
    /// Whether this version has the theme of the newest, and so can use the assets at the root.
    shares_assets: bool,
    /// Whether this version has no `site_url` of its own.
    inherits_site_url: bool,
}

impl Versions {
    /// Lays the settings of the version `requested`, or else of the newest, over `document`.
    pub(super) fn choose(
        document: Option<&mut Document>,
        requested: Option<&str>,
    ) -> Result<Self, Diagnostic> {
        let Some(document) = document else {
            return match requested {
                Some(name) => Err(unknown_version(name, &[])),
                None => Ok(Self::default()),
            };
        };

        let entries = entries(document);
        let names = read_names(document, entries)?;
        let position = match requested {
            Some(name) => position_of(name, &names)?,
            None => 0,
        };
        let (Some(newest), Some(chosen)) = (entries.first(), entries.get(position)) else {
            return Ok(Self::default());
        };

        let versions = Self {
            names,
            position,
            shares_assets: theme_of(chosen, document) == theme_of(newest, document),
            inherits_site_url: chosen.get("site_url").is_none(),
        };

        // The main redirects start from the root of the site, where only the newest version is.
        let not_inherited: &[&str] = if versions.is_older() {
            &["redirects"]
        } else {
            &[]
        };
        let settings = overlay::without_keys(chosen, &["name"]);
        overlay::apply(document, &settings, not_inherited);
        Ok(versions)
    }

    /// Returns whether `document` has any version.
    pub(super) fn are_listed_in(document: &Document) -> bool {
        !entries(document).is_empty()
    }

    /// Returns the name of the version that is called `text`, or whose `schemas` is just that path.
    pub(super) fn find_by_name_or_schemas(document: &Document, text: &str) -> Option<String> {
        let entry = entries(document)
            .iter()
            .find(|entry| entry.text("name") == Some(text) || has_only_schemas(entry, text))?;
        entry.text("name").map(str::to_owned)
    }

    /// Returns the folder of the version at `position`, with a trailing slash. That of the newest
    /// version is empty.
    pub fn folder_of(&self, position: usize) -> String {
        match self.names.get(position) {
            Some(name) if position > 0 => format!("{}/", name.text),
            _ => String::new(),
        }
    }

    /// Returns whether this is any version but the newest.
    pub fn is_older(&self) -> bool {
        self.position > 0
    }

    /// Returns the relative path from this version's folder to the root of the site.
    pub fn path_to_site_root(&self) -> &'static str {
        if self.is_older() { "../" } else { "" }
    }

    /// Returns the relative path from this version's folder to its assets.
    pub fn assets_folder(&self) -> &'static str {
        if self.is_older() && self.shares_assets {
            "../assets/"
        } else {
            "assets/"
        }
    }

    /// Returns this version's URL, given the `site_url` in its settings.
    pub(super) fn version_url(&self, site_url: String) -> String {
        match self.names.get(self.position) {
            Some(name) if self.is_older() && self.inherits_site_url => {
                format!("{site_url}/{}", uri::encode_uri(&name.text))
            }
            _ => site_url,
        }
    }
}

/// Returns the table of each version.
fn entries(document: &Document) -> &[Node] {
    match settings_of(document).get("versions") {
        Some(node) if !node.is_null() => node.one_or_many(),
        _ => &[],
    }
}

fn theme_of<'d>(entry: &'d Node, document: &'d Document) -> Option<&'d str> {
    entry.text("theme").or(settings_of(document).text("theme"))
}

/// Returns whether `path` is the one and only entry in the `schemas` of a version.
fn has_only_schemas(entry: &Node, path: &str) -> bool {
    let Some([only]) = entry.get("schemas").map(Node::one_or_many) else {
        return false;
    };
    only.as_str()
        .is_some_and(|schemas| trim_path(schemas) == trim_path(path))
}

fn trim_path(path: &str) -> &str {
    path.trim_start_matches("./").trim_end_matches('/')
}

fn position_of(requested: &str, names: &[Setting]) -> Result<usize, Diagnostic> {
    names
        .iter()
        .position(|name| name.text == requested)
        .ok_or_else(|| unknown_version(requested, names))
}

fn unknown_version(requested: &str, names: &[Setting]) -> Diagnostic {
    let names: Vec<_> = names.iter().map(|name| name.text.as_str()).collect();
    let hint = if names.is_empty() {
        "it has no `[[versions]]`".to_owned()
    } else {
        format!("its versions are {}", names.join(", "))
    };

    let message = format!("the configuration has no version `{requested}`");
    Diagnostic::error(Code::Config, message)
        .help(hint)
        .suggest(did_you_mean(requested, names))
}

/// Checks the table of each version, and returns their names.
fn read_names(document: &Document, entries: &[Node]) -> Result<Vec<Setting>, Diagnostic> {
    let mut names: Vec<Setting> = Vec::new();

    for entry in entries {
        reject_site_wide_keys(document, entry)?;
        let name = read_name(document, entry)?;

        // Some file systems ignore letter case.
        let folded = fold_case(&name.text);
        let is_taken = names.iter().any(|other| fold_case(&other.text) == folded);
        if is_taken || !is_valid_folder_name(&name.text) {
            let message = format!("`{}` cannot be the folder of a version", name.text);
            let hint = "give each a name of its own, of letters, digits, `.`, `-` and `_`, \
                        and not `assets` or `guides`";
            return Err(Diagnostic::error(Code::Config, message)
                .at(name.location)
                .help(hint));
        }
        names.push(name);
    }
    Ok(names)
}

fn reject_site_wide_keys(document: &Document, entry: &Node) -> Result<(), Diagnostic> {
    for member in entry.members() {
        if SITE_WIDE_KEYS.contains(&main_spelling(&member.key)) {
            let message = format!("a version cannot set `{}`", member.key);
            return Err(Diagnostic::error(Code::Config, message)
                .at(document.at(member.key_span))
                .help(BELONGS_AT_TOP_LEVEL));
        }
    }
    Ok(())
}

fn read_name(document: &Document, entry: &Node) -> Result<Setting, Diagnostic> {
    if let Some(node) = entry.get("name")
        && let Some(text) = node.as_str()
    {
        return Ok(Setting {
            text: text.to_owned(),
            location: document.at(node.span),
        });
    }

    Err(Diagnostic::error(Code::Config, "a version needs a `name`")
        .at(document.at(entry.span))
        .help("write [[versions]], and name = \"v2\" under it"))
}

fn is_valid_folder_name(name: &str) -> bool {
    let has_safe_characters = name
        .chars()
        .all(|c| c.is_alphanumeric() || matches!(c, '.' | '-' | '_'));

    has_safe_characters
        && name.starts_with(char::is_alphanumeric)
        && !name.ends_with('.')
        && !is_reserved_on_windows(name)
        && !RESERVED_NAMES.contains(&fold_case(name).as_str())
}
