//! The section in hand: where it is, its examples, and what resolving it has found.

use std::cell::RefCell;
use std::collections::BTreeSet;

use super::access;
use super::catalog::Entry;
use super::examples::Examples;
use super::project::Project;
use crate::diagnostic::Diagnostic;
use crate::labels::Labels;
use crate::schema::{SchemaGraph, SchemaId};

pub struct Context<'a> {
    pub project: &'a Project<'a>,
    /// `None` for what belongs to the whole API.
    pub entry: Option<&'a Entry<'a>>,
    pub labels: &'a Labels,
    pub graph: SchemaGraph<'a>,
    pub examples: Examples<'a>,
    findings: RefCell<Findings>,
}

#[derive(Default)]
pub struct Findings {
    pub diagnostics: Vec<Diagnostic>,
    /// Schemas without a section that some field links to.
    pub linked: BTreeSet<SchemaId>,
}

impl Findings {
    pub fn merge(&mut self, mut other: Self) {
        self.diagnostics.append(&mut other.diagnostics);
        self.linked.extend(other.linked);
    }
}

impl<'a> Context<'a> {
    /// Runs `work` for the section at `position`, or for the whole API.
    pub fn run<T>(
        project: &'a Project<'a>,
        position: Option<usize>,
        work: impl FnOnce(&Context) -> T,
    ) -> (T, Findings) {
        Self::run_in(
            project,
            position.and_then(|position| project.catalog.entries.get(position)),
            work,
        )
    }

    /// Runs `work` for `entry` as if nothing had come before, so that any section would have got the same.
    pub fn apart<T>(&self, entry: Option<&'a Entry<'a>>, work: impl FnOnce(&Context) -> T) -> T {
        let (result, findings) = Self::run_in(self.project, entry, work);
        self.findings.borrow_mut().merge(findings);
        result
    }

    fn run_in<T>(
        project: &'a Project<'a>,
        entry: Option<&'a Entry<'a>>,
        work: impl FnOnce(&Context) -> T,
    ) -> (T, Findings) {
        let graph = SchemaGraph::new(project.schemas, entry.map(|entry| entry.resource.schema));
        let context = Self {
            project,
            entry,
            labels: &project.labels,
            graph,
            examples: Examples::new(project, graph, entry),
            findings: RefCell::default(),
        };
        let result = work(&context);
        let mut findings = context.findings.into_inner();
        findings
            .diagnostics
            .extend(context.examples.search.finish());
        (result, findings)
    }

    /// Counts text towards the limit of the whole site.
    pub fn count_text(&self, bytes: usize) {
        self.entry.inspect(|entry| {
            self.project
                .count_text(bytes, &self.graph.get(entry.resource.schema).place)
        });
    }

    /// The URL that this section's links are relative to.
    pub fn server(&self) -> &'a str {
        access::server_of(self.project, self.entry.map(|entry| entry.resource))
    }

    pub fn warn(&self, warning: Diagnostic) {
        self.findings.borrow_mut().diagnostics.push(warning);
    }

    /// Asks for these schemas to be described, because fields link to them.
    pub fn link_to(&self, ids: impl IntoIterator<Item = SchemaId>) {
        self.findings.borrow_mut().linked.extend(ids);
    }

    pub fn take_linked(&self) -> BTreeSet<SchemaId> {
        std::mem::take(&mut self.findings.borrow_mut().linked)
    }
}
