//! One request, written in several languages. Each sample is a whole program that sends what curl sends, and prints
//! the body of the reply. Where a library's usual way would change the request, its writer takes a plainer one.

mod address;
mod call;
mod curl;
mod go;
mod http;
mod java;
mod javascript;
mod json;
mod php;
mod python;
mod ruby;
mod source;

use call::Call;

use crate::config::SampleLanguage;
use crate::model::{Request, Sample};

/// The samples of one request. There are none for a link that is not for HTTP.
#[derive(Default)]
pub struct Samples {
    /// It is there even where it is not among those that are shown.
    pub curl: Option<String>,
    pub shown: Vec<Sample>,
}

pub fn all(method: &str, request: &Request, languages: &[SampleLanguage]) -> Samples {
    let Some(call) = Call::new(method, request) else {
        return Samples::default();
    };
    let curl = curl::write(&call);
    let sample = |language: &SampleLanguage| {
        let code = match language {
            SampleLanguage::Curl => curl.clone(),
            SampleLanguage::JavaScript => javascript::write(&call),
            SampleLanguage::Python => python::write(&call),
            SampleLanguage::Http => http::write(&call),
            SampleLanguage::Ruby => ruby::write(&call),
            SampleLanguage::Go => go::write(&call),
            SampleLanguage::Php => php::write(&call),
            SampleLanguage::Java => java::write(&call),
        };
        Sample {
            language: language.key(),
            name: language.title(),
            code,
        }
    };
    Samples {
        shown: languages.iter().map(sample).collect(),
        curl: Some(curl),
    }
}
