//! The settings in the front matter of a Markdown file that keep the file from being published.

use std::sync::Arc;

use super::marks::PRIVACY_MARKS;
use crate::diagnostic::SourceFile;
use crate::load::{FrontMatter, Member};

fn has_key(setting: &Member, key: &str) -> bool {
    setting.key.eq_ignore_ascii_case(key)
}

/// Whether `setting` is a privacy mark or `draft`.
fn is_mark(setting: &Member) -> bool {
    has_key(setting, "draft") || PRIVACY_MARKS.iter().any(|mark| has_key(setting, mark))
}

pub fn is_known_setting(setting: &Member) -> bool {
    has_key(setting, "title") || is_mark(setting) || hides_the_guide(setting)
}

/// A mark hides with any value but false. `published` hides only with false, because it often
/// holds a date.
pub fn hides_the_guide(setting: &Member) -> bool {
    let is_off = setting.value.as_lenient_bool() == Some(false);
    if has_key(setting, "published") {
        is_off
    } else {
        is_mark(setting) && !is_off
    }
}

/// Returns the setting that hides a guide from a block after blank lines. Such a block is no front
/// matter, but its author clearly did not mean to publish the guide.
pub fn misplaced_hiding_setting(source: &Arc<SourceFile>) -> Option<Member> {
    let block = FrontMatter::read_misplaced(source, is_known_setting);
    block.settings.into_iter().find(|setting| {
        // A line such as "Draft: second version" between two rules is prose.
        let is_prose = has_key(setting, "draft") && setting.value.as_lenient_bool().is_none();
        hides_the_guide(setting) && !is_prose
    })
}

/// Returns the offset of the text after any front matter, or `None` if the file is hidden.
pub fn start_of_public_text(source: &Arc<SourceFile>) -> Option<usize> {
    let front_matter = FrontMatter::read(source, is_known_setting, &mut Vec::new());
    let is_hidden = front_matter.settings.iter().any(hides_the_guide);
    if is_hidden || misplaced_hiding_setting(source).is_some() {
        return None;
    }
    Some(front_matter.end)
}
