//! Reads what a site is made of besides the model: its theme, templates, guides and static files.
//!
//! Read the files in this order:
//!
//! - `static_files`: the user's files that are published unchanged.
//! - `guide_files`: the Markdown guides and their front matter.
//! - `guide_names`: which page each guide becomes.
//! - `theme`: the style sheets, scripts and images.
//! - `minify`: minifies the built-in style sheets and scripts. `build.rs` runs it, and only its tests
//!   run here.
//! - `templates`: the built-in, theme and user templates.
//! - `template_lints`: warnings about misnamed and unused templates.

pub mod guide_files;
mod guide_names;
#[cfg(test)]
mod minify;
pub mod static_files;
pub mod template_lints;
pub mod templates;
mod theme;

pub use theme::{Theme, default_theme_files};

use super::template::{Template, Templates};
use crate::config::Config;
use crate::diagnostic::{Diagnostic, Stopped, stop_on_error};
use crate::hooks::Hooks;
use crate::labels::Labels;
use crate::load::Disk;
use crate::model::LinkedDefinitions;

/// How the site looks. This needs no schema, so it is prepared while the schemas load.
pub struct Appearance {
    pub labels: Labels,
    pub theme: Theme,
    pub templates: Templates,
}

impl Appearance {
    /// Reads the labels and the theme, and parses the templates.
    pub fn load(
        disk: &Disk,
        config: &Config,
        hooks: &Hooks,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<Self, Stopped> {
        let labels = Labels::new(config, diagnostics);
        let theme = Theme::load(disk, config, diagnostics);
        let templates = templates::load(disk, config, &theme, hooks, diagnostics);
        stop_on_error(diagnostics)?;

        Ok(Self {
            labels,
            theme,
            templates,
        })
    }

    /// Says whether a response that is a resource must repeat that resource's definition in the model.
    /// The built-in templates only link to the resource, but a user's template or engine may read it.
    pub fn linked_definitions(&self, hooks: &Hooks) -> LinkedDefinitions {
        let has_user_templates = self.templates.values().any(Template::is_user_defined);
        if has_user_templates || hooks.engine.is_some() {
            LinkedDefinitions::Repeated
        } else {
            LinkedDefinitions::Omitted
        }
    }
}
