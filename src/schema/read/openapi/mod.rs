//! Reads OpenAPI 3 and Swagger 2 into the typed form.
//!
//! The form uses the words of hyper-schema: a tag becomes a *resource*, and an operation one of its
//! *links*. The `links` of an OpenAPI response are therefore called *follow-ups*.
//!
//! Schema Objects are queued in the parent module's `SchemaReader`, as any other schema is. What OpenAPI writes beside a schema, such as the description of a
//! parameter, becomes a *synthetic* schema that refers to the author's:
//!
//! ```text
//! parameters: [{name: limit, in: query, description: How many., schema: {type: integer}}]
//!
//! link.query = 2
//! 2 (synthetic): properties = {limit: 0}
//! 0 (synthetic): description = "How many.", style = form, reference = To(1)
//! 1:             types = INTEGER
//! ```
//!
//! The entry points are in `document.rs` and `project.rs`. Read the files in this order:
//!
//! 1. `schema_object.rs`: where a Schema Object differs from JSON Schema.
//! 2. `vocabulary.rs`: the fields that each of OpenAPI's objects may have.
//! 3. `reader.rs`: the state for one document, and the reading of plain values.
//! 4. `inventory.rs`: the list of the document's operations.
//! 5. `examples.rs`: `example` and `examples` beside a schema.
//! 6. `parameters.rs`: one parameter or header.
//! 7. `path.rs`: the template of a path, and its variables.
//! 8. `content.rs`: OpenAPI 3's bodies, by media type.
//! 9. `swagger.rs`: Swagger 2's bodies.
//! 10. `servers.rs` and `security.rs`: where and how the API is called.
//! 11. `follow_ups.rs` and `responses.rs`: responses, and the requests that they lead to.
//! 12. `slips.rs` and `operations.rs`: common mistakes, and one operation as a link with its callbacks.
//! 13. `path_groups.rs` and `sections.rs`: the resource that each link belongs to.
//! 14. `document.rs`: one whole document.
//! 15. `shared_schemes.rs` and `project.rs`: the documents of a project, joined with its other
//!     schemas.
//! 16. `private_uses.rs`: what the private parts refer to.

mod content;
mod document;
mod examples;
mod follow_ups;
mod inventory;
mod operations;
mod parameters;
mod path;
mod path_groups;
mod private_uses;
mod project;
mod reader;
mod responses;
mod schema_object;
mod sections;
mod security;
mod servers;
mod shared_schemes;
mod slips;
mod swagger;
mod vocabulary;

pub(super) use project::add_documents;
