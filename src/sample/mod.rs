//! Writes one request as a code sample in each of several languages.
//!
//! Each sample is a whole program that sends what curl sends, and prints the body of the response.
//! Where the usual way to use a library would change the request, the sample uses a plainer way.
//!
//! Read the files in this order:
//!
//! - `request.rs` prepares the request that every language starts from.
//! - `url.rs` parses and normalizes its URL.
//! - `source.rs` has the string literals and the layout that several languages share.
//! - `json.rs` writes JSON as a literal of a language.
//! - `http.rs`, `curl.rs`, `python.rs`, `javascript.rs`, `ruby.rs`, `php.rs`, `go.rs` and `java.rs`
//!   each write one language.

mod curl;
mod go;
mod http;
mod java;
mod javascript;
mod json;
mod php;
mod python;
mod request;
mod ruby;
mod source;
mod url;

use request::SampleRequest;

use crate::config::SampleLanguage;
use crate::model::{EncodedRequest, Sample};

/// The samples of one request. A link that is not for HTTP has none.
#[derive(Default)]
pub struct Samples {
    /// The curl command, even if curl is not among the languages that are shown.
    pub curl: Option<String>,
    /// One sample for each configured language.
    pub shown: Vec<Sample>,
}

/// Writes `request` in each of `languages`, and as a curl command.
pub fn write_samples(
    method: &str,
    request: &EncodedRequest,
    languages: &[SampleLanguage],
) -> Samples {
    let Some(request) = SampleRequest::new(method, request) else {
        return Samples::default();
    };
    let curl = curl::write(&request);

    let mut shown = Vec::with_capacity(languages.len());
    for language in languages {
        let code = match language {
            SampleLanguage::Curl => curl.clone(),
            SampleLanguage::JavaScript => javascript::write(&request),
            SampleLanguage::Python => python::write(&request),
            SampleLanguage::Http => http::write(&request),
            SampleLanguage::Ruby => ruby::write(&request),
            SampleLanguage::Go => go::write(&request),
            SampleLanguage::Php => php::write(&request),
            SampleLanguage::Java => java::write(&request),
        };
        shown.push(Sample {
            language: language.key(),
            name: language.title(),
            code,
        });
    }

    Samples {
        curl: Some(curl),
        shown,
    }
}
