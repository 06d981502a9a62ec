//! Lists what the search can find. `search_files` writes these entries as the index.

use std::borrow::Cow;

use rayon::prelude::*;

use crate::labels::Labels;
use crate::markdown::{TextOutline, plain_text, without_markup};
use crate::model::{
    Definition, Endpoint, Field, OVERVIEW_PAGE, ParameterPlace, Section, Site, href,
};
use crate::render::prose::Guide;

pub const INDEX_FILE: &str = "search-index.js";

/// What an entry leads to. Equal matches rank in this order, and `search.js` knows these numbers.
#[derive(Clone, Copy)]
pub enum SearchKind {
    Section = 0,
    Endpoint = 1,
    Guide = 2,
    Attribute = 3,
    Parameter = 4,
}

/// One thing that a search can find.
pub struct SearchEntry<'e> {
    pub kind: SearchKind,
    pub anchor: Cow<'e, str>,
    pub title: Cow<'e, str>,
    /// What the thing belongs to, or an endpoint's method and path.
    pub context: Cow<'e, str>,
    /// The description as plain text.
    pub text: Cow<'e, str>,
    /// A field's own name, without the path of its parents, or an endpoint's `operationId`.
    pub name: &'e str,
}

impl SearchEntry<'_> {
    pub fn is_field(&self) -> bool {
        matches!(self.kind, SearchKind::Attribute | SearchKind::Parameter)
    }
}

/// The entries that the overview, a guide or a section has on one page.
pub struct SearchPage<'e> {
    pub url: String,
    /// The title of the site, the guide or the section.
    pub title: &'e str,
    pub entries: Vec<SearchEntry<'e>>,
}

/// Returns the entries of the whole site.
pub fn pages<'e>(site: &'e Site, guides: &'e [Guide], labels: &'e Labels) -> Vec<SearchPage<'e>> {
    let mut pages = vec![overview_page(site, labels)];
    pages.extend(guides.iter().map(guide_page));
    pages.par_extend(site.sections.par_iter().flat_map_iter(section_pages));
    pages
}

fn overview_page<'e>(site: &'e Site, labels: &'e Labels) -> SearchPage<'e> {
    let kind = SearchKind::Guide;
    let mut page = SearchPage::new(OVERVIEW_PAGE, &site.title);
    let description = site.description.as_deref();
    page.add_with_headings(kind, "_content", labels.get("overview"), description);
    for other in &site.other_apis {
        page.add(
            kind,
            &other.id,
            &other.title,
            "",
            other.description.as_deref(),
        );
    }

    let authentication = labels.get("authentication");
    if let Some(auth) = &site.auth {
        page.add(kind, "_authentication", authentication, "", Some(auth));
    }
    for security in &site.security_schemes {
        let description = security.scheme.description.as_deref();
        page.add(
            kind,
            &security.id,
            &security.scheme.name,
            authentication,
            description,
        );
    }

    let common_responses = labels.get("common_responses");
    for response in &site.responses {
        let title = format!("{} {}", response.status, response.reason);
        let description = response.description.as_deref();
        page.add(kind, &response.id, title, common_responses, description);
    }
    page
}

fn guide_page<'e>(guide: &'e Guide) -> SearchPage<'e> {
    let mut page = SearchPage::new(&guide.page, &guide.title);
    for heading in &guide.headings {
        page.entries.push(SearchEntry {
            kind: SearchKind::Guide,
            anchor: Cow::Borrowed(&heading.id),
            title: Cow::Borrowed(&heading.title),
            context: Cow::Borrowed(""),
            text: Cow::Borrowed(&heading.text),
            name: "",
        });
    }
    page
}

/// Returns the section's page, and the page of each endpoint that has its own.
fn section_pages(section: &Section) -> Vec<SearchPage<'_>> {
    let mut page = SearchPage::new(&section.page, &section.title);

    let description = section.description.as_deref();
    page.add_with_headings(
        SearchKind::Section,
        &section.id,
        &section.title,
        description,
    );
    page.add_definition(&section.definition, SearchKind::Attribute, "");

    for definition in &section.types {
        let title = definition.title.as_deref().unwrap_or_default();
        let description = definition.description.as_deref();
        page.add(SearchKind::Section, &definition.id, title, "", description);
        page.add_definition(definition, SearchKind::Attribute, title);
    }

    let mut pages = vec![page];
    for endpoint in &section.endpoints {
        if endpoint.page == section.page {
            pages[0].add_endpoint(endpoint);
        } else {
            let mut own_page = SearchPage::new(&endpoint.page, &section.title);
            own_page.add_endpoint(endpoint);
            pages.push(own_page);
        }
    }
    pages
}

