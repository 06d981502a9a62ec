//! A theme's files, bundled and named for the site.

use std::borrow::Cow;
use std::collections::BTreeMap;

use super::accent;
use super::compact::compacted;
use crate::config::Config;
use crate::render::sources::Theme;
use crate::site_files::Files;
use crate::text::stable_hash;

/// The one script that runs before the page is drawn.
const HEAD_SCRIPT: &str = "head.js";

/// Where the theme's files are in the site.
#[derive(Default)]
pub struct Assets {
    pub styles: Vec<String>,
    pub head_scripts: Vec<String>,
    pub scripts: Vec<String>,
    /// Each file by its name in the theme. A built-in style sheet or script leads to the one that it is joined in.
    pub by_name: BTreeMap<String, String>,
    /// Whether the theme has a use for the search index.
    pub searches: bool,
}

/// `assets/name-HASH.ext`: the name changes with the content, so hosts may cache it for good.
pub fn fingerprinted(name: &str, bytes: &[u8]) -> String {
    let (stem, extension) = name.rsplit_once('.').unwrap_or((name, "bin"));
    format!("assets/{stem}-{:010x}.{extension}", stable_hash(0, bytes) >> 24)
}

impl Assets {
    /// Adds the theme to `files`. The style sheets with built-in names become one, and so do the scripts.
    pub fn publish(theme: &Theme, config: &Config, nav_script: Option<String>, files: &mut Files) -> Self {
        let script = in_own_scope(&bundle(theme, ".js"));
        let accent = config.accent_color.map(accent::css).unwrap_or_default();
        let mut assets = Self { searches: !script.is_empty(), ..Self::default() };
        let style = add_fingerprinted(files, "site.css", [bundle(theme, ".css"), accent.into()].concat());
        if let Some(nav_script) = nav_script.filter(|_| assets.searches) {
            assets.scripts.extend(add_fingerprinted(files, "nav.js", nav_script.into()));
        }
        let script = add_fingerprinted(files, "site.js", script);
        for (ending, joined) in [(".css", &style), (".js", &script)] {
            let parts = theme.files.keys().filter(|name| is_bundled(theme, name, ending));
            assets.by_name.extend(parts.filter_map(|name| Some((name.clone(), joined.clone()?))));
        }
        assets.styles.extend(style);
        assets.scripts.extend(script);
        assets.add_unbundled(theme, files);
        assets
    }

    fn add_unbundled(&mut self, theme: &Theme, files: &mut Files) {
        for (name, bytes) in &theme.files {
            let list = match name.rsplit_once('.').filter(|_| !name.contains('/')).map(|(_, extension)| extension) {
                _ if name == HEAD_SCRIPT => &mut self.head_scripts,
                Some("css" | "js") if theme.has_built_in(name) => continue,
                Some("css") => &mut self.styles,
                Some("js") => &mut self.scripts,
                // Style sheets refer to fonts and images by name, so these keep theirs.
                _ => {
                    self.by_name.insert(name.clone(), format!("assets/{name}"));
                    files.insert(format!("assets/{name}"), bytes.to_vec());
                    continue;
                }
            };
            let path = add_fingerprinted(files, name, bytes.to_vec());
            self.by_name.extend(path.clone().map(|path| (name.clone(), path)));
            list.extend(path);
        }
    }
}

fn is_bundled(theme: &Theme, name: &str, ending: &str) -> bool {
    name.ends_with(ending) && theme.has_built_in(name) && name != HEAD_SCRIPT
}

/// The files with built-in names and this ending, as one.
fn bundle(theme: &Theme, ending: &str) -> Vec<u8> {
    let parts = theme.files.iter().filter(|(name, _)| is_bundled(theme, name, ending));
    let published = |(_, bytes): (_, &Cow<[u8]>)| match bytes {
        Cow::Borrowed(built_in) => compacted(&String::from_utf8_lossy(built_in)).into_bytes(),
        Cow::Owned(users) => [&users[..], b"\n"].concat(),
    };
    parts.map(published).collect::<Vec<_>>().concat()
}

fn in_own_scope(script: &[u8]) -> Vec<u8> {
    if script.trim_ascii().is_empty() {
        Vec::new()
    } else {
        [b"(() => {\n\"use strict\";\n", script, b"})();\n"].concat()
    }
}

/// Gives the file's name in the site. A blank file is left out.
fn add_fingerprinted(files: &mut Files, name: &str, bytes: Vec<u8>) -> Option<String> {
    if bytes.trim_ascii().is_empty() {
        return None;
    }
    let name = fingerprinted(name, &bytes);
    files.insert(name.clone(), bytes);
    Some(name)
}
