//! Adds a theme's files to the site, bundled and fingerprinted.
//!
//! | Files of the theme                      | In the site                                |
//! | --------------------------------------- | ------------------------------------------ |
//! | Built-in names that start `try-it-`     | `try-it-HASH.css` and `try-it-HASH.js`     |
//! | Built-in scripts that start `search-`   | `search-HASH.js`                           |
//! | `head.js`                               | `head-HASH.js`                             |
//! | Other built-in style sheets and scripts | `site-HASH.css` and `site-HASH.js`         |
//! | A user's own `brand.css` or `brand.js`  | `brand-HASH.css` or `brand-HASH.js`        |
//! | Anything else, such as a font           | The same name, for style sheets to refer to |
//!
//! A bundle joins its files in the order of their names. If a user has replaced any script of the search,
//! all of them are in `site-HASH.js`, where a script of an earlier release expects them.

use std::collections::BTreeMap;

use super::accent;
use crate::config::Config;
use crate::render::sources::Theme;
use crate::util::site_files::{CONSOLE_DATA, SiteFiles};
use crate::util::text::stable_hash;

/// The one script that runs before the page is drawn.
const HEAD_SCRIPT: &str = "head.js";
/// Files whose names start with this are loaded only when the console is first used.
const CONSOLE_PREFIX: &str = "try-it-";
/// The names of the search's scripts start with this.
const SEARCH_PREFIX: &str = "search";
/// Scripts whose names start with this are loaded only when the search is first used.
const SEARCH_BUNDLE_PREFIX: &str = "search-";
/// The site's scripts that the console's scripts call. They are in both bundles.
const SHARED_SCRIPTS: [&str; 2] = ["basics.js", "clipboard.js"];

/// Where the theme's files are in the site.
#[derive(Default)]
pub struct Assets {
    pub styles: Vec<String>,
    pub head_scripts: Vec<String>,
    pub scripts: Vec<String>,
    /// The files that the console loads, in order. The list is empty if the site has no console.
    pub console: Vec<String>,
    /// The path of each file, by its name in the theme. A bundled file has the path of its bundle.
    pub by_name: BTreeMap<String, String>,
    /// Whether the theme has a use for the search index.
    pub searches: bool,
    /// Whether the theme's search can read an index that is split into parts.
    pub reads_search_parts: bool,
    /// The path from the root of this version to the assets, with a closing slash.
    folder: &'static str,
}

/// Gives `name-HASH.ext`. The name changes with the content, so hosts may cache the file for good.
pub fn fingerprinted(name: &str, bytes: &[u8]) -> String {
    let (stem, extension) = name.rsplit_once('.').unwrap_or((name, "bin"));
    // The upper 40 bits give ten hexadecimal digits.
    let hash = stable_hash(0, bytes) >> 24;
    format!("{stem}-{hash:010x}.{extension}")
}

impl Assets {
    /// Adds the theme to `files`. `nav_script` holds the whole navigation, if pages hold only a part.
    pub fn publish(
        theme: &Theme,
        config: &Config,
        nav_script: Option<String>,
        files: &mut SiteFiles,
    ) -> Self {
        let mut assets = Self {
            folder: config.versions.assets_folder(),
            ..Self::default()
        };
        assets.add_site_style(theme, config, files);
        assets.add_site_scripts(theme, nav_script, files);
        assets.add_unbundled(theme, files);
        if files.contains_key(CONSOLE_DATA) {
            assets.add_console(theme, files);
        }
        assets
    }

    fn add_site_style(&mut self, theme: &Theme, config: &Config, files: &mut SiteFiles) {
        let mut style = bundle(theme, |name| is_in_site_bundle(name, ".css"));
        if let Some(color) = config.accent_color {
            style.extend(accent::css(color).into_bytes());
        }
        if let Some(path) = self.add_fingerprinted(files, "site.css", style) {
            self.record_site_bundle(theme, ".css", &path);
            self.styles.push(path);
        }
    }

    fn add_site_scripts(
        &mut self,
        theme: &Theme,
        nav_script: Option<String>,
        files: &mut SiteFiles,
    ) {
        self.reads_search_parts = !theme.replaces_script(SEARCH_PREFIX);
        let mut script = Vec::new();
        if self.reads_search_parts {
            script = self.add_search_bundle(theme, files);
        }
        script.extend(bundle(theme, |name| {
            is_in_site_bundle(name, ".js") && !self.by_name.contains_key(name)
        }));

        let script = in_own_scope(&script);
        let Some(path) = self.add_fingerprinted(files, "site.js", script) else {
            // Without the site's script, nothing would read the navigation or the search index.
            return;
        };
        self.searches = true;

        if let Some(nav_script) = nav_script
            && let Some(nav_path) = self.add_fingerprinted(files, "nav.js", nav_script.into())
        {
            self.scripts.push(nav_path);
        }
        self.record_site_bundle(theme, ".js", &path);
        self.scripts.push(path);
    }

