//! Says whether a language is written from left to right or from right to left.

use serde::Serialize;

const RIGHT_TO_LEFT_LANGUAGES: [&str; 18] = [
    "ar", "arc", "ary", "arz", "ckb", "dv", "fa", "he", "iw", "ks", "nqo", "prs", "ps", "sd",
    "syr", "ug", "ur", "yi",
];
const RIGHT_TO_LEFT_SCRIPTS: [&str; 8] = [
    "adlm", "arab", "aran", "hebr", "nkoo", "rohg", "syrc", "thaa",
];

/// In a language tag, the subtag that names a script has this many letters.
const SCRIPT_SUBTAG_LENGTH: usize = 4;

/// The `dir` attribute of a page.
#[derive(Clone, Copy, PartialEq, Serialize)]
pub enum TextDirection {
    #[serde(rename = "ltr")]
    LeftToRight,
    #[serde(rename = "rtl")]
    RightToLeft,
}

impl TextDirection {
    /// Returns the direction for a language tag. A script in the tag decides, as in `az-Arab` or `ar-Latn`.
    pub fn of(language_tag: &str) -> Self {
        let tag = language_tag.to_ascii_lowercase();
        let mut subtags = tag.split(['-', '_']);
        let language = subtags.next().unwrap_or_default();

        let is_right_to_left = match subtags.next() {
            Some(script) if script.len() == SCRIPT_SUBTAG_LENGTH => {
                RIGHT_TO_LEFT_SCRIPTS.contains(&script)
            }
            _ => RIGHT_TO_LEFT_LANGUAGES.contains(&language),
        };
        if is_right_to_left {
            Self::RightToLeft
        } else {
            Self::LeftToRight
        }
    }

    /// Whether `text` was left untranslated on a right-to-left page. Without `dir="ltr"`, the full
    /// stops of such a text would be shown at the start of its lines.
    pub fn needs_ltr_override(self, text: &str) -> bool {
        self == Self::RightToLeft && !text.contains(is_right_to_left_character)
    }
}

/// Whether `character` is in a Unicode block of Hebrew, Arabic or a related script.
fn is_right_to_left_character(character: char) -> bool {
    matches!(
        u32::from(character),
        0x590..=0x8ff | 0xfb1d..=0xfdff | 0xfe70..=0xfefc | 0x10800..=0x10fff | 0x1e800..=0x1efff
    )
}