impl<'e> SearchPage<'e> {
    fn new(file: &str, title: &'e str) -> Self {
        Self {
            url: href(file, ""),
            title,
            entries: Vec::new(),
        }
    }

    /// Adds one entry, whose `description` is Markdown.
    fn add(
        &mut self,
        kind: SearchKind,
        anchor: &'e str,
        title: impl Into<Cow<'e, str>>,
        context: impl Into<Cow<'e, str>>,
        description: Option<&'e str>,
    ) {
        self.entries.push(SearchEntry {
            kind,
            anchor: Cow::Borrowed(anchor),
            title: title.into(),
            context: context.into(),
            text: without_markup(description.unwrap_or_default()),
            name: "",
        });
    }

    /// Adds one entry for the start of a `description`, and one for each of its headings.
    fn add_with_headings(
        &mut self,
        kind: SearchKind,
        anchor: &'e str,
        title: &'e str,
        description: Option<&str>,
    ) {
        let outline = TextOutline::new(description.unwrap_or_default());
        self.entries.push(SearchEntry {
            kind,
            anchor: Cow::Borrowed(anchor),
            title: Cow::Borrowed(title),
            context: Cow::Borrowed(""),
            text: Cow::Owned(outline.introduction),
            name: "",
        });
        for heading in outline.headings {
            self.entries.push(SearchEntry {
                kind: SearchKind::Guide,
                anchor: Cow::Owned(heading.id),
                title: Cow::Owned(heading.title),
                context: Cow::Borrowed(""),
                text: Cow::Owned(heading.text),
                name: "",
            });
        }
    }

    /// Adds an endpoint, its parameters, and the fields of the responses that are described only there.
    fn add_endpoint(&mut self, endpoint: &'e Endpoint) {
        let title = &endpoint.title;
        let description = endpoint.description.as_deref();
        self.add(
            SearchKind::Endpoint,
            &endpoint.id,
            title,
            endpoint.address(),
            description,
        );
        if let Some(operation_id) = &endpoint.operation_id
            && let Some(entry) = self.entries.last_mut()
        {
            entry.name = operation_id;
        }

        let other_bodies = endpoint.parameters.other_bodies.iter();
        let other_fields = other_bodies.flat_map(|body| &body.fields);
        for field in endpoint.parameters.all().chain(other_fields) {
            // A path's variables are found with the path.
            if field.place != ParameterPlace::Path {
                self.add_field(field, "", SearchKind::Parameter, title);
            }
        }

        let responses = endpoint.responses.iter();
        for response in responses.flat_map(|response| response.contents()) {
            let is_described_elsewhere = response.resource.is_some()
                || response.same_as.is_some()
                || response.shared.is_some();
            if !is_described_elsewhere && let Some(definition) = &response.definition {
                self.add_definition(definition, SearchKind::Parameter, title);
            }
        }
    }

    /// Adds the fields of a definition and of its choices.
    fn add_definition(&mut self, definition: &'e Definition, kind: SearchKind, context: &'e str) {
        for field in &definition.properties {
            if !field.shared {
                self.add_field(field, "", kind, context);
            }
        }
        for object in &definition.objects {
            self.add_definition(object, kind, context);
        }
    }

    /// Adds a field and those below it. `prefix` is the dotted path of its parents, such as `owner.`.
    fn add_field(&mut self, field: &'e Field, prefix: &str, kind: SearchKind, context: &'e str) {
        // A field with a `kind` is not a named property, so it has no entry and no part in the path.
        if field.kind.is_none() {
            self.entries.push(SearchEntry {
                kind,
                anchor: Cow::Borrowed(&field.id),
                title: Cow::Owned([prefix, &field.name].concat()),
                context: Cow::Borrowed(context),
                text: searchable_text(field),
                name: &field.name,
            });
        }

        // The fields of a named schema are found where that is described.
        if field.is_named || field.children().next().is_none() {
            return;
        }
        let child_prefix = match field.kind {
            None => [prefix, &field.name, "."].concat(),
            Some(_) => prefix.to_owned(),
        };
        for child in field.children() {
            self.add_field(child, &child_prefix, kind, context);
        }
    }
}

/// Returns a field's description and its notes, so that it is also found by what its values and items mean.
fn searchable_text(field: &Field) -> Cow<'_, str> {
    let description = field.description.as_deref().unwrap_or_default();
    if field.notes.is_empty() {
        return without_markup(description);
    }

    let mut markdown = description.to_owned();
    for note in &field.notes {
        markdown += &format!("\n\n{} {}", note.subject, note.description);
    }
    Cow::Owned(plain_text(&markdown))
}
