//! A run over every package of a configuration.

use std::sync::Arc;

use super::{Draft, Report, Run, sorted};
use crate::config::{Config, Overrides, Package};
use crate::diagnostic::{Code, Diagnostic, OrStop, Severity, Stopped};

impl Run<'_> {
    /// Renders each package, and goes on past a failure so that every problem is reported at once.
    pub(super) fn draft_packages(&mut self, main: &Config) -> Result<Vec<Draft>, Stopped> {
        if self.options.overrides.destination.is_some() && main.packages.len() > 1 {
            let error = Diagnostic::error(
                Code::Config,
                "`--out` is one folder, and there are several packages",
            );
            return Err(error.help("choose one with `--package NAME`"))
                .or_stop(&mut self.diagnostics);
        }
        // Each package reads the main settings again, under its own `allow`.
        self.diagnostics.clear();
        let drafts: Vec<_> = main
            .packages
            .iter()
            .map(|package| self.draft_package(package))
            .collect();
        drafts.into_iter().collect()
    }

    fn draft_package(&mut self, package: &Package) -> Result<Draft, Stopped> {
        let name = &package.name.text;
        let mut run = Self {
            scrutiny: self.scrutiny,
            ..Self::new(self.options, self.disk)
        };
        let overrides = Overrides {
            package: Some(name.clone()),
            ..self.options.overrides.clone()
        };
        let outcome =
            Config::load(self.disk, &overrides, &mut run.diagnostics).and_then(|config| {
                run.allow.clone_from(&config.allow);
                run.draft(&Arc::new(config), &overrides)
            });
        self.finished.append(&mut run.finished);
        self.finished.push(sorted(run.diagnostics, &run.allow));
        if outcome.is_err() {
            let note = Diagnostic::new(
                Severity::Note,
                Code::Packages,
                format!("the package `{name}` fails"),
            );
            self.diagnostics.push(
                note.at(package.name.location.clone())
                    .help("no package is written until all pass"),
            );
        }
        outcome
    }
}

/// The report of a run that made these sites.
pub fn total(config: &Config, mut reports: Vec<Report>) -> Result<Report, Stopped> {
    if config.packages.is_empty() {
        return reports.pop().ok_or(Stopped);
    }
    let sum = |count: fn(&Report) -> usize| reports.iter().map(count).sum();
    let (sections, endpoints, pages) = (
        sum(|one| one.sections),
        sum(|one| one.endpoints),
        sum(|one| one.pages),
    );
    let first = reports.first().cloned().ok_or(Stopped)?;
    Ok(Report {
        sections,
        endpoints,
        pages,
        packages: reports,
        ..first
    })
}

/// A model, an export or a mock is of one API, and cannot be of every package.
pub fn none_chosen(config: &Config) -> Option<Diagnostic> {
    let first = &config.packages.first()?.name;
    let note = Diagnostic::new(
        Severity::Note,
        Code::Packages,
        "this is made from the main settings, without any package's",
    );
    Some(
        note.at(first.location.clone())
            .help(format!("for a package, add `--package {}`", first.text)),
    )
}
