//! Every limit on input and work. `docs/limits.md` states them for users.
//!
//! The comment of each limit says what is counted.

use std::time::Duration;

const KIB: usize = 1024;
const MIB: usize = 1024 * KIB;

// Loading files

/// Bytes in one schema, configuration, template or guide file.
pub const FILE_BYTES: u64 = 64 * MIB as u64;
/// Values in one file. A number that takes two bytes there takes a hundred in memory, and more with each copy.
pub const FILE_VALUES: usize = 2_000_000;
/// Values in all of the schema files together.
pub const PROJECT_VALUES: usize = 10_000_000;
/// Levels of objects and arrays in one file, and of blocks in one template.
pub const NESTING: usize = 200;
/// What YAML aliases may copy in one file, in bytes of memory.
pub const ALIAS_BYTES: usize = 32 * MIB;

// References and merging

/// Steps of `$ref` and `allOf` from a schema to the last one that it merges.
pub const REFERENCE_CHAIN: usize = 200;
/// Callbacks of one operation, with the callbacks of those.
pub const CALLBACKS: usize = 256;
/// URLs that the choices of one server's variables give, for the mock and the diff.
pub const SERVER_URLS: usize = 256;
/// Schemas merged into one through `$ref` and `allOf`.
pub const MERGED_SCHEMAS: usize = 2_000;
/// Copies of schemas made for the scopes of `$dynamicRef` and `$recursiveRef`.
pub const DYNAMIC_COPIES: usize = 20_000;
/// Different `$dynamicAnchor` names that are resolved by their scope.
pub const DYNAMIC_NAMES: usize = 100;
/// Links that all resources together take from mixins.
pub const MIXIN_LINKS: usize = 100_000;

// Privacy

/// Steps spent on taking the private parts out of all schemas.
pub const PRIVACY_STEPS: usize = 20_000_000;
/// Levels of schemas whose private parts depend on the schemas around them.
pub const PRIVACY_DEPTH: usize = 1_000;

// Examples and validation

/// Steps spent on making or validating one example.
pub const EXAMPLE_STEPS: usize = 500_000;
/// Values in one generated example.
pub const EXAMPLE_VALUES: usize = 20_000;
/// Bytes of text in one generated example.
pub const EXAMPLE_BYTES: usize = 4 * MIB;
/// Levels in one generated example.
pub const EXAMPLE_DEPTH: usize = 128;
/// Characters in one generated string, whether from a pattern or a `minLength`.
pub const STRING_LENGTH: usize = 10_000;
/// Problems that are listed for one value.
pub const REPORTED_VIOLATIONS: usize = 100;

// The model

/// `oneOf` and `anyOf` choices listed for one object, nested ones included.
pub const CHOICES: usize = 1_000;
/// Bytes of descriptions, constraints and examples in the fields of one section.
pub const SECTION_TEXT_BYTES: usize = 32 * MIB;
/// Bytes of descriptions, examples and samples in all sections together.
pub const SITE_TEXT_BYTES: usize = 512 * MIB;
/// How deep a section's own `properties`, `definitions` and `links` are written out for templates.
pub const OWN_SCHEMA_DEPTH: usize = 6;
/// How many schemas of one section are written out with their members there.
pub const OWN_SCHEMAS: usize = 5_000;

// Markdown

/// Open elements, and attributes in one tag, in a description or guide that holds HTML.
pub const HTML_NESTING: usize = 200;
/// Bytes in a block of code that a grammar colours.
pub const HIGHLIGHTED_BYTES: usize = 32 * KIB;
/// Bytes in one line of such a block. A grammar's work grows with their square, or faster.
pub const HIGHLIGHTED_LINE_BYTES: usize = 500;
/// Broken links for which the position in the source and a similar id are looked up.
pub const EXPLAINED_LINKS: usize = 200;

// Templates

/// Partials that include each other.
pub const PARTIAL_DEPTH: usize = 200;
/// Expressions, blocks and partials evaluated for one page.
pub const TEMPLATE_STEPS: usize = 30_000_000;
/// Bytes in one rendered page.
pub const PAGE_BYTES: usize = 128 * MIB;

// The search and the console

/// Bytes in a search index that is one file. A larger one has its fields in parts.
pub const WHOLE_INDEX_BYTES: usize = 1_000_000;
/// Fields that a split search index lists under one word.
pub const FIELDS_PER_WORD: usize = 1_000;
/// Bytes of schemas in the console's data for a page, for each endpoint on that page.
pub const CONSOLE_SCHEMA_BYTES: usize = 32 * KIB;
/// Bytes of links in the console's data for a page, for each endpoint on that page.
pub const CONSOLE_LINK_BYTES: usize = 32 * KIB;
/// Fields of a resource that are searched for the value of a pointer variable.
pub const LINKED_FIELDS: usize = 2_000;

// Exports and diffs

/// Different selections of fields that the requests of one OpenAPI export may have.
pub const EXPORTED_VIEWS: usize = 100_000;
/// Pairs of differing schemas that one diff compares.
pub const COMPARED_PAIRS: usize = 200_000;

// Requests to the mock

/// The time in which the head of a request must arrive, and then its body. A reply may stall for as long.
pub const REQUEST_TIME: Duration = Duration::from_secs(5);
/// How long a connection is kept for a further request, after [`REQUEST_TIME`] has passed without one.
pub const IDLE_TIME: Duration = Duration::from_secs(120);
/// Requests that are validated and answered at once.
pub const CONCURRENT_ANSWERS: usize = 64;
/// Headers in a request.
pub const REQUEST_HEADERS: usize = 1_000;
/// Encodings that the `Content-Encoding` of a request lists.
pub const REQUEST_ENCODINGS: usize = 4;
/// Bytes in the first line and the headers of a request.
pub const REQUEST_HEAD_BYTES: usize = 64 * KIB;
/// Bytes in the body of a request, both as it is sent and once it is decompressed.
pub const REQUEST_BYTES: usize = 10_000_000;
/// Pairs or parts in a query or a form.
pub const FORM_VALUES: usize = 10_000;
/// Values that are tried for the variables of a path that can be split in several ways.
pub const PATH_SPLITS: usize = 1_000;
/// Levels of brackets in the name of a pair, and of elements in an XML body.
pub const REQUEST_NESTING: usize = 128;
/// Objects that the state of one mock holds.
pub const STORED_OBJECTS: usize = 10_000;
/// Bytes of those objects, as JSON.
pub const STORED_BYTES: usize = 16_000_000;

// Threads

/// Stack of each worker thread: room for all of the depths above at once.
pub const STACK_BYTES: usize = 32 * MIB;
/// Address space that a worker thread needs, with its stack and what the allocators reserve for it.
pub const THREAD_ADDRESS_BYTES: usize = 256 * MIB;
