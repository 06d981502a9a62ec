//! Results go to standard output and messages to standard error. A closed pipe is no fault.

use std::io::{ErrorKind, IsTerminal, Write};
use std::process::ExitCode;

use hyperdocs::{Diagnostics, MessageFormat, Severity};

pub struct Terminal {
    pub quiet: bool,
    /// Someone is watching standard error.
    pub is_live: bool,
    pub color: bool,
}

pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

impl Terminal {
    pub fn new(quiet: bool) -> Self {
        let is_live = std::io::stderr().is_terminal()
            && std::env::var_os("TERM").is_none_or(|name| name != "dumb");
        Self {
            quiet,
            is_live,
            color: is_live && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty()),
        }
    }

    pub fn result(&self, text: &str) -> ExitCode {
        let mut out = std::io::stdout().lock();
        match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
            Err(error) if error.kind() != ErrorKind::BrokenPipe => {
                self.fail(&format!("cannot write the output: {error}"))
            }
            _ => ExitCode::SUCCESS,
        }
    }

    pub fn message(&self, text: &str) {
        // There is nowhere left to say that this failed.
        let _ = std::io::stderr().write_all(text.as_bytes());
    }

    /// A line that `--quiet` drops.
    pub fn status(&self, line: &str) {
        if !self.quiet {
            self.message(&format!("{line}\n"));
        }
    }

    pub fn fail(&self, message: &str) -> ExitCode {
        self.message(&format!("error: {message}\n"));
        ExitCode::FAILURE
    }

    /// The problems of a run that succeeded.
    pub fn warnings(&self, diagnostics: &Diagnostics, format: MessageFormat) {
        if !self.quiet {
            self.message(&diagnostics.render(format, self.color));
        }
    }

    /// The errors of a run that failed, or else all the warnings that failed it.
    pub fn failure(&self, diagnostics: &Diagnostics) -> ExitCode {
        if diagnostics.count(Severity::Error) == 0 {
            return self.failure_in_full(diagnostics);
        }
        self.message(&diagnostics.render(MessageFormat::Brief, self.color));
        ExitCode::FAILURE
    }

    pub fn failure_in_full(&self, diagnostics: &Diagnostics) -> ExitCode {
        self.message(&diagnostics.render(MessageFormat::Human, self.color));
        let warnings = count(diagnostics.count(Severity::Warning), "warning");
        self.fail(&match diagnostics.count(Severity::Error) {
            0 => format!("found {warnings}; `allow` in the configuration silences a code"),
            errors => format!("found {} and {warnings}", count(errors, "error")),
        })
    }
}
