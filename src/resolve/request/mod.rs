//! Turns a link into the request that a client sends. [`bind_href`] prepares the URL, and
//! [`describe`] then describes the whole request.
//!
//! Read the files in this order. Each uses only those before it.
//!
//! 1. `href`: an `href` whose variables are bound to schemas and values.
//! 2. `classify`: whether each variable is in the path or the query, and what it is listed as.
//! 3. `variables`: the schema and the name of each variable.
//! 4. `values`: the example value of each variable.
//! 5. `paging`: the variables that turn the pages of a list.
//! 6. `base`: resolving an `href` against its `base`.
//! 7. `explicit_href`: the `href` of a link that states its request in full.
//! 8. `bind`: all of the above, from a link to its bound `href`.
//! 9. `ids`: the same ids in the URL and in the response.
//! 10. `url_parts`: a bound `href` as server, path, query and fragment.
//! 11. `parameters`: the fields of the path and the query.
//! 12. `explicit_parameters`: cookies, a query that is one document, and how a value is written.
//! 13. `media_headers`: the values of `Accept` and `Content-Type`.
//! 14. `headers`: headers and credentials.
//! 15. `media_types`: the media types that the body may have.
//! 16. `implied_body`: the body of a link that has no schema for one.
//! 17. `body`: the body.
//! 18. `part_encodings`: how each field of a form is written, where the link lists its bodies.
//! 19. `explicit_bodies`: the bodies that a link lists, one for each media type.
//! 20. `json_files`: the report of a file in a JSON body.
//! 21. `variants`: several values of one body or query.
//! 22. `examples`: an example request for each of those, in each media type.
//! 23. `describe`: the whole request.

mod base;
mod bind;
mod body;
mod classify;
mod describe;
mod examples;
mod explicit_bodies;
mod explicit_href;
mod explicit_parameters;
mod headers;
mod href;
mod ids;
mod implied_body;
mod json_files;
mod media_headers;
mod media_types;
mod paging;
mod parameters;
mod part_encodings;
mod url_parts;
mod values;
mod variables;
mod variants;

pub use bind::{anchor_uri, bind_href};
pub use describe::{DescribedRequest, describe};
pub use headers::common_headers;
pub use ids::match_ids;
