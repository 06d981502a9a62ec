//! A theme's files: a built-in one, or the default with a user's folder laid over it.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::path::PathBuf;

use include_dir::{Dir, File, include_dir};

use super::compact::{compacted, compacted_style};
use super::static_files;
use crate::config::{Config, OWN_THEME, Setting, TEMPLATE_EXTENSIONS};
use crate::diagnostic::{Code, Diagnostic, Severity, Stopped};
use crate::load::{Disk, Selector, Wanted, paths};
use crate::util::text::did_you_mean;

pub static BUILT_IN_THEMES: Dir = include_dir!("$CARGO_MANIFEST_DIR/themes");
const DEFAULT: &str = "default";
/// The script that shows the console's buttons. A theme without it has no console.
const CONSOLE_LOADER: &str = "try-it.js";

/// The style sheets, scripts, images and templates that a project has chosen.
pub struct Theme {
    pub built_in: &'static Dir<'static>,
    /// The templates in the user's folder.
    pub templates: Vec<PathBuf>,
    pub files: BTreeMap<String, Cow<'static, [u8]>>,
    /// The files with built-in names, as they are joined for the site.
    pub for_bundles: BTreeMap<String, Vec<u8>>,
}

fn missing(theme: &Setting) -> Diagnostic {
    let problem = if theme.text == "bootstrap" {
        Diagnostic::new(
            Severity::Note,
            Code::ThemeReplaced,
            "there is no `bootstrap` theme: the default one is used",
        )
        .help("remove `theme` to say that this is what you want")
    } else {
        let names = || {
            BUILT_IN_THEMES
                .dirs()
                .filter_map(|theme| theme.path().to_str())
        };
        Diagnostic::error(
            Code::Config,
            format!("`{}` is neither a built-in theme nor a folder", theme.text),
        )
        .help(format!(
            "the built-in themes are {}",
            names().collect::<Vec<_>>().join(" and ")
        ))
        .suggest(did_you_mean(&theme.text, names()))
    };
    problem.at(theme.location.clone())
}

fn without_comments(built_in: &File) -> Vec<u8> {
    let text = built_in.contents_utf8().unwrap_or_default();
    if paths::has_extension(built_in.path(), &["css"]) {
        compacted_style(text)
    } else {
        compacted(text)
    }
    .into_bytes()
}

impl Theme {
    pub fn load(
        disk: &Disk,
        config: &Config,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<Self, Stopped> {
        let named = config.theme.as_ref().and_then(|theme| {
            BUILT_IN_THEMES
                .get_dir(&theme.text)
                .filter(|_| !theme.text.contains('/'))
        });
        let built_in = named.or(BUILT_IN_THEMES.get_dir(DEFAULT)).ok_or(Stopped)?;
        let name = |file: &File| paths::relative(built_in.path(), file.path());
        let mut theme = Self {
            built_in,
            templates: Vec::new(),
            files: built_in
                .files()
                .map(|file| (name(file), file.contents().into()))
                .collect(),
            for_bundles: built_in
                .files()
                .map(|file| (name(file), without_comments(file)))
                .collect(),
        };
        if named.is_none() {
            theme.add_users_files(disk, config, diagnostics);
        }
        Ok(theme)
    }

    fn add_users_files(&mut self, disk: &Disk, config: &Config, diagnostics: &mut Vec<Diagnostic>) {
        let folder = paths::absolute(
            &config.root,
            config.theme.as_ref().map_or(OWN_THEME, |theme| &theme.text),
        );
        let found = disk.search(config.search(&Selector::path(&folder), Wanted::Everything));
        diagnostics.extend(
            config
                .theme
                .as_ref()
                .filter(|_| found.folders.is_empty())
                .map(missing),
        );
        for path in found.files {
            if paths::has_extension(&path, TEMPLATE_EXTENSIONS) {
                self.templates.push(path);
            } else if let Some(bytes) = static_files::read_bytes(disk, config, &path, diagnostics) {
                self.replace(paths::relative(&folder, &path), bytes);
            }
        }
    }

    fn replace(&mut self, name: String, bytes: Vec<u8>) {
        // An unchanged copy stays the built-in file, which is published without its comments.
        if self
            .files
            .get(&name)
            .is_some_and(|built_in| **built_in == *bytes)
        {
            return;
        }
        if let Some(part) = self.for_bundles.get_mut(&name) {
            *part = [&bytes[..], b"\n"].concat();
        }
        self.files.insert(name, bytes.into());
    }

    pub fn has_console(&self, config: &Config) -> bool {
        let is_there = |script: &Cow<[u8]>| !script.trim_ascii().is_empty();
        !config.omits_console && self.files.get(CONSOLE_LOADER).is_some_and(is_there)
    }

    /// Whether the built-in theme has a file of this name, which the user's may replace.
    pub fn has_built_in(&self, name: &str) -> bool {
        self.for_bundles.contains_key(name)
    }
}
