//! The kinds of problem. Their names are part of the interface: `allow` and scripts use them.

macro_rules! codes {
    (errors { $($error:ident = $error_name:literal,)* } warnings { $($warning:ident = $warning_name:literal,)* }) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Code { $($error,)* $($warning,)* }

        impl Code {
            /// The codes that `allow` may name.
            pub const WARNINGS: &[Code] = &[$(Code::$warning),*];

            pub fn name(self) -> &'static str {
                match self { $(Code::$error => $error_name,)* $(Code::$warning => $warning_name,)* }
            }
        }
    };
}

codes! {
    errors {
        Syntax = "syntax",
        Encoding = "encoding",
        Config = "config",
        NoSchemas = "no-schemas",
        Template = "template",
        Io = "io",
        UnsafeOutput = "unsafe-output",
    }
    warnings {
        UnresolvedRef = "unresolved-ref",
        CircularRef = "circular-ref",
        ExampleMismatch = "example-mismatch",
        NoValidExample = "no-valid-example",
        OverlappingChoices = "overlapping-choices",
        UnknownType = "unknown-type",
        UnknownKeyword = "unknown-keyword",
        InvalidKeyword = "invalid-keyword",
        MisplacedKeyword = "misplaced-keyword",
        YamlComment = "yaml-comment",
        UnreadKeywords = "unread-keywords",
        UnknownRequired = "unknown-required",
        UnknownVariable = "unknown-variable",
        UnknownScheme = "unknown-scheme",
        InvalidLink = "invalid-link",
        DuplicateKey = "duplicate-key",
        DuplicateId = "duplicate-id",
        CombinedSchema = "combined-schema",
        UnknownConfigKey = "unknown-config-key",
        UnmatchedPath = "unmatched-path",
        UnlistedSection = "unlisted-section",
        ForeignFile = "foreign-file",
        FrontMatter = "front-matter",
        BrokenLink = "broken-link",
        ExportLoss = "export-loss",
        LimitExceeded = "limit-exceeded",
        MissingValue = "missing-value",
        ThemeReplaced = "theme-replaced",
Packages = "packages",
UnusedTemplate = "unused-template",
PartialAsPage = "partial-as-page",
        RequiredPrivate = "required-private",
        PublishedPrivate = "published-private",
    }
}
