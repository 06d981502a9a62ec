//! Which templates there are: the built-in ones, then the theme's, then the user's, each replacing those before by name.

use std::collections::BTreeMap;
use std::sync::Arc;

use include_dir::{Dir, include_dir};

use super::theme::Theme;
use crate::config::{Config, TEMPLATE_EXTENSIONS};
use crate::diagnostic::{Diagnostic, Source};
use crate::hooks::Hooks;
use crate::load::{Disk, Wanted, paths};
use crate::render::template::{Template, Templates, parse};

pub static BUILT_IN_TEMPLATES: Dir = include_dir!("$CARGO_MANIFEST_DIR/templates");
/// The template of every page that has none of its own.
pub const PAGE: &str = "page";

pub fn load(
    disk: &Disk,
    config: &Config,
    theme: &Theme,
    hooks: &Hooks,
    diagnostics: &mut Vec<Diagnostic>,
) -> Templates {
    let mut sources = BTreeMap::new();
    for file in BUILT_IN_TEMPLATES
        .files()
        .chain(theme.built_in.dirs().flat_map(Dir::files))
    {
        let name = paths::stem(file.path());
        let source = Source::new(
            format!("(built-in) {name}.hbs"),
            unindented(file.contents_utf8().unwrap_or_default()),
        );
        sources.insert(name, (Ok(Arc::new(source)), false));
    }
    let mut own = config.files(
        disk,
        &config.templates,
        Wanted::Extensions(TEMPLATE_EXTENSIONS),
        diagnostics,
    );
    if config.in_package_json {
        // Of two with one name, json-schema-docs-generator takes the one with the longer path.
        own.sort_by_key(|path| config.name_of(path).len());
    }
    for path in theme.templates.iter().chain(&own) {
        let name = paths::stem(path).trim_end_matches(".html").to_owned();
        sources.insert(name, (disk.text(path, &config.name_of(path)), true));
    }
    let parsed = sources
        .into_iter()
        .filter_map(|(name, (source, is_users))| {
            let template = source.and_then(|source| parse(source, is_users, hooks));
            template
                .map(|template| (name, template))
                .map_err(|error| diagnostics.push(error))
                .ok()
        });
    parsed.collect()
}

/// A built-in template without the layout that is there for its readers, which would swell every page.
/// An indented line joins the one before: directly if it starts with a tag, else after a space.
/// So a space that matters between two tags must be written within a line.
fn unindented(template: &str) -> String {
    let mut out = String::with_capacity(template.len());
    for line in template.lines() {
        let content = line.trim_start();
        let separator = match content.len() == line.len() {
            true if !out.is_empty() => "\n",
            false if !content.starts_with(['<', '{']) => " ",
            _ => "",
        };
        out.extend([separator, content]);
    }
    out + "\n"
}

/// The user's template that is named after the page `file`.
pub fn named_after<'t>(
    file: &str,
    templates: &'t Templates,
    config: &Config,
) -> Option<&'t Template> {
    let name = paths::stem(file.as_ref());
    // A section that happens to be called "Field" must not be rendered by the partial of that name.
    let may_have_one =
        || !config.pages.is_empty() || !BUILT_IN_TEMPLATES.contains(format!("{name}.hbs"));
    templates
        .get(&name)
        .filter(|template| template.is_users && may_have_one())
}
