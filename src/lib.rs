//! Static API documentation from JSON Hyper-Schema and OpenAPI.
//!
//! The `docs` binary is a thin layer over [`Generator`]. A program can use the same type to change
//! how examples are written, how custom attributes get their values, and how pages are rendered.
//!
//! ```no_run
//! let report = hyperdocs::Generator::new().schemas(["api/"]).destination("site").build()?;
//! println!("{} pages", report.pages);
//! # Ok::<(), hyperdocs::Diagnostics>(())
//! ```

#![warn(missing_docs)]

mod api;
mod config;
mod diagnostic;
mod diff;
mod editor;
mod example;
mod export;
mod generator;
mod hooks;
mod init;
mod labels;
mod limits;
mod load;
mod markdown;
mod mock;
mod model;
mod pipeline;
mod public;
mod publish;
mod render;
mod resolve;
mod sample;
mod schema;
mod serve;
mod util;
mod watch;

pub use diagnostic::{Diagnostic, Diagnostics, MessageFormat, Severity};
pub use diff::{Diff, DiffFormat, Level};
pub use editor::{EditorSchema, editor_schema};
pub use export::ExportFormat;
pub use generator::Generator;
pub use hooks::{FieldAttribute, HookError, TemplateEngine};
pub use init::{Scaffold, init_project, init_templates};
pub use pipeline::{Output, Report, Stage};
pub use watch::{Mock, MockEvent, MockOptions, Stopper, WatchOptions, Watcher};
