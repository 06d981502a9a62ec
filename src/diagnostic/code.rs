//! The codes that name each kind of problem, and each kind of change in `docs diff`.
//!
//! The names are part of the interface, because `allow` and users' scripts rely on them.

/// Defines [`Code`], its names and its groups from one list, so that they cannot disagree.
macro_rules! codes {
    (
        errors { $($error:ident = $error_name:literal,)* }
        warnings { $($warning:ident = $warning_name:literal,)* }
        changes { $($change:ident = $change_name:literal,)* }
    ) => {
        /// A kind of problem or of change. Codes sort in the order in which they are listed.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Code {
            $($error,)*
            $($warning,)*
            $($change,)*
        }

        impl Code {
            /// The codes of warnings and notes.
            pub const WARNINGS: &[Code] = &[$(Code::$warning),*];
            /// The codes of the changes that `docs diff` reports.
            pub const CHANGES: &[Code] = &[$(Code::$change),*];

            /// Returns the name that users see, such as `unresolved-ref`.
            pub fn name(self) -> &'static str {
                match self {
                    $(Code::$error => $error_name,)*
                    $(Code::$warning => $warning_name,)*
                    $(Code::$change => $change_name,)*
                }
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
        Git = "git",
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
        UnusedSchema = "unused-schema",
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
        NothingToDocument = "nothing-to-document",
        PassedOver = "passed-over",
        ForeignFile = "foreign-file",
        StalePage = "stale-page",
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
        PrivateName = "private-name",
        PrivateResource = "private-resource",
        PrivateScheme = "private-scheme",
        UrlPassword = "url-password",
    }
    changes {
        EndpointAdded = "endpoint-added",
        EndpointRemoved = "endpoint-removed",
        ServerChanged = "server-changed",
        SecurityChanged = "security-changed",
        DeprecationChanged = "deprecation-changed",
        ParameterAdded = "parameter-added",
        ParameterRemoved = "parameter-removed",
        ParameterMoved = "parameter-moved",
        StyleChanged = "style-changed",
        BodyAdded = "body-added",
        BodyRemoved = "body-removed",
        MediaTypeChanged = "media-type-changed",
        XmlChanged = "xml-changed",
        StatusAdded = "status-added",
        StatusRemoved = "status-removed",
        LinkChanged = "link-changed",
        FieldAdded = "field-added",
        FieldRemoved = "field-removed",
        NowRequired = "now-required",
        NowOptional = "now-optional",
        TypeChanged = "type-changed",
        EnumChanged = "enum-changed",
        ValueAdded = "value-added",
        ValueRemoved = "value-removed",
        ChoiceAdded = "choice-added",
        ChoiceRemoved = "choice-removed",
        ChoicesOverlap = "choices-overlap",
        DiscriminatorChanged = "discriminator-changed",
        MinimumChanged = "minimum-changed",
        MaximumChanged = "maximum-changed",
        MultipleChanged = "multiple-changed",
        PatternChanged = "pattern-changed",
        FormatChanged = "format-changed",
        UniqueChanged = "unique-changed",
        OtherFieldsChanged = "other-fields-changed",
        ConditionChanged = "condition-changed",
        DefaultChanged = "default-changed",
        NotCompared = "not-compared",
    }
}

impl Code {
    /// Returns the codes that the `allow` setting may name.
    pub fn allowable() -> impl Iterator<Item = Code> {
        Self::WARNINGS.iter().chain(Self::CHANGES).copied()
    }
}

#[cfg(test)]
mod tests {
    use super::Code;

    #[test]
    fn the_manual_explains_every_code() {
        for (page, codes) in [("diagnostics", Code::WARNINGS), ("changes", Code::CHANGES)] {
            let path = format!("{}/docs/{page}.md", env!("CARGO_MANIFEST_DIR"));
            let manual = std::fs::read_to_string(&path).unwrap();

            for code in codes {
                let name = format!("`{}`", code.name());
                assert!(manual.contains(&name), "{path} does not mention {name}");
            }
        }
    }
}
