//! Reads JSON Schema and Hyper-Schema, in every draft, into the typed form. `openapi/` does the
//! same for OpenAPI.
//!
//! The first pass, in `refs/`, finds the ids and links of each document. This second pass works
//! from a queue, without recursion: a subschema gets its id at once and is read later, so a cycle
//! needs no special care.
//!
//! ```text
//! {"items": {"$ref": "#"}}
//!
//! queue the root as 0
//! read 0: queue the value of `items` as 1, and set array.items = 1
//! read 1: `#` is a node that has an id already, so set reference = To(0)
//! ```
//!
//! 1. `reader.rs`: the queue, and the state that all the other files share.
//! 2. `keywords.rs`: one schema, with its references, types and annotations.
//! 3. `rules.rs`: its keywords for scalars, arrays and logic.
//! 4. `objects.rs`: its keywords for objects.
//! 5. `annotations.rs`: examples, the meanings of values, and code samples.
//! 6. `links.rs`: the `links` keyword.
//! 7. `responses.rs`: responses and headers.
//! 8. `security.rs`: the `security` keyword.
//! 9. `warnings.rs`: the warnings that are given while reading.
//! 10. `vocabulary.rs` and `spelling.rs`: the names of the keywords, and typos of them.
//! 11. `api_url.rs` and `roots.rs`: once all is read, which schemas describe the whole API.
//! 12. `mixins.rs` and `root_base.rs`: the links and the `base` that a resource gets from others.
//! 13. `resources.rs`: which schemas get a section.
//! 14. `openapi/`: the reader of OpenAPI documents, whose schemas go through the same queue.

mod annotations;
mod api_url;
mod keywords;
mod links;
mod mixins;
mod objects;
mod openapi;
mod reader;
mod resources;
mod responses;
mod root_base;
mod roots;
mod rules;
mod security;
pub mod spelling;
pub mod vocabulary;
mod warnings;

use reader::SchemaReader;

use crate::config::Config;
use crate::diagnostic::Diagnostic;
use crate::load::Library;
use crate::schema::AllSchemas;
use crate::schema::refs::chains;

impl<'a> AllSchemas<'a> {
    /// Reads the files that `library` lists, and those that their references lead to.
    pub fn read(
        library: Library<'a>,
        config: &'a Config,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Self {
        let all = SchemaReader::new(library, config, diagnostics).read();
        chains::check(&all.schemas, diagnostics);
        all
    }
}
