//! What an API says of itself besides its title and its description: its owner, its terms and where to read on.

use serde::Serialize;

/// The summary of an API, and the facts that the overview lists beside it.
#[derive(Debug, Default, Serialize)]
pub struct ApiAbout {
    pub summary: Option<String>,
    /// The fields below, as readers see them.
    pub facts: Vec<ApiFact>,
    #[serde(skip)]
    pub contact: Option<ApiContact>,
    #[serde(skip)]
    pub license: Option<ApiLicense>,
    #[serde(skip)]
    pub terms_of_service: Option<String>,
    #[serde(skip)]
    pub external_docs: Option<FurtherReading>,
}

impl ApiAbout {
    pub fn is_empty(&self) -> bool {
        self.summary.is_none() && self.facts.is_empty()
    }
}

/// One line about an API, such as its licence.
#[derive(Debug, PartialEq, Serialize)]
pub struct ApiFact {
    /// The key of the line's label.
    pub label: &'static str,
    /// The value, in Markdown.
    pub text: String,
}

/// Whom to ask about an API.
#[derive(Debug, Serialize)]
pub struct ApiContact {
    pub name: Option<String>,
    pub url: Option<String>,
    pub email: Option<String>,
}

/// The licence of an API.
#[derive(Debug)]
pub struct ApiLicense {
    pub name: String,
    pub url: Option<String>,
    /// An SPDX expression, such as `MIT`.
    pub identifier: Option<String>,
}

/// A link to more documentation on another site.
#[derive(Debug, Serialize)]
pub struct FurtherReading {
    /// The URL, unless its scheme is unsafe.
    pub url: Option<String>,
    pub description: Option<String>,
    /// Both of these as Markdown.
    pub text: String,
}

/// A further API that the site documents, which has a part of the overview.
#[derive(Debug, Serialize)]
pub struct OtherApi {
    /// The anchor on the overview.
    pub id: String,
    pub title: String,
    pub description: Option<String>,
    pub version: Option<String>,
    pub about: ApiAbout,
}
