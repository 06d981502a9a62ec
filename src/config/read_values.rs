//! Checks the form of a configuration value, and converts it to its Rust type.

use std::path::Path;

use serde_json::{Map, Value};

use super::{AllowRule, ConfiguredListing, SampleLanguage, Setting};
use crate::diagnostic::{Code, Diagnostic};
use crate::load::{Document, Member, Node, Selector};
use crate::util::text::deduplicated;

/// A value, or the first mistake in it.
pub type ReadResult<T> = Result<T, Diagnostic>;

/// Reads the values of one configuration file. Its errors point into that file.
#[derive(Clone, Copy)]
pub struct ValueReader<'a> {
    pub document: &'a Document,
    /// The folder that paths are relative to.
    pub root: &'a Path,
}

impl ValueReader<'_> {
    /// Returns an error that points at `node`.
    pub fn error(&self, node: &Node, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(Code::Config, message).at(self.document.at(node.span))
    }

    fn wrong_type(&self, node: &Node, expected: &str) -> Diagnostic {
        let message = format!("expected {expected}, found {}", node.kind());
        self.error(node, message)
            .help(format!("write {expected} here"))
    }

    pub fn expect_table(&self, node: &Node) -> ReadResult<()> {
        if node.is_object() {
            Ok(())
        } else {
            Err(self.wrong_type(node, "a table"))
        }
    }

    /// Returns the members of `node`, which must be a table.
    pub fn members<'n>(&self, node: &'n Node) -> ReadResult<&'n [Member]> {
        self.expect_table(node)?;
        Ok(node.members())
    }

    /// Reads each member of a table with `read_member`.
    pub fn table<T>(
        &self,
        node: &Node,
        read_member: impl Fn(&Self, &Member) -> ReadResult<T>,
    ) -> ReadResult<Vec<T>> {
        self.members(node)?
            .iter()
            .map(|member| read_member(self, member))
            .collect()
    }

    /// Reads each item of a list with `read_item`. Any other value counts as a list of one.
    pub fn list<T>(
        &self,
        node: &Node,
        read_item: impl Fn(&Self, &Node) -> ReadResult<T>,
    ) -> ReadResult<Vec<T>> {
        node.one_or_many()
            .iter()
            .map(|item| read_item(self, item))
            .collect()
    }

    pub fn boolean(&self, node: &Node) -> ReadResult<bool> {
        node.as_bool()
            .ok_or_else(|| self.wrong_type(node, "true or false"))
    }

    pub fn text(&self, node: &Node) -> ReadResult<String> {
        match node.as_str() {
            Some(text) => Ok(text.to_owned()),
            None => Err(self.wrong_type(node, "text in quotes")),
        }
    }

    pub fn text_unless_blank(&self, node: &Node) -> ReadResult<Option<String>> {
        let text = self.text(node)?;
        if text.trim().is_empty() {
            Ok(None)
        } else {
            Ok(Some(text))
        }
    }

    /// Reads a string together with its location.
    pub fn setting(&self, node: &Node) -> ReadResult<Setting> {
        Ok(Setting {
            text: self.text(node)?,
            location: self.document.at(node.span),
        })
    }

    /// Returns the key of `member` together with its location.
    fn key(&self, member: &Member) -> Setting {
        Setting {
            text: member.key.to_string(),
            location: self.document.at(member.key_span),
        }
    }

    /// Reads an absolute HTTP URL. An error calls the setting `key`.
    pub fn url(&self, key: &str, node: &Node) -> ReadResult<String> {
        let text = self.text(node)?;
        parse_url(key, &text).map_err(|error| error.at(self.document.at(node.span)))
    }

    pub fn color(&self, node: &Node) -> ReadResult<[u8; 3]> {
        let text = self.text(node)?;
        parse_hex_color(&text).ok_or_else(|| {
            self.error(node, format!("`{text}` is not a hex colour"))
                .help("write it as \"#5b4cdb\"")
        })
    }

    /// Reads a file, a folder or a glob.
    pub fn selector(&self, node: &Node) -> ReadResult<Selector> {
        let Setting { text, location } = self.setting(node)?;
        Selector::new(self.root, &text, Some(location))
    }

    pub fn allow_rule(&self, node: &Node) -> ReadResult<AllowRule> {
        let Setting { text, location } = self.setting(node)?;
        AllowRule::parse(&text, self.root, location)
    }

    /// Reads a table that may hold anything.
    pub fn json_object(&self, node: &Node) -> ReadResult<Map<String, Value>> {
        let mut object = Map::new();
        for member in self.members(node)? {
            object.insert(member.key.to_string(), member.value.to_value());
        }
        Ok(object)
    }

    /// Reads one entry of `labels`.
    pub fn label(&self, member: &Member) -> ReadResult<(Setting, String)> {
        Ok((self.key(member), self.text(&member.value)?))
    }

    /// Reads one entry of `redirects`.
    pub fn redirect(&self, member: &Member) -> ReadResult<(Setting, Setting)> {
        Ok((self.key(member), self.setting(&member.value)?))
    }

    /// Reads `samples`. The languages are in the order given, each once.
    pub fn sample_languages(&self, node: &Node) -> ReadResult<Vec<SampleLanguage>> {
        let mut languages = Vec::new();
        for item in node.one_or_many() {
            let name = self.text(item)?;
            if name.eq_ignore_ascii_case("all") {
                languages.extend(SampleLanguage::ALL);
            } else if let Some(language) = SampleLanguage::from_key(&name) {
                languages.push(language);
            } else {
                let keys = SampleLanguage::ALL.map(SampleLanguage::key).join(", ");
                return Err(self
                    .error(item, format!("there are no request samples in `{name}`"))
                    .help(format!("write \"all\", or a list of these: {keys}")));
            }
        }
        Ok(deduplicated(languages))
    }

    /// Reads `pages` or `groups`: a table of `name = [ids]`, or a list of tables that each hold
    /// `name_key` and `sections`.
    pub fn listings(&self, node: &Node, name_key: &str) -> ReadResult<Vec<ConfiguredListing>> {
        let mut listings = Vec::new();

        if node.is_array() {
            for item in node.items() {
                let Some(name) = item.get(name_key) else {
                    return Err(self.wrong_type(item, &format!("a table with `{name_key}`")));
                };
                listings.push(ConfiguredListing {
                    name: self.setting(name)?,
                    members: self.section_ids(item)?,
                });
            }
        } else {
            for member in self.members(node)? {
                listings.push(ConfiguredListing {
                    name: self.key(member),
                    members: self.section_ids(&member.value)?,
                });
            }
        }
        Ok(listings)
    }

    /// Reads one id, a list, or a table with `sections` or `schemas`. Nested lists are flattened.
    fn section_ids(&self, node: &Node) -> ReadResult<Vec<Setting>> {
        if node.is_object() {
            match node.get("sections").or(node.get("schemas")) {
                Some(ids) => self.section_ids(ids),
                None => Err(self.wrong_type(node, "a table with `sections`")),
            }
        } else if node.is_array() {
            Ok(self.list(node, Self::section_ids)?.concat())
        } else {
            Ok(vec![self.setting(node)?])
        }
    }

    /// Checks only the shape of `packages`. The settings of a package are read when it is chosen.
    pub fn check_packages(&self, node: &Node) -> ReadResult<()> {
        for package in self.members(node)? {
            self.expect_table(&package.value)?;
            if let Some(nested) = package.value.get("packages") {
                return Err(self
                    .error(nested, "a package cannot have `packages`")
                    .help("list them all at the top level"));
            }
        }
        Ok(())
    }
}

