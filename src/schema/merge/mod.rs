//! Shows all the schemas that apply to one value as one.
//!
//! Merging follows `$ref` and `allOf`, but builds no combined schema. It lists the schemas that it
//! meets, called parts, and each question looks at all of them, so no constraint is lost.
//!
//! ```text
//! Admin: {"title": "Admin", "allOf": [{"$ref": "User"}, {"required": ["role"]}]}
//! User:  {"title": "User", "required": ["id"]}
//!
//! parts: 0  Admin                     end 4
//!        1    {"$ref": "User"}        end 3
//!        2      User                  end 3
//!        3    {"required": ["role"]}  end 4
//! ```
//!
//! Constraints add up, so both `id` and `role` are required. For an annotation one part wins, in
//! the order 0, 3, 1, 2, so the title is "Admin". Choices such as `oneOf` are not followed: a
//! caller picks one and merges again with it.
//!
//! 1. `graph.rs`: [`SchemaGraph`], which follows references and starts a merge.
//! 2. `merger.rs`: collects the parts.
//! 3. `merged.rs`: [`Merged`], and the questions about its annotations and its general shape.
//! 4. `constraints.rs`: the questions about types, allowed values and bounds.
//! 5. `children.rs`: the questions about properties and items.

mod children;
mod constraints;
mod graph;
mod merged;
mod merger;

pub use children::Property;
pub use graph::{SchemaGraph, SchemaIds};
pub use merged::Merged;
pub use merger::MergedPart;
