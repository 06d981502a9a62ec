//! What a search is asked for: the constraints on a value, its purpose and its level of detail.

use crate::schema::{SchemaId, SchemaIds};

/// All the constraints on one value.
#[derive(Clone)]
pub struct ValueSpec<'g> {
    /// The schemas that the value must satisfy.
    pub schemas: SchemaIds,
    /// The schemas that the value must not satisfy.
    pub avoid: SchemaIds,
    /// The properties that must be present, besides those that the schemas require.
    pub present: Vec<&'g str>,
    /// The properties that must be absent.
    pub absent: Vec<&'g str>,
    /// The name of the field, which suggests a realistic value.
    pub name: &'g str,
    /// Whether the value is the id of the thing that `name` stands for.
    pub is_id: bool,
    /// Zero asks for the usual value. Each higher number asks for a different one.
    pub variant: usize,
    /// Whether the value may be left out where it would add little.
    pub optional: bool,
    /// How many of the schemas' decisions have been made.
    pub settled: usize,
}

impl<'g> ValueSpec<'g> {
    /// Asks for the usual value of `schemas`.
    pub fn new(schemas: &[SchemaId], name: &'g str) -> Self {
        Self {
            schemas: schemas.into(),
            avoid: SchemaIds::new(),
            present: Vec::new(),
            absent: Vec::new(),
            name,
            is_id: false,
            variant: 0,
            optional: false,
            settled: 0,
        }
    }

    pub fn with_variant(self, variant: usize) -> Self {
        Self { variant, ..self }
    }

    /// Returns the schema at which a failure to find this value is reported.
    pub fn first_schema(&self) -> Option<SchemaId> {
        self.schemas.first().copied()
    }
}

/// What an example is made for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum ExamplePurpose {
    General,
    /// A request, which leaves out optional fields that are deprecated.
    Request,
    /// The body of a response with this status, which is 400 or more.
    Error(u16),
}

/// How much an example shows.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum ExampleSize {
    Full,
    /// The example has little below its first level.
    Brief,
    /// The example has no optional properties.
    Minimal,
}

impl ExampleSize {
    /// Returns the levels of detail to try. The next is used if one makes too large an example.
    pub fn detail_levels(self) -> &'static [DetailLevel] {
        match self {
            Self::Full => FULL_DETAIL,
            Self::Brief => BRIEF_DETAIL,
            Self::Minimal => MINIMAL_DETAIL,
        }
    }
}

/// How deep into an example the optional properties are shown.
#[derive(Clone, Copy)]
pub struct DetailLevel {
    /// The number of outer levels whose objects show all their optional properties.
    pub full_levels: usize,
    /// How many optional properties an object on the next level shows. These are only plain ones:
    /// scalars and lists of scalars. Deeper objects show none.
    pub plain_properties: usize,
}

impl DetailLevel {
    /// Shows everything on `full_levels` levels, and every plain property on the next.
    pub const fn down_to(full_levels: usize) -> Self {
        Self {
            full_levels,
            plain_properties: usize::MAX,
        }
    }
}

const FULL_DETAIL: &[DetailLevel] = &[
    DetailLevel::down_to(8),
    DetailLevel::down_to(3),
    DetailLevel::down_to(2),
    DetailLevel::down_to(1),
    DetailLevel {
        full_levels: 1,
        plain_properties: 2,
    },
];

const BRIEF_DETAIL: &[DetailLevel] = &[DetailLevel {
    full_levels: 0,
    plain_properties: 8,
}];

const MINIMAL_DETAIL: &[DetailLevel] = &[DetailLevel {
    full_levels: 0,
    plain_properties: 0,
}];
