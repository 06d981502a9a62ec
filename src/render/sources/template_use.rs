//! A user's templates that do not do what their names suggest.

use std::collections::BTreeSet;

use super::templates::{BUILT_IN_TEMPLATES, named_after};
use crate::config::Config;
use crate::diagnostic::{Code, Diagnostic, Location, Severity};
use crate::load::paths;
use crate::render::template::{Template, Templates};
use crate::util::site_files::NOT_FOUND_PAGE;
use crate::util::text::did_you_mean;

/// `pages` are the files of the site's pages.
pub fn check<'p>(
    templates: &Templates,
    pages: impl Iterator<Item = &'p str>,
    config: &Config,
) -> Vec<Diagnostic> {
    if !templates.values().any(|template| template.is_users) {
        return Vec::new();
    }
    let included: BTreeSet<_> = templates.values().flat_map(partials_of).collect();
    let has_computed_names = included.iter().any(|name| name.starts_with('('));
    let mut uses: BTreeSet<_> = BUILT_IN_TEMPLATES
        .files()
        .map(|file| paths::stem(file.path()))
        .collect();
    let mut found = Vec::new();
    for page in pages.chain([NOT_FOUND_PAGE]) {
        let name = paths::stem(page.as_ref());
        // With `pages`, the author has named the page, and may well have meant it.
        let is_a_slip = config.pages.is_empty() && name != "index" && included.contains(&*name);
        found.extend(
            named_after(page, templates, config)
                .filter(|_| is_a_slip)
                .map(|one| partial_as_page(one, page)),
        );
        uses.insert(name);
    }
    uses.extend(included.into_iter().map(str::to_owned));
    // Each package has pages of its own, and the templates may be there for another.
    if !has_computed_names && !config.is_one_of_several {
        let unused = templates
            .iter()
            .filter(|(name, template)| template.is_users && !uses.contains(*name));
        found.extend(unused.map(|(name, template)| unused_template(name, template, &uses)));
    }
    found
}

/// The name after each `{{>` and `{{#>`. One that is computed starts with a bracket.
fn partials_of(template: &Template) -> impl Iterator<Item = &str> {
    template.source.text.split("{{").skip(1).filter_map(|tag| {
        let rest = tag
            .trim_start_matches(['~', '#'])
            .strip_prefix('>')?
            .trim_start();
        match rest.strip_prefix(['"', '\'', '[']) {
            Some(quoted) => quoted.split(['"', '\'', ']']).next(),
            None => rest
                .split(|c: char| c.is_whitespace() || matches!(c, '}' | '~'))
                .next(),
        }
    })
}

fn start_of(template: &Template) -> Location {
    Location::new(&template.source, (0..0).into())
}

fn partial_as_page(template: &Template, page: &str) -> Diagnostic {
    let message =
        format!("this partial has the name of the page {page}, and replaces that whole page");
    Diagnostic::warning(Code::PartialAsPage, message)
        .at(start_of(template))
        .help("rename the partial, and the tags that include it")
}

fn unused_template(name: &str, template: &Template, uses: &BTreeSet<String>) -> Diagnostic {
    Diagnostic::new(
        Severity::Note,
        Code::UnusedTemplate,
        format!("nothing uses the template `{name}`"),
    )
    .at(start_of(template))
    .help(format!(
        "name it after a page or a built-in template, or include it with `{{{{> {name}}}}}`"
    ))
    .suggest(did_you_mean(name, uses.iter().map(String::as_str)))
}
