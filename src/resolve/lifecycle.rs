//! Deprecation and stability.

use crate::model::Lifecycle;
use crate::schema::Marks;

/// What the marks of a schema and of all that it stands for say. Earlier ones win.
pub fn lifecycle(all: &[&Marks]) -> Lifecycle {
    let is_the_verdict = |marks: &&&Marks| marks.deprecated || marks.lifecycle.denies_deprecation();
    let deprecated = all
        .iter()
        .find(is_the_verdict)
        .is_some_and(|marks| marks.deprecated);
    let texts = || all.iter().map(|marks| marks.lifecycle);
    Lifecycle {
        deprecated,
        deprecation: texts()
            .filter(|_| deprecated)
            .find_map(|texts| texts.message())
            .map(str::to_owned),
        deactivate_on: texts()
            .filter(|_| deprecated)
            .find_map(|texts| texts.end_date())
            .map(str::to_owned),
        stability: texts()
            .find_map(|texts| texts.stability())
            .map(str::to_owned),
    }
}
