//! Decides where everything goes: each section's id and page, each endpoint's id, and the anchor
//! of each shared schema. [`Catalog`] is the entry point.
//!
//! The catalog is complete before any section is resolved, so that sections can link to each other
//! without waiting.
//!
//! Read the files in this order. Each uses only those before it.
//!
//! 1. `entry`: the catalog's record of a section and of an endpoint.
//! 2. `endpoints`: the methods, titles and ids of a resource's endpoints.
//! 3. `no_docs`: the setting that leaves sections out.
//! 4. `listings`: the sections that a page or a group lists.
//! 5. `pages`: the page of each section.
//! 6. `uses`: the schemas that a link or a schema uses.
//! 7. `sizes`: how much room a schema takes on a page.
//! 8. `placement`: the section of each named schema.
//! 9. `named_types`: the page and the anchor of each named schema.
//! 10. `type_locations`: where any other schema without a section is described.
//! 11. `lookup`: the catalog, which puts these together and answers questions.
//! 8. `sources`: the endpoints by where their links are written.

mod endpoints;
mod entry;
mod listings;
mod lookup;
mod named_types;
mod no_docs;
mod pages;
mod sources;
mod placement;
mod sizes;
mod type_locations;
mod uses;

pub use entry::{PlannedEndpoint, SectionEntry};
pub use lookup::Catalog;
pub use sources::EndpointsBySource;
pub use named_types::NamedType;
