//! Writes the section of one resource: its definition, its endpoints and its other types.

use super::MarkdownWriter;
use super::inline::{constraints_and_notes, lifecycle, link};
use super::table::field_table;
use crate::markdown::escape_markdown;
use crate::model::{Definition, LifecycleStatus, Section};
use crate::util::text::code_span;

impl MarkdownWriter<'_> {
    pub fn section(&mut self, section: &Section) {
        self.introduction_and_object(section);
        for endpoint in &section.endpoints {
            self.endpoint(section, endpoint);
        }
        self.types(section);
    }

    /// Writes a section with a link to each endpoint in place of the endpoint itself.
    pub fn section_with_links(&mut self, section: &Section) {
        self.introduction_and_object(section);

        let mut lines = Vec::new();
        for endpoint in &section.endpoints {
            let target = link(&endpoint.title, &endpoint.id);
            lines.push(format!("{target}: {}", code_span(&endpoint.address())));
        }
        let id = format!("{}--endpoints", section.id);
        self.heading(3, &id, self.labels.get("endpoints"));
        self.list(&lines);

        self.types(section);
    }

    fn introduction_and_object(&mut self, section: &Section) {
        self.heading(2, &section.id, &section.title);
        self.lifecycle(&section.lifecycle);
        self.prose(section.description.as_deref());
        if let Some(docs) = &section.external_docs {
            self.block(format!("{}: {}", self.label("further_reading"), docs.text));
        }

        let definition = &section.definition;
        if definition.empty {
            // Links to the definition still need a target.
            self.block(format!("<a id=\"{}\"></a>", definition.id));
        } else {
            let title = self.labels.get("object").replace("{}", &section.title);
            self.heading(3, &definition.id, &title);
            self.definition(3, definition, definition.example.as_deref());
        }
    }

    fn types(&mut self, section: &Section) {
        for definition in &section.types {
            self.definition_with_heading(3, definition);
        }
    }

    /// Writes the notices of deprecation and stability, if there are any.
    pub fn lifecycle(&mut self, status: &LifecycleStatus) {
        if let Some(notices) = lifecycle(self.labels, status) {
            self.block(notices);
        }
    }

    fn definition_with_heading(&mut self, level: usize, definition: &Definition) {
        let title = definition.title.as_deref().unwrap_or_default();
        self.heading(level, &definition.id, title);
        self.prose(definition.description.as_deref());
        self.definition(level, definition, definition.example.as_deref());
    }

    /// Writes a definition that stands under a heading of `level`. `example` is shown unless the
    /// definition has named examples.
    pub fn definition(&mut self, level: usize, definition: &Definition, example: Option<&str>) {
        self.definition_without_choices(definition, example);
        self.choices(level, definition);
    }

    pub fn definition_without_choices(&mut self, definition: &Definition, example: Option<&str>) {
        let mut facts = Vec::new();
        if let Some(href) = &definition.reference {
            let target = link(&definition.type_label, href);
            facts.push(format!("{}: {target}", self.label("type")));
        } else if definition.type_name != "object" {
            let type_label = escape_markdown(&definition.type_label);
            facts.push(format!("{}: {type_label}", self.label("type")));
        }
        facts.extend(constraints_and_notes(
            &definition.constraints,
            &definition.notes,
        ));
        self.list(&facts);

        let own_fields = definition.properties.iter().filter(|field| !field.shared);
        self.block(field_table(self.labels, own_fields));
        self.examples("json", &definition.all_examples, example);
    }

    /// Writes each choice of a definition under a heading of its own, one below `level`.
    pub fn choices(&mut self, level: usize, definition: &Definition) {
        for choice in &definition.objects {
            // Only the first choice of a group has the group's label.
            if let Some(key) = choice.group.and_then(|group| group.group_label) {
                self.block(format!("{}:", self.label(key)));
            }
            self.definition_with_heading(level + 1, choice);
        }
    }
}
