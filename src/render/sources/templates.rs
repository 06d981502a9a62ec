//! Finds and parses the templates: the built-in ones, then the theme's, then the user's.
//! A later template replaces an earlier one of the same name.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

use include_dir::{Dir, include_dir};
use rayon::prelude::*;

use super::theme::Theme;
use crate::config::{Config, TEMPLATE_EXTENSIONS};
use crate::diagnostic::{Diagnostic, SourceFile};
use crate::hooks::Hooks;
use crate::load::{Disk, FileFilter, paths};
use crate::render::template::{Template, TemplateOrigin, Templates, parse};

/// The `templates/` folder of this repository, embedded in the binary.
pub static BUILT_IN_TEMPLATES: Dir = include_dir!("$CARGO_MANIFEST_DIR/templates");

/// The name of the template for every page that has none of its own.
pub const DEFAULT_PAGE_TEMPLATE: &str = "page";

/// A template's text before it is parsed.
struct TemplateFile {
    /// An error in reading is reported only if no later template replaces this one.
    source: Result<Arc<SourceFile>, Diagnostic>,
    origin: TemplateOrigin,
}

/// Returns all templates. One that cannot be read or parsed is reported and left out.
pub fn load(
    disk: &Disk,
    config: &Config,
    theme: &Theme,
    hooks: &Hooks,
    diagnostics: &mut Vec<Diagnostic>,
) -> Templates {
    let mut files = built_in_files(theme);

    let user_paths = user_template_paths(disk, config, diagnostics);
    for path in theme.templates.iter().chain(&user_paths) {
        let name = paths::stem(path).trim_end_matches(".html").to_owned();
        let file = TemplateFile {
            source: disk.read_text(path, &config.name_of(path)),
            origin: TemplateOrigin::User,
        };
        files.insert(name, file);
    }

    let parse_file = |file: TemplateFile| parse(file.source?, file.origin, hooks);
    let results: Vec<_> = files
        .into_par_iter()
        .map(|(name, file)| (name, parse_file(file)))
        .collect();

    let mut templates = Templates::default();
    for (name, result) in results {
        match result {
            Ok(template) => {
                templates.insert(name, template);
            }
            Err(error) => diagnostics.push(error),
        }
    }
    templates
}

/// Returns the built-in templates by name, with those of the built-in theme laid over them.
fn built_in_files(theme: &Theme) -> BTreeMap<String, TemplateFile> {
    let theme_templates = theme.built_in_templates.iter().copied();

    let mut files = BTreeMap::new();
    for embedded in BUILT_IN_TEMPLATES.files().chain(theme_templates) {
        let name = paths::stem(embedded.path());
        let text = remove_indentation(embedded.contents_utf8().unwrap_or_default());
        let source = SourceFile::new(format!("(built-in) {name}.hbs"), text);
        let file = TemplateFile {
            source: Ok(Arc::new(source)),
            origin: TemplateOrigin::BuiltIn,
        };
        files.insert(name, file);
    }
    files
}

/// Returns the files that the `templates` setting selects. Of two with one name, the later one wins.
fn user_template_paths(
    disk: &Disk,
    config: &Config,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<PathBuf> {
    let wanted = FileFilter::Extensions(TEMPLATE_EXTENSIONS);
    let mut paths = config.files(disk, &config.templates, wanted, diagnostics);

    if config.in_package_json {
        // Of two with one name, json-schema-docs-generator takes the one with the longer path.
        paths.sort_by_key(|path| config.name_of(path).len());
    }
    paths
}

/// Removes the indentation of a built-in template, which would otherwise swell every page.
///
/// An indented line is joined to the line before it: directly if it starts with a tag, and otherwise
/// after a space. So a space that matters between two tags must be written within a line.
fn remove_indentation(template: &str) -> String {
    let mut out = String::with_capacity(template.len());
    for line in template.lines() {
        let content = line.trim_start();
        let is_indented = content.len() < line.len();
        let starts_with_tag = content.starts_with(['<', '{']);

        if is_indented && !starts_with_tag {
            out.push(' ');
        } else if !is_indented && !out.is_empty() {
            out.push('\n');
        }
        out.push_str(content);
    }
    out + "\n"
}

/// Returns the user's template that is named after the page `file`, if there is one.
pub fn page_override<'t>(
    file: &str,
    templates: &'t Templates,
    config: &Config,
) -> Option<&'t Template> {
    let name = paths::stem(file.as_ref());
    let template = templates.get(&name)?;
    if !template.is_user_defined() {
        return None;
    }

    // A section that happens to be called "Field" must not be rendered by the partial of that name.
    if config.pages.is_empty() && BUILT_IN_TEMPLATES.contains(format!("{name}.hbs")) {
        return None;
    }
    Some(template)
}
