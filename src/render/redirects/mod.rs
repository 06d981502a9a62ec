//! Writes a page at each old address of the `redirects` setting, which leads on to the new address.
//!
//! Static hosts have no common way to redirect, so each page uses a `refresh` tag. That would lose the
//! URL's query and anchor, so `redirect.js` runs first and keeps them.
//!
//! - `address.rs`: the files that an address stands for.
//! - `chains.rs`: where each redirect ends.
//! - `mod.rs`: the checks, and the pages.

mod address;
mod chains;

use address::RedirectAddress;
use chains::{ChainEnd, Redirect};
use rustc_hash::{FxHashMap, FxHashSet};

use super::addresses::{fingerprinted, ids_in};
use crate::api::Api;
use crate::config::Setting;
use crate::diagnostic::{Code, Diagnostic};
use crate::load::paths;
use crate::model::href;
use crate::util::html::escape;
use crate::util::site_files::SiteFiles;
use crate::util::text::{did_you_mean, fold_case};
use crate::util::uri::relative_path_to_root;

const SCRIPT: &str = include_str!("redirect.js");

/// A suggestion takes a search of the whole site, so only this many broken redirects get one.
const MAX_SUGGESTIONS: usize = 20;

/// Adds the redirects of all versions to the `files` of the whole site.
pub fn add(apis: &[Api], files: &mut SiteFiles, diagnostics: &mut Vec<Diagnostic>) {
    if apis.iter().all(|api| api.config().redirects.is_empty()) {
        return;
    }

    let redirects = list_redirects(apis, files, diagnostics);
    let ends = chains::follow_all(&redirects, files);

    let mut writer = RedirectWriter {
        files,
        script_path: format!("assets/{}", fingerprinted("redirect.js", SCRIPT.as_bytes())),
        ids_by_page: FxHashMap::default(),
        suggestions: 0,
    };
    let mut pages = SiteFiles::new();
    for (redirect, end) in redirects.iter().zip(ends) {
        match writer.page(redirect, end) {
            Ok(html) => {
                pages.insert(redirect.file.clone(), html.into_bytes());
            }
            Err(warning) => diagnostics.push(warning),
        }
    }

    if !pages.is_empty() {
        pages.insert(writer.script_path, SCRIPT.into());
    }
    files.append(&mut pages);
}

/// Returns the redirects whose old address is free, and reports the others.
fn list_redirects<'r>(
    apis: &'r [Api],
    files: &SiteFiles,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Redirect<'r>> {
    let taken = TakenPaths::new(files);

    let mut redirects = Vec::new();
    for api in apis {
        let config = api.config();
        let folder = config.versions.folder_of(config.versions.position);

        for (old, new) in &config.redirects {
            let file = address::old_file(&folder, &old.text);
            match check_old_file(old, &file, &taken) {
                Ok(()) => redirects.push(Redirect {
                    file,
                    new,
                    folder: folder.clone(),
                    language: config.language.as_deref().unwrap_or("en"),
                    labels: &api.site.labels,
                }),
                Err(error) => diagnostics.push(error),
            }
        }
    }
    redirects
}

/// Fails unless `file`, which is for the address `old`, is a page's path that nothing else has.
fn check_old_file(old: &Setting, file: &str, taken: &TakenPaths) -> Result<(), Diagnostic> {
    let is_page_path = paths::stays_inside(file)
        && !file.contains(['#', '?'])
        && paths::has_extension(file.as_ref(), &["html", "htm"]);
    if !is_page_path {
        let message = format!("`{}` is not the path of a page in the site", old.text);
        return Err(Diagnostic::error(Code::Config, message)
            .at(old.location.clone())
            .help("write it as \"old-name.html\", in quotes"));
    }

    if taken.collides_with(file) {
        let message = format!(
            "`{}` is still in the site, and cannot be a redirect",
            old.text
        );
        return Err(Diagnostic::error(Code::Config, message)
            .at(old.location.clone())
            .help("remove this entry, or rename what has its name"));
    }
    Ok(())
}

/// The paths of the site's files and folders, in one letter case, as some file systems see them.
#[derive(Default)]
struct TakenPaths {
    files: FxHashSet<String>,
    folders: FxHashSet<String>,
}

