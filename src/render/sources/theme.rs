//! Loads a theme: a built-in one, or the default one with a user's folder laid over it.
//!
//! The default theme keeps its files in folders, but a built-in file is known by its file name
//! alone. So `docs-theme/site-styles/base.css` and `docs-theme/base.css` both replace `base.css`.
//! Themes that users have copied out come in both layouts.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use include_dir::{Dir, File, include_dir};

use super::static_files;
use crate::config::{Config, DEFAULT_THEME_FOLDER, Setting, TEMPLATE_EXTENSIONS};
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::load::{Disk, FileFilter, Selector, paths};
use crate::util::text::did_you_mean;

static BUILT_IN_THEMES: Dir = include_dir!("$CARGO_MANIFEST_DIR/themes");
/// The style sheets and scripts of those themes, as `build.rs` has minified them.
static MINIFIED: Dir = include_dir!("$OUT_DIR/minified");
const DEFAULT: &str = "default";
/// The script that shows the console's buttons. A theme without it has no console.
const CONSOLE_LOADER: &str = "try-it.js";

/// The style sheets, scripts, images and templates that a project has chosen.
#[derive(Default)]
pub struct Theme {
    /// The templates that a built-in theme has in place of the usual ones.
    pub built_in_templates: Vec<&'static File<'static>>,
    /// The templates in the user's folder.
    pub templates: Vec<PathBuf>,
    /// Every other file, by its name in the theme.
    pub files: BTreeMap<String, Cow<'static, [u8]>>,
    /// The files with built-in names, in the form in which they are joined into bundles.
    pub for_bundles: BTreeMap<String, Vec<u8>>,
}

impl Theme {
    /// Loads the theme that the configuration names.
    pub fn load(disk: &Disk, config: &Config, diagnostics: &mut Vec<Diagnostic>) -> Self {
        if let Some(setting) = &config.theme
            && built_in_names().contains(&setting.text.as_str())
        {
            return Self::built_in(&setting.text);
        }
        let mut theme = Self::built_in(DEFAULT);
        theme.add_users_files(disk, config, diagnostics);
        theme
    }

    fn built_in(theme_name: &str) -> Self {
        let mut theme = Self::default();
        for file in built_in_files(theme_name) {
            if paths::has_extension(file.path(), TEMPLATE_EXTENSIONS) {
                theme.built_in_templates.push(file);
                continue;
            }
            let name = file_name(file.path());
            theme.for_bundles.insert(name.clone(), minified(file));
            theme.files.insert(name, file.contents().into());
        }
        theme
    }

    fn add_users_files(&mut self, disk: &Disk, config: &Config, diagnostics: &mut Vec<Diagnostic>) {
        let folder = match &config.theme {
            Some(setting) => paths::absolute(&config.root, &setting.text),
            None => paths::absolute(&config.root, DEFAULT_THEME_FOLDER),
        };
        let found = disk.search(config.search(&Selector::path(&folder), FileFilter::Everything));
        if let Some(setting) = &config.theme
            && found.folders.is_empty()
        {
            diagnostics.push(missing_theme(setting));
        }

        // The user's path for each file that has been added, by its name in the theme.
        let mut added: BTreeMap<String, String> = BTreeMap::new();
        for path in found.files {
            if paths::has_extension(&path, TEMPLATE_EXTENSIONS) {
                self.templates.push(path);
                continue;
            }
            let Some(bytes) = static_files::read_bytes(disk, config, &path, diagnostics) else {
                continue;
            };
            let name = name_in_theme(paths::relative(&folder, &path));
            // An unchanged copy stays the built-in file, which is published minified.
            if is_unchanged_copy(&name, &bytes) {
                continue;
            }
            let shown_path = paths::relative(&config.root, &path);
            if let Some(earlier) = added.insert(name.clone(), shown_path.clone()) {
                diagnostics.push(replaced_twice(&name, &earlier, &shown_path));
            }
            self.insert(name, bytes);
        }
    }

