//! The resolved API as plain data, which is what templates and exporters see.
//!
//! The serialized keys are part of the interface, and `docs/templates.md` lists them. A field that serde skips is only
//! for the Rust code.
//!
//! Each file uses only those before it:
//!
//! 1. `common`: small types that occur throughout the model.
//! 2. `operation`: how the request of an endpoint is put together.
//! 3. `optional_path`: the parts of a path that may be left out.
//! 4. `payload`: the body of an example request.
//! 5. `examples`: example values, example requests and code samples.
//! 6. `field`: a schema as a list of fields.
//! 7. `follow_up`, `endpoint`: the requests that can follow another, and an endpoint with its responses.
//! 8. `link_map`: the links between resources.
//! 9. `about`: the owner and the terms of an API.
//! 10. `site`: the root of the model, and its sections.
//! 11. `anchors`: finds a section or an endpoint by the anchor that another generator gave it.

mod about;
mod anchors;
mod common;
mod endpoint;
mod examples;
mod field;
mod follow_up;
mod link_map;
mod operation;
mod optional_path;
mod payload;
mod site;

pub use about::*;
pub use common::*;
pub use endpoint::*;
pub use examples::*;
pub use field::*;
pub use follow_up::*;
pub use link_map::*;
pub use operation::*;
pub use payload::*;
pub use site::*;
