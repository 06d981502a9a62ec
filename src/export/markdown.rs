//! The whole reference as one GitHub-flavoured Markdown file.

use crate::markdown::{flattened, literal, sanitized};
use crate::media_type::is_json;
use crate::model::{Custom, Definition, Endpoint, Field, Kind, Lifecycle, Response, Section, Site};
use crate::text::{capitalize, code, longest_backtick_run, shorten};

const EXAMPLE_CHARACTERS: usize = 120;

/// Markdown on one line of a table. GitHub splits cells before it looks for code spans, so every pipe is escaped.
fn cell(markdown: &str) -> String {
    flattened(markdown)
        .trim()
        .replace("\n\n", "<br><br>")
        .replace("\n- ", "<br>- ")
        .replace("\n* ", "<br>- ")
        .replace('\n', " ")
        .replace('|', "\\|")
}

/// Everything is on one page, so a link needs only its anchor.
fn link(label: &str, href: &str) -> String {
    format!("[{}](#{})", literal(label), href.rsplit('#').next().unwrap_or(href))
}

fn prose(markdown: &str) -> String {
    sanitized(markdown).trim().replace("](endpoint:", "](#").replace("](section:", "](#")
}

fn lifecycle(marks: &Lifecycle) -> Option<String> {
    let notes = [
        marks.deprecated.then(|| "**Deprecated.**".to_owned()),
        marks.deprecation.as_deref().map(prose),
        marks.deactivate_on.as_deref().map(|date| format!("Stops working on {}.", literal(date))),
        marks.stability.as_deref().map(|stability| format!("Stability: {}", code(stability))),
    ];
    notes.into_iter().flatten().reduce(|all, note| format!("{all} {note}"))
}

fn attributes(custom: &Custom) -> impl Iterator<Item = String> {
    custom.attributes.iter().map(|attribute| format!("{}: {}", literal(&attribute.name), code(&attribute.value)))
}

/// Blocks with a blank line after each.
#[derive(Default)]
struct Document(String);

pub fn document(site: &Site) -> String {
    let mut out = Document::default();
    out.block(format!("# {}", literal(&site.title)));
    out.prose(site.description.as_deref());
    out.block(format!("Base URL: {}", code(&site.api_url)));
    out.block("## Contents");
    let entry = |section: &Section| {
        let endpoints = section
            .endpoints
            .iter()
            .map(|one| format!("\n  - {} {}", link(&one.title, &one.id), code(&format!("{} {}", one.method, one.uri))));
        format!("- {}{}", link(&section.title, &section.id), endpoints.collect::<String>())
    };
    out.block(site.sections.iter().map(entry).collect::<Vec<_>>().join("\n"));
    if site.auth.is_some() {
        out.block("## Authentication");
        out.prose(site.auth.as_deref());
    }
    if !site.responses.is_empty() {
        out.block("## Common responses");
        site.responses.iter().for_each(|response| out.response(3, response));
    }
    site.sections.iter().for_each(|section| out.section(section));
    out.0.trim_end().to_owned() + "\n"
}

impl Document {
    fn block(&mut self, block: impl AsRef<str>) {
        if !block.as_ref().is_empty() {
            self.0.extend([block.as_ref(), "\n\n"]);
        }
    }

    fn prose(&mut self, markdown: Option<&str>) {
        self.block(markdown.map(prose).unwrap_or_default());
    }

    fn list(&mut self, items: impl Iterator<Item = String>) {
        self.block(items.map(|item| format!("- {item}")).collect::<Vec<_>>().join("\n"));
    }

    fn heading(&mut self, level: usize, id: &str, title: &str) {
        self.block(format!("{} <a id=\"{id}\"></a>{}", "#".repeat(level.min(6)), literal(title)));
    }

    fn fenced(&mut self, language: &str, code: Option<&str>) {
        if let Some(code) = code {
            let fence = "`".repeat(3.max(longest_backtick_run(code) + 1));
            self.block(format!("{fence}{language}\n{code}\n{fence}"));
        }
    }

    fn section(&mut self, section: &Section) {
        self.heading(2, &section.id, &section.title);
        self.block(lifecycle(&section.lifecycle).unwrap_or_default());
        self.prose(section.description.as_deref());
        if section.definition.empty {
            self.block(format!("<a id=\"{}\"></a>", section.definition.id));
        } else {
            self.heading(3, &section.definition.id, &format!("The {} object", section.title));
            self.definition(3, &section.definition, true);
        }
        section.endpoints.iter().for_each(|endpoint| self.endpoint(endpoint));
        section.types.iter().for_each(|definition| self.titled_definition(3, definition, true));
    }

    fn titled_definition(&mut self, level: usize, definition: &Definition, with_example: bool) {
        self.heading(level, &definition.id, definition.title.as_deref().unwrap_or_default());
        self.prose(definition.description.as_deref());
        self.definition(level, definition, with_example);
    }

