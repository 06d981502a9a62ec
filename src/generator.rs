//! [`Generator`], the entry point of the library. It collects options, and hands each command to `pipeline/`.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde_json::Value;

use crate::diagnostic::Diagnostics;
use crate::diff::Diff;
use crate::export::ExportFormat;
use crate::hooks::{FieldAttribute, HookError, TemplateEngine};
use crate::load::Disk;
use crate::pipeline::{self, Output, Report, Run, RunOptions, Stage};
use crate::watch::{Mock, MockOptions, WatchOptions, Watcher};

/// A project, and how to make its documentation. Each run reads the configuration and the schemas afresh.
#[derive(Clone, Default)]
#[must_use]
pub struct Generator {
    options: RunOptions,
}

impl Generator {
    /// Creates a generator for the project in the current folder.
    pub fn new() -> Self {
        Self::default()
    }

    /// Acts as if `folder` were the current one.
    pub fn folder(mut self, folder: impl Into<PathBuf>) -> Self {
        self.options.overrides.folder = folder.into();
        self
    }

    /// Reads this configuration file instead of looking for one.
    pub fn config(mut self, file: impl Into<PathBuf>) -> Self {
        self.options.overrides.config = Some(file.into());
        self
    }

    /// Works only on the package of this name, among the configured `packages`.
    pub fn package(mut self, name: impl Into<String>) -> Self {
        self.options.overrides.package = Some(name.into());
        self
    }

    /// Works only on the version of this name, among the configured `versions`.
    pub fn api_version(mut self, name: impl Into<String>) -> Self {
        self.options.overrides.version = Some(name.into());
        self
    }

    /// Works on whatever `path` names. That is a project if there is one at `path`; otherwise a configured version
    /// of that name; otherwise the schemas at `path`.
    pub fn project_or_schemas(mut self, path: &str) -> Self {
        self.options.overrides.set_project_or_schemas(path);
        self
    }

    /// Replaces the configured `schemas` with these files, folders or globs, if there are any.
    pub fn schemas(mut self, paths: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.options.overrides.schemas = paths.into_iter().map(Into::into).collect();
        self
    }

    /// Replaces the configured `destination`.
    pub fn destination(mut self, folder: impl Into<PathBuf>) -> Self {
        self.options.overrides.destination = Some(folder.into());
        self
    }

    /// Replaces the configured `api_url`.
    pub fn api_url(mut self, url: impl Into<String>) -> Self {
        self.options.overrides.api_url = Some(url.into());
        self
    }

    /// Makes a build validate the authors' examples, and fail on any warning.
    pub fn strict(mut self, strict: bool) -> Self {
        self.options.strict = strict;
        self
    }

    /// Makes a build replace files in the output folder that no build wrote. By default it keeps them and warns.
    pub fn force(mut self, force: bool) -> Self {
        self.options.force = force;
        self
    }

    /// Sets how example data becomes text, in place of indented JSON. Request samples are not affected: they must run.
    pub fn format_examples(
        mut self,
        format: impl Fn(&Value) -> String + Send + Sync + 'static,
    ) -> Self {
        self.options.hooks.format_example = Some(Arc::new(format));
        self
    }

    /// Sets how each of the configured `attribute_parameters` gets its value for a field.
    /// The default is `attribute.keyword(attribute.name())`; `None` leaves the attribute out.
    pub fn field_attributes(
        mut self,
        value: impl Fn(&FieldAttribute) -> Option<Value> + Send + Sync + 'static,
    ) -> Self {
        self.options.hooks.attribute_value = Some(Arc::new(value));
        self
    }

    /// Renders every page with `engine` in place of Handlebars.
    pub fn template_engine(mut self, engine: impl TemplateEngine + 'static) -> Self {
        self.options.hooks.engine = Some(Arc::new(engine));
        self
    }

    /// Registers a Handlebars helper. The helper gets the arguments, and its result is escaped like any other value.
    pub fn helper(
        mut self,
        name: impl Into<String>,
        helper: impl Fn(&[Value]) -> Result<Value, HookError> + Send + Sync + 'static,
    ) -> Self {
        let helpers = &mut self.options.hooks.helpers;
        helpers.insert(name.into(), Arc::new(helper));
        self
    }

    /// Calls `report` as each stage of a run starts.
    pub fn on_stage(mut self, report: impl Fn(Stage) + Send + Sync + 'static) -> Self {
        self.options.on_stage = Some(Arc::new(report));
        self
    }

    /// Renders the site and writes it. With `packages`, none is written until all have rendered.
    /// On failure the output folder is as it was.
    pub fn build(&self) -> Result<Report, Diagnostics> {
        Run::new(&self.options, &Disk::default()).build(|_| {})
    }

    /// Does all that a strict build does, but writes nothing.
    pub fn check(&self) -> Result<Report, Diagnostics> {
        Run::new(&self.options, &Disk::default()).check()
    }

    /// Returns the site model, as JSON.
    pub fn model(&self) -> Result<Output, Diagnostics> {
        Run::new(&self.options, &Disk::default()).model()
    }

    /// Returns the API in another format.
    pub fn export(&self, format: ExportFormat) -> Result<Output, Diagnostics> {
        Run::new(&self.options, &Disk::default()).export(format, None)
    }

    /// Returns the API in another format, and also writes it to `file`. This fails if `file` is an input of the
    /// project.
    pub fn export_to(
        &self,
        format: ExportFormat,
        file: impl AsRef<Path>,
    ) -> Result<Output, Diagnostics> {
        Run::new(&self.options, &Disk::default()).export(format, Some(file.as_ref()))
    }

    /// Returns what has changed from the API of `old` to this one. This project's `allow` and `allow_removal` apply.
    /// It is an error if neither API has an endpoint.
    pub fn diff(&self, old: &Self) -> Result<Diff, Diagnostics> {
        pipeline::diff(&old.options, &self.options)
    }

    /// Returns what has changed since the commit that git calls `reference`. The work tree is left alone.
    /// A `reference` that ends in `...` stands for its merge base with `HEAD`.
    pub fn diff_since(&self, reference: &str) -> Result<Diff, Diagnostics> {
        pipeline::diff_since(reference, &self.options)
    }

    /// Loads the schemas and starts a server that answers as they say.
    /// The server follows edits once [`Mock::run`] is called.
    pub fn mock(&self, options: &MockOptions) -> Result<Mock, Diagnostics> {
        Mock::new(self.options.clone(), options)
    }

    /// Binds the preview server. Nothing is built until [`Watcher::run`].
    pub fn watch(&self, options: &WatchOptions) -> Result<Watcher, Diagnostics> {
        Watcher::new(self.options.clone(), options).map_err(Diagnostics::from)
    }
}
