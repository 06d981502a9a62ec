//! Reads a reference in a prmd project as `prmd combine` does.
//!
//! That command puts each part under `definitions`, beside the `meta` file's own definitions. It drops
//! the `#` and the `/schemata` of each reference in a part, and reads the rest from those `definitions`.
//! So all of these lead to the same schema:
//!
//! ```text
//! /schemata/pen#/definitions/size
//! /schemata/pen/definitions/size
//! /schemata#/pen/definitions/size
//! #/pen/definitions/size
//! ```
//!
//! The `meta` file's references stay as they are, so there it is `#/definitions/pen/definitions/size`.

use crate::load::prmd::PARTS_FOLDER;

/// A place in the combined file.
pub struct CombinedPointer {
    /// A key of `definitions`: the name of a part, or of a definition in the `meta` file.
    pub name: String,
    /// The JSON Pointer from there, which may be empty.
    pub rest: String,
}

impl CombinedPointer {
    /// Reads a `reference` that is written in a part.
    pub fn in_part(reference: &str) -> Option<Self> {
        let pointer = reference.trim().replace('#', "");
        let mut segments = pointer.strip_prefix('/')?.split('/');
        let name = segments.find(|segment| *segment != PARTS_FOLDER)?;
        Some(Self::new(name, segments))
    }

    /// Reads a `reference` that is written in the `meta` file.
    pub fn in_meta_file(reference: &str) -> Option<Self> {
        let mut segments = reference.trim().strip_prefix("#/definitions/")?.split('/');
        let name = segments.next()?;
        Some(Self::new(name, segments))
    }

    fn new<'s>(name: &str, segments: impl Iterator<Item = &'s str>) -> Self {
        Self {
            name: name.to_owned(),
            rest: segments.map(|segment| format!("/{segment}")).collect(),
        }
    }
}
