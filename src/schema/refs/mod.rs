//! References: where each one leads, and the passes that follow them once all are read.
//!
//! While a reader is at work:
//!
//! 1. `pointer.rs`: the syntax of references and JSON Pointers.
//! 2. `index.rs`: the ids and anchors of the documents.
//! 3. `scan.rs`: the first pass over a document, which fills the index and finds its `links`.
//! 4. `combined.rs`: what a reference means in the file that `prmd combine` writes.
//! 5. `fragments.rs`: opens the files that an OpenAPI document refers to.
//! 6. `resolver.rs`: from the text of a reference to a node, loading files on the way.
//! 7. `dangling.rs`: the warning for a reference that leads nowhere, with a suggestion.
//!
//! On the typed form, afterwards:
//!
//! 8. `dynamic.rs`: turns `$dynamicRef` and `$recursiveRef` into plain references.
//! 9. `chains.rs`: warns of references that go in a circle or on for too long.

pub mod chains;
mod combined;
mod dangling;
pub mod dynamic;
mod fragments;
mod index;
pub mod pointer;
mod resolver;
mod scan;

pub use resolver::{RefResolver, RefTarget};
pub use scan::FoundLinks;
