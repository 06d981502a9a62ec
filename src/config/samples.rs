//! The languages that request samples can be written in.

/// A language that the `samples` setting can name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SampleLanguage {
    Curl,
    JavaScript,
    Python,
    Http,
    Ruby,
    Go,
    Php,
    Java,
}

impl SampleLanguage {
    pub const ALL: [Self; 8] = [
        Self::Curl,
        Self::JavaScript,
        Self::Python,
        Self::Http,
        Self::Ruby,
        Self::Go,
        Self::Php,
        Self::Java,
    ];

    /// The languages of a site that does not set `samples`.
    pub const DEFAULT: [Self; 4] = [Self::Curl, Self::JavaScript, Self::Python, Self::Http];

    /// Returns the language's name in the configuration and in the model.
    pub fn key(self) -> &'static str {
        match self {
            Self::Curl => "curl",
            Self::JavaScript => "javascript",
            Self::Python => "python",
            Self::Http => "http",
            Self::Ruby => "ruby",
            Self::Go => "go",
            Self::Php => "php",
            Self::Java => "java",
        }
    }

    /// Returns the language's name for readers.
    pub fn title(self) -> &'static str {
        match self {
            Self::Curl => "curl",
            Self::JavaScript => "JavaScript",
            Self::Python => "Python",
            Self::Http => "HTTP",
            Self::Ruby => "Ruby",
            Self::Go => "Go",
            Self::Php => "PHP",
            Self::Java => "Java",
        }
    }

    /// Returns the language whose key is `name`, in any letter case.
    pub fn from_key(name: &str) -> Option<Self> {
        Self::ALL
            .into_iter()
            .find(|language| name.eq_ignore_ascii_case(language.key()))
    }
}
