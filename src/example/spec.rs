//! What a search is asked for, and how it can miss.

use serde_json::Value;

use super::overlap::Overlap;
use crate::schema::{SchemaId, SchemaIds};

/// All that one value must be.
#[derive(Clone)]
pub struct ValueSpec<'g> {
    pub schemas: SchemaIds,
    /// Schemas that the value must not satisfy.
    pub avoid: SchemaIds,
    /// Properties that must be there, or must not.
    pub present: Vec<&'g str>,
    pub absent: Vec<&'g str>,
    pub name: &'g str,
    /// Asks for another value than the usual one.
    pub variant: usize,
    /// The value may be left out where it would add little.
    pub optional: bool,
    /// How many of the schemas' decisions are made.
    pub settled: usize,
}

impl<'g> ValueSpec<'g> {
    pub fn new(schemas: &[SchemaId], name: &'g str) -> Self {
        let (avoid, present, absent) = Default::default();
        Self {
            schemas: schemas.into(),
            avoid,
            present,
            absent,
            name,
            variant: 0,
            optional: false,
            settled: 0,
        }
    }
}

/// Why there is no value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Why {
    /// There is nothing to show, and nothing to report.
    Unwanted,
    Cycle,
    Unsatisfied,
    /// The nearest value satisfies a second choice of a `oneOf`.
    Overlap,
    Limit(usize, &'static str),
}

/// A search that found no valid value.
#[derive(Clone)]
pub struct Miss {
    pub why: Why,
    pub at: Option<SchemaId>,
    /// The nearest that the search came.
    pub best: Option<Box<Value>>,
    pub overlaps: Vec<Overlap>,
}

/// What a value is made for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Purpose {
    Any,
    Request,
    /// The body of a response with this status, which is 400 or more.
    Error(u16),
}

pub type Made = Result<Value, Miss>;

/// How deep optional properties are shown.
#[derive(Clone, Copy)]
pub struct Detail {
    /// Objects above this depth show all of theirs.
    pub all: usize,
    /// How many plain ones the objects at that depth show.
    pub plain: usize,
}

impl Detail {
    pub const FULL: &[Self] = &[
        Self::to(8),
        Self::to(3),
        Self::to(2),
        Self::to(1),
        Self { all: 1, plain: 2 },
    ];
    pub const BRIEF: &[Self] = &[Self { all: 0, plain: 8 }];

    pub const fn to(all: usize) -> Self {
        Self {
            all,
            plain: usize::MAX,
        }
    }
}
