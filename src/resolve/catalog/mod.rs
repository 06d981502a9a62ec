//! Decides where everything goes: each section's id and page, each endpoint's id, and the anchor
//! of each shared schema. [`Catalog`] is the entry point.
//!
//! The catalog is complete before any section is resolved, so that sections can link to each other
//! without waiting.
//!
//! Read the files in this order. Each uses only those before it.
//!
//! 1. `entry`: the catalog's record of a section and of an endpoint.
//! 2. `summary`: the title of a link that has a summary.
//! 3. `endpoints`: the methods, titles and ids of a resource's endpoints.
//! 4. `no_docs`: the setting that leaves sections out.
//! 5. `listings`: the sections that a page or a group lists.
//! 6. `pages`: the page of each section.
//! 7. `uses`: the schemas that a link or a schema uses.
//! 8. `sizes`: how much room a schema or an endpoint takes on a page.
//! 9. `placement`: the section of each named schema.
//! 10. `named_types`: the page and the anchor of each named schema.
//! 11. `type_locations`: where any other schema without a section is described.
//! 12. `endpoint_pages`: the page of each endpoint.
//! 13. `lookup`: the catalog, which puts these together and answers questions.
//! 14. `sources`: the endpoints by where their links are written.

mod endpoint_pages;
mod endpoints;
mod entry;
mod listings;
mod lookup;
mod named_types;
mod no_docs;
mod pages;
mod placement;
mod sizes;
mod sources;
mod summary;
mod type_locations;
mod uses;

pub use entry::{PlannedEndpoint, SectionEntry};
pub use lookup::Catalog;
pub use named_types::NamedType;
pub use sources::EndpointsBySource;
pub use summary::untold_summary;
