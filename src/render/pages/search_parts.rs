//! Splits the fields of a large search index into parts, so that a query loads only those that it needs.
//! `themes/default/site-scripts/search-parts.js` reads them.
//!
//! A field is listed under each word of its own name. The words are sorted, and each part takes a range
//! of them. So the fields `id`, `owner.avatar_url` and `user_id` could give these parts:
//!
//! ```text
//! last word   words        fields
//! id          avatar, id   owner.avatar_url, id, user_id
//! user        url, user    owner.avatar_url, user_id
//! ```
//!
//! The query "avatar" then needs the first part whose last word does not come before `avatar`.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use unicode_normalization::UnicodeNormalization;

use super::search::{SearchEntry, SearchPage};
use crate::limits;
use crate::util::text::{shorten, split_words};

/// A part is closed after the word with which it reaches this size.
const PART_BYTES: usize = 150_000;
/// How much of a field's description a part keeps.
const TEXT_CHARACTERS: usize = 120;
/// Roughly what the numbers and the punctuation of a row take.
const ROW_OVERHEAD_BYTES: usize = 25;

/// One finished part.
pub struct SearchPart {
    pub last_word: String,
    pub script: Vec<u8>,
}

/// A field with the page that it is on.
struct IndexedField<'e> {
    page: &'e SearchPage<'e>,
    entry: &'e SearchEntry<'e>,
}

/// A field's kind, anchor and title, and the positions among the part's strings of its context, its
/// text, its page's URL and its page's title.
type FieldRow<'e> = (u8, &'e str, &'e str, usize, usize, usize, usize);

/// A part that is being filled.
#[derive(Default)]
struct OpenPart<'e> {
    /// The strings that rows have in common.
    strings: IndexSet<String, FxBuildHasher>,
    rows: Vec<FieldRow<'e>>,
    /// The positions of the fields that have a row.
    listed: FxHashSet<usize>,
    bytes: usize,
}

/// Returns the parts for the fields of `pages`, in the order of their words.
pub fn split(pages: &[SearchPage]) -> Vec<SearchPart> {
    let fields = shallowest_first(pages);
    let mut words = group_by_word(&fields).into_iter().peekable();

    let mut parts = Vec::new();
    let mut part = OpenPart::default();
    while let Some((word, positions)) = words.next() {
        for position in positions {
            part.add(position, &fields[position]);
        }
        if part.bytes >= PART_BYTES || words.peek().is_none() {
            parts.push(part.finish(word));
            part = OpenPart::default();
        }
    }
    parts
}

/// Returns all fields, with those first that a very common word keeps.
fn shallowest_first<'e>(pages: &'e [SearchPage]) -> Vec<IndexedField<'e>> {
    let mut fields = Vec::new();
    for page in pages {
        for entry in &page.entries {
            if entry.is_field() {
                fields.push(IndexedField { page, entry });
            }
        }
    }
    fields.sort_by_cached_key(|field| {
        let depth = field.entry.title.matches('.').count();
        (depth, field.entry.kind as u8)
    });
    fields
}

/// Returns each word with the positions of its `fields`, in the order in which JavaScript compares strings.
fn group_by_word(fields: &[IndexedField]) -> Vec<(String, Vec<usize>)> {
    // Most names occur many times, and are split only once.
    let mut by_name: FxHashMap<&str, Vec<usize>> = FxHashMap::default();
    for (position, field) in fields.iter().enumerate() {
        by_name.entry(field.entry.name).or_default().push(position);
    }

    let mut by_word: FxHashMap<String, Vec<usize>> = FxHashMap::default();
    for (name, positions) in by_name {
        for word in words_of(name) {
            by_word.entry(word).or_default().extend(&positions);
        }
    }
    for positions in by_word.values_mut() {
        positions.sort_unstable();
        positions.truncate(limits::FIELDS_PER_WORD);
    }

    let mut words: Vec<_> = by_word.into_iter().collect();
    words.sort_by(|(a, _), (b, _)| a.encode_utf16().cmp(b.encode_utf16()));
    words
}

/// Returns the words of a name without their accents, as `search-words.js` splits a query.
fn words_of(name: &str) -> Vec<String> {
    if name.is_ascii() {
        return split_words(name);
    }
    let is_accent = |c: &char| ('\u{300}'..='\u{36f}').contains(c);
    let plain: String = name.nfkd().filter(|c| !is_accent(c)).nfc().collect();
    split_words(&plain)
}

impl<'e> OpenPart<'e> {
    /// Adds a row for the field at `position`, unless another of its words has added one.
    fn add(&mut self, position: usize, field: &IndexedField<'e>) {
        if !self.listed.insert(position) {
            return;
        }
        let entry = field.entry;
        let row = (
            entry.kind as u8,
            entry.anchor.as_ref(),
            entry.title.as_ref(),
            self.share(&entry.context),
            self.share(&shorten(&entry.text, TEXT_CHARACTERS)),
            self.share(&field.page.url),
            self.share(field.page.title),
        );
        self.rows.push(row);
        self.bytes += entry.anchor.len() + entry.title.len() + ROW_OVERHEAD_BYTES;
    }

    /// Returns the position of `text` among the part's strings, and adds it if it is new.
    fn share(&mut self, text: &str) -> usize {
        if let Some(position) = self.strings.get_index_of(text) {
            return position;
        }
        self.bytes += text.len();
        self.strings.insert_full(text.to_owned()).0
    }

    fn finish(self, last_word: String) -> SearchPart {
        let json = serde_json::to_vec(&(self.strings, self.rows)).unwrap_or_default();
        SearchPart {
            last_word,
            script: [b"window.hyperdocsFields=".as_slice(), &json, b";\n"].concat(),
        }
    }
}
