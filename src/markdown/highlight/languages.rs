//! The comments, quotes and keywords of each language that our own lexer highlights.

/// What the lexer needs to know of a language.
pub struct LanguageSyntax {
    /// What starts a comment that runs to the end of its line.
    pub line_comments: &'static [&'static str],
    /// What opens and what closes a block comment.
    pub block_comment: Option<(&'static str, &'static str)>,
    /// The quotes of strings that may span lines.
    pub multiline_quotes: &'static [&'static str],
    pub keywords: &'static [&'static str],
}

pub const JSON: LanguageSyntax = LanguageSyntax {
    line_comments: &["//"],
    block_comment: Some(("/*", "*/")),
    multiline_quotes: &[],
    keywords: &[],
};

const JAVASCRIPT: LanguageSyntax = LanguageSyntax {
    line_comments: &["//"],
    block_comment: Some(("/*", "*/")),
    multiline_quotes: &["`"],
    keywords: &[
        "async", "await", "break", "case", "catch", "class", "const", "continue", "default", "else", "export",
        "extends", "finally", "for", "from", "function", "if", "import", "in", "instanceof", "let", "new", "of",
        "return", "switch", "throw", "try", "typeof", "var", "while", "yield",
    ],
};

/// TypeScript is here because its grammar is slow to load, and API guides are full of it.
const TYPESCRIPT: LanguageSyntax = LanguageSyntax {
    keywords: &[
        "abstract", "as", "async", "await", "break", "case", "catch", "class", "const", "continue", "declare",
        "default", "else", "enum", "export", "extends", "finally", "for", "from", "function", "if", "implements",
        "import", "in", "instanceof", "interface", "keyof", "let", "namespace", "new", "of", "private", "protected",
        "public", "readonly", "return", "satisfies", "static", "switch", "throw", "try", "type", "typeof", "var",
        "while", "yield",
    ],
    ..JAVASCRIPT
};

const PYTHON: LanguageSyntax = LanguageSyntax {
    line_comments: &["#"],
    block_comment: None,
    multiline_quotes: &["\"\"\"", "'''"],
    keywords: &[
        "and", "as", "assert", "async", "await", "break", "class", "continue", "def", "elif", "else", "except",
        "finally", "for", "from", "if", "import", "in", "is", "lambda", "not", "or", "pass", "raise", "return", "try",
        "while", "with", "yield",
    ],
};

const RUBY: LanguageSyntax = LanguageSyntax {
    line_comments: &["#"],
    block_comment: None,
    multiline_quotes: &["'", "\""],
    keywords: &[
        "and", "begin", "break", "case", "class", "def", "do", "else", "elsif", "end", "ensure", "if", "in", "module",
        "next", "not", "or", "raise", "require", "rescue", "return", "then", "unless", "until", "when", "while",
        "yield",
    ],
};

const GO: LanguageSyntax = LanguageSyntax {
    line_comments: &["//"],
    block_comment: Some(("/*", "*/")),
    multiline_quotes: &["`"],
    keywords: &[
        "break", "case", "chan", "const", "continue", "default", "defer", "else", "for", "func", "go", "if", "import",
        "interface", "map", "package", "range", "return", "select", "struct", "switch", "type", "var",
    ],
};

const PHP: LanguageSyntax = LanguageSyntax {
    line_comments: &["//", "#"],
    block_comment: Some(("/*", "*/")),
    multiline_quotes: &["'", "\""],
    keywords: &[
        "as", "break", "case", "catch", "class", "const", "continue", "echo", "else", "elseif", "finally", "fn", "for",
        "foreach", "function", "if", "namespace", "new", "private", "public", "require", "require_once", "return",
        "static", "switch", "throw", "try", "use", "while",
    ],
};

const JAVA: LanguageSyntax = LanguageSyntax {
    line_comments: &["//"],
    block_comment: Some(("/*", "*/")),
    multiline_quotes: &["\"\"\""],
    keywords: &[
        "boolean", "break", "case", "catch", "class", "continue", "else", "extends", "final", "finally", "for", "if",
        "implements", "import", "int", "interface", "long", "new", "package", "private", "protected", "public",
        "return", "static", "switch", "throw", "throws", "try", "var", "void", "while",
    ],
};

/// PowerShell is here because it has no grammar that runs on pure-Rust regular expressions.
const POWERSHELL: LanguageSyntax = LanguageSyntax {
    line_comments: &["#"],
    block_comment: Some(("<#", "#>")),
    multiline_quotes: &["'"],
    keywords: &[
        "catch", "else", "elseif", "finally", "for", "foreach", "function", "if", "in", "param", "return", "switch",
        "throw", "try", "while",
    ],
};

/// Returns the syntax for a lower-case language name, if the lexer knows the language.
pub fn by_name(name: &str) -> Option<&'static LanguageSyntax> {
    let syntax = match name {
        "javascript" | "js" | "mjs" | "cjs" | "node" | "nodejs" | "node.js" => &JAVASCRIPT,
        "typescript" | "ts" => &TYPESCRIPT,
        "python" | "python3" | "py" => &PYTHON,
        "ruby" | "rb" => &RUBY,
        "go" | "golang" => &GO,
        "php" => &PHP,
        "java" => &JAVA,
        "powershell" | "pwsh" | "ps1" => &POWERSHELL,
        _ => return None,
    };
    Some(syntax)
}
