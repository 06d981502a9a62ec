//! Makes a URL that an example can call from a server as its author wrote it.
//!
//! ```text
//! written                         called
//! https://{region}.shop.example   https://eu.shop.example      with the default of `region`
//! //shop.example, shop.example    https://shop.example
//! /v1, {host}/v1                  https://api.example.com/v1   or on the host that the configuration gives
//! ```

use std::net::Ipv4Addr;

use crate::config::{ApiServer, ServerVariable};
use crate::limits;
use crate::schema::ServerSpec;
use crate::util::text::{deduplicated, slug};
use crate::util::uri::{encode_uri, is_http, split_origin, variable_names};

/// The URL in examples where neither the configuration nor the schemas give one.
pub const DEFAULT_API_URL: &str = "https://api.example.com";

/// Describes the server `spec`. If its URL is relative, it is on the host of `stated_url`, and if
/// it is only `/`, it is `stated_url` itself.
pub fn describe_server(spec: &ServerSpec, stated_url: Option<&str>) -> ApiServer {
    let written = spec.url.trim_end_matches('/');
    let variables = variables(spec);
    let usual = expand(written, &variables, &[]);
    let has_host = absolute_url(&usual).is_some();

    let base = match stated_url {
        Some(url) if written.is_empty() => url,
        Some(url) => split_origin(url).0,
        None => DEFAULT_API_URL,
    };
    let url = callable_url(&usual, base);

    let mut other_urls = Vec::new();
    for chosen in combinations(&variables) {
        other_urls.push(callable_url(&expand(written, &variables, &chosen), base));
    }
    other_urls.retain(|other| *other != url);

    let is_relative = !has_host && stated_url.is_none();
    let template = if written.is_empty() && is_relative {
        Some("/".to_owned())
    } else if is_relative || !variables.is_empty() || is_not_called_as_written(written) {
        Some(written.to_owned())
    } else {
        None
    };
    ApiServer {
        url,
        description: spec.description.map(str::to_owned),
        template,
        variables,
        is_relative,
        other_urls,
    }
}

/// Whether `url` says more than the URL that is called: a scheme other than HTTP's, or a query.
fn is_not_called_as_written(url: &str) -> bool {
    (url.contains("://") && !is_http(url)) || url.contains('?')
}

/// Returns a variable for each name in the URL of `spec`, even for one that is not described.
fn variables(spec: &ServerSpec) -> Vec<ServerVariable> {
    let mut variables = Vec::new();
    for name in deduplicated(variable_names(&spec.url).collect()) {
        let mut variable = ServerVariable {
            name: name.to_owned(),
            description: None,
            default: None,
            choices: Vec::new(),
        };
        if let Some(described) = spec.variables.iter().find(|known| known.name == name) {
            variable.description = described.description.map(str::to_owned);
            variable.default = described.default.map(str::to_owned);
            variable.choices = described
                .choices
                .iter()
                .copied()
                .map(String::from)
                .collect();
        }
        variables.push(variable);
    }
    variables
}

/// Returns each way to choose a value for all the variables that have choices, as pairs of a name
/// and a value. A variable that would take their number past the limit is left at its default.
fn combinations(variables: &[ServerVariable]) -> Vec<Vec<(&str, &str)>> {
    let mut combinations = vec![Vec::new()];
    for variable in variables {
        let count = combinations.len() * variable.choices.len();
        if count == 0 || count > limits::SERVER_URLS {
            continue;
        }

        let mut longer = Vec::new();
        for combination in &combinations {
            for choice in &variable.choices {
                let mut chosen = combination.clone();
                chosen.push((variable.name.as_str(), choice.as_str()));
                longer.push(chosen);
            }
        }
        combinations = longer;
    }
    combinations
}

/// Replaces each variable in `template` with its `chosen` value, or else with its default.
fn expand(template: &str, variables: &[ServerVariable], chosen: &[(&str, &str)]) -> String {
    let mut pieces = template.split('{');
    let mut url = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let (name, after) = piece.split_once('}').unwrap_or((piece, ""));
        match chosen.iter().find(|(known, _)| *known == name) {
            Some((_, value)) => url += value,
            None => push_default(&mut url, name, after, variables),
        }
        url += after;
    }
    url
}

/// Appends the default of the variable `name` to `url`. Without one, appends what fits its place,
/// which is before the text `after`.
fn push_default(url: &mut String, name: &str, after: &str, variables: &[ServerVariable]) {
    let variable = variables.iter().find(|variable| variable.name == name);
    let value = variable.and_then(|known| known.default.as_ref().or(known.choices.first()));
    let is_whole_origin = url.is_empty() && (after.is_empty() || after.starts_with('/'));

    if let Some(value) = value {
        url.push_str(value);
    } else if after.starts_with("://") {
        url.push_str("https");
    } else if url.ends_with(':') {
        // A port can be left out.
        url.pop();
    } else if !is_whole_origin {
        url.push_str(&slug(name));
    }
}

/// Returns `url` as an HTTP URL that a path can follow. One without a host goes under `base`.
fn callable_url(url: &str, base: &str) -> String {
    let url = url.split(['?', '#']).next().unwrap_or_default();
    let whole = match absolute_url(url) {
        Some(absolute) => absolute,
        None => {
            let (_, path) = split_origin(url);
            let segments = path
                .split('/')
                .filter(|part| !matches!(*part, "" | "." | ".."));
            format!("{base}/{}", segments.collect::<Vec<_>>().join("/"))
        }
    };

    let (origin, path) = split_origin(whole.trim_end_matches('/'));
    origin.replace(char::is_whitespace, "-") + &encode_uri(path)
}

/// Returns `url` with the scheme `http` or `https`, if it names a host.
fn absolute_url(url: &str) -> Option<String> {
    let (scheme, rest) = match url.split_once("://") {
        // A WebSocket starts as an HTTP request.
        Some((scheme, rest)) => match scheme.to_ascii_lowercase().as_str() {
            "http" | "ws" => ("http", rest),
            _ => ("https", rest),
        },
        None => match url.strip_prefix("//") {
            Some(rest) => ("https", rest),
            None if url.starts_with("localhost") => ("http", url),
            None if starts_with_a_host(url) => ("https", url),
            None => return None,
        },
    };

    if rest.is_empty() || rest.starts_with('/') {
        return None;
    }
    Some(format!("{scheme}://{rest}"))
}

/// Whether a URL without a scheme starts as `shop.example/v1` does, and not as `v1.2/shop`.
fn starts_with_a_host(url: &str) -> bool {
    let first_segment = url.split('/').next().unwrap_or_default();
    if first_segment.contains(':') || first_segment.parse::<Ipv4Addr>().is_ok() {
        return true;
    }
    match first_segment.rsplit_once('.') {
        Some((_, last_label)) => last_label.starts_with(char::is_alphabetic),
        None => false,
    }
}
