//! A theme's files, bundled and named for the site.

use std::collections::BTreeMap;

use super::accent;
use crate::config::Config;
use crate::render::sources::Theme;
use crate::util::site_files::{CONSOLE_DATA, Files};
use crate::util::text::stable_hash;

/// The one script that runs before the page is drawn.
const HEAD_SCRIPT: &str = "head.js";
/// How the names of the files start that are loaded only when the console is first used.
const CONSOLE_FILES: &str = "try-it-";
/// The scripts that those of the console call.
const SHARED_SCRIPTS: [&str; 2] = ["basics.js", "clipboard.js"];

/// Where the theme's files are in the site.
#[derive(Default)]
pub struct Assets {
    pub styles: Vec<String>,
    pub head_scripts: Vec<String>,
    pub scripts: Vec<String>,
    /// What the console loads, in order. Empty where the site has none.
    pub console: Vec<String>,
    /// Each file by its name in the theme. A built-in style sheet or script leads to the one that it is joined in.
    pub by_name: BTreeMap<String, String>,
    /// Whether the theme has a use for the search index.
    pub searches: bool,
    /// The way to the assets from the root of this version, with a closing slash.
    folder: &'static str,
}

/// `name-HASH.ext`: the name changes with the content, so hosts may cache it for good.
pub fn fingerprinted(name: &str, bytes: &[u8]) -> String {
    let (stem, extension) = name.rsplit_once('.').unwrap_or((name, "bin"));
    format!("{stem}-{:010x}.{extension}", stable_hash(0, bytes) >> 24)
}

impl Assets {
    /// Adds the theme to `files`. The style sheets with built-in names become one, and so do the scripts.
    pub fn publish(
        theme: &Theme,
        config: &Config,
        nav_script: Option<String>,
        files: &mut Files,
    ) -> Self {
        let script = in_own_scope(&bundle(theme, |name| is_bundled(theme, name, ".js")));
        let accent = config.accent_color.map(accent::css).unwrap_or_default();
        let folder = config.versions.assets_folder();
        let mut assets = Self {
            searches: !script.is_empty(),
            folder,
            ..Self::default()
        };
        let styles = bundle(theme, |name| is_bundled(theme, name, ".css"));
        let style = add_fingerprinted(files, folder, "site.css", [styles, accent.into()].concat());
        if let Some(nav_script) = nav_script.filter(|_| assets.searches) {
            assets.scripts.extend(add_fingerprinted(
                files,
                folder,
                "nav.js",
                nav_script.into(),
            ));
        }
        let script = add_fingerprinted(files, folder, "site.js", script);
        for (ending, joined) in [(".css", &style), (".js", &script)] {
            let parts = theme
                .files
                .keys()
                .filter(|name| is_bundled(theme, name, ending));
            assets
                .by_name
                .extend(parts.filter_map(|name| Some((name.clone(), joined.clone()?))));
        }
        assets.styles.extend(style);
        assets.scripts.extend(script);
        assets.add_unbundled(theme, files);
        if files.contains_key(CONSOLE_DATA) {
            assets.add_console(theme, files);
        }
        assets
    }

    fn add_console(&mut self, theme: &Theme, files: &mut Files) {
        let is_own = |name: &str, ending| {
            name.starts_with(CONSOLE_FILES) && name.ends_with(ending) && theme.has_built_in(name)
        };
        let script = bundle(theme, |name| {
            is_own(name, ".js") || SHARED_SCRIPTS.contains(&name)
        });
        self.console.extend(add_fingerprinted(
            files,
            self.folder,
            "try-it.css",
            bundle(theme, |name| is_own(name, ".css")),
        ));
        self.console.push(CONSOLE_DATA.to_owned());
        self.console.extend(add_fingerprinted(
            files,
            self.folder,
            "try-it.js",
            in_own_scope(&script),
        ));
    }

    fn add_unbundled(&mut self, theme: &Theme, files: &mut Files) {
        for (name, bytes) in &theme.files {
            let list = match name
                .rsplit_once('.')
                .filter(|_| !name.contains('/'))
                .map(|(_, extension)| extension)
            {
                _ if name == HEAD_SCRIPT => &mut self.head_scripts,
                Some("css" | "js") if theme.has_built_in(name) => continue,
                Some("css") => &mut self.styles,
                Some("js") => &mut self.scripts,
                // Style sheets refer to fonts and images by name, so these keep theirs.
                _ => {
                    self.by_name
                        .insert(name.clone(), format!("{}{name}", self.folder));
                    files.insert(format!("{}{name}", self.folder), bytes.to_vec());
                    continue;
                }
            };
            let path = add_fingerprinted(files, self.folder, name, bytes.to_vec());
            self.by_name
                .extend(path.clone().map(|path| (name.clone(), path)));
            list.extend(path);
        }
    }
}

fn is_bundled(theme: &Theme, name: &str, ending: &str) -> bool {
    name.ends_with(ending)
        && theme.has_built_in(name)
        && name != HEAD_SCRIPT
        && !name.starts_with(CONSOLE_FILES)
}

/// The files that are `wanted`, as one.
fn bundle(theme: &Theme, wanted: impl Fn(&str) -> bool) -> Vec<u8> {
    let parts = theme.for_bundles.iter().filter(|(name, _)| wanted(name));
    parts
        .map(|(_, bytes)| &bytes[..])
        .collect::<Vec<_>>()
        .concat()
}

fn in_own_scope(script: &[u8]) -> Vec<u8> {
    if script.trim_ascii().is_empty() {
        Vec::new()
    } else {
        [b"(() => {\n\"use strict\";\n", script, b"})();\n"].concat()
    }
}

/// Gives the file's name in the site. A blank file is left out.
fn add_fingerprinted(
    files: &mut Files,
    folder: &str,
    name: &str,
    bytes: Vec<u8>,
) -> Option<String> {
    if bytes.trim_ascii().is_empty() {
        return None;
    }
    let name = format!("{folder}{}", fingerprinted(name, &bytes));
    files.insert(name.clone(), bytes);
    Some(name)
}
