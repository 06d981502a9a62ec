//! `versions`: several versions of the API on one site, each with its own settings laid over the main ones.

use super::read::main_spelling;
use super::{Setting, overlay, settings_of};
use crate::diagnostic::{Code, Diagnostic};
use crate::load::{Document, Node};
use crate::util::text::{did_you_mean, fold, is_reserved_on_windows};

/// What only the whole site can set.
pub const NOT_A_VERSIONS: [&str; 3] = ["destination", "versions", "packages"];
/// The folders that the site itself has.
const TAKEN_NAMES: [&str; 2] = ["assets", "guides"];

/// The versions of a site, and the one that a configuration is of.
#[derive(Debug, Default)]
pub struct Versions {
    /// The newest first. Empty for a site without `versions`, and where one is built alone.
    pub names: Vec<Setting>,
    pub position: usize,
    /// Its theme is that of the first, so it can use the assets at the root of the site.
    shares_assets: bool,
    /// It has no `site_url` of its own.
    inherits_the_url: bool,
}

impl Versions {
    /// Makes `document` say what it would for the version `wanted`, or for the first.
    pub(super) fn choose(
        document: Option<&mut Document>,
        wanted: Option<&str>,
    ) -> Result<Self, Diagnostic> {
        let entries = document
            .as_deref()
            .and_then(|document| settings_of(document).get("versions"));
        let entries = entries
            .filter(|node| !node.is_null())
            .map_or(Vec::new(), |node| node.one_or_many().to_vec());
        let names = document
            .as_deref()
            .map_or(Ok(Vec::new()), |document| names(document, &entries))?;
        let position = wanted.map_or(Ok(0), |wanted| {
            names
                .iter()
                .position(|name| name.text == wanted)
                .ok_or_else(|| unknown(wanted, &names))
        })?;
        let Some((document, own)) = document.zip(entries.get(position)) else {
            return Ok(Self::default());
        };
        let theme = |entry: &Node| {
            entry
                .text("theme")
                .or(settings_of(document).text("theme"))
                .map(str::to_owned)
        };
        let shares_assets = theme(own) == theme(&entries[0]);
        // The main redirects are from the site's root.
        overlay::apply(
            document,
            &overlay::without(own, &["name"]),
            if position > 0 { &["redirects"] } else { &[] },
        );
        Ok(Self {
            names,
            position,
            shares_assets,
            inherits_the_url: own.get("site_url").is_none(),
        })
    }

    /// The version that is called `text`, or whose `schemas` are just that.
    pub(super) fn named_by(document: &Document, text: &str) -> Option<String> {
        let plain = |path: &str| {
            path.trim_start_matches("./")
                .trim_end_matches('/')
                .to_owned()
        };
        let has_it = |entry: &Node| matches!(entry.get("schemas").map(Node::one_or_many), Some([only]) if only.as_str().map(plain) == Some(plain(text)));
        let mut entries = settings_of(document).get("versions")?.one_or_many().iter();
        entries
            .find(|entry| entry.text("name") == Some(text) || has_it(entry))?
            .text("name")
            .map(str::to_owned)
    }

    /// The folder of the version at `position` in the site, with its closing slash.
    pub fn folder_of(&self, position: usize) -> String {
        self.names
            .get(position)
            .filter(|_| position > 0)
            .map_or(String::new(), |name| format!("{}/", name.text))
    }

    pub fn is_older(&self) -> bool {
        self.position > 0
    }

    /// The way from this version's root to that of the site.
    pub fn way_up(&self) -> &'static str {
        if self.is_older() { "../" } else { "" }
    }

    /// Where this version's pages find their assets.
    pub fn assets_folder(&self) -> &'static str {
        if self.is_older() && self.shares_assets {
            "../assets/"
        } else {
            "assets/"
        }
    }

    /// Where this version lives, if the settings say `site_url`.
    pub(super) fn own_url(&self, site_url: String) -> String {
        match self
            .names
            .get(self.position)
            .filter(|_| self.is_older() && self.inherits_the_url)
        {
            Some(name) => format!("{site_url}/{}", crate::util::uri::literal(&name.text)),
            None => site_url,
        }
    }
}

fn unknown(wanted: &str, names: &[Setting]) -> Diagnostic {
    let names = || names.iter().map(|name| name.text.as_str());
    let hint = names()
        .map(str::to_owned)
        .reduce(|all, name| format!("{all}, {name}"))
        .map(|all| format!("its versions are {all}"));
    Diagnostic::error(
        Code::Config,
        format!("the configuration has no version `{wanted}`"),
    )
    .help(hint.unwrap_or("it has no `[[versions]]`".to_owned()))
    .suggest(did_you_mean(wanted, names()))
}

fn names(document: &Document, entries: &[Node]) -> Result<Vec<Setting>, Diagnostic> {
    let mut names: Vec<Setting> = Vec::new();
    for entry in entries {
        let error =
            |span, message: String| Diagnostic::error(Code::Config, message).at(document.at(span));
        if let Some(key) = entry
            .members()
            .iter()
            .find(|member| NOT_A_VERSIONS.contains(&main_spelling(&member.key)))
        {
            let error = error(key.key_span, format!("a version cannot set `{}`", key.key));
            return Err(error.help("it belongs at the top level, above the first [table]"));
        }
        let Some((node, text)) = entry
            .get("name")
            .and_then(|node| Some((node, node.as_str()?)))
        else {
            return Err(error(entry.span, "a version needs a `name`".to_owned())
                .help("write [[versions]], and name = \"v2\" under it"));
        };
        if !is_a_folders_name(text) || names.iter().any(|other| fold(&other.text) == fold(text)) {
            let error = error(
                node.span,
                format!("`{text}` cannot be the folder of a version"),
            );
            return Err(error.help(
                "give each a name of its own, of letters, digits, `.`, `-` and `_`, and not `assets` or `guides`",
            ));
        }
        names.push(Setting {
            text: text.to_owned(),
            location: document.at(node.span),
        });
    }
    Ok(names)
}

fn is_a_folders_name(name: &str) -> bool {
    name.starts_with(char::is_alphanumeric)
        && name
            .chars()
            .all(|c| c.is_alphanumeric() || ".-_".contains(c))
        && !name.ends_with('.')
        && !is_reserved_on_windows(name)
        && !TAKEN_NAMES.contains(&&*fold(name))
}