impl TakenPaths {
    fn new(files: &SiteFiles) -> Self {
        let mut taken = Self::default();
        for file in files.keys() {
            let file = fold_case(file);
            taken
                .folders
                .extend(paths::parent_folders(&file).map(str::to_owned));
            taken.files.insert(file);
        }
        taken
    }

    /// Whether `file` has the path of a file or a folder, or needs a folder where a file is.
    fn collides_with(&self, file: &str) -> bool {
        let file = fold_case(file);
        self.files.contains(&file)
            || self.folders.contains(&file)
            || paths::parent_folders(&file).any(|folder| self.files.contains(folder))
    }
}

/// Makes the redirect pages.
struct RedirectWriter<'r> {
    /// The files of the whole site.
    files: &'r SiteFiles,
    script_path: String,
    /// The ids on each page that a redirect has led to so far.
    ids_by_page: FxHashMap<&'r str, FxHashSet<&'r str>>,
    /// How many suggestions have been searched for.
    suggestions: usize,
}

impl<'r> RedirectWriter<'r> {
    /// Returns the HTML of the page for `redirect`, or the warning that there can be none.
    fn page(&mut self, redirect: &Redirect, end: ChainEnd<'r>) -> Result<String, Diagnostic> {
        match end {
            ChainEnd::InSite(address) => Ok(self.page_within_site(redirect, address)),
            ChainEnd::Remote(url) => Ok(self.html(redirect, &url.with_path(url.path), "")),
            ChainEnd::Missing(path) => Err(self.missing_warning(redirect, path)),
            ChainEnd::Loop => Err(loop_warning(redirect.new)),
        }
    }

    fn page_within_site(&mut self, redirect: &Redirect, address: RedirectAddress<'r>) -> String {
        let path = relative_path_to_root(&redirect.file) + &href(address.path, "");
        let attributes = self.id_rename_attributes(&redirect.file, address.path);
        self.html(redirect, &address.with_path(&path), &attributes)
    }

    /// Returns the HTML of a page that leads to `url`.
    fn html(&self, redirect: &Redirect, url: &str, script_attributes: &str) -> String {
        let url = escape(url);
        let language = escape(redirect.language);
        let moved = escape(redirect.labels.get("moved"));
        let script = relative_path_to_root(&redirect.file) + &self.script_path;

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

    /// Returns the attributes that make the script rename an anchor, or nothing if it need not.
    /// The ids on a resource's page start with the page's name, and so are renamed with the page.
    fn id_rename_attributes(&mut self, old_file: &str, new_file: &'r str) -> String {
        let old_id = escape(&paths::stem(old_file.as_ref()));
        let new_id = escape(&paths::stem(new_file.as_ref()));

        let files = self.files;
        let ids = self
            .ids_by_page
            .entry(new_file)
            .or_insert_with(|| ids_on_page(files, new_file));
        if ids.contains(new_id.as_str()) && !ids.contains(old_id.as_str()) {
            format!(" data-old=\"{old_id}\" data-new=\"{new_id}\"")
        } else {
            String::new()
        }
    }

    fn missing_warning(&mut self, redirect: &Redirect, path: &str) -> Diagnostic {
        let message = format!("the site has no `{path}`, so this redirect is left out");
        let warning = Diagnostic::warning(Code::BrokenLink, message)
            .at(redirect.new.location.clone())
            .help("name a page of the site, or a URL");
        if self.suggestions == MAX_SUGGESTIONS {
            return warning;
        }

        self.suggestions += 1;
        let file = address::old_file(&redirect.folder, path);
        warning.suggest(did_you_mean(&file, self.files.keys().map(String::as_str)))
    }
}

fn ids_on_page<'f>(files: &'f SiteFiles, page: &str) -> FxHashSet<&'f str> {
    match files.get(page).map(|bytes| str::from_utf8(bytes)) {
        Some(Ok(html)) => ids_in(html).collect(),
        _ => FxHashSet::default(),
    }
}

fn loop_warning(new: &Setting) -> Diagnostic {
    let message = format!(
        "`{}` leads into a loop of redirects, so this redirect is left out",
        new.text
    );
    Diagnostic::warning(Code::BrokenLink, message)
        .at(new.location.clone())
        .help("make one of them lead to a page of the site, or to a URL")
}
