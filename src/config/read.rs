//! The keys of the configuration, in both spellings, and the form of each value.

use super::{Allowance, Config, Listing, PACKAGE_KEY, SampleLanguage, Setting, settings_of};
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::load::{Document, Member, Node, Selector, paths};
use crate::util::text::{did_you_mean, without_repeats, words};

/// Each key with its other spellings.
type Keys = &'static [&'static [&'static str]];

pub const KEYS: Keys = &[
    &["title"],
    &["description"],
    &["logo"],
    &["language"],
    &["accent_color"],
    &["api_url", "apiURL"],
    &["servers"],
    &["security"],
    &["site_url"],
    &["auth"],
    &["responses"],
    &["schemas"],
    &["dont_parse", "dontParse"],
    &["no_docs", "noDocs"],
    &["destination", "dist"],
    &["pages"],
    &["groups"],
    &["guides"],
    &["static"],
    &["theme"],
    &["templates"],
    &["template_options", "templateOptions"],
    &["labels"],
    &["endpoint_options", "endpointOptions"],
    &["allow"],
    &["samples"],
    &["downloads"],
    &["try_it"],
    &["packages"],
    &["versions"],
    &["redirects"],
];

pub const ENDPOINT_KEYS: Keys = &[
    &["curl_headers", "curlHeaders"],
    &["attributes"],
    &["attribute_parameters", "attributeParameters"],
    &[
        "include_additional_properties",
        "includeAdditionalProperties",
    ],
    &["lowercase_id"],
];

/// Keys with the words that other tools, and our own flags, have for them.
const SYNONYMS: Keys = &[
    &[
        "destination",
        "out",
        "output",
        "outdir",
        "outputdir",
        "dest",
        "target",
        "builddir",
        "sitedir",
    ],
    &[
        "schemas",
        "src",
        "source",
        "sources",
        "input",
        "inputs",
        "include",
        "files",
        "schemadir",
    ],
    &["dont_parse", "exclude", "excludes", "ignore"],
    &["api_url", "host", "endpoint", "apibase", "apibaseurl"],
    &["title", "name", "sitename", "sitetitle"],
    &["language", "locale"],
    &[
        "accent_color",
        "colour",
        "accentcolour",
        "primarycolor",
        "themecolor",
    ],
    &["static", "assets", "public", "staticdir"],
    &["auth", "authentication", "authorization"],
    &["try_it", "console", "playground", "tryitout"],
    &["curl_headers", "headers"],
    &["samples", "codesamples", "snippets", "languagetabs"],
];

pub type Read<T> = Result<T, Diagnostic>;

pub struct Reader<'a> {
    pub document: &'a Document,
    in_package: bool,
    diagnostics: &'a mut Vec<Diagnostic>,
}

pub fn settings(config: &mut Config, document: &Document, diagnostics: &mut Vec<Diagnostic>) {
    let in_package = document.root.get(PACKAGE_KEY).is_some();
    config.in_package_json = in_package;
    config.endpoint_options.lowercase_id = in_package;
    let mut reader = Reader {
        document,
        in_package,
        diagnostics,
    };
    if let Err(error) = reader.table(config, settings_of(document), KEYS) {
        reader.diagnostics.push(error);
    }
}

/// All the spellings of a top-level key, the main one first.
pub fn top_level_spellings(key: &str) -> Option<&'static [&'static str]> {
    KEYS.iter().copied().find(|names| names.contains(&key))
}

/// The main spelling of a key of ours, and any other key as it is.
pub fn main_spelling(key: &str) -> &str {
    KEYS.iter()
        .chain(ENDPOINT_KEYS)
        .find(|names| names.contains(&key))
        .map_or(key, |names| names[0])
}

