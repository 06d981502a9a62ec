//! The page of changes from each version to the next. It is a guide, so that every theme can show it.

use std::collections::BTreeSet;

use crate::api::Api;
use crate::diff::{self, Change, Edit, Level, Placed};
use crate::labels::Labels;
use crate::model::href;
use crate::render::prose::{Guide, Heading};
use crate::util::html::{escape, push_with_code_spans};
use crate::util::text::{Names, slug};

/// More endpoints than this are folded away.
const UNFOLDED_ENDPOINTS: usize = 6;

pub struct Changelog {
    pub page: String,
    html: String,
    headings: Vec<Heading>,
    ids: Names,
}

/// A version as the changelog links to it.
struct Linked<'l> {
    name: &'l str,
    folder: String,
}

impl Linked<'_> {
    fn link(&self, (section, endpoint): Placed, class: &str, content: &str) -> String {
        let address = format!("{}{}", self.folder, href(&section.page, &endpoint.id));
        format!("<a{class} href=\"{}\">{content}</a>", escape(&address))
    }
}

impl Changelog {
    /// `taken` are the names of the newest version's pages.
    pub fn new(apis: &[Api], taken: &BTreeSet<String>) -> Self {
        let (labels, versions) = (&apis[0].site.labels, &apis[0].config().versions);
        let page = (0..)
            .map(|tries| format!("{}changelog.html", "api-".repeat(tries)))
            .find(|page| !taken.contains(page));
        let mut changelog = Self {
            page: page.unwrap_or_default(),
            html: String::new(),
            headings: Vec::new(),
            ids: Names::default(),
        };
        changelog.heading(1, "changelog", labels.get("changelog"));
        for (position, pair) in apis.windows(2).enumerate() {
            let [new, old] = [position, position + 1].map(|at| Linked {
                name: &versions.names[at].text,
                folder: versions.folder_of(at),
            });
            changelog.step(&diff::changes(&pair[1], &pair[0]), &old, &new, labels);
        }
        changelog
    }

    pub fn into_guide<'g>(self, labels: &Labels) -> Guide<'g> {
        Guide::made(labels.get("changelog"), self.page, self.html, self.headings)
    }

    fn heading(&mut self, level: usize, id: &str, title: &str) {
        let id = self.ids.claim(&slug(id), "-");
        self.html += &format!("<h{level} id=\"{id}\">{}</h{level}>\n", escape(title));
        self.headings.push(Heading::made(id, level, title));
    }

    fn step(&mut self, changes: &[Change], old: &Linked, new: &Linked, labels: &Labels) {
        self.heading(
            2,
            new.name,
            &labels
                .get("changes_from")
                .replace("{1}", old.name)
                .replace("{2}", new.name),
        );
        if changes.is_empty() {
            self.html += &format!("<p>{}</p>\n", escape(labels.get("no_changes")));
        }
        for edits in diff::edits(changes).chunk_by(|a, b| a.first().level == b.first().level) {
            let level = edits[0].first().level;
            let label = match level {
                Level::Breaking => "changes_breaking",
                Level::Unsure => "changes_unsure",
                Level::Info => "changes_harmless",
            };
            self.heading(
                3,
                &format!("{} {}", new.name, level.name()),
                labels.get(label),
            );
            self.html += &format!("<ul class=\"changes\" data-level=\"{}\">\n", level.name());
            edits
                .iter()
                .for_each(|edit| self.edit(edit, old, new, labels));
            self.html += "</ul>\n";
        }
    }

    fn edit(&mut self, edit: &Edit, old: &Linked, new: &Linked, labels: &Labels) {
        let message = edit.message();
        self.html += "<li><p>";
        push_with_code_spans(&mut self.html, &message);
        self.headings
            .last_mut()
            .into_iter()
            .for_each(|heading| heading.text += &format!("{}. ", message.replace('`', "")));
        let reach = edit.reach();
        let items: String = reach
            .iter()
            .map(|(change, fields)| endpoint_item(change, fields.as_deref(), old, new, labels))
            .collect();
        self.html += &match reach.len() {
            ..=UNFOLDED_ENDPOINTS => format!(".</p><ul>{items}</ul></li>\n"),
            many => format!(
                ".</p><details><summary>{} ({many})</summary><ul>{items}</ul></details></li>\n",
                escape(labels.get("endpoints"))
            ),
        };
    }
}

/// The endpoint, as a link into each of the two versions that has it.
fn endpoint_item(
    change: &Change,
    fields: Option<&str>,
    old: &Linked,
    new: &Linked,
    labels: &Labels,
) -> String {
    let Some(endpoint) = change.endpoint() else {
        return String::new();
    };
    let method = escape(&endpoint.method);
    let address = format!(
        "<span class=\"method\" data-method=\"{method}\">{method}</span> {}",
        escape(&endpoint.uri)
    );
    let link = match (change.new, change.old) {
        (Some(placed), _) => new.link(placed, "", &address),
        (None, gone) => gone
            .map(|placed| old.link(placed, "", &address))
            .unwrap_or_default(),
    };
    let fields = fields
        .map(|fields| format!(" <code>{}</code>", escape(fields)))
        .unwrap_or_default();
    let in_the_old = escape(&labels.get("in_version").replace("{}", old.name));
    let before = change
        .new
        .and(change.old)
        .map(|placed| old.link(placed, " class=\"before\"", &in_the_old));
    format!("<li>{link}{fields} {}</li>", before.unwrap_or_default())
}
