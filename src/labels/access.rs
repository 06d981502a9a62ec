//! The words for choosing a server, entering credentials and signing in.

/// The key and the English text of each label, sorted by key.
pub const DEFAULTS: &[(&str, &str)] = &[
    ("base_urls", "Base URLs"),
    ("console_access_all", "All servers and credentials"),
    ("console_access_choose_server", "Choose the server"),
    ("console_access_done", "Done"),
    (
        "console_access_elsewhere",
        "What you entered for another server is not sent to this one.",
    ),
    (
        "console_access_intro",
        "Every console and sample in this tab uses these. Enter only what your requests need.",
    ),
    ("console_access_none", "No key or token"),
    ("console_access_of_server", "server"),
    ("console_access_or", "or"),
    ("console_access_title", "Server and credentials"),
    ("console_access_use", "Use"),
    ("console_sign_in", "Sign in"),
    (
        "console_sign_in_bad_url",
        "Signing in cannot work, because {} is not an HTTP URL.",
    ),
    (
        "console_sign_in_blocked",
        "No reply could be read from {1}. Either it cannot be reached, or it does not allow calls from {2} (CORS).",
    ),
    (
        "console_sign_in_by_client",
        "Get a token with client credentials",
    ),
    ("console_sign_in_by_code", "Sign in to get a token"),
    ("console_sign_in_client_id", "Client ID"),
    ("console_sign_in_client_secret", "Client secret"),
    ("console_sign_in_done", "You have a token for {}."),
    ("console_sign_in_get_token", "Get a token"),
    ("console_sign_in_granted", "Its scopes are: {}"),
    (
        "console_sign_in_handed_over",
        "You can close this tab, and go on in the one where you started.",
    ),
    (
        "console_sign_in_in_body",
        "Send the secret in the body, not in a header",
    ),
    (
        "console_sign_in_insecure",
        "Signing in needs a page that is served over HTTPS or from localhost. You can still paste a token.",
    ),
    ("console_sign_in_needs_id", "Enter the client ID."),
    ("console_sign_in_no_token", "The provider gave no token: {}"),
    (
        "console_sign_in_on_file",
        "Signing in cannot work on a page that is opened from a file, because the provider cannot lead back to it. You can still paste a token.",
    ),
    ("console_sign_in_optional", "if it has one"),
    (
        "console_sign_in_redirect_url",
        "The client must have this redirect URL:",
    ),
    (
        "console_sign_in_redirected",
        "{} answered with a redirect, which is not followed.",
    ),
    ("console_sign_in_reopen", "Open it again"),
    ("console_sign_in_scopes", "Scopes"),
    (
        "console_sign_in_secret_goes_to",
        "The secret is sent only to {}",
    ),
    (
        "console_sign_in_unexpected",
        "No sign-in is waiting for this answer, so it is not used. Please start again.",
    ),
    (
        "console_sign_in_waiting",
        "Sign in on the tab that has opened.",
    ),
];
