//! The navigation. A page holds only its own neighbourhood, so that its size does not grow with the API;
//! a script that all pages share fills in the rest.

use std::fmt::Write;

use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use super::listing::{breakable, distinct_titles, endpoint_titles, in_a_readers_order};
use crate::markdown::summary;
use crate::model::{OVERVIEW_PAGE, Section, Site, Target, href};
use crate::render::prose::Guide;
use crate::render::sources::Labels;
use crate::util::html::escape;

/// The most items that a page holds.
const WINDOW: usize = 30;

struct Item<'n> {
    group: usize,
    title: String,
    page: &'n str,
    href: String,
    description: Option<&'n str>,
    section: Option<&'n Section>,
    // Escaped once for all pages.
    title_html: String,
    href_html: String,
}

pub struct Nav<'n> {
    groups: Vec<&'n str>,
    items: Vec<Item<'n>>,
    /// The first and last item on each page.
    by_page: FxHashMap<&'n str, (usize, usize)>,
    labels: &'n Labels,
}

impl<'n> Nav<'n> {
    pub fn new(site: &'n Site, guides: &'n [Guide], labels: &'n Labels) -> Self {
        let mut nav = Self {
            groups: vec![""],
            items: Vec::new(),
            by_page: FxHashMap::default(),
            labels,
        };
        nav.add(labels.get("overview"), OVERVIEW_PAGE, None, None);
        guides
            .iter()
            .filter(|guide| guide.is_made)
            .for_each(|guide| nav.add(&guide.title, &guide.page, None, None));
        nav.groups.push(labels.get("guides"));
        for guide in guides.iter().filter(|guide| !guide.is_made) {
            nav.add(&guide.title, &guide.page, Some(&guide.summary), None);
        }
        let in_page_order = site.pages.iter().flat_map(|page| {
            page.sections
                .iter()
                .filter(|at| site.sections[**at].page == page.name)
        });
        let (mut resources, mut objects): (Vec<usize>, _) =
            in_page_order.partition(|at| !site.sections[**at].endpoints.is_empty());
        if site.pages.iter().all(|page| page.sections.len() == 1) {
            in_a_readers_order(&mut resources, &site.sections);
            in_a_readers_order(&mut objects, &site.sections);
        }
        let titles = distinct_titles(&site.sections);
        let configured = site
            .groups
            .iter()
            .map(|group| (group.name.as_str(), &group.sections));
        let mut placed = vec![false; site.sections.len()];
        for (title, members) in configured.chain([
            (labels.get("resources"), &resources),
            (labels.get("objects"), &objects),
        ]) {
            nav.groups.push(title);
            for at in members
                .iter()
                .filter(|at| !std::mem::replace(&mut placed[**at], true))
            {
                let section = &site.sections[*at];
                nav.add(
                    &titles[*at],
                    &section.page,
                    section.description.as_deref(),
                    Some(section),
                );
            }
        }
        for item in &mut nav.items {
            let shares_its_page = |_: &&Section| {
                nav.by_page
                    .get(item.page)
                    .is_some_and(|(first, last)| first != last)
            };
            item.href = href(
                item.page,
                item.section
                    .filter(shares_its_page)
                    .map_or("", |section| &section.id),
            );
            item.href_html = escape(&item.href);
        }
        nav
    }

    fn add(
        &mut self,
        title: &str,
        page: &'n str,
        description: Option<&'n str>,
        section: Option<&'n Section>,
    ) {
        self.by_page.entry(page).or_insert((self.items.len(), 0)).1 = self.items.len();
        let group = self.groups.len() - 1;
        self.items.push(Item {
            group,
            title: title.to_owned(),
            page,
            href: String::new(),
            description,
            section,
            title_html: breakable(title),
            href_html: String::new(),
        });
    }

