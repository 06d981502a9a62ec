//! The command line, and the other ways to run the generator.

mod conventions;
mod editor_schemas;
mod init;
mod library;
mod watch;
