//! Deprecation and stability.

use crate::model::Lifecycle;
use crate::schema::Marks;

/// The marks of a schema and of what it stands for, outermost first.
pub fn lifecycle<'m>(all: impl Iterator<Item = &'m Marks<'m>>) -> Lifecycle {
    all.fold(Lifecycle::default(), |found, marks| Lifecycle {
        deprecated: found.deprecated || marks.deprecated,
        deprecation: found.deprecation.or_else(|| marks.lifecycle.message().map(str::to_owned)),
        deactivate_on: found.deactivate_on.or_else(|| marks.lifecycle.end_date().map(str::to_owned)),
        stability: found.stability.or_else(|| marks.lifecycle.stability().map(str::to_owned)),
    })
}
