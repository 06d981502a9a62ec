//! What the quick pass knows of each language.

/// The signs and words of a language.
pub struct Language {
    pub line_comments: &'static [&'static str],
    pub block_comment: Option<(&'static str, &'static str)>,
    /// The quotes of strings that may span lines.
    pub long_quotes: &'static [&'static str],
    pub keywords: &'static [&'static str],
}

pub const JSON: Language =
    Language { line_comments: &["//"], block_comment: Some(("/*", "*/")), long_quotes: &[], keywords: &[] };

const JAVASCRIPT: Language = Language {
    line_comments: &["//"],
    block_comment: Some(("/*", "*/")),
    long_quotes: &["`"],
    keywords: &[
        "async", "await", "break", "case", "catch", "class", "const", "continue", "default", "else", "export",
        "extends", "finally", "for", "from", "function", "if", "import", "in", "instanceof", "let", "new", "of",
        "return", "switch", "throw", "try", "typeof", "var", "while", "yield",
    ],
};

/// Its grammar is slow to load, and API guides are full of it.
const TYPESCRIPT: Language = Language {
    keywords: &[
        "abstract", "as", "async", "await", "break", "case", "catch", "class", "const", "continue", "declare",
        "default", "else", "enum", "export", "extends", "finally", "for", "from", "function", "if", "implements",
        "import", "in", "instanceof", "interface", "keyof", "let", "namespace", "new", "of", "private", "protected",
        "public", "readonly", "return", "satisfies", "static", "switch", "throw", "try", "type", "typeof", "var",
        "while", "yield",
    ],
    ..JAVASCRIPT
};

const PYTHON: Language = Language {
    line_comments: &["#"],
    block_comment: None,
    long_quotes: &["\"\"\"", "'''"],
    keywords: &[
        "and", "as", "assert", "async", "await", "break", "class", "continue", "def", "elif", "else", "except",
        "finally", "for", "from", "if", "import", "in", "is", "lambda", "not", "or", "pass", "raise", "return", "try",
        "while", "with", "yield",
    ],
};

const RUBY: Language = Language {
    line_comments: &["#"],
    block_comment: None,
    long_quotes: &["'", "\""],
    keywords: &[
        "and", "begin", "break", "case", "class", "def", "do", "else", "elsif", "end", "ensure", "if", "in", "module",
        "next", "not", "or", "raise", "require", "rescue", "return", "then", "unless", "until", "when", "while",
        "yield",
    ],
};

const GO: Language = Language {
    line_comments: &["//"],
    block_comment: Some(("/*", "*/")),
    long_quotes: &["`"],
    keywords: &[
        "break", "case", "chan", "const", "continue", "default", "defer", "else", "for", "func", "go", "if", "import",
        "interface", "map", "package", "range", "return", "select", "struct", "switch", "type", "var",
    ],
};

const PHP: Language = Language {
    line_comments: &["//", "#"],
    block_comment: Some(("/*", "*/")),
    long_quotes: &["'", "\""],
    keywords: &[
        "as", "break", "case", "catch", "class", "const", "continue", "echo", "else", "elseif", "finally", "fn", "for",
        "foreach", "function", "if", "namespace", "new", "private", "public", "require", "require_once", "return",
        "static", "switch", "throw", "try", "use", "while",
    ],
};

const JAVA: Language = Language {
    line_comments: &["//"],
    block_comment: Some(("/*", "*/")),
    long_quotes: &["\"\"\""],
    keywords: &[
        "boolean", "break", "case", "catch", "class", "continue", "else", "extends", "final", "finally", "for", "if",
        "implements", "import", "int", "interface", "long", "new", "package", "private", "protected", "public",
        "return", "static", "switch", "throw", "throws", "try", "var", "void", "while",
    ],
};

/// It has no grammar that runs on pure-Rust regular expressions.
const POWERSHELL: Language = Language {
    line_comments: &["#"],
    block_comment: Some(("<#", "#>")),
    long_quotes: &["'"],
    keywords: &[
        "catch", "else", "elseif", "finally", "for", "foreach", "function", "if", "in", "param", "return", "switch",
        "throw", "try", "while",
    ],
};

pub fn named(name: &str) -> Option<&'static Language> {
    Some(match name {
        "javascript" | "js" | "mjs" | "cjs" | "node" | "nodejs" | "node.js" => &JAVASCRIPT,
        "typescript" | "ts" => &TYPESCRIPT,
        "python" | "python3" | "py" => &PYTHON,
        "ruby" | "rb" => &RUBY,
        "go" | "golang" => &GO,
        "php" => &PHP,
        "java" => &JAVA,
        "powershell" | "pwsh" | "ps1" => &POWERSHELL,
        _ => return None,
    })
}
