//! Goes through the keys of the configuration, and stores the value of each in a [`Config`].
//!
//! A mistake in one key does not stop the reading, so that one run reports them all.

use super::keys::{self, ENDPOINT_KEYS, KEYS, Spellings};
use super::read_values::{ReadResult, ValueReader};
use super::{Config, PACKAGE_JSON_KEY, settings_of};
use crate::diagnostic::{Code, Diagnostic};
use crate::load::{Document, Member, Node, paths};

/// Reads all the settings of `document` into `config`.
pub fn read_settings(config: &mut Config, document: &Document, diagnostics: &mut Vec<Diagnostic>) {
    config.in_package_json = document.root.get(PACKAGE_JSON_KEY).is_some();
    config.endpoint_options.lowercase_id = config.in_package_json;

    let values = ValueReader {
        document,
        root: &config.root.clone(),
    };
    let mut reader = SettingsReader {
        values,
        config,
        diagnostics,
    };
    if let Err(error) = reader.read_table(settings_of(document), KEYS) {
        diagnostics.push(error);
    }
}

/// Fills a configuration from tables of settings.
struct SettingsReader<'a> {
    values: ValueReader<'a>,
    config: &'a mut Config,
    diagnostics: &'a mut Vec<Diagnostic>,
}

impl SettingsReader<'_> {
    /// Reads each key of `table`. The result is an error only if `table` is not a table.
    fn read_table(&mut self, table: &Node, known_keys: &[Spellings]) -> ReadResult<()> {
        let mut seen_keys = Vec::new();

        for member in self.values.members(table)? {
            let Some(spellings) = keys::spellings_of(&member.key, known_keys) else {
                self.report_unknown_key(member, known_keys);
                continue;
            };
            let key = spellings[0];

            if seen_keys.contains(&key) {
                let message = format!("`{key}` is set twice, in two spellings");
                let error = self.values.error(&member.value, message).help("keep one");
                self.diagnostics.push(error);
                continue;
            }
            seen_keys.push(key);

            // A null leaves the default in place.
            if member.value.is_null() {
                continue;
            }
            if let Err(error) = self.set(key, &member.value) {
                self.diagnostics.push(error);
            }
        }
        Ok(())
    }

    /// An unknown key is an error, except in a `package.json`, where it is a warning.
    fn report_unknown_key(&mut self, member: &Member, known_keys: &[Spellings]) {
        let message = format!("unknown configuration key `{}`", member.key);
        let diagnostic = if self.config.in_package_json {
            Diagnostic::warning(Code::UnknownConfigKey, message)
        } else {
            Diagnostic::error(Code::Config, message)
        };

        let main_spellings: Vec<_> = known_keys.iter().map(|spellings| spellings[0]).collect();
        let diagnostic = diagnostic
            .at(self.values.document.at(member.key_span))
            .help(format!("the keys are {}", main_spellings.join(", ")))
            .suggest(keys::unknown_key_hint(&member.key, known_keys));
        self.diagnostics.push(diagnostic);
    }

    /// Stores the value of a top-level key or an endpoint option. `key` is its main spelling.
    fn set(&mut self, key: &str, node: &Node) -> ReadResult<()> {
        let read = self.values;
        let config = &mut *self.config;
        let options = &mut config.endpoint_options;

        match key {
            // The site.
            "title" => config.title = read.text_unless_blank(node)?,
            "description" => config.description = Some(read.text(node)?),
            "logo" => config.logo = Some(read.setting(node)?),
            "language" => config.language = Some(read.text(node)?),
            "accent_color" => config.accent_color = Some(read.color(node)?),
            "site_url" => config.site_url = Some(read.url(key, node)?),

            // The API.
            "api_url" => config.api_url = Some(read.url(key, node)?),
            "servers" => config.servers = read.list(node, ValueReader::server)?,
            "security" => config.security = read.table(node, ValueReader::security_scheme)?,
            "auth" => config.auth = Some(read.text(node)?),

            // The input.
            "schemas" => config.schemas = read.list(node, ValueReader::selector)?,
            "dont_parse" => config.dont_parse = read.list(node, ValueReader::selector)?,
            "no_docs" => config.no_docs = read.list(node, ValueReader::setting)?,
            "guides" => config.guides = read.list(node, ValueReader::selector)?,
            "static" => config.static_files = read.list(node, ValueReader::selector)?,
            "allow" => config.allow = read.list(node, ValueReader::allow_rule)?,
            "allow_removal" => {
                config.allow_removal = read.list(node, ValueReader::removal_notice)?
            }

            // The output.
            "destination" => config.destination = paths::absolute(read.root, read.text(node)?),
            "pages" => config.pages = read.listings(node, "file")?,
            "groups" => config.groups = read.listings(node, "title")?,
            "endpoint_pages" => config.endpoint_pages = Some(read.boolean(node)?),
            "redirects" => config.redirects = read.table(node, ValueReader::redirect)?,
            "downloads" => config.downloads = read.downloads(node)?,

            // The pages.
            "theme" => config.theme = Some(read.setting(node)?),
            "templates" => config.templates = read.list(node, ValueReader::selector)?,
            "template_options" => config.template_options = read.json_object(node)?,
            "labels" => config.labels = read.table(node, ValueReader::label)?,
            "try_it" => config.omits_console = !read.boolean(node)?,
            "samples" => config.samples = Some(read.sample_languages(node)?),

            // The table `endpoint_options` and its keys.
            "endpoint_options" => self.read_table(node, ENDPOINT_KEYS)?,
            "attributes" => options.attributes = read.list(node, ValueReader::text)?,
            "attribute_parameters" => {
                options.attribute_parameters = read.list(node, ValueReader::text)?;
            }
            "include_additional_properties" => {
                options.omit_additional_properties = !read.boolean(node)?;
            }
            "lowercase_id" => options.lowercase_id = read.boolean(node)?,

            // The chosen package and version have been laid over these settings already.
            "packages" => read.check_packages(node)?,
            "versions" => {}

            // `curl_headers` and `responses` are read later, with the schemas. Each is a table,
            // but the headers may also be the id of a schema.
            "curl_headers" if node.as_str().is_some() => {}
            _ => read.expect_table(node)?,
        }
        Ok(())
    }
}
