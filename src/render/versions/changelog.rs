//! Writes the page that lists the changes from each version to the next.
//! The page is shown as a guide, so that every theme can render it.

use std::collections::BTreeSet;

use crate::api::Api;
use crate::diff::{self, Change, EndpointInSection, Level, SchemaEdit};
use crate::labels::Labels;
use crate::render::prose::{Guide, GuideHeading};
use crate::util::html::{escape, push_with_code_spans};
use crate::util::text::{UniqueNames, slug};

/// The list of the endpoints that an edit affects is collapsed if it is longer than this.
const MAX_EXPANDED_ENDPOINTS: usize = 6;

/// The changelog page.
pub struct Changelog {
    /// The page's path in the site.
    pub page: String,
    html: String,
    headings: Vec<GuideHeading>,
    ids: UniqueNames,
}

/// A version as the changelog links to it.
struct ChangelogVersion<'v> {
    name: &'v str,
    /// The version's folder with a closing slash, which is empty for the newest version.
    folder: String,
}

/// Two consecutive versions, whose differences make one part of the changelog.
struct VersionStep<'v> {
    old: ChangelogVersion<'v>,
    new: ChangelogVersion<'v>,
    labels: &'v Labels,
}

impl Changelog {
    /// Compares each of `apis`, of which the newest is first, with the next one.
    /// `taken_pages` are the pages that the newest version already has.
    pub fn new(apis: &[Api], taken_pages: &BTreeSet<String>) -> Self {
        let labels = &apis[0].site.labels;
        let versions = &apis[0].config().versions;
        let version_at = |index: usize| ChangelogVersion {
            name: &versions.names[index].text,
            folder: versions.folder_of(index),
        };

        let mut changelog = Self {
            page: free_page_name(taken_pages),
            html: String::new(),
            headings: Vec::new(),
            ids: UniqueNames::default(),
        };
        changelog.write_heading(1, "changelog", labels.get("changelog"));

        for old in 1..apis.len() {
            let new = old - 1;
            let step = VersionStep {
                old: version_at(old),
                new: version_at(new),
                labels,
            };
            let changes = diff::changes(&apis[old], &apis[new]);
            changelog.write_step(&step, &diff::group_by_edit(&changes, &apis[old]));
        }
        changelog
    }

    pub fn into_guide<'g>(self, labels: &Labels) -> Guide<'g> {
        Guide::generated(labels.get("changelog"), self.page, self.html, self.headings)
    }

    /// Writes a heading, whose id is the slug of `id_text`.
    fn write_heading(&mut self, level: usize, id_text: &str, title: &str) {
        let id = self.ids.claim(&slug(id_text), "-");
        self.html += &format!("<h{level} id=\"{id}\">{}</h{level}>\n", escape(title));
        self.headings.push(GuideHeading::new(id, level, title));
    }

    /// Writes the changes between two versions, with a list for each level of severity.
    fn write_step(&mut self, step: &VersionStep, all_edits: &[SchemaEdit]) {
        let labels = step.labels;
        let title = labels
            .get("changes_from")
            .replace("{1}", step.old.name)
            .replace("{2}", step.new.name);
        self.write_heading(2, step.new.name, &title);

        if all_edits.is_empty() {
            self.html += &format!("<p>{}</p>\n", escape(labels.get("no_changes")));
        }

        for edits in all_edits.chunk_by(|a, b| a.first().level == b.first().level) {
            let level = edits[0].first().level;
            let id_text = format!("{} {}", step.new.name, level.name());
            self.write_heading(3, &id_text, labels.get(label_key(level)));

            self.html += &format!("<ul class=\"changes\" data-level=\"{}\">\n", level.name());
            for edit in edits {
                self.write_edit(step, edit);
            }
            self.html += "</ul>\n";
        }
    }

    /// Writes one edit, with the list of the endpoints that it affects.
    fn write_edit(&mut self, step: &VersionStep, edit: &SchemaEdit) {
        let message = edit.message();
        self.html += "<li><p>";
        push_with_code_spans(&mut self.html, &message);
        self.html += ".</p>";

        // The search index holds the text below each heading.
        if let Some(heading) = self.headings.last_mut() {
            heading.text += &format!("{}. ", message.replace('`', ""));
        }

        let affected = edit.affected_endpoints();
        let items: String = affected
            .iter()
            .map(|(change, fields)| step.endpoint_item(change, fields.as_deref()))
            .collect();

        let count = affected.len();
        if count <= MAX_EXPANDED_ENDPOINTS {
            self.html += &format!("<ul>{items}</ul>");
        } else {
            let label = escape(step.labels.get("endpoints"));
            self.html +=
                &format!("<details><summary>{label} ({count})</summary><ul>{items}</ul></details>");
        }
        self.html += "</li>\n";
    }
}

impl VersionStep<'_> {
    /// Returns the list item for the endpoint of `change`, with a link into each version that has it.
    fn endpoint_item(&self, change: &Change, fields: Option<&str>) -> String {
        let Some(endpoint) = change.endpoint() else {
            return String::new();
        };

        let method = escape(&endpoint.method);
        let uri = escape(&endpoint.uri);
        let address =
            format!("<span class=\"method\" data-method=\"{method}\">{method}</span> {uri}");
        let main_link = match (change.new, change.old) {
            (Some(in_new), _) => {
                format!("<a href=\"{}\">{address}</a>", self.new.escaped_url(in_new))
            }
            (None, Some(in_old)) => {
                format!("<a href=\"{}\">{address}</a>", self.old.escaped_url(in_old))
            }
            (None, None) => String::new(),
        };

        let fields = match fields {
            Some(fields) => format!(" <code>{}</code>", escape(fields)),
            None => String::new(),
        };

        let old_link = match (change.new, change.old) {
            (Some(_), Some(in_old)) => {
                let url = self.old.escaped_url(in_old);
                let label = escape(&self.labels.get("in_version").replace("{}", self.old.name));
                format!("<a class=\"before\" href=\"{url}\">{label}</a>")
            }
            _ => String::new(),
        };

        format!("<li>{main_link}{fields} {old_link}</li>")
    }
}

impl ChangelogVersion<'_> {
    /// Returns the URL of an endpoint of this version, escaped for an attribute.
    fn escaped_url(&self, (_, endpoint): EndpointInSection) -> String {
        escape(&format!("{}{}", self.folder, endpoint.path_in_site()))
    }
}

/// Returns `changelog.html`, with `api-` in front as often as it takes to be a name that is not taken.
fn free_page_name(taken_pages: &BTreeSet<String>) -> String {
    let mut name = "changelog.html".to_owned();
    while taken_pages.contains(&name) {
        name.insert_str(0, "api-");
    }
    name
}

fn label_key(level: Level) -> &'static str {
    match level {
        Level::Breaking => "changes_breaking",
        Level::Unsure => "changes_unsure",
        Level::Info => "changes_harmless",
    }
}
