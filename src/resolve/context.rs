//! The state of the section that is being resolved.

use std::cell::RefCell;
use std::collections::BTreeSet;

use super::catalog::SectionEntry;
use super::examples::SectionExamples;
use super::project::ProjectContext;
use super::servers;
use crate::config::ApiServer;
use crate::diagnostic::Diagnostic;
use crate::labels::Labels;
use crate::schema::{Link, SchemaGraph, SchemaId};

/// The state of one section, which only one thread uses.
pub struct Context<'a> {
    pub project: &'a ProjectContext<'a>,
    /// The section, or `None` while resolving what belongs to the whole API.
    pub entry: Option<&'a SectionEntry<'a>>,
    pub labels: &'a Labels,
    /// The schemas as seen from the section's resource.
    pub graph: SchemaGraph<'a>,
    pub examples: SectionExamples<'a>,
    findings: RefCell<SectionFindings>,
}

/// What resolving produces besides the model.
#[derive(Default)]
pub struct SectionFindings {
    pub diagnostics: Vec<Diagnostic>,
    /// The schemas without a section that some field links to.
    pub linked_types: BTreeSet<SchemaId>,
}

impl SectionFindings {
    pub fn merge(&mut self, other: Self) {
        self.diagnostics.extend(other.diagnostics);
        self.linked_types.extend(other.linked_types);
    }
}

impl<'a> Context<'a> {
    /// Runs `work` in a new context for the section `entry`, or for the whole API.
    pub fn run<T>(
        project: &'a ProjectContext<'a>,
        entry: Option<&'a SectionEntry<'a>>,
        work: impl FnOnce(&Context) -> T,
    ) -> (T, SectionFindings) {
        let graph = SchemaGraph::new(project.schemas, entry.map(|entry| entry.resource.schema));
        let context = Self {
            project,
            entry,
            labels: &project.labels,
            graph,
            examples: SectionExamples::new(project, graph, entry),
            findings: RefCell::default(),
        };
        let result = work(&context);

        let mut findings = context.findings.into_inner();
        findings
            .diagnostics
            .extend(context.examples.search.finish());
        (result, findings)
    }

    /// Runs `work` in a new context for `entry`, and adds its findings to those of this context.
    ///
    /// The result does not depend on what this section has done so far, so it can be cached for
    /// all sections.
    pub fn run_isolated<T>(
        &self,
        entry: Option<&'a SectionEntry<'a>>,
        work: impl FnOnce(&Context) -> T,
    ) -> T {
        let (result, findings) = Self::run(self.project, entry, work);
        self.add_findings(findings);
        result
    }

    /// Adds what another context has found.
    pub fn add_findings(&self, findings: SectionFindings) {
        self.findings.borrow_mut().merge(findings);
    }

    /// Counts a section's text towards the limit of the whole site.
    pub fn count_text(&self, bytes: usize) {
        if let Some(entry) = self.entry {
            let place = &self.graph.get(entry.resource.schema).place;
            self.project.count_text(bytes, place);
        }
    }

    /// The URL that this section's links are relative to, without a closing slash.
    pub fn server(&self) -> &'a str {
        let api_url = self.project.api_url();
        let url = match self.entry {
            Some(entry) => servers::resource_server(self.project.schemas, entry.resource, api_url),
            None => api_url,
        };
        url.trim_end_matches('/')
    }

    /// Returns the servers that `link` has in place of the API's.
    pub fn own_servers(&self, link: &Link) -> Vec<ApiServer> {
        servers::own_servers(link, self.project.schemas, self.project.config)
    }

    pub fn warn(&self, warning: Diagnostic) {
        self.findings.borrow_mut().diagnostics.push(warning);
    }

    /// Records that fields link to these schemas, which must therefore be described as types.
    pub fn add_linked_types(&self, ids: impl IntoIterator<Item = SchemaId>) {
        self.findings.borrow_mut().linked_types.extend(ids);
    }

    /// Removes and returns the schemas that [`Self::add_linked_types`] has recorded.
    pub fn take_linked_types(&self) -> BTreeSet<SchemaId> {
        std::mem::take(&mut self.findings.borrow_mut().linked_types)
    }
}
