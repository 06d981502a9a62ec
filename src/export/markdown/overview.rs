//! Writes the overview: the title, the servers, the table of contents, the authentication and the
//! responses that any endpoint may give.

use super::MarkdownWriter;
use super::inline::link;
use crate::markdown::escape_markdown;
use crate::model::Site;
use crate::util::text::code_span;

impl MarkdownWriter<'_> {
    pub fn overview(&mut self, site: &Site) {
        self.block(format!("# {}", escape_markdown(&site.title)));
        self.prose(site.description.as_deref());

        for server in &site.servers {
            self.block(format!(
                "{}: {}",
                self.label("base_url"),
                code_span(&server.url)
            ));
            self.prose(server.description.as_deref());
        }

        self.table_of_contents(site);
        self.authentication(site);

        if !site.responses.is_empty() {
            self.block(format!("## {}", self.label("common_responses")));
            for response in &site.responses {
                self.response(3, response);
            }
        }
    }

    /// Lists the sections of each group, and then those that are in no group.
    fn table_of_contents(&mut self, site: &Site) {
        self.block(format!("## {}", self.label("contents")));

        let mut ungrouped: Vec<_> = (0..site.sections.len()).collect();
        for group in &site.groups {
            if group.sections.is_empty() {
                continue;
            }
            self.caption(Some(&group.name), None);
            self.section_links(site, &group.sections);
            ungrouped.retain(|position| !group.sections.contains(position));
        }

        let has_groups = ungrouped.len() < site.sections.len();
        if has_groups && !ungrouped.is_empty() {
            self.caption(Some(site.labels.get("resources")), None);
        }
        self.section_links(site, &ungrouped);
    }

    /// Lists links to the sections at `positions`, each with links to its endpoints below it.
    fn section_links(&mut self, site: &Site, positions: &[usize]) {
        let mut lines = Vec::new();
        for position in positions {
            let section = &site.sections[*position];
            lines.push(format!("- {}", link(&section.title, &section.id)));

            for endpoint in &section.endpoints {
                let title = link(&endpoint.title, &endpoint.id);
                lines.push(format!("  - {title} {}", code_span(&endpoint.address())));
            }
        }
        self.block(lines.join("\n"));
    }
}
