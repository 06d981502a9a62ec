//! Turns the public schemas and their links into the site model. [`site`] is the entry point.
//!
//! Read the files in this order. Each uses only those before it.
//!
//! Conversions that need no shared state:
//!
//! 1. `value_type`: a schema as a reader thinks of it, such as "array of strings or null".
//! 2. `lifecycle`: deprecation and stability.
//! 3. `custom`: the author's own keywords.
//! 4. `inlined_schema`: a resource's schema as plain JSON, for users' templates.
//!    `expressions`: a runtime expression in words.
//! 5. `link_map/`: which resources link to which.
//! 6. `server_url` and `servers`: the URLs that the API is served from. `further_reading`: links to
//!    other sites.
//! 7. `wire/`: the bytes of an example request.
//!
//! The state that resolving works with:
//!
//! 8. `catalog/`: every id, page and anchor.
//! 9. `field_cache`: the descriptions of parameters that all sections share.
//!    `body_example`: the example bodies that they share.
//! 10. `project`: all that sections share.
//! 11. `examples`: the examples of one section.
//! 12. `context`: the state of one section.
//!
//! The parts of the model:
//!
//! 13. `authored`: all the examples that an author gives for a schema.
//! 14. `security`: the credentials that a link needs.
//! 15. `fields/`: schemas as lists of fields.
//! 16. `request/`: a link as a request.
//! 17. `responses/`: a link's responses.
//! 18. `link_context`: a link's `anchor` in words.
//!     `callbacks`: the trigger and the URL of a callback.
//! 19. `endpoint`: one method of a link.
//! 20. `section`: a resource with its endpoints.
//! 21. `passwords`: the warning about a password in a URL of the API. `about`: what the API says of
//!     itself.
//! 22. `site`: all sections, resolved in parallel.

mod about;
mod authored;
mod body_example;
mod callbacks;
mod catalog;
mod context;
mod custom;
mod endpoint;
mod examples;
mod expressions;
mod field_cache;
mod fields;
mod further_reading;
mod inlined_schema;
mod lifecycle;
mod link_context;
mod link_map;
mod passwords;
mod project;
mod request;
mod responses;
mod section;
mod security;
mod server_url;
mod servers;
mod site;
mod value_type;
mod wire;

pub use expressions::parse_expression;
pub use further_reading::further_reading;
pub use lifecycle::lifecycle;
pub use responses::response_text;
pub use security::PLACEHOLDERS;
pub use server_url::DEFAULT_API_URL;
pub use site::site;
pub use wire::files::is_encoded_as_text;
pub use wire::style::{apply_stated as apply_stated_style, header_value};
pub use wire::{xml_name, xml_root_name};
