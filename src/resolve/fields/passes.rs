//! Decides how many references deep a list of fields is expanded.
//!
//! Schemas that refer to each other can expand to millions of fields, so a list may hold only so
//! many *referenced fields*: fields that were reached through a `$ref`. Fields that are written in
//! place are not counted, because they cost no more than their source.
//!
//! The size of a list is not known before it is walked, and describing a field costs far more than
//! counting it. So a list is built in up to three kinds of [`ListPass`]:
//!
//! ```text
//! a small list     Optimistic at depth 12: 20 referenced fields, so this is the result
//!
//! a large list     Optimistic at depth 12: gives up after 32
//!                  CountOnly  at depth 12: gives up after 400
//!                  CountOnly  at depth 2:  150 fit
//!                  Final      at depth 2:  this is the result
//! ```
//!
//! Without `Optimistic`, every small list would be walked twice. Without `CountOnly`, a large list
//! would describe hundreds of fields only to drop them. A dropped pass is not free of effects: its
//! text counts towards the limits, and its searches for examples can warn.

/// How many referenced fields one list may hold.
const MAX_REFERENCED_FIELDS: usize = 400;
/// Most lists hold no more referenced fields than this, and are made in the first pass.
const FEW_REFERENCED_FIELDS: usize = 32;
/// How many references deep a list expands: the first of these that fits the budget, else none.
pub const REFERENCE_DEPTHS: [usize; 3] = [12, 2, 1];

/// One walk through a list of fields.
#[derive(Clone, Copy, PartialEq)]
pub enum ListPass {
    /// Describes the fields, and gives up if more than a few are referenced.
    Optimistic,
    /// Describes no field, and only finds out whether the list fits the budget.
    CountOnly,
    /// Describes the fields at a depth that is known to fit, and never gives up.
    Final,
}

impl ListPass {
    /// Whether the pass stops once it has met this many referenced fields.
    pub fn gives_up_at(self, referenced_fields: usize) -> bool {
        match self {
            Self::Optimistic => referenced_fields > FEW_REFERENCED_FIELDS,
            Self::CountOnly => referenced_fields > MAX_REFERENCED_FIELDS,
            Self::Final => false,
        }
    }
}
