//! What a site is made of besides the model, as read from the disk.

mod compact;
pub mod guide_files;
mod guide_names;
pub mod static_files;
pub mod template_use;
pub mod templates;
mod theme;

pub use crate::labels::Labels;
pub use theme::{BUILT_IN_THEMES, Theme};

use super::template::Templates;
use crate::config::Config;
use crate::diagnostic::{Diagnostic, Stopped, stop_on_error};
use crate::hooks::Hooks;
use crate::load::Disk;
use crate::model::Linked;

/// How the site looks. It needs no schema, so it is prepared while they load.
pub struct Appearance {
    pub labels: Labels,
    pub theme: Theme,
    pub templates: Templates,
}

impl Appearance {
    pub fn load(
        disk: &Disk,
        config: &Config,
        hooks: &Hooks,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<Self, Stopped> {
        let labels = Labels::new(config, diagnostics);
        let theme = Theme::load(disk, config, diagnostics)?;
        let templates = templates::load(disk, config, &theme, hooks, diagnostics);
        stop_on_error(diagnostics).map(|()| Self {
            labels,
            theme,
            templates,
        })
    }

    /// What the templates need of a response that is a resource.
    pub fn linked(&self, hooks: &Hooks) -> Linked {
        if self.templates.values().any(|template| template.is_users) || hooks.engine.is_some() {
            Linked::Repeated
        } else {
            Linked::Omitted
        }
    }
}
