//! Orders the sections that no configured group lists.
//!
//! Sections keep the order of their pages, with one exception. Sorting by file name puts
//! `app-webhook.json` before `app.json`, while a reader expects `app` first. So in a list that is merely
//! sorted by name, each section moves before those whose names start with its own. Nothing else moves.
//!
//! ```text
//! by file name  account, app-feature, app-webhook, app, build
//! navigation    account, app, app-feature, app-webhook, build
//! ```

use crate::model::{Section, Site};
use crate::util::text::split_words;

/// A list still counts as sorted if one section in this many is out of order. A long list that a tool
/// has sorted often has a few entries added by hand.
const SECTIONS_PER_EXCEPTION: usize = 10;

/// The two groups that every site has, as indexes of the site's sections.
#[derive(Default)]
pub struct DefaultGroups {
    /// The sections with endpoints, and the tags that only hold a text.
    pub resources: Vec<usize>,
    /// The other sections.
    pub objects: Vec<usize>,
}

/// Divides all sections of `site` between the default groups, in the order in which they are shown.
pub fn default_groups(site: &Site) -> DefaultGroups {
    let mut groups = DefaultGroups::default();
    for page in &site.pages {
        for &index in &page.sections {
            // A section can be shown on several pages, and is listed for the one that links lead to.
            let section = &site.sections[index];
            if section.page != page.name {
                continue;
            }

            if section.endpoints.is_empty() && !section.is_tag {
                groups.objects.push(index);
            } else {
                groups.resources.push(index);
            }
        }
    }

    let has_page_per_section = site.pages.iter().all(|page| page.sections.len() == 1);
    let has_tags = site.sections.iter().any(|section| section.is_tag);
    if has_page_per_section && !has_tags {
        move_prefixes_first(&mut groups.resources, &site.sections);
        move_prefixes_first(&mut groups.objects, &site.sections);
    }
    groups
}

/// If `indexes` is sorted by file name, moves each section before the run of sections directly above it
/// whose names start with its own words.
fn move_prefixes_first(indexes: &mut [usize], sections: &[Section]) {
    if !is_sorted_by_file_name(indexes, sections) {
        return;
    }

    let names: Vec<Vec<String>> = sections
        .iter()
        .map(|section| split_words(&section.key))
        .collect();
    for position in 1..indexes.len() {
        let prefix = &names[indexes[position]];
        let longer_names = indexes[..position]
            .iter()
            .rev()
            .map(|index| &names[*index])
            .take_while(|name| name.len() > prefix.len() && name.starts_with(prefix))
            .count();

        indexes[position - longer_names..=position].rotate_right(1);
    }
}

fn is_sorted_by_file_name(indexes: &[usize], sections: &[Section]) -> bool {
    // The dot stands for the start of the file's extension.
    let file_name = |index: usize| format!("{}.", sections[index].key.to_lowercase());

    let out_of_order = indexes
        .windows(2)
        .filter(|pair| file_name(pair[0]) > file_name(pair[1]))
        .count();
    out_of_order <= indexes.len() / SECTIONS_PER_EXCEPTION
}
