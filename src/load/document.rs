//! One parsed file, and the choice of its parser.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::parse::ParseContext;
use super::{Disk, Node, NodeData, json, paths, toml, yaml};
use crate::diagnostic::{Diagnostic, Location, SourceFile, Span};

/// A JSON, YAML or TOML file, with its text and its tree.
#[derive(Debug)]
pub struct Document {
    pub path: PathBuf,
    pub source: Arc<SourceFile>,
    pub root: Node,
    /// The number of values in the tree.
    pub(super) value_count: usize,
}

impl Document {
    /// Reads and parses the file at `path`. Messages name the file relative to `project_root`.
    pub fn read(
        disk: &Disk,
        project_root: &Path,
        path: &Path,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Self, Diagnostic> {
        let name = paths::relative(project_root, path);
        let source = disk.read_text(path, &name)?;

        let mut context = ParseContext::new(&source, warnings);
        let root = if paths::has_extension(path, &["toml"]) {
            toml::parse(&mut context)?
        } else if is_yaml(path, &source.text) {
            yaml::parse(&mut context)?
        } else {
            json::parse(&mut context)?
        };
        let value_count = context.value_count;

        Ok(Self {
            path: path.to_owned(),
            source,
            root,
            value_count,
        })
    }

    /// Returns the document whose only value is the text of `source` from the offset `start` on.
    pub(super) fn of_text(path: &Path, source: Arc<SourceFile>, start: usize) -> Self {
        let root = Node {
            span: Span::from(start..source.text.len()),
            data: NodeData::String(source.text[start..].into()),
        };
        Self {
            path: path.to_owned(),
            source,
            root,
            value_count: 1,
        }
    }

    /// Returns the location of `span` in this file.
    pub fn at(&self, span: Span) -> Location {
        Location::new(&self.source, span)
    }
}

/// A file without an extension is YAML unless it starts like JSON or like a JSON comment.
fn is_yaml(path: &Path, text: &str) -> bool {
    match path.extension() {
        Some(_) => paths::has_extension(path, &["yaml", "yml"]),
        None => !text.trim_start().starts_with(['{', '[', '/']),
    }
}

/// Parses YAML text that does not come from a file. Warnings are dropped.
pub fn yaml_value(text: &str) -> Result<serde_json::Value, Diagnostic> {
    let source = Arc::new(SourceFile::new(String::new(), text.to_owned()));
    let root = yaml::parse(&mut ParseContext::new(&source, &mut Vec::new()))?;
    Ok(root.to_value())
}
