//! Reads deprecation and stability from the marks of a schema or a link.

use crate::model::LifecycleStatus;
use crate::schema::Marks;

/// Combines the marks of a schema and of all that it stands for. Earlier marks win.
pub fn lifecycle(all_marks: &[&Marks]) -> LifecycleStatus {
    let stability = all_marks
        .iter()
        .find_map(|marks| marks.lifecycle.stability());
    let mut lifecycle = LifecycleStatus {
        deprecated: is_deprecated(all_marks),
        deprecation: None,
        deactivate_on: None,
        stability: stability.map(str::to_owned),
    };

    if lifecycle.deprecated {
        let message = all_marks.iter().find_map(|marks| marks.lifecycle.message());
        let end_date = all_marks
            .iter()
            .find_map(|marks| marks.lifecycle.end_date());
        lifecycle.deprecation = message.map(str::to_owned);
        lifecycle.deactivate_on = end_date.map(str::to_owned);
    }
    lifecycle
}

/// The first marks that either state or deny a deprecation decide.
fn is_deprecated(all_marks: &[&Marks]) -> bool {
    for marks in all_marks {
        if marks.deprecated {
            return true;
        }
        if marks.lifecycle.denies_deprecation() {
            return false;
        }
    }
    false
}
