//! The languages that request samples can be written in.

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
    pub const DEFAULT: [Self; 4] = [Self::Curl, Self::JavaScript, Self::Python, Self::Http];

    /// Its name in the configuration and in the model.
    pub fn key(self) -> &'static str {
        self.names().0
    }

    /// Its name for readers.
    pub fn title(self) -> &'static str {
        self.names().1
    }

    fn names(self) -> (&'static str, &'static str) {
        match self {
            Self::Curl => ("curl", "curl"),
            Self::JavaScript => ("javascript", "JavaScript"),
            Self::Python => ("python", "Python"),
            Self::Http => ("http", "HTTP"),
            Self::Ruby => ("ruby", "Ruby"),
            Self::Go => ("go", "Go"),
            Self::Php => ("php", "PHP"),
            Self::Java => ("java", "Java"),
        }
    }

    /// The languages that `name` stands for: one, or all.
    pub fn named(name: &str) -> Vec<Self> {
        let is = |known: &str| name.eq_ignore_ascii_case(known);
        Self::ALL
            .into_iter()
            .filter(|language| is("all") || is(language.key()))
            .collect()
    }
}
