//! Compares schemas: which values does one schema allow and another refuse?
//!
//! That is a [`SubsetQuestion`], from one schema (`from`) to another (`to`). Its answer has [`Finding`]s about the
//! value itself, and follow-up questions about its fields, items and choices. Each question is answered once, so a
//! recursive schema only leads back to a question that is already known. The comparison is conservative: whatever it
//! cannot show to be harmless becomes a finding, with [`Effect::Unknown`] if it cannot show the opposite either.
//!
//! # Example
//!
//! ```text
//! old: {"properties": {"name": {"type": "string", "maxLength": 80}, "color": {"enum": ["red"]}}}
//! new: {"properties": {"name": {"type": "string", "maxLength": 40}, "color": {"enum": ["red", "blue"]}}}
//!
//! from old to new       no finding, and a follow-up question for each field
//!   name                Refuses: "now has the maximum length 40, where it had 80"
//!   color               no finding, since `to` accepts "red"
//!
//! from new to old       no finding, and a follow-up question for each field
//!   name                no finding, since 40 characters are within 80
//!   color               Refuses: "can now be `"blue"`"
//! ```
//!
//! A finding is always worded from the old API to the new, whichever way the question runs. The caller decides what it
//! means: in a request the change to `name` breaks clients, and in a response the change to `color` does.
//!
//! # Files
//!
//! Each file uses only those before it.
//!
//! 1. `question`: what is asked.
//! 2. `finding`: what is answered.
//! 3. `fingerprints`: hashes that show which schemas are equivalent, so that these are never compared.
//! 4. `schema_pair`: the schemas of both APIs, with their fingerprints.
//! 5. `applicable`: which schemas apply to a field or an item.
//! 6. `sets`: the types and values that a schema allows, and whether two schemas share any.
//! 7. `comparison`: the state of answering one question.
//! 8. `xml`, `annotations`, `types`, `scalars`, `arrays`, `fields`, `objects`, `listed_choices`, `choices`,
//!    `conditions`, `discriminator`: one group of keywords each.
//! 9. `answer`: the order in which those groups are compared.
//! 10. `whereabouts`: whether a field that one choice lacks is really gone.
//! 11. `probes`, `relevance`, `witness`: the search for a value that proves a finding.
//! 12. `comparer`: remembers each answer, and follows the follow-up questions.
//!
//! There is one real recursion. Some keywords, such as `not` and `oneOf`, need the verdict on another question before
//! they can answer their own. They get it through the `Solver` trait in `comparison`, which `comparer` implements and
//! limits in depth.

mod annotations;
mod answer;
mod applicable;
mod arrays;
mod choices;
mod comparer;
mod comparison;
mod conditions;
mod discriminator;
mod fields;
mod finding;
mod fingerprints;
mod listed_choices;
mod objects;
mod probes;
mod question;
mod relevance;
mod scalars;
mod schema_pair;
mod sets;
mod types;
mod whereabouts;
mod witness;
mod xml;

pub use applicable::object_rules_with_branches;
pub use comparer::Comparer;
pub use finding::{Effect, Finding, ValueSegment, presence_change};
pub use question::{CompareMode, Revision, Side, SubsetQuestion};
pub use schema_pair::SchemaPair;
pub use xml::xml_root_findings;
