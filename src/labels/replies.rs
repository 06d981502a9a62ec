//! The words of the console for the links of a reply, and for the problems of a request.

/// The key and the English text of each label. The problems are worded as the mock words them.
pub const DEFAULTS: &[(&str, &str)] = &[
    ("console_next", "Next"),
    ("console_next_page", "Next page"),
    ("console_next_more", "Show more ({} left)"),
    (
        "console_next_cut",
        "The reply is too long to look for links in all of it.",
    ),
    ("console_the_body", "The body"),
    ("console_the_query", "The query"),
    ("console_other_type", "{1} has the type {3}, not {2}."),
    ("console_too_short", "{1} has {3}, and the minimum is {2}."),
    ("console_too_long", "{1} has {3}, and the maximum is {2}."),
    ("console_too_small", "{1} has {3}, and the minimum is {2}."),
    ("console_too_large", "{1} has {3}, and the maximum is {2}."),
    ("console_matching_item", "{} matching item"),
    ("console_matching_items", "{} matching items"),
    ("console_not_const", "{1} differs from the const."),
    ("console_no_any_of", "{} fits none of the anyOf choices."),
    ("console_no_one_of", "{} fits none of the oneOf choices."),
    ("console_forbidden", "{} is what \"not\" forbids."),
];

/// Each label that takes the configured text of a more general one, unless it has its own.
pub const FALLBACKS: &[(&str, &str)] = &[
    ("console_the_body", "console_body"),
    ("console_other_type", "console_wrong_type"),
    ("console_too_short", "console_minLength"),
    ("console_too_long", "console_maxLength"),
    ("console_too_small", "console_too_few"),
    ("console_too_large", "console_too_many"),
    ("console_not_const", "console_not_listed"),
    ("console_no_any_of", "console_no_choice"),
    ("console_no_one_of", "console_no_choice"),
    ("console_forbidden", "console_not_allowed"),
];

/// The phrases that the console uses too, to count things and to list types.
pub const SHARED_PHRASES: [&str; 7] = [
    "rule_character",
    "rule_characters",
    "rule_item",
    "rule_items",
    "rule_property",
    "rule_properties",
    "rule_or",
];
