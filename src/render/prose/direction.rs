//! Which way a language is written.

use serde::Serialize;

const RIGHT_TO_LEFT_LANGUAGES: [&str; 18] = [
    "ar", "arc", "ary", "arz", "ckb", "dv", "fa", "he", "iw", "ks", "nqo", "prs", "ps", "sd",
    "syr", "ug", "ur", "yi",
];
const RIGHT_TO_LEFT_SCRIPTS: [&str; 8] = [
    "adlm", "arab", "aran", "hebr", "nkoo", "rohg", "syrc", "thaa",
];

/// The `dir` of a page.
#[derive(Clone, Copy, PartialEq, Serialize)]
pub enum Direction {
    #[serde(rename = "ltr")]
    LeftToRight,
    #[serde(rename = "rtl")]
    RightToLeft,
}

impl Direction {
    /// A script in the tag decides, as in `az-Arab` or `ar-Latn`.
    pub fn of(language: &str) -> Self {
        let tag = language.to_ascii_lowercase();
        let is_right_to_left = match tag.split(['-', '_']).collect::<Vec<_>>()[..] {
            [_, script, ..] if script.len() == 4 => RIGHT_TO_LEFT_SCRIPTS.contains(&script),
            [language, ..] => RIGHT_TO_LEFT_LANGUAGES.contains(&language),
            [] => false,
        };
        if is_right_to_left {
            Self::RightToLeft
        } else {
            Self::LeftToRight
        }
    }

    /// Whether `text` was left untranslated on a page that reads from the right. Its full stops would come first.
    pub fn is_against(self, text: &str) -> bool {
        self == Self::RightToLeft && !text.contains(reads_from_right)
    }
}

/// Whether `c` is in a block of Hebrew, Arabic or their kin.
fn reads_from_right(c: char) -> bool {
    matches!(u32::from(c), 0x590..=0x8ff | 0xfb1d..=0xfdff | 0xfe70..=0xfefc | 0x10800..=0x10fff | 0x1e800..=0x1efff)
}
