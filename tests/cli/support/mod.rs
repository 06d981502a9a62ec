//! What the tests share.

mod project;
pub mod random;
pub mod server;

pub use project::*;