    fn definition(&mut self, level: usize, definition: &Definition, with_example: bool) {
        let kind = (definition.type_name != "object").then(|| format!("Type: {}", literal(&definition.type_label)));
        self.list(kind.into_iter().chain(definition.constraints.iter().cloned()));
        self.table(definition.properties.iter().filter(|field| !field.shared));
        if definition.objects.is_empty() {
            self.fenced("json", definition.example.as_deref().filter(|_| with_example));
        } else {
            self.block(if definition.exclusive { "Exactly one of these:" } else { "Any of these:" });
            definition.objects.iter().for_each(|object| self.titled_definition(level + 1, object, true));
        }
    }

    fn endpoint(&mut self, endpoint: &Endpoint) {
        self.heading(3, &endpoint.id, &endpoint.title);
        self.block(lifecycle(&endpoint.lifecycle).unwrap_or_default());
        self.prose(endpoint.description.as_deref());
        self.fenced("", Some(&format!("{} {}", endpoint.method, endpoint.uri)));
        let relation = endpoint.relation.iter().map(|relation| {
            let target = relation.target.as_ref().map(|target| format!(" → {}", link(&target.title, &target.href)));
            format!("Relation: {}{}", code(&relation.names.join(" ")), target.unwrap_or_default())
        });
        self.list(relation.chain(attributes(&endpoint.custom)));
        for place in &endpoint.parameters.places {
            self.block(format!("#### {} parameters", capitalize(place.name())));
            self.table(endpoint.parameters.all().filter(|field| field.place == *place));
        }
        self.list(endpoint.parameters.constraints.iter().cloned());
        self.block(if endpoint.curl.is_some() { "#### Example request" } else { "" });
        self.fenced("sh", endpoint.curl.as_deref());
        let (common, own): (Vec<_>, Vec<_>) = endpoint.responses.iter().partition(|response| response.shared.is_some());
        own.into_iter().for_each(|response| self.response(4, response));
        let common: Vec<_> = common.iter().map(|response| link(&response.status.to_string(), &response.id)).collect();
        self.block(if common.is_empty() { String::new() } else { format!("Common responses: {}", common.join(", ")) });
    }

    fn response(&mut self, level: usize, response: &Response) {
        self.heading(level, &response.id, format!("Response {} {}", response.status, response.reason).trim_end());
        self.prose(response.description.as_deref());
        let media_type = response.media_type.as_deref().filter(|media_type| *media_type != "application/json");
        self.block(media_type.map(|media_type| format!("Media type: {}", code(media_type))).unwrap_or_default());
        self.block(if response.headers.is_empty() { "" } else { "Headers:" });
        self.table(response.headers.iter());
        match (&response.resource, &response.definition) {
            (Some(target), _) => self.block(format!(
                "Returns {}{}.",
                if response.list { "a list of " } else { "" },
                link(&target.title, &target.href)
            )),
            (None, Some(definition)) => self.definition(level, definition, false),
            (None, None) => self
                .block(response.same_as.as_deref().map(|id| link("Same attributes as above", id)).unwrap_or_default()),
        }
        self.fenced(if media_type.is_none_or(is_json) { "json" } else { "" }, response.example.as_deref());
    }

    fn table<'f>(&mut self, fields: impl Iterator<Item = &'f Field>) {
        let mut rows = String::new();
        fields.for_each(|field| push_rows(&mut rows, field, ""));
        if !rows.is_empty() {
            self.block(format!("| Name | Type | Description | Example |\n| --- | --- | --- | --- |{rows}"));
        }
    }
}

/// A row for the field and for each that is in it, named by its path.
fn push_rows(rows: &mut String, field: &Field, parent: &str) {
    let path = match field.kind {
        Some(Kind::Choice) => format!("{parent} (as {})", field.name),
        Some(Kind::Item) => format!("{parent}{}", field.name),
        _ if parent.is_empty() => field.name.clone(),
        _ => format!("{parent}.{}", field.name),
    };
    let name = format!("{}{}", code(&path), if field.required { " (required)" } else { "" });
    let kind = field.link.as_deref().map_or_else(|| literal(&field.type_label), |href| link(&field.type_label, href));
    let choices = (!field.one_of.is_empty()).then(|| "Exactly one of the forms below".to_owned());
    let notes = lifecycle(&field.lifecycle)
        .into_iter()
        .chain(field.description.as_deref().map(prose))
        .chain(field.access.map(capitalize));
    let notes: Vec<_> = notes
        .chain(field.constraints.iter().cloned())
        .chain(choices)
        .chain(attributes(&field.custom))
        .map(|note| cell(&note))
        .collect();
    let one_line = |example: &str| {
        code(&shorten(&example.lines().map(str::trim_start).collect::<Vec<_>>().join(" "), EXAMPLE_CHARACTERS))
    };
    let example = field
        .example
        .as_deref()
        .filter(|_| field.children().next().is_none() && field.reference.is_none())
        .map(one_line);
    *rows +=
        &format!("\n| {} | {kind} | {} | {} |", cell(&name), notes.join("<br>"), cell(&example.unwrap_or_default()));
    let is_list = field.type_label.starts_with("array of");
    field.children().for_each(|child| push_rows(rows, child, &format!("{path}{}", if is_list { "[]" } else { "" })));
}