/// What the author of the unknown `key`, in a table of `keys`, probably meant.
fn hint_for(key: &str, keys: Keys) -> Option<String> {
    let has = |keys: Keys, key: &str| keys.iter().any(|names| names.contains(&key));
    let letters = words(key).concat();
    let synonym = SYNONYMS
        .iter()
        .find(|names| names[1..].contains(&&*letters))
        .map(|names| names[0]);
    let home = |key: &str| {
        if has(KEYS, key) {
            "at the top level, above the first [table]"
        } else {
            "under `endpoint_options`"
        }
    };
    match synonym {
        _ if key == "curl" => Some(
            "move its `baseUrl` to `api_url`, and its `requestHeaders` to `curl_headers` under `endpoint_options`"
                .to_owned(),
        ),
        Some(meant) if has(keys, meant) => Some(format!("did you mean `{meant}`?")),
        Some(meant) => Some(format!("did you mean `{meant}`, {}?", home(meant))),
        None if has(KEYS, key) || has(ENDPOINT_KEYS, key) => Some(format!("it belongs {}", home(key))),
        None if matches!(&*letters, "url" | "baseurl") => {
            Some("`api_url` is where the API is, and `site_url` where these pages are".to_owned())
        }
        None => did_you_mean(key, keys.iter().flat_map(|names| names.iter().copied())),
    }
}

/// An absolute HTTP URL, without a closing slash.
pub fn url(key: &str, text: &str) -> Read<String> {
    let host = text
        .trim()
        .split_once("://")
        .filter(|(scheme, _)| ["http", "https"].contains(&&*scheme.to_lowercase()));
    match host {
        Some((_, host)) if !host.trim_matches('/').is_empty() => {
            Ok(text.trim().trim_end_matches('/').to_owned())
        }
        _ => Err(Diagnostic::error(
            Code::Config,
            format!("`{key}` must be an absolute URL, not `{text}`"),
        )
        .help("start it with https:// or http://")),
    }
}

impl<'a> Reader<'a> {
    fn table(&mut self, config: &mut Config, table: &'a Node, keys: Keys) -> Read<()> {
        let mut seen = Vec::new();
        for member in self.members(table)? {
            let Some(key) = keys
                .iter()
                .find(|names| names.contains(&&*member.key))
                .map(|names| names[0])
            else {
                self.unknown(member, keys);
                continue;
            };
            let outcome = if seen.contains(&key) {
                Err(self
                    .error(
                        &member.value,
                        format!("`{key}` is set twice, in two spellings"),
                    )
                    .help("keep one"))
            } else if member.value.is_null() {
                Ok(())
            } else {
                self.set(config, key, &member.value)
            };
            seen.push(key);
            self.diagnostics.extend(outcome.err());
        }
        Ok(())
    }

    fn unknown(&mut self, member: &Member, keys: Keys) {
        let (severity, code) = if self.in_package {
            (Severity::Warning, Code::UnknownConfigKey)
        } else {
            (Severity::Error, Code::Config)
        };
        let hint = hint_for(&member.key, keys);
        let all: Vec<_> = keys.iter().map(|names| names[0]).collect();
        let unknown = Diagnostic::new(
            severity,
            code,
            format!("unknown configuration key `{}`", member.key),
        );
        let unknown = unknown
            .at(self.document.at(member.key_span))
            .help(format!("the keys are {}", all.join(", ")));
        self.diagnostics.push(unknown.suggest(hint));
    }

