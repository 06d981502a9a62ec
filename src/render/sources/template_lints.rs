//! Finds user templates that do not do what their names suggest: a partial that replaces a whole page,
//! and a template that nothing uses.

use std::collections::BTreeSet;

use super::templates::{BUILT_IN_TEMPLATES, page_override};
use crate::config::Config;
use crate::diagnostic::{Code, Diagnostic, Location, Severity};
use crate::load::paths;
use crate::render::template::{Template, Templates};
use crate::util::site_files::NOT_FOUND_PAGE;
use crate::util::text::did_you_mean;

/// Returns the warnings and notes about `templates`. `pages` are the file names of the site's pages.
pub fn check<'p>(
    templates: &Templates,
    pages: impl Iterator<Item = &'p str>,
    config: &Config,
) -> Vec<Diagnostic> {
    let mut diagnostics = Vec::new();
    if !templates.values().any(Template::is_user_defined) {
        return diagnostics;
    }

    let partials: BTreeSet<&str> = templates.values().flat_map(included_partials).collect();
    let mut used_names: BTreeSet<String> = BUILT_IN_TEMPLATES
        .files()
        .map(|file| paths::stem(file.path()))
        .collect();
    used_names.extend(partials.iter().map(|name| name.to_string()));

    for page in pages.chain([NOT_FOUND_PAGE]) {
        let name = paths::stem(page.as_ref());
        // With the `pages` setting, the author has named the page, and may well have meant the clash.
        let is_accidental_clash =
            config.pages.is_empty() && name != "index" && partials.contains(name.as_str());
        if is_accidental_clash && let Some(template) = page_override(page, templates, config) {
            diagnostics.push(partial_replaces_page(template, page));
        }
        used_names.insert(name);
    }

    // A computed name can include any template. And where there are several packages, each has pages of
    // its own, so a template may be there for another package.
    let has_computed_names = partials.iter().any(|name| name.starts_with('('));
    if has_computed_names || config.has_other_packages {
        return diagnostics;
    }

    for (name, template) in templates {
        if template.is_user_defined() && !used_names.contains(name) {
            diagnostics.push(unused_template(name, template, &used_names));
        }
    }
    diagnostics
}

/// Returns the name after each `{{>` and `{{#>`. A computed name starts with a parenthesis.
fn included_partials(template: &Template) -> impl Iterator<Item = &str> {
    let tags = template.source.text.split("{{").skip(1);
    tags.filter_map(partial_name)
}

/// Returns the name of the partial that a tag includes. `tag` is the text after the tag's `{{`.
fn partial_name(tag: &str) -> Option<&str> {
    let after_sigil = tag.trim_start_matches(['~', '#']).strip_prefix('>')?;
    let name = after_sigil.trim_start();

    match name.strip_prefix(['"', '\'', '[']) {
        Some(quoted) => quoted.split(['"', '\'', ']']).next(),
        None => name
            .split(|c: char| c.is_whitespace() || matches!(c, '}' | '~'))
            .next(),
    }
}

fn start_of(template: &Template) -> Location {
    Location::new(&template.source, (0..0).into())
}

fn partial_replaces_page(template: &Template, page: &str) -> Diagnostic {
    let message =
        format!("this partial has the name of the page {page}, and replaces that whole page");
    Diagnostic::warning(Code::PartialAsPage, message)
        .at(start_of(template))
        .help("rename the partial, and the tags that include it")
}

fn unused_template(name: &str, template: &Template, used_names: &BTreeSet<String>) -> Diagnostic {
    let message = format!("nothing uses the template `{name}`");
    let hint = format!(
        "name it after a page or a built-in template, or include it with `{{{{> {name}}}}}`"
    );
    Diagnostic::new(Severity::Note, Code::UnusedTemplate, message)
        .at(start_of(template))
        .help(hint)
        .suggest(did_you_mean(name, used_names.iter().map(String::as_str)))
}
