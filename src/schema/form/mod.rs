//! The typed form: what the author's files say, in the same types whatever their dialect.
//!
//! The lifetime `'a` on these types is that of the loaded documents, whose text they borrow.
//!
//! 1. `schemas.rs`: the list of all schemas.
//! 2. `schema.rs`: one schema, and its id.
//! 3. `rules.rs`: a schema's validation keywords, grouped by the kind of value.
//! 4. `types.rs`: the `type` keyword, as a set.
//! 5. `annotations.rs`: examples, the meanings of `enum` values, and code samples.
//! 6. `marks.rs`: `private`, `deprecated` and the like. `guide_marks.rs` has those of a guide.
//! 7. `place.rs`: where in the files something is written.
//! 8. `resource.rs`: a schema that gets a section of the site.
//! 9. `link.rs`: a link, with its headers and responses.
//! 10. `href.rs`: a link's URI template.
//! 11. `openapi.rs`: `security`, `style`, `explode` and `xml`.
//! 12. `content.rs`: the bodies of a request or a response in several media types.
//! 13. `follow_up.rs`: the requests that can follow a response, and callbacks.
//! 14. `api.rs`: the servers, the security schemes and the owner of the API.
//! 15. `roles.rs`: whether a schema describes a resource, or was written for a request.

pub mod annotations;
pub mod api;
pub mod content;
pub mod follow_up;
pub mod guide_marks;
pub mod href;
pub mod link;
pub mod marks;
pub mod openapi;
pub mod place;
pub mod resource;
pub mod roles;
pub mod rules;
pub mod schema;
pub mod schemas;
pub mod types;
