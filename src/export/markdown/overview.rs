//! Writes the overview: the title, the servers, the table of contents, the authentication and the
//! responses that any endpoint may give.

use super::MarkdownWriter;
use super::inline::{link, prose};
use crate::config::{ApiServer, ServerVariable};
use crate::markdown::escape_markdown;
use crate::model::{ApiAbout, Site};
use crate::util::text::code_span;

impl MarkdownWriter<'_> {
    pub fn overview(&mut self, site: &Site) {
        self.block(format!("# {}", escape_markdown(&site.title)));
        self.introduction(site.description.as_deref(), &site.about);
        self.servers(&site.servers);

        for other in &site.other_apis {
            self.heading(2, &other.id, &other.title);
            if let Some(version) = &other.version {
                self.block(format!(
                    "{} {}",
                    self.label("version"),
                    escape_markdown(version)
                ));
            }
            self.introduction(other.description.as_deref(), &other.about);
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

    fn introduction(&mut self, description: Option<&str>, about: &ApiAbout) {
        if let Some(summary) = &about.summary {
            self.block(escape_markdown(summary));
        }

        let mut facts = Vec::new();
        for fact in &about.facts {
            facts.push(format!("{}: {}", self.label(fact.label), fact.text));
        }
        self.list(&facts);
        self.prose(description);
    }

    /// Writes the URL of each of `servers`, with its description and its variables.
    pub fn servers(&mut self, servers: &[ApiServer]) {
        for server in servers {
            let url = code_span(server.shown_url());
            self.block(format!("{}: {url}", self.label("base_url")));
            self.prose(server.description.as_deref());
            if server.is_relative {
                self.block(self.label("server_is_relative"));
            }

            let variables = server.variables.iter();
            let lines: Vec<_> = variables.map(|known| self.variable_line(known)).collect();
            self.list(&lines);
        }
    }

    fn variable_line(&self, variable: &ServerVariable) -> String {
        let mut parts = vec![code_span(&variable.name)];
        if let Some(default) = &variable.default
            && !default.is_empty()
        {
            parts.push(format!(
                "{} {}",
                self.label("server_default"),
                code_span(default)
            ));
        }
        if !variable.choices.is_empty() {
            let choices: Vec<_> = variable
                .choices
                .iter()
                .map(|text| code_span(text))
                .collect();
            parts.push(format!(
                "{} {}",
                self.label("server_choices"),
                choices.join(", ")
            ));
        }
        parts.extend(variable.description.as_deref().map(prose));
        parts.join(" · ")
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
