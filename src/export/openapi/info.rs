//! Writes the document's `info`, and links to documentation elsewhere.

use serde_json::{Value, json};

use super::Exporter;
use super::json::{null_if_empty, without_nulls};
use crate::model::{ApiAbout, ApiLicense, FurtherReading};

impl Exporter<'_> {
    pub fn info(&self) -> Value {
        let site = self.site;
        let about = &site.about;
        without_nulls(json!({
            "title": site.title,
            "summary": about.summary,
            "description": self.paragraphs(&self.description_parts()),
            "termsOfService": about.terms_of_service,
            "contact": null_if_empty(without_nulls(json!(about.contact))),
            "license": about.license.as_ref().map(license_object),
            "version": site.version.as_deref().unwrap_or("unversioned"),
        }))
    }

    /// Returns the API's description, and the texts of the overview that `info` has no field for.
    fn description_parts(&self) -> Vec<String> {
        let site = self.site;
        let mut parts = Vec::from_iter(site.description.clone());
        for other in &site.other_apis {
            parts.push(format!("## {}", other.title));
            parts.extend(other.about.summary.clone());
            parts.extend(other.description.clone());
            parts.extend(self.fact_lines(&other.about));
        }
        if let Some(auth) = &site.auth {
            parts.push(format!("## Authentication\n\n{auth}"));
        }
        parts
    }

    fn fact_lines(&self, about: &ApiAbout) -> Vec<String> {
        let labels = &self.site.labels;
        let facts = about.facts.iter();
        facts
            .map(|fact| format!("{}: {}", labels.get(fact.label), fact.text))
            .collect()
    }

    /// Writes an External Documentation Object, which must have a URL.
    pub fn further_reading(&self, docs: Option<&FurtherReading>) -> Option<Value> {
        let docs = docs?;
        Some(without_nulls(json!({
            "url": docs.url.as_ref()?,
            "description": self.paragraphs(&docs.description),
        })))
    }
}

/// Writes a License Object, which may have a URL or an identifier, but not both.
fn license_object(license: &ApiLicense) -> Value {
    match &license.url {
        Some(url) => json!({"name": license.name, "url": url}),
        None => without_nulls(json!({"name": license.name, "identifier": license.identifier})),
    }
}
