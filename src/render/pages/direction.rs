//! Which way a language is written.

const RIGHT_TO_LEFT_LANGUAGES: [&str; 18] =
    ["ar", "arc", "ary", "arz", "ckb", "dv", "fa", "he", "iw", "ks", "nqo", "prs", "ps", "sd", "syr", "ug", "ur", "yi"];
const RIGHT_TO_LEFT_SCRIPTS: [&str; 8] = ["adlm", "arab", "aran", "hebr", "nkoo", "rohg", "syrc", "thaa"];

/// The `dir` of a page in `language`. A script in the tag decides, as in `az-Arab` or `ar-Latn`.
pub fn direction(language: &str) -> &'static str {
    let tag = language.to_ascii_lowercase();
    let is_right_to_left = match tag.split(['-', '_']).collect::<Vec<_>>()[..] {
        [_, script, ..] if script.len() == 4 => RIGHT_TO_LEFT_SCRIPTS.contains(&script),
        [language, ..] => RIGHT_TO_LEFT_LANGUAGES.contains(&language),
        [] => false,
    };
    if is_right_to_left { "rtl" } else { "ltr" }
}
