//! Finishes the links when all pages are rendered: runs the deferred checks, and reports the problems.
//!
//! Pages are rendered in any order, so the checks and problems are sorted first. A description that
//! many pages show gets one report.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::checks::{DeferredLink, LinkChecker};
use super::links::{LinkFindings, LinkResolver};
use super::location::LinkLocation;
use super::problem::{LinkProblem, UnresolvedName};
use crate::diagnostic::{Diagnostic, SourceFile};
use crate::limits;
use crate::util::site_files::SiteFiles;
use crate::util::text::did_you_mean;

/// A problem, and where its link is written.
pub struct LocatedProblem {
    pub problem: LinkProblem,
    pub location: LinkLocation,
}

impl LocatedProblem {
    fn sort_key(&self) -> impl Ord {
        (self.problem.diagnostic.message(), self.location.sort_key())
    }
}

impl LinkResolver<'_> {
    /// Adds the linked files to the finished `files`, checks the deferred links against them, and
    /// reports all problems.
    pub fn finish(&self, files: &mut SiteFiles, diagnostics: &mut Vec<Diagnostic>) {
        let LinkFindings {
            mut deferred,
            mut problems,
        } = std::mem::take(&mut *self.findings());
        self.linked_files.move_into(files);

        deferred.sort_by(|a, b| a.sort_key().cmp(&b.sort_key()));
        deferred.dedup_by(|a, b| a.sort_key() == b.sort_key());

        let mut checker = LinkChecker::new(files, self.site, &self.pages, self.config, self.disk);
        for DeferredLink {
            target,
            anchor,
            location,
        } in deferred
        {
            if let Err(problem) = checker.check(target, &anchor) {
                problems.push(LocatedProblem { problem, location });
            }
        }

        problems.sort_by(|a, b| a.sort_key().cmp(&b.sort_key()));
        problems.dedup_by(|a, b| a.sort_key() == b.sort_key());

        let sources = self.description_sources();
        for (index, LocatedProblem { problem, location }) in problems.into_iter().enumerate() {
            // Searching is slow, so past the limit a problem gets only a position that is already known.
            let diagnostic = if index < limits::EXPLAINED_LINKS {
                let hint = problem
                    .unresolved
                    .and_then(|name| self.suggest(name, &mut checker));
                problem.diagnostic.suggest(hint).at(location.find(&sources))
            } else {
                problem.diagnostic.at(location.find(&[]))
            };
            diagnostics.push(diagnostic);
        }
    }

    /// Returns the files in which a description can be written: the schemas and the configuration.
    fn description_sources(&self) -> Vec<&Arc<SourceFile>> {
        let mut sources: Vec<_> = self.site.sources.iter().collect();
        if let Some(document) = &self.config.document {
            sources.push(&document.source);
        }
        sources
    }

    /// Returns a "did you mean" hint for `name`, if something similar exists.
    fn suggest(&self, name: UnresolvedName, checker: &mut LinkChecker) -> Option<String> {
        match name {
            UnresolvedName::Id { scheme, id } => {
                let known_ids: BTreeSet<&str> = self.ids_with_scheme(scheme).collect();
                did_you_mean(&id, known_ids)
            }
            UnresolvedName::Anchor { page, anchor } => checker.suggest_anchor(&page, &anchor),
            UnresolvedName::File(file) => checker.suggest_file(&file),
        }
    }
}
