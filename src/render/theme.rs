//! A theme's files: a built-in one, or the default with a user's folder laid over it.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::path::PathBuf;

use include_dir::{Dir, include_dir};

use super::{Files, accent, hosting};
use crate::config::{Config, OWN_THEME, Setting};
use crate::diagnostic::{Code, Diagnostic, Severity, Stopped};
use crate::load::{Disk, Selector, Wanted, paths};
use crate::text::{did_you_mean, stable_hash};

pub static BUILT_IN_THEMES: Dir = include_dir!("$CARGO_MANIFEST_DIR/themes");
const DEFAULT: &str = "default";
/// The one script that runs before the page is drawn.
const HEAD_SCRIPT: &str = "head.js";

pub struct Theme {
    pub built_in: &'static Dir<'static>,
    /// The templates in the user's folder.
    pub templates: Vec<PathBuf>,
    files: BTreeMap<String, Cow<'static, [u8]>>,
}

/// Where the theme's files are in the site.
#[derive(Default)]
pub struct Assets {
    pub styles: Vec<String>,
    pub head_scripts: Vec<String>,
    pub scripts: Vec<String>,
    /// Every other file, by its name in the theme.
    pub others: BTreeMap<String, String>,
    /// Whether the theme has a use for the search index.
    pub searches: bool,
}

/// `assets/name-HASH.ext`: the name changes with the content, so hosts may cache it for good.
pub fn fingerprinted(name: &str, bytes: &[u8]) -> String {
    let (stem, extension) = name.rsplit_once('.').unwrap_or((name, "bin"));
    format!("assets/{stem}-{:010x}.{extension}", stable_hash(0, bytes) >> 24)
}

fn missing(theme: &Setting) -> Diagnostic {
    let problem = if theme.text == "bootstrap" {
        Diagnostic::new(Severity::Note, Code::ThemeReplaced, "there is no `bootstrap` theme: the default one is used")
            .help("remove `theme` to say that this is what you want")
    } else {
        let names = || BUILT_IN_THEMES.dirs().filter_map(|theme| theme.path().to_str());
        Diagnostic::error(Code::Config, format!("`{}` is neither a built-in theme nor a folder", theme.text))
            .help(format!("the built-in themes are {}", names().collect::<Vec<_>>().join(" and ")))
            .suggest(did_you_mean(&theme.text, names()))
    };
    problem.at(theme.location.clone())
}

impl Theme {
    pub fn load(disk: &Disk, config: &Config, diagnostics: &mut Vec<Diagnostic>) -> Result<Self, Stopped> {
        let named = config
            .theme
            .as_ref()
            .and_then(|theme| BUILT_IN_THEMES.get_dir(&theme.text).filter(|_| !theme.text.contains('/')));
        let built_in = named.or(BUILT_IN_THEMES.get_dir(DEFAULT)).ok_or(Stopped)?;
        let files = built_in
            .files()
            .map(|file| (paths::relative(built_in.path(), file.path()), Cow::Borrowed(file.contents())))
            .collect();
        let mut theme = Self { built_in, templates: Vec::new(), files };
        if named.is_some() {
            return Ok(theme);
        }
        let folder = paths::absolute(&config.root, config.theme.as_ref().map_or(OWN_THEME, |theme| &theme.text));
        let found = disk.search(config.search(&Selector::path(&folder), Wanted::Everything));
        diagnostics.extend(config.theme.as_ref().filter(|_| found.folders.is_empty()).map(missing));
        for path in found.files {
            if paths::has_extension(&path, super::templates::EXTENSIONS) {
                theme.templates.push(path);
            } else if let Some(bytes) = hosting::read_static(disk, config, &path, diagnostics) {
                theme.files.insert(paths::relative(&folder, &path), bytes.into());
            }
        }
        Ok(theme)
    }

    /// Adds the theme to `files`. The style sheets with built-in names become one, and so do the scripts.
    pub fn publish(&self, config: &Config, nav_script: Option<String>, files: &mut Files) -> Assets {
        let mut assets = Assets::default();
        let is_built_in = |name: &str| self.built_in.contains(self.built_in.path().join(name));
        let bundle = |ending: &str| -> Vec<u8> {
            let parts = self
                .files
                .iter()
                .filter(|(name, _)| name.ends_with(ending) && is_built_in(name) && *name != HEAD_SCRIPT);
            parts.flat_map(|(_, bytes)| [&bytes[..], b"\n"]).collect::<Vec<_>>().concat()
        };
        let mut add = |list: &mut Vec<String>, name: &str, bytes: Vec<u8>| {
            if !bytes.trim_ascii().is_empty() {
                let name = fingerprinted(name, &bytes);
                list.push(name.clone());
                files.insert(name, bytes);
            }
        };
        let script = bundle(".js");
        let script = if script.trim_ascii().is_empty() {
            Vec::new()
        } else {
            [b"(() => {\n\"use strict\";\n", &script[..], b"})();\n"].concat()
        };
        assets.searches = !script.is_empty();
        add(
            &mut assets.styles,
            "site.css",
            [bundle(".css"), config.accent_color.map(accent::css).unwrap_or_default().into()].concat(),
        );
        add(&mut assets.scripts, "nav.js", nav_script.filter(|_| assets.searches).unwrap_or_default().into());
        add(&mut assets.scripts, "site.js", script);
        let mut others = Vec::new();
        for (name, bytes) in &self.files {
            match name.rsplit_once('.').filter(|_| !name.contains('/')).map(|(_, extension)| extension) {
                _ if name == HEAD_SCRIPT => add(&mut assets.head_scripts, name, bytes.to_vec()),
                Some("css" | "js") if is_built_in(name) => {}
                Some("css") => add(&mut assets.styles, name, bytes.to_vec()),
                Some("js") => add(&mut assets.scripts, name, bytes.to_vec()),
                // Style sheets refer to fonts and images by name, so these keep theirs.
                _ => others.push((name, bytes)),
            }
        }
        for (name, bytes) in others {
            assets.others.insert(name.clone(), format!("assets/{name}"));
            files.insert(format!("assets/{name}"), bytes.to_vec());
        }
        assets
    }
}