/// Checks that `text` is an absolute HTTP URL, and returns it without a trailing slash. An error
/// calls the setting `key`.
pub fn parse_url(key: &str, text: &str) -> ReadResult<String> {
    let url = text.trim();
    if let Some((scheme, rest)) = url.split_once("://")
        && matches!(scheme.to_lowercase().as_str(), "http" | "https")
        && !rest.trim_matches('/').is_empty()
    {
        return Ok(url.trim_end_matches('/').to_owned());
    }

    let message = format!("`{key}` must be an absolute URL, not `{text}`");
    Err(Diagnostic::error(Code::Config, message).help("start it with https:// or http://"))
}

/// Parses `#rgb` or `#rrggbb`. The `#` is optional.
fn parse_hex_color(text: &str) -> Option<[u8; 3]> {
    let mut digits = Vec::new();
    for character in text.trim_start_matches('#').chars() {
        digits.push(character.to_digit(16)? as u8);
    }

    let byte = |high: u8, low: u8| high * 16 + low;
    match digits[..] {
        [r, g, b] => Some([byte(r, r), byte(g, g), byte(b, b)]),
        [r1, r2, g1, g2, b1, b2] => Some([byte(r1, r2), byte(g1, g2), byte(b1, b2)]),
        _ => None,
    }
}