    fn set(&mut self, config: &mut Config, key: &str, node: &'a Node) -> Read<()> {
        let options = &mut config.endpoint_options;
        match key {
            "title" => {
                config.title = Some(self.text(node)?).filter(|title| !title.trim().is_empty())
            }
            "description" => config.description = Some(self.text(node)?),
            "logo" => config.logo = Some(self.setting(node)?),
            "language" => config.language = Some(self.text(node)?),
            "accent_color" => config.accent_color = Some(self.color(node)?),
            "api_url" => config.api_url = Some(self.url(key, node)?),
            "servers" => config.servers = self.list(node, Self::server)?,
            "security" => {
                config.security = self
                    .members(node)?
                    .iter()
                    .map(|member| self.scheme(member))
                    .collect::<Read<_>>()?
            }
            "site_url" => config.site_url = Some(self.url(key, node)?),
            "auth" => config.auth = Some(self.text(node)?),
            "schemas" => config.schemas = self.selectors(config, node)?,
            "dont_parse" => config.dont_parse = self.selectors(config, node)?,
            "no_docs" => config.no_docs = self.list(node, Self::setting)?,
            "destination" => config.destination = paths::absolute(&config.root, self.text(node)?),
            "pages" => config.pages = self.listings(node, "file")?,
            "groups" => config.groups = self.listings(node, "title")?,
            "guides" => config.guides = self.selectors(config, node)?,
            "static" => config.static_files = self.selectors(config, node)?,
            "theme" => config.theme = Some(self.setting(node)?),
            "templates" => config.templates = self.selectors(config, node)?,
            "template_options" => {
                let members = self.members(node)?.iter();
                config.template_options = members
                    .map(|member| (member.key.to_string(), member.value.to_value()))
                    .collect();
            }
            "labels" => {
                let label = |member: &Member| Ok((self.key(member), self.text(&member.value)?));
                config.labels = self.members(node)?.iter().map(label).collect::<Read<_>>()?;
            }
            "endpoint_options" => self.table(config, node, ENDPOINT_KEYS)?,
            "packages" => self.packages(node)?,
            // The one that is meant has been laid over these settings.
            "versions" => {}
            "redirects" => {
                let redirect =
                    |member: &Member| Ok((self.key(member), self.setting(&member.value)?));
                config.redirects = self
                    .members(node)?
                    .iter()
                    .map(redirect)
                    .collect::<Read<_>>()?;
            }
            "allow" => config.allow = self.allowances(config, node)?,
            "downloads" => config.downloads = self.downloads(node)?,
            "try_it" => config.omits_console = !self.flag(node)?,
            "samples" => config.samples = Some(self.sample_languages(node)?),
            "attributes" => options.attributes = self.list(node, Self::text)?,
            "attribute_parameters" => options.attribute_parameters = self.list(node, Self::text)?,
            "include_additional_properties" => {
                options.omit_additional_properties = !self.flag(node)?
            }
            "lowercase_id" => options.lowercase_id = self.flag(node)?,
            // These two are read with the schemas. Headers may be given as the id of a schema.
            "curl_headers" if node.as_str().is_some() => {}
            _ => drop(self.members(node)?),
        }
        Ok(())
    }

    /// The settings of a package are read when it is chosen.
    fn packages(&self, node: &'a Node) -> Read<()> {
        for package in self.members(node)? {
            self.members(&package.value)?;
            if let Some(inner) = package.value.get("packages") {
                return Err(self
                    .error(inner, "a package cannot have `packages`".to_owned())
                    .help("list them all at the top level"));
            }
        }
        Ok(())
    }

    pub fn error(&self, node: &Node, message: String) -> Diagnostic {
        Diagnostic::error(Code::Config, message).at(self.document.at(node.span))
    }

    pub fn expected(&self, node: &Node, wanted: &str) -> Diagnostic {
        self.error(node, format!("expected {wanted}, found {}", node.kind()))
            .help(format!("write {wanted} here"))
    }