    /// Adds the scripts that the search loads on first use. Returns the statement that tells `search.js`
    /// the name of their file, which is beside the site's script.
    fn add_search_bundle(&mut self, theme: &Theme, files: &mut SiteFiles) -> Vec<u8> {
        let script = in_own_scope(&bundle(theme, is_in_search_bundle));
        let Some(path) = self.add_fingerprinted(files, "search.js", script) else {
            return Vec::new();
        };
        for name in theme.for_bundles.keys() {
            if is_in_search_bundle(name) {
                self.by_name.insert(name.clone(), path.clone());
            }
        }

        let file_name = path.trim_start_matches(self.folder);
        format!("window.hyperdocsSearchFile=\"{file_name}\";\n").into_bytes()
    }

    /// Lets templates find the bundle at `path` by the name of any file in it.
    fn record_site_bundle(&mut self, theme: &Theme, extension: &str, path: &str) {
        for name in theme.for_bundles.keys() {
            if is_in_site_bundle(name, extension) && !self.by_name.contains_key(name) {
                self.by_name.insert(name.clone(), path.to_owned());
            }
        }
    }

    fn add_console(&mut self, theme: &Theme, files: &mut SiteFiles) {
        let style = bundle(theme, |name| is_console_file(name, ".css"));
        if let Some(path) = self.add_fingerprinted(files, "try-it.css", style) {
            self.console.push(path);
        }

        self.console.push(CONSOLE_DATA.to_owned());

        let script = bundle(theme, |name| {
            is_console_file(name, ".js") || SHARED_SCRIPTS.contains(&name)
        });
        if let Some(path) = self.add_fingerprinted(files, "try-it.js", in_own_scope(&script)) {
            self.console.push(path);
        }
    }

    /// Adds the files that are in no bundle.
    fn add_unbundled(&mut self, theme: &Theme, files: &mut SiteFiles) {
        for (name, bytes) in &theme.files {
            let is_at_the_top = !name.contains('/');
            let is_style = is_at_the_top && name.ends_with(".css");
            let is_script = is_at_the_top && name.ends_with(".js");

            if !is_style && !is_script {
                let path = format!("{}{name}", self.folder);
                files.insert(path.clone(), bytes.to_vec());
                self.by_name.insert(name.clone(), path);
                continue;
            }
            if theme.has_built_in(name) && name != HEAD_SCRIPT {
                continue;
            }
            let Some(path) = self.add_fingerprinted(files, name, bytes.to_vec()) else {
                continue;
            };

            self.by_name.insert(name.clone(), path.clone());
            if name == HEAD_SCRIPT {
                self.head_scripts.push(path);
            } else if is_style {
                self.styles.push(path);
            } else {
                self.scripts.push(path);
            }
        }
    }

    /// Adds a file under its fingerprinted name, and returns its path. A blank file is left out.
    fn add_fingerprinted(
        &self,
        files: &mut SiteFiles,
        name: &str,
        bytes: Vec<u8>,
    ) -> Option<String> {
        if bytes.trim_ascii().is_empty() {
            return None;
        }
        let path = format!("{}{}", self.folder, fingerprinted(name, &bytes));
        files.insert(path.clone(), bytes);
        Some(path)
    }
}

/// Whether the built-in file `name` goes into `site.css` or `site.js`, as `extension` says.
fn is_in_site_bundle(name: &str, extension: &str) -> bool {
    name.ends_with(extension) && name != HEAD_SCRIPT && !name.starts_with(CONSOLE_PREFIX)
}

fn is_in_search_bundle(name: &str) -> bool {
    name.ends_with(".js") && name.starts_with(SEARCH_BUNDLE_PREFIX)
}

fn is_console_file(name: &str, extension: &str) -> bool {
    name.ends_with(extension) && name.starts_with(CONSOLE_PREFIX)
}

/// Joins those files with built-in names that `is_wanted` accepts.
fn bundle(theme: &Theme, is_wanted: impl Fn(&str) -> bool) -> Vec<u8> {
    let mut joined = Vec::new();
    for (name, bytes) in &theme.for_bundles {
        if is_wanted(name) {
            joined.extend_from_slice(bytes);
        }
    }
    joined
}

/// Wraps a script in a function, so that it adds no global names. A blank script stays blank.
fn in_own_scope(script: &[u8]) -> Vec<u8> {
    if script.trim_ascii().is_empty() {
        return Vec::new();
    }
    [b"(() => {\n\"use strict\";\n", script, b"})();\n"].concat()
}
