//! Renders every package of a configuration. Each package is a site of its own, with its own output folder.

use std::sync::Arc;

use super::site::PendingSite;
use super::{Report, Run, apply_allow};
use crate::config::{Config, Overrides, Package};
use crate::diagnostic::{Code, Diagnostic, Severity, Stopped};

impl Run<'_> {
    /// Renders each package. A failure does not stop the other packages, so that every problem is reported at once.
    pub(super) fn render_packages(&mut self, main: &Config) -> Result<Vec<PendingSite>, Stopped> {
        if self.options.overrides.destination.is_some() && main.packages.len() > 1 {
            let error = Diagnostic::error(
                Code::Config,
                "`--out` is one folder, and there are several packages",
            );
            self.diagnostics
                .push(error.help("choose one with `--package NAME`"));
            return Err(Stopped);
        }

        // Each package reads the main settings again, and reports their problems under its own `allow`.
        self.diagnostics.clear();

        let mut results = Vec::new();
        for package in &main.packages {
            results.push(self.render_package(package));
        }
        results.into_iter().collect()
    }

    /// Renders one package in a run of its own, and takes over that run's diagnostics.
    fn render_package(&mut self, package: &Package) -> Result<PendingSite, Stopped> {
        let name = &package.name.text;
        let mut run = Self::new(self.options, self.disk);
        run.strictness = self.strictness;
        let result = run.load_and_render_package(name);

        self.filtered.append(&mut run.filtered);
        self.filtered.push(apply_allow(run.diagnostics, &run.allow));

        if result.is_err() {
            let note = Diagnostic::new(
                Severity::Note,
                Code::Packages,
                format!("the package `{name}` fails"),
            )
            .at(package.name.location.clone())
            .help("no package is written until all pass");
            self.diagnostics.push(note);
        }
        result
    }

    fn load_and_render_package(&mut self, name: &str) -> Result<PendingSite, Stopped> {
        let overrides = Overrides {
            package: Some(name.to_owned()),
            ..self.options.overrides.clone()
        };
        let config = Config::load(self.disk, &overrides, &mut self.diagnostics)?;
        self.allow.clone_from(&config.allow);
        self.render_site(&Arc::new(config), &overrides)
    }
}

/// Returns the report of a whole run from those of its packages: the counts are sums, and the rest is the first's.
pub fn combine_reports(reports: Vec<Report>) -> Result<Report, Stopped> {
    let first = reports.first().cloned().ok_or(Stopped)?;
    Ok(Report {
        sections: reports.iter().map(|report| report.sections).sum(),
        endpoints: reports.iter().map(|report| report.endpoints).sum(),
        pages: reports.iter().map(|report| report.pages).sum(),
        packages: reports,
        ..first
    })
}

/// Returns a note for a model, an export or a mock of a project that has packages, of which none was chosen.
/// Each of those is made of one API, and cannot cover every package.
pub fn no_package_chosen_note(config: &Config) -> Option<Diagnostic> {
    let first = &config.packages.first()?.name;
    let message = "this is made from the main settings, without any package's";
    let note = Diagnostic::new(Severity::Note, Code::Packages, message)
        .at(first.location.clone())
        .help(format!("for a package, add `--package {}`", first.text));
    Some(note)
}
