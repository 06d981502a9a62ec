//! Follows each redirect through the others to its end, since a page may have moved twice.
//!
//! With `a → b?tab=1` and `b → c#top`, the page for `a` leads straight to `c?tab=1#top`: a later step
//! keeps the query and the anchor unless it has its own. The end of each step is remembered, so a chain
//! is walked only once.

use rustc_hash::FxHashMap;

use super::address::{RedirectAddress, candidate_files};
use crate::config::Setting;
use crate::labels::Labels;
use crate::util::site_files::SiteFiles;
use crate::util::uri::is_http;

/// One entry of `redirects`.
pub struct Redirect<'r> {
    /// The path in the whole site of the page to write.
    pub file: String,
    pub new: &'r Setting,
    /// The version's folder with a closing slash, which is empty for the newest version.
    pub folder: String,
    pub language: &'r str,
    pub labels: &'r Labels,
}

/// Where a redirect ends.
#[derive(Clone, Copy)]
pub enum ChainEnd<'r> {
    /// The address has the path of a file in the whole site.
    InSite(RedirectAddress<'r>),
    /// The address is a URL.
    Remote(RedirectAddress<'r>),
    /// The site has nothing at this path.
    Missing(&'r str),
    Loop,
}

/// What the new address of one redirect is.
enum RedirectStep<'r> {
    End(ChainEnd<'r>),
    /// The address is the old one of the redirect at this position.
    Next(usize),
}

/// Returns the end of each of `redirects`.
pub fn follow_all<'r>(redirects: &[Redirect<'r>], files: &'r SiteFiles) -> Vec<ChainEnd<'r>> {
    let mut positions = FxHashMap::default();
    for (position, redirect) in redirects.iter().enumerate() {
        positions.insert(redirect.file.as_str(), position);
    }

    let mut ends = vec![None; redirects.len()];
    for start in 0..redirects.len() {
        let mut walked = Vec::new();
        let mut position = start;
        let mut end = loop {
            if let Some(known) = ends[position] {
                break known;
            }
            // A walk that comes back here has gone round in a loop.
            ends[position] = Some(ChainEnd::Loop);
            walked.push(position);

            match step(&redirects[position], &positions, files) {
                RedirectStep::End(end) => break end,
                RedirectStep::Next(next) => position = next,
            }
        };

        for &position in walked.iter().rev() {
            end = with_parts_of(end, redirects[position].new);
            ends[position] = Some(end);
        }
    }
    ends.into_iter().flatten().collect()
}

fn step<'r>(
    redirect: &Redirect<'r>,
    positions: &FxHashMap<&str, usize>,
    files: &'r SiteFiles,
) -> RedirectStep<'r> {
    let address = RedirectAddress::parse(&redirect.new.text);
    if is_http(address.path) {
        return RedirectStep::End(ChainEnd::Remote(address));
    }

    let candidates = candidate_files(&redirect.folder, address.path);
    for candidate in &candidates {
        if let Some((path, _)) = files.get_key_value(candidate) {
            return RedirectStep::End(ChainEnd::InSite(RedirectAddress { path, ..address }));
        }
    }
    for candidate in &candidates {
        if let Some(&next) = positions.get(candidate.as_str()) {
            return RedirectStep::Next(next);
        }
    }
    RedirectStep::End(ChainEnd::Missing(address.path))
}

/// Gives `end` the query and the anchor of an `earlier` step, where it has none of its own.
fn with_parts_of<'r>(mut end: ChainEnd<'r>, earlier: &'r Setting) -> ChainEnd<'r> {
    if let ChainEnd::InSite(address) | ChainEnd::Remote(address) = &mut end {
        let earlier = RedirectAddress::parse(&earlier.text);
        if address.query.is_empty() {
            address.query = earlier.query;
        }
        if address.anchor.is_empty() {
            address.anchor = earlier.anchor;
        }
    }
    end
}
