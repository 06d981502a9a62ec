//! Finds what has changed from one API to another, and whether each change can break a client.
//!
//! The endpoints of the two APIs are paired by method and path. For each value that a pair exchanges, the diff asks one
//! question: which values does the sender's schema allow and the receiver's refuse? An old client sends requests to the
//! new API and receives responses from it, so the question runs from old to new for a request, and from new to old for
//! a response. Whatever it finds can break the client. Asking the other way round then finds the harmless changes.
//!
//! ```text
//! the edit                      in a request   in a response
//! maxLength: 80 becomes 40      breaking       info
//! enum gains the value "blue"   info           breaking
//! ```
//!
//! Each file uses only those before it:
//!
//! 1. `values/`: compares two schemas. Its own comment works through the example above.
//! 2. `change`: one change to one endpoint.
//! 3. `pairing`, `candidates`: which old endpoint is which new one.
//! 4. `media_types`, `endpoint_pair`: how two media types differ, and the state of comparing two endpoints.
//! 5. `servers`, `credential_headers`, `security`, `fixed_headers`, `parameters`, `forms`, `request_body`,
//!    `responses`: one part of an endpoint each.
//! 6. `endpoint`, `split_endpoint`: all the changes to one endpoint, and one that has become several.
//! 7. `apis`: all the changes from one API to another.
//! 8. `declarations`: where the old API declares the subject of a change.
//! 9. `removal`: whether the old API gave notice of a removal.
//! 10. `edit`: groups the changes by the edit that caused them.
//! 11. `unavailable`: an input that git cannot give.
//! 12. `entry`, `report`: print one edit, and all of them.

mod apis;
mod candidates;
mod change;
mod credential_headers;
mod declarations;
mod edit;
mod endpoint;
mod endpoint_pair;
mod entry;
mod fixed_headers;
mod forms;
mod media_types;
mod pairing;
mod parameters;
mod removal;
mod report;
mod request_body;
mod responses;
mod security;
mod servers;
mod split_endpoint;
mod unavailable;
mod values;

pub use apis::changes;
pub use change::{Change, EndpointInSection, Level};
pub use edit::{SchemaEdit, group_by_edit};
pub use pairing::CounterpartIndex;
pub use report::{Diff, DiffFormat};
pub use unavailable::{UnavailableCause, UnavailableInput};