    fn insert(&mut self, name: String, bytes: Vec<u8>) {
        if let Some(part) = self.for_bundles.get_mut(&name) {
            // The line break ends a `//` comment on the file's last line.
            *part = [&bytes[..], b"\n"].concat();
        }
        self.files.insert(name, bytes.into());
    }

    /// Whether endpoints get a "Try it" button.
    pub fn has_console(&self, config: &Config) -> bool {
        if config.omits_console {
            return false;
        }
        match self.files.get(CONSOLE_LOADER) {
            Some(script) => !script.trim_ascii().is_empty(),
            None => false,
        }
    }

    /// Whether the user has replaced a built-in script whose name starts with `prefix`. Such a script
    /// may come from any release, so it can be trusted only with the data that every release writes.
    pub fn replaces_script(&self, prefix: &str) -> bool {
        self.files.iter().any(|(name, content)| {
            let is_users = matches!(content, Cow::Owned(_));
            is_users && name.starts_with(prefix) && name.ends_with(".js") && self.has_built_in(name)
        })
    }

    /// Whether the built-in theme has a file of this name, which the user's may replace.
    pub fn has_built_in(&self, name: &str) -> bool {
        self.for_bundles.contains_key(name)
    }
}

/// The content of each file of the default theme, by its path in the theme's folder.
pub fn default_theme_files() -> BTreeMap<String, &'static [u8]> {
    built_in_files(DEFAULT)
        .into_iter()
        .map(|file| {
            (
                paths::relative(Path::new(DEFAULT), file.path()),
                file.contents(),
            )
        })
        .collect()
}

fn built_in_names() -> Vec<&'static str> {
    BUILT_IN_THEMES
        .dirs()
        .filter_map(|theme| theme.path().to_str())
        .collect()
}

/// The files of a built-in theme: those at its top, and those in its folders.
fn built_in_files(theme_name: &str) -> Vec<&'static File<'static>> {
    let mut files = Vec::new();
    if let Some(theme) = BUILT_IN_THEMES.get_dir(theme_name) {
        files.extend(theme.files());
        for folder in theme.dirs() {
            files.extend(folder.files());
        }
    }
    files
}

/// The name by which the theme knows the user's file at `path`. That is the path itself, unless
/// the default theme has a file at the same place.
fn name_in_theme(path: String) -> String {
    match BUILT_IN_THEMES.get_file(Path::new(DEFAULT).join(&path)) {
        Some(built_in) => file_name(built_in.path()),
        None => path,
    }
}

fn is_unchanged_copy(name: &str, bytes: &[u8]) -> bool {
    built_in_files(DEFAULT)
        .iter()
        .any(|file| file.contents() == bytes && file_name(file.path()) == name)
}

fn file_name(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default();
    name.to_string_lossy().into_owned()
}

fn minified(built_in: &File) -> Vec<u8> {
    let file = MINIFIED.get_file(built_in.path()).unwrap_or(built_in);
    file.contents().to_vec()
}

fn replaced_twice(name: &str, unused: &str, used: &str) -> Diagnostic {
    let message = format!("`{unused}` is not used, because `{used}` also replaces `{name}`");
    Diagnostic::warning(Code::ThemeReplaced, message).help("keep only one of the two files")
}

/// The problem with a `theme` that names no folder.
fn missing_theme(setting: &Setting) -> Diagnostic {
    let name = &setting.text;
    // json-schema-docs-generator had this theme, and its configurations must keep building.
    if name == "bootstrap" {
        let message = "there is no `bootstrap` theme: the default one is used";
        return Diagnostic::new(Severity::Note, Code::ThemeReplaced, message)
            .help("remove `theme` to say that this is what you want")
            .at(setting.location.clone());
    }

    let known = built_in_names();
    let message = format!("`{name}` is neither a built-in theme nor a folder");
    Diagnostic::error(Code::Config, message)
        .help(format!("the built-in themes are {}", known.join(" and ")))
        .suggest(did_you_mean(name, known.iter().copied()))
        .at(setting.location.clone())
}