    fn by_group(&self) -> impl Iterator<Item = (&str, &[Item<'n>])> {
        self.items
            .chunk_by(|a, b| a.group == b.group)
            .map(|items| (self.groups[items[0].group], items))
    }

    pub fn neighbours(&self, page: &str) -> (Option<Target>, Option<Target>) {
        let target = |at: Option<usize>| {
            self.items.get(at?).map(|item| Target {
                title: item.title.to_owned(),
                href: item.href.clone(),
            })
        };
        self.by_page
            .get(page)
            .map_or((None, None), |(first, last)| {
                (target(first.checked_sub(1)), target(Some(last + 1)))
            })
    }

    /// The lists of one page, with the endpoints of its sections or the headings of its guide.
    pub fn html(
        &self,
        page: &str,
        root: &str,
        sections: &[&Section],
        guide: Option<&Guide>,
    ) -> String {
        let (first, last) = self.by_page.get(page).copied().unwrap_or((0, 0));
        let start = first
            .saturating_sub(WINDOW / 2)
            .min(self.items.len().saturating_sub(WINDOW));
        let shown = |at: usize, item: &Item| {
            at == 0 || (start..start + WINDOW).contains(&at) || item.page == page
        };
        let reach = self
            .items
            .iter()
            .enumerate()
            .take((last + 1).max(start + WINDOW));
        let items = reach
            .clone()
            .take(1)
            .chain(reach.skip(start.max(1)))
            .filter(|(at, item)| shown(*at, item));
        let (root, mut out, mut group) = (escape(root), String::with_capacity(WINDOW * 128), None);
        for (at, item) in items {
            if group.replace(item.group) != Some(item.group) {
                out += if at == 0 { "<ul>" } else { "</ul>" };
                if at > 0 {
                    let _ = write!(
                        out,
                        "<p class=\"nav-group\">{}</p><ul>",
                        escape(self.groups[item.group])
                    );
                }
            }
            let is_here = item.page == page;
            let current = if is_here && at == first {
                " aria-current=\"page\""
            } else {
                ""
            };
            out.extend([
                "<li><a href=\"",
                &root,
                &item.href_html,
                "\"",
                current,
                ">",
                &item.title_html,
                "</a>",
            ]);
            if is_here {
                self.push_inner(
                    &mut out,
                    item.section.filter(|_| !sections.is_empty()),
                    guide,
                );
            }
            out += "</li>";
        }
        out += "</ul>";
        if self.items.len() > WINDOW {
            let _ = write!(
                out,
                "<a class=\"nav-all\" href=\"{root}{OVERVIEW_PAGE}#_contents\">{}</a>",
                escape(self.labels.get("all_resources"))
            );
        }
        out
    }

    fn push_inner(&self, out: &mut String, section: Option<&Section>, guide: Option<&Guide>) {
        let mut inner = String::new();
        let mut link = |anchor: &str, method: &str, title: &str| {
            let badge = if method.is_empty() {
                String::new()
            } else {
                format!("<span class=\"method\" data-method=\"{method}\">{method}</span> ")
            };
            let _ = write!(
                inner,
                "<li><a href=\"#{}\">{badge}<span>{}</span></a></li>",
                escape(anchor),
                breakable(title)
            );
        };
        if let Some(section) = section {
            if !section.definition.empty && !section.endpoints.is_empty() {
                link(
                    &section.definition.id,
                    "",
                    &self.labels.get("object").replace("{}", &section.title),
                );
            }
            for (endpoint, title) in section
                .endpoints
                .iter()
                .zip(endpoint_titles(&section.endpoints))
            {
                link(&endpoint.id, &endpoint.method, &title);
            }
        }
        guide
            .iter()
            .flat_map(|guide| &guide.headings)
            .filter(|heading| heading.level == 2)
            .for_each(|heading| link(&heading.id, "", &heading.title));
        if !inner.is_empty() {
            let _ = write!(out, "<ul>{inner}</ul>");
        }
    }

    /// The whole navigation as a script, if pages hold only a part of it.
    pub fn script(&self) -> Option<String> {
        let group = |(title, items): (&str, &[Item])| {
            json!([
                title,
                items
                    .iter()
                    .map(|item| json!([item.title, item.href]))
                    .collect::<Value>()
            ])
        };
        (self.items.len() > WINDOW).then(|| {
            format!(
                "window.hyperdocsNav={};\n",
                self.by_group().map(group).collect::<Value>()
            )
        })
    }

    /// For the `navigation` helper.
    pub fn outline(&self) -> Value {
        let item = |item: &Item| json!({"title": item.title, "href": item.href});
        self.by_group()
            .map(|(title, items)| json!({"title": title, "items": items.iter().map(item).collect::<Value>()}))
            .collect()
    }

    /// For the overview.
    pub fn cards(&self) -> Value {
        let card = |item: &Item| {
            json!({
                "title": item.title,
                "href": item.href,
                "title_html": item.title_html,
                "summary": item.description.map(summary),
                "deprecated": item.section.is_some_and(|section| section.lifecycle.deprecated),
            })
        };
        self.by_group()
            .skip(1)
            .map(|(title, items)| json!({"title": title, "items": items.iter().map(card).collect::<Value>()}))
            .collect()
    }
}
