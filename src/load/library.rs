//! The schema files of a project: those that it lists, and those that references ask for.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::budget::ValueBudget;
use super::listing::{self, SCHEMA_EXTENSIONS, SchemaScope};
use super::paths::{has_extension, real};
use super::{Disk, Document, Selector, Store};
use crate::diagnostic::{Diagnostic, Stopped};
use crate::util::text::fold;

/// Why a referenced file was not read.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Refusal {
    Missing,
    Outside,
    DontParse,
}

/// The schema files that have been read, and the means to read more.
pub struct Library<'a> {
    store: &'a Store<Document>,
    disk: Disk,
    scope: SchemaScope<'a>,
    /// Real paths of the folders that references may reach into.
    inside: Vec<PathBuf>,
    by_path: FxHashMap<PathBuf, Result<&'a Document, Refusal>>,
    budget: ValueBudget,
    listings: FxHashMap<PathBuf, Vec<PathBuf>>,
    /// The files that the project lists, in order.
    pub listed: Vec<&'a Document>,
    /// Problems in files read on demand.
    pub diagnostics: Vec<Diagnostic>,
}

impl<'a> Library<'a> {
    pub fn load(
        store: &'a Store<Document>,
        disk: &Disk,
        scope: SchemaScope<'a>,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<Self, Stopped> {
        let budget = ValueBudget::default();
        let documents = listing::read(disk, scope, &budget, diagnostics)?;
        let listed: Vec<_> = documents
            .into_iter()
            .map(|document| store.keep(document))
            .collect();
        let folders = scope
            .schemas
            .iter()
            .map(|selector| match selector.base.parent() {
                Some(parent) if selector.base.is_file() => parent,
                _ => &selector.base,
            });
        Ok(Self {
            store,
            disk: disk.clone(),
            scope,
            inside: folders.chain([scope.root]).map(real).collect(),
            by_path: listed
                .iter()
                .map(|document| (document.path.clone(), Ok(*document)))
                .collect(),
            budget,
            listings: FxHashMap::default(),
            listed,
            diagnostics: Vec::new(),
        })
    }

    pub fn root(&self) -> &'a Path {
        self.scope.root
    }

    /// The file that a reference means by `path`: with or without its extension, in any letter case.
    pub fn open(&mut self, path: &Path) -> Result<&'a Document, Refusal> {
        if let Some(known) = self.by_path.get(path) {
            return *known;
        }
        let opened = self
            .find(path)
            .and_then(|found| match self.by_path.get(&found) {
                Some(known) => *known,
                None => self.read(&found),
            });
        self.by_path.insert(path.to_owned(), opened);
        opened
    }

    fn find(&mut self, path: &Path) -> Result<PathBuf, Refusal> {
        let with_extension = |extension: &&str| {
            let mut name = path.as_os_str().to_owned();
            name.extend([".".as_ref(), std::ffi::OsStr::new(extension)]);
            PathBuf::from(name)
        };
        let exact = has_extension(path, SCHEMA_EXTENSIONS).then(|| path.to_owned());
        let candidates: Vec<_> = exact
            .into_iter()
            .chain(SCHEMA_EXTENSIONS.iter().map(with_extension))
            .collect();
        if let Some(loaded) = candidates
            .iter()
            .find(|path| self.by_path.get(*path).is_some_and(Result::is_ok))
        {
            return Ok(loaded.clone());
        }
        if !self.is_inside(path) {
            return Err(Refusal::Outside);
        }
        if let Some(found) = candidates
            .into_iter()
            .chain([path.to_owned()])
            .find(|path| self.disk.is_file(path))
        {
            return Ok(found);
        }
        let bare = |path: &Path| {
            let path = if has_extension(path, SCHEMA_EXTENSIONS) {
                path.with_extension("")
            } else {
                path.to_owned()
            };
            fold(&path.to_string_lossy())
        };
        let wanted = bare(path);
        self.near(path)
            .iter()
            .find(|file| bare(file) == wanted)
            .cloned()
            .ok_or(Refusal::Missing)
    }

    /// The schema files in and below the last folder of `path` that exists.
    pub fn near(&mut self, path: &Path) -> &[PathBuf] {
        let folder = path.ancestors().skip(1).find(|folder| folder.is_dir());
        let Some(folder) = folder.filter(|folder| self.is_inside(folder)) else {
            return &[];
        };
        self.listings.entry(folder.to_owned()).or_insert_with(|| {
            self.disk
                .search(self.scope.search(&Selector::path(folder)))
                .files
        })
    }

    fn is_inside(&self, path: &Path) -> bool {
        let path = real(path);
        self.inside.iter().any(|folder| path.starts_with(folder))
    }

    fn read(&mut self, path: &Path) -> Result<&'a Document, Refusal> {
        if !self.is_inside(path) {
            return Err(Refusal::Outside);
        }
        if self.scope.excludes(path) {
            return Err(Refusal::DontParse);
        }
        let read = self.budget.check().and_then(|()| {
            Document::read(&self.disk, self.scope.root, path, &mut self.diagnostics)
        });
        let opened = match read.inspect(|document| self.budget.spend(document)) {
            Ok(document) => Ok(self.store.keep(document)),
            Err(error) => {
                self.diagnostics.push(error);
                Err(Refusal::Missing)
            }
        };
        self.by_path.insert(path.to_owned(), opened);
        opened
    }
}
