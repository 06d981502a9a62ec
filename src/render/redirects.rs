//! Writes a page at each old address of the `redirects` setting, which leads on to the new address.
//!
//! Static hosts have no common way to redirect, so each page uses a `refresh` tag. That would lose the
//! URL's anchor, so `redirect.js` runs first and keeps it.

use super::addresses::{fingerprinted, ids_in};
use crate::config::{Config, Setting};
use crate::diagnostic::{Code, Diagnostic};
use crate::labels::Labels;
use crate::load::paths;
use crate::model::{OVERVIEW_PAGE, href};
use crate::util::html::escape;
use crate::util::site_files::SiteFiles;
use crate::util::text::{did_you_mean, fold_case};
use crate::util::uri::{is_http, relative_path_to_root};

const SCRIPT: &str = include_str!("redirect.js");

/// Adds the redirects of one version to the `files` of the whole site.
pub fn add(
    config: &Config,
    labels: &Labels,
    files: &mut SiteFiles,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let writer = RedirectWriter {
        config,
        labels,
        folder: config.versions.folder_of(config.versions.position),
        files,
    };

    let mut pages = Vec::new();
    for (old, new) in &config.redirects {
        match writer.page(old, new) {
            Ok(page) => pages.push(page),
            Err(diagnostic) => diagnostics.push(diagnostic),
        }
    }

    if !pages.is_empty() {
        files.insert(script_path(), SCRIPT.into());
    }
    for page in pages {
        files.insert(page.file, page.html.into_bytes());
    }
}

/// Makes the redirect pages of one version.
struct RedirectWriter<'r> {
    config: &'r Config,
    labels: &'r Labels,
    /// The version's folder with a closing slash, which is empty for the newest version.
    folder: String,
    /// The files of the whole site.
    files: &'r SiteFiles,
}

/// A page that redirects, with its path in the site.
struct RedirectPage {
    file: String,
    html: String,
}

impl RedirectWriter<'_> {
    /// Returns the page that redirects from `old` to `new`.
    fn page(&self, old: &Setting, new: &Setting) -> Result<RedirectPage, Diagnostic> {
        let file = self.old_file(old)?;
        let target = self.final_target(new);
        if is_http(target) {
            let html = self.html(&file, target, "");
            return Ok(RedirectPage { file, html });
        }

        let (address, anchor) = target.split_once('#').unwrap_or((target, ""));
        let new_file = self.new_file(address, new)?;
        let url = relative_path_to_root(&file) + &href(&new_file, anchor);

        let html = self.html(&file, &url, &self.id_rename_attributes(&file, &new_file));
        Ok(RedirectPage { file, html })
    }

    /// Returns the HTML of the page `file`, which leads to `url`.
    fn html(&self, file: &str, url: &str, script_attributes: &str) -> String {
        let url = escape(url);
        let language = escape(self.config.language.as_deref().unwrap_or("en"));
        let moved = escape(self.labels.get("moved"));
        let script = relative_path_to_root(file) + &script_path();

        format!(
            "<!doctype html>\n\
             <html lang=\"{language}\">\n\
             <head>\n\
             <meta charset=\"utf-8\">\n\
             <meta name=\"generator\" content=\"hyperdocs\">\n\
             <title>{moved} {url}</title>\n\
             <link rel=\"canonical\" href=\"{url}\">\n\
             <script src=\"{script}\" data-to=\"{url}\"{script_attributes}></script>\n\
             <meta http-equiv=\"refresh\" content=\"0; url={url}\">\n\
             </head>\n\
             <body><p>{moved} <a href=\"{url}\">{url}</a>.</p></body>\n\
             </html>\n"
        )
    }

    /// Returns the file for the address `old`, which must be a page's path that nothing else has.
    fn old_file(&self, old: &Setting) -> Result<String, Diagnostic> {
        let file = self.file_for(&old.text);

        let is_page_path = paths::stays_inside(&file)
            && !file.contains(['#', '?'])
            && paths::has_extension(file.as_ref(), &["html", "htm"]);
        if !is_page_path {
            let message = format!("`{}` is not the path of a page in the site", old.text);
            return Err(Diagnostic::error(Code::Config, message)
                .at(old.location.clone())
                .help("write it as \"old-name.html\", in quotes"));
        }

        if self
            .files
            .keys()
            .any(|existing| paths_collide(existing, &file))
        {
            let message = format!(
                "`{}` is still in the site, and cannot be a redirect",
                old.text
            );
            return Err(Diagnostic::error(Code::Config, message)
                .at(old.location.clone())
                .help("remove this entry, or rename what has its name"));
        }
        Ok(file)
    }

    /// Returns the file for `address`, which must exist. A warning points at the setting `new`.
    fn new_file(&self, address: &str, new: &Setting) -> Result<String, Diagnostic> {
        let file = self.file_for(address);
        if self.files.contains_key(&file) {
            return Ok(file);
        }

        let message = format!("the site has no `{address}`, so this redirect is left out");
        Err(Diagnostic::warning(Code::BrokenLink, message)
            .at(new.location.clone())
            .help("name a page of the site, or a URL")
            .suggest(did_you_mean(&file, self.files.keys().map(String::as_str))))
    }

    /// Returns the path in the whole site of the file for an `address` of this version.
    fn file_for(&self, address: &str) -> String {
        format!("{}{}", self.folder, served_file(address))
    }

    /// Follows `new` through the other redirects, since a page may have been renamed twice.
    /// A loop of redirects ends at a page that does not exist, and is reported as that.
    fn final_target<'t>(&'t self, new: &'t Setting) -> &'t str {
        let redirects = &self.config.redirects;

        let mut target = new;
        for _ in 0..redirects.len() {
            let target_file = served_file(&target.text);
            match redirects
                .iter()
                .find(|(old, _)| served_file(&old.text) == target_file)
            {
                Some((_, next)) => target = next,
                None => break,
            }
        }
        &target.text
    }

    /// Returns the attributes that make the script rename an anchor, or nothing if it need not.
    /// The ids on a resource's page start with the page's name, and so are renamed with the page.
    fn id_rename_attributes(&self, old_file: &str, new_file: &str) -> String {
        let old_id = escape(&paths::stem(old_file.as_ref()));
        let new_id = escape(&paths::stem(new_file.as_ref()));
        let Some(bytes) = self.files.get(new_file) else {
            return String::new();
        };

        let html = String::from_utf8_lossy(bytes);
        let has_id = |wanted: &str| ids_in(&html).any(|id| id == wanted);
        if has_id(&new_id) && !has_id(&old_id) {
            format!(" data-old=\"{old_id}\" data-new=\"{new_id}\"")
        } else {
            String::new()
        }
    }
}

fn script_path() -> String {
    format!("assets/{}", fingerprinted("redirect.js", SCRIPT.as_bytes()))
}

/// Returns the file that a host serves at `address`: `a.html` for `/a`, and `a/index.html` for `a/`.
fn served_file(address: &str) -> String {
    let path = address.trim_start_matches("./").trim_start_matches('/');
    let name = path.rsplit('/').next().unwrap_or_default();

    if name.is_empty() {
        format!("{path}{OVERVIEW_PAGE}")
    } else if name.contains('.') {
        path.to_owned()
    } else {
        format!("{path}.html")
    }
}

/// Whether two files cannot both exist on a file system that ignores case: they have the same path, or
/// one has the path of a folder that holds the other.
fn paths_collide(first: &str, second: &str) -> bool {
    let first = fold_case(first) + "/";
    let second = fold_case(second) + "/";
    first.starts_with(&second) || second.starts_with(&first)
}