    pub fn members(&self, node: &'a Node) -> Read<&'a [Member]> {
        if node.is_object() {
            Ok(node.members())
        } else {
            Err(self.expected(node, "a table"))
        }
    }

    pub fn text(&self, node: &Node) -> Read<String> {
        node.as_str()
            .map(str::to_owned)
            .ok_or_else(|| self.expected(node, "text in quotes"))
    }

    fn flag(&self, node: &Node) -> Read<bool> {
        node.as_bool()
            .ok_or_else(|| self.expected(node, "true or false"))
    }

    pub fn url(&self, key: &str, node: &Node) -> Read<String> {
        url(key, &self.text(node)?).map_err(|error| error.at(self.document.at(node.span)))
    }

    fn setting(&self, node: &Node) -> Read<Setting> {
        Ok(Setting {
            text: self.text(node)?,
            location: self.document.at(node.span),
        })
    }

    fn key(&self, member: &Member) -> Setting {
        Setting {
            text: member.key.to_string(),
            location: self.document.at(member.key_span),
        }
    }

    fn list<T>(&self, node: &Node, read: impl Fn(&Self, &Node) -> Read<T>) -> Read<Vec<T>> {
        node.one_or_many()
            .iter()
            .map(|item| read(self, item))
            .collect()
    }

    fn selectors(&self, config: &Config, node: &Node) -> Read<Vec<Selector>> {
        self.list(node, |reader, item| {
            Selector::new(
                &config.root,
                &reader.text(item)?,
                Some(reader.document.at(item.span)),
            )
        })
    }

    fn allowances(&self, config: &Config, node: &Node) -> Read<Vec<Allowance>> {
        self.list(node, |reader, item| {
            Allowance::parse(
                &reader.text(item)?,
                &config.root,
                reader.document.at(item.span),
            )
        })
    }

    /// In the order given, each once.
    fn sample_languages(&self, node: &Node) -> Read<Vec<SampleLanguage>> {
        let named = self.list(node, |reader, item| {
            let name = reader.text(item)?;
            let keys = SampleLanguage::ALL.map(SampleLanguage::key);
            Some(SampleLanguage::named(&name))
                .filter(|found| !found.is_empty())
                .ok_or_else(|| {
                    let unknown =
                        reader.error(item, format!("there are no request samples in `{name}`"));
                    unknown.help(format!(
                        "write \"all\", or a list of these: {}",
                        keys.join(", ")
                    ))
                })
        })?;
        Ok(without_repeats(named.into_iter().flatten().collect()))
    }

    fn color(&self, node: &Node) -> Read<[u8; 3]> {
        let text = self.text(node)?;
        let digits: Option<Vec<_>> = text
            .trim_start_matches('#')
            .chars()
            .map(|c| c.to_digit(16).map(|d| d as u8))
            .collect();
        match digits.as_deref() {
            Some(&[r, g, b]) => Ok([r * 17, g * 17, b * 17]),
            Some(&[r1, r2, g1, g2, b1, b2]) => Ok([r1 * 16 + r2, g1 * 16 + g2, b1 * 16 + b2]),
            _ => Err(self
                .error(node, format!("`{text}` is not a hex colour"))
                .help("write it as \"#5b4cdb\"")),
        }
    }

    /// A table of `name = [ids]`, or a list of tables that hold `name_key` and `sections`.
    fn listings(&self, node: &'a Node, name_key: &str) -> Read<Vec<Listing>> {
        if node.is_array() {
            return self.list(node, |reader, item| {
                let name = item
                    .get(name_key)
                    .ok_or_else(|| reader.expected(item, &format!("a table with `{name_key}`")))?;
                Ok(Listing {
                    name: reader.setting(name)?,
                    members: reader.section_ids(item)?,
                })
            });
        }
        let listing = |member: &Member| {
            Ok(Listing {
                name: self.key(member),
                members: self.section_ids(&member.value)?,
            })
        };
        self.members(node)?.iter().map(listing).collect()
    }

    fn section_ids(&self, node: &Node) -> Read<Vec<Setting>> {
        if node.is_object() {
            let inner = node.get("sections").or(node.get("schemas"));
            return self
                .section_ids(inner.ok_or_else(|| self.expected(node, "a table with `sections`"))?);
        }
        if node.is_array() {
            return Ok(self.list(node, Self::section_ids)?.concat());
        }
        Ok(vec![self.setting(node)?])
    }
}
