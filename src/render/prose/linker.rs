//! The links and images of one text, as elements.

use std::ops::Range;

use super::anchors::Anchors;
use crate::diagnostic::Location;
use crate::markdown::raw_html::Element;
use crate::render::addresses::{Destination, Links, Origin, Place, Problem, decoded};

/// A text, and what its links need to know of the site.
pub struct Linker<'k, 'l> {
    pub links: &'k Links<'l>,
    pub origin: Origin<'k>,
    /// The way from the page to the root of the site.
    pub root: &'k str,
    /// What the ranges of events refer to.
    pub text: &'k str,
}

impl Linker<'_, '_> {
    /// Where `wanted` is, which stands at `range`.
    fn place(&self, range: &Range<usize>, wanted: &str) -> Place {
        match self.origin.guide {
            Some(guide) => Place::Known(Location::new(&guide.source, range.clone().into())),
            None => Place::in_description(self.text, range.clone(), wanted),
        }
    }

    pub fn report(&self, problem: Problem, range: &Range<usize>, wanted: &str) {
        self.links.report(problem, self.place(range, wanted));
    }

    /// `link` with the `href` that `url` stands for. It has none if `url` is harmful or broken.
    pub fn link(
        &self,
        link: Element,
        url: &str,
        range: &Range<usize>,
        anchors: &Anchors,
    ) -> Element {
        if let Some(anchor) = url.strip_prefix('#') {
            return link.with(
                "href",
                self.anchor(&decoded(anchor), anchors, || self.place(range, url)),
            );
        }
        match self.links.link(url, self.origin, || self.place(range, url)) {
            Destination::Inside(path) => link.with("href", format!("{}{path}", self.root)),
            Destination::AsWritten => link.with("href", url),
            Destination::Harmful => link,
            Destination::Broken(problem) => {
                self.report(problem, range, url);
                link.with("class", "broken")
            }
        }
    }

    fn anchor(&self, anchor: &str, anchors: &Anchors, place: impl FnOnce() -> Place) -> String {
        if let Some(id) = anchors.find(anchor) {
            return format!("#{id}");
        }
        let elsewhere = self.links.anchor(anchor, self.origin, place);
        elsewhere.map_or_else(
            || format!("#{anchor}"),
            |path| format!("{}{path}", self.root),
        )
    }

    /// The `src` of an image in the project. One that is missing is reported.
    pub fn image(&self, url: &str, range: &Range<usize>) -> Option<String> {
        let path = self
            .links
            .image(url, self.origin.guide)
            .map_err(|problem| self.report(problem, range, url));
        path.ok().map(|path| format!("{}{path}", self.root))
    }
}
