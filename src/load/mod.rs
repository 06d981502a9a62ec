//! Files to trees with positions.

mod budget;
mod decode;
mod disk;
mod front_matter;
mod history;
mod json;
mod library;
mod listing;
mod node;
mod parse;
pub mod paths;
pub mod prmd;
mod search;
mod store;
mod toml;
mod yaml;
mod yaml_comments;

use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use disk::Disk;
pub use front_matter::FrontMatter;
pub use history::Snapshot;
pub use library::{Library, Refusal};
pub use listing::{SCHEMA_EXTENSIONS, SchemaScope, is_schema};
pub use node::{Data, Member, Node};
pub use search::{Search, Selector, Wanted};
pub use store::Store;

use crate::diagnostic::{Diagnostic, Location, Source, Span};

#[derive(Debug)]
pub struct Document {
    pub path: PathBuf,
    pub source: Arc<Source>,
    pub root: Node,
    /// How many values it holds.
    values: usize,
}

impl Document {
    /// Reads the file at `path`, which messages name from the folder `root`.
    pub fn read(
        disk: &Disk,
        root: &Path,
        path: &Path,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Self, Diagnostic> {
        let source = disk.text(path, &paths::relative(root, path))?;
        let starts_as_json = source.text.trim_start().starts_with(['{', '[', '/']);
        let parse = &mut parse::Parse::new(&source, warnings);
        let root = if paths::has_extension(path, &["toml"]) {
            toml::parse(parse)?
        } else if paths::has_extension(path, &["yaml", "yml"])
            || (path.extension().is_none() && !starts_as_json)
        {
            yaml::parse(parse)?
        } else {
            json::parse(parse)?
        };
        let values = parse.values;
        Ok(Self {
            path: path.to_owned(),
            source,
            root,
            values,
        })
    }

    pub fn at(&self, span: Span) -> Location {
        Location::new(&self.source, span)
    }
}

/// The data of a YAML text that is no file, or what is wrong with it.
pub fn yaml_value(text: &str) -> Result<serde_json::Value, Diagnostic> {
    let source = Arc::new(Source::new(String::new(), text.to_owned()));
    yaml::parse(&mut parse::Parse::new(&source, &mut Vec::new())).map(|node| node.to_value())
}
