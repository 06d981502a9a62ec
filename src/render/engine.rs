//! Renders one page, with Handlebars or with a program's own engine.

use std::collections::BTreeMap;

use handlebars::{Context, Handlebars, RenderContext, RenderError, RenderErrorReason, Renderable};

use super::context::{Page, Surroundings};
use super::partial::{self, Exceeded};
use super::templates::{Origin, Templates, is_built_in};
use super::{helpers, html};
use crate::diagnostic::{Code, Diagnostic, Location};
use crate::hooks::Hooks;
use crate::limits;
use crate::text::did_you_mean;

/// The template of every page that has none of its own.
const PAGE: &str = "page";

pub struct Engine<'r> {
    registry: Handlebars<'r>,
    origins: BTreeMap<String, Origin>,
    around: &'r Surroundings<'r>,
    hooks: &'r Hooks,
}

/// The text of a page, which may not grow without end.
struct Bounded(String);

impl handlebars::Output for Bounded {
    fn write(&mut self, text: &str) -> std::io::Result<()> {
        if self.0.len() + text.len() > limits::PAGE_BYTES {
            return Err(std::io::ErrorKind::FileTooLarge.into());
        }
        self.0.push_str(text);
        Ok(())
    }
}

impl<'r> Engine<'r> {
    pub fn new(templates: Templates, around: &'r Surroundings<'r>, hooks: &'r Hooks) -> Self {
        let mut registry = Handlebars::new();
        registry.register_escape_fn(html::escape);
        for (name, template) in templates.compiled {
            registry.register_template(&name, template);
        }
        helpers::register(&mut registry, around, hooks);
        Self { registry, origins: templates.origins, around, hooks }
    }

    /// The user's template that is named after the page.
    fn template_of<'p>(&self, page: &'p Page) -> Option<&'p str> {
        let name = std::path::Path::new(&page.file).file_stem()?.to_str()?;
        // A section that happens to be called "Field" must not be rendered by the partial of that name.
        let may_have_one = !is_built_in(name) || !self.around.config.pages.is_empty();
        self.origins.get(name).filter(|origin| origin.is_users && may_have_one).map(|_| name)
    }

    pub fn has_template_of(&self, page: &Page) -> bool {
        self.template_of(page).is_some()
    }

    pub fn render(&self, page: &Page) -> Result<String, Diagnostic> {
        let data = self.around.context(page);
        if let Some(engine) = &self.hooks.engine {
            let failed = |error| Diagnostic::error(Code::Template, format!("cannot render {}: {error}", page.file));
            return engine.render(&page.file, &data).map_err(failed);
        }
        let context = Context::from(data);
        let mut out = Bounded(String::with_capacity(32 << 10));
        partial::start_page();
        if let Some(template) = self.registry.get_template(self.template_of(page).unwrap_or(PAGE)) {
            let mut state = RenderContext::new(template.name.as_ref());
            template
                .render(&self.registry, &context, &mut state, &mut out)
                .map_err(|error| self.explain(&error, page))?;
        }
        out.0.shrink_to_fit();
        Ok(out.0)
    }

    /// The message leaves the page out, so that a mistake in a partial is reported once.
    fn explain(&self, error: &RenderError, page: &Page) -> Diagnostic {
        let broken = |message: String| Diagnostic::error(Code::Template, message);
        let explained = match error.reason() {
            RenderErrorReason::PartialNotFound(name) => broken(format!("there is no partial named `{name}`"))
                .help("a partial is named after its file, without the extension")
                .suggest(did_you_mean(name, self.origins.keys().map(String::as_str))),
            RenderErrorReason::HelperNotFound(name) => broken(format!("there is no helper named `{name}`"))
                .help("helpers that were written in JavaScript must be registered through the Rust library"),
            RenderErrorReason::NestedError(inner) if inner.is::<Exceeded>() => {
                Diagnostic::error(Code::LimitExceeded, inner.to_string())
                    .help("a partial that includes itself needs an `{{#if}}` that ends it")
            }
            RenderErrorReason::IOError(_) => {
                let message = format!("{} is larger than the limit of {} MB", page.file, limits::PAGE_BYTES >> 20);
                Diagnostic::error(Code::LimitExceeded, message).help("spread its sections over more pages")
            }
            RenderErrorReason::InvalidJsonIndex(name) => {
                broken(format!("`{name}` is read from a list")).help("loop over the list with `{{#each}}`")
            }
            other => broken(other.to_string()).help("`docs model` prints what templates receive"),
        };
        let source = error.template_name.as_ref().and_then(|name| self.origins.get(name)).map(|origin| &origin.source);
        explained.at(source.map(|source| {
            Location::new(source, source.span_at(error.line_no.unwrap_or(1), error.column_no.unwrap_or(1)))
        }))
    }
}
