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
//! 7. `bind`: all of the above, from a link to its bound `href`.
//! 8. `ids`: the same ids in the URL and in the response.
//! 9. `url_parts`: a bound `href` as server, path, query and fragment.
//! 10. `parameters`: the fields of the path and the query.
//! 11. `headers`: headers and credentials.
//! 12. `media_types`: the media types that the body may have.
//! 13. `implied_body`: the body of a link that has no schema for one.
//! 14. `body`: the body.
//! 15. `json_files`: the report of a file in a JSON body.
//! 16. `variants`: several examples of one request.
//! 17. `describe`: the whole request.

mod base;
mod bind;
mod body;
mod classify;
mod describe;
mod headers;
mod href;
mod ids;
mod implied_body;
mod json_files;
mod media_types;
mod paging;
mod parameters;
mod url_parts;
mod values;
mod variables;
mod variants;

pub use bind::{anchor_uri, bind_href};
pub use describe::{DescribedRequest, describe};
pub use headers::common_headers;
pub use ids::match_ids;
