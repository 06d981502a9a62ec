//! The words of the console's form, of its recent requests and of its replies.

/// The key and the English text of each label, sorted by key.
pub const DEFAULTS: &[(&str, &str)] = &[
    ("console_add_body", "Add a body"),
    ("console_add_header", "Add a header"),
    (
        "console_added_body",
        "JSON, unless a Content-Type header says otherwise",
    ),
    (
        "console_bad_header",
        "Each added header needs a name, without spaces or signs such as a colon.",
    ),
    ("console_copy_reply", "Copy the reply"),
    (
        "console_earlier_reply",
        "The form has changed. This is the reply to an earlier request: {1} {2}",
    ),
    ("console_header_name", "Header name"),
    ("console_header_value", "Header value"),
    ("console_new_key", "New for each request"),
    (
        "console_path_dots",
        "{} cannot be . or .., or have either as a segment, because the request would go to another path.",
    ),
    (
        "console_path_empty",
        "{} cannot be empty, because the request would go to another path.",
    ),
    ("console_recent", "Recent requests"),
    (
        "console_recent_hint",
        "Choose one to put its values back into the form. Secrets and files are not kept.",
    ),
    ("console_remove_header", "Remove the header"),
    ("console_reset", "Reset"),
    ("console_rest_of_query", "Rest of the query"),
    ("console_show_all", "Show the whole reply"),
    ("console_show_less", "Show less"),
    ("console_use_example", "Use this example's value"),
    ("console_whole_request", "The whole request"),
];
