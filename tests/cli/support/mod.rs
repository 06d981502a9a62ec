//! What the tests share.

mod project;
pub mod random;
pub mod request_cases;
pub mod server;

pub use project::*;
