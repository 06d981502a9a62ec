//! Resolves the links and images of one text to URLs for its page, and reports those that are broken.

use std::ops::Range;

use super::anchors::TextAnchors;
use crate::diagnostic::Location;
use crate::markdown::raw_html::StartTag;
use crate::render::addresses::{
    LinkDestination, LinkLocation, LinkOrigin, LinkProblem, LinkResolver, percent_decode,
};

/// One text, with what is needed to resolve its links.
pub struct TextLinker<'k, 'l> {
    pub resolver: &'k LinkResolver<'l>,
    pub origin: LinkOrigin<'k>,
    /// The relative URL from the page to the root of the site.
    pub root: &'k str,
    /// The text that the ranges of the Markdown events refer to.
    pub text: &'k str,
}

impl TextLinker<'_, '_> {
    /// Returns `link` with the `href` that `url` resolves to. An unsafe or broken link gets no `href`.
    pub fn link(
        &self,
        link: StartTag,
        url: &str,
        range: &Range<usize>,
        anchors: &TextAnchors,
    ) -> StartTag {
        let location = || self.location(range, url);

        if let Some(anchor) = url.strip_prefix('#') {
            let href = self.anchor_href(&percent_decode(anchor), anchors, location);
            return link.with_attribute("href", href);
        }

        match self.resolver.resolve_link(url, self.origin, location) {
            LinkDestination::InSite(path) => link.with_attribute("href", self.url_for(&path)),
            LinkDestination::AsWritten => link.with_attribute("href", url),
            LinkDestination::Unsafe => link,
            LinkDestination::Broken(problem) => {
                self.report(problem, range, url);
                link.with_attribute("class", "broken")
            }
        }
    }

    /// Returns the `src` for an image of the project, or reports why there is none.
    pub fn image_source(&self, url: &str, range: &Range<usize>) -> Option<String> {
        match self.resolver.resolve_image(url, self.origin.guide) {
            Ok(path) => Some(self.url_for(&path)),
            Err(problem) => {
                self.report(problem, range, url);
                None
            }
        }
    }

    /// Reports a problem with `snippet`, which is written within `range` of the text.
    pub fn report(&self, problem: LinkProblem, range: &Range<usize>, snippet: &str) {
        self.resolver.report(problem, self.location(range, snippet));
    }

    /// Returns the `href` for `#anchor`. An id of this text comes before a section or an endpoint.
    fn anchor_href(
        &self,
        anchor: &str,
        anchors: &TextAnchors,
        location: impl FnOnce() -> LinkLocation,
    ) -> String {
        if let Some(id) = anchors.find(anchor) {
            return format!("#{id}");
        }

        match self.resolver.resolve_anchor(anchor, self.origin, location) {
            Some(path) => self.url_for(path),
            None => format!("#{anchor}"),
        }
    }

    /// Turns a path from the site's root into a URL for this page.
    fn url_for(&self, path: &str) -> String {
        format!("{}{path}", self.root)
    }

    fn location(&self, range: &Range<usize>, snippet: &str) -> LinkLocation {
        match self.origin.guide {
            Some(guide) => LinkLocation::Known(Location::new(&guide.source, range.clone().into())),
            None => LinkLocation::in_description(self.text, range.clone(), snippet),
        }
    }
}
