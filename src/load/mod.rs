//! Finds files, reads them, and parses them into trees in which every value has a position.
//!
//! From a file to a tree:
//!
//! - `node`: the tree that JSON, YAML and TOML all become.
//! - `document`: one parsed file, and the choice of its parser.
//! - `disk`: reads files and records them for `docs watch`.
//! - `unlogged`: the few reads that `disk` must not record.
//! - `decode`: turns bytes into text.
//! - `parse`: the errors and limits that the parsers share.
//! - `json`, `toml`, `yaml`: the parsers. `yaml_scalars` and `yaml_comments` help the last.
//! - `front_matter`: the settings at the top of a Markdown file.
//!
//! From the configuration to a project's schema files:
//!
//! - `paths`: operations on paths.
//! - `selector`: a file, folder or glob as the user wrote it.
//! - `search`: finds the files of a selector.
//! - `detect`: tells a schema from other JSON.
//! - `references`: finds the files that a document refers to.
//! - `openapi`: decides which files are documented when OpenAPI documents are among them.
//! - `listing`: reads the schema files that the configuration lists.
//! - `prmd`: the folder layout of prmd, Heroku's schema tool.
//! - `library`: holds the listed files, and opens others when a `$ref` names them.
//! - `budget`, `store`: the library's size limit and its storage.
//! - `git`, `snapshot`: the user's `git`, and the files of a commit, for `docs diff --since`.

mod budget;
mod decode;
mod detect;
mod disk;
mod document;
mod front_matter;
mod git;
mod json;
mod library;
mod listing;
mod node;
mod openapi;
mod parse;
pub mod paths;
pub mod prmd;
mod references;
mod search;
mod selector;
mod snapshot;
mod store;
mod toml;
mod unlogged;
mod yaml;
mod yaml_comments;
mod yaml_scalars;

pub use detect::{has_endpoints, is_openapi, is_schema};
pub use disk::Disk;
pub use document::{Document, yaml_value};
pub use front_matter::FrontMatter;
pub use library::{Library, OpenError};
pub use listing::{
    SCHEMA_EXTENSIONS, SchemaScope, default_selectors, documented_openapi_files, readable_schemas,
};
pub use node::{Member, Node, NodeData};
pub use openapi::USUAL_OPENAPI_GLOBS;
pub use search::{FileFilter, FileSearch};
pub use selector::Selector;
pub use snapshot::Snapshot;
pub use store::Store;
