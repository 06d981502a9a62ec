//! A page at each old address, which leads on to the new one. Static hosts have no common way to redirect.

use super::addresses::{fingerprinted, ids_in};
use crate::config::{Config, Setting};
use crate::diagnostic::{Code, Diagnostic};
use crate::labels::Labels;
use crate::load::paths;
use crate::model::{OVERVIEW_PAGE, href};
use crate::util::html::escape;
use crate::util::site_files::Files;
use crate::util::text::{did_you_mean, fold};
use crate::util::uri::{is_http, way_to_the_root};

const SCRIPT: &str = include_str!("redirect.js");

/// The file that a host serves at `address`.
fn file_at(address: &str) -> String {
    let path = address.trim_start_matches("./").trim_start_matches('/');
    match path {
        _ if path.is_empty() || path.ends_with('/') => format!("{path}{OVERVIEW_PAGE}"),
        _ if path
            .rsplit('/')
            .next()
            .is_some_and(|name| name.contains('.')) =>
        {
            path.to_owned()
        }
        _ => format!("{path}.html"),
    }
}

/// Adds the redirects of one version to the `files` of the whole site.
pub fn add(config: &Config, labels: &Labels, files: &mut Files, diagnostics: &mut Vec<Diagnostic>) {
    let redirects = Redirects {
        config,
        labels,
        folder: config.versions.folder_of(config.versions.position),
        files,
    };
    let pages = config
        .redirects
        .iter()
        .map(|(old, new)| redirects.page(old, new));
    let pages: Vec<_> = pages
        .filter_map(|page| page.map_err(|problem| diagnostics.push(problem)).ok())
        .collect();
    files.extend(pages.first().map(|_| (script_name(), SCRIPT.into())));
    files.extend(pages);
}

fn script_name() -> String {
    format!("assets/{}", fingerprinted("redirect.js", SCRIPT.as_bytes()))
}

struct Redirects<'r> {
    config: &'r Config,
    labels: &'r Labels,
    folder: String,
    files: &'r Files,
}

impl Redirects<'_> {
    fn page(&self, old: &Setting, new: &Setting) -> Result<(String, Vec<u8>), Diagnostic> {
        let name = self.free_name(old)?;
        let (url, renames) = match self.last_target(new) {
            url if is_http(url) => (url.to_owned(), String::new()),
            target => {
                let (address, anchor) = target.split_once('#').unwrap_or((target, ""));
                let file = self.existing(address, new)?;
                (
                    way_to_the_root(&name) + &href(&file, anchor),
                    self.renamed_ids(&name, &file),
                )
            }
        };
        let (url, language) = (
            escape(&url),
            escape(self.config.language.as_deref().unwrap_or("en")),
        );
        let (moved, script) = (
            escape(self.labels.get("moved")),
            way_to_the_root(&name) + &script_name(),
        );
        let html = format!(
            "<!doctype html>\n<html lang=\"{language}\">\n<head>\n<meta charset=\"utf-8\">\n\
             <meta name=\"generator\" content=\"hyperdocs\">\n<title>{moved} {url}</title>\n\
             <link rel=\"canonical\" href=\"{url}\">\n<script src=\"{script}\" data-to=\"{url}\"{renames}></script>\n\
             <meta http-equiv=\"refresh\" content=\"0; url={url}\">\n</head>\n\
             <body><p>{moved} <a href=\"{url}\">{url}</a>.</p></body>\n</html>\n"
        );
        Ok((name, html.into_bytes()))
    }

    fn free_name(&self, old: &Setting) -> Result<String, Diagnostic> {
        let name = self.folder.clone() + &file_at(&old.text);
        let error = |fault: &str, hint| {
            Diagnostic::error(Code::Config, format!("`{}` {fault}", old.text))
                .at(old.location.clone())
                .help(hint)
        };
        let is_in_the_way = |file: &String| {
            let (file, name) = (fold(file) + "/", fold(&name) + "/");
            file.starts_with(&name) || name.starts_with(&file)
        };
        if !paths::stays_inside(&name)
            || name.contains(['#', '?'])
            || !paths::has_extension(name.as_ref(), &["html", "htm"])
        {
            Err(error(
                "is not the path of a page in the site",
                "write it as \"old-name.html\", in quotes",
            ))
        } else if self.files.keys().any(is_in_the_way) {
            Err(error(
                "is still in the site, and cannot be a redirect",
                "remove this entry, or rename what has its name",
            ))
        } else {
            Ok(name)
        }
    }

    /// A page may have been renamed twice. A loop ends at a page that does not exist.
    fn last_target<'t>(&'t self, new: &'t Setting) -> &'t str {
        let redirects = &self.config.redirects;
        let next = |target: &&Setting| {
            redirects
                .iter()
                .find(|(old, _)| file_at(&old.text) == file_at(&target.text))
                .map(|(_, new)| new)
        };
        &std::iter::successors(Some(new), next)
            .take(redirects.len() + 1)
            .last()
            .unwrap_or(new)
            .text
    }

    fn existing(&self, address: &str, new: &Setting) -> Result<String, Diagnostic> {
        let file = self.folder.clone() + &file_at(address);
        if self.files.contains_key(&file) {
            return Ok(file);
        }
        let warning = Diagnostic::warning(
            Code::BrokenLink,
            format!("the site has no `{address}`, so this redirect is left out"),
        );
        let hint = did_you_mean(&file, self.files.keys().map(String::as_str));
        Err(warning
            .at(new.location.clone())
            .help("name a page of the site, or a URL")
            .suggest(hint))
    }

    /// The ids on a resource's page start with its name, and so were renamed with it.
    fn renamed_ids(&self, old_file: &str, new_file: &str) -> String {
        let [old, new] = [old_file, new_file].map(|file| escape(&paths::stem(file.as_ref())));
        let html = self
            .files
            .get(new_file)
            .map(|bytes| String::from_utf8_lossy(bytes))
            .unwrap_or_default();
        let has = |wanted: &str| ids_in(&html).any(|id| id == wanted);
        if has(&new) && !has(&old) {
            format!(" data-old=\"{old}\" data-new=\"{new}\"")
        } else {
            String::new()
        }
    }
}
