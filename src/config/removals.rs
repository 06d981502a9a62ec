//! The `allow_removal` setting: what may be removed from an API without failing `docs diff`.

use super::read_values::{ReadResult, ValueReader};
use crate::load::Node;
use crate::util::text::did_you_mean;

/// A way in which an API has told its clients not to rely on an endpoint, a field or a parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum RemovalNotice {
    /// Its `deactivate_on` date has come.
    Deactivated,
    /// Its `stability` is `prototype`.
    Prototype,
}

impl RemovalNotice {
    const ALL: [Self; 2] = [Self::Deactivated, Self::Prototype];

    /// Returns the word for this notice in `allow_removal`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Deactivated => "deactivated",
            Self::Prototype => "prototype",
        }
    }
}

impl ValueReader<'_> {
    /// Reads one entry of `allow_removal`.
    pub fn removal_notice(&self, node: &Node) -> ReadResult<RemovalNotice> {
        let name = self.text(node)?;
        for notice in RemovalNotice::ALL {
            if notice.name() == name {
                return Ok(notice);
            }
        }

        let names = RemovalNotice::ALL.map(RemovalNotice::name);
        Err(self
            .error(node, format!("`allow_removal` does not take `{name}`"))
            .help(format!("it takes {}", names.join(" and ")))
            .suggest(did_you_mean(&name, names)))
    }
}
